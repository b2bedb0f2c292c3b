"""Polynomials, sums and tables as LaTeX, as plain text, and as objects of Sage and SymPy."""
