"""Every size limit, in one place.

FLINT aborts the process when memory runs out, so large calls are sized first with :func:`require_memory`.
"""

import os
import re

from flint import arb, fmpz

from .errors import InputError, LimitError, short_repr
from .support import memory

#: Brackets, signs and powers that a formula may nest.
NESTING = 100
#: Parts of a formula with its sums written out, and the order of the recurrence of a formula for a(n).
FORMULA_SIZE = 500_000
#: Bits of a composite number that a period needs the factors of.
FACTORED_BITS = 140
#: Degree of the linear system that counts the words avoiding some factors.
SYSTEM_DEGREE = 20_000
#: States of the automaton of a regular expression.
AUTOMATON_STATES = 5000
#: Equations in a system.
SYSTEM_SIZE = 300
#: Degree in either variable of a function of two.
BIVARIATE_DEGREE = 20_000
#: Unknown coefficients in a guess for a triangle.
TRIANGLE_UNKNOWNS = 400
#: Length of the words in a row of a distribution that has no faster route.
DISTRIBUTION_LENGTH = 1500
#: Residue classes in one proof.
PROOF_CLASSES = 2000
#: Order of the recurrence of the difference of the two sides in a proof.
PROOF_ORDER = 3000
#: Bits of an exact number inside q.
REAL_BITS = 1 << 22
#: Bits of precision spent, beyond the size of the question, on a sign that may be an exact tie.
DECISION_BITS = 1 << 16
#: Denominators of higher degree, or with more bits in a coefficient, are printed unfactored.
FACTOR_DEGREE = 1000
FACTOR_BITS = 4000
#: Degree of the generating function of a count.
CLOSED_FORM_DEGREE = 10**6
#: The same for the linear intervals and the longer multichains, whose coefficients are far longer.
CHAIN_DEGREE = 12_000
#: Words in a multichain.
CHAIN_LENGTH = 50
#: Largest ceil(q) for the generating function of the meet-irreducibles.
CLOSED_FORM_STATES = 200
#: Degree of a polynomial whose factors, or all of whose roots, an answer needs.
ROOT_DEGREE = 5000
#: Terms of a series in the proof that some poles dominate.
CERTIFICATE_TERMS = 1 << 21
#: Terms of a series in the search for the poles of a count.
SEARCH_TERMS = 1_000_000
#: Degree of a factor whose roots stand in a closed form, or in the minimal polynomial of a constant.
EXACT_DEGREE = 300
#: Residue classes in one asymptotic law.
PERIOD = 100_000
#: Largest ceil(q) for the constants of the meet-irreducibles, whose system has about that many states.
MEET_STATES = 20_000
#: Bits of 1/q for the constants, whose pole lies that close to 1.
SMALL_Q_BITS = 2000
#: Words in a Hasse diagram, and in a lattice that draws itself in a notebook.
HASSE_WORDS = 1100
NOTEBOOK_WORDS = 100
#: Letters in each word of a diagram.
HASSE_LENGTH = 200
#: Words in a lattice that is handed to Sage.
SAGE_WORDS = 20_000
#: Values of q in a table or a plot.
SWEEP_POINTS = 1_000_000

_VARIABLE = "QDEC_MEMORY_LIMIT"
_UNITS = {"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}
_NEGLIGIBLE_BYTES = 1 << 24


def sizes() -> dict[str, int]:
    """Return the present value of each limit above."""
    return {name: value for name, value in globals().items() if name.isupper() and name[0] != "_"}


def memory_limit() -> int:
    """Return the bytes that one call may use.

    That is the environment variable ``QDEC_MEMORY_LIMIT`` (such as ``8G``) if set. Otherwise it is the
    least of the free memory, the room under ``ulimit -v`` and the room in the container.

    >>> memory_limit() > 0
    True
    """
    if setting := os.environ.get(_VARIABLE):
        match = re.fullmatch(r"\s*(\d{1,20}(?:\.\d*)?)\s*([KMGT]?)I?B?\s*", setting.upper())
        if not match:
            raise InputError(f"{_VARIABLE} is {short_repr(setting)}; set it to a size such as 500M or 8G")
        return int(float(match[1]) * _UNITS[match[2]])
    return memory.available_bytes()


def _is_surely_there(size: float) -> bool:
    return size <= _NEGLIGIBLE_BYTES or _VARIABLE not in os.environ and memory.is_plentiful(size)


def require_memory(size: float, what: str) -> None:
    """Raise :class:`LimitError` unless ``size`` bytes are there for the work described by ``what``."""
    if not _is_surely_there(size) and size > (limit := memory_limit()):
        raise LimitError(
            f"{what} would need about {size_text(size)} of memory, and the limit is {size_text(limit)}; "
            "ask for less, free some memory, "
            f"or raise the limit with the environment variable {_VARIABLE} (as in 64G)"
        )


def affordable(count: int, each: int) -> int:
    """Return how many of ``count`` things, each of that many bytes, there is memory for."""
    return count if _is_surely_there(count * each) else min(count, memory_limit() // each)


def require_at_most(value: int, name: str, what: str, remedy: str) -> None:
    """Raise :class:`LimitError` if ``value`` passes the limit called ``name`` in this module."""
    if value > (limit := globals()[name]):
        raise LimitError(
            f"{what} is {short_repr(value)}, and the limit is {limit}; {remedy}, "
            f"or raise qdec_algebra.limits.{name}"
        )


def size_text(size: float) -> str:
    """Return a number of bytes for a message."""
    if size >= 1 << 50:
        return f"{arb(fmpz(int(size))).str(2, radius=False)} bytes"
    unit = next((unit for unit in "TGMK" if size >= _UNITS[unit]), "")
    return f"{size / _UNITS[unit]:.1f} {unit}B"
