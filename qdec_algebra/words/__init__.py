"""The q-decreasing words: the slope q, the counts and the lattice.

``formulas`` writes each count once. The rings evaluate it as a rational function, as a series or in balls.
"""
