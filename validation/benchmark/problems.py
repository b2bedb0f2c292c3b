"""What the peers are given, free of charge, and how every result is summed up for comparison."""

from collections.abc import Callable, Iterable
from itertools import accumulate
from math import isqrt
from typing import Any, NamedTuple

from qdec_algebra import QDecreasing

PRIME = 2**61 - 1

US, FROM_Q, FLOOR = "qdec_algebra", "From q", "Floor"


class Job(NamedTuple):
    """Work to time, and the checksum of its result."""

    work: Callable[[], Any]
    checksum: Callable[[Any], int]


class Script(NamedTuple):
    """The same for gp; the checksum reads the result r."""

    setup: str
    work: str
    checksum: str


def total(terms: Iterable[Any]) -> int:
    """Return the checksum of a list of terms."""
    return int(sum(term % PRIME for term in terms))


def closed_form(name: str, q: str) -> tuple[list[int], list[int]]:
    """Return the numerator and the denominator."""
    f = getattr(QDecreasing(q), name).gf()
    return f.numerator(), f.denominator()


def written_out(above: list[int], below: list[int]) -> tuple[list[int], int, str]:
    """Return numerator, order and rule of the sparser recurrence: the denominator's, or times 1 - x."""

    def differences(poly: list[int]) -> list[int]:
        return [a - b for a, b in zip([*poly, 0], [0, *poly])]

    if sum(map(bool, differences(below))) < sum(map(bool, below)):
        above, below = differences(above), differences(below)
    terms = [f"{'+-'[c > 0]}{f'{abs(c)}*' * (abs(c) > 1)}a[n-{k}]" for k, c in enumerate(below) if c and k]
    return (
        above,
        len(below),
        "+".join(f"({''.join(terms[k : k + 50]).lstrip('+')})" for k in range(0, len(terms), 50)),
    )


def formula_at_root_2(name: str, n: int) -> tuple[dict[str, list[int]], list[str]]:
    """Return series given as lists, and steps that gp and Python both read. The last step is the answer.

    S is (1-x)D. T is (1-x)B or (1-x)P, and F is the series gamma of docs/mathematics.md.
    """
    places = {b: place for b in range(1, n + 3) if (place := 1 + b + isqrt(b * b // 2)) < n + 3}

    def moved(weights: Callable[[int], int]) -> list[int]:
        terms = [0] * (n + 3)
        for b, place in places.items():
            terms[place] = weights(b)
        return terms

    given = {"S": moved(lambda _: 1)}
    if name == "words":
        return given, ["1/((1-x)*(1-x-S))"]
    if name == "coverings":
        a = list(accumulate(given["S"]))
        return given | {"T": moved(lambda b: 1 + (b > 1) + a[b - 1])}, [
            "V=1/(1-x-S)",
            "((x+S)/(1-x)+T*V/(1-x))*V",
        ]
    if name == "intervals":
        sums = list(accumulate(QDecreasing("sqrt(2)").words.series(len(places)), initial=1))
        return given | {"T": moved(lambda b: int(sums[b]))}, ["1/(1-x-T)/((1-x)*(1-x-S))"]
    free = [1 - s - (k == 0) for k, s in enumerate(given["S"][3:])]
    steps = [
        "L=x^3*(1+F)",
        "K=(L-x*F)/(1-x)",
        "Z=1-x*K",
        "E=1+L",
        "G=Z*(1+x^2*K)-E*x^2*(1+F)",
        "(E-G+Z*x)/((1-x)*G)",
    ]
    return {"F": free}, steps
