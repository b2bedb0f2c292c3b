"""The smallest rational function that starts with given terms: found modulo primes, then checked exactly."""

import random
from collections.abc import Callable, Iterator

from flint import fmpq, fmpz, fmpz_poly, nmod_poly

from ...arithmetic.polynomials import multiply, over_one_denominator
from ...arithmetic.quotients import PolyFraction
from ...errors import InputError, NotRationalError


def guess(terms: list[fmpq], spare: int) -> PolyFraction:
    """Return the P/Q of least deg P + deg Q with these terms, if ``spare`` further terms confirm it."""
    count = len(terms)
    scaled = over_one_denominator(terms)
    series = scaled.numer()
    if count < spare + 1:
        raise InputError(f"{count} terms are too few to confirm a guess; give at least {spare + 1}")
    primes = _primes(hash(tuple(series.coeffs())))
    while series:
        prime = next(primes)
        fitting = [(r.degree(), t.degree()) for r, t in _approximants(series, count, prime) if r and t[0]]
        numerator_degree, denominator_degree = min(
            fitting, key=lambda degrees: (sum(degrees), degrees[1]), default=(count, 0)
        )
        unknowns = numerator_degree + denominator_degree + 1
        if unknowns + spare > count:
            raise NotRationalError(
                f"no rational function is confirmed by these {count} terms: the smallest that fits has "
                f"{unknowns} unknowns, which leaves too few spare terms ({max(count - unknowns, 0)}, and "
                f"{spare} are needed); give more terms, unless the sequence is not rational"
            )
        denominator = _lift(series, count, numerator_degree, denominator_degree, primes)
        if denominator is not None:
            return multiply(series, denominator, count), denominator * scaled.denom()
    return series, fmpz_poly([1])


def of_bounded_degree(first_terms: Callable[[int], list[fmpq]], degree: int) -> PolyFraction:
    """Return a function that is known to have degrees of at most ``degree``, from its first terms.

    This is no guess: two such functions that share 2 * degree + 1 terms are equal.
    """
    numerator, denominator = guess(first_terms(2 * degree + 8), 0)
    if max(numerator.degree(), denominator.degree()) <= degree:
        return numerator, denominator
    # That was a function with a smaller sum of degrees. No other of those can share this many terms.
    return guess(first_terms(3 * degree + 1), 0)


def _primes(seed: int) -> Iterator[int]:
    generator = random.Random(seed)
    while True:
        if fmpz(candidate := generator.randrange(1 << 61, 1 << 62)).is_prime():
            yield candidate


def _approximants(series: fmpz_poly, count: int, prime: int) -> Iterator[tuple[nmod_poly, nmod_poly]]:
    """Yield the pairs r = t * series mod x^count of Euclid's algorithm."""
    before, r = nmod_poly([1], prime).left_shift(count), nmod_poly(series.truncate(count), prime)
    t_before, t = nmod_poly([], prime), nmod_poly([1], prime)
    yield r, t
    while r:
        quotient, rest = divmod(before, r)
        before, r = r, rest
        t_before, t = t, t_before - quotient * t
        yield r, t


def _lift(
    series: fmpz_poly, count: int, numerator_degree: int, denominator_degree: int, primes: Iterator[int]
) -> fmpz_poly | None:
    """Return the denominator of these degrees, checked on every term; None if a prime has misled us."""
    residues = [fmpz(0)] * (denominator_degree + 1)
    modulus = fmpz(1)
    used = 0
    # By Hadamard's bound on the linear system, this many primes are enough.
    enough = 2 + 4 * (denominator_degree + 1) * (series.height_bits() + count.bit_length()) // 61
    while used < enough:
        for _ in range(max(used, 1)):
            prime = next(primes)
            t = next(
                t
                for r, t in _approximants(series, numerator_degree + denominator_degree + 1, prime)
                if r.degree() <= numerator_degree
            )
            if t.degree() != denominator_degree or not t[0]:
                return None
            # The Chinese remainder theorem adds t, scaled to start with 1.
            unit = pow(int(t[0]), -1, prime)
            step = pow(int(modulus % prime), -1, prime)
            for k, known in enumerate(residues):
                residues[k] = known + modulus * ((int(t[k]) * unit - known % prime) * step % prime)
            modulus *= prime
            used += 1
        candidate = _cleared(residues, modulus)
        if candidate is not None and multiply(series, candidate, count).degree() <= numerator_degree:
            return candidate
    return None


def _cleared(residues: list[fmpz], modulus: fmpz) -> fmpz_poly | None:
    """Return the fractions with these residues, times their common denominator, if that is small."""
    scale = fmpz(1)
    for residue in residues:
        scale *= _denominator(residue * scale % modulus, modulus)
        if scale**2 > modulus:
            return None
    half = modulus // 2
    return fmpz_poly([(residue * scale + half) % modulus - half for residue in residues])


def _denominator(residue: fmpz, modulus: fmpz) -> fmpz:
    """Return the denominator of the smallest fraction with this residue."""
    before = modulus
    t_before, t = fmpz(0), fmpz(1)
    bound = (modulus // 2).isqrt()
    while residue > bound:
        quotient, rest = divmod(before, residue)
        before, residue = residue, rest
        t_before, t = t, t_before - quotient * t
    return abs(t)
