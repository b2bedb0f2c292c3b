"""Sage and SymPy, the systems that we are used in. Neither is imported until a call needs it."""

import importlib
import sys
from typing import Any, Protocol, TypeAlias

from ..errors import QdecError

# Neither system has type annotations.
SageObject: TypeAlias = Any
SympyObject: TypeAlias = Any
MpmathNumber: TypeAlias = Any

#: SymPy's name for each of our constants.
SYMPY_CONSTANTS = {
    "pi": "pi",
    "e": "E",
    "golden_ratio": "GoldenRatio",
    "euler_gamma": "EulerGamma",
    "catalan": "Catalan",
}


def library_of(value: object) -> str:
    """Return the top package of a value's type, such as ``sage``."""
    kind = type(value)
    # The type of a term such as y(n) is made on the fly by SymPy, and belongs to no module.
    return (kind.__module__ or type(kind).__module__).partition(".")[0]


def sage_module(module: str) -> SageObject:
    """Return ``sage.module``."""
    if loaded := sys.modules.get(f"sage.{module}"):
        return loaded
    # Sage's modules load only after one of its top-level packages has set them up.
    for top in ("sage.all", "passagemath_symbolics"):
        try:
            importlib.import_module(top)
            return importlib.import_module(f"sage.{module}")
        except ImportError:
            continue
    raise QdecError(
        f'this needs Sage (sage.{module}); in the folder of the project run: pip install ".[sage]"'
    )


class ProvedReal(Protocol):
    """What the two systems need of a certified real."""

    def __float__(self) -> float: ...

    def latex(self) -> str: ...

    def _key_(self) -> int: ...

    def _sympy_(self) -> SympyObject: ...

    def _mpmath_(self, precision: int, rounding: str) -> MpmathNumber: ...
