"""The rows of the benchmark, each at its full size and at a tenth of it."""

import operator
import os
import tempfile
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from flint import ctx, fmpz, fmpz_poly

from qdec_algebra import QDecreasing, phi
from qdec_algebra.cli.main import main

from . import peers
from .problems import PRIME, Job, total

US, FLOOR = "qdec_algebra", "floor"
_THREE = ("coverings", "intervals", "meet_irreducibles")


class Row(NamedTuple):
    """A label with a place for the size, the two sizes, and the ways to do the work at a size. Ours comes first."""

    label: str
    sizes: tuple[Any, Any]
    ways: Callable[[Any], peers.Ways]


def _series(name: str, q: str, n: int, rivals: bool = True) -> peers.Ways:
    def work() -> Any:
        return getattr(QDecreasing(q), name).series(n)

    def copy() -> Job:
        poly = work().poly()
        return Job(poly.coeffs, total)

    return [(US, lambda: Job(work, total)), *([(FLOOR, copy), *peers.series(name, q, n)] if rivals else [])]


def _residues(name: str, n: int) -> peers.Ways:
    ours: peers.Ways = [
        (US, lambda: Job(lambda: getattr(QDecreasing("sqrt(2)"), name).series(n, PRIME), total))
    ]
    # The exact weights of the intervals would not fit in memory, so the peers cannot be given them.
    return ours if name == "intervals" else ours + peers.series(name, "sqrt(2)", n, modular=True)


def _term(name: str, q: str, n: int) -> peers.Ways:
    return [(US, lambda: Job(lambda: getattr(QDecreasing(q), name)[n], int)), *peers.term(name, q, n)]


def _closed_form(q: str) -> peers.Ways:
    def root_product_at_2(f: Any) -> int:
        """The numerator is (1 - x^s)^2 G(x^s)/(1 - x), where G is PARI's resultant and s = c + d."""
        return abs(int((f.numer() * fmpz_poly([1, -1])).deflate(sum(Fraction(q).as_integer_ratio()))(2)))

    return [
        (US, lambda: Job(lambda: QDecreasing(q).intervals.gf(), root_product_at_2)),
        *peers.root_product(q),
    ]


def _digits(value: Any) -> int:
    return int(fmpz(str(value).replace(".", "")))


def _phi(digits: int, rivals: bool = True) -> peers.Ways:
    def multiplication() -> Job:
        value, ctx.dps = phi("sqrt(2)", digits), digits
        return Job(partial(operator.mul, value.ball, 1 / value.ball), lambda _: _digits(value))

    return [
        (US, lambda: Job(lambda: phi("sqrt(2)", digits), _digits)),
        *(peers.phi(digits) if rivals else [(FLOOR, multiplication)]),
    ]


def _constants(name: str, digits: int) -> peers.Ways:
    return [
        (US, lambda: Job(lambda: getattr(QDecreasing("sqrt(2)"), name).asymptotics(digits).constant, _digits))
    ]


def _to_a_file(n: int) -> peers.Ways:
    def work() -> int:
        with tempfile.TemporaryDirectory() as folder:
            main(
                ["series", "intervals", "--q", "3/2", "-n", str(n), "-o", str(file := Path(folder, "terms"))]
            )
            return os.path.getsize(file)

    return [(US, lambda: Job(work, int))]


def _row(label: str, size: int, ways: Callable[..., peers.Ways], *arguments: Any, **options: Any) -> Row:
    return Row(label.replace("_", "-"), (size // 10, size), partial(ways, *arguments, **options))


ROWS = [
    _row("{:,} terms, words at 5/2", 50000, _series, "words", "5/2"),
    _row("{:,} terms, intervals at 3/2", 30000, _series, "intervals", "3/2"),
    _row("{:,} terms, words at 355/113", 30000, _series, "words", "355/113"),
    _row("{:,} terms, words at √2", 20000, _series, "words", "sqrt(2)"),
    _row("{:,} terms, words at √2", 100000, _series, "words", "sqrt(2)", rivals=False),
    *(_row(f"{{:,}} terms, {name} at √2", 10000, _series, name, "sqrt(2)") for name in _THREE),
    *(_row(f"{{:,}} terms, {name} at 22/7", 30000, _series, name, "22/7") for name in _THREE),
    *(_row(f"term {{:,}}, words at {q}", 10**7, _term, "words", q) for q in ("1", "5/2")),
    _row("term {:,}, intervals at 22/7", 10**5, _term, "intervals", "22/7"),
    *(
        Row("closed form, intervals at {}", sizes, _closed_form)
        for sizes in (("31/22", "99/70"), ("111/38", "355/113"))
    ),
    *(_row(f"{{:,}} residues, {name} at √2", 10**6, _residues, name) for name in ("words", *_THREE)),
    _row("{:,} digits, Φ(√2)", 10**4, _phi),
    _row("{:,} digits, Φ(√2)", 10**6, _phi, rivals=False),
    *(
        _row(f"{{:,}} digits, constants of {name} at √2", 10**5, _constants, name)
        for name in ("words", *_THREE[::2])
    ),
    Row("{:,} digits, constants of intervals at √2", (10**4, 5 * 10**4), partial(_constants, "intervals")),
    _row("{:,} terms to a file, intervals at 3/2", 10**5, _to_a_file),
]
