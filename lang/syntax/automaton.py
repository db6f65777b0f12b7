"""Runs the LALR tables over tokens, and builds each node as its rule is reduced.

Lark's own loop makes a tree of its own first, with positions at every step, and takes four times as long.
"""

from functools import cache
from typing import Any

from .. import limits
from . import nodes as n
from .builder import Builder
from .source import Source, Span
from .tables import tables
from .tokens import Slip, Token, made_token, too_deep

_LAST = made_token("$END", "", 0, 0)


class Unexpected(Exception):
    """The token at `index`, or the end, cannot follow. `expected` are the types of those that can."""

    def __init__(self, index: int, state: dict[str, int]) -> None:
        super().__init__(index)
        self.index, self.expected = index, {symbol for symbol in state if symbol.isupper()}


class _Turns(list[Any]):
    """What a `*` or `+` of the grammar has gathered so far."""


def run(source: Source, tokens: list[Token], start: str) -> n.Spanned:
    """Raises `Unexpected` for a fault of grammar anywhere in the tokens, and otherwise the builder's first `Slip`."""
    _, _, actions, reductions, starts = tables()
    builder, (state, final) = Builder(source), starts[start]
    # Each entry: the state before a symbol, its value, where it starts, and how deep its tree is.
    stack: list[tuple[int, Any, int, int]] = []
    slip: Slip | None = None
    end = 0
    for index, token in enumerate([*tokens, _LAST]):
        kind = token.type
        while state != final or token is not _LAST:
            action = actions[state].get(kind)
            if action is None:
                raise Unexpected(index, actions[state])
            if action >= 0:
                stack.append((state, token, token.start, -1))
                state, end = action, token.end
                break
            made, length, method, picks = reductions[~action]
            if method is None and made[0] != "_":
                state = _handed_on(stack[-1][0], state, kind)
                continue
            symbols = stack[-length:]
            parts, depth = _parts(symbols, picks)
            before, _, first, _ = symbols[0]
            value: Any = parts
            if method and slip is None:
                span, depth = Span(source, first, end), depth + 1
                try:
                    if depth > limits.EXPRESSION_DEPTH:
                        raise too_deep(span)
                    value = getattr(builder, method)(span, *parts)
                except Slip as found:
                    slip = found
            stack[-length:] = [(before, value, first, depth)]
            state = actions[before][made]
    if slip:
        raise slip
    node: n.Spanned = stack[0][1]
    return node


@cache
def _handed_on(before: int, state: int, kind: str) -> int:
    """The state after all the rules that only hand a symbol on: a dozen, from an atom to an expression."""
    _, _, actions, reductions, _ = tables()
    while (action := actions[state].get(kind, 0)) < 0:
        made, _, method, _ = reductions[~action]
        if method or made[0] == "_":
            break
        state = actions[before][made]
    return state


def _parts(symbols: list[tuple[int, Any, int, int]], picks: list[int | None]) -> tuple[_Turns, int]:
    """The values that a rule takes, and the depth of the deepest."""
    parts, deepest = _Turns(), -1
    for pick in picks:
        if pick is None:
            parts.append(None)
            continue
        _, value, _, depth = symbols[pick]
        if depth > deepest:
            deepest = depth
        if type(value) is not _Turns:
            parts.append(value)
        elif parts:
            parts += value
        else:
            # A repeat grows in place, or a long list would be copied at every turn.
            parts = value
    return parts, deepest
