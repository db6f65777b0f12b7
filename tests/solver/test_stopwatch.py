"""The time of an analysis leaves out its pauses, and the loading of kernels."""

from numba.core.compiler_lock import global_compiler_lock

from rcm.solver import stopwatch


def test_nested_pauses_and_loading_are_left_out_once(monkeypatch):
    now = [100.0]
    monkeypatch.setattr(stopwatch.time, "perf_counter", lambda: now[0])
    watch = stopwatch.Stopwatch()
    with watch.without_loading():
        now[0] += 1
        with global_compiler_lock:
            now[0] += 20
        with watch.paused(), global_compiler_lock:
            now[0] += 300
            assert watch.seconds == 1
        now[0] += 2
    assert watch.seconds == 3
