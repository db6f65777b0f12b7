"""Studies on this machine: workers, storing, resuming and stopping."""

import gc
import json
import os
import signal
import subprocess
import sys
import weakref
from dataclasses import replace

import psutil
import pytest

from rcm.running import run_program
from rcm.solver import analysis as solver
from rcm.solving import pool
from rcm.status import Status
from rcm.store import open_results

MIXED = (100, (10_000, "crushed"), 200, (100, "freed"), 100, (100, "freed"), 300)


def column(run, name):
    return run.outputs["sweep"]["columns"][name]["values"]


def untimed(run):
    return [replace(each, seconds=0) for each in run.case_analyses]


def test_nothing_depends_on_the_workers_and_nothing_is_solved_twice(study, heard, tmp_path):
    path, first, second = study(*MIXED), heard(), heard()
    alone = run_program(path, out=tmp_path / "alone", workers=1)
    pooled = run_program(path, out=tmp_path / "pooled", workers=2, watcher=first)
    again = run_program(path, out=tmp_path / "pooled", workers=2, watcher=second)
    assert (len(first.solved), first.reused, second.solved, second.reused) == (5, 0, [], 7)
    assert column(alone, "outcome") == ["finished", "unfinished", "finished", "error", "finished", "error", "finished"]
    assert column(alone, "shortening")[::2] == pytest.approx([0.002, 0.004, 0.002, 0.006], rel=1e-6)
    assert alone.outputs == pooled.outputs == again.outputs
    assert alone.assessment.studies == pooled.assessment.studies == again.assessment.studies
    assert untimed(alone) == untimed(pooled)
    assert [each.reused for each in pooled.case_analyses] == [False] * 4 + [True, False, False]
    assert (alone.status, alone.interrupted) == (Status.UNFINISHED, False)


def test_the_folder_knows_the_cases(study, tmp_path):
    run = run_program(study(*range(10, 111, 10), (1, "freed")), out=tmp_path / "out", workers=1)
    stored = open_results(tmp_path / "out")
    assert list(stored.case_analyses) == [f"sweep[c{n}].test" for n in range(1, 13)]
    assert (stored.analyses, stored.others, stored.exit_status) == ({}, (), 3)
    assert stored.case_analyses["sweep[c10].test"].series["shortening"][-1].to("mm") == pytest.approx(2)
    assert stored.case_analyses["sweep[c12].test"].stopped == run.case_analyses[-1].stopped
    assert (tmp_path / "out/results" / f"{run.case_analyses[0].key}.npz").exists()


@pytest.mark.parametrize("damage", [b"", b"[]", b'{"digest": 1, "fault": {}}'])
def test_a_damaged_fault_is_found_again(study, tmp_path, damage):
    first = run_program(study((1, "freed")), out=tmp_path / "out", workers=1)
    [kept] = (tmp_path / "out/results").iterdir()
    kept.write_bytes(damage)
    assert run_program(study((1, "freed")), out=tmp_path / "out", workers=1).outputs == first.outputs
    assert kept.read_bytes() != damage


def test_no_result_outlives_its_case_but_the_one_that_the_report_shows(study, tmp_path, monkeypatch):
    real, results = solver.solve, []

    def solve(*arguments):
        results.append(weakref.ref(result := real(*arguments)))
        return result

    monkeypatch.setattr(solver, "solve", solve)
    run = run_program(study(100, 200, 300), out=tmp_path / "out", workers=1)
    gc.collect()
    assert [each.grade for each in run.assessment.verdicts] == ["pass", "pass", "fail"]
    assert [each() is None for each in results] == [False, True, True]


@pytest.mark.parametrize("trouble", [MemoryError, OSError])
def test_a_case_that_met_trouble_is_tried_again(study, tmp_path, monkeypatch, trouble):
    def solve(*arguments):
        raise trouble

    with monkeypatch.context() as patch:
        patch.setattr(solver, "solve", solve)
        assert run_program(study(100), out=tmp_path / "out", workers=1).status == Status.UNFINISHED
    assert run_program(study(100), out=tmp_path / "out", workers=1).status == Status.OK


