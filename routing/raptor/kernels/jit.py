"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

from routing.kernel_cache import cached
from routing.raptor.kernels.linking import HelperCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_HERE = Path(__file__).parent
_SOURCES = sorted([*_HERE.glob("*.py"), _HERE.parents[1] / "network" / "arrays.py"])
_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:12]
_KERNELS: list[Any] = []

# Kernels allocate nothing, and counting references to their arrays would be most of their work.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_HELPER_OPTIONS = {"no_cpython_wrapper": True, "pipeline_class": HelperCompiler, **_OPTIONS}


def kernel(function: Function) -> Function:
    """An entry point, called from Python."""
    # Numba's cache notices changes to the kernel's own file only, not to its helpers' files.
    function.__qualname__ += f"_{_DIGEST}"
    _KERNELS.append(cached(njit(nogil=True, **_OPTIONS)(function)))
    return cast("Function", _KERNELS[-1])


def inlined(function: Function) -> Function:
    """A small helper."""
    return cast("Function", njit(forceinline=True, **_HELPER_OPTIONS)(function))


def called(function: Function) -> Function:
    """A large helper with several callers. `njit` would compile it anew for each literal."""
    return cast("Function", register_jitable(**_HELPER_OPTIONS)(function))


def expanded(function: Function) -> Function:
    """A helper pasted into its caller; compiled apart, it would compile all that it calls anew."""
    return cast("Function", njit(inline="always")(function))


def is_cached(name: str = "solve") -> bool:
    """Whether an earlier run has compiled this kernel, so that loading it is quick."""
    return any(Path(_KERNELS[0].stats.cache_path).glob(f"*.{name}_{_DIGEST}-*.nbi"))
