"""The statements that a session keeps, and which of them rest on which."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ..evaluation.calls import STUDY_KINDS
from ..functions import BUILTINS
from ..syntax import nodes as n
from ..syntax.parser import parse_expression
from ..syntax.source import Source
from ..syntax.tokens import Slip

READERS = frozenset(name for name in BUILTINS if name.startswith("read_"))


@dataclass(frozen=True, eq=False)
class Entry:
    """A top-level statement, with the comments `above` it and `beside` it.

    It was typed unless it was `loaded` from a program, or stands for results that are `stored` at a path.
    """

    node: n.Spanned
    above: str = ""
    beside: str = ""
    loaded: bool = False
    stored: str | None = None

    @cached_property
    def defines(self) -> frozenset[str]:
        if isinstance(self.node, n.Use):
            names = [self.node.module_name, *(label.name for label in self.node.selection or ())]
            return frozenset(filter(None, names))
        label = n.defined_by(self.node)
        return frozenset([label.name] if label else [])

    @cached_property
    def mentions(self) -> frozenset[str]:
        """Every name whose meaning could matter to it. Too many only cost time; one too few would leave it stale."""
        return _mentions(self.node)

    @cached_property
    def subjects(self) -> tuple[n.Spanned, ...]:
        """What its studies are `of`, as written."""
        found: list[n.Spanned] = []
        for node in n.walk(self.node):
            if isinstance(node, n.Declaration) and node.kind.name in STUDY_KINDS:
                found += [each.value for each in n.walk(node) if isinstance(each, n.Field) and each.label.name == "of"]
            elif isinstance(node, n.Call) and isinstance(node.callee, n.Name) and node.callee.name in STUDY_KINDS:
                found += [each.value for each in node.arguments if not each.label or each.label.name == "of"][:1]
        return tuple(found)

    @cached_property
    def places(self) -> frozenset[tuple[str, str]]:
        """A later entry takes over each place that it shares. Functions have names of their own."""
        if not self.defines:
            return frozenset({("statement", self.node.span.text)})
        if isinstance(self.node, n.Use):
            selected = {("function", label.name) for label in self.node.selection or ()}
            return frozenset(selected | {("value", name) for name in self.defines})
        return frozenset(("function" if isinstance(self.node, n.Function) else "value", name) for name in self.defines)

    def without(self, names: Collection[str]) -> Entry | None:
        """What is left of it once these names are taken away: only a `use` defines several."""
        use = self.node
        if not isinstance(use, n.Use):
            return None
        rest = [label for label in use.selection or () if label.name not in names]
        alias = use.alias if use.alias and use.alias.name not in names else None
        return replace(self, node=n.Use(use.span, use.target, use.is_file, rest, alias)) if rest or alias else None


def _mentions(root: n.Spanned) -> frozenset[str]:
    found: set[str] = set()
    for node in n.walk(root):
        if isinstance(node, n.Name):
            found.add(node.name)
        elif isinstance(node, n.Literal) and node.unit:
            # A name can make a unit ambiguous, as `d` does to `10 mm/d`.
            found.update(node.unit.words[1:])
        elif isinstance(node, n.Let | n.Declaration) and node is not root and node.label:
            found.add(node.label.name)
    return frozenset(found)


def entries_in(source: Source, statements: Sequence[n.Spanned], *, loaded: bool = False) -> tuple[list[Entry], str]:
    """An entry for each statement but the expressions, and the comments that no entry follows."""
    entries, comments, position = [], "", 0
    for node, following in zip(statements, [*statements[1:], None], strict=False):
        comments += _whole_lines(source.text[position : node.span.start])
        rest, newline, _ = source.text[node.span.end : following.span.start if following else None].partition("\n")
        position = node.span.end + len(rest + newline)
        if not isinstance(node, n.Bare):
            remark = rest.lstrip("; \t；\u3000").rstrip()
            entries.append(Entry(node, comments, "  " + remark if remark else "", loaded))
            comments = ""
    comments += _whole_lines(source.text[position:] + "\n")
    return entries, comments.strip("\n") + "\n" if comments.strip() else ""


def _whole_lines(gap: str) -> str:
    """The comments in the gap between two statements, with one blank line for each run of them."""
    lines = [line.strip("; \t；\u3000") and line.strip() for line in gap.split("\n")[:-1]]
    return "".join(line + "\n" for line, before in zip(lines, ["#", *lines], strict=False) if line or before)


def merged(kept: Iterable[Entry], fresh: Iterable[Entry]) -> tuple[Entry, ...]:
    """A fresh entry stands where the one that it replaces stood, under that one's comments if it has none."""
    waiting = list(fresh)
    taken = {place: entry for entry in waiting for place in entry.places}
    found = []
    for old in kept:
        shared = old.places & taken.keys()
        if rest := (old.without({name for _, name in shared}) if shared else old):
            found.append(rest)
        elif (new := taken[min(shared)]) in waiting:
            waiting.remove(new)
            heading, gap, _ = old.above.rpartition("\n\n")
            above = heading + gap + new.above.lstrip("\n") if new.above.strip() else old.above
            found.append(replace(new, above=above))
    return (*found, *waiting)


