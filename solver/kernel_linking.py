"""Gives each compiled kernel its own private copy of all that it calls.

Numba leaves those copies as weak symbols, so a kernel calls whichever one the process met first. They are optimised
differently, and round differently. An answer would then depend on what had been compiled or loaded before.
"""

from typing import Any, cast

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Library(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        cast(Any, super())._optimize_final_module()
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr and function.name.startswith("_ZN"):
                function.linkage = Linkage.internal


class SelfContained(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        library = cast(Any, _Library)(target.codegen(), "kernel")
        library.enable_object_caching()
        cast(Any, super()).__init__(typing, target, library, *rest)
