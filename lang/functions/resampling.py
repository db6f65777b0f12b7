"""Whole lists of samples at once, where a loop over them would take too many steps."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from operator import mul

from ..units import Dimension, format_quantity
from ..values.arithmetic import finite
from ..values.core import NAN, Fault, List, Quantity, Unknown, Value
from ..values.expectations import Field, Numbers
from .lists import numbers_in
from .maths import common_dimension
from .registry import Context, builtin

_X, _Y = Field("x", Numbers()), Field("y", Numbers())
_ROUNDING = 1e-9
"""Of the range of `x`: a place may lie outside it by this much."""
_PRODUCTS_PER_STEP = 200


def _listed(numbers: Sequence[float] | None, dimension: Dimension | None) -> Value:
    if dimension is None:
        return List(None, sample=Unknown())
    entries = None if numbers is None else [Quantity(finite(number), dimension) for number in numbers]
    return List(entries, sample=Quantity(NAN, dimension))


class _Polyline:
    """Straight lines through points, and the places at which they are read. `places` is None until all are known."""

    def __init__(self, x: Value, y: Value, at: Value, name: str) -> None:
        (xs, self.x_dimension), (ys, self.y_dimension), (places, dimension) = map(numbers_in, (x, y, at))
        if self.x_dimension and dimension:
            common_dimension(Quantity(NAN, self.x_dimension), Quantity(NAN, dimension))
        self.x, self.y = xs or (), ys or ()
        self.places: list[float] | None = None
        if xs is None or ys is None or places is None:
            return
        if len(xs) != len(ys) or not xs:
            raise Fault(f"a curve needs as many of each, and some, but there are {len(xs)} and {len(ys)}", content=True)
        if any(after < before for before, after in pairwise(xs)):
            raise Fault("`x` must never fall", "sort the points", content=True, argument="x")
        self.places = [min(max(place, xs[0]), xs[-1]) for place in places]
        for place, held in zip(places, self.places, strict=True):
            if dimension and abs(place - held) > _ROUNDING * (xs[-1] - xs[0]):
                shown, start, end = (format_quantity(number, dimension) for number in (place, xs[0], xs[-1]))
                cause = f"{shown} is outside the points, which run from {start} to {end}"
                raise Fault(cause, content=True, argument=name)

    def height(self, place: float) -> float:
        first, beyond = bisect_left(self.x, place), bisect_right(self.x, place)
        if first < beyond:
            return (self.y[first] + self.y[beyond - 1]) / 2
        share = (place - self.x[first - 1]) / (self.x[first] - self.x[first - 1])
        return self.y[first - 1] + share * (self.y[first] - self.y[first - 1])

    def areas(self, places: Sequence[float]) -> list[float]:
        strips = ((b - a) * (p + q) / 2 for (a, p), (b, q) in pairwise(zip(self.x, self.y, strict=True)))
        totals = list(accumulate(strips, initial=0.0))
        found = []
        for place in places:
            before = bisect_right(self.x, place) - 1
            found.append(totals[before] + (place - self.x[before]) * (self.y[before] + self.height(place)) / 2)
        return found


@builtin("resample", _X, _Y, Field("at", Numbers()))
def _resample(x: Value, y: Value, at: Value) -> Value:
    """`y` on straight lines between the points, at each place in the list `at`. `x` must never fall.

    Two points with one `x` make a jump, and at the jump itself the result is their mean.
    """
    line = _Polyline(x, y, at, "at")
    return _listed(line.places and [line.height(place) for place in line.places], line.y_dimension)


@builtin("integrate", _X, _Y, Field("to", Numbers()))
def _integrate(x: Value, y: Value, to: Value) -> Value:
    """The area under straight lines between the points, from the first `x` to each place in the list `to`."""
    line = _Polyline(x, y, to, "to")
    dimension = line.x_dimension * line.y_dimension if line.x_dimension and line.y_dimension else None
    return _listed(line.places and line.areas(line.places), dimension)


@builtin("convolve", Field("values", Numbers()), Field("weights", Numbers()), in_context=True)
def _convolve(context: Context, values: Value, weights: Value) -> Value:
    """For each entry: itself times the first weight, plus the one before it times the second, and so on.

    So `[1, -1]` gives the change from each entry to the next, starting from zero.
    """
    (numbers, first), (factors, second) = numbers_in(values), numbers_in(weights)
    dimension = first * second if first and second else None
    if numbers is None or factors is None:
        return _listed(None, dimension)
    reach = min(len(numbers), len(factors))
    context.run.spend(len(numbers) * reach // _PRODUCTS_PER_STEP, context.site)
    windows = (numbers[max(end - reach, 0) : end] for end in range(1, len(numbers) + 1))
    return _listed([sum(map(mul, reversed(window), factors)) for window in windows], dimension)
