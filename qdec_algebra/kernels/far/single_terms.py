"""One term of a quotient of polynomials, in O(log n) products."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from flint import fmpz, fmpz_poly

from ... import limits
from ...arithmetic.growth import bits_at, growth_bits
from ...arithmetic.long_calls import long_call
from ...arithmetic.polynomials import (
    ModularPoly,
    even_and_odd_parts,
    modular,
    modular_pair,
    modular_parts,
    modular_product,
    multiply,
    truncated,
    weight_of,
)
from ...errors import short_repr
from ...support.progress import track
from .. import costs, division
from ..modular import residue_polynomials
from ..routes import Route, Routes
from . import powers

Poly = TypeVar("Poly", fmpz_poly, ModularPoly)
_SMALL_BITS = 1 << 24
# A term of this many bits takes a long call.
_LONG_BITS = 1 << 28
# The numerators over 1 - x - x^2 that give F(n + k), for which FLINT has a routine of its own.
_FIBONACCI_SHIFTS = {(fmpz.fib_ui(k), fmpz.fib_ui(k + 1) - fmpz.fib_ui(k)): k for k in range(8)}  # type: ignore[arg-type]


class _Job(NamedTuple):
    """The term n of a quotient. It has about that many ``bits``."""

    numerator: fmpz_poly
    denominator: fmpz_poly
    n: int
    bits: int


class _ModularJob(NamedTuple):
    numerator: fmpz_poly
    denominator: fmpz_poly
    n: int
    modulus: int


def single_term(numerator: fmpz_poly, denominator: fmpz_poly, n: int) -> tuple[fmpz, fmpz]:
    """Return the term n of a quotient, as a numerator and a denominator."""
    # No root is smaller than this bound says. A closer estimate can take longer than the job itself.
    job = _Job(numerator, denominator, n, n * (denominator.height_bits() + 1))
    if not _is_small(job) and (job.bits >= _LONG_BITS or not limits.affordable(1, _bytes_of_work(job))):
        job = job._replace(bits=bits_at(growth_bits(denominator, n), n))
        limits.require_memory(_bytes_of_work(job), f"the term {short_repr(n)}")
    return ONE_TERM.run(job)


def _bytes_of_work(job: _Job) -> int:
    return job.bits * min(3 * len(job.denominator), 16) // 8


def _is_small(job: _Job) -> bool:
    rough = job.n * (job.denominator.height_bits() + 1) * len(job.denominator)
    return rough + len(job.numerator) * job.numerator.height_bits() < _SMALL_BITS


def _has_order_two(job: _Job) -> bool:
    return (
        len(job.denominator) == 3
        and job.denominator[0] == 1
        and bool(job.denominator[1])
        and len(job.numerator) <= 2
    )


def _by_squarings(job: _Job) -> tuple[fmpz, fmpz]:
    work = 4 * job.bits if job.bits >= _LONG_BITS else 0  # threads do nothing for integers
    _, minus_p, q = map(int, job.denominator.coeffs())
    return long_call(work, _second_order, job.numerator, -minus_p, q, job.n), fmpz(1)


def _cost_of_powers(job: _Job) -> float:
    q = job.denominator
    return costs.term_by_powers(job.n, len(q), q.height_bits(), lambda: powers.has_only_long_lags(q))


def _cost_of_all_the_terms(job: _Job) -> float:
    return costs.term_by_all_the_terms(
        job.n, job.denominator.degree(), lambda: division.sizes(job.denominator, 1).weight
    )


def _by_all_the_terms(job: _Job) -> tuple[fmpz, fmpz]:
    return fmpz(division.quotient(job.numerator, job.denominator, job.n + 1).last().numerator), fmpz(1)


def _by_halving(job: _Job) -> tuple[fmpz, fmpz]:
    product = fmpz_poly.mul_low if _is_small(job) else multiply
    top, bottom = _halving(job.numerator, job.denominator, job.n, even_and_odd_parts, product)
    return top[0], bottom[0]


ONE_TERM = Routes[_Job, tuple[fmpz, fmpz]](
    Route("order two", _by_squarings, costs.preferred, _has_order_two),
    Route(
        "powers",
        lambda job: (powers.term_by_powers(job.numerator, job.denominator, job.n), fmpz(1)),
        _cost_of_powers,
        lambda job: job.denominator[0] == 1 and max(len(job.numerator), 1) < len(job.denominator),
    ),
    Route("all the terms", _by_all_the_terms, _cost_of_all_the_terms, lambda job: job.denominator[0] == 1),
    Route("halving", _by_halving, costs.last_resort),
)


def single_residue(numerator: fmpz_poly, denominator: fmpz_poly, n: int, modulus: int) -> int:
    """Return the term n of a quotient modulo a number that is prime to denominator(0)."""
    return ONE_RESIDUE.run(
        _ModularJob(truncated(numerator, n + 1), truncated(denominator, n + 1), n, modulus)
    )


def _cost_of_modular_powers(job: _ModularJob) -> float:
    p, q, n, modulus = job
    return costs.residue_by_powers(n, len(p), q.degree(), modulus, lambda: weight_of(q))


def _residue_by_halving(job: _ModularJob) -> int:
    p, q = modular_pair(job.numerator, job.denominator, job.modulus)
    top, bottom = _halving(p, q, job.n, modular_parts, modular_product)
    return int(top[0]) * pow(int(bottom[0]), -1, job.modulus) % job.modulus


ONE_RESIDUE = Routes[_ModularJob, int](
    Route(
        "kernel",
        lambda job: residue_polynomials.term(*job),
        costs.preferred,
        lambda job: residue_polynomials.takes(job.modulus, max(len(job.numerator), len(job.denominator))),
    ),
    Route(
        "powers",
        lambda job: powers.residue_by_powers(
            *modular_pair(job.numerator, job.denominator, job.modulus), job.n
        ),
        _cost_of_modular_powers,
        lambda job: job.n >= len(job.numerator) and modular(job.modulus)(job.denominator).degree() >= 1,
    ),
    Route("halving", _residue_by_halving, costs.last_resort),
)


def _halving(
    numerator: Poly,
    denominator: Poly,
    n: int,
    split: Callable[[Poly], tuple[Poly, Poly]],
    product: Callable[[Poly, Poly, int], Poly],
) -> tuple[Poly, Poly]:
    """Return a quotient whose constant term is the term n, by the method of Bostan and Mori.

    Multiply numerator and denominator by Q(-x), keep the half of the terms that has the parity of n, and
    halve n. It divides by nothing, so any modulus does.
    """
    index = n
    for _ in track(range(n.bit_length()), n.bit_length(), "halving"):
        if product is multiply:
            # Past 2^degree, the height comes from the roots, and doubles at each step.
            limits.require_memory(
                (denominator.height_bits() - len(denominator)) * n // 4, f"the term {short_repr(index)}"
            )
        length = min(n + 1, len(numerator) + len(denominator))
        p_even, p_odd = split(numerator.truncate(length))
        q_even, q_odd = split(denominator.truncate(length))
        n, odd = divmod(n, 2)
        length = min(n + 1, length + len(denominator))
        if odd:
            numerator = product(p_odd, q_even, length) - product(p_even, q_odd, length)
        else:
            numerator = product(p_even, q_even, length) - product(p_odd, q_odd, length - 1).left_shift(1)
        denominator = product(q_even, q_even, length) - product(q_odd, q_odd, length - 1).left_shift(1)
    return numerator, denominator


def _second_order(numerator: fmpz_poly, p: int, q: int, n: int) -> fmpz:
    """Return the term n over 1 - px + qx^2, in three squarings a step and one last product.

    With t^2 = pt - q, write t^m = u + vt. Its norm u^2 + puv + qv^2 is q^m, which gives uv without a product.
    """
    if (p, q) == (1, -1) and (shift := _FIBONACCI_SHIFTS.get((numerator[0], numerator[1]))) is not None:
        return fmpz.fib_ui(n + shift)  # type: ignore[arg-type]
    u, v, norm = fmpz(1), fmpz(0), fmpz(1)
    for bit in format(n >> 1, "b"):
        uu = u * u
        vv = v * v
        qvv = q * vv
        uv = (norm - uu - qvv) // p
        u, v = uu - qvv, 2 * uv + p * vv
        norm *= norm
        if bit == "1":
            u, v = -q * v, u + p * v
            norm *= q
    # a(2m + e) = a(m + e) trace(t^m) - q^m a(e), where a and b are the terms e and e + 1.
    a = numerator[0]
    b = numerator[1] + p * a
    if n & 1:
        a, b = b, p * b - q * a
    return (a * u + b * v) * (2 * u + p * v) - norm * a
