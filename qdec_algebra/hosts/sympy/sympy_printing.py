"""SymPy's expressions as text and LaTeX. SymPy is imported only when one of these functions runs."""

from itertools import islice

from flint import fmpq

from ...errors import LimitError
from ...notation.writing import latex
from ...notation.writing.boxes import Box, Height
from ...notation.writing.lines import Piece, joined
from ..libraries import SympyObject


def text(value: SympyObject) -> str:
    """Return an expression as plain text."""
    import sympy

    # To sort the terms of a sum, SymPy would compute each root in it.
    order = "none" if value.has(sympy.CRootOf) else None
    try:
        return str(sympy.sstr(value, order=order)).replace("**", "^")
    except ValueError:
        raise LimitError(
            "the formula holds an integer too long for SymPy to print; ask for its LaTeX"
        ) from None


def latex_pieces(value: SympyObject) -> list[Piece]:
    """Return a constant as LaTeX, in pieces between which a line may break. Numbers may have any size."""
    import sympy

    if value.is_Rational:
        return [latex.number(fmpq(int(value.p), int(value.q)))]
    if _is_short(value):
        return [_printed(value)]
    pieces: list[Piece] = []
    if value.is_Add:
        for summand in value.as_ordered_terms(order="rev-lex"):
            written = latex_pieces(summand)
            pieces.append(
                latex.enclosed(written, "+" if pieces and not joined(written).startswith("-") else "", "")
            )
        return pieces
    if value.is_Mul:
        for factor in sympy.Mul.make_args(value):
            written = _bracketed(factor).pieces if factor.is_Add else latex_pieces(factor)
            pieces.append(latex.enclosed(written, r"\cdot " if pieces else "", ""))
        return pieces
    if value.is_Pow:
        exponent = _printed(value.exp).replace(r"\frac", r"\tfrac")
        return _bracketed(value.base).before(f"^{{{exponent}}}").pieces
    return [_printed(value)]


def _bracketed(value: SympyObject) -> Box:
    import sympy

    has_a_fraction = any(part.as_numer_denom()[1] != 1 for part in sympy.Add.make_args(value))
    return Box(latex_pieces(value), height=Height.TALL if has_a_fraction else Height.NESTED).bracketed()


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


def is_brief(value: SympyObject) -> bool:
    """Whether an expression is small enough to show whole; the answer comes at once."""
    import sympy

    parts = list(islice(sympy.preorder_traversal(value), 1500))
    return len(parts) < 1500 and all(max(abs(part.p), part.q) < 10**60 for part in parts if part.is_Rational)
