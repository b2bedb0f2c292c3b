"""A formula for a(n) in LaTeX, as one would write it by hand."""

import math
from collections.abc import Sequence

from flint import fmpq, fmpq_poly, fmpz

from ...arithmetic.partial_fractions import ConjugateTerms
from ...notation.writing import latex
from ...notation.writing.lines import Factor, Piece, joined, width_of
from .real_form import QuadraticRoots, arranged, values_by_residue

#: A sum, as its pairs (coefficient, symbol).
Summands = list[tuple[fmpq, str]]

_WIDEST_FRACTION = 34


class FormulaWriter:
    """Gathers the signed terms of a formula in the index ``n``, and the notes that define its symbols."""

    def __init__(self, n: str, parts: Sequence[ConjugateTerms], sequence: str) -> None:
        self.n = n
        # No symbol of ours may be the name of the index or of the sequence.
        self._periodic, self._polynomial, self._root, self._unit = (
            next(symbol for symbol in symbols if symbol not in (n, sequence))
            for symbols in ("cde", "PQR", (r"\alpha", r"\beta"), ("i", r"\mathrm{i}"))
        )
        self._periodic_count = 0
        self.terms: list[Piece] = []
        self.notes: list[Piece] = []
        rest, groups = arranged(parts)
        sums = [part for part in rest if part.minimal.degree() > 2]
        for part in rest:
            if part.minimal.degree() == 1:
                self._rational_root(part)
            elif part.minimal.degree() == 2:
                self._quadratic_roots(part)
            else:
                index = "" if len(sums) == 1 else f"_{{{sums.index(part) + 1}}}"
                self._sum_over_roots(part, self._polynomial + index)
        for group in groups:
            self._cases(group)

    def _add(self, summands: Summands, *factors: Piece) -> None:
        """Add a sum times some factors, with the common denominator of the sum taken out."""
        summands = [(coefficient, symbol) for coefficient, symbol in summands if coefficient]
        if not summands:
            return
        scale = _content(summands)
        sign = "-" if scale < 0 else "+"
        inside = latex.signed_sum((coefficient / scale, symbol) for coefficient, symbol in summands)
        pieces = _scaled(abs(scale), inside, is_alone=not factors and sign == "+")
        for factor in factors:
            if pieces == ["1"]:
                pieces = [factor]
            elif joined(factor)[0].isdigit():
                pieces.append(latex.enclosed([factor], r"\cdot ", ""))
            else:
                pieces.append(latex.enclosed([factor], "", "", as_factor=True))
        self.terms.append(latex.enclosed(pieces, sign, ""))

    def _powers_of_n(self, coefficients: Sequence[fmpq], symbol: str = "") -> Summands:
        powers = [(c, f"{symbol} {latex.raised(self.n, j)}".strip()) for j, c in enumerate(coefficients)]
        return powers[::-1]

    def _rational_root(self, part: ConjugateTerms) -> None:
        root = fmpq(-part.minimal[0], part.minimal[1])
        poly = fmpq_poly([weight[0] for weight in part.weights])
        exponent = self.n
        scale = _content([(c, "") for c in poly.coeffs()[::-1] if c])
        # 4 * 2^n is 2^(n+2).
        for shift in (1, 2, 3, -1, -2, -3) if root > 1 and root.q == 1 else ():
            if abs(scale) == root**shift:
                poly /= root**shift
                exponent += f"{shift:+d}"
        summands = self._split_polynomial(poly) or self._powers_of_n(poly.coeffs())
        if root == 1:
            self._add(summands)
        else:
            self._add(summands, _power([latex.number(root)], exponent))

    def _split_polynomial(self, poly: fmpq_poly) -> Summands:
        """Return a polynomial as one product if all its factors are linear, as in n(n+1)/2."""
        if not 2 <= poly.degree() <= 8 or poly.numer().height_bits() > 40:
            return []
        content, factors = poly.numer().factor()
        if any(factor.degree() > 1 for factor, _ in factors):
            return []
        text = ""
        for factor, k in sorted(factors, key=lambda pair: (pair[0][0] != 0, fmpq(pair[0][0], pair[0][1]))):
            linear = joined(latex.signed_sum(self._powers_of_n(list(map(fmpq, factor.coeffs())))))
            text += latex.raised(f"({linear})" if factor[0] else linear, k)
        return [(fmpq(content, poly.denom()), text)] if width_of(text) < _WIDEST_FRACTION else []

    def _quadratic_roots(self, part: ConjugateTerms) -> None:
        roots = QuadraticRoots.of(part)
        middle, spread, radicand, even, odd = roots
        if roots.is_wave:
            self._waves(even, odd, -radicand, roots.norm, self._angle(roots.share_of_pi, middle))
            return
        radical = _radical(radicand, self._unit)
        for sign in (1, -1):
            base: Summands = [(middle, ""), (sign * spread, radical)]
            weight = self._powers_of_n(even) + self._with_radical(
                [sign * c for c in odd], radicand, any(even)
            )
            self._add(weight, _power(_over_one_denominator(base), self.n))

    def _with_radical(self, coefficients: list[fmpq], radicand: fmpz, in_a_sum: bool) -> Summands:
        """Return a polynomial in n times a square root. Alone, sqrt(5)/5 is written 1/sqrt(5)."""
        if not in_a_sum and len(coefficients) == 1 and radicand > 1 and coefficients[0].q == radicand:
            numerator = abs(coefficients[0].p)
            return [
                (
                    coefficients[0] / abs(coefficients[0]),
                    rf"\frac{{{numerator}}}{{{_radical(radicand, self._unit)}}}",
                )
            ]
        return self._powers_of_n(coefficients, _radical(radicand, self._unit))

    def _angle(self, share_of_pi: tuple[int, int] | None, cosine: fmpq) -> str:
        if share_of_pi:
            numerator, denominator = share_of_pi
            return rf"\frac{{{numerator if numerator > 1 else ''}\pi {self.n}}}{{{denominator}}}"
        argument = joined(latex.bracketed([latex.number(cosine)])) if cosine < 0 else latex.number(cosine)
        return joined(latex.bracketed([rf"{self.n}\arccos {argument}"]))

    def _waves(self, real: list[fmpq], imaginary: list[fmpq], radicand: fmpz, norm: fmpq, angle: str) -> None:
        """Add twice the real part of (real + i sqrt(radicand) imaginary) * sqrt(norm)^n * e^(i angle)."""
        growth: list[Piece] = []
        modulus = fmpq(norm.p.isqrt(), norm.q.isqrt())
        if modulus**2 != norm:
            growth = [_power([latex.number(norm)], f"{self.n}/2")]
        elif modulus != 1:
            growth = [_power([latex.number(modulus)], self.n)]
        self._add(self._powers_of_n([2 * c for c in real]), *growth, r"\cos " + angle)
        self._add(self._with_radical([-2 * c for c in imaginary], radicand, False), *growth, r"\sin " + angle)

    def _sum_over_roots(self, part: ConjugateTerms, label: str) -> None:
        summands = [
            (c, (latex.raised(self._root, k) + " " + latex.raised(self.n, j)).strip())
            for j, weight in reversed(list(enumerate(part.weights)))
            for k, c in enumerate(weight.coeffs())
            if c
        ]
        scale = _content(summands)
        inside = latex.signed_sum((c / scale, symbol) for c, symbol in summands)
        body: list[Piece] = [f"{self._root}^{{{self.n}}}"]
        if inside != ["1"]:
            body = latex.enclosed(
                latex.bracketed(inside) if len(inside) > 1 else inside, "", " " + joined(body)
            )
        sign = "-" if scale < 0 else "+"
        size = "" if abs(scale) == 1 else latex.number(abs(scale))
        self.terms.append(
            [
                sign + size,
                *latex.enclosed(body, rf"\sum_{{{label}({self._root})=0}}", "", as_factor=bool(size)),
            ]
        )
        minimal = part.minimal * (1 if part.minimal.leading_coefficient() > 0 else -1)
        self.notes.append(
            latex.enclosed(latex.polynomial(minimal.coeffs(), "x", falling=True), rf"\quad {label}(x)=", "")
        )

    def _cases(self, group: list[ConjugateTerms]) -> None:
        """Add roots of unity as constants that depend on the residue of n."""
        for j, values in reversed(list(enumerate(values_by_residue(group)))):
            period = len(values)
            if len(set(values)) == 1:
                self._add([(values[0], latex.raised(self.n, j))])
                continue
            count = self._periodic_count
            self._periodic_count += 1
            name = self._periodic + ("'" * count if count < 3 else f"^{{({count})}}")
            self._add([(fmpq(1), rf"{name}_{{{self.n}\bmod {period}}}{latex.raised(self.n, j)}")])
            denominator = math.lcm(*(int(value.q) for value in values))
            entries = [f"{value * denominator}," for value in values]
            entries[-1] = entries[-1].removesuffix(",")
            scale = "" if denominator == 1 else latex.number(fmpq(1, denominator))
            names = rf"({name}_{{0}},\ldots,{name}_{{{period - 1}}})"
            self.notes.append(latex.enclosed(entries, rf"\quad {names}={scale}(", ")"))


