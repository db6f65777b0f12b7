"""Input from a person at a terminal."""

import sys
from collections.abc import Callable
from importlib.metadata import version

from ..console.streams import answer, tell
from ..lang.session.pieces import Piece, needs_more, pieces
from .conversation import CANCELLED, Conversation

_GREETING = """\
rcm {version}. Type a statement, or an expression such as 30 kN / 150 cm^2 -> kgf/cm^2.
Tab completes, :help helps, and :quit or Ctrl-D leaves."""
FIRST_PROMPT, NEXT_PROMPT = "rcm> ", "...> "


def read_terminal(talk: Conversation, obey: Callable[[Piece], None], *, editing: bool) -> None:
    """Without `editing`, lines are read as the terminal gives them."""
    tell(_GREETING.format(version=version("rcm")))
    read = _plain_entry
    if editing:
        from .editing import line_editor

        read = line_editor(talk.session, FIRST_PROMPT, NEXT_PROMPT)
    while not talk.ended:
        try:
            _obey_all(talk, obey, read())
        except KeyboardInterrupt:
            answer(CANCELLED)
        except EOFError:
            return


def _obey_all(talk: Conversation, obey: Callable[[Piece], None], text: str) -> None:
    """The rest of a pasted text would build on a fault, or carry on what Ctrl-C was meant to stop."""
    waiting = list(pieces(text, together=True))
    while waiting and not talk.ended:
        obey(waiting.pop(0))
        if waiting and not talk.went_well:
            tell(f"note: the rest, from line {waiting[0].line}, was not run. The Up key brings it all back")
            return


def _plain_entry() -> str:
    lines: list[str] = []
    while not lines or needs_more("\n".join(lines)):
        print(NEXT_PROMPT if lines else FIRST_PROMPT, end="", file=sys.stderr, flush=True)
        if not (line := sys.stdin.buffer.readline()):
            raise EOFError
        lines.append(line.decode(sys.stdin.encoding, "replace").rstrip("\r\n"))
    return "\n".join(lines)
