"""Lark's own lexer and parser, on the same grammar, say what ours must give."""

import random
from pathlib import Path

import lark
import pytest

from rcm.lang.files import STDLIB
from rcm.lang.syntax import automaton
from rcm.lang.syntax.source import Source
from rcm.lang.syntax.tables import STARTS, grammar, load_tables
from rcm.lang.syntax.tokens import Slip, lex, statements

EXAMPLES = Path(automaton.__file__).parents[1] / "help" / "examples.rcm"
RARE = """use "a.rcm" (b, c,) as d
param p: Length^2 / Time = 1 m^2/s where p ≥ 0 m^2/s  # note
rule r(a, b: Length = 1 m,) { source "x"; valid not a in b; grade a { < 1 pass; else fail "no" } }
if a { output b } else if c { assess d } else { for e in [] { f { } } }
let 幅 = -[x for x in y if z for w in v][1].a with { b = +2^-1 }
# the end"""
TEXTS = [RARE, *(path.read_text(encoding="utf-8") for path in (EXAMPLES, STDLIB / "culvert.rcm"))]


@pytest.fixture(scope="module")
def reference():
    return lark.Lark(grammar(), parser="lalr", lexer="basic", start=STARTS, propagate_positions=True)


class Recorder:
    def __init__(self, source):
        pass

    def __getattr__(self, rule):
        return lambda span, *parts: (rule, span.start, span.end, *parts)


def ours(source, tokens):
    try:
        return automaton.run(source, tokens, "statement")
    except automaton.Unexpected as error:
        return error.index, error.expected


def theirs(reference, tokens):
    def plain(tree):
        if not isinstance(tree, lark.Tree):
            return tree and tree.value
        return (tree.data, tree.meta.start_pos, tree.meta.end_pos, *map(plain, tree.children))

    state = reference.parse_interactive(start="statement")
    given = [lark.Token(each.type, each.value, each.start, end_pos=each.end) for each in tokens]
    for index, token in enumerate([*given, lark.Token("$END", "")]):
        try:
            tree = state.feed_token(token)
        except lark.UnexpectedToken as error:
            return index, error.expected
    return plain(tree)


@pytest.mark.parametrize("text", [*TEXTS, "a ? 'b' \"c\n1.e3kN·m ->>=== 5 % 2 if iffy \t"], ids=range(4))
def test_the_tokens_are_those_of_lark(reference, text):
    source = Source("", text, Path())
    found = [(each.type, each.value, each.start, each.end) for each in lex(source)]
    assert found == [(each.type, each.value, each.start_pos, each.end_pos) for each in reference.lex(source.plain())]


@pytest.mark.parametrize("text", TEXTS, ids=range(3))
def test_the_trees_and_the_faults_are_those_of_lark(reference, monkeypatch, text):
    monkeypatch.setattr(automaton, "Builder", Recorder)
    source, chance = Source("", text, Path()), random.Random(1)
    for tokens in statements(source):
        assert isinstance(ours(source, tokens)[0], str)
        lost = chance.randrange(len(tokens))
        for tried in (tokens, tokens[:lost] + tokens[lost + 1 :]):
            assert ours(source, tried) == theirs(reference, tried)


def test_a_fault_of_grammar_comes_before_a_wrong_unit():
    whole, cut = (Source("", text, Path()) for text in ("let a = 1 furlong + 2", "let a = 1 furlong +"))
    with pytest.raises(Slip, match="furlong"):
        automaton.run(whole, next(statements(whole)), "statement")
    with pytest.raises(automaton.Unexpected):
        automaton.run(cut, next(statements(cut)), "statement")


@pytest.mark.parametrize("damage", [None, b"", b"0\n{}", "cut", "blocked"])
def test_the_cache_of_the_tables_never_matters(tmp_path, monkeypatch, damage):
    source = Source("", RARE, Path())
    monkeypatch.setattr(automaton, "Builder", Recorder)
    expected = [ours(source, tokens) for tokens in statements(source)]
    load_tables(tmp_path)
    (cache,) = tmp_path.iterdir()
    if isinstance(damage, bytes):
        cache.write_bytes(damage)
    elif damage == "cut":
        cache.write_bytes(cache.read_bytes()[:-50])
    loaded = load_tables(cache / "under a file" if damage == "blocked" else tmp_path)
    monkeypatch.setattr(automaton, "tables", lambda: loaded)
    monkeypatch.setattr(automaton, "_handed_on", automaton._handed_on.__wrapped__)
    assert [ours(source, tokens) for tokens in statements(source)] == expected
