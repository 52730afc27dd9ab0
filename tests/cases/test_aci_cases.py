"""Members that ACI once judged wrongly, each with a second of its kind. The expected values are worked by hand."""

from math import pi, sqrt

import numpy as np
import pytest
from beams import (
    assessed,
    axial,
    bars,
    beam,
    capacities,
    catalog,
    changed,
    checked,
    failed,
    flexure,
    point,
    shear,
    stirrups,
    uniform,
    verdicts,
    worked,
)
from new_members import cast, checks_of, member

from optimizer.checks import notes
from optimizer.checks.job import Job
from optimizer.inputs.scenario import load

INCH, KIP, PSI = 25.4, 4.4482216, 0.00689475729
"""In mm, kN and MPa."""


def sized(legs, diameter, spacing):
    sizes = {"diameter": f"{diameter} mm", "spacing": f"{spacing} mm"}
    return [{"legs": legs, "yield_strength": "420 MPa"} | sizes]


def said(keys):
    job = Job(load(keys))
    return " ".join([*notes.warnings(job, ()), *notes.assumptions(job, ())])


def garage(**changes):
    keys = beam(
        units="us",
        member={"spans": "30 ft", "support_widths": "18 in", "add_self_weight": True},
        section={"shape": "tee", "width": "14 in", "height": "28 in", "cover": "1.5 in"}
        | {"flange_width": "72 in", "flange_thickness": "6 in"},
        concrete={"strength": "4000 psi", "unit_weight": "150 pcf"},
        bars=[{"count": 4, "size": "#9", "depth": "25.4 in", "yield_strength": "60 ksi"}],
        stirrups=[{"legs": 2, "size": "#3", "spacing": "12 in", "yield_strength": "60 ksi"}],
        loads=[
            {"kind": "permanent", "uniform": "0.85 kip/ft"},
            {"kind": "variable", "uniform": "1.632 kip/ft"},
        ],
    )
    return changed(keys, **changes)


def test_a_us_job_takes_the_inch_pound_equations_in_shear():
    found = assessed(garage())["shear"]
    assert (found["demand"] / KIP, found["capacity"] / KIP) == pytest.approx((55.28, 54.69), abs=0.01)
    assert not found["passed"]
    formulas = " ".join(line["formula"] for step in found["working"] for line in step["lines"])
    assert "max(2, 8 ×" in formulas
    assert "inch-pound" in said(garage())
    assert verdicts(garage(units="si"))["shear"]["capacity"] / KIP == pytest.approx(55.49, abs=0.01)
    assert "inch-pound" not in said(garage(units="si")) + said(garage(code="mean"))


@pytest.mark.parametrize(
    ("zones", "pounds"),
    [
        (None, 8 * sqrt(2 / 3.54) * (4 / 355.6) ** (1 / 3) * sqrt(4000) * 355.6),
        (
            [{"legs": 2, "size": "#4", "spacing": "10 in", "yield_strength": "75 ksi"}],
            2 * sqrt(4000) * 355.6 + 0.4 * 60e3 * 2.54,
        ),
    ],
)
def test_the_size_effect_and_the_cap_on_the_stirrups_in_psi(zones, pounds):
    found = verdicts(garage(stirrups=zones))["shear"]
    assert found["capacity"] / KIP == pytest.approx(0.75e-3 * pounds, rel=1e-5)


def test_debonding_and_bond_in_psi():
    sheet = catalog("sheet", "12 in", "0.04 in", "10000 ksi", "150 ksi", 0.015)
    found = checked(garage(catalog=sheet, design=[flexure("P", 300, 8800), shear("P", 300, 3000, gap=0)]))
    assert worked(found["flexure"], "ε_fd")[0] == pytest.approx(0.083 * sqrt(4000 / 400e3))
    wrapped = checked(garage(catalog=sheet, design=[shear("P", 228.6, 8915.4, gap=0)]))["shear"]
    L_e = 2500 / 400e3**0.58
    assert worked(wrapped, "κ_v")[0] == pytest.approx((1 - L_e / 19.4) * L_e / (468 * 0.95 * 0.015))


def test_the_concrete_in_psi():
    code = Job(load(garage(concrete={"strength": "6000 psi"}))).code
    assert code.concrete_modulus / PSI == pytest.approx(57_000 * sqrt(6000))
    assert code.tensile_strength / PSI == pytest.approx(7.5 * sqrt(6000))
    assert code.materials.edition.block_depth(f_c=6000 * PSI) == pytest.approx(0.75)


