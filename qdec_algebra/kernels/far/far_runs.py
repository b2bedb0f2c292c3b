"""A run of terms from a far index, without the terms before it."""

import math
from typing import NamedTuple

from flint import fmpz_poly

from ...arithmetic.quotients import PolyFraction
from .. import costs
from ..pending_terms import IteratorTerms, Terms
from ..quotient_terms import quotient_terms, term
from ..routes import Route, Routes
from .powers import shifted, shifted_modulo


class _Job(NamedTuple):
    numerator: fmpz_poly
    denominator: fmpz_poly
    start: int
    length: int
    modulus: int | None

    @property
    def is_modular(self) -> bool:
        """Whether the work can be done in residues."""
        return self.modulus is not None and math.gcd(int(self.denominator[0]), self.modulus) == 1

    @property
    def sizes(self) -> costs.FarRun:
        is_past_the_numerator = self.start >= len(self.numerator)
        return costs.FarRun(
            self.start, self.length, self.denominator.degree(), self.is_modular, is_past_the_numerator
        )


def far_run(f: PolyFraction, start: int, length: int, modulus: int | None) -> Terms | None:
    """Return ``length`` >= 1 terms from ``start`` on, or None if it is as fast to pass those before them."""
    return FAR_RUN.run(_Job(*f, start, length, modulus))


def _one_by_one(job: _Job) -> Terms:
    numerator, denominator, start, length, modulus = job
    return IteratorTerms(
        [term(numerator, denominator, n, modulus) for n in range(start, start + length)], length
    )


def _by_a_shift(job: _Job) -> Terms:
    numerator, denominator, start, length, modulus = job
    if denominator.degree() == 0:
        return IteratorTerms((), length)
    if modulus is not None and job.is_modular:
        return quotient_terms(*shifted_modulo(numerator, denominator, start, modulus), length, modulus)
    if modulus is not None:  # a first term without a residue is refused before the exact work
        term(numerator, denominator, start, modulus)
    return quotient_terms(*shifted(numerator, denominator, start), length, modulus)


FAR_RUN = Routes[_Job, Terms | None](
    Route("one by one", _one_by_one, lambda job: costs.run_one_by_one(job.sizes)),
    Route(
        "shift",
        _by_a_shift,
        lambda job: costs.run_by_a_shift(job.sizes),
        lambda job: job.sizes.is_past_the_numerator,
    ),
    Route("from the start", lambda job: None, costs.last_resort),
)
