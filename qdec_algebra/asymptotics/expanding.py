"""The terms of an expansion and the bound on its error, as enclosures."""

from contextlib import suppress
from typing import NamedTuple

from flint import acb, arb, fmpq, fmpz_poly

from ..arithmetic.balls import as_fraction, bits_of
from ..arithmetic.quotients import PolyFraction, first_regular_index
from ..arithmetic.roots.partial_fractions import ConjugateTerms, conjugates
from ..reals.decimals import rounded_up
from ..reals.rounding import BallOrRational, InsufficientPrecision, certify
from .analytic import CertificateFailed, FactoredFunction, Polynomial, contribution
from .dominant import Bound, DominantPoles, Root, rate_between
from .leading_term import as_quotient, rational_pole, suits_the_certificate
from .poles import Pole, all_poles, first_circle, nearest, rational_modulus
from .tied_poles import plain_wave, wave

# A weight that is still 0, or real, with this many spare bits is taken to need an exact decision.
_PATIENCE_BITS = 1000


class RawTerm(NamedTuple):
    """amplitude * n^power * growth^n * cos(angle * n + phase), from a pole on the circle of that number."""

    circle: int
    power: int
    amplitude: BallOrRational
    growth: BallOrRational
    angle: BallOrRational
    phase: BallOrRational


class RawExpansion(NamedTuple):
    """The terms, by circle, angle and falling power, and the bound on the rest."""

    terms: list[RawTerm]
    bound: Bound


def _values(terms: list[RawTerm]) -> list[BallOrRational]:
    return [value for term in terms for value in (term.amplitude, term.growth, term.angle, term.phase)]


def rational_expansion(f: PolyFraction, moduli: int, digits: int) -> RawExpansion:
    """Return the expansion of a quotient in lowest terms."""
    if suits_the_certificate(f[1]) and 2 * moduli < f[1].degree():
        with suppress(CertificateFailed):
            return certified_expansion(as_quotient(f), moduli, digits, f)
    exact = _ExactTerms(f)

    def compute(_: int) -> tuple[list[BallOrRational], RawExpansion]:
        terms = []
        last = arb(0)
        further = all_poles(f[1])
        for circle in range(moduli):
            if not further:
                break
            poles, further = first_circle(further)
            terms += exact.of_circle(circle, poles)
            last = 1 / abs(poles[0].place)
        return _values(terms), RawExpansion(terms, _bound_from_poles(f, further, last))

    _, expansion = certify(compute, digits, f[1].height_bits())
    return expansion


def certified_expansion(
    f: FactoredFunction, moduli: int, digits: int, exact: PolyFraction | None = None
) -> RawExpansion:
    """Return the expansion by the certificate. With ``exact``, a rational pole gives fractions."""
    poles = DominantPoles(f, moduli, find_next=True)
    bound = poles.bound()

    def compute(bits: int) -> tuple[list[BallOrRational], list[RawTerm]]:
        is_patient = bits - bits_of(digits) < _PATIENCE_BITS
        terms = []
        for circle, root in enumerate(poles.roots):
            terms += _terms_of_root(f, circle, root, exact, is_patient)
        return _values(terms), terms

    _, terms = certify(compute, digits, exact[1][0].bit_length() if exact else 0)
    return RawExpansion(terms, bound)


def _terms_of_root(
    f: FactoredFunction, circle: int, root: Root, exact: PolyFraction | None, is_patient: bool
) -> list[RawTerm]:
    place = root.ball()
    if exact is not None and isinstance(place, arb) and (pole := rational_pole(exact[1], place)) is not None:
        linear = fmpz_poly([abs(pole.p), -pole.q if pole > 0 else pole.q])
        return _ExactTerms(exact).of_circle(circle, [Pole(acb(pole), linear, root.multiplicity)])
    terms = []
    weights = contribution(f, place, root.multiplicity)  # type: ignore[type-var]
    for power in reversed(range(root.multiplicity)):
        values = plain_wave(place, weights[power])
        if values is None or weights[power].contains(0):
            raise (
                InsufficientPrecision
                if is_patient
                else CertificateFailed("a pole seems to cancel, or to have a phase of exactly 0")
            )
        amplitude, angle, phase = values
        terms.append(RawTerm(circle, power, amplitude, 1 / abs(place), angle, phase))
    return terms


