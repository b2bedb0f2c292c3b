"""The law of a rational function: by the certificate if one pole or pair dominates, else from all roots."""

from contextlib import suppress

from flint import acb, arb, fmpq, fmpz_poly

from ..arithmetic.balls import flint_settings, guess_fraction
from ..arithmetic.growth import growth_bits
from ..arithmetic.polynomials import reverse
from ..arithmetic.quotients import PolyFraction, polynomial_gcd
from ..arithmetic.roots.factoring import is_palindromic
from ..reals.certified import CertifiedReal
from ..reals.rounding import BallOrRational, InsufficientPrecision, certify
from .analytic import Analytic, CertificateFailed, FactoredFunction, Polynomial, contribution
from .dominant import DominantPoles, Root
from .law import Asymptotics, Subject, oscillating_law, periodic_law
from .poles import possible_order
from .tied_poles import LeadingPoles, plain_wave

# Measured: up to this degree, all the roots cost less than the certificate.
_FEW_ROOTS = 24


def rational_asymptotics(
    numerator: fmpz_poly, denominator: fmpz_poly, digits: int, subject: Subject
) -> Asymptotics:
    """Return the law of numerator/denominator, which are in lowest terms."""
    if denominator.degree() == 0:
        zero = CertifiedReal(fmpq(0), digits)
        return Asymptotics(zero, 0, (zero,), (), subject)
    if suits_the_certificate(denominator):
        with suppress(CertificateFailed):
            return _law_of_one_root((numerator, denominator), digits, subject)

    def compute(_: int) -> tuple[list[BallOrRational], LeadingPoles]:
        leading = LeadingPoles(numerator, denominator)
        return [leading.growth(), *(leading.constants() if leading.period else leading.waves())], leading

    (growth, *values), leading = certify(compute, digits, denominator.height_bits())
    law = periodic_law if leading.period else oscillating_law
    return law(subject, digits, growth, leading.power, values)


def annihilator(numerator: fmpz_poly, denominator: fmpz_poly, position: int | None) -> fmpz_poly:
    """Return a non-zero polynomial with the growth rate (None), or a residue's constant, as a root."""
    if position is None and suits_the_certificate(denominator):
        with suppress(CertificateFailed), flint_settings(prec=64):
            pole = _dominant_root(as_quotient((numerator, denominator))).ball()
            if isinstance(pole, arb):
                return reverse(denominator if pole > 0 else denominator(fmpz_poly([0, -1])))

    def compute(_: int) -> tuple[list[BallOrRational], fmpz_poly]:
        return [], LeadingPoles(numerator, denominator).annihilator(position)

    _, poly = certify(compute, 20, denominator.height_bits())
    return poly


def suits_the_certificate(denominator: fmpz_poly) -> bool:
    """Whether it has many roots and no sign of ties, such as a stride or only cyclotomic factors."""
    if denominator.degree() <= _FEW_ROOTS or denominator.deflation()[1] > 1:
        return False
    return not is_palindromic(denominator) or growth_bits(denominator, 1 << 20) > 0


def as_quotient(f: PolyFraction) -> FactoredFunction:
    """Return a rational function with the squarefree parts of its denominator."""
    numerator, denominator = f
    whole = Polynomial(denominator)
    factors: list[tuple[Analytic, int]] = [(whole, 1)]
    if polynomial_gcd(denominator, denominator.derivative()).degree() > 0:
        factors = [
            (Polynomial(part), multiplicity) for part, multiplicity in denominator.factor_squarefree()[1]
        ]
    # Measured: all d roots cost about as much as a certificate of 2 d^2 terms.
    return FactoredFunction(Polynomial(numerator), whole, factors, budget=2 * denominator.degree() ** 2)


def rational_pole(denominator: fmpz_poly, pole: arb) -> fmpq | None:
    """Return a real pole if it is a fraction. The constant term over such a pole is an integer."""
    scaled = denominator[0] / pole
    if not scaled.contains_integer():
        return None
    whole = scaled.unique_fmpz()
    if not whole:
        raise InsufficientPrecision
    candidate = fmpq(denominator[0], whole)
    # The ball lies within the disc that is proved to hold no other root.
    if pole.overlaps(arb(candidate)) and reverse(denominator)(1 / candidate) == 0:
        return candidate
    return None


def _dominant_root(f: FactoredFunction) -> Root:
    poles = DominantPoles(f, 1, find_next=False)
    poles.prove_dominance()
    return poles.roots[0]


def _law_of_one_root(f: PolyFraction, digits: int, subject: Subject) -> Asymptotics:
    quotient = as_quotient(f)
    root = _dominant_root(quotient)

    def compute(_: int) -> tuple[list[BallOrRational], bool]:
        pole = root.ball()
        if isinstance(pole, arb):
            return _real_law(f, quotient, root, pole), True
        return _wave_law(f, quotient, root, pole), False

    lost = f[1][0].bit_length() + 4 * f[1].degree().bit_length()
    (growth, *values), is_periodic = certify(compute, digits, lost)
    law = periodic_law if is_periodic else oscillating_law
    return law(subject, digits, growth, root.multiplicity - 1, values)


def _real_law(f: PolyFraction, quotient: FactoredFunction, root: Root, pole: arb) -> list[BallOrRational]:
    """Return the growth rate and the constants, each as a fraction if it is one."""
    m = root.multiplicity
    derivative = f[1]
    for _ in range(m):
        derivative = derivative.derivative()
    # The constant is numerator/denominator at the pole.
    numerator = m * f[0]
    denominator = (-1) ** m * derivative.left_shift(m)
    growth: BallOrRational
    constant: BallOrRational
    if (exact := rational_pole(f[1], pole)) is not None:
        growth = 1 / abs(exact)
        constant = fmpq(numerator(exact)) / denominator(exact)
    else:
        growth = 1 / abs(pole)
        constant = ball = contribution(quotient, pole, m)[-1]
        guess = guess_fraction(ball) if ball.is_finite() and not ball.contains(0) else None
        if guess is not None and _vanishes(numerator * guess.q - denominator * guess.p, root, pole):
            constant = guess
    return [growth, constant] if pole > 0 else [growth, constant, -constant]


def _vanishes(poly: fmpz_poly, root: Root, pole: arb) -> bool:
    """Prove the pole a root: its factor vanishes there, and no part of that prime to ``poly`` does."""
    assert isinstance(root.factor, Polynomial)
    factor = root.factor.poly
    return not (factor / polynomial_gcd(factor, poly))(pole).contains(0)


def _wave_law(f: PolyFraction, quotient: FactoredFunction, root: Root, pole: acb) -> list[BallOrRational]:
    """Return the growth rate and wave of a pair of poles, unless something in them looks exact."""
    values = plain_wave(pole, contribution(quotient, pole, root.multiplicity)[-1])
    may_be_periodic = possible_order(pole / pole.conjugate(), f[1].degree() ** 2) is not None
    if values is None or may_be_periodic or (f[1][0] / abs(pole)).contains_integer():
        raise CertificateFailed("the pair may have a rational modulus, angle or phase")
    return [1 / abs(pole), *values]
