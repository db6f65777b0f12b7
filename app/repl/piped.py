"""Input from a pipe or a file, with no prompts."""

import codecs
import io
import sys
from collections.abc import Callable, Iterator

from ..console.streams import tell
from ..lang.diagnostics import printable
from ..lang.readers import ReadError
from ..lang.readers.text import decode
from ..lang.session.pieces import Piece, needs_more, pieces
from ..status import Status, gravest
from .conversation import Conversation

_CHUNK = 1 << 20


def read_pipe(talk: Conversation, obey: Callable[[Piece], None]) -> Status:
    try:
        for piece in () if talk.ended else _pieces():
            obey(piece)
            if talk.ended:
                break
    except ReadError as error:
        tell(printable(f"rcm: error: standard input: {error.cause}"))
        return Status.WRONG_INPUT
    return gravest(talk.statuses)


def _pieces() -> Iterator[Piece]:
    """Each is passed on once it is whole, so that another program can hold a conversation."""
    held, line = "", 1
    for text in _texts():
        text = held + text
        found = [Piece(each.text, each.line + line - 1) for each in pieces(text.removesuffix("\n"), together=False)]
        line += text.count("\n")
        held = ""
        if found and needs_more(found[-1].text):
            held, line = found[-1].text + "\n", found.pop().line
        yield from found
    if held:
        yield Piece(held.removesuffix("\n"), line)


def _texts() -> Iterator[str]:
    """As many whole lines as have come."""
    stream = sys.stdin.buffer if sys.stdin else io.BytesIO()
    assert isinstance(stream, io.BufferedIOBase)
    while chunk := stream.read1(_CHUNK):
        # In UTF-16 the byte of a line end does not end a line.
        if chunk.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in chunk:
            chunk += stream.read()
        elif not chunk.endswith(b"\n"):
            chunk += stream.readline()
        yield decode(chunk)
