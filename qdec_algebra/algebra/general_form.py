"""A formula for the solutions of a recurrence, with symbols and free constants."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import count

from flint import fmpq, fmpq_poly

from ..arithmetic.fields import UnivariateFraction
from ..arithmetic.polynomials import reverse
from ..arithmetic.roots.factoring import irreducible_factors
from ..arithmetic.roots.partial_fractions import ConjugateTerms
from ..definitions.formulas.operations import shift
from ..definitions.recurrences.general_solution import GeneralSolution, SymbolicCoefficient, general_solution
from ..definitions.solution_checks import check_formula
from ..errors import InputError, short_repr
from ..hosts.libraries import SympyObject
from ..hosts.recurrence_objects import EquationReader
from ..hosts.sage.sage_exit import with_sage_results
from ..hosts.sympy import to_sympy
from ..notation.building import total
from ..notation.reading.texts.equations import Statement
from ..notation.reading.texts.programs import PROGRAMS
from ..notation.reading.texts.statements import read_statement
from ..notation.trees import Name, Product, SequenceTerm, Sum, Tree
from ..notation.writing import tree_text
from ..notation.writing.lines import DisplayLike, typeset
from ..notation.writing.tree_latex import letter_in_latex
from .closed_form import expression_of, parts_of, require_low_degree, series_of_parts
from .printing.formula_notes import formula_pieces
from .printing.formula_trees import FormulaBuilder, multiplied
from .symbolic_coefficients import solved_by_sympy


class GeneralForm:
    """The parts of a general solution, root by root."""

    def __init__(self, solution: GeneralSolution) -> None:
        self._solution = solution
        factors = irreducible_factors(solution.homogeneous)
        require_low_degree(factors)
        #: The minimal polynomial of each root that has free weights, and the number of those.
        self._free_roots = [(reverse(factor), multiplicity) for factor, multiplicity in factors]

    def _parts(self, f: UnivariateFraction) -> list[ConjugateTerms]:
        """Return what the poles add to a series, less what the free weights take in."""
        parts = []
        for minimal, weights in parts_of(shift(f.pair, -self._solution.origin)):
            free = next((k for other, k in self._free_roots if other == minimal), 0)
            if len(weights) > free:
                parts.append(ConjugateTerms(minimal, [fmpq_poly([])] * free + weights[free:]))
        return parts

    def _constants(self, letter: str, taken: set[str]) -> Iterator[str]:
        solution = self._solution
        used = {
            solution.letter,
            *taken,
            *(name for fs in solution.multiples for name in Product(fs).letters()),
        }
        return (name for k in count() if (name := f"{letter}{k}") not in used)

    @property
    def start(self) -> int:
        """The index from which the formula in text and LaTeX holds."""
        solution = self._solution
        return solution.origin + max(
            len(_polynomial_part(f)) for f in (*solution.multiples.values(), *solution.free)
        )

    def _tree(self, name: str) -> tuple[Tree, FormulaBuilder]:
        """Return the formula for a sequence of that name, and the builder that has its periodic factors."""
        solution = self._solution
        symbols = {letter for factors in solution.multiples for letter in Product(factors).letters()}
        if name in (solution.letter, *symbols) and name != solution.sequence:
            raise InputError(f"the name {short_repr(name)} is a letter in the solution; give another")
        builder = FormulaBuilder(solution.letter, {name, *symbols})
        constants = map(Name, self._constants("K" if "C" in (name[0], *symbols) else "C", set()))
        summands = [
            summand
            for poly, k in self._free_roots
            for summand in builder.with_free_weights(poly, k, constants)
        ]
        for factors, f in [*(((next(constants),), f) for f in solution.free), *solution.multiples.items()]:
            if not (parts := self._parts(f)):
                continue
            formula = builder.real_form(parts)
            check_formula(formula, solution.letter, series_of_parts(parts), 0)
            if not factors:
                summands += formula.parts if isinstance(formula, Sum) else [formula]
            else:
                summands.append(multiplied(factors, formula))
        return total(summands), builder

    def text(self, name: str) -> str:
        """Return the formula as text, with cosines and residue classes."""
        n = self._solution.letter
        return f"{name}({n}) = {tree_text.text(self._tree(name)[0])} for {n} >= {self.start}"

    def latex(self, name: str, *, width: int | None = None, display: DisplayLike = False) -> str:
        """Return the same in LaTeX."""
        formula, builder = self._tree(name)
        n = letter_in_latex(self._solution.letter)
        return typeset(formula_pieces(formula, builder.periodic, name, n, self.start), width, display)

    def to_sympy(self, symbols: Mapping[str, SympyObject]) -> SympyObject:
        """Return the formula. Where some first terms do not follow it, it has Kronecker's deltas."""
        solution = self._solution
        n = symbols.get(solution.letter, to_sympy.symbol(solution.letter))
        constants = map(to_sympy.symbol, self._constants("C", set(symbols)))

        def formula(f: UnivariateFraction) -> SympyObject:
            early = to_sympy.impulses(_polynomial_part(f), solution.origin, n)
            parts = self._parts(f)
            return expression_of(parts, n, series_of_parts(parts), 0) + early

        summands = [
            to_sympy.with_free_weights(poly.coeffs(), k, constants, n) for poly, k in self._free_roots
        ]
        summands += [next(constants) * formula(f) for f in solution.free]
        for factors, f in solution.multiples.items():
            summands.append(to_sympy.expression(Product(factors), symbols) * formula(f))
        return sum(summands)


