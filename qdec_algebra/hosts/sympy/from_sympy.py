"""SymPy's numbers, expressions and series as trees."""

from collections.abc import Callable, Iterator

from flint import fmpq

from ... import limits
from ...errors import InputError, short_repr
from ...notation.functions import ANALYTIC_FUNCTIONS
from ...notation.reading.floats import require_modest_exponent, rounded
from ...notation.trees import (
    TERMS_REMEDY,
    Call,
    Name,
    Numeral,
    Power,
    Product,
    RealRoot,
    Sum,
    Symbol,
    Tree,
)
from ..libraries import SYMPY_CONSTANTS, SympyObject, library_of

_OPERATIONS = ("Add", "Mul", "Pow")
_FUNCTIONS = {row.sympy: row.name for row in ANALYTIC_FUNCTIONS.values()}


def _fraction(value: SympyObject) -> fmpq:
    return fmpq(int(value.p), int(value.q))


def is_sympy(value: object) -> bool:
    """Whether the value is one of SymPy's."""
    return library_of(value) == "sympy"


def read(
    value: SympyObject, depth: int = 0, further: Callable[[SympyObject, int], Tree | None] | None = None
) -> Tree:
    """Return the tree of a SymPy expression. Each part is first offered to ``further``, with its depth."""
    import sympy

    limits.require_at_most(depth, "NESTING", "the nesting of a SymPy expression", "simplify it")
    if further is not None and (tree := further(value, depth)) is not None:
        return tree
    if isinstance(value, sympy.Poly | sympy.AlgebraicNumber) or hasattr(value, "parent"):
        value = value.as_expr()
    if isinstance(value, sympy.Rational):
        return Numeral(_fraction(value))
    if isinstance(value, sympy.Float):
        require_modest_exponent(value._mpf_[2])
        return rounded(_fraction(sympy.Rational(value)), value._prec)
    if isinstance(value, sympy.Symbol):
        return Symbol(value.name)
    for ours, theirs in SYMPY_CONSTANTS.items():
        if value is getattr(sympy, theirs):
            return Name(ours)
    if isinstance(value, sympy.CRootOf) and value.is_real:
        low, high = value.poly.intervals()[value.index][0]
        coefficients = tuple(int(c) for c in reversed(value.poly.all_coeffs()))
        return RealRoot(coefficients, _fraction(low), _fraction(high))
    name = type(value).__name__
    if name not in _OPERATIONS and name not in _FUNCTIONS:
        raise InputError(
            f"the expression {short_repr(value)} is not a finite real number or a rational function; "
            f"rewrite it, or {TERMS_REMEDY}"
        )
    parts = tuple(read(part, depth + 1, further) for part in value.args)
    if name in _FUNCTIONS:
        return Call(parts[0], _FUNCTIONS[name])
    if name == "Pow":
        return Power(*parts)
    return Sum(parts) if name == "Add" else Product(parts)


def truncated(value: SympyObject) -> tuple[Tree, int] | None:
    """Return the polynomial part of a series at 0 and its number of terms. Anything else gives None."""
    order = value.getO() if hasattr(value, "getO") else None
    if order is None or len(order.variables) > 1 or any(order.point):
        return None
    if order.expr == 1:
        return read(value.removeO()), 0
    base, exponent = order.expr.as_base_exp()
    if not (base.is_Symbol and exponent.is_Integer and exponent > 0):
        return None
    # The order's own variable joins the tree, so that a polynomial in another one is refused.
    return Sum((read(value.removeO()), read(order.expr))), int(exponent)


def order_bound(formula: SympyObject) -> int | None:
    """Return a bound on the order of the recurrence of a formula in one index; None if none is known."""
    shape = _bases_and_degree(formula)
    return None if shape is None else len(shape[0]) * (shape[1] + 1)


#: A sum of terms p(n) r^n, as its bases r and a bound on the degrees of the p.
_Shape = tuple[set[SympyObject], int]


def _bases_and_degree(formula: SympyObject) -> _Shape | None:
    import sympy

    if formula.is_Symbol or not formula.free_symbols:
        return {sympy.S.One}, int(formula.is_Symbol)
    if formula.is_Pow and not formula.base.free_symbols:
        slope = formula.exp.diff(*formula.free_symbols)
        return ({formula.base**slope}, 0) if slope.is_Rational and formula.base != 0 else None
    if formula.is_Add or formula.is_Mul:
        parts = list(formula.args)
    elif formula.is_Pow and formula.exp.is_Integer and formula.exp > 0:
        limits.require_at_most(
            int(formula.exp), "FORMULA_SIZE", "a power in the formula", "use a smaller one"
        )
        parts = [formula.base] * int(formula.exp)
    else:
        return None
    bases, degree = (set(), 0) if formula.is_Add else ({sympy.S.One}, 0)
    for part in parts:
        shape = _bases_and_degree(part)
        if shape is None:
            return None
        if formula.is_Add:
            bases, degree = bases | shape[0], max(degree, shape[1])
        else:
            bases, degree = {a * b for a in bases for b in shape[0]}, degree + shape[1]
    return bases, degree


def require_whole_conjugates(formula: SympyObject) -> None:
    """Refuse a formula unless it has one index, and treats all the roots of each polynomial alike."""
    import sympy

    if not isinstance(formula, sympy.Expr) or len(formula.free_symbols) > 1:
        raise InputError(f"the formula is {short_repr(formula)}; give a SymPy expression in one symbol")
    alpha = sympy.Dummy()
    summands: dict[SympyObject, list[set[SympyObject]]] = {}
    for summand in sympy.Add.make_args(formula):
        for root in summand.atoms(sympy.CRootOf):
            by_index = summands.setdefault(root.poly, [set() for _ in range(root.poly.degree())])
            by_index[root.index].add(summand.xreplace({root: alpha}))
    if any(forms != by_index[0] for by_index in summands.values() for forms in by_index):
        raise InputError(
            "the formula is not a sum over all the roots of its polynomials; "
            "make it with RationalGF.closed_form"
        )


def conjugate_sums(formula: SympyObject, n: int) -> Iterator[tuple[list[int], list[fmpq]]]:
    """Yield pairs (P, v) of polynomials: the formula at n is the sum of each v over the roots of its P."""
    import sympy

    alpha = sympy.Dummy()
    index = dict.fromkeys(formula.free_symbols, sympy.Integer(n))
    radicals = []
    for summand in sympy.Add.make_args(formula):
        root = next(iter(summand.atoms(sympy.CRootOf)), None)
        if root is None:
            radicals.append(summand.xreplace(index))
        elif root.index == 0:
            value = sympy.Poly(summand.xreplace({root: alpha} | index), alpha)
            minimal = [int(c) for c in reversed(root.poly.all_coeffs())]
            yield minimal, [_fraction(c) for c in reversed(value.all_coeffs())]
    rest = sympy.expand(sympy.Add(*radicals))
    if not rest.is_Rational:
        raise InputError(f"the formula gives {short_repr(rest)} at {n}; make it with RationalGF.closed_form")
    yield [0, 1], [_fraction(rest)]
