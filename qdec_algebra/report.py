"""A short note on the counts at one q, as text or as a whole LaTeX document."""

import re
import textwrap
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeVar

from . import storage
from .algebra.closed_form import ClosedForm
from .algebra.rational import RationalGF
from .algebra.recurrence import Recurrence
from .algebra.series import Series
from .asymptotics.expansion import Expansion
from .asymptotics.law import Asymptotics
from .asymptotics.printing.constants import constant_tree, readable_growth
from .bivariate.limit_law import NUMBERS, LimitLaw, wording_for
from .errors import LimitError, QdecError, UndecidedError
from .notation.trees import Tree
from .notation.writing import grids, latex, pdf, tree_text
from .notation.writing.displays import Display
from .notation.writing.grids import GridRow
from .notation.writing.lines import typeset
from .notation.writing.tree_latex import LatexWriter
from .pictures.hasse import diagram_of
from .reals.certified import CertifiedReal
from .support import files
from .support.arguments import integer
from .support.inputs import RealLike
from .support.pickling import pickled_by_name
from .support.progress import track
from .words.counts.count import Count
from .words.counts.formulas import COUNTS, FIVE_COUNTS, formula_of, title_of
from .words.counts.statistics import STATISTICS
from .words.family import QDecreasing
from .words.rings.ring import Formula
from .words.slope import Slope

T = TypeVar("T")

# The JSON holds a function or a recurrence up to the first size, and the note one up to the second.
_STORED_DEGREE, _READABLE_DEGREE = 100, 40
_STORED_ORDER, _READABLE_ORDER = 40, 6
# Up to this estimate, the generating function is quick to make just to learn its degree.
_KNOWN_DEGREE = 5000
# The coverings are given in the words up to this degree, and this many characters.
_SHORT_DEGREE, _READABLE_FORMULA = 20, 220
_MOST_DRAWN_WORDS = 32
_TEXT_WIDTH = 100
_IRRATIONAL = "none, as q is irrational"
_SOURCE = (
    r"The formulas follow Baril, Hassler and Kirgizov, "
    r"\emph{Enumeration in the lattice of $q$-decreasing words}, "
    "arXiv:2511.09480."
)


class _CountSummary(NamedTuple):
    """One count. A part that is missing has the reason in its place."""

    name: str
    terms: Series
    gf: RationalGF | str
    law: Asymptotics | str
    expansion: Expansion | str

    def readable_gf(self) -> RationalGF | str:
        if isinstance(self.gf, RationalGF) and self.gf.denom().degree() > _READABLE_DEGREE:
            return _too_long(self.gf)
        return self.gf

    def recurrence(self, most: int) -> Recurrence | None:
        if isinstance(self.gf, str) or self.gf.denom().degree() > most:
            return None
        return self.gf.recurrence()


