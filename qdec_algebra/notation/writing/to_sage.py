"""Our values as Sage's."""

from collections.abc import Sequence

from flint import fmpq, fmpz

from ..hosts import SageObject, sage


def rational(value: fmpz | fmpq) -> SageObject:
    """Return an element of QQ."""
    return sage("rings.rational_field").QQ((int(value.numerator), int(value.denominator)))


def polynomial(coefficients: Sequence[fmpz], variable: str = "x") -> SageObject:
    """Return an element of QQ[variable]."""
    return sage("rings.rational_field").QQ[variable]([int(c) for c in coefficients])


def series(coefficients: Sequence[fmpz | fmpq], variable: str) -> SageObject:
    """Return an element of QQ[[variable]] of that many terms."""
    field = sage("rings.rational_field").QQ
    terms = [field((int(c.numerator), int(c.denominator))) for c in coefficients]
    return field[[variable]](terms, len(terms))


def ball(middle: fmpq, radius: fmpq, bits: int) -> SageObject:
    """Return a real ball that holds the given one."""
    field = sage("rings.real_arb").RealBallField(bits)
    return field(rational(middle)).add_error(field(rational(radius)))


def real_root(coefficients: Sequence[fmpz], index: int) -> SageObject:
    """Return the element of AA that is the real root of that index, from the left."""
    return sorted(polynomial(coefficients).roots(sage("rings.qqbar").AA, multiplicities=False))[index]


def lattice(upper_covers: dict[str, list[str]]) -> SageObject:
    """Return the ``LatticePoset`` with these covers."""
    return sage("combinat.posets.lattices").LatticePoset(upper_covers, cover_relations=True)
