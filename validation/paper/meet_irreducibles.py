"""Section 5: meet-irreducible elements, by the paper's letters and forbidden patterns."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

from qdec_algebra import QDecreasing, RationalGF

from .statement import FRACTIONS, Statement, powers, x

_LENGTH = 40
_SETS_AT_5_2 = {"A": "x^3+x^6", "B": "x^4+x^7", "C": "x^2+x^4+x^5+x^7+x^8", "D1": "x^4+x^7+x^8", "D2": "x^7"}
_PATTERNS_AT_5_2 = "cd ce dd de eb ed ee df ef fd fe gd ge gf"
_BELOW = "(x^20-x^18-2x^17+x^15+x^14+2x^12+x^10+2x^9-x^8-3x^7-x^6-x^5-x^3-x^2+1)"
_M1 = f"-x^2(x^2+1)(x^5-x^4-x^3+x^2-1)(x^11+x^10-2x^8-2x^7+x^5-x^4+x^2+x+1)/{_BELOW}"
_M0 = f"-x(x^7-1)(x^10-x^8-x^7-x^5-x^2+1)/{_BELOW}"
_M = f"(x^20-2x^17-2x^16+x^14-2x^13+2x^12+4x^9+x^8-2x^7+x^6-x^5-x^4-x^2-x)/((x-1){_BELOW})"


def _theorem_5_2(q: Fraction, corrected: bool) -> RationalGF:
    """As printed a bracket stays open; it is closed here at the end of the denominator."""
    a = powers(1 + i + i // q for i in range(1, q.numerator + 1)) / (1 - x ** (q.numerator + q.denominator))
    power = x ** (2 + 1 // q)
    start = (1 - a) * power if corrected else 1 - a * power
    return (power * (x - 1) * a - (x - 1) * a**2 + x**2) / (
        (x - 1) * (start + a * power * x + (x - 1) * (x + a - a**2))
    )


def _theorem_5_4(q: Fraction) -> dict[str, RationalGF]:
    c, d = q.numerator, q.denominator
    a = [pow(d, -1, c) * (c - d - 1 + i) % c or c for i in range(1, d + 1)]
    b = [(pow(d, -1, c) * m - 1) % c or c for m in range(c - d)]
    sets = {
        "A": [1 + k + k // q for k in a],
        "B": [2 + k + k // q for k in a],
        "C": [i + i // q for i in range(2, c + 2)],
    }
    sets |= {f"D{i}": [1 + k + (k + 1) // q for k in b[: c - d * i]] for i in range(1, ceil(q))}
    return {name: powers(exponents) / (1 - x ** (c + d)) for name, exponents in sets.items()}


def _sets(q: Fraction) -> dict[str, set[str]]:
    """Return the short factors in each set, by asking the lattices which words they hold."""
    family = QDecreasing(q)

    def holds(word: str) -> bool:
        return word in family.lattice(len(word))

    factors = {
        "0" * a + "1" * b
        for b in range(1, _LENGTH)
        for a in range(1 + b // q, 2 + (b + 1) // q)
        if a + b < _LENGTH
    }
    sets = {
        "B": {f for f in factors if f.startswith("00") and holds(f[1:])},
        "C": {f for f in factors if holds(f + "1")},
    }
    return (
        sets
        | {"A": factors - sets["C"]}
        | {f"D{i}": {f for f in factors if holds(f + "1" * (i + 1))} for i in range(1, ceil(q))}
    )


def _letters(k: int, corrected: bool = True) -> dict[str, tuple[str | int, ...]]:
    """Return each letter for ceil(q) = k as a set less its subsets, with i for the factor 01^i."""
    letters: dict[str, tuple[str | int, ...]] = {
        "a": ("A", k - 1),
        "b": (k - 1,),
        "d": ("B", f"D{k - 1}"),
        "e": (f"D{k - 1}",),
    }
    letters["c"] = ("C", "D1", k - 2) if k > 2 else ("C", "B" if corrected else "D1")
    for i in range(1, k - 1):
        letters[f"f{i}"] = (i,)
        letters[f"g{i}"] = (f"D{i}", f"D{i + 1}", k - 2 - i) if i < k - 2 else (f"D{i}", "B")
    return letters


def _patterns(k: int) -> set[tuple[str, str]]:
    found = {(pair[0], pair[1]) for pair in ("cd", "ce", "dd", "de", "eb", "ed", "ee")}
    for i in range(1, k - 1):
        f, g = f"f{i}", f"g{i}"
        found |= {("d", f), ("e", f), (f, "d"), (f, "e"), (g, "d"), (g, "e")}
        found |= {(g, f"f{j}") for j in range(1, i + 1)} | {(f, f"f{j}") for j in range(1, k - 1 - i)}
    return found


def _weights(q: Fraction, corrected: bool = True) -> dict[str, RationalGF]:
    sets = _theorem_5_4(q)
    weights = {}
    for letter, parts in _letters(ceil(q), corrected).items():
        first, *rest = (x ** (part + 1) if isinstance(part, int) else sets[part] for part in parts)
        weights[letter] = first - sum(rest)
    return weights


def _solved(q: Fraction, corrected: bool = True) -> tuple[RationalGF, RationalGF]:
    """Return M_0 and M_1 from the paper's linear system, by Gauss-Jordan elimination."""
    letters, patterns = _weights(q, corrected), _patterns(ceil(q))
    rows = []
    for letter, weight in letters.items():
        rows.append(
            [int(before == letter) - weight * int((before, letter) not in patterns) for before in letters]
            + [weight]
        )
    for k in range(len(rows)):
        pivot = [entry / rows[k][k] for entry in rows[k]]
        rows = [
            pivot if j == k else [u - row[k] * v for u, v in zip(row, pivot)] for j, row in enumerate(rows)
        ]
    return x * (1 + rows[0][-1] + rows[1][-1]), sum((row[-1] for row in rows), RationalGF(0))


