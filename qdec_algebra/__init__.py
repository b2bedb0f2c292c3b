"""Exact series, proved constants and LaTeX for q-decreasing words and rational generating functions."""

from .algebra.closed_form import ClosedForm
from .algebra.rational import RationalGF, floor_gf
from .algebra.recurrence import Recurrence
from .algebra.series import Series
from .asymptotics.expansion import Expansion
from .asymptotics.law import Asymptotics
from .asymptotics.terms import ExpansionTerm
from .errors import InputError, LimitError, NotRationalError, QdecError, UndecidedError
from .pictures.hasse import Hasse
from .pictures.plots import plot_bit_frequency, plot_constants, plot_phi, plot_terms
from .reals.certified import CertifiedReal
from .released import keep_old_places, pickled_name
from .report import Report
from .storage import from_json, to_json
from .support.progress import show_progress
from .tables import Table
from .version import __version__
from .words.counts.count import Count, phi
from .words.counts.letters import LetterSystem
from .words.family import QDecreasing
from .words.lattice.lattice import Lattice

__all__ = [
    "Asymptotics",
    "CertifiedReal",
    "ClosedForm",
    "Count",
    "Expansion",
    "ExpansionTerm",
    "Hasse",
    "InputError",
    "Lattice",
    "LetterSystem",
    "LimitError",
    "NotRationalError",
    "QDecreasing",
    "QdecError",
    "RationalGF",
    "Recurrence",
    "Report",
    "Series",
    "Table",
    "UndecidedError",
    "__version__",
    "floor_gf",
    "from_json",
    "phi",
    "plot_bit_frequency",
    "plot_constants",
    "plot_phi",
    "plot_terms",
    "show_progress",
    "to_json",
]


keep_old_places()


def __getattr__(name: str) -> object:
    return pickled_name(name)
