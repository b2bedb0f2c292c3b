"""How Sage, SymPy and notebooks see our objects."""

from abc import ABC, abstractmethod

from .libraries import SympyObject
from .sympy import to_sympy


class Displayed(ABC):
    """A public type: it has LaTeX, shows itself typeset, and gives ``sympify`` a prompt answer."""

    __slots__ = ()

    @abstractmethod
    def latex(self) -> str:
        """Return math-mode LaTeX."""

    def _preview_(self) -> str:
        """Return LaTeX that is short and quick to make."""
        return self.latex()

    def _latex_(self) -> str:
        return self.latex()

    def _latex(self, printer: SympyObject) -> str:
        """``sympy.latex`` calls this."""
        return self.latex()

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._preview_()}$"

    def _sympy_(self) -> SympyObject:
        raise to_sympy.refusal(self, "it is not an expression; convert one of its parts")
