"""The solver's version: a hash of its sources, so that no change of code or of tolerance can reuse an old result."""

import hashlib
from functools import cache
from pathlib import Path

from .tolerance import tightening


@cache
def solver_version() -> str:
    content = hashlib.sha256(str(tightening()).encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        content.update(path.read_bytes())
    return content.hexdigest()[:16]
