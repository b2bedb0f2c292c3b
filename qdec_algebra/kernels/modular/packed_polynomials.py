"""Polynomials modulo a word whose coefficients stay packed as the kernel wrote them."""

from typing import Self

from flint import fmpz_poly

from . import residue_polynomials
from .residue_polynomials import Coefficients


class PackedPolynomial:
    """It has those methods of FLINT's polynomials that a truncated series needs. It may end in zeros."""

    def __init__(self, words: memoryview, modulus: int) -> None:
        self._words = words
        self._modulus = modulus

    @classmethod
    def of(cls, coefficients: Coefficients, modulus: int) -> Self:
        """Return the polynomial with these integers as its coefficients."""
        return cls(residue_polynomials.shifted_sum(coefficients, [], 0, False, modulus), modulus)

    def _with(self, words: memoryview) -> "PackedPolynomial":
        return PackedPolynomial(words, self._modulus)

    def __len__(self) -> int:
        return len(self._words)

    def coeffs(self) -> memoryview:
        """Return the coefficients."""
        return self._words

    def truncate(self, length: int) -> "PackedPolynomial":
        """Return the first terms, without copying them."""
        return self._with(self._words[:length])

    def left_shift(self, power: int) -> "PackedPolynomial":
        """Multiply by a power of x."""
        return self._with(residue_polynomials.shifted_sum([], self._words, power, False, self._modulus))

    def __add__(self, other: "PackedPolynomial") -> "PackedPolynomial":
        return self._with(residue_polynomials.shifted_sum(self._words, other._words, 0, False, self._modulus))

    def __sub__(self, other: "PackedPolynomial") -> "PackedPolynomial":
        return self._with(residue_polynomials.shifted_sum(self._words, other._words, 0, True, self._modulus))

    def __pow__(self, exponent: int) -> "PackedPolynomial":
        return self.of(fmpz_poly(self._words.tolist()) ** exponent, self._modulus)

    def times(self, other: "PackedPolynomial", length: int) -> "PackedPolynomial":
        """Return a product to ``length`` terms."""
        if not self or not other:
            return self.truncate(0)
        length = min(length, len(self) + len(other) - 1)
        return self._with(
            residue_polynomials.product(self._words[:length], other._words[:length], length, self._modulus)
        )

    def power_of_x(self, n: int) -> "PackedPolynomial":
        """Return x^n modulo the reverse of this polynomial, with the highest power first."""
        return self._with(residue_polynomials.power_of_x(self._words, n, self._modulus))

    def over(self, other: "PackedPolynomial", length: int) -> "PackedPolynomial":
        """Return a quotient to ``length`` terms, where other(0) = 1."""
        return self._with(
            residue_polynomials.quotient(
                self._words[:length], other._words[:length], [], length, self._modulus
            )
        )
