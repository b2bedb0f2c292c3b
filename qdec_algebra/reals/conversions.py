"""A real number in mpmath, SymPy and Sage."""

import hashlib
import pickle
from abc import abstractmethod

from flint import arb, fmpq

from ..arithmetic.balls import bits_of, endpoints, flint_settings
from ..errors import NotRationalError
from ..hosts.libraries import MpmathNumber, SageObject, SympyObject
from ..hosts.mpmath_numbers import to_mpf, working_precision
from ..hosts.sage import to_sage
from ..hosts.sympy import to_sympy
from .comparisons import Decidable
from .enclosure import working_bits
from .operands import for_mpmath, for_sage


class Convertible(Decidable):
    """The part of :class:`CertifiedReal` that gives another system as many digits as it asks for.

    There is no ``_mpf_``: its readers do not say how many digits they will use, and take it for exact.
    """

    __slots__ = ()

    @abstractmethod
    def latex(self) -> str:
        """Return the digits in LaTeX."""

    @property
    def ball(self) -> arb:
        """The proved enclosure, as a python-flint ball."""
        with flint_settings(prec=working_bits(self._digits)):
            return arb(self._value)

    def _key_(self) -> int:
        """Return a number that tells this real from every other, for the tables of Sage and SymPy."""
        origin = self._enclosure.lasting_origin()
        identity = id(self._enclosure) if origin is None else tuple(origin)
        return int.from_bytes(hashlib.sha256(pickle.dumps((identity, self._digits))).digest()[:16])

    @property
    def mpf(self) -> MpmathNumber:
        """The mpmath number, right to ``digits`` digits or to mpmath's precision, whichever is more."""
        return for_mpmath(self._enclosure, working_precision(), bits_of(self._digits))

    def _mpmath_(self, precision: int, rounding: str) -> MpmathNumber:
        if rounding in ("f", "c", "d", "u"):
            return to_mpf(self._enclosure.directed_rounding_proxy(precision))
        return for_mpmath(self._enclosure, precision, bits_of(self._digits))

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
        from ..hosts.sympy.sympy_constant import ProvedConstant

        return ProvedConstant(self)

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
