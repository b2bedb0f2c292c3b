"""How far from 0 an expression in radicals must be, if it is not 0."""

import math

from ..notation.tree import Node


def is_algebraic(tree: Node) -> bool:
    """Whether a folded tree is built from fractions, roots of polynomials and radicals."""
    return separation(tree) is not None


def separation(tree: Node) -> int | None:
    """Return s such that the expression is 0 or at least 2^-s in size; None unless it is built from radicals.

    Write it as U/L in algebraic integers whose conjugates are below u and l. The norm of a non-zero U is at least 1,
    so |U/L| >= 1/(u^(D-1) l) in a field of degree D (Burnikel, Funke, Mehlhorn, Schirra and Schmitt).
    """
    degrees: dict[object, int] = {}

    def bits(node: Node) -> tuple[int, int]:
        if node.kind == "number":
            return node.value.p.bit_length(), node.value.q.bit_length()
        if node.kind == "root":
            coefficients = node.value[0]
            degrees[node.value] = len(coefficients) - 1
            return max(int(c).bit_length() for c in coefficients) + 1, int(coefficients[-1]).bit_length()
        if node.kind in ("name", "call") or node.kind == "power" and node.parts[1].kind != "number":
            raise ArithmeticError
        sizes = [bits(part) for part in node.parts]
        below = sum(low for _, low in sizes)
        upper, lower = sizes[0]
        if node.kind == "sum":
            return max(up + below - low for up, low in sizes) + len(sizes).bit_length(), below
        if node.kind == "product":
            return sum(up for up, _ in sizes), below
        if node.kind == "power":
            p, q = int(node.parts[1].value.p), int(node.parts[1].value.q)
            degrees[node.parts[0].unplaced(), q] = q
            upper = -(-(upper + (q - 1) * lower) // q)  # (U/L)^(1/q) = (U L^(q-1))^(1/q) / L
            return (upper * p, lower * p) if p >= 0 else (lower * -p, upper * -p)
        return (upper, lower) if node.kind == "negative" else (lower, upper)

    try:
        upper, lower = bits(tree)
    except ArithmeticError:
        return None
    return (math.prod(degrees.values()) - 1) * upper + lower