def _polynomial_part(f: UnivariateFraction) -> list[fmpq]:
    return (fmpq_poly(f.numerator) // fmpq_poly(f.denominator)).coeffs()


@partial(with_sage_results, name="rsolve")
def rsolve(
    equation: object, unknown: object = None, initial: object = None, init: object = None
) -> SympyObject:
    """Solve a linear recurrence with constant coefficients, and return its term as a SymPy expression.

    Under :func:`use_sage` it is one of Sage's.

    The arguments are those of ``sympy.rsolve``, or Sage's equations, or text. An expression stands for the
    equation that sets it to 0. ``initial`` is a list such as ``[0, 1]``, or a dict such as ``{y(1): 1}``,
    and ``init`` is SymPy's name for it. Terms that it leaves open give free constants ``C0``, ``C1``, and so
    on. Symbols may stand in the initial terms, and as factors of the inhomogeneous term. Initial terms that
    no solution has raise :class:`InputError`.

    The method is partial fractions of the generating function. A root of degree 3 or more is a ``CRootOf``.
    With symbols in its coefficients, SymPy solves the rule, and its answer is checked at several rational
    values. That holds for generic values of the symbols.

    >>> rsolve("a(n) = a(n-1) + 2 a(n-2) + 2n")
    (-1)**n*C0 + 2**n*C1 - n - 5/2
    >>> import sympy
    >>> y, (n, c) = sympy.Function("y"), sympy.symbols("n c")
    >>> rsolve(y(n + 1) - 2 * y(n) - 1, y(n), {y(0): c})
    2**n*c + 2**n - 1
    """
    if initial is None:
        initial = init
    elif init is not None:
        raise InputError(
            f"the initial terms are {short_repr(initial)} and {short_repr(init)}; give them once"
        )
    reader = EquationReader()
    name = f"the recurrence {short_repr(equation)}"
    statement = recurrence_in(equation) if isinstance(equation, str) else reader.statement(equation)
    sequence = statement.sequences()[0]
    if unknown is not None:
        sequence = _sequence_named(unknown, statement, reader, name)
    if initial is not None:
        terms = list(reader.initial_terms(initial, [sequence]))
        for clauses in (statement.clauses, *statement.other_readings):
            clauses += terms
    try:
        solution = general_solution(statement, sequence, name)
    except SymbolicCoefficient:
        return solved_by_sympy(statement, sequence, reader.symbols, name)
    return GeneralForm(solution).to_sympy(reader.symbols)


def recurrence_in(text: str) -> Statement:
    """Return the equations in a text. A bare formula is set to 0."""
    is_bare = "=" not in text and not text.lstrip().startswith(PROGRAMS)
    statement = read_statement(f"{text} = 0" if is_bare else text)
    if statement.is_function:
        raise InputError(f"{short_repr(text)} is no recurrence; give one, such as 'a(n) = 2 a(n-1)'")
    return statement


def _sequence_named(unknown: object, statement: Statement, reader: EquationReader, name: str) -> str:
    """Return the name in y, y(n) or "y(n)", which must be a sequence of the statement at its index."""
    if isinstance(unknown, str) and "(" in unknown:
        term = recurrence_in(unknown).clauses[0].sides[0]
    elif isinstance(unknown, str | type) or callable(unknown) and not hasattr(unknown, "subs"):
        term = SequenceTerm(str(unknown), Product(()))
    else:
        term = reader.tree(unknown)
    indices = statement.index_letters()
    if not (
        isinstance(term, SequenceTerm) and term.name in statement.sequences() and term.letters() <= indices
    ):
        raise InputError(f"{short_repr(unknown)} is not a term in {name}; give one, such as y(n)")
    return term.name
