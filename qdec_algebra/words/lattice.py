"""The lattice of the q-decreasing words of one length."""

import base64
import random
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from flint import arb

from .. import limits
from ..algebra.terms import Integer
from ..arguments import choice, integer
from ..errors import InputError, LimitError, shown
from ..exports import exported
from ..notation.display import Displayed
from ..notation.drawing.diagram import Diagram, Mark
from ..notation.writing import to_sage
from .counts import Count
from .slope import Slope

_FACTOR = re.compile("(0+)(1*)")
HIGHLIGHTS = ("join-irreducibles", "meet-irreducibles", "irreducibles")


@exported
class Lattice(Displayed):
    """The words of length n, ordered letter by letter. Nothing is computed until it is asked for.

    Words are strings of 0 and 1; lists and tuples are accepted too. Iteration is in lexicographic order.

    >>> from qdec_algebra import QDecreasing
    >>> lattice = QDecreasing(1).lattice(5)
    >>> lattice.join("00100", "00010"), lattice.upper_covers("00010"), lattice.unrank(3)
    ('11110', ['00011', '10010'], '00011')
    """

    def __init__(self, slope: Slope, n: int) -> None:
        self._slope, self._n = slope, integer(n, "the length n", 0)
        self._words = Count("words", slope)

    def __reduce__(self) -> tuple[Any, ...]:
        return Lattice, (self._slope, self._n)

    def __repr__(self) -> str:
        return f"QDecreasing({str(self._slope)!r}).lattice({shown(self._n)})"

    def __eq__(self, other: object) -> bool:
        return (
            (self._slope, self._n) == (other._slope, other._n)
            if isinstance(other, Lattice)
            else NotImplemented
        )

    def __hash__(self) -> int:
        return hash((self._slope, self._n))

    def latex(self) -> str:
        """Return the name of the lattice."""
        return rf"(\mathcal{{W}}_{{{Integer(self._n)}}}^{{{self._slope.latex()}}},\le)"

    @cached_property
    def _line(self) -> tuple[int, int, int]:
        slope = self._slope.up_to(self._n)
        return (int(slope.value.p), int(slope.value.q), int(slope.strict)) if slope.value else (0, 1, 0)

    def _room(self, zeros: int) -> int:
        """Return the most ones that may follow that many zeros; leading ones are free."""
        c, d, strict = self._line
        return (c * zeros - strict) // d if zeros else self._n

    def _zeros(self, ones: int) -> int:
        """Return the fewest zeros, at least 1, that may precede that many ones."""
        c, d, strict = self._line
        return 1 if not ones else -(-(ones * d + strict) // c) if c else self._n + 1

    def _word(self, word: Any) -> str:
        if isinstance(word, list | tuple) and all(letter in (0, 1) for letter in word):
            word = "".join("1" if letter else "0" for letter in word)
        if not isinstance(word, str) or len(word) != self._n or word.strip("01"):
            raise InputError(
                f"{shown(word)} is not a word of the lattice; give {shown(self._n)} letters, each 0 or 1"
            )
        for match in _FACTOR.finditer(word):
            if (b := len(match[2])) > self._room(a := len(match[1])):
                raise InputError(
                    f"{shown(word)} is not in {self!r}: its factor {shown(match[0])} (0^{a} 1^{b}) at letter "
                    f"{match.start() + 1} has too many ones; at most {self._room(a)} may follow those zeros"
                )
        return word

    def __contains__(self, word: object) -> bool:
        try:
            self._word(word)
        except InputError:
            return False
        return True

    def __iter__(self) -> Iterator[str]:
        room, n = self._room, self._n
        limits.require_memory(8 * n, f"a word of {shown(n)} letters")
        word = "0" * n
        while True:
            yield word
            i = word.rfind("0")
            while i > 0:  # find the last 0 that may become a 1
                run_end = word.rfind("0", 0, i) + 1
                run_start = word.rfind("1", 0, run_end) + 1
                if i - run_end < room(run_end - run_start):
                    break
                i = run_start if run_end == i else run_end - 1
            if i < 0:
                return
            word = word[:i] + "1" + "0" * (n - i - 1)

    def __length_hint__(self) -> int:
        """``list`` asks this first, which is the moment to refuse a lattice that would not fit."""
        size = self._least_size()
        limits.require_memory(size * (self._n + 60), f"a list of the words of {self!r}")
        return size

    def _least_size(self) -> int:
        """Return a quick bound from below, which is exact up to 5,000 letters."""
        return max(int(self._words[min(self._n, 5000)]), self._n + 1)

    def _require_small(self, limit: str, purpose: str) -> None:
        if (size := self._least_size()) <= (most := getattr(limits, limit)):
            return
        if self._n <= 5000 and size < 10**40:
            told = str(size)
        elif self._n <= 5000 or self._n > 1000 * self._zeros(1):
            estimate = size if self._n <= 5000 else self._words.asymptotics().estimate(self._n)
            told = "about " + arb(estimate).str(3, radius=False)
        else:
            told = f"at least {shown(size)}"
        raise LimitError(
            f"{self!r} has {told} words, and the limit {purpose} is {most}; "
            f"choose a smaller n, or raise qdec_algebra.limits.{limit}"
        )

    def cardinality(self) -> int:
        """Return the number of words."""
        return Integer(self._words[self._n])

    def factors(self, word: Any) -> list[str]:
        """Return the leading ones, the prime factors 0^a 1^b and the closing zeros, leaving out empty ends."""
        return re.findall("1+|0+1*", self._word(word))

    def leq(self, v: Any, w: Any) -> bool:
        """Whether v <= w."""
        return self.meet(v, w) == self._word(v)

    def meet(self, v: Any, w: Any) -> str:
        """Return the greatest lower bound: the bitwise AND."""
        return format(int("1" + self._word(v), 2) & int("1" + self._word(w), 2), "b")[1:]

    def join(self, v: Any, w: Any) -> str:
        """Return the least upper bound: the bitwise OR, in which each factor that breaks the rule turns to ones."""
        return self._closure(format(int("1" + self._word(v), 2) | int("1" + self._word(w), 2), "b")[1:])

    def _closure(self, word: str) -> str:
        """Return the least word of the lattice above any binary word."""
        stack = [(0, self._n - len(word.lstrip("1")))]
        for zeros, ones in _FACTOR.findall(word):
            a, b = len(zeros), len(ones)
            while b > self._room(a):
                a_before, b_before = stack.pop()
                a, b = a_before, b_before + a + b
            stack.append((a, b))
        return "".join("0" * a + "1" * b for a, b in stack)

    def upper_covers(self, word: Any) -> list[str]:
        """Return the words that cover ``word``, in order. Each changes one run of zeros."""
        word, found, slack = self._word(word), [], self._n
        limits.require_memory(word.count("0") * self._n, f"the covers of a word of {self._n} letters")
        for match in _FACTOR.finditer(word):
            start, a, b = match.start(), len(match[1]), len(match[2])
            places = set(range(self._zeros(1), a - self._zeros(b)))
            if slack and (b == 0 or a > self._zeros(b)):
                places.add(0)
            if a > self._zeros(b + 1):
                places.add(a - 1)
            found += [word[: start + i] + "1" + word[start + i + 1 :] for i in places]
            if b and a == self._zeros(b) and slack >= a + b:
                found.append(word[:start] + "1" * a + word[start + a :])
            slack = self._room(a) - b
        return sorted(found)

    def lower_covers(self, word: Any) -> list[str]:
        """Return the words that ``word`` covers, in order. Each changes one run of ones."""
        word, found = self._word(word), []
        limits.require_memory(word.count("1") * self._n, f"the covers of a word of {self._n} letters")
        for match in re.finditer("1+", word):
            start, end = match.span()
            if start:
                found.append(word[:start] + "0" + word[start + 1 :])
            for ones in range(end - start):
                if (cut := end - ones - self._zeros(ones)) < start + (start > 0):
                    break
                found.append(word[:cut] + "0" * self._zeros(ones) + word[end - ones :])
        return sorted(found)

    def cover_relations(self) -> Iterator[tuple[str, str]]:
        """Yield the pairs (v, w) in which w covers v."""
        return ((v, w) for v in self for w in self.upper_covers(v))

    def join_irreducibles(self) -> Iterator[str]:
        """Yield, in order, the n words that cover just one word: for each letter, the least word with a 1 there."""
        limits.require_memory(8 * self._n, f"a word of {shown(self._n)} letters")
        for i in reversed(range(self._zeros(1), self._n)):
            yield "0" * i + "1" + "0" * (self._n - i - 1)
        for ones in range(1, min(self._zeros(1), self._n) + 1):
            yield "1" * ones + "0" * (self._n - ones)

    def meet_irreducibles(self) -> Iterator[str]:
        """Yield the words that just one word covers, in no set order.

        Each length has one admissible factor, and every allowed sequence of them gives a word: no branch is wasted.
        """
        n, factors = self._n, list[tuple[int, int]]()
        limits.require_memory(200 * n, f"a word of {shown(n)} letters")
        a, b = self._zeros(1), 1
        while a + b <= n:
            factors.append((a, b))
            a, b = (a, b + 1) if b < self._room(a) else (a + 1, b)

        def extensions(tail: str, slack: int) -> Iterator[tuple[str, int]]:
            for a, b in factors:
                if len(tail) + a + b > n:
                    return
                if not (slack and a > self._zeros(b) or a == 1 and slack > b):
                    yield tail + "0" * a + "1" * b, self._room(a) - b

        stack: list[Iterator[tuple[str, int]]] = [iter([("", 0)])]
        while stack:
            if (step := next(stack[-1], None)) is None:
                stack.pop()
                continue
            tail, slack = step
            for zeros in range(0 if tail else 1, 1 if slack else min(self._zeros(1), n - len(tail)) + 1):
                yield (tail + "0" * zeros).rjust(n, "1")
            stack.append(extensions(tail, slack))

    def interval(self, v: Any, w: Any) -> Iterator[str]:
        """Yield, in order, the words u with v <= u <= w, by Ganter's next-closure method."""
        low, high = self._word(v), self._word(w)

        def successor(word: str) -> str | None:
            for i in reversed(range(self._n)):
                if (
                    word[i] < high[i]
                    and (closed := self._closure(word[:i] + "1" + low[i + 1 :]))[:i] == word[:i]
                ):
                    return closed
            return None

        def walk(word: str | None) -> Iterator[str]:
            while word is not None:
                yield word
                word = successor(word)

        return walk(low if self.leq(low, high) else None)

    @cached_property
    def _totals(self) -> list[int]:
        return [0, *map(int, self._words.series(self._n + 1))]

    def _walk(self, word: str | None, position: int) -> tuple[str, int]:
        """Follow ``word``, or else the word at ``position``; return it with its position, in O(n) additions."""
        totals, letters, passed = self._totals, [], 0
        total, zeros, room = totals[-1], 0, self._n
        for left in range(self._n, 0, -1):
            with_zero = total - totals[left] + totals[left - min(room, left)]
            if word[-left] == "1" if word is not None else position - passed >= with_zero:
                letters.append("1")
                passed, total, zeros, room = passed + with_zero, total - with_zero, 0, room - 1
            else:
                letters.append("0")
                total, zeros, room = with_zero, zeros + 1, self._room(zeros + 1)
        return "".join(letters), passed

    def rank(self, word: Any) -> int:
        """Return the position of ``word`` in lexicographic order, from 0."""
        return Integer(self._walk(self._word(word), 0)[1])

    def unrank(self, position: int) -> str:
        """Return the word at that position in lexicographic order."""
        if (position := integer(position, "the position", 0)) >= self._totals[-1]:
            raise InputError(f"the position is {shown(position)}; give one below {shown(self._totals[-1])}")
        return self._walk(None, position)[0]

    def random_element(self, seed: int | None = None) -> str:
        """Return a word, each with the same probability; the same seed gives the same word."""
        return self.unrank(
            random.Random(None if seed is None else integer(seed, "the seed")).randrange(self._totals[-1])
        )

    def to_sage(self) -> Any:
        """Return a Sage ``LatticePoset`` on the same strings."""
        self._require_small("SAGE_WORDS", "for Sage")
        return to_sage.lattice({word: self.upper_covers(word) for word in self})

    def _diagram(self, highlight: str | None = None) -> Diagram:
        wanted = "" if highlight is None else choice(highlight, "highlight", HIGHLIGHTS)
        self._require_small("HASSE_WORDS", "for a diagram")
        limits.require_at_most(
            self._n, "HASSE_LENGTH", f"the length of the {self.cardinality()} words to draw", "lower n"
        )
        filled, outlined = (
            Mark(name[:-1], set(words)) if wanted in (name, "irreducibles") else Mark()
            for name, words in zip(HIGHLIGHTS, (self.join_irreducibles(), self.meet_irreducibles()))
        )
        return Diagram(
            {word: word.count("1") for word in self}, list(self.cover_relations()), filled, outlined
        )

    def _repr_svg_(self) -> str | None:
        return (
            self._diagram().svg() if self._n <= 30 and self.cardinality() <= limits.NOTEBOOK_WORDS else None
        )

    def _repr_html_(self) -> str | None:
        # A notebook prefers LaTeX to SVG, and HTML to both.
        svg = self._repr_svg_()
        return (
            svg
            and f'<img alt="Hasse diagram" src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">'
        )
