"""A study of the post, with a case for each force. It shortens by 2 mm for each 100 kN."""

import pytest

from rcm.solving import Watcher

_STUDY = """
template trial(force: Force, fate: Text) {{
  structure pier = column(if fate == "crushed" then concrete(20 MPa) else elastic(modulus = 1 GPa, poisson = 0))
  history life {{
    stage push {{ load(pier.shaft.top, down, force) }}
    if fate == "freed" {{ stage free {{ release(pier.foot) }} }}
    if fate == "endless" {{ stage shake {{ cycles(pier.shaft.top, down, amplitudes = [1 mm], repeats = 10000) }} }}
  }}
  analysis test {{ model = pier; history = life; element_size = 0.25 m }}
  let shortening = last(test.pier.shortening)
  assess short(shortening)
}}
study sweep {{ of = trial; over = [{rows}] }}
output sweep
"""


@pytest.fixture
def study(post):
    """Writes a program. A case is a force in kN, or a force and a fate: "crushed", "freed" or "endless"."""

    def study(*cases, analyses=()):
        pairs = [case if isinstance(case, tuple) else (case, "sound") for case in cases]
        rows = (f'{{ id = "c{n}", force = {force} kN, fate = "{fate}" }}' for n, (force, fate) in enumerate(pairs, 1))
        return post(*analyses, more=_STUDY.format(rows=", ".join(rows)))

    return study


@pytest.fixture
def heard():
    """Makes a watcher that lists what it hears, and calls `on_step(name)` and `on_end(count)`."""

    class Heard(Watcher):
        def __init__(self, on_step=None, on_end=None, on_note=None):
            self.solved, self.notes, self.reused = [], [], 0
            self.on_step, self.on_end, self.on_note = on_step, on_end, on_note

        def studied(self, pace):
            self.reused = pace.reused

        def advanced(self, name, progress):
            if self.on_step and not progress.compiling:
                self.on_step(name)

        def ended(self, name):
            self.solved.append(name)
            if self.on_end:
                self.on_end(len(self.solved))

        def noted(self, text):
            self.notes.append(text)
            if self.on_note:
                self.on_note()

    return Heard
