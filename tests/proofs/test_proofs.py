import operator
import pickle
import re
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st
from strategies import with_tied_poles

from qdec_algebra import CertifiedReal, InputError, QDecreasing, RationalGF, UndecidedError, prove
from qdec_algebra.algebra.rational import fraction_of
from qdec_algebra.arithmetic.balls import flint_settings
from qdec_algebra.cli.main import main
from qdec_algebra.proofs import classes, difference, signs
from qdec_algebra.proofs.estimates import LowerBound

RELATIONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
# Repeated, negative, complex, tied and nearly tied poles.
FACTORS = (
    "1-x 1+x 1-2x 1+2x 20-41x 2-x 1+x^2 1+x+x^2 1+4x^2 1-x+2x^2 1-3x+4x^2 1-x-x^2 1+x-x^2 1-2x^3 1-x-x^3"
)
functions = st.builds(
    lambda top, factors: RationalGF(top, "".join(f"({factor})" for factor in factors)),
    st.lists(st.integers(-30, 30), min_size=1, max_size=8),
    st.lists(st.sampled_from(FACTORS.split()), min_size=1, max_size=4),
)


@pytest.fixture(autouse=True)
def _short_searches(monkeypatch):
    monkeypatch.setattr(classes, "_WORDS", 10**7)


@pytest.mark.parametrize(
    ("statement", "q", "counterexample", "start"),
    [
        ("Fibonacci(n) >= n^2", None, 2, 12),
        ("2^n > n^10", None, 2, 59),
        ("(1001/1000)^n > n^2 for n >= 2", None, 2, 19797),
        ("n^2 >= 10^30 n", None, 1, 10**30),
        ("2 coverings(n) <= n words(n)", "sqrt(2)", None, 0),
        ("meet_irreducibles(n)^2 > intervals(n)", "sqrt(2)", 0, 87),
        ("words(n)^2 >= words(n-1) words(n+1) for n >= 1", "3/2", 3, None),
        ("k^2 ≠ 10^40, k > 3.", None, 10**20, 10**20 + 1),
        ("(n - 10^20)^2 * 3^n > 0", None, 10**20, 10**20 + 1),
        ("n^2 + 10^60 > 2*10^30 n + 1", None, 10**30 - 1, 10**30 + 2),
        ("10^100 * 2^n + (-201/100)^n > 0", None, 46167, None),
        ("10^3000 n > 2^n for all n >= 1", None, 9980, None),
        ("2^n != 2^5000", None, 5000, 5001),
        ("2^n < 3^n for n >= 10^30", None, None, 10**30),
        ("n mod 7 < 6 if n >= 10^30", None, 10**30 + 5, None),
        ("C(n, 2) > n", None, 0, 4),
        ("0^n = 0", None, 0, 1),
        ("(2+1/10^300)^n >= 2^n", None, None, 0),
        ("(2-1/10^250)^n < 2^n", None, 0, 1),
        ("i^2 < 0", None, 0, None),
        ("Sum_{k=0..i} k >= 2i", None, 1, 3),
        ("i^(4n) = 1", None, None, 0),
        ("1/(1/n) = n for n >= 1", None, None, 1),
        ("binomial(n-1,n) = 0", None, 0, 1),
        ("floor(n/500) = 0", None, 500, None),
        ("Fibonacci(n-1) Fibonacci(n+1) - Fibonacci(n)^2 = (-1)^n", None, None, 0),
        ("Sum_{k=0..n} words(k) words(n-k) >= words(n+1)", "1", 0, 1),
        ("join-irreducibles(n) = n", "pi", None, 0),
        ("words(n) + n > words(n)", "pi", 0, 1),
        ("words(2n+1) < 2 words(n)^2", "pi", 0, 2),
        ("intervals(n+1) > 2 intervals(n)", "355/113", None, 0),
        ("words(n) < 10^50 (3/2)^n + words(3)", "e", 459, None),
    ],
)
def test_answers(statement, q, counterexample, start):
    proof = prove(statement, q)
    assert (bool(proof), proof.counterexample, proof.start) == (counterexample is None, counterexample, start)
    assert str(pickle.loads(pickle.dumps(proof))) == str(proof)


