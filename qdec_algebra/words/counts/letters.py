"""The paper's letters and forbidden pairs, which spell the meet-irreducibles at a rational q > 1."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from ... import limits
from ...algebra.printing.printed_forms import printed_form
from ...algebra.rational import RationalGF, fraction_of
from ...arithmetic.polynomials import from_terms, monomial
from ...errors import InputError, NotRationalError
from ...hosts.display import Displayed
from ...notation.writing import latex
from ...notation.writing.lines import CELL_WIDTH, DisplayLike, Piece, line_width, typeset
from ...support.pickling import pickled_by_name
from ..slope import Slope


@pickled_by_name
@dataclass(frozen=True, repr=False)
class LetterSystem(Displayed):
    """The 2k + 1 letters and k^2 + 2k - 1 forbidden pairs of the paper's Section 5.2, where k = ceil(q).

    A letter is a set of prime factors 0^a 1^b. A word that starts with 0 and ends with 1 is
    meet-irreducible just when its factors spell a word with no forbidden pair. ``print`` lists the factors.
    The paper's definition of the letter c has an error, which is corrected here; see the errata in the
    manual.

    >>> system = QDecreasing("5/2").letter_system()
    >>> len(system.letters), len(system.forbidden), system.letters["b"]
    (7, 14, x^3)
    """

    #: The series of the factors in each letter, by length. A letter may be empty.
    letters: dict[str, RationalGF]
    #: The pairs of names in which the second may not follow the first.
    forbidden: tuple[tuple[str, str], ...]
    #: The factors 0^a 1^b in each letter, as the pairs (a, b) that come first.
    factors: dict[str, tuple[tuple[int, int], ...]] | None = field(default=None, compare=False)
    #: A factor with a >= 2 stays in its letter when it gains this many zeros and ones.
    period: tuple[int, int] | None = field(default=None, compare=False)

    def meet_irreducibles(self) -> RationalGF:
        """Return their series from the letters alone, which checks the count by a second route.

        Any ones come first, and a closing 0 may follow the letters a and b, or nothing.

        >>> family = QDecreasing("5/2")
        >>> family.letter_system().meet_irreducibles() == family.meet_irreducibles.gf()
        True
        """
        x = RationalGF("x")
        nothing_after_zero = [("0", name) for name in (*self.letters, "0")]
        zero_after_slack = [(name, "0") for name in self.letters if name not in ("a", "b")]
        patterns = [*self.forbidden, *nothing_after_zero, *zero_after_slack]
        weights: dict[Hashable, RationalGF] = dict([*self.letters.items(), ("0", x)])
        return (RationalGF.avoiding(patterns, weights) - 1) / (1 - x)

    def __repr__(self) -> str:
        width = max(map(len, self.letters))
        rows = [f"{name:{width}} = {f.text(factored=False)}" for name, f in self.letters.items()]
        return "\n".join([*rows, "forbidden: " + ", ".join(map("".join, self.forbidden))])

    def _members(self, name: str, written: Callable[[int | str, int | str], str]) -> list[str]:
        """Return the factors of a letter. Those that repeat have the multiples of the period in k."""
        assert self.factors is not None and self.period is not None
        more_zeros, more_ones = ("k" if step == 1 else f"{step}k" for step in self.period)
        return [
            written(a, b) if a == 1 else written(f"{a}+{more_zeros}", f"{b}+{more_ones}")
            for a, b in self.factors[name]
        ]

    def __str__(self) -> str:
        def written(a: int | str, b: int | str) -> str:
            return f"0 1^{b}" if a == 1 else f"0^({a}) 1^({b})"

        if self.factors is None:  # an earlier release stored none
            return repr(self)
        width = max(map(len, self.letters))
        rows = [
            f"{name:{width}}: {', '.join(self._members(name, written)) or 'none'}" for name in self.letters
        ]
        return "\n".join([repr(self), "factors in each letter, for k >= 0:", *rows])

    def latex(self, variable: str = "x", *, width: int | None = None, display: DisplayLike = False) -> str:
        r"""Return each letter's series, the forbidden pairs and the factors; see :meth:`RationalGF.latex`.

        >>> print(QDecreasing(2).letter_system().latex())
        \mathtt{a}=\frac{x^{5}}{1-x^{3}},\quad \mathtt{b}=x^{2},...\quad \text{forbidden:
        }\mathtt{c}\mathtt{d},...
        """
        room = line_width(width, display)
        pieces: list[Piece] = []
        for name, f in self.letters.items():
            form = printed_form(fraction_of(f), factored=False, compact=False)
            equation = latex.fraction(form, variable, room and room - 4, _symbol(name))
            pieces.append(latex.enclosed(equation, r"\quad " if pieces else "", ","))
        pairs = [rf"{_symbol(first)}{_symbol(second)},\ " for first, second in self.forbidden]
        pairs[-1] = pairs[-1].removesuffix(r",\ ")
        pieces.append(latex.enclosed(pairs, r"\quad \text{forbidden: }", ""))
        for name in self.factors or ():
            members = self._members(name, lambda a, b: f"01^{{{b}}}," if a == 1 else f"0^{{{a}}}1^{{{b}}},")
            members = [*members[:-1], members[-1].removesuffix(",")] if members else [r"\text{none}"]
            if "k" in members[0]:
                members.append(r"\ (k\ge 0)")
            pieces = [
                *latex.enclosed(pieces, "", ";"),
                latex.enclosed(members, rf"\quad {_symbol(name)}\text{{ holds }}", ""),
            ]
        return typeset(pieces, width, display)

    def _preview_(self) -> str:
        if len(self.letters) > 15 or any(f.denom().degree() > 60 for f in self.letters.values()):
            return rf"\text{{{len(self.letters)} letters and {len(self.forbidden)} forbidden pairs}}"
        return self.latex(width=CELL_WIDTH)


def _symbol(name: str) -> str:
    return rf"\mathtt{{{name[0]}}}" + (f"_{{{name[1:]}}}" if name[1:] else "")


def letter_system(slope: Slope) -> LetterSystem:
    """Sort the factors of one period into letters, by their slack: the ones that could be added to them."""
    if slope.value is None:
        raise NotRationalError(
            f"the letters need a rational q, and {slope} {slope.why_not_rational()}; give a fraction"
        )
    m = slope.max_ones_after_a_zero()
    if m == 0:
        raise InputError(f"q is {slope}, and the letter system is that of q > 1; give a larger q")
    limits.require_at_most(m, "CLOSED_FORM_STATES", "ceil(q) - 1", "use a smaller q")
    limits.require_at_most(
        slope.size, "CLOSED_FORM_DEGREE", "the period of the letters", "use a simpler fraction"
    )
    line = slope.line
    factors = defaultdict(list, {"b": [(1, m)]} | {f"f{i}": [(1, i)] for i in range(1, m)})
    # With d more zeros and c more ones, a factor of two zeros or more stays in its letter.
    for zeros in range(2, line.d + 2):
        most = line.max_ones(zeros)
        fewest = line.max_ones(zeros - 1)
        factors["e" if most - fewest > m else "d"].append((zeros, fewest))  # it could lose a zero
        for slack in range(most - fewest):
            factors[{0: "a", 1: "c"}.get(slack, f"g{slack - 1}")].append((zeros, most - slack))

    def periodic(name: str) -> RationalGF:
        lengths = list(map(sum, factors[name]))
        return RationalGF(
            from_terms(((length, 1) for length in lengths), max(lengths, default=0) + 1),
            1 - monomial(slope.size),
        )

    letters = {"a": periodic("a"), "b": RationalGF(monomial(m + 1))}
    letters |= {name: periodic(name) for name in "cde"}
    letters |= {f"f{i}": RationalGF(monomial(i + 1)) for i in range(1, m)}
    letters |= {f"g{i}": periodic(f"g{i}") for i in range(1, m)}
    return LetterSystem(
        letters, _forbidden(m), {name: tuple(factors[name]) for name in letters}, (line.d, line.c)
    )


def _forbidden(m: int) -> tuple[tuple[str, str], ...]:
    """No factor that could lose a zero follows any slack, and 01^i follows no slack above i."""
    pairs = [("c", "d"), ("c", "e"), ("d", "d"), ("d", "e"), ("e", "b"), ("e", "d"), ("e", "e")]
    for i in range(1, m):
        f, g = f"f{i}", f"g{i}"
        pairs += [("d", f), ("e", f), (f, "d"), (f, "e"), (g, "d"), (g, "e")]
        pairs += [(g, f"f{j}") for j in range(1, i + 1)]
        pairs += [(f, f"f{j}") for j in range(1, m - i)]
    return tuple(pairs)
