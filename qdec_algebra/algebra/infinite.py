"""The ways to ask an infinite sequence for its terms."""

from abc import abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, overload

from flint import fmpz_poly

from .. import limits
from ..arithmetic.growth import bits_at
from ..arithmetic.numbers import Number
from ..arithmetic.quotients import PolyFraction
from ..errors import InputError, LimitError, QdecError, short_repr
from ..hosts.display import Displayed
from ..kernels import costs
from ..kernels.far.far_runs import far_run
from ..kernels.missing_kernel import Stopwatch
from ..kernels.pending_terms import IteratorTerms, Terms, require_countable
from ..support.arguments import integer
from ..support.streams import Stream
from .series import Series, series_of
from .terms import Integer, Term, to_term
from .windows import MOST_BYTES, Window

if TYPE_CHECKING:
    from ..asymptotics.expanding import RawExpansion
    from ..asymptotics.expansion import Expansion
    from ..asymptotics.law import Asymptotics
    from ..reals.rounding import BallOrRational


# A sequence has a window for each of this many moduli at most.
_MOST_MODULI = 64
# A window starts from the term 0, so none reaches past this index.
_FURTHEST_WINDOW = 1 << 40
_HASHED_TERMS = 32


class NoEndError(LimitError, TypeError):
    """Also a ``TypeError``, so that a library which tries ``iter`` takes the sequence for not iterable."""


