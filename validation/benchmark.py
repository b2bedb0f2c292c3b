"""Time us beside PARI/GP and plain python-flint, and check that the results agree: python validation/benchmark.py"""

import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

from flint import ctx, fmpz, fmpz_poly, fmpz_series

from qdec_algebra import QDecreasing, phi

PRIME = 2**61 - 1


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """Return the best time of up to three runs (one, if it is slow) and the result."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 1.5:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def pari(setup: str, work: str, check: str) -> tuple[float, int]:
    script = f"{setup};\nt=getwalltime();r={work};t=getwalltime()-t;print(t);print(({check})%{PRIME})\n"
    run = subprocess.run(["gp", "-q", "-f", "-s", "4G"], input=script, capture_output=True, text=True, check=True)
    milliseconds, value = map(int, run.stdout.split())
    return milliseconds / 1000, value


def fraction(name: str, q: str, n: int) -> tuple[fmpz_poly, fmpz_poly, str]:
    """Return the peers' free numerator and denominator; at sqrt(2), those of the truncated sum."""
    if q == "sqrt(2)":
        powers = {1 + b + int(fmpz(b * b // 2).isqrt()) for b in range(n)}
        p, d = fmpz_poly([1]), (1 - fmpz_poly([int(k in powers) for k in range(n)])) * fmpz_poly([1, -1])
    else:
        f = getattr(QDecreasing(q), name).gf()
        p, d = f.numer(), f.denom()
    return p, d, f"p=Polrev({p.coeffs()});q=Polrev({d.coeffs()})"


def row(label: str, ours: tuple[float, int], *peers: tuple[float, int]) -> None:
    if any((value - ours[1]) % PRIME for _, value in peers):
        raise SystemExit(f"{label}: the results differ")
    cells = [f"{seconds:.3f}" for seconds, _ in (ours, *peers)] + ["-"] * (2 - len(peers))
    print(f"| {label} | {' | '.join(cells)} | {min(peers)[0] / ours[0]:.1f} |", flush=True)


def series_row(name: str, q: str, n: int) -> None:
    p, d, setup = fraction(name, q, n)
    seconds, terms = timed(lambda: getattr(QDecreasing(q), name).series(n))
    ctx.cap = n
    theirs, series = timed(lambda: fmpz_series(p, prec=n) / fmpz_series(d, prec=n))
    peers = pari(setup, f"Vec(p/(q+O(x^{n})))", "vecsum(r)"), (theirs, int(sum(series.coeffs())))
    row(f"{n} terms, {name} at {q}", (seconds, sum(terms)), *peers)


def term_row(name: str, q: str, n: int) -> None:
    work = f"lift(Mod(x,polrecip(q))^{n - 1});a=Vec(p/(q+O(x^(#q+1))));r=sum(i=0,#q-2,polcoef(r,i)*a[i+2])"
    row(f"term {n}, {name} at {q}", timed(lambda: getattr(QDecreasing(q), name)[n]), pari(fraction(name, q, n)[2], work, "r"))


def phi_rows() -> None:
    seconds, value = timed(lambda: phi("sqrt(2)", 10**4))
    setup = "default(realprecision,10030);f=sum(b=0,23000,x^(1+b+sqrtint(b^2\\2)))-1;g=f'"
    work = "0.551758;for(k=1,12,r=precision(r,min(10030,6*2^k));r-=subst(f,x,r)/subst(g,x,r))"
    row("Phi(sqrt(2)), 10^4 digits", (seconds, int(fmpz(str(value).replace(".", "")))), pari(setup, work, "round(10^9999/r)"))
    seconds, value = timed(lambda: phi("sqrt(2)", 10**6))
    ctx.dps = 10**6
    a, b = value.ball, 1 / value.ball
    print(f"Phi(sqrt(2)), 10^6 digits: {seconds:.1f} s, or {seconds / timed(lambda: a * b)[0]:.0f} multiplications", flush=True)


def memory_row() -> None:
    script = (
        "from resource import *; from qdec_algebra import *; s = QDecreasing('sqrt(2)').words.series(10**5);"
        "print(round(getrusage(RUSAGE_SELF).ru_maxrss * 8192 / sum(a.bit_length() for a in s), 2))"
    )
    ratio = subprocess.check_output([sys.executable, "-c", script], text=True).strip()
    print(f"100000 terms, words at sqrt(2): peak memory {ratio} times the result", flush=True)


if __name__ == "__main__":
    memory_row()  # first, as a child inherits its parent's peak
    series_row("words", "5/2", 50000)
    series_row("intervals", "3/2", 30000)
    series_row("words", "355/113", 30000)
    term_row("words", "5/2", 10**7)
    term_row("intervals", "22/7", 10**5)
    phi_rows()
    series_row("words", "sqrt(2)", 20000)
