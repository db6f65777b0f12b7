"""Eight numbers that a kernel works on at once.

The compiler seldom vectorises a loop that reads many rows, and never one with a logarithm. `Lanes` leave it no choice,
on any processor. They exist only within kernels, where they take arithmetic, comparisons, `min`, `max` and `abs` as a
float does, and a plain number stands for eight alike. There is no `if`: both sides are worked out, for `where` to
choose. Nothing here checks an index. `where`, `anywhere`, `sqrt`, `exp` and `log` take plain numbers too, so a law
that is written with them serves for one point or for eight.
"""

import operator
from collections.abc import Callable
from math import exp, factorial, log, pi, sqrt
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir as llvm
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, overload, register_model, type_callable
from numpy.typing import NDArray

from .kernels import kernel_part
from .results import Floats

WIDTH = 8
Lanes = float
Span = tuple[int, int]
"""The first of eight columns, and the column at which to stop short."""
Function = TypeVar("Function", bound=Callable[..., Any])

_INT, _BIT = llvm.IntType(32), llvm.IntType(1)
_FLOATS, _BITS, _WORDS = (llvm.VectorType(each, WIDTH) for each in (llvm.DoubleType(), _BIT, llvm.IntType(64)))


class _Vector(types.Type):
    pass


_LANES, _MASK = _Vector("lanes"), _Vector("mask")


@register_model(_Vector)  # type: ignore[untyped-decorator]
def _model(manager: Any, kind: _Vector) -> Any:
    return models.PrimitiveModel(manager, kind, _FLOATS if kind == _LANES else _BITS)


def _all(kind: Any, value: float) -> Any:
    return llvm.Constant(kind, [value] * WIDTH)


def _shuffled(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, llvm.Constant(llvm.VectorType(_INT, len(order)), order))


def _repeated(builder: Any, value: Any) -> Any:
    blank = llvm.Constant(llvm.VectorType(value.type, WIDTH), None)
    return _shuffled(builder, builder.insert_element(blank, value, _INT(0)), [0] * WIDTH)


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = llvm.FunctionType(result, [each.type for each in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _define(function: Any, arguments: str, result: Any, emit: Callable[..., Any]) -> None:
    """Each of `arguments` is l for lanes, m for a mask, n for a number taken as lanes, f or b for a plain number or
    truth, and i, a or s for an index, an array or a span. An array may be of single precision too if it is h. `emit`
    gets the builder and their values. An array is its first address, its last length and its type of number."""
    kinds = {"l": _LANES, "m": _MASK, "n": types.Number, "i": types.Integer, "a": types.Array, "s": types.BaseTuple}
    kinds |= {"f": types.Number, "b": types.Boolean, "h": types.Array}

    def fits(code: str, kind: Any) -> bool:
        if code in "ah":
            dtypes = (types.float64, types.float32) if code == "h" else (types.float64,)
            return isinstance(kind, types.Array) and kind.layout == "C" and kind.dtype in dtypes
        return bool(kind == kinds[code]) if code in "lm" else isinstance(kind, kinds[code])  # type: ignore[arg-type]

    def typer(a: Any, b: Any = None, c: Any = None, d: Any = None) -> Any:
        given = [each for each in (a, b, c, d) if each is not None]
        return result if len(given) == len(arguments) and all(map(fits, arguments, given)) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def taken(code: str, kind: Any, value: Any) -> Any:
            if code == "f":
                return context.cast(builder, value, kind, types.float64)
            if code == "n":
                return _repeated(builder, context.cast(builder, value, kind, types.float64))
            if code in "ah":
                array = context.make_array(kind)(context, builder, value)
                return array.data, builder.extract_value(array.shape, kind.ndim - 1), context.get_data_type(kind.dtype)
            if code == "s":
                return [taken("i", *each) for each in zip(kind, cgutils.unpack_tuple(builder, value), strict=True)]
            return context.cast(builder, value, kind, types.int64) if code == "i" else value

        found = emit(builder, *map(taken, arguments, signature.args, values))
        return context.get_dummy_value() if result == types.none else found

    # numba binds arguments by the typer's own signature.
    typers = [lambda a: typer(a), lambda a, b: typer(a, b), lambda a, b, c: typer(a, b, c)]
    exact: Any = [*typers, lambda a, b, c, d: typer(a, b, c, d)][len(arguments) - 1]
    type_callable(function)(lambda context: exact)
    lower_builtin(function, *(kinds[code] for code in arguments))(lower)


def _primitive(forms: str, result: Any, emit: Callable[..., Any]) -> Callable[[Function], Function]:
    def define(function: Function) -> Function:
        for arguments in forms.split():
            _define(function, arguments, result, emit)
        return function

    return define


def _operators() -> None:
    def compared(sign: str) -> Callable[..., Any]:
        return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)

    def chosen(sign: str) -> Callable[..., Any]:
        return lambda builder, a, b: builder.select(builder.fcmp_ordered(sign, b, a), b, a)

    both, build = "ll ln nl", llvm.IRBuilder
    for name, emit in {"add": build.fadd, "sub": build.fsub, "mul": build.fmul, "truediv": build.fdiv}.items():
        _primitive(both, _LANES, emit)(getattr(operator, name))
        _primitive("ll", _LANES, emit)(getattr(operator, f"i{name}"))
    for name, sign in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}.items():
        _primitive("ll ln", _MASK, compared(sign))(getattr(operator, name))
    _primitive(both, _LANES, chosen("<"))(min)
    _primitive(both, _LANES, chosen(">"))(max)
    _primitive("l", _LANES, build.fneg)(operator.neg)
    _primitive("l", _LANES, lambda builder, a: _call(builder, "llvm.fabs.v8f64", _FLOATS, a))(abs)
    _primitive("l", _LANES, lambda builder, a: _call(builder, "llvm.sqrt.v8f64", _FLOATS, a))(sqrt)
    _primitive("mm", _MASK, build.and_)(operator.and_)
    _primitive("mm", _MASK, build.or_)(operator.or_)


