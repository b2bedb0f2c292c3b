"""The answer to a statement, with its reasons."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..algebra.infinite import InfiniteSequence
from ..algebra.rational import RationalGF, fraction_of
from ..algebra.terms import Integer
from ..definitions.refusals import ambiguous_bracket
from ..errors import InputError, UndecidedError, short_repr
from ..hosts.display import Displayed
from ..hosts.recurrence_objects import EquationReader
from ..notation.reading.texts.claims import Chain, read_claim
from ..notation.reading.texts.equations import Condition
from ..notation.writing.displays import Relation
from ..notation.writing.lines import (
    CELL_WIDTH,
    PAGE_WIDTH,
    DisplayLike,
    line_width,
)
from ..support.arguments import choice
from ..support.pickling import pickled_by_name
from .argument import Argument
from .decisions import decided
from .naming import Description, Naming
from .sentences import Sentence, as_lines, as_paragraphs, as_text
from .several_letters import BoxArgument, decided_on_a_box, free_letters, is_an_identity_in_several

#: The value of the one letter of a statement, or of each of several.
Index = int | dict[str, int]
_PARTS = ("claim", "argument")
_PREVIEW_SENTENCES = 16


@pickled_by_name
@dataclass(frozen=True, repr=False)
class Proof(Displayed):
    """What :func:`prove` has found. It is true just when the statement holds on its whole range.

    It prints as its answer, and ``str`` adds the argument, in which each inequality is true as printed.

    >>> print(prove("2^n > n^2"))
    2^n > n^2 fails first at n = 2, and holds for all n >= 5.
    Let d(n) be the left side minus the right side.
    ...
    """

    _holds: bool
    # An answer that is not known has the reason in its place.
    _counterexample: Index | str | None
    _start: Index | str | None
    _sentences: tuple[Sentence, ...]
    # How many of the sentences state the claim. Pickles that lack this number have one such sentence.
    _claim_length: int = 1

    def __bool__(self) -> bool:
        return self._holds

    def _known(self, answer: Index | str | None, question: str) -> Index | None:
        if isinstance(answer, str):
            raise UndecidedError(f"the statement is false, but {question} is not decided: {answer}")
        if isinstance(answer, dict):
            return dict(answer)
        return None if answer is None else Integer(answer)

    @property
    def counterexample(self) -> Index | None:
        """The least n at which it fails, or None. With several letters, it maps each to a value."""
        return self._known(self._counterexample, "where it first fails")

    @property
    def start(self) -> Index | None:
        """The least n in the range from which it always holds, or None if it fails infinitely often.

        For a true identity in several letters, it maps each to its least value.
        """
        return self._known(self._start, "the least index from which it holds, if any,")

    def __repr__(self) -> str:
        return as_text(self._sentences[0])

    def __str__(self) -> str:
        return self.text()

    def _parts(self, part: str | None) -> list[tuple[Sentence, ...]]:
        both = [self._sentences[: self._claim_length], self._sentences[self._claim_length :]]
        return both if part is None else [both[_PARTS.index(choice(part, "the part", _PARTS))]]

    def text(self, part: str | None = None) -> str:
        """Return the claim and then the argument, or only the ``part`` ``"claim"`` or ``"argument"``.

        >>> print(prove("P(n+1) >= 2 P(n)", P="x/(1-2x-x^2)").text("claim"))
        P(n + 1) >= 2*P(n) holds for all n >= 0.
        Here P(n) has the generating function x/(1 - 2*x - x^2).
        """
        return "\n".join(as_text(sentence) for sentences in self._parts(part) for sentence in sentences)

    def latex(
        self, *, width: int | None = None, display: DisplayLike = False, part: str | None = None
    ) -> str:
        r"""Return :meth:`text` as lines in math mode, or with ``display`` as paragraphs.

        The claim suits a ``theorem`` environment, and the argument a ``proof``.

        >>> print(prove("n^2 >= n").latex(display=True))
        $n^{2}\ge n$ holds for all $n\ge 0$.
        <BLANKLINE>
        Let $d(n)$ be ...
        """
        room = line_width(width, display=True)
        parts = self._parts(part)
        if not display:
            return as_lines(sum(parts, ()), room or PAGE_WIDTH)
        return "\n\n".join(as_paragraphs(sentences, room) for sentences in parts)

    def _preview_(self) -> str:
        is_brief = len(self._sentences) <= _PREVIEW_SENTENCES
        return as_lines(self._sentences if is_brief else self._sentences[: self._claim_length], CELL_WIDTH)


def proof_of(
    statement: object, sequences: Mapping[str, InfiniteSequence], descriptions: Mapping[str, Description]
) -> Proof:
    """Decide a statement on some named sequences, or raise :class:`UndecidedError`."""
    if relation := EquationReader().relation(statement):
        statement = Relation(relation[::2], [relation[1]]).text()
    if not isinstance(statement, str):
        raise InputError(
            f"the statement is {short_repr(statement)}; give text, such as '2^n > n^2 for n >= 5', "
            "or a relation of Sage or SymPy"
        )
    name = f"the statement {short_repr(statement)}"
    readings, conditions, brackets = read_claim(statement, sequences)
    for bracket in brackets:
        inside = [sequences.get(term.name) for term in bracket.sequence_terms()]
        if any(isinstance(f, RationalGF) and fraction_of(f)[1][0] != 1 for f in inside):
            raise ambiguous_bracket(name, bracket)
    if len(readings) == 1 and is_an_identity_in_several(statement, readings[0], conditions):
        naming = Naming(readings[0], free_letters(readings[0], conditions)[-1], sequences, descriptions)
        return _in_several_letters(readings[0], conditions, naming, sequences, name)
    decision, *others = (decided(chain, conditions, sequences, name) for chain in readings)
    if any(other.verdict[:3] != decision.verdict[:3] for other in others):
        raise InputError(
            f"{name} has two readings with different answers, as a congruence and with a remainder; "
            "write a ≡ b (mod m) or a = b (mod m) for the one, and a = (b mod m) for the other"
        )
    holds, counterexample, start, _ = decision.verdict
    assert not isinstance(holds, str)
    naming = Naming(decision.chain, decision.indices.letter, sequences, descriptions)
    argument = Argument(decision, naming)
    claim = argument.answer(), *naming.legend()
    return Proof(holds, counterexample, start, (*claim, *argument.steps()), len(claim))


def _in_several_letters(
    chain: Chain,
    conditions: Sequence[Condition],
    naming: Naming,
    sequences: Mapping[str, InfiniteSequence],
    name: str,
) -> Proof:
    decision = decided_on_a_box(chain, conditions, sequences, name)
    argument = BoxArgument(decision, chain, naming)
    claim = argument.answer(), *naming.legend()
    holds = decision.counterexample is None
    corner = decision.cone.point(dict.fromkeys(decision.sides, 0))
    start = corner if holds else "it has several letters"
    return Proof(holds, decision.counterexample, start, (*claim, *argument.steps()), len(claim))
