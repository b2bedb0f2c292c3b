"""Our speed beside PARI/GP, plain python-flint, Sage and SymPy: ``python -m validation.benchmark``."""
