"""Exact series, proved constants and LaTeX for q-decreasing words and rational generating functions.

A name is loaded when it is first used, so that a program pays only for the parts that it needs.
"""

import importlib
import importlib.util
from typing import TYPE_CHECKING

from .released import PICKLED_NAMES, keep_old_places
from .version import __version__

if TYPE_CHECKING:
    from .algebra.closed_form import ClosedForm
    from .algebra.general_form import rsolve
    from .algebra.rational import RationalGF, floor_gf
    from .algebra.recurrence import Recurrence
    from .algebra.series import Series
    from .asymptotics.expansion import Expansion
    from .asymptotics.law import Asymptotics
    from .asymptotics.terms import ExpansionTerm
    from .bivariate.function import BivariateGF
    from .bivariate.limit_law import LimitLaw
    from .errors import InputError, LimitError, NotRationalError, QdecError, UndecidedError
    from .pictures.hasse import Hasse
    from .pictures.histogram import plot_distribution
    from .pictures.plots import plot_bit_frequency, plot_constants, plot_phi, plot_terms
    from .proofs.proof import Proof
    from .reals.certified import CertifiedReal
    from .report import Report
    from .sage_mode import use_sage
    from .storage import from_json, to_json
    from .support.progress import show_progress
    from .tables import Table
    from .words.counts.count import Count, phi
    from .words.counts.distribution import Distribution
    from .words.counts.letters import LetterSystem
    from .words.family import QDecreasing
    from .words.lattice.lattice import Lattice
    from .words.proofs import prove

__all__ = [
    "Asymptotics",
    "BivariateGF",
    "CertifiedReal",
    "ClosedForm",
    "Count",
    "Distribution",
    "Expansion",
    "ExpansionTerm",
    "Hasse",
    "InputError",
    "Lattice",
    "LetterSystem",
    "LimitError",
    "LimitLaw",
    "NotRationalError",
    "Proof",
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
    "plot_distribution",
    "plot_phi",
    "plot_terms",
    "prove",
    "rsolve",
    "show_progress",
    "to_json",
    "use_sage",
]

#: The module of each public name.
_HOMES = {
    "Asymptotics": "asymptotics.law",
    "BivariateGF": "bivariate.function",
    "CertifiedReal": "reals.certified",
    "ClosedForm": "algebra.closed_form",
    "Count": "words.counts.count",
    "Distribution": "words.counts.distribution",
    "Expansion": "asymptotics.expansion",
    "ExpansionTerm": "asymptotics.terms",
    "Hasse": "pictures.hasse",
    "InputError": "errors",
    "Lattice": "words.lattice.lattice",
    "LetterSystem": "words.counts.letters",
    "LimitError": "errors",
    "LimitLaw": "bivariate.limit_law",
    "NotRationalError": "errors",
    "Proof": "proofs.proof",
    "QDecreasing": "words.family",
    "QdecError": "errors",
    "RationalGF": "algebra.rational",
    "Recurrence": "algebra.recurrence",
    "Report": "report",
    "Series": "algebra.series",
    "Table": "tables",
    "UndecidedError": "errors",
    "floor_gf": "algebra.rational",
    "from_json": "storage",
    "phi": "words.counts.count",
    "plot_bit_frequency": "pictures.plots",
    "plot_constants": "pictures.plots",
    "plot_distribution": "pictures.histogram",
    "plot_phi": "pictures.plots",
    "plot_terms": "pictures.plots",
    "prove": "words.proofs",
    "rsolve": "algebra.general_form",
    "show_progress": "support.progress",
    "to_json": "storage",
    "use_sage": "sage_mode",
}

keep_old_places()

if not TYPE_CHECKING:  # a type checker would take this to define every name

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            globals()[name] = getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
            return globals()[name]
        if name in PICKLED_NAMES:
            return getattr(importlib.import_module(f".{PICKLED_NAMES[name]}", __name__), name)
        if (
            name.isidentifier()
            and not name.startswith("_")
            and importlib.util.find_spec(f".{name}", __name__)
        ):
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "limits"])
