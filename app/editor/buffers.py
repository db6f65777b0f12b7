"""The files that are open in an editor, whose text may not have been saved, and positions in them."""

import os
import re
from collections.abc import Callable, Hashable
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from lsprotocol import types
from pygls.uris import to_fs_path
from pygls.workspace import PositionCodec

from ..lang.files import STDLIB, Files, real_path, standard_path
from ..lang.readers import ReadError
from ..lang.syntax.parser import Parsed, parse
from ..lang.syntax.source import Source, Span

T = TypeVar("T")


class Buffer:
    """One version of an open file. One that was never saved counts as being in the working folder."""

    def __init__(self, uri: str, text: str, version: int | None) -> None:
        self.uri, self.text, self.version = uri, text, version
        self.path = Path(to_fs_path(uri) or Path.cwd() / re.sub(r"\W", "_", uri))
        self.key = key_of(self.path)
        # A space in place of a byte-order mark keeps the columns as the editor counts them.
        self.source = Source(str(self.path), re.sub("^\ufeff", " ", text.rstrip("\x1a")), self.path.parent)

    @cached_property
    def parsed(self) -> Parsed:
        return parse(self.source)


def key_of(path: str | Path) -> str:
    return os.path.normcase(real_path(path))


class Buffers(Files):
    """An open module is read from the editor, and everything else from the disk. `touched` gathers those asked for."""

    def __init__(self) -> None:
        super().__init__()
        self.open: dict[str, Buffer] = {}
        self.touched: set[str] = set()

    def at(self, path: str | Path) -> Buffer | None:
        key = key_of(path)
        return next((buffer for buffer in self.open.values() if buffer.key == key), None)

    def read(self, path: Path, options: Hashable, reader: Callable[[], T]) -> T:
        # Reading a pipe or a device would stop the server, or take the editor's own messages from it.
        if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
            raise ReadError(f"{path} is not an ordinary file, so the editor does not read it")
        return super().read(path, options, reader)

    def program(self, path: Path) -> Parsed:
        self.touched.add(key_of(path))
        buffer = None if path.parent == STDLIB else self.at(path)
        return buffer.parsed if buffer else super().program(path)

    def uri_of(self, name: str) -> str:
        """`name` is that of a source. An open file keeps the editor's own spelling of its address."""
        path = Path(name) if os.path.isabs(name) else standard_path(name)
        buffer = self.at(path)
        return buffer.uri if buffer else path.as_uri()


class Positions:
    """Between offsets in characters and the editor's lines and columns, which are usually counted in UTF-16.

    pygls's own documents also end a line at a form feed or U+2028, which editors do not.
    """

    def __init__(self, codec: PositionCodec) -> None:
        self._width = codec.client_num_units

    def offset(self, source: Source, position: types.Position) -> int:
        if position.line >= len(source.lines):
            return len(source.text)
        offset, remaining = sum(len(line) + 1 for line in source.lines[: position.line]), position.character
        for character in source.lines[position.line]:
            if (remaining := remaining - self._width(character)) < 0:
                break
            offset += 1
        return offset

    def at(self, line: int, before: str) -> types.Position:
        """`line` counts from 1, and `before` is its text as far as the position."""
        return types.Position(line - 1, self._width(before))

    def range(self, span: Span) -> types.Range:
        ends = (span.source.position(offset) for offset in (span.start, span.end))
        return types.Range(*(self.at(line, span.source.lines[line - 1][: column - 1]) for line, column in ends))
