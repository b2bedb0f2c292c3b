"""The value of an expression tree as a quotient of integer polynomials."""

from collections import defaultdict

from flint import fmpq, fmpq_poly, fmpz_poly

from ... import limits
from ...arithmetic.polynomials import multiply, power
from ...arithmetic.quotients import Pair, add, lowest_terms
from ...errors import InputError, shown
from ...notation.tree import Node


def evaluate(tree: Node, name: str) -> Pair:
    """Return the power series that ``tree`` spells, in lowest terms; ``name`` stands for it in messages."""
    variables: list[str] = []
    divisions: list[Node] = []

    def fail(node: Node, cause: str, remedy: str) -> InputError:
        return InputError(f"{name} has {cause}{node.where}; {remedy}")

    def inverted(node: Node, pair: Pair) -> Pair:
        if not pair[0]:
            raise fail(node, "a division by zero", "give a non-zero denominator")
        if pair[0][0] == 0:
            divisions.append(node)
        return pair[1], pair[0]

    def value(node: Node) -> Pair:
        if node.kind == "number":
            return fmpz_poly([node.value.p]), fmpz_poly([node.value.q])
        if node.kind == "symbol" or node.kind == "name" and len(node.value) == 1:
            variables.append(node.value)
            if node.value != variables[0]:
                raise fail(
                    node, f"a second variable, {shown(node.value)},", f"use {shown(variables[0])} alone"
                )
            return fmpz_poly([0, 1]), fmpz_poly([1])
        if node.kind in ("name", "call", "root"):
            raise fail(
                node, f"{shown(node.value)}, which is not rational,", "use rational numbers and one variable"
            )
        if node.kind == "sum":
            return total(node.parts)
        first, *rest = map(value, node.parts)
        if node.kind == "product":
            for above, below in rest:
                first = multiply(first[0], above), multiply(first[1], below)
            return first
        if node.kind != "power":
            return (-first[0], first[1]) if node.kind == "negative" else inverted(node, first)
        top, bottom = lowest_terms(*rest[0])
        if top.degree() > 0 or not bottom.is_one():
            raise fail(
                node, "a square root, or another power that is not an integer,", "give a rational function"
            )
        above, below = lowest_terms(*(inverted(node, first) if top[0] < 0 else first))
        if max(len(above), len(below)) <= 1:
            bits = abs(int(top[0])) * (max(above.height_bits(), below.height_bits()) - 1)
            limits.require_at_most(
                bits, "REAL_BITS", f"the number of bits in a power in {name}", "use a smaller number"
            )
        return power(above, abs(int(top[0]))), power(below, abs(int(top[0])))

    def total(parts: tuple[Node, ...]) -> Pair:
        # Monomials are gathered apart: adding a long polynomial's terms one by one would take quadratic time.
        monomials: dict[int, fmpq] = defaultdict(fmpq)
        result = fmpz_poly([]), fmpz_poly([1])
        for part in parts:
            if (found := _monomial(part)) and found[2] in (None, *variables[:1]):
                monomials[found[1]] += found[0]
            else:
                result = add(result, value(part))
        length = max(monomials, default=0) + 1
        limits.require_memory(64 * length, f"a polynomial of degree {shown(length - 1)}")
        dense = [fmpq(0)] * length
        for degree, c in monomials.items():
            dense[degree] = c
        poly = fmpq_poly(dense)
        return add(result, (poly.numer(), fmpz_poly([poly.denom()])))

    numerator, denominator = lowest_terms(*value(tree))
    if denominator[0] == 0:
        raise fail(divisions[-1], "a pole at 0, from the division", "multiply it by a power of the variable")
    return numerator, denominator


def _monomial(node: Node) -> tuple[fmpq, int, str | None] | None:
    """Return (c, k, x) if the tree spells c*x^k in the plain way."""
    if node.kind in ("number", "name", "symbol"):
        return (node.value, 0, None) if node.kind == "number" else (fmpq(1), 1, node.value)
    kinds = [part.kind for part in node.parts]
    if (
        node.kind == "power"
        and kinds in (["name", "number"], ["symbol", "number"])
        and node.parts[1].value.q == 1
        and node.parts[1].value >= 0
    ):
        return fmpq(1), int(node.parts[1].value.p), node.parts[0].value
    if node.kind == "negative" or node.kind == "product" and len(kinds) == 2 and kinds[0] == "number":
        inner = _monomial(node.parts[-1])
        return inner and (
            inner[0] * (-1 if node.kind == "negative" else node.parts[0].value),
            inner[1],
            inner[2],
        )
    return None
