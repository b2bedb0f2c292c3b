"""The q-decreasing words: the slope q, the family, its counts and its lattices.

``counts/formulas`` writes each count once. The rings evaluate it as a rational function, as a series or in
balls.
"""
