"""The limiting share of ones among the letters of the words."""

from typing import NamedTuple

from flint import fmpq, fmpz_poly

from ...algebra.rational import RationalGF
from ...arithmetic.balls import digits_of
from ...arithmetic.roots.power_sums import root_images
from ...reals.certified import proved
from ...reals.origins import GROWTH_RATE, LEADING_CONSTANT, Origin
from ...reals.rounding import BallOrRational, certify
from ...support.pickling import pickled_by_name
from ..slope import Slope
from .count import Count


@pickled_by_name
class BitFrequency(NamedTuple):
    """The source of that number. It is the ratio of the leading constants of the ones and of the words."""

    slope: Slope

    def _constant_(self, position: int | None, digits: int) -> BallOrRational:
        if self.slope.value == 0:
            return fmpq(1, 2)  # the words are 1^m 0^(n-m)

        def compute(bits: int) -> tuple[list[BallOrRational], None]:
            ones, words = (
                Count(name, self.slope)._constant_(LEADING_CONSTANT, digits_of(bits - 48))
                for name in ("ones", "words")
            )
            return [ones / words], None

        values, _ = certify(compute, digits)
        return values[0]

    def _annihilator_(self, position: int | None) -> fmpz_poly:
        # The letters of all words have the series xW', whose pole is double too. The ratio there is the
        # share.
        words = Count("words", self.slope).gf()
        ratio = Count("ones", self.slope).gf() / (RationalGF("x") * words.derivative())
        growth = proved(Origin(Count("words", self.slope), GROWTH_RATE), 15)
        pole = fmpz_poly(growth.minpoly().coeffs()[::-1])
        return root_images(pole, ratio.numer(), ratio.denom())
