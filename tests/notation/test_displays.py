"""The text and the LaTeX of a result say the same thing."""

import random
import re

import pytest
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

from qdec_algebra import BivariateGF, QDecreasing, RationalGF, prove

FACTORS = [
    "1-x",
    "1+x",
    "1-2x",
    "2+x",
    "1-x-x^2",
    "1-x+4x^2",
    "1+x^2",
    "1-x+x^2",
    "1-x^2-x^3",
    "3-2x",
    "1-2x^2",
]
FROM_LATEX = [
    (r"\\big+[lr]|\\,", " "),
    (r"\\gamma", " g"),
    (r"\\theta", " t"),
    (r"\\varphi", " p"),
    (r"\\cdot", "*"),
    (r"\\times 10\^\{(-?\d+)\}", r"e\1"),
    (r"\\cos *", " cos"),
    (r"\\sqrt\{(\d+)\}", r" sqrt(\1)"),
    (r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))"),
    (r"a_\{n\}", "a(n)"),
    (r"c_\{n\\bmod (\d+)\}", r"c[n mod \1]"),
    (r"_\{(\d+)\}", r"\1 "),
    (r"\^\{([^{}]*)\}", r"^(\1) "),
    (r"\\le", "<="),
    (r"\\sim|\\approx", "~"),
    (r"\\text\{( is a root of )\}", r"\1"),
    (r"\\quad\(n\\ge (\d+)\)", r" for n >= \1"),
    (r"\\quad", ""),
    (r"\bcn\b", "c n"),
]


def function(seed):
    r = random.Random(seed)
    denominator = "*".join(f"({factor})" for factor in r.choices(FACTORS, k=r.randint(1, 3)))
    return RationalGF([r.choice([-7, 5, 7]), r.randint(-2, 2)]) / RationalGF(denominator)


def as_text(latex):
    for pattern, replacement in FROM_LATEX:
        latex = re.sub(pattern, replacement, latex)
    return latex


def meaning(text):
    """Return the signs of a statement, and its sides at a random value of each letter."""
    text = re.sub(r"\|(.*)\|", r"(\1)", text).replace("a(n)", "a").replace("o(1)", "o")
    text = re.sub(r"c\[n mod (\d+)\]", r"C\1", text).replace(", where", ",").replace("^", "**")
    parts = re.split(r"(<=|>=|=|~|,| for | is a root of )", text)
    found = []
    for side in parts[::2]:
        value = parse_expr(side, transformations=(*standard_transformations, implicit_multiplication))
        letters = {letter: random.Random(letter.name).randint(2, 30) for letter in value.free_symbols}
        found.append(float(value.subs(letters)))
    return parts[1::2], found


def assert_alike(text, latex):
    signs, sides = meaning(as_text(latex))
    assert meaning(text) == (signs, pytest.approx(sides, rel=1e-9))


@pytest.mark.parametrize("seed", range(40))
def test_laws_expansions_and_recurrences(seed):
    f = function(seed)
    for moduli in (1, 3):
        expansion = f.expansion(moduli, 8)
        assert_alike(str(expansion), expansion.latex())
    law = f.asymptotics(8)
    if law.period in (1, None):
        assert_alike(str(law), law.latex())
    if law.period == 1:
        assert_alike(law._named_text_("a", exact=True), law.latex(exact=True))
    assert RationalGF(str(f.recurrence())) == RationalGF(f.recurrence().latex(display=".")) == f


@pytest.mark.parametrize("seed", range(15))
def test_the_recurrences_of_rows(seed):
    r = random.Random(seed)
    a, b, c = r.choices(["1", "-1", "y", "-2y", "(1+y)", "(y^2-3)", "(1/2)", "(y/(1-y))"], k=3)
    f = BivariateGF(f"(1 + ({c})*x)/(1 - ({a})*x - ({b})*x^2)")
    assert BivariateGF(str(f.recurrence())) == BivariateGF(f.recurrence().latex()) == f


def test_a_pole_on_the_axis_has_no_cosine():
    law = (RationalGF("1/(1-2x)") + RationalGF("1/(1-x+4x^2)")).asymptotics(4)
    assert str(law).startswith("a(n) = (c1 + c2*cos(t*n + p) + o(1)) * 2^n")


def test_a_proof_cancels_its_ratios():
    family = QDecreasing("sqrt(3)")
    proof = prove("I(n) <= W(n)^2", I=family.intervals, W=family.words)
    for part in ("1.042/g2 <=", "1.042^2/g2^2 <=", "-d(n)/g2^(2*n) >="):
        assert part in str(proof)
    assert r"-d(n)/\gamma_{2}^{2n}\ge" in proof.latex(display=True)
