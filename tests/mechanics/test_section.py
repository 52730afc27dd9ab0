"""The section kernel against hand calculations, reference cases and its own invariants."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import fibre_model
import numpy as np
import pytest

from optimizer.mechanics.laws import Layer, Trapezoid, block, linear, parabola, parabola_rectangle
from optimizer.mechanics.section import at_curvature, at_failure, at_moment, gross

pytestmark = pytest.mark.filterwarnings("error")

NUMBERS = ("top_strain", "curvature", "moment", "concrete_force", "concrete_depth")
BEAM = [Trapezoid(0.0, 600.0, 300.0, 300.0)]
TEE = [Trapezoid(0.0, 150.0, 800.0, 800.0), Trapezoid(150.0, 650.0, 300.0, 300.0)]
C30 = parabola_rectangle(30 / 1.5, 0.002, 0.0035)
BARS = Layer(1473.0, 550.0, 200e3, 500 / 1.15)
STRIP = Layer(120.0, 600.0, 170e3, compression=False, strain_limit=0.004)


def assert_no_solution(state):
    assert not state.converged.any()
    numbers = [getattr(state, name) for name in NUMBERS] + [state.neutral_axis, state.strain_at(100.0)]
    for index in range(len(state.layers)):
        numbers += [state.layer_strain(index), state.layer_stress(index), state.layer_force(index)]
    assert np.isnan(numbers).all()


def test_eurocode_beam_with_and_without_a_strip():
    """Moments from structuralcodes 0.7.2. With no area, the strip's limit must not count."""
    state = at_failure(BEAM, C30, [BARS, replace(STRIP, area=np.array([0.0, 120.0]))])
    assert state.moment / 1e6 == pytest.approx([317.1, 350.7], abs=0.05)  # half the last printed digit
    assert state.governing.tolist() == [-1, 1]
    assert state.top_strain[0] == pytest.approx(-0.0035)
    assert state.layer_stress(1) == pytest.approx([0, 170e3 * 0.004])


def test_an_over_reinforced_beam_crushes_with_elastic_steel():
    """By hand: 0.85 * 25 * 0.85 * 300 c = 3000 * 600 (450 - c) / c."""
    outline = [Trapezoid(0.0, 500.0, 300.0, 300.0)]
    depth = max(np.roots([0.85 * 25 * 0.85 * 300, 3000 * 600, -3000 * 600 * 450]))
    force = 0.85 * 25 * 0.85 * 300 * depth
    state = at_failure(outline, block(0.85 * 25, 0.85, 0.003), [Layer(3000.0, 450.0, 200e3, 500.0)])
    assert state.neutral_axis == pytest.approx(depth)
    assert state.concrete_force == pytest.approx(-force)
    assert state.concrete_depth == pytest.approx(0.85 * depth / 2)
    assert state.moment == pytest.approx(force * (450 - 0.85 * depth / 2))


def test_cracked_elastic_rectangle_matches_the_closed_form():
    ratio = 200 / 30 * 1473 / (300 * 550)
    depth = 550 * (np.sqrt(2 * ratio + ratio**2) - ratio)
    moments = np.array([1e3, 1e6, 2e8])
    state = at_moment(BEAM, linear(30e3), [BARS], moment=moments)
    assert state.neutral_axis == pytest.approx(depth)
    assert state.layer_force(0) == pytest.approx(moments / (550 - depth / 3))


@pytest.mark.parametrize("outline", [TEE, TEE[::-1], [Trapezoid(900.0, 900.0, 50.0, 70.0), *TEE]])
def test_cracking_moments_of_a_tee_in_any_order_of_its_parts(outline):
    """By hand, at 3 MPa: 79.0 kNm sagging and 122.0 hogging."""
    shape = gross(outline)
    assert (shape.area, shape.height) == (270e3, 650)
    levers = np.array([shape.height - shape.centroid, shape.centroid])
    assert 3 * shape.inertia / levers / 1e6 == pytest.approx([79.0, 122.0], abs=0.05)
    state = at_moment(outline, linear(30e3, tension=True), [], moment=np.array([79.0e6, -122.0e6]))
    assert 30e3 * state.strain_at(np.array([650, 0])) == pytest.approx(3, rel=0.05 / 79)
    assert at_failure(outline, C30, [BARS], hogging=True).moment == pytest.approx(
        at_failure(TEE, C30, [BARS], hogging=True).moment
    )


