"""SymPy's objects, in both directions."""
