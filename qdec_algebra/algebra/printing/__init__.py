"""Rational functions and closed forms as text and LaTeX."""