def strands(area, depth, transfer):
    sizes = {"area": f"{area} in2", "depth": f"{depth} in", "transfer_length": f"{transfer} in"}
    steel = {"strength": "270 ksi", "proof_stress": "243 ksi", "effective_prestress": "160 ksi"}
    return sizes | steel | {"diameter": "0.5 in"}


def double_tee(transfer=25, **changes):
    keys = garage(
        member={"spans": "60 ft", "support_widths": "6 in"},
        section={"width": "4.75 in", "web_top_width": "7.75 in", "height": "34 in"}
        | {"flange_thickness": "4 in", "cover": "1.25 in"},
        concrete={"strength": "6000 psi"},
        bars=None,
        tendons=[strands(0.306, 31, transfer), strands(0.765, 26, transfer)],
        stirrups=[{"area": "0.04 in2", "spacing": "6 in", "yield_strength": "65 ksi"}],
        loads=[
            {"kind": "permanent", "uniform": "0.03 kip/ft"},
            {"kind": "variable", "uniform": "0.3 kip/ft"},
        ],
    )
    return changed(keys, **changes)


@pytest.mark.parametrize("transfer", [25, 10], ids=["50 diameters", "stated as less"])
def test_a_double_tee_has_its_web_shear_strength_of_half_its_height_from_the_face(transfer):
    """That is 20 in from the bearing's centre, where the strands have 20/25 of their force."""
    d = (0.306 * 31 + 0.765 * 26) / 1.071
    V_cw = (3.5 * sqrt(6000) + 0.3 * 1.071 * 160e3 * 20 / 25 / 475.5) * 4.75 * d / 1e3
    at_face = capacities(double_tee(transfer), "shear", [3 * INCH + 1])[0]
    assert at_face / KIP == pytest.approx(0.75 * (V_cw + 0.04 * 60 * d / 6), rel=2e-3)
    assert not failed(verdicts(double_tee(transfer))) & {"shear", "bare-shear"}


def test_a_girder_under_traffic_is_checked_from_half_its_height_on():
    corners = [(0, 84), (8, 84), (8, 16), (15, 16), (19.5, 7), (38.5, 7), (46, 22), (53, 22)]
    keys = double_tee(
        member={"spans": "70 ft", "support_widths": "9 in"},
        concrete={"strength": "5000 psi"},
        tendons=[strands(1.53, 51, 30), strands(1.53, 49, 30), strands(0.612, 47, 30)],
        stirrups=[{"legs": 2, "size": "#4", "spacing": "9 in", "yield_strength": "60 ksi"}],
        loads=[
            {"kind": "permanent", "uniform": "0.2 kip/ft"},
            {"kind": "pavement", "uniform": "0.175 kip/ft"},
            {"kind": "traffic", "vehicle": "hl-93", "share": 0.62},
        ],
    )
    profile = [{"depth": f"{depth} in", "width": f"{width} in"} for depth, width in corners]
    keys["section"] = {"shape": "profile", "height": "53 in", "cover": "1.5 in", "profile": profile}
    job = Job(load(keys))
    face = job.sites["soffit"].take(job.stations.last[[job.stations.index_of(4.5 * INCH)]])
    found = next(job.code.shear.strength(face, None))

    x = 31 / 12  # ft from the support's line
    dead = (1.25 * (0.2 + 0.15 * 1231.5 / 144) + 1.5 * 0.175) * (35 - x)
    truck, lane = (72 * (70 - x) - 32 * 14 - 8 * 28) / 70, 0.64 * (70 - x) ** 2 / 140
    assert found.demand / 1e3 / KIP == pytest.approx(dead + 1.75 * 0.62 * (1.33 * truck + lane), rel=2e-3)
    V_cw = (3.5 * sqrt(5000) + 0.3 * 3.672 * 160e3 / 1231.5) * 7 * 49.5 / 1e3
    assert found.capacity / 1e3 / KIP == pytest.approx(0.75 * (V_cw + 0.4 * 60 * 49.5 / 9), rel=1e-3)
    assert not failed(verdicts(keys)) & {"shear", "bare-shear"}


def post_tensioned(area=600, depth=500, stress=1000, **changes):
    """600 kN of prestress, 200 mm below the centroid, give 10 MPa at the soffit."""
    steel = {"strength": "1860 MPa", "proof_stress": "1670 MPa", "effective_prestress": f"{stress} MPa"}
    tendons = [steel | {"area": f"{area} mm2", "depth": f"{depth} mm"}]
    return changed(beam(bars=None, stirrups=None, tendons=tendons), **changes)


