"""The terms in a file or a pipe, in any form that people save or that we write."""

from typing import NamedTuple

from ..definitions.expressions import in_one_variable
from ..definitions.values import first_terms
from ..notation.reading.files.term_lists import decoded
from ..notation.reading.files.truncated_series import truncated_series
from ..notation.reading.files.written_terms import plain_rows
from .subjects import optional_integer


class GivenTerms(NamedTuple):
    """Rows of terms, and their modulus if the input names one."""

    rows: bytes
    modulus: int | None


def given_terms(data: bytes) -> GivenTerms:
    """Return the input as plain rows."""
    text, modulus = plain_rows(decoded(data))
    if series := truncated_series(text):
        terms = first_terms(series.function, series.length, in_one_variable("the series", series.letter))
        text, modulus = ", ".join(map(str, terms)), series.modulus
    return GivenTerms(text.encode(), optional_integer(modulus, "the modulus in the input"))
