"""Rational generating functions, series, certified reals and poles. Knows nothing of words."""
