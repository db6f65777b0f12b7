"""The line editor: what the keys do, and the colours."""

import os
from collections.abc import Callable

from prompt_toolkit import PromptSession
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document
from prompt_toolkit.filters import has_focus
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import ColorDepth, create_output
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.styles import Style

from .. import lang
from ..lang.editing import highlight
from ..lang.session.pieces import is_command, needs_more, open_brackets
from .completion import Completer
from .history import KeptHistory

_INDENT = "  "
_STYLE = {
    # The terminal's own sixteen colours, which suit its background whether that is light or dark.
    "rcm.prompt": "bold",
    "rcm.comment": "ansibrightblack",
    "rcm.doc": "ansibrightblack italic",
    "rcm.keyword": "ansimagenta",
    "rcm.command": "ansimagenta bold",
    "rcm.kind": "ansiblue bold",
    "rcm.type": "ansiblue",
    "rcm.function": "ansiblue",
    "rcm.constant": "ansiyellow",
    "rcm.grade": "ansiyellow bold",
    "rcm.number": "ansicyan",
    "rcm.unit": "ansicyan italic",
    "rcm.text": "ansigreen",
    "rcm.error": "ansired",
}


def line_editor(session: lang.Session, first_prompt: str, next_prompt: str) -> Callable[[], str]:
    """What it gives reads one entry, of as many lines as that takes."""
    output = create_output()
    if isinstance(output, Vt100_Output):
        # A terminal's reply about where its cursor is can come while an entry runs, and is then echoed as litter.
        output.enable_cpr = False
    editor: PromptSession[str] = PromptSession(
        [("class:rcm.prompt", first_prompt)],
        prompt_continuation=[("class:rcm.prompt", next_prompt)],
        multiline=True,
        key_bindings=_keys(),
        history=KeptHistory(),
        completer=Completer(session),
        complete_while_typing=False,
        lexer=_Lexer(),
        style=Style.from_dict(_STYLE),
        include_default_pygments_style=False,
        color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
        enable_suspend=True,
        reserve_space_for_menu=6,
        output=output,
    )
    return editor.prompt


def _keys() -> KeyBindings:
    keys = KeyBindings()
    typing = has_focus("DEFAULT_BUFFER")

    @keys.add("enter", filter=typing)
    def enter(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
        elif _is_finished(buffer.document):
            buffer.validate_and_handle()
        else:
            _new_line(buffer)

    @keys.add("escape", "enter", filter=typing)
    def another_line(event: KeyPressEvent) -> None:
        _new_line(event.current_buffer)

    @keys.add("tab", filter=typing)
    def tab(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state:
            buffer.complete_next()
        elif not _is_pasted_indentation(event):
            buffer.start_completion(insert_common_part=True)

    @keys.add(" ", filter=typing)
    def space(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if not (_is_pasted_indentation(event) and open_brackets(buffer.document.text_before_cursor)):
            buffer.insert_text(" ")

    for closer in ")]}":

        @keys.add(closer, filter=typing)
        def close(event: KeyPressEvent) -> None:
            buffer = event.current_buffer
            before = buffer.document.current_line_before_cursor
            if before.isspace():
                buffer.delete_before_cursor(len(before))
                buffer.insert_text(_INDENT * (open_brackets(buffer.document.text_before_cursor) - 1))
            buffer.insert_text(event.data)

    return keys


def _is_pasted_indentation(event: KeyPressEvent) -> bool:
    """Some terminals send a paste as keys, which then arrive together. Its lines are indented afresh."""
    return (
        bool(event.key_processor.input_queue) and not event.current_buffer.document.current_line_before_cursor.strip()
    )


def _is_finished(document: Document) -> bool:
    """A second empty line ends even an unfinished entry, so that its error can say what it lacks."""
    lines = document.lines
    if len(lines) > 3 and not "".join(lines[-3:]).strip() and document.on_last_line:
        return True
    return not needs_more(_last_statement(document.text))


def _last_statement(text: str) -> str:
    """Commands are not of the language, so only what follows the last one can be unfinished."""
    lines = text.split("\n")
    commands = [index for index, line in enumerate(lines) if is_command(line)]
    return "\n".join(lines[commands[-1] + 1 :]) if commands else text


def _new_line(buffer: Buffer) -> None:
    before = _last_statement(buffer.document.text_before_cursor)
    buffer.insert_text("\n" + _INDENT * (open_brackets(before) or int(needs_more(before))))


class _Lexer(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        code = "\n".join(" " * len(line) if is_command(line) else line for line in document.lines)
        styles = [""] * len(code)
        for start, end, category in highlight(code):
            styles[start:end] = [f"class:rcm.{category}"] * (end - start)

        def fragments(number: int) -> StyleAndTextTuples:
            if number >= document.line_count:
                return []
            line, start = document.lines[number], document.translate_row_col_to_index(number, 0)
            if is_command(line):
                end = len(line) - len(line.lstrip()) + len(line.split()[0])
                return [("class:rcm.command", line[:end]), ("", line[end:])]
            return list(zip(styles[start : start + len(line)], line, strict=False))

        return fragments
