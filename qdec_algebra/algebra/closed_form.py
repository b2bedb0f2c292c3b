"""A formula for the terms of a rational function."""

from functools import cached_property
from typing import NamedTuple, Self

from flint import fmpq, fmpq_poly, fmpz_poly

from .. import limits
from ..arithmetic.polynomials import reverse
from ..arithmetic.quotients import PolyFraction, first_regular_index, signed
from ..arithmetic.roots.factoring import Factorization, irreducible_factors
from ..arithmetic.roots.partial_fractions import ConjugateTerms, conjugates, trace
from ..definitions.formulas.operations import from_first_terms
from ..definitions.solution_checks import check_formula
from ..errors import InputError, short_repr
from ..hosts.display import Displayed
from ..hosts.libraries import SageObject, SympyObject
from ..hosts.sage import from_sage, to_sage
from ..hosts.sympy import from_sympy, sympy_printing, to_sympy
from ..kernels.fitting.guessing import of_bounded_degree
from ..kernels.quotient_terms import term
from ..notation.trees import Tree
from ..notation.writing import latex, tree_text
from ..notation.writing.lines import CELL_WIDTH, DisplayLike, typeset
from ..support.arguments import integer
from ..support.pickling import pickled_by_name
from .printing.formula_notes import formula_pieces
from .printing.formula_trees import FormulaBuilder
from .printing.real_form import order_of, values_by_residue
from .terms import Term, to_term


class _Fields(NamedTuple):
    expression: SympyObject
    start: int


@pickled_by_name
class ClosedForm(_Fields, Displayed):
    """An exact formula for a(n), as the tuple ``(expression, start)``. Call it at an index or a symbol.

    :ivar expression: the formula in SymPy. It is a sum of polynomials in n times powers r^n, where a root r
        of degree 3 or more stands as a ``CRootOf``. In text and LaTeX, those are one sum over the roots.
    :ivar start: the first n at which it holds.

    >>> formula = RationalGF("u(n) = 2 u(n-1) + 3 n^2, u(0) = 1").closed_form()
    >>> formula, formula(10)
    (a(n) = 19*2^n - 3*n^2 - 12*n - 18 for n >= 0, 19018)
    >>> RationalGF("1/(1-x-x^3)").closed_form()
    a(n) = Sum_{r: r^3 - r^2 - 1 = 0} (9 - 2*r + 6*r^2)/31 * r^n for n >= 0
    """

    #: Whether the series is at hand, so that no value needs the expression.
    _has_function = False

    @classmethod
    def _of_function(cls, expression: SympyObject, start: int, f: PolyFraction) -> Self:
        """Return the formula for the terms of a series, which it then need not find again."""
        form = cls(expression, start)
        form._function = f
        form._has_function = True
        return form

    @classmethod
    def _of_series(cls, f: PolyFraction, variable: str | SympyObject) -> Self:
        parts = parts_of(f)
        start = first_regular_index(f)
        form = cls._of_function(expression_of(parts, to_sympy.symbol(variable), f, start), start, f)
        form._parts = parts
        return form

    @cached_property
    def _order(self) -> int | None:
        """A bound on the order of its recurrence, or None if it is not a sum of terms p(n) r^n."""
        from_sympy.require_whole_conjugates(self.expression)
        return from_sympy.order_bound(self.expression)

    @cached_property
    def _function(self) -> PolyFraction:
        """A series with these terms from ``start`` on. A pickle does not store it, so it is found again."""
        if self._order is None:
            raise InputError(
                f"the formula {short_repr(self.expression)} is not a sum of terms p(n) r^n; "
                "use its expression, or give it to RationalGF as text that begins with 'a(n) ='"
            )

        def first_terms(count: int) -> list[fmpq]:
            return [self._value_of_expression(n) for n in range(count)]

        return of_bounded_degree(first_terms, self._order)

    def _value_of_expression(self, n: int) -> fmpq:
        summands = from_sympy.conjugate_sums(self.expression, n)
        return sum((trace(fmpq_poly(value), fmpz_poly(minimal)) for minimal, value in summands), fmpq(0))

    @cached_property
    def _parts(self) -> list[ConjugateTerms]:
        return parts_of(self._function)

    def __reduce__(self) -> tuple[object, ...]:
        return ClosedForm, tuple(self)

    def __call__(self, n: int | SympyObject) -> Term | SympyObject:
        if from_sympy.is_sympy(n) and getattr(n, "free_symbols", None):
            return self.expression.subs(dict.fromkeys(self.expression.free_symbols, n))
        if from_sage.is_expression(n) and from_sage.has_variables(n):
            formula = self.to_sage()
            return formula.subs(dict.fromkeys(formula.variables(), n))
        n = integer(n, "the index n", 0)
        if n < self.start:
            raise InputError(
                f"the index n is {short_repr(n)}, and the formula holds from {self.start} on; ask the series"
            )
        if not self._has_function and self._order is None:
            return to_term(self._value_of_expression(n))
        return to_term(term(*self._function, n, None))

    def _index(self) -> str:
        return next((str(symbol) for symbol in self.expression.free_symbols), "n")

    def __str__(self) -> str:
        return self.text()

    def text(self, real: bool = False) -> str:
        """Return the formula as text.

        :class:`RationalGF` reads back the text of ``closed_form()``. It cannot read a ``rounded_form()`` that
        rounds the power of an irrational root.

        With ``real``, it has the cosines and the residue classes of :meth:`latex`. A list counts from 0.

        >>> print(RationalGF("1/((1-x)(1-x^2)(1-x^5))").closed_form().text(real=True))
        a(n) = n^2/20 + 2*n/5 + [20, 11, 20, 7, 12, 15, 16, 15, 12, 7][n mod 10]/20 for n >= 0
        """
        return self._named_text_("a", real)

    def _named_text_(self, name: str, real: bool) -> str:
        n = self._index()
        builder = FormulaBuilder(n, [latex.base_letter(name)])
        try:
            parts = self._parts
        except InputError:  # it was made from an expression of another kind
            if real:
                raise
            written = sympy_printing.text(self.expression)
        else:
            written = tree_text.text(
                self._checked(builder.real_form(parts) if real else builder.form_by_roots(parts), n)
            )
        return f"{name}({n}) = {written} for {n} >= {self.start}"

    def _checked(self, formula: Tree, n: str) -> Tree:
        check_formula(formula, n, self._function, self.start)
        return formula

    def _is_brief(self) -> bool:
        return sympy_printing.is_brief(self.expression)

    def __repr__(self) -> str:
        return str(self) if self._is_brief() else f"a(n) = ... (a long formula) for n >= {self.start}"

    def latex(self, name: str = "a", *, width: int | None = None, display: DisplayLike = False) -> str:
        r"""Return the formula for the sequence ``name``; the options are those of :meth:`RationalGF.latex`.

        Conjugate roots on the unit circle become cosines, or constants that depend on the residue of n.

        >>> print(RationalGF("1/((1-2x)(1+x^2))").closed_form().latex())
        a_{n}=\frac{4}{5}\cdot 2^{n}+\frac{1}{5}\cos \frac{\pi n}{2}+\frac{2}{5}\sin \frac{\pi n}{2}\quad(n\ge
        0)
        """
        n = index_in_latex(self._index())
        builder = FormulaBuilder(n)
        formula = self._checked(builder.real_form(self._parts), n)
        return typeset(formula_pieces(formula, builder.periodic, name, n, self.start), width, display)

    def _preview_(self) -> str:
        if self._is_brief():
            return self.latex(width=CELL_WIDTH)
        return rf"a_{{n}}=\sum_{{\alpha}}p_{{\alpha}}(n)\,\alpha^{{n}}\quad(n\ge {self.start})"

    def to_sympy(self) -> SympyObject:
        """Return ``expression``.

        >>> RationalGF("1/(1-x)^2").closed_form().to_sympy()
        n + 1
        """
        return self.expression

    def _sympy_(self) -> SympyObject:
        return self.expression

    def to_sage(self) -> SageObject:
        """Return the formula in Sage's symbolic ring, with roots of degree 3 or more from ``QQbar``.

        Such roots of unity become floors, so that an integer n gives an exact value.

        >>> RationalGF("1/((1-x)(1-2x))").closed_form().to_sage()
        2*2^n - 1
        """
        periodic = [part for part in self._parts if part.minimal.degree() > 2 and order_of(part)]
        total = to_sage.sum_over_roots(
            root_parts([part for part in self._parts if part not in periodic]), self._index()
        )
        return total + sum(to_sage.by_residue(values_by_residue([part]), self._index()) for part in periodic)

    def _symbolic_(self, ring: SageObject) -> SageObject:
        return ring(self.to_sage())


