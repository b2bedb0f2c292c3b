"""Work on FLINT's polynomials and balls.

FLINT aborts when memory runs out and hears no Ctrl-C, so each long call here is sized first and can be
interrupted.
"""
