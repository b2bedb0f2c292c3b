"""A formula for a(n) as a tree, in the shape that one would write by hand."""

import math
from collections.abc import Collection, Iterator, Sequence
from string import ascii_uppercase

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ...arithmetic.roots.partial_fractions import ConjugateTerms
from ...notation.building import (
    Summands,
    common_denominator,
    divisor_factors,
    falling_powers,
    multiple_of,
    over_one_denominator,
    polynomial,
    power_factors,
    product_of,
    radical_factors,
    signed_summands,
    total,
)
from ...notation.trees import (
    OVER_ROOTS,
    Call,
    IntegerCall,
    Inverse,
    Iterated,
    Name,
    Negative,
    Numeral,
    Power,
    Product,
    Sum,
    Tree,
    number,
)
from .real_form import Growth, QuadraticRoots, arranged, growth_of, values_by_residue

# A polynomial is shown as a product up to this degree, and this many bits in a coefficient.
_SPLIT_DEGREE = 5
_SPLIT_BITS = 16
# A coefficient that is one of these powers of the base goes into the exponent.
_SHIFTS = (1, 2, 3, -1, -2, -3)


def multiplied(factors: Sequence[Tree], formula: Tree) -> Tree:
    """Return a formula times some symbols. Its sign and a leading number stay in front."""
    if isinstance(formula, Negative):
        return Negative(multiplied(factors, formula.operand))
    # A list of constants stays whole with its divisor, since LaTeX gives the two one name.
    is_product = isinstance(formula, Product) and not isinstance(formula.parts[0], IntegerCall)
    rest = list(formula.parts) if is_product else [formula]
    leading = [rest.pop(0)] if isinstance(rest[0], Numeral) else []
    return product_of([part for part in (*leading, *factors, *rest) if part != number(1)])


