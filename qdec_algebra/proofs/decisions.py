"""A statement, cut into relations that are each decided by the sign of one difference."""

from collections.abc import Mapping
from typing import NamedTuple

from ..algebra.infinite import InfiniteSequence
from ..definitions.formulas.term_formulas import TermFormula
from ..definitions.refusals import refusal
from ..definitions.roles import index_of
from ..errors import InputError, UndecidedError
from ..notation.reading.claims import Chain, Claim
from ..notation.trees import CONSTANTS, IMAGINARY_UNITS, Sum, node_name
from .checks import check_verdict
from .difference import Difference
from .rewriting import without_outer_bars
from .verdicts import ALLOWED_SIGNS, Finding, Indices, Verdict, examine, verdict_of


class Part(NamedTuple):
    """One relation, and what is known of each residue class of its difference."""

    claim: Claim
    findings: list[Finding]


class Decision(NamedTuple):
    """A statement with its verdict. It holds at an index just where all its parts do."""

    chain: Chain
    indices: Indices
    verdict: Verdict
    parts: list[Part]


def decided(chain: Chain, sequences: Mapping[str, InfiniteSequence], name: str) -> Decision:
    """Decide a statement, or raise :class:`UndecidedError`. ``name`` stands for it in messages."""
    indices = _indices(chain, name)
    parts = []
    for claim in (part for link in chain for part in without_outer_bars(link)):
        classes = Difference(claim, indices, sequences, name).classes(claim.relation == "=")
        parts.append(Part(claim, [examine(part, ALLOWED_SIGNS[claim.relation]) for part in classes]))
    verdict = verdict_of([finding for part in parts for finding in part.findings], indices)
    if isinstance(verdict.holds, str):
        raise UndecidedError(f"{name} is not decided: {verdict.holds}")
    check_verdict(verdict, chain, indices, sequences, name)
    return Decision(chain, indices, verdict, parts)


def _indices(chain: Chain, name: str) -> Indices:
    span, residue = chain[0].scope
    sides = Sum(tuple(claim.difference() for claim in chain))
    letter = index_of(sides, span.letter if span else None, name)
    for node in sides.free_names():
        if node.name not in (letter, *IMAGINARY_UNITS, *(CONSTANTS - {"e"})):
            remedy = "put a number for it, as a proof has one index; if it is a sequence, give it by keyword"
            raise refusal(name, node, f"a second free letter, {node_name(node)},", remedy)
    first = TermFormula(name).integer(span.low) if span and span.low else 0
    if first < 0:
        raise InputError(f"{name} starts at {first}; give a range from 0 or later, and shift the index")
    if residue is None:
        return Indices(letter, first, 1)
    return Indices(letter, first + (residue.remainder - first) % residue.modulus, residue.modulus)
