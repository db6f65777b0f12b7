"""Every file that a program reads. Each is read once, so that checking and judging see the same data."""

import hashlib
import os
import re
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import rcm.stdlib

from . import limits
from .readers.text import read_text
from .syntax import nodes as n
from .syntax.parser import Parsed, parse
from .syntax.source import Source

T = TypeVar("T")
STDLIB = Path(rcm.stdlib.__file__).parent


def standard_modules(private: bool = False) -> list[str]:
    """A module whose name starts with `_` serves the library itself, and is listed only if `private`."""
    return sorted(f"std.{path.stem}" for path in STDLIB.glob("*.rcm" if private else "[!_]*.rcm"))


def standard_path(name: str) -> Path:
    return STDLIB / f"{name.removeprefix('std.')}.rcm"


def path_from(folder: Path | None, written: str) -> Path:
    """A path as a program writes it, with either kind of slash."""
    return Path(os.path.normpath((folder or Path()) / written.replace("\\", "/")))


def real_path(path: str | Path) -> str:
    """The same for every way of naming one file."""
    return os.path.realpath(str(path).replace("\0", ""))


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


class Fingerprint(NamedTuple):
    """A file as it was when read. There is no `sha256` of a pipe, or of a file that was changing at the time."""

    name: str
    sha256: str | None


def _fingerprint(path: Path, stamp: tuple[int, int] | None) -> Fingerprint:
    """`stamp` is from before the file was read."""
    digest = None
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
    return Fingerprint(_name(path), digest if _stamp(path) == stamp else None)


def _name(path: Path) -> str:
    return f"std.{path.stem}" if path.parent == STDLIB else str(path)


@cache
def _second_words(path: Path) -> frozenset[str]:
    return frozenset(re.findall(r"(?m)^\w+ (\w+)", path.read_text(encoding="utf-8")))


class Files:
    def __init__(self) -> None:
        self._kept: dict[tuple[Path, Hashable], tuple[tuple[int, int] | None, Any]] = {}
        self._fingerprints: dict[tuple[Path, Hashable], Fingerprint] = {}
        self._sources: dict[Path, Source] = {}

    @property
    def paths(self) -> tuple[Path, ...]:
        """Those that are the user's."""
        return tuple(dict.fromkeys(path for path, _ in self._kept if path.parent != STDLIB))

    @property
    def fingerprints(self) -> tuple[Fingerprint, ...]:
        """Of the user's files and of the standard modules that were read."""
        return tuple(dict.fromkeys(self._fingerprints[key] for key in self._kept if key in self._fingerprints))

    @property
    def sources(self) -> tuple[Source, ...]:
        """The user's programs and modules."""
        return tuple(source for path, source in self._sources.items() if path in self.paths)

    def read(self, path: Path, options: Hashable, reader: Callable[[], T]) -> T:
        if (path, options) not in self._kept:
            stamp = _stamp(path)
            self._kept[path, options] = stamp, reader()
            self._fingerprints[path, options] = _fingerprint(path, stamp)
        content: T = self._kept[path, options][1]
        return content

    def program(self, path: Path) -> Parsed:
        """Raises a `ReadError` if the file cannot be read."""

        def reader() -> Parsed:
            text = read_text(path, limit=limits.FILE_BYTES)
            self._sources[path] = Source(_name(path), text, path.parent, builtin=path.parent == STDLIB)
            return parse(self._sources[path])

        return self.read(path, None, reader)

    def is_defined_by(self, module: str, name: str) -> bool:
        """Of a standard module. Parsing them all would take a second, so their text is searched first."""
        path = standard_path(module)
        return name in _second_words(path) and name in n.definitions(self.program(path).statements)

    def forget_changed(self) -> None:
        self._kept = {key: kept for key, kept in self._kept.items() if kept[0] == _stamp(key[0])}
