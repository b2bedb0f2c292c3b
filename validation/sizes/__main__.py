"""Run each case in a child process, under a cap on memory. It needs Linux."""

import argparse
import inspect
import os
import resource
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

import qdec_algebra
from qdec_algebra.cli.grammar import EXAMPLES
from qdec_algebra.cli.main import main as qdec

from .cases import CALLS, COMMANDS, PRELUDE, WITHOUT_A_SIZE

SIZES = (2 * 10**9, 10**12, 2**64, 10**400)
_MEMORY = 1 << 30
_SECONDS = 15
# A command that has printed this much is streaming.
_STREAMED_BYTES = 1 << 16


def unlisted_names() -> list[str]:
    """Return the public names and commands that no list accounts for."""
    public = []
    for name in qdec_algebra.__all__:
        value = getattr(qdec_algebra, name)
        members = dir(value) if inspect.isclass(value) and not issubclass(value, Exception) else []
        fields = getattr(value, "__dataclass_fields__", ())
        calls = [member for member in members if not member.startswith("_") and member not in fields]
        public += [name, *(f"{name}.{member}" for member in calls)]
    listed = {
        f"{owner}.{name}".lstrip(".") for owner, names in WITHOUT_A_SIZE.items() for name in names.split()
    }
    return sorted({*public} - {*CALLS, *listed} | {*EXAMPLES} - {*COMMANDS})


def _call(text: str, size: int) -> None:
    scope: dict[str, object] = {"N": size}
    exec(PRELUDE, scope)
    result = eval(text, scope)
    if isinstance(result, Iterator):
        list(islice(result, 2))
    repr(result)


def _command(line: str, size: int) -> None:
    sys.stderr = sys.stdout
    qdec(line.replace("N", str(size)).split())


def fault(case: Callable[[], None]) -> str | None:
    """Return what went wrong with a case; None if it answered, streamed or refused."""
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        os.dup2(writing, 1)
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
        signal.alarm(_SECONDS)
        try:
            case()
        except qdec_algebra.QdecError:
            pass
        except BaseException as error:
            os.write(1, repr(error)[:200].encode())
            os._exit(1)
        sys.stdout.flush()
        os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        printed = pipe.read(_STREAMED_BYTES)
        if len(printed) == _STREAMED_BYTES:
            os.kill(child, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if b"MemoryError" in printed:
        return "it ran out of memory"
    if status == 0 or len(printed) == _STREAMED_BYTES:
        return None
    if status == -signal.SIGALRM:
        return f"no answer in {_SECONDS} seconds"
    return f"exit status {status}: {printed[-200:].decode(errors='replace').strip()}"


def main() -> int:
    """Print each fault, and return 1 if there is any."""
    parser = argparse.ArgumentParser(prog="python -m validation.sizes", description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="run only the cases that hold this text")
    only = parser.parse_args().only
    cases = {text: partial(_call, text) for calls in CALLS.values() for text in calls.split("; ")}
    for command, lines in COMMANDS.items():
        cases |= {
            f"qdec {command} {line}": partial(_command, f"{command} {line}") for line in lines.split("; ")
        }
    runs = [(name, size) for name in cases for size in SIZES if only in name]
    unlisted = unlisted_names()
    for name in unlisted:
        print(f"{name} is in no list of validation/sizes/cases.py", flush=True)
    failed = len(unlisted)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, size in runs:
            if found := fault(partial(cases[name], size)):
                print(f"{name}, with N of {len(str(size))} digits: {found}", flush=True)
                failed += 1
    print(f"sizes: {len(runs) + len(unlisted) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