@pickled_by_name
class Report:
    """The first ``n`` terms, the constants, the generating function and the expansion of each count at ``q``.

    It has the paper's five counts, and with ``all`` also the multichains of three words, the linear
    intervals, the ones, their limiting share, the flips and the limit laws. A function is given up to
    degree 40, and a recurrence up to order 6.

    >>> print(Report(1, n=6, digits=5))
    The lattice of q-decreasing words at q = 1
    <BLANKLINE>
    First terms, from n = 0
      words              1, 2, 3, 5, 8, 13
      coverings          0, 1, 2, 5, 10, 20
    ...
    """

    def __init__(
        self, q: RealLike, n: int = 12, digits: int = 15, strict: bool = True, all: bool = False
    ) -> None:
        self._family = QDecreasing(q, strict)
        self._slope = Slope(q, strict)
        self._n = integer(n, "the number of terms", 1)
        self._digits = integer(digits, "digits", 1)
        self._all = bool(all)
        names = tuple(COUNTS) if all else FIVE_COUNTS
        self._summaries = [self._summary(name) for name in track(names, len(names), "counts")]

    def __reduce__(self) -> tuple[object, ...]:
        q, strict = self._slope.arguments()
        return Report, (q, self._n, self._digits, strict, self._all)

    def _summary(self, name: str) -> _CountSummary:
        count = Count(name, self._slope)
        law = _attempt(lambda: count.asymptotics(self._digits))
        expansion = "" if isinstance(law, str) else _attempt(lambda: count.expansion(1, self._digits))
        return _CountSummary(
            name, count.series(self._n), self._function(count, formula_of(name)), law, expansion
        )

    def _function(self, count: Count, formula: Formula) -> RationalGF | str:
        degree = formula.degree(self._slope) if formula.is_rational_at(self._slope) else None
        if degree is None and self._slope.real.is_irrational():
            return _IRRATIONAL
        if degree is None:
            return "left out, as q is not known to be rational"
        if degree <= _STORED_DEGREE:
            return count.gf()
        if degree <= _KNOWN_DEGREE and formula.allows_closed_form(self._slope):
            return _too_long(count.gf())
        return "left out, as it is too long"

    def _in_the_words(self, summary: _CountSummary) -> ClosedForm | None:
        """Return the coverings as a formula in the words, where that is short."""
        function = summary.readable_gf()
        if summary.name != "coverings" or isinstance(function, str) or not self._slope.value:
            return None
        if function.denom().degree() > _SHORT_DEGREE:
            return None
        formula = _attempt(lambda: function.closed_form(using={"W": self._family.words}))
        return None if isinstance(formula, str) or len(str(formula)) > _READABLE_FORMULA else formula

    def _command_for(self, summary: _CountSummary) -> str:
        """Return the command that gives a function which the note leaves out."""
        name = summary.name.replace("(", "").replace(")", "")
        return f"qdec gf {name} {self._slope}" if len(str(self._slope)) < 20 else f"qdec gf {name} Q"

    @cached_property
    def _frequency(self) -> CertifiedReal | None:
        found = _attempt(lambda: self._family.bit_frequency(self._digits)) if self._all else ""
        return None if isinstance(found, str) else found

    @cached_property
    def _laws(self) -> dict[str, LimitLaw | str]:
        def law(name: str) -> LimitLaw | str:
            try:
                return self._family.distribution(name).limit_law(self._digits)
            except QdecError as error:
                return f"left out: {error}"

        if not self._all:
            return {}
        return {name: law(name) for name in track(STATISTICS, len(STATISTICS), "limit laws")}

    def _law_rows(self, written: Callable[[Tree], str]) -> list[GridRow]:
        """Return a row for each of the four numbers, with a column for each law that was found."""
        laws = [law for law in self._laws.values() if not isinstance(law, str)]
        return [
            GridRow([written(letter), *(written(constant_tree(getattr(law, number))) for law in laws)])
            for letter, number in zip(wording_for("X").letters, NUMBERS)
        ]

    # Text

    def text(self) -> str:
        """Return the report for a terminal.

        >>> Report("sqrt(2)").text().splitlines()[0]
        'The lattice of q-decreasing words at q = sqrt(2)'
        """
        lines = [f"The lattice of q-decreasing words at q = {self._slope}", "", "First terms, from n = 0"]
        for summary in self._summaries:
            lines += _labelled(summary.name, ", ".join(map(str, summary.terms)), 19)
        lines += ["", "Constants in a(n) ~ c * n^k * g^n; every digit is proved"]
        rows = [self._constants(summary, tree_text.text) for summary in self._summaries]
        table = grids.text(("", "g", "k", "c"), rows, left=True)
        lines += ["  " + line for line in table.splitlines()]
        if self._frequency is not None:
            lines += ["", f"The share of ones tends to about {self._frequency}"]
        for summary in self._summaries:
            lines += ["", title_of(summary.name)]
            function = summary.readable_gf()
            if isinstance(function, str) and self._slope.value is not None:
                function += f"; run {self._command_for(summary)}"
            lines += _function_lines(function)
            if recurrence := summary.recurrence(_READABLE_ORDER):
                lines += _labelled("recurrence", str(recurrence), 12)
            if formula := self._in_the_words(summary):
                lines += _labelled("in words W", str(formula), 12)
            if summary.expansion:
                lines += _labelled("expansion", str(summary.expansion), 12)
        found = [name for name, law in self._laws.items() if not isinstance(law, str)]
        if self._laws:
            lines += ["", "Distributions over the words of length n"]
        if found:
            table = grids.text(["", *found], self._law_rows(tree_text.text), left=True)
            lines += [f"  {Display(wording_for('X').moments).text()}; the limit law is normal where v1 > 0"]
            lines += ["  " + line for line in table.splitlines()]
        for name, law in self._laws.items():
            if isinstance(law, str):
                lines += _labelled(name, law, 14)
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.text()

    def _constants(self, summary: _CountSummary, written: Callable[[Tree], str]) -> GridRow:
        law = summary.law
        if isinstance(law, str):
            return GridRow([summary.name], law)
        growth, constant = constant_tree(readable_growth(law.growth)), constant_tree(law.constant)
        return GridRow([summary.name, written(growth), str(law.power), written(constant)])

    def json(self) -> str:
        """Return the report as JSON, with each part as :func:`to_json` writes it, or null.

        >>> Report(1).json()[:46]
        '{"version": 1, "type": "report", "q": "1", "co'
        """
        counts = {}
        for summary in self._summaries:
            parts = {
                "series": summary.terms,
                "gf": summary.gf,
                "recurrence": summary.recurrence(_STORED_ORDER),
                "asymptotics": summary.law,
                "expansion": summary.expansion,
            }
            counts[summary.name] = {key: _record(part) for key, part in parts.items()}
        frequency = _record(self._frequency)
        laws = {name: _record(law) for name, law in self._laws.items()}
        return storage.document(
            type="report", q=str(self._slope), counts=counts, bit_frequency=frequency, limit_laws=laws
        )

    # LaTeX

    def latex(self) -> str:
        r"""Return a whole document, with a small Hasse diagram. It needs ``amsmath`` and ``tikz``.

        >>> Report(1).latex().splitlines()[0]
        '\\documentclass[11pt]{article}'
        """
        return pdf.document(self._latex_())

    def _latex_(self) -> str:
        paragraphs = [*self._opening(), *self._picture()]
        for summary in self._summaries:
            paragraphs.append("\n".join(self._summary_lines(summary)))
        if self._laws:
            paragraphs.append("\n".join(self._law_lines()))
        return "\n\n".join(paragraphs)

    def _law_lines(self) -> Iterator[str]:
        yield r"\subsection*{Distributions}"
        yield "Draw one word of length $n$, each with the same probability."
        found = [STATISTICS[name].meaning for name, law in self._laws.items() if not isinstance(law, str)]
        if found:
            moments, normal, _ = wording_for("X")
            yield "Let $X_n$ count one kind of thing in that word. Then"
            yield typeset(Display(moments).pieces(), display=",")
            yield r"with the constants below, to the digits shown. Where $\sigma>0$,"
            yield typeset(normal.pieces(), display=".")
            head = ["", *(rf"\mbox{{{meaning}}}" for meaning in found)]
            yield _centred(grids.tabulars([head], self._law_rows(_in_latex), small=True, left=True))
        for name, law in self._laws.items():
            if isinstance(law, str):
                yield f"The law of {STATISTICS[name].meaning} is {_remark(law)}"

    def _opening(self) -> Iterator[str]:
        q = latex.equation("q", self._slope.latex_pieces())
        value = f" ${typeset(q)}$." if len(typeset(q)) < 40 else "\n" + typeset(q, display=".")
        relation = ">" if self._slope.strict else r"\ge "
        yield r"\section*{The lattice of $q$-decreasing words}"
        yield (
            f"Here{value}\n"
            rf"In these binary words, every maximal factor $0^a1^b$ with $a,b\ge 1$ has $qa{relation}b$. "
            f"The words of length $n$, ordered letter by letter, form a lattice. {_SOURCE}"
        )
        if any(summary.gf == _IRRATIONAL for summary in self._summaries):
            yield (
                "As $q$ is irrational, the lengths of the shortest factors never become periodic, and the "
                "formulas give no rational generating function for the counts that depend on $q$."
            )
        letters = [COUNTS[summary.name].letter + "_n" for summary in self._summaries]
        legend = [
            f"the {title_of(summary.name).lower()} ${letter}$"
            for summary, letter in zip(self._summaries, letters)
        ]
        terms = [
            GridRow([str(n), *(str(summary.terms[n]) for summary in self._summaries)]) for n in range(self._n)
        ]
        yield (
            f"We count {', '.join(legend[:-1])} and {legend[-1]}.\n"
            + _centred(grids.tabulars([["n", *letters]], terms, small=True))
        )
        yield (
            r"Each count grows like $c\,n^k\gamma^n$. Every digit shown is proved."
            + "\n"
            + _centred(self._table_of_constants())
        )
        if self._frequency is not None:
            share = self._frequency.latex(display=".")
            yield f"The share of ones among the letters tends to about\n{share}"

    def _table_of_constants(self) -> grids.Tabulars:
        """Return a row for each count, or for each of its constants where the page is too narrow for that."""
        symbols = [r"\gamma", "k", "c"]
        across, down = [], []
        for summary in self._summaries:
            row = self._constants(summary, _in_latex)
            name, *values = row.cells
            across.append(row if row.remark else GridRow([rf"\mbox{{{name}}}", *values]))
            if row.remark:
                down.append(row)
            down += [
                GridRow([f"{symbol}_{{{COUNTS[name].letter}}}", value])
                for symbol, value in zip(symbols, values)
            ]
        table = grids.tabulars([["", *symbols]], across, [len(symbols)], small=True, left=True)
        return (
            grids.tabulars([["", r"\mbox{value}"]], down, small=True, left=True)
            if table.cuts_a_block
            else table
        )

    def _drawn_length(self) -> int | None:
        """Return the length of the largest small lattice, unless all those are Boolean and so say nothing of
        q.
        """
        sizes = self._family.words[:8]
        n = max(n for n, size in enumerate(sizes) if size <= _MOST_DRAWN_WORDS)
        if sizes[n] == 2**n and sizes[n + 1] < 2 ** (n + 1):
            n += 1
        return None if sizes[n] == 2**n else n

    def _picture(self) -> Iterator[str]:
        n = self._drawn_length()
        if n is None:
            yield "Every short word is allowed at this $q$, so the small lattices are Boolean."
            return
        picture = diagram_of(self._family.lattice(n), "irreducibles").tikz()
        yield "\n".join(
            [
                r"\begin{figure}[htbp]\centering",
                picture + rf"\caption{{The lattice at $n={n}$.}}",
                r"\end{figure}",
            ]
        )

    def _summary_lines(self, summary: _CountSummary) -> Iterator[str]:
        _, letter, meaning = COUNTS[summary.name]
        yield rf"\subsection*{{{title_of(summary.name)}}}"
        yield rf"Let ${letter}_n$ count {meaning}."
        function = summary.readable_gf()
        if isinstance(function, str):
            if function != _IRRATIONAL:
                yield f"The generating function is {_remark(function)}"
            if self._slope.value is not None:
                yield rf"To get it, run \texttt{{{latex.escaped(self._command_for(summary))}}}."
        else:
            yield "Then"
            yield function.latex(display=".", lhs=f"{letter}(x)", compact=True)
        if recurrence := summary.recurrence(_READABLE_ORDER):
            yield "This gives the recurrence"
            yield recurrence.latex(letter, display=".")
        if formula := self._in_the_words(summary):
            yield "In terms of the words,"
            yield formula.latex(letter, display=".")
        if isinstance(summary.expansion, Expansion):
            yield "The dominant pole gives" if summary.expansion.error_constant else "Its terms are exactly"
            yield summary.expansion.latex(letter, display=".")
        elif summary.expansion:
            yield f"Error bound: {_remark(summary.expansion)}"

    def _repr_latex_(self) -> str:
        rows = [rf"q={self._slope.latex()}"]
        for summary in self._summaries:
            law = "" if isinstance(summary.law, str) else summary.law._preview_()
            rows.append(rf"\text{{{summary.name}}}&{Series(summary.terms[:8])._preview_()}&{law}")
        return r"$\begin{array}{lll}" + r"\\".join(rows) + r"\end{array}$"

    def save(self, file: files.FileName) -> None:
        """Write a ``.tex``, ``.json`` or ``.pdf`` file, or else text. A PDF needs ``pdflatex``.

        >>> Report(1).save("report.tex")
        """
        ending = str(file).rpartition(".")[2].lower()
        if ending == "pdf":
            files.write([pdf.compiled(self.latex())], file)
            return
        write = {"tex": self.latex, "json": self.json}.get(ending, self.text)
        files.write([write(), "\n"], file)


