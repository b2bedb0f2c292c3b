"""SymPy's solver of recurrences, and a comparison of its answers with ours."""

from collections.abc import Mapping, Sequence

from ..libraries import SympyObject

_DIGITS, _AGREEING_DIGITS = 80, 40


def solved(
    equation: SympyObject, sequence: str, n: SympyObject, initial: Mapping[SympyObject, SympyObject]
) -> SympyObject | None:
    """Return SymPy's solution, or None. It is not asked for the roots of a cubic, on which it may not end."""
    import sympy

    y, r = sympy.Function(sequence), sympy.Dummy()
    terms = equation.atoms(y)
    shifts = {term: sympy.expand(term.args[0] - n) for term in terms}
    if not all(shift.is_Integer for shift in shifts.values()):
        return None
    lowest = min(shifts.values())
    characteristic = sum(equation.diff(term) * r ** (shift - lowest) for term, shift in shifts.items())
    try:
        factors = sympy.factor_list(sympy.numer(sympy.together(characteristic)), r)[1]
        if any(sympy.degree(factor, r) > 2 for factor, _ in factors):
            return None
        return sympy.rsolve(sympy.expand(equation), y(n), dict(initial) or None)
    except (ValueError, NotImplementedError, sympy.PolynomialError):
        return None


def spans_the_same(
    answer: SympyObject,
    n: SympyObject,
    indices: range,
    particular: Sequence[SympyObject],
    free: Sequence[Sequence[SympyObject]],
) -> bool:
    """Whether the constants in an answer give just ``particular`` plus the combinations of the ``free`` rows.

    The rows are rational, and the answer is compared with them to many digits.
    """
    import sympy

    constants = sorted(answer.free_symbols - {n}, key=str)
    if len(constants) != len(free):
        return False

    def values(expression: SympyObject) -> SympyObject:
        at_zero = expression.subs(dict.fromkeys(constants, 0))
        return sympy.Matrix([at_zero.subs(n, k).evalf(_DIGITS) for k in indices])

    def is_small(value: SympyObject) -> bool:
        size = abs(sympy.expand(value).evalf(_DIGITS))
        return bool(size.is_finite and size < sympy.Rational(1, 10**_AGREEING_DIGITS))

    directions = [values(answer.diff(constant)) for constant in constants]
    conditions = sympy.Matrix(len(free), len(indices), [c for row in free for c in row]).nullspace()
    vectors = [values(answer) - sympy.Matrix(particular), *directions]
    if not all(is_small(condition.dot(vector)) for condition in conditions for vector in vectors):
        return False
    coordinates = sympy.Matrix([[sympy.expand(vector.dot(row)) for vector in directions] for row in free])
    return not is_small(coordinates.det(method="berkowitz"))
