"""The forms that a sequence comes in, each turned into a quotient of integer polynomials."""
