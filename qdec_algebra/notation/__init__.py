"""Text in, and LaTeX or other syntaxes out. Everything here works on plain data."""