@pytest.mark.parametrize(
    "text", ["1/(1-x-x^200)", "1/(1+2x-x^200)", "1/(1-x+2x^2-x^200)", "(1-5x)/(1-2x^200)"]
)
def test_many_poles(text):
    f = RationalGF(text)
    proof = prove("a(n) >= 0", a=f)
    check_against_terms(proof, [term >= 0 for term in f[:900]], 0)
    assert (proof.start is None) == (min(f[500:900]) < 0)


def test_a_crossing_beyond_all_exact_terms():
    start = prove("(1 + 1/10^9)^n > n^2").start
    sides = [CertifiedReal.from_exact(f"{n} log(1 + 1/10^9) - 2 log({n})") for n in (start - 1, start)]
    assert sides[0] < 0 < sides[1]


def check_against_terms(proof, holds, low):
    failures = [n for n in range(low, len(holds)) if not holds[n]]
    assert not failures or not proof
    if failures:
        assert proof.counterexample == failures[0]
    try:
        start = proof.start
    except UndecidedError:
        return
    if start is None:
        assert not proof
    elif start < len(holds):
        assert start == (failures[-1] + 1 if failures else low)


@settings(max_examples=150)
@given(functions, st.sampled_from(list(RELATIONS)), st.integers(0, 9), st.booleans())
def test_random_functions_against_exact_terms(f, relation, low, in_stretches):
    with pytest.MonkeyPatch.context() as patch:
        if in_stretches:
            patch.setattr(classes, "_WORDS", 1)
            patch.setattr(signs, "_NEAR_TERMS", 2)
        try:
            proof = prove(f"a(n) {relation} 0 for n >= {low}", a=f)
        except UndecidedError:
            assume(False)
    whole = f(f"{f.denom()[0]} x")  # it has the same signs, and no long fractions
    holds = [RELATIONS[relation](term, 0) for term in whole[:900]]
    check_against_terms(proof, holds, low)
    if "infinitely often" in repr(proof):
        assert not all(RELATIONS[relation](term, 0) for term in whole[3000:3300])


@settings(max_examples=25)
@given(with_tied_poles, st.sampled_from([">", "<="]))
def test_tied_poles_of_unequal_orders(f, relation):
    try:
        proof = prove(f"a(n) {relation} 0", a=f)
    except UndecidedError:
        assume(False)
    check_against_terms(proof, [RELATIONS[relation](term, 0) for term in f[:300]], 0)


def test_a_pole_of_higher_order_wins_a_tie():
    assert prove("3^n*n + (-3)^n + (n mod 23) > 0")


def printed_bound(text):
    """Read the bound and its range back from the sentences."""
    text = " ".join(text.split())
    start, sign, right = re.search(
        r"[Ff]or n >= (\d+) this gives (-?)d\(n\).*? >= (.*?)\. [A-Z]", text
    ).groups()
    threshold = re.search(r"So d\(n\) [<>] 0 for all n >= (\d+)", text)[1]
    return int(start), -1 if sign else 1, RationalGF(f"a(n) = {right}"), int(threshold)


@settings(max_examples=40)
@given(functions)
@example(RationalGF("1/(1-2x)^3 - 100/(1-2x)^2 + 1/(1+2x)^2 - 10^6/(2-3x)^4"))
def test_each_printed_inequality_is_true(f):
    (part, *others) = classes.residue_classes(fraction_of(f), 0)
    assume(not others and isinstance(part.ending, LowerBound))
    start, sign, bound, threshold = printed_bound(
        str(prove("a(n) >= 0" if part.ending.sign > 0 else "a(n) <= 0", a=f))
    )
    growth = f.asymptotics(300).growth
    rate = Fraction(str(growth))
    for n, (term, least) in list(enumerate(zip(f[:150], bound[:150])))[start:]:
        assert sign * term / rate**n >= least - Fraction(1, 10**250)
    assert min(bound[threshold : threshold + 50]) > 0


