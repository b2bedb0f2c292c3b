"""Our values as Sage's."""

import inspect
import operator
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_mpoly, fmpz_poly

from ...support.streams import Stream
from ..libraries import MpmathNumber, ProvedReal, SageObject, library_of, sage_module
from ..sympy.to_sympy import Coefficients

#: Irreducible polynomials, each with the weights of the powers of n at its roots.
RootParts = Sequence[tuple[Coefficients, Sequence[Coefficients]]]


def rational(value: fmpz | fmpq) -> SageObject:
    """Return an element of QQ."""
    return sage_module("rings.rational_field").QQ((int(value.numerator), int(value.denominator)))


def integer(value: int) -> SageObject:
    """Return an element of ZZ."""
    return sage_module("rings.integer_ring").ZZ(int(value))


def polynomial(coefficients: Sequence[fmpz], variable: str = "x") -> SageObject:
    """Return an element of QQ[variable]."""
    return sage_module("rings.rational_field").QQ[variable]([int(c) for c in coefficients])


def bivariate_polynomial(terms: Mapping[tuple[int, int], fmpz], variables: Sequence[str]) -> SageObject:
    """Return an element of QQ[x, y]."""
    ring = sage_module("rings.rational_field").QQ[",".join(variables)]
    return ring({powers: int(c) for powers, c in terms.items()})


def series(coefficients: Sequence[fmpz | fmpq], variable: str) -> SageObject:
    """Return an element of QQ[[variable]] of that many terms."""
    field = sage_module("rings.rational_field").QQ
    terms = [field((int(c.numerator), int(c.denominator))) for c in coefficients]
    return field[[variable]](terms, len(terms))


def is_making_a_power_series() -> bool:
    """Whether a ring of power series is converting a value, and has been given no precision.

    Such a ring asks the value for a polynomial, and offers it no way to state its own precision.
    """
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_globals.get("__name__") == "sage.rings.power_series_ring":
            return frame.f_locals.get("prec") is sage_module("rings.infinity").infinity
        frame = frame.f_back
    return False


def ball(low: fmpq, high: fmpq, bits: int) -> SageObject:
    """Return a real ball that holds the given interval."""
    field = sage_module("rings.real_arb").RealBallField(bits)
    return field(rational((low + high) / 2)).add_error(field(rational((high - low) / 2)))


def constant(real: ProvedReal) -> SageObject:
    """Return a symbolic constant that prints the digits, and is evaluated anew at each precision."""
    from .sage_constant import ConstantFunction

    return ConstantFunction.of(real)(0)


def symbolic(value: object) -> SageObject:
    """Return a value in the symbolic ring."""
    return sage_module("symbolic.ring").SR(value)


def real_root(coefficients: Sequence[fmpz], index: int) -> SageObject:
    """Return the element of AA that is the real root of that index, from the left."""
    return sorted(polynomial(coefficients).roots(sage_module("rings.qqbar").AA, multiplicities=False))[index]


def lattice(upper_covers: dict[str, list[str]]) -> SageObject:
    """Return the ``LatticePoset`` with these covers."""
    return sage_module("combinat.posets.lattices").LatticePoset(upper_covers, cover_relations=True)


def approximation(real: object, prec: int | None, digits: int | None) -> SageObject:
    """Return what Sage's function ``N`` does."""
    return sage_module("misc.functional").numerical_approx(real, prec, digits)


def sum_over_roots(parts: RootParts, variable: str) -> SageObject:
    """Return the symbolic sum of w_j(r) n^j r^n; see the function of this name for SymPy."""
    ring = sage_module("rings.rational_field").QQ["x"]
    total = sage_module("symbolic.ring").SR(0)
    for minimal, weights in parts:
        for root in _roots(ring([rational(c) for c in minimal]).monic()):
            total += _term_of_root(root, weights, variable)
    return total


def _term_of_root(root: SageObject, weights: Sequence[Coefficients], variable: str) -> SageObject:
    symbolic = sage_module("symbolic.ring").SR
    ring = sage_module("rings.rational_field").QQ["x"]
    n = symbolic.var(variable)
    values = [symbolic(ring([rational(c) for c in weight])(root)).expand() for weight in weights]
    return sum(value * n**j for j, value in enumerate(values)) * symbolic(root) ** n


