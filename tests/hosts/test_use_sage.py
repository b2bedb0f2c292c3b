"""Every public call, with and without ``use_sage``."""

import copy
import doctest
import importlib.util
import inspect
import pickle
import sys
from collections.abc import Iterator
from fractions import Fraction

import pytest
import samples
from flint import fmpq_poly

import qdec_algebra
from qdec_algebra import LimitError, QDecreasing, RationalGF, from_json, to_json, use_sage
from qdec_algebra.support import progress

pytestmark = pytest.mark.skipif(
    not importlib.util.find_spec("passagemath_symbolics"), reason="Sage is not installed"
)


def public_members():
    for name in qdec_algebra.__all__:
        value = getattr(qdec_algebra, name)
        yield name, value
        for own in dir(value) if inspect.isclass(value) else ():
            if not own.startswith("_") and not hasattr(tuple, own):
                yield f"{name}.{own}", getattr(value, own)


EXAMPLES = {
    name: value.__doc__ for name, value in public_members() if ">>>" in (getattr(value, "__doc__", "") or "")
}


def leaves(value):
    if isinstance(value, dict):
        value = list(value.values())
    if type(value) in (list, tuple) or isinstance(value, Iterator):
        return [leaf for item in value for leaf in leaves(item)]
    return [value]


def is_a_foreign_number(value):
    return (
        type(value).__module__.startswith("flint")
        or (isinstance(value, int | Fraction) and not isinstance(value, bool))
        or type(value).__name__.endswith("Polynomial")
        and "qdec" in type(value).__module__
    )


@pytest.mark.parametrize("name", sorted(EXAMPLES.keys() - {"use_sage"}))
def test_each_documented_call_returns_only_sages_numbers(name, tmp_path, monkeypatch):
    """It runs the docstring's examples, and watches all that the package returns to them."""
    monkeypatch.chdir(tmp_path)
    returned = []

    def watch(frame, event, result):
        is_ours = frame.f_globals.get("__name__", "").startswith("qdec_algebra")
        is_public = frame.f_code.co_name == "converted" or not frame.f_code.co_name.startswith(("_", "<"))
        if event == "return" and is_ours and is_public and frame.f_back.f_globals is scope:
            returned.append(result)

    scope = {own: getattr(qdec_algebra, own) for own in qdec_algebra.__all__ if own[0] != "_"}
    with use_sage():
        for example in doctest.DocTestParser().get_examples(EXAMPLES[name]):
            sys.setprofile(watch)
            try:
                exec(
                    example.source.replace("round(", "abs(")
                    .replace(".coeffs()", "")
                    .replace(".str(8, radius=False)", ""),
                    scope,
                )
            finally:
                sys.setprofile(None)
    kept = [value for value in returned if not isinstance(value, Iterator)]
    assert not any(map(is_a_foreign_number, leaves(kept)))


@pytest.mark.slow
@pytest.mark.parametrize("name", samples.everything())
def test_attributes_change_and_nothing_else_does(name):
    value = samples.everything()[name]
    before = repr(value), str(value), value._latex_(), pickle.dumps(value)
    with use_sage():
        if not isinstance(value, int | Fraction | fmpq_poly):
            attributes = [
                getattr(value, own, None) for own in dir(value) if own[0] != "_" and own != "constant"
            ]
            assert not any(map(is_a_foreign_number, leaves(attributes)))
        assert (repr(value), str(value), value._latex_(), pickle.dumps(value)) == before
        assert repr(copy.deepcopy(value)) == before[0]
        assert name not in samples.in_json() or from_json(to_json(value)) == value


def test_the_values_are_the_same():
    family = QDecreasing("3/2")
    W, L, f = family.words, family.lattice(6), RationalGF("1/(2-x)")
    ball = W.expansion().enclose(10**20)
    with use_sage():
        assert str(W[11] / W[10]) == "821/453" and (family.intervals[3000] / W[3000]).denominator() > 10**700
        assert str(W.gf().denominator() * 2) == str(2 * W.gf().denom()) and W.gf().denom().degree() == 5
        assert [str(term) for term in (*f.terms(2), *f.series(2), f[1:2][0])] == ["1/2", "1/4"] * 2 + ["1/4"]
        assert str(L.weight_polynomial().parent().gen()) == "y" and L.weight_polynomial()(1) == W[6]
        assert family.distribution("ones").row_polynomial(6) == L.weight_polynomial()
        assert L.zeta_polynomial()(3) == family.intervals[6] and next(iter(L)) == "000000"
        coefficients, _, start = f.recurrence()
        assert (str(coefficients[0].parent()), start.is_one()) == ("Rational Field", True)
        assert float(W.expansion().enclose(10**20).log()) == pytest.approx(float(ball.log()))
        assert (
            W.expansion().enclose(30).contains_exact(W[30]) and W.asymptotics().estimate(30).round() == W[30]
        )
        assert from_json('{"version": 1, "type": "term", "value": "7"}').is_prime()
        with pytest.raises(LimitError):
            list(W.terms(10**12))
        with use_sage(False):
            assert isinstance(W[3], int)
        assert not isinstance(W[3], int)
    assert isinstance(W[3], int)


def test_progress_is_turned_on_at_a_prompt(monkeypatch):
    with use_sage():
        assert not progress.Default.is_enabled
    monkeypatch.setattr(sys, "ps1", "sage: ", raising=False)
    with use_sage():
        assert type(progress.track([], 0, "")).__name__ == "tqdm"
    assert progress.track([], 0, "") == []


def test_without_it_the_errors_point_to_it():
    family = QDecreasing("3/2")
    with pytest.raises(AttributeError, match="use_sage"):
        family.words[10].factor()
    with pytest.raises(OverflowError, match="use_sage"):
        family.intervals[3000] / family.words[3000]
