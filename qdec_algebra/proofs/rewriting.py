"""Relations that say the same as a given one, in a form whose difference is C-finite."""

from ..notation.reading.claims import Claim
from ..notation.trees import IntegerCall, Negative


def without_outer_bars(claim: Claim) -> list[Claim]:
    """Return |a| < b as a < b and -a < b, so that the sign of a need not be known."""
    match claim:
        case Claim(IntegerCall((inside,), "abs"), "<" | "<="):
            halves = [claim._replace(left=inside), claim._replace(left=Negative(inside))]
        case Claim(_, ">" | ">=", IntegerCall((inside,), "abs")):
            halves = [claim._replace(right=inside), claim._replace(right=Negative(inside))]
        case _:
            return [claim]
    return [part for half in halves for part in without_outer_bars(half)]
