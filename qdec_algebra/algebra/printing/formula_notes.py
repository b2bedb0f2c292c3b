"""A formula for a(n) in LaTeX, where lists of constants and long polynomials have names, and notes."""

import math
from collections.abc import Mapping

from flint import fmpq

from ...notation.trees import OVER_ROOTS, Iterated, Name, Tree
from ...notation.writing import latex
from ...notation.writing.lines import Piece
from ...notation.writing.tree_latex import LatexWriter, letter_in_latex

# Up to this many lists are told apart by primes.
_MOST_PRIMES = 3


def formula_pieces(
    formula: Tree,
    periodic: Mapping[Tree, list[fmpq]],
    name: str,
    n: str,
    start: int,
    terms: Mapping[Tree, str] | None = None,
) -> list[Piece]:
    """Return the equation for the sequence ``name``, its range, and the notes that define its symbols.

    ``terms`` has the spellings of the terms of other sequences.
    """
    terms = terms or {}
    taken = {n, latex.base_letter(name), *map(letter_in_latex, formula.letters() - {"I"})}
    taken |= {spelling[0] for spelling in terms.values()}
    constant, polynomial, variable, root, unit = (
        latex.free_symbol(symbols, taken)
        for symbols in ("cde", "PQR", "xzt", (r"\alpha", r"\beta"), ("i", r"\mathrm{i}"))
    )
    labels: dict[Tree, str] = {Name("I"): "I" if n == "I" else unit, **terms}
    notes = []
    sums = [node for node in formula.walk() if isinstance(node, Iterated) and node.name == OVER_ROOTS]
    for k, node in enumerate(sums, 1):
        label = polynomial if len(sums) == 1 else f"{polynomial}_{{{k}}}"
        labels |= {node.letter: root, node.low: f"{label}({root})"}
        notes.append(
            latex.enclosed(
                LatexWriter({node.letter: variable}).pieces(node.low), rf"\quad {label}({variable})=", ""
            )
        )
    for k, (factor, values) in enumerate(periodic.items()):
        label = constant + ("'" * k if k < _MOST_PRIMES else f"^{{({k})}}")
        labels[factor] = rf"{label}_{{{n}\bmod {len(values)}}}"
        notes.append(_list_of_constants(label, values))
    return with_notes(LatexWriter(labels).pieces(formula), name, n, start, notes)


def with_notes(formula: list[Piece], name: str, n: str, start: int, notes: list[list[Piece]]) -> list[Piece]:
    """Return the equation for the sequence ``name``, its range, and some notes."""
    pieces = [*latex.enclosed(formula, latex.term(name, n) + "=", ""), rf"\quad({n}\ge {start})"]
    for note in notes:
        pieces = [*latex.enclosed(pieces, "", ","), note]
    return pieces


def _list_of_constants(label: str, values: list[fmpq]) -> list[Piece]:
    denominator = math.lcm(*(int(value.q) for value in values))
    entries = [f"{value * denominator}," for value in values]
    entries[-1] = entries[-1].removesuffix(",")
    scale = "" if denominator == 1 else latex.number(fmpq(1, denominator))
    names = rf"({label}_{{0}},\ldots,{label}_{{{len(values) - 1}}})"
    return latex.enclosed(entries, rf"\quad {names}={scale}(", ")")
