"""Eurocode 2 and the three European FRP codes against other programs and hand calculations."""

from math import sqrt

import numpy as np
import pytest
from beams import (
    ANNEX_J,
    CNR,
    FIB,
    assessed,
    axial,
    bars,
    beam,
    catalog,
    changed,
    checked,
    clamp,
    cut,
    failed,
    flexure,
    point,
    shear,
    stirrups,
    uniform,
    verdicts,
    worked,
)
from references import CASES, assert_meets

import optimizer
from optimizer.codes.eurocode import bond

EUROPEAN = [FIB, CNR, ANNEX_J]
C30 = {"strength": "30 MPa", "tensile_strength": "2.9 MPa"}


def case_beam(name, **changes):
    given = CASES[name]["inputs"]
    links = "stirrup_area_mm2" in given
    keys = beam(
        FIB,
        section={"width": f"{given['width_mm']} mm", "height": f"{given['height_mm']} mm"},
        concrete={"strength": f"{given['fck_MPa']} MPa"},
        bars=[
            bars(given["steel_area_mm2"], given["steel_depth_mm"], diameter=given.get("bar_diameter_mm", 20))
        ],
        stirrups=[stirrups(given["stirrup_area_mm2"], given["stirrup_spacing_mm"], 500)] if links else None,
    )
    return changed(keys, **changes)


def test_flexure_of_the_bare_section():
    assert_meets("en-flexure", {"MRd_kNm": verdicts(case_beam("en-flexure"))["flexure"]["capacity"]})


def test_flexure_with_a_strip_at_a_given_strain():
    """A weak strip, with no other limit near, ruptures at 0.004; no permanent load strains the soffit first."""
    keys = case_beam(
        "en-flexure-frp",
        loads=[uniform("variable", 20)],
        rules={"gamma_fb": 1},
        catalog=catalog("sheet", 300, 0.4, 170e3, 850, 0.005),
        design=[flexure("P", 0, 6000)],
    )
    assert_meets("en-flexure-frp", {"MRd_kNm": verdicts(keys)["flexure"]["capacity"]})


@pytest.mark.parametrize("name", ["en-shear-beam", "en-shear-strut"])
def test_shear_with_stirrups(name):
    steep = assessed(case_beam(name, rules={"max_cot_theta": 1}))["shear"]
    # The struts of the bare member lie at their best angle, and those under FRP at the angle that is given.
    wrapped = case_beam(name, rules={"frp_cot_theta": 2.5}, design=[shear("Fabric", 0, 6000, gap=0)])
    flat = checked(wrapped)["shear"]
    assert_meets(
        name,
        {
            "VRdc_kN": worked(steep, "V_Rdc")[0] / 1e3,
            "VRds_cot1_kN": steep["capacity"],
            "VRdmax_cot1_kN": worked(steep, "V_Rdmax")[0] / 1e3,
            "VRds_cot2.5_kN": 2.5 * worked(flat, "V_1")[0] / 1e3,
            "VRdmax_cot2.5_kN": worked(flat, "V_Rdmax")[-1] / 1e3,
            "VRd_best_kN": verdicts(case_beam(name))["shear"]["capacity"],
        },
    )


@pytest.mark.parametrize("name", ["en-shear-slab", "en-shear-axial"])
def test_shear_without_stirrups(name):
    loads = [uniform("permanent", 5), axial(-CASES[name]["inputs"]["axial_compression_kN"])]
    assert_meets(name, {"VRdc_kN": verdicts(case_beam(name, loads=loads))["shear"]["capacity"]})


