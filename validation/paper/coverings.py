"""Section 3: join-irreducible elements and coverings."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

import mpmath

from qdec_algebra import QDecreasing, RationalGF, phi

from .statement import FRACTIONS, Statement, polynomial, powers, x

_CLOSED = {
    "1": "x(x^6 + x^3 - x^2 + x - 1)/((x-1)(x^2 + 1)(x^2 + x - 1)^2)",
    "2": """x(x^12 + x^10 + 2x^8 + 2x^5 - x^4 - x^3 + 2x^2 - x - 1)/((x-1)(x^6 + x^3 + 1)(x^3 + x^2 + x
        - 1)^2)""",
    "1/2": "x(x^12 + x^9 + x^7 - x^6 + x^4 - x^3 + x - 1)/((x - 1)(x^6 + x^3 + 1)(x^3 + x - 1)^2)",
    "1/3": "x(x^20 + x^16 + x^13 + x^9 - x^8 + x^5 - x^4 + x - 1)/((x-1)(x^4 + 1)(x^8 + 1)(x^4 + x - 1)^2)",
}
_SERIES = {
    "1": [0, 1, 2, 5, 10, 20, 38, 70, 127, 228],
    "2": [0, 1, 4, 9, 22, 50, 108, 229, 476, 976],
    "1/2": [0, 1, 2, 3, 6, 11, 18, 30, 50, 81],
    "1/3": [0, 1, 2, 3, 4, 7, 12, 19, 28, 42],
    "sqrt(2)": [0, 1, 4, 9, 22, 46, 100, 207, 425, 856],
    "pi/4": [0, 1, 2, 5, 10, 20, 38, 70, 127, 224],
    "e": [0, 1, 4, 12, 28, 67, 154, 343, 749, 1615],
}


def _proposition_3_5(q: Fraction) -> tuple[RationalGF, RationalGF, RationalGF]:
    c, d, s = q.numerator, q.denominator, q.numerator + q.denominator
    below = (1 - x) * (1 - x**s)
    a = 1 + x / (1 - x) + (c * x**s + (1 - x) * polynomial((r, (c * r - 1) // s) for r in range(s))) / below
    inner = x * (1 - x**s) + c * x**s + (1 - x) * polynomial((r, (c * r + d - 1) // s) for r in range(s))
    coefficients = (inner * powers(range(c)) * powers(range(0, s * c, s))).numerator()
    b = polynomial((1 + s * k // c, a_k) for k, a_k in enumerate(coefficients)) / (below * (1 - x ** (s * s)))
    return a, b, powers(1 + s * k // c for k in range(1, c + 1)) / below


def statements() -> Iterator[Statement]:
    """Yield the statements of the section."""
    for q in ("1/3", "1", "pi"):
        lattices = [QDecreasing(q).lattice(n) for n in range(1, 10)]
        found = [sum(len(lattice.lower_covers(w)) == 1 for w in lattice) for lattice in lattices]
        ours = found, QDecreasing(q).join_irreducibles[1:10]
        yield Statement(f"Theorem 3.1 at q = {q}: n join-irreducibles", ours, (list(range(1, 10)),) * 2)

    for name, value in {"sqrt(2)": mpmath.sqrt(2), "pi/4": mpmath.pi / 4, "e": mpmath.e}.items():
        family, places = QDecreasing(name), {b: 1 + b + int(b / value) for b in range(1, 50)}
        sums = (
            polynomial((n, ceil(value * n / (value + 1))) for n in range(1, 50)),
            polynomial((k, ceil((value * b + 1) / (value + 1))) for b, k in places.items()) / (1 - x),
            powers(places.values()) / (1 - x),
        )
        blocks = family.top_coverings, family.prime_coverings, family.prime_factors
        yield Statement(
            f"Proposition 3.4 at q = {name}: A, B and D", [f[:50] for f in blocks], [f[:50] for f in sums]
        )

    families, printed = list(map(QDecreasing, FRACTIONS)), list(map(_proposition_3_5, FRACTIONS))
    for k, block in enumerate(("top_coverings", "prime_coverings", "prime_factors")):
        closed = [getattr(family, block).gf() for family in families]
        yield Statement(
            f"Proposition 3.5: {'ABD'[k]} at {len(closed)} fractions", closed, [abd[k] for abd in printed]
        )
    whole = [a / ((1 - x) * (1 - d)) + b / ((1 - x) * (1 - d)) ** 2 for a, b, d in printed]
    yield Statement(
        f"Proposition 3.3: C at {len(whole)} fractions", [family.coverings.gf() for family in families], whole
    )

    for q, text in _CLOSED.items():
        yield Statement(
            f"Example 3.6: closed form of C at q = {q}", QDecreasing(q).coverings.gf(), RationalGF(text)
        )
    for q, terms in _SERIES.items():
        yield Statement(
            f"Example 3.{6 if q in _CLOSED else 7}: series of C at q = {q}",
            QDecreasing(q).coverings[:10],
            terms,
        )

    with mpmath.workdps(40):
        for q in _SERIES:
            count, growth = QDecreasing(q).coverings, phi(q, 40).mpf
            law, step = count.asymptotics(20), count[2001] / growth**2001 - count[2000] / growth**2000
            expected = mpmath.nstr(step, 20, strip_zeros=False), 1, str(phi(q, 20))
            yield Statement(
                f"Corollary 3.8 at q = {q}: C(n) ~ c n Phi^n",
                (str(law.constant), law.power, str(law.growth)),
                expected,
            )
