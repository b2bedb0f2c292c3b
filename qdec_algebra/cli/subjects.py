"""From the words on the command line to the sequence that they name."""

from argparse import Namespace
from typing import Any

from ..algebra.rational import RationalGF
from ..errors import InputError, shown
from ..reals.exact import rational
from ..words import counts
from ..words.slope import Slope

OPERATIONS = {
    "multisection": ("M,R", "first keep the terms a(Mn+R)"),
    "hadamard": ("G", "first multiply term by term by the formula G"),
    "compose": ("G", "first put the formula G for the variable"),
    "section-transform": ("Q", "first apply the section transform of a rational Q"),
    "derivative": (None, "first differentiate"),
}


def whole(text: str | None, name: str) -> Any:
    """Return the integer that text such as ``10^6`` spells, or None for None."""
    if text is None:
        return None
    value = rational(text.strip(), name)
    if value.q != 1:
        raise InputError(f"{name} is {shown(text)}; give an integer")
    return int(value.p)


def closed(sequence: counts.Count | RationalGF) -> RationalGF:
    """Return the rational function of a sequence."""
    return sequence if isinstance(sequence, RationalGF) else sequence.gf()


def subject(arguments: Namespace) -> counts.Count | RationalGF:
    """Return WHAT after the operations on it."""
    sequence = _named(arguments)
    for name, text in getattr(arguments, "operations", []):
        if name == "multisection":
            m, _, r = text.partition(",")
            sequence = closed(sequence).multisection(whole(m, "the step M"), whole(r or "0", "the offset R"))
        elif name == "derivative":
            sequence = closed(sequence).derivative()
        else:
            sequence = getattr(closed(sequence), "__call__" if name == "compose" else name)(text)
    return sequence


def _named(arguments: Namespace) -> counts.Count | RationalGF:
    name = arguments.what.strip().replace("_", "-")
    if name in counts.FORMULAS:
        if arguments.q is None:
            raise InputError(f"{name} needs a value of q; add one, as in --q 3/2")
        return counts.Count(name, Slope(arguments.q.strip()))
    if arguments.q is not None or len(name) > 3 and name.replace("-", "").isalpha():
        raise InputError(
            f"{shown(name)} is not a count; choose from {', '.join(counts.FORMULAS)}, or give a formula alone"
        )
    return RationalGF(arguments.what.strip())
