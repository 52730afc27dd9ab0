"""The section kernel against independent programs: a fibre model and structuralcodes."""

import math

import fibre_model
import numpy as np
import pytest

from optimizer.mechanics import laws
from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.mechanics.section import at_curvature, at_failure, at_moment, gross

LAWS = ("cracked", "uncracked", "parabola-rectangle", "any exponent", "with tension", "parabola", "block")
AGREEMENT = 1e-3


def random_outline(rng):
    height, web = rng.uniform(200, 1500), rng.uniform(150, 500)
    flange, thickness = web * rng.uniform(1.5, 5), height * rng.uniform(0.1, 0.3)
    slab = Trapezoid(0.0, thickness, flange, flange)
    shapes = [
        [Trapezoid(0.0, height, web, web)],
        [slab, Trapezoid(thickness, height, web, web)],
        [Trapezoid(thickness, height, 1.4 * web, 0.6 * web), slab],
        [slab, Trapezoid(thickness, 0.8 * height, web, web), Trapezoid(0.8 * height, height, web, 2 * web)],
    ]
    return shapes[rng.integers(len(shapes))]


def random_layers(rng, area, height):
    def ratio(low, high):
        return area * rng.uniform(low, high) / 100

    steel = {
        "modulus": 200e3,
        "yield_stress": rng.uniform(250, 550),
        "strain_limit": rng.choice([0.01, 0.05]),
    }
    frp = {
        "modulus": rng.uniform(70e3, 300e3),
        "compression": False,
        "strain_limit": rng.uniform(0.004, 0.012),
    }
    tendon = {"locked_strain": rng.uniform(0.003, 0.006), "strain_limit": rng.uniform(0.009, 0.03)}
    bends = ((0.007, 40e3), (0.009, 5e3))
    optional = [
        Layer(ratio(0.02, 0.4), height + 0.7, locked_strain=rng.uniform(-0.0015, 0.003), **frp),
        Layer(ratio(0.02, 0.2), 0.0, locked_strain=rng.uniform(-0.001, 0.0005), **frp),
        Layer(ratio(0.05, 0.4), height * rng.uniform(0.5, 0.85), 195e3, 1500.0, bends=bends, **tendon),
        Layer(0.0, height, 200e3, strain_limit=1e-5),
    ]
    return [
        Layer(ratio(0.2, 2.5), height * rng.uniform(0.85, 0.95), **steel),
        Layer(
            ratio(0.2, 1.0), height * rng.uniform(0.05, 0.15), locked_strain=rng.uniform(-3e-4, 0), **steel
        ),
        *(layer for layer in optional if rng.random() < 0.5),
    ]


def random_case(law, seed):
    """The kernel's arguments, the axial force, and the same section as fibres."""
    rng = np.random.default_rng([LAWS.index(law), seed])
    strength, peak = rng.uniform(15, 60), rng.uniform(0.0018, 0.0026)
    name, *arguments = {
        "cracked": ("linear", 800 * strength),
        "uncracked": ("linear", 800 * strength, True),
        "parabola-rectangle": ("parabola_rectangle", strength, peak, 0.0035),
        "any exponent": ("parabola_rectangle", strength, peak, 0.0028, rng.uniform(1.4, 2)),
        "with tension": ("parabola_rectangle", strength, peak, 0.0035, rng.choice([1.6, 2]), True),
        "parabola": ("parabola", strength, peak, 0.003),
        "block": ("block", 0.85 * strength, rng.uniform(0.65, 0.85), 0.003),
    }[law]
    outline = random_outline(rng)
    shape = gross(outline)
    layers = random_layers(rng, float(shape.area), float(shape.height))
    axial = float(shape.area) * rng.choice([0, rng.uniform(-0.3 * strength, 0), rng.uniform(0, 0.8)])
    # Fibres resolve the block's edge to first order only.
    count = 20_000 if law == "block" else 1000
    fibres = fibre_model.FibreSection(outline, getattr(fibre_model, name)(*arguments), layers, axial, count)
    return (outline, getattr(laws, name)(*arguments), layers), axial, fibres


def assert_same_plane(state, plane, fibres):
    faces = np.array([0, fibres.height])
    strains = plane.top_strain + plane.curvature * faces
    assert state.converged
    assert state.strain_at(faces) == pytest.approx(strains, abs=AGREEMENT * abs(strains).max())
    assert state.moment == pytest.approx(plane.moment, rel=AGREEMENT)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("law", LAWS)
