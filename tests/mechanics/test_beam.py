from itertools import pairwise

import numpy as np
import pytest

from optimizer.mechanics.beam import Beam

L, W, P = 8000.0, 25.0, 100e3


def exact(expected):
    """To round-off, beside forces of 1e5 N and moments of 1e8 N mm."""
    return pytest.approx(expected, rel=1e-11, abs=1e-4)


@pytest.mark.parametrize(
    ("ends", "moments", "shears"),
    [
        (("pinned", "pinned"), [0, 1 / 8, 0], [1 / 2, 0, -1 / 2]),
        (("fixed", "fixed"), [-1 / 12, 1 / 24, -1 / 12], [1 / 2, 0, -1 / 2]),
        (("fixed", "pinned"), [-1 / 8, 1 / 16, 0], [5 / 8, 1 / 8, -3 / 8]),
        (("pinned", "fixed"), [0, 1 / 16, -1 / 8], [3 / 8, -1 / 8, -5 / 8]),
        (("fixed", "free"), [-1 / 2, -1 / 8, 0], [1, 1 / 2, 0]),
        (("free", "fixed"), [0, -1 / 8, -1 / 2], [0, -1 / 2, -1]),
    ],
)
def test_one_span_under_a_uniform_load(ends, moments, shears):
    M, V = Beam([L], ends).distributed([0, L / 2, L], [-1, 1, 1], 0, L, W, W)

    assert list(M) == exact(np.array(moments) * W * L**2)
    assert list(V) == exact(np.array(shears) * W * L)


def test_two_equal_spans_hog_over_the_middle_support():
    M, V = Beam([L, L]).distributed([L, L], [-1, 1], 0, 2 * L, W, W)

    assert list(M) == exact([-200e6, -200e6])
    assert list(V) == exact([-125e3, 125e3])


def test_three_equal_spans_with_the_outer_two_loaded():
    beam = Beam([L] * 3)
    x, side = [L, 1.5 * L, 2 * L], [1, 1, 1]

    M = sum(beam.distributed(x, side, start, start + L, W, W)[0] for start in (0, 2 * L))

    assert list(M) == exact([-W * L**2 / 20] * 3)


def test_a_triangular_load_between_fixed_ends():
    M, V = Beam([L], ("fixed", "fixed")).distributed([0, L], [1, -1], 0, L, 0, W)

    assert list(M) == exact([-W * L**2 / 30, -W * L**2 / 20])
    assert list(V) == exact([0.15 * W * L, -0.35 * W * L])


def test_the_shear_steps_at_a_point_load():
    a, b = 2000.0, 6000.0

    M, V = Beam([L], ("fixed", "fixed")).point([0, a - 5e-7, a + 5e-7, L], [1, 1, -1, -1], a, P)

    under_load = 2 * P * a**2 * b**2 / L**3
    reaction = P * b**2 * (3 * a + b) / L**3
    assert list(M) == pytest.approx([-P * a * b**2 / L**2, under_load, under_load, -P * a**2 * b / L**2])
    assert list(V) == exact([reaction, reaction - P, reaction, reaction - P])


@pytest.mark.parametrize("at", [0, L - 5e-7, L, L + 5e-7, 2 * L])
def test_a_load_on_a_support_goes_into_the_support(at):
    x, side = [0, L / 2, L, L, 2 * L], [1, 1, -1, 1, -1]

    assert not np.any(Beam([L, L], ("fixed", "pinned")).point(x, side, at, P))


def test_a_load_on_a_tip_carries_over_to_a_fixed_end():
    M, V = Beam([2000, L], ("free", "fixed")).point([0, 2000, 2000, 2000 + L], [-1, -1, 1, 1], 0, P)

    assert list(M) == exact([0, -2000 * P, -2000 * P, 1000 * P])
    assert list(V) == exact([-P, -P, 3000 * P / L, 3000 * P / L])


