"""Tables of cases for a study: every combination of some values, or samples of uncertain ones."""

from itertools import product
from math import prod

from .. import limits
from ..kinds.distributions import dimension_of
from ..spelling import suggest
from ..units import RATIO
from ..values.core import NAN, Fault, List, Quantity, Record, Text, Unknown, Value, blurred
from ..values.expectations import LIST, OPTIONAL, RECORD, TABLE, Between, Field, Made, Several, Words
from ..values.items import Item
from ..values.tables import records
from .registry import Context, builtin

_DISTRIBUTION = Made(
    "distribution", fix="write one such as `normal(...)`; what does not vary goes in a study's `given`"
)
_COEFFICIENT = Between("-1", "1")
_ROWS_TO_AN_ALLOWANCE = 25
"""Together they earn the work that one row of a file does: enough to put each through a formula."""


def _afford(context: Context, rows: int, columns: int, argument: str) -> None:
    if rows > context.run.list_length:
        cause = f"the table would have more rows than the limit of {context.run.list_length:,}"
        raise Fault(cause, content=True, argument=argument)
    if rows * columns > limits.CELLS:
        cause = f"the table would have more cells than the limit of {limits.CELLS:,}"
        raise Fault(cause, content=True, argument=argument)
    context.run.allow(context.site.node, rows // _ROWS_TO_AN_ALLOWANCE)
    context.run.spend(rows * columns // 4, context.site)


def _columns(record: Record, name: str) -> dict[str, Value]:
    if not record.fields:
        raise Fault(f"`{name}` is an empty record", "give it a field for each column", argument=name)
    return dict(record.fields)


@builtin("grid", Field("values", RECORD), keeps_marks=True, in_context=True)
def _grid(context: Context, values: Record) -> Value:
    """A table of every combination, from a record with a list for each column. The last column changes fastest."""
    axes = {name: LIST.accept(each, name) for name, each in _columns(values, "values").items()}
    sample = Record({name: blurred(each.sample) if isinstance(each, List) else each for name, each in axes.items()})
    known = [each.items for each in axes.values() if isinstance(each, List) and each.items is not None]
    if len(known) < len(axes):
        return List(None, values.all_marks, sample)
    _afford(context, prod(map(len, known)), len(axes), "values")
    rows = [Record(dict(zip(axes, row, strict=True))) for row in product(*known)]
    return List(rows, values.marks.union(*(each.marks for each in axes.values())), sample)


def _example(distribution: Value) -> Value:
    if not isinstance(distribution, Item):
        return Unknown()
    if distribution.kind == "discrete":
        values = distribution.fields.get("values")
        return blurred(values.sample) if isinstance(values, List) else Unknown()
    dimension = dimension_of(distribution)
    return Quantity(NAN, dimension) if dimension else Unknown()


def _pairs(table: List | None, names: list[str]) -> dict[tuple[str, str], float] | None:
    """None if they are not known."""
    if table is None or table.items is None:
        return None if table else {}
    pairs = {}
    for row in table.items:
        if not isinstance(row, Record):
            return None
        if set(row.fields) != {"between", "coefficient"}:
            fix = 'write `[{ between = ["a", "b"]; coefficient = 0.5 }]`'
            raise Fault("each correlation has a `between` and a `coefficient`", fix)
        between = Several(Words()).accept(row.fields["between"], "between")
        coefficient = _COEFFICIENT.accept(row.fields["coefficient"], "coefficient")
        if not (isinstance(between, List) and isinstance(coefficient, Quantity) and coefficient.known):
            return None
        pair = [each.value if isinstance(each, Text) else None for each in between.items or (Unknown(),)]
        if None in pair:
            return None
        if len(set(pair)) != 2 or len(pair) != 2:
            raise Fault("`between` must name two different inputs", content=True)
        first, second = sorted(map(str, pair))
        for name in (first, second):
            if name not in names:
                raise Fault(f"there is no input `{name}`", suggest(name, names, "there are"), content=True)
        if (first, second) in pairs:
            raise Fault(f"the correlation of `{first}` and `{second}` is given twice", "remove one", content=True)
        pairs[first, second] = coefficient.value
    return pairs


@builtin(
    "samples",
    Field("inputs", RECORD),
    Field("count", Between("1", "1000000000", whole=True)),
    Field("seed", Between("0", "1000000000", whole=True), default=Quantity(1.0, RATIO)),
    Field("method", Words("latin_hypercube", "random"), default=Text("latin_hypercube")),
    Field("correlation", TABLE, default=OPTIONAL),
    in_context=True,
)
def _samples(
    context: Context, inputs: Record, count: Quantity, seed: Quantity, method: Text, correlation: List | None
) -> Value:
    """A table of `count` rows, drawn from a record with a distribution for each column.

    A seed always gives the same table. `method` may be "random". `correlation` is a table of `between`, a list of two
    names, and `coefficient`.
    """
    given = {name: _DISTRIBUTION.accept(each, name) for name, each in _columns(inputs, "inputs").items()}
    sample = Record({name: _example(each) for name, each in given.items()})
    try:
        pairs = _pairs(correlation, list(given))
    except Fault as fault:
        fault.argument = "correlation"
        raise
    if count.known:
        _afford(context, int(count.value), len(given), "count")
    items = {name: each for name, each in given.items() if isinstance(each, Item) and each.sound}
    if len(items) < len(given) or pairs is None or not (count.known and seed.known and method.value):
        return List(None, sample=sample)

    from ..uncertainty.drawing import draw
    from ..uncertainty.quantiles import choices, quantiles

    columns: dict[str, list[Value]] = {}
    for name, shares in draw(items, int(count.value), int(seed.value), method.value != "random", pairs).items():
        if (item := items[name]).kind == "discrete":
            columns[name] = [item.entries("values")[position] for position in choices(item, shares)]
        else:
            dimension = dimension_of(item) or RATIO
            columns[name] = [Quantity(value, dimension) for value in quantiles(item.named(name), shares)]
    return List(records(Record, columns, [columns[name] for name in items if items[name].kind == "discrete"]))
