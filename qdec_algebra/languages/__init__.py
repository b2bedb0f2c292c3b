"""Words, counted by automata, forbidden factors, regular expressions and transfer matrices."""