def test_shear_of_the_2023_edition():
    by_steel = 0.66 * (100 * 942 / 165e3 * 30 * 32 / 550) ** (1 / 3) / 1.4
    least = 11 * sqrt(30 * 32 / (500 / 1.15 * 550)) / 1.4
    for area, stress in ((942, max(by_steel, least)), (4 * 942, by_steel * 4 ** (1 / 3))):
        found = verdicts(beam(ANNEX_J, bars=[bars(area, 550)], stirrups=None))["shear"]
        assert found["capacity"] == pytest.approx(stress * 300 * 495 / 1e3)
    accidental = verdicts(beam(ANNEX_J, bars=[bars(4 * 942, 550)], stirrups=None))["bare-shear"]
    assert accidental["capacity"] == pytest.approx(found["capacity"] * 1.4 / 1.15)
    crushed = verdicts(beam(ANNEX_J, stirrups=[stirrups(600, 100)]))["shear"]
    assert crushed["capacity"] == pytest.approx(300 * 495 * 0.5 * 0.85 * 20 / 2 / 1e3)


@pytest.mark.parametrize("name", ["en-crack-beam", "en-crack-slab"])
def test_crack_width(name):
    moment = CASES[name]["inputs"]["quasi_permanent_moment_kNm"]
    found = assessed(case_beam(name, loads=[uniform("permanent", moment / 4.5)]))["crack-width"]
    assert_meets(
        name,
        {
            "neutral_axis_mm": worked(found, "depth of the neutral axis")[0],
            "steel_stress_MPa": worked(found, "bars 1: strain")[0] * 200e3,
            "effective_height_mm": worked(found, "h_eff")[0],
            "crack_spacing_mm": worked(found, "s_rmax")[0],
            "crack_width_mm": found["demand"],
        },
    )


def test_long_term_deflection():
    E, I_g, w = 22e3 * 3.8**0.3 / 3, 300 * 600**3 / 12, 12 + 0.3 * 12
    nA, M_cr = 200e3 / E * 942, 0.3 * 30 ** (2 / 3) * I_g / 300
    c = (sqrt(nA**2 + 2 * 300 * nA * 550) - nA) / 300
    I_cr = 300 * c**3 / 3 + nA * (550 - c) ** 2
    x = np.arange(0.5, 3000)
    M = w * x * (6000 - x) / 2
    zeta = np.where(M_cr < M, 1 - 0.5 * (M_cr / M) ** 2, 0)
    sag = np.sum(M / E * (zeta / I_cr + (1 - zeta) / I_g) * x)

    found = verdicts(beam(FIB))["deflection"]

    assert (found["demand"], found["capacity"]) == pytest.approx((sag, 24), rel=0.01)  # ζ steps within a cell


@pytest.mark.parametrize(
    ("rules", "dead", "live", "factored"),
    [
        ({}, 12, 12, 2.85 * 12),
        ({"combination": "6.10ab"}, 12, 12, (0.85 * 1.35 + 1.5) * 12),
        ({"combination": "6.10ab"}, 20, 1, 1.35 * 20 + 1.05),
        ({"gamma_g": 1.2, "gamma_q": 1.6}, 12, 12, 2.8 * 12),
    ],
)
def test_combinations(rules, dead, live, factored):
    found = verdicts(beam(FIB, dead, live, rules=rules))
    assert found["flexure"]["demand"] == pytest.approx(4.5 * factored)
    assert found["bare-flexure"]["demand"] == pytest.approx(4.5 * (dead + 0.5 * live))


def test_load_model_1_in_each_situation():
    """At midspan of 10 m the tandem gives 1320 kNm and the lane load 337.5."""
    keys = beam(FIB, member={"spans": ["10 m"]}, loads=[{"kind": "traffic", "vehicle": "lm1"}])
    found = verdicts(keys)
    assert found["flexure"]["demand"] == pytest.approx(1.35 * 1662, rel=0.001)
    assert found["bare-flexure"]["demand"] == pytest.approx(0.75 * 1325 + 0.4 * 337, rel=0.001)


def test_a_curtailed_bar_must_cover_the_shifted_moment():
    """Without stirrups the shift is d. The second group counts from 1 m, and fully from 1.02 m."""
    extra = bars(2000, 550, start=1000, end=5000, development_length=20)
    found = verdicts(beam(FIB, bars=[bars(500, 550), extra], stirrups=None))["flexure"]
    assert (found["x_mm"], found["demand"]) == pytest.approx((1000, 34.2 * 1.55 * 4.45 / 2), rel=0.001)