def test_gross_properties_of_a_triangle():
    shape = gross([Trapezoid(0.0, 600.0, np.array([300.0, 0.0]), np.array([0.0, 300.0]))])
    assert shape.centroid == pytest.approx([200, 400])
    assert shape.inertia == pytest.approx(300 * 600**3 / 36)


def test_axial_force_and_prestress_shift_the_cracking_moment():
    """300 x 600 at 3 MPa: 54 kNm; 36 under 180 kN of tension; 279 with 900 kN 150 mm below the centroid."""
    concrete = linear(30e3, tension=True)
    plain = at_moment(BEAM, concrete, [], moment=np.array([54e6, 36e6]), axial=np.array([0, 180e3]))
    assert 30e3 * plain.strain_at(600) == pytest.approx(3)
    constant_force = Layer(1000.0, 450.0, 200e3, 900.0, locked_strain=0.01)
    assert 30e3 * at_moment(BEAM, concrete, [constant_force], moment=279e6).strain_at(600) == pytest.approx(3)


def test_a_strain_limit_counts_what_is_locked_in():
    strip = replace(STRIP, locked_strain=np.array([0.005, -0.0007]), strain_limit=np.array([0.012, 0.0046]))
    assert at_failure(BEAM, C30, [BARS, strip]).strain_at(600) == pytest.approx([0.007, 0.0053])


def test_a_tendon_follows_its_bends_up_to_its_cap():
    strains = np.array([-0.001, 0.004, 0.008, 0.011, 0.05])
    bends = ((0.007, 40e3), (0.009, 5e3), (np.inf, 1e3))
    tendon = Layer(100.0, 300.0, 200e3, 1600.0, locked_strain=strains, bends=bends)
    rigid = at_curvature(BEAM, linear(1e12, tension=True), [tendon], curvature=0.0)
    assert rigid.layer_stress(0) == pytest.approx([-200, 800, 1440, 1490, 1600])
    assert rigid.concrete_force == pytest.approx(-rigid.layer_force(0))


def test_a_limit_passed_and_left_again_before_crushing_still_governs():
    """Above a strong strip, a tendon's strain peaks and then falls as the neutral axis sinks."""
    tendon = Layer(200.0, 280.0, 195e3, 1500.0, locked_strain=0.005)
    layers = [tendon, Layer(900.0, 600.0, 165e3, compression=False)]
    crushing = at_failure(BEAM, C30, layers, axial=0.0)
    path = at_curvature(BEAM, C30, layers, curvature=crushing.curvature * np.linspace(0, 1, 200))
    peak, last = path.layer_strain(0).max(), path.layer_strain(0)[-1]
    assert peak > last + 1e-5
    layers[0] = replace(tendon, strain_limit=peak - 0.02 * (peak - last))
    state = at_failure(BEAM, C30, layers)
    first = np.argmax(path.layer_strain(0) > layers[0].strain_limit)
    assert state.governing == 0
    assert path.curvature[first - 1] < state.curvature <= path.curvature[first]


def test_weak_softening_concrete_agrees_with_the_fibre_model_around_the_balanced_point():
    """The strip's strain peaks before such concrete crushes, so the state at crushing alone misleads."""
    arguments = (17.0, 0.0015, 0.003)
    governing = set()
    for limit in np.linspace(0.0040, 0.0054, 8):
        layers = [BARS, replace(STRIP, strain_limit=limit)]
        expected = fibre_model.FibreSection(BEAM, fibre_model.parabola(*arguments), layers).at_failure()
        state = at_failure(BEAM, parabola(*arguments), layers)
        assert state.moment == pytest.approx(expected.moment, rel=1e-3)
        assert state.governing == expected.governing
        governing.add(expected.governing)
    assert governing == {-1, 1}


@pytest.mark.parametrize("concrete", [C30, linear(30e3), linear(30e3, tension=True)])
@pytest.mark.parametrize("layers", [[], [BARS], [STRIP], [BARS, STRIP]])
def test_no_load_gives_no_strain(concrete, layers):
    state = at_moment(BEAM, concrete, layers, moment=0.0)
    assert state.converged
    assert [getattr(state, name) for name in NUMBERS] == [0] * 5
    assert state.neutral_axis == np.inf


def test_ties_share_the_force_by_the_lever_rule():
    two = at_moment(BEAM, linear(30e3), [BARS, replace(BARS, depth=50.0)], moment=25e6, axial=500e3)
    assert [two.layer_force(0), two.layer_force(1)] == pytest.approx([300e3, 200e3])
    assert (two.concrete_force, two.concrete_depth) == (0, 0)
    one = at_moment(BEAM, linear(30e3), [BARS], moment=400e3 * 250, axial=400e3)
    assert one.layer_force(0) == pytest.approx(400e3)


