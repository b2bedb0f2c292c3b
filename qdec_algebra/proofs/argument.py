"""The steps of a proof, as sentences."""

from collections.abc import Iterator
from typing import assert_never

from ..notation.reading.texts.claims import Claim
from ..notation.trees import IntegerCall, Name, number
from .classes import NotVanishing, Oscillating, Periodic, Undecided, Vanishing
from .decisions import Decision
from .dominance import Dominance
from .estimates import LowerBound
from .naming import Naming
from .sentences import Formula, Sentence, relation_chain
from .verdicts import Finding, settled_from


def _index(step: int, letter: str, shift: int) -> str:
    multiple = f"{step}{letter}" if step > 1 else letter
    return f"{multiple}+{shift}" if shift else multiple


class Argument:
    """Writes the proof of one statement."""

    def __init__(self, decision: Decision, naming: Naming) -> None:
        self._decision = decision
        self._naming = naming
        self._n, self._low, self._step = decision.indices
        self._d, self._m = naming.difference, naming.class_index

    def answer(self) -> Sentence:
        """Return the answer, with the value of the parameter if there is one."""
        setting = self._naming.setting()
        if setting is None:
            return self._conclusion("Among the ")
        return "Let ", setting, ". Then ", *self._conclusion("among the ")

    def _conclusion(self, among: str) -> Sentence:
        n, statement, verdict = self._n, self._naming.statement(*self._decision.chain), self._decision.verdict
        if verdict.holds:
            return statement, " holds for all ", *self._indices(relation_chain(n, ">=", self._low)), "."
        opening: Sentence = (statement, " fails")
        if self._step > 1:
            opening = among, *self._indices(relation_chain(n)), ", ", *opening
        if isinstance(verdict.counterexample, int):
            opening += " first at ", relation_chain(n, "=", verdict.counterexample)
        if verdict.start is None:
            if isinstance(verdict.counterexample, int):
                return *opening, ", and infinitely often."
            return *opening, " infinitely often."
        if isinstance(verdict.start, str) and verdict.holds_beyond is not None:
            later = self._indices(relation_chain(n, ">=", verdict.holds_beyond))
            return *opening, ", and holds for all ", *later, ". The least such index is not decided."
        if isinstance(verdict.start, str):
            return *opening, ". Whether it holds from some index on is not decided."
        return *opening, ", and holds for all ", *self._indices(relation_chain(n, ">=", verdict.start)), "."

    def _indices(self, condition: Formula) -> Sentence:
        """Return a formula such as n >= 2, with the words for the residue class of the claim."""
        remainder = self._low % self._step
        if self._step == 1:
            return (condition,)
        if self._step == 2:
            return "odd " if remainder else "even ", condition
        congruence = Claim(Name(self._n), "=", number(remainder), modulus=number(self._step))
        return condition, " with ", self._naming.statement(congruence)

    def steps(self) -> Iterator[Sentence]:
        """Yield the sentences that prove it."""
        for lemma in self._decision.lemmas:
            argument = Argument(lemma, self._naming)
            yield "Take a denominator: ", *argument._conclusion("among the ")
            yield from argument.steps()
        parts = self._decision.parts
        for place, (claim, cleared, findings) in enumerate(parts):
            if len(parts) > 1:
                yield "Take next " if place else "Take first ", self._naming.statement(claim), "."
            if cleared != claim:
                opening = "Without its denominators, that" if len(parts) > 1 else "Take the claim, which"
                yield f"{opening} says the same as ", self._naming.statement(cleared), "."
            yield from self._steps(cleared, findings)

    def _steps(self, claim: Claim, findings: list[Finding]) -> Iterator[Sentence]:
        meaning = "the left side minus the right side"
        if claim.is_divisibility:
            meaning = "the remainder of this division"
        elif claim.modulus is not None:
            meaning += ", reduced by the modulus"
        yield "Let ", relation_chain(f"{self._d}({self._n})"), f" be {meaning}."
        if any(isinstance(node, IntegerCall) and node.name == "abs" for node in claim.difference().walk()):
            yield (
                "From the poles, a computer proved that the signs under each absolute value end up periodic.",
            )
        for finding in findings:
            part = finding.part
            k = self._m if part.modulus > 1 else self._n
            index = _index(part.modulus, k, part.residue)
            if part.modulus > 1:
                yield "Take ", relation_chain(self._n, "=", index), "."
            yield from self._ending(finding, f"{self._d}({index})", k)
            yield from self._check(finding, k)

    def _ending(self, finding: Finding, d: str, k: str) -> Iterator[Sentence]:
        ending, low = finding.part.ending, finding.part.signs.low
        match ending:
            case Vanishing():
                yield (
                    "By exact arithmetic on the generating functions, a computer found that ",
                    relation_chain(d, "=", 0),
                    " for all ",
                    relation_chain(k, ">=", max(ending.start, low)),
                    ".",
                )
            case Periodic():
                later = finding.part.residue + finding.part.modulus * ending.period
                repeats = relation_chain(f"{self._d}({_index(finding.part.modulus, k, later)})", "=", d)
                start = relation_chain(k, ">=", max(ending.start, low))
                yield (
                    "A computer ran its linear recurrence with that modulus, and found that ",
                    repeats,
                    " for all ",
                    start,
                    ".",
                )
            case NotVanishing():
                yield (
                    "A computer found its generating function exactly. That is no polynomial, so ",
                    relation_chain(d, "!=", 0),
                    " infinitely often.",
                )
            case LowerBound():
                yield from Dominance(ending, d, k, self._naming).steps(low)
            case Oscillating():
                yield ("A computer isolated the dominant poles of its generating function.",)
                cause = "No dominant pole of the highest order is positive"
                if ending.has_positive_pole:
                    cause = "A pair of dominant poles, at an irrational angle, outweighs the positive one"
                yield f"{cause}, so ", relation_chain(d), " takes both signs infinitely often."
            case Undecided():
                yield (f"How its sign ends is not decided, since {ending.reason}.",)
                if ending.recurring_sign is not None:
                    relation = relation_chain(d, ">" if ending.recurring_sign > 0 else "<", 0)
                    yield "The waves have the mean 0, so ", relation, " infinitely often."
            case _:
                assert_never(ending)

    def _check(self, finding: Finding, k: str) -> Iterator[Sentence]:
        part = finding.part
        low, stop = part.signs.low, settled_from(part)
        if finding.holds_from is None or stop is None:
            # Only the search for the first failure counts.
            end = finding.reached if finding.first is None else finding.first + part.modulus
            if end is None:
                return
            stop = (end - part.residue) // part.modulus
        middle = max(part.signs.exact_until(stop), low)
        if low < middle:
            yield "A computer checked the terms with ", relation_chain(low, "<=", k, "<", middle), " exactly."
        if middle < stop:
            method = {
                "roots": "the sign is that of a polynomial, whose real roots a computer isolated.",
                "balls": "a computer bounded the expansion on whole stretches, in ball arithmetic.",
            }[part.signs.far_method]
            yield "For ", relation_chain(middle, "<=", k, "<", stop), f", {method}"