class InfiniteSequence(Displayed):
    """An infinite sequence a(0), a(1), ... with exact terms. ``[n]`` gives a term, and ``[a:b]`` a list."""

    __slots__ = ()
    _windows: dict[int | None, Window]

    @abstractmethod
    def _first_terms(self, length: int, modulus: int | None) -> Terms:
        """Return the first ``length`` >= 1 terms, modulo ``modulus`` >= 2 if given."""

    @abstractmethod
    def _term(self, n: int, modulus: int | None) -> Number | int:
        """Return one term, modulo ``modulus`` >= 2 if given."""

    @abstractmethod
    def _short_fraction(self, n: int) -> PolyFraction | None:
        """Return a function with the terms up to n, if it is a quick way to the term n."""

    @abstractmethod
    def _growth_bits(self, length: int) -> float:
        """Estimate the bits that each term adds to the one before.

        Only estimates of memory use it.
        """

    @abstractmethod
    def _true_growth_bits(self, length: int) -> float:
        """The same estimate, where a quick one from above would not do."""

    @abstractmethod
    def asymptotics(self, digits: int = 15) -> "Asymptotics":
        """Return the leading term."""

    @abstractmethod
    def _annihilator_(self, position: int | None) -> fmpz_poly:
        """Return a non-zero polynomial that vanishes at the growth rate (None) or at a constant."""

    @abstractmethod
    def _fraction_(self) -> PolyFraction:
        """Return the generating function, or raise :class:`NotRationalError`."""

    @abstractmethod
    def _order_(self) -> float:
        """Estimate its degree without making it. That is infinite if there is none."""

    def _constant_(self, position: int | None, digits: int) -> "BallOrRational":
        from ..asymptotics.law import constant_at
        from ..reals.certified import value_of

        return value_of(constant_at(self.asymptotics(digits), position))

    @abstractmethod
    def _raw_expansion(self, moduli: int, digits: int) -> "RawExpansion":
        """Return the enclosures of :meth:`expansion`."""

    def expansion(self, moduli: int = 1, digits: int = 15) -> "Expansion":
        """Return what the poles on the first ``moduli`` circles add to a(n), and a bound on the rest.

        A repeated pole gives its whole polynomial in n, and a conjugate pair a cosine. One certificate, an
        approximate inverse of the rest of the denominator, proves that no pole was missed and bounds the
        error. Where further circles cannot be reached, it raises :class:`LimitError` and says why.

        >>> QDecreasing("sqrt(2)").coverings.expansion(digits=6)
        |a(n) - (c1 * n + c2) * g^n| <= 2.4 * 1.06^n for n >= 0,
        where c1 ~ 0.410245, c2 ~ 0.367195, g ~ 1.81239
        >>> RationalGF("1/((1-x)(1-2x))").expansion(2)
        a(n) = 2 * 2^n - 1 for n >= 0
        """
        from ..asymptotics.expansion import make_expansion

        moduli = integer(moduli, "the number of circles", 1)
        digits = integer(digits, "digits", 1)
        return make_expansion(self, moduli, digits, self._raw_expansion(moduli, digits))

    def series(self, n: int, mod: int | None = None) -> Series:
        """Return the ``n`` terms a(0), ..., a(n-1), modulo ``mod`` >= 1 if given.

        >>> RationalGF("1/(1-x-x^2)").series(6)
        1 + x + 2*x^2 + 3*x^3 + 5*x^4 + 8*x^5 + O(x^6)
        """
        self._require_room_for_series(n, mod)
        with Stopwatch(_modulus_of(mod)):
            return series_of(lazy_terms(self, n, mod).kept())

    def _require_room_for_series(self, n: int, mod: int | None, start: int = 0) -> None:
        n = integer(n, "the number of terms", 0)
        if mod is None:
            self._require_room(n, start + n)
        else:
            limits.require_memory(n * (16 + integer(mod, "the modulus", 1).bit_length() // 8), _described(n))

    def terms(self, n: int, mod: int | None = None, start: int = 0) -> Iterator[Term]:
        """Yield ``n`` terms from a(``start``) on, one by one, keeping only those that later terms need.

        A rational function reaches a far start in O(log start) polynomial products, by Fiduccia's method.
        Once an exception such as Ctrl-C has stopped the iterator, it raises :class:`QdecError`.

        >>> sum(RationalGF("1/(1-2x)").terms(10))
        1023
        >>> list(RationalGF("x/(1-x-x^2)").terms(4, mod=1000, start=10**18))
        [875, 501, 376, 877]
        """
        start = integer(start, "the first index", 0)
        terms = map(to_term if mod is None else Integer, _numbers_from(self, start, n, mod))
        return Stream(terms, lambda: self._require_room_for_series(n, mod, start))

    def _require_room(self, kept: int, length: int) -> None:
        """Refuse to hold ``kept`` of the first ``length`` terms, if they would not fit."""
        # Skip the growth estimate for short series: it costs more than they do, and the kernel checks memory
        # as it runs.
        if length > 4000:
            limits.require_memory(64 * kept, _described(length))
            limits.require_memory(
                kept * (64 + bits_at(self._growth_bits(length), length) // 14), _described(length)
            )

    def coefficient(self, n: int, mod: int | None = None) -> Term:
        """Return the term a(n), modulo ``mod`` >= 1 (prime or not) if given.

        A rational function takes O(log n) polynomial products, by the method of Bostan and Mori.
        Once single terms have cost as much, it makes the terms in a row and keeps them. All sequences share
        64 MB for that.

        >>> RationalGF("x/(1-x-x^2)").coefficient(10**100, mod=10**6)
        546875
        """
        n = integer(n, "the index n", 0)
        modulus = None if mod is None else integer(mod, "the modulus", 1)
        if modulus == 1:
            return Integer(0)
        if n > _FURTHEST_WINDOW:
            return self._single_term(n, modulus)
        window = self._window(modulus)
        first, stop, kept = window.stretch
        if not first <= n < stop and window.is_worth_moving(n):
            self._move(window, n, modulus)
            first, stop, kept = window.stretch
        if first <= n < stop:
            return to_term(kept[n - first])
        window.note_miss(n, costs.single_term(n, self._order_()))
        return self._single_term(n, modulus)

    def _single_term(self, n: int, modulus: int | None) -> Term:
        if modulus is None:  # its long products are FLINT's in any case
            return to_term(self._term(n, None))
        with Stopwatch(modulus):
            return to_term(self._term(n, modulus))

    def _window(self, modulus: int | None) -> Window:
        windows: dict[int | None, Window] = getattr(self, "_windows", {})
        if modulus not in windows:
            recent = list(windows.items())[1 - _MOST_MODULI :]
            windows = self._windows = dict([*recent, (modulus, Window())])  # type: ignore[misc]
        return windows[modulus]

    def _move(self, window: Window, n: int, modulus: int | None) -> None:
        def term_bytes(length: int) -> int:
            bits = self._bits_of_term(length) if modulus is None else modulus.bit_length()
            return 64 + bits // 7  # a limb of 8 bytes holds 56 bits

        with suppress(QdecError):  # the fault may lie in a later term, which nobody has asked for
            window.move(n, term_bytes, lambda length: self._first_terms(length, modulus))

    def _bits_of_term(self, n: int) -> int:
        """Estimate the size of a term from above."""
        rough = bits_at(self._growth_bits(n), n)
        if rough * n < MOST_BYTES // 16:
            return rough
        return last_term_bits(self, n) * 8 // 7  # that estimate is from below

    @overload
    def __getitem__(self, index: int) -> Term: ...
    @overload
    def __getitem__(self, index: slice) -> list[Term]: ...
    def __getitem__(self, index: int | slice) -> Term | list[Term]:
        if type(index) is int:  # a loop comes here for each term, so skip the checks of ``coefficient``
            try:
                first, stop, kept = self._windows[None].stretch
            except (AttributeError, KeyError):
                return self.coefficient(index)
            if first <= index < stop:
                return to_term(kept[index - first])
        if not isinstance(index, slice):
            return self.coefficient(index)
        wanted = _indices(index)
        if not wanted:
            return []
        first, last = sorted((wanted[0], wanted[-1]))
        step = abs(wanted.step)
        count = (last - first) // step + 1
        self._require_room(count, last + 1)
        if step > 1 and count * costs.SINGLE_TERM < last:
            return [to_term(self._term(n, None)) for n in wanted]
        terms = _numbers_from(self, first, last + 1 - first, None)
        found = [to_term(term) for term in islice(terms, 0, None, min(step, last + 1))]
        return found if wanted.step > 0 else found[::-1]

    def __iter__(self) -> Iterator[Term]:
        raise NoEndError(
            "the sequence has no end, so it cannot be listed; take a part, as in [0:100] or .terms(100)"
        )


def _described(length: int) -> str:
    return f"a series of {short_repr(length)} terms"


def _indices(index: slice) -> range:
    step = 1 if index.step is None else integer(index.step, "the step")
    if step == 0:
        raise InputError("the step is 0; give a non-zero integer")
    far_end = index.stop if step > 0 else index.start
    if far_end is None:
        raise NoEndError("the slice has no end, and neither has the sequence; give one, as in [0:100]")
    start = 0 if index.start is None else integer(index.start, "the start of the slice", 0)
    stop = -1 if index.stop is None else integer(index.stop, "the end of the slice", 0)
    return range(start, stop, step)


def _modulus_of(mod: int | None) -> int | None:
    return None if mod is None else integer(mod, "the modulus", 1)


def lazy_terms(sequence: InfiniteSequence, n: int, mod: int | None) -> Terms:
    """Return the first terms, before any is computed, for arguments that have not been checked."""
    n = integer(n, "the number of terms", 0)
    modulus = _modulus_of(mod)
    if n == 0 or modulus == 1:
        return IteratorTerms((), n)
    require_countable(n)
    return sequence._first_terms(n, modulus)


def far_terms(sequence: InfiniteSequence, start: int, n: int, mod: int | None) -> Terms | None:
    """Return ``n`` terms from ``start`` on, or None if it is as fast to pass those before them."""
    modulus = _modulus_of(mod)
    if n == 0 or modulus == 1:
        return lazy_terms(sequence, n, mod)
    if start <= costs.SINGLE_TERM:
        return None
    require_countable(n)
    if (fraction := sequence._short_fraction(start + n - 1)) is not None:
        return far_run(fraction, start, n, modulus)
    if modulus is None and n * costs.SINGLE_TERM < start:
        return IteratorTerms([sequence._term(index, None) for index in range(start, start + n)], n)
    return None


def _numbers_from(sequence: InfiniteSequence, start: int, n: int, mod: int | None) -> Iterator[Number | int]:
    n = integer(n, "the number of terms", 0)
    with Stopwatch(_modulus_of(mod)) as stopwatch:
        if (far := far_terms(sequence, start, n, mod)) is not None:
            return stopwatch.each(far.numbers())
        numbers = stopwatch.each(lazy_terms(sequence, start + n, mod).numbers())
    return islice(numbers, start, None) if start else numbers


def last_term_bits(sequence: InfiniteSequence, length: int) -> int:
    """Estimate the bits of the last of that many terms."""
    return bits_at(sequence._true_growth_bits(length), length)


def hash_of_terms(sequence: InfiniteSequence) -> int:
    """Return a hash that needs no generating function. A constant hashes as the number does."""
    first, *rest = sequence.terms(_HASHED_TERMS)
    return hash((first, *rest)) if any(rest) else hash(first)