def test_web_shear_flexure_shear_and_its_floor_govern_in_turn():
    root, web = sqrt(30), 300 * 500 / 1e3
    M_cre = 18 * (0.5 * root + 10 - 40.5 / 18)
    V_ci = 0.05 * root * web + 18 + 32.4 * M_cre / 72.9
    nominal = np.array([(0.29 * root + 1) * web, V_ci, 0.17 * root * web])
    assert capacities(post_tensioned(), "shear", [0, 1500, 3000]) == pytest.approx(0.75 * nominal)
    # With no live load the dead load grows, which comes to the same under a uniform load.
    assert capacities(post_tensioned(loads=[uniform("permanent", 12)]), "shear", [1500]) == pytest.approx(
        0.75 * V_ci
    )


def test_high_tendons_count_at_four_fifths_of_the_height():
    found = capacities(post_tensioned(depth=400), "shear", [0])
    assert found == pytest.approx(0.75 * (0.29 * sqrt(30) + 1) * 300 * 480 / 1e3)


@pytest.mark.parametrize(
    ("changes", "demand"),
    [
        ({}, 33.6 * 2.7),
        ({"rules": {"shear_at_d": "off"}}, 33.6 * 3),
        ({"loads": [uniform("permanent", 10), point("permanent", 60, 200)]}, 1.4 * (30 + 58)),
    ],
)
def test_prestressed_shear_is_taken_at_half_the_height_only_with_no_load_between(changes, demand):
    job = Job(load(post_tensioned(**changes)))
    assert job.code.shear.demand(job.sites["soffit"], "uls").max() / 1e3 == pytest.approx(demand)


def test_a_token_tendon_gains_nothing_in_shear():
    plain = verdicts(beam(stirrups=None))["shear"]
    token = verdicts(post_tensioned(5, 550, 300, bars=[bars(942, 550)]))["shear"]
    assert (token["demand"], token["capacity"]) == pytest.approx(
        (plain["demand"], plain["capacity"]), rel=2e-3
    )


def test_a_cracked_prestressed_member_deflects_by_the_cubic_inertia():
    E_c, I_g = 4700 * sqrt(30), 5.4e9
    keys = post_tensioned(loads=[uniform("permanent", 12), uniform("variable", 60)])
    nA = load(keys).member.bars[0].modulus / E_c * 600
    x = (sqrt(nA**2 + 2 * 300 * nA * 500) - nA) / 300
    cube = (18 * (0.62 * sqrt(30) + 10) / (72 * 4.5)) ** 3
    I_e = cube * I_g + (1 - cube) * (100 * x**3 + nA * (500 - x) ** 2)
    sag = 5 * 6000**4 / (384 * E_c) * (72 / I_e - 12 / I_g)
    assert verdicts(keys)["deflection"]["demand"] == pytest.approx(sag, rel=1e-3)


def test_a_frame_is_checked_at_the_faces_of_its_columns():
    keys = beam(
        permanent=18,
        variable=18,
        member={
            "spans": ["7 m"] * 3,
            "ends": ["fixed"] * 2,
            "support_widths": "500 mm",
            "add_self_weight": True,
        },
        section={"shape": "tee", "width": "350 mm", "flange_width": "1500 mm", "flange_thickness": "150 mm"},
        concrete={"strength": "28 MPa"},
        bars=[bars(400 * pi, 550, 420), bars(400 * pi, 50, 420)],
        stirrups=sized(2, 10, 200),
    )
    on_bearings, built_in = verdicts(keys), verdicts(changed(keys, member={"monolithic": True}))
    assert on_bearings["flexure"]["demand"] == pytest.approx(291.9, abs=0.05)
    assert built_in["flexure"]["demand"] == pytest.approx(235.4, abs=0.05)
    assert "flexure" in failed(on_bearings) - failed(built_in)


@pytest.mark.parametrize(("code", "w"), [("aci-440.2r-17", 33.6), ("mean", 24), ("nbr-6118-frp", 33.6)])
def test_a_cantilever_is_checked_at_the_face_of_its_wall(code, w):
    wall = {
        "spans": ["3 m"],
        "ends": ["fixed", "free"],
        "support_widths": "400 mm",
        "monolithic": True,
    }
    if code.startswith("nbr"):
        found = checks_of(member(12, 12, member=wall, design=[cast("GFRP bar 16", 4, 3000, face="top")]))
    else:
        found = verdicts(beam(code, member=wall, bars=[bars(942, 50)]))
    assert found["flexure"]["demand"] == pytest.approx(w * 2.8**2 / 2)


