"""Works a verdict out again, in the open. A survey makes very many and a report shows few, so it is done on request."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from ..assessment import Verdict
from ..diagnostics import ProgramError
from ..evaluation.calls import bind
from ..evaluation.passes import HANDLERS
from ..evaluation.run import Abort, Run
from ..evaluation.scope import Binding, Frame, Function, Given, Module, Scope, Site
from ..syntax import nodes as n
from ..units import display_unit, format_quantity
from ..values.comparison import compare, order
from ..values.core import UNKNOWN, Boolean, Fault, List, Missing, Quantity, Text, Value
from ..values.words import show
from .formulas import written
from .steps import Band, Calculation, Input, Line

DIGITS = 6
"""Enough that a reviewer who keys in the numbers gets the result, even from the difference of two diameters."""
MOST_OPENED = 24
"""Calls beyond this many in one verdict, as in a recursion, are given by their value alone."""
_LONGEST_LIST = 8
_MEASURE = ""
"""Among the recorded values, the name of the one that was graded."""


def hand_calculation(verdict: Verdict) -> Calculation:
    rule, judged = verdict.origin
    run = Run(HANDLERS, judged.files, judged.settings, judged.results)
    run.modules, run.plans, run.list_length = judged.modules, dict(judged.plans), judged.list_length
    scope = Scope(rule.scope, Frame(rule, None))
    scope.names = {name: Binding(value) for name, value in verdict.inputs.items()}
    found = _Replay(run).calculation(
        rule, scope, {each.name: each.value for each in verdict.workings} | {_MEASURE: verdict.measure}
    )
    # Numbers from an analysis that did not finish fall in some band, but it says nothing of the structure.
    bands = (
        replace(band, applied=band.applied and not (verdict.unfinished or verdict.collapsed)) for band in found.bands
    )
    return replace(found, bands=tuple(bands))


def _figure(value: Value, digits: int = DIGITS) -> str | None:
    """The value as it can stand in a formula, if it is short enough to."""
    if isinstance(value, Quantity):
        return format_quantity(value.value, value.dimension, digits=digits) if value.known else None
    if isinstance(value, List) and value.items is not None and len(value.items) <= _LONGEST_LIST:
        entries = [_figure(entry, digits) for entry in value.items]
        return None if None in entries else f"[{', '.join(filter(None, entries))}]"
    known = isinstance(value, Missing) or (isinstance(value, Text | Boolean) and value.value is not None)
    return show(value, 1) if known else None


def _digits_to_tell_apart(values: list[Value]) -> int:
    """Rounding must not make a number that is just past a limit look as if it were on it."""
    numbers = [value for value in values if isinstance(value, Quantity) and value.known]
    pairs = [(one, other) for one in numbers for other in numbers if order(one.value, other.value) < 0]

    def differ(one: Quantity, other: Quantity, digits: int) -> bool:
        unit = display_unit(one.dimension, one.value)
        return len({format_quantity(each.value, one.dimension, unit, digits) for each in (one, other)}) == 2

    return next((count for count in range(DIGITS, 12) if all(differ(*pair, count) for pair in pairs)), 12)


class _Replay:
    def __init__(self, run: Run) -> None:
        self._run, self._work, self._opened = run, run.work, 0

    def _value(self, node: n.Spanned, scope: Scope) -> Value:
        """The verdict stands whatever happens here: a part that cannot be worked out again is left in words."""
        self._run.work = self._work
        with suppress(Abort, ProgramError, RecursionError):
            return self._run.evaluate(node, scope)
        return UNKNOWN

    def calculation(self, function: Function, parameters: Scope, recorded: Mapping[str, Value]) -> Calculation:
        inputs = tuple(self._input(each, parameters) for each in function.node.parameters)
        scope, source = Scope(parameters), None
        lines, validity, bands = list[Line](), list[Line](), list[Band]()
        for statement in function.node.body.statements:
            match statement:
                case n.Citation():
                    source = source or statement.text
                case n.Let(label=label):
                    value = recorded.get(label.name) or self._value(statement, scope)
                    lines.append(self._line(label.name, statement.value, scope, value))
                    scope.names[label.name] = Binding(value)
                case n.Valid(condition=condition):
                    validity.append(self._line("", condition, scope, self._value(condition, scope)))
                case n.Bare(value=node):
                    lines.append(self._line(function.name, node, scope, self._value(node, scope)))
                case n.Grading(measure=node):
                    measure = recorded.get(_MEASURE) or self._value(node, scope)
                    lines += [] if isinstance(node, n.Name) else [self._line("", node, scope, measure)]
                    bands += self._bands(statement, measure, scope)
        return Calculation(
            name=function.name, source=source, inputs=inputs, lines=tuple(lines), validity=tuple(validity),
            bands=tuple(bands),
        )  # fmt: skip

    def _input(self, parameter: n.Parameter, scope: Scope) -> Input:
        value = scope.names[parameter.label.name].value or UNKNOWN
        figure = _figure(value, 12)
        is_default = bool(figure and parameter.default and figure == _figure(self._value(parameter.default, scope), 12))
        return Input(name=parameter.label.name, value=_figure(value) or show(value), is_default=is_default)

    def _line(self, name: str, node: n.Spanned, scope: Scope, value: Value) -> Line:
        calls: list[Calculation] = []
        return Line(
            name=name,
            formula=written(node),
            numbers=self._numbers(node, scope, calls),
            result=_figure(value) or show(value),
            holds=value.value if isinstance(value, Boolean) else None,
            calls=tuple(calls),
        )

    def _bands(self, grading: n.Grading, measure: Value, scope: Scope) -> Iterator[Band]:
        limits = [self._value(band.threshold, scope) if band.threshold else UNKNOWN for band in grading.bands]
        digits, undecided = _digits_to_tell_apart([measure, *limits]), _figure(measure) is not None
        for band, limit in zip(grading.bands, limits, strict=True):
            calls: list[Calculation] = []
            holds: bool | None = True
            condition = numbers = ""
            if band.operator and band.threshold:
                condition = f"{written(grading.measure)} {band.operator} {written(band.threshold)}"
                put_in = self._numbers(band.threshold, scope, calls)
                sides = _figure(measure, digits) or written(grading.measure), _figure(limit, digits) or put_in
                numbers, holds = f" {band.operator} ".join(sides), None
                with suppress(Fault):
                    holds = compare(band.operator, measure, limit)
            yield Band(
                condition=condition, numbers=numbers, grade=band.grade.name, message=band.message,
                applied=undecided and bool(holds), calls=tuple(calls),
            )  # fmt: skip
            undecided = undecided and holds is False

    def _numbers(self, root: n.Spanned, scope: Scope, calls: list[Calculation]) -> str:
        """The formula with its numbers put in. Functions that it calls are added to `calls`."""
        compared = root.operands if isinstance(root, n.Compare) else []
        digits = _digits_to_tell_apart([self._value(operand, scope) for operand in compared])
        untaken: set[n.Node] = set()

        def put_in(node: n.Spanned) -> str | None:
            if node in untaken:
                return "…"
            if isinstance(node, n.Conditional) and isinstance(it := self._value(node.condition, scope), Boolean):
                untaken.update([] if it.value is None else [node.otherwise if it.value else node.then])
            if isinstance(node, n.Binary) and node.operator in ("and", "or"):
                left = self._value(node.left, scope)
                untaken.update(
                    [node.right] if isinstance(left, Boolean) and left.value is (node.operator == "or") else []
                )
            if isinstance(node, n.Call):
                opened = self._open(node, scope, calls)
                if not opened and all(_figure(self._value(each.value, scope)) for each in node.arguments):
                    return None
            elif isinstance(node, n.Member | n.Index):
                self._numbers(node.owner, scope, calls)
            elif not isinstance(node, n.Name | n.Comprehension):
                return None
            return _figure(self._value(node, scope), digits) or written(node)

        return written(root, put_in)

    def _open(self, node: n.Call, scope: Scope, calls: list[Calculation]) -> bool:
        """Whether the function is written in the language. If so, it and those in its arguments join `calls`."""
        callee, function = node.callee, None
        if isinstance(callee, n.Name):
            function = scope.find_function(callee.name)
        elif isinstance(callee, n.Member) and isinstance(module := self._value(callee.owner, scope), Module):
            function = module.scope.find_function(callee.label.name)
        if function is None or function.node.keyword == "template":
            return False
        given = {}
        for argument, parameter in zip(node.arguments, function.node.parameters, strict=False):
            self._numbers(argument.value, scope, calls)
            site = Site(argument.value, scope)
            given[(argument.label or parameter.label).name] = Given(self._value(*site), site)
        if self._opened < MOST_OPENED:
            self._opened += 1
            parameters = Scope(function.scope, Frame(function, Site(node, scope)))
            with suppress(Abort):
                bind(self._run, function, given, parameters)
                calls.append(self.calculation(function, parameters, {}))
        return True