def test_a_reader_can_redo_the_bound_from_the_printed_expansions():
    text = " ".join(str(prove("2 coverings(n) <= n words(n)", q="sqrt(2)")).split())
    value = {name: Fraction(digits) for name, digits in re.findall(r"(\w+) ~ ([0-9]+\.[0-9]+)", text)}
    number = r"([0-9]+(?:\.[0-9]+)?)"
    error = rf"\| <= {number} \* {number}\^n"
    coverings = re.search(r"\|coverings\(n\) - \(c1 \* n \+ c2\) \* g\^n" + error, text).groups()
    words = re.search(r"\|words\(n\) - c3 \* g\^n" + error, text).groups()
    (K, r), (L, s) = map(Fraction, coverings), map(Fraction, words)
    start, sign, bound, _ = printed_bound(text)
    family = QDecreasing("sqrt(2)")
    c1, c2, c3, g = (value[name] for name in ("c1", "c2", "c3", "g"))
    for n in range(start, 18):
        assert abs(family.coverings[n] - (c1 * n + c2) * g**n) <= K * r**n
        assert abs(family.words[n] - c3 * g**n) <= L * s**n
        by_hand = n * (c3 - L * (s / g) ** n) - 2 * (c1 * n + c2 + K * (r / g) ** n)
        assert sign == -1 and 0 <= by_hand - bound[n] < Fraction(n + 5, 100)


def test_a_coefficient_that_is_no_polynomial_is_expanded_too():
    text = " ".join(str(prove("Fibonacci(n) words(2n+1) < 4^n coverings(n) + 9", q="sqrt(2)")).split())
    assert "u1(n) be the coefficient of words(2*n + 1) in d(n)" in text and "u2(n) = -4^n" in text


@pytest.mark.parametrize("relation", ["<", ">="])
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("words(2n+3) - 7 n words(n)^2", lambda W, C, n: W[2 * n + 3] - 7 * n * W[n] ** 2),
        (
            "9 coverings(n-2) - n words(n+1) + 2^n/10^9",
            lambda W, C, n: 9 * C[n - 2] - n * W[n + 1] + Fraction(2**n, 10**9),
        ),
        ("coverings(n) - (30 + (-1)^n) words(n)", lambda W, C, n: C[n] - (30 + (-1) ** n) * W[n]),
    ],
)
@pytest.mark.parametrize("q", ["sqrt(2)", "3/2"])
def test_by_expansions_against_exact_terms(q, text, value, relation, monkeypatch):
    monkeypatch.setattr(difference, "_SHORT_ORDER", 0)
    monkeypatch.setattr(difference, "_REACH", 400)
    family = QDecreasing(q)
    W, C = family.words[:1300], family.coverings[:1300]
    holds = [n < 2 or RELATIONS[relation](value(W, C, n), 0) for n in range(600)]
    check_against_terms(prove(f"{text} {relation} 0 for n >= 2", q), holds, 2)


def test_an_estimate_holds_the_terms():
    f = RationalGF("1/(1-2x)^2 + 50/(1+2x) - 1000/(1-x-x^2)")
    with flint_settings(prec=100):
        whole = classes.estimate_of(f, 20, classes.Rates())
        estimate = whole.at(2, 3).times(whole.at(1, 1))
        for n in range(60):
            total = sum(poly(n) * estimate.rates.ball(rate) ** n for rate, poly in estimate.terms.items())
            assert total.contains(int(f[2 * n + 3] * f[n + 1]))


def test_what_is_open_is_never_claimed():
    with pytest.raises(UndecidedError, match=r"does not outweigh.*holds for 0 <= n < \d+"):
        prove("a(n)^2 <= 2^(n+3)/7", a="1/(1-x+2x^2)")
    with pytest.raises(UndecidedError, match="changes its sign"):
        prove("a(n) != 0", a="1/(1-x+2x^2)")
    with pytest.raises(UndecidedError, match="no term was checked"):
        prove("Sum_{k=0..n} words(k) > 0", "pi")
    proof = prove("words(n)^2 >= words(n-1) words(n+1) for n >= 1", "sqrt(2)")
    assert not proof and proof.counterexample == 3
    with pytest.raises(UndecidedError, match="leading terms cancel"):
        _ = proof.start


def test_a_wave_that_wins_too_late_to_be_seen():
    proof = prove("10^20000 (7/5)^n + a(n) > 0", a="1/(1-x+2x^2)")
    assert not proof and proof.start is None
    with pytest.raises(UndecidedError, match="where it first fails"):
        _ = proof.counterexample


def test_a_wave_against_a_positive_pole_of_the_same_modulus():
    assert prove("2^n + a(n) > 0", a="1/(1-3x+4x^2)").start is None
    assert prove("2^(n+1) + a(n) > 0", a="1/(1-3x+4x^2)").start == 0


