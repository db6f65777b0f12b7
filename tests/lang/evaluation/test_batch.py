"""Loops done in batches give what they give turn by turn: the same values, marks, verdicts and errors."""

import json
import random
from dataclasses import fields

import pytest

from rcm.lang import ProgramError, output_json, verdict_json
from rcm.lang.evaluation.batch import loops
from rcm.lang.evaluation.passes import Script
from rcm.lang.evaluation.run import Run
from rcm.lang.files import Files
from rcm.lang.studies import Agenda
from rcm.lang.values.core import ZERO, Container, Record, Value
from rcm.lang.values.export import to_json
from rcm.lang.values.verdict_text import verdicts_text

PRELUDE = """
use std.tunnel
use std.rebar
let rows = read_table("rows.csv")
let sizes = [1 m, 2 m, 3 m]
fn ranged(x: Ratio) -> Ratio { valid x < 3.5; x / 2 }
fn needy(x: Length) { require x != 3 m else "not three"; x * 2 }
fn filled(x: Length = none, scale = 2) = if is_missing(x) then 0 m else x * scale
fn halved(n) = if n < 1 then n else halved(n / 2)
rule banded(x: Ratio, limit = 2) {
  valid x > -0.9
  let margin = x * 2
  grade margin { > limit * 2 pass "high"; >= 2 watch "two"; == 1 act; < 0 inconclusive "odd"; else fail "low" }
}
"""
# Each form has holes for a ratio (R), a length (L), a truth (B) and text (T). The first few have none.
FORMS = {
    "R": """row.x | row.y | 0 | 1 | 2 | row.x | (R + R) | (R - R) | (R * R) | (R / max(R, 0.5)) | (L / 1 m) | -R | R^2
        | min(R, R) | max(R, 0, R) | abs(R) | (if B then R else R) | (if B then 0 else R) | ranged(R) | round(R)
        | banded(R).margin | sum([R, R]) | halved(R) | { p = R, q = T }.p | (row with { x = R }).x | mean(rows.x)
        | get(row, "y") | sign(L) | count([k for k in sizes if k > L])""",
    "L": """row.a | row.a | 1 m | late | or_else(row.b, 0) | filled(row.b) | (L + L) | (R * L) | max(L, 0) | min(L, L)
        | sqrt(L^2) | (if B then L else L) | filled(L, scale = R) | rebar[row.bar].diameter | sizes[row.n]
        | (if is_missing(row.b) then L else row.b) | rebar.D13.diameter | max(sizes * R)""",
    "B": """true | is_missing(row.b) | (row.x > 1) | (row.b == none) | (row.x <= 0.3) | (1 <= row.y) | (R < R)
        | (R >= R) | (R == R) | (L != L) | (L > 0) | (0 < R <= R) | (B and B) | (B or B) | (not B) | (T == T)
        | (L in sizes) | (banded(R).grade == pass) | near(R, R)""",
    "T": """row.id | row.bar | "D13" | row.BAR | row["id"] | "x" | (T + T) | text(L) | banded(R).message""",
}
FAULTY = {
    "R": "(R / R) | sqrt(R) | ln(R) | R^R | ((R * 1e77)^4 * 2) | L | row.z | (if B then R else L) | max(R, L)",
    "L": "row.b | needy(L) | sizes[R] | (1 m)^R | R | none",
    "B": "(L < R) | R | (T < T)",
    "T": "(T + R)",
}
USES = """output made = [R for row in rows] | output made = [L for row in rows if B]
    | output made = [{ id = T, gap = L, on = B, grade = banded(R).grade } for row in rows]
    | output made = [[R, 0] for step in [1, 2] for row in rows if B] | assess [banded(R, R) for row in rows]
    | output made = [if B then row.b else none for row in rows]
    | for row in rows { let size = L; assess banded(size / 1 m) }
    | for step in [1, 2] { for row in rows { assess banded(R); if B { assess banded(R) } else { let k = L } } }
    | for row in rows { require B or row.n < 3; assess tunnel.allowable_ellipticity(min(abs(R), 9) / 100) }
    | let all = [{ id = row.id, of = banded(R) } for row in rows]; for one in all { assess one.of }; output all"""
NUMBERS = [0, 0.3, 0.1 + 0.2, 0.5, 1, 1 + 1e-10, 1 - 0.9e-10, 1 + 1.1e-10, 1 - 2.1e-10, 2, 2 + 1e-12, 2.5, 3, -0.5]


