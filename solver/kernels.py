"""Compiles numba kernels when they are first used, and keeps their machine code for later runs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from .kernel_cache import KernelCache
from .kernel_linking import SelfContained

Function = TypeVar("Function", bound=Callable[..., Any])

_LIBERTIES = {"contract", "arcp", "nsz"}
_OPTIONS: dict[str, object] = {"error_model": "numpy", "fastmath": _LIBERTIES}


def _compiled(function: Function, **extra: object) -> Function:
    compiled = cast(Any, numba).njit(pipeline_class=SelfContained, **_OPTIONS | extra)(function)
    compiled._cache = KernelCache(function, compiled.targetoptions)
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Use as `@kernel`. Division by zero gives infinity, not an exception, which lets loops vectorise."""
    return _compiled(function)


def kernel_in_place(function: Function) -> Function:
    """A kernel that makes no array. It counts no references to those that it passes on, and can run on threads."""
    return _compiled(function, _nrt=False, nogil=True)


def kernel_part(function: Function) -> Function:
    """As `kernel_in_place`, but compiled only into the kernels that call it. From Python it is an ordinary function."""
    vars(function)["_cache"] = KernelCache(function, _OPTIONS)
    return cast(Function, cast(Any, register_jitable)(**_OPTIONS, _nrt=False)(function))


def summing_kernel(function: Function) -> Function:
    """As `kernel_in_place`. Its sums may be regrouped, so that they vectorise. They are the same in every run."""
    return _compiled(function, _nrt=False, nogil=True, fastmath=_LIBERTIES | {"reassoc"})


class _Announcer(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self.announce = announce

    def on_start(self, event: object) -> None:
        self.announce()

    def on_end(self, event: object) -> None:
        pass


@contextmanager
def on_compile(announce: Callable[[], None]) -> Iterator[None]:
    """Calls `announce` whenever a kernel is compiled rather than loaded from the cache."""
    with cast(Any, event).install_listener("numba:compile", _Announcer(announce)):
        yield
