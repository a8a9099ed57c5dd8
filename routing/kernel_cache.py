"""Numba's cache on disk, read without starting its compiler.

Before it looks in the cache, Numba imports and registers all that it could compile, SciPy's linear
algebra included. That takes a fifth of a command's time and 50 MB for good, and machine code that
is compiled already needs none of it. Should the cache miss, the compiler sets itself up as usual.
"""

from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys


def cached(dispatcher: Any) -> Any:
    """In place of `njit`'s `cache=True`."""
    if hasattr(dispatcher, "py_func"):  # with NUMBA_DISABLE_JIT it is the function itself
        dispatcher._cache = _Cache(dispatcher)
    return dispatcher


class _Cache(FunctionCache):  # type: ignore[misc]
    def __init__(self, dispatcher: Any) -> None:
        super().__init__(dispatcher.py_func)
        self._allocates = dispatcher.targetoptions.get("_nrt", True)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if self._allocates:
            rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)
