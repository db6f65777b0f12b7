"""A compiled kernel as bytes, and back, without the two things that make numba slow to load one.

It would parse the kernel's bitcode, which only a caller that has yet to be compiled needs. And it would import each of
its own modules that has a function within the kernel, for globals that only its object mode reads.
"""

import pickle
from functools import cache
from typing import Any, cast

from llvmlite import binding
from numba.core import environment, serialize
from numba.core.compiler import CompileResult
from numba.core.runtime import nrt

FORMAT = 2


def _symbols(module: Any) -> bytes:
    """Bitcode that defines the same names, as numba must know them. Nothing could be linked to it by mistake."""
    names = (each.name for each in (*module.functions, *module.global_variables) if not each.is_declaration)
    text = "\n".join(f'@"{name}" = global i8 0' for name in names if name.startswith(("_ZN", "cfunc.")))
    return cast(bytes, binding.parse_assembly(text).as_bitcode())


def image_of(compiled: Any) -> bytes:
    (name, kind, (code, bitcode)), *own, inner = compiled._reduce()
    library = name, kind, (code, _symbols(compiled.library._get_module_for_linking()))
    return cast(bytes, serialize.dumps((library, own, [(each.consts, each.env_name) for each in inner], bitcode)))


def restored(image: bytes, context: Any) -> Any:
    library, own, inner, bitcode = pickle.loads(image)
    cast(Any, nrt).rtsys.initialize(context)
    environments = tuple(cast(Any, environment)._rebuild_env(__name__, *each) for each in inner)
    compiled = cast(Any, CompileResult)._rebuild(context, library, *own, environments)
    compiled.library._get_module_for_linking = cache(lambda: binding.parse_bitcode(bitcode))
    return compiled