def spell(chance, form, depth, faulty):
    def fill(kind):
        forms = [each.strip() for each in FORMS[kind].split("|")]
        if chance.random() < faulty:
            forms = FAULTY[kind].split(" | ")
        return spell(chance, chance.choice(forms if depth > 0 else forms[:6]), depth - 1, faulty)

    letters = zip(f" {form}", form, f"{form[1:]} ", strict=False)
    return "".join(fill(c) if c in FORMS and not (a.isalpha() or b.isalpha()) else c for a, c, b in letters)


def write_case(folder, seed):
    chance, folder = random.Random(seed), folder / str(seed)
    folder.mkdir()
    lines = ["id,x,y,a [m],b [m],bar,n"]
    for row in range(chance.choice([14, 30, 40])):
        x, y, a, b = (chance.choice(NUMBERS) if chance.random() < 0.97 else chance.uniform(-1, 8) for _ in range(4))
        b = b if chance.random() < 0.9 else ""
        lines.append(f"{row:03},{x!r},{y!r},{a!r},{b},{chance.choice(['D13', 'D16'])},{chance.randint(1, 3)}")
    (folder / "rows.csv").write_text("\n".join(lines))
    use = spell(chance, chance.choice(USES.split("|")).strip(), 3, chance.choice([0, 0, 0.08]))
    (folder / "main.rcm").write_text(f"{PRELUDE}{use}\nlet late = 2 m\n")
    return folder / "main.rcm"


def in_full(value):
    """Everything about a value, that which is never shown included."""
    if not isinstance(value, Value):
        return value
    facts = [type(value), value is ZERO, value.marks, value.all_marks]
    if isinstance(value, Container):
        inner = value.fields.items() if isinstance(value, Record) else enumerate(value.items or [value.sample])
        return [*facts, value.size, value.depth, [(name, in_full(each)) for name, each in inner]]
    return [*facts, repr(to_json(value))]


def outcome(script):
    try:
        assessment = script.evaluate(Agenda().begin_pass()).assessment
    except ProgramError as error:
        return error.diagnostics
    verdicts = assessment.verdicts
    assert verdicts_text(verdicts) == json.dumps([verdict_json(verdict) for verdict in verdicts])
    shown = {"inputs", "workings", "origin"}
    return (
        [(output_json(output), in_full(output.value)) for output in assessment.outputs.values()],
        [verdict_json(verdict) for verdict in verdicts],
        [
            [in_full(getattr(each, field.name)) for field in fields(each) if field.name not in shown]
            for each in verdicts
        ],
    )


@pytest.fixture
def both_ways(monkeypatch):
    """Holds the two ways to the same outcome, and gives the share of ordinary steps that batches leave."""
    steps, files = [0], Files()
    evaluate = Run.evaluate

    def counting(run, node, scope):
        steps[0] += 1
        return evaluate(run, node, scope)

    monkeypatch.setattr(Run, "evaluate", counting)

    def compare(path, **settings):
        steps[0], script = 0, Script(path, files.program(path), settings, files)
        quick, quick_steps = outcome(script), steps[0]
        with monkeypatch.context() as patch:
            patch.setattr(loops, "FEWEST", 10**9)
            assert outcome(script) == quick, path.read_text().removeprefix(PRELUDE)
        return quick_steps / (steps[0] - quick_steps)

    return compare


def test_random_programs_agree(tmp_path, both_ways):
    shares = [both_ways(write_case(tmp_path, seed)) for seed in range(80)]
    assert sum(share < 0.6 for share in shares) > 20


def test_a_survey_agrees_on_every_boundary_and_is_done_in_batches(tmp_path, both_ways, pytestconfig):
    chance = random.Random(1)
    rings = [(3000, 2970), (4100, 4059), (5900, 6000), (3500, 3430), (3700, 3700), (3700.1, 3700), (6000, 5900.001)]
    rings = rings * 14 + [(3700, ""), (3.7, 3.7)]
    lines = [f"{ring:04},{','.join(map(str, chance.choice(rings)))}" for ring in range(700)]
    (tmp_path / "survey.csv").write_text("\n".join(["id,horizontal_diameter,vertical_diameter", *lines]))
    program = pytestconfig.rootpath / "programs" / "inspection.rcm"
    assert both_ways(program, survey=str(tmp_path / "survey.csv")) < 0.1


def test_batches_do_not_escape_the_limit_on_work(faults):
    (fault,) = faults("let xs = range(1, 5000)\noutput total = sum([sum([x * y for y in xs]) for x in xs])")
    assert "steps to evaluate" in fault.cause