def test_plain_concrete_carries_an_eccentric_thrust():
    """Inside the kern all of it is compressed; outside, a triangle three times the distance to the edge."""
    state = at_moment(BEAM, linear(30e3), [], moment=np.array([50e6, 200e6, -290e6]), axial=-1e6)
    assert 30e3 * state.top_strain[0] == pytest.approx(-1e6 / 180e3 - 50e6 / 18e6)
    assert state.neutral_axis[1:] == pytest.approx([300, 570])


@pytest.mark.parametrize(
    "solve",
    [
        lambda: at_failure(BEAM, C30, [BARS, STRIP], axial=np.array([-10e6, 10e6, np.nan, np.inf, -np.inf])),
        lambda: at_failure(BEAM, C30, []),
        lambda: at_failure(BEAM, C30, [replace(BARS, area=0.0), STRIP], hogging=True),
        lambda: at_failure(BEAM, linear(30e3), [BARS]),
        lambda: at_failure(BEAM, C30, [BARS, replace(STRIP, locked_strain=np.array([0.005, 0.05]))]),
        lambda: at_moment(BEAM, C30, [BARS], moment=np.array([318e6, -1e8, np.nan, np.inf])),
        lambda: at_moment(BEAM, C30, [BARS, STRIP], moment=351e6),
        lambda: at_moment(BEAM, C30, [BARS], moment=0.0, axial=np.array([-10e6, 10e6])),
        lambda: at_moment(BEAM, linear(30e3), [], moment=np.array([1e3, -1e6])),
        lambda: at_moment(BEAM, linear(30e3), [STRIP], moment=-1e6),
        lambda: at_moment(BEAM, linear(30e3), [], moment=301e6, axial=-1e6),
        lambda: at_curvature(BEAM, C30, [BARS], curvature=np.array([1e-4, np.nan, np.inf])),
        lambda: at_curvature(BEAM, C30, [BARS, STRIP], curvature=1.2e-5),
        lambda: at_failure([], C30, [BARS]),
        lambda: at_moment([Trapezoid(0.0, 0.0, 300.0, 300.0)], C30, [BARS], moment=0.0),
    ],
)
def test_no_solution_gives_no_numbers(solve):
    assert_no_solution(solve())


@pytest.mark.parametrize(
    ("part", "field", "value"),
    [(BARS, name, np.nan) for name in vars(BARS) if name not in ("bends", "compression")]
    + [(BARS, name, -1.0) for name in ("area", "modulus", "yield_stress")]
    + [(BARS, "bends", ((np.nan, 1e3),)), (BARS, "bends", ((0.001, np.nan),))]
    + [(BEAM[0], name, np.nan) for name in vars(BEAM[0])]
    + [(BEAM[0], name, -1.0) for name in ("bottom", "top_width")],
)
def test_one_bad_number_gives_no_solution(part, field, value):
    bad = replace(part, **{field: value})
    section = (BEAM, C30, [BARS, bad]) if part is BARS else ([*BEAM, bad], C30, [BARS])
    assert_no_solution(at_failure(*section))
    assert_no_solution(at_moment(*section, moment=1e7))
    assert_no_solution(at_curvature(*section, curvature=1e-6))


def test_a_layer_without_area_is_ignored_whatever_else_it_holds():
    state = at_failure(BEAM, C30, [BARS, Layer(0.0, np.nan, np.inf, strain_limit=np.nan)])
    assert state.moment == at_failure(BEAM, C30, [BARS]).moment
    assert state.layer_force(1) == 0


@pytest.mark.parametrize(
    "make", [lambda: linear(0), lambda: parabola(30, np.nan, 0.003), lambda: block(20, 1.2, 0.003)]
)
def test_a_law_refuses_impossible_figures(make):
    with pytest.raises(ValueError, match="must be"):
        make()


@pytest.mark.parametrize(
    ("areas", "axial", "shape"),
    [(120, 0, ()), (np.ones((3, 1)), np.zeros(70), (3, 70)), (np.ones((0, 1)), np.zeros(4), (0, 4))],
)
def test_results_have_the_broadcast_shape(areas, axial, shape):
    state = at_failure(BEAM, C30, [BARS, replace(STRIP, area=areas)], axial=axial)
    assert {getattr(state, name).shape for name in (*NUMBERS, "converged", "governing")} == {shape}
    assert state.layer_force(0).shape == shape
    assert state.converged.all()


