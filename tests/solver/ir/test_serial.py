import json
import pickle
from dataclasses import is_dataclass, replace

import pytest

from rcm.solver import ir

from ..models import (
    CLAY,
    CONCRETE,
    DOWN,
    SAND,
    STEEL,
    analysis,
    bar_layer,
    face,
    ground,
    load,
    model,
    move,
    point,
    reaction,
    ring,
    stage,
    support,
)  # fmt: skip

CROWN = face("ring", "outer", ir.Arc(centre=1.5, span=0.2), ir.Window(left=-1.0))
BARS = [
    bar_layer("inner", face("ring", "inner"), 0.05, 1e-3),
    ir.SmearedBars(name="ties", region="ring", direction=1.5, ratio=0.002, diameter=0.01, steel=STEEL),
]
JOB = analysis(
    model([ring(4, 0.3, CONCRETE)], [support(point(0, -2))], BARS, ground([(SAND, 3), (CLAY, 9)], 20, cover=4)),
    [
        stage(ir.Gravity(), ir.Corrode(bars=("inner",), mass_loss=0.2, expansion=2), ir.Settle(by=0.1), name="覆工"),
        stage(load(CROWN, DOWN, 1e3), move(CROWN, DOWN, 0.01, -0.01), until=[ir.Falls(probe="jack", fraction=0.8)]),
    ],
    [reaction("jack", CROWN, DOWN)],
)


def variants(node):
    """Copies in which one value differs."""
    if is_dataclass(node):
        yield from (replace(node, **{name: it}) for name, value in vars(node).items() for it in variants(value))
    elif isinstance(node, tuple):
        yield from ((*node[:i], it, *node[i + 1 :]) for i, value in enumerate(node) for it in variants(value))
    else:
        yield node + 0.5 if isinstance(node, int | float) else "other"


def test_an_analysis_is_plain_json_and_survives_pickling_with_its_digest():
    assert json.loads(json.dumps(ir.to_data(JOB))) == ir.to_data(JOB)
    assert (copy := pickle.loads(pickle.dumps(JOB))) == JOB
    assert ir.digest(copy) == ir.digest(JOB)


def test_every_value_counts_in_the_digest():
    jobs = [JOB, *variants(JOB)]
    assert len(set(map(ir.digest, jobs))) == len(jobs) > 100


def test_a_whole_number_has_the_digest_of_its_float_and_nan_has_none():
    assert ir.digest(point(1, 2)) == ir.digest(point(1.0, 2.0))
    with pytest.raises(ValueError):
        ir.digest(replace(STEEL, modulus=float("nan")))


def test_a_digest_is_not_taken_for_that_of_an_earlier_node_at_the_same_address():
    assert len({ir.digest(ir.Settle(by=float(each))) for each in range(50)}) == 50
