"""Sage, SymPy, mpmath and NumPy: all that recognises or builds their objects.

None of them is imported until a call needs it.
"""
