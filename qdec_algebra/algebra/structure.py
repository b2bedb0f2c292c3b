"""What a rational function is made of: its recurrence, its partial fractions and a formula for its terms."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz_poly

from ..notation import latex, plain, sympy_bridge
from .factoring import irreducible_factors
from .formula import Pair
from .polynomials import reverse
from .terms import Term, from_term


class Recurrence(NamedTuple):
    """a(n) = ``coefficients[0]`` a(n-1) + ``coefficients[1]`` a(n-2) + ... for n >= ``start``, after ``initial``."""

    coefficients: list[Term]
    initial: list[Term]
    start: int

    def __str__(self) -> str:
        rule = plain.signed_sum((from_term(c), f"a(n-{k})") for k, c in enumerate(self.coefficients, 1))
        return f"a(n) = {rule} for n >= {self.start}" + "".join(f", a({n}) = {a}" for n, a in enumerate(self.initial))

    def latex(self, *, width: int | None = None, display: bool = False) -> str:
        """Return the rule and the initial terms; the options are those of :meth:`RationalGF.latex`."""
        rule = latex.signed_sum((from_term(c), f"a_{{n-{k}}}") for k, c in enumerate(self.coefficients, 1))
        pieces = ["a_{n}=", *rule, rf"\quad(n\ge {self.start})"]
        for n, a in enumerate(self.initial):
            pieces[-1] += ","
            pieces.append(rf"\quad a_{{{n}}}={latex.number(from_term(a))}")
        return latex.typeset(pieces, width, display)


class ClosedForm(NamedTuple):
    """a(n) = ``expression``, in SymPy and exact, for n >= ``start``."""

    expression: Any
    start: int

    def __str__(self) -> str:
        return f"a(n) = {sympy_bridge.text(self.expression)} for n >= {self.start}"

    def latex(self) -> str:
        """Return the formula and the index from which it holds."""
        return rf"a_{{n}}={sympy_bridge.text(self.expression, latex=True)}\quad(n\ge {self.start})"


def partial_fractions(f: Pair) -> Iterator[Pair]:
    """Yield the polynomial part, then each N/F^k with F irreducible and deg N < deg F. Zero parts are left out."""
    denominator = fmpq_poly(f[1])
    whole, rest = divmod(fmpq_poly(f[0]), denominator)
    if whole:
        yield whole.numer(), fmpz_poly([whole.denom()])
    for factor, multiplicity in irreducible_factors(f[1]):
        block = fmpq_poly(factor**multiplicity)
        above, digits = rest * (denominator // block % block).xgcd(block)[1] % block, []
        for k in range(multiplicity, 0, -1):
            above, digit = divmod(above, fmpq_poly(factor))
            digits += [(digit.numer(), factor**k * digit.denom())] if digit else []
        yield from reversed(digits)


def closed_form(f: Pair, variable: Any) -> ClosedForm:
    """Return the terms as a sum over the inverse roots of the denominator."""
    parts = [
        (reverse(factor).coeffs(), [weight.coeffs() for weight in _weights(f, fmpq_poly(reverse(factor)), m)])
        for factor, m in irreducible_factors(f[1])
    ]
    return ClosedForm(sympy_bridge.sum_over_roots(parts, variable), max(0, len(f[0]) - f[1].degree()))


def _weights(f: Pair, minimal: fmpq_poly, m: int) -> list[fmpq_poly]:
    """Return w_j, such that a root r of ``minimal`` gives the terms the sum of w_j(r) n^j r^n.

    Put x = (1 - u)/r and expand in u over the field of r: the pole u^-k gives binomial(n + k - 1, k - 1) r^n.
    """
    top = max(map(len, f))

    def taylor(poly: fmpz_poly, j: int) -> fmpq_poly:
        return fmpq_poly([poly[i] * math.comb(i, j) * (-1) ** j for i in range(top)][::-1]) % minimal

    below = [taylor(f[1], m + j) for j in range(m)]
    unit, laurent = below[0].xgcd(minimal)[1], list[fmpq_poly]()
    for j in range(m):
        known = sum((laurent[i] * below[j - i] for i in range(j)), fmpq_poly([]))
        laurent.append((taylor(f[0], j) - known) * unit % minimal)
    weights, binomial = [fmpq_poly([]) for _ in range(m)], fmpq_poly([1])
    for k, c in enumerate(reversed(laurent), 1):
        weights = [weight + c * binomial[j] for j, weight in enumerate(weights)]
        binomial *= fmpq_poly([k, 1]) / k
    return weights
