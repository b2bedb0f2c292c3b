"""What users give, as plain data: formulas, lines of text, files of terms, and other systems' objects.

Nothing here computes with what it reads, and no text is ever run.
"""
