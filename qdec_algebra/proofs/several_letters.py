"""An identity in several letters, whose indices and exponents are linear.

Whatever the other letters are, the difference obeys one and the same recurrence in each letter, since a
shift changes no root. So it is 0 everywhere if it is 0 on a box.
"""

import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from flint import fmpq

from ..algebra.infinite import InfiniteSequence
from ..definitions.bindings import Bindings
from ..definitions.formulas import closure
from ..definitions.formulas.closure import CFiniteSequence
from ..definitions.formulas.named_sequences import NAMED_SEQUENCES
from ..definitions.formulas.term_formulas import TermFormula
from ..definitions.refusals import refusal
from ..definitions.solution_checks import CHECKED_INDICES, failed_check
from ..definitions.witness import Inconclusive, sign_of
from ..errors import InputError
from ..notation.reading.texts.claims import Chain
from ..notation.reading.texts.equations import Condition, letters_in
from ..notation.trees import (
    CONSTANTS,
    IMAGINARY_UNITS,
    MUST_BE_WHOLE,
    IntegerCall,
    Inverse,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    SequenceTerm,
    Sum,
    Tree,
    number,
    substituted,
)
from ..notation.writing import tree_text
from ..notation.writing.displays import Relation, relation
from ..support.progress import track
from .index_ranges import IndexRange, cone_of, form_of, tree_of
from .naming import Naming
from .sentences import Sentence, enumeration, relation_chain
from .verdict_checks import witness_of

# What one point of a box counts for, in the units of ``limits.FORMULA_SIZE``.
_COST_OF_A_POINT = 10


def free_letters(chain: Chain, conditions: Sequence[Condition]) -> list[str]:
    """Return the letters of a statement. The letter i is one where it stands in an index or an exponent."""
    sides = Sum(tuple(claim.difference() for claim in chain))
    in_indices = letters_in(*conditions).union(
        *(index.letters() for index in map(_index, sides.walk()) if index)
    )
    return sorted((sides.letters() | letters_in(*conditions)) - CONSTANTS - (IMAGINARY_UNITS - in_indices))


def is_an_identity_in_several(statement: str, chain: Chain, conditions: Sequence[Condition]) -> bool:
    """Whether a statement is an equation in several letters.

    A letter that stands only before brackets, as in F(m+n), may be a sequence that was not given.
    """
    letters = free_letters(chain, conditions)
    used = Sum(tuple(claim.difference() for claim in chain)).letters()
    stand_alone = all(
        re.search(rf"(?<![A-Za-z\\]){k}(?![A-Za-z]|\s*(?:\\left)?[(\[])", statement)
        or re.search(f"_{k}", statement)
        for k in letters
    )
    are_equations = all(claim.relation == "=" and claim.modulus is None for claim in chain)
    return len(letters) > 1 and set(letters) <= used and stand_alone and are_equations


def _index(node: Tree) -> Tree | None:
    if isinstance(node, SequenceTerm) or isinstance(node, IntegerCall) and node.name in NAMED_SEQUENCES:
        return node.parts[0]
    return node.exponent if isinstance(node, Power) else None


class BoxDecision(NamedTuple):
    """The range, the order of the recurrence in each letter, the sides of the box, and a failure if any."""

    cone: IndexRange
    orders: dict[str, int]
    sides: dict[str, int]
    counterexample: dict[str, int] | None


