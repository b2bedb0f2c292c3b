"""The script with which a shell completes a command line."""

import argparse

from ..words.counts.formulas import COUNTS
from ..words.counts.statistics import STATISTICS
from .kinds import KINDS

_FILES = ("output", "file", "matrix")
_SEQUENCES = [name for kind in KINDS for name in kind.names]
#: The names that WHAT may be, where they are not those of the sequences.
_SUBJECTS = {
    "triangle": [*STATISTICS],
    "limit-law": [*STATISTICS],
    "gf": [*_SEQUENCES, *STATISTICS],
    "table": ["phi", *COUNTS],
    "plot": ["phi", "bit-frequency", *COUNTS, *STATISTICS],
}


def script(top: argparse.ArgumentParser, arguments: dict[str, list[argparse.Action]], shell: str) -> str:
    """Return the script. It changes the ``arguments`` of each command, so the parser is spent."""
    import shtab

    for command, actions in arguments.items():
        for action in actions:
            if action.dest in _FILES:
                action.complete = shtab.FILE  # type: ignore[attr-defined]
            elif action.dest == "what":
                action.choices = sorted(set(_SUBJECTS.get(command, _SEQUENCES)))
    text = shtab.complete(top, shell)
    if shell == "bash":  # where we offer nothing, bash offers files
        text += "\ncomplete -o bashdefault -o default -F _shtab_qdec qdec"
    return text
