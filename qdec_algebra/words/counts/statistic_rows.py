"""The rows of a statistic at any slope."""

from collections import defaultdict, deque
from collections.abc import Iterator

from flint import fmpz_poly

from ... import limits
from ...arithmetic.bivariate import X, monomials
from ...arithmetic.polynomials import terms_of
from ...errors import short_repr
from ...support.progress import track
from ..rings.marked_rings import FractionRing, MarkedPart, polynomial_rows
from ..slope import Slope, Vector


def rows_by_recurrence(
    leading: MarkedPart, in_a_factor: MarkedPart, slope: Slope, count: int
) -> Iterator[fmpz_poly]:
    """Yield the rows of L / ((1 - x)(1 - T[g])), in about count^2 additions.

    No entry passes 2^n, so a row is kept as its value at a larger power of 2, and added in one step.
    """
    limits.require_at_most(count - 1, "DISTRIBUTION_LENGTH", "the length", "use mean, variance or limit_law")
    limits.require_memory(count**3 // 12, f"{count} rows")
    size = count // 8 + 1
    ring = FractionRing(slope, count)
    factors = ((1 - X) * ring.T(in_a_factor)).numerator
    # The lags of the recurrence by the power of y that they carry, highest first, for Horner's rule.
    lags = defaultdict(list)
    for (lag, power), weight in monomials(factors).items():
        lags[power].append((lag, int(weight)))
    packed: list[int] = []
    for n, start in enumerate(polynomial_rows(leading(ring), count)):
        row = 0
        for power in range(max(lags, default=0), -1, -1):
            row <<= 8 * size
            for lag, times in lags.get(power, ()):
                if lag <= n:
                    row += packed[-lag] if times == 1 else times * packed[-lag]
        row += sum(int(c) << 8 * size * k for k, c in terms_of(start)) + (packed[-1] if n else 0)
        packed.append(row)
        data = row.to_bytes(-(-row.bit_length() // 8), "little")
        yield fmpz_poly([int.from_bytes(data[k : k + size], "little") for k in range(0, len(data), size)])


class _Geometric:
    """Multiplies a stream of polynomials in y by u/(1 - u), where u = x^length y^ones is a factor."""

    def __init__(self, factor: Vector) -> None:
        self._factor = factor
        self._past: deque[fmpz_poly] = deque()

    def output(self) -> fmpz_poly:
        """Return the present term, which depends on earlier inputs only."""
        if len(self._past) < self._factor.length:
            return fmpz_poly([])
        return self._past.popleft().left_shift(self._factor.ones)

    def feed(self, term: fmpz_poly, output: fmpz_poly) -> None:
        """Take the present input."""
        self._past.append(term + output)


def rows_of_ones(slope: Slope, count: int) -> Iterator[fmpz_poly]:
    """Yield the rows of 1/((1 - xy)(1 - x)(1 - D)), where y marks the ones in each cone of D."""
    n = count - 1
    vectors = list(slope.up_to(n).vectors())
    # Each side of a cone keeps as many polynomials as it is long. Their coefficients have up to n bits.
    kept = 4 + sum(v.length + w.length for v, w in vectors)
    limits.require_memory(kept * n * (8 + n // 12), f"the ones in the words of length {short_repr(n)}")
    cones = [(_Geometric(v), _Geometric(w)) for v, w in vectors]
    ends = fmpz_poly([])
    for _ in track(range(count), count, "lengths"):
        ends = ends.left_shift(1) + 1  # the words 1^m 0^l of this length
        outputs = [(inner.output(), outer.output()) for inner, outer in cones]
        words = ends + sum((-term if k % 2 else term for k, (_, term) in enumerate(outputs)), fmpz_poly([]))
        for (inner, outer), (halfway, term) in zip(cones, outputs):
            inner.feed(words, halfway)
            outer.feed(halfway, term)
        yield words
