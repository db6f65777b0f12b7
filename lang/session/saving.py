"""A session as the text of a program that comes to the same answers, wherever it is put."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ..diagnostics import ProgramError, file_error
from ..evaluation.parameters import is_call
from ..evaluation.passes import Script
from ..files import Files, real_path
from ..program import Program
from ..syntax import nodes as n
from ..syntax.parser import Parsed, parse, parse_expression
from ..syntax.source import Source, Span
from ..syntax.tokens import Slip
from ..units import format_quantity
from ..values.core import Boolean, Grade, List, Quantity, Record, Text, Value
from ..values.dates import Date
from ..values.export import to_json
from ..values.items import Motion
from .entries import READERS, Dependencies, Entry
from .state import PROMPT, State

_FIX = "write each path whole in `read_table(...)`, or save it in the folder that its paths start from"


class Saved(NamedTuple):
    """`left_out` counts the statements that rest on stored results, which no program can open. They are comments."""

    text: str
    left_out: int


def listed(state: State, files_read: Iterable[Path]) -> str:
    """As it would be saved in the working folder, but unchecked."""
    return _Writer(Path(), state, state.values, files_read).program()


def as_program(state: State, target: Path) -> Saved:
    """Raises a `ProgramError` unless the text, kept at `target`, comes to the same as far as shows without solving."""
    stored = _resting_on_stored(state)
    statements = [entry.node for entry in state.entries if entry not in stored]
    if not statements:
        raise file_error(target, "there is nothing to save", "a program holds definitions, and not expressions alone")
    settings = {name: text for name, text in state.settings.items() if state.parameters[name] in statements}
    original = Program(Script(Path(PROMPT), Parsed(statements, [], True), settings, Files()))
    text = _Writer(target.parent, state, original.parameters, original.inputs).program()
    try:
        copy = Program(Script(target, parse(Source(str(target), text, target.parent)), {}, Files()))
    except ProgramError as error:
        raise file_error(target, f"it would not run from there: {error.diagnostics[0].cause}", _FIX) from None
    # It may read fewer: a default that a setting replaced is read only to check the setting.
    if not _real(copy.inputs) <= _real(original.inputs):
        raise file_error(target, "from there it would read other files than it does now", _FIX)
    if _substance(copy) != _substance(original):
        raise file_error(target, "with its paths rewritten for that folder, it would give other answers", _FIX)
    return Saved(text, sum(not entry.stored for entry in stored))


def _resting_on_stored(state: State) -> set[Entry]:
    return Dependencies(state.entries, state.settings).resting_on(entry for entry in state.entries if entry.stored)


def _real(paths: Iterable[Path]) -> set[str]:
    return {os.path.realpath(path) for path in paths}


def _substance(program: Program) -> object:
    """Without the messages, which name files, and in no order, since a session's statements have many sources."""
    found = program.checked.assessment
    outputs = {name: to_json(output.value) | {"missing": None} for name, output in found.outputs.items()}
    grades = Counter((verdict.rule, verdict.subject, verdict.grade) for verdict in found.verdicts)
    return set(program.analyses.values()), outputs, grades


