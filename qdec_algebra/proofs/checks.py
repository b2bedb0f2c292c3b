"""Whether a verdict agrees with the statement at a few indices, as the witness reads it."""

from collections.abc import Mapping
from contextlib import suppress

from flint import fmpq

from ..algebra.infinite import InfiniteSequence
from ..algebra.terms import from_term
from ..definitions.checks import CHECKED_INDICES, FURTHEST_TERM, failed_check
from ..definitions.witness import Inconclusive, Witness, sign_of
from ..errors import short_repr
from ..notation.reading.claims import Claim
from .verdicts import ALLOWED_SIGNS, Verdict


def _known_truths(verdict: Verdict, low: int, step: int) -> dict[int, bool]:
    """Return some indices at which the verdict says whether the statement holds."""
    truths: dict[int, bool] = {}
    counterexample, start = verdict.counterexample, verdict.start
    if isinstance(counterexample, int):
        truths |= dict.fromkeys(range(low, counterexample, step)[:CHECKED_INDICES], True)
        truths[counterexample] = False
    if isinstance(start, int):
        truths |= dict.fromkeys(range(start, start + step * CHECKED_INDICES, step), True)
        if start > low:
            truths[start - step] = False
    return truths


def check_verdict(
    verdict: Verdict,
    claim: Claim,
    sequences: Mapping[str, InfiniteSequence],
    letter: str,
    low: int,
    name: str,
) -> None:
    """Raise an error if the witness finds another truth than the verdict."""

    def term(sequence: str, index: int) -> fmpq:
        if index > FURTHEST_TERM:
            raise Inconclusive
        return fmpq(from_term(sequences[sequence][index]))

    witness = Witness(term)
    for n, holds in _known_truths(verdict, low, claim.step).items():
        with suppress(Inconclusive):
            try:
                sign = sign_of(witness.value(claim.compared(), {letter: fmpq(n)}))
            except ZeroDivisionError:
                raise failed_check(name, f"{letter} = {short_repr(n)}") from None
            if sign is not None and (sign in ALLOWED_SIGNS[claim.relation]) != holds:
                raise failed_check(name, f"{letter} = {short_repr(n)}")