@pytest.mark.parametrize(
    ("statement", "given", "message"),
    [
        ("a(n-2) <= a(n)", {"a": "1/(1-x)"}, "for n >= 2"),
        ("a(2n-5) <= a(n) for n >= 1", {"a": "1/(1-x)"}, "for n >= 3"),
        ("Sum_{k=0..n} a(k-1) >= 0", {"a": "1/(1-x)"}, "negative index"),
        ("a(-1) >= 0", {"a": "1/(1-x)"}, "negative index"),
        ("words(n) > 0", {}, "needs a value of q"),
        ("a(n) > 0", {"a": [1, 2, 3]}, "finite list"),
        ("b(n) > 0", {}, "second free letter"),
        ("1 <= n >= 2^n", {}, "one relation"),
        ("C(n, 2) > C(n)", {}, "neither given"),
        ("2^n", {}, "put one of"),
        ("1/(1/n) = n", {}, "undefined at n = 0"),
        ("F_2n = F_n L_n", {"F": "x/(1-x-x^2)", "L": "(2-x)/(1-x-x^2)"}, "two readings"),
        ("n > 0 for n < 5", {}, "lower end"),
        ("n > 0 for k >= 5", {}, "second free letter"),
        ("n > 0 for", {}, "cannot read"),
        ("n >= 0 for n >= -1", {}, "from 0"),
        ("Fibonacci(n) <= phi^n", {}, "irrational terms"),
    ],
)
def test_refusals(statement, given, message):
    with pytest.raises(InputError, match=message):
        prove(statement, **given)


def test_the_command(capsys):
    assert main(["prove", "P(n+1) > P(n)", "P=x/(1-2x-x^2)"]) == 0
    assert capsys.readouterr().out.startswith("P(n + 1) > P(n) holds for all n >= 0.\nHere P(n) has")
    assert main(["prove", "words(n) > n^2", "--q", "1", "--format", "json"]) == 1
    assert '"holds": false, "counterexample": "2", "start": "9"' in capsys.readouterr().out
    assert main(["prove", "P(n) > 0", "P"]) == 2


def test_a_shift_moves_the_polynomial_too():
    with flint_settings(prec=100):
        (poly,) = (
            classes.estimate_of(RationalGF("a(n) = n^2 * 2^n"), 20, classes.Rates()).at(3, 5).terms.values()
        )
        assert poly(1) == 8**2 * 2**5


def test_a_lower_term_with_a_power_of_n_is_bounded():
    f = RationalGF("a(n) = 2^n - n^6 * (3/2)^n")
    bound = classes.lower_bound(
        lambda digits: classes.estimate_of(f, digits, classes.Rates(), every_pole=True)
    )
    ((_, ratio, sizes),) = bound.fading
    assert (ratio, sizes) == (fmpq(3, 4), [0, 0, 0, 0, 0, 0, 1])
    assert bound.threshold == 1 + max(n for n in range(400) if f[n] <= 0)


def test_a_bound_is_not_trusted_before_it_rises():
    # The bound is positive at 0, and the terms fall below 0 only later.
    proof = prove("2^n > n^6 * (3/2)^n / 10^4")
    assert proof.start == 1 + max(n for n in range(400) if 10**4 * 4**n <= n**6 * 3**n)


def test_the_callers_precision_does_not_decide_a_wave():
    with flint_settings(prec=2):
        assert prove("3 * 2^n + 2 a(n) > 0", a="1/(1-3x+4x^2)").start is None


@pytest.mark.parametrize(
    ("typed", "text", "latex"),
    [
        ("2(-3n) = -6n", "2*(-3*n) = -6*n", "2(-3n)=-6n"),
        ("[n/2] <= {n}", "floor(n/2) <= n", r"\biggl\lfloor \frac{n}{2}\biggr\rfloor\le n"),
        ("n mod 2 <= -(1-2)^3", "(n mod 2) <= -(1 - 2)^3", r"(n\bmod 2)\le -(1-2)^{3}"),
        ("sum(k=1,n,k) + 1 > n", "(Sum_{k=1..n} k) + 1 > n", r"\biggl(\sum_{k=1}^{n}k\biggr)+1>n"),
    ],
)
def test_a_proof_says_what_it_proved(typed, text, latex):
    proof = prove(typed)
    assert repr(proof).startswith(text + " holds") and proof.latex(display=True).startswith(f"${latex}$")


