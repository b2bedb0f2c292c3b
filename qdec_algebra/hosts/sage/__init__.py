"""Sage's objects, in both directions."""
