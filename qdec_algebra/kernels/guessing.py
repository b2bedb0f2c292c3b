"""The smallest rational function that starts with given terms: found modulo primes, then checked exactly."""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpz, fmpz_poly, nmod_poly

from ..arithmetic import half_gcd
from ..arithmetic.numbers import Number
from ..arithmetic.polynomials import multiply, terms_of, with_common_denominator
from ..arithmetic.quotients import PolyFraction
from ..errors import InputError, NotRationalError

_SHORTEST_TRIAL = 32
# A fit to the first terms is worth checking on all if this many of them confirm it.
_TRIAL_SPARE = 6
_MARGIN_BITS = 16
# FLINT multiplies by a polynomial of this length term by term. Measured: the other two say when that pays.
_PLAIN_LENGTH, _MOST_PLAIN_PRODUCTS, _LARGE_TERM_BITS = 6, 9, 1500


class _Fit(NamedTuple):
    """A Padé approximant modulo a prime: its degrees, and the quotients that give its denominator."""

    numerator_degree: int
    denominator_degree: int
    quotients: list[nmod_poly]
    prime: int

    @property
    def unknowns(self) -> int:
        return self.numerator_degree + self.denominator_degree + 1


def guess(terms: Sequence[Number | int], spare: int) -> PolyFraction:
    """Return the P/Q of least deg P + deg Q with these terms, if ``spare`` further terms confirm it."""
    count = len(terms)
    if count < spare + 1:
        raise InputError(f"{count} terms are too few to confirm a guess; give at least {spare + 1}")
    series, scale = with_common_denominator(terms)
    if not series:
        return series, fmpz_poly([1])
    primes = _primes(hash((series[0], series[count // 2], series[count - 1], count)))

    # A small function shows in the first terms. Two different ones of that size cannot share twice as many.
    length = _SHORTEST_TRIAL
    while 2 * length <= count:
        fit = _smallest_fit(series, length, next(primes))
        is_promising = (
            fit is not None and fit.unknowns + _TRIAL_SPARE <= length and fit.unknowns + spare <= count
        )
        if fit and is_promising and (found := _lifted(series, count, fit, primes, length)):
            return found[0], found[1] * scale
        length *= 4

    while True:
        fit = _smallest_fit(series, count, next(primes))
        unknowns = count + 1 if fit is None else fit.unknowns
        if fit is None or unknowns + spare > count:
            raise NotRationalError(
                f"no rational function is confirmed by these {count} terms: the smallest that fits has "
                f"{unknowns} unknowns, which leaves too few spare terms ({max(count - unknowns, 0)}, and "
                f"{spare} are needed); give more terms, unless the sequence is not rational"
            )
        if found := _lifted(series, count, fit, primes, count):
            return found[0], found[1] * scale


def of_bounded_degree(first_terms: Callable[[int], Sequence[Number | int]], degree: int) -> PolyFraction:
    """Return a function that is known to have degrees of at most ``degree``, from its first terms.

    This is no guess: two such functions that share 2 * degree + 1 terms are equal.
    """
    numerator, denominator = guess(first_terms(2 * degree + 8), 0)
    if max(numerator.degree(), denominator.degree()) <= degree:
        return numerator, denominator
    # That was a function with a smaller sum of degrees. No other of those can share this many terms.
    return guess(first_terms(3 * degree + 1), 0)


def _primes(seed: int) -> Iterator[int]:
    """Yield primes that depend on the terms, so that no input is unlucky for all of them by design."""
    generator = random.Random(seed)
    while True:
        if fmpz(candidate := generator.getrandbits(61) | 1 << 61 | 1).is_probable_prime():
            yield candidate


def _quotients(series: fmpz_poly, count: int, prime: int, budget: int) -> list[nmod_poly]:
    power = nmod_poly([1], prime).left_shift(count)
    return half_gcd.quotients(power, nmod_poly(series.truncate(count), prime), budget)


def _smallest_fit(series: fmpz_poly, count: int, prime: int) -> _Fit | None:
    """Each step of Euclid's algorithm on x^count and the series gives r = t * series, and so the fit r/t."""
    quotients = _quotients(series, count, prime, count)
    best = None
    degree = 0
    before, constant = 0, 1  # the constant terms of the last two t
    for steps, quotient in enumerate(quotients):
        jump = quotient.degree()
        if constant and (best is None or jump > best[0]):
            best = jump, steps, degree
        before, constant = constant, (before - int(quotient[0]) * constant) % prime
        degree += jump
    if best is None:
        return None
    jump, steps, degree = best
    return _Fit(count - degree - jump, degree, quotients[:steps], prime)


def _lifted(
    series: fmpz_poly, count: int, fit: _Fit, primes: Iterator[int], known: int
) -> PolyFraction | None:
    """Return the function with the degrees of a fit to ``known`` terms; None unless it has all ``count``."""
    degree, quotients, prime = fit.denominator_degree, fit.quotients, fit.prime
    head = series.truncate(known)
    residues = fmpz_poly([])
    modulus = fmpz(1)
    # By Hadamard's bound on the linear system, this many primes are enough.
    enough = 2 + 4 * (degree + 1) * (head.height_bits() + count.bit_length()) // 61
    for used in range(1, 2 * enough):
        if used > 1:
            prime = next(primes)
            quotients = _quotients(series, fit.unknowns, prime, degree)
        t = half_gcd.cofactor(quotients, nmod_poly([1], prime))
        if t.degree() != degree or not t[0]:
            return None
        # The Chinese remainder theorem adds t, scaled to start with 1.
        step = (t * (1 / t[0]) - nmod_poly(residues, prime)) * pow(int(modulus % prime), -1, prime)
        residues += fmpz_poly(list(map(int, step.coeffs()))) * modulus
        modulus *= prime
        if used & (used - 1) == 0 and (denominator := _cleared(residues, modulus)) is not None:
            if known < count and multiply(head, denominator, known).degree() > fit.numerator_degree:
                continue
            numerator = _times_denominator(series, denominator, count)
            if numerator.degree() <= fit.numerator_degree:
                return numerator, denominator
            if known < count:
                return None
    return None


def _times_denominator(series: fmpz_poly, denominator: fmpz_poly, count: int) -> fmpz_poly:
    """FLINT's fast product pads a short factor to the size of the terms, so a few plain ones beat it."""
    if series.height_bits() < _LARGE_TERM_BITS:
        return multiply(series, denominator, count)
    starts = sorted({power - power % _PLAIN_LENGTH for power, _ in terms_of(denominator)})
    if len(starts) > _MOST_PLAIN_PRODUCTS:
        return multiply(series, denominator, count)
    product = fmpz_poly([])
    for start in starts:
        piece = denominator.right_shift(start).truncate(_PLAIN_LENGTH)
        product += multiply(series, piece, max(count - start, 0)).left_shift(start)
    return product


def _cleared(residues: fmpz_poly, modulus: fmpz) -> fmpz_poly | None:
    """Return the fractions with these residues, times their common denominator, if that is small."""
    half = fmpz_poly([modulus // 2] * len(residues))
    scale = fmpz(1)
    while scale**2 <= modulus:
        shifted = residues * scale + half
        centred = shifted - shifted // modulus * modulus - half
        # Far smaller than the modulus, they are not likely to be so by chance.
        if centred.height_bits() + _MARGIN_BITS < modulus.bit_length():
            return centred
        largest = max(centred.coeffs(), key=abs)
        factor = _denominator(largest % modulus, modulus)
        if factor == 1:
            return None
        scale *= factor
    return None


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
