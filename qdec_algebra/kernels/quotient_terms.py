"""The terms of a quotient of integer polynomials whose denominator has any positive constant term."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, repeat
from operator import mul
from typing import NamedTuple, overload

from flint import fmpq, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.numbers import Number
from ..arithmetic.polynomials import fraction_series_quotient, modular_pair, truncated
from ..arithmetic.quotients import with_whole_terms
from ..errors import InputError, short_repr
from . import compiled, costs
from .circuits.linear_circuits import Circuit
from .division import over_polynomial, quotient, sizes
from .far.single_terms import single_residue, single_term
from .modular import residue_polynomials
from .modular.residues import KernelResidues, SegmentedResidues, residue_bytes
from .pending_terms import (
    CircuitTerms,
    ComputedTerms,
    Form,
    IteratorTerms,
    LazyTerms,
    RoutedTerms,
    Terms,
    require_countable,
)
from .routes import Route, Routes

# From about this index on, a residue costs less than the fraction.
_FAR_FRACTION = 60


class _Job(NamedTuple):
    """The first terms of a quotient."""

    numerator: fmpz_poly
    denominator: fmpz_poly
    length: int


class _ModularJob(NamedTuple):
    """The same modulo a number that is prime to denominator(0), with its sizes."""

    numerator: fmpz_poly
    denominator: fmpz_poly
    length: int
    modulus: int
    sizes: costs.Division
    is_text: bool


def quotient_terms(
    numerator: fmpz_poly, denominator: fmpz_poly, length: int, modulus: int | None = None
) -> Terms:
    """Return the first ``length`` >= 1 terms, modulo ``modulus`` >= 2 if given."""
    if modulus is not None:
        return _residues(numerator, denominator, length, modulus)
    if denominator[0] == 1:
        return quotient(numerator, denominator, length)
    return FIRST_FRACTIONS.run(_Job(numerator, denominator, length))


def _flint_cost(job: _Job) -> float:
    has_a_short_lag = job.denominator.truncate(costs.LONG_LAG).degree() > 0
    return costs.fractions_by_flint(job.length, job.denominator.height_bits(), has_a_short_lag)


def _fractions_by_flint(job: _Job) -> Terms:
    return ComputedTerms(LazyTerms(fraction_series_quotient(*job).__getitem__, job.length))


def expand(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Iterator[Number]:
    """Yield the first ``length`` terms as FLINT numbers."""
    terms = quotient_terms(numerator, denominator, length).numbers() if length else ()
    return (fmpz(term) if isinstance(term, int) else term for term in terms)


def scaled_terms(numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> Terms:
    """Return each term n times denominator(0)^(n + 1), which is an integer."""
    lead = denominator[0]
    if lead == 1:
        return quotient(numerator, denominator, length)
    longest = min(max(len(numerator), len(denominator)), length)
    limits.require_memory(
        longest**2 * (lead.bit_length() - 1) // 8, f"a series of {short_repr(length)} terms"
    )
    return quotient(*with_whole_terms(numerator.truncate(longest), denominator.truncate(longest)), length)


def residues_suit_a_circuit(length: int, modulus: int) -> bool:
    """Whether to run a circuit. FLINT's products are faster than iterators, but they hold every term."""
    return compiled.takes_modulus(modulus) or limits.affordable(length, residue_bytes(modulus)) < length


class _Fractions(Terms):
    """Putting lead * x for x keeps the division in the integers. Each term is reduced when it is read."""

    def __init__(self, numerator: fmpz_poly, denominator: fmpz_poly, length: int) -> None:
        content = denominator.content() * (1 if denominator[0] > 0 else -1)
        primitive = denominator / content
        self._lead = primitive[0]
        self._first_scale = content * self._lead
        self._scaled = scaled_terms(numerator, primitive, length)
        self.length = length
        self.held = self._scaled.held

    def numbers(self) -> Iterator[Number | int]:
        scales = accumulate(repeat(self._lead), mul, initial=self._first_scale)
        return IteratorTerms(map(fmpq, self._scaled.integers(), scales), self.length).numbers()

    def kept(self) -> Sequence[Number | int]:
        scaled, first_scale, lead = self._scaled.kept(), self._first_scale, self._lead
        return LazyTerms(lambda n: fmpq(scaled[n].numerator, first_scale * lead**n), self.length)


