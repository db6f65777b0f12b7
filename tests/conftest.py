import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session", autouse=True)
def _own_history(tmp_path_factory):
    """What tests type at the prompt stays out of the developer's history."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RCM_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(scope="session")
def shared_data() -> Path:
    """Laboratory tests and recorded motions that the project may read but not redistribute."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the outside data in ../shared/data, which is absent")
    return folder


@dataclass(frozen=True)
class Finished:
    returncode: int
    stdout: str
    stderr: str

    @property
    def json(self) -> Any:
        """Standard output, which must be one strict JSON value and nothing else."""
        return json.loads(self.stdout, parse_constant=lambda name: pytest.fail(f"{name} is not strict JSON"))


@pytest.fixture
def rcm(tmp_path):
    """Runs the real command in the test's own folder. Keywords in capitals are environment variables."""

    def run(*words: str | Path, stdin: bytes | str = b"", encoding: str = "utf-8", **environment: str) -> Finished:
        done = subprocess.run(
            [sys.executable, "-m", "rcm", *map(str, words)],
            cwd=tmp_path,
            env={**os.environ, "PYTHONIOENCODING": encoding, **environment},
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            timeout=900,
            check=False,
        )
        assert b"Traceback" not in done.stderr, done.stderr.decode(errors="replace")
        return Finished(done.returncode, done.stdout.decode(encoding), done.stderr.decode(encoding))

    return run
