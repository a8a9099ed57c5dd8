"""Compiled kernels, read from Numba's cache without starting its compiler, and called directly.

Before it looks in the cache, Numba imports and registers all that it could compile, SciPy's linear
algebra included. That takes a fifth of a command's time and 50 MB for good, and machine code that
is compiled already needs none of it. Should the cache miss, the compiler sets itself up as usual.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import config, typeof
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])


def cached(dispatcher: Any) -> Any:
    """In place of `njit`'s `cache=True`."""
    if hasattr(dispatcher, "py_func"):  # with NUMBA_DISABLE_JIT it is the function itself
        dispatcher._cache = _Cache(dispatcher)
    return dispatcher


def typed_once(kernel: Function) -> Function:
    """The kernel for the types of its first call, which all later calls must have too.

    Numba works out the type of every array in every call, and with a hundred of them that takes
    as long as a town's search. So make one of these for each network, whose arrays keep their
    types. With bounds checks on, each call is typed as usual.
    """
    dispatcher: Any = kernel
    if config.BOUNDSCHECK or config.DISABLE_JIT:
        return kernel
    compiled = None

    def call(*arguments: Any) -> Any:
        nonlocal compiled
        if compiled is None:
            compiled = dispatcher.compile(tuple(map(typeof, arguments)))
        return compiled(*arguments)

    return cast("Function", call)


class _Cache(FunctionCache):  # type: ignore[misc]
    def __init__(self, dispatcher: Any) -> None:
        super().__init__(dispatcher.py_func)
        self._allocates = dispatcher.targetoptions.get("_nrt", True)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        if self._allocates:
            rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)
