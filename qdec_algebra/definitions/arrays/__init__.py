"""Triangles and square arrays T(n, k), from a rule or from a Riordan pair."""
