"""Keeping a long-lived process small. All but the collector's part needs glibc."""

import asyncio
import ctypes
import gc
import platform

TRIM_SECONDS = 2  # it takes about a millisecond
# Options of mallopt. Left alone, every thread's heap grows to the largest picture or search that
# it has ever held, and stays there.
_ALLOCATOR = {
    -8: 1,  # M_ARENA_MAX: one heap for all threads
    -3: 2 << 20,  # M_MMAP_THRESHOLD: larger blocks go back to the system when freed
    -1: 8 << 20,  # M_TRIM_THRESHOLD
}


def tune_allocator() -> None:
    """Call it before any thread starts."""
    if libc := _glibc():
        for option, value in _ALLOCATOR.items():
            libc.mallopt(option, value)


def exempt_loaded_objects() -> None:
    """They stay, and a full collection that walked them would pause every reply."""
    gc.collect()
    gc.freeze()


async def keep_trimmed() -> None:
    """By itself, the allocator gives back only the end of its heap, and not the gaps in it."""
    libc = _glibc()
    while libc:
        await asyncio.to_thread(libc.malloc_trim, 0)
        await asyncio.sleep(TRIM_SECONDS)


def _glibc() -> ctypes.CDLL | None:
    return ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
