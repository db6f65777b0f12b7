"""A number or a numpy array with a unit, for Python code.

It is not a subclass of ndarray, since numpy and matplotlib strip a subclass's unit without a word.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import ArrayLike, NDArray

from .errors import refusal
from .lang.units import ANGLE, RATIO, Dimension, Unit, UnitError, describe_dimension, display_unit, parse_unit, si_unit

_WRITTEN = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)(.*)", re.DOTALL)

_ALIKE: set[object] = {np.add, np.subtract, np.maximum, np.minimum, np.fmax, np.fmin, np.hypot}
_KEEPING: set[object] = {np.negative, np.positive, np.absolute, np.fabs}
_COMPARING: set[object] = {np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal}
_TESTING: set[object] = {np.isnan, np.isfinite, np.sign}
_OF_ANGLES: set[object] = {np.sin, np.cos, np.tan}
_POWERS: dict[object, Fraction] = {np.sqrt: Fraction(1, 2), np.square: Fraction(2)}
_SUMMARIES: set[object] = {
    *(np.max, np.min, np.mean, np.median, np.sum, np.std, np.ptp, np.percentile, np.quantile),
    *(np.nanmax, np.nanmin, np.nanmean, np.nanmedian, np.cumsum, np.diff, np.sort, np.linalg.norm),
}
_AXES = {"axis", "keepdims", "ddof", "q"}
_POSITIONS: set[object] = {np.argmax, np.argmin, np.nanargmax, np.nanargmin, np.argsort, np.shape, np.ndim, np.size}


class Quantity(NDArrayOperatorsMixin):
    """`Quantity(30, "cm")`, `Quantity("30 cm")`, `Quantity([1, 2], "kN")`, or a list of quantities joined as one.

    A missing entry is NaN. `partial` is true if it comes from an analysis or a case with no answer, and passes to
    whatever is computed from it.
    """

    __slots__ = ("_dimension", "_si", "_unit", "partial")
    _si: NDArray[np.float64]
    _dimension: Dimension
    _unit: Unit | None
    partial: bool

    def __init__(self, value: ArrayLike | Sequence[Quantity | None], unit: str = "") -> None:
        if isinstance(value, list | tuple) and not unit and any(isinstance(each, Quantity) for each in value):
            entries = [
                each if isinstance(each, Quantity) else Quantity(np.nan if each is None else each) for each in value
            ]
            self._dimension, self._unit = _common_dimension(value, entries), None
            self._si, self.partial = _frozen(np.array([each._si for each in entries])), any(x.partial for x in entries)
            return
        if isinstance(value, str):
            written = _WRITTEN.fullmatch(unicodedata.normalize("NFKC", value).replace("\u2212", "-"))
            if written is None or unit:
                raise refusal(f"`{value}` is not a quantity", 'write Quantity("30 cm") or Quantity(30, "cm")')
            value, unit = float(written[1]), written[2].strip()
        given, numbers = _unit(unit), _numbers(value)
        if numbers.ndim == 0 and np.isfinite(numbers):
            # Exact, as in a program, so that 30 cm and 300 mm are the same float and key the same stored result.
            numbers = np.array(float(Fraction(repr(float(numbers))) * given.size))
        else:
            numbers = np.asarray(
                numbers * float(given.size.numerator) / float(given.size.denominator), dtype=np.float64
            )
        self._si, self._dimension, self._unit, self.partial = _frozen(numbers), given.dimension, given, False

    @property
    def unit(self) -> str:
        """The coherent SI unit, as in `--json`. It is empty for a ratio."""
        return si_unit(self._dimension)

    def to(self, unit: str) -> Any:
        """The bare float, or a new array, in this unit."""
        wanted = _unit(unit)
        if wanted.dimension is not self._dimension:
            raise refusal(f"{describe_dimension(self._dimension)} cannot be given in `{unit}`", _strip(self))
        return _bare(self._si * float(wanted.size.denominator) / float(wanted.size.numerator))

    @property
    def missing(self) -> Any:
        """Whether there is no value, for each entry."""
        return _bare(np.isnan(self._si))

    @property
    def shape(self) -> tuple[int, ...]:
        return self._si.shape

    def max(self, axis: int | None = None) -> Quantity:
        return self._like(self._si.max(axis))

    def min(self, axis: int | None = None) -> Quantity:
        return self._like(self._si.min(axis))

    def mean(self, axis: int | None = None) -> Quantity:
        return self._like(self._si.mean(axis))

    def sum(self, axis: int | None = None) -> Quantity:
        return self._like(self._si.sum(axis))

    def _like(self, si: ArrayLike) -> Quantity:
        return from_si(si, self._dimension, self.partial)

    def __len__(self) -> int:
        return len(self._si)

    def __getitem__(self, index: Any) -> Quantity:
        return self._like(self._si[index])

    def __iter__(self) -> Iterator[Quantity]:
        return map(self._like, self._si)

    def __bool__(self) -> bool:
        return bool(self._si)

    def __float__(self) -> float:
        return float(self.__array__())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        if self._dimension is not RATIO:
            raise refusal(f"{describe_dimension(self._dimension)} would lose its unit here", _strip(self))
        return np.array(self._si, dtype=dtype, copy=copy)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        # `a += b` asks for the answer in `a`. It gets a new quantity, so that no result is ever changed.
        target = options.pop("out", inputs[:1])[0]
        if method != "__call__" or options or target is not inputs[0]:
            return NotImplemented
        if ufunc in (np.equal, np.not_equal) and any(each is None for each in inputs):
            return ufunc is np.not_equal
        operands = [each if isinstance(each, Quantity) else from_si(_numbers(each), RATIO) for each in inputs]
        dimension = _dimension_of(ufunc, inputs, operands)
        answer = ufunc(*(each._si for each in operands))
        if dimension is None:
            return _bare(answer)
        return from_si(answer, dimension, any(each.partial for each in operands))

    def __array_function__(self, function: Callable[..., Any], types: Any, arguments: Any, options: Any) -> Any:
        if function in _SUMMARIES | _POSITIONS and arguments and arguments[0] is self and options.keys() <= _AXES:
            answer = function(self._si, *arguments[1:], **options)
            return self._like(answer) if function in _SUMMARIES else answer
        return function(*map(_as_ratio, arguments), **{name: _as_ratio(each) for name, each in options.items()})

    def __format__(self, specification: str) -> str:
        size = float(np.abs(self._si[np.isfinite(self._si)]).max(initial=0))
        unit = self._unit or display_unit(self._dimension, size)

        def figure(number: Any) -> str:
            return "missing" if np.isnan(number) else format(number + 0.0, specification or ".6g")

        text = np.array2string(self._si / unit.factor, threshold=12, separator=", ", formatter={"all": figure})
        return " ".join(filter(None, (text, unit.text, "(PARTIAL)" * self.partial)))

    def __repr__(self) -> str:
        return format(self)


def from_si(si: ArrayLike, dimension: Dimension, partial: bool = False) -> Quantity:
    quantity = Quantity.__new__(Quantity)
    quantity._si, quantity._dimension = _frozen(np.asarray(si, dtype=np.float64)), dimension
    quantity._unit, quantity.partial = None, partial
    return quantity


def _dimension_of(ufunc: np.ufunc, inputs: tuple[Any, ...], operands: list[Quantity]) -> Dimension | None:
    """That of the answer, or None if the answer is no quantity."""
    first, last = operands[0]._dimension, operands[-1]._dimension
    if ufunc in _ALIKE | _COMPARING:
        common = _common_dimension(inputs, operands)
        return None if ufunc in _COMPARING else common
    if ufunc in _KEEPING | _TESTING:
        return first if ufunc in _KEEPING else None
    if ufunc is np.multiply or ufunc is np.divide:
        return first * last if ufunc is np.multiply else first / last
    if ufunc in _POWERS:
        return first ** _POWERS[ufunc]
    if ufunc is np.power and last is RATIO and not operands[1].shape:
        return first ** Fraction(float(operands[1])).limit_denominator(1000)
    for operand in operands:
        if operand._dimension is not RATIO and not (ufunc in _OF_ANGLES and first is ANGLE):
            cause = f"numpy's `{ufunc.__name__}` cannot take {describe_dimension(operand._dimension)}"
            raise refusal(cause, _strip(operand))
    return None


def _common_dimension(given: Sequence[object], quantities: Sequence[Quantity]) -> Dimension:
    """As in a program, a bare 0 or a missing value goes with any dimension."""
    free = [each is None or (isinstance(each, int | float) and each == 0) for each in given]
    first, *others = dict.fromkeys(each._dimension for each, fits in zip(quantities, free, strict=True) if not fits)
    if others:
        cause = f"{describe_dimension(first)} and {describe_dimension(others[0])} do not go together"
        raise refusal(cause, 'give each a unit of the same kind, as in rcm.Quantity(5, "mm")')
    return first


def _unit(text: str) -> Unit:
    try:
        return parse_unit(text)
    except UnitError as error:
        raise refusal(error.cause, error.fix) from None


def _strip(quantity: Quantity) -> str:
    return f'take the bare numbers in a unit of your choice, as in .to("{quantity.unit}")'


def _numbers(value: object) -> NDArray[np.float64]:
    """Anything else, such as another library's array, might be stripped of its own unit or mask."""
    if isinstance(value, list | tuple):
        return np.array([np.nan if each is None else _numbers(each) for each in value], dtype=np.float64)
    if not (isinstance(value, int | float | range | np.generic) or type(value) is np.ndarray):
        kind = f"{type(value).__module__}.{type(value).__name__}".removeprefix("builtins.")
        raise refusal(f"bare numbers are needed here, and not this {kind}", "give a number, a list or a numpy array")
    return np.asarray(value, dtype=np.float64)


def _as_ratio(argument: Any) -> Any:
    if type(argument) in (list, tuple):
        return type(argument)(map(_as_ratio, argument))
    return np.asarray(argument) if isinstance(argument, Quantity) else argument


def _frozen(numbers: NDArray[np.float64]) -> NDArray[np.float64]:
    view = numbers.view()
    view.flags.writeable = False
    return view


def _bare(numbers: Any) -> Any:
    return numbers if np.ndim(numbers) else numbers.item()