def plated(code, start=0, **changes):
    """One 100 × 1.2 mm laminate of 170 GPa on a 300 mm beam of C30."""
    return checked(beam(code, concrete=C30, design=[flexure("Plate 100", start, 6000)], **changes))


def test_annex_j_bond():
    found = plated(ANNEX_J)
    f_b, l_e = worked(found["end-anchorage"], "f_bfRd")[0], worked(found["end-anchorage"], "l_bfmax")[0]
    step = bond.stress_step(
        k_t=0.85 * 0.7, f_cm=38, f_surf=2.9, s_cr=200, kappa_h=2000, h=600, t_f=1.2, gamma_BA=1.5
    )
    assert_meets(
        "annexj-bond",
        {
            "ffud_MPa": worked(found["flexure"], "f_fd")[0],
            "max_bond_length_mm": l_e,
            "anchorage_stress_MPa": found["end-anchorage"]["capacity"],
            "anchorage_stress_short_MPa": bond.short_bond(f_b=f_b, l_b=120, l_e=l_e),
            "stress_step_between_cracks_MPa": step,
            "stress_cap_MPa": worked(found["flexure"], "FRP: strain")[0] * 170e3,
        },
    )
    assert "cap" in found["flexure"]["note"]


def test_fib_bond():
    found = plated(FIB)
    stress = worked(found["flexure"], "FRP: strain")[0] * 170e3
    assert_meets(
        "fib90-bond",
        {
            "kb": worked(found["flexure"], "k_b")[0],
            "bond_length_mm": worked(found["end-anchorage"], "l_e")[0],
            "anchorage_stress_MPa": found["end-anchorage"]["capacity"],
            "intermediate_crack_stress_MPa": stress,
            "mean_intermediate_crack_stress_MPa": stress * 1.5 * (0.25 * 2.1) / (0.17 * 1.8),
        },
    )


def test_cnr_bond():
    found = plated(CNR)
    assert_meets(
        "cnr-bond",
        {
            "kb": worked(found["flexure"], "k_b")[0],
            "fracture_energy_N_per_mm": worked(found["end-anchorage"], "Γ")[0],
            "bond_length_mm": worked(found["end-anchorage"], "l_ed")[0],
            "mode1_stress_MPa": found["end-anchorage"]["capacity"],
            "mode2_stress_MPa": worked(found["flexure"], "FRP: strain")[0] * 170e3,
        },
    )


@pytest.mark.parametrize(
    "load", [point("variable", 40, 3000), uniform("variable", 400, start=2950, end=3050)]
)
def test_cnr_gives_its_bonus_to_distributed_load_only(load):
    found = plated(CNR, loads=[uniform("permanent", 12), load])
    assert worked(found["flexure"], "FRP: strain")[0] * 170e3 == pytest.approx(600.7 / 1.25, rel=0.001)


def test_cnr_takes_the_reaction_of_a_pier_for_a_point_load():
    keys = beam(
        CNR,
        member={"spans": ["6 m", "6 m"]},
        concrete=C30,
        bars=[bars(2000, 550), bars(600, 50)],
        design=[flexure("Plate 100", 2000, 10_000, face="top")],
    )
    assert worked(checked(keys)["flexure"], "f_fdd2") == pytest.approx([600.7 / 1.25], rel=0.001)


def midspan_loads(**cases):
    """The [demands] of a point load for each case, in kN."""
    moments = {0: 0, 1500: 0.75, 3000: 1.5}
    table = [["case", "x [mm]", "M [kNm]", "V [kN]"]]
    for name, force in cases.items():
        table += [[name, x, arm * force, force / 2] for x, arm in moments.items()]
        table += [[name, 6000 - x, arm * force, -force / 2] for x, arm in reversed(moments.items())]
    return {"table": table}


def test_factored_forces_that_are_given_reach_the_check_between_cracks():
    """1.35 × 20 + 1.5 × 92 = 165 kN, under which the steel yields."""

    def rise(**cases):
        plates = [flexure("Plate 100", 0, 6000, count=2)]
        keys = beam(ANNEX_J, loads=None, demands=midspan_loads(permanent=20, **cases), design=plates)
        return verdicts(keys)["crack-bond"]["demand"]

    assert rise(variable=60, uls=165) == pytest.approx(rise(variable=92))
    assert rise(variable=92) > 3 * rise(variable=50)