class FormulaBuilder:
    """Makes the summands of a formula in the index ``n``. It keeps clear of the ``taken`` letters."""

    def __init__(self, n: str, taken: Collection[str] = ()) -> None:
        self.n = Name(n)
        #: The letter of a root that has no short radical.
        self.root = Name(next(letter for letter in "rstuvwz" + ascii_uppercase if letter not in (n, *taken)))
        #: Each periodic factor so far, with its values.
        self.periodic: dict[Tree, list[fmpq]] = {}

    def real_form(self, parts: Sequence[ConjugateTerms]) -> Tree:
        """Return the whole formula, with cosines and residue classes for the roots on the unit circle."""
        singles, groups = arranged(parts)
        summands = [summand for part in singles for summand in self.summands(part)]
        return total(summands + [summand for group in groups for summand in self._cases(group)])

    def form_by_roots(self, parts: Sequence[ConjugateTerms]) -> Tree:
        """Return the whole formula as powers of the roots, the largest first."""
        terms: list[tuple[Growth, list[Tree]]] = []
        for part in parts:
            if part.minimal.degree() > 2:
                terms.append((growth_of(part), [self.sum_over_roots(part)]))
            elif part.minimal.degree() == 2:
                roots = QuadraticRoots.of(part)
                terms += [(growth_of(part, sign), self._of_a_quadratic_root(roots, sign)) for sign in (1, -1)]
            else:
                weight = falling_powers([weight[0] for weight in part.weights], self.n)
                terms.append(
                    (growth_of(part), self._times_a_power(weight, fmpq(-part.minimal[0], part.minimal[1])))
                )
        terms.sort(key=lambda pair: pair[0], reverse=True)
        return _sum_without_a_leading_minus([summand for _, summands in terms for summand in summands])

    def _of_a_quadratic_root(self, roots: QuadraticRoots, sign: int) -> list[Tree]:
        radical = radical_factors(roots.radicand)[::-1]
        weight: Summands = []
        for j, (even, odd) in reversed(list(enumerate(zip(roots.even, roots.odd)))):
            if j and even and odd:
                weight.append(
                    (
                        fmpq(1),
                        (
                            *power_factors(self.n, j),
                            total(signed_summands([(even, ()), (sign * odd, radical)])),
                        ),
                    )
                )
            else:
                weight += [
                    (even, power_factors(self.n, j)),
                    (sign * odd, (*radical, *power_factors(self.n, j))),
                ]
        root = total(signed_summands([(roots.middle, ()), (sign * roots.spread, radical)]))
        return self._times_a_power([summand for summand in weight if summand[0]], root)

    def _times_a_power(self, weight: Summands, root: fmpq | Tree) -> list[Tree]:
        """Return a sum times the nth power of a root. That of 1/m is written as a division."""
        if root == 1 or not weight:
            return signed_summands(weight)
        is_a_division = isinstance(root, fmpq) and root.p == 1 and weight != [(1, ())]
        if isinstance(root, fmpq):
            root = Numeral(1 / root if is_a_division else root)
        power = Power(root, self.n)
        if len(weight) > 1:
            whole = _sum_without_a_leading_minus(signed_summands(weight))
            return [Product((whole, Inverse(power)) if is_a_division else (power, whole))]
        ((c, factors),) = weight
        with_n = [factor for factor in factors if self.n.name in factor.letters()]
        below: list[Tree]
        if is_a_division:
            above, below = factors, [Inverse(multiple_of(fmpq(c.q), [power]))]
        else:
            above, below = (
                (*(factor for factor in factors if factor not in with_n), power, *with_n),
                divisor_factors(c.q),
            )
        numerator = [Numeral(fmpq(abs(c.p)))] if abs(c.p) != 1 or not above else []
        product = product_of([*numerator, *above, *below])
        return [product if c > 0 else Negative(product)]

    def summands(self, part: ConjugateTerms) -> list[Tree]:
        """Return what the roots of one polynomial add."""
        if part.minimal.degree() == 1:
            return self._rational_root(part)
        if part.minimal.degree() > 2:
            weight = self._weight_of_a_root(part)
            scale = content_of(weight)
            body = scaled_sum([(c / scale, factors) for c, factors in weight], Power(self.root, self.n))
            return scaled_sum([(scale, ())], self._over_roots(part, total(body)))
        roots = QuadraticRoots.of(part)
        if roots.is_wave:
            return self._waves(roots)
        # Alone, sqrt(5)/5 is written 1/sqrt(5).
        return [
            summand for sign in (1, -1) for summand in self._radical_root(roots, sign, not any(roots.even))
        ]

    def sum_over_roots(self, part: ConjugateTerms) -> Tree:
        """Return one part as a sum over the roots of its polynomial, with the whole weight inside."""
        weight = over_one_denominator(self._weight_of_a_root(part))
        return self._over_roots(part, Product((weight, Power(self.root, self.n))))

    def of_one_root(self, part: ConjugateTerms, place: int) -> list[Tree]:
        """Return what the real root in that place, from the left, adds. Above degree 2 it is a letter."""
        if part.minimal.degree() == 2:
            return self._radical_root(QuadraticRoots.of(part), 1 if place else -1, may_divide=False)
        return scaled_sum(self._weight_of_a_root(part), Power(self.root, self.n))

    def weights_at_a_root(self, part: ConjugateTerms) -> list[tuple[Tree, ...]]:
        """Return each weight as a polynomial in the root r, and then its factors n^j and r^n."""
        products = []
        for j, weight in reversed(list(enumerate(part.weights))):
            summands = [(c, power_factors(self.root, k)) for k, c in enumerate(weight.coeffs()) if c]
            # A positive term leads, if there is one.
            first = next((k for k, (c, _) in enumerate(summands) if c > 0), 0)
            if summands:
                coefficient = over_one_denominator([summands.pop(first), *summands])
                products.append((coefficient, *power_factors(self.n, j), Power(self.root, self.n)))
        return products

    def with_free_weights(self, minimal: fmpz_poly, count: int, constants: Iterator[Name]) -> list[Tree]:
        """Return every combination of n^j r^n, for j < ``count`` and the roots r of a polynomial."""

        def weight(degree: int = 1) -> list[Tree]:
            powers = (
                power_factors(self.root, k) + power_factors(self.n, j)
                for j in range(count)
                for k in range(degree)
            )
            return [product_of([next(constants), *factors]) for factors in powers]

        part = ConjugateTerms(minimal, [])
        if minimal.degree() > 2:
            return [
                self._over_roots(part, Product((total(weight(minimal.degree())), Power(self.root, self.n))))
            ]
        if minimal.degree() == 1:
            root = fmpq(-minimal[0], minimal[1])
            return weight() if root == 1 else [Product((total(weight()), Power(Numeral(root), self.n)))]
        roots = QuadraticRoots.of(part)
        if not roots.is_wave:
            return [Product((total(weight()), Power(_root(roots, sign), self.n))) for sign in (1, -1)]
        growth, angle = self._growth_and_angle(roots)
        return [Product((total(weight()), *growth, Call(angle, wave))) for wave in ("cos", "sin")]

    def _over_roots(self, part: ConjugateTerms, body: Tree) -> Tree:
        return Iterated(OVER_ROOTS, body, self.root, polynomial(part.minimal, self.root), number(0))

    def _weight_of_a_root(self, part: ConjugateTerms) -> Summands:
        return [
            (c, power_factors(self.root, k) + power_factors(self.n, j))
            for j, weight in reversed(list(enumerate(part.weights)))
            for k, c in enumerate(weight.coeffs())
            if c
        ]

    def _rational_root(self, part: ConjugateTerms) -> list[Tree]:
        root = fmpq(-part.minimal[0], part.minimal[1])
        poly = fmpq_poly([weight[0] for weight in part.weights])
        if not poly:
            return []
        exponent: Tree = self.n
        size = abs(content_of(falling_powers(poly.coeffs(), self.n)))
        for shift in _SHIFTS:
            if root > 1 and root.q == 1 and size == root**shift:  # 4 * 2^n is 2^(n+2)
                poly /= size
                exponent = Sum((self.n, number(shift)))
        weight = self._as_product(poly) or falling_powers(poly.coeffs(), self.n)
        return scaled_sum(weight) if root == 1 else scaled_sum(weight, Power(Numeral(root), exponent))

    def _as_product(self, poly: fmpq_poly) -> Summands:
        """Return a polynomial as one product if all its factors are linear, as in n(n+1)/2."""
        if not 2 <= poly.degree() <= _SPLIT_DEGREE or poly.numer().height_bits() > _SPLIT_BITS:
            return []
        content, factors = poly.numer().factor()
        if any(factor.degree() > 1 for factor, _ in factors):
            return []
        factors.sort(key=lambda pair: (pair[0][0] != 0, fmpq(pair[0][0], pair[0][1])))
        powers = [power_factors(polynomial(factor, self.n), k) for factor, k in factors]
        return [(fmpq(content, poly.denom()), sum(powers, ()))]

    def _radical_root(self, roots: QuadraticRoots, sign: int, may_divide: bool) -> list[Tree]:
        odd = [sign * c for c in roots.odd]
        weight = self._with_radical(odd, roots.radicand, may_divide)
        if any(roots.even):
            weight = self._collected(roots.even, odd, radical_factors(roots.radicand))
        return scaled_sum(weight, Power(_root(roots, sign), self.n))

    def _collected(self, even: list[fmpq], odd: list[fmpq], radical: tuple[Tree, ...]) -> Summands:
        """Return even + odd * radical, for two polynomials in n, with each power of n once."""
        weight: Summands = []
        for j, (plain, rooted) in reversed(list(enumerate(zip(even, odd)))):
            power = power_factors(self.n, j)
            if j and plain and rooted:
                pair: Summands = [(plain, ()), (rooted, radical)]
                content = content_of(pair)
                inside = total(signed_summands([(c / content, factors) for c, factors in pair]))
                weight.append((content, (inside, *power)))
            else:
                weight += [(plain, power), (rooted, (*power, *radical))]
        return weight

    def _with_radical(self, coefficients: list[fmpq], radicand: fmpz, may_divide: bool) -> Summands:
        """Return a polynomial in n times a square root."""
        first = coefficients[0]
        if may_divide and len(coefficients) == 1 and radicand > 1 and first.q == radicand:
            quotient = Product((Numeral(fmpq(abs(first.p))), Inverse(*radical_factors(radicand))))
            return [(first / abs(first), (quotient,))]
        return [
            (c, (*power, *radical_factors(radicand))) for c, power in falling_powers(coefficients, self.n)
        ]

    def _growth_and_angle(self, roots: QuadraticRoots) -> tuple[list[Tree], Tree]:
        """Return the modulus of the nth power of a root, as factors, and its argument."""
        growth: list[Tree] = []
        modulus = fmpq(roots.norm.p.isqrt(), roots.norm.q.isqrt())
        if modulus**2 != roots.norm:
            growth = [Power(Numeral(roots.norm), Product((self.n, Inverse(number(2)))))]
        elif modulus != 1:
            growth = [Power(Numeral(modulus), self.n)]
        angle: Tree = Product((self.n, Call(Numeral(roots.middle), "acos")))
        if roots.share_of_pi:
            (angle,) = scaled_sum([(fmpq(*roots.share_of_pi), (Name("pi"), self.n))])
        return growth, angle

    def _waves(self, roots: QuadraticRoots) -> list[Tree]:
        """Return twice the real part of the term of one root."""
        growth, angle = self._growth_and_angle(roots)
        cosine = falling_powers([2 * c for c in roots.even], self.n)
        sine = self._with_radical([-2 * c for c in roots.odd], -roots.radicand, may_divide=True)
        return scaled_sum(cosine, *growth, Call(angle, "cos")) + scaled_sum(sine, *growth, Call(angle, "sin"))

    def _cases(self, group: list[ConjugateTerms]) -> list[Tree]:
        """Return roots of unity as constants that depend on the residue of n."""
        summands: list[Tree] = []
        for j, values in reversed(list(enumerate(values_by_residue(group)))):
            if len(set(values)) == 1:
                summands += scaled_sum([(values[0], power_factors(self.n, j))])
                continue
            denominator = common_denominator(values)
            residue = IntegerCall((self.n, number(len(values))), "mod")
            entry = IntegerCall((residue, *(Numeral(value * denominator) for value in values)), "entry")
            constant = product_of([entry, *divisor_factors(denominator)])
            self.periodic[constant] = values
            summands.append(product_of([constant, *power_factors(self.n, j)]))
        return summands


