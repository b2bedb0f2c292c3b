"""Section 4: intervals."""

from collections.abc import Iterator
from fractions import Fraction

import mpmath

from qdec_algebra import QDecreasing, RationalGF, phi

from .statement import FRACTIONS, Statement, polynomial, powers, x

_CLOSED = {
    "1": "(1-x)(1+x)^2(x^4+x^2-1)/((x^6-2x^2-x+1)(x^2+x-1))",
    "2": """(1 - x)(x^9 + x^6 + 3x^3 - 1)(x^2 + x + 1)^2/((x^12 - x^7 + 2x^6 - 4x^3 - 2x^2 - x + 1)(x^3
        + x^2 + x - 1))""",
    "2/3": """(1-x)(x^4 + x^3 + x^2 + x + 1)^2(x^25 + 2x^20 + 3x^15 + 2x^10 + x^5 - 1)/((x^30 - x^26
        + x^25 - x^23 - 2x^21 + x^20 - 2x^18 - 3x^16 - x^15 - 4x^13 - 3x^11 - x^10 - 3x^8 - 2x^6 - 2x^5
        - 2x^3 - x + 1)(x^5 + x^3 + x - 1))""",
    "3/2": """(1 - x)(x^25 + 4x^20 + 9x^15 + 10x^10 + 4x^5 - 1)(x^4 + x^3 + x^2 + x + 1)^2/((x^5 + x^4
        + x^2 + x - 1)(x^30 - x^26 + 3x^25 - x^22 - 3x^21 + 5x^20 - x^19 - 4x^17 - 5x^16 + x^15 - 5x^14
        - 6x^12 - 5x^11 - 6x^10 - 8x^9 - 5x^7 - 3x^6 - 5x^5 - 4x^4 - 2x^2 - x + 1))""",
}
_SERIES = {
    "1": [1, 3, 6, 13, 27, 56, 115, 234, 474, 955],
    "2": [1, 3, 9, 22, 57, 145, 363, 909, 2261, 5608],
    "2/3": [1, 3, 6, 13, 27, 51, 100, 196, 376, 723],
    "3/2": [1, 3, 9, 22, 57, 136, 336, 811, 1966, 4721],
}


def _twisted(coefficients: list[int], c: int) -> RationalGF:
    """Return the product of Pi(rho^k x) over 0 < k < c, multiplied out in complex numbers as printed."""
    with mpmath.workdps(50):
        product = [mpmath.mpc(1)]
        for k in range(1, c):
            factor = [a * mpmath.expjpi(mpmath.mpf(2 * k * j) / c) for j, a in enumerate(coefficients)]
            indices = range(len(product) + len(factor) - 1)
            product = [
                mpmath.fsum(a * product[n - j] for j, a in enumerate(factor) if 0 <= n - j < len(product))
                for n in indices
            ]
        return RationalGF([int(mpmath.nint(a.real)) for a in product])


def _corollary_4_3(q: Fraction) -> RationalGF:
    c, s = q.numerator, q.numerator + q.denominator
    pi = 1 - x**s - powers(1 + i + i // q for i in range(c))
    others = _twisted(pi.numerator(), c)
    coefficients = (x * (1 - x**s + (1 - x) * pi) * powers(range(c)) ** 2 * others).numerator()
    above = polynomial((1 + k + k // q, a) for k, a in enumerate(coefficients[: c * (s + 2) + 1]))
    product = polynomial((k * s // c, a) for k, a in enumerate((pi * others).numerator()))
    return above / ((1 - x) * (1 - x**s) ** 2 * product)


def statements() -> Iterator[Statement]:
    """Yield the statements of the section."""
    families, printed = list(map(QDecreasing, FRACTIONS)), list(map(_corollary_4_3, FRACTIONS))
    whole = [family.words.gf() / ((1 - x) * (1 - p)) for family, p in zip(families, printed)]
    yield Statement(
        f"Proposition 4.1: I at {len(whole)} fractions", [family.intervals.gf() for family in families], whole
    )
    prime = [family.prime_intervals.gf() for family in families]
    moved = [
        (x * (1 + QDecreasing(q).words.gf()) / (1 - x)).section_transform(q) / (1 - x) for q in FRACTIONS
    ]
    yield Statement(f"Theorem 4.2: P at {len(prime)} fractions", prime, moved)
    yield Statement(f"Corollary 4.3 (1): P at {len(prime)} fractions", prime, printed)
    with mpmath.workdps(40):
        for q in map(Fraction, _CLOSED):
            law, s = QDecreasing(q).prime_intervals.asymptotics(25), q.numerator + q.denominator
            growth = mpmath.nstr(mpmath.root(phi(q, 40).mpf ** q.numerator, s), 25, strip_zeros=False)
            yield Statement(
                f"Corollary 4.3 (2) at q = {q}: growth and period", (str(law.growth), law.period), (growth, s)
            )

    p = RationalGF("x^3(x^4-2)/((x-1)^2(x+1)(x^4+x^2-1))")
    yield Statement("Example 4.4: closed form of P at q = 1", QDecreasing(1).prime_intervals.gf(), p)
    for name, text in _CLOSED.items():
        yield Statement(
            f"Example 4.4: closed form of I at q = {name}", QDecreasing(name).intervals.gf(), RationalGF(text)
        )
        yield Statement(
            f"Example 4.4: series of I at q = {name}", QDecreasing(name).intervals[:10], _SERIES[name]
        )
