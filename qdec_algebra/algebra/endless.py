"""The ways to ask an endless sequence for its terms."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, overload

from flint import fmpz

from .. import limits
from ..arguments import integer
from ..asymptotics.law import Asymptotics
from ..errors import InputError, LimitError, shown
from ..kernels.streams import watched
from ..notation.display import Displayed
from ..notation.writing.plain import Number
from ..progress import track
from ..reals.certified import CertifiedReal
from .series import Series
from .terms import Term, to_term


class _EndlessError(LimitError, TypeError):
    """Also a ``TypeError``, which tells libraries that probe with ``iter`` that there is nothing to loop over."""


class Endless(Displayed):
    """An endless sequence a(0), a(1), ... with exact terms."""

    __slots__ = ()

    @abstractmethod
    def _stream(self, length: int) -> Iterator[Number]:
        """Return a stream whose first ``length`` >= 1 terms are right."""

    @abstractmethod
    def _residues(self, length: int, modulus: int) -> list[Any]:
        """Return the first ``length`` >= 1 terms modulo ``modulus`` >= 2; trailing zeros may be left out."""

    @abstractmethod
    def _term(self, n: int, modulus: int | None) -> Number:
        """Return one term, modulo ``modulus`` >= 2 if given."""

    @abstractmethod
    def _growth_bits(self, length: int) -> float:
        """Estimate the bits that each term adds to the one before."""

    @abstractmethod
    def asymptotics(self, digits: int = 15) -> Asymptotics:
        """Return the leading term."""

    def _constant(self, index: int | None, digits: int) -> CertifiedReal:
        law = self.asymptotics(digits)
        return law.growth if index is None else law.constants[index]

    def series(self, n: int, mod: int | None = None) -> Series:
        """Return the ``n`` terms a(0), ..., a(n-1), modulo ``mod`` >= 1 if given.

        >>> from qdec_algebra import RationalGF
        >>> RationalGF("1/(1-x-x^2)").series(6)
        1 + x + 2*x^2 + 3*x^3 + 5*x^4 + 8*x^5 + O(x^6)
        """
        n = integer(n, "the number of terms", 0)
        self._require_room(n, n, exact=mod is None)
        return Series._of(self._flint_terms(n, mod, kept=True))

    def terms(self, n: int, mod: int | None = None) -> Iterator[Term]:
        """Yield the terms of :meth:`series` one by one, keeping only those that later terms need.

        >>> from qdec_algebra import RationalGF
        >>> sum(RationalGF("1/(1-2x)").terms(10))
        1023
        """
        return map(to_term, self._flint_terms(integer(n, "the number of terms", 0), mod))

    def _flint_terms(self, n: int, mod: int | None, kept: bool = False) -> Iterable[Number]:
        modulus = None if mod is None else integer(mod, "the modulus", 1)
        limits.require_memory(
            n * (200 + 3 * modulus.bit_length() if modulus else 32), f"a series of {shown(n)} terms"
        )
        if n == 0 or modulus == 1:
            return [fmpz(0)] * n
        if modulus is None:
            return track(watched(self._stream(n), n, kept), n, "terms")
        residues = [fmpz(int(c)) for c in self._residues(n, modulus)]
        return residues + [fmpz(0)] * (n - len(residues))

    def _require_room(self, kept: int, length: int, exact: bool = True) -> None:
        what = f"a series of {shown(length)} terms"
        limits.require_memory(64 * kept, what)
        if exact and length > 100:
            limits.require_memory(kept * (64 + math.ceil(self._growth_bits(length) * length) // 14), what)

    def coefficient(self, n: int, mod: int | None = None) -> Term:
        """Return the term a(n), modulo ``mod`` >= 1 (prime or not) if given.

        A rational function takes O(log n) polynomial products, by the method of Bostan and Mori.

        >>> from qdec_algebra import RationalGF
        >>> RationalGF("x/(1-x-x^2)").coefficient(10**100, mod=10**6)
        546875
        """
        n = integer(n, "the index n", 0)
        modulus = None if mod is None else integer(mod, "the modulus", 1)
        return to_term(fmpz(0) if modulus == 1 else self._term(n, modulus))

    @overload
    def __getitem__(self, index: int) -> Term: ...
    @overload
    def __getitem__(self, index: slice) -> list[Term]: ...
    def __getitem__(self, index: int | slice) -> Term | list[Term]:
        if not isinstance(index, slice):
            return self.coefficient(index)
        step = 1 if index.step is None else integer(index.step, "the step")
        if step == 0:
            raise InputError("the step is 0; give a non-zero integer")
        if (index.stop if step > 0 else index.start) is None:
            raise _EndlessError("the slice has no end, and neither has the sequence; give one, as in [0:100]")
        start = 0 if index.start is None else integer(index.start, "the start of the slice", 0)
        stop = -1 if index.stop is None else integer(index.stop, "the end of the slice", 0)
        wanted = range(start, stop, step)
        if not wanted:
            return []
        first, last = sorted((wanted[0], wanted[-1]))
        count = (last - first) // abs(step) + 1
        self._require_room(count, last + 1 if last < 1 << 200 else 1)
        if count * 2000 < last:
            return [self.coefficient(n) for n in wanted]
        found = [to_term(c) for c in islice(self._flint_terms(last + 1, None), first, None, abs(step))]
        return found if step > 0 else found[::-1]

    def __iter__(self) -> Iterator[Term]:
        raise _EndlessError(
            "the sequence has no end, so it cannot be listed; take a part, as in [0:100] or .terms(100)"
        )
