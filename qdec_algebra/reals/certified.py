"""Real numbers whose digits are proved, wherever they go."""

import hashlib
import operator
import pickle
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from flint import arb, fmpq, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.balls import as_fraction, bits_of, endpoints, flint_settings, guess_fraction, magnitude
from ..errors import InputError, NotRationalError, QdecError, UndecidedError, short_repr
from ..exports import exported
from ..hosts import to_sage, to_sympy
from ..hosts.display import Displayed
from ..hosts.libraries import MpmathNumber, SageObject, SympyObject
from ..hosts.mpmath_numbers import to_mpf
from ..hosts.values import read
from ..notation.trees import Numeral, Tree
from ..notation.writing import latex
from ..notation.writing.lines import typeset
from ..support.arguments import integer
from ..support.inputs import RealLike
from .decimals import Format, decimal_text, exact_decimal, fixed_text
from .enclosure import Enclosure, compare, precisions, working_bits
from .exact import ExactReal
from .operands import enclosure_of, for_mpmath, for_sage, infinite_sign
from .origins import Application, Expression, Origin, exact_value
from .rounding import BallOrRational, Rounded, is_tight, nearest_digits, rounds_one_way

_PREVIEW_DIGITS = 50
# A float prints any decimal of this many digits as it was given.
_FLOAT_DIGITS = 15


