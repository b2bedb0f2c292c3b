"""Functions from what they must satisfy: their first terms, or linear equations."""