class _Identity:
    def __init__(self, cone: IndexRange, sequences: Mapping[str, InfiniteSequence], name: str) -> None:
        self._cone = cone
        self._letters = sorted(cone.values)
        self._name = name
        self._known = cache(lambda sequence: closure.of_fraction(sequences[sequence]._fraction_()))

    def recurrence(self, tree: Tree, letter: str) -> CFiniteSequence:
        """Return a sequence whose recurrence the tree obeys in one coordinate, whatever the others are."""
        used = {k for name in tree.letters() & set(self._letters) for k in self._cone.values[name] if k}
        if letter not in used:
            return closure.constant(fmpq(1))
        if used == {letter} or self._is_shifted(tree):
            return self._along(tree, letter)._replace(shape=None)
        match tree:
            case Sum():
                return closure.total([self.recurrence(part, letter) for part in tree.parts])
            case Product() | Negative():
                return closure.product([self.recurrence(part, letter) for part in tree.parts])
            case Power(base, Numeral(exponent)) if exponent.q == 1 and exponent >= 0:
                return closure.raised(self.recurrence(base, letter), int(exponent.p))
        cause = "something in two letters that is no sum or product of terms with linear indices"
        raise refusal(self._name, tree, cause, "only those obey one recurrence in each letter")

    def _is_shifted(self, tree: Tree) -> bool:
        """Whether the other letters only shift a tree."""
        if isinstance(tree, Inverse):
            return isinstance(tree.operand, Power) and self._is_shifted(tree.operand)
        index = _index(tree)
        if index is None:
            return (
                isinstance(tree, Name)
                or isinstance(tree, IntegerCall)
                and tree.name == MUST_BE_WHOLE
                and (form_of(tree.parts[0], self._letters, self._name) is not None)
            )
        fixed = tree.parts[:1] if isinstance(tree, Power) else tree.parts[1:]
        if any(part.letters() & set(self._letters) for part in fixed):
            return False
        if isinstance(tree, Power) and self.value(tree.base, {}) == 0:
            return False
        if form_of(index, self._letters, self._name) is None:
            cause = f"the index {tree_text.text(index)}, which is not linear with integer coefficients,"
            raise refusal(self._name, tree, cause, "in several letters, only linear ones can be decided")
        return True

    def require_indices_from_0(self, tree: Tree) -> None:
        """A sequence of the user has no term at a negative index."""
        for term in tree.sequence_terms():
            form = (
                form_of(term.index, self._letters, self._name)
                if term.letters() <= set(self._letters)
                else None
            )
            if form and min(self._cone.in_coordinates(form).values()) < 0:
                cause = f"a term whose index {tree_text.text(term.index)} may be negative"
                raise refusal(self._name, term, cause, "give a range such as 'for m >= n' that prevents it")

    def _known_from_0(self, sequence: str) -> CFiniteSequence:
        series = self._known(sequence)

        def value(n: int) -> fmpq:
            if n < 0:
                raise InputError(
                    f"{self._name} needs {sequence}({n}), at a negative index; give it a later range"
                )
            return series.value(n)  # type: ignore[return-value]

        return series._replace(value=value)

    def _along(self, tree: Tree, letter: str) -> CFiniteSequence:
        """Return the tree where every other coordinate is 0."""
        values = {
            name: tree_of({"": form[""], letter: form.get(letter, 0)})
            for name, form in self._cone.values.items()
        }
        moved = Bindings(self._name, {}).expanded(substituted(tree, values))
        return TermFormula(self._name, letter, known=self._known_from_0).sequence(moved)

    def value(self, tree: Tree, point: Mapping[str, int]) -> object:
        """Return the exact value at a point."""
        at = substituted(tree, {letter: number(value) for letter, value in point.items()})
        # A sum keeps its letter, since it may be empty.
        return TermFormula(self._name, "n", known=self._known_from_0).sequence(at).value(0)