@exported
class CertifiedReal(Displayed):
    """A real number that knows where it came from, so that it can prove as many digits as any use asks for.

    ``str`` gives ``digits`` significant digits, correctly rounded, with ties to even; at a tie that cannot be
    decided, it is within one unit of the last place. Comparisons, floors, formats and conversions first
    tighten the number, and raise :class:`UndecidedError` where that does not answer. Arithmetic gives mpmath
    numbers, right to mpmath's precision or to the digits of the operands, whichever is more. With an ``arb``
    it gives a ball. :meth:`evaluate` keeps the proof.

    >>> golden = phi(1)
    >>> golden, f"{golden:.30f}"
    (1.61803398874989, '1.618033988749894848204586834366')
    >>> golden == CertifiedReal.from_exact("(1+sqrt(5))/2"), phi("pi") == phi("355/113")
    (True, False)
    """

    __slots__ = ("_digits", "_enclosure", "_value")

    def __init__(self, value: BallOrRational, digits: int, origin: Origin | None = None) -> None:
        self._digits = integer(digits, "digits", 1)
        limits.require_memory(4 * self._digits, f"a value of {short_repr(digits)} digits")
        if not isinstance(value, arb | fmpq):
            raise InputError(f"{short_repr(value)} is not an enclosure; use CertifiedReal.from_exact")
        # Later questions tighten the enclosure. The value that is printed and stored does not change.
        self._value = value
        self._enclosure = Enclosure(value, origin)

    @classmethod
    def from_exact(cls, value: RealLike, digits: int = 15) -> "CertifiedReal":
        """Return proved digits of any exact real that q could be, such as a SymPy ``CRootOf``.

        >>> CertifiedReal.from_exact("sqrt(2)", 6)
        1.41421
        """
        if isinstance(value, CertifiedReal):
            return value.refined(digits)
        real = ExactReal(read(value), f"the number {short_repr(value)}")
        digits = integer(digits, "digits", 1)
        return cls(exact_value(real, digits), digits, (Expression(real.tree), None))

    @classmethod
    def evaluate(
        cls, function: Callable[..., arb], *reals: "CertifiedReal | RealLike", digits: int = 15
    ) -> "CertifiedReal":
        """Return proved digits of ``function(*reals)``.

        The function gets python-flint ``arb`` balls, ever tighter until its result rounds one way, and must
        compute with them alone. The result can be tightened later, but not once it has been pickled or
        stored.

        >>> CertifiedReal.evaluate(lambda g: g.log(), phi(2), digits=30)
        0.609377863436006231536803371168
        """
        if not callable(function):
            raise InputError(f"the function is {short_repr(function)}; give one such as lambda g: g.log()")
        digits = integer(digits, "digits", 1)
        numbers = [real if isinstance(real, cls) else cls.from_exact(real) for real in reals]  # type: ignore[arg-type]
        source = Application(function, tuple(number._enclosure.ball for number in numbers))
        return cls(source._constant(None, digits), digits, (source, None))

    def refined(self, digits: int) -> "CertifiedReal":
        """Return the same number with that many proved digits.

        >>> phi(1).refined(25)
        1.618033988749894848204587
        """
        digits = integer(digits, "digits", 1)
        value = self._proving(digits)
        if not is_tight(value, digits):
            self._enclosure.accurate_ball(working_bits(digits))
        refined = CertifiedReal(value, digits)
        refined._enclosure = self._enclosure
        return refined

    # Sage's and NumPy's functions of these names call the methods.

    def log(self, base: "CertifiedReal | RealLike" = "e") -> "CertifiedReal":
        """Return the logarithm, with as many proved digits.

        >>> phi(1).log(), phi(1).log(2)
        (0.481211825059603, 0.694241913630617)
        """
        base = CertifiedReal.from_exact(base)  # type: ignore[arg-type]
        if self <= 0 or base <= 0 or base == 1:
            raise InputError(
                f"{short_repr(self)} has no real logarithm to the base {short_repr(base)}; "
                "give positive numbers"
            )
        return CertifiedReal.evaluate(lambda x, b: x.log() / b.log(), self, base, digits=self._digits)

    def exp(self) -> "CertifiedReal":
        """Return the exponential, with as many proved digits.

        >>> phi(1, 5).exp()
        5.0432
        """
        return CertifiedReal.evaluate(arb.exp, self, digits=self._digits)

    def _proving(self, digits: int) -> BallOrRational:
        """Return an enclosure that rounds one way to that many digits, or else the best that there is."""
        if rounds_one_way(self._value, digits):
            return self._value
        for bits in precisions(bits_of(digits)):
            self._enclosure.ball(bits)
            if rounds_one_way(self._enclosure.value, digits):
                break
        return self._enclosure.value

    @property
    def digits(self) -> int:
        """The number of significant digits that ``str`` gives."""
        return self._digits

    @property
    def ball(self) -> arb:
        """The proved enclosure, as a python-flint ball."""
        with flint_settings(prec=working_bits(self._digits)):
            return arb(self._value)

    def minpoly(self) -> fmpz_poly:
        """Return the minimal polynomial over the integers, primitive and with a positive leading coefficient.

        It raises :class:`NotRationalError` where none is known, as at an irrational q.

        >>> phi(1).minpoly().coeffs()
        [-1, -1, 1]
        """
        return self._enclosure.minimal_polynomial()

    def minpoly_latex(self, variable: str = "x", *, width: int | None = None, display: bool = False) -> str:
        """Return the minimal polynomial in LaTeX, in falling powers.

        >>> print(phi(2).minpoly_latex())
        x^{3}-x^{2}-x-1
        """
        return typeset(latex.polynomial(self.minpoly().coeffs(), variable, falling=True), width, display)

    def _exact_tree(self) -> Tree | None:
        """Return the expression that it was given as, if it was. Then it may stand wherever q may."""
        if isinstance(self._value, fmpq):
            return Numeral(self._value)
        source, _ = self._enclosure.origin or (None, None)
        return source.tree if isinstance(source, Expression) else None

    # Storage

    @property
    def _lasting_origin(self) -> Origin | None:
        """The origin, unless it holds a user's function, which no later program could be sure to find."""
        origin = self._enclosure.origin
        if origin is not None and isinstance(origin[0], Application):
            return None
        return origin

    def _state(self) -> tuple[int, ...]:
        """Return a numerator and denominator, or the mantissas and exponents of the midpoint and radius."""
        if isinstance(self._value, fmpq):
            return int(self._value.p), int(self._value.q)
        return tuple(map(int, (*self._value.mid().man_exp(), *self._value.rad().man_exp())))

    @classmethod
    def _from_state(cls, state: tuple[int, ...], digits: int, origin: Origin | None) -> "CertifiedReal":
        if len(state) == 2:
            return cls(fmpq(*state), digits, origin)
        middle = state[0], state[1]
        mantissa, exponent = state[2], state[3]
        radius = arb((mantissa, exponent))
        # arb() rounds a radius up by a few units in its 30th bit, so search for a smaller input that gives
        # the stored radius.
        shift = max(0, 32 - mantissa.bit_length())
        for less in range(32):
            ball = arb(middle, ((mantissa << shift) - less, exponent - shift))
            if ball.rad() == radius:
                return cls(ball, digits, origin)
        return cls(arb(middle, radius), digits, origin)

    def __reduce__(self) -> tuple[object, ...]:
        return CertifiedReal._from_state, (self._state(), self._digits, self._lasting_origin)

    def __copy__(self) -> "CertifiedReal":
        return self

    def __deepcopy__(self, memo: object) -> "CertifiedReal":
        return self

    def _key(self) -> int:
        """Return a number that tells this real from every other, for the tables of Sage and SymPy."""
        origin = self._lasting_origin
        identity = id(self._enclosure) if origin is None else origin
        return int.from_bytes(hashlib.sha256(pickle.dumps((identity, self._digits))).digest()[:16])

    # Text

    def __str__(self) -> str:
        value = self._proving(self._digits)
        if isinstance(value, arb) and not is_tight(value, self._digits):
            return value.str(self._digits)  # with its radius, as it proves fewer digits
        return decimal_text(value, self._digits)

    __repr__ = __str__

    def __format__(self, specification: str) -> str:
        style = Format.parse(specification)
        precision = 6 if style.precision is None else style.precision
        if style.kind in ("f", "F"):
            size = fixed_text(abs(self._units(precision)), precision)
        elif style.kind == "%":
            size = fixed_text(abs(self._units(precision + 2)), precision) + "%"
        elif style.kind or style.precision is not None:
            digits = precision + 1 if style.kind in ("e", "E") else max(precision, 1)
            size = style.significant(self._rounded(digits), digits)
        else:
            size = str(self).lstrip("-")
        return style.finished(self._value < 0, size)

    def _rounded(self, digits: int) -> Rounded:
        if not self:
            return Rounded(fmpz(0), 0, True)
        return nearest_digits(self.refined(digits)._value, digits)

    def latex(self, *, width: int | None = None, display: bool = False, lhs: str | None = None) -> str:
        r"""Return the digits in LaTeX; the options are those of :meth:`RationalGF.latex`.

        >>> print(phi(1, 5).latex(), phi(1, 5).latex(lhs=r"\Phi(1)"))
        1.6180 \Phi(1)\approx 1.6180
        """
        pieces = [latex.decimal(str(self))]
        return typeset(latex.equation(lhs, pieces, r"\approx "), width, display)

    def _preview(self) -> str:
        if self._digits > _PREVIEW_DIGITS:
            return r"\approx " + shortened(self).latex()
        return self.latex()

    # Comparisons

    def _sign_against(self, other: object) -> int:
        if sign := infinite_sign(other):
            return -sign
        return compare(self._enclosure, enclosure_of(other))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            return False
        try:
            return self._sign_against(other) == 0
        except InputError:  # it is not a real number
            return False

    def __lt__(self, other: object) -> bool:
        return self._sign_against(other) < 0

    def __le__(self, other: object) -> bool:
        return self._sign_against(other) <= 0

    def __gt__(self, other: object) -> bool:
        return self._sign_against(other) > 0

    def __ge__(self, other: object) -> bool:
        return self._sign_against(other) >= 0

    def __bool__(self) -> bool:
        return self._sign_against(0) != 0

    def __hash__(self) -> int:
        """A fraction hashes as Python's does, and any other number as its float.

        Neither depends on digits.
        """
        if isinstance(self._value, fmpq):
            return hash(self._value)
        with suppress(QdecError):
            guess = guess_fraction(self._enclosure.ball(200), 200)
            if guess is not None and self == guess:
                return hash(guess)
        with suppress(UndecidedError):
            return hash(float(self))
        return 0

    # Integers and floats

    def _units(self, places: int) -> fmpz:
        """Return the nearest integer to the number times 10^places; a tie goes to the even one."""
        limits.require_memory(60 * abs(places), f"a number with {short_repr(places)} places")
        nearest, is_tie = self._enclosure.floor(fmpq(10) ** places, fmpq(1, 2))
        if is_tie and nearest % 2:
            return nearest - 1
        return nearest

    def __floor__(self) -> int:
        floor, _ = self._enclosure.floor(fmpq(1), fmpq(0))
        return int(floor)

    def __ceil__(self) -> int:
        floor, is_integral = self._enclosure.floor(fmpq(1), fmpq(0))
        return int(floor if is_integral else floor + 1)

    def __trunc__(self) -> int:
        return self.__ceil__() if self < 0 else self.__floor__()

    __int__ = __trunc__

    def __round__(self, places: int | None = None) -> int | float | Decimal:
        """Round as a float does. Where a float could not hold the digits, the result is a ``Decimal``."""
        if places is None:
            return int(self._units(0))
        places = integer(places, "the number of places")
        units = self._units(places)
        rounded = exact_decimal(units, places)
        if abs(units) < 10**_FLOAT_DIGITS and abs(places) < 290:
            return float(rounded)
        return rounded

    def __float__(self) -> float:
        point = self._enclosure.rounding_proxy(53)
        if not -1100 < magnitude(point) < 1024:
            return float(point)  # at or past the ends of the range
        exact = as_fraction(point)
        return float(Fraction(int(exact.p), int(exact.q)))

    # mpmath

    @property
    def mpf(self) -> MpmathNumber:
        """The mpmath number, right to ``digits`` digits or to mpmath's precision, whichever is more."""
        import mpmath

        return for_mpmath(self._enclosure, mpmath.mp.prec, bits_of(self._digits))

    # There is no ``_mpf_``: its readers do not say how many digits they will use, and take it for exact.
    def _mpmath_(self, precision: int, rounding: str) -> MpmathNumber:
        if rounding in ("f", "c", "d", "u"):
            return to_mpf(self._enclosure.directed_rounding_proxy(precision))
        return for_mpmath(self._enclosure, precision, bits_of(self._digits))

    def __add__(self, other: object) -> MpmathNumber:
        return _calculate(operator.add, self, other)

    def __radd__(self, other: object) -> MpmathNumber:
        return _calculate(operator.add, other, self)

    def __sub__(self, other: object) -> MpmathNumber:
        return _calculate(operator.sub, self, other)

    def __rsub__(self, other: object) -> MpmathNumber:
        return _calculate(operator.sub, other, self)

    def __mul__(self, other: object) -> MpmathNumber:
        return _calculate(operator.mul, self, other)

    def __rmul__(self, other: object) -> MpmathNumber:
        return _calculate(operator.mul, other, self)

    def __truediv__(self, other: object) -> MpmathNumber:
        return _calculate(operator.truediv, self, other)

    def __rtruediv__(self, other: object) -> MpmathNumber:
        return _calculate(operator.truediv, other, self)

    def __pow__(self, other: object) -> MpmathNumber:
        return _calculate(operator.pow, self, other)

    def __rpow__(self, other: object) -> MpmathNumber:
        return _calculate(operator.pow, other, self)

    def __neg__(self) -> MpmathNumber:
        return _calculate(operator.neg, self)

    def __pos__(self) -> MpmathNumber:
        return _calculate(operator.pos, self)

    def __abs__(self) -> MpmathNumber:
        return _calculate(operator.abs, self)

    # SymPy

    def to_sympy(self) -> SympyObject:
        """Return a ``CRootOf`` or a rational where the number is known to be algebraic.

        Any other number becomes a SymPy constant that prints its digits, and that ``N`` takes to any
        precision.

        >>> phi(2).to_sympy(), phi("pi", 5).to_sympy().evalf(20)
        (CRootOf(x**3 - x**2 - x - 1, 0), 1.9646734096680161083)
        """
        try:
            return to_sympy.real_root(*self._enclosure.as_root())
        except NotRationalError:
            return self._sympy_()

    def _sympy_(self) -> SympyObject:
        if isinstance(self._value, fmpq):
            return to_sympy.rational(self._value)
        from ..hosts.sympy_constant import ProvedConstant

        return ProvedConstant(self)

    # Sage

    def to_sage(self) -> SageObject:
        """Return a Sage real ball that holds the number, and proves its ``digits`` digits.

        >>> phi(1, 40).to_sage().overlaps(phi(2).to_sage())
        False
        """
        return to_sage.ball(*endpoints(self.ball), working_bits(self._digits))

    def n(self, prec: int | None = None, digits: int | None = None) -> SageObject:
        """Return a Sage float of ``prec`` bits or ``digits`` digits, all right, as Sage's own ``n`` does.

        >>> phi(1).n(100)
        1.6180339887498948482045868344
        """
        return to_sage.approximation(self, prec, digits)

    def _symbolic_(self, ring: SageObject) -> SageObject:
        if isinstance(self._value, fmpq):
            return ring(to_sage.rational(self._value))
        return to_sage.constant(self)

    def _mpfr_(self, field: SageObject) -> SageObject:
        return for_sage(self._enclosure, field)

    def _real_mpfi_(self, field: SageObject) -> SageObject:
        low, high = endpoints(self._enclosure.ball(int(field.prec()) + 8))
        return field(to_sage.rational(low), to_sage.rational(high))

    def _arb_(self, field: SageObject) -> SageObject:
        bits = int(field.precision())
        return to_sage.ball(*endpoints(self._enclosure.ball(bits + 8)), bits)

    def _complex_mpfr_field_(self, field: SageObject) -> SageObject:
        return field(self._mpfr_(field._real_field()))

    def _complex_mpfi_(self, field: SageObject) -> SageObject:
        return field(self._real_mpfi_(field.real_field()))

    def _acb_(self, field: SageObject) -> SageObject:
        return field(self._arb_(field.base_ring()))

    def _algebraic_(self, field: SageObject) -> SageObject:
        return field(to_sage.real_root(*self._enclosure.as_root()))


def _calculate(operation: Callable[..., MpmathNumber], *operands: object) -> MpmathNumber:
    from .calculations import calculate  # mpmath is slow to import

    return calculate(operation, *operands)


def shortened(real: CertifiedReal) -> CertifiedReal:
    """Return the number with no more digits than suit a display."""
    if real.digits > _PREVIEW_DIGITS:
        return real.refined(_PREVIEW_DIGITS)
    return real


def short_fraction(real: CertifiedReal) -> fmpq | None:
    """Return the number if it is known to be a fraction that is about as short as its digits."""
    value = real._value
    if isinstance(value, fmpq) and value.height_bits() <= max(128, 3 * real.digits):
        return value
    return None
