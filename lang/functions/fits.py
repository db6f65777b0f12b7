"""Lines and ellipses through measured points. What a fit must be like to be trusted is for the standard library."""

import math
from collections.abc import Sequence

from ..units import ANGLE, Dimension
from ..values.arithmetic import finite, same_steps
from ..values.core import NAN, Boolean, Fault, List, Missing, Quantity, Record, Series, Unknown, Value
from ..values.expectations import OPTIONAL, Field, Number, Numbers
from .lists import numbers_in
from .maths import common_dimension
from .registry import builtin

_X, _Y = Field("x", Numbers()), Field("y", Numbers())
Points = tuple[Sequence[float], Sequence[float]]


def _points(x: Value, y: Value) -> tuple[Points | None, Dimension | None, Dimension | None]:
    """The coordinates and their dimensions, each None if it is not known."""
    if isinstance(x, Series) and isinstance(y, Series):
        same_steps(x, y)
    (xs, across), (ys, up) = numbers_in(x), numbers_in(y)
    if xs is None or ys is None or any(map(math.isnan, (*xs[:1], *ys[:1]))):
        return None, across, up
    if len(xs) != len(ys):
        raise Fault(f"`x` has {len(xs)} values and `y` has {len(ys)}", content=True, argument="y")
    return (xs, ys), across, up


def _least_squares(xs: Sequence[float], ys: Sequence[float]) -> tuple[float, float, float, float]:
    """The slope, the intercept, the sum of squared residuals, and that of `x` about its mean."""
    if len(set(xs)) < 2:
        raise Fault("a line needs points at two or more different `x`", content=True, argument="x")
    try:
        mean_x, mean_y = math.fsum(xs) / len(xs), math.fsum(ys) / len(ys)
        centred = [(x - mean_x, y - mean_y) for x, y in zip(xs, ys, strict=True)]
        spread = math.fsum(x**2 for x, _ in centred)
        slope = math.fsum(x * y for x, y in centred) / spread if len(set(ys)) > 1 else 0.0
        squares = math.fsum((y - slope * x) ** 2 for x, y in centred)
        return slope, mean_y - slope * mean_x, squares, squares / spread
    except (ArithmeticError, ValueError):
        raise Fault("the numbers are too large or too small to fit a line to", content=True) from None


@builtin("fit_line", _X, _Y)
def _fit_line(x: Value, y: Value) -> Value:
    """The least-squares line: `.slope`, `.intercept`, the `.scatter` of `y` about it, and the `.slope_error`.

    The last two are standard errors, and are missing if there are only two points.
    """
    points, across, up = _points(x, y)
    slope, intercept, squares, slope_squares = _least_squares(*points) if points else (NAN,) * 4
    if across is None or up is None:
        return Unknown()
    freedom = len(points[0]) - 2 if points else NAN

    def error(total: float, dimension: Dimension) -> Value:
        if freedom == 0:
            return Missing("a line through two points shows no scatter", dimension)
        return Quantity(finite(math.sqrt(total / freedom)), dimension)

    return Record(
        {
            "slope": Quantity(finite(slope), up / across),
            "intercept": Quantity(finite(intercept), up),
            "scatter": error(squares, up),
            "slope_error": error(slope_squares, up / across),
        }
    )


@builtin("fit_ellipse", _X, _Y, Field("tolerance", Number(), default=OPTIONAL))
def _fit_ellipse(x: Value, y: Value, tolerance: Quantity | None) -> Value:
    """The ellipse through most of the points. Those far from it are set aside, but none within the `tolerance`.

    It has `.centre_x`, `.centre_y`, `.semi_major`, `.semi_minor`, the `.tilt` of its long axis (missing if it cannot be
    told from a circle), the `.scatter` of the points kept, the angle of their `.coverage`, and `.axes_error`, the
    standard error of the difference of the semi-axes. `.points` is a table of `x`, `y`, `offset` (outwards) and `kept`.
    """
    points, across, up = _points(x, y)
    size = common_dimension(*(Quantity(NAN, each) for each in (across, up) if each), *filter(None, [tolerance]))
    if points is None and across is None and up is None:
        return Unknown()
    lengths = ("centre_x", "centre_y", "semi_major", "semi_minor", "scatter", "axes_error")
    dimensions = dict.fromkeys(lengths, size) | {"tilt": ANGLE, "coverage": ANGLE}

    def point(x: float, y: float, offset: float, kept: bool | None) -> Record:
        place = {"x": Quantity(x, size), "y": Quantity(y, size), "offset": Quantity(offset, size)}
        return Record({**place, "kept": Boolean(kept)})

    fields: dict[str, Value] = {name: Quantity(NAN, dimension) for name, dimension in dimensions.items()}
    fields["points"] = List(None, sample=point(NAN, NAN, NAN, None))
    if points and (tolerance is None or tolerance.known):
        from .ellipse import fit_ellipse

        fit = fit_ellipse(*points, tolerance.value if tolerance else 0.0)
        fields = {name: Quantity(getattr(fit, name), dimension) for name, dimension in dimensions.items()}
        fields["points"] = List(map(point, *points, fit.offsets, fit.kept))
        if fit.semi_major - fit.semi_minor <= max(3 * fit.axes_error, 1e-9 * fit.semi_major):
            fields["tilt"] = Missing("the ellipse cannot be told from a circle, so it has no tilt", ANGLE)
    return Record(fields)
