"""The places where released programs and pickles look for our classes."""

import sys
from types import ModuleType

from .algebra.closed_form import ClosedForm
from .algebra.recurrence import Recurrence
from .asymptotics.law import Asymptotics, Wave
from .reals.certified import CertifiedReal
from .reals.origins import Expression

_MOVED: dict[str, list[type]] = {
    "algebra.asymptotics": [Asymptotics, Wave],
    "algebra.certified": [CertifiedReal, Expression],
    "algebra.structure": [ClosedForm, Recurrence],
}


def keep_old_places() -> None:
    """Make each class that has moved importable from the module that it had in a release."""
    for place, classes in _MOVED.items():
        module = ModuleType(
            f"{__package__}.{place}", "Classes that have moved; import them from the top package."
        )
        for moved in classes:
            setattr(module, moved.__name__, moved)
        sys.modules[module.__name__] = module
        parent, _, name = module.__name__.rpartition(".")
        setattr(sys.modules[parent], name, module)
