"""A statement, cut into relations that are each decided by the sign of one difference."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..algebra.infinite import InfiniteSequence
from ..definitions.bindings import Bindings
from ..definitions.formulas.term_formulas import TermFormula
from ..definitions.refusals import refusal
from ..definitions.roles import index_of
from ..definitions.spans import span_of
from ..errors import InputError, UndecidedError, short_repr
from ..notation.reading.texts.claims import RANGE_REMEDY, Chain, Claim
from ..notation.reading.texts.equations import Comparison, Condition, letters_in
from ..notation.trees import CONSTANTS, IMAGINARY_UNITS, Inverse, Sum, Tree, node_name, number
from ..notation.writing import tree_text
from .difference import Difference
from .rewriting import Quotients, without_outer_bars
from .verdict_checks import check_verdict
from .verdicts import ALLOWED_SIGNS, Finding, Indices, Verdict, examine, verdict_of

_SIGNS = {">": 1, "<": -1, "!=": 0}


class DecidedRelation(NamedTuple):
    """One relation, the same without its denominators, and what is known of each class of that."""

    claim: Claim
    cleared: Claim
    findings: list[Finding]


class Decision(NamedTuple):
    """A statement with its verdict. It holds at an index just where all its parts do."""

    chain: Chain
    indices: Indices
    verdict: Verdict
    parts: list[DecidedRelation]
    #: The proofs that no denominator is 0.
    lemmas: list["Decision"]


def decided(
    chain: Chain, conditions: Sequence[Condition], sequences: Mapping[str, InfiniteSequence], name: str
) -> Decision:
    """Decide a statement, or raise :class:`UndecidedError`. ``name`` stands for it in messages."""
    return _decided(chain, _indices(chain, conditions, name), sequences, name)


def _decided(
    chain: Chain, indices: Indices, sequences: Mapping[str, InfiniteSequence], name: str
) -> Decision:
    parts = []
    lemmas: dict[Tree, Decision] = {}
    for claim in (part for link in chain for part in without_outer_bars(link)):
        cleared = claim
        quotients = Quotients(claim, lambda divisor: _can_divide(divisor, indices, name))
        if quotients.divisors and claim.modulus is None:
            for divisor in quotients.divisors:
                if divisor not in lemmas:
                    lemmas[divisor] = _never_zero(divisor, indices, sequences, name)
            cleared = quotients.cleared(
                {tree: _SIGNS[lemma.chain[0].relation] for tree, lemma in lemmas.items()}
            )
        classes = Difference(cleared, indices, sequences, name).classes(claim.relation == "=")
        findings = [examine(part, ALLOWED_SIGNS[cleared.relation]) for part in classes]
        parts.append(DecidedRelation(claim, cleared, findings))
    verdict = verdict_of([finding for part in parts for finding in part.findings], indices)
    if isinstance(verdict.holds, str):
        raise UndecidedError(f"{name} is not decided: {verdict.holds}")
    check_verdict(verdict, chain, indices, sequences, name)
    return Decision(chain, indices, verdict, parts, list(lemmas.values()))


def _can_divide(divisor: Tree, indices: Indices, name: str) -> bool:
    """Whether the inverse of a formula is one too, as that of 2^n is."""
    if not divisor.letters():
        return True
    if divisor.sequence_terms():
        return False
    try:
        TermFormula(name, indices.letter, first=indices.first).sequence(
            Bindings(name, {}).expanded(Inverse(divisor))
        )
    except InputError:
        return False
    return True


def _never_zero(
    divisor: Tree, indices: Indices, sequences: Mapping[str, InfiniteSequence], name: str
) -> Decision:
    """Return a proof that a denominator is positive, negative, or at least not 0."""
    for relation in (">", "<"):
        with suppress(UndecidedError):
            lemma = _decided([Claim(divisor, relation, number(0))], indices, sequences, name)
            if lemma.verdict.holds:
                return lemma
    shown = short_repr(tree_text.text(divisor))
    lemma = _decided(
        [Claim(divisor, "!=", number(0))], indices, sequences, f"in {name}, whether {shown} is 0"
    )
    if not lemma.verdict.holds:
        zero, start = lemma.verdict.counterexample, lemma.verdict.start
        place = f"at {indices.letter} = {short_repr(zero)}" if isinstance(zero, int) else "somewhere"
        later = f", such as 'for {indices.letter} >= {short_repr(start)}'" if isinstance(start, int) else ""
        raise InputError(
            f"{name} divides by {shown}, so it is undefined {place}; "
            f"give it a range where that is not 0{later}"
        )
    return lemma


def _indices(chain: Chain, conditions: Sequence[Condition], name: str) -> Indices:
    sides = Sum(tuple(claim.difference() for claim in chain))
    letter = index_of(sides, letters_in(*conditions) - CONSTANTS, name)
    span = span_of(conditions, letter, TermFormula(name).integer, name)
    if span.high is not None:
        raise InputError(f"{name} has a range that ends; {RANGE_REMEDY}")
    if sum(isinstance(condition, Comparison) for condition in conditions) > 1:
        raise InputError(f"{name} has two ranges; give one lower end")
    for node in sides.free_names():
        if node.name not in (letter, *IMAGINARY_UNITS, *(CONSTANTS - {"e"})):
            remedy = (
                "put a number for it, as only an equation may have more than one index; "
                "if it is a sequence, give it by keyword"
            )
            raise refusal(name, node, f"a second free letter, {node_name(node)},", remedy)
    first = span.low or 0
    if first < 0:
        raise InputError(f"{name} starts at {first}; give a range from 0 or later, and shift the index")
    return Indices(letter, span.first_from(first), span.modulus)
