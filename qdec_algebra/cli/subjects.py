"""From the words on the command line to the numbers and the sequence that they name."""

import os
import re
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from flint import fmpq

from ..algebra.rational import RationalGF
from ..algebra.series import flint_terms
from ..errors import InputError, short_repr
from ..notation.reading.parser import parse
from ..notation.writing.plain import abridged
from ..reals.exact import rational
from ..support.arguments import UnknownName, choice, nearest
from ..support.cautions import caution
from ..words.counts.count import Count
from ..words.counts.formulas import BLOCKS, COUNT_NAMES, known_name
from ..words.slope import Slope

OPERATIONS = {
    "multisection": ("M,R", "first keep the terms a(Mn+R)"),
    "hadamard": ("G", "first multiply term by term by the formula G"),
    "compose": ("G", "first put the formula G for the variable"),
    "section-transform": ("Q", "first apply the section transform of a rational Q"),
    "derivative": (None, "first differentiate"),
    "shift": ("K", "first go on to the terms a(n+K)"),
    "partial-sums": (None, "first take the sums a(0) + ... + a(n)"),
}

_SOURCES = ("what", "avoiding", "regex", "system", "matrix")
# The ways to name a sequence that each of these flags belongs to.
_OWNERS = {
    "alphabet": ("avoiding", "regex"),
    "syntax": ("regex",),
    "unknown": ("system",),
    "start": ("matrix",),
    "end": ("matrix",),
    "q": ("what",),
}
_SHOWN_TERMS = 6


def parse_integer(text: str, name: str) -> int:
    """Return the integer that text such as ``10^6`` spells."""
    value = rational(text.strip(), name)
    if value.q != 1:
        raise InputError(f"{name} is {short_repr(text)}; give an integer")
    return int(value.p)


def optional_integer(text: str | None, name: str) -> int | None:
    """Return :func:`parse_integer`, or None for a flag that is left out."""
    return None if text is None else parse_integer(text, name)


def q_of(arguments: Namespace) -> str:
    """Return q, which may stand with or without its flag."""
    given = [q for q in (arguments.q, getattr(arguments, "bare_q", None)) if q is not None]
    if len(given) != 1:
        raise InputError(f"{arguments.command} got {len(given)} values of q; give one, as in --q 3/2")
    arguments.q, arguments.bare_q = given[0], None
    return str(given[0].strip())


def contents(name: str, kind: str) -> bytes:
    """Return a file, or standard input for ``-``."""
    try:
        return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {short_repr(name)}: {error.strerror}; name a file of {kind}") from None


def typed_or_read(text: str, kind: str) -> bytes:
    """Return numbers that are typed in place, or else the file that the text names."""
    text = text.strip()
    is_typed = re.fullmatch(r"[-+−0-9/,;.…\s\[\]{}()]+", text) and re.search(r"[,;\s\[{]", text)
    if is_typed and not os.path.exists(text):
        return text.encode()
    return contents(text, kind)


def function_of(sequence: Count | RationalGF) -> RationalGF:
    """Return the rational function of a sequence."""
    return sequence if isinstance(sequence, RationalGF) else sequence.gf()


def subject(arguments: Namespace) -> Count | RationalGF:
    """Return WHAT after the operations on it."""
    sequence = _named(arguments)
    for name, text in getattr(arguments, "operations", []):
        sequence = _operated(function_of(sequence), name, text)
    return sequence


def is_text_alone(arguments: Namespace) -> bool:
    """Whether WHAT is given, with no operation and no flag of another way to name a sequence."""
    others = (*_SOURCES[1:], *_OWNERS, "operations")
    return arguments.what is not None and all(vars(arguments).get(name) is None for name in others)


def description(arguments: Namespace) -> str | None:
    """Return WHAT with the operations on it, as they were typed."""
    if getattr(arguments, "what", None) is None:
        return None
    words = [arguments.what]
    for name, text in getattr(arguments, "operations", []):
        words += ["--" + name.replace("_", "-"), *([text] if text else [])]
    return " ".join(words)


def _operated(f: RationalGF, name: str, text: str) -> RationalGF:
    match name:
        case "multisection":
            m, _, r = text.partition(",")
            return f.multisection(parse_integer(m, "the step M"), parse_integer(r or "0", "the offset R"))
        case "hadamard":
            return f.hadamard(text)
        case "compose":
            return f(text)
        case "section_transform":
            return f.section_transform(text)
        case "shift":
            return f.shift(parse_integer(text, "the shift K"))
        case "partial_sums":
            return f.partial_sums()
    return f.derivative()