class _Writer:
    """Writes statements with their settings in place of their defaults, and their paths starting from `folder`."""

    def __init__(self, folder: Path, state: State, values: Mapping[str, Value], files_read: Iterable[Path]) -> None:
        self._folder, self._state, self._values, self._files_read = folder, state, values, _real(files_read)
        dependencies = Dependencies(state.entries, state.settings)
        self._feeding_readers = dependencies.needed_by(dependencies.reading_files())

    def program(self) -> str:
        stored, lines = _resting_on_stored(self._state), []
        for entry in self._state.entries:
            text = f":open {entry.stored}" if entry.stored else self._statement(entry)
            lines.append(entry.above + ("# " + text.replace("\n", "\n# ") if entry in stored else text) + entry.beside)
        return "\n".join([*lines, self._state.remarks]).strip("\n") + "\n"

    def _statement(self, entry: Entry) -> str:
        node = entry.node
        if isinstance(node, n.Use):
            target = self._path(node.target.name, node.span.source.folder) if node.is_file else node.target.name
            selection = f" ({', '.join(label.name for label in node.selection)})" if node.selection else ""
            return f"use {target}{selection}" + (f" as {node.alias.name}" if node.alias else "")
        edits = dict(self._moved_paths(node)) if entry in self._feeding_readers else {}
        if isinstance(node, n.Param) and node.label.name in self._state.settings:
            span, text = self._setting(node, self._state.settings[node.label.name])
            edits = {other: new for other, new in edits.items() if not span.start <= other.start < span.end}
            edits[span] = text
        return _edited(node.span, edits)

    def _setting(self, node: n.Param, text: str) -> tuple[Span, str]:
        """A setting is read in the light of the default, so it may need quotes or a reader to stand in its place."""
        value = self._values.get(node.label.name)
        bare = text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text
        if (path := _path_argument(node.value)) and not text.lstrip().startswith("read_motion("):
            return path.span, self._path(bare, Path())
        if isinstance(value, Date):
            return node.value.span, f"date({_quoted(bare)})"
        if isinstance(value, Motion) and not is_call(text):
            return node.value.span, f"read_motion({self._path(bare, Path())})"
        if isinstance(value, Text) and not isinstance(value, Grade):
            return node.value.span, self._path(bare, Path()) if self._is_read(Path(bare)) else _quoted(bare)
        if isinstance(value, List) and isinstance(value.sample, Record) and not text.lstrip().startswith("["):
            return node.value.span, f"read_table({self._path(bare, Path())})"
        if isinstance(value, Boolean):
            return node.value.span, str(value.value).lower()
        if isinstance(value, Quantity) and text.strip() == "0":
            return node.value.span, format_quantity(0, value.dimension)
        try:
            expression = parse_expression(Source("", text, Path()))
        except Slip:
            # Only where its value is not known, because a file has changed under it.
            return node.value.span, _quoted(bare)
        return node.value.span, _edited(expression.span, dict(self._moved_paths(expression)))

    def _moved_paths(self, root: n.Spanned) -> Iterator[tuple[Span, str]]:
        """Text is a path if it is given to a reader, or names a file that was read, or the start of its path."""
        folder = root.span.source.folder
        if os.path.realpath(folder) == os.path.realpath(self._folder):
            return
        nodes = list(n.walk(root))
        given = {_start_of(path) for node in nodes if (path := _path_argument(node))}
        endings = {node.right for node in nodes if isinstance(node, n.Binary)}
        for node in nodes:
            if isinstance(node, n.Literal) and isinstance(node.value, Text) and node not in endings:
                text = node.value.value or ""
                if node in given or (text and self._is_read(folder / text.replace("\\", "/"))):
                    yield node.span, self._path(text, folder)

    def _is_read(self, path: Path) -> bool:
        real = real_path(path)
        return any(read == real or read.startswith(real + os.sep) for read in self._files_read)

    def _path(self, text: str, start: Path) -> str:
        if os.path.isabs(text) or os.path.realpath(start) == os.path.realpath(self._folder):
            return _quoted(text)
        # The last part is kept as it is, since `+` may add to it.
        head, _, name = text.replace("\\", "/").rpartition("/")
        try:
            way = Path(os.path.relpath(start / head, self._folder)).as_posix()
        except ValueError:
            # On Windows no relative path leads to another drive.
            way = Path(os.path.abspath(start / head)).as_posix()
        return _quoted(name or "./" if way == "." else f"{way}/{name}")


def _path_argument(node: n.Node) -> n.Spanned | None:
    if not (isinstance(node, n.Call) and isinstance(node.callee, n.Name) and node.callee.name in READERS):
        return None
    named = (each.value for each in node.arguments if each.label and each.label.name == "path")
    return next(named, node.arguments[0].value if node.arguments else None)


def _start_of(path: n.Spanned) -> n.Spanned:
    while isinstance(path, n.Binary | n.Group):
        path = path.left if isinstance(path, n.Binary) else path.inner
    return path


def _edited(whole: Span, edits: dict[Span, str]) -> str:
    text, position = "", whole.start
    for span in sorted(edits, key=lambda span: span.start):
        text += whole.source.text[position : span.start] + edits[span]
        position = span.end
    return text + whole.source.text[position : whole.end]


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '\\"') + '"'
