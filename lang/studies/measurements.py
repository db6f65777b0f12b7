"""Sets the readings of a back-analysis beside what a case predicts for them."""

from collections.abc import Mapping
from typing import NamedTuple

from ..spelling import suggest
from ..units import Dimension, describe_dimension
from ..values.core import NAN, Fault, List, Missing, Quantity, Record, Series, Unknown, Value
from ..values.items import Item
from ..values.words import describe, mismatch


class Reading(NamedTuple):
    column: str
    row: int
    value: float
    error: float


def number_of(value: Value | None) -> float:
    return value.value if isinstance(value, Quantity) else NAN


def dimension_in(value: Value) -> Dimension | None:
    """Of a number, or of the numbers in a list."""
    entries = value.items or (value.sample,) if isinstance(value, List) else (value,)
    return next((it.dimension for it in entries if isinstance(it, Quantity | Missing) and it.dimension), None)


def _cell(row: Value, column: str) -> Value | None:
    return row.find(column) if isinstance(row, Record) else Unknown()


class Measurements:
    """`columns` are those that `error` names. `readings` are their cells that are not blank."""

    def __init__(self, item: Item) -> None:
        table, errors = item.fields.get("measured"), item.fields.get("error")
        self._table = table if isinstance(table, List) else List(None)
        self._rows = self._table.items
        self.columns: dict[str, Dimension | None] = {}
        self.readings: list[Reading] = []
        if isinstance(errors, Record) and not errors.fields:
            raise Fault("`error` names no column", "write it as `{ closure = 0.5 mm }`", argument="error")
        for column, error in errors.fields.items() if isinstance(errors, Record) else ():
            self._take(column, error)
        if self.columns and self._rows is not None and not self.readings:
            raise Fault("there are no readings to fit", content=True, argument="measured")

    def _take(self, column: str, error: Value) -> None:
        sample = self._table.sample
        if (example := _cell(sample, column)) is None:
            fix = suggest(column, sample.fields if isinstance(sample, Record) else (), "it has")
            raise Fault(f"`measured` has no column `{column}`", fix, argument="error")
        cells = [_cell(row, column) or Unknown() for row in self._rows or ()]
        errors = self._for_each_row(error, f"the error of `{column}`", "error")
        for values, argument in ((cells or [example], "measured"), (errors or [], "error")):
            if odd := next((it for it in values if not isinstance(it, Quantity | Missing | Unknown)), None):
                fault = mismatch(odd, f"`{column}` must hold numbers, but it holds {describe(odd)}")
                raise Fault(fault.cause, fault.fix, argument=argument)
        self.columns[column] = dimension_in(List(cells, sample=example))
        self._check_dimension(column, error, "its error", "error")
        for row, (cell, own) in enumerate(zip(cells, errors or [Unknown()] * len(cells), strict=False)):
            if isinstance(cell, Missing):
                continue
            if isinstance(own, Missing) or number_of(own) <= 0:
                cause = f"the error of `{column}` must be above zero, and in row {row + 1} it is not"
                raise Fault(cause, content=True, argument="error")
            self.readings.append(Reading(column, row, number_of(cell), number_of(own)))

    def _for_each_row(self, value: Value, what: str, argument: str) -> list[Value] | None:
        """One value stands for every row. None if they are not known."""
        if not isinstance(value, List):
            return [value] * len(self._rows or [value])
        if value.items is not None and self._rows is not None and len(value.items) != len(self._rows):
            cause = f"{what} has {len(value.items)} entries, but `measured` has {len(self._rows)} rows"
            raise Fault(cause, "give one for each row", content=True, argument=argument)
        return None if value.items is None else list(value.items)

    def _check_dimension(self, column: str, value: Value, what: str, argument: str) -> None:
        own, other = self.columns[column], dimension_in(value)
        if own and other and own is not other and number_of(value) != 0:
            cause = f"`{column}` is measured as {describe_dimension(own)}, but {what} is {describe_dimension(other)}"
            raise Fault(cause, argument=argument)

    def check(self, subject: str, results: Mapping[str, Value]) -> None:
        """That a case predicts every column."""
        for column in self.columns:
            if (result := results.get(column)) is None:
                how = f"make it a `fn` that gives a record, as in `{{ {column} = resample(...) }}`"
                raise Fault(f"`{subject}` gives no `{column}`", suggest(column, results) or how, argument="of")
            entry = result.sample if isinstance(result, List) else result
            if not isinstance(entry, Quantity | Missing | Unknown):
                fix = "take a value for each row from it, with `resample`" if isinstance(entry, Series) else None
                raise Fault(f"`{subject}` gives {describe(entry)} for `{column}`", fix, argument="of")
            self._check_dimension(column, result, "its prediction", "of")
            self._for_each_row(result, f"the prediction of `{column}`", "of")

    def predictions(self, results: Mapping[str, Value]) -> dict[str, list[float]]:
        """For each row. NaN where there is none."""
        found = {name: self._for_each_row(results[name], f"the prediction of `{name}`", "of") for name in self.columns}
        return {name: [*map(number_of, each or [Unknown()] * len(self._rows or ()))] for name, each in found.items()}

    def misfits(self, results: Mapping[str, Value]) -> list[float]:
        predicted = self.predictions(results)
        return [(predicted[each.column][each.row] - each.value) / each.error for each in self.readings]

    def residuals(self, results: Mapping[str, Value] | None) -> List:
        """The table, with each column's fitted value, and the reading less that. With no results, only its shape."""
        predicted = self.predictions(results) if results else {}

        def row_of(row: Value, index: int) -> Record:
            fields = dict(row.fields) if isinstance(row, Record) else {}
            for column, dimension in self.columns.items():
                fitted, cell = predicted[column][index] if predicted else NAN, _cell(row, column)
                for word, number in (("fitted", fitted), ("residual", number_of(cell) - fitted)):
                    blank = Missing("there is no reading, or no prediction", dimension) if predicted else Unknown()
                    known = number == number or not predicted
                    fields[f"{column}_{word}"] = Quantity(number, dimension) if dimension and known else blank
            return Record(fields)

        if not predicted:
            return List(None, sample=row_of(self._table.sample, 0) if isinstance(self._table.sample, Record) else None)
        return List(row_of(row, index) for index, row in enumerate(self._rows or ()))