def _content(summands: Summands) -> fmpq:
    """Return the common factor that leaves coprime integers, the first of them positive."""
    content = fmpq(math.gcd(*(int(c.p) for c, _ in summands)), math.lcm(*(int(c.q) for c, _ in summands)))
    return content if summands[0][0] > 0 else -content


def _scaled(scale: fmpq, inside: list[str], is_alone: bool) -> list[Piece]:
    """Return a positive fraction times a sum."""
    is_sum = len(inside) > 1
    product: list[Piece] = list(inside)
    if inside == ["1"]:
        return [latex.number(scale)]
    if is_sum and (scale.p != 1 or scale.q == 1 and not is_alone):
        product = latex.bracketed(inside)
    if scale.p != 1:
        product = latex.enclosed(product, str(scale.p), "")
    if scale.q == 1:
        return [product]
    text = joined(product)
    if max(width_of(text), len(str(scale.q))) <= _WIDEST_FRACTION:
        return [rf"\frac{{{text}}}{{{scale.q}}}"]
    return [latex.number(scale), latex.bracketed(inside, as_factor=True) if is_sum else Factor(inside[0])]


def _over_one_denominator(summands: Summands) -> list[Piece]:
    """Return (1 + sqrt(5))/2 as one fraction."""
    denominator = math.lcm(*(int(c.q) for c, _ in summands))
    numerator = latex.signed_sum((c * denominator, symbol) for c, symbol in summands)
    if denominator == 1:
        return list(numerator)
    if max(width_of(joined(numerator)), len(str(fmpz(denominator)))) > _WIDEST_FRACTION:
        return latex.enclosed(latex.bracketed(numerator), "", f"/{fmpz(denominator)}")
    return [rf"\frac{{{joined(numerator)}}}{{{denominator}}}"]


def _power(base: list[Piece], exponent: str) -> Piece:
    text = joined(base)
    if text.isdigit():
        return f"{text}^{{{exponent}}}"
    return latex.bracketed(base, exponent)


def _radical(radicand: fmpz, imaginary_unit: str) -> str:
    unit = imaginary_unit if radicand < 0 else ""
    if abs(radicand) == 1:
        return unit
    digits = str(abs(radicand))
    if len(digits) > _WIDEST_FRACTION:  # a line cannot break under a root sign
        return rf"{unit}({digits})^{{1/2}}"
    return rf"{unit}\sqrt{{{digits}}}"
