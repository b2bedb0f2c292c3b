"""What stands between the terms when they are written in decimal."""

from typing import NamedTuple

from flint import fmpz


class Separators(NamedTuple):
    """How the terms from the index ``first`` on follow one another. With ``middle``, each has its index."""

    between: str
    middle: str | None = None
    first: int = 0

    def entry(self, n: int, term: str) -> str:
        """Return the text of the term n, with what stands before it."""
        text = term if self.middle is None else f"{fmpz(n)}{self.middle}{term}"
        return self.between + text if n > self.first else text
