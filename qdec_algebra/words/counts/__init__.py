"""The counts: their formulas, their fast routes, and the class that users hold."""

from .count import Count, phi

__all__ = ["Count", "phi"]