@pytest.mark.parametrize(
    ("statement", "steps"),
    [
        ("Sum_{k=0..n} k = n(n+1)/2", 1),
        ("2^n = n + 1", 2),
        ("7^n = 1 (mod 6)", 2),
        ("2^n > n^2", 2),
        ("n^2 >= 10^9 n", 3),
        ("a(n) > 0", 2),
    ],
)
def test_a_proof_says_which_steps_a_computer_did(statement, steps):
    assert str(prove(statement, a="1/(1-x+2x^2)")).count("computer") == steps


@pytest.mark.parametrize("name", ["multichains(4)", "multichains4", "multichains_4", "F"])
def test_any_count_can_be_named(name):
    terms = QDecreasing("3/2").multichains(4)[:60]
    proof = prove(f"{name}(n) < 4^n", q="3/2", F="multichains(4)")
    check_against_terms(proof, [term < 4**n for n, term in enumerate(terms)], 0)
    with pytest.raises(InputError, match="needs a value of q"):
        prove(f"{name}(n) > 0", F="multichains(4)")


def test_a_claim_names_its_q_and_its_sequences():
    proof = prove("2 coverings(n) <= n words(n)", q="sqrt(2)")
    assert repr(proof).startswith("Let q = sqrt(2). Then 2*coverings(n) <= n*words(n) holds")
    source = proof.latex(display=True)
    assert source.startswith(r"Let $q=\sqrt{2}$. Then $2C_{n}\le n\,W_{n}$ holds")
    assert "$C_{n}$ counts the coverings" in source and r"\gamma^{n}" in source and r"\text" not in source

    proof = prove("V(n) <= W(n) + P(n)", V=QDecreasing(1).words, W=QDecreasing("2+").words, P="x/(1-x)")
    text = " ".join(str(proof).split())
    assert text.startswith("V(n) <=") and "at q = 1, W(n) counts" in text and "at q = 2+" in text
    assert "P(n) has the generating function x/(1 - x)" in text


@pytest.mark.parametrize(
    ("statement", "names", "written"),
    [
        ("coverings(n) + C(n) > 0", ["C"], r"\text{coverings}(n)+C(n)>0"),
        (
            "F_1(n) + F_b(n) + even_ones(n) > 0",
            ["F_1", "F_b", "even_ones"],
            r"F_{1}(n)+F_{b}(n)+\text{even\_ones}(n)>0",
        ),
        ("multichains(4)(n) + F_1(n) > 0", ["F_1"], r"\text{multichains(4)}(n)+F_{1}(n)>0"),
        ("multichains(4)(n)^2 > 0", [], r"\bigl(F^{(4)}_{n}\bigr)^{2}>0"),
        ("prime_factors(n) + d(n) > 0", ["d"], "$e(n)$ be the left side"),
        ("words(n) > c(n)", ["c"], r"b_{1}\approx"),
    ],
)
def test_the_letters_of_a_proof(statement, names, written, pdflatex):
    source = prove(statement, q=1, **dict.fromkeys(names, "1/(1-x)")).latex(display=True)
    assert written in source and pdflatex(source)


def test_the_claim_and_the_argument_fill_their_environments(pdflatex):
    proof = prove("2 coverings(n) <= n words(n)", q="sqrt(2)")
    claim, argument = (proof.latex(display=True, part=part) for part in ("claim", "argument"))
    assert f"{claim}\n\n{argument}" == proof.latex(display=True) and argument.startswith("Let $d(n)$")
    assert f"{proof.text('claim')}\n{proof.text('argument')}" == str(proof)
    body = rf"\begin{{theorem}}{claim}\end{{theorem}}\begin{{proof}}{argument}\end{{proof}}"
    assert pdflatex(
        rf"\documentclass{{amsart}}\newtheorem{{theorem}}{{Theorem}}\begin{{document}}{body}\end{{document}}"
    )
    with pytest.raises(InputError, match="claim, argument"):
        proof.text("lemma")


def test_the_words_of_a_line_share_one_box():
    source = prove("2^n > n^2")._latex_()
    assert r"\text{ be the left side minus the right side.}" in source and not re.search(
        r"\\text\{[^{}]*\}\\text", source
    )


def test_a_bound_shows_that_it_holds_in_the_end_where_the_least_start_is_out_of_reach():
    proof = prove("(n - 10^6)^2 2^n > 1")
    assert " ".join(repr(proof).split()).endswith(
        "fails first at n = 1000000, and holds for all n >= 2000001. The least such index is not decided."
    )
    with pytest.raises(UndecidedError, match="it holds from n = 2000001 on"):
        _ = proof.start
