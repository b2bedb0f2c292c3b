"""A formula for a(n) as plain text."""

import math

from flint import fmpq

from ...arithmetic.partial_fractions import ConjugateTerms
from ...notation.writing import plain


def sum_over_roots_text(part: ConjugateTerms, n: str) -> str:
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
