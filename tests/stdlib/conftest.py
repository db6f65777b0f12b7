import re
from itertools import count

import pytest

from rcm.lang import ProgramError, to_json
from rcm.lang.evaluation.passes import Script
from rcm.lang.files import STDLIB, Files
from rcm.lang.program import Program, read_program

USES = "use std.flexure; use std.shear; use std.member_shear; use std.crown; use std.damage\n"


def plain(data):
    if "columns" in data:
        return {name: plain(column) for name, column in data["columns"].items()}
    if "fields" in data:
        return {name: plain(field) for name, field in data["fields"].items()}
    return data["value"] if "value" in data else data["values"]


@pytest.fixture(scope="session")
def copies(tmp_path_factory):
    """A folder with a user's copy of each standard module. A copy must bring the private modules along."""
    folder = tmp_path_factory.mktemp("copies")
    for path in STDLIB.glob("*.rcm"):
        text = re.sub(r"(?m)^use std\.(_\w+)", r'use "\1.rcm"', path.read_text(encoding="utf-8"))
        (folder / path.name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def worked(tmp_path_factory):
    """The output of an expression of the formula modules, after any `given` statements."""
    # One set of files, so that the modules are parsed once.
    folder, files, numbers = tmp_path_factory.mktemp("formulas"), Files(), count()

    def work(expression, given=""):
        path = folder / f"{next(numbers)}-main.rcm"
        path.write_text(f"{USES}{given}\noutput answer = {expression}\n", encoding="utf-8")
        return Program(Script(path, read_program(files, path), {}, files)).checked.assessment.outputs["answer"]

    return work


@pytest.fixture
def formula(worked):
    """The same as plain numbers in SI, text, lists and dictionaries."""
    return lambda expression, given="": plain(to_json(worked(expression, given).value))


@pytest.fixture
def refusal(worked):
    """Why an expression is refused. The error must point into the user's own file."""

    def cause(expression, given=""):
        with pytest.raises(ProgramError) as caught:
            worked(expression, given)
        assert all(each.location.file.endswith("main.rcm") for each in caught.value.diagnostics)
        return caught.value.diagnostics[0].cause

    return cause
