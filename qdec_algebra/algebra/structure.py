"""What a rational function is made of: its recurrence, its partial fractions and a formula for its terms."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz_poly

from .. import limits
from ..notation import latex, plain, sympy_bridge
from ..notation.plain import Number
from .display import Displayed
from .factoring import irreducible_factors
from .polynomials import reverse
from .quotients import Pair
from .terms import Term, from_term


class _Rule(NamedTuple):
    coefficients: list[Term]
    initial: list[Term]
    start: int


class Recurrence(_Rule, Displayed):
    """a(n) = ``coefficients[0]`` a(n-1) + ``coefficients[1]`` a(n-2) + ... for n >= ``start``, after ``initial``."""

    __slots__ = ()

    def _is_brief(self) -> bool:
        return self.start <= 60 and all(from_term(c).height_bits() <= 200 for c in (*self.coefficients, *self.initial))

    def _rule(self, count: int | None = None) -> list[tuple[Number, int]]:
        return list(islice(((from_term(c), k) for k, c in enumerate(self.coefficients, 1) if c), count))

    def __str__(self) -> str:
        rule = plain.signed_sum((c, f"a(n-{k})") for c, k in self._rule())
        return f"a(n) = {rule} for n >= {self.start}" + "".join(f", a({n}) = {a}" for n, a in enumerate(self.initial))

    def __repr__(self) -> str:
        if self._is_brief():
            return str(self)
        return f"a(n) = {plain.signed_sum(((c, f'a(n-{k})') for c, k in self._rule(4)), short=True)} + ... for n >= {self.start}"

    def latex(self, name: str = "a", *, width: int | None = None, display: bool = False) -> str:
        """Return the rule and the initial terms of the sequence ``name``; the options are those of :meth:`RationalGF.latex`."""
        rule = latex.signed_sum((c, latex.term(name, f"n-{k}")) for c, k in self._rule())
        pieces = [latex.term(name) + "=", *rule, rf"\quad(n\ge {self.start})"]
        for n, a in enumerate(self.initial):
            pieces[-1] += ","
            pieces.append(rf"\quad {latex.term(name, str(n))}={latex.number(from_term(a))}")
        return latex.typeset(pieces, width, display)

    def _preview(self) -> str:
        if self._is_brief():
            return self.latex(width=100)
        head = latex.signed_sum(((c, latex.term("a", f"n-{k}")) for c, k in self._rule(4)), short=True)
        return rf"a_{{n}}={''.join(head)}+\cdots\quad(n\ge {self.start})"


class _Formula(NamedTuple):
    expression: Any
    start: int


class ClosedForm(_Formula, Displayed):
    """a(n) = ``expression``, in SymPy and exact, for n >= ``start``."""

    __slots__ = ()

    def __str__(self) -> str:
        return f"a(n) = {sympy_bridge.text(self.expression)} for n >= {self.start}"

    def __repr__(self) -> str:
        return str(self) if sympy_bridge.is_brief(self.expression) else f"a(n) = ... (a long formula) for n >= {self.start}"

    def latex(self, name: str = "a", *, width: int | None = None, display: bool = False) -> str:
        """Return the formula for the sequence ``name``, with one sum over the roots of each factor of degree 3 or more."""
        pieces, notes = [latex.term(name) + "="], list[list[str]]()
        for poly, summand in sympy_bridge.by_conjugates(self.expression):
            own = sympy_bridge.latex_pieces(summand)
            if poly:
                label = f"P_{{{len(notes) + 1}}}"
                notes.append([rf"\quad {label}(x)=", *latex.polynomial(poly, "x")])
                own = [rf"{'+' * (len(pieces) > 1)}\sum_{{{label}(\alpha)=0}}", *own]
            pieces += own
        pieces.append(rf"\quad(n\ge {self.start})")
        for note in notes:
            pieces[-1:] = [pieces[-1] + ",", *note]
        return latex.typeset(pieces, width, display)

    def _preview(self) -> str:
        if sympy_bridge.is_brief(self.expression):
            return self.latex(width=100)
        return rf"a_{{n}}=\sum_{{\alpha}}p_{{\alpha}}(n)\,\alpha^{{n}}\quad(n\ge {self.start})"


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
    factors = irreducible_factors(f[1])
    degree = max((factor.degree() for factor, _ in factors), default=0)
    limits.require_at_most(degree, "EXACT_DEGREE", "the degree of the roots in the formula", "use the recurrence")
    parts = [
        (reverse(factor).coeffs(), [weight.coeffs() for weight in _weights(f, fmpq_poly(reverse(factor)), m)])
        for factor, m in factors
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
