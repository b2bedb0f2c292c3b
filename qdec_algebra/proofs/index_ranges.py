"""The range of a statement in several letters, as the points that some steps reach from a corner."""

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from ..definitions.formulas.term_formulas import TermFormula
from ..definitions.linear_forms import NotLinear, linear_parts
from ..errors import InputError
from ..notation.building import power_factors, signed_summands, total
from ..notation.reading.texts.equations import Comparison, Condition, Residue
from ..notation.trees import Name, Negative, Sum, Tree

#: A linear form, as the coefficient of each letter. The constant has the empty name.
Form = dict[str, int]
_REMEDY = "give each letter one lower end, such as 'for m >= n >= 1'"


def form_of(tree: Tree, letters: Sequence[str], name: str) -> Form | None:
    """Return a tree as a linear form with integer coefficients, if it is one."""
    form = dict.fromkeys(["", *letters], fmpq(0))
    try:
        for letter, coefficient in linear_parts(
            tree, lambda node: isinstance(node, Name) and node.name in letters
        ):
            if coefficient.sequence_terms():
                return None
            form[letter.name if isinstance(letter, Name) else ""] += TermFormula(name).number(coefficient)
    except NotLinear:
        return None
    if any(c.q != 1 for c in form.values()):
        return None
    return {letter: int(c.p) for letter, c in form.items()}


def tree_of(form: Form) -> Tree:
    """Return a linear form as a tree, with its constant last."""
    keys = sorted(form, key=lambda letter: not letter)
    return total(signed_summands([(fmpq(form[k]), power_factors(Name(k), len(k[:1]))) for k in keys]))


class IndexRange(NamedTuple):
    """Each letter is its lower end, plus its step times a coordinate that is at least 0.

    A coordinate has the name of its letter.
    """

    lower_ends: dict[str, Form]
    steps: dict[str, int]
    #: Each letter as a form in the coordinates.
    values: dict[str, Form]

    def in_coordinates(self, form: Form) -> Form:
        """Return a form in the letters as one in the coordinates."""
        return _composed(form, self.values)

    def point(self, coordinates: Mapping[str, int]) -> dict[str, int]:
        """Return the values of the letters."""
        at = {**coordinates, "": 1}
        return {
            letter: sum(c * at[k] for k, c in self.values[letter].items()) for letter in sorted(self.values)
        }


def _composed(form: Form, values: Mapping[str, Form]) -> Form:
    composed = {"": form.get("", 0)}
    for letter, factor in form.items():
        for k, c in values[letter].items() if letter and factor else ():
            composed[k] = composed.get(k, 0) + factor * c
    return composed


def cone_of(letters: Sequence[str], conditions: Sequence[Condition], name: str) -> IndexRange:
    """Return the range. A letter without a lower end starts at 0, and none may be negative."""
    ends: dict[str, list[Form]] = {letter: [] for letter in letters}
    inequalities = [{letter: 1} for letter in letters]
    for condition in (condition for condition in conditions if isinstance(condition, Comparison)):
        form = form_of(Sum((condition.left, Negative(condition.right))), letters, name) or {}
        larger = [letter for letter in letters if form.get(letter, 0) > 0]
        if condition.sign == "=" or len(larger) != 1 or form[larger[0]] != 1:
            raise InputError(f"{name} has a range that is no lower end of one letter; {_REMEDY}")
        form[""] -= condition.sign == ">"
        inequalities.append(form)
        ends[larger[0]].append({k: -c for k, c in form.items() if c and k != larger[0]})
    residues = [condition for condition in conditions if isinstance(condition, Residue)]
    for choice in itertools.product(*(ends[letter] or [{}] for letter in letters)):
        cone = _cone(dict(zip(letters, choice)), residues, name)
        if cone and all(min(cone.in_coordinates(form).values()) >= 0 for form in inequalities):
            return cone
    raise InputError(f"{name} has a range with several corners, or with negative letters; {_REMEDY}")


def _cone(lower_ends: dict[str, Form], residues: list[Residue], name: str) -> IndexRange | None:
    """Return None if the lower ends depend on one another in a circle."""
    steps = dict.fromkeys(lower_ends, 1)
    for letter, modulus, remainder in residues:
        if any(lower_ends[letter]) or steps[letter] > 1:
            raise InputError(
                f"{name} has two conditions on {letter}; write the multiple out, as in 2{letter}"
            )
        low = lower_ends[letter].get("", 0)
        lower_ends[letter], steps[letter] = {"": low + (remainder - low) % modulus}, modulus
    values: dict[str, Form] = {}
    for _ in lower_ends:
        for letter, end in lower_ends.items():
            if set(end) <= {"", *values}:
                values[letter] = _composed(end, values) | {letter: steps[letter]}
    return IndexRange(lower_ends, steps, values) if len(values) == len(lower_ends) else None
