"""A sum over k between ends that depend on n.

Its summand is split into products f(k) g(n-k) h(n). Each is a convolution times h, and so is C-finite.
A product may also have one binomial in both letters.
"""

import operator
from functools import cache, reduce

from flint import fmpq, fmpz_poly

from ...arithmetic.roots.number_fields import Scalar
from ...notation.trees import (
    Iterated,
    Name,
    Negative,
    Sum,
)
from . import closure
from .binomial_sums import BinomialSum
from .closure import CFiniteSequence
from .separated_letters import Reader, Separation, product_of


def summed(node: Iterated, reader: Reader) -> CFiniteSequence:
    """Return the sum. Where its upper end is below the lower one, it is 0."""
    if node.name != "sum" or reader.letter is None:
        cause = f"a {node.name} whose ends are not numbers"
        raise reader.refusal(node, cause, "only the ends of a sum may depend on the index")
    low, high = reader.rising_index(node.low), reader.rising_index(node.high)
    lowest = closure.least_value(low)
    parts = []
    for in_k, in_difference, in_n, binomials in Separation(node.letter.name, reader).of(node.body):
        f = reader.in_letter(node.letter.name, lowest).sequence(product_of(in_k))
        if binomials:
            reader_of_g = reader.in_letter(reader.letter, -closure.whole_value(high, 0))
            in_n_less_k = reader_of_g.sequence(product_of(in_difference)) if in_difference else None
            over_k = BinomialSum(binomials, f, in_n_less_k, reader).between(low, high)
        elif in_difference:
            overhang = reader.integer(Sum((node.high, Negative(Name(reader.letter))), place=node.place))
            g = reader.in_letter(reader.letter, -overhang).sequence(product_of(in_difference))
            over_k = _convolution(f, g, reader.integer(node.low), overhang)
        elif low.constant() is not None:
            over_k = closure.composed(_partial_sums(f, lowest), high)
        else:
            over_k = _between_two_ends(_partial_sums(f, lowest), low, high, node, reader)
        parts.append(closure.product([over_k, reader.sequence(product_of(in_n))]))
    return closure.total(parts)


def _between_two_ends(
    sums: CFiniteSequence, low: CFiniteSequence, high: CFiniteSequence, node: Iterated, reader: Reader
) -> CFiniteSequence:
    """Return the difference of two partial sums, where the upper end has reached the lower."""
    before = closure.total([low, closure.constant(fmpq(-1))])
    count = closure.difference(high, before)
    valid_from = closure.never_negative_from(count)
    if valid_from is None:
        raise reader.refusal(node, "a sum whose upper end falls behind its lower end", "give rising ends")
    between = closure.difference(closure.composed(sums, high), closure.composed(sums, before))

    def value(n: int) -> Scalar:
        return between.value(n) if closure.rational_value(count, n) > 0 else fmpq(0)

    return between._replace(value=value, valid_from=max(valid_from, between.valid_from))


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
