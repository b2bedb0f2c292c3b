"""Lending idle cores to FLINT for the length of one long product."""

import os
import threading
from contextlib import AbstractContextManager, nullcontext

from flint import ctx

from .. import limits
from .balls import flint_settings

# Measured: below this many bits, starting the threads costs what they save.
_LONG_PRODUCT = 1 << 23
_MOST_THREADS, _THREAD_BYTES = 4, 1 << 27


def spare_cores(bits: int) -> AbstractContextManager[None]:
    """Return the setting for a product of that size. A caller who has set ``flint.ctx.threads`` keeps that choice."""
    # FLINT's pool belongs to the whole process, so only the main thread may resize it.
    if bits < _LONG_PRODUCT or ctx.threads != 1 or threading.current_thread() is not threading.main_thread():
        return nullcontext()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    room = (limits.memory_limit() - 2 * bits) // _THREAD_BYTES
    return flint_settings(threads=max(1, min(cores, _MOST_THREADS, room)))