def _residues(numerator: fmpz_poly, denominator: fmpz_poly, length: int, modulus: int) -> Terms:
    if math.gcd(int(denominator[0]), modulus) > 1:
        return IteratorTerms(
            (residue_of(term, modulus) for term in expand(numerator, denominator, length)), length
        )
    require_countable(length)
    numerator, denominator = truncated(numerator, length), truncated(denominator, length)
    known = sizes(denominator, length, modulus)

    def route(form: Form) -> Terms:
        terms = FIRST_RESIDUES.run(
            _ModularJob(numerator, denominator, length, modulus, known, form == "text")
        )
        if form != "text" or isinstance(terms, CircuitTerms) or not compiled.takes_modulus(modulus):
            return terms
        printer = Circuit()  # it only passes its source on, and writes text far faster than Python
        return CircuitTerms(printer, printer.source, length, modulus, terms.integers())

    return RoutedTerms(length, known.order, route)


def _residues_by_a_circuit(job: _ModularJob) -> Terms:
    unit = pow(int(job.denominator[0]), -1, job.modulus)
    monic = job.denominator * unit
    monic[0] = 1
    circuit = Circuit()
    output = over_polynomial(circuit, circuit.source, monic)
    return CircuitTerms(circuit, output, job.length, job.modulus, (job.numerator * unit).coeffs())


FIRST_FRACTIONS = Routes[_Job, Terms](
    Route("FLINT", _fractions_by_flint, _flint_cost),
    Route("scaled", lambda job: _Fractions(*job), costs.last_resort),
)
FIRST_RESIDUES = Routes[_ModularJob, Terms](
    Route(
        "kernel",
        lambda job: KernelResidues(job.numerator, job.denominator, job.length, job.modulus),
        lambda job: costs.residues_in_the_kernel(job.sizes),
        lambda job: residue_polynomials.takes(job.modulus, len(job.denominator)),
    ),
    Route(
        "circuit",
        _residues_by_a_circuit,
        lambda job: costs.residues_by_circuit(job.sizes, compiled.takes_modulus(job.modulus), job.is_text),
    ),
    Route(
        "segments",
        lambda job: SegmentedResidues(*modular_pair(job.numerator, job.denominator, job.modulus), job.length),
        lambda job: costs.residues_by_segments(job.sizes),
    ),
)


@overload
def term(numerator: fmpz_poly, denominator: fmpz_poly, n: int, modulus: None) -> Number: ...
@overload
def term(numerator: fmpz_poly, denominator: fmpz_poly, n: int, modulus: int | None) -> Number | int: ...
def term(numerator: fmpz_poly, denominator: fmpz_poly, n: int, modulus: int | None) -> Number | int:
    """Return the term ``n``, modulo ``modulus`` if given."""
    deflated, stride = denominator.deflation()
    if stride > 1:  # only one residue class of the numerator counts, and it may be 0
        n, residue = divmod(n, stride)
        numerator, denominator = fmpz_poly(numerator.coeffs()[residue::stride]), deflated
    if not numerator:
        return fmpz(0)
    if modulus is not None and math.gcd(int(denominator[0]), modulus) == 1:
        return single_residue(numerator, denominator, n, modulus)
    if modulus is not None:
        return _residue_despite_a_common_factor(numerator, denominator, n, modulus)
    content = denominator.content()
    top, bottom = single_term(numerator, denominator / content, n)
    bottom *= content
    return top if bottom == 1 else fmpq(top, bottom)


def _residue_despite_a_common_factor(
    numerator: fmpz_poly, denominator: fmpz_poly, n: int, modulus: int
) -> fmpz | int:
    """Return a residue where denominator(0) is not prime to the modulus. The exact term comes last."""
    content = int(denominator.content())
    primitive = denominator / content
    common = math.gcd(int(primitive[0]), modulus)
    if common == 1:
        # The term times the content has a residue modulo any power of the modulus.
        shared = math.gcd(content, modulus ** content.bit_length())
        multiple = single_residue(numerator, denominator / shared, n, modulus * shared)
        if multiple % shared:
            raise _no_residue(f"a({short_repr(n)})", modulus)
        return multiple // shared
    longest = max(len(numerator), len(denominator))
    if n > _FAR_FRACTION * longest and limits.affordable(1, longest**2 * primitive[0].bit_length()):
        # The term times lead^(n + 1) is an integer. If the term has a residue, common^(n + 1) divides that.
        scaled = with_whole_terms(numerator, primitive)
        if single_residue(*scaled, n, common**_FAR_FRACTION):
            raise _no_residue(f"a({short_repr(n)})", modulus)
    return residue_of(term(numerator, denominator, n, None), modulus)


def _no_residue(shown: str, modulus: int) -> InputError:
    return InputError(
        f"the term {shown} has no value modulo {short_repr(modulus)}; "
        "choose a modulus prime to its denominator"
    )


def residue_of(value: Number, modulus: int) -> fmpz:
    """Return a number modulo another, or refuse a fraction that has no residue."""
    if math.gcd(int(value.denominator), modulus) > 1:
        raise _no_residue(short_repr(value), modulus)
    return value.numerator * pow(int(value.denominator), -1, modulus) % modulus
