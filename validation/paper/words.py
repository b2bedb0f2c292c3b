"""Section 1: the words and Figure 1, with the OEIS as an outside judge."""

from collections.abc import Iterator
from fractions import Fraction

import mpmath

from qdec_algebra import QDecreasing, phi

from .statement import FRACTIONS, Statement, powers, x

_SETS = {
    ("1", 4): "0000 0001 0010 1000 1001 1100 1110 1111",
    ("1/2", 4): "0000 0001 1000 1100 1110 1111",
    ("pi/2", 3): "000 001 010 100 101 110 111",
    ("1+", 4): "0000 0001 0010 0100 1000 1001 1010 1100 0101 0011 1110 1101 1111",
}
_FIGURE_WORDS = "11111 11110 11001 11100 00011 10001 10010 11000 00001 00010 10000 00100 00000"
_FIGURE_EDGES = """00000-00100 00000-10000 00000-00001 00000-00010 10000-11000 10000-10010 10000-10001
    00010-10010 00010-00011 00001-10001 00001-00011 00100-11100 11000-11001 11000-11100 10010-11110
    10001-11001 00011-11111 11100-11110 11001-11111 11110-11111"""
# From The On-Line Encyclopedia of Integer Sequences (CC BY-SA 4.0): the entry, the shift, and its first
# terms.
_OEIS = {
    "1": ("A000045", 2, "0 1 1 2 3 5 8 13 21 34 55 89 144 233 377 610 987 1597 2584 4181"),
    "2": ("A000073", 3, "0 0 1 1 2 4 7 13 24 44 81 149 274 504 927 1705 3136 5768 10609 19513"),
    "3": ("A000078", 4, "0 0 0 1 1 2 4 8 15 29 56 108 208 401 773 1490 2872 5536 10671 20569"),
    "1/2": ("A000930", 2, "1 1 1 2 3 4 6 9 13 19 28 41 60 88 129 189 277 406 595 872"),
    "1/3": ("A003269", 4, "0 1 1 1 1 2 3 4 5 7 10 14 19 26 36 50 69 95 131 181"),
    "2/3": ("A060961", 2, "1 1 1 2 3 5 8 12 19 30 47 74 116 182 286 449 705 1107 1738 2729"),
}


def _bonacci(lags: list[int]) -> list[int]:
    terms = [1]
    for n in range(1, 31):
        terms.append(sum(terms[n - lag] for lag in lags if lag <= n))
    return terms


def _exponents(q: Fraction) -> list[int]:
    return [q.numerator + q.denominator, *(1 + i + i // q for i in range(q.numerator))]


def statements() -> Iterator[Statement]:
    """Yield the statements of the section."""
    for (q, n), listed in _SETS.items():
        yield Statement(
            f"Section 1: the words of length {n} at q = {q}",
            set(QDecreasing(q).lattice(n)),
            set(listed.split()),
        )
    first = [
        next(n for n in range(20) if QDecreasing(q).words[n] != QDecreasing(q, False).words[n])
        for q in FRACTIONS
    ]
    yield Statement(
        "Section 1: q and q+ first differ at length c + d",
        first,
        [q.numerator + q.denominator for q in FRACTIONS],
    )

    counts = [QDecreasing(q).words[:30] for q in range(1, 7)]
    printed = [_bonacci([1, 1, *range(3, q + 2)])[1:] for q in range(1, 7)]
    yield Statement(
        "Erratum, Section 1: the recurrence of F with F(n-1) twice", counts, printed, erratum=True
    )
    corrected = [_bonacci(list(range(1, q + 2)))[1:] for q in range(1, 7)]
    yield Statement(
        "Erratum, Section 1: corrected, the words number F(n+1) at q = 1, ..., 6", counts, corrected
    )
    from_f = [(1 / (1 - powers(range(1, q + 2))) - 1) / x for q in range(1, 7)]
    yield Statement(
        "Section 1: W = (F - 1)/x at q = 1, ..., 6", [QDecreasing(q).words.gf() for q in range(1, 7)], from_f
    )

    for name, value in {"sqrt(2)": mpmath.sqrt(2), "pi/4": mpmath.pi / 4, "e": mpmath.e}.items():
        general = 1 / ((1 - x) * (1 - powers(1 + i + int(i / value) for i in range(60))))
        yield Statement(f"Equation (1.1) at q = {name}, 60 terms", QDecreasing(name).words[:60], general[:60])
    closed = [(1 - x ** _exponents(q)[0]) / ((1 - x) * (1 - powers(_exponents(q)))) for q in FRACTIONS]
    yield Statement(
        f"Equation (1.2) at {len(closed)} fractions", [QDecreasing(q).words.gf() for q in FRACTIONS], closed
    )
    with mpmath.workdps(40):
        lists = (
            [_exponents(q).count(k) - (k == 0) for k in range(_exponents(q)[0], -1, -1)] for q in FRACTIONS
        )
        roots = [
            mpmath.nstr(1 / min(map(abs, mpmath.polyroots(poly, 200, extraprec=100))), 25, strip_zeros=False)
            for poly in lists
        ]
        yield Statement(
            "Section 1: 1/Phi is the smallest root, to 25 digits", [str(phi(q, 25)) for q in FRACTIONS], roots
        )
        for q in ("1/2", "3/2", "sqrt(2)"):
            words = QDecreasing(q).words
            ratio = words[1000] / (words.asymptotics(40).constant.mpf * phi(q, 40).mpf ** 1000)
            yield Statement(f"Section 1: W(n)/(C Phi^n) at n = 1000, q = {q}", mpmath.nstr(ratio, 30), "1.0")

    family = QDecreasing(1)
    figure = family.lattice(5)
    yield Statement("Figure 1: its words", set(figure), set(_FIGURE_WORDS.split()))
    yield Statement(
        "Figure 1: its edges", {f"{v}-{w}" for v, w in figure.cover_relations()}, set(_FIGURE_EDGES.split())
    )
    sizes = [
        count[5]
        for count in (family.coverings, family.meet_irreducibles, family.join_irreducibles, family.intervals)
    ]
    yield Statement("Figure 1: the four numbers of its caption", sizes, [20, 7, 5, 56])
    pairs = [(v, w) for v in figure for w in figure]
    meets = ["".join(map(min, v, w)) for v, w in pairs]
    yield Statement(
        "Theorem 1.1: the meet is taken letter by letter", [figure.meet(*pair) for pair in pairs], meets
    )

    for q, (entry, shift, data) in _OEIS.items():
        terms = list(map(int, data.split()))[shift:]
        yield Statement(
            f"OEIS: the words at q = {q} are {entry}(n+{shift})", QDecreasing(q).words[: len(terms)], terms
        )
