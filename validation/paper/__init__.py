"""The paper of Baril, Hassler and Kirgizov (arXiv:2511.09480), against the public interface.

Every expected value is typed from the paper or from the OEIS. None comes from the package.
"""

from collections.abc import Iterable, Iterator

from . import coverings, intervals, meet_irreducibles, transforms, words
from .statement import Statement


def all_statements() -> Iterator[Statement]:
    """Yield the statements in the order of the paper."""
    for section in (words, transforms, coverings, intervals, meet_irreducibles):
        yield from section.statements()


def report(statements: Iterable[Statement]) -> int:
    """Print a line for each statement, and return the exit code."""
    results = []
    for name, ours, expected, erratum in statements:
        results.append((ours == expected) != erratum)
        print(f"{'ok      ' if results[-1] else 'MISMATCH'} {name}{': fails as printed' * erratum}")
        if not results[-1]:
            print(f"         ours {ours!r:.300}\n         theirs {expected!r:.300}")
    print(f"{sum(results)} of {len(results)} statements check")
    return int(not all(results))
