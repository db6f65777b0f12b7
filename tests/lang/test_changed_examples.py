"""The example programs with a number, a name or a line changed are accepted, or refused with located errors."""

import random
import re
from pathlib import Path

import pytest

from rcm.lang import ProgramError
from rcm.lang.evaluation.passes import Script
from rcm.lang.files import Files
from rcm.lang.program import Program
from rcm.lang.syntax.parser import parse
from rcm.lang.syntax.source import Source
from rcm.solver import ir

from ..stdlib import test_invariance as small

ROOT = Path(__file__).parents[2]
NUMBER = re.compile(r"(?<![\w.^])\d+(?:\.\d+)?(?:e-?\d+)?")
NAME = re.compile(r"\b[a-z_]\w*\b")
EXTREMES = "0", "0", "-1", "1", "0.5", "1e-3", "1e3", "1e-9", "1e9", "1e-300", "1e300", "5e-324", "1.7e308"
SLOW_TO_CHECK = re.compile(r"artificial_motion|site_response|surveyed_voxels|network\.csv")


def changed(text, chance):
    how = chance.random()
    if how < 0.1:
        lines = text.split("\n")
        lines[chance.randrange(len(lines))] = chance.choice(["", chance.choice(lines)])
        return "\n".join(lines)
    found = chance.choice(list((NAME if how < 0.3 else NUMBER).finditer(text)) or [re.match("", text)])
    if how < 0.3:
        other = chance.choice(NAME.findall(text))
    elif how < 0.75:
        other = chance.choice(EXTREMES)
    else:
        other = chance.choice([*NUMBER.findall(text), f"{float(found[0] or 1) * chance.choice([-1, 0.01, 100]):g}"])
    return text[: found.start()] + other + text[found.end() :]


def examples():
    """Each with its folder. Those written without templates put numbers straight into the fields of kinds."""
    for path in sorted(ROOT.glob("programs/**/*.rcm")):
        text = re.sub(r"#.*", "", path.read_text(encoding="utf-8"))
        if not SLOW_TO_CHECK.search(text) and "validation" not in path.parts:
            yield text, path.parent
    for model in (small.plane, small.buried, small.rusted_ring, small.frame, small.solid):
        yield from [(small.MATERIALS + model(small.Way()), ROOT)] * 4


def is_accepted(text, folder, files):
    try:
        program = Program(Script(folder / "changed.rcm", parse(Source("changed.rcm", text, folder)), {}, files))
        assert all(map(ir.digest, program.models.values()))
        assert all(each.location.file for each in program.warnings) and None not in program.assumptions
    except ProgramError as error:
        assert all(each.cause and each.location.file for each in error.diagnostics), text
        return False
    return True


@pytest.mark.parametrize("count", [40, pytest.param(1000, marks=pytest.mark.slow)])
def test_changed_examples(count):
    chance, files, programs = random.Random(count), Files(), list(examples())
    outcomes = {is_accepted(changed(text, chance), folder, files) for text, folder in chance.choices(programs, k=count)}
    assert outcomes == {True, False}