@pytest.mark.parametrize(
    ("given", "rating", "factored"),
    [(2.0, 2, 2.0 * 2), (1.2, 2, 1.2 + 1.5), (1.2, 0.5, 1.2 / 2), (2.0, 0.5, 1.25)],
)
def test_a_rating_scales_given_forces_by_the_worse_of_their_factor_and_the_codes(given, rating, factored):
    demands = midspan_loads(permanent=20, variable=40, uls=27 + given * 40)
    found = verdicts(beam(FIB, loads=None, demands=demands, target_rating=rating))["flexure"]
    assert found["demand"] == pytest.approx(1.5 * (27 + factored * 40))


@pytest.mark.parametrize(("code", "l_e", "stress"), [(ANNEX_J, 209.1, 162.6), (FIB, 200.2, 226.8)])
def test_a_short_bond_past_the_last_crack_anchors_less(code, l_e, stress):
    crack = 3000 - sqrt(3000**2 - 2 * 2.9 * 18e6 / 34.2)
    found = plated(code, crack - l_e / 2)["end-anchorage"]
    assert found["capacity"] == pytest.approx(0.75 * stress, rel=0.005)
    assert not plated(code, crack + 5)["end-anchorage"]["passed"]


def test_under_cnr_an_end_near_the_last_crack_holds_the_stress_of_a_whole_bond_length():
    crack = 3000 - sqrt(3000**2 - 2 * 2.9 * 18e6 / 34.2)
    for start in (crack - 100, crack + 5):
        assert plated(CNR, start)["end-anchorage"]["capacity"] == pytest.approx(230.5, rel=0.005)


def wrapped(code, product, **sizes):
    keys = beam(
        code,
        section={"shape": "tee", "flange_width": "900 mm", "flange_thickness": "150 mm"},
        concrete=C30,
        catalog=product,
        design=[shear("P", 0, 6000, **sizes)],
    )
    return checked(keys)["shear"]


SHEET = catalog("sheet", 300, 0.33, 230e3, 3500, 0.0152)


def test_annex_j_shear():
    found = wrapped(ANNEX_J, SHEET, width=50, spacing=90)
    closed, effective = worked(found, "f_fwd")
    assert_meets(
        "annexj-shear",
        {
            "closed_stress_MPa": closed,
            "max_bond_length_mm": worked(found, "l_bfmax")[0],
            "anchorage_stress_MPa": worked(found, "f_bfRd")[0],
            "strips_crossed": worked(found, "n")[0],
            "bond_factor": worked(found, "c_strips")[0],
            "effective_stress_MPa": effective,
            "VRdf_kN": worked(found, "V_Rdf")[0] / 1e3,
        },
    )
    # At 45° the stirrups lose more than these wraps add.
    assert found["capacity"] == pytest.approx(2.5 * 0.5 * 495 * 420 / 1.15 / 1e3)


@pytest.mark.parametrize(("name", "angle"), [("cnr-shear", "90 deg"), ("cnr-shear-45", "45 deg")])
def test_cnr_shear(name, angle):
    found = wrapped(CNR, SHEET, width=100, gap=100, angle=angle)
    stresses = {
        "mode1_stress_MPa": worked(found, "f_fdd")[0],
        "effective_stress_MPa": worked(found, "f_fed")[0],
    }
    assert_meets(name, stresses | {"VRdf_kN": worked(found, "V_Rdf")[0] / 1e3})


def test_fib_shear_of_a_continuous_sheet():
    tau = 0.44 * sqrt(38 * 2.9)
    l_e = np.pi / 2 * sqrt(230e3 * 0.66 * 0.23 / tau)
    stress = (1 - l_e / (3 * 400)) * sqrt(230e3 * 0.23 * tau / 0.66) / 1.5
    found = wrapped(FIB, SHEET, gap=0, layers=2)
    assert found["capacity"] == pytest.approx((2 * 0.66 * 400 * stress + 0.5 * 495 * 420 / 1.15) / 1e3)


