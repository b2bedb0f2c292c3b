"""Real numbers.

An ``ExactReal`` is given by an expression, as q is. A ``CertifiedReal`` is a result: an enclosure, and
the origin that can make it tighter.
"""
