"""The kinds of WHAT. Every command, NAME=WHAT, the help and the completion read this table."""

import json
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..algebra.rational import RationalGF
from ..algebra.series import flint_terms
from ..errors import InputError, short_repr
from ..notation.reading.parser import parse
from ..notation.writing.plain import abridged
from ..support.arguments import UnknownName, integer, nearest
from ..words.counts.count import Count
from ..words.counts.formulas import BLOCKS, COUNT_NAMES, COUNTS, known_name
from ..words.slope import Slope
from .file_arguments import ONLY_NUMBERS, long_text, refuse_a_bare_file

_SHOWN_TERMS = 6
# What shows that numbers are a list, and not one formula.
_SEPARATED = re.compile(r"[0-9]\s*[,;]\s*[-+−]?[0-9]|[0-9] +[0-9]")
_WRITTEN_TERMS = re.compile(
    r'O\(\s*[a-z][^()]*\)[^=]*$|"type": "(?:series|table)"'
    r"|^(?:SeriesData|QQ\[\[|series\(Poly|\{?\\\w+.*tabular|\\begin\{tabular)"
)


@dataclass(frozen=True)
class Given:
    """The text of a WHAT, whether a file held it, and the q of the command."""

    text: str
    is_a_file: bool
    q: str | None

    @cached_property
    def function(self) -> RationalGF:
        """The text as a formula. It is solved once, though two kinds may ask."""
        from ..notation.reading.files.term_lists import without_markup

        return RationalGF(without_markup(self.text) if self.is_a_file else self.text)


class Kind(NamedTuple):
    """A way to name a sequence."""

    help: str
    applies: Callable[[Given], object]
    read: Callable[[Given], Count | RationalGF]
    #: Whether the sequence is only a guess.
    is_a_conjecture: bool = False
    #: The words that a shell may complete.
    names: Sequence[str] = ()


def _count_and_q(given: Given) -> tuple[str, str | None] | None:
    if name := known_name(given.text):
        return name, given.q
    first, _, q = given.text.partition(" ")
    return (name, q) if (name := known_name(first)) and "=" not in q else None


def _count(given: Given) -> Count:
    name, q = _count_and_q(given) or ("", None)
    if q is None:
        raise InputError(f"{name} needs a value of q; add one, as in --q 3/2")
    return Count(name, Slope(q.strip()))


def _is_a_formula(given: Given) -> bool:
    try:
        _ = given.function
    except InputError:
        return False
    return True


def _has_terms(given: Given) -> bool:
    """Whether it is a list of numbers, a truncated series, or a file with a list that is no formula."""
    text = given.text
    if ONLY_NUMBERS.fullmatch(text) and (_SEPARATED.search(text) or given.is_a_file and "\n" in text):
        return True
    if _WRITTEN_TERMS.search(text) and not re.search(r"Vec\(|Series\[Series", text):
        return "=" not in text or not _is_a_formula(given)
    has_a_list = re.search(r"(?m)[0-9]\s*[,;\t]\s*-?[0-9]+\s*[,;\t]|^\"?-?[0-9][-0-9/\s,;\"]*$", text)
    return bool(given.is_a_file and has_a_list and not text.startswith('{"') and not _is_a_formula(given))


def _guessed(given: Given) -> RationalGF:
    from ..definitions.given_terms import given_terms
    from ..notation.reading.files.term_lists import read_terms

    rows, modulus = given_terms(given.text.encode(errors="replace"))
    if modulus is not None:
        raise InputError(f"the terms are residues modulo {short_repr(modulus)}; give them to qdec guess")
    offset, terms = read_terms(rows)
    guess = RationalGF.guess(terms)
    f = guess.shift(-integer(offset, "the first index", 0))
    spare = len(terms) - len(guess.numer()) - guess.denom().degree()
    print(
        f"qdec: the result is a conjecture: {f!r} was guessed from "
        f"{len(terms)} terms, of which {spare} confirm it",
        file=sys.stderr,
    )
    return f


