import random
from dataclasses import replace

import pytest

from rcm.lang import to_json
from rcm.lang.studies import Solved, Solving
from rcm.solver import ir
from rcm.solver.analysis import solve

BAR = """
elastic stone { modulus = 10 GPa; poisson = 0 }
rule shortening_limit(shortening: Length) {
  grade shortening {
    < 1 mm  pass  "small"
    < 2 mm  watch "growing"
    else    fail  "too much"
  }
}
template prism(force: Force, height: Length = 1 m) {
  structure post {
    rectangle body { width = 100 mm; height = height; material = stone }
    support { at = body.bottom }
    probe shortening = displacement(body.top, down)
  }
  history life { stage { load(post.body.top, down, force) } }
  analysis test { model = post; history = life; element_size = 500 mm }
  let shortening = last(test.shortening)
  let verdict = shortening_limit(shortening)
}
"""


class Shuffled(Solving):
    """Solves here, several at a time and in no order. Those whose names hold `spoilt` do not converge.

    Those whose names hold `fallen` collapse.
    """

    def __init__(self, room=1, spoilt=(), seed=0, fallen=()):
        self.fallen = fallen
        self.room, self.spoilt, self.random = room, spoilt, random.Random(seed)
        self.queue, self.names, self.progress = [], [], []

    def has_room(self):
        return len(self.queue) < self.room

    def submit(self, ticket, job):
        self.queue.append((ticket, job))
        self.names.append(job.name)

    def collect(self):
        ticket, job = self.queue.pop(self.random.randrange(len(self.queue)))
        if any(part in job.name for part in self.spoilt):
            return ticket, Solved(None, "it did not converge")
        try:
            result = solve(job.analysis)
        except ir.ModelError as error:
            return ticket, Solved(None, error.problem.message, error.problem)
        if any(part in job.name for part in self.fallen):
            result = replace(result, collapsed="it fell")
        return ticket, Solved(result, result.stopped)

    def progressed(self, done, expected):
        self.progress.append((done, expected))


@pytest.fixture
def bar():
    """`prism` shortens by 1 mm under 1 MN for each metre of its height."""
    return BAR


@pytest.fixture
def studied(program):
    """Runs a program. What it gives has `assessment`, `solving`, and each output's numbers by its name."""

    class Studied:
        def __init__(self, text, **options):
            loaded, self.solving = program(text), Shuffled(**options)
            results = {name: solve(analysis) for name, analysis in loaded.analyses.items()}
            self.assessment = loaded.judge(results, self.solving)

        def __getitem__(self, name):
            return plain(to_json(self.assessment.outputs[name].value))

    def plain(data):
        if (parts := data.get("columns", data.get("fields"))) is not None:
            return {name: plain(each) for name, each in parts.items()}
        return data["values"] if "values" in data else data["value"]

    return Studied