def random_block(size=400):
    """Columns of tees, some with no solution, and a function that solves any selection in every mode."""
    rng = np.random.default_rng(1)
    height, web, bars, strip, limit, locked, axial, moment, curvature = rng.uniform(
        [400, 200, -300, -200, 0.003, -0.001, -3e6, -3e8, -1e-5],
        [900, 400, 4000, 600, 0.012, 0.002, 1e6, 6e8, 1e-5],
        (size, 9),
    ).T

    def solve(concrete, pick=slice(None), flipped=False):
        h, sign = height[pick], -1 if flipped else 1
        outline = [Trapezoid(0.0, 120.0, 900.0, 900.0), Trapezoid(120.0, h, 300.0, web[pick])]
        layers = [
            Layer(np.maximum(bars[pick], 0), h - 50, 200e3, 435.0, strain_limit=0.02),
            Layer(600.0, 40.0, 200e3, 435.0),
            Layer(np.maximum(strip[pick], 0), h, 165e3, np.inf, False, locked[pick], limit[pick]),
        ]
        if flipped:
            outline = [Trapezoid(h - p.bottom, h - p.top, p.bottom_width, p.top_width) for p in outline]
            layers = [replace(layer, depth=h - layer.depth) for layer in layers]
        section = outline, concrete, layers
        return gross(outline), [
            at_failure(*section, axial=axial[pick], hogging=sign * moment[pick] < 0),
            at_moment(*section, axial=axial[pick], moment=sign * moment[pick]),
            at_curvature(*section, axial=axial[pick], curvature=sign * curvature[pick]),
        ]

    return solve, axial, moment


CONCRETES = [C30, parabola(30, 0.002, 0.003), parabola_rectangle(45, 0.0024, 0.0027, 1.45), linear(30e3)]


@pytest.mark.parametrize("concrete", CONCRETES)
def test_forces_and_moments_balance(concrete):
    solve, axial, moment = random_block()
    shape, states = solve(concrete)
    for state in states:
        solved = state.converged
        assert solved.mean() > 0.5
        forces = np.array([state.concrete_force, *(state.layer_force(index) for index in range(3))])
        depths = np.array(np.broadcast_arrays(state.concrete_depth, *(layer.depth for layer in state.layers)))
        assert forces.sum(0)[solved] == pytest.approx(axial[solved], abs=0.1)
        assert (forces * (depths - shape.centroid)).sum(0)[solved] == pytest.approx(
            state.moment[solved], abs=1
        )
    assert states[1].moment[states[1].converged] == pytest.approx(moment[states[1].converged], abs=100)


@pytest.mark.parametrize("concrete", CONCRETES)
def test_a_section_upside_down_carries_the_reversed_moment(concrete):
    solve, *_ = random_block()
    for upright, flipped in zip(solve(concrete)[1], solve(concrete, flipped=True)[1], strict=True):
        assert -flipped.moment == pytest.approx(upright.moment, rel=1e-6, abs=100, nan_ok=True)
        assert (flipped.governing == upright.governing).all()


@pytest.mark.parametrize("concrete", CONCRETES)
def test_the_failure_moment_is_carried_and_no_more(concrete):
    layers = [BARS, replace(STRIP, area=np.linspace(50, 1500, 30), strain_limit=0.006)]
    failure = at_failure(TEE, concrete, layers)
    assert at_moment(TEE, concrete, layers, moment=failure.moment).converged.all()
    assert at_curvature(TEE, concrete, layers, curvature=failure.curvature).moment == pytest.approx(
        failure.moment
    )
    assert_no_solution(at_moment(TEE, concrete, layers, moment=failure.moment * 1.00001))


@pytest.mark.parametrize("concrete", CONCRETES)
def test_a_result_is_the_same_to_the_bit_in_any_block_and_thread(concrete):
    solve, *_ = random_block()
    whole = solve(concrete)[1]
    picks = [
        *range(60),
        slice(None, None, -1),
        slice(3, 70),
        *np.random.default_rng(2).integers(400, size=(8, 301)),
    ]
    with ThreadPoolExecutor(4) as pool:
        for pick, (_, states) in zip(picks, pool.map(lambda pick: solve(concrete, pick), picks), strict=True):
            for state, expected in zip(states, whole, strict=True):
                for name in (*NUMBERS, "governing", "converged"):
                    np.testing.assert_array_equal(getattr(state, name), getattr(expected, name)[pick])