def _in_latex(tree: Tree) -> str:
    return typeset(LatexWriter().pieces(tree))


def _too_long(function: RationalGF) -> str:
    return f"left out, as its denominator has degree {function.denom().degree()}"


def _function_lines(function: RationalGF | str) -> list[str]:
    """Return a function on one line, or else with its two halves apart."""
    if isinstance(function, str):
        return _labelled("function", function, 12)
    text = function.text(compact=True)
    lines = _labelled("function", text, 12)
    if len(lines) == 1:
        return lines
    numerator, denominator = text.split("/")  # the coefficients of a count's function are integers
    return _labelled("function", numerator, 12) + _labelled("over", denominator, 12)


def _attempt(work: Callable[[], T]) -> T | str:
    try:
        return work()
    except (LimitError, UndecidedError) as error:
        return f"left out: {error}"


def _record(part: object) -> object:
    return None if part is None or isinstance(part, str) else storage.record(part)


def _remark(reason: str) -> str:
    text = latex.escaped(reason).replace(" q ", " $q$ ") + "."
    return text if len(reason) < 60 else rf"\par{{\raggedright\small {text}\par}}"


def _centred(tables: grids.Tabulars) -> str:
    return "\n".join([r"\begin{center}", tables.latex(), r"\end{center}"])


def _labelled(label: str, text: str, indent: int) -> list[str]:
    """Return wrapped lines beside a label. A line breaks before a sign, and never inside a relation."""
    glued = text
    for sign in (" = ", " ~ ", " >= ", " <= ", " * "):
        glued = glued.replace(sign, sign.replace(" ", "\xa0"))
    glued = glued.replace("+ ", "+\xa0").replace("- ", "-\xa0").replace("for n", "for\xa0n")
    room = _TEXT_WIDTH - 2 - indent
    # What does not fit breaks first between two factors, or before the digits of the constants.
    first, *later = re.split(r"(?<=\))(?=\*\()|(?<=,) (?=where)", glued)
    parts = [first]
    for part in later:
        if len(parts[-1]) + len(part) < room:
            parts[-1] += part if part.startswith("*") else " " + part
        else:
            parts.append(part)
    lines = []
    for part in parts:
        lines += textwrap.wrap(part, room, break_long_words=False, break_on_hyphens=False)
    return [f"  {'' if k else label:{indent}}{line}".replace("\xa0", " ") for k, line in enumerate(lines)]
