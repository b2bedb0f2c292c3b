"""The form in which a rational function is printed: expanded, with a factored denominator, or compact."""

import math
from collections import Counter
from itertools import islice

from flint import fmpz_poly

from ... import limits
from ...arithmetic.polynomials import monomial, weight_of
from ...arithmetic.quotients import PolyFraction
from ...arithmetic.roots.factoring import Factorization, irreducible_factors
from ...notation.writing import latex, plain
from ...notation.writing.lines import CELL_WIDTH, joined
from ...notation.writing.plain import FactoredForm, Factors

_BRIEF_TERMS = 6


def printed_form(f: PolyFraction, factored: bool, compact: bool) -> FactoredForm:
    """Return the factors to print."""
    numerator, denominator = f
    if not compact:
        denominator_factors = _factors(denominator) if factored else [(denominator, 1)]
        return FactoredForm(
            _listed([(numerator, 1)]), _listed([] if denominator.is_one() else denominator_factors)
        )
    if not numerator:
        return FactoredForm([([], 1)], [])
    valuation = next(k for k in range(len(numerator)) if numerator[k])
    rest = numerator.right_shift(valuation)
    is_negative = rest[0] < 0
    content = rest.content()
    numerator_factors = _shortest(rest / (-content if is_negative else content))
    lead = monomial(valuation) * content
    if not lead.is_one() or not numerator_factors:
        numerator_factors.insert(0, (lead, 1))
    denominator_factors = _shortest(denominator / denominator.content())
    if denominator.content() != 1:
        denominator_factors.insert(0, (fmpz_poly([denominator.content()]), 1))
    if is_negative and len(numerator_factors) == numerator_factors[0][1] == 1 and not denominator_factors:
        return FactoredForm(_listed([(numerator, 1)]), [])
    return FactoredForm(_listed(numerator_factors), _listed(denominator_factors), is_negative)


def _listed(factors: Factorization) -> Factors:
    return [(factor.coeffs(), k) for factor, k in factors]


def _factors(poly: fmpz_poly) -> Factorization:
    """Return a factorization, constant first. A polynomial too large to factor at once stays whole."""
    if poly.degree() > limits.FACTOR_DEGREE or poly.height_bits() > limits.FACTOR_BITS:
        return [(poly, 1)]
    factors = irreducible_factors(poly)
    if poly.content() != 1:
        factors.insert(0, (fmpz_poly([poly.content()]), 1))
    return factors


def _size(factors: Factorization) -> int:
    """Return the number of terms that a reader must take in."""
    return sum(weight_of(factor) for factor, _ in factors)


def _shortest(poly: fmpz_poly) -> Factorization:
    """Return the factors of a primitive polynomial, gathered where that is shorter."""
    orders: Counter[int] = Counter()
    others = []
    for factor, k in _factors(poly):
        if order := (1 if factor == fmpz_poly([1, -1]) else factor.is_cyclotomic()):
            orders[order] = k
        else:
            others.append((factor, k))
    candidates = [_gathered(orders) + others]
    # Times 1 - x, a run of equal coefficients is two terms.
    for index, (factor, k) in enumerate(others):
        if orders[1] >= k:
            thinned = [*others[:index], (factor - factor.left_shift(1), k), *others[index + 1 :]]
            candidates.append(_gathered(orders - Counter({1: k})) + thinned)
    best = min(candidates, key=_size)
    if len(best) > 1 and 2 * _size([(poly, 1)]) <= _size(best):
        return [(poly, 1)]
    return best


def _divisors(n: int) -> set[int]:
    return {d for k in range(1, math.isqrt(n) + 1) if n % k == 0 for d in (k, n // k)}


def _gathered(orders: Counter[int]) -> Factorization:
    """Return the cyclotomic polynomials of these orders, highest first, in the widest products.

    Those are 1 - x^k, or else (1 - x^k)/(1 - x^j), such as 1 + x^3 and 1 + x^2 + x^4.
    """
    left = +orders
    found: Counter[tuple[int, ...]] = Counter()
    while left:
        top = max(left)
        whole = _divisors(top)
        groups = [whole, *(whole - _divisors(j) for j in sorted(whole - {top}, reverse=True)), {top}]
        group = next(group for group in groups if all(left[order] for order in group))
        product = math.prod((fmpz_poly.cyclotomic(order) for order in group), start=fmpz_poly([1]))
        found[tuple(map(int, (product * product[0]).coeffs()))] += 1
        left -= Counter(group)
    ordered = sorted(found, key=lambda coefficients: (len(coefficients), coefficients))
    return [(fmpz_poly(list(coefficients)), found[coefficients]) for coefficients in ordered]


def _is_small(f: PolyFraction) -> bool:
    return all(len(poly) <= 100 and poly.height_bits() <= 200 for poly in f)


def brief_text(f: PolyFraction) -> str:
    """Return text that is short and quick to make."""
    if _is_small(f):
        return plain.fraction(printed_form(f, factored=True, compact=False))
    numerator, denominator = (plain.polynomial(islice(poly, _BRIEF_TERMS), short=True) for poly in f)
    return f"({numerator} + ...)/({denominator} + ...), of degrees {f[0].degree()} and {f[1].degree()}"


def brief_latex(f: PolyFraction) -> str:
    """Return LaTeX that is short and quick to make."""
    if _is_small(f):
        return joined(latex.fraction(printed_form(f, factored=True, compact=True), "x", CELL_WIDTH))
    numerator, denominator = (
        joined(latex.polynomial(islice(poly, _BRIEF_TERMS), "x", short=True)) for poly in f
    )
    return rf"\frac{{{numerator}+\cdots}}{{{denominator}+\cdots}}"
