"""Formulas, lines of text and files of terms, as plain data.

Nothing here computes with what it reads, and no text is ever run.
"""