@pytest.mark.parametrize(
    ("side", "f_c", "area", "f_y", "kN"),
    [(400, 25, 400 * pi, 420, 2289.2), (300, 40, 1000, 600, 0.52 * (34 * 88 + 550 * 2))],
)
def test_the_strength_of_a_tied_column(side, f_c, area, f_y, kN):
    keys = beam(
        section={"width": f"{side} mm", "height": f"{side} mm"},
        concrete={"strength": f"{f_c} MPa"},
        bars=[bars(area, side - 60, f_y), bars(area, 60, f_y)],
        loads=[axial(-100)],
    )
    job = Job(load(keys))
    assert job.code.axial_strength(job.sites["soffit"]) / 1e3 == pytest.approx(kN, abs=0.1)


@pytest.mark.parametrize(("kN", "passes"), [(380, True), (390, False)])
def test_a_new_member_is_a_beam_up_to_a_tenth_of_its_concrete(kN, passes):
    """1.4 times the force, against 0.1 × 30 × 300 × 600 = 540 kN."""
    keys = member(loads=[uniform("permanent", 10), axial(-kN)], design=[cast("GFRP bar 16", 4)])
    assert checks_of(keys)["axial-scope"]["passed"] == passes


def test_legs_far_apart_across_a_wide_web_count_in_part():
    def wide(legs, spacing):
        return beam(section={"width": "1170 mm"}, stirrups=sized(legs, 10, spacing))

    V_c, leg = 0.17 * sqrt(30) * 1170 * 550 / 1e3, 25 * pi * 420 * 550 / 60 / 1e3
    assert verdicts(wide(3, 60))["shear"]["capacity"] == pytest.approx(0.75 * (V_c + 3 * leg))
    assert verdicts(wide(2, 60))["shear"]["capacity"] == pytest.approx(0.75 * (V_c + 2 * leg * 550 / 1100))
    assert "across the web" in said(wide(2, 60))
    assert "across the web" not in said(wide(3, 60))
    assert "give their legs" in said(beam(section={"width": "1170 mm"}))
    new = member(60, 40, section={"width": "1170 mm"}, design=[cast("GFRP bar 16", 12)])
    assert checks_of(new)["stirrup-legs"]["utilisation"] == pytest.approx(1100 / 552, rel=0.01)


@pytest.mark.parametrize(
    ("area", "spacing", "V_s"), [(200, 130, 200 * 420 * 550 / 130), (400, 200, 0.33 * sqrt(30) * 165e3)]
)
def test_only_close_stirrups_carry_heavy_shear(area, spacing, V_s):
    found = verdicts(beam(stirrups=[stirrups(area, spacing)]))["shear"]["capacity"]
    assert found == pytest.approx(0.75e-3 * (0.17 * sqrt(30) * 165e3 + V_s))


def test_stirrups_of_a_prestressed_member_may_lie_three_quarters_of_its_height_apart():
    assert "further apart" not in said(post_tensioned(stirrups=[stirrups(200, 450)]))
    assert "0.75 h" in said(post_tensioned(stirrups=[stirrups(200, 460)]))
    assert "d/2" in said(beam(stirrups=[stirrups(200, 450)]))


@pytest.mark.parametrize(("area", "strain"), [(942, 0.006), (3000, 0.015)], ids=["parabola", "φ"])
def test_token_frp_gains_nothing_in_flexure(area, strain):
    foil = catalog("sheet", 100, 0.05, 20e3, 20e3 * strain, strain)
    bare = beam(bars=[bars(area, 550)], catalog=foil)
    with_foil = capacities(changed(bare, design=[flexure("P", 0, 6000)]), "flexure", [3000])[0]
    # The foil's whole strength, on the whole height.
    assert with_foil <= capacities(bare, "flexure", [3000])[0] + 5 * 20e3 * strain * 600 / 1e6


def test_with_mean_values_the_bare_member_must_stand_at_bonding():
    """The bars give 245 kNm, and the permanent load 270."""
    keys = beam("mean", 60, 1, stirrups=[stirrups(200, 150)], design=[flexure("Fabric", 0, 6000, layers=3)])
    assert verdicts(keys)["bonding-flexure"]["utilisation"] == pytest.approx(270 / 245, rel=0.01)


def test_a_cantilever_may_deflect_as_a_span_of_twice_its_clear_projection():
    wall = {"spans": ["3 m"], "ends": ["fixed", "free"], "support_widths": "400 mm"}
    found = verdicts(beam(member=wall, bars=[bars(942, 50)]))
    assert found["deflection"]["capacity"] == pytest.approx(2 * 2800 / 360)


def test_the_ends_of_a_us_job_are_worked_in_inches():
    sheet = catalog("sheet", "12 in", "0.04 in", "10000 ksi", "150 ksi", 0.015)
    found = verdicts(garage(catalog=sheet, design=[flexure("P", 300, 8800)]))["end-length"]
    assert found["demand"] / INCH == pytest.approx(0.057 * sqrt(400e3 / sqrt(4000)))
