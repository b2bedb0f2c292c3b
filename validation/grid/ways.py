"""Each system's way to do a cell. It returns its best time, and a checksum of its result."""

import copy
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from flint import (
    ctx,
    fmpq,
    fmpq_poly,
    fmpq_series,
    fmpz,
    fmpz_mod_poly_ctx,
    fmpz_poly,
    fmpz_series,
    nmod_poly,
)

from qdec_algebra import RationalGF

from .cells import FAR, GUESS, MANY, Cell

_CHECK = 2**31 - 1
# The peers guess modulo this prime, which NTL's words hold.
_GUESS_PRIME = 2**60 - 93
_ENOUGH_SECONDS, _FEWEST_RUNS = 0.06, 2


class Timing(NamedTuple):
    """The best time, and the last term or the sum of the denominator modulo a prime."""

    seconds: float
    checksum: int


def _checksum(value: Any) -> int:
    if not hasattr(value, "denominator"):  # a residue
        return int(value) % _CHECK
    return int(value.numerator % _CHECK) * pow(int(value.denominator % _CHECK), -1, _CHECK) % _CHECK


def _timed(
    work: Callable[[], Any], value: Callable[[Any], Any] = lambda result: result, most_runs: int = 1000
) -> Timing:
    times: list[float] = []
    while len(times) < most_runs and sum(times) < (_ENOUGH_SECONDS if len(times) >= _FEWEST_RUNS else 1):
        result = None
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return Timing(min(times), _checksum(value(result)))


