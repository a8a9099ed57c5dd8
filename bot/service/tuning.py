"""Settings of the interpreter and the allocator that suit a long-running, threaded process."""

import ctypes
import gc
import platform
import sys

_M_ARENA_MAX = -8  # from glibc's malloc.h


def tune_for_threads() -> None:
    """Call it before any thread starts."""
    # Searches and commits often give up the interpreter lock, and would wait 5 ms to regain it.
    sys.setswitchinterval(0.001)
    if platform.libc_ver()[0] == "glibc":
        # With a heap each, every thread would keep the memory of its largest picture or search.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def exempt_loaded_objects() -> None:
    """They stay, and a full collection that walked them would pause every reply."""
    gc.collect()
    gc.freeze()
