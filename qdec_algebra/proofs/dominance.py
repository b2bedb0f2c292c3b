"""The steps that show how the sign of a difference ends, where one term outweighs the others."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import combinations_with_replacement, islice

from flint import fmpq

from ..arithmetic.balls import as_fmpq
from ..asymptotics.expansion import Expansion, writer_of
from ..asymptotics.printing.constant_letters import Letters, Role
from ..asymptotics.printing.expansions import ExpansionWriter, decimal
from ..notation.building import multiple_of, power_factors, total
from ..notation.trees import Name, Negative, Numeral, Power, Product, SequenceTerm, Sum, Tree, number
from ..notation.writing.displays import relation
from ..notation.writing.printed_nodes import FactorGap, ratio, scaled, without_a_unit
from ..reals.certified import short_fraction
from .estimates import Atom, LowerBound, Premise, Rate
from .naming import Naming
from .sentences import Formula, Sentence, enumeration, relation_chain, verbatim

# Up to this many ratios of rates are spelled out.
_FEW_RATIOS = 4
# A rational rate is looked for among this many products of each length, up to that length.
_MOST_PRODUCTS, _MOST_FACTORS = 200, 6


class Dominance:
    """Writes the bound on a term ``d`` in the index ``k``, after the expansions from which it follows."""

    def __init__(self, bound: LowerBound, d: str, k: str, naming: Naming) -> None:
        self._bound = bound
        self._d = d
        self._k = k
        self._naming = naming
        self._premises = [premise for premise in bound.premises if not _is_evident(premise)]
        self._writers = [self._writer(premise.expansion) for premise in self._premises]
        constants = [constant for writer in self._writers for constant in writer.constants()]
        self._letters = Letters(constants, naming.taken)

    def _writer(self, expansion: Expansion) -> ExpansionWriter:
        """A rate that two expansions share becomes one number, and so gets one letter."""
        terms = []
        for term in expansion.terms:
            factors = self._bound.rates.of(term.growth).factors
            terms.append(term._replace(growth=self._bound.rates.real(*factors)) if factors else term)
        return writer_of(expansion)._replace(terms=tuple(terms))

    def steps(self, low: int) -> Iterator[Sentence]:
        """Yield the sentences, for a range that begins at ``low``."""
        yield from self._expansions(low)
        digits = [(self._naming.relation(value),) for value in self._letters.values()]
        if digits:
            yield "To the digits shown, ", *enumeration(digits), "."
        yield from self._combination(max(self._bound.start, low))
        yield self._conclusion(max(self._bound.threshold, low))

    def _expansions(self, low: int) -> Iterator[Sentence]:
        coefficients = 0
        for place, ((subject, _), writer) in enumerate(zip(self._premises, self._writers)):
            n, start = self._k, max(writer.start, low)
            term: Tree = verbatim(self._d)
            if isinstance(subject, str):
                n, start = self._naming.index, writer.start
                term = SequenceTerm(subject, Name(n))
            elif subject is not None:
                coefficients += 1
                term = SequenceTerm(f"{self._naming.coefficient}{coefficients}", Name(n))
                yield "Let ", self._naming.tree(term), " be ", *self._coefficient_of(subject), "."
            bound = self._naming.relation(writer.relation(term, verbatim(n), self._letters), is_display=True)
            opening = "Likewise, for " if place else "From the poles, a computer proved that for "
            yield opening, relation_chain(n, ">=", start), ", ", bound, "."

    def _coefficient_of(self, atoms: tuple[Atom, ...]) -> Sentence:
        if not atoms:
            return "the part of ", relation_chain(self._d), " that holds none of those sequences"
        product = Product(tuple(SequenceTerm(atom.name, _index_of(atom, self._k)) for atom in atoms))
        return "the coefficient of ", self._naming.tree(product), " in ", relation_chain(self._d)

    def _combination(self, start: int) -> Iterator[Sentence]:
        opening: Sentence = ("Now take",)
        if self._premises[0].subject is not None:
            opening = "Put that in ", relation_chain(self._d), ", take"
        yield *opening, " each term at its worst, and round in the safe direction."
        top = self._bound.growth
        ratios = [
            (self._ratio(rate, bound),)
            for rate, bound, _ in self._bound.fading
            if rate.factors or top.factors
        ]
        opening = ("For ",)
        if 0 < len(ratios) <= _FEW_RATIOS:
            opening = "Since ", *enumeration(ratios), ", for "
        yield *opening, relation_chain(self._k, ">=", start), " this gives ", self._inequality(), "."

    def _ratio(self, rate: Rate, bound: fmpq) -> Formula:
        """Return the statement that a rate over the leading one is at most a number."""
        above, below = self._factors(rate), self._factors(self._bound.growth)
        quotient = ratio(_product(above - below), _product(below - above))
        return self._naming.relation(relation(quotient, "<=", decimal(bound)))

    def _factors(self, rate: Rate) -> Counter[Tree]:
        """Return a rate as a product of those that the expansions show."""
        factors = Counter(map(_fraction, self._split(rate.fraction)))
        factors.update(self._letters.of(Role.GROWTH, self._bound.rates.real(k)) for k in rate.factors)
        return factors

    def _split(self, fraction: fmpq) -> tuple[fmpq, ...]:
        """Return the fewest rational rates of the expansions that have this product, or else itself."""
        growths = [short_fraction(term.growth) for writer in self._writers for term in writer.terms]
        shown = {as_fmpq(writer.error_growth) for writer in self._writers} | set(filter(None, growths))
        for count in range(_MOST_FACTORS + 1):
            for factors in islice(combinations_with_replacement(sorted(shown), count), _MOST_PRODUCTS):
                if math.prod(factors) == fraction:
                    return factors
        return (fraction,)

    def _scale(self) -> Tree:
        """Return the leading rate to the power k."""
        k, factors = verbatim(self._k), self._factors(self._bound.growth)
        if len(factors) != 1:
            return Power(_product(factors), k) if factors else number(1)
        ((base, exponent),) = factors.items()
        return Power(base, multiple_of(fmpq(exponent), [k]))

    def _inequality(self) -> Formula:
        bound, k = self._bound, verbatim(self._k)
        terms = [(c, j, fmpq(1)) for j, c in enumerate(bound.coefficients) if c][::-1]
        for _, base, sizes in sorted(bound.fading, key=lambda fading: -fading.ratio):
            terms += [(c, j, base) for j, c in enumerate(sizes) if c][::-1]
        leading, *smaller = (_monomial(c, k, j, base) for c, j, base in terms)
        left = ratio(verbatim(self._d), self._scale())
        right = total([leading, *map(Negative, smaller)])
        return self._naming.relation(
            relation(left if bound.sign > 0 else Negative(left), ">=", right), is_display=True
        )

    def _conclusion(self, threshold: int) -> Sentence:
        bound, k = self._bound, self._k
        sign = relation_chain(self._d, ">" if bound.sign > 0 else "<", 0)
        conclusion = "So ", sign, " for all ", relation_chain(k, ">=", threshold), "."
        *lower, _ = bound.coefficients
        if not any(lower) and not bound.fading:
            return conclusion
        rising: Sentence = (", and from there on it rises. ",)
        if lower:
            power = self._naming.tree(*power_factors(verbatim(k), len(lower)))
            rising = ", and from there on it rises when divided by ", power, ". "
        return "The right side is positive at ", relation_chain(k, "=", threshold), *rising, *conclusion


def _is_evident(premise: Premise) -> bool:
    """Whether it expands a coefficient that is a polynomial, which a reader sees in the statement."""
    subject, expansion = premise
    is_polynomial = all(short_fraction(term.growth) == 1 and not term.angle for term in expansion.terms)
    return isinstance(subject, tuple) and is_polynomial and not expansion.error_constant


def _index_of(atom: Atom, k: str) -> Tree:
    multiple: Tree = Name(k) if atom.step == 1 else Product((number(atom.step), Name(k)))
    return Sum((multiple, number(atom.shift))) if atom.shift else multiple


def _fraction(value: fmpq) -> Tree:
    is_decimal = value.q > 2 and 10**6 % value.q == 0
    return decimal(value) if is_decimal else Numeral(value)


def _product(factors: Counter[Tree]) -> Tree:
    powers = [power for base, exponent in factors.items() for power in power_factors(base, exponent)]
    return scaled(FactorGap.TIGHT, *powers) if powers else number(1)


def _monomial(size: fmpq, k: Tree, power: int, base: fmpq) -> Tree:
    """Return size * k^power * base^k."""
    exponential = [] if base == 1 else [Power(decimal(base), k)]
    coefficient = number(1) if size == 1 else decimal(size)
    return without_a_unit(FactorGap.SPACED, coefficient, *power_factors(k, power), *exponential)
