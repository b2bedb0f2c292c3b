"""Linear equations between rational functions, by the route that suits them."""

from collections.abc import Mapping, Sequence

from ...arithmetic.fields import Q, UnivariateFraction
from ...arithmetic.linear_systems import solve_linear
from .lifting import solve_by_series


def solve(field: type[Q], equations: Sequence[Mapping[int, Q]], may_fill: bool = True) -> tuple[list[Q], Q]:
    """Return polynomials: the numerators of the unknowns, and their common denominator.

    The equations are given as to :func:`solve_linear`. Without ``may_fill``, they are known to lie in a band,
    which elimination keeps.
    """
    rows = [dict(zip(row, field.without_denominators(list(row.values())))) for row in equations]
    solution = solve_by_series(rows) if may_fill and field is UnivariateFraction else None
    numerators, denominator = solution or solve_linear(rows)
    return list(map(field, numerators)), field(denominator)
