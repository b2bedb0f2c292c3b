"""Polynomials, sums and tables as LaTeX and as plain text."""
