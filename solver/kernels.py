"""Compiles numba kernels, and caches them where old code can never be picked up."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import config, event

from .version import source_hash

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def cache_folder() -> Path | None:
    """Numba misses a change to a callee in another file, so the folder is named after all the kernels' sources.

    None if it cannot be written: numba's own fallback folders would not have that guard.
    """
    here = Path(__file__).parent
    sources = [path for path in here.rglob("*.py") if b"@kernel" in path.read_bytes()]
    root = os.environ.get("RCM_CACHE_DIR") or platformdirs.user_cache_dir("rcm")
    folder = Path(root) / "kernels" / source_hash(sources)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _compiled(function: Function, **extra: bool) -> Function:
    folder = cache_folder()
    previous = vars(config)["CACHE_DIR"]
    vars(config)["CACHE_DIR"] = str(folder or "")
    try:
        options = {"cache": folder is not None, "error_model": "numpy", "fastmath": {"contract", "arcp", "nsz"}}
        return cast(Function, cast(Any, numba).njit(**options, **extra)(function))
    finally:
        vars(config)["CACHE_DIR"] = previous


def kernel(function: Function) -> Function:
    """Use as `@kernel`. Division by zero gives infinity, not an exception, which lets loops vectorise."""
    return _compiled(function)


def kernel_in_place(function: Function) -> Function:
    """A kernel that makes no array. It counts no references to those that it passes on, and can run on threads."""
    return _compiled(function, _nrt=False, nogil=True)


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
