"""Python values as the text that `--set` takes, so that both ways of giving a parameter meet the same checks."""

import math
import os
import re
from collections.abc import Mapping, Sequence
from datetime import date
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..errors import refusal
from ..quantity import Quantity

Parameter: TypeAlias = (
    str | float | Quantity | os.PathLike[str] | date | Sequence[Any] | Mapping[str, Any] | NDArray[Any] | np.generic
)

_OPERATOR = re.compile(r"([*/])(?![^(]*\))")
_UNWRITABLE = re.compile(r'[\r\n]|\\"|\\$')


def settings_from(parameters: Mapping[str, object]) -> dict[str, str]:
    return {name: _setting(name, value) for name, value in parameters.items()}


def _setting(name: str, value: object) -> str:
    if value is None:
        raise refusal(f"`{name}` is given None", "leave it out to take its default")
    if isinstance(value, date):
        return value.isoformat()
    return os.fspath(value) if isinstance(value, str | os.PathLike) else _expression(name, value)


def _expression(name: str, value: object) -> str:
    if isinstance(value, Quantity):
        if value.partial:
            raise refusal(f"`{name}` is given a partial value, from an analysis or a case that gave no answer")
        return _expression(name, list(value)) if value.shape else _quantity(name, value)
    # Not a subclass of ndarray, which may hold a unit or a mask that would be lost.
    if type(value) is np.ndarray or isinstance(value, np.bool_ | np.floating):
        return _expression(name, value.tolist())
    if value is None or isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Real):
        return _number(name, value)
    if isinstance(value, str | os.PathLike):
        if _UNWRITABLE.search(text := os.fspath(value)):
            raise refusal(f"`{name}` holds the text {text!r}, which a program cannot spell")
        return '"' + text.replace('"', '\\"') + '"'
    if isinstance(value, list | tuple | range):
        return f"[{', '.join(_expression(name, entry) for entry in value)}]"
    if isinstance(value, Mapping) and all(isinstance(key, str) and key.isidentifier() for key in value):
        return f"{{ {', '.join(f'{key} = {_expression(name, entry)}' for key, entry in value.items())} }}"
    fix = 'give text such as "30 cm", an rcm.Quantity, a number, a path, or a list or dict of them'
    raise refusal(f"`{name}` cannot take this {type(value).__name__}", fix)


def _number(name: str, number: Any) -> str:
    if not isinstance(number, Integral) and not math.isfinite(number):
        raise refusal(f"`{name}` is given {number}, which is missing or not a real number")
    return str(number) if isinstance(number, Integral) else repr(float(number))


def _quantity(name: str, quantity: Quantity) -> str:
    number = _number(name, quantity.to(quantity.unit))
    first, *rest = _OPERATOR.split(quantity.unit)
    # `3 N/m` is refused where `m` is also a name, but `3 N / 1 m` never is.
    factors = [f"{operator} 1 {unit}" for operator, unit in zip(rest[::2], rest[1::2], strict=True)]
    return " ".join(filter(None, [number, "" if first == "1" else first, *factors]))