def _sum_without_a_leading_minus(summands: list[Tree]) -> Tree:
    """Return a sum, with 1 - n in place of -n + 1."""
    match summands:
        case [Negative() as first, Numeral() as second]:
            return Sum((second, first))
    return total(summands)


def _root(roots: QuadraticRoots, sign: int) -> Tree:
    return over_one_denominator([(roots.middle, ()), (sign * roots.spread, radical_factors(roots.radicand))])


def content_of(summands: Summands) -> fmpq:
    """Return the common factor that leaves coprime integers, the first of them positive."""
    coefficients = [c for c, _ in summands]
    content = fmpq(math.gcd(*(int(c.p) for c in coefficients)), common_denominator(coefficients))
    return content if coefficients[0] > 0 else -content


def scaled_sum(weight: Summands, *factors: Tree) -> list[Tree]:
    """Return a sum times some factors, with its common factor taken out. That gives no summand for 0."""
    weight = [(c, further) for c, further in weight if c]
    if not weight:
        return []
    scale = content_of(weight)
    size = abs(scale)
    if len(weight) == 1:
        inside = list(weight[0][1])
    else:
        inside = [total(signed_summands([(c / scale, further) for c, further in weight]))]
        if scale == 1 and not factors:
            return list(inside[0].parts)
    if inside:
        product = multiple_of(fmpq(size.p), [*inside, *divisor_factors(size.q), *factors])
    else:
        product = multiple_of(size, factors)
    return [product if scale > 0 else Negative(product)]
