"""How much memory a mesh of bricks will need, and how much the machine has."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from math import log2, sqrt
from pathlib import Path

from .analysis import Analysis
from .burial import model_counts
from .problems import Problem

AT_START, PER_BRICK, PER_FACTOR_ENTRY = 0.27e9, 62e3, 20.0
"""Bytes, fitted to the peaks of reinforced concrete in docs/solids.md."""


def factor_entries(bricks: float, bare_faces: float) -> float:
    """Nested dissection of a plate that has as many bricks and bare faces. Each halving of its width adds as much."""
    thickness = 2 * bricks / bare_faces
    return 3 * (bricks + bare_faces / 2) * (thickness + 1) * 30 * log2(1 + sqrt(bricks / thickness**3) / 2)


def memory_needed(bricks: float, bare_faces: float) -> float:
    return AT_START + PER_BRICK * bricks + PER_FACTOR_ENTRY * factor_entries(bricks, bare_faces)


def estimated_memory(analysis: Analysis) -> float:
    """The bytes that a process needs to solve it. Only solids are counted beyond what any process needs."""
    return memory_needed(*model_counts(analysis.model)) if analysis.model.solid else AT_START


def _memories() -> Iterator[float]:
    if sys.platform == "win32":
        import ctypes

        kilobytes = ctypes.c_ulonglong()
        if ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes)):
            yield 1024 * kilobytes.value
    else:
        yield os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        for limit in ("memory.max", "memory/memory.limit_in_bytes"):
            with suppress(OSError, ValueError):
                yield int(Path("/sys/fs/cgroup", limit).read_text(encoding="ascii"))


def machine_memory() -> float:
    """In bytes. In a container, its limit."""
    return min(_memories(), default=float("inf"))


def _gigabytes(size: float) -> str:
    return f"{size / 1e9:,.{int(size < 1e11)}f} GB"


def memory_faults(model: object, bricks: int, bare_faces: int, imported: bool = False) -> list[Problem]:
    if (needed := memory_needed(bricks, bare_faces)) <= (present := machine_memory()):
        return []
    message = (
        f"{bricks:,} bricks would need about {_gigabytes(needed)} of memory, and this machine has {_gigabytes(present)}"
    )
    return [
        Problem(model, "element_size", message, "make a coarser mesh" if imported else "choose a larger element size")
    ]
