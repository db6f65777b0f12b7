"""What Tab offers. The language's own completion does the code; this adds commands, paths and units after `->`."""

import os
import re
from collections.abc import Iterable, Iterator

from prompt_toolkit import completion
from prompt_toolkit.document import Document

from .. import lang
from ..lang import help
from ..lang.diagnostics import printable
from ..lang.editing import complete
from ..lang.session.conversion import arrow_in
from ..lang.session.pieces import is_command, source_of
from ..lang.units import describe_dimension
from ..lang.units.table import UNITS
from .commands import COMMANDS, find_command

_OPEN_TEXT = re.compile(r'[^"#]*(?:"[^"]*"[^"#]*)*"([^"]*)')
_LONGEST_DETAIL = 60


class Completer(completion.Completer):
    def __init__(self, session: lang.Session) -> None:
        self._session = session

    def get_completions(
        self, document: Document, complete_event: completion.CompleteEvent
    ) -> Iterable[completion.Completion]:
        line = document.current_line_before_cursor
        if is_command(line):
            return self._in_command(line.lstrip()[1:])
        if text := _OPEN_TEXT.fullmatch(line):
            return _paths(text[1])
        return self._in_code(document.text, document.cursor_position)

    def _in_code(self, text: str, cursor: int) -> Iterator[completion.Completion]:
        if arrow_in(source_of(text[:cursor])) is not None:
            typed = re.split(r"[\s,>→*/·]", text[:cursor])[-1]
            yield from _matching(typed, {name: describe_dimension(each) for name, (_, each) in UNITS.items()})
            return
        start, candidates = complete(text, cursor, self._session.state.scope)
        for each in candidates:
            yield _offer(each.text, cursor - start, each.detail)

    def _in_command(self, line: str) -> Iterable[completion.Completion]:
        word, space, typed = line.partition(" ")
        if not space:
            return _matching(word, {name + " " * bool(each.takes): each.help for name, each in COMMANDS.items()})
        command, typed, state = find_command(word), typed.lstrip(), self._session.state
        takes = command.takes if command else ""
        if "FILE" in takes:
            return _paths(typed.removeprefix('"'))
        if "EXPRESSION" in takes or ("VALUE" in takes and "=" not in typed and " " in typed):
            return self._in_code(typed, len(typed))
        if "VALUE" in takes and "=" in typed:
            value = typed.partition("=")[2].lstrip()
            return [*self._in_code(value, len(value)), *(_paths(value.removeprefix('"')) if value else ())]
        if "PARAMETER" in takes:
            ending = " = " * ("VALUE" in takes)
            return _matching(
                typed,
                {name + ending: lang.show(state.values[name], 1) for name in state.parameters if name in state.values},
            )
        if "TOPIC" in takes:
            return _matching(typed, dict.fromkeys(help.topics(state.scope), ""))
        starts = [entry.node.span.text for entry in state.entries if not entry.defines]
        return _matching(typed, dict.fromkeys([*self._session.names(), *starts] if takes else [], ""))


def _offer(text: str, replaced: int, detail: str) -> completion.Completion:
    short = detail if len(detail) <= _LONGEST_DETAIL else detail[: _LONGEST_DETAIL - 3] + "..."
    return completion.Completion(text, -replaced, printable(text.rstrip(" =")), printable(short))


def _matching(typed: str, details: dict[str, str]) -> list[completion.Completion]:
    return [_offer(text, len(typed), detail) for text, detail in details.items() if text.startswith(typed)]


def _paths(typed: str) -> list[completion.Completion]:
    folder, start = os.path.split(typed)
    try:
        with os.scandir(os.path.expanduser(folder or ".")) as found:
            names = sorted(each.name + "/" * each.is_dir() for each in found)
    except (OSError, ValueError):
        return []
    return _matching(start, {name: "" for name in names if start or not name.startswith(".")})
