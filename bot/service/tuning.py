"""Settings of the interpreter and the allocator that suit a long-running, threaded process."""

import asyncio
import ctypes
import gc
import platform
import sys

# Options of glibc's mallopt. Left alone, every thread's heap grows to the largest picture or
# search that it has ever held, and stays there.
_ALLOCATOR = {
    -8: 1,  # M_ARENA_MAX: one heap for all threads
    -3: 2 << 20,  # M_MMAP_THRESHOLD: larger blocks go back to the system when freed
    -1: 8 << 20,  # M_TRIM_THRESHOLD
}


def tune_allocator() -> None:
    """Call it before any thread starts."""
    if platform.libc_ver()[0] == "glibc":
        for option, value in _ALLOCATOR.items():
            ctypes.CDLL(None).mallopt(option, value)


def new_event_loop() -> asyncio.AbstractEventLoop:
    if sys.platform == "win32":
        return asyncio.new_event_loop()
    import uvloop

    return uvloop.new_event_loop()


def exempt_loaded_objects() -> None:
    """They stay, and a full collection that walked them would pause every reply."""
    gc.collect()
    gc.freeze()
