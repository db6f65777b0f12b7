"""Goes through a loop in batches, and hands back the turns that must be taken one by one."""

from collections.abc import Callable, Generator, Iterator, Sequence
from itertools import compress
from operator import not_

from ...syntax import nodes as n
from ...values.core import Fault, Value
from ...values.items import Judgement
from ..assessing import Assessor, keys_of
from ..run import Mode, Run
from ..scope import Binding, Scope, Site
from .columns import Batch, Declined
from .expressions import evaluate, execute, part_taking, truths

FEWEST = 12
"""Turns for which a batch pays."""
_MOST = 4096
_GROWTH = 4
_FAILURES = 3
"""Whole batches in a row that could not be done, after which none is tried."""

Deliver = Callable[[range], None]
"""Takes in the results of these turns."""
Work = Callable[[Batch, Scope], Deliver]


def turns_left(run: Run, name: str, site: Site, entries: Sequence[Value], work: Work) -> Iterator[int]:
    """The positions, from 0, of the turns that `work` cannot do. The rest are delivered in between, in order.

    The first turn is always left, and the first batches are short, since a loop's early turns check the branches that
    they pass over and evaluate the names that they need.
    """
    yield 0
    start, size, failures = 1, FEWEST, 0
    while len(entries) - start >= FEWEST and failures < _FAILURES and run.mode is Mode.LIVE:
        batch, scope = Batch(run, range(start, min(start + size, len(entries)))), Scope(site.scope)
        try:
            scope.names[name] = Binding(batch.column(entries[start : start + batch.count]), site)
            deliver: Deliver | None = work(batch, scope)
        except Fault:
            batch.aside.update(batch.positions)
            deliver = None
        start = yield from _in_order(batch, deliver, site)
        failures = 0 if deliver else failures + (start > batch.positions[-1])
        size = min(size * _GROWTH, _MOST)
    yield from range(start, len(entries))


def _in_order(batch: Batch, deliver: Deliver | None, site: Site) -> Generator[int, None, int]:
    """Gives the position at which the next batch starts."""
    run, start, stop = batch.run, batch.positions[0], batch.positions[-1] + 1
    tried = len(run.tried)
    for position in (*sorted(batch.aside), stop):
        if deliver and start < position:
            run.spend((batch.work // batch.count + 1) * (position - start), site)
            deliver(range(start, position))
        if position < stop:
            yield position
        start = position + 1
        # That turn checked some code, which may be all that kept the others aside.
        if len(run.tried) > tried and len(batch.aside) > FEWEST:
            break
    return min(start, stop)


def gathering(node: n.Comprehension, take: Callable[[Sequence[Value]], None]) -> Work:
    """The work of a comprehension's last clause."""
    condition = node.clauses[-1].condition

    def work(batch: Batch, scope: Scope) -> Deliver:
        first = batch.positions[0]
        if condition is None:
            values = batch.values(evaluate(batch, node.item, scope))
            return lambda turns: take(values[turns.start - first : turns.stop - first])
        kept = truths(batch, condition, scope)
        part = batch.part(kept)
        entries = part.values(evaluate(part, node.item, scope)) if part.count else ()
        found = dict(zip(compress(batch.positions, kept), entries, strict=True))
        return lambda turns: take([found[turn] for turn in turns if turn in found])

    return work


def assessing(node: n.Loop, entries: Sequence[Value]) -> Work:
    """The work of a `for` block that only computes and assesses."""

    def work(batch: Batch, scope: Scope) -> Deliver:
        assessed = list(_assessed(batch, node.body, scope))

        def deliver(turns: range) -> None:
            keys = keys_of(entries[turns.start : turns.stop], turns.start + 1)
            if len(assessed) == 1 and len(assessed[0][1]) == batch.count:
                assessed[0][0].add(map(assessed[0][1].__getitem__, turns), keys)
                return
            for turn, key in zip(turns, keys, strict=True):
                for assessor, judgements in assessed:
                    if turn in judgements:
                        assessor.add([judgements[turn]], [key])

        return deliver

    return work


def _assessed(batch: Batch, block: n.Block, scope: Scope) -> Iterator[tuple[Assessor, dict[int, Value]]]:
    for statement in block.statements:
        if isinstance(statement, n.Let | n.Require):
            execute(batch, statement, scope)
        elif isinstance(statement, n.Assess):
            values = batch.values(evaluate(batch, statement.value, scope))
            batch.set_aside([type(value) is not Judgement for value in values])
            yield Assessor(batch.run, Site(statement.value, scope)), dict(zip(batch.positions, values, strict=True))
        elif isinstance(statement, n.Choice):
            holds = truths(batch, statement.condition, scope)
            for inner, chosen in ((statement.then, holds), (statement.otherwise, list(map(not_, holds)))):
                if inner and (part := part_taking(batch, chosen, inner, scope)):
                    yield from _assessed(part, inner, Scope(scope))
        else:
            raise Declined
