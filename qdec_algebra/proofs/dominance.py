"""The steps that show how the sign of a difference ends, where one term outweighs the others."""

from collections.abc import Iterator

from flint import fmpq

from ..notation.writing import latex, plain
from ..reals.decimals import decimal_text, terminating_text
from .estimates import LowerBound
from .sentences import Formula, Sentence, formula, relation_chain

_GROWTH_DIGITS = 7


class Dominance:
    """Writes the bound on a term ``d``, in the index ``k``."""

    def __init__(self, bound: LowerBound, d: str, k: str, g: str) -> None:
        self._bound = bound
        self._d = d
        self._k = k
        self._g = g

    def steps(self, low: int) -> Iterator[Sentence]:
        """Yield the sentences, for a range that begins at ``low``."""
        bound = self._bound
        digits = decimal_text(bound.rates.ball(bound.growth), _GROWTH_DIGITS)
        yield (
            "The growth rate is ",
            formula(f"{self._g} ~ {digits}", rf"{self._g}\approx {latex.decimal(digits)}"),
            ".",
        )
        start = relation_chain(self._k, ">=", max(bound.start, low))
        yield "For ", start, ", the expansion at the poles gives ", self._inequality(), "."
        yield self._conclusion(max(bound.threshold, low))

    def _scale(self) -> tuple[str, str]:
        """Return the power of the leading rate in text and in LaTeX. It is empty where that rate is 1."""
        return f"{self._g}^{self._k}", f"{self._g}^{{{self._k}}}"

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
