"""Lets a kernel call a law, and reach its arrays, through a table of addresses.

A kernel that is handed another as an argument is never cached, and one that names every law compiles them all. By
address, one cached loop serves any mix of laws. Whoever fills a table must keep its arrays alive.
"""

from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np
from numba import typeof, types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from .results import Floats

UPDATE = (*[types.float64[:, ::1]] * 6, types.float64[:, :, ::1], types.boolean)
"""The types that a law's kernel is called with."""
_intrinsic: Callable[[Any], Any] = intrinsic


def address_of(kernel: Any, *arguments: Any) -> int:
    """Compiles a kernel, or loads it, for arguments like these, or of these types. It must be called with the same."""
    signature = tuple(each if isinstance(each, types.Type) else typeof(each) for each in arguments)
    if signature not in kernel.overloads:
        kernel.compile(signature)
    compiled = kernel.overloads[signature]
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def aligned_zeros(*shape: int) -> Floats:
    """They start on a line of the processor's cache, so that no lanes straddle two."""
    room = np.zeros(prod(shape) + 8)
    return room[-start_of(room) // 8 % 8 :][: prod(shape)].reshape(shape)


def aligned(values: NDArray[Any]) -> Floats:
    """A copy, as `aligned_zeros` are placed."""
    found = aligned_zeros(*values.shape)
    found[:] = values
    return found


def start_of(array: NDArray[Any]) -> int:
    assert array.flags.c_contiguous and array.itemsize == 8
    return int(array.__array_interface__["data"][0])


def _array_at(dtype: Any, shape: Any) -> Any:
    kind = types.Array(dtype, len(shape), "C")

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array, size = context.make_array(kind)(context, builder), context.get_constant(types.intp, 8)
        lengths, strides = cgutils.unpack_tuple(builder, values[1]), [size]
        for length in reversed(lengths):
            strides.insert(0, builder.mul(strides[0], length))
        array.data, array.shape = builder.inttoptr(values[0], array.data.type), values[1]
        array.strides, array.itemsize = cgutils.pack_array(builder, strides[1:]), size
        array.nitems = builder.udiv(strides[0], size)
        return array._getvalue()

    return kind(types.int64, types.UniTuple(types.intp, len(shape))), emit


@_intrinsic
def floats_at(typing: Any, address: Any, shape: Any) -> Any:
    return _array_at(types.float64, shape)


@_intrinsic
def ints_at(typing: Any, address: Any, shape: Any) -> Any:
    return _array_at(types.int64, shape)


def _call(result: Any, arguments: Any) -> Any:
    kinds = [types.unliteral(each) for each in arguments]

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        function = builder.inttoptr(values[0], context.call_conv.get_function_type(result, kinds).as_pointer())
        given = cgutils.unpack_tuple(builder, values[1])
        return context.call_conv.call_function(builder, function, result, kinds, given)[1]

    return result(types.int64, arguments), emit


@_intrinsic
def call(typing: Any, address: Any, arguments: Any) -> Any:
    """`arguments` are a tuple. The kernel must raise nothing."""
    return _call(types.none, arguments)


@_intrinsic
def call_for_float(typing: Any, address: Any, arguments: Any) -> Any:
    return _call(types.float64, arguments)
