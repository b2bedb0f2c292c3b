"""The commands that print terms or words. JSON holds numbers as strings, which every reader keeps exact."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from .. import limits
from ..algebra.infinite import InfiniteSequence, far_terms, last_term_bits, lazy_terms
from ..algebra.series import flint_terms
from ..algebra.terms import Integer, from_term, to_term
from ..errors import InputError, short_repr
from ..kernels.circuits.separators import Separators
from ..kernels.missing_kernel import Stopwatch
from ..kernels.pending_terms import Terms
from ..notation.writing import latex, plain
from ..notation.writing.lines import typeset
from ..support import files
from ..support.arguments import integer
from .flags import function_lhs, layout, term_lhs
from .formats import Output, json_line, statement_end
from .subjects import function_of, optional_integer, parse_integer, subject

_OEIS_DIGITS = 1000

_SHORT_SERIES = 10_000
# A series this many times as long as its window may be meant to be cut short, as by ``head``.
_STREAMING_RATIO = 1000
# The kernel passes this many terms while Python prints one. It writes no text for a shifted function.
_PASSED_FOR_EACH_PRINTED = 100
# It passes this many residues in about a second.
_MOST_PASSED = 10**8


def series(arguments: Namespace) -> Output:
    """Yield the first terms as they are computed."""
    sequence = subject(arguments)
    n = integer(parse_integer(arguments.n, "n"), "the number of terms", 0)
    mod = optional_integer(arguments.mod, "the modulus")
    offset = integer(parse_integer(arguments.offset or "0", "--offset"), "--offset", 0)
    kind = arguments.format
    if offset and kind not in ("text", "csv", "bfile"):
        raise InputError(f"a series in the format {kind} starts at x^0; leave out --offset, or use --shift")
    if kind == "latex":
        pieces = latex.series(flint_terms(sequence.series(n, mod)), n, arguments.variable)
        yield _statement(arguments, function_lhs(arguments), pieces, mod)
        return
    text = _text_of_terms(arguments, sequence, range(offset, offset + n), mod)
    closing = "\n"
    if kind in ("csv", "bfile"):
        yield "n,a(n)\n" if kind == "csv" else ""
        rows = text(Separators("\n", "," if kind == "csv" else " ", offset))
        yield from _watched_for_the_oeis(rows) if kind == "bfile" else rows
        closing = "\n" if n else ""
    elif kind == "json":
        quote = '"' if n else ""
        yield json_line(arguments, terms=[]).removesuffix("]}\n") + quote
        yield from text(Separators('", "'))
        closing = quote + "]}\n"
    elif kind == "text":
        yield from text(Separators(", ", first=offset))
    else:
        opening, last = plain.series_brackets(kind, n)
        texts = text(Separators(", "))
        if kind == "pari":
            texts, is_long = _measured(texts, plain.GP_STACK_CHARACTERS)
            if is_long:
                yield _room_in_gp(arguments)
        yield opening
        yield from texts
        closing = last + statement_end(arguments)
    yield closing


def _text_of_terms(
    arguments: Namespace, sequence: InfiniteSequence, indices: range, mod: int | None
) -> Callable[[Separators], Iterator[bytes]]:
    """Return what writes the terms. Far ones are computed without those before them."""
    length = indices.stop - indices.start
    is_far = indices.start > min(_PASSED_FOR_EACH_PRINTED * length, _MOST_PASSED)
    with Stopwatch(mod) as stopwatch:
        if is_far and (far := far_terms(sequence, indices.start, length, mod)) is not None:
            numbers = map(to_term, stopwatch.each(far.numbers()))
            return lambda layout: (layout.entry(n, str(term)).encode() for n, term in zip(indices, numbers))
        terms = lazy_terms(sequence, indices.stop, mod)
    _require_room(arguments, sequence, terms, indices.start, mod)
    return lambda layout: stopwatch.each(terms.text(layout))


def _require_room(
    arguments: Namespace, sequence: InfiniteSequence, terms: Terms, first: int, mod: int | None
) -> None:
    """Refuse at the start a series that would fill the memory or the disk before its end."""
    length = terms.length
    last_bits = last_term_bits(sequence, length) if length > _SHORT_SERIES else 0
    if mod is not None:
        last_bits = min(last_bits, 2 * mod.bit_length() - 2)
    elif terms.held * _STREAMING_RATIO > length:
        limits.require_memory(
            min(terms.held, length) * last_bits // 16, f"a series of {short_repr(length)} terms"
        )
    if arguments.output:
        # On average a term has half the bits of the last, and a digit holds 3.3 bits.
        files.require_space(arguments.output, (length - first) * (2 + last_bits * 3 // 20))


def _statement(arguments: Namespace, lhs: str | None, pieces: list[str], mod: int | None) -> str:
    """Return LaTeX after the left-hand side, if there is one. Residues are only congruent to that."""
    if mod is None or lhs is None:
        statement = latex.equation(lhs, pieces)
    else:
        statement = [*latex.equation(lhs, pieces, r"\equiv "), rf"\pmod{{{Integer(mod)}}}"]
    return typeset(statement, **layout(arguments)) + "\n"


def _measured(pieces: Iterator[bytes], size: int) -> tuple[Iterator[bytes], bool]:
    """Return the same pieces, and whether they hold more than that many bytes."""
    first = []
    for piece in pieces:
        first.append(piece)
        size -= len(piece)
        if size < 0:
            break
    return chain(first, pieces), size < 0


def _room_in_gp(arguments: Namespace) -> str:
    """Return the line that opens a long file. Standard output stays one expression, for scripts to splice."""
    if arguments.output:
        return plain.GP_GROWTH
    remedy = "write it with -o FILE, or first set default(parisizemax, 2^33) in gp"
    print(f"qdec: warning: this series overflows gp's default stack; {remedy}", file=sys.stderr)
    return ""


def _watched_for_the_oeis(pieces: Iterable[bytes]) -> Output:
    """Pass a b-file on, and say once what the OEIS will not take in it."""
    has_fraction = has_long_term = False
    for piece in pieces:
        if not has_fraction and b"/" in piece:
            has_fraction = True
            print("qdec: warning: the b-file holds a fraction, which the OEIS does not take", file=sys.stderr)
        if not has_long_term and (index := _first_long_term(piece)):
            has_long_term = True
            warning = (
                f"a({index}) has over {_OEIS_DIGITS:,} digits, which the OEIS does not take; "
                "end the b-file before it"
            )
            print(f"qdec: warning: {warning}", file=sys.stderr)
        yield piece


def _first_long_term(rows: bytes) -> str | None:
    # A long term covers a whole stretch of half its length, so few bytes need a look.
    half = _OEIS_DIGITS // 2
    if all(b" " in rows[start : start + half] for start in range(0, len(rows) - half + 1, half)):
        return None
    for row in rows.split(b"\n"):
        index, _, value = row.partition(b" ")
        if len(value.lstrip(b"-")) > _OEIS_DIGITS:
            return index.decode()
    return None


def term(arguments: Namespace) -> Output:
    """Yield one term."""
    n = parse_integer(arguments.n, "n")
    if arguments.approximate:
        yield _approximation(arguments, n)
        return
    mod = optional_integer(arguments.mod, "the modulus")
    value = subject(arguments).coefficient(n, mod)
    if arguments.format == "csv":
        yield f"n,a(n)\n{Integer(n)},{value}\n"
    elif arguments.format == "bfile":
        yield from _watched_for_the_oeis([f"{Integer(n)} {value}\n".encode()])
    elif arguments.format == "latex":
        yield _statement(
            arguments, term_lhs(arguments, str(Integer(n))), [latex.number(from_term(value))], mod
        )
    elif arguments.format == "json":
        yield json_line(arguments, value=str(value))
    else:
        yield f"{value}\n"


def _approximation(arguments: Namespace, n: int) -> str:
    from ..algebra.approximation import approximate_term

    if arguments.mod is not None or arguments.format in ("csv", "bfile"):
        raise InputError(
            "--approximate gives leading digits as text, LaTeX or JSON; leave out --mod and other formats"
        )
    text, length = approximate_term(subject(arguments), n, parse_integer(arguments.digits, "digits"))
    if arguments.format == "json":
        return json_line(arguments, type="approximation", value=text, length=length and str(Integer(length)))
    if arguments.format == "latex":
        pieces = latex.equation(term_lhs(arguments, str(Integer(n))), [latex.decimal(text)], r"\approx ")
        return typeset(pieces, **layout(arguments)) + "\n"
    return f"{text}\n" if length is None else f"{text} ({Integer(length)} digits)\n"


def period(arguments: Namespace) -> Output:
    """Yield the period of the terms modulo a number."""
    start, length = function_of(subject(arguments)).period(parse_integer(arguments.mod, "the modulus"))
    if arguments.format == "json":
        yield json_line(arguments, start=str(start), period=str(length))
    else:
        yield f"period {length} from n = {start}\n"
