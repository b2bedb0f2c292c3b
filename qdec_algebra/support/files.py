"""Writing a file so that a failure leaves the old one whole."""

import os
import re
import shutil
import threading
from collections.abc import Collection, Iterable
from pathlib import Path

from ..errors import InputError, LimitError, short_repr
from ..limits import size_text

FileName = str | os.PathLike[str]

_MOST_LINKS = 40


def write(pieces: Iterable[str | bytes], name: FileName) -> None:
    """Write the pieces beside the file, text as UTF-8, and put the result in its place at the end."""
    path = _path(name)
    draft = None
    try:
        descriptor = _open_descriptor(path)
        # A device or a pipe cannot be replaced, and has nothing to lose.
        if descriptor is None and (path.is_file() or not path.exists()):
            path = path.resolve()
            draft = path.with_name(f".qdec.{os.getpid()}.{threading.get_ident()}")
        with open(draft or path if descriptor is None else os.dup(descriptor), "wb") as file:
            file.writelines(
                piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece
                for piece in pieces
            )
        if draft:
            if path.exists():
                draft.chmod(path.stat().st_mode)
            draft.replace(path)
    except OSError as error:
        raise InputError(
            f"cannot write {short_repr(str(name))}: {error.strerror}; choose another file"
        ) from None
    finally:
        if draft and os.path.exists(draft):
            draft.unlink()


def _open_descriptor(path: Path) -> int | None:
    """Return the descriptor that a name such as /dev/stdout stands for. Its file belongs to the shell."""
    for _ in range(_MOST_LINKS):
        folder = path.parent.resolve()
        if path.name.isdigit() and re.fullmatch(rf"/dev/fd|/proc/{os.getpid()}(/task/\d+)?/fd", str(folder)):
            return int(path.name)
        if not path.is_symlink():
            break
        path = folder / path.readlink()
    return None


def require_space(name: FileName, size: int) -> None:
    """Refuse a file of that many bytes if its disk has no room for it."""
    path = _path(name)
    try:
        if path.exists() and not path.is_file():
            return
        free = shutil.disk_usage(path.resolve().parent).free
    except OSError:  # writing will say what is wrong with the name
        return
    if size > free:
        raise LimitError(
            f"{short_repr(str(name))} would take about {size_text(size)}, "
            f"and its disk has {size_text(free)} free; ask for less, or choose another disk"
        )


def suffix(name: FileName, known: Collection[str]) -> str:
    """Return the ending of a file's name, which must be one of ``known``."""
    ending = _path(name).suffix[1:].lower()
    if ending not in known:
        raise InputError(
            f"the file {short_repr(str(name))} is of no known kind; end its name in .{', .'.join(known)}"
        )
    return ending


def _path(name: FileName) -> Path:
    if not isinstance(name, str | os.PathLike) or "\0" in str(name):
        raise InputError(f"the file is {short_repr(name)}; give a path")
    return Path(name)
