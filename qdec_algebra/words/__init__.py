"""The q-decreasing words: the slope q, the five counts, their constants and the lattice."""
