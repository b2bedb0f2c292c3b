"""A summary of the five counts at one q, as text or as a whole LaTeX document."""

import re
import textwrap
from typing import Any, NamedTuple

from . import files, storage
from .algebra.rational import RationalGF
from .algebra.recurrence import Recurrence
from .algebra.series import Series
from .arguments import integer
from .asymptotics.law import Asymptotics
from .errors import LimitError, UndecidedError
from .exports import exported
from .notation.writing import latex
from .words.counts import Count
from .words.family import QDecreasing
from .words.formulas import COUNTS

_READABLE_DEGREE, _READABLE_ORDER, _DRAWN_WORDS = 100, 40, 24
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage{amsmath,tikz}
\setlength{\parindent}{0pt}
\begin{document}"""
_SOURCE = r"The formulas follow Baril, Hassler and Kirgizov, \emph{Enumeration in the lattice of $q$-decreasing words}."


class _Section(NamedTuple):
    """One count. A part that is missing has the reason in its place."""

    name: str
    terms: Series
    gf: RationalGF | str
    recurrence: Recurrence | str
    law: Asymptotics | str


@exported
class Report:
    """The first ``n`` terms, the closed form, the recurrence and the asymptotics of each count at ``q``.

    A closed form is given up to degree about 100, and a recurrence up to order 40.

    >>> print(Report(1, n=6, digits=5))
    The q-decreasing words at q = 1
    <BLANKLINE>
    Words
      terms        1, 2, 3, 5, 8, 13
      closed form  (1 + x)/(1 - x - x^2)
      recurrence   a(n) = a(n-1) + a(n-2) for n >= 2, a(0) = 1, a(1) = 2
      asymptotics  a(n) ~ 1.1708 * 1.6180^n
    ...
    """

    def __init__(self, q: Any, n: int = 12, digits: int = 15, strict: bool = True) -> None:
        self._family = QDecreasing(q, strict)
        self._n, self._digits = integer(n, "the number of terms", 1), integer(digits, "digits", 1)
        self._sections = [self._section(Count(name, self._family._slope)) for name in COUNTS]

    def __reduce__(self) -> tuple[Any, ...]:
        q, strict = self._family._slope.arguments()
        return Report, (q, self._n, self._digits, strict)

    def _section(self, count: Count) -> _Section:
        terms, degree = count.series(self._n), count._degree()
        gf: RationalGF | str = (
            "none, as q is irrational"
            if degree is None
            else f"left out, as its degree is about {_rough(degree)}"
        )
        recurrence: Recurrence | str = ""
        law: Asymptotics | str
        if degree is not None and degree <= _READABLE_DEGREE:
            gf = count.gf()
            order = gf.denom().degree()
            recurrence = gf.recurrence() if order <= _READABLE_ORDER else f"left out, as its order is {order}"
        try:
            law = count.asymptotics(self._digits)
        except (LimitError, UndecidedError) as error:
            law = f"left out: {error}"
        return _Section(count._name, terms, gf, recurrence, law)

    def text(self) -> str:
        """Return the report for a terminal."""
        lines = [f"The q-decreasing words at q = {self._family._slope}"]
        for name, terms, *rest in self._sections:
            lines += ["", name.capitalize()]
            for label, part in zip(
                ("terms", "closed form", "recurrence", "asymptotics"), (", ".join(map(str, terms)), *rest)
            ):
                wrapped = textwrap.wrap(
                    re.sub(r" (>?=) ", "\xa0\\1\xa0", str(part)),
                    85,
                    break_long_words=False,
                    break_on_hyphens=False,
                )
                lines += [
                    f"  {'' if k else label:13}{line}".replace("\xa0", " ") for k, line in enumerate(wrapped)
                ]
        return "\n".join(lines)

    __repr__ = text

    def json(self) -> str:
        """Return the report as JSON, with each part as :func:`to_json` writes it, or null."""
        keys = ("series", "gf", "recurrence", "asymptotics")
        counts = {
            name: {
                key: None if isinstance(part, str) else storage.record(part) for key, part in zip(keys, parts)
            }
            for name, *parts in self._sections
        }
        return storage.document(type="report", q=str(self._family._slope), counts=counts)

    def latex(self) -> str:
        """Return a whole document, with a small Hasse diagram. It needs ``amsmath`` and ``tikz``."""
        return "\n".join([_PREAMBLE, self._latex_(), r"\end{document}"])

    def _latex_(self) -> str:
        slope = self._family._slope
        relation = ">" if slope.strict else r"\ge "
        lattice = self._family.lattice(n := max(n for n in range(8) if self._family.words[n] <= _DRAWN_WORDS))
        lines = [
            r"\section*{The lattice of $q$-decreasing words}",
            latex.typeset(["q=", *slope.latex_pieces()], display=True),
            rf"In these binary words, every maximal factor $0^a1^b$ with $a,b\ge 1$ has $qa{relation}b$.",
            rf"They are ordered letter by letter, as shown for the length {n}.",
            r"Each $a_n$ below counts objects in the lattice of the words of length $n$. Every digit shown is proved.",
            _SOURCE,
            r"\begin{center}",
            lattice._diagram("irreducibles").tikz() + r"\end{center}",
        ]
        for name, *parts in self._sections:
            lines.append(rf"\subsection*{{{name.capitalize()}}}")
            for label, part in zip(("First terms", "Closed form", "Recurrence", "Asymptotics"), parts):
                if not isinstance(part, str):
                    lines += [f"{label}:", part.latex(display=True)]
                elif part:
                    lines.append(rf"{{\raggedright {label}: {latex.escaped(part)}.\par}}\medskip")
        return "\n".join(lines)

    def _repr_latex_(self) -> str:
        rows = [
            rf"\text{{{name}}}&{Series(terms[:8])._preview()}&{'' if isinstance(law, str) else law._preview()}"
            for name, terms, _, _, law in self._sections
        ]
        return (
            r"$\begin{array}{lll}"
            + rf"q={self._family._slope.latex()}\\"
            + r"\\".join(rows)
            + r"\end{array}$"
        )

    def save(self, file: files.FileName) -> None:
        """Write LaTeX to a ``.tex`` file, JSON to a ``.json`` file, and text to any other."""
        files.write([getattr(self, format_of(file))(), "\n"], file)


def format_of(file: files.FileName) -> str:
    """Return the format that a report's file name asks for."""
    return {"tex": "latex", "json": "json"}.get(str(file).rpartition(".")[2].lower(), "text")


def _rough(degree: int) -> str:
    return str(degree) if degree < 10**9 else f"2^{degree.bit_length()}"
