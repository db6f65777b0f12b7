"""Calling `remote` on a worker, which may have no rcm or another version of it."""

from collections.abc import Callable, Mapping
from typing import Any

from ...solver.version import solver_version

FIX = "install the same rcm, with its extra `cluster`, on every worker, and restart them"


class Unfit(Exception):
    """A worker cannot take part."""


def guarded(name: str) -> Callable[..., list[Any]]:
    """Calls the function of this name in `remote`. It is nested so that Dask sends its code, and not its name."""
    wanted = solver_version()

    def call(*arguments: object) -> list[Any]:
        from importlib import import_module

        try:
            if (found := import_module("rcm.solver.version").solver_version()) != wanted:
                return [f"has another version of rcm's solver ({found}, and here it is {wanted})", None]
            return [None, getattr(import_module("rcm.solving.cluster.remote"), name)(*arguments)]
        except ImportError as error:
            return [f"cannot load rcm ({error})", None]
        except Exception as error:
            # Dask never reports a task whose traceback it cannot pickle, and its client would wait for ever.
            return [f"failed to run rcm ({type(error).__name__}: {str(error)[:200]})", None]

    return call


def answer_in(reply: list[Any], worker: str = "a worker") -> Any:
    trouble, answer = reply
    if trouble:
        raise Unfit(f"{worker} {trouble}")
    return answer


def check_pythons(versions: Mapping[str, Any]) -> None:
    """Of what Dask's `get_versions` gives. A function's code means nothing to another Python."""

    def python(member: Mapping[str, Any]) -> str:
        return ".".join(member["host"]["python"].split(".")[:2])

    workers = {f"the worker {address}": each for address, each in versions["workers"].items()}
    for who, member in {"the scheduler": versions["scheduler"], **workers}.items():
        if member and (theirs := python(member)) != (ours := python(versions["client"])):
            raise Unfit(f"{who} runs Python {theirs}, and here it is {ours}")
