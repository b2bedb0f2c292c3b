"""Real numbers whose digits are proved, wherever they go."""

from collections.abc import Callable

from flint import arb, fmpq, fmpz, fmpz_poly

from .. import limits
from ..arithmetic.balls import bits_of
from ..arithmetic.precision import precisions
from ..errors import InputError, short_repr
from ..hosts.display import Displayed
from ..hosts.libraries import MpmathNumber
from ..hosts.polynomials import IntegerPolynomial
from ..hosts.values import read
from ..notation.trees import Numeral, Tree
from ..notation.writing import latex
from ..notation.writing.lines import DisplayLike, typeset
from ..support.arguments import integer
from ..support.inputs import RealLike
from ..support.pickling import pickled_by_name
from .conversions import Convertible
from .decimals import Format, decimal_text, fixed_text
from .enclosure import Enclosure, working_bits
from .exact import ExactReal
from .operators import Operators
from .origins import Application, Expression, Origin, exact_value
from .rounding import BallOrRational, Rounded, is_tight, nearest_digits, rounds_one_way
from .states import from_state, state_of

_PREVIEW_DIGITS = 50


@pickled_by_name
class CertifiedReal(Convertible, Operators, Displayed):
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

    __slots__ = ()

    def __init__(self, value: BallOrRational, digits: int, origin: Origin | None = None) -> None:
        self._digits = integer(digits, "digits", 1)
        limits.require_memory(4 * self._digits, f"a value of {short_repr(digits)} digits")
        if not isinstance(value, arb | fmpq):
            raise InputError(f"{short_repr(value)} is not an enclosure; use CertifiedReal.from_exact")
        # Later questions tighten the enclosure. The value that is printed and stored does not change.
        self._value = value
        self._enclosure = Enclosure(value, origin and Origin(*origin))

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
        return cls(exact_value(real, digits), digits, Origin(Expression(real.tree)))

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
        numbers = [real if isinstance(real, cls) else cls.from_exact(real) for real in reals]  # type: ignore[arg-type]
        return proved(
            Origin(Application(function, tuple(number._enclosure.ball for number in numbers))), digits
        )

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

    def _calculate(self, operation: Callable[..., MpmathNumber], *operands: object) -> MpmathNumber:
        from .calculations import calculate  # mpmath is slow to import

        return calculate(operation, *operands)

    def _proving(self, digits: int) -> BallOrRational:
        """Return an enclosure that rounds one way to that many digits, or else the best that there is."""
        if rounds_one_way(self._value, digits):
            return self._value
        for bits in precisions(bits_of(digits)):
            self._enclosure.ball(bits)
            if rounds_one_way(self._enclosure.value, digits):
                break
        return self._enclosure.value

    def minpoly(self) -> fmpz_poly:
        """Return the minimal polynomial over the integers, primitive and with a positive leading coefficient.

        It raises :class:`NotRationalError` where none is known, as at an irrational q.

        >>> phi(1).minpoly().coeffs()
        [-1, -1, 1]
        """
        return IntegerPolynomial(self._enclosure.minimal_polynomial())

    def minpoly_latex(
        self, variable: str = "x", *, width: int | None = None, display: DisplayLike = False
    ) -> str:
        """Return the minimal polynomial in LaTeX, in falling powers.

        >>> print(phi(2).minpoly_latex())
        x^{3}-x^{2}-x-1
        """
        return typeset(latex.polynomial(self.minpoly().coeffs(), variable, falling=True), width, display)

    def _exact_tree_(self) -> Tree | None:
        """Return the expression that it was given as, if it was. Then it may stand wherever q may."""
        if isinstance(self._value, fmpq):
            return Numeral(self._value)
        origin = self._enclosure.origin
        return origin.source.tree if origin and isinstance(origin.source, Expression) else None

    def _enclosure_(self) -> Enclosure:
        return self._enclosure

    # Storage

    @classmethod
    def _from_state(cls, state: tuple[int, ...], digits: int, origin: Origin | None) -> "CertifiedReal":
        """Pickles call this by name."""
        return cls(from_state(state), digits, origin)

    def __reduce__(self) -> tuple[object, ...]:
        origin = self._enclosure.lasting_origin()
        return CertifiedReal._from_state, (state_of(self._value), self._digits, origin and tuple(origin))

    def __copy__(self) -> "CertifiedReal":
        return self

    def __deepcopy__(self, memo: object) -> "CertifiedReal":
        return self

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

    def latex(self, *, width: int | None = None, display: DisplayLike = False, lhs: str | None = None) -> str:
        r"""Return the digits in LaTeX; the options are those of :meth:`RationalGF.latex`.

        >>> print(phi(1, 5).latex(), phi(1, 5).latex(lhs=r"\Phi(1)"))
        1.6180 \Phi(1)\approx 1.6180
        """
        pieces = [latex.decimal(str(self))]
        return typeset(latex.equation(lhs, pieces, r"\approx "), width, display)

    def _preview_(self) -> str:
        if self._digits > _PREVIEW_DIGITS:
            return r"\approx " + shortened(self).latex()
        return self.latex()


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


def proved(origin: Origin, digits: int) -> CertifiedReal:
    """Return the number with that origin, to digits that a user has asked for."""
    digits = integer(digits, "digits", 1)
    return CertifiedReal(origin.value(digits), digits, origin)


def value_of(real: CertifiedReal) -> BallOrRational:
    """Return the enclosure that a number was made with."""
    return real._value
