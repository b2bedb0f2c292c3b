"""The steps that show how the sign of a difference ends, where one term outweighs the others."""

from collections import Counter
from collections.abc import Iterator

from flint import fmpq

from ..asymptotics.expansion import Expansion, writer_of
from ..asymptotics.printing.expansions import ExpansionWriter
from ..asymptotics.printing.letters import Letters, Role
from ..notation.trees import Name, Product, SequenceTerm, Sum, Tree, number
from ..notation.writing import latex, plain
from ..reals.certified import short_fraction
from ..reals.decimals import terminating_text
from .estimates import Atom, LowerBound, Premise, Rate
from .naming import Naming
from .sentences import Formula, Sentence, enumeration, formula, relation_chain

# Up to this many ratios of rates are spelled out.
_FEW_RATIOS = 4


class Dominance:
    """Writes the bound on a term ``d`` in the index ``k``, after the expansions from which it follows."""

    def __init__(self, bound: LowerBound, d: str, k: str, naming: Naming) -> None:
        self._bound = bound
        self._d = d
        self._k = k
        self._naming = naming
        self._premises = [premise for premise in bound.premises if not _is_evident(premise)]
        self._writers = [self._writer(premise.expansion) for premise in self._premises]
        constants = [constant for writer in self._writers for constant in writer.constants()]
        self._letters = [Letters(constants, naming.taken, in_latex) for in_latex in (False, True)]

    def _writer(self, expansion: Expansion) -> ExpansionWriter:
        """A rate that two expansions share becomes one number, and so gets one letter."""
        terms = []
        for term in expansion.terms:
            factors = self._bound.rates.of(term.growth).factors
            terms.append(term._replace(growth=self._bound.rates.real(*factors)) if factors else term)
        return writer_of(expansion)._replace(terms=tuple(terms))

    def steps(self, low: int) -> Iterator[Sentence]:
        """Yield the sentences, for a range that begins at ``low``."""
        yield from self._expansions(low)
        in_text, in_latex = (letters.named() for letters in self._letters)
        digits = [
            (formula(f"{name} ~ {real}", rf"{symbol}\approx {real.latex()}"),)
            for (name, real), (symbol, _) in zip(in_text, in_latex)
        ]
        if digits:
            yield "To the digits shown, ", *enumeration(digits), "."
        yield from self._combination(max(self._bound.start, low))
        yield self._conclusion(max(self._bound.threshold, low))

    def _expansions(self, low: int) -> Iterator[Sentence]:
        in_text, in_latex = self._letters
        coefficients = 0
        for place, ((subject, _), writer) in enumerate(zip(self._premises, self._writers)):
            n, start = self._k, max(writer.start, low)
            if subject is None:
                term = relation_chain(self._d)
            elif isinstance(subject, str):
                n, start = self._naming.index, writer.start
                term = self._naming.tree(SequenceTerm(subject, Name(n)))
            else:
                coefficients += 1
                term = self._naming.tree(SequenceTerm(f"{self._naming.coefficient}{coefficients}", Name(n)))
                yield "Let ", term, " be ", *self._coefficient_of(subject), "."
            relation = formula(
                writer.relation_text(term[0], n, in_text),
                *writer.relation_latex("".join(term[1]), n, in_latex),
                is_display=True,
            )
            opening = "Likewise, for " if place else "From the poles, a computer proved that for "
            yield opening, relation_chain(n, ">=", start), ", ", relation, "."

    def _coefficient_of(self, atoms: tuple[Atom, ...]) -> Sentence:
        if not atoms:
            return "the part of ", relation_chain(self._d), " that holds none of those sequences"
        product = Product(tuple(SequenceTerm(atom.name, _index_of(atom, self._k)) for atom in atoms))
        return "the coefficient of ", self._naming.tree(product), " in ", relation_chain(self._d)

    def _combination(self, start: int) -> Iterator[Sentence]:
        opening: Sentence = ("Now take",)
        if self._premises[0].subject is not None:
            opening = "Put that in ", relation_chain(self._d), ", take"
        yield *opening, " each term at its worst, and round in the safe direction."
        top = self._bound.growth
        ratios = [
            (self._ratio(rate, ratio),)
            for rate, ratio, _ in self._bound.fading
            if rate.factors or top.factors
        ]
        opening = ("For ",)
        if 0 < len(ratios) <= _FEW_RATIOS:
            opening = "Since ", *enumeration(ratios), ", for "
        yield *opening, relation_chain(self._k, ">=", start), " this gives ", self._inequality(), "."

    def _ratio(self, rate: Rate, ratio: fmpq) -> Formula:
        """Return the statement that a rate over the leading one is at most a number."""
        text, typeset = (f"{self._rate(rate, in_latex)}/{self._base(in_latex)}" for in_latex in (False, True))
        digits = terminating_text(ratio)
        return formula(f"{text} <= {digits}", rf"{typeset}\le {latex.decimal(digits)}")

    def _rate(self, rate: Rate, in_latex: bool) -> str:
        rates, letters = self._bound.rates, self._letters[in_latex]
        for writer in self._writers:
            for term in writer.terms:
                if short_fraction(term.growth) is None and rates.of(term.growth) == rate:
                    return letters.of(Role.GROWTH, term.growth)
        factors = []
        if rate.fraction != 1 or not rate.factors:
            is_decimal = rate.fraction.q > 2 and 10**6 % rate.fraction.q == 0
            digits = terminating_text(rate.fraction) if is_decimal else str(rate.fraction)
            factors.append(latex.decimal(digits) if in_latex else digits)
        raised = latex.raised if in_latex else plain.raised
        for factor, exponent in Counter(rate.factors).items():
            factors.append(raised(letters.of(Role.GROWTH, rates.real(factor)), exponent))
        return (r"\cdot " if in_latex else "*").join(factors)

    def _base(self, in_latex: bool) -> str:
        """Return the leading rate, in brackets unless it is one letter or one plain number."""
        rate = self._rate(self._bound.growth, in_latex)
        is_compound = any(sign in rate for sign in ("/", "*", "^", "cdot", "e-", "e+"))
        return f"({rate})" if is_compound else rate

    def _scale(self) -> tuple[str, str]:
        """Return the power of the leading rate in text and in LaTeX. It is empty where that rate is 1."""
        if self._bound.growth == Rate(fmpq(1)):
            return "", ""
        return f"{self._base(False)}^{self._k}", f"{self._base(True)}^{{{self._k}}}"

    def _inequality(self) -> Formula:
        bound, k = self._bound, self._k
        terms = [(c, j, fmpq(1)) for j, c in enumerate(bound.coefficients) if c][::-1]
        for _, ratio, sizes in sorted(bound.fading, key=lambda fading: -fading.ratio):
            terms += [(c, j, ratio) for j, c in enumerate(sizes) if c][::-1]
        texts, pieces = zip(*(_monomial(c, k, j, ratio) for c, j, ratio in terms))
        scale, typeset_scale = self._scale()
        left = ("-" if bound.sign < 0 else "") + self._d + ("/" if scale else "")
        return formula(
            f"{left}{scale} >= {' - '.join(texts)}",
            rf"{left}{typeset_scale}\ge {pieces[0]}",
            *("-" + piece for piece in pieces[1:]),
            is_display=True,
        )

    def _conclusion(self, threshold: int) -> Sentence:
        bound, k = self._bound, self._k
        sign = relation_chain(self._d, ">" if bound.sign > 0 else "<", 0)
        conclusion = "So ", sign, " for all ", relation_chain(k, ">=", threshold), "."
        *lower, _ = bound.coefficients
        if not any(lower) and not bound.fading:
            return conclusion
        rising: Sentence = (", and from there on it rises. ",)
        if lower:
            power = formula(plain.raised(k, len(lower)), latex.raised(k, len(lower)))
            rising = ", and from there on it rises when divided by ", power, ". "
        return "The right side is positive at ", relation_chain(k, "=", threshold), *rising, *conclusion