class Dependencies:
    """A parameter that is set rests on the names in its setting as well."""

    def __init__(self, entries: Sequence[Entry], settings: Mapping[str, str]) -> None:
        self._mentions = {entry: entry.mentions for entry in entries}
        self._definers: dict[str, list[Entry]] = {}
        self._users: dict[str, list[Entry]] = {}
        for entry in entries:
            for name in entry.defines:
                self._definers.setdefault(name, []).append(entry)
                if name in settings:
                    self._mentions[entry] |= _names_in_setting(settings[name])
            for name in self._mentions[entry]:
                self._users.setdefault(name, []).append(entry)

    def users_of(self, names: Iterable[str]) -> set[Entry]:
        return {entry for name in names for entry in self._users.get(name, ())}

    def resting_on(self, entries: Iterable[Entry]) -> set[Entry]:
        """These, and all that use them, however indirectly."""
        return _closure(entries, lambda entry: self.users_of(entry.defines))

    def needed_by(self, entries: Iterable[Entry]) -> set[Entry]:
        """These, and all that they use, however indirectly."""
        return _closure(
            entries, lambda entry: (other for name in self._mentions[entry] for other in self._definers.get(name, ()))
        )

    def reading_files(self) -> set[Entry]:
        """Those that call a reader or study a program, by themselves or through a function or a user's module."""
        return _closure(
            self.users_of(READERS) | self.reading_programs(),
            lambda entry: self.users_of(entry.defines) if isinstance(entry.node, n.Function | n.Use) else (),
        )

    def reading_programs(self) -> set[Entry]:
        """Those that themselves use a user's module, or study a program."""
        modules = {entry for entry in self._mentions if isinstance(entry.node, n.Use) and entry.node.is_file}
        return modules | {entry for entry in self._mentions if not all(map(self._is_function, entry.subjects))}

    def _is_function(self, subject: n.Spanned) -> bool:
        """Or one from a module. Anything else may be the path of a program."""
        name = subject.owner if isinstance(subject, n.Member) else subject
        definers = self._definers.get(name.name, ()) if isinstance(name, n.Name) else ()
        return any(isinstance(entry.node, n.Function | n.Use) for entry in definers)


def _names_in_setting(text: str) -> frozenset[str]:
    try:
        return _mentions(parse_expression(Source("", text, Path())))
    except Slip:
        return frozenset()


def _closure(start: Iterable[Entry], neighbours: Callable[[Entry], Iterable[Entry]]) -> set[Entry]:
    found = set(start)
    waiting = list(found)
    while waiting:
        fresh = set(neighbours(waiting.pop())) - found
        found |= fresh
        waiting += fresh
    return found
