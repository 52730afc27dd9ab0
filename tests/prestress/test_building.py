"""A floor strengthened with prestressed laminates, and the loads on the double-T."""

import json
from math import inf
from pathlib import Path

import numpy as np
import pytest
from beams import FIB, beam, uniform

from optimizer.codes.common.eurocode_2.clauses import stirrup_terms
from optimizer.codes.common.solves import Bonded
from optimizer.inputs.scenario import load
from optimizer.mechanics import laws
from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.mechanics.response import deflection
from optimizer.mechanics.section import at_failure
from optimizer.mechanics.section_history import BareSection, Strip, elastic_in_service, history_of
from optimizer.members.beam.analysis import BeamAnalysis

FLOOR = json.loads(Path(__file__).with_name("building.json").read_text("utf-8"))
LOADS = json.loads(Path(__file__).with_name("double-tee.json").read_text("utf-8"))["cases"]["TT-LOADS"]
SLAB = FLOOR["slab_uls"]
E_C, LAW = 31e3, laws.parabola_rectangle(SLAB["block_stress_MPa"], 0.002, 0.0035)
SLAB_OUTLINE = [Trapezoid(0.0, 170.0, 1000.0, 1000.0)]
SLAB_STEEL = Layer(SLAB["steel_force_kN"] * 1e3 / (500 / 1.15), SLAB["steel_depth_mm"], 200e3, 500 / 1.15)


def gross_with(width, height, prestress, moment):
    """Plain concrete that never cracks, with the forces left after release."""
    bare = BareSection([Trapezoid(0.0, height, width, width)], elastic_in_service(E_C, inf, LAW), [])
    strips = [
        Strip(
            p["force_kN"] * 1e3 / 960,
            height / 2 + p["eccentricity_mm"],
            160e3,
            prestrain=0.006,
            against_member=True,
        )
        for p in prestress
    ]
    return history_of(bare, strips, moment).released


@pytest.mark.parametrize("case", FLOOR["tension_face_stress"]["cases"], ids=lambda case: case["id"])
def test_stress_on_the_tension_face(case):
    state = gross_with(case["width_mm"], case["height_mm"], case["prestress"], case["M_qp_kNm"] * 1e6)

    assert E_C * state.strain_at(case["height_mm"]) == pytest.approx(
        case["stress_MPa"], abs=FLOOR["tension_face_stress"]["tolerance_MPa"]
    )


def test_full_length_laminates_lift_a_simple_span():
    """M_p L²/(8 E I) by hand. The study's own deflections come from a plate model that it does not give."""
    state = gross_with(1000.0, 170.0, [{"force_kN": 276.6, "eccentricity_mm": 85}], 0.0)
    x = np.linspace(0, FLOOR["slab_deflection"]["span_mm"], 3)

    assert deflection(x, state.curvature) == pytest.approx(-9.633, abs=0.001)


@pytest.mark.parametrize(
    ("prestrain", "key"), [(0.0, "recomputed_without_prestrain"), (0.006, "recomputed_with_prestrain_0_006")]
)
def test_slab_strength_with_a_stress_block(prestrain, key):
    frp = Bonded(SLAB["frp_area_mm2"], 170.0, SLAB["frp_modulus_MPa"], -prestrain, 0.01).layer(capped=True)
    state = at_failure(SLAB_OUTLINE, laws.block(SLAB["block_stress_MPa"], 0.8, 0.0035), [SLAB_STEEL, frp])
    found = {
        "x_mm": state.neutral_axis,
        "frp_strain": state.layer_stress(1) / SLAB["frp_modulus_MPa"],
        "M_Rd_kNm": state.moment / 1e6,
    }

    assert {k: v.item() for k, v in found.items()} == pytest.approx(
        SLAB[key], rel=SLAB["tolerance_pct"] / 100
    )


def test_with_its_prestrain_the_laminate_fails_before_the_concrete():
    """By hand with the parabola: x = 62.5 mm, force at 24.1 mm, 87.06 kNm. The block overrates such concrete."""
    bare = BareSection(SLAB_OUTLINE, elastic_in_service(E_C, 2.6, LAW), [SLAB_STEEL])
    strip = Strip(
        SLAB["frp_area_mm2"], 170.0, SLAB["frp_modulus_MPa"], 0.01, prestrain=np.array([0.0, 0.006])
    )
    found = history_of(bare, [strip])

    assert found.mode.tolist() == ["crushing", "FRP rupture"]
    assert found.failure.moment[1] / 1e6 == pytest.approx(87.06, abs=0.02)


@pytest.mark.parametrize("case", FLOOR["shear"]["cases"])
def test_stirrups_with_struts_at_30_degrees(case):
    V_1, V_0 = stirrup_terms(
        A_sw=case["Asw_per_s_mm2_per_m"], s=1000.0, f_ywd=500 / 1.15, alpha=90.0, d=case["height_mm"] - 50
    )

    assert (
        pytest.approx(case["VRd_kN"], rel=FLOOR["shear"]["tolerance_pct"] / 100) == (V_1 * 3**0.5 + V_0) / 1e3
    )


@pytest.mark.parametrize(("number", "roof", "variable"), [(1, "soil", "snow"), (2, "sedum", "imposed")])
def test_line_loads_on_the_double_tee(number, roof, variable):
    given, expected = LOADS["inputs"], {row[0]: row[2] for row in LOADS["rows"]}
    layers = ("slab", "installations", "insulation", "protective_layer", roof)
    G = given["loaded_width_mm"] * sum(given[f"g_{layer}_MPa"] for layer in layers)
    Q = given["loaded_width_mm"] * given[f"q_{variable}_MPa"]
    rules = {"combination": "6.10ab", "xi": 1.2 / 1.35, "psi_0": given[f"psi0_{variable}"]}
    job = BeamAnalysis(load(beam(FIB, loads=[uniform("permanent", G), uniform("variable", Q)], rules=rules)))
    a, b = (case.permanent * G + case.variable * Q for case in job.code.combinations()["uls"][:2])
    service, uls = (job.forces[name].M.max() * 8 / 6000**2 for name in ("characteristic", "uls"))
    published = [
        expected[f"{name}.q_N_per_mm"]
        for name in (f"SLS{number}", f"ULS{number}_6.10a", f"ULS{number}_6.10b")
    ]

    assert [service, a, b, uls] == pytest.approx(
        [*published, max(published)], rel=LOADS["tolerance_pct"] / 100
    )
