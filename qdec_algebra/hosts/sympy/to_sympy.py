"""Our values as SymPy's. SymPy is imported only when one of these functions runs."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, reduce
from typing import assert_never

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from ...errors import InputError, short_repr
from ...notation.functions import ALL_FUNCTIONS
from ...notation.trees import (
    IMAGINARY_UNITS,
    OVER_ROOTS,
    ArrayTerm,
    Call,
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    RealRoot,
    SequenceTerm,
    Sum,
    Symbol,
    Tree,
    node_name,
)
from ..libraries import SYMPY_CONSTANTS, SympyObject

Coefficients = Sequence[fmpz] | Sequence[fmpq] | Sequence[fmpz | fmpq]

# Above this many terms, building an expression is no longer instant.
_INSTANT_TERMS = 2000


def simplified(tree: Tree) -> SympyObject:
    """Return the expression of a constant tree, with its logarithms taken apart."""
    import sympy

    return sympy.expand_log(expression(tree), factor=True)


def is_zero(tree: Tree) -> bool:
    """Whether SymPy simplifies a tree without terms to 0."""
    import sympy

    return bool(sympy.simplify(sympy.expand(simplified(tree))) == 0)


def expression(
    tree: Tree, symbols: Mapping[str, SympyObject] | None = None, keeps_names: bool = False
) -> SympyObject:
    """Return the SymPy expression of a tree. A letter that has no symbol gets one.

    A sequence that SymPy lacks is refused, unless it ``keeps_names`` as undefined functions.
    """
    import sympy

    if isinstance(tree, Iterated) and tree.name == OVER_ROOTS:
        return _over_roots(tree, symbols or {})
    parts = [expression(part, symbols, keeps_names) for part in tree.parts]
    match tree:
        case Numeral():
            return rational(tree.value)
        case Name() if tree.name in SYMPY_CONSTANTS:
            return getattr(sympy, SYMPY_CONSTANTS[tree.name])
        case Name():
            return (
                sympy.I if tree.name in IMAGINARY_UNITS else (symbols or {}).get(tree.name, symbol(tree.name))
            )
        case Call() | IntegerCall() if (row := ALL_FUNCTIONS.get(tree.name)) and row.sympy:
            return getattr(sympy, row.sympy)(*parts)
        case SequenceTerm() if keeps_names:
            return sympy.Function(tree.name)(*parts)
        case IntegerCall() if keeps_names and tree.name in ("pell", "jacobsthal"):
            return sympy.Function(ALL_FUNCTIONS[tree.name].text)(*parts)
        case RealRoot():
            poly = sympy.Poly(tree.coefficients[::-1], sympy.Symbol("x"))
            return sympy.rootof(poly, poly.count_roots(None, rational(tree.low)), radicals=poly.degree() == 2)
        case Negative():
            return -parts[0]
        case Inverse():
            return 1 / parts[0]
        case Sum():
            return sympy.Add(*parts)
        case Product():
            return sympy.Mul(*parts)
        case Power():
            return sympy.Pow(*parts)
        case Symbol() | Call() | IntegerCall() | SequenceTerm() | ArrayTerm() | Iterated():
            raise InputError(f"{node_name(tree)}{tree.where} has no form in SymPy; write it out")
        case _:
            assert_never(tree)


def rational(value: fmpz | fmpq) -> SympyObject:
    """Return a SymPy rational."""
    import sympy

    return sympy.Rational(int(value.numerator), int(value.denominator))


def symbol(name: SympyObject) -> SympyObject:
    """Return the symbol of that name; a symbol is returned as it is."""
    import sympy

    if not isinstance(name, str | sympy.Symbol):
        raise InputError(f"the variable is {short_repr(name)}; give a name or a SymPy symbol")
    return sympy.Symbol(name) if isinstance(name, str) else name


def polynomial(coefficients: Coefficients, at: SympyObject) -> SympyObject:
    """Return the polynomial with these rising coefficients, at a SymPy expression."""
    import sympy

    return sympy.Add(*(rational(c) * at**k for k, c in enumerate(coefficients) if c))


def bivariate_polynomial(
    terms: Mapping[tuple[int, int], fmpz], x: SympyObject, y: SympyObject
) -> SympyObject:
    """Return a polynomial in two symbols."""
    import sympy

    return sympy.Add(*(rational(c) * x**i * y**j for (i, j), c in terms.items()))


def series(coefficients: Coefficients, variable: SympyObject) -> SympyObject:
    """Return a truncated series with its order term."""
    import sympy

    x = symbol(variable)
    terms = [rational(c) * x**k for k, c in enumerate(coefficients) if c]
    # Adding an Order term by term would compare it with each of them, slowly.
    return sympy.Add(*terms, sympy.Order(x ** len(coefficients), x), evaluate=len(terms) < 50)


def real_root(coefficients: Coefficients, index: int) -> SympyObject:
    """Return the real root of that index, from the left, of an irreducible polynomial."""
    import sympy

    return sympy.CRootOf(sympy.Poly([rational(c) for c in coefficients[::-1]], symbol("x")), index)


def _over_roots(tree: Iterated, symbols: Mapping[str, SympyObject]) -> SympyObject:
    """Return a sum of w(r, n) r^n over the roots r of an irreducible polynomial, where w is a polynomial."""
    import sympy

    weight, power = tree.body.parts
    (index,) = power.parts[1].letters()
    ring = fmpq_mpoly_ctx.get((tree.letter.name, index))

    def coefficients(node: Tree) -> list[list[fmpq]]:
        """Return the polynomial in r that multiplies each power of n."""
        poly = _polynomial_in(ring, node)
        degree_in_r, degree_in_n = poly.degrees()
        return [[poly[k, j] for k in range(degree_in_r + 1)] for j in range(degree_in_n + 1)]

    roots = _roots(coefficients(tree.low)[0])
    values = [_at_conjugates(poly, roots) for poly in coefficients(weight)]
    n = symbols.get(index, symbol(index))
    return sympy.Add(*(_term_of_root(root, at_root, n) for root, *at_root in zip(roots, *values)))


def _polynomial_in(ring: fmpq_mpoly_ctx, tree: Tree) -> fmpq_mpoly:
    parts = [_polynomial_in(ring, part) for part in tree.parts]
    match tree:
        case Numeral():
            return ring.constant(tree.value)
        case Name():
            return ring.gen(ring.names().index(tree.name))
        case Sum():
            return reduce(operator.add, parts)
        case Product():
            return reduce(operator.mul, parts)
        case Negative():
            return -parts[0]
        case Inverse(Numeral(divisor)):
            return ring.constant(1 / divisor)
        case Power(_, Numeral(exponent)):
            return parts[0] ** int(exponent.p)
    raise AssertionError("the weight of a root is a polynomial")


def _at_conjugates(coefficients: Coefficients, roots: list[SympyObject]) -> list[SympyObject]:
    """Return a polynomial at each root of an irreducible one.

    SymPy takes long to put a sum in its normal form. That is the same at each root, so it is found once.
    """
    import sympy

    terms = [term.as_coeff_Mul() for term in sympy.Add.make_args(polynomial(coefficients, roots[0]))]
    exponents = [0 if power == 1 else int(power.as_base_exp()[1]) for _, power in terms]
    values = []
    for root in roots:
        powers = _powers(root.as_coeff_Mul()[1], len(roots))
        summands = [
            sympy.Mul._from_args((c, powers[k]), is_commutative=True) if k and c != 1 else c * powers[k]
            for (c, _), k in zip(terms, exponents)
        ]
        values.append(sympy.Add._from_args(summands, is_commutative=True))
    return values


@lru_cache(maxsize=512)
def _powers(root: SympyObject, count: int) -> list[SympyObject]:
    return [root**k for k in range(count)]


def with_free_weights(
    minimal: Coefficients, count: int, constants: Iterator[SympyObject], n: SympyObject
) -> SympyObject:
    """Return the sum of C n^j r^n over the roots r of a polynomial and j < ``count``, each with its own C."""
    import sympy

    return sympy.Add(*(next(constants) * n**j * root**n for root in _roots(minimal) for j in range(count)))


def _roots(minimal: Coefficients) -> list[SympyObject]:
    import sympy

    if len(minimal) == 2:
        return [-rational(minimal[0]) / rational(minimal[1])]
    if len(minimal) == 3:
        c, b, a = map(rational, minimal)
        spread = sympy.sqrt(b * b - 4 * a * c) / abs(2 * a)
        return [-b / (2 * a) - spread, -b / (2 * a) + spread]
    poly = sympy.PurePoly([rational(c) for c in minimal[::-1]], symbol("x"))
    # The constructor rescales the polynomial, as it will when a pickle is read. But it also factors it,
    # so it is called once only.
    scale, first = sympy.CRootOf(poly, 0).as_coeff_Mul()
    return [scale * sympy.CRootOf._new(first.poly, index) for index in range(poly.degree())]


def impulses(values: Coefficients, first: int, n: SympyObject) -> SympyObject:
    """Return the sequence that has these values from the index ``first`` on, and is otherwise 0."""
    import sympy

    return sympy.Add(*(rational(c) * sympy.KroneckerDelta(n, first + k) for k, c in enumerate(values) if c))


def at_real_root(
    minimal: Coefficients, index: int, weights: Sequence[Coefficients], variable: str
) -> SympyObject:
    """Return the sum of w_j(r) n^j r^n for the real root r of that index, from the left."""
    import sympy

    root = sympy.rootof(polynomial(minimal, symbol("x")), index, radicals=len(minimal) == 3)
    return _term_of_root(root, [polynomial(weight, root).expand() for weight in weights], symbol(variable))


def _term_of_root(root: SympyObject, weights: list[SympyObject], n: SympyObject) -> SympyObject:
    import sympy

    return sympy.Add(*(weight * n**j for j, weight in enumerate(weights))) * root**n


def floor(value: SympyObject) -> SympyObject:
    """Return the floor as it stands."""
    import sympy

    return sympy.floor(value, evaluate=False)


def refusal(value: object, remedy: str) -> Exception:
    """Return the error with which ``sympify`` turns one of our objects down."""
    import sympy

    return sympy.SympifyError(f"{type(value).__name__} of qdec_algebra: {remedy}")


def require_instant(value: object, terms: int) -> None:
    """Refuse an implicit conversion that would take a while."""
    if terms > _INSTANT_TERMS:
        raise refusal(value, f"it has {terms} terms; call to_sympy() to convert it all the same")


def minimal_polynomial(tree: Tree) -> list[int]:
    """Return the rising coefficients of the minimal polynomial of an algebraic tree."""
    import sympy

    return [int(c) for c in sympy.minimal_polynomial(expression(tree), polys=True).all_coeffs()[::-1]]
