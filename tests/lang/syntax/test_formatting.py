import random
import re
from pathlib import Path

import pytest

from rcm.lang import ProgramError
from rcm.lang.editing import highlight
from rcm.lang.syntax import formatting
from rcm.lang.syntax.formatting import formatted
from rcm.lang.syntax.parser import parse
from rcm.lang.syntax.source import Source
from rcm.lang.syntax.tokens import statements

ROOT = Path(__file__).resolve().parents[3]


def source(text):
    return Source("main.rcm", text, Path())


def programs(*folders):
    return sorted(path.relative_to(ROOT).as_posix() for folder in folders for path in (ROOT / folder).rglob("*.rcm"))


@pytest.mark.parametrize("name", programs("stdlib", "programs", "app"))
def test_the_library_and_the_programs_are_formatted(name):
    text = (ROOT / name).read_text(encoding="utf-8")
    assert formatted(source(text)) == text, f"run `rcm fmt {name}`"


@pytest.mark.parametrize(
    ("typed", "tidy"),
    [
        ("let  a=10mm/d+10 mm/ d-10 mm /d", "let a = 10 mm/d + 10 mm / d - 10 mm / d"),
        ("let a=[5%,90 °,1e3m,1_000kN*m,- 1,a- -b]", "let a = [5 %, 90°, 1e3 m, 1_000 kN*m, -1, a - -b]"),
        ("let a=(b/1MPa) ^ ( - 1 / 3 )*c^(d/2)*(1/3)", "let a = (b / 1 MPa)^(-1/3) * c^(d / 2) * (1 / 3)"),
        ("let a = 2 . b", "let a = 2 .b"),
        ("use std . rebar(D13,SD345)as r", "use std.rebar (D13, SD345) as r"),
        ("fn f (a :Force*Length ^ 2=1)->Ratio=g (a) [1] . b", "fn f(a: Force * Length^2 = 1) -> Ratio = g(a)[1].b"),
        ("assess(not(a)or grade (b)in[c])", "assess (not (a) or grade(b) in [c])"),
        ("stage a{gravity( ) ;b{ }}", "stage a { gravity(); b {} }"),
        ('ｌｅｔ　厚さ＝２５０ｍｍ　＋　ｆ（"Ａ　 #"）　＃ Ｂ　', 'let 厚さ = 250 mm + f("Ａ　 #")  ＃ Ｂ'),
        ("\n\nlet a = 1\n\n\n\nb c {\n\n\td = 1\n\n}\n\n", "let a = 1\n\nb c {\n  d = 1\n}"),
        ("a b {\n# first\nc = 1\n# last\n}\n   # end", "a b {\n  # first\n  c = 1\n  # last\n}\n# end"),
        ("let 厚 = 1 # a\nlet long = 2 #b", "let 厚 = 1    # a\nlet long = 2  #b"),
        ("let a = if b\nthen c +\nd\nelse e", "let a = if b\n  then c +\n  d\n  else e"),
        (
            "fn f() {\nif a then b\nelse if c\nthen d\nelse e\n}",
            "fn f() {\n  if a then b\n  else if c\n  then d\n  else e\n}",
        ),
        ("if a and\nb {\nc()\n}\nelse {\nd()\n}", "if a and\n  b {\n  c()\n}\nelse {\n  d()\n}"),
        ("let a = f([\nb\nfor b in c\n], d = e +\n1)", "let a = f([\n  b\n  for b in c\n], d = e +\n    1)"),
        (
            'rule r(a) {\ngrade a {\n>=-1 m pass"x"\n>2 watch\nelse act "y" # z\n}\n}',
            'rule r(a) {\n  grade a {\n    >= -1 m  pass  "x"\n    > 2      watch\n    else     act   "y"  # z\n  }\n}',
        ),
        ("rule r(a){grade a{>1 pass;else fail}}", "rule r(a) { grade a { > 1 pass; else fail } }"),
    ],
)
def test_style(typed, tidy):
    assert formatted(source(typed)) == f"{tidy}\n"
    assert formatted(source(tidy)) == f"{tidy}\n"


def test_nothing_stays_nothing():
    assert formatted(source(" \n\n")) == ""


def test_a_fault_of_syntax_is_located():
    with pytest.raises(ProgramError, match=r"main\.rcm:2:9: error: this `\(` is never closed"):
        formatted(source("let a=1\nlet b = (2"))


@pytest.mark.parametrize(
    ("text", "wrong"),
    [
        ("let a = 10 mm / d", "let a = 10 mm/d"),
        ("let a = 1 m", "let a = 1 s"),
        ("let a = b +\nc", "let a = b\n+c"),
        ('let a = "b  c"', 'let a = "b c"'),
        ("## Not help.\n\nlet a = 1", "## Not help.\nlet a = 1"),
    ],
)
def test_a_layout_that_changes_the_meaning_is_refused(monkeypatch, text, wrong):
    monkeypatch.setattr(formatting, "lay_out", lambda *_: wrong)
    with pytest.raises(ProgramError, match="would change the meaning"):
        formatted(source(text))


def respaced(text, chance):
    """Other spaces between the same words, on the same lines."""
    pieces, reached = [], 0
    for start, end, category in highlight(text):
        gap = re.sub(r"[^\n]", "", text[reached:start])
        spaces = chance.choice([" ", "   ", "\t", "\u3000"])
        before = text[max(reached - 1, 0) : reached]
        touches = category == "unit" or before in "()[]{},;" or text[start] in "()[]{},;"
        pieces += [chance.choice(["", " "]) * bool(gap), gap, spaces * (not touches or chance.random() < 0.5)]
        pieces.append(text[start:end])
        reached = end
    return "".join(pieces)


def rebroken(text, chance):
    """With more line breaks, blank lines and comments, at places where a line may end."""
    places = [end for start, end, _ in highlight(text) if text[start:end] in ("(", "[", "{", ",", "=", "and", "*")]
    places += [start for start, end, _ in highlight(text) if text[start:end] in (")", "]", "}")]
    for count, place in enumerate(sorted(chance.sample(places, len(places) // 4), reverse=True)):
        text = text[:place] + chance.choice(["\n", "\n\n\n", f" # 注 {count}\n", f'\n#"{count}\n']) + text[place:]
    return text


def words(text):
    """What the parser is given. This is a second opinion beside the formatter's own comparison of trees."""
    return [
        [(token.type, "" if token.type == "_END" else token.replace(" ", "").replace("\t", "")) for token in tokens]
        for tokens in statements(source(text))
    ]


def comments(text):
    return [text[start:end] for start, end, category in highlight(text) if category in ("comment", "doc")]


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.slow] * ((ROOT / name).stat().st_size > 10_000))
        for name in programs("stdlib", "programs", "app", "tests")
    ],
)
def test_scrambled_programs(name):
    text, chance = (ROOT / name).read_text(encoding="utf-8"), random.Random(name)
    if parse(source(text)).diagnostics:
        with pytest.raises(ProgramError):
            formatted(source(text))
        return
    assert formatted(source(respaced(text, chance))) == formatted(source(text))
    scrambled = rebroken(respaced(text, chance), chance)
    tidy = formatted(source(scrambled))
    assert formatted(source(tidy)) == tidy
    assert comments(tidy) == comments(scrambled)
    assert words(tidy) == words(text)