def test_the_influence_line_of_a_middle_support():
    a = np.linspace(0, L, 9)

    M, _ = Beam([L, L]).influence([L], [1], [-1.0, *a, 2 * L + 1])

    assert M.shape == (1, 11)
    assert M[0] == pytest.approx([0, *(-a * (L**2 - a**2) / (4 * L**2)), 0], abs=1e-9)


def test_a_step_in_stiffness():
    """Fixed ends whose outer quarters are n times as stiff: the mean curvature is zero."""
    n = 4.0
    beam = Beam([L], ("fixed", "fixed"), lambda x: np.where(abs(x - L / 2) > L / 4, n, 1), [L / 4, 0.75 * L])

    M, _ = beam.point([0], [1], L / 2, P)

    assert M[0] == exact(-P * L / 16 * (3 + 1 / n) / (1 + 1 / n))


def test_a_steep_haunch():
    """A propped cantilever, four times as deep at its root: the prop's reaction by fine quadrature."""

    def stiffness(x):
        return np.interp(x, [0, L / 3], [4, 1]) ** 3

    s = (np.arange(300_000) + 0.5) * L / 300_000
    at = 2000.0
    prop = P * np.sum(np.maximum(at - s, 0) * (L - s) / stiffness(s)) / np.sum((L - s) ** 2 / stiffness(s))

    _, V = Beam([L], ("fixed", "pinned"), stiffness, [L / 3]).point([L], [-1], at, P)

    assert V[0] == pytest.approx(-prop, rel=1e-5)


@pytest.mark.parametrize("ends", [("free", "fixed"), ("pinned", "free"), ("free", "free")])
def test_a_line_load_across_supports_is_the_sum_of_its_point_loads(ends):
    beam = Beam([2000, 7000, 9000, 3000], ends)
    x = np.arange(0, 21_001, 1000.0)
    cells = np.arange(500, 19_501, 2.0)
    positions = np.array([(low + high) / 2 for low, high in pairwise(cells)])
    forces = 2 * np.interp(positions, [500, 19_500], [-10, 40])

    M, V = beam.distributed(x, np.ones_like(x), 500, 19_500, -10, 40)

    unit_M, unit_V = beam.influence(x, np.ones_like(x), positions)
    assert list(M) == pytest.approx(unit_M @ forces, abs=100)  # the midpoint rule, beside moments of 1e8
    assert list(V) == pytest.approx(unit_V @ forces, abs=0.1)


@pytest.mark.parametrize(
    ("spans", "ends", "cause"),
    [
        ([L], ("free", "free"), "mechanism: both ends"),
        ([L], ("pinned", "free"), "mechanism: it turns"),
        ([L, L], ("free", "free"), "mechanism: it turns"),
        ([], ("pinned", "pinned"), "at least one span"),
        ([L, 0], ("pinned", "pinned"), "longer than zero"),
        ([L], ("pinned", "roller"), "pinned, fixed, free"),
    ],
)
def test_what_is_not_a_structure_is_refused(spans, ends, cause):
    with pytest.raises(ValueError, match=cause):
        Beam(spans, ends)


def test_bad_loads_stations_and_stiffnesses_are_refused():
    beam = Beam([L])
    with pytest.raises(ValueError, match="a point load at 8001 mm is off the member"):
        beam.point([0], [1], L + 1, P)
    with pytest.raises(ValueError, match="a line load at -1 mm is off the member"):
        beam.distributed([0], [1], -1, L, W, W)
    with pytest.raises(ValueError, match="before its start"):
        beam.distributed([0], [1], L, 0, W, W)
    with pytest.raises(ValueError, match="a station at nan mm"):
        beam.point([np.nan], [1], 0, P)
    with pytest.raises(ValueError, match="side"):
        beam.point([0], [0], 0, P)
    with pytest.raises(ValueError, match="stiffness"):
        Beam([L], stiffness=lambda x: L / 2 - x)
