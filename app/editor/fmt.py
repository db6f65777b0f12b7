"""`rcm fmt`: formats files where they are."""

import codecs
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from stat import S_IWUSR

from ..console.streams import OutputLost, answer, tell
from ..lang import limits
from ..lang.diagnostics import ProgramError, file_error, printable
from ..lang.readers import ReadError
from ..lang.readers.text import decode, read_bytes
from ..lang.syntax.formatting import formatted
from ..lang.syntax.source import Source
from ..status import Status, gravest

_STDIN = "<stdin>"
# A byte-order mark decodes as a character in each of these, and so is kept like any other.
_ENCODINGS = ("utf-8", "cp932", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_MARK = codecs.BOM_UTF8.decode()


def format_paths(paths: Sequence[str], *, check: bool = False) -> Status:
    """Each path is a file, a folder to search, or `-` for standard input. A faulty file does not stop the others."""
    statuses = []
    for name in dict.fromkeys(name for path in paths for name in _programs(path)):
        try:
            changed = _format_stream(check) if name == "-" else _format_file(name, check)
        except ProgramError as error:
            tell(str(error))
            statuses.append(Status.WRONG_INPUT)
            continue
        if changed and (check or name != "-"):
            answer(printable(f"{_STDIN if name == '-' else name}: {'not formatted' if check else 'formatted'}"))
        statuses.append(Status.RULE_FAILED if changed and check else Status.OK)
    return gravest(statuses)


def _programs(path: str) -> Iterator[str]:
    if path == "-" or not os.path.isdir(path):
        yield path
        return
    unread: list[OSError] = []
    found = False
    for folder, inner, names in os.walk(path, onerror=unread.append):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith(".rcm") and not name.startswith("."):
                found = True
                yield os.path.normpath(os.path.join(folder, name))
    for error in unread:
        tell(printable(f"{error.filename}: warning: the folder cannot be read: {error.strerror}"))
    if not found:
        tell(printable(f"{path}: warning: the folder holds no .rcm file"))


def _format_stream(check: bool) -> bool:
    old = sys.stdin.buffer.read(limits.FILE_BYTES + 1) if sys.stdin else b""
    if len(old) > limits.FILE_BYTES:
        raise file_error(_STDIN, f"the text is larger than the limit of {limits.FILE_BYTES / 1e6:g} MB", "split it")
    new = _reformatted(_STDIN, old)
    if not check:
        try:
            sys.stdout.buffer.write(new)
            sys.stdout.buffer.flush()
        except OSError as error:
            raise OutputLost(error.strerror) from None
    return new != old


def _format_file(name: str, check: bool) -> bool:
    try:
        old = read_bytes(name, limits.FILE_BYTES)
    except ReadError as error:
        raise file_error(name, error.cause, error.fix) from None
    new = _reformatted(name, old)
    if new != old and not check:
        try:
            _replace(Path(name).resolve(), new)
        except OSError as error:
            raise file_error(name, f"the file cannot be written: {error.strerror}") from None
    return new != old


def _reformatted(name: str, old: bytes) -> bytes:
    """In the same encoding, with the same byte-order mark, and with the line end that most of its lines have."""
    try:
        text = decode(old)
    except ReadError as error:
        raise file_error(name, error.cause + (f" (line {error.row})" if error.row else ""), error.fix) from None
    new = formatted(Source(name, text, Path(name).parent))
    for encoding in _ENCODINGS:
        with suppress(UnicodeError, ReadError):
            written = old.decode(encoding)
            if decode(written.encode()) == text:
                line_end = commonest_line_end(written)
                content = (_MARK * written.startswith(_MARK) + new.replace("\n", line_end)).encode(encoding)
                # An encoding with no mark is recognised by its characters, and some of those may just have gone.
                if decode(content) == new:
                    return content
    raise file_error(name, "once formatted, its encoding would not be recognised", "save the file as UTF-8")


def commonest_line_end(text: str) -> str:
    pairs = text.count("\r\n")
    counts = {"\n": text.count("\n") - pairs, "\r\n": pairs, "\r": text.count("\r") - pairs}
    return max(counts, key=counts.__getitem__)


def _replace(path: Path, content: bytes) -> None:
    """Atomically. The draft is private until it has the owner and permissions of the file."""
    status = path.stat()
    if not path.is_file():
        raise OSError(0, "it is not an ordinary file")
    if not (status.st_mode & S_IWUSR and os.access(path, os.W_OK)):
        raise OSError(0, "it is read-only")
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=".", suffix=".tmp")
    try:
        with open(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(handle)
        if sys.platform != "win32":
            for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
                with suppress(OSError):
                    os.chown(draft, owner, group)
        shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        with suppress(OSError):
            os.unlink(draft)
