"""The places where released programs and pickles look for what has since moved."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

#: For each module of a release that is gone, the modules that now hold its names. A package has none.
_OLD_MODULES = {
    "algebra.asymptotics": ["asymptotics.law", "asymptotics.terms"],
    "algebra.bivariate": [],
    "algebra.bivariate.function": ["bivariate.function"],
    "algebra.bivariate.limit_law": ["bivariate.limit_law"],
    "algebra.bivariate.row_recurrence": ["bivariate.row_recurrence"],
    "algebra.certified": ["reals.certified", "reals.origins"],
    "algebra.proofs": [],
    "algebra.proofs.proof": ["proofs.proof"],
    "algebra.structure": ["algebra.closed_form", "algebra.recurrence"],
    "hosts.sage_constant": ["hosts.sage.sage_constant"],
    "hosts.sympy_constant": ["hosts.sympy.sympy_constant"],
    "notation.tree": ["notation.trees"],
    "progress": ["support.progress"],
}


#: The inner names that a pickle may look for in the top package, each with its module.
PICKLED_NAMES = {
    "BitFrequency": "words.counts.frequency",
    "ConstantFunction": "hosts.sage.sage_constant",
    "ExpansionSource": "asymptotics.expansion",
    "Expression": "reals.origins",
    "Integer": "algebra.terms",
    "IntegerPolynomial": "hosts.polynomials",
    "Node": "notation.trees",
    "ProvedConstant": "hosts.sympy.sympy_constant",
    "Ratio": "algebra.terms",
    "RationalPolynomial": "hosts.polynomials",
    "RoundedForm": "algebra.rounding",
    "Row": "tables",
    "RowRecurrence": "bivariate.row_recurrence",
    "Slope": "words.slope",
    "Wave": "asymptotics.terms",
    "exact_mpf": "hosts.mpmath_numbers",
    "unpickled": "support.pickling",
}


class _OldModules:
    """An importer that makes those modules when they are asked for."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, place = name.partition(".")
        if package != __package__ or place not in _OLD_MODULES:
            return None
        return ModuleSpec(name, self, is_package=not _OLD_MODULES[place])  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for place in _OLD_MODULES[module.__name__.partition(".")[2]]:
            names = vars(importlib.import_module(f"{__package__}.{place}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("_")})


def keep_old_places() -> None:
    """Make each module of a release importable."""
    sys.meta_path.append(_OldModules())
