"""The rows of the benchmark for a second variable. The small function is 1/(1 - x - xy - x^2 y)."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from flint import fmpz_poly

import qdec_algebra

from .peers import BY_HAND, Ways, sage_ring
from .problems import US, Job, Script, total

_FUNCTION = "1/(1-x-x*y-x^2*y)"


def _by_recurrence(one: Any, times_y: Callable[[Any], Any], count: int) -> Iterator[Any]:
    before, row = 0 * one, one
    for _ in range(count):
        yield row
        before, row = row, row + times_y(row + before)


def _flint_rows(count: int) -> Iterator[fmpz_poly]:
    return _by_recurrence(fmpz_poly([1]), lambda poly: poly.left_shift(1), count)


def first_rows(count: int) -> Ways:
    """Each system makes lists of its own integers."""

    def checksum(rows: list[list[Any]]) -> int:
        return total(rows[-1])

    def in_sage() -> Job:
        one = sage_ring()(1)
        return Job(lambda: [row.list() for row in _by_recurrence(one, lambda p: p.shift(1), count)], checksum)

    in_gp = f"r=[Vecrev(p)|p<-Vec(1/(1-x-x*y-x^2*y+O(x^{count})))]"
    return [
        (US, lambda: Job(lambda: qdec_algebra.BivariateGF(_FUNCTION).triangle(count), checksum)),
        ("PARI/GP", lambda: Script("r=0", in_gp, "vecsum(r[#r])")),
        ("Sage", in_sage),
        (BY_HAND, lambda: Job(lambda: [row.coeffs() for row in _flint_rows(count)], checksum)),
    ]


def one_row(n: int) -> Ways:
    """The peers take x^n modulo the reversed denominator, or run the recurrence."""

    def in_sage() -> Job:
        y = sage_ring().gen()
        z = y.parent()["z"].gen()

        def work() -> Any:
            a, b = pow(z, n, z**2 - (1 + y) * z - y).list()
            return a + b * (1 + y)

        return Job(work, lambda row: int(row(1)))

    in_gp = f"r=subst(lift(Mod(x,x^2-(1+y)*x-y)^{n}),x,1+y)"
    return [
        (US, lambda: Job(lambda: qdec_algebra.BivariateGF(_FUNCTION).row(n), lambda f: int(f.numer()(1)))),
        ("PARI/GP", lambda: Script("r=0", in_gp, "subst(r,y,1)")),
        ("Sage", in_sage),
        (BY_HAND, lambda: Job(lambda: deque(_flint_rows(n + 1), 1)[0], lambda row: int(row(1)))),
    ]


def of_each_statistic(ask: Callable[[Any, int], Any], size: int) -> Ways:
    """One question to all three distributions at sqrt(2). No peer can answer it."""

    def work() -> int:
        family = qdec_algebra.QDecreasing("sqrt(2)")
        return len([ask(family.distribution(name), size) for name in ("ones", "factors", "lower-covers")])

    return [(US, lambda: Job(work, int))]
