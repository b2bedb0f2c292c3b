import pytest
import sympy

from qdec_algebra import InputError, rsolve

y, (n, c, d) = sympy.Function("y"), sympy.symbols("n c d")


@pytest.mark.parametrize(
    ("rule", "initial", "constants"),
    [
        (y(n + 1) - c * y(n), None, 1),
        (y(n + 1) - c * y(n) - d, {y(0): d}, 0),
        (y(n + 2) - (c + d) * y(n + 1) + c * d * y(n), None, 2),
        (y(n + 2) - c * y(n + 1) - y(n), {y(0): 0, y(1): 1}, 0),
        (y(n + 2) + c**2 * y(n), {y(0): 1}, 1),
    ],
)
def test_the_answer_obeys_the_rule(rule, initial, constants):
    answer = rsolve(rule, y(n), initial)
    assert len(answer.free_symbols - {n, c, d}) == constants
    there = answer.subs({c: 5, d: 7})
    assert sympy.simplify(rule.subs({c: 5, d: 7, n: 3}).replace(y, lambda k: there.subs(n, k))) == 0


def test_text():
    assert rsolve("a(n) = c a(n-1), a(0) = 2") == 2 * c**n


@pytest.mark.parametrize(
    "answer", [None, "C0*c**n", "C0*c**n + C1*c**n", "C0*c**n + C1*(-c)**n + 1", "C0*c**n + C1"]
)
def test_a_faulty_answer_is_withheld(answer, monkeypatch):
    monkeypatch.setattr(sympy, "rsolve", lambda *arguments: answer and sympy.sympify(answer))
    with pytest.raises(InputError, match="SymPy"):
        rsolve(y(n + 2) - c**2 * y(n), y(n))


def test_a_cubic_is_refused_at_once():
    with pytest.raises(InputError, match="square roots"):
        rsolve(y(n + 3) - c * y(n + 1) - y(n), y(n), [0, 0, 1])
