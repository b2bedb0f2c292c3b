"""Whether a relation holds, from how the sign of the difference ends and from the terms before that."""

from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple, assert_never

from ..algebra.terms import Integer
from .classes import NotVanishing, Oscillating, Periodic, ResidueClass, Undecided, Vanishing
from .estimates import LowerBound
from .signs import Unreached

#: The signs of left - right under which each relation holds.
ALLOWED_SIGNS = {"=": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}


class Indices(NamedTuple):
    """The values ``first``, ``first`` + ``step``, and so on, of a letter."""

    letter: str
    first: int
    step: int


class Finding(NamedTuple):
    """What is known of one class. All indices are those of the whole sequence."""

    part: ResidueClass
    #: The first failure, if one was found.
    first: int | None
    #: Where the search for one had to stop, if it had to.
    reached: int | None
    #: Whether it fails infinitely often.
    fails_for_ever: bool
    #: The index after the last failure, which is 0 without one, and None if it is not known.
    holds_from: int | None
    #: An index from which it is proved to hold, though perhaps not the least.
    holds_beyond: int | None

    @property
    def reason(self) -> str:
        """Why something is not known."""
        if isinstance(self.part.ending, Undecided):
            return self.part.ending.reason
        if isinstance(self.part.ending, Oscillating):
            return "the difference changes its sign infinitely often, and no bound says where"
        return "the terms that are left are too many, and too close to 0 for their bounds"


def settled_from(part: ResidueClass) -> int | None:
    """Return the index in a class from which its sign is constant or only repeats, if there is one."""
    if isinstance(part.ending, Periodic):
        return max(part.ending.start, part.signs.low) + part.ending.period
    if isinstance(part.ending, Vanishing):
        return part.ending.start
    return part.ending.threshold if isinstance(part.ending, LowerBound) else None


def _holds_in_the_end(part: ResidueClass, allowed: Collection[int]) -> bool | None:
    ending = part.ending
    match ending:
        case Vanishing():
            return 0 in allowed
        case LowerBound():
            return ending.sign in allowed
        case Periodic():
            return all(sign in allowed for sign in ending.signs)
        case NotVanishing():
            return False
        case Oscillating():
            return None if 1 in allowed and -1 in allowed else False
        case Undecided():
            return None if ending.recurring_sign in (None, *allowed) else False
        case _:
            assert_never(ending)


def examine(part: ResidueClass, allowed: Collection[int]) -> Finding:
    """Return the first and the last failure in a class, as far as they can be found."""
    signs, stop = part.signs, settled_from(part)
    in_the_end = _holds_in_the_end(part, allowed)
    first = reached = holds_from = holds_beyond = None
    try:
        first = signs.first_outside(allowed, stop)
        if first is None and stop is not None and not in_the_end:
            first = max(stop, signs.low)
    except Unreached as error:
        reached = part.whole_index(error.reached)
    if in_the_end and stop is not None:
        holds_beyond = part.whole_index(stop)
        with suppress(Unreached):
            is_clean = first is None and reached is None
            last = None if is_clean else signs.last_outside(allowed, stop)
            holds_from = 0 if last is None else part.whole_index(last) + 1
    if first is not None:
        first = part.whole_index(first)
    return Finding(part, first, reached, in_the_end is False, holds_from, holds_beyond)


class Verdict(NamedTuple):
    """What the findings say together. An answer that is not known has the reason in its place."""

    holds: bool | str
    counterexample: int | str | None
    start: int | str | None
    #: An index from which it is proved to hold, though perhaps not the least.
    holds_beyond: int | None


def verdict_of(findings: list[Finding], indices: Indices) -> Verdict:
    """Return the answers for the whole range."""
    letter, low, step = indices
    first = min((finding.first for finding in findings if finding.first is not None), default=None)
    fails_for_ever = any(finding.fails_for_ever for finding in findings)
    stopped = [(finding.reached, finding) for finding in findings if finding.reached is not None]

    counterexample: int | str | None = first
    if stopped:
        reached, finding = min(stopped, key=lambda pair: pair[0])
        checked = (
            f"it holds for {Integer(low)} <= {letter} < {Integer(reached)}"
            if reached > low
            else "no term was checked"
        )
        if first is None or first > reached:
            counterexample = f"{finding.reason}; {checked}"

    def first_index_after(ends: list[int | None]) -> int | None:
        if None in ends:
            return None
        end = max(low, *(end or 0 for end in ends))
        return end + (low - end) % step

    holds_beyond = first_index_after([finding.holds_beyond for finding in findings])
    start: int | str | None = first_index_after([finding.holds_from for finding in findings])
    if start is None and not fails_for_ever:
        start = next(finding.reason for finding in findings if finding.holds_from is None)
        if holds_beyond is not None:
            start += f"; it holds from {letter} = {Integer(holds_beyond)} on"

    holds: bool | str = counterexample if isinstance(counterexample, str) else True
    if first is not None or fails_for_ever:
        return Verdict(False, counterexample, start, holds_beyond)
    if isinstance(holds, str) and holds_beyond is not None:
        holds += f", and from {letter} = {Integer(holds_beyond)} on"
    return Verdict(holds, counterexample, start, holds_beyond)
