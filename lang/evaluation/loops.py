"""The turns of a loop, and the list that a comprehension makes of them."""

from collections.abc import Iterable, Iterator, Sequence

from ..syntax import nodes as n
from ..values.comparison import alike
from ..values.core import CLEAN, List, Marks, Quantity, Unknown, Value, blurred
from ..values.words import describe, mismatch
from .batch import loops as batches
from .expressions import truth
from .run import Handler, Mode, Run
from .scope import Binding, Scope, Site


class Turns:
    """The turns of a loop. A loop over no entries, or over entries not yet known, has one turn that only checks it."""

    def __init__(self, run: Run, label: n.Label, over: n.Spanned, scope: Scope) -> None:
        self._run, self._name, self._site = run, label.name, Site(over, scope)
        entries = run.evaluate(over, scope)
        if not isinstance(entries, List | Unknown):
            fix = "write `range(1, n)` to count" if isinstance(entries, Quantity) else None
            fault = mismatch(entries, f"`for` goes through a list or a table, but this is {describe(entries)}", fix)
            entries = run.fail(fault, self._site, entries.marks)
        self._entries = entries if isinstance(entries, List) else List(None, entries.marks)
        self.known = self._entries.items is not None
        self.marks = self._entries.marks if self.known else self._entries.all_marks

    @property
    def entries(self) -> Sequence[Value]:
        return self._entries.items or ()

    def scopes(self, work: batches.Work | None) -> Iterator[Scope]:
        """The scope of each turn, but for those that `work` can do in batches."""
        run, entries = self._run, self._entries
        items = entries.items or (blurred(entries.sample),)
        left: Iterable[int] = range(len(items))
        if work and len(items) > batches.FEWEST and not (self.marks or run.control):
            left = batches.turns_left(run, self._name, self._site, items, work)
        mode = Mode.LIVE if entries.items else Mode.UNTAKEN if self.known else Mode.UNDECIDED
        with run.under(self.marks, mode):
            for index in left:
                entry, position, scope = items[index], index + 1, Scope(self._site.scope)
                scope.names[self._name] = Binding(entry.marked(self.marks), self._site)
                scope.turn = (self._name, entry, position) if entries.items else None
                run.work -= 1
                run.path.append((entry, position))
                yield scope
                run.path.pop()


class _Gathering:
    """The entries of a comprehension. `sample` keeps their type, in case there turn out to be none."""

    def __init__(self, run: Run, node: n.Comprehension) -> None:
        self._run, self._node, self._mode = run, node, run.mode
        self.entries: list[Value] = []
        self.sample: Value | None = None
        self.known = True
        self.marks: Marks = CLEAN

    def gather(self, depth: int, scope: Scope, real: bool) -> None:
        run, clauses = self._run, self._node.clauses
        if depth == len(clauses):
            self.sample = run.evaluate(self._node.item, scope)
            self._take([self.sample] * real, scope)
            return
        clause = clauses[depth]
        turns = Turns(run, clause.label, clause.over, scope)
        self._learn(real, turns.known, turns.marks)
        work = batches.gathering(self._node, lambda entries: self._take(entries, scope))
        for inner in turns.scopes(work if real and clause is clauses[-1] else None):
            taken = real and inner.turn is not None
            if clause.condition is None:
                self.gather(depth + 1, inner, taken)
                continue
            kept = truth(run, clause.condition, inner)
            self._learn(taken, kept.value is not None, kept.marks)
            if kept.value is not False or self.sample is None:
                mode = Mode.LIVE if kept.value else Mode.UNDECIDED if kept.value is None else Mode.UNTAKEN
                with run.under(kept.marks, mode):
                    self.gather(depth + 1, inner, taken and bool(kept.value))

    def _take(self, entries: Sequence[Value], scope: Scope) -> None:
        run = self._run
        self.entries += entries
        self.sample = entries[-1] if entries else self.sample
        if len(self.entries) > run.list_length:
            raise run.abort(Site(self._node, scope), f"the list is longer than the limit of {run.list_length:,}")

    def _learn(self, real: bool, known: bool, marks: Marks) -> None:
        if real:
            self.known, self.marks = self.known and known, self.marks | marks


def _comprehension(run: Run, node: n.Comprehension, scope: Scope) -> Value:
    found = _Gathering(run, node)
    found.gather(0, scope, True)
    if found.entries and found.known:
        return List(alike(found.entries), found.marks)
    return List(() if found.known else None, found.marks, blurred(found.sample or Unknown()))


HANDLERS: dict[type, Handler] = {n.Comprehension: _comprehension}
