"""The smallest rational function that starts with given terms: found modulo primes, then checked exactly."""

import random
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, islice
from math import isqrt

from flint import fmpz, fmpz_poly

from ...arithmetic.polynomials import Rational, centred, modular, with_common_denominator
from ...arithmetic.quotients import PolyFraction
from ...errors import InputError, NotRationalError, short_repr
from .. import compiled
from ..modular import residue_polynomials
from ..modular.residues import product, ring_of_series
from ..quotient_terms import expand
from .fits import Fit, Integers, denominator_of_degree, smallest_fit
from .guess_check import numerator_of

_SHORTEST_TRIAL = 32
# Fewer terms are so quick to fit that no trial on the first ones pays.
_WORTH_A_TRIAL = 128
# A fit to the first terms is worth checking on all if this many of them confirm it.
_TRIAL_SPARE = 6
# Coefficients that are this much shorter than the modulus are not likely to be so by chance.
_MARGIN_BITS = 16
# Modulo a long prime, FLINT reduces longer terms so much faster than Python that converting them pays.
_SHORT_TERM_BITS = 1500
# For few terms a long prime costs no more than a short one, and fewer are needed.
_FEW_TERMS = 128
_LONG_PRIMES = (2**62 - 57, 2**62 - 87)
_MOST_SHORT_PRIMES = 16
# The numbers of first terms in which to look for a rule that later ones break. Half must confirm it.
_HEADS = (64, 32, 16, 10)


def guess(terms: Sequence[Rational], spare: int) -> PolyFraction:
    """Return the P/Q of least deg P + deg Q with these terms, if ``spare`` further terms confirm it.

    It is in lowest terms.
    """
    _require_enough(len(terms), spare)
    integers, scale = with_common_denominator(terms)
    if not any(integers):
        return fmpz_poly([]), fmpz_poly([1])
    numerator, denominator = _quickly(integers, spare) or _surely(integers, spare)
    # A common factor of positive degree would leave a smaller function. So only a number can cancel.
    content = denominator.content()
    common = numerator.content().gcd(content * scale)
    if common == scale == 1:
        return numerator, denominator
    if scale % common == 0:
        return numerator // common, denominator * (scale // common)
    return numerator // common, denominator * scale // common


def guess_modulo(terms: Sequence[Rational], spare: int, prime: int) -> PolyFraction:
    """Return :func:`guess` modulo a prime. The coefficients are the residues nearest to 0."""
    count = len(terms)
    _require_enough(count, spare)
    require_a_prime(prime)
    integers, scale = with_common_denominator(terms)
    if scale % prime == 0:
        fraction = next(term for term in terms if term.denominator % prime == 0)
        raise InputError(
            f"the term {short_repr(fraction.numerator)}/{short_repr(fraction.denominator)} has no value "
            f"modulo {short_repr(prime)}; choose a prime that does not divide its denominator"
        )
    smallest = smallest_fit(integers, prime)
    if smallest is None:
        return fmpz_poly([]), fmpz_poly([1])
    fit = _confirmed(smallest, count, spare)
    ring = ring_of_series(prime, count)
    multiple = product(ring(fmpz_poly(list(integers))), ring(fit.denominator), count)
    numerator = modular(prime)(list(multiple.coeffs())) * pow(scale, -1, prime)
    return fmpz_poly(list(centred(numerator))), fmpz_poly(list(fit.denominator))


def require_a_prime(modulus: int) -> None:
    """Refuse a modulus that is not prime."""
    if not fmpz(modulus).is_probable_prime():
        raise InputError(
            f"the modulus {short_repr(modulus)} is not prime; give a prime, such as a factor of it"
        )


