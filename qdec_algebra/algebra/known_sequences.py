"""A formula for the terms in sequences that the reader knows, such as the Fibonacci numbers.

Where h(n) = ±^n g(kn + i) shares poles with f, the part of f at those poles is a combination of the
n^j h(n) for a few neighbouring i. One linear system gives it, and what is left has the usual closed form.
"""

import math
from collections.abc import Iterator, Mapping
from operator import call, methodcaller
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from ..arithmetic import quotients
from ..arithmetic.polynomials import monomial
from ..arithmetic.quotients import PolyFraction, first_regular_index, polynomial_gcd
from ..arithmetic.roots.factoring import irreducible_factors
from ..definitions.formulas import closure, operations
from ..definitions.formulas.term_formulas import TermFormula
from ..definitions.solution_checks import check_formula
from ..errors import InputError, short_repr
from ..hosts.libraries import SageObject, SympyObject
from ..hosts.sympy import to_sympy
from ..notation.building import falling_powers, multiple_of, signed_summands, total
from ..notation.reading.tokens import is_reserved
from ..notation.trees import IntegerCall, Name, Power, SequenceTerm, Sum, Tree, number, substituted
from ..notation.writing import latex, tree_text
from ..notation.writing.lines import DisplayLike, joined, typeset
from ..notation.writing.tree_latex import LatexWriter
from .closed_form import (
    ClosedForm,
    closed_form,
    expression_of,
    index_in_latex,
    parts_of,
    require_low_degree,
    series_of_parts,
)
from .printing.formula_notes import formula_pieces
from .printing.formula_trees import FormulaBuilder, content_of, scaled_sum

#: The sequences that go by name, each with its letter in LaTeX.
NAMED = {"Fibonacci": "F", "Lucas": "L", "Pell": "P", "Jacobsthal": "J"}
_N = Name("n")
# The steps k that are tried, for a sequence of low order and for any other.
_MOST_STEPS, _FEW_STEPS, _LOW_ORDER = 12, 2, 10
# The first of the neighbouring shifts. Only a sequence that goes by name has terms at negative indices.
_FIRST_SHIFTS, _NEGATIVE_SHIFTS = (0, 1, 2, 3, 4), (-1, -2)


class _Basis(NamedTuple):
    """The sequences sign^n g(step n + i), for the g of that name. One that goes by name has no function."""

    name: str
    function: PolyFraction | None
    step: int
    sign: int

    def term(self, shift: int) -> Tree:
        multiple = multiple_of(fmpq(self.step), [_N])
        index = Sum((multiple, number(shift))) if shift else multiple
        return (
            IntegerCall((index,), self.name.lower())
            if self.function is None
            else SequenceTerm(self.name, index)
        )

    def series(self, shift: int) -> PolyFraction:
        if self.function is None:
            found = TermFormula(self.name, "n").sequence(self.term(shift)).fraction()
            assert found is not None
        else:
            found = operations.multisection(self.function, self.step, shift)
        mirror = fmpz_poly([0, self.sign])
        return quotients.lowest_terms(found[0](mirror), found[1](mirror))


class _Combination(NamedTuple):
    """Some summands in known sequences, and what they leave of a function."""

    summands: list[Tree]
    rest: PolyFraction


def _bases(using: Mapping[str, PolyFraction | None]) -> Iterator[_Basis]:
    for step in range(1, _MOST_STEPS + 1):
        for name, function in using.items():
            if step <= _FEW_STEPS or function is None or function[1].degree() <= _LOW_ORDER:
                yield from (_Basis(name, function, step, sign) for sign in (1, -1))


def _shared_poles(f: PolyFraction, basis: _Basis) -> tuple[list[fmpz_poly], int]:
    """Return the factors that both denominators have, and their highest multiplicity in that of f.

    A root of unity reads better in the usual form, unless the known sequence has no other.
    """
    known = [factor for factor, _ in irreducible_factors(basis.series(0)[1])]
    growing = [factor for factor in known if not (factor * factor.leading_coefficient()).is_cyclotomic()]
    shared = [(factor, k) for factor, k in irreducible_factors(f[1]) if factor in (growing or known)]
    require_low_degree(shared)
    return [factor for factor, _ in shared], max((k for _, k in shared), default=0)


def _times_n(f: PolyFraction) -> PolyFraction:
    return quotients.product(operations.derivative(f, 1), (monomial(1), fmpz_poly([1])))


