"""Whatever the text, the answer is a result or located errors: never a traceback."""

import json
import random
import re
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from rcm.lang import ProgramError, Session, is_complete, output_json, show, tabulate, to_json, verdict_json
from rcm.lang.functions import BUILTINS
from rcm.lang.kinds import KINDS

TOKEN = re.compile(r'"[^"\n]*"|\w+|\s+|.')
VALUES = [
    *("0", "-1", "2.5", "3 m", "-2 kN", "90 deg", "1e300", '""', '"x"', "true", "none", "pass", "nothing", "tunnel"),
    *("[]", "[1, 2]", "[0, 1 m]", '["a"]', "[[1], [2]]", "[none]", "{ a = 1 }", "[{ a = 1 }]", "[true]"),
    *("lining", "lining.inner", "lining.wall", "lining.outer_face", "lining.ellipticity", "site", "life", "segment"),
    *("service", "service.lining", "service.time", "[service.time]", "last(service.time)", "life.sinking", "invert"),
    *("tunnel.allowable_ellipticity(0.01)", "point(0, 2 m)", "arc(0, 1 rad)", "D13", "SD345", "clay"),
]


def survives(text, session=None):
    """Returns whether it was accepted."""
    session = session or Session()
    try:
        is_complete(text)
        reply = session.feed(text)
    except ProgramError as error:
        assert all(each.cause and each.location.file for each in error.diagnostics), text
        assert str(error)
        return False
    found = reply.assessment
    data = [*map(output_json, found.outputs.values()), *map(verdict_json, found.verdicts)]
    if reply.value is not None:
        data += [to_json(reply.value), show(reply.value), tabulate(reply.value)]
    json.dumps(data, allow_nan=False)
    return True


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.text(max_size=40) | st.text('1.em "#({[]})=+-*/^,;\n%ａ²', max_size=20))
def test_any_text(text):
    survives(text)


def mutated(text, chance):
    tokens = TOKEN.findall(text)
    for _ in range(chance.randint(1, 2)):
        other = chance.choice([*chance.choices(tokens, k=3), chance.choice(VALUES), ""])
        tokens[chance.randrange(len(tokens))] = other
    return "".join(tokens)


def test_damaged_programs():
    chance = random.Random(1)
    root = Path(__file__).parents[2]
    paths = sorted([*root.glob("stdlib/*.rcm"), *root.glob("tests/errors/*.rcm")])
    texts = [path.read_text(encoding="utf-8") for path in paths if not path.name.startswith("limit_")]
    outcomes = [survives(mutated(chance.choice(texts), chance)) for _ in range(300)]
    assert set(outcomes) == {True, False}


def misuse(chance):
    a, b, c = chance.choices(VALUES, k=3)
    name, schema = chance.choice([*BUILTINS.items(), *KINDS.items()])
    arguments = ", ".join(chance.choices(VALUES, k=chance.randint(min(1, len(schema.fields)), len(schema.fields))))
    sign = chance.choice(["+", "*", "/", "^", "<", "==", "in", "and"])
    others = [f"({a}) {sign} ({b})", f"({a})[{b}]", f"if {a} == {b} then {c} else {a}", f"[{b} for x in {a}]"]
    return chance.choice([f"{name}({arguments})"] * 8 + [*others, f"({a}) with {{ a = {b} }}", f"assess {a}"])


def test_any_value_in_any_place(tunnel, result):
    chance = random.Random(2)
    session = Session(lambda analyses: {"service": result()})
    session.feed(tunnel)
    outcomes = [survives(misuse(chance), session) for _ in range(300)]
    assert set(outcomes) == {True, False}
