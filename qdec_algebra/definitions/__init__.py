"""What a tree means: the series that a function, a formula, some rules or a system defines."""
