"""Workers, progress, and stopping."""

import json
import os
import select
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from rcm.running import run_program
from rcm.solving import Watcher
from rcm.status import Status
from rcm.store import open_results

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="finds the workers through /proc")


class Listening(Watcher):
    def __init__(self):
        self.compiled, self.solved = set(), []

    def advanced(self, name, progress):
        if progress.compiling:
            self.compiled.add(name)

    def ended(self, name):
        self.solved.append(name)


def workers_of(pid):
    return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def test_results_do_not_depend_on_the_workers_and_twins_are_solved_once(post, tmp_path):
    path = post("light", "crushed", "twin", "heavy")
    watcher = Listening()
    alone = run_program(path, out=tmp_path / "alone", workers=1)
    pooled = run_program(path, out=tmp_path / "pooled", workers=2, watcher=watcher)
    assert sorted(watcher.solved) == ["crushed", "heavy", "light"]
    assert [(each.name, each.reused) for each in pooled.outcomes] == [
        ("light", False),
        ("crushed", False),
        ("twin", True),
        ("heavy", False),
    ]
    for one, other in zip(alone.outcomes, pooled.outcomes, strict=True):
        assert one.stopped == other.stopped
        np.testing.assert_equal(one.result.series, other.result.series)
    assert pooled.outcomes[3].result.series["shortening"][-1] == pytest.approx(0.004, rel=1e-6)


def test_one_worker_compiles_for_all(post, tmp_path, monkeypatch):
    monkeypatch.setenv("RCM_CACHE_DIR", str(tmp_path / "cache"))
    watcher = Listening()
    run = run_program(post("light", "heavy"), out=tmp_path / "out", workers=2, watcher=watcher)
    assert (run.status, watcher.compiled) == (Status.OK, {"light"})


def test_compiling_is_announced_without_a_terminal_and_can_be_stopped(post, tmp_path):
    with subprocess.Popen(
        [sys.executable, "-m", "rcm", "run", post("endless"), "--json"],
        cwd=tmp_path,
        env={**os.environ, "RCM_CACHE_DIR": str(tmp_path / "cache")},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            first = process.stderr.readline()
            process.terminate()
            printed, _ = process.communicate(timeout=300)
        finally:
            process.kill()
    assert first.startswith("Compiling the solver")
    assert process.returncode == 3
    assert json.loads(printed)["analyses"][0]["interrupted"]


def test_a_crash_in_the_solver_is_an_unfinished_analysis(post, tmp_path, monkeypatch):
    monkeypatch.setattr("rcm.solver.analysis.solve", lambda analysis, listener: [][0])
    run = run_program(post("light"), out=tmp_path / "out")
    assert (run.status, run.assessment.verdicts[0].grade) == (Status.UNFINISHED, "inconclusive")
    assert "IndexError" in run.outcomes[0].stopped


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_keeps_the_steps_done(terminal, post, tmp_path, workers):
    child = terminal("run", post("light", "endless", "tireless", "heavy"), "--workers", workers, "--json")
    for name in ["endless", "tireless"][:workers]:
        child.expect(rf"{name}[^\n]*%[^\n]*push, step [1-9]")
    child.sendintr()
    shown = child.read()
    assert child.wait() == 3
    assert "Traceback" not in shown
    run = json.loads(shown[shown.index('{"format"') :])
    light, endless, tireless, heavy = run["analyses"]
    assert [each["interrupted"] for each in run["analyses"]] == [False, True, True, True]
    assert (light["finished"], tireless["steps"] > 0, heavy["steps"]) == (True, workers == 2, 0)
    assert [verdict["grade"] for verdict in run["verdicts"]] == ["pass"] + ["inconclusive"] * 3
    assert endless["steps"] > 0
    assert len((tmp_path / endless["curves"]).read_bytes().splitlines()) == endless["steps"] + 2
    assert len(list((tmp_path / "post.out").rglob("*.unfinished.npz"))) == workers
    assert run_program(post("light"), out=tmp_path / "post.out").outcomes[0].reused


@needs_proc
def test_a_killed_worker_costs_only_its_own_analysis(post, tmp_path):
    class Killing(Watcher):
        killed = False

        def advanced(self, name, progress):
            if not self.killed:
                self.killed = True
                # Workers are listed in the order of their birth, and the first analysis goes to the first of ours.
                os.kill(next(pid for pid in workers_of(os.getpid()) if pid not in others), signal.SIGKILL)

    others = workers_of(os.getpid())
    run = run_program(post("endless", "light", "heavy"), out=tmp_path / "out", workers=2, watcher=Killing())
    assert run.status == Status.UNFINISHED
    assert [outcome.finished for outcome in run.outcomes] == [False, True, True]
    assert "worker process died" in run.outcomes[0].stopped
    assert workers_of(os.getpid()) == others


@needs_proc
def test_workers_do_not_outlive_a_killed_run(terminal, post, tmp_path):
    child = terminal("run", post("endless", "tireless"), "--workers", 2)
    child.expect(r"tireless[^\n]*push, step")
    workers = [os.pidfd_open(pid) for pid in workers_of(child.pid)]
    child.kill(signal.SIGKILL)
    ended = [bool(select.select([worker], [], [], 60)[0]) for worker in workers]
    for worker in workers:
        os.close(worker)
    assert ended == [True, True]
    assert not list((tmp_path / "post.out").rglob("*.npz"))
    stored = open_results(tmp_path / "post.out")
    assert (stored.exit_status, [each.finished for each in stored.analyses.values()]) == (None, [False, False])
