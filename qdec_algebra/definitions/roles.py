"""The role of each letter in a statement."""

import re
from collections.abc import Sequence

from ..errors import InputError, short_repr
from ..notation.reading.texts.equations import Clause
from ..notation.trees import CONSTANTS, IMAGINARY_UNITS, Name, Product, Symbol, Tree
from .refusals import refusal


def variable_names(variables: object) -> tuple[str, ...]:
    """Return the two names in text such as ``"z t"``, or in a pair of symbols."""
    names: list[str] = []
    if isinstance(variables, str):
        names = re.split(r"[\s,;]+", variables.strip())
    elif isinstance(variables, Sequence):
        names = list(map(str, variables))
    if len(names) != 2 or names[0] == names[1] or not all(map(str.isidentifier, names)):
        raise InputError(
            f"variables is {short_repr(variables)}; give two different names, the length first, such as 'z t'"
        )
    return tuple(names)


class Variables:
    """The letters that are the ``count`` variables of a series, the length first.

    A last variable that has no name takes the first new letter. Two that have no names are x and y.
    """

    def __init__(self, count: int, names: Sequence[str] = (), remedy: str | None = None) -> None:
        self.count = count
        self.names = tuple(names)
        self._is_explicit = len(names) == count
        self._remedy = remedy
        self._default_names_seen: set[str] = set()

    def declare(self, letters: Sequence[str], name: str) -> None:
        """Take the letters of a heading, which must agree with all that was said or read before.

        Variables that the caller has named keep their order.
        """
        if not letters or self._is_explicit and set(letters) <= set(self.names):
            return
        if len(letters) > 1:
            variable_names(letters)
        earlier = self.names or (("x", "y") if self._default_names_seen else ())
        if any(old != new for old, new in zip(earlier, letters)):
            raise InputError(
                f"{name} is in {', '.join(letters)}, and the rest in {', '.join(earlier)}; "
                "use the same variables throughout"
            )
        self.names = max(earlier, tuple(letters), key=len)

    def note(self, tree: Tree) -> None:
        """Look over a whole tree first, so that a third variable is named as such, wherever it stands."""
        if self.count == 2 and not self.names:
            letters = {node.name for node in tree.walk() if isinstance(node, Name | Symbol)}
            self._default_names_seen |= letters & {"x", "y"}

    def position(self, node: Name | Symbol, name: str) -> int:
        """Return 0 for the length and 1 for the second variable, or refuse the letter."""
        if len(self.names) == self.count - 1 and node.name not in self.names:
            self.names += (node.name,)
        names = self.names or ("x", "y")
        if node.name in names:
            return names.index(node.name)
        letter = short_repr(node.name)
        if self.count == 1:
            remedy = f"use {short_repr(names[0])} alone, or give a function of two variables to BivariateGF"
            raise refusal(name, node, f"a second variable, {letter},", self._remedy or remedy)
        if self.names or len(self._default_names_seen) == 2:
            raise _third_variable(name, node)
        remedy = "say which variable is the length, by a heading such as 'A(z,t) =' or by variables='z t'"
        raise refusal(name, node, f"the variable {letter}, which is not x or y,", remedy)


def index_of(tree: Tree, named: set[str], name: str) -> str:
    """Return the index of a statement on all its values: a letter that its range has ``named``, if any.

    Otherwise it is n, or another letter that is no constant. The letter i is the index if there is no other.
    """
    letters = named or tree.letters() - CONSTANTS
    letter = "n" if "n" in letters else min(letters - IMAGINARY_UNITS or letters, default="n")
    if not letter.isascii() or len(letter) > 1:
        raise InputError(f"{name} has the index {short_repr(letter)}; use a Latin letter such as n")
    return letter


def parameter_of(equations: Sequence[Clause], variables: Variables, name: str) -> str | None:
    """Return the letter in some rules that is the second variable of their series, if they may have one.

    That is a letter which is no index and no constant. The length has no letter.
    """
    if variables.count == 1:
        return None
    indices = {letter for equation in equations for letter in equation.index_letters()}
    sides = [side for equation in equations for side in equation.trees()]
    free = [node for side in sides for node in side.free_names() if len(node.name) == 1]
    free = [node for node in free if node.name not in indices]
    others = [node for node in free if node.name not in IMAGINARY_UNITS]
    if len(variables.names) == 2:
        parameter: str | None = variables.names[1]
    elif others:
        parameter = others[0].name
    else:  # the imaginary unit has no place in a coefficient or in an initial term
        parameter = next((node.name for node in free if _multiplies_a_term(node, equations)), None)
    for node in others:
        if node.name != parameter:
            raise _third_variable(name, node)
    return parameter


def _multiplies_a_term(letter: Name, equations: Sequence[Clause]) -> bool:
    for equation in equations:
        for side in equation.trees():
            if not equation.index_letters() and letter.name in side.letters():
                return True
            for node in side.walk():
                if isinstance(node, Product) and node.sequence_terms():
                    factors = [part for part in node.parts if not part.sequence_terms()]
                    if any(letter.name in factor.letters() for factor in factors):
                        return True
    return False


def _third_variable(name: str, node: Name | Symbol) -> InputError:
    remedy = "use two at most, and a number for any other"
    return refusal(name, node, f"a third variable, {short_repr(node.name)},", remedy)
