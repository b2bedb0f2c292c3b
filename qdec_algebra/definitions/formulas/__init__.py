"""Formulas for the terms, and the operations under which C-finite sequences are closed."""
