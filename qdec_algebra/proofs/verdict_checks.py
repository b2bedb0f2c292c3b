"""Whether a verdict agrees with the statement at a few indices, as the witness reads it."""

from collections.abc import Mapping
from contextlib import suppress

from flint import fmpq

from ..algebra.infinite import InfiniteSequence
from ..algebra.terms import from_term
from ..definitions.solution_checks import CHECKED_INDICES, FURTHEST_TERM, failed_check
from ..definitions.witness import Inconclusive, Witness, sign_of
from ..errors import short_repr
from ..notation.reading.texts.claims import Chain, Claim
from .verdicts import ALLOWED_SIGNS, Indices, Verdict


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


def witness_of(sequences: Mapping[str, InfiniteSequence]) -> Witness:
    """Return a witness that knows the near terms of some sequences."""

    def term(sequence: str, index: int) -> fmpq:
        if index > FURTHEST_TERM:
            raise Inconclusive
        return fmpq(from_term(sequences[sequence][index]))

    return Witness(term)


def check_verdict(
    verdict: Verdict, chain: Chain, indices: Indices, sequences: Mapping[str, InfiniteSequence], name: str
) -> None:
    """Raise an error if the witness finds another truth than the verdict."""

    def holds_at(claim: Claim, n: int) -> bool:
        sign = sign_of(witness.value(claim.compared(), {indices.letter: fmpq(n)}))
        if sign is None:
            raise Inconclusive
        return sign in ALLOWED_SIGNS[claim.relation]

    witness = witness_of(sequences)
    for n, holds in _known_truths(verdict, indices.first, indices.step).items():
        with suppress(Inconclusive):
            try:
                agrees = all(holds_at(claim, n) for claim in chain) == holds
            except ZeroDivisionError:
                agrees = False
            if not agrees:
                raise failed_check(name, f"{indices.letter} = {short_repr(n)}")