def _patterns_in_the_lattice(q: Fraction) -> tuple[int, set[tuple[str, str]]]:
    """Return how many letters hold a factor, and the pairs whose product has several upper covers."""
    sets, family, shortest = _sets(q), QDecreasing(q), {}
    for letter, parts in _letters(ceil(q)).items():
        first, *rest = ({"0" + "1" * part} if isinstance(part, int) else sets[part] for part in parts)
        if factors := first.difference(*rest):
            shortest[letter] = min(factors, key=len)
    products = {(u, v): shortest[u] + shortest[v] for u in shortest for v in shortest}
    return len(shortest), {
        pair for pair, word in products.items() if len(family.lattice(len(word)).upper_covers(word)) > 1
    }


def statements() -> Iterator[Statement]:
    """Yield the statements of the section."""
    ours = {q: QDecreasing(q).meet_irreducibles.gf() for q in FRACTIONS}
    small, middle, large = (
        [q for q in FRACTIONS if low < q <= high] for low, high in ((0, 1), (1, 2), (2, 10))
    )
    yield Statement(
        "Erratum, Theorem 5.2: the denominator",
        ours[Fraction(1)],
        _theorem_5_2(Fraction(1), False),
        erratum=True,
    )
    corrected = [_theorem_5_2(q, True) for q in small]
    yield Statement(
        f"Erratum, Theorem 5.2: corrected, at {len(small)} fractions", [ours[q] for q in small], corrected
    )

    lattices = [QDecreasing(q).lattice(10) for q in small]
    covering = [
        {v for w in lattice.meet_irreducibles() for v in lattice.upper_covers(w)} for lattice in lattices
    ]
    outside = [covers - set(lattice.meet_irreducibles()) for covers, lattice in zip(covering, lattices)]
    yield Statement("Remark 5.3: with the top, they form an upper ideal", outside, [{"1" * 10}] * len(small))

    def solution(q: Fraction, corrected: bool = True) -> RationalGF:
        return sum(_solved(q, corrected), RationalGF(0)) / (1 - x)

    q = Fraction(3, 2)
    yield Statement(
        "Erratum, Section 5.2: the letter c at q = 3/2", ours[q], solution(q, False), erratum=True
    )
    for name, group in (
        ("Erratum, Section 5.2: corrected,", middle),
        ("Section 5.2: the letter system", large),
    ):
        yield Statement(
            f"{name} at {len(group)} fractions", [ours[q] for q in group], list(map(solution, group))
        )
    for q in map(Fraction, ("3/2", "5/2", "7/2", "9/2", "16/3", "13/2")):
        (letters, patterns), k = _patterns_in_the_lattice(q), ceil(q)
        expected = 2 * k + 1, k * k + 2 * k - 1, _patterns(k)
        yield Statement(
            f"Section 5.2 at q = {q}: {expected[0]} letters, {expected[1]} patterns",
            (letters, len(patterns), patterns),
            expected,
        )
    systems = [QDecreasing(q).letter_system() for q in middle + large]
    yield Statement(
        f"Section 5.2: letter_system() at {len(systems)} fractions",
        [(system.letters, set(system.forbidden)) for system in systems],
        [(_weights(q), _patterns(ceil(q))) for q in middle + large],
    )
    counted = [
        {name: powers(map(len, found))[:_LENGTH] for name, found in _sets(q).items()} for q in middle + large
    ]
    closed = [{name: f[:_LENGTH] for name, f in _theorem_5_4(q).items()} for q in middle + large]
    yield Statement(f"Theorem 5.4: A, B, C and each D at {len(closed)} fractions", counted, closed)

    q = Fraction(5, 2)
    sets = {name: RationalGF(text, "1-x^7") for name, text in _SETS_AT_5_2.items()}
    yield Statement("Example 5.5: A, B, C, D1 and D2", _theorem_5_4(q), sets)
    letters, patterns = _patterns_in_the_lattice(q)
    named = {u[0] + v[0] for u, v in patterns}
    yield Statement(
        "Example 5.5: its 7 letters and 14 patterns", (letters, named), (7, set(_PATTERNS_AT_5_2.split()))
    )
    a, b, c, d1, d2 = sets.values()
    below = (
        d2 * (b - d1) * x**5 - d2 * (b - c + 1) * x**3 + ((1 - a) * b - d1) * x**2 + (a - 1) * b + a + c - 1
    )
    above = (
        ((b - d1) * x**2 - b + c - 1) * x,
        -d2 * (b - d1) * x**5 + d2 * (b - c + 1) * x**3 + (a * b + d1) * x**2 - a * b - a - c,
    )
    yield Statement("Example 5.5: M0 and M1 in the sets", _solved(q), (above[0] / below, above[1] / below))
    yield Statement("Example 5.5: M0 and M1 in x", _solved(q), (RationalGF(_M0), RationalGF(_M1)))
    yield Statement("Example 5.5: closed form of M", ours[q], RationalGF(_M))
    yield Statement(
        "Example 5.5: series of M", QDecreasing(q).meet_irreducibles[:10], [0, 1, 2, 3, 6, 9, 13, 23, 34, 52]
    )
