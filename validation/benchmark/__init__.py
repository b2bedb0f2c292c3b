"""Our speed beside PARI/GP, plain python-flint, Sage and SymPy: ``python -m validation.benchmark``."""

import os
import sys

# A cell that times another checkout must find its package first.
if "QDEC_BASELINE" in os.environ:
    sys.path.insert(0, os.environ["QDEC_BASELINE"])
