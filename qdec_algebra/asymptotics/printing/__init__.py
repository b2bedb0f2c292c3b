"""Laws and expansions as text and LaTeX."""
