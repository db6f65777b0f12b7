"""The `grade` of a rule, on columns."""

from collections.abc import Callable

from ...syntax import nodes as n
from ...values.core import CLEAN, Value
from ...values.items import Judgement
from ..scope import Binding, Function, Scope
from ..verdicts import judge
from .columns import Batch, Column, Declined
from .operations import comparison

Columns = dict[str, Value]


def graded(
    batch: Batch, rule: Function, grading: n.Grading, scope: Scope, evaluate: Callable[[n.Spanned], Value]
) -> Column:
    """Each row's judgement follows a model, which the ordinary evaluator makes from one row in the same band."""
    assert scope.parent is not None
    measure = evaluate(grading.measure)
    bands = _bands(batch, grading, measure, scope, evaluate)
    inputs, lets = _columns(scope.parent), _columns(scope)
    if inputs.keys() & lets.keys() or (inputs.keys() | lets.keys()) & {"grade", "message"}:
        raise Declined
    known = batch.run.models
    for band in set(bands) - known.keys():
        rows = (row for row, each in enumerate(bands) if each is band and batch.positions[row] not in batch.aside)
        if (row := next(rows, None)) is not None:
            known[band] = _judged(batch, rule, scope, inputs, lets, row)
    models = batch.patched(list(map(known.get, bands)))
    outcome = {name: Column([model.fields[name] for model in models]) for name in ("grade", "message")}
    judgements = batch.records(Judgement, inputs | lets | outcome)
    for judgement, model, each in zip(judgements, models, batch.values(measure), strict=True):
        judgement.model, judgement.rule, judgement.own_measure = model.model, model.rule, each
    return Column(judgements)


def _bands(
    batch: Batch, grading: n.Grading, measure: Value, scope: Scope, evaluate: Callable[[n.Spanned], Value]
) -> list[n.Band]:
    numbers = batch.numbers(measure)
    *tested, last = grading.bands
    if numbers is None or last.operator is not None:
        raise Declined
    bands = [last] * batch.count
    for band in reversed(tested):
        if band.operator is None or band.threshold is None:
            raise Declined
        threshold = evaluate(band.threshold)
        if isinstance(band.threshold, n.Literal) and batch.run.is_untried(band, scope):
            raise Declined
        holds = comparison(batch, band.operator, numbers, threshold)
        bands = [band if held else later for held, later in zip(holds, bands, strict=True)]
    return bands


def _columns(scope: Scope) -> Columns:
    return {name: binding.value for name, binding in scope.names.items() if binding.value}


def _judged(batch: Batch, rule: Function, scope: Scope, inputs: Columns, lets: Columns, row: int) -> Judgement:
    own_inputs, own_lets = ({name: batch.values(value)[row] for name, value in each.items()} for each in (inputs, lets))
    own = Scope(rule.scope, scope.frame)
    own.names = {name: Binding(value) for name, value in (own_inputs | own_lets).items()}
    return judge(batch.run, rule, own_inputs, own_lets, CLEAN, own)
