"""A formula for a(n) as plain text."""

import math
import re
from collections.abc import Sequence

from flint import fmpq, fmpz

from ...arithmetic.partial_fractions import ConjugateTerms
from ...notation.writing import plain
from .real_form import QuadraticRoots, arranged, values_by_residue


def sum_over_roots_text(part: ConjugateTerms, n: str) -> str:
    """Return one part as a sum over the roots of its polynomial."""
    minimal = part.minimal * (1 if part.minimal.leading_coefficient() > 0 else -1)
    r = "s" if n == "r" else "r"
    equation = plain.signed_sum((minimal[k], plain.raised(r, k)) for k in reversed(range(len(minimal))))
    denominator = math.lcm(*(int(weight.denom()) for weight in part.weights))
    weight = plain.signed_sum(
        (c * denominator, "*".join(filter(None, [plain.raised(r, k), plain.raised(n, j)])))
        for j, own in enumerate(part.weights)
        for k, c in enumerate(own.coeffs())
    )
    divisor = "" if denominator == 1 else f"/{fmpq(denominator)}"
    return f"Sum_{{{r}: {equation} = 0}} ({weight}){divisor} * {r}^{n}"


def real_text(parts: Sequence[ConjugateTerms], n: str) -> str:
    """Return the formula with cosines and residue classes."""
    rest, groups = arranged(parts)
    summands = [summand for part in rest for summand in part_text(part, n)]
    for group in groups:
        for j, values in reversed(list(enumerate(values_by_residue(group)))):
            if len(set(values)) == 1:
                summands.append(product_text([(values[0], plain.raised(n, j))]))
                continue
            denominator = math.lcm(*(int(value.q) for value in values))
            entry = f"[{', '.join(str(value * denominator) for value in values)}][{n} mod {len(values)}]"
            summands.append(
                product_text([(fmpq(1, denominator), "*".join(filter(None, [entry, plain.raised(n, j)])))])
            )
    return plain.joined_summands(summands)


def part_text(part: ConjugateTerms, n: str, signs: Sequence[int] = (1, -1)) -> list[str]:
    """Return the summands of one part. Of two square roots, those with the ``signs`` are taken."""
    if part.minimal.degree() == 1:
        root = fmpq(-part.minimal[0], part.minimal[1])
        return [
            product_text(powers_of([weight[0] for weight in part.weights], n), _exponential(str(root), n))
        ]
    if part.minimal.degree() > 2:
        return [sum_over_roots_text(part, n)]
    roots = QuadraticRoots.of(part)
    radical = "" if abs(roots.radicand) == 1 else f"sqrt({abs(roots.radicand)})"
    if roots.is_wave:
        modulus = fmpq(roots.norm.p.isqrt(), roots.norm.q.isqrt())
        growth = (
            _exponential(str(modulus), n)
            if modulus**2 == roots.norm
            else _exponential(str(roots.norm), f"({n}/2)")
        )
        angle = f"{n}*arccos({roots.middle})"
        if roots.share_of_pi:
            angle = product_text([(fmpq(*roots.share_of_pi), f"Pi*{n}")])
        return [
            product_text(powers_of([2 * c for c in roots.even], n), growth, f"cos({angle})"),
            product_text(powers_of([-2 * c for c in roots.odd], n, radical), growth, f"sin({angle})"),
        ]
    if roots.radicand < 0:
        radical = "*".join(filter(None, ["I", radical]))
    summands = []
    for sign in signs:
        weight = powers_of(roots.even, n) + powers_of([sign * c for c in roots.odd], n, radical)
        base = product_text([(roots.middle, ""), (sign * roots.spread, radical)])
        summands.append(product_text(weight, _exponential(base, n)))
    return summands


def powers_of(coefficients: Sequence[fmpq], n: str, symbol: str = "") -> list[tuple[fmpq, str]]:
    """Return the terms of a polynomial in n, highest first, each times a symbol."""
    terms = [(c, "*".join(filter(None, [symbol, plain.raised(n, j)]))) for j, c in enumerate(coefficients)]
    return terms[::-1]


def _exponential(base: str, exponent: str) -> str:
    if base == "1":
        return ""
    return f"{base}^{exponent}" if base.isdigit() else f"({base})^{exponent}"


def product_text(terms: list[tuple[fmpq, str]], *factors: str) -> str:
    """Return a sum over one denominator, times some factors. It is empty for 0."""
    terms = [(c, symbol) for c, symbol in terms if c]
    if not terms:
        return ""
    denominator = fmpz(math.lcm(*(int(c.q) for c, _ in terms)))
    text = plain.signed_sum((c * denominator, symbol) for c, symbol in terms)
    if len(terms) > 1 and (denominator != 1 or any(factors)):
        text = f"({text})"
    if denominator != 1 and text not in ("1", "-1"):
        return "*".join(filter(None, [f"{text}/{denominator}", *factors]))
    text = re.sub(r"^(-?)1\*", r"\1", "*".join(filter(None, [text, *factors])))
    return text if denominator == 1 else f"{text}/{denominator}"
