"""The one exit at which results become Sage's own objects.

It converts only for a caller outside this package, so the package itself goes on with its own numbers.
"""

import sys
from collections.abc import Callable
from functools import wraps
from types import FrameType
from typing import Any, TypeVar, cast

from flint import fmpz_poly

from ...support.cautions import package_of
from . import to_sage

Function = TypeVar("Function", bound=Callable[..., Any])
_TOP = __name__.partition(".")[0]
# These give the coefficients of a polynomial.
_COEFFICIENT_LISTS = ("numerator", "denominator")
_VARIABLES = {"weight_polynomial": "y", "row_polynomial": "y"}


class Mode:
    """Whether ``use_sage`` is in force."""

    is_on = False


def _is_wanted(caller: FrameType | None) -> bool:
    """Whether a result for this caller is to be converted.

    Python's own library, as in ``copy`` or a mixin of ``Sequence``, runs on behalf of whoever called it.
    """
    while caller is not None and package_of(caller) in sys.stdlib_module_names:
        caller = caller.f_back
    return caller is None or package_of(caller) != _TOP


def with_sage_results(function: Function, name: str = "") -> Function:
    """Return a function whose results follow :func:`use_sage`."""

    @wraps(function)
    def converted(*arguments: object, **options: object) -> object:
        result = function(*arguments, **options)
        if not Mode.is_on or not _is_wanted(sys._getframe().f_back):
            return result
        if name == "rsolve":
            return to_sage.symbolic(result)
        if name in _COEFFICIENT_LISTS:
            result = fmpz_poly(result)
        return to_sage.native(result, _VARIABLES.get(name, "x"))

    return cast(Function, converted)
