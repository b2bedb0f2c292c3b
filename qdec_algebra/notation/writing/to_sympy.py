"""Our values as SymPy's. SymPy is imported only when one of these functions runs."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from flint import fmpq, fmpz

from ...errors import InputError, LimitError, shown
from ..hosts import SYMPY_CONSTANTS, SympyObject
from ..tree import Node
from . import latex

Coefficients = Sequence[fmpz] | Sequence[fmpq] | Sequence[fmpz | fmpq]

# Above this many terms, building an expression is no longer instant.
_INSTANT_TERMS = 2000


def simplified(tree: Node) -> SympyObject:
    """Return the expression of a constant tree, with its logarithms taken apart."""
    import sympy

    return sympy.expand_log(expression(tree), factor=True)


def expression(tree: Node) -> SympyObject:
    """Return the SymPy expression of a constant tree."""
    import sympy

    parts = [expression(part) for part in tree.parts]
    match tree.kind:
        case "number":
            return rational(tree.value)
        case "name":
            return getattr(sympy, SYMPY_CONSTANTS[tree.value])
        case "call":
            return getattr(sympy, tree.value)(*parts)
        case "root":
            coefficients, low, _ = tree.value
            poly = sympy.Poly(coefficients[::-1], sympy.Symbol("x"))
            return sympy.rootof(poly, poly.count_roots(None, rational(low)), radicals=poly.degree() == 2)
        case "negative":
            return -parts[0]
        case "inverse":
            return 1 / parts[0]
    return {"sum": sympy.Add, "product": sympy.Mul, "power": sympy.Pow}[tree.kind](*parts)


def rational(value: fmpz | fmpq) -> SympyObject:
    """Return a SymPy rational."""
    import sympy

    return sympy.Rational(int(value.numerator), int(value.denominator))


def symbol(name: SympyObject) -> SympyObject:
    """Return the symbol of that name; a symbol is returned as it is."""
    import sympy

    if not isinstance(name, str | sympy.Symbol):
        raise InputError(f"the variable is {shown(name)}; give a name or a SymPy symbol")
    return sympy.Symbol(name) if isinstance(name, str) else name


def polynomial(coefficients: Coefficients, at: SympyObject) -> SympyObject:
    """Return the polynomial with these rising coefficients, at a SymPy expression."""
    import sympy

    return sympy.Add(*(rational(c) * at**k for k, c in enumerate(coefficients) if c))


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


def floating(value: SympyObject, digits: int) -> SympyObject:
    """Return a SymPy float of that many digits from an mpmath number."""
    import sympy

    return sympy.Float(value, digits)


def sum_over_roots(
    parts: Iterable[tuple[Coefficients, Sequence[Coefficients]]], variable: SympyObject
) -> SympyObject:
    """Return the sum of w_j(r) n^j r^n over j, the roots r of an irreducible f, and the parts (f, [w_0, w_1, ...])."""
    import sympy

    n, total = symbol(variable), []
    for minimal, weights in parts:
        poly = sympy.PurePoly([rational(c) for c in minimal[::-1]], symbol("x"))
        # Building each CRootOf through the constructor would factor the polynomial again for every root.
        roots = (
            poly.all_roots()
            if poly.degree() <= 2
            else [sympy.CRootOf._new(poly, k) for k in range(poly.degree())]
        )
        for root in roots:
            values = [polynomial(weight, root) for weight in weights]
            values = [value.expand() for value in values] if poly.degree() == 2 else values
            total.append(sympy.Add(*(value * n**j for j, value in enumerate(values))) * root**n)
    return sympy.Add(*total)


def refusal(value: object, remedy: str) -> Exception:
    """Return the error with which ``sympify`` turns one of our objects down."""
    import sympy

    return sympy.SympifyError(f"{type(value).__name__} of qdec_algebra: {remedy}")


def require_instant(value: object, terms: int) -> None:
    """Refuse an implicit conversion that would take a while."""
    if terms > _INSTANT_TERMS:
        raise refusal(value, f"it has {terms} terms; call to_sympy() to convert it all the same")


def text(value: SympyObject) -> str:
    """Return an expression as plain text."""
    try:
        return str(value).replace("**", "^")
    except ValueError:
        raise LimitError(
            "the formula holds an integer too long for SymPy to print; ask for its LaTeX"
        ) from None


def latex_pieces(value: SympyObject) -> list[str]:
    """Return an expression as LaTeX, in pieces between which a line may break. Numbers may have any size."""
    import sympy

    if value.is_Add:
        terms = [latex_pieces(term) for term in value.as_ordered_terms(order="rev-lex")]
        return [
            piece
            for k, own in enumerate(terms)
            for piece in latex.enclosed(own, "+" * (k > 0 and own[0][0] != "-"), "")
        ]
    scale, rest = value.as_coeff_Mul()
    if rest != 1 and (value.is_number or value.is_Pow) and _is_short(value):
        return [_printed(value)]
    pieces = [latex.number(fmpq(int(scale.p), int(scale.q)))]
    if rest == 1:
        return pieces
    for factor in sorted(
        sympy.Mul.make_args(rest), key=lambda f: (f.is_Pow and not f.exp.is_number, sympy.default_sort_key(f))
    ):
        if factor.is_Add or factor.is_Pow and not _is_short(factor):
            base, exponent = factor.as_base_exp()
            own = latex.enclosed(
                latex_pieces(base), r"\bigl(", r"\bigr)" + f"^{{{_printed(exponent)}}}" * (exponent != 1)
            )
        else:
            own = [_printed(factor)]
        if pieces in (["1"], ["-1"]):
            pieces = latex.enclosed(own, pieces[0][:-1], "")
        else:
            pieces += latex.enclosed(own, r"\cdot " if own[0][0].isdigit() else " ", "")
    return pieces


def _is_short(value: SympyObject) -> bool:
    import sympy

    return (
        sum(abs(part.p).bit_length() + part.q.bit_length() + 8 for part in value.atoms(sympy.Rational)) < 90
    )


def _printed(value: SympyObject) -> str:
    import sympy

    try:
        return sympy.latex(value)
    except ValueError:
        raise LimitError(
            "the formula holds an integer too long for SymPy to print; use the expression itself"
        ) from None


def by_conjugates(value: SympyObject) -> Iterator[tuple[list[fmpz], SympyObject]]:
    """Undo :func:`sum_over_roots`: yield ([], the part in radicals), then each polynomial and its summand in alpha."""
    import sympy

    plain, sums = [], []
    for term in sympy.Add.make_args(value):
        root = next(
            (f.base for f in sympy.Mul.make_args(term) if f.is_Pow and isinstance(f.base, sympy.CRootOf)),
            None,
        )
        if root is None:
            plain.append(term)
        elif root.index == 0:
            sums.append(
                (
                    [fmpz(int(c)) for c in root.poly.all_coeffs()[::-1]],
                    term.xreplace({root: sympy.Symbol("alpha")}),
                )
            )
    if value == 0 or plain:
        yield [], sympy.Add(*plain)
    yield from sums


def is_brief(value: SympyObject) -> bool:
    """Whether an expression is small enough to show whole; the answer comes at once."""
    import sympy

    parts = list(islice(sympy.preorder_traversal(value), 1500))
    return len(parts) < 1500 and all(max(abs(part.p), part.q) < 10**60 for part in parts if part.is_Rational)


def minimal_polynomial(tree: Node) -> list[int]:
    """Return the rising coefficients of the minimal polynomial of an algebraic tree."""
    import sympy

    return [int(c) for c in sympy.minimal_polynomial(expression(tree), polys=True).all_coeffs()[::-1]]
