"""Ordinary jobs on random functions, beside python-flint, gp and NTL: ``python -m validation.grid``."""
