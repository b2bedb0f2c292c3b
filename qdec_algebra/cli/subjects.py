"""From the words on the command line to the numbers and the sequence that they name."""

import os
import re
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import NamedTuple, cast

from flint import fmpq

from ..algebra.rational import RationalGF
from ..errors import InputError, short_repr
from ..notation.reading.parser import parse
from ..reals.exact import rational
from ..support.arguments import choice
from ..support.cautions import caution
from ..words.counts.count import Count
from .file_arguments import long_text, typed_or_named, typed_or_read
from .kinds import sequence_named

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
    return long_text(given[0], "one number").strip()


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
            return f.hadamard(sequence_named(text, None))
        case "compose":
            return f(sequence_named(text, None))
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
        names_a_file = arguments.regex.startswith("@") and os.path.isfile(arguments.regex[1:])
        pattern = long_text(arguments.regex, "one pattern") if names_a_file else arguments.regex
        return RationalGF.from_regex(pattern, arguments.alphabet, arguments.syntax or "python")
    if "system" in sources:
        solution = RationalGF.solve(
            ";\n".join(typed_or_named(text, "equations") for text in arguments.system)
        )
        return solution[choice(arguments.unknown or next(iter(solution)), "--unknown", solution)]
    if "matrix" in sources:
        return RationalGF.from_matrix(*walks_of(arguments))
    return sequence_named(
        arguments.what, arguments.q, needs_q=arguments.q is not None and not options.get("using")
    )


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


class GivenWalks(NamedTuple):
    """The rows of a matrix, and the states in which its walks start and end."""

    rows: Sequence[Sequence[fmpq | str]]
    start: int | list[fmpq] | None
    end: int | list[fmpq] | None

    def has_a_letter(self) -> bool:
        """Whether an entry marks its walks with a second variable."""
        return any(isinstance(entry, str) and parse(entry).letters() for row in self.rows for entry in row)


def walks_of(arguments: Namespace) -> GivenWalks:
    """Return what --matrix, --start and --end say. Standard input is read only once."""
    if "walks" not in arguments:
        rows = _matrix(arguments.matrix)
        arguments.walks = GivenWalks(rows, _state(arguments.start, "--start"), _state(arguments.end, "--end"))
    return cast(GivenWalks, arguments.walks)


def _matrix(text: str) -> Sequence[Sequence[fmpq | str]]:
    from ..notation.reading.files.term_lists import decoded, read_matrix, without_markup
    from ..notation.reading.files.tex_matrices import is_tex_matrix, tex_matrix

    is_typed = (is_tex_matrix(text) or re.search("[,;]", text)) and not os.path.exists(text.removeprefix("@"))
    data = text.encode() if is_typed else typed_or_read(text, "rows")
    if is_tex_matrix(decoded(data)):
        return tex_matrix(decoded(data))
    bare = without_markup(decoded(data)).strip()
    if re.search(r"(?<![A-Za-z])y(?![A-Za-z])", bare):
        return [[entry.strip() for entry in row.split(",")] for row in re.split(r"\s*[;\n]\s*", bare)]
    return read_matrix(data)


def _state(text: str | None, name: str) -> int | list[fmpq] | None:
    if text is None or "," not in text:
        return optional_integer(text, name)
    return [rational(entry, f"an entry of {name}") for entry in text.strip(" [](){}").split(",")]
