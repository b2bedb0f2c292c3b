"""A sum over k up to an end that depends on n.

Its summand is split into products f(k) g(n-k) h(n). Each is a convolution times h, and so is C-finite.
"""

import operator
from functools import cache, reduce

from flint import fmpq, fmpz_poly

from ...arithmetic.number_fields import Scalar
from ...notation.trees import (
    Iterated,
    Name,
    Negative,
    Sum,
)
from . import closure
from .closure import CFiniteSequence
from .separation import Reader, Separation, product_of


def summed(node: Iterated, reader: Reader) -> CFiniteSequence:
    """Return the sum. Where its upper end is below the lower one, it is 0."""
    if node.name != "sum" or node.low.letters() or reader.letter is None:
        cause = f"a {node.name} whose ends are not numbers"
        raise reader.refusal(node, cause, "only the upper end of a sum may depend on the index")
    low = reader.integer(node.low)
    high = reader.rising_index(node.high)
    parts = []
    for in_k, in_difference, in_n in Separation(node.letter.name, reader).of(node.body):
        f = reader.in_letter(node.letter.name, low).sequence(product_of(in_k))
        if in_difference:
            overhang = reader.integer(Sum((node.high, Negative(Name(reader.letter))), place=node.place))
            g = reader.in_letter(reader.letter, -overhang).sequence(product_of(in_difference))
            over_k = _convolution(f, g, low, overhang)
        else:
            over_k = closure.composed(_partial_sums(f, low), high)
        parts.append(closure.product([over_k, reader.sequence(product_of(in_n))]))
    return closure.total(parts)


def _partial_sums(f: CFiniteSequence, low: int) -> CFiniteSequence:
    sums: list[Scalar] = [fmpq(0)]

    def value(high: int) -> Scalar:
        closure.require_order(high - low)
        while len(sums) <= high - low + 1:
            sums.append(sums[-1] + f.value(low + len(sums) - 1))
        return sums[max(high - low + 1, 0)]

    return CFiniteSequence(value, f.denominator * fmpz_poly([1, -1]), None, max(f.valid_from, low))


def _convolution(f: CFiniteSequence, g: CFiniteSequence, low: int, overhang: int) -> CFiniteSequence:
    """Return the sum of f(k) g(n-k) for k from ``low`` to n + ``overhang``."""
    f_value, g_value = cache(f.value), cache(g.value)

    def value(n: int) -> Scalar:
        closure.require_order(n + overhang - low)
        products = (f_value(k) * g_value(n - k) for k in range(low, n + overhang + 1))
        return reduce(operator.add, products, fmpq(0))

    valid_from = max(f.valid_from, low) + max(g.valid_from, -overhang)
    return closure.by_its_recurrence(CFiniteSequence(value, f.denominator * g.denominator, None, valid_from))