def _is_evident(premise: Premise) -> bool:
    """Whether it expands a coefficient that is a polynomial, which a reader sees in the statement."""
    subject, expansion = premise
    is_polynomial = all(short_fraction(term.growth) == 1 and not term.angle for term in expansion.terms)
    return isinstance(subject, tuple) and is_polynomial and not expansion.error_constant


def _index_of(atom: Atom, k: str) -> Tree:
    multiple: Tree = Name(k) if atom.step == 1 else Product((number(atom.step), Name(k)))
    return Sum((multiple, number(atom.shift))) if atom.shift else multiple


def _monomial(size: fmpq, k: str, power: int, ratio: fmpq) -> tuple[str, str]:
    """Return size * k^power * ratio^k in text and in LaTeX."""
    texts = [plain.raised(k, power)]
    typeset = latex.raised(k, power)
    if size != 1 or not power and ratio == 1:
        texts.insert(0, terminating_text(size))
        typeset = latex.decimal(terminating_text(size)).removeprefix(r"1\times ") + typeset
    if ratio != 1:
        base = terminating_text(ratio)
        base = f"({base})" if "e" in base else base
        texts.append(f"{base}^{k}")
        typeset += (r"\cdot " if typeset else "") + f"{latex.decimal(base)}^{{{k}}}"
    return " * ".join(filter(None, texts)), typeset