def is_json(text: str) -> bool:
    """Whether a text begins as JSON does."""
    return re.match(r'\{\s*"', text) is not None


def _stored(given: Given) -> Count | RationalGF:
    from ..algebra.recurrence import Recurrence
    from ..storage import from_json

    value = from_json(given.text)
    if isinstance(value, Recurrence) and value.modulus is None:
        return RationalGF.from_recurrence(value.coefficients, value.initial)
    if isinstance(value, Count | RationalGF):
        return value
    kind = short_repr(json.loads(given.text)["type"])
    raise InputError(
        f"this JSON of the type {kind} is no exact sequence; give a function, a recurrence or a series"
    )


def _formula(given: Given) -> RationalGF:
    text = given.text
    if len(text) > 3 and re.fullmatch(r"[^\W\d]{2}[^\W\d]*(?:-[^\W\d]+)*", text):
        raise _no_count(text)
    f = given.function
    if sys.stderr.isatty() and (note := _reading(text, f)):
        print(f"qdec: {note}", file=sys.stderr)
    return f


#: The first that applies is taken. Each may stand in @FILE, or come from standard input as -.
KINDS = (
    Kind(f"a count: {', '.join(COUNT_NAMES)}", _count_and_q, _count, names=(*COUNTS, *BLOCKS)),
    Kind("first terms, to guess from", _has_terms, _guessed, is_a_conjecture=True),
    Kind("our JSON", lambda given: is_json(given.text), _stored),
    Kind(
        'a generating function, a recurrence or a formula, such as "a(n) = n^2"', lambda given: True, _formula
    ),
)


def sequence_named(
    what: str, q: str | None, needs_q: bool = False, needs_a_definition: bool = False
) -> Count | RationalGF:
    """Return the sequence that a WHAT names. With ``needs_q``, nothing else has a use for q."""
    text = long_text(what, "terms, or of a formula")
    given = Given(text.strip(), text != what, q)
    kind = next(kind for kind in KINDS if kind.applies(given))
    if kind.is_a_conjecture and needs_a_definition:
        raise InputError(
            f"{short_repr(what)} gives only first terms, and a guess proves nothing; "
            "give a generating function, a recurrence or a formula"
        )
    try:
        if needs_q and not known_name(given.text):
            raise _no_count(given.text)
        return kind.read(given)
    except InputError:
        refuse_a_bare_file(what)
        raise


def definition_of(word: str) -> tuple[str, str]:
    """Return the two parts of NAME=WHAT. A recurrence or a formula such as F(n) = ... names itself."""
    name, _, what = (part.strip() for part in word.partition("="))
    if term := re.fullmatch(r"([A-Za-z][A-Za-z0-9]*)\s*(?:[(\[].*|_\{.*|_[nk])", name):
        return term[1], word
    return name, what


def _no_count(what: str) -> InputError:
    names = ", ".join([*COUNT_NAMES, *BLOCKS])
    hint = nearest(what, [*COUNT_NAMES, *BLOCKS])
    return UnknownName(
        f"{short_repr(what)} is not a count; choose from {names}, or give a formula alone{hint}"
    )


def _reading(text: str, f: RationalGF) -> str | None:
    """Say how a text was read, unless it is a bare formula that can mean nothing else."""
    try:
        letters = parse(text).letters()
    except InputError:
        letters = None
    terms = ", ".join(map(abridged, flint_terms(f.series(_SHOWN_TERMS))))
    if letters is None or "\n" in text.strip():
        return f"read as {f!r}, whose terms from n = 0 are {terms}, ..."
    if letters & {"n", "k"}:
        n = min(letters)
        remedy = f"for a formula for the terms, begin with 'a({n}) ='"
        return f"read as a function of {n}, with the terms {terms}, ...; {remedy}"
    return None
