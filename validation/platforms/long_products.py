"""Print a digest of each result that rests on long products. On ARM, FLINT makes those by other code."""

import hashlib
import random
from collections.abc import Callable, Iterable
from unittest import mock

from qdec_algebra import BivariateGF, QDecreasing, RationalGF, Series, phi
from qdec_algebra.arithmetic import long_calls

_MODULI = (998244353, 10**9, 2**63 - 25, 2**64 - 59, 2**200 - 75)
_draw = random.Random(1)


def _dense(order: int, bits: int) -> RationalGF:
    return RationalGF([1], [1, *(_draw.randint(-(2**bits), 2**bits) for _ in range(order))])


def _guessed(f: RationalGF, count: int, modulus: int | None) -> list[int]:
    return RationalGF.guess(f.series(count, modulus), mod=modulus).denominator()


def _in_a_child() -> Series:
    """On Linux, a far longer product would run in a forked child."""
    with mock.patch.object(long_calls, "_FORKED_WORK", 0):
        return _dense(3, 9).series(1500) ** 2


_JOBS: dict[str, Callable[[], Iterable[object]]] = {
    "4,000 intervals at sqrt(2)": lambda: QDecreasing("sqrt(2)").intervals.series(4000),
    "the term 100,000 of the words at pi - 2": lambda: [QDecreasing("pi-2").words[100_000]],
    "the term 30,000,000 of an order 3": lambda: [RationalGF("1/(1-x-x^3)")[30_000_000]],
    "the function of the intervals at 99/70": lambda: QDecreasing("99/70").intervals.gf().denominator(),
    "a product of long series": lambda: Series(_dense(3, 9)[:1500]) * Series(_dense(5, 9)[:1500]),
    "the same in a child": _in_a_child,
    "a row in two variables": lambda: BivariateGF("1/(1-x-x*y-x^2*y)").row(3000).numerator(),
    "100,000 digits of a growth rate": lambda: [phi("sqrt(2)", 100_000)],
    "a guess of order 3,000": lambda: _guessed(_dense(3000, 1), 6100, None),
    "the same modulo a prime": lambda: _guessed(_dense(3000, 29), 6100, 10**9 + 7),
    "300,000 residues of the intervals": lambda: QDecreasing("sqrt(2)").intervals.series(300_000, 10**9 + 7),
    "many residues, for five moduli": lambda: [
        sum(_dense(5000, 60).series(60_000, modulus)) for modulus in _MODULI
    ],
    "far residues, for five moduli": lambda: [
        _dense(3000, 60).coefficient(10**12, modulus) for modulus in _MODULI
    ],
}

if __name__ == "__main__":
    for label, job in _JOBS.items():
        values = [hex(value) if isinstance(value, int) else str(value) for value in job()]
        print(f"{label}: {hashlib.sha256(' '.join(values).encode()).hexdigest()}", flush=True)
