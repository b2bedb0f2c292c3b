"""How terms grow.

The poles nearest to 0 give the leading term, which is an ``Asymptotics``. With a bound on all that is left,
they give an ``Expansion``.
"""
