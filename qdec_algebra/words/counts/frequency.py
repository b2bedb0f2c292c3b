"""The limiting share of ones among the letters of the words."""

from typing import NamedTuple

from flint import fmpq, fmpz_poly

from ...algebra.rational import RationalGF
from ...arithmetic.balls import digits_of
from ...arithmetic.power_sums import root_images
from ...exports import exported
from ...reals.certified import CertifiedReal
from ...reals.rounding import BallOrRational, certify
from ..slope import Slope
from .count import Count


@exported
class BitFrequency(NamedTuple):
    """The source of that number. It is the ratio of the leading constants of the ones and of the words."""

    slope: Slope

    def _constant(self, index: int | None, digits: int) -> BallOrRational:
        if self.slope.value == 0:
            return fmpq(1, 2)  # the words are 1^m 0^(n-m)

        def compute(bits: int) -> tuple[list[BallOrRational], None]:
            ones, words = (
                Count(name, self.slope)._constant(0, digits_of(bits - 48)) for name in ("ones", "words")
            )
            return [ones / words], None

        values, _ = certify(compute, digits)
        return values[0]

    def _annihilator(self, index: int | None) -> fmpz_poly:
        # The letters of all words have the series xW', whose pole is double too. The ratio there is the
        # share.
        words = Count("words", self.slope).gf()
        ratio = Count("ones", self.slope).gf() / (RationalGF("x") * words.derivative())
        growth = CertifiedReal(
            Count("words", self.slope)._constant(None, 15), 15, (Count("words", self.slope), None)
        )
        pole = fmpz_poly(growth.minpoly().coeffs()[::-1])
        return root_images(pole, ratio.numer(), ratio.denom())
