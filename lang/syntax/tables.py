"""The LALR tables that Lark makes of the grammar. That takes longer than checking a program, so they are kept."""

import contextlib
import hashlib
import json
import os
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import rcm.grammar
from rcm.solver.cache_folder import cache_folder

if TYPE_CHECKING:
    from lark import Lark
    from lark.grammar import Rule

_FORMAT = 1
STARTS = ["statement", "expression", "stray"]
Reduction = tuple[str, int, str | None, list[int | None]]
"""What a rule makes; of how many symbols; the builder's method; and the symbols that this takes, None for one left out.

With no method, the rule either hands on its one symbol or, if its name starts with `_`, gathers the turns of a repeat.
"""


class Tables(NamedTuple):
    """`pattern` matches one token, as the group named after its type, and all that is ignored before it.

    `actions` has, for each state and symbol, the next state or else `~n` for the nth of `reductions`.
    `starts` has the first and the last state for each start symbol.
    """

    pattern: str
    keywords: dict[str, str]
    actions: list[dict[str, int]]
    reductions: list[Reduction]
    starts: dict[str, list[int]]


@cache
def tables() -> Tables:
    return load_tables(cache_folder())


def grammar() -> str:
    return (Path(rcm.grammar.__file__).parent / "rcm.lark").read_text(encoding="utf-8")


def load_tables(folder: Path) -> Tables:
    """Lark's own cache is a pickle in a shared folder. This one is JSON with a checksum, and may fail in any way."""
    path = folder / f"grammar-{_digest(f'{_FORMAT}{STARTS}{grammar()}'.encode()).decode()[:20]}.json"
    with contextlib.suppress(OSError):
        checksum, _, content = path.read_bytes().partition(b"\n")
        if checksum == _digest(content):
            return Tables(*json.loads(content))
    built = _generate()
    content = json.dumps(built).encode()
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


def _generate() -> Tables:
    from lark import Lark

    parser = Lark(grammar(), parser="lalr", lexer="basic", start=STARTS)
    table = parser.parse_interactive(start=STARTS[0]).parser_state.parse_conf.parse_table
    numbers = {rule: number for number, rule in enumerate(parser.rules)}
    actions = [
        {str(symbol): to if isinstance(to, int) else ~numbers[to] for symbol, (_, to) in table.states[state].items()}
        for state in range(len(table.states))
    ]
    starts = {start: [table.start_states[start], table.end_states[start]] for start in STARTS}
    return Tables(*_lexer(parser), actions, [_reduction(rule) for rule in parser.rules], starts)


def _lexer(parser: "Lark") -> tuple[str, dict[str, str]]:
    """As in Lark, terminals are tried by priority and then the longest first, and a keyword is first read as a NAME."""
    terminals = sorted(parser.terminals, key=lambda each: (-each.priority, -each.pattern.max_width, each.name))
    keywords = {each.pattern.value: each.name for each in terminals if each.pattern.value.isidentifier()}
    patterns = {each.name: each.pattern.to_regexp() for each in terminals if each.pattern.value not in keywords}
    ignored = "|".join(patterns.pop(name) for name in parser.ignore_tokens)
    tokens = "|".join(f"(?P<{name}>{pattern})" for name, pattern in patterns.items())
    return rf"(?:{ignored})*+(?:{tokens}|\Z)", keywords


def _reduction(rule: "Rule") -> Reduction:
    made, symbols = str(rule.origin.name), iter(enumerate(rule.expansion))
    picks: list[int | None] = []
    for left_out in rule.options.empty_indices or [False] * len(rule.expansion):
        position, symbol = (None, None) if left_out else next(symbols)
        if not getattr(symbol, "filter_out", False):
            picks.append(position)
    plain = made.startswith("_") or (rule.options.expand1 and not rule.alias and len(rule.expansion) == 1)
    return made, len(rule.expansion), None if plain else str(rule.alias or made), picks
