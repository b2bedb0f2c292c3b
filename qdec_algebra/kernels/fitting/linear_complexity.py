"""The shortest linear recurrence of finitely many terms, which is the answer of Berlekamp and Massey.

Its length L is the *linear complexity*. Run Euclid's algorithm on x^N and the N terms in falling powers. The
first cofactor t of higher degree than its remainder is a characteristic polynomial of least degree.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate

from flint import fmpq, fmpq_poly, fmpz_poly

from ...arithmetic import half_gcd
from ...arithmetic.polynomials import Rational, modular, with_common_denominator
from ...errors import NotRationalError
from ...support.progress import track
from . import guessing


def shortest_rule(terms: Sequence[Rational], prime: int | None) -> tuple[fmpz_poly, int]:
    """Return a denominator of the terms, and the least L from which its recurrence holds."""
    if prime is not None:
        guessing.require_a_prime(prime)
    if not terms:
        return fmpz_poly([1]), 0
    # Two recurrences that share as many terms as their lengths add up to give one sequence.
    with suppress(NotRationalError):
        p, q = guessing.guess(terms, 0) if prime is None else guessing.guess_modulo(terms, 0, prime)
        if 2 * (length := max(len(p), q.degree())) <= len(terms):
            return q, length
    falling = fmpz_poly(list(with_common_denominator(terms)[0])[::-1])
    t = _over_the_rationals(falling, len(terms)) if prime is None else _modulo(falling, len(terms), prime)
    return fmpz_poly(t[::-1]), len(t) - 1


def _modulo(falling: fmpz_poly, count: int, prime: int) -> list[int]:
    ring = modular(prime)
    quotients = half_gcd.quotients(ring([1]).left_shift(count), ring(falling), count)
    # After k steps, t has the degree d_k, and the remainder has count - d_(k+1).
    degrees = list(accumulate((quotient.degree() for quotient in quotients), initial=0))
    steps = next((k for k in range(len(quotients)) if degrees[k] + degrees[k + 1] > count), len(quotients))
    return list(map(int, half_gcd.cofactor(quotients[:steps], ring([1])).coeffs()))


def _over_the_rationals(falling: fmpz_poly, count: int) -> list[int]:
    """Each remainder is made monic, which keeps its fractions short."""
    before, remainder = fmpq_poly([1]).left_shift(count), fmpq_poly(falling)
    t_before, t = fmpq_poly([]), fmpq_poly([1])
    for _ in track(range(count // 2 + 1), count // 2 + 1, "steps"):
        if remainder.degree() < t.degree():
            break
        quotient, rest = divmod(before, remainder)
        scale = rest[rest.degree()] if rest else fmpq(1)
        before, remainder = remainder, rest / scale
        t_before, t = t, (t_before - quotient * t) / scale
    return list(map(int, t.numer().coeffs()))
