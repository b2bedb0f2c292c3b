"""The terms in a file or a pipe, in any form that people save or that we write."""

from typing import NamedTuple

from ..errors import InputError, short_repr
from ..notation.reading.files.term_lists import decoded
from ..notation.reading.files.truncated_series import truncated_series
from ..notation.reading.files.written_terms import plain_rows
from ..reals.exact import rational
from .expressions import in_one_variable
from .given_values import first_terms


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
    return GivenTerms(
        text.encode(), None if modulus is None else int(rational(modulus, "the modulus in the input").floor())
    )


def modulus_of(given: GivenTerms, mod: int | None) -> int | None:
    """Return the modulus of a guess: ``mod``, which must suit the input, or else that of the input."""
    if mod and given.modulus is not None and given.modulus % mod:
        raise InputError(
            f"the terms are residues modulo {short_repr(given.modulus)}; give --mod a factor of that"
        )
    return given.modulus if mod is None else mod
