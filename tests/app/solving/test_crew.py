from pathlib import Path

from rcm.lang import load
from rcm.solving.crew import is_one_job

BENCHMARKS = Path(__file__).resolve().parents[3] / "programs" / "benchmarks"


def test_no_worker_is_started_just_for_the_modes_of_a_frame():
    still, shaken = load(BENCHMARKS / "frame.rcm").analyses.values()
    [wall] = load(BENCHMARKS / "wall.rcm").analyses.values()
    assert is_one_job([wall]) and is_one_job([still, shaken]) and is_one_job([still, wall])
    assert not is_one_job([shaken, wall]) and not is_one_job([still] * 10)
