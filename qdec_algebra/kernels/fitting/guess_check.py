"""The exact check that ends a guess: times the denominator, the terms leave a short numerator."""

from array import array
from collections.abc import Sequence
from functools import cached_property
from itertools import compress, repeat
from operator import add, eq, mul

from flint import fmpz, fmpz_poly

from ... import limits
from ...arithmetic.polynomials import multiply
from .. import compiled, costs
from ..modular import many_primes
from ..routes import Route, Routes

if compiled.IS_BUILT:
    from .. import _kernel

# The kernel cuts each coefficient into digits of this size.
_DIGIT_BITS = 16
# It takes coefficients of this size at most.
_LONGEST_COEFFICIENT = 256


class _Job:
    def __init__(self, terms: Sequence[int | fmpz], denominator: list[int], degree: int) -> None:
        self.terms = terms
        self.denominator = denominator
        self.degree = degree
        self.q = fmpz_poly(list(denominator))
        self.bits = terms[-1].bit_length()
        self.weight = len(denominator) - denominator.count(0)

    @cached_property
    def digits(self) -> bytes | None:
        return _digits(self.denominator)

    @cached_property
    def numerator(self) -> fmpz_poly:
        return multiply(fmpz_poly(list(self.terms[: self.degree + 1])), self.q, self.degree + 1)

    @cached_property
    def plan(self) -> many_primes.Plan | None:
        """A plan whose primes, of 30 bits each, have at most twice the bits of the last term."""
        if self.q[0] != 1 or not self.numerator:
            return None
        plan = many_primes.plan(self.numerator, self.q, len(self.terms))
        if plan and 15 * len(plan.primes) <= self.bits and limits.affordable(1, plan.memory(len(self.q))):
            return plan
        return None


def numerator_of(terms: Sequence[int | fmpz], denominator: list[int], degree: int) -> fmpz_poly | None:
    """Return the terms times the denominator, cut to their length, if that has at most this degree."""
    return GUESS_CHECK.run(_Job(terms, denominator, degree))


def _by_many_primes(job: _Job) -> fmpz_poly | None:
    assert job.plan is not None
    return (
        job.numerator
        if list(many_primes.quotient(job.numerator, job.q, job.plan)) == _ints(job.terms)
        else None
    )


def _term_by_term(job: _Job) -> fmpz_poly | None:
    terms, denominator, q, degree = job.terms, job.denominator, job.q, job.degree
    order = len(denominator) - 1
    latest = terms[order + 1 :]
    left = latest if denominator[0] == 1 else map(mul, latest, repeat(denominator[0]))
    products = [
        map(mul, terms[order + 1 - lag :], repeat(-c)) for lag, c in enumerate(denominator) if lag and c
    ]
    right = products[0] if len(products) == 1 else map(add, *products)
    return _by_a_product(terms[: order + 1], q, degree) if all(map(eq, left, right)) else None


def _in_the_kernel(job: _Job) -> fmpz_poly | None:
    terms, digits, degree = job.terms, job.digits, job.degree
    limbs = tuple([t.to_bytes(t.bit_length() // 128 * 16 + 16, "little", signed=True) for t in _ints(terms)])
    sums = compiled.call(_kernel.obey, limbs, degree + 1, digits)
    if sums is None:
        return None
    width = len(sums) // (degree + 1)
    places = range(0, len(sums), width)
    return fmpz_poly([int.from_bytes(sums[at : at + width], "little", signed=True) for at in places])


def _by_a_product(terms: Sequence[int | fmpz], denominator: fmpz_poly, degree: int) -> fmpz_poly | None:
    product = multiply(fmpz_poly(list(terms)), denominator, len(terms))
    return product if product.degree() <= degree else None


def _ints(terms: Sequence[int | fmpz]) -> list[int]:
    """``int`` would copy a term of a subclass."""
    return [term if isinstance(term, int) else int(term) for term in terms]


def _digits(denominator: list[int]) -> bytes | None:
    """Return the lag, the place and the value of each digit other than 0, if they suit the kernel."""
    if not compiled.uses_vectors() or len(denominator) - denominator.count(0) > costs.MOST_DIGITS:
        return None
    words = array("q")
    for lag, coefficient in compress(enumerate(denominator), denominator):
        if coefficient.bit_length() > _LONGEST_COEFFICIENT:
            return None
        for place, shift in enumerate(range(0, coefficient.bit_length(), _DIGIT_BITS)):
            if size := abs(coefficient) >> shift & (1 << _DIGIT_BITS) - 1:
                words.extend((lag, place, size if coefficient > 0 else -size))
    return words.tobytes() if len(words) <= 3 * costs.MOST_DIGITS else None


def _cost_of_one_product(job: _Job) -> float:
    are_flints = not isinstance(job.terms[-1], int)
    return costs.check_by_one_product(len(job.terms), job.bits, job.q.degree(), job.weight, are_flints)


GUESS_CHECK = Routes[_Job, fmpz_poly | None](
    Route(
        "term by term",
        _term_by_term,
        lambda job: costs.check_term_by_term(job.bits, job.weight),
        lambda job: job.weight in (2, 3) and job.degree < len(job.denominator) < len(job.terms),
    ),
    Route("kernel", _in_the_kernel, costs.check_in_the_kernel, lambda job: bool(job.digits)),
    Route(
        "many primes",
        _by_many_primes,
        lambda job: costs.check_by_many_primes(job.q.degree()),
        lambda job: job.plan is not None,
    ),
    Route("one product", lambda job: _by_a_product(job.terms, job.q, job.degree), _cost_of_one_product),
)
