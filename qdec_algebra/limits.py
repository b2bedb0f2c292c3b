"""Every size limit, in one place.

FLINT aborts the process when memory runs out, so large calls are sized first with :func:`require_memory`.
"""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

from flint import arb, fmpz

from .errors import InputError, LimitError, shown

#: Brackets, signs and powers that a formula may nest.
NESTING = 100
#: Bits of an exact number inside q.
REAL_BITS = 1 << 22
#: Bits of precision spent, beyond the size of the question, on a sign that may be an exact tie.
DECISION_BITS = 1 << 16
#: Denominators of higher degree, or with more bits in a coefficient, are printed unfactored.
FACTOR_DEGREE = 1000
FACTOR_BITS = 4000
#: Degree of the closed form of a count.
CLOSED_FORM_DEGREE = 10**6
#: Largest ceil(q) for the closed form of the meet-irreducibles.
CLOSED_FORM_STATES = 200
#: Degree of a polynomial whose roots or factors an answer needs.
ROOT_DEGREE = 5000
#: Degree of a factor whose roots stand in a formula for the terms, or in the minimal polynomial of a constant.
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
# Reading the free memory takes a millisecond, which smaller work should not pay.
_NEGLIGIBLE_BYTES = 1 << 24


def memory_limit() -> int:
    """Return the bytes that one call may use.

    That is the environment variable ``QDEC_MEMORY_LIMIT`` (such as ``8G``) if set. Otherwise it is the least of the
    free memory, the room under ``ulimit -v`` and the room in the container.

    >>> memory_limit() > 0
    True
    """
    if setting := os.environ.get(_VARIABLE):
        match = re.fullmatch(r"\s*(\d{1,20}(?:\.\d*)?)\s*([KMGT]?)I?B?\s*", setting.upper())
        if not match:
            raise InputError(f"{_VARIABLE} is {shown(setting)}; set it to a size such as 500M or 8G")
        return int(float(match[1]) * _UNITS[match[2]])
    return max(0, min([_free_memory(), *_address_room(), *_container_room(Path("/"))]))


def require_memory(size: float, what: str) -> None:
    """Raise :class:`LimitError` unless ``size`` bytes are there for the work described by ``what``."""
    if size > _NEGLIGIBLE_BYTES and size > (limit := memory_limit()):
        raise LimitError(
            f"{what} would need about {_size(size)} of memory, and the limit is {_size(limit)}; "
            f"ask for less, free some memory, or raise the limit with the environment variable {_VARIABLE} (as in 64G)"
        )


def affordable(count: int, each: int) -> int:
    """Return how many of ``count`` things, each of that many bytes, there is memory for."""
    return count if count * each <= _NEGLIGIBLE_BYTES else min(count, memory_limit() // each)


def require_at_most(value: int, name: str, what: str, remedy: str) -> None:
    """Raise :class:`LimitError` if ``value`` passes the limit called ``name`` in this module."""
    if value > (limit := globals()[name]):
        raise LimitError(
            f"{what} is {shown(value)}, and the limit is {limit}; {remedy}, or raise qdec_algebra.limits.{name}"
        )


def _size(size: float) -> str:
    if size >= 1 << 50:
        return f"{arb(fmpz(int(size))).str(2, radius=False)} bytes"
    unit = next((unit for unit in "TGMK" if size >= _UNITS[unit]), "")
    return f"{size / _UNITS[unit]:.1f} {unit}B"


def _field(path: Path, name: str) -> int | None:
    with suppress(OSError):
        if match := re.search(rf"^{name}:?\s*(\d+)", path.read_text(), re.MULTILINE):
            return int(match[1])
    return None


def _free_memory() -> int:
    if kilobytes := _field(Path("/proc/meminfo"), "MemAvailable"):
        return kilobytes << 10
    with suppress(AttributeError, ValueError, OSError):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
    return 4 << 30  # the system does not say


def _address_room() -> list[int]:
    if sys.platform == "win32":
        return []
    import resource

    caps = {
        "VmSize": resource.getrlimit(resource.RLIMIT_AS)[0],
        "VmData": resource.getrlimit(resource.RLIMIT_DATA)[0],
    }
    status = Path("/proc/self/status")
    return [
        cap - ((_field(status, used) or 0) << 10)
        for used, cap in caps.items()
        if cap != resource.RLIM_INFINITY
    ]


def _container_room(root: Path) -> list[int]:
    """Return the room in each control group above this process, in either version of cgroups."""
    rooms = []
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controller, group = line.split(":", 2)
            if controller not in ("", "memory"):
                continue
            cap_file, held = ("memory.limit_in_bytes", "total_rss") if controller else ("memory.max", "anon")
            leaf = Path(group.lstrip("/"))
            for folder in (root / "sys/fs/cgroup" / controller / part for part in (leaf, *leaf.parents)):
                if (
                    cap := _field(folder / cap_file, "")
                ) and cap < 1 << 60:  # version 1 writes a huge number for none
                    rooms.append(cap - (_field(folder / "memory.stat", held) or 0))
    return rooms
