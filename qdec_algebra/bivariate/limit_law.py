"""How the mean and the variance of a statistic grow, and its law in the limit."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from ..asymptotics.printing.constant_letters import Letters
from ..asymptotics.printing.laws import LITTLE_O
from ..hosts.display import Displayed
from ..notation.trees import Inverse, Negative, Power, Product, Sum, Symbol, number
from ..notation.writing import latex
from ..notation.writing.displays import Display, Relation, relation
from ..notation.writing.lines import CELL_WIDTH, DisplayLike, typeset
from ..notation.writing.printed_nodes import FactorGap, Indexed, Label, scaled
from ..reals.certified import CertifiedReal, shortened
from ..reals.origins import Origin, Source
from ..reals.rounding import BallOrRational
from ..support.pickling import pickled_by_name

#: The numbers of a law, in the order of their positions in an origin.
NUMBERS = ("mean_rate", "mean_offset", "variance_rate", "variance_offset")
NO_NEGATIVE_TERM = "no term is negative"


class LawNumbers(NamedTuple):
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

    def _display(self, name: str, exact: bool) -> Display:
        wording = wording_for(name)
        letters = Letters([], [latex.base_letter(name)], exact)
        reals = (getattr(self, field) for field in NUMBERS)
        return Display(wording.moments, values=list(map(letters.value, wording.letters, reals)))

    def __repr__(self) -> str:
        return self._named_text_("X")

    def _named_text_(self, name: str, exact: bool = False) -> str:
        conclusion = "no normal law follows, as v1 = 0"
        if self.is_normal:
            conclusion = " if ".join(["the limit law is normal", *self.assumptions])
        return f"{self._display(name, exact).text()}; {conclusion}"

    def latex(
        self, name: str = "X", *, width: int | None = None, display: DisplayLike = False, exact: bool = False
    ) -> str:
        r"""Return the theorem for the random variable ``name``, with the options of :meth:`RationalGF.latex`.

        ``exact`` is as in :meth:`Asymptotics.latex`.

        >>> print(BivariateGF("1/(1-x-x*y)").limit_law().latex())
        \operatorname{E}[X_{n}]=\mu n+\mu_{0}+o(1),...\mu=\frac{1}{2},...
        """
        theorem = self._display(name, exact)
        if self.is_normal:
            relations = [*theorem.relations, wording_for(name).normal]
            theorem = theorem._replace(relations=relations, assumptions=self.assumptions)
        return typeset(theorem.pieces(), width, display)

    def _preview_(self) -> str:
        reals = {name: shortened(getattr(self, name)) for name in NUMBERS}
        return replace(self, **reals).latex(width=CELL_WIDTH)  # type: ignore[arg-type]


class Wording(NamedTuple):
    """What every limit law says, and the letters of its :data:`NUMBERS`."""

    moments: list[Relation]
    normal: Relation
    letters: list[Label]


def wording_for(name: str) -> Wording:
    """Return the wording for the random variable ``name``."""
    n, variable = Symbol("n"), latex.term(name)
    mu, sigma, tau = (
        latex.free_symbol(symbols, [latex.base_letter(name)])
        for symbols in ((r"\mu", r"\nu"), (r"\sigma", r"\rho"), (r"\tau", r"\kappa"))
    )
    m1, m0, v1, v0 = Label("m1", mu), Label("m0", mu + "_{0}"), Label("v1", sigma + "^{2}"), Label("v0", tau)
    mean = Label("mean", rf"\operatorname{{E}}[{variable}]")
    variance = Label("variance", rf"\operatorname{{Var}}[{variable}]")
    moments = [
        relation(moment, "=", Sum((scaled(FactorGap.SPACED, rate, n), offset, LITTLE_O)))
        for moment, rate, offset in ((mean, m1, m0), (variance, v1, v0))
    ]
    centred = Sum((Indexed(name, "n"), Negative(Product((m1, n)))))
    deviation = Product((Label("sqrt(v1)", sigma), Power(n, number(1, 2))))
    normal = relation(
        Product((centred, Inverse(deviation))), "tends in law", Label("N(0,1)", r"\mathcal{N}(0,1)")
    )
    return Wording(moments, normal, [m1, m0, v1, v0])


def limit_law(subject: Source, verdict: LawNumbers, digits: int) -> LimitLaw:
    """Return the law with these enclosures, each of which can be tightened."""
    a, b, c, d = (CertifiedReal(value, digits, Origin(subject, k)) for k, value in enumerate(verdict.numbers))
    return LimitLaw(a, b, c, d, () if verdict.is_nonnegative else (NO_NEGATIVE_TERM,))