_operators()


def _place(builder: Any, array: Any, index: Any, row: Any = None) -> Any:
    index = index if row is None else builder.add(builder.mul(row, array[1]), index)
    return builder.bitcast(builder.gep(array[0], [index]), llvm.VectorType(array[2], WIDTH).as_pointer())


def _load(builder: Any, array: Any, index: Any) -> Any:
    return builder.fpext(builder.load(_place(builder, array, index), align=4), _FLOATS)


def _store(builder: Any, array: Any, index: Any, value: Any) -> None:
    builder.store(builder.fptrunc(value, llvm.VectorType(array[2], WIDTH)), _place(builder, array, index), align=4)


def _span(builder: Any, span: Any) -> tuple[Any, Any]:
    """Whether all eight columns are within it, and which are."""
    count = builder.sub(span[1], span[0])
    within = builder.icmp_signed("<", llvm.Constant(_WORDS, list(range(WIDTH))), _repeated(builder, count))
    return builder.icmp_signed(">=", count, count.type(WIDTH)), within


def _read(builder: Any, array: Any, row: Any, span: Any) -> Any:
    place, (whole, within) = _place(builder, array, span[0], row), _span(builder, span)
    found = cgutils.alloca_once(builder, _FLOATS)
    with builder.if_else(whole, likely=True) as (then, otherwise):
        with then:
            builder.store(builder.load(place, align=8), found)
        with otherwise:
            part = _call(builder, "llvm.masked.load.v8f64.p0", _FLOATS, place, _INT(8), within, _all(_FLOATS, 0.0))
            builder.store(part, found)
    return builder.load(found)


def _write(builder: Any, array: Any, row: Any, span: Any, value: Any) -> None:
    place, (whole, within) = _place(builder, array, span[0], row), _span(builder, span)
    with builder.if_else(whole, likely=True) as (then, otherwise):
        with then:
            builder.store(value, place, align=8)
        with otherwise:
            _call(builder, "llvm.masked.store.v8f64.p0", llvm.VoidType(), value, place, _INT(8), within)


def _total(builder: Any, value: Any) -> Any:
    for half in (4, 2, 1):
        value = builder.fadd(*(_shuffled(builder, value, list(range(at, at + half))) for at in (0, half)))
    return builder.extract_element(value, _INT(0))


def _exponent(builder: Any, value: Any) -> Any:
    biased = builder.lshr(builder.bitcast(value, _WORDS), _all(_WORDS, 52))
    shifted = builder.bitcast(builder.or_(biased, _all(_WORDS, 0x433 << 52)), _FLOATS)
    return builder.fsub(shifted, _all(_FLOATS, 2.0**52 + 1023))


def _two_to(builder: Any, whole: Any) -> Any:
    biased = builder.bitcast(builder.fadd(whole, _all(_FLOATS, 2.0**52 + 1023)), _WORDS)
    return builder.bitcast(builder.shl(biased, _all(_WORDS, 52)), _FLOATS)


@_primitive("n", _LANES, lambda builder, value: value)
def lanes(value: float) -> Lanes:
    raise NotImplementedError


@_primitive("hi", _LANES, _load)
def load(array: NDArray[np.floating[Any]], index: int) -> Lanes:
    """Eight values in a row, of an array taken as flat. It may be of single precision, as for `store`."""
    raise NotImplementedError


@_primitive("hil", types.none, _store)
def store(array: NDArray[np.floating[Any]], index: int, value: Lanes) -> None:
    raise NotImplementedError


@_primitive("ai", _LANES, lambda builder, array, at: _repeated(builder, builder.load(builder.gep(array[0], [at]))))
def one(array: Floats, index: int) -> Lanes:
    """One value, of an array taken as flat, in every lane."""
    raise NotImplementedError


@_primitive("ais", _LANES, _read)
def read(array: Floats, row: int, span: Span) -> Lanes:
    """Lanes past the end of the span are zero."""
    raise NotImplementedError


