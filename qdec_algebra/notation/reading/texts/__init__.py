"""Whole texts: their clauses, the ranges of those, and the phrases around them."""
