"""Terms, fast.

A circuit says how series follow from their own earlier terms, and either the compiled kernel or iterators
run it. Division by a dense polynomial and single terms use FLINT's products instead.
"""