def _weights(f: PolyFraction, columns: list[PolyFraction], poles: fmpz_poly) -> list[fmpq] | None:
    """Return a combination of the columns whose difference from f lacks those poles, if there is one."""
    common = closure.least_common_multiple(g[1] for g in (f, *columns))
    modulus = fmpq_poly(polynomial_gcd(common, poles ** (common.degree() // poles.degree())))
    remainders = [fmpq_poly(p) * (fmpq_poly(common) / fmpq_poly(q)) % modulus for p, q in (*columns, f)]
    reduced, rank = fmpq_mat([[poly[k] for poly in remainders] for k in range(modulus.degree())]).rref()
    weights = [fmpq(0)] * len(columns)
    for row in reduced.tolist()[:rank]:
        pivot = next(k for k, entry in enumerate(row) if entry)
        if pivot == len(columns):
            return None
        weights[pivot] = row[-1]
    return weights


def _combination(
    f: PolyFraction, basis: _Basis, poles: fmpz_poly, powers: int, first: int
) -> _Combination | None:
    shifts = range(first, first + poles.degree())
    columns = [basis.series(shift) for shift in shifts]
    for _ in range(powers - 1):
        columns += map(_times_n, columns[-len(shifts) :])
    weights = _weights(f, columns, poles)
    if weights is None:
        return None
    for weight, column in zip(weights, columns):
        f = quotients.subtract(f, quotients.product(column, quotients.from_polynomial(fmpq_poly([weight]))))
    multiples = []
    for place, shift in reversed(list(enumerate(shifts))):
        if poly := falling_powers(weights[place :: len(shifts)], _N):
            content = content_of(poly)
            factors = (
                poly[0][1]
                if len(poly) == 1
                else (total(signed_summands([(c / content, n) for c, n in poly])),)
            )
            multiples.append((content, (*factors, basis.term(shift))))
    return _Combination(scaled_sum(multiples, *([Power(number(-1), _N)] if basis.sign < 0 else [])), f)


def _in_known_sequences(f: PolyFraction, using: Mapping[str, PolyFraction | None]) -> _Combination:
    found = _Combination([], f)
    done: list[fmpz_poly] = []
    for basis in _bases(using):
        shared, powers = _shared_poles(found.rest, basis)
        if not shared or any(factor in done for factor in shared):
            continue
        poles = math.prod(shared, start=fmpz_poly([1]))
        firsts = _FIRST_SHIFTS + (_NEGATIVE_SHIFTS if basis.function is None else ())
        choices = filter(None, (_combination(found.rest, basis, poles, powers, first) for first in firsts))
        if best := min(choices, key=_length, default=None):
            found = _Combination(found.summands + best.summands, best.rest)
            done += shared
    return found


def _length(combination: _Combination) -> int:
    return len(tree_text.text(total(combination.summands))) + 3 * combination.rest[1].degree()


class KnownForm(ClosedForm):
    """A closed form in which some known sequences stand for the poles that they share."""

    _combination: _Combination
    _using: Mapping[str, PolyFraction | None]
    #: The call that makes it again.
    _origin: tuple[methodcaller, object]

    def __reduce__(self) -> tuple[object, ...]:
        return call, self._origin

    def _tree(self, n: str) -> tuple[Tree, FormulaBuilder]:
        builder = FormulaBuilder(n, self._using)
        summands = [substituted(tree, {"n": Name(n)}) for tree in self._combination.summands]
        if parts := parts_of(self._combination.rest):
            rest = builder.real_form(parts)
            summands += rest.parts if isinstance(rest, Sum) else [rest]
        known = {name: function for name, function in self._using.items() if function}
        check_formula(total(summands), n, self._function, self.start, sequences=known)
        return total(summands), builder

    def _free_name(self, name: str) -> str:
        """The default gives way to a known sequence of that name. Any other name must be free."""
        if name == "a":
            name = latex.free_symbol("auvb", self._using)
        if name in self._using:
            raise InputError(
                f"the name {short_repr(name)} is that of a sequence in the formula; give another"
            )
        return name

    def _named_text_(self, name: str, real: bool) -> str:
        n = self._index()
        name = self._free_name(name)
        return f"{name}({n}) = {tree_text.text(self._tree(n)[0])} for {n} >= {self.start}"

    def latex(self, name: str = "a", *, width: int | None = None, display: DisplayLike = False) -> str:
        """Return the formula, as :meth:`ClosedForm.latex` does. A known sequence has its index below."""
        n = index_in_latex(self._index())
        name = self._free_name(name)
        formula, builder = self._tree(n)
        letters = {key: key for key in self._using if len(key) == 1}
        letters |= {
            key.lower(): NAMED[key]
            for key, f in self._using.items()
            if not f and NAMED[key] not in (name, *letters)
        }
        terms: dict[Tree, str] = {
            node: f"{letters[node.name]}_{{{joined(LatexWriter().pieces(node.parts[0]))}}}"
            for node in formula.walk()
            if isinstance(node, SequenceTerm | IntegerCall) and node.name in letters
        }
        return typeset(formula_pieces(formula, builder.periodic, name, n, self.start, terms), width, display)

    def to_sage(self) -> SageObject:
        """Return the same terms in Sage's symbolic ring, as powers of the roots."""
        return closed_form(self._function, self._index()).to_sage()


def known_form(
    f: PolyFraction,
    variable: str | SympyObject,
    using: Mapping[str, PolyFraction | None],
    again: tuple[methodcaller, object],
) -> ClosedForm:
    """Return the terms in some known sequences. Each has its function, unless it goes by name."""
    n = to_sympy.symbol(variable)
    for name, function in using.items():
        is_a_name = isinstance(name, str) and name.isascii() and name.isalnum() and name[0].isalpha()
        if function and (
            not is_a_name or name in ("n", str(n), "I") or is_reserved(name) and name not in NAMED
        ):
            raise InputError(f"a sequence is called {short_repr(name)}; give it a name such as W or b2")
    found = _in_known_sequences(f, using)
    if not found.summands:
        raise InputError(
            f"the sequence shares no pole with {' or '.join(using)}, even with a step or a sign; "
            "name another sequence, or none"
        )
    parts = parts_of(found.rest)
    expression = to_sympy.expression(total(found.summands), {"n": n}, keeps_names=True)
    expression += expression_of(parts, n, series_of_parts(parts), 0)
    form = KnownForm._of_function(expression, first_regular_index(found.rest), f)
    form._combination, form._using, form._origin = found, using, again
    return form