@pytest.mark.parametrize("workers", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_ctrl_c_keeps_what_is_done(study, heard, tmp_path, workers):
    path = study(100, (1, "endless"), (2, "endless"), *range(101, 120))
    stepping = set()

    def press(name):
        if name != "sweep[c1].test" and name not in stepping:
            stepping.add(name)
            if len(stepping) == workers:
                signal.raise_signal(signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        run = run_program(path, out=tmp_path / "out", workers=workers, watcher=heard(press))
        again = heard(lambda name: signal.raise_signal(signal.SIGINT))
        run_program(path, out=tmp_path / "out", workers=1, watcher=again)
    finally:
        assert signal.signal(signal.SIGINT, handler) is signal.default_int_handler
    assert (run.status, run.interrupted) == (Status.UNFINISHED, True)
    assert column(run, "outcome") == ["finished"] + ["unfinished"] * 21
    assert [each.steps > 0 for each in run.case_analyses if each.interrupted][:workers] == [True] * workers
    assert again.solved == ["sweep[c2].test"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_killed_study_resumes_and_repeats_nothing(study, heard, tmp_path):
    path = study(100, (10_000, "crushed"), (1, "freed"), 200, 300, 400)
    script = """if True:
        import os, pathlib, signal, sys
        from rcm.running import run_program
        from rcm.solving import Watcher
        class Killing(Watcher):
            def advanced(self, name, progress):
                if "c5" in name:
                    os.kill(os.getpid(), signal.SIGKILL)
        run_program(sys.argv[1], out=pathlib.Path(sys.argv[2]), workers=1, watcher=Killing())
    """
    killed = subprocess.run([sys.executable, "-c", script, path, tmp_path / "out"], timeout=600, check=False)
    assert killed.returncode == -signal.SIGKILL
    run = run_program(path, out=tmp_path / "out", workers=1, watcher=(watcher := heard()))
    assert watcher.solved == ["sweep[c5].test", "sweep[c6].test"]
    assert column(run, "outcome") == ["finished", "unfinished", "error"] + ["finished"] * 3


@pytest.mark.slow
@pytest.mark.parametrize("how", ["kill", "terminate"])
def test_a_dead_worker_costs_only_its_case(study, heard, tmp_path, how):
    others, killed = psutil.Process().children(), []

    def kill(name):
        if not killed:
            ours = [each for each in psutil.Process().children() if each not in others]
            killed.append(min(ours, key=lambda each: (each.create_time(), each.pid)))
            getattr(killed[0], how)()

    run = run_program(study((1, "endless"), *range(100, 106)), out=tmp_path / "out", workers=2, watcher=heard(kill))
    assert column(run, "outcome") == ["unfinished"] + ["finished"] * 6
    assert psutil.Process().children() == others


@pytest.mark.slow
def test_jobs_that_would_not_fit_together_take_turns(study, heard, tmp_path, monkeypatch):
    monkeypatch.setattr(pool, "estimated_memory", lambda analysis: 0.6 * pool.machine_memory())
    under_way, most = set(), []
    watcher = heard(lambda name: (under_way.add(name), most.append(len(under_way - set(watcher.solved)))))
    run = run_program(study(*range(100, 130)), out=tmp_path / "out", workers=2, watcher=watcher)
    assert (run.status, max(most)) == (Status.OK, 1)


def test_a_closed_form_study_has_a_folder_but_no_solver(write, tmp_path):
    path = write("fn twice(x: Length) = 2 * x\nstudy s { of = twice; over = [{ x = 1 m }, { x = 2 m }] }\noutput s")
    script = "import sys; from rcm.cli import main; main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    command = [sys.executable, "-c", script, "run", path, "--json", "--workers", "2"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)["outputs"]["s"]["columns"]["twice"]["values"] == [2, 4]
    assert not {"numba", "rcm.solving.pool", "distributed"} & set(done.stderr.split())
    assert (tmp_path / "program.out/tables/s.csv").exists()


def test_a_worker_starts_without_the_language_and_defers_only_what_it_can_still_import():
    script = (
        "import sys; from rcm.working import worker; worker.collect_rarely(); worker.import_solver()\n"
        "print(*sys.modules); import numpy.testing; numpy.testing.assert_equal(1, 1)"
    )
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "numba" in imported and not {"rcm.lang", "numpy.f2py.rules"} & set(imported)
