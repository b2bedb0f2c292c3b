"""A formula for integer terms with one floor or one rounding."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

from flint import acb, acb_poly, arb, fmpq, fmpq_poly, fmpz_poly

from .. import limits
from ..arithmetic.polynomials import roots_of
from ..arithmetic.quotients import PolyFraction, first_regular_index
from ..arithmetic.roots.factoring import is_palindromic
from ..arithmetic.roots.partial_fractions import ConjugateTerms
from ..definitions.solution_checks import check_formula
from ..errors import InputError, short_repr
from ..hosts.libraries import SageObject
from ..hosts.sage import to_sage
from ..hosts.sympy import to_sympy
from ..notation.building import polynomial, total
from ..notation.trees import IntegerCall, Tree
from ..notation.writing import latex, tree_text
from ..notation.writing.lines import PAGE_WIDTH, DisplayLike, line_width, typeset
from ..notation.writing.tree_latex import LatexWriter
from ..reals.decimals import decimal_text
from ..reals.rounding import BallOrRational, InsufficientPrecision, certify
from ..support.pickling import pickled_by_name
from .closed_form import ClosedForm, closed_form, expression_of, parts_of, root_parts, series_of_parts
from .printing.floors import FloorLayout
from .printing.formula_notes import with_notes
from .printing.formula_trees import FormulaBuilder
from .printing.real_form import order_of, values_by_residue

_DIGITS = 15
_HALF = fmpq(1, 2)


class _LargeRoot(NamedTuple):
    """The one root of a part that lies outside the unit circle, and its place among the real roots."""

    part: ConjugateTerms
    place: int
    ball: arb


def _refusal(reason: str) -> InputError:
    return InputError(f"there is no form with one floor or one rounding, since {reason}; use closed_form()")


@pickled_by_name
class RoundedForm(ClosedForm):
    """The floor of some exact parts, or the integer nearest to them and to the term of one large root."""

    _exact: list[ConjugateTerms]
    _large: _LargeRoot | None

    @classmethod
    def _of_parts(
        cls, f: PolyFraction, exact: list[ConjugateTerms], large: _LargeRoot | None, start: int
    ) -> Self:
        inside = expression_of(exact, to_sympy.symbol("n"), series_of_parts(exact), 0)
        if large is not None:
            weights = [weight.coeffs() for weight in large.part.weights]
            inside += to_sympy.at_real_root(large.part.minimal.coeffs(), large.place, weights, "n")
            inside += to_sympy.rational(_HALF)
        form = cls._of_function(to_sympy.floor(inside), start, f)
        form._exact = exact
        form._large = large
        return form

    @classmethod
    def _of(cls, numerator: list[int], denominator: list[int]) -> ClosedForm:
        """Pickles call this by name."""
        return rounded_form((fmpz_poly(numerator), fmpz_poly(denominator)))

    def __reduce__(self) -> tuple[object, ...]:
        return RoundedForm._of, tuple(list(map(int, poly.coeffs())) for poly in self._function)

    def _exact_summands(self, builder: FormulaBuilder, shift: fmpq) -> list[Tree]:
        return [summand for part in _plus_constant(self._exact, shift) for summand in builder.summands(part)]

    def _rounded(self, builder: FormulaBuilder, function: str, summands: list[Tree]) -> Tree:
        formula = IntegerCall((total(summands),), function)
        letters = {} if self._large is None else {builder.root.name: acb(self._large.ball)}
        check_formula(formula, "n", self._function, self.start, letters)
        return formula

    def _named_text_(self, name: str, real: bool) -> str:
        builder = FormulaBuilder("n", [latex.base_letter(name)])
        large = self._large
        leading = [] if large is None else builder.of_one_root(large.part, large.place)
        summands = leading + self._exact_summands(builder, fmpq(0))
        formula = self._rounded(builder, "floor" if large is None else "round", summands)
        text = f"{name}(n) = {tree_text.text(formula)} for n >= {self.start}"
        if large is not None and large.part.minimal.degree() > 2:
            minimal = tree_text.text(polynomial(large.part.minimal, builder.root))
            text += (
                f", where {builder.root.name} ~ {decimal_text(large.ball, _DIGITS)} is a root of {minimal}"
            )
        return text

    def _is_brief(self) -> bool:
        return len(self.text()) < 1000

    def latex(self, name: str = "a", *, width: int | None = None, display: DisplayLike = False) -> str:
        builder = FormulaBuilder("n", [latex.base_letter(name)])
        large = self._large
        exact = self._exact_summands(builder, fmpq(0) if large is None else _HALF)
        floor = FloorLayout(builder, name, line_width(width, display) or PAGE_WIDTH)
        if large is not None:
            floor.add_root(large.part, large.place, decimal_text(large.ball, _DIGITS))
        floor.add_exact_part(exact)
        formula = LatexWriter(floor.labels).pieces(self._rounded(builder, "floor", floor.summands))
        return typeset(with_notes(formula, name, "n", self.start, floor.notes), width, display)

    def to_sage(self) -> SageObject:
        inside = to_sage.sum_over_roots(root_parts(self._exact), "n")
        if self._large is not None:
            part, place, _ = self._large
            weights = [weight.coeffs() for weight in part.weights]
            inside += to_sage.at_real_root(part.minimal.coeffs(), place, weights, "n") + to_sage.rational(
                _HALF
            )
        return to_sage.floor(inside)


def rounded_form(f: PolyFraction) -> ClosedForm:
    """Return the form, or say why there is none. A formula in integer powers and polynomials needs none."""
    if f[1][0] != 1:
        raise _refusal("the terms are not all integers")
    parts = parts_of(f)
    periodic = [part for part in parts if order_of(part) > 1 and len(part.weights) == 1]
    exact = [part for part in parts if part.minimal.degree() == 1 and order_of(part) < 2]
    others = [part for part in parts if part not in (*periodic, *exact)]
    if not periodic and not others:
        return closed_form(f, "n")
    if any(map(order_of, others)):
        raise _refusal("the periodic part grows with n")
    if len(others) > 1:
        raise _refusal("several irrational poles lie within the unit circle")
    period = math.lcm(*map(order_of, periodic))
    limits.require_at_most(period, "PERIOD", "the period of the formula", "use closed_form()")
    values = values_by_residue(periodic)[0] if periodic else [fmpq(0)]
    span = max(values) - min(values)
    if span >= 1:
        raise _refusal(f"the periodic part spans {short_repr(span)}, which is not below 1")

    start = first_regular_index(f)
    large = None
    shift = max(values)
    if others:
        shift -= span / 2
        large, start = _with_large_root(others[0], [value - shift for value in values], start)
    return RoundedForm._of_parts(f, _plus_constant(exact, shift), large, start)


def _plus_constant(parts: list[ConjugateTerms], constant: fmpq) -> list[ConjugateTerms]:
    """Return parts with rational roots, with a number added to the polynomial in n."""
    powers = sorted((part for part in parts if order_of(part) != 1), key=lambda part: -abs(part.minimal[0]))
    first, *rest = next((part.weights for part in parts if order_of(part) == 1), [fmpq_poly([])])
    return [*powers, ConjugateTerms(fmpz_poly([-1, 1]), [first + constant, *rest])]


def _with_large_root(part: ConjugateTerms, periodic: Sequence[fmpq], start: int) -> tuple[_LargeRoot, int]:
    """Return the large root, and the least n >= ``start`` from which all that is left stays below 1/2."""
    if part.minimal.degree() > 2 and is_palindromic(part.minimal):
        raise _refusal("several poles lie within the unit circle or on it")
    room = _HALF - max(map(abs, periodic))

    def compute(_: int) -> tuple[list[BallOrRational], tuple[_LargeRoot, int]]:
        roots = roots_of(part.minimal)
        small = [root for root in roots if abs(root) < 1]
        large = [k for k, root in enumerate(roots) if abs(root) > 1]
        if len(large) > 1:
            raise _refusal("several poles lie within the unit circle")
        if len(small) + len(large) < len(roots):
            raise InsufficientPrecision
        terms = [(j, acb_poly(weight)(root), root) for root in small for j, weight in enumerate(part.weights)]

        def is_surely_small(n: int) -> bool:
            # From n = j / -log|r| on, n^j |r|^n falls.
            falls = all(n >= j / -abs(root).log() for j, _, root in terms if j)
            return falls and sum(abs(c) * n**j * abs(root) ** n for j, c, root in terms) < room

        n = start
        while not is_surely_small(n):
            n += n // 8 + 1
            limits.require_at_most(
                n, "PERIOD", "the index from which the rounding holds", "use closed_form()"
            )
        while n > start:
            rest = sum((c * (n - 1) ** j * root ** (n - 1) for j, c, root in terms), acb(0)).real
            size = abs(rest + periodic[(n - 1) % len(periodic)])
            if not size < _HALF:  # at a tie, the rounding would be open
                if not size > _HALF and size.rad() > fmpq(1, 2**40):
                    raise InsufficientPrecision
                break
            n -= 1
        return [roots[large[0]].real], (_LargeRoot(part, large[0], roots[large[0]].real), n)

    _, found = certify(compute, _DIGITS, max(weight.numer().height_bits() for weight in part.weights))
    return found
