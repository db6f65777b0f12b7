"""The LALR parser. Its tables take longer to build than a program takes to check, so they are kept between runs."""

import contextlib
import hashlib
import json
import os
from functools import cache
from pathlib import Path
from typing import Any

import lark
from lark.grammar import Rule
from lark.lexer import TerminalDef

import rcm.grammar
from rcm.solver.cache_folder import cache_folder


@cache
def parser() -> lark.Lark:
    return load_parser(cache_folder())


def load_parser(folder: Path) -> lark.Lark:
    """Lark's own cache is a pickle in a shared folder. This one is JSON with a checksum, and may fail in any way."""
    grammar = (Path(rcm.grammar.__file__).parent / "rcm.lark").read_text(encoding="utf-8")
    options: dict[str, Any] = {
        "parser": "lalr",
        "lexer": "basic",
        "start": ["statement", "expression", "stray"],
        "propagate_positions": True,
    }
    path = folder / f"grammar-{_digest(f'{lark.__version__}{options}{grammar}'.encode()).decode()[:20]}.json"
    with contextlib.suppress(OSError):
        checksum, _, content = path.read_bytes().partition(b"\n")
        if checksum == _digest(content):
            return lark.Lark.load(json.loads(content, object_hook=_with_integer_keys))
    built = lark.Lark(grammar, **options)
    data, memo = built.memo_serialize([TerminalDef, Rule])
    content = json.dumps({"data": data, "memo": memo}, default=list).encode()
    draft = path.with_suffix(f".{os.getpid()}.tmp")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(_digest(content) + b"\n" + content)
        draft.replace(path)
    except OSError:
        with contextlib.suppress(OSError):
            draft.unlink()
    return built


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


def _with_integer_keys(mapping: dict[str, Any]) -> dict[str | int, Any]:
    return {int(key) if key.isdigit() else key: value for key, value in mapping.items()}
