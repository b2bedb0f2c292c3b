"""Division by a sparse polynomial 1 + c x^k + ..., where k is large.

Within the shortest lag k, the terms of the quotient are those of the numerator. So they come k at a time.
"""

from collections import defaultdict

from flint import fmpz, fmpz_poly


class BlockDivision:
    """Finds H and R with whole = H q + x^count R. The ``lags`` are the terms of q - 1."""

    def __init__(self, whole: fmpz_poly, lags: list[tuple[int, fmpz]], count: int) -> None:
        self._count = count
        self._size = size = lags[0][0]
        self._blocks: list[fmpz_poly] = []
        # What the blocks so far take from the numerator, by the block in which that begins.
        self._pending: dict[int, fmpz_poly] = defaultdict(fmpz_poly)
        for number, done in enumerate(range(0, count, size)):
            if number in self._pending:
                whole -= self._pending.pop(number)
            length = min(size, count - done)
            block = whole.truncate(length)
            whole = whole.right_shift(length)
            self._blocks.append(block)
            for lag, coefficient in lags:
                self._pending[number + lag // size] += (block * coefficient).left_shift(lag % size)
        self._rest = whole

    def term(self, n: int) -> fmpz:
        """Return one term of H."""
        return self._blocks[n // self._size][n % self._size]

    def head(self) -> fmpz_poly:
        """Return H."""
        return sum((block.left_shift(k * self._size) for k, block in enumerate(self._blocks)), fmpz_poly([]))

    def remainder(self) -> fmpz_poly:
        """Return R."""
        rest = self._rest
        for number, part in self._pending.items():
            rest -= part.left_shift(number * self._size - self._count)
        return rest
