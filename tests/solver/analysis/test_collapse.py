import numpy as np

from rcm.solver.analysis.collapse import Collapse, Core


def wall(across):
    """3 m high, in ten rows of elements."""
    x, y = np.meshgrid(np.linspace(0, 0.5, across + 1), np.linspace(0, 3, 11))
    first = np.arange(x.size).reshape(x.shape)[:-1, :-1].ravel()
    return np.column_stack([x.ravel(), y.ravel()]), first[:, None] + [0, 1, across + 2, across + 1]


def has_collapsed(nodes, quads, moved):
    return Collapse({"wall": Core(nodes, quads, np.arange(len(quads)))}).of(moved) is not None


def test_cover_that_flies_off_is_no_collapse():
    nodes, quads = wall(2)
    moved = np.zeros_like(nodes)
    moved[np.isclose(nodes, [0.5, 0.6]).all(axis=1), 0] = 0.4
    assert moved.any() and not has_collapsed(nodes, quads, moved)


def test_a_wall_that_shears_right_through_has_collapsed_however_it_is_meshed():
    for across in (1, 2, 4):
        nodes, quads = wall(across)
        above = np.outer(nodes[:, 1] > 1, [1, 0])
        assert has_collapsed(nodes, quads, 0.31 * above) and not has_collapsed(nodes, quads, 0.2 * above)


def test_a_wall_that_is_crushed_at_its_foot_gives_way_unless_it_may_be_riding_its_ground():
    nodes, quads = wall(2)
    collapse, above = Collapse({"wall": Core(nodes, quads, np.arange(len(quads)))}), np.outer(nodes[:, 1] > 0, [0, -1])
    assert collapse.in_jump(0.31 * above, buried=False) and not collapse.in_jump(0.2 * above, buried=False)
    assert not collapse.in_jump(np.ones_like(nodes), buried=True)