@pytest.mark.parametrize("code", EUROPEAN)
def test_cover_separation_needs_a_clamp(code):
    rho = 100 * 942 / 165e3
    capacity = (0.11 + 2.2 * rho**0.15 / 300**0.36) * (rho * 30) ** (1 / 3) * 165
    plate = flexure("Plate 80", 300, 5700)
    found = verdicts(beam(code, variable=32, design=[plate]))["end-shear"]
    assert (found["demand"], found["capacity"]) == pytest.approx((64.2 * 2.7, capacity))
    assert not found["passed"]

    plate |= {"anchorage": "u-wrap"}
    clamps = [clamp("Heavy fabric", 300, 600), clamp("Heavy fabric", 5400, 5700)]
    assert "end-clamp" in failed(verdicts(beam(code, variable=32, design=[plate, clamps[0]])))
    assert not {"end-clamp", "end-shear"} & failed(verdicts(beam(code, variable=32, design=[plate, *clamps])))


def test_nsm_anchorage_of_a_short_strip():
    """A 1.4 × 20 mm strip, 100 mm from the edge, holds 9 kN over 115 mm, where the two branches meet."""
    tau = bond.nsm_bond_stress(f_At=30, f_Ac=90, k_t=0.85 * 0.7, f_cm=38, gamma_BA=1.5)
    short, long = bond.nsm_anchorage(n=1, b_f=20, tau_bAd=tau, a_r=100, l_bf=np.array([115, 115.01]))
    assert (short, long) == pytest.approx((9.4e3, 9.4e3), rel=0.005)


@pytest.mark.parametrize("code", EUROPEAN)
@pytest.mark.parametrize(
    "part", [shear("Fabric", 0, 6000, face="sides", gap=0), shear("Strip", 0, 6000, spacing=150)]
)
def test_side_strips_are_not_covered(code, part):
    found = verdicts(beam(code, design=[part]))
    assert failed(found) == {"covered"}
    assert found["shear"]["capacity"] == verdicts(beam(code))["shear"]["capacity"]


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (ANNEX_J, "provisional: not checked against the standard's text"),
        (FIB, "checked against tests, not against the bulletin's text"),
        (CNR, "2013 edition"),
    ],
)
def test_a_result_says_how_far_its_code_can_be_trusted_and_what_was_overridden(code, words):
    content = optimizer.assess(beam(code, rules={"gamma_s": 1.1})).to_dict()
    assert words in content["trust"]
    assert [(o["name"], o["value"], o["default"]) for o in content["overrides"]] == [
        ("gamma_s", "1.1", "1.15")
    ]


@pytest.mark.parametrize(("flange", "warns"), [("150 mm", False), ("350 mm", True)])
def test_wraps_under_a_deep_flange_get_a_warning(flange, warns):
    section = {"shape": "tee", "flange_width": "900 mm", "flange_thickness": flange}
    result = optimizer.check(beam(CNR, section=section, design=[shear("Fabric", 0, 6000, gap=0)]))
    assert any("earn less in proportion" in warning for warning in result.warnings) == warns


def test_a_coarse_grid_never_understates_the_force_at_the_end_of_nsm():
    """It is read beside a cut, where the steel has yielded and changes from station to station."""
    bent = bars(400, 500, start=1086.5, end=6947.2, start_bend="45 deg", end_bend="45 deg")
    keys = beam(
        FIB,
        7.541,
        14.88,
        member={"spans": ["7.8 m"], "support_widths": "300 mm"},
        bars=[bars(942.478, 550), bent],
        stirrups=[stirrups(57, 285.7)],
        cuts=[cut(5480.1, bars=1)],
        design=[flexure("Strip", 4650, 6050)],
    )
    *coarse, fine = (
        verdicts(changed(keys, search={"length_step": f"{step} mm"}))["end-force"]["utilisation"]
        for step in (200, 50, 10)
    )
    assert min(coarse) >= fine > 1