def index_in_latex(index: str) -> str:
    """Return the index if it is one Latin letter, and else n."""
    return index if len(index) == 1 and index.isascii() and index.isalpha() else "n"


def parts_of(f: PolyFraction) -> list[ConjugateTerms]:
    """Return what each irreducible factor of the denominator adds to the terms."""
    factors = irreducible_factors(f[1])
    require_low_degree(factors)
    return [conjugates(f, factor, multiplicity) for factor, multiplicity in factors]


def require_low_degree(factors: Factorization) -> None:
    """Refuse roots of too high a degree for a formula."""
    degree = max((factor.degree() for factor, _ in factors), default=0)
    limits.require_at_most(
        degree, "EXACT_DEGREE", "the degree of the roots in the formula", "use the recurrence"
    )


def expression_of(parts: list[ConjugateTerms], n: SympyObject, f: PolyFraction, start: int) -> SympyObject:
    """Return some parts in SymPy, after the witness has seen that they give the terms of a series."""
    formula = FormulaBuilder("n").form_by_roots(parts)
    check_formula(formula, "n", f, start)
    return to_sympy.expression(formula, {"n": n})


def series_of_parts(parts: list[ConjugateTerms]) -> PolyFraction:
    """Return the series whose terms are the sum of some parts."""
    denominator = fmpz_poly([1])
    for minimal, weights in parts:
        denominator *= reverse(minimal) ** len(weights)

    def term(n: int) -> fmpq:
        traces = (trace(w.left_shift(n), minimal) * n**j for minimal, ws in parts for j, w in enumerate(ws))
        return sum(traces, fmpq(0))

    return signed(*from_first_terms(list(map(term, range(denominator.degree()))), denominator))


def root_parts(parts: list[ConjugateTerms]) -> to_sage.RootParts:
    """Return the parts as Sage takes them."""
    return [(minimal.coeffs(), [weight.coeffs() for weight in weights]) for minimal, weights in parts]


def closed_form(f: PolyFraction, variable: str | SympyObject) -> ClosedForm:
    """Return the terms as a sum over the inverse roots of the denominator."""
    return ClosedForm._of_series(f, variable)
