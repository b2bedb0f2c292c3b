"""The rows of the benchmark, most at their full size and at a tenth of it."""

import atexit
import contextlib
import io
import operator
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from flint import ctx, fmpz, fmpz_poly

import qdec_algebra
from qdec_algebra import QDecreasing, RationalGF, phi
from qdec_algebra.cli.main import main

from . import peers, recurrences, triangles
from .problems import FLOOR, FROM_Q, PRIME, US, Job, closed_form, total

_THREE = ("coverings", "intervals", "meet_irreducibles")
_LAW_DIGITS = 15
_TRANSFORM_PRIME = 998244353


class Row(NamedTuple):
    """A label with a place for the size, the sizes, and the ways to do the work at a size.

    Ours comes first.
    """

    label: str
    sizes: tuple[Any, ...]
    ways: Callable[[Any], peers.Ways]
    #: Whether the last size is left out unless it is asked for.
    is_long: bool = False


def _scratch_file(name: str) -> str:
    path = Path(tempfile.gettempdir(), f"qdec-benchmark-{os.getpid()}-{name}")
    atexit.register(path.unlink, missing_ok=True)
    return str(path)


def _series(name: str, q: str, n: int, rivals: bool = True) -> peers.Ways:
    """Where the peers start from the function, so do we, with the time from q beside it."""

    def from_q() -> Any:
        return getattr(QDecreasing(q), name).series(n)

    def from_the_function() -> Job:
        f = RationalGF(*closed_form(name, q))
        return Job(lambda: f.series(n), total)

    ours: peers.Ways = [(US, lambda: Job(from_q, total))]
    if q != "sqrt(2)":
        ours = [(US, from_the_function), (FROM_Q, lambda: Job(from_q, total))]
    return ours + peers.series(name, q, n) if rivals else ours


def _listed(q: str, n: int) -> peers.Ways:
    return [(US, lambda: Job(lambda: list(QDecreasing(q).words.series(n)), total))]


def _random_residues(count: int) -> list[int]:
    generator = random.Random(count)
    return [generator.randrange(_TRANSFORM_PRIME) for _ in range(count)]


def _from_a_recurrence(order: int) -> peers.Ways:
    rule, initial = _random_residues(order), _random_residues(order + 1)[1:]
    return [
        (
            US,
            lambda: Job(
                lambda: RationalGF.from_recurrence(rule, initial).coefficient(10**18, _TRANSFORM_PRIME), int
            ),
        )
    ]


def _inverse(n: int) -> peers.Ways:
    denominator = [1, *_random_residues(n - 1)]
    return [(US, lambda: Job(lambda: list(RationalGF([1], denominator).series(n, _TRANSFORM_PRIME)), total))]


def _own_term(name: str, q: str, n: int) -> peers.Ways:
    return [(US, lambda: Job(lambda: getattr(QDecreasing(q), name)[n], int))]


def _streamed_residues(n: int) -> peers.Ways:
    return [(US, lambda: Job(lambda: deque(QDecreasing("5/2").words.terms(n, PRIME), 1)[0], int))]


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


def _bfile(name: str, q: str, n: int) -> peers.Ways:
    file = _scratch_file("b.txt")

    def write() -> int:
        Path(file).unlink(missing_ok=True)
        with contextlib.redirect_stderr(io.StringIO()):  # it warns of terms too long for the OEIS
            main(["series", name, "--q", q, "-n", str(n), "--format", "bfile", "-o", file])
        return os.path.getsize(file)

    def copy() -> Job:
        write()
        twin = _scratch_file("copy.txt")

        def work() -> str:
            Path(twin).unlink(missing_ok=True)
            return shutil.copyfile(file, twin)

        return Job(work, os.path.getsize)

    return [(US, lambda: Job(write, int)), (FLOOR, copy), *peers.bfile(name, q, n, file)]


def _law(what: str) -> peers.Ways:
    def function() -> RationalGF:
        return RationalGF(what) if "x" in what else QDecreasing(what.split()[-1]).intervals.gf()

    def ours() -> Job:
        f = function()
        return Job(lambda: f.asymptotics(_LAW_DIGITS).growth, _digits)

    rivals = peers.all_roots(lambda: function().denominator(), _LAW_DIGITS) if "22/7" in what else []
    return [(US, ours), *rivals]


def _plot(points: int) -> peers.Ways:
    """The whole command, in a process of its own."""
    command = [sys.executable, "-m", "qdec_algebra", "plot", "phi", "--q", "0:3", "--points", str(points)]
    folder = Path(qdec_algebra.__file__).parents[1]
    return [
        (
            US,
            lambda: Job(
                lambda: subprocess.check_call([*command, "-o", _scratch_file("phi.png")], cwd=folder), int
            ),
        )
    ]


