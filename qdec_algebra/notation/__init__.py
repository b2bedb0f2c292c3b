"""The expression tree, text into it, and text and LaTeX out of it. Everything here works on plain data."""