def decided_on_a_box(
    chain: Chain, conditions: Sequence[Condition], sequences: Mapping[str, InfiniteSequence], name: str
) -> BoxDecision:
    """Decide an identity in several letters."""
    letters = free_letters(chain, conditions)
    cone = cone_of(letters, conditions, name)
    identity = _Identity(cone, sequences, name)
    differences = [claim.difference() for claim in chain]
    whole = Sum(tuple(differences))
    for term in whole.sequence_terms():
        if term.name not in sequences:
            raise refusal(name, term, f"{term.name}, which is not known,", "give it by keyword")
    identity.require_indices_from_0(whole)
    rules = {letter: identity.recurrence(whole, letter) for letter in letters}
    orders = {letter: rule.denominator.degree() for letter, rule in rules.items()}
    sides = {letter: max(orders[letter] + max(rules[letter].valid_from, 0), 1) for letter in letters}
    closure.require_order(_COST_OF_A_POINT * math.prod(sides.values()))
    box = sorted(itertools.product(*map(range, sides.values())), key=sum)
    points = (cone.point(dict(zip(letters, coordinates))) for coordinates in track(box, len(box), "points"))
    failure = next((at for at in points if any(identity.value(tree, at) != 0 for tree in differences)), None)
    decision = BoxDecision(cone, orders, sides, failure)
    _check(decision, differences, sequences, name)
    return decision


def _check(
    decision: BoxDecision, differences: list[Tree], sequences: Mapping[str, InfiniteSequence], name: str
) -> None:
    """The witness reads the counterexample, or else some points beyond the box."""
    beyond = (
        {letter: side + (k + j) % 3 + k for j, (letter, side) in enumerate(decision.sides.items())}
        for k in range(CHECKED_INDICES)
    )
    witness = witness_of(sequences)
    for point in [decision.counterexample] if decision.counterexample else map(decision.cone.point, beyond):
        with suppress(Inconclusive):
            values = {letter: fmpq(value) for letter, value in point.items()}
            signs = [sign_of(witness.value(tree, values)) for tree in differences]
            if None not in signs and any(signs) != bool(decision.counterexample):
                raise failed_check(name, ", ".join(f"{letter} = {value}" for letter, value in point.items()))


class BoxArgument:
    """Writes the answer and its proof."""

    def __init__(self, decision: BoxDecision, chain: Chain, naming: Naming) -> None:
        self._decision = decision
        self._statement = naming.statement(*chain)
        self._naming = naming

    def answer(self) -> Sentence:
        """Return the answer, with the value of the parameter if there is one."""
        setting = self._naming.setting()
        opening: Sentence = () if setting is None else ("Let ", setting, ". Then ")
        if point := self._decision.counterexample:
            values = [(relation_chain(letter, "=", value),) for letter, value in point.items()]
            return *opening, self._statement, " fails at ", *enumeration(values), "."
        ends = self._decision.cone.lower_ends
        ranges = [self._in_its_class(k, relation(Name(k), ">=", tree_of(ends[k]))) for k in ends]
        return *opening, self._statement, " holds for all ", *enumeration(ranges), "."

    def _in_its_class(self, letter: str, bound: Relation) -> Sentence:
        step = self._decision.cone.steps[letter]
        return self._naming.relation(bound), *([f" in steps of {step}"] if step > 1 else [])

    def steps(self) -> Iterator[Sentence]:
        """Yield the sentences that prove it."""
        cone, orders, sides, counterexample = self._decision
        if counterexample:
            yield ("A computer worked out the sides there exactly.",)
            return
        offsets = {
            k: tree_of({k: 1} | {j: -c for j, c in end.items() if j}) for k, end in cone.lower_ends.items()
        }
        rules: list[Sentence] = [(f"order {orders[k]} in ", self._naming.tree(offsets[k])) for k in offsets]
        yield (
            "The indices are linear, and a shift changes no root. So the difference of the sides obeys one "
            "linear recurrence in each variable, whatever the others are: of ",
            *enumeration(rules),
            ".",
        )
        box = []
        for letter, offset in offsets.items():
            low = cone.lower_ends[letter].get("", 0)
            bounds = [number(low), offset, number(low + cone.steps[letter] * sides[letter])]
            box.append(self._in_its_class(letter, Relation(bounds, ["<=", "<"])))
        yield "A computer checked exactly that it is 0 for ", *enumeration(box), "."
        yield (
            "That box holds the initial terms of each recurrence, so the difference is 0 on the whole range.",
        )
