"""From a path to text. Programs, tables and records are all decoded here."""

import codecs
import difflib
import os
import re
from os import PathLike
from pathlib import Path

from .errors import ReadError, blaming

MAX_BYTES = 32_000_000

_MISSPELT_KANA = (
    "(?=[｡-ﾟ])(?:(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｷｼﾁﾃﾆﾋﾌﾐﾘﾞﾟ])[ｬ-ｮ]|(?<![ｲｳｸｼｽﾁ-ﾄﾌﾞ])[ｧ-ｫ]|"
    "(?<![ｧ-ﾟ])[ｯｰﾝ][ｱ-ﾝ]|ｯ[ｱ-ｵﾅ-ﾉﾏ-ﾝ]|ｦ[ｦ-ﾟ])"
)
"""A voicing mark or a small letter after one that takes none, or a word that starts as none can."""
_HEAD = 100_000
"""Characters that are enough to tell an encoding by, as a rule."""
_FULL_WIDTH = "[^\0-\x7f｡-ﾟ]"
_JAPANESE = f"{_FULL_WIDTH}|[ｧ-ﾟ][ｧ-ｰﾝ-ﾟ]"
"""A full-width character, or one of the marks that nearly every word in half-width kana has."""
_SAVE_AS_UTF8 = "save the file as UTF-8"
# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)


def read_text(path: str | PathLike[str], limit: int = MAX_BYTES) -> str:
    with blaming(path):
        return decode(read_bytes(path, limit))


def read_bytes(path: str | PathLike[str], limit: int = MAX_BYTES) -> bytes:
    """The content of a file of at most `limit` bytes."""
    with blaming(path):
        if not os.fspath(path):
            raise ReadError("the file name is empty", fix="give the path of a file")
        if os.path.isdir(path):
            raise ReadError("this is a folder, not a file", fix="give the path of a file")
        try:
            with open(path, "rb") as file:
                content = file.read(limit + 1)
        except FileNotFoundError:
            raise ReadError("there is no such file", fix=_nearest_file(Path(path))) from None
        except OSError as error:
            raise ReadError(f"the file cannot be read: {error.strerror}") from None
        except ValueError:
            raise ReadError("this system does not allow such a file name") from None
        if len(content) > limit:
            raise ReadError(f"the file is larger than the limit of {limit / 1e6:g} MB", fix="split it")
        return content


def decode(content: bytes, any_code_page: bool = False) -> str:
    """Text with `\\n` line ends and no byte-order mark, from UTF-8, UTF-16 or CP932.

    `any_code_page` is for files in which only the numbers matter: other encodings are then read as Latin-1.
    """
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    if encoding is None and b"\0" in content:
        raise _binary(content.count(b"\n", 0, content.index(b"\0")) + 1)
    try:
        text = content.decode(encoding or "UTF-8")
    except UnicodeDecodeError as error:
        legacy = None if encoding else _as_cp932(content)
        if legacy is None and any_code_page and not encoding:
            legacy = content.decode("latin-1")
        if legacy is None:
            expected = encoding or "UTF-8, UTF-16 or CP932 (Shift-JIS)"
            row = content.count(b"\n", 0, error.start) + 1
            raise ReadError(f"the text is not in the encoding {expected}", fix=_SAVE_AS_UTF8, row=row) from None
        text = legacy
    # Ctrl-Z ends files written under DOS, as many old records were.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise _binary(text.count("\n", 0, text.index("\0")) + 1)
    return text


def _binary(row: int) -> ReadError:
    return ReadError("this is binary data, not text: it holds a NUL byte", fix="export it as plain text", row=row)


def _unmarked_utf16(content: bytes) -> str | None:
    """Digits and Latin letters put a NUL in every other byte of UTF-16."""
    head = content[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(content) % 2 or max(even, odd) <= len(head) / 4 or min(even, odd) > len(head) / 20:
        return None
    return "UTF-16-LE" if odd > even else "UTF-16-BE"


def _as_cp932(content: bytes) -> str | None:
    """Nearly any bytes decode as CP932, so the result must also look like Japanese."""
    salvaged = content.decode("UTF-8", "replace")
    broken = salvaged.count("\ufffd")
    sound = len(salvaged) - len(salvaged.encode("ascii", "ignore")) - broken
    if sound > broken:
        return None
    try:
        text = content.decode("cp932")
    except UnicodeDecodeError:
        return None
    if _is_chinese(content, text):
        return None
    # First bytes 0x81 to 0x98 are the symbols, kana and everyday kanji. Other code pages land on none of them.
    for part in (text[:_HEAD], text):
        if any(0x81 <= letter.encode("cp932")[0] <= 0x98 for letter in set(part)):
            return text
    return text if not re.search(_FULL_WIDTH, text) and re.search("[ｦ-ﾟ]{3}", text) else None


def _is_chinese(content: bytes, as_cp932: str) -> bool:
    """In CP932, everyday Chinese in GBK comes out as half-width kana, which seldom read as Japanese."""
    if re.search(_JAPANESE, as_cp932) and not re.search(_MISSPELT_KANA, as_cp932[:_HEAD]):
        return False
    try:
        text = content.decode("gbk")
    except UnicodeDecodeError:
        return False
    plain = len(text.encode("ascii", "ignore"))
    everyday = (len(text.encode("gb2312", "ignore")) - plain) // 2
    return 2 * everyday > len(text) - plain


def _nearest_file(path: Path) -> str:
    try:
        names = sorted(os.listdir(path.parent))
    except OSError:
        return f"check the path: there is no folder {path.parent.absolute()}"
    with_ending = [name for name in names if Path(name).stem == path.name and (path.parent / name).is_file()]
    near = with_ending or difflib.get_close_matches(path.name, names, n=1, cutoff=0.8)
    return f'did you mean "{near[0]}"?' if near else f"check the name: it was looked for in {path.parent.absolute()}"
