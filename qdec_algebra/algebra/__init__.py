"""The sequences that users hold, and the operations on them. Nothing here knows of words.

``sources`` makes a rational function from whatever form a sequence comes in.
"""
