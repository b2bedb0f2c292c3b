"""The summands of a law and of an expansion."""

from typing import NamedTuple

from flint import arb

from ..arithmetic.balls import flint_settings
from ..exports import exported
from ..reals.certified import CertifiedReal
from ..reals.enclosure import working_bits


@exported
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

    def _reals(self) -> tuple[CertifiedReal, ...]:
        return self.amplitude, self.growth, self.angle, self.phase

    def _is_alternating(self) -> bool:
        return bool(self.angle) and not self.phase and self.angle.ball.overlaps(_pi(self.angle.digits))


def _pi(digits: int) -> arb:
    with flint_settings(prec=working_bits(digits)):
        return arb.pi()


@exported
class Wave(NamedTuple):
    """The sequence ``amplitude * cos(angle * n + phase)``."""

    amplitude: CertifiedReal
    angle: CertifiedReal
    phase: CertifiedReal
