"""A real Dask scheduler and real workers on the loopback interface, each in a folder of its own."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from dataclasses import replace

import psutil
import pytest

from rcm.running import run_program
from rcm.status import Status

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="uses process groups")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
NO_RCM = {"rcm.py": "raise ModuleNotFoundError('No module named rcm')"}
OTHER_RCM = {"rcm/__init__.py": "", "rcm/solver/version.py": "def solver_version(): return 'other'"}
# Stands in for a job that takes its machine down.
FRAGILE = """
import os
from rcm.solving.cluster import remote
def solve(analysis, *rest, real=remote._solve):
    return os._exit(1) if len(analysis.stages) > 1 else real(analysis, *rest)
remote._solve = solve
"""


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Dask:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, words, files, **environment):
        """`files` come first on its import path."""
        home = self.folder / f"dask{len(self.processes)}"
        home.mkdir()
        for name, text in files.items():
            (home / name).parent.mkdir(parents=True, exist_ok=True)
            (home / name).write_text(text)
        with (home / "log").open("wb") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *words, *LOOPBACK],
                cwd=home,
                env={**os.environ, "PYTHONPATH": str(home), "DASK_TEMPORARY_DIRECTORY": str(home), **environment},
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        process.log = home / "log"
        self.processes.append(process)
        return process

    def scheduler(self, **environment):
        file = self.folder / "scheduler.json"
        process = self.start(["scheduler", "--port", "0", "--scheduler-file", file], NO_RCM, **environment)
        until(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        return process

    def workers(self, *threads, files=None, options=("--no-nanny",), wait=True):
        words = ["worker", self.address, *options, "--nthreads"]
        started = [self.start([*words, str(each)], files or {}) for each in threads]
        until(lambda: not wait or all("Registered to" in each.log.read_text() for each in started))
        return started


@pytest.fixture
def dask(tmp_path):
    pytest.importorskip("distributed")
    yield (started := Dask(tmp_path))
    for process in started.processes:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def outcomes(run):
    return run.outputs["sweep"]["columns"]["outcome"]["values"]


def answers(run):
    return run.status, run.outputs, run.assessment.studies, [replace(each, seconds=0) for each in run.case_analyses]


def test_the_table_is_the_same_as_here_also_when_a_worker_is_killed(dask, study, heard, tmp_path):
    dask.scheduler()
    workers = dask.workers(1, 1)
    path = study(100, (10_000, "crushed"), (1, "freed"), 100, *range(200, 212), analyses=["heavy"])
    here = run_program(path, out=tmp_path / "here", workers=1)
    there = run_program(path, out=tmp_path / "there", cluster=dask.address)
    assert (there.errors, there.warnings) == ((), ())
    assert answers(there) == answers(here)
    assert all(psutil.Process(each.pid).children() for each in workers)

    # It is frozen first, so that it is sure to hold jobs when it dies.
    frozen = []

    def freeze(count):
        if count == 4:
            workers[0].send_signal(signal.SIGSTOP)
            frozen.append(threading.Timer(1, workers[0].kill))
            frozen[0].start()

    watcher = heard(on_end=freeze)
    wounded = run_program(path, out=tmp_path / "wounded", cluster=dask.address, watcher=watcher)
    assert workers[0].poll() == -signal.SIGKILL
    assert answers(wounded) == answers(here)
    assert len(watcher.solved) == len(set(watcher.solved)) == 15


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("", "not an address"),
        ("127.0.0.1", "not an address"),
        ("tcp://127.0.0.1:99999", "not an address"),
        ("http://127.0.0.1:1", "not by http://"),
    ],
)
def test_a_bad_address_is_refused(post, tmp_path, address, cause):
    run = run_program(post("light"), out=tmp_path / "out", cluster=address)
    assert (run.status, run.errors[0].location.file) == (Status.WRONG_INPUT, f"--cluster {address}".strip())
    assert cause in run.errors[0].cause


def test_the_extra_is_asked_for(post, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = run_program(post("light"), out=tmp_path / "out", cluster="127.0.0.1:1")
    assert "[cluster]" in run.errors[0].fix


def test_a_scheduler_that_is_not_there_costs_no_files(post, tmp_path, monkeypatch):
    monkeypatch.setattr("rcm.solving.cluster.address._STARTING_SECONDS", 0)
    earlier = run_program(post(more="output rows = [{ a = 1 }]"), out=tmp_path / "out")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        run = run_program(post("light"), out=tmp_path / "out", cluster=f"127.0.0.1:{deaf.getsockname()[1]}")
    assert (run.status, earlier.files["tables/rows.csv"].exists()) == (Status.WRONG_INPUT, True)
    assert "cannot be reached" in run.errors[0].cause


@pytest.mark.slow
def test_something_else_at_the_address_is_told_from_a_scheduler(post, tmp_path, monkeypatch):
    monkeypatch.setattr("rcm.solving.cluster.client._CONNECTING_SECONDS", 1)
    with socket.create_server(("127.0.0.1", 0)) as mute:
        run = run_program(post("light"), out=tmp_path / "out", cluster=f"127.0.0.1:{mute.getsockname()[1]}")
    assert "does not answer as a Dask scheduler" in run.errors[0].cause


@pytest.mark.slow
@pytest.mark.parametrize(("files", "cause"), [(NO_RCM, "cannot load rcm"), (OTHER_RCM, "another version")])
def test_an_unfit_worker_solves_nothing_whenever_it_joins(dask, study, heard, tmp_path, files, cause):
    dask.scheduler()
    watcher = heard(on_note=lambda: dask.workers(1, files=files))
    late = run_program(study(100, 200, 300), out=tmp_path / "out", cluster=dask.address, watcher=watcher)
    assert "has no workers" in watcher.notes[0]
    assert (late.status, outcomes(late)) == (Status.UNFINISHED, ["unfinished"] * 3)
    assert cause in late.warnings[0].cause
    early = run_program(study(100), out=tmp_path / "out", cluster=dask.address)
    assert early.status == Status.WRONG_INPUT
    assert cause in early.errors[0].cause


@pytest.mark.slow
def test_a_job_that_kills_workers_is_one_unfinished_case(dask, study, tmp_path):
    dask.scheduler(DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES="0")
    dask.workers(1, files={"fragile.py": FRAGILE}, options=["--preload", "fragile.py"])
    run = run_program(study(100, (1, "endless"), 200, 300), out=tmp_path / "out", cluster=dask.address)
    assert outcomes(run) == ["finished", "unfinished", "finished", "finished"]
    assert "every worker that took it died" in run.case_analyses[1].stopped


@pytest.mark.slow
def test_stopping_frees_the_cluster_and_losing_it_keeps_what_is_stored(dask, study, heard, terminal, tmp_path):
    scheduler, [worker] = dask.scheduler(), dask.workers(2)
    path = study(100, (1, "endless"), (2, "endless"), 200, 300, 400, 500, 600)

    def both_under_way():
        child = terminal("run", path, "--cluster", dask.address, "--json")
        for case in "23":
            child.expect(rf"sweep\[c{case}\]\.test[^\n]*shake, step")
        return child

    child = both_under_way()
    child.sendintr()
    assert "Traceback" not in child.read()
    assert child.wait() == 3
    assert len(list(tmp_path.glob("post.out/results/*.unfinished.npz"))) == 2

    both_under_way().kill(signal.SIGKILL)
    until(lambda: not psutil.Process(worker.pid).children())

    watcher = heard(on_step=lambda name: scheduler.kill())
    run = run_program(path, out=tmp_path / "post.out", cluster=dask.address, watcher=watcher)
    assert (run.status, run.interrupted) == (Status.UNFINISHED, False)
    assert outcomes(run) == ["finished"] + ["unfinished"] * 7
    assert [each.cause for each in run.warnings] == ["the connection to the scheduler was lost"]