class _ExactTerms:
    """Each pole's weights as polynomials in it, which shows those that are 0, rational or real."""

    def __init__(self, f: PolyFraction) -> None:
        self._f = f
        self._known: dict[tuple[object, ...], ConjugateTerms] = {}

    def of_circle(self, circle: int, poles: list[Pole]) -> list[RawTerm]:
        """Return the terms of poles that share their modulus."""
        modulus = next(filter(None, map(rational_modulus, poles)), None)
        growth: BallOrRational = 1 / abs(poles[0].place) if modulus is None else 1 / modulus
        lower = [pole for pole in poles if not pole.place.imag > 0]
        lower.sort(key=lambda pole: -pole.place.real.mid())
        if not all(a.place.real > b.place.real for a, b in zip(lower, lower[1:])):
            raise InsufficientPrecision
        return [term for pole in lower for term in self._of_pole(circle, pole, growth)]

    def _of_pole(self, circle: int, pole: Pole, growth: BallOrRational) -> list[RawTerm]:
        key = tuple(pole.factor.coeffs())
        if key not in self._known:
            self._known[key] = conjugates(self._f, pole.factor, pole.multiplicity)
        terms = []
        for power, weight in reversed(list(enumerate(self._known[key].weights))):
            if not weight:
                continue
            # The weight is a polynomial in the inverse of the pole.
            numerator = fmpz_poly(weight.numer().coeffs()[::-1])
            denominator = fmpz_poly([weight.denom()]).left_shift(weight.degree())
            amplitude, angle, phase = wave(
                pole, numerator(pole.place) / denominator(pole.place), (numerator, denominator)
            )
            if weight.degree() == 0:
                amplitude = weight[0] if pole.place.imag.is_zero() else 2 * weight[0]
            terms.append(RawTerm(circle, power, amplitude, growth, angle, phase))
        return terms


def _bound_from_poles(f: PolyFraction, poles: list[Pole], last: arb) -> Bound:
    """Add up the sizes of all that the other poles contribute.

    ``last`` is the growth of the last circle kept.
    """
    start = first_regular_index(f)
    if not poles:
        return Bound(fmpq(0), fmpq(0), start)
    near, further = nearest(poles)
    growth = _exact_rate(near)
    on_the_circle = near if growth is not None else []
    if growth is None:
        growth = rate_between(last, 1 / min(pole.place.abs_lower() for pole in near))
    quotient = FactoredFunction(Polynomial(f[0]), Polynomial(f[1]), [])
    constant = arb(0)
    for pole in poles:
        if pole.place.imag > 0:
            continue
        fall = (growth * abs(pole.place)).log()
        if not fall > 0 and not any(pole is other for other in on_the_circle):
            raise InsufficientPrecision
        copies = 1 if pole.place.imag.is_zero() else 2
        for power, weight in enumerate(contribution(quotient, pole.place, pole.multiplicity)):
            # n^j e^(-fall n) is largest at n = j/fall.
            largest = (power / (arb.const_e() * fall)) ** power if power else arb(1)
            constant += copies * abs(weight) * largest
    if not constant.rel_accuracy_bits() > 10:
        raise InsufficientPrecision
    return Bound(rounded_up(as_fraction(constant.abs_upper()), 2), growth, start)


def _exact_rate(poles: list[Pole]) -> fmpq | None:
    """Return the growth rate of simple poles, if they share one that is a short decimal."""
    moduli = set(map(rational_modulus, poles))
    modulus = moduli.pop()
    if moduli or modulus is None or any(pole.multiplicity > 1 for pole in poles):
        return None
    return 1 / modulus if rounded_up(1 / modulus, 6) == 1 / modulus else None