def first_break(terms: Sequence[Rational]) -> tuple[PolyFraction, int] | None:
    """Return a short function that the first terms confirm, and the index of the first that it lacks."""
    for length in (length for length in _HEADS if length < len(terms)):
        try:
            f = guess(terms[:length], length // 2)
        except NotRationalError:
            continue
        if f[1].degree() == 0:  # a run of zeros is no rule
            continue
        for n, (given, expected) in enumerate(zip(terms, expand(*f, len(terms)))):
            if given.numerator * expected.denominator != expected.numerator * given.denominator:
                return f, n
    return None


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


def _quickly(terms: Integers, spare: int) -> PolyFraction | None:
    """Try fixed primes, which may be unlucky.

    Take a prime that does not divide the first term other than 0. A fit over the integers leaves a fit modulo
    it that is no larger. So a function with all the terms, and the size of an unbeaten fit, is the smallest.
    """
    count = len(terms)
    # A small function shows in the first terms. Two different ones of that size cannot share twice as many.
    length = _SHORTEST_TRIAL
    while count >= max(_WORTH_A_TRIAL, 2 * length):
        head = terms[:length]
        primes = _fixed_primes_first(head)
        fit = smallest_fit(head, next(primes))
        is_promising = fit and fit.unknowns + _TRIAL_SPARE <= length and fit.unknowns + spare <= count
        if fit and is_promising and (found := _lifted(head, fit, primes)):
            denominator = list(map(int, found[1].coeffs()))
            if numerator_of(terms, denominator, fit.numerator_degree) is not None:
                return found
        length *= 4
    if not _takes_short_primes(terms):
        terms = _quick_to_reduce(terms)
    primes = _fixed_primes_first(terms)
    fit = smallest_fit(terms, next(primes))
    return _lifted(terms, fit, primes) if fit and _has_the_least_size(fit, terms, spare) else None


def _has_the_least_size(fit: Fit, terms: Integers, spare: int) -> bool:
    """Whether a function of this size with all the terms would be the smallest, and be confirmed."""
    if fit.is_beaten or fit.unknowns + spare > len(terms):
        return False
    return next(filter(None, terms)) % fit.prime != 0


def _surely(terms: Integers, spare: int) -> PolyFraction:
    terms = _quick_to_reduce(terms)
    primes = _random_primes(terms)
    while True:
        fit = _confirmed(smallest_fit(terms, next(primes)), len(terms), spare)
        if found := _lifted(terms, fit, primes):
            return found


def _quick_to_reduce(terms: Integers) -> Integers:
    return list(map(fmpz, terms)) if terms[-1].bit_length() > _SHORT_TERM_BITS else terms


def of_bounded_degree(first_terms: Callable[[int], Sequence[Rational]], degree: int) -> PolyFraction:
    """Return a function that is known to have degrees of at most ``degree``, from its first terms.

    This is no guess: two such functions that share 2 * degree + 1 terms are equal.
    """
    numerator, denominator = guess(first_terms(2 * degree + 8), 0)
    if max(numerator.degree(), denominator.degree()) <= degree:
        return numerator, denominator
    # That was a function with a smaller sum of degrees. No other of those can share this many terms.
    return guess(first_terms(3 * degree + 1), 0)


def _takes_short_primes(terms: Integers) -> bool:
    return len(terms) > _FEW_TERMS and compiled.uses_vectors()


def _fixed_primes_first(terms: Integers) -> Iterator[int]:
    fixed = _short_primes(len(terms).bit_length()) if _takes_short_primes(terms) else _LONG_PRIMES
    return chain(fixed, _random_primes(terms))


@cache
def _short_primes(bits_of_count: int) -> tuple[int, ...]:
    return tuple(islice(residue_polynomials.transform_primes(1 << bits_of_count), _MOST_SHORT_PRIMES))


def _random_primes(terms: Integers) -> Iterator[int]:
    """Yield primes that depend on the terms, so that no input is unlucky for all of them by design."""
    generator = random.Random(hash((terms[0], terms[len(terms) // 2], terms[-1], len(terms))))
    while True:
        if fmpz(candidate := generator.getrandbits(61) | 1 << 61 | 1).is_probable_prime():
            yield candidate


def _lifted(terms: Integers, fit: Fit, primes: Iterator[int]) -> PolyFraction | None:
    """Return the function with the degrees of a fit, by ever more primes, if it has all the terms."""
    residues, modulus = fit.denominator, fit.prime
    used = 1
    denominator = None
    while True:
        earlier, denominator = denominator, _cleared(residues, modulus)
        if denominator and denominator == earlier:  # more primes would only confirm what the terms refute
            return None
        if denominator and (numerator := numerator_of(terms, denominator, fit.numerator_degree)) is not None:
            return numerator, fmpz_poly(list(denominator))
        if used > _MOST_SHORT_PRIMES and modulus.bit_length() > _enough_bits(terms, len(residues)):
            return None
        for prime in islice(primes, used):
            t = denominator_of_degree(terms[: fit.unknowns], prime, len(residues) - 1)
            if len(t) != len(residues):
                return None
            residues = _joined(residues, modulus, t, prime)
            modulus *= prime
        used *= 2


def _enough_bits(terms: Integers, order: int) -> int:
    """By Hadamard's bound on the linear system, a modulus of this size finds the denominator."""
    return 4 * order * (max(term.bit_length() for term in terms) + len(terms).bit_length())


def _joined(residues: list[int], modulus: int, more: list[int], prime: int) -> list[int]:
    """The Chinese remainder theorem, on the residues nearest to 0."""
    unit, half = pow(modulus, -1, prime), prime // 2
    return [
        a if a == b else a + (((b - a) * unit + half) % prime - half) * modulus
        for a, b in zip(residues, more)
    ]


def _cleared(residues: list[int], modulus: int) -> list[int] | None:
    """Return the fractions with these residues, times their common denominator, if that is small."""
    half = modulus // 2
    while (largest := max(max(residues), -min(residues))) > modulus >> _MARGIN_BITS:
        factor = _denominator(largest, modulus)
        if factor == 1 or (residues[0] * factor) ** 2 > modulus:
            return None
        residues = [(residue * factor + half) % modulus - half for residue in residues]
    return residues


def _denominator(residue: int, modulus: int) -> int:
    """Return the denominator of the smallest fraction with this residue."""
    before = modulus
    t_before, t = 0, 1
    bound = isqrt(modulus // 2)
    while residue > bound:
        quotient, rest = divmod(before, residue)
        before, residue = residue, rest
        t_before, t = t, t_before - quotient * t
    return abs(t)
