"""Whether a solution satisfies the text, as the witness reads it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from flint import fmpq, fmpq_poly, fmpz_mpoly

from ..arithmetic.bivariate import rows_of
from ..arithmetic.fields import Quotient, UnivariateFraction
from ..arithmetic.numbers import Number
from ..arithmetic.quotients import PolyFraction, signed
from ..errors import QdecError
from ..kernels.quotient_terms import expand, term
from ..notation.reading.texts.equations import Clause, Statement
from ..notation.trees import Name, Negative, Numeral, SequenceTerm, Sum, Tree
from .spans import Span, span_of
from .witness import Inconclusive, Letters, Value, Witness, sign_of, whole

#: The number of indices at which each rule, formula or statement is checked.
CHECKED_INDICES = 5
#: A term of a higher index costs too much to be checked.
FURTHEST_TERM = 2000
# The parameter takes this value, which no text is likely to single out.
_SAMPLE = fmpq(1009, 997)
# The variables of a function take these values. They are integers, so that few fractions need reducing.
_POINT = (37, -41)
_SPARE_TERMS = 24


def failed_check(name: str, place: str) -> QdecError:
    """Return the error for a result that the witness refutes."""
    return QdecError(
        f"the result for {name} does not agree with the definitions at {place}, so it is withheld; "
        "give every initial term and range outright, and report the text if that does not help"
    )


def check_formula(
    formula: Tree,
    letter: str,
    f: PolyFraction,
    start: int,
    others: Letters | None = None,
    sequences: Mapping[str, PolyFraction] | None = None,
) -> None:
    """Raise an error if the witness finds that a formula does not give the first terms of a series."""
    witness = Witness(None if sequences is None else lambda name, n: fmpq(term(*sequences[name], n, None)))
    with suppress(Inconclusive):
        for n in range(start, min(start + CHECKED_INDICES, FURTHEST_TERM)):
            difference = Sum((formula, Numeral(-fmpq(term(*f, n, None)))))
            if sign_of(witness.value(difference, {**(others or {}), letter: fmpq(n)})):
                raise failed_check("the closed form", f"{letter} = {n}")


def check_functions(
    statement: Statement, functions: Mapping[str, Quotient], variables: Sequence[str], name: str
) -> None:
    """Raise an error if the witness refutes equations between functions, at one value of their variables.

    The unknowns have the names of the ``functions``. A generating function has the empty name, and is one
    more side of the first equation.
    """
    definitions = {}
    chains: list[list[Tree]] = []
    for clause in statement.clauses:
        if chains and (definition := clause.as_definition()):
            definitions[definition[0].name] = min(definition[0].letters()), definition[1]
        else:
            chains.append([*clause.trees(), *([Name("")] if "" in functions else [])])

    def term(function: str, argument: int) -> Value:
        letter, body = definitions[function]
        return witness.value(body, {**letters, letter: fmpq(argument)})

    witness = Witness(term)
    with suppress(Inconclusive, ZeroDivisionError):
        point = dict(zip(variables or "xy", map(fmpq, _POINT)))
        letters = witness.with_parameters(point, statement.parameters)
        letters |= {unknown: _at_the_point(f) for unknown, f in functions.items()}
        for first, *others in chains:
            if any(sign_of(witness.value(Sum((first, Negative(other))), letters)) for other in others):
                raise failed_check(name, ", ".join(f"{letter} = {value}" for letter, value in point.items()))


def _at_the_point(f: Quotient) -> fmpq:
    if len(f.numerator) + len(f.denominator) > FURTHEST_TERM:
        raise Inconclusive
    point = _POINT[:1] if isinstance(f, UnivariateFraction) else _POINT
    return fmpq(f.numerator(*point), f.denominator(*point))


def _at_the_sample(f: Quotient) -> PolyFraction:
    if isinstance(f, UnivariateFraction):
        return f.pair

    def in_x(poly: fmpz_mpoly) -> fmpq_poly:
        rows = rows_of(poly)
        return fmpq_poly([rows[i](_SAMPLE) if i in rows else 0 for i in range(max(rows, default=0) + 1)])

    top, bottom = in_x(f.numerator), in_x(f.denominator)
    return signed(top.numer() * bottom.denom(), bottom.numer() * top.denom())


class SolutionCheck:
    """Checks a statement as it was typed, before any letter or sum in it was written out.

    Each series of the ``solution`` starts with the term of the index ``origin``.
    """

    def __init__(
        self, statement: Statement, solution: Mapping[str, Quotient], parameter: str | None, origin: int = 0
    ) -> None:
        self._statement = statement
        self._origin = origin
        self._series = {sequence: _at_the_sample(f) for sequence, f in solution.items()}
        self._first_terms: dict[str, list[Number]] = {sequence: [] for sequence in solution}
        self._witness = Witness(self._term)
        self._definitions: dict[str, tuple[str, Tree]] = {}
        self._equations = []
        for equation in statement.clauses:
            definition = equation.as_definition()
            if definition is None or definition[0].name in solution:
                self._equations.append(equation)
            else:
                self._definitions[definition[0].name] = min(definition[0].letters()), definition[1]
        self._letters: dict[str, Value] = {} if parameter is None else {parameter: _SAMPLE}
        self._read: list[tuple[str, int]] = []
        self._given: set[tuple[str, int]] = set()
        self._thereafter = statement.thereafter

    def run(self, name: str) -> None:
        """Raise an error if the witness refutes an equation at one of its first few indices."""
        with suppress(Inconclusive):
            self._letters = self._witness.with_parameters(self._letters, self._statement.parameters)
            self._note_given_terms()
            for equation in self._equations:
                with suppress(Inconclusive):
                    self._check(equation, name)

    def _term(self, sequence: str, index: int) -> Value:
        if sequence in self._definitions:
            letter, body = self._definitions[sequence]
            return self._witness.value(body, {**self._letters, letter: fmpq(index)})
        self._read.append((sequence, index))
        place = index - self._origin
        if place > FURTHEST_TERM:
            raise Inconclusive
        if place >= len(self._first_terms[sequence]):
            self._first_terms[sequence] = list(expand(*self._series[sequence], place + _SPARE_TERMS))
        return fmpq(self._first_terms[sequence][place] if place >= 0 else 0)

    def _integer(self, tree: Tree, letters: Mapping[str, Value] | None = None) -> int:
        return whole(self._witness.value(tree, {**self._letters, **(letters or {})}))

    def _index_of(self, equation: Clause) -> str:
        """Return the letter of a rule. An initial term has none."""
        free = {letter for side in equation.trees() for letter in side.letters()}
        return min(equation.index_letters() & free - set(self._letters), default="")

    def _note_given_terms(self) -> None:
        first = next(iter(self._series))
        self._given.update((first, index) for index in range(len(self._statement.listed)))
        for equation in self._equations:
            terms = [side for side in equation.trees() if isinstance(side, SequenceTerm)]
            if not self._index_of(equation):
                indices = [self._integer(side.index) for side in terms]
                self._given.update((side.name, index) for side, index in zip(terms, indices))
                if None in equation.sides:
                    self._given.update((terms[0].name, k) for k in range(min(indices), max(indices)))
            elif (span := self._span(equation)).high is not None:
                low = min(0, span.high) if span.low is None else span.low
                self._given.update((terms[0].name, index) for index in range(low, span.high + 1))
                self._thereafter |= span.low is None

    def _span(self, clause: Clause) -> Span:
        return span_of(clause.conditions, self._index_of(clause), self._integer, "the text")

    def _check(self, equation: Clause, name: str) -> None:
        letter = self._index_of(equation)
        first, *others = equation.trees()
        for n in self._indices(equation):
            letters = {**self._letters, letter: fmpq(n)}
            if letter and not self._is_meant(equation, letter, n):
                continue
            for other in others:
                self._read = []
                try:
                    is_refuted = bool(sign_of(self._witness.value(Sum((first, Negative(other))), letters)))
                except ZeroDivisionError:
                    is_refuted = True
                if is_refuted and all(index >= self._origin for _, index in self._read):
                    raise failed_check(name, f"{letter} = {n}" if letter else "an initial term")

    def _indices(self, equation: Clause) -> Iterator[int]:
        """Yield the first values of the index, and some more from where the given terms end."""
        if not self._index_of(equation):
            yield 0
            return
        span = self._span(equation)
        low = span.low
        if low is None:  # a rule on a residue class holds from n = 0, and a plain one from the first term
            is_plain = not any(clause.is_default or clause.is_a_case() for clause in self._equations)
            low = min(self._origin, 0) if is_plain else 0
        after_the_given = max((index + 1 for _, index in self._given), default=0)
        starts = map(span.first_from, (low, max(low, after_the_given)))
        indices = {start + span.modulus * k for start in starts for k in range(CHECKED_INDICES)}
        yield from sorted(n for n in indices if span.high is None or n <= span.high)

    def _places(self, equation: Clause, letter: str, n: int) -> list[tuple[str, int]]:
        """Return the terms of the unknowns that an equation names, the one that it gives first."""
        known = {letter, *self._letters}  # any other letter counts in a sum
        terms = [node for node in equation.terms() if node.name in self._series and node.letters() <= known]
        places = [(node.name, self._integer(node.index, {letter: fmpq(n)})) for node in terms]
        if not places:
            raise Inconclusive
        return [max(place for place in places if place[0] == places[0][0]), *places]

    def _is_meant(self, equation: Clause, letter: str, n: int) -> bool:
        """Whether the text says that an equation holds at n."""
        target, *places = self._places(equation, letter, n)
        if equation.is_default and (target in self._given or self._is_ruled(target)):
            return False
        if equation.comparisons():
            return True
        if self._thereafter and any(name == target[0] and index >= target[1] for name, index in self._given):
            return False
        # A rule holds from where all that it reads is there. A sum or a definition may read further back.
        self._read = []
        with suppress(ZeroDivisionError):
            self._witness.value(Sum(tuple(equation.trees())), {**self._letters, letter: fmpq(n)})
        places += self._read
        is_formula = len(set(places)) == 1
        if is_formula and target in self._given and len(equation.terms()) > 1:  # its sums are empty
            return False
        first_given = min((index for _, index in self._given), default=0)
        return is_formula and target[1] >= 0 or all(index >= first_given for _, index in places)

    def _is_ruled(self, target: tuple[str, int]) -> bool:
        """Whether an equation without "otherwise" may give a term."""
        for equation in self._equations:
            letter = self._index_of(equation)
            if equation.is_default or not letter:
                continue
            (sequence, at_zero), (_, at_one) = (self._places(equation, letter, n)[0] for n in (0, 1))
            n, rest = divmod(target[1] - at_zero, at_one - at_zero)
            if sequence == target[0] and not rest and self._span(equation).first_from(n) == n:
                return True
        return False