def ours(cell: Cell, f: RationalGF) -> Timing:
    """Each run has a function of its own, which remembers no term."""
    if cell.job == GUESS:
        terms = f[: cell.size]
        return _timed(
            lambda: RationalGF.guess(terms), lambda g: Fraction(sum(g.denominator()), g.denominator()[0])
        )
    if cell.job == MANY:
        return _timed(lambda: f.series(cell.size, cell.modulus), lambda series: series[-1])
    runs = min(300, 10**4 // cell.order + 2)
    copies = [copy.copy(f) for _ in range(runs)]
    for each in copies:
        each.denom()  # the peers are given lowest terms too
    return _timed(lambda: copies.pop().coefficient(cell.size, cell.modulus), most_runs=runs)


def _ring(cell: Cell) -> Callable[..., Any]:
    modulus = cell.modulus
    if modulus is None:
        return fmpz_poly if cell.ring == "exact" else fmpq_poly
    return (lambda poly: nmod_poly(poly, modulus)) if modulus < 2**63 else fmpz_mod_poly_ctx(modulus)


def _first_terms(cell: Cell, p: Any, q: Any, length: int) -> Any:
    if cell.modulus is not None:
        return p.mul_low(q.inverse_series_trunc(length), length)
    series = fmpz_series if cell.ring == "exact" else fmpq_series
    before, ctx.cap = ctx.cap, length
    try:
        return series(p, prec=length) / series(q, prec=length)
    finally:
        ctx.cap = before


def _residues(terms: list[Any], prime: int) -> list[int]:
    return [int(t.p % prime) * pow(int(t.q % prime), -1, prime) % prime for t in map(fmpq, terms)]


def _checked_guess(cell: Cell, terms: list[Any], minimal: Callable[[list[int]], list[Any]]) -> fmpq:
    """Find the recurrence modulo a prime, lift it with its known constant term, and check every term."""
    lead = 1 if cell.ring == "exact" else 3
    residues = [int(term % _GUESS_PRIME) for term in terms] if lead == 1 else _residues(terms, _GUESS_PRIME)
    half = _GUESS_PRIME // 2
    q = fmpz_poly([(int(c) * lead + half) % _GUESS_PRIME - half for c in reversed(minimal(residues))])
    scaled = terms if lead == 1 else [(term * fmpz(lead) ** len(terms)).p for term in terms]
    if fmpz_poly(scaled).mul_low(q, len(terms)).degree() > cell.order:
        raise SystemExit(f"{cell}: a peer's guess is wrong")
    return fmpq(q(1), lead)


def _flint_terms(cell: Cell, f: RationalGF) -> list[Any]:
    return [
        fmpz(int(t)) if cell.ring == "exact" else fmpq(t.numerator, t.denominator) for t in f[: cell.size]
    ]


def flint(cell: Cell, f: RationalGF, patience: float) -> Timing | None:
    """Series division, x^n modulo the reversed denominator, or Berlekamp and Massey's ``minpoly``."""
    if cell.job == GUESS:
        terms, field = _flint_terms(cell, f), fmpz_mod_poly_ctx(_GUESS_PRIME)
        return _timed(lambda: _checked_guess(cell, terms, lambda residues: field.minpoly(residues).coeffs()))
    ring = _ring(cell)
    p, q, x = ring(f.numer()), ring(f.denom()), ring([0, 1])
    if cell.job == MANY:
        return _timed(lambda: _first_terms(cell, p, q, cell.size), lambda series: series[cell.size - 1])
    reversed_q = ring(fmpz_poly(f.denominator()[::-1]))

    def far() -> Any:
        if cell.modulus is not None:
            power = x.pow_mod(cell.size, reversed_q)
        else:
            power = ring([1])
            for bit in format(cell.size, "b"):
                power = (power * power * x if bit == "1" else power * power) % reversed_q
        first = _first_terms(cell, p, q, q.degree())
        return sum((a * b for a, b in zip(power.coeffs(), first.coeffs())), power[0] * 0)

    return _timed(far)


def gp(cell: Cell, f: RationalGF, patience: float) -> Timing | None:
    """The same three ways in PARI/GP, with ``bestapprPade`` for a guess. It gives up after ``patience``."""
    unit = "" if cell.modulus is None else f"*Mod(1,{cell.modulus})"
    setup = f"p=Polrev({f.numerator()}){unit};q=Polrev({f.denominator()}){unit};n={cell.size};d=poldegree(q)"
    work, value = {
        MANY: ("r=p/(q+O(x^n))", "polcoef(r,n-1)"),
        FAR: ("r=Vecrev(lift(Mod(x,polrecip(q))^n),d)*Vec(p/(q+O(x^d)))~", "r"),
        GUESS: ("r=bestapprPade(s,d)", "subst(denominator(r),x,1)/polcoef(denominator(r),0)"),
    }[cell.job]
    if cell.job == GUESS:
        setup += f";s=Ser({list(map(str, f[: cell.size]))})".replace("'", "")
    script = f"""{setup};k=0;t=getwalltime();until(getwalltime()-t>=30,{work};k++);
        print((getwalltime()-t)*1000./k," ",lift({value})%{_CHECK})\n"""
    command = ["gp", "-q", "-f", "-s", "4G"]
    return _outside(command, script, patience + len(script) * 1e-7) if shutil.which("gp") else None


def _outside(command: list[str], text: str, patience: float) -> Timing | None:
    try:
        run = subprocess.run(command, input=text, capture_output=True, text=True, timeout=patience)
    except subprocess.TimeoutExpired:
        return None
    if run.stderr:
        print(
            f"{command[0]} is left out of a cell, as it stopped with: {' '.join(run.stderr.split())[-150:]}"
        )
        return None
    microseconds, checksum = run.stdout.split()[:2]
    return Timing(float(microseconds) / 1e6, int(checksum))


@cache
def _ntl_program() -> tuple[str, object] | None:
    folder = tempfile.TemporaryDirectory()
    program = str(Path(folder.name, "ntl"))
    command = [
        "g++",
        "-O2",
        str(Path(__file__).with_name("ntl.cpp")),
        "-o",
        program,
        "-lntl",
        "-lgmp",
        "-pthread",
    ]
    if shutil.which("g++") and subprocess.run(command, capture_output=True).returncode == 0:
        return program, folder
    print("NTL is left out; it needs g++ and Debian's libntl-dev")
    return None


def ntl(cell: Cell, f: RationalGF, patience: float) -> Timing | None:
    """``PowerXMod`` for a far residue.

    For a guess, the time of ``MinPolySeq`` and of python-flint's check.
    """
    if cell.job == MANY or cell.job == FAR and cell.modulus is None or (built := _ntl_program()) is None:
        return None
    if cell.job == FAR:
        p, q = (" ".join(map(str, poly)) for poly in (f.numerator(), f.denominator()))
        return _outside([built[0], "far"], f"{cell.modulus} {cell.size} [{p}] [{q}]", patience)
    terms = _flint_terms(cell, f)
    residues = _residues(terms, _GUESS_PRIME)
    text = f"{_GUESS_PRIME} [{' '.join(map(str, residues))}]"
    printed = subprocess.run(
        [built[0], "guess"], input=text, capture_output=True, text=True, check=True
    ).stdout
    microseconds, *minimal = printed.replace("[", "").replace("]", "").split()
    rest = _timed(lambda: _checked_guess(cell, terms, lambda _: minimal))
    return Timing(float(microseconds) / 1e6 + rest.seconds, rest.checksum)


PEERS = {"python-flint": flint, "gp": gp, "NTL": ntl}
