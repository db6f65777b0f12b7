"""The TextMate grammar keeps in step with the language. Its patterns are Oniguruma's, but Python reads them too."""

import json
import re
from pathlib import Path

import pytest

import rcm.grammar
from rcm.lang.evaluation.expressions import CONSTANTS
from rcm.lang.kinds import KINDS
from rcm.lang.syntax.tokens import RESERVED_WORDS, STATEMENT_WORDS
from rcm.lang.units.table import UNITS
from rcm.lang.values.core import GRADES

FOLDER = Path(rcm.grammar.__file__).parent / "vscode"
GRAMMAR = json.loads((FOLDER / "rcm.tmLanguage.json").read_text(encoding="utf-8"))


def pattern(rule):
    return re.sub(r"\\x\{(\w{4})\}", r"\\u\1", GRAMMAR["repository"][rule]["match"])


def words(*rules):
    lists = (found for rule in rules for found in re.findall(r"[(:]([a-z]+(?:\|[a-z]+)+)\)", pattern(rule)))
    return {word for found in lists for word in found.split("|")}


def test_it_lists_the_words_of_the_language():
    assert words("statement", "function") == STATEMENT_WORDS
    assert words("reserved") == words("declaration") == RESERVED_WORDS
    assert words("grade") == set(GRADES)
    assert words("constant") == set(CONSTANTS) - set(GRADES)
    assert words("quantity") == RESERVED_WORDS | set(GRADES)


def test_every_kind_and_unit_is_recognised():
    for kind in KINDS:
        assert re.match(pattern("declaration"), f"  {kind} 名前 {{").groups() == (kind, "名前")
    for unit in UNITS:
        assert re.match(pattern("quantity"), f"1.5e3 {unit}").groups() == ("1.5e3", unit)


@pytest.mark.parametrize(("text", "unit"), [("10 mm/d", "mm/d"), ("10 mm / d", "mm"), ("2 pass", None), ("2 in", None)])
def test_a_unit_ends_where_the_language_ends_it(text, unit):
    assert re.match(pattern("quantity"), text)[2] == unit


def test_the_extension_names_what_is_there():
    manifest = json.loads((FOLDER / "package.json").read_text(encoding="utf-8"))
    (language,), (grammar,) = manifest["contributes"]["languages"], manifest["contributes"]["grammars"]
    assert all((FOLDER / name).is_file() for name in (manifest["main"], language["configuration"], grammar["path"]))
    assert grammar["scopeName"] == GRAMMAR["scopeName"]
    assert [each["include"] for each in GRAMMAR["patterns"]] == [f"#{rule}" for rule in GRAMMAR["repository"]]
