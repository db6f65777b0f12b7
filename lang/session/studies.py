"""The studies that a session has run. One is known again if all the statements that it rests on are the same."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..assessment import StudyReport
from ..studies import Memory, Solving
from ..studies.agenda import Done, Key
from ..syntax.source import Span
from .entries import Dependencies, Entry

_VERSIONS = 4
"""Of each study, so that a parameter can be set back without running it again."""


class Stopped(Solving):
    """It lets no case begin."""

    @property
    def stopping(self) -> bool:
        return True


class _Basis(NamedTuple):
    entries: frozenset[Entry]
    settings: frozenset[tuple[str, str]]
    reads_files: bool


class _Kept(NamedTuple):
    basis: _Basis
    key: Key
    done: Done
    interrupted: bool


class Grounds:
    """What the statements of one pass rest on."""

    def __init__(self, entries: Sequence[Entry], dependencies: Dependencies, settings: Mapping[str, str]) -> None:
        self._entries, self._dependencies, self._settings = entries, dependencies, settings
        self._bases: dict[Span | None, _Basis] = {}

    @cached_property
    def _readers(self) -> set[Entry]:
        return self._dependencies.reading_files()

    def of(self, statement: Span | None) -> _Basis:
        """One that is not the session's own is in a module, and rests on files alone."""
        if statement not in self._bases:
            needed = self._dependencies.needed_by(each for each in self._entries if each.node.span == statement)
            names = {name for entry in needed for name in entry.defines}
            settings = frozenset(each for each in self._settings.items() if each[0] in names)
            # A setting may be the path of a table or a motion.
            reads_files = not needed or bool(settings or needed & self._readers)
            self._bases[statement] = _Basis(frozenset(needed), settings, reads_files)
        return self._bases[statement]

    def behind(self, statements: Iterable[Span | None], candidates: Iterable[str]) -> set[str]:
        """The analyses or studies that some case of these studies could read, though the first does not."""
        names = {name for each in statements for entry in self.of(each).entries for name in entry.defines}
        return {name for name in candidates if re.split(r"[.\[~]", name)[0] in names}


class Remembered:
    def __init__(self) -> None:
        self._by_name: dict[str, deque[_Kept]] = {}

    def find(self, basis: _Basis, key: Key) -> _Kept | None:
        return next((each for each in self._by_name.get(key[0], ()) if (each.basis, each.key) == (basis, key)), None)

    def add(self, kept: _Kept) -> None:
        self._by_name.setdefault(kept.key[0], deque(maxlen=_VERSIONS)).appendleft(kept)

    def forget_files(self) -> None:
        for name, versions in self._by_name.items():
            self._by_name[name] = deque((each for each in versions if not each.basis.reads_files), _VERSIONS)


class Recollection(Memory):
    """For one run of studies. Those named in `again` are run afresh if they were interrupted."""

    def __init__(self, remembered: Remembered, grounds: Grounds, solving: Solving, again: Collection[str]) -> None:
        self._remembered, self._grounds, self._solving, self._again = remembered, grounds, solving, again
        self.fresh: list[StudyReport] = []

    def recall(self, statement: Span | None, key: Key) -> Done | None:
        kept = self._remembered.find(self._grounds.of(statement), key)
        return kept.done if kept and not (kept.interrupted and key[0] in self._again) else None

    def keep(self, statement: Span | None, key: Key, done: Done) -> None:
        self._remembered.add(_Kept(self._grounds.of(statement), key, done, self._solving.stopping))
        self.fresh.append(done.report)
