"""Reading many series at one step."""

from ..values.core import NAN, List, Missing, Quantity, Record, Series, Value
from ..values.expectations import ANYTHING, OPTIONAL, SERIES, Expectation, Field
from .registry import builtin
from .series import STAGE, at_peak, during


class _OrNone(Expectation):
    def __init__(self, expects: Expectation) -> None:
        self.expects, self.phrase = expects, expects.phrase

    def _accept(self, value: Value, name: str) -> Value:
        return value if isinstance(value, Missing) and value.why is None else self.expects.accept(value, name)


@builtin(
    "at_instant",
    Field("results", ANYTHING),
    Field("peak_of", _OrNone(SERIES), default=OPTIONAL),
    Field("stage", _OrNone(STAGE), default=OPTIONAL),
)
def _at_instant(results: Value, peak_of: Value | None, stage: Value | None) -> Value:
    """A table or record with each series in it read at the last step, or at the peak of `peak_of`. With a `stage`,
    only that stage counts.
    """

    def cut(series: Series) -> Value:
        return series if stage is None or isinstance(stage, Missing) else during(series, stage)

    of = cut(peak_of) if isinstance(peak_of, Series) else None

    def read(value: Value) -> Value:
        if isinstance(value, List):
            return List(value.items and map(read, value.items), sample=read(value.sample))
        if isinstance(value, Record):
            return Record({name: read(field) for name, field in value.fields.items()})
        if not isinstance(value, Series) or not isinstance(part := cut(value), Series):
            return value
        if of is None:
            return Quantity(part.values[-1] if part.values else NAN, part.dimension)
        return at_peak(part, of)

    return read(results)
