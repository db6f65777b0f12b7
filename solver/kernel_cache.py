"""Keeps compiled kernels on disk, where old code can never be picked up.

Numba's own cache misses a change to a callee or to a constant in another file, and it starts the whole compiler
before it loads anything. Here a kernel's file is named after everything that its machine code was made from.
"""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core import config
from numba.core.caching import NullCache

from .cache_folder import kernel_folder
from .kernel_image import FORMAT, image_of, restored

_PACKAGE = __name__.partition(".")[0]
_SETTINGS = ("OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT")


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _is_ours(module: str | None) -> bool:
    return (module or "").partition(".")[0] in (_PACKAGE, "__main__")


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield from _codes(each)


@cache
def _source_of(module: str) -> str:
    return _digest(Path(sys.modules[module].__file__ or "").read_bytes())


def _describe(value: object, names: tuple[str, ...] = ()) -> object:
    """Plain data that changes whenever the value does. Of a module, only the attributes in `names` can be read."""
    if isinstance(own := getattr(value, "_cache", None), KernelCache):
        return own.fingerprint
    if isinstance(value, ModuleType):
        read = {name: vars(value)[name] for name in names if name in vars(value) and _is_ours(value.__name__)}
        return value.__name__, [(name, _describe(each, names)) for name, each in read.items()]
    if isinstance(value, np.ndarray):
        return value.dtype.descr, value.shape, value.strides, hashlib.sha256(value.tobytes()).hexdigest()
    if isinstance(value, tuple | list):
        return getattr(value, "_fields", ()), [_describe(each) for each in value]
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if isinstance(value, CodeType):
        return value.co_name
    if isinstance(definition := getattr(value, "_defn", value), FunctionType) and _is_ours(definition.__module__):
        # An intrinsic or an overload runs in the compiler, where it can read anything beside it.
        return definition.__qualname__, _source_of(definition.__module__)
    if callable(value):
        return getattr(value, "__module__", None), getattr(value, "__name__", None), getattr(value, "_fields", ())
    return repr(value)


def _describe_type(kind: Any) -> object:
    return str(kind), getattr(kind, "fields", ()), [_describe_type(each) for each in getattr(kind, "types", ())]


class KernelCache(NullCache):
    """A file that cannot be read or written, or is damaged, costs only the time to compile."""

    def __init__(self, function: Any, options: dict[str, object]) -> None:
        self._function, self._options = function, options

    @cached_property
    def fingerprint(self) -> str:
        """Of its code and options, and of every constant and kernel that it names. No kernel may call itself."""
        function, codes = self._function, list(_codes(self._function.__code__))
        names = tuple(dict.fromkeys(name for code in codes for name in code.co_names))
        named = [function.__globals__.get(name) for name in names]
        named += [cell.cell_contents for cell in function.__closure__ or ()]
        return _digest(
            function.__module__,
            function.__qualname__,
            [(code.co_code, code.co_names, code.co_varnames, _describe(code.co_consts)) for code in codes],
            _describe(function.__defaults__),
            [_describe(each, names) for each in named],
            _describe(sorted(self._options.items())),
        )

    def _path(self, signature: Any, context: Any) -> Path:
        tools = FORMAT, sys.version, numba.__version__, np.__version__, context.codegen().magic_tuple()
        arguments = [_describe_type(each) for each in getattr(signature, "args", signature)]
        key = _digest(self.fingerprint, arguments, tools, [getattr(config, name, None) for name in _SETTINGS])
        return kernel_folder() / f"{self._function.__name__}-{key[:32]}"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            checksum, _, content = self._path(sig, target_context).read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != hashlib.sha256(content).hexdigest().encode():
            return None
        return restored(content, target_context)

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:
            return
        path, content = self._path(sig, cres.target_context), image_of(cres)
        draft = path.with_suffix(f".{os.getpid()}.tmp")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(content).hexdigest().encode() + b"\n" + content)
            draft.replace(path)
        except OSError:
            with suppress(OSError):
                draft.unlink()
