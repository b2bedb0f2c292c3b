"""The sum over k of binomial(N, K) f(k) g(n-k), where N = an + bk + c and K = dn + ek + c'.

The binomial is the residue of t^N/(t-1)^(K+1) at t = 1. So if f(k) = z^k and g = 1, the sum over all k is a
combination of the nth powers of t^a/(t-1)^d, over the roots t of (t-1)^e = z t^b.
"""

import operator
from collections.abc import Sequence
from functools import cache, reduce

from flint import fmpq, fmpz, fmpz_poly

from ...arithmetic.polynomials import monomial, power, reverse
from ...arithmetic.roots.number_fields import Scalar
from ...arithmetic.roots.power_sums import root_images, root_powers
from ...errors import InputError
from ..linear_forms import LinearForm
from . import closure
from .closure import CFiniteSequence, whole_value
from .operations import composition
from .separated_letters import Binomial, Reader

_ONE = fmpz_poly([1])
_T_LESS_ONE = fmpz_poly([-1, 1])


class BinomialSum:
    """The sum for one product. Without ``g``, that factor is 1."""

    def __init__(
        self, binomials: Sequence[Binomial], f: CFiniteSequence, g: CFiniteSequence | None, reader: Reader
    ) -> None:
        self._reader = reader
        self._top, self._bottom, self._node = binomials[-1]
        if len(binomials) > 1:
            raise self._refusal("a product of two binomials in the letter that counts", "give one at most")
        self._f = f
        self._g = g or closure.constant(fmpq(1))
        self._has_g = g is not None
        # The binomial is 0 unless K and N - K are both at least 0. One must rise with k, and the other fall.
        self._falling, self._rising = sorted(
            (self._bottom, self._top.less(self._bottom)), key=lambda form: form.of_k
        )
        if not self._falling.of_k < 0 < self._rising.of_k:
            raise self._cut_short()
        #: Indices from which the recurrence may hold. The last of them counts.
        self._starts = [0]

    def _refusal(self, cause: str, remedy: str) -> InputError:
        return self._reader.refusal(self._node, cause, f"such a sum is seldom C-finite, so {remedy}")

    def _cut_short(self) -> InputError:
        remedy = "let the sum take in all but a fixed number of the binomials that are not 0"
        return self._refusal("a sum whose range cuts its binomial short", remedy)

    def between(self, low: CFiniteSequence, high: CFiniteSequence) -> CFiniteSequence:
        """Return the sum between two ends that rise linearly."""
        for end in (low, high):
            if closure.never_negative_from(_along(self._top, end)) is None:
                cause = "a sum that reaches binomials with a negative upper index, on which writers disagree,"
                raise self._reader.refusal(self._node, cause, "end its range before them")
            self._require_from_some_index(_along(self._top, end))
        # Beyond these ends a term is left out, or a factor does not yet obey its recurrence.
        lower_ends = [low, closure.constant(fmpq(self._f.valid_from))]
        upper_ends = [high]
        if self._has_g:
            upper_ends.append(closure.quasi_polynomial(lambda n: fmpq(n - self._g.valid_from), 1, 1))
        denominators = [self._beyond(end, self._rising, -1) for end in lower_ends]
        denominators += [self._beyond(end, self._falling, 1) for end in upper_ends]
        for lower in lower_ends:
            for upper in upper_ends:
                self._require_from_some_index(closure.difference(upper, lower))
                self._require_from_some_index(_along(self._falling, lower))
                self._require_from_some_index(_along(self._rising, upper))
        whole, delay = self._over_all_integers()
        denominator = closure.least_common_multiple([whole, *denominators])
        f_value, g_value = cache(self._f.value), cache(self._g.value)

        def value(n: int) -> Scalar:
            indices = range(whole_value(low, n), whole_value(high, n) + 1)
            closure.require_order(len(indices))
            products = (f_value(k) * g_value(n - k) * self._binomial(n, k) for k in indices)
            return reduce(operator.add, products, fmpq(0))

        return closure.by_its_recurrence(CFiniteSequence(value, denominator, None, max(self._starts) + delay))

    def _binomial(self, n: int, k: int) -> fmpq:
        top, bottom = self._top.at(n, k), self._bottom.at(n, k)
        if top < 0 and bottom < 0:
            cause = f"a binomial of two negative numbers where {self._reader.letter} = {n}"
            raise self._reader.refusal(self._node, cause, "systems disagree on it, so start the range later")
        if bottom < 0 or 0 <= top < bottom:
            return fmpq(0)
        closure.require_order(abs(top) + bottom)
        if top < 0:
            return fmpq((-1) ** bottom * fmpz.bin_uiui(bottom - top - 1, bottom))
        return fmpq(fmpz.bin_uiui(top, bottom))

    def _require_from_some_index(self, index: CFiniteSequence) -> None:
        """Start the recurrence where a linear index is no longer negative."""
        start = closure.never_negative_from(index)
        if start is None:
            raise self._cut_short()
        self._starts.append(start)

    def _beyond(self, end: CFiniteSequence, form: LinearForm, step: int) -> fmpz_poly:
        """Return the denominator of the terms past one end. They go on while ``form`` is not negative."""
        outside = closure.total([end, closure.constant(fmpq(step))])
        room = _along(form, outside)
        assert room.shape is not None
        if closure.slopes(room) != {0}:
            self._require_from_some_index(closure.difference(closure.constant(fmpq(-1)), room))
            return _ONE
        # A fixed number of terms remain. In each, the binomial is a polynomial of at most this degree.
        degree = max(whole_value(room, r) for r in range(room.shape.period))
        if degree < 0:
            return _ONE
        binomial = closure.quasi_polynomial(fmpq, room.shape.period, degree)
        factors = [binomial, closure.composed(self._f, end)]
        if self._has_g:
            n_less_k = _along(LinearForm(1, -1, 0), end)
            if min(closure.slopes(n_less_k)) < 0:
                raise self._cut_short()
            factors.append(closure.composed(self._g, n_less_k))
        return closure.product(factors).denominator

    def _over_all_integers(self) -> tuple[fmpz_poly, int]:
        """Return the denominator of the sum over all k, and by how much a root t = 0 may delay it."""
        (a, b), (d, e) = self._top[:2], self._rising[:2]
        # A root z of f and a root w of g give w^n times the sum for z/w.
        quotients = closure.product_denominator(self._f.denominator, reverse(self._g.denominator))
        closure.require_order(quotients.degree() * max(e, e - b) * max(a - d, 1))
        z = power(_T_LESS_ONE, e) * monomial(max(-b, 0)), monomial(max(b, 0))
        of_t = reverse(composition((reverse(quotients), _ONE), z)[0])
        if d == 0 or of_t.degree() == 0:
            images = root_powers(of_t, max(a, 1))
        else:  # d is negative, since the lower end does not cut the sum short
            above = power(_T_LESS_ONE, -d) * monomial(max(a, 0))
            images = reverse(root_images(reverse(of_t), above, monomial(max(-a, 0))))
        if self._has_g:
            images = closure.product_denominator(images, self._g.denominator)
        return images, quotients.degree() * e if b == 0 else 0


def _along(form: LinearForm, k: CFiniteSequence) -> CFiniteSequence:
    """Return a form as a sequence in n, where k is linear in n."""
    assert k.shape is not None
    return closure.quasi_polynomial(lambda n: fmpq(form.at(n, whole_value(k, n))), k.shape.period, 1)
