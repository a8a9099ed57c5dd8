"""Compiling a helper only as far as its kernel needs. Nothing here bears on the search.

Numba optimises each helper and makes machine code of it, and does both again for each caller, with
the helper linked in. Python calls no helper, so doing it for the kernel alone saves a fifth of the
time that compiling takes.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class HelperCompiler(Compiler):  # type: ignore[misc]
    """For `njit`'s `pipeline_class`."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Unfinished(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _Unfinished(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> "_NoMachineCode":
        return _NoMachineCode()


class _NoMachineCode:
    def set_env(self, name: str, environment: Any) -> None:
        """Numba would store in the code where its Python objects are. Helpers use none."""
