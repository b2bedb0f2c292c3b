"""How much memory the system has for this process."""

import gc
import math
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


class _Credit:
    """Memory that may be used without measuring again: a quarter of what was last available.

    Measuring takes half a millisecond, which small work should not pay.
    """

    bytes = 0
    expires = 0.0


def is_plentiful(size: float) -> bool:
    """Whether a recent measure leaves no doubt that there is room. What is granted counts as spent."""
    if size > _Credit.bytes or time.monotonic() > _Credit.expires:
        return False
    _Credit.bytes -= int(size)
    return True


def available_bytes() -> int:
    """Return the least of the free memory, the room under ``ulimit -v`` and the room in the container."""
    import psutil

    found = int(max(0, min([psutil.virtual_memory().available, address_room(), *_container_room(Path("/"))])))
    _Credit.bytes = found // 4
    _Credit.expires = time.monotonic() + 1
    return found


def _field(path: Path, name: str) -> int | None:
    with suppress(OSError):
        if match := re.search(rf"^{name}:?\s*(\d+)", path.read_text(), re.MULTILINE):
            return int(match[1])
    return None


def address_room() -> float:
    """Return the bytes that are left under ``ulimit -v`` and ``ulimit -d``. Without a cap it is quick."""
    if sys.platform != "linux":  # no other system enforces these caps
        return math.inf
    import resource

    rooms = []
    for kind, counter in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        cap, _ = resource.getrlimit(kind)
        if cap != resource.RLIM_INFINITY:
            kilobytes = _field(Path("/proc/self/status"), counter) or 0
            rooms.append(cap - 1024 * kilobytes)
    return min(rooms, default=math.inf)


def _container_room(root: Path) -> list[int]:
    """Return the room in each control group above this process, in either version of cgroups."""
    rooms = []
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controller, group = line.split(":", 2)
            if controller not in ("", "memory"):
                continue
            cap_file, held = ("memory.limit_in_bytes", "total_rss") if controller else ("memory.max", "anon")
            leaf = Path(group.lstrip("/"))
            for folder in (root / "sys/fs/cgroup" / controller / part for part in (leaf, *leaf.parents)):
                cap = _field(folder / cap_file, "")
                if cap and cap < 1 << 60:  # version 1 writes a huge number for none
                    rooms.append(cap - (_field(folder / "memory.stat", held) or 0))
    return rooms


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the cycle collector while many terms are made. It would scan each of them again and again."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
