"""How the mean and the variance of a statistic grow, and its law in the limit."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..asymptotics.printing.constants import constant_latex, constant_text
from ..hosts.display import Displayed
from ..notation.writing import latex
from ..notation.writing.lines import CELL_WIDTH, Piece, typeset
from ..reals.certified import CertifiedReal, short_fraction, shortened
from ..reals.origins import Origin, Source
from ..reals.rounding import BallOrRational
from ..support.pickling import pickled_by_name

#: The numbers of a law, in the order of their positions in an origin.
NUMBERS = ("mean_rate", "mean_offset", "variance_rate", "variance_offset")
#: A law in text, and the letters of its numbers there.
LAW_IN_TEXT = "mean = m1 * n + m0 + o(1), variance = v1 * n + v0 + o(1)"
LETTERS_IN_TEXT = ["m1", "m0", "v1", "v0"]
NO_NEGATIVE_TERM = "no term is negative"


class Verdict(NamedTuple):
    """Enclosures of the four numbers, and whether it is proved that no term is negative."""

    numbers: list[BallOrRational]
    is_nonnegative: bool


@pickled_by_name
@dataclass(frozen=True, repr=False)
class LimitLaw(Displayed):
    """The growth of the mean and the variance of the row n, each as rate * n + offset + o(1).

    Where the variance grows, the statistic is normal in the limit, after centring and scaling. That needs
    terms that are not negative; ``assumptions`` says so if the form of the function does not prove it.

    >>> BivariateGF("1/(1-x-y*x^2)").limit_law(4)
    mean = m1 * n + m0 + o(1), variance = v1 * n + v0 + o(1),
    where m1 ~ 0.2764, m0 ~ -0.1236, v1 ~ 0.08944, v0 ~ 0.009443; the limit law is normal
    """

    mean_rate: CertifiedReal
    mean_offset: CertifiedReal
    variance_rate: CertifiedReal
    variance_offset: CertifiedReal
    #: What is taken on trust. It is empty where all is proved.
    assumptions: tuple[str, ...]

    @property
    def is_normal(self) -> bool:
        """Whether a normal law follows, under the ``assumptions``.

        It does not where the variance is bounded.
        """
        return self.variance_rate > 0

    def _values(self, letters: list[str], near: str, written: Callable[[CertifiedReal], str]) -> list[str]:
        reals = [getattr(self, name) for name in NUMBERS]
        signs = [near if short_fraction(real) is None else "=" for real in reals]
        return [f"{letter} {sign} {written(real)}" for letter, sign, real in zip(letters, signs, reals)]

    def __repr__(self) -> str:
        values = ", ".join(self._values(LETTERS_IN_TEXT, "~", constant_text))
        conclusion = "no normal law follows, as v1 = 0"
        if self.is_normal:
            conclusion = " if ".join(["the limit law is normal", *self.assumptions])
        return f"{LAW_IN_TEXT}, where {values}; {conclusion}"

    def latex(self, name: str = "X", *, width: int | None = None, display: bool = False) -> str:
        r"""Return the theorem for the random variable ``name``, with the options of :meth:`RationalGF.latex`.

        >>> print(BivariateGF("1/(1-x-x*y)").limit_law().latex())
        \operatorname{E}[X_{n}]=\mu n+\mu_{0}+o(1),...\mu = \frac{1}{2},...
        """
        moments, normal, symbols = law_in_latex(name)
        clauses: list[Piece] = [moments]
        if self.is_normal:
            conditions = (rf"\quad \text{{if {assumption}}}" for assumption in self.assumptions)
            clauses = [latex.enclosed(moments, "", ","), [rf"\quad {normal}", *conditions]]
        values = self._values(symbols, r"\approx", constant_latex)
        return typeset(latex.with_values(clauses, values), width, display)

    def _preview_(self) -> str:
        reals = {name: shortened(getattr(self, name)) for name in NUMBERS}
        return replace(self, **reals).latex(width=CELL_WIDTH)  # type: ignore[arg-type]


def law_in_latex(name: str) -> tuple[list[str], str, list[str]]:
    """Return the mean and the variance, the normal limit, and the symbols of the four numbers."""
    variable = latex.term(name)
    mu, sigma, tau = (
        latex.free_symbol(symbols, [latex.base_letter(name)])
        for symbols in ((r"\mu", r"\nu"), (r"\sigma", r"\rho"), (r"\tau", r"\kappa"))
    )
    moments = [
        rf"\operatorname{{E}}[{variable}]={mu} n+{mu}_{{0}}+o(1),",
        rf"\quad \operatorname{{Var}}[{variable}]={sigma}^{{2}}n+{tau}+o(1)",
    ]
    normal = rf"\frac{{{variable}-{mu} n}}{{{sigma}\sqrt{{n}}}}\xrightarrow{{d}}\mathcal{{N}}(0,1)"
    return moments, normal, [mu, mu + "_{0}", sigma + "^{2}", tau]


def limit_law(subject: Source, verdict: Verdict, digits: int) -> LimitLaw:
    """Return the law with these enclosures, each of which can be tightened."""
    a, b, c, d = (CertifiedReal(value, digits, Origin(subject, k)) for k, value in enumerate(verdict.numbers))
    return LimitLaw(a, b, c, d, () if verdict.is_nonnegative else (NO_NEGATIVE_TERM,))
