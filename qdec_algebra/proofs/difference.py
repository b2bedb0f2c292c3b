"""The left side of a statement less the right side.

It is one rational function where that is small. Otherwise it is a polynomial in the terms of the large or
irrational sequences, with formulas in n as coefficients, and is known by their expansions.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, cached_property

from flint import fmpq

from .. import limits
from ..algebra.infinite import InfiniteSequence
from ..algebra.rational import RationalGF, fraction_of, from_lowest_terms
from ..algebra.terms import from_term
from ..arithmetic.numbers import Number
from ..arithmetic.quotients import PolyFraction, lowest_terms
from ..arithmetic.roots.number_fields import Scalar
from ..asymptotics.expansion import Expansion
from ..definitions.bindings import Bindings
from ..definitions.formulas import closure
from ..definitions.formulas.closure import CFiniteSequence
from ..definitions.formulas.operations import from_first_terms, shift
from ..definitions.formulas.term_formulas import TermFormula
from ..definitions.monomials import factors_of, multiplied_out
from ..definitions.recurrences.recurrence_rules import on_class
from ..definitions.refusals import refusal
from ..errors import InputError, LimitError, NotRationalError, UndecidedError
from ..notation.reading.texts.claims import Claim
from ..notation.trees import (
    Numeral,
    Power,
    Product,
    SequenceTerm,
    Sum,
    Tree,
)
from .classes import (
    ResidueClass,
    Undecided,
    class_of_residues,
    expansion_of,
    lower_bound,
    residue_classes,
    steady_signs,
    whole_class,
)
from .estimates import Atom, Estimate, LowerBound, Premise, Rates
from .signs import Signs
from .verdicts import Indices

# Up to this order, the rational function is the quicker way. It also decides more.
_SHORT_ORDER = 150
# A sequence of this order may stand in the coefficient of a large one.
_SMALL_SEQUENCE = 4
# The exact terms of a sequence that is known by its expansion are read up to this index.
_REACH = 4000
_MOST_MONOMIALS = 500
# A range that starts further out than this gets no series of its own.
_NEAR_START = 10_000


class Difference:
    """The sequence left - right of a claim, on its range."""

    def __init__(
        self, claim: Claim, indices: Indices, sequences: Mapping[str, InfiniteSequence], name: str
    ) -> None:
        self._name = name
        self._sequences = sequences
        bindings = Bindings(name, {})
        self._tree = bindings.expanded(claim.difference())
        for term in self._tree.sequence_terms():
            if term.name not in sequences:
                raise refusal(
                    name, term, f"{term.name}, which is neither given nor a function,", "give it by keyword"
                )
        self._indices = indices
        self.letter, first, step = indices
        self._read_from(first)
        self._modulus = (
            None if claim.modulus is None else self._read_modulus(bindings.expanded(claim.modulus))
        )
        if step > 1:
            self._tree = on_class(self._tree, self.letter, step, first % step)
            self._name = f"{name}, with {step}{self.letter} + {first % step} put for {self.letter},"
            self._read_from(first // step)

    def _read_from(self, low: int) -> None:
        self._low = low
        self._formula = TermFormula(
            self._name, self.letter, known=cache(self._closure_of), first=low, steady_signs=steady_signs
        )
        self._first_defined = self._first_defined_index()

    def _read_modulus(self, tree: Tree) -> int:
        if self.letter in tree.letters():
            cause = f"a modulus that depends on {self.letter}"
            raise refusal(self._name, tree, cause, "only a fixed one can be decided")
        modulus = abs(self._formula.integer(tree))
        if modulus == 0:
            raise refusal(self._name, tree, "the modulus 0", "give a positive one, or state an equation")
        return modulus

    def _first_defined_index(self) -> int:
        """Return the least n from which no index is negative, and refuse a range that starts before it."""
        terms = [term for term in self._tree.sequence_terms() if term.index.letters() <= {self.letter}]
        first = max(map(self._first_index_of, terms), default=0)
        if first > self._low:
            raise InputError(
                f"{self._name} has a term at a negative index while {self.letter} < {first}; "
                f"give it the range 'for {self.letter} >= {first}'"
            )
        return first

    def _first_index_of(self, term: SequenceTerm) -> int:
        first = closure.never_negative_from(self._formula.rising_index(term.index))
        if first is None:
            raise self._formula.refusal(term, "a term at a negative index", "give one from 0 on")
        return first

    def _closure_of(self, name: str) -> CFiniteSequence:
        series = closure.of_fraction(self._sequences[name]._fraction_())

        def value(n: int) -> Scalar:
            if n < 0:
                raise InputError(
                    f"{self._name} needs {name}({n}), at a negative index; start its sum later, or give it a "
                    f"range such as 'for {self.letter} >= {self._low - n}'"
                )
            return series.value(n)

        return series._replace(value=value)

    def _series(self, tree: Tree) -> PolyFraction:
        """Return a series that has the terms of a formula on the range."""
        sequence = self._formula.sequence(tree)
        origin = (
            self._low
            if self._low <= _NEAR_START
            else min(self._low, max(self._first_defined, sequence.valid_from))
        )
        stop = max(origin, sequence.valid_from) + sequence.denominator.degree()
        closure.require_order(stop)
        values = [sequence.value(n) for n in range(origin, stop)]
        terms = [value for value in values if isinstance(value, fmpq)]
        if len(terms) < len(values):
            raise InputError(f"{self._name} has irrational terms; compare sides whose difference is rational")
        return shift(from_first_terms(terms, sequence.denominator), -origin)

    def _order(self, tree: Tree) -> float:
        """Estimate the order that the named sequences give the recurrence of a formula."""
        if isinstance(tree, SequenceTerm):
            return self._sequences[tree.name]._order_()
        orders = [self._order(part) for part in tree.parts]
        if isinstance(tree, Product):
            return math.prod(min(order, 1e9) for order in orders) if math.inf not in orders else math.inf
        if isinstance(tree, Power) and isinstance(tree.exponent, Numeral) and 0 <= tree.exponent.value <= 100:
            k = int(tree.exponent.value.floor())
            # The poles of a power are the products of k poles, in any order.
            return math.inf if orders[0] == math.inf else math.comb(int(min(orders[0], 1e3)) + k - 1, k)
        return max(sum(order for order in orders if order > 1), 1)

    def classes(self, is_identity: bool) -> list[ResidueClass]:
        """Return residue classes that cover the range, each with the way that its sign ends."""
        _, first, step = self._indices
        return [
            part._replace(modulus=step * part.modulus, residue=step * part.residue + first % step)
            for part in self._classes(is_identity)
        ]

    def _classes(self, is_identity: bool) -> list[ResidueClass]:
        def by_the_function() -> list[ResidueClass]:
            return self._classes_of(self._series(self._tree), is_identity)

        order = self._order(self._tree)
        has_function = order <= limits.PROOF_ORDER
        if self._modulus is not None:
            return [self._residues(self._modulus, has_function)]
        if order <= _SHORT_ORDER or is_identity and has_function:
            return by_the_function()
        try:
            monomials = self._monomials
        except UndecidedError:
            if has_function:
                return by_the_function()
            raise
        if not any(monomials):  # the large sequences have cancelled
            return self._classes_of(fraction_of(monomials.get((), RationalGF(0))), is_identity)
        whole = self._class_by_expansions()
        is_settled = isinstance(whole.ending, LowerBound) and whole.ending.threshold <= _REACH
        if has_function and not is_settled:
            parts = by_the_function()
            if not any(isinstance(part.ending, Undecided) for part in parts):
                return parts
        return [whole]

    def _residues(self, modulus: int, has_function: bool) -> ResidueClass:
        if not has_function:
            raise UndecidedError(
                f"{self._name} cannot be decided, and no term was checked: "
                "a congruence needs a short generating function"
            )
        f = lowest_terms(*self._series(self._tree))
        if f[1][0] != 1:  # by Fatou's lemma, some term is no integer
            raise InputError(
                f"{self._name} is a congruence, and its sides do not always differ by an integer; "
                "clear the denominators, or give it a later range"
            )
        return class_of_residues(f, modulus, self._low)

    def _classes_of(self, f: PolyFraction, is_identity: bool) -> list[ResidueClass]:
        return [whole_class(f, self._low)] if is_identity else residue_classes(f, self._low)

    # By expansions

    def _has_only_small_sequences(self, tree: Tree) -> bool:
        return all(self._sequences[term.name]._order_() <= _SMALL_SEQUENCE for term in tree.sequence_terms())

    def _polynomial(self) -> dict[tuple[Atom, ...], list[Tree]]:
        """Return each product of atoms, with the summands of its coefficient."""
        too_many = UndecidedError(f"{self._name} has too many products, and no term was checked; simplify it")
        try:
            monomials = multiplied_out(self._tree, self._has_only_small_sequences)
        except LimitError:
            raise too_many from None
        summands: dict[tuple[Atom, ...], list[Tree]] = defaultdict(list)
        for coefficient, powers in monomials:
            atoms, others = [], []
            for base, exponent in powers:
                factor = base if self._has_only_small_sequences(base) else self._atom_or_number(base)
                if isinstance(factor, Atom):
                    atoms += [factor] * exponent
                else:
                    others.append((factor, exponent))
            summands[tuple(sorted(atoms))].append(Product((Numeral(coefficient), *factors_of(others))))
        if len(summands) > _MOST_MONOMIALS:
            raise too_many
        return summands

    def _atom_or_number(self, tree: Tree) -> Atom | Tree:
        if isinstance(tree, SequenceTerm):
            index = self._formula.rising_index(tree.index)
            first, second = (closure.whole_value(index, n) for n in (0, 1))
            if index.constant() is not None:
                return Numeral(fmpq(from_term(self._sequences[tree.name][first])))
            if index.shape == (1, 1) and max(second - first, abs(first)) <= _REACH:
                return Atom(tree.name, second - first, first)
        term = tree.sequence_terms()[0]
        raise UndecidedError(
            f"{self._name} cannot be decided, and no term was checked: {term.name} has no short "
            f"generating function, so its terms{term.where} may stand only in sums, products and powers, "
            "at indices such as 2n+1"
        )

    @cached_property
    def _monomials(self) -> dict[tuple[Atom, ...], RationalGF]:
        """The products that do not cancel, with their coefficients."""
        series = {atoms: self._series(Sum(tuple(summands))) for atoms, summands in self._polynomial().items()}
        return {atoms: from_lowest_terms(*f) for atoms, f in series.items() if f[0]}

    def _exact(self, stop: int) -> Iterator[fmpq]:
        @cache
        def terms(atom: Atom) -> list[Number]:
            first, last = (atom.step * n + atom.shift for n in (self._low, stop - 1))
            return list(map(from_term, self._sequences[atom.name][first : last + 1 : atom.step]))

        columns = [
            (map(from_term, coefficient[self._low : stop]), *map(terms, atoms))
            for atoms, coefficient in self._monomials.items()
        ]
        products = (map(math.prod, zip(*factors)) for factors in columns)
        return (sum(summands, fmpq(0)) for summands in zip(*products))

    def _expansion_of(self, name: str, digits: int) -> Expansion:
        sequence = self._sequences[name]
        if isinstance(sequence, RationalGF):
            return expansion_of(sequence, digits)
        return sequence.expansion(1, digits)

    def _estimate(self, digits: int) -> Estimate:
        rates = Rates()
        names = dict.fromkeys(atom.name for atoms in self._monomials for atom in atoms)
        expansions = {name: self._expansion_of(name, digits) for name in names}
        premises = [Premise(name, expansion) for name, expansion in expansions.items()]
        total = Estimate({}, 0, rates)
        for atoms, coefficient in self._monomials.items():
            premises.append(Premise(atoms, expansion_of(coefficient, digits, every_pole=True)))
            product = Estimate.of(premises[-1].expansion, rates)
            for name, step, offset in atoms:
                product = product.times(Estimate.of(expansions[name], rates).at(step, offset))
            total = total.plus(product)
        return total._replace(start=max(total.start, self._first_defined), premises=tuple(premises))

    def _class_by_expansions(self) -> ResidueClass:
        atoms = [atom for product in self._monomials for atom in product]
        reach = min((_REACH - max(atom.shift, 0)) // atom.step for atom in atoms)
        try:
            reason = "its leading terms cancel or change sign, and the expansions show no more"
            bound = lower_bound(self._estimate)
        except (LimitError, NotRationalError, UndecidedError) as error:
            reason, bound = f"an expansion is missing ({error})", None
        return ResidueClass(
            1, 0, bound or Undecided(reason), Signs(self._low, reach, self._exact, self._estimate)
        )
