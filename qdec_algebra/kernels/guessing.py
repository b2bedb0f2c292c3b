"""The smallest rational function that starts with given terms: found modulo primes, then checked exactly."""

import random
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, islice

from flint import fmpz, fmpz_poly, nmod_poly

from ..arithmetic.numbers import Number
from ..arithmetic.polynomials import modular, multiply, terms_of, with_common_denominator
from ..arithmetic.quotients import PolyFraction
from ..errors import InputError, NotRationalError, short_repr
from . import compiled, word_polynomials
from .fits import Fit, centred, denominator_of_degree, smallest_fit
from .residues import product

_SHORTEST_TRIAL = 32
# A fit to the first terms is worth checking on all if this many of them confirm it.
_TRIAL_SPARE = 6
# Coefficients that are this much shorter than the modulus are not likely to be so by chance.
_MARGIN_BITS = 16
# FLINT multiplies by a polynomial of this length term by term.
_PLAIN_LENGTH = 6
# Measured: this many such products beat one fast product.
_MOST_PLAIN_PRODUCTS = 9
# That holds for terms of this size.
_LARGE_TERM_BITS = 1500
# For few terms a long prime costs no more than a short one, and fewer are needed.
_FEW_TERMS = 128
_LONG_PRIMES = (2**62 - 57, 2**62 - 87)
_MOST_SHORT_PRIMES = 16


def guess(terms: Sequence[Number | int], spare: int) -> PolyFraction:
    """Return the P/Q of least deg P + deg Q with these terms, if ``spare`` further terms confirm it."""
    count = len(terms)
    _require_enough(count, spare)
    series, scale = with_common_denominator(terms)
    if not series:
        return series, fmpz_poly([1])
    numerator, denominator = _quickly(series, count, spare) or _surely(series, count, spare)
    return numerator, denominator * scale


def guess_modulo(terms: Sequence[Number | int], spare: int, prime: int) -> PolyFraction:
    """Return :func:`guess` modulo a prime. The coefficients are the residues nearest to 0."""
    count = len(terms)
    _require_enough(count, spare)
    if not fmpz(prime).is_probable_prime():
        raise InputError(
            f"the modulus {short_repr(prime)} is not prime; a guess needs a prime, such as a factor of it"
        )
    series, scale = with_common_denominator(terms)
    if scale % prime == 0:
        fraction = next(term for term in terms if term.denominator % prime == 0)
        raise InputError(
            f"the term {short_repr(fraction)} has no value modulo {short_repr(prime)}; "
            "choose a prime that does not divide its denominator"
        )
    ring = modular(prime)
    if not (reduced := ring(series) * pow(int(scale), -1, prime)):
        return fmpz_poly([]), fmpz_poly([1])
    denominator = _confirmed(smallest_fit(series, count, prime), count, spare).denominator
    return centred(product(reduced, ring(denominator), count)), denominator


def _require_enough(count: int, spare: int) -> None:
    if count < spare + 1:
        raise InputError(f"{count} terms are too few to confirm a guess; give at least {spare + 1}")


def _confirmed(fit: Fit | None, count: int, spare: int) -> Fit:
    unknowns = count + 1 if fit is None else fit.unknowns
    if fit is None or unknowns + spare > count:
        raise NotRationalError(
            f"no rational function is confirmed by these {count} terms: the smallest that fits has "
            f"{unknowns} unknowns, which leaves too few spare terms ({max(count - unknowns, 0)}, and "
            f"{spare} are needed); give more terms, unless the sequence is not rational"
        )
    return fit


def _quickly(series: fmpz_poly, count: int, spare: int) -> PolyFraction | None:
    """Try fixed primes, which may be unlucky.

    A fit over the integers leaves a fit modulo each prime that is no larger. So a function that has all the
    terms, and the size of a fit that is not beaten, is the smallest.
    """
    # A small function shows in the first terms. Two different ones of that size cannot share twice as many.
    length = _SHORTEST_TRIAL
    while 2 * length <= count:
        primes = _fixed_primes_first(series, length)
        fit = smallest_fit(series, length, next(primes))
        is_promising = fit and fit.unknowns + _TRIAL_SPARE <= length and fit.unknowns + spare <= count
        if fit and is_promising and (found := _lifted(series, count, fit, primes, length)):
            return found
        length *= 4
    primes = _fixed_primes_first(series, count)
    fit = smallest_fit(series, count, next(primes))
    if fit is None or fit.is_beaten or fit.unknowns + spare > count:
        return None
    return _lifted(series, count, fit, primes, count)