def _invariant(name: str, n: int) -> peers.Ways:
    questions: dict[str, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
        "Möbius function": (
            lambda ours: ours.moebius_function("0" * n, "1" * n),
            lambda theirs: theirs.moebius_function("0" * n, "1" * n),
        ),
        "zeta polynomial": (
            lambda ours: ours.zeta_polynomial()(7).p,
            lambda theirs: theirs.zeta_polynomial()(7),
        ),
        "maximal chains": (
            lambda ours: ours.maximal_chain_count(),
            lambda theirs: sum(1 for _ in theirs.maximal_chains_iterator()),
        ),
        "weight polynomial": (lambda ours: ours.weight_polynomial()(2), int),
    }
    ask_ours, ask_theirs = questions[name]
    ours: peers.Ways = [(US, lambda: Job(lambda: ask_ours(QDecreasing("sqrt(2)").lattice(n)), int))]
    return ours + peers.poset("sqrt(2)", n, ask_theirs) if n < 20 else ours


def _multichains(n: int) -> peers.Ways:
    return [(US, lambda: Job(lambda: QDecreasing("sqrt(2)").multichains(5).series(n), total))]


def _row(
    label: str,
    size: int,
    ways: Callable[..., peers.Ways],
    *arguments: Any,
    long: bool = False,
    **options: Any,
) -> Row:
    return Row(label.replace("_", "-"), (size // 10, size), partial(ways, *arguments, **options), long)


ROWS = [
    _row("{:,} terms, words at 5/2", 50000, _series, "words", "5/2"),
    _row("{:,} terms, intervals at 3/2", 30000, _series, "intervals", "3/2"),
    _row("{:,} terms, words at 355/113", 30000, _series, "words", "355/113"),
    _row("{:,} terms, words at √2", 20000, _series, "words", "sqrt(2)"),
    Row("{:,} terms, words at √2", (100000,), partial(_series, "words", "sqrt(2)", rivals=False)),
    *(_row(f"{{:,}} terms, {name} at √2", 10000, _series, name, "sqrt(2)") for name in _THREE),
    Row("{:,} terms, intervals at √2", (20000,), partial(_series, "intervals", "sqrt(2)"), is_long=True),
    *(_row(f"{{:,}} terms, {name} at 22/7", 30000, _series, name, "22/7") for name in _THREE),
    Row("{:,} terms, multichains of 5 at √2", (3000,), _multichains),
    _row("{:,} terms in a list, words at 5/2", 50000, _listed, "5/2"),
    _row("{:,} terms in a b-file, intervals at 3/2", 50000, _bfile, "intervals", "3/2"),
    _row("{:,} terms in a b-file, words at √2", 100000, _bfile, "words", "sqrt(2)", long=True),
    *(_row(f"{{:,}} residues, {name} at √2", 10**6, _residues, name) for name in ("words", *_THREE)),
    Row("{:,} residues one by one, words at 5/2", (10**6, 10**8), _streamed_residues, is_long=True),
    *(_row(f"term {{:,}}, words at {q}", 10**7, _term, "words", q) for q in ("1", "5/2")),
    _row("term {:,}, intervals at 22/7", 10**5, _term, "intervals", "22/7"),
    *(_row(f"term {{:,}}, intervals at {q}", 12000, _own_term, "intervals", q) for q in ("sqrt(2)", "pi")),
    _row("term {:,}, words at √2", 10**6, _own_term, "words", "sqrt(2)"),
    _row("far residue from two lists of {:,} numbers", 10**5, _from_a_recurrence),
    _row("list of {:,} residues of 1/Q, from the list of Q", 500_000, _inverse),
    Row("generating function, intervals at {}", ("31/22", "99/70", "355/113"), _closed_form, is_long=True),
    _row("{:,} digits, Φ(√2)", 10**4, _phi, long=True),
    _row("{:,} digits, Φ(√2)", 10**6, _phi, rivals=False),
    *(
        Row(f"{{:,}} digits, constants of {name} at √2", (10**4,), partial(_constants, name))
        for name in ("words", "coverings")
    ),
    Row(
        "{:,} digits, constants of intervals at √2",
        (10**4, 5 * 10**4),
        partial(_constants, "intervals"),
        True,
    ),
    *(
        Row("leading term of {}", (what,), _law)
        for what in ("intervals at 22/7", "intervals at 99/70", "1/(1-x-x^3000)")
    ),
    Row("rsolve, general, order {}", (2, 5, 10), partial(recurrences.solved, False)),
    Row("rsolve, with initial terms, order {}", (2, 5, 10, 20), partial(recurrences.solved, True)),
    Row("{:,} rows in two variables", (1000,), triangles.first_rows),
    Row("row {:,} in two variables", (10**4,), triangles.one_row),
    *(
        Row(f"{label}, three distributions at √2", (size,), partial(triangles.of_each_statistic, ask))
        for label, size, ask in (
            ("{:,} rows", 500, lambda found, n: found.triangle(n)),
            ("variance at {:,}", 10**4, lambda found, n: found.variance(n)),
            ("{:,} digits of the law", 1000, lambda found, n: found.limit_law(n)),
        )
    ),
    Row("plot of Φ at {:,} points", (2000,), _plot),
    *(
        Row(f"{name} at √2, n = {{:,}}", (size,), partial(_invariant, name))
        for name, sizes in (
            ("Möbius function", (13, 10**5)),
            ("zeta polynomial", (10, 100)),
            ("maximal chains", (10, 100)),
            ("weight polynomial", (1000,)),
        )
        for size in sizes
    ),
]
