"""A certified real inside a symbolic expression of Sage's. Importing this module imports Sage.

An expression cannot hold an object of ours, but it can hold a function that does. So each real has a function
of its own, applied to 0.
"""

from ...errors import QdecError
from ...support.pickling import pickled_by_name
from ..libraries import ProvedReal, SageObject, SympyObject, sage_module

_FUNCTIONS: dict[int, "ConstantFunction"] = {}


@pickled_by_name
class ConstantFunction(sage_module("symbolic.function").SymbolicFunction):  # type: ignore[misc]
    """A function with one value, which it prints as digits and computes anew at each precision."""

    def __init__(self, real: ProvedReal, key: int) -> None:
        self._real = real
        super().__init__(f"certified_real_{key:x}", nargs=1, evalf_params_first=False)

    @classmethod
    def of(cls, real: ProvedReal) -> "ConstantFunction":
        """Return the one function of a real. Pickles call this by name."""
        key = real._key_()
        if key not in _FUNCTIONS:
            _FUNCTIONS[key] = cls(real, key)
        return _FUNCTIONS[key]

    def __reduce__(self) -> tuple[object, ...]:
        return ConstantFunction.of, (self._real,)

    def _eval_(self, argument: SageObject) -> SageObject:
        """Sage asks for a ball by applying the function to one."""
        field = sage_module("structure.element").parent(argument)
        if isinstance(field, sage_module("rings.abc").ComplexBallField):
            return field(self._real)
        return None

    def _evalf_(self, argument: SageObject, parent: SageObject = None, **options: object) -> SageObject:
        try:
            return (parent or float)(self._real)
        except QdecError:
            # Inside a comparison, an exception would abort Sage. It raises its own for what stays symbolic.
            return self(0, hold=True)

    def _conjugate_(self, argument: SageObject) -> SageObject:
        return self(argument)

    def _real_part_(self, argument: SageObject) -> SageObject:
        return self(argument)

    def _imag_part_(self, argument: SageObject) -> int:
        return 0

    def _print_(self, argument: SageObject) -> str:
        digits = str(self._real)
        # Sage puts no brackets around a function, though it may be the base of a power.
        return digits if digits.replace(".", "").isdigit() else f"({digits})"

    def _print_latex_(self, argument: SageObject) -> str:
        # Sage writes no sign between two factors, so their digits would run together.
        return f"({self._real.latex()})"

    def _sympy_(self, argument: SympyObject) -> SympyObject:
        return self._real._sympy_()
