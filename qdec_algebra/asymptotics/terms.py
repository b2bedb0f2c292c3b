"""The summands of a law and of an expansion."""

from typing import NamedTuple

from flint import arb

from ..arithmetic.balls import flint_settings
from ..reals.certified import CertifiedReal
from ..reals.enclosure import working_bits
from ..support.pickling import pickled_by_name


@pickled_by_name
class ExpansionTerm(NamedTuple):
    """The sequence ``amplitude * n^power * growth^n * cos(angle * n + phase)``.

    A positive pole has the angle 0 and a negative one pi, both with the phase 0. A conjugate pair is
    one term.

    >>> term = RationalGF("1/(1-2x)^2").expansion(digits=3).terms[0]
    >>> term.power, term.growth
    (1, 2.00)
    """

    amplitude: CertifiedReal
    power: int
    growth: CertifiedReal
    angle: CertifiedReal
    phase: CertifiedReal


@pickled_by_name
class Wave(NamedTuple):
    """The sequence ``amplitude * cos(angle * n + phase)``."""

    amplitude: CertifiedReal
    angle: CertifiedReal
    phase: CertifiedReal


def reals_of(term: ExpansionTerm) -> tuple[CertifiedReal, ...]:
    """Return the amplitude, the growth rate, the angle and the phase."""
    return term.amplitude, term.growth, term.angle, term.phase


def is_alternating(term: ExpansionTerm) -> bool:
    """Whether the term comes from a negative pole."""
    with flint_settings(prec=working_bits(term.angle.digits)):
        pi = arb.pi()
    return bool(term.angle) and not term.phase and term.angle.ball.overlaps(pi)