def _named(arguments: Namespace) -> Count | RationalGF:
    options = vars(arguments)
    sources = [name for name in _SOURCES if options.get(name) is not None]
    if len(sources) != 1:
        raise InputError(
            f"{len(sources)} sequences are named; "
            "give one: a count, a formula, --avoiding, --regex, --system or --matrix"
        )
    for flag, owners in _OWNERS.items():
        if options.get(flag) is not None and sources[0] not in owners:
            raise InputError(f"--{flag} has no meaning for this sequence; leave it out")
    if "avoiding" in sources:
        return RationalGF.avoiding(
            patterns_of(arguments.avoiding, arguments.alphabet), arguments.alphabet or "01"
        )
    if "regex" in sources:
        return RationalGF.from_regex(arguments.regex, arguments.alphabet, arguments.syntax or "python")
    if "system" in sources:
        solution = RationalGF.solve(
            ";\n".join(typed_or_named(text, "equations") for text in arguments.system)
        )
        return solution[choice(arguments.unknown or next(iter(solution)), "--unknown", solution)]
    if "matrix" in sources:
        matrix = _matrix(arguments.matrix)
        return RationalGF.from_matrix(
            matrix, _state(arguments.start, "--start"), _state(arguments.end, "--end")
        )
    if arguments.q is not None and not known_name(arguments.what.strip()) and not options.get("using"):
        raise _no_count(arguments.what.strip())
    return sequence_named(arguments.what, arguments.q)


def _no_count(what: str) -> InputError:
    names = ", ".join([*COUNT_NAMES, *BLOCKS])
    hint = nearest(what, [*COUNT_NAMES, *BLOCKS])
    return UnknownName(
        f"{short_repr(what)} is not a count; choose from {names}, or give a formula alone{hint}"
    )


def sequence_named(text: str, q: str | None) -> Count | RationalGF:
    """Return the count or the function that a WHAT names."""
    what = text.strip()
    if name := known_name(what):
        if q is None:
            raise InputError(f"{name} needs a value of q; add one, as in --q 3/2")
        return Count(name, Slope(q.strip()))
    if len(what) > 3 and re.fullmatch(r"[^\W\d]{2}[^\W\d]*(?:-[^\W\d]+)*", what):
        raise _no_count(what)
    f = RationalGF(text)
    if sys.stderr.isatty() and (note := _reading(text, f)):
        print(f"qdec: {note}", file=sys.stderr)
    return f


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


def typed_or_named(text: str, kind: str, letters: str = "") -> str:
    """Return the text, or for @FILE what the file says. A ``#`` opens a comment, unless it is a letter."""
    from ..notation.reading.files.term_lists import decoded, without_markup

    if not text.startswith("@"):
        return text
    found = without_markup(decoded(contents(text[1:], kind)), letters)
    if not found.strip(" \t\n\r,;"):
        raise InputError(f"the file {short_repr(text[1:])} holds no {kind}; name one that does")
    return found


def patterns_of(texts: list[str], alphabet: str | None) -> list[str]:
    """Return the words between commas or spaces, each list typed or in @FILE."""
    patterns = []
    for text in texts:
        lines = typed_or_named(text, "patterns", alphabet or "").splitlines()
        rows = [re.findall(r"[^\s,;]+", line) for line in lines]
        spelled = next((row for row in rows if len(row) > 1 and max(map(len, row)) == 1), None)
        if text.startswith("@") and spelled:
            caution(
                f"a row of {short_repr(text[1:])} is read as {len(spelled)} factors of one letter each; "
                f"if it is one factor, write it as {short_repr(''.join(spelled))}"
            )
        patterns += [pattern for row in rows for pattern in row]
    if not patterns:
        print("qdec: warning: no pattern is given, so this counts all the words", file=sys.stderr)
    return patterns


def _matrix(text: str) -> Sequence[Sequence[fmpq | str]]:
    from ..notation.reading.files.term_lists import decoded, read_matrix
    from ..notation.reading.files.tex_matrices import is_tex_matrix, tex_matrix

    data = text.encode() if is_tex_matrix(text) else typed_or_read(text, "rows")
    return tex_matrix(decoded(data)) if is_tex_matrix(decoded(data)) else read_matrix(data)


def _state(text: str | None, name: str) -> int | list[fmpq] | None:
    if text is None or "," not in text:
        return optional_integer(text, name)
    return [rational(entry, f"an entry of {name}") for entry in text.strip(" [](){}").split(",")]
