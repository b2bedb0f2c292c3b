"""The period of a rational sequence modulo a number."""

import math
from collections import Counter

from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly

from ... import limits
from ...arithmetic.polynomials import modular, modular_product, reverse
from ...arithmetic.quotients import PolyFraction, first_regular_index
from ...errors import InputError, LimitError, short_repr
from ...kernels.modular.residues import residue_bytes
from ...kernels.quotient_terms import quotient_terms

# Above this size a number is only tried for small factors, and no primality proof is quick.
_PROVABLE_BITS = 600


def period(f: PolyFraction, modulus: int) -> tuple[int, int]:
    """Return the least start and the least period of the terms modulo ``modulus``."""
    if math.gcd(int(f[1][0]), modulus) > 1:
        # By Fatou's lemma, a prime that divides this coefficient divides the denominator of some term.
        raise InputError(
            f"some terms have no value modulo {short_repr(modulus)}; "
            f"choose one prime to {short_repr(f[1][0])}"
        )
    primes, rest = _factors(fmpz(modulus))
    if rest > 1:
        raise _out_of_reach(rest)
    start, length = 0, 1
    for prime, exponent in primes.items():
        local_start, local_length = _Residues(f, prime, exponent).period()
        start = max(start, local_start)
        length = math.lcm(length, local_length)
    return start, length


def _out_of_reach(number: fmpz) -> LimitError:
    return LimitError(
        f"the period needs the factors of a number of {number.bit_length()} bits, and the limit is "
        f"{limits.FACTORED_BITS}; choose a modulus with smaller primes, "
        "or raise qdec_algebra.limits.FACTORED_BITS"
    )


def _factors(number: fmpz) -> tuple[Counter[int], fmpz]:
    """Return the primes of a number that are in reach, with their exponents, and what is left."""
    primes: Counter[int] = Counter()
    rest = fmpz(1)
    effort = 32 if number.bit_length() <= _PROVABLE_BITS else 15
    for part, exponent in number.factor_smooth(effort, proved=0):
        if part.bit_length() <= limits.FACTORED_BITS:
            for prime, times in part.factor():
                primes[int(prime)] += times * exponent
        elif part.bit_length() <= _PROVABLE_BITS and part.is_prime():
            primes[int(part)] += exponent
        else:
            rest *= part**exponent
    return primes, rest


class _Residues:
    """The terms modulo a power of a prime."""

    def __init__(self, f: PolyFraction, prime: int, exponent: int) -> None:
        self.denominator = f[1]
        self.prime = prime
        self.exponent = exponent
        modulus = prime**exponent
        self.ring = modular(modulus)
        self.order = max(f[1].degree(), 1)
        limits.require_at_most(self.order, "ROOT_DEGREE", "the degree to factor", "use a smaller function")
        # The recurrence holds from ``recurrent`` on. From ``periodic`` on, its nilpotent part is 0.
        self.recurrent = first_regular_index(f)
        self.periodic = self.recurrent + exponent * self.order
        length = 2 * (self.periodic + self.order)
        limits.require_memory(length * residue_bytes(modulus), f"the period modulo {short_repr(modulus)}")
        self.terms = list(quotient_terms(*f, length, modulus).numbers())
        monic = reverse(f[1]) * pow(int(f[1][0]), -1, modulus)
        self.characteristic = self.ring(monic.left_shift(self.order - f[1].degree()))

    def _later(self, steps: int, start: int, count: int) -> list[int]:
        """Return terms from start + steps on.

        With x^steps = r(x), a(n + steps) is the sum of r_i a(n + i).
        """
        remainder = self.ring([0, 1]).pow_mod(steps, self.characteristic)
        window = self.ring(self.terms[start : start + count + self.order])
        product = modular_product(remainder.reverse(self.order - 1), window, count + self.order)
        return [int(product[self.order - 1 + k]) for k in range(count)]

    def _is_period(self, length: int) -> bool:
        expected = self.terms[self.periodic : self.periodic + self.order]
        return self._later(length, self.periodic, self.order) == list(map(int, expected))

    def _multiple(self) -> tuple[Counter[int], fmpz]:
        """Return a multiple of the period: its known primes, and the largest part that could not be factored.

        A root of degree d modulo p has an order that divides p^d - 1. Repeated roots and the lifting to p^e
        each multiply that by a power of p.
        """
        _, factors = fmpz_mod_poly_ctx(self.prime)(self.denominator).factor()
        degrees = {factor.degree() for factor, _ in factors}
        multiplicity = max((times for _, times in factors), default=1)
        primes = Counter({self.prime: self.exponent + multiplicity.bit_length()})
        unknown = fmpz(1)
        for divisor in {k for degree in degrees for k in range(1, degree + 1) if degree % k == 0}:
            found, rest = _factors(fmpz_poly.cyclotomic(divisor)(self.prime))
            primes += found
            unknown = max(unknown, rest)
        return primes, unknown

    def period(self) -> tuple[int, int]:
        """Return the least start and the least period."""
        primes, unknown = self._multiple()
        length = math.prod(prime**times for prime, times in primes.items())
        if not self._is_period(length):
            raise _out_of_reach(unknown)
        for prime in primes:
            while length % prime == 0 and self._is_period(length // prime):
                length //= prime
        # Compare each early term with the one that lies whole periods later.
        steps = length * (self.recurrent + 1) - self.recurrent
        later = self._later(steps, self.recurrent, self.periodic)
        differing = [n for n in range(self.periodic) if int(self.terms[n]) != later[n]]
        return max(differing, default=-1) + 1, length
