"""Writing a file so that a failure leaves the old one whole."""

import os
import threading
from collections.abc import Collection, Iterable
from pathlib import Path

from .errors import InputError, shown

FileName = str | os.PathLike[str]


def write(pieces: Iterable[str | bytes], name: FileName) -> None:
    """Write the pieces beside the file, text as UTF-8, and put the result in its place at the end."""
    path = _path(name)
    draft = None
    try:
        # A device or a pipe cannot be replaced, and has nothing to lose.
        if path.is_file() or not path.exists():
            path = path.resolve()
            draft = path.with_name(f".qdec.{os.getpid()}.{threading.get_ident()}")
        with (draft or path).open("wb") as file:
            file.writelines(
                piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece
                for piece in pieces
            )
        if draft:
            if path.exists():
                draft.chmod(path.stat().st_mode)
            draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {shown(str(name))}: {error.strerror}; choose another file") from None
    finally:
        if draft and os.path.exists(draft):
            draft.unlink()


def suffix(name: FileName, known: Collection[str]) -> str:
    """Return the ending of a file's name, which must be one of ``known``."""
    ending = _path(name).suffix[1:].lower()
    if ending not in known:
        raise InputError(
            f"the file {shown(str(name))} is of no known kind; end its name in .{', .'.join(known)}"
        )
    return ending


def _path(name: FileName) -> Path:
    if not isinstance(name, str | os.PathLike) or "\0" in str(name):
        raise InputError(f"the file is {shown(name)}; give a path")
    return Path(name)
