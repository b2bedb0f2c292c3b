"""Arguments that are typed in place, or that name a file or standard input."""

import os
import re
import sys
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError, short_repr

#: Numbers with their separators and brackets.
ONLY_NUMBERS = re.compile(r"[-+−0-9/,;.…\s\[\]{}()]+")


@lru_cache(maxsize=1)
def _all_of(stream: BinaryIO) -> bytes:
    """A command may look at standard input twice."""
    return stream.read()


def contents(name: str, kind: str) -> bytes:
    """Return a file, or standard input for ``-``."""
    try:
        return _all_of(sys.stdin.buffer) if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {short_repr(name)}: {error.strerror}; name a file of {kind}") from None


def typed_or_read(text: str, kind: str) -> bytes:
    """Return numbers that are typed in place, or else the file that the text names."""
    text = text.strip()
    is_typed = ONLY_NUMBERS.fullmatch(text) and re.search(r"[,;\s\[{]", text)
    if is_typed and not os.path.exists(text):
        return text.encode()
    return contents(text if os.path.exists(text) else text.removeprefix("@"), kind)


def _names_a_file(text: str) -> bool:
    """Whether an argument is @FILE, or - for standard input."""
    return text == "-" or text.startswith("@")


def typed_or_named(text: str, kind: str, letters: str = "") -> str:
    """Return the text, or for @FILE what the file says. A ``#`` opens a comment, unless it is a letter."""
    from ..notation.reading.files.term_lists import without_markup

    if not _names_a_file(text) or text == "-" and "-" in letters:
        return text
    found = without_markup(long_text(text, kind), letters)
    if not found.strip(" \t\n\r,;"):
        raise InputError(f"the file {short_repr(text.removeprefix('@'))} holds no {kind}; name one that does")
    return found


def long_text(text: str, kind: str) -> str:
    """Return the text, or for @FILE and - all that the file or standard input holds."""
    if not _names_a_file(text):
        return text
    from ..notation.reading.files.term_lists import decoded

    return decoded(contents(text.removeprefix("@"), kind)).strip()


def refuse_a_bare_file(text: str) -> None:
    """Say how to name a file, if a text that could not be read is the name of one."""
    if os.path.isfile(text):
        raise InputError(
            f"{short_repr(text)} is the name of a file; to read it, write {short_repr('@' + text)}"
        ) from None
