"""A certified real inside a SymPy expression. Importing this module imports SymPy."""

import sympy

from ...support.pickling import pickled_by_name
from ..libraries import ProvedReal, SympyObject


@pickled_by_name
class ProvedConstant(sympy.AtomicExpr):
    """A constant like ``sympy.pi``, with all the digits asked for; a ``Float`` would invent them."""

    __slots__ = ("key", "real")

    is_commutative = True
    is_number = True
    is_real = True

    def __new__(cls, real: ProvedReal) -> "ProvedConstant":
        made = super().__new__(cls)
        made.real = real
        made.key = real._key_()
        return made

    def __getnewargs__(self) -> tuple[ProvedReal]:
        return (self.real,)

    def _hashable_content(self) -> tuple[int]:
        return (self.key,)

    def _eval_evalf(self, precision: int) -> SympyObject:
        return sympy.Float(self.real._mpmath_(precision, "n"), precision=precision)

    def _sympystr(self, printer: SympyObject) -> str:
        return str(self.real)

    def _latex(self, printer: SympyObject) -> str:
        return self.real.latex()

    def _pythoncode(self, printer: SympyObject) -> str:
        return repr(float(self.real))

    _numpycode = _lambdacode = _pythoncode
