"""`plot`: curves of series, or of the columns of a table."""

from ..values.core import Boolean, List, Missing, Quantity, Series, Text, Unknown, Value
from ..values.expectations import OPTIONAL, Derived, Expectation, Field, Several, Words, by_name
from ..values.words import describe, mismatch
from .schema import Kind


class _Column(Expectation):
    """Any entry may be missing."""

    def __init__(self, phrase: str, noun: str, *kinds: type[Value]) -> None:
        self.phrase, self._noun, self._kinds = phrase, noun, (*kinds, Missing, Unknown)

    def _accept(self, value: Value, name: str) -> Value:
        if not isinstance(value, Series | List):
            raise self._refuse(value, name)
        for entry in value.items or (value.sample,) if isinstance(value, List) else ():
            if not isinstance(entry, self._kinds):
                raise mismatch(entry, f"`{name}` must hold {self._noun}, but it holds {describe(entry)}")
        return value


class _Columns(Expectation):
    """One column or several. It always gives a list of them."""

    def __init__(self, each: _Column) -> None:
        self._each, self.phrase = each, f"{each.phrase}, or a list of those"

    def _accept(self, value: Value, name: str) -> Value:
        entries = value.items or (value.sample,) if isinstance(value, List) else ()
        several = any(isinstance(entry, List | Series) for entry in entries)
        return Several(self._each).accept(value if several else List([value]), name)


_CURVES = _Columns(_Column("a series or a list of numbers", "numbers", Quantity))
_GROUPS = _Columns(_Column("a list of names or numbers", "text, numbers, or true and false", Quantity, Text, Boolean))
_SCALE, _LINEAR = Words("linear", "log"), Text("linear")

KINDS = (
    Kind(
        "plot",
        "plot",
        "Curves to draw. A blank or missing value leaves a gap, and is counted under the plot.",
        by_name(
            Field("x", _CURVES, "One for all the curves, or one for each."),
            Field("y", _CURVES, "One for each curve."),
            Field("by", _GROUPS, "Splits each `y` into a curve for every value. One for all, or one each.", OPTIONAL),
            Field("style", Several(Words("lines", "points")), "One for all, or one for each `y`.", Text("lines")),
            Field("low", _CURVES, "The lower edge of a shaded band round the first `y`, or the first few.", OPTIONAL),
            Field("high", _CURVES, "The upper edge.", OPTIONAL),
            Field("x_scale", _SCALE, "Values that are not above zero are left off a logarithmic axis.", _LINEAR),
            Field("y_scale", _SCALE, "Likewise.", _LINEAR),
            Field("title", Words(), "Shown above.", Derived("`y` against `x`")),
            Field("x_label", Words(), "Without the unit.", Derived("`x` as written")),
            Field("y_label", Words(), "Without the unit.", Derived("`y` as written")),
            Field("labels", Several(Words()), "One for each `y`.", Derived("each as written")),
        ),
    ),
)
