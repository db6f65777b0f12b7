"""The cache of compiled kernels must never hand back old code."""

import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest

import rcm.solver
from rcm.solver.kernel_cache import KernelCache
from rcm.solver.kernels import kernel, on_compile

CALLEE = "SCALE = {scale}\nTABLE = np.array([{entry}])\n@kernel\ndef value():\n    return SCALE * TABLE[0] {rest}\n"
CALLER = "@kernel\ndef twice():\n    return 2 * callee.value() + callee.SCALE\n"


def module(name, text, **known):
    made = ModuleType(f"rcm.{name}")
    vars(made).update(known, np=np, kernel=kernel)
    exec(text, vars(made))
    return made


def caller(scale=1, entry=1, rest=""):
    return module("caller", CALLER, callee=module("callee", CALLEE.format(scale=scale, entry=entry, rest=rest))).twice


def run(function):
    compiled = []
    with on_compile(lambda: compiled.append(1)):
        return function(), "compiled" if compiled else "loaded"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RCM_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_kernels_are_reused_until_a_callee_in_another_file_changes(cache):
    found = [run(caller(rest=rest)) for rest in ("", "", "+ 2", "")]
    assert found == [(3, "compiled"), (3, "loaded"), (7, "compiled"), (3, "loaded")]


def test_a_kernel_that_was_loaded_can_be_compiled_into_a_new_caller(cache):
    text = "@kernel\ndef value():\n    return np.arange(4.0).sum()\n"
    assert run(module("callee", text, SCALE=1).value) == (6, "compiled")
    callee = module("callee", text, SCALE=1)
    assert run(callee.value) == (6, "loaded")
    assert run(module("caller", CALLER, callee=callee).twice) == (13, "compiled")


def test_every_constant_and_operator_of_a_callee_counts():
    changes = [{}, {"scale": 2}, {"scale": 1.0}, {"entry": 2}, {"rest": "+ 1"}, {"rest": "- 1"}, {"rest": "+ 2"}]
    assert len({caller(**change)._cache.fingerprint for change in changes}) == len(changes)


def test_a_damaged_file_is_compiled_again(cache):
    run(caller())
    for path in (cache / "kernels").iterdir():
        path.write_bytes(path.read_bytes()[:-9])
    assert [run(caller()), run(caller())] == [(3, "compiled"), (3, "loaded")]


def test_kernels_run_uncached_where_the_folder_cannot_be_made(cache):
    cache.touch()
    assert run(caller()) == (3, "compiled")


def test_every_kernel_has_a_fingerprint():
    """One that named itself, even as an attribute of something else, would recur for ever."""
    root, found = Path(rcm.solver.__file__).parent, set()
    for path in root.rglob("*.py"):
        if "kernel\ndef " in (text := path.read_text(encoding="utf-8")) or "@kernel" in text:
            names = vars(import_module(".".join(["rcm.solver", *path.relative_to(root).with_suffix("").parts])))
            caches = [getattr(each, "_cache", None) for each in names.values()]
            found |= {each.fingerprint for each in caches if isinstance(each, KernelCache)}
    assert len(found) > 100


def test_setting_up_imports_no_more_of_scipy_than_its_sparse_matrices():
    code = (
        "import sys, rcm.solver.analysis.plane, rcm.solver.analysis.frame\n"
        "print(*{'linalg', 'optimize', 'spatial', 'special', 'fft'} & {name[6:] for name in sys.modules"
        " if name.startswith('scipy.')})"
    )
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    assert subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).strip() == ""


@pytest.mark.slow
@pytest.mark.parametrize("case", ["wall", "pier", "solid"])
def test_the_run_that_compiles_gives_the_same_bits_as_later_ones(rcm, cache, case):
    program = Path(__file__).resolve().parents[2] / "programs" / "benchmarks" / f"{case}.rcm"
    first, second = (rcm("run", program, "--json", "--out", folder).json for folder in "ab")
    assert first["outputs"] == second["outputs"] and not second["analyses"][0]["reused"]
