"""The lattice of the words of one length."""

from .lattice import Lattice

__all__ = ["Lattice"]
