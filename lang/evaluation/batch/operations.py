"""Operators, members, types and built-in functions on columns. Numbers go quickly, and all else row by row."""

from collections.abc import Callable, Sequence
from functools import partial, reduce

from ...functions import Builtin
from ...values.arithmetic import NUMERIC, calculate
from ...values.comparison import HOLDS, TOLERANCE, compare, order
from ...values.core import NAN, ZERO, Boolean, Container, List, Missing, Quantity, Record, Series, Text, Value
from ...values.expectations import ANYTHING, Expectation, Number
from ...values.items import Item
from .. import members
from ..expressions import bulk
from ..scope import Module, Site
from .columns import Batch, Column, Declined, Numbers, Truths

_EXTREMES: dict[str, Callable[[Sequence[float], Sequence[float]], Sequence[float]]] = {
    "max": lambda first, second: [b if b > a else a for a, b in zip(first, second, strict=True)],
    "min": lambda first, second: [b if b < a else a for a, b in zip(first, second, strict=True)],
}
_MIRRORED = str.maketrans("<>", "><")
_SINGLE = {Quantity, Text, Boolean, Missing}


def spend_on(batch: Batch, *operands: Value, share: int = 1) -> None:
    """Going through a list or a series for each row counts as work."""
    if any(isinstance(operand, Column) for operand in operands):
        for operand in operands:
            if isinstance(operand, Container | Series) or (type(operand) is Column and operand.kinds - _SINGLE):
                batch.spend(sum(map(bulk, batch.values(operand))) // share)


def _numbers(batch: Batch, operands: Sequence[Value]) -> list[Numbers] | None:
    """The operands as columns of numbers, if they all are numbers and some differ from row to row."""
    if not any(isinstance(operand, Column) for operand in operands):
        return None
    columns = []
    for operand in operands:
        if isinstance(operand, Quantity) and operand.known:
            columns.append(Numbers([operand.value] * batch.count, operand.dimension))
        elif isinstance(operand, Column) and (column := batch.numbers(operand)):
            columns.append(column)
        else:
            return None
    return columns


def _shared(operands: Sequence[Value], columns: Sequence[Numbers]) -> bool:
    """Whether they have one dimension. A bare 0 fits any."""
    return len({column.dimension for each, column in zip(operands, columns, strict=True) if each is not ZERO}) == 1


def arithmetic(batch: Batch, sign: str, left: Value, right: Value) -> Value:
    if (columns := _numbers(batch, (left, right))) is None:
        spend_on(batch, left, right)
        return batch.apply(partial(calculate, sign), left, right)
    first, second = columns
    exponent = right if isinstance(right, Quantity) else Quantity(NAN, second.dimension)
    shape = calculate(sign, Quantity(NAN, first.dimension), exponent)
    if not isinstance(shape, Quantity):
        raise Declined
    return batch.finite(batch.each(NUMERIC[sign], first.cells, second.cells), shape.dimension)


def comparison(batch: Batch, sign: str, left: Value, right: Value) -> Sequence[bool]:
    if isinstance(left, Quantity) and isinstance(right, Column):
        return comparison(batch, sign.translate(_MIRRORED), right, left)
    columns = _numbers(batch, (left, right))
    if columns is None or not _shared((left, right), columns):
        spend_on(batch, left, right)
        return batch.truths(batch.apply(lambda a, b: Boolean(compare(sign, a, b)), left, right))
    holds = HOLDS[sign]
    if not isinstance(right, Quantity):
        return list(map(holds.__contains__, map(order, columns[0].cells, columns[1].cells)))
    # Only a number very near the limit needs the care that `order` takes.
    limit, below, above = right.value, -1 in holds, 1 in holds
    low, high = limit - 2 * TOLERANCE * abs(limit), limit + 2 * TOLERANCE * abs(limit)
    least, greatest = columns[0].ends
    if least > high or greatest < low:
        return [above if least > high else below] * batch.count
    return [below if x < low else above if x > high else order(x, limit) in holds for x in columns[0].cells]


def member(batch: Batch, owner: Value, name: str, site: Site) -> Value:
    if isinstance(owner, Column) and (found := owner.member(name)):
        return found
    return batch.apply(lambda each: _looked_up(batch, each, name, site), owner)


def _looked_up(batch: Batch, owner: Value, name: str, site: Site) -> Value:
    """The results of an analysis, and the names of a module that are not yet evaluated, take more than looking up."""
    if isinstance(owner, List) and owner.items:
        batch.spend(len(owner.items) // 4)
        return List([_looked_up(batch, each, name, site) for each in owner.items])
    binding = owner.scope.names.get(name) if isinstance(owner, Module) else None
    if isinstance(owner, Record) or (binding and binding.value) or (type(owner) is Item and owner.kind != "analysis"):
        return members.member(batch.run, owner, name, site)
    raise Declined


def entry(batch: Batch, owner: Value, index: Value, site: Site) -> Value:
    def of_one(each: Value, position: Value) -> Value:
        if isinstance(position, Text) and position.value is not None:
            return _looked_up(batch, each, position.value, site)
        return members.entry(batch.run, each, position, site)

    return batch.apply(of_one, owner, index)


def accepted(batch: Batch, expects: Expectation, name: str, value: Value, *, or_missing: bool = False) -> Value:
    if expects is ANYTHING:
        return value
    wanted = expects.dimension if type(expects) is Number and not expects.whole else None
    if wanted and isinstance(value, Column) and not (or_missing and Missing in value.kinds):
        column = batch.numbers(value)
        if column and column.dimension is wanted:
            return column
    return batch.apply(
        lambda each: expects.absent(each) if or_missing and type(each) is Missing else expects.accept(each, name), value
    )


def gathered(batch: Batch, builtin: Builtin, arguments: Sequence[Value]) -> Value:
    """A call such as `max(a, b)`."""
    if builtin.name in _EXTREMES and (columns := _numbers(batch, arguments)) and _shared(arguments, columns):
        dimension = next(column.dimension for each, column in zip(arguments, columns, strict=True) if each is not ZERO)
        return Numbers(reduce(_EXTREMES[builtin.name], [column.cells for column in columns]), dimension)
    return computed(batch, builtin, {next(iter(builtin.fields)): batch.apply(lambda *each: List(each), *arguments)})


def _at_a_glance(batch: Batch, name: str, given: dict[str, Value]) -> Column | None:
    """The functions that look at every row of a survey."""
    if name == "is_missing" and isinstance(given["x"], Numbers):
        return Truths([False] * batch.count)
    if name == "is_missing" and type(x := given["x"]) is Column:
        if Quantity in x.kinds:
            batch.set_aside([type(each) is Quantity and each.value != each.value for each in x.cells])
        return Truths([type(each) is Missing for each in x.cells])
    if name == "get" and isinstance(owner := given["record"], Column) and type(key := given["name"]) is Text:
        return owner.member(key.value or "")
    return None


def computed(batch: Batch, builtin: Builtin, given: dict[str, Value]) -> Value:
    if builtin.in_context:
        raise Declined
    if found := _at_a_glance(batch, builtin.name, given):
        return found
    values = {name: accepted(batch, builtin.fields[name].expects, name, each) for name, each in given.items()}
    if builtin.thorough:
        spend_on(batch, *values.values(), share=4)
    ordered = builtin.in_order(values)
    if not any(isinstance(each, Column) for each in ordered):
        return batch.apply(lambda: builtin.compute(*ordered))
    operands = [[None] * batch.count if each is None else batch.values(each) for each in ordered]
    return batch.column(batch.each(builtin.compute, *operands))