def by_residue(table: Sequence[Sequence[fmpq]], variable: str) -> SageObject:
    """Return the symbolic sum of ``table[j][n mod p]`` n^j. A floor steps up at each residue."""
    n = sage_module("symbolic.ring").SR.var(variable)
    total = 0
    for j, values in enumerate(table):
        steps = (rational(c - values[r - 1]) * floor((n - r) / len(values)) for r, c in enumerate(values))
        total += (rational(values[-1]) + sum(steps)) * n**j
    return total


def floor(value: SageObject) -> SageObject:
    """Return the symbolic floor."""
    return sage_module("functions.other").floor(value)


def at_real_root(
    minimal: Sequence[fmpz], index: int, weights: Sequence[Sequence[fmpq]], variable: str
) -> SageObject:
    """Return the sum of w_j(r) n^j r^n for the real root r of that index, from the left."""
    root = _roots(polynomial(minimal).monic())[1 - index] if len(minimal) == 3 else real_root(minimal, index)
    return _term_of_root(root, weights, variable)


def _roots(monic: SageObject) -> list[SageObject]:
    """Solve a quadratic here, since Sage would ask Maxima, which a modular Sage may lack."""
    if monic.degree() == 1:
        return [-monic[0]]
    if monic.degree() == 2:
        radical = sage_module("symbolic.ring").SR(monic.discriminant()).sqrt()
        return [(-monic[1] + radical) / 2, (-monic[1] - radical) / 2]
    return list(monic.roots(sage_module("rings.qqbar").QQbar, multiplicities=False))


def native(value: object, variable: str = "x") -> object:
    """Return a number or a polynomial as Sage's own, inside lists and dicts too. Anything else stays."""
    match value:
        case bool() | str():
            return value
        case int() | fmpz():
            return integer(int(value))
        case Fraction() | fmpq():
            return rational(fmpq(value.numerator, value.denominator))
        case fmpz_poly():
            return sage_module("rings.integer_ring").ZZ[variable](list(map(int, value.coeffs())))
        case fmpq_poly():
            return polynomial(value.numer().coeffs(), variable) / int(value.denom())
        case fmpz_mpoly():
            terms = {tuple(map(int, powers)): int(c) for powers, c in value.terms()}
            return sage_module("rings.integer_ring").ZZ["x,y"](terms)
        case arb():
            return _real_ball(value)
        case list():
            return [native(item) for item in value]
        case tuple() if type(value) is tuple:
            return tuple(map(native, value))
        case dict():
            return {key: native(item) for key, item in value.items()}
        case Iterator():
            return Stream(map(native, value), partial(_ask_for_room, value), getattr(value, "what", "terms"))
    return _real_number(value) if library_of(value) == "mpmath" else value


def _ask_for_room(iterator: Iterator[object]) -> None:
    operator.length_hint(iterator)  # one of our own refuses here to become a list that would not fit


def _real_ball(value: arb) -> SageObject:
    field = sage_module("rings.real_arb").RealBallField(max(value.bits(), 53))
    middle, radius = (
        field(integer(int(m))) << integer(int(e)) for m, e in (value.mid().man_exp(), value.rad().man_exp())
    )
    return middle.add_error(radius)


def _real_number(value: MpmathNumber) -> SageObject:
    """Return an estimate in Sage's usual 53 bits. One beyond Sage's range stays."""
    sign, mantissa, exponent, _ = value._mpf_
    if abs(exponent) >= 1 << 29:
        return value
    field = sage_module("rings.real_mpfr").RealField(53)
    return field(integer(-mantissa if sign else mantissa)) << int(exponent)


def leading_term(
    growth: object, power: int, constants: Sequence[object], waves: Sequence[Sequence[object]]
) -> SageObject:
    """Return a law in the symbolic ring. With a period, floors pick the constant of each residue of n."""
    ring = symbolic(0).parent()
    n, period = ring.var("n"), len(constants)
    factor = sum(ring(a) * (ring(angle) * n + ring(phase)).cos() for a, angle, phase in waves)
    for r, c in enumerate(constants):
        factor += ring(c) * (floor((n - r) / period) - floor((n - r - 1) / period) if period > 1 else 1)
    return factor * n**power * ring(growth) ** n