@_primitive("aisl", types.none, _write)
def write(array: Floats, row: int, span: Span, value: Lanes) -> None:
    raise NotImplementedError


def _fetch(builder: Any, address: Any) -> None:
    place = builder.inttoptr(address, llvm.IntType(8).as_pointer())
    _call(builder, "llvm.prefetch.p0", llvm.VoidType(), place, _INT(0), _INT(3), _INT(1))


@_primitive("i", types.none, _fetch)
def fetch(address: int) -> None:
    """Starts to bring the lanes at an address into the cache. Any address is harmless."""
    raise NotImplementedError


@_primitive("mll mln mnl mnn", _LANES, llvm.IRBuilder.select)
@_primitive("bff", types.float64, llvm.IRBuilder.select)
def where(condition: bool, then: Lanes, otherwise: Lanes) -> Lanes:
    return then if condition else otherwise


@_primitive("m", _MASK, llvm.IRBuilder.not_)
def other_than(condition: bool) -> bool:
    raise NotImplementedError


@_primitive("m", types.boolean, lambda builder, mask: _call(builder, "llvm.vector.reduce.or.v8i1", _BIT, mask))
@_primitive("b", types.boolean, lambda builder, truth: truth)
def anywhere(condition: bool) -> bool:
    return condition


@_primitive("li", types.float64, llvm.IRBuilder.extract_element)
def pick(value: Lanes, lane: int) -> float:
    raise NotImplementedError


@_primitive("l", types.float64, _total)
def total(value: Lanes) -> float:
    raise NotImplementedError


@_primitive("l", _LANES, _exponent)
def _binary_exponent(value: Lanes) -> Lanes:
    raise NotImplementedError


@_primitive("l", _LANES, _two_to)
def _power_of_two(whole: Lanes) -> Lanes:
    raise NotImplementedError


@_primitive("l", _LANES, lambda builder, value: _call(builder, "llvm.rint.v8f64", _FLOATS, value))
def _rounded(value: Lanes) -> Lanes:
    raise NotImplementedError


_LN2, _ROOT2 = log(2), sqrt(2)
_E = tuple(1 / factorial(n) for n in range(12))
_L = tuple(2 / (2 * n + 1) for n in range(9))


@kernel_part
def exponential(x: Lanes) -> Lanes:
    """To 13 digits, from -700 to 700. Taylor's series is summed in groups that do not wait for each other."""
    whole = _rounded(x * (1 / _LN2))
    r = x - whole * _LN2
    r2 = r * r
    low = _E[0] + _E[1] * r + r2 * (_E[2] + _E[3] * r)
    middle = _E[4] + _E[5] * r + r2 * (_E[6] + _E[7] * r)
    high = _E[8] + _E[9] * r + r2 * (_E[10] + _E[11] * r)
    return (low + r2 * r2 * (middle + r2 * r2 * high)) * _power_of_two(whole)


@kernel_part
def logarithm(x: Lanes) -> Lanes:
    """Of a number from 1e-300 to 1e300, by the series of artanh."""
    whole = _binary_exponent(x * _ROOT2)
    near = _power_of_two(whole)
    s = (x - near) / (x + near)
    z = s * s
    z2 = z * z
    low = _L[0] + _L[1] * z + z2 * (_L[2] + _L[3] * z)
    high = _L[4] + _L[5] * z + z2 * (_L[6] + _L[7] * z + z2 * _L[8])
    return whole * _LN2 + s * (low + z2 * z2 * high)


overload(exp)(lambda x: (lambda x: exponential(max(x, -700.0))) if x == _LANES else None)
overload(log)(lambda x: (lambda x: logarithm(x)) if x == _LANES else None)
_S: tuple[float, ...] = tuple((-1) ** n / factorial(2 * n + 1) for n in range(10))


@kernel_part
def sine(x: Lanes) -> Lanes:
    """Of an angle from 0 to π / 2, by Taylor's series."""
    z = x * x
    z2 = z * z
    low = _S[0] + _S[1] * z + z2 * (_S[2] + _S[3] * z)
    high = _S[4] + _S[5] * z + z2 * (_S[6] + _S[7] * z) + z2 * z2 * (_S[8] + _S[9] * z)
    return x * (low + z2 * z2 * high)


@kernel_part
def angle_of(rise: Lanes, run: Lanes) -> Lanes:
    """Neither may be negative. The first guess is within 0.072, and the rest is the series of arctan."""
    rough = pi / 2 * rise / (rise + run + 1e-300)
    s, c = sine(rough), sine(pi / 2 - rough)
    rest = (rise * c - run * s) / (run * c + rise * s + 1e-300)
    z = rest * rest
    return min(rough + rest * (1 - z / 3 + z * z * (1 / 5 - z / 7 + z * z * (1 / 9 - z / 11))), pi / 2)


def whole_lanes(count: Any) -> Any:
    """Rounded up to a multiple of the width."""
    return (count + WIDTH - 1) // WIDTH * WIDTH
