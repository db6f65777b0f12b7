"""Writing to a console that may not be UTF-8, or to a pipe that may have closed."""

import codecs
import errno
import io
import os
import sys
import unicodedata
from contextlib import suppress
from typing import TextIO

_ASCII_FOR = {"·": "*", "²": "^2", "³": "^3", "⁴": "^4", "μ": "u", "µ": "u", "°": "deg", "\ufffd": "?"}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    plain = _ASCII_FOR.get(letter) or unicodedata.normalize("NFKC", letter)
    return plain if plain.isascii() else letter.encode("ascii", "backslashreplace").decode(), error.start + 1


def tolerate_any_encoding() -> None:
    codecs.register_error("rcm_spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="rcm_spell_out")


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def answer(text: str) -> None:
    """Writes to standard output. A reader that has left, such as `head`, is no fault; a full disk is."""
    try:
        _write(sys.stdout, text)
    except OSError as error:
        # Windows reports a closed pipe as EINVAL.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise OutputLost(error.strerror) from None


def tell(text: str) -> None:
    """Writes to standard error, if it can."""
    with suppress(OSError):
        _write(sys.stderr, text)


class OutputLost(Exception):
    """Standard output could not be written."""


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None or not text:
        return
    try:
        stream.writelines((text, "\n"))
        stream.flush()
    except OSError:
        # Otherwise Python tries again at exit, complains, and changes the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
