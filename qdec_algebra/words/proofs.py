"""Proofs of statements on any sequences, the counts among them."""

import re

from ..algebra.infinite import InfiniteSequence
from ..algebra.rational import RationalGF
from ..algebra.series import Series
from ..errors import InputError, short_repr
from ..hosts.libraries import SympyObject
from ..proofs.naming import Description
from ..proofs.proof import Proof, proof_of
from ..proofs.sentences import Sentence, formula, relation_chain
from ..support.inputs import RealLike
from .counts.count import Count, name_and_slope
from .counts.formulas import BLOCKS, COUNTS, known_name, letter_of, title_of
from .slope import Slope

_SPELLINGS = [name.replace("-", "[-_]") for name in (*COUNTS, *BLOCKS) if not name.startswith("multichains")]
_SPELLINGS.append(r"multichains(?:\([0-9]{1,9}\)|_?[0-9]{1,9})")
_COUNT = re.compile(rf"(?<![A-Za-z_])(?<![a-z]{{4}}-)(?:{'|'.join(_SPELLINGS)})(?![A-Za-z0-9])")


def prove(
    statement: str | SympyObject, q: RealLike | None = None, **sequences: Count | RationalGF | str
) -> Proof:
    """Prove or refute an identity or an inequality, for all n >= 0 or on a range such as ``for n >= 2``.

    The statement is two formulas in n with ``=``, ``!=``, ``<``, ``<=``, ``>`` or ``>=``, a congruence such
    as ``7^n ≡ 1 (mod 6)``, or a divisibility such as ``3 | n^3 - n``. It may use the ``sequences`` by their
    keywords, and with ``q`` the counts by their names, as in ``multichains(4)(n)``. A keyword may name a
    count too, as ``W="words"`` does. A finite check is never taken for a proof: what cannot be decided raises
    :class:`UndecidedError`.

    It may also be a relation of Sage or SymPy. An equation may have several letters, if its indices
    and exponents are linear in them.

    On each residue class, the dominant pole of the difference wins from some index on. The terms before that
    are checked.

    >>> prove("Fibonacci(n) >= n^2")
    Fibonacci(n) >= n^2 fails first at n = 2, and holds for all n >= 12.
    >>> bool(prove("2 coverings(n) <= n words(n)", q="sqrt(2)"))
    True
    >>> prove("P(2n+1) = P(n)^2 + P(n+1)^2", P="x/(1-2x-x^2)").start
    0
    """
    slope = None if q is None else Slope(q)
    known = {name: _sequence(name, value, slope) for name, value in sequences.items()}
    for spelling in _COUNT.findall(statement if isinstance(statement, str) else ""):
        if spelling not in known:
            known[spelling] = _count(spelling, slope)
    counts = {name: _description(count) for name, count in known.items() if isinstance(count, Count)}
    return proof_of(statement, known, counts)


def _description(count: Count) -> Description:
    name, slope = name_and_slope(count)

    def meaning(n: str, q: str) -> Sentence:
        words = relation_chain(q), "-decreasing words"
        length = " of length ", relation_chain(n)
        title = title_of(name).lower()
        if name == "words":
            return "counts the ", *words, *length
        if name == "ones":
            return "counts the ones in the ", *words, *length
        if name == "flips":
            return "counts the pairs that differ in one letter, among the ", *words, *length
        if name in BLOCKS:
            return f"is the term of the series of the {title} of the ", *words
        return f"counts the {title} in the lattice of ", *words, *length

    return Description(letter_of(name), meaning, formula(str(slope), *slope.latex_pieces()))


def _count(spelling: str, slope: Slope | None) -> Count:
    if slope is None:
        raise InputError(f"the statement uses {spelling}, which needs a value of q; give one, such as 3/2")
    return Count(spelling, slope)


def _sequence(name: str, value: object, slope: Slope | None) -> InfiniteSequence:
    if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) or name == "n":
        raise InputError(
            f"a sequence is called {short_repr(name)}; give it a name such as F or a2, other than n"
        )
    if isinstance(value, InfiniteSequence):
        return value
    if isinstance(value, str) and known_name(value):
        return _count(value.strip(), slope)
    if isinstance(value, list | tuple | Series):
        raise InputError(
            f"{name} is a finite list, from which nothing follows for all n; give its generating function, a "
            "recurrence or a formula"
        )
    return RationalGF(value)  # type: ignore[arg-type]
