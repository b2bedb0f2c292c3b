"""Text in, and LaTeX or other syntaxes out. Everything here works on plain data.

``reading`` turns what users give into the trees of ``tree``. ``writing`` prints formulas and tables, and
``drawing`` lays out diagrams. ``display`` is how Sage, SymPy and notebooks see our objects.
"""