def _surely(series: fmpz_poly, count: int, spare: int) -> PolyFraction:
    primes = _random_primes(series)
    while True:
        fit = _confirmed(smallest_fit(series, count, next(primes)), count, spare)
        if found := _lifted(series, count, fit, primes, count):
            return found


def of_bounded_degree(first_terms: Callable[[int], Sequence[Number | int]], degree: int) -> PolyFraction:
    """Return a function that is known to have degrees of at most ``degree``, from its first terms.

    This is no guess: two such functions that share 2 * degree + 1 terms are equal.
    """
    numerator, denominator = guess(first_terms(2 * degree + 8), 0)
    if max(numerator.degree(), denominator.degree()) <= degree:
        return numerator, denominator
    # That was a function with a smaller sum of degrees. No other of those can share this many terms.
    return guess(first_terms(3 * degree + 1), 0)


def _fixed_primes_first(series: fmpz_poly, count: int) -> Iterator[int]:
    is_long = count > _FEW_TERMS and compiled.uses_vectors()
    fixed = _short_primes(count.bit_length()) if is_long else _LONG_PRIMES
    return chain(fixed, _random_primes(series))


@cache
def _short_primes(bits_of_count: int) -> tuple[int, ...]:
    return tuple(islice(word_polynomials.transform_primes(1 << bits_of_count), _MOST_SHORT_PRIMES))


def _random_primes(series: fmpz_poly) -> Iterator[int]:
    """Yield primes that depend on the terms, so that no input is unlucky for all of them by design."""
    degree = series.degree()
    generator = random.Random(hash((series[0], series[degree // 2], series[degree], degree)))
    while True:
        if fmpz(candidate := generator.getrandbits(61) | 1 << 61 | 1).is_probable_prime():
            yield candidate


def _lifted(
    series: fmpz_poly, count: int, fit: Fit, primes: Iterator[int], known: int
) -> PolyFraction | None:
    """Return the function with the degrees of a fit to ``known`` terms; None unless it has all ``count``."""
    head = series.truncate(known) if known < count else series
    for denominator in _likely_denominators(head, fit, primes):
        if known < count and multiply(head, denominator, known).degree() > fit.numerator_degree:
            continue
        numerator = _times_denominator(series, denominator, count)
        if numerator.degree() <= fit.numerator_degree:
            return numerator, denominator
        if known < count:
            return None
    return None


def _likely_denominators(series: fmpz_poly, fit: Fit, primes: Iterator[int]) -> Iterator[fmpz_poly]:
    """Yield the small polynomials that have the residues of the fit, modulo ever more primes."""
    residues, modulus = fit.denominator, fmpz(fit.prime)
    if (denominator := _cleared(residues, modulus)) is not None:
        yield denominator
    degree = residues.degree()
    # By Hadamard's bound on the linear system, this many primes are enough.
    enough = _MOST_SHORT_PRIMES + 4 * (degree + 1) * (series.height_bits() + fit.unknowns.bit_length()) // 61
    for used, prime in zip(range(2, 2 * enough), primes):
        t = denominator_of_degree(series, fit.unknowns, prime, degree)
        if t.degree() != degree:
            return
        # The Chinese remainder theorem adds t.
        step = nmod_poly(t - residues, prime) * pow(int(modulus % prime), -1, prime)
        if step:
            residues += centred(step) * modulus
        modulus *= prime
        if used & (used - 1) == 0 and (denominator := _cleared(residues, modulus)) is not None:
            yield denominator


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
    most_bits = modulus.bit_length() - _MARGIN_BITS
    while residues.height_bits() >= most_bits:
        largest = max(residues.coeffs(), key=abs)
        factor = _denominator(largest % modulus, modulus)
        if factor == 1 or (residues[0] * factor) ** 2 > modulus:
            return None
        # FLINT's division takes the floor only of a positive coefficient.
        ones = fmpz_poly([1] * len(residues))
        shifted = residues * factor + ones * (factor * modulus + modulus // 2)
        residues = shifted - shifted // modulus * modulus - ones * (modulus // 2)
    return residues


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
