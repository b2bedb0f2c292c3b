"""A sum of w(r, n) r^n over the roots r of a polynomial, as a closed form prints it."""

from flint import fmpq, fmpq_poly

from ...arithmetic.polynomials import power, reverse
from ...arithmetic.quotients import lowest_terms
from ...arithmetic.roots.factoring import squarefree_part
from ...arithmetic.roots.number_fields import Scalar
from ...arithmetic.roots.partial_fractions import trace
from ...notation.trees import (
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    Sum,
    Tree,
    number,
    substituted,
)
from ..expressions import in_one_variable
from ..refusals import refusal
from . import closure
from .closure import CFiniteSequence
from .operations import from_first_terms


def over_roots(node: Iterated, letter: str | None, name: str) -> CFiniteSequence:
    """Return the sum. Each term is a trace, so no root is ever computed."""
    evaluator = in_one_variable(name, node.letter.name)

    def polynomial(tree: Tree) -> fmpq_poly:
        numerator, denominator = evaluator.series(tree).pair
        if denominator.degree() > 0:
            raise refusal(name, tree, "a division by the root", "give a polynomial in it")
        return fmpq_poly(numerator) / denominator[0]

    equation = polynomial(Sum((node.low, Negative(node.high)))).numer()
    if equation.degree() < 1 or not equation[0] or squarefree_part(equation).degree() < equation.degree():
        raise refusal(name, node, "an equation with no root, a repeated root or the root 0", "give another")
    factors = list(node.body.parts if isinstance(node.body, Product) else [node.body])
    exponential = Power(node.letter, Name(str(letter)))
    if exponential not in factors:
        raise refusal(name, node, "a sum over roots of another form", "give a polynomial times r^n")
    factors.remove(exponential)
    weight = Product((number(1), *factors))
    degree = _degree(weight, str(letter), name)
    closure.require_order((degree + 1) * equation.degree())

    def term(n: int) -> fmpq:
        return trace(polynomial(substituted(weight, {str(letter): number(n)})).left_shift(n), equation)

    denominator = power(reverse(equation), degree + 1)
    first = list(map(term, range(denominator.degree())))
    series = closure.of_fraction(lowest_terms(*from_first_terms(first, denominator)))

    def value(n: int) -> Scalar:
        if n < 0:
            raise refusal(name, node, "a sum over roots at a negative index", "start the range at 0")
        return series.value(n)

    return series._replace(value=value)


def _degree(tree: Tree, letter: str, name: str) -> int:
    """Return a bound on the degree of a polynomial in a letter."""
    if letter not in tree.letters():
        return 0
    match tree:
        case Name():
            return 1
        case Sum() | Negative():
            return max(_degree(part, letter, name) for part in tree.parts)
        case Product():
            return sum(_degree(part, letter, name) for part in tree.parts)
        case Power(exponent=Numeral(value=exponent)) if exponent.q == 1 and exponent >= 0:
            return _degree(tree.base, letter, name) * int(exponent.p)
    raise refusal(name, tree, f"a weight that is not a polynomial in {letter}", "give a polynomial times r^n")
