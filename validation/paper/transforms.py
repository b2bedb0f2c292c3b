"""Section 2: the series of floors, and the root-of-unity section transform."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import mpmath

from qdec_algebra import RationalGF, floor_gf

from .statement import FRACTIONS, Statement, polynomial, x


def _at(f: RationalGF, point: Any) -> Any:
    return mpmath.polyval(f.numerator()[::-1], point) / mpmath.polyval(f.denominator()[::-1], point)


def _double_sum(g: RationalGF, q: Fraction, point: Any) -> Any:
    c, d = q.numerator, q.denominator
    rho, root = mpmath.expjpi(mpmath.mpf(2) / c), mpmath.root(point, c)
    terms = (
        rho ** (-k * j) * _at(g, rho**k * root ** (c + d)) * root ** (c - j * d % c)
        for j in range(c)
        for k in range(c)
    )
    return mpmath.fsum(terms) / c


def statements() -> Iterator[Statement]:
    """Yield the statements of the section."""
    triples = [(q.numerator, q.denominator, c) for q in FRACTIONS for c in (-3, 0, 2)]
    closed = [
        (a * x**b + (1 - x) * polynomial((r, (a * r + c) // b) for r in range(b))) / ((1 - x) * (1 - x**b))
        for a, b, c in triples
    ]
    yield Statement(
        f"Lemma 2.4, the series of floors, {len(triples)} cases", [floor_gf(*abc) for abc in triples], closed
    )
    yield Statement("Example 2.5", floor_gf(3, 5, 2), RationalGF("x(x^4+x^2+1)/((1-x)(1-x^5))"))

    with mpmath.workdps(50):
        for text in ("1/(1-x-x^2)", "(2-x^3)/((1-x)^2(3+x))"):
            g, points = RationalGF(text), (mpmath.mpf("0.3"), mpmath.mpc("0.2", "0.35"))
            off = [
                q
                for q in FRACTIONS
                for z in points
                if not abs(_double_sum(g, q, z) - _at(g.section_transform(q), z)) < 1e-40
            ]
            yield Statement(
                f"Lemma 2.6, the root-of-unity double sum for {text}, to 40 digits at {len(FRACTIONS)} q",
                off,
                [],
            )

        for q in (Fraction(2), Fraction(3, 2), Fraction(2, 5)):
            law, size = (
                RationalGF("1/(1-x-x^2)").section_transform(q).asymptotics(30),
                q.numerator + q.denominator,
            )
            growth = mpmath.nstr(mpmath.phi ** (mpmath.mpf(q.numerator) / size), 30, strip_zeros=False)
            yield Statement(
                f"Proposition 2.7 (2) at q = {q}: growth and period",
                (str(law.growth), law.period),
                (growth, size),
            )

        for alpha in (3, 5):
            g = (1 / (1 - alpha * x)).section_transform(2)
            yield Statement(
                f"Example 2.8 at alpha = {alpha}: closed form", g, x * (1 + alpha * x) / (1 - alpha**2 * x**3)
            )
            cases = ["0", *(mpmath.nstr(mpmath.cbrt(alpha) ** -k, 20, strip_zeros=False) for k in (2, 1))]
            yield Statement(
                f"Example 2.8 at alpha = {alpha}: constants",
                list(map(str, g.asymptotics(20).constants)),
                cases,
            )
