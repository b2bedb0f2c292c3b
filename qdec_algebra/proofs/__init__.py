"""Proofs of identities and inequalities between sequences.

``difference`` brings both sides to one sequence. ``classes`` finds how its sign ends on each residue class,
from the bounds in ``estimates``. ``signs`` checks the terms before that, and ``argument`` writes it all out.
"""