def test_random_sections_agree_with_the_fibre_model(law, seed):
    section, axial, fibres = random_case(law, seed)
    hogging = seed % 2 == 1
    failure = fibres.at_failure(hogging)
    state = at_failure(*section, axial=axial, hogging=hogging)
    assert_same_plane(state, failure, fibres)
    assert state.governing == failure.governing
    if law == "block":
        return
    for share in (0.03, 0.2, 0.6):
        plane = fibres.at_curvature(share * failure.curvature)
        assert_same_plane(at_curvature(*section, curvature=plane.curvature, axial=axial), plane, fibres)
    unbent = fibres.at_curvature(0.0).moment
    moment = unbent + (0.1 + 0.06 * seed) * (failure.moment - unbent)
    assert_same_plane(at_moment(*section, moment=moment, axial=axial), fibres.at_moment(moment), fibres)


@pytest.mark.parametrize("exponent", [1.0, 1.2, 1.4, 1.45, 1.6, 1.75, 1.9, 2.0, 2.5])
def test_any_exponent_is_integrated_to_a_hundredth_of_a_percent(exponent):
    """Plain concrete under compression, so that no steel hides an error in the concrete."""
    outline, arguments = [Trapezoid(0.0, 500.0, 400.0, 200.0)], (50.0, 0.0025, 0.003, exponent)
    fibres = fibre_model.FibreSection(outline, fibre_model.parabola_rectangle(*arguments), [], -1e6, 5000)
    for curvature in (2e-6, 1e-5, 2.5e-5):
        state = at_curvature(
            outline, laws.parabola_rectangle(*arguments), [], curvature=curvature, axial=-1e6
        )
        assert state.moment == pytest.approx(fibres.at_curvature(curvature).moment, rel=1e-4)


@pytest.mark.parametrize(
    ("fck", "frp_area", "axial", "hogging"),
    [
        (30, 100, 0, False),
        (30, 1000, 0, False),
        (30, 1000, -4e6, False),
        (30, 300, 5e5, False),
        (30, 0, -1e6, True),
        (70, 0, -6e6, True),
    ],
)
def test_a_tee_agrees_with_structuralcodes(fck, frp_area, axial, hogging):
    from shapely import Polygon
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.basic import ElasticMaterial, ElasticPlasticMaterial
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.sections import BeamSection

    outline = [Trapezoid(0.0, 200.0, 1200.0, 1200.0), Trapezoid(200.0, 1000.0, 450.0, 350.0)]
    layers = [
        Layer(3000.0, 930.0, 200e3, 435.0, strain_limit=0.05),
        Layer(1500.0, 50.0, 200e3, 435.0, strain_limit=0.05),
        Layer(float(frp_area), 1000.0, 165e3, compression=False, strain_limit=0.008),
    ]
    # Their vertical axis points up, and their moment is about its origin: put that at the centroid.
    centroid = float(gross(outline).centroid)
    half = [(600, 0), (600, 200), (225, 200), (175, 1000)]
    corners = [(x, centroid - depth) for x, depth in half + [(-x, depth) for x, depth in reversed(half)]]
    concrete = ConcreteEC2_2004(fck=fck, gamma_c=1.5, alpha_cc=1.0)
    steel = ElasticPlasticMaterial(E=200e3, fy=435.0, density=7850.0, eps_su=0.05)
    frp = ElasticMaterial(E=165e3, density=1600.0, ultimate_strain=0.008)
    geometry = SurfaceGeometry(Polygon(corners), concrete)
    for layer, material in zip(layers, (steel, steel, frp), strict=True):
        if layer.area:
            diameter = math.sqrt(4 * layer.area / math.pi)
            geometry = add_reinforcement(geometry, (0.0, centroid - layer.depth), diameter, material)
    calculator = BeamSection(geometry, integrator="marin").section_calculator
    expected = -calculator.calculate_bending_strength(theta=math.pi * hogging, n=axial).m_y

    law = laws.parabola_rectangle(
        fck / 1.5, concrete.eps_c2, concrete.eps_cu2, concrete.n_parabolic_rectangular
    )
    state = at_failure(outline, law, layers, axial=axial, hogging=hogging)
    assert state.moment == pytest.approx(expected, rel=AGREEMENT)
