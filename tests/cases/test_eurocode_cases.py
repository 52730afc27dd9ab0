"""The bare member and the span rules of the European codes, against hand calculations."""

from math import pi, sqrt

import numpy as np
import pytest
from beams import (
    ANNEX_J,
    CNR,
    FIB,
    LULEA,
    assessed,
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

import optimizer
from optimizer.inputs.scenario import load
from optimizer.mechanics.actions import V_REDUCED, Loading
from optimizer.members.beam.analysis import BeamAnalysis

EUROPEAN = [FIB, CNR, ANNEX_J]


def links(diameter, spacing, legs=2, f_y=500):
    sizes = {"diameter": f"{diameter} mm", "spacing": f"{spacing} mm"}
    return sizes | {"legs": legs, "yield_strength": f"{f_y} MPa"}


def concrete_shear(f_ck, b, d, A_s, sigma=0.0):
    """V_Rd,c in kN."""
    k = min(1 + sqrt(200 / d), 2)
    v = max(0.12 * k * (100 * A_s / (b * d) * f_ck) ** (1 / 3), 0.035 * k**1.5 * sqrt(f_ck))
    return (v + 0.15 * sigma) * b * d / 1e3


def hogging(keys):
    """The greatest factored hogging moment that flexure is checked for, in kNm."""
    job = BeamAnalysis(load(keys))
    return job.code.design_moment(job.sections["top"]).max() / 1e6


def crept_stress(M, f_ck, b, layers, creep=2.0):
    """Of a cracked rectangle with (area, depth) layers, in MPa."""
    n = 200e3 / (22e3 * ((f_ck + 8) / 10) ** 0.3 / (1 + creep))
    A, S = sum(n * a for a, _ in layers), sum(n * a * d for a, d in layers)
    x = (sqrt(A**2 + 2 * b * S) - A) / b
    return M * 1e6 * x / (b * x**3 / 3 + sum(n * a * (d - x) ** 2 for a, d in layers))


def test_creep_over_the_pier_of_a_tee_is_checked_on_the_long_term_modulus():
    keys = beam(
        CNR,
        12,
        42.5,
        member={"spans": ["6.5 m", "6.5 m"], "support_widths": "400 mm", "add_self_weight": True},
        section={"shape": "tee", "width": "400 mm", "height": "450 mm", "cover": "25 mm"}
        | {"flange_width": "1500 mm", "flange_thickness": "120 mm"},
        concrete={"strength": "20 MPa"},
        bars=[bars(2199, 405), bars(2513, 57)],
        stirrups=[links(8, 150)],
    )
    w = 12 + 7.8 + 0.3 * 42.5
    M = w * 6.5**2 / 8 - 1.25 * w * 6.5 * 0.4 / 8
    found = verdicts(keys)["concrete-creep"]
    # The bars in compression may or may not displace concrete, which makes 2 %.
    assert found["demand"] == pytest.approx(crept_stress(M, 20, 400, [(2513, 393), (2199, 45)]), rel=0.025)
    assert found["passed"]


@pytest.mark.parametrize("creep", [0, 1, 3])
def test_creep_of_a_simple_beam(creep):
    found = verdicts(beam(FIB, rules={"creep": creep}))["concrete-creep"]
    assert found["demand"] == pytest.approx(crept_stress(4.5 * 15.6, 30, 300, [(942, 550)], creep), rel=1e-4)


def shifted(**changes):
    keys = beam(
        CNR,
        16.5,
        35.6,
        member={"spans": ["7 m"], "support_widths": "300 mm"},
        concrete={"strength": "35 MPa"},
        bars=[bars(1571, 550)],
        stirrups=[links(8, 200)],
    )
    return worked(assessed(changed(keys, **changes))["flexure"], "a_l")[0]


STIRRUP_FORCE = 2 * pi * 16 / 200 * 495 * 500 / 1.15


def test_the_shift_follows_from_the_shear_that_is_checked():
    assert shifted() == pytest.approx(485, abs=0.5)
    at_face = 75.675 * 3350
    assert shifted(rules={"shear_at_d": "off"}) == pytest.approx(495 * at_face / STIRRUP_FORCE / 2)


def test_sloping_stirrups_shorten_the_shift():
    cot = 75.675 * 2800 / (STIRRUP_FORCE * sqrt(0.5)) - 1
    sloping = [
        links(8, 200) | {"angle": "45 deg", "start": f"{x} m", "end": f"{x + 3.5} m"} for x in (0, 3.5)
    ]
    loads = [uniform("permanent", 75.675 / 1.35)]
    assert shifted(stirrups=sloping, loads=loads) == pytest.approx(495 * (cot - 1) / 2)


def test_a_slab_is_shifted_by_d_even_with_stirrups():
    assert shifted(section={"shape": "slab"}) == pytest.approx(550)


@pytest.mark.parametrize(("code", "least"), [(CNR, 15), (FIB, 17), (ANNEX_J, 12), (LULEA, 17)])
def test_the_least_strength_of_the_concrete_is_the_codes_and_a_rule_sets_it(code, least):
    keys = beam(code, concrete={"strength": "16 MPa"}, design=[flexure("Plate 100", 0, 6000)])
    found = verdicts(keys)["substrate"]
    assert (found["demand"], found["passed"]) == (least, least < 16)
    assert verdicts(changed(keys, rules={"least_strength": "14 MPa"}))["substrate"]["demand"] == 14


def test_cnr_strengthens_a_slab_of_c16():
    keys = beam(
        CNR,
        5,
        5.44,
        member={"spans": ["4 m"], "support_widths": "200 mm"},
        section={"shape": "slab", "width": "1000 mm", "height": "180 mm", "cover": "25 mm"},
        concrete={"strength": "16 MPa"},
        bars=[bars(565, 149, 400, 12)],
        stirrups=None,
        rules={"psi_2": 0},
    )
    assert "flexure" in failed(verdicts(keys))
    assert not failed(verdicts(changed(keys, design=[flexure("Plate 80", 100, 3900, count=2)])))


@pytest.mark.parametrize(
    ("fibre", "exposure", "share"),
    [("glass", "aggressive", 0.5 / 0.75), ("aramid", "exterior", 0.75 / 0.85), ("glass", "interior", 1)],
)
def test_glass_and_aramid_lose_strength_out_of_doors_under_fib_90(fibre, exposure, share):
    keys = beam(
        FIB,
        exposure=exposure,
        catalog=catalog("sheet", 300, 0.17, 70e3, 1400, 0.02, fibre=fibre),
        design=[shear("P", 0, 6000, face="full-wrap", layers=3, gap=0)],
    )
    result = optimizer.check(keys)
    (found,) = (check for check in result.to_dict()["designs"][0]["checks"] if check["id"] == "shear")
    assert worked(found, "f_fd") == pytest.approx([share * 1400 / 1.25])
    assert any("That factor is ours" in warning for warning in result.warnings) == (share < 1)


def slab_bridge(**changes):
    keys = beam(
        FIB,
        exposure="exterior",
        member={"spans": ["8 m"], "support_widths": "400 mm"},
        section={"shape": "slab", "width": "1000 mm", "height": "550 mm"},
        bars=[bars(2454, 505, 420, 25), bars(565, 45, 420, 12)],
        stirrups=None,
        loads=[uniform("permanent", 16.25), {"kind": "traffic", "vehicle": "lm1", "share": 0.19}],
    )
    return changed(keys, **changes)


@pytest.mark.parametrize(
    ("rules", "first"), [({}, 1.01), ({"bearings": "rigid"}, 1.21), ({"shear_at_d": "off"}, 0.2)]
)
def test_axles_near_a_support_count_in_part(rules, first):
    """The tandem is worst where its first axle just counts in full: at 2 d, or at the face of a hung end."""
    tandem = 300 * (16 - 2 * first - 1.2) / 8
    demand = 1.35 * (16.25 * 3.8 + 0.19 * (tandem + 27 * 7.8**2 / 16))
    found = verdicts(slab_bridge(rules=rules))["shear"]
    assert (found["demand"], found["capacity"]) == pytest.approx(
        (demand, concrete_shear(30, 1000, 505, 2454))
    )
    assert found["passed"] == (first > 1)


@pytest.mark.parametrize("vehicle", ["lm1", "hl-93"])
def test_the_reduced_shear_of_a_vehicle_agrees_with_a_plain_sweep(vehicle):
    spans = {"spans": ["3 m", "12 m", "7 m"], "ends": ["free", "pinned"], "support_widths": "400 mm"}
    scenario = load(beam(FIB, member=spans, loads=[{"kind": "traffic", "vehicle": vehicle}]))
    x, side = np.array([2800, 3200, 3900, 14_800, 15_600.0]), np.array([-1, 1, 1, -1, 1.0])
    loading = Loading(scenario, lambda line, _: min(max(line / 1100, 0.25), 1))
    (axles,) = (action for action in loading.actions(x, side) if action.kind == "axles")
    (own,) = scenario.vehicles

    grid = np.arange(-15_000, 37_000, 5.0)
    lines = np.array([[3000], [3000], [3000], [15_000], [15_000]])
    unit = loading.beam.influence(x, side, grid)[1] * side[:, None]
    beyond = side[:, None] * (grid - x[:, None]) >= 0
    unit *= np.where(beyond, np.clip(abs(grid - lines) / 1100, 0.25, 1), 1)
    unit = np.maximum(unit, 0) if own.drop_relieving_axles else unit
    worst = np.zeros(len(x))
    for train, way in ((train, way) for train in own.trains for way in (1, -1)):
        for more in np.linspace(0, 4877, 9) if train.variable_gap else [0]:
            offsets = np.cumsum([0, *train.spacings[:-1], train.spacings[-1] + more])
            total = sum(
                P * np.roll(unit, way * round(a / 5), 1) for P, a in zip(train.axles, offsets, strict=True)
            )
            worst = np.maximum(worst, total.max(axis=1))
    found = np.where(side > 0, axles.upper[V_REDUCED], -axles.lower[V_REDUCED])
    assert found == pytest.approx(worst * (1 + own.dynamic), rel=0.002)


def loaded_near(code=FIB, at=550, force=100, **changes):
    return changed(beam(code, stirrups=None, loads=[point("variable", force, at)]), **changes)


@pytest.mark.parametrize(
    ("code", "at", "share"), [(FIB, 550, 0.5), (CNR, 200, 0.25), (ANNEX_J, 300, 0.5), (FIB, 1200, 1)]
)
def test_a_point_load_near_a_support_counts_in_part(code, at, share):
    found = verdicts(loaded_near(code, at))
    assert found["shear"]["demand"] == pytest.approx(share * 150 * (1 - at / 6000))
    assert found["bare-shear"]["demand"] == pytest.approx(share * 50 * (1 - at / 6000))


@pytest.mark.parametrize(("near_loads", "share"), [("on", 0.5), ("off", 1)])
def test_lulea_counts_a_load_in_full_at_a_hung_end(near_loads, share):
    found = verdicts(loaded_near(LULEA, rules={"near_loads": near_loads}))["shear"]
    assert found["demand"] == pytest.approx(share * 150 * (1 - 550 / 6000))


def test_the_strut_takes_a_load_near_a_support_in_full():
    found = verdicts(loaded_near(at=200, force=200))["shear-strut"]
    assert (found["demand"], found["capacity"]) == pytest.approx((290, 0.5 * 165 * 0.528 * 20))


@pytest.mark.parametrize("code", [FIB, LULEA])
def test_a_load_counts_in_full_where_the_bars_are_not_anchored(code):
    loose = [bars(942, 550, start=0, development_length=800)]
    job = BeamAnalysis(load(loaded_near(code, bars=loose)))
    (outcome, *_) = job.code.shear.strength(job.sections["soffit"], None)
    assert outcome.demand.max() == pytest.approx(150e3 * (1 - 550 / 6000))


def test_forces_from_a_table_are_not_reduced():
    table = [["case", "x [mm]", "M [kNm]", "V [kN]"]]
    for case, P in (("permanent", 0.001), ("variable", 100)):
        rows = [(0, 0, 0.9), (600, 0.54, 0.9), (600, 0.54, -0.1)]
        rows += [(x, 0.6 - x / 1e4, -0.1) for x in range(1000, 6001, 1000)]
        table += [[case, x, P * M, P * V] for x, M, V in rows]
    found = verdicts(beam(FIB, loads=None, stirrups=None, demands={"table": table}))["shear"]
    assert found["demand"] == pytest.approx(135, rel=1e-4)


@pytest.mark.parametrize(("code", "rules"), [(FIB, {"max_cot_theta": 1}), (LULEA, {})])
def test_only_the_central_stirrups_carry_a_reduced_load(code, rules):
    """0.75 × 550 mm holds four stirrups at 100 mm, where the truss would count 4.95."""
    found = verdicts(loaded_near(code, force=220, stirrups=[stirrups(100, 100)], rules=rules))["shear"]
    assert (found["demand"], found["capacity"]) == pytest.approx((165 * (1 - 550 / 6000), 4 * 42 / 1.15))


@pytest.mark.parametrize(("force", "at"), [(40, 2.45), (200, 3.0)])
def test_shear_is_taken_at_d_only_under_mainly_uniform_load(force, at):
    loads = [uniform("permanent", 20), point("permanent", force, 3000)]
    assert verdicts(beam(FIB, loads=loads))["shear"]["demand"] == pytest.approx(1.35 * (20 * at + force / 2))


def continuous(code=FIB, width=400, **member):
    spans = {"spans": ["6 m", "6 m"], "support_widths": f"{width} mm"}
    return beam(code, 20, 20, member=spans | member, bars=[bars(1500, 550), bars(1500, 50)])


@pytest.mark.parametrize("width", [200, 500])
def test_hogging_over_a_bearing_is_rounded_off(width):
    exact = 57 * 4.5 - 1.25 * 57 * 6 * width / 8e3
    assert exact <= hogging(continuous(width=width)) <= 1.005 * exact


def test_the_reaction_that_rounds_hogging_off_under_traffic_is_never_too_large():
    """One axle hogs most at L/√3, by 0.0962 P L, with a reaction of 0.770 P. The far face has 5.8/6 of that."""
    keys = changed(continuous(), loads=[{"kind": "traffic", "axles": ["100 kN"]}])
    centre = 135 * 6 / (6 * sqrt(3))
    assert centre - 0.770 * 135 * 0.05 <= centre * 5.8 / 6 <= hogging(keys) < centre


@pytest.mark.parametrize("code", EUROPEAN)
def test_hogging_of_a_monolithic_member_is_taken_at_the_faces(code):
    assert hogging(continuous(code, monolithic=True)) == pytest.approx(57 * (4.5 - 3.75 * 0.2 + 0.02))


def test_lulea_takes_hogging_at_the_faces_too():
    job = BeamAnalysis(load(continuous(LULEA, monolithic=True)))
    assert -job.forces["uls"].M_least.min() / 1e6 == pytest.approx((0.89 * 27 + 30) * 3.77)


def test_hogging_at_a_face_is_at_least_065_of_the_fixed_end_moment():
    """Beside a short span, the pier has 57 × 3.5 kNm at its centre and 57 × 1.53 at the long span's face."""
    keys = continuous(spans=["6 m", "3 m"], support_widths=["0 mm", "1200 mm", "0 mm"], monolithic=True)
    job = BeamAnalysis(load(keys))
    at_face = -job.forces["uls"].M_least[job.stations.x == 5400] / 1e6
    assert at_face == pytest.approx(0.65 * 57 * 5.4**2 / 12, rel=0.001)


@pytest.mark.parametrize(
    ("width", "legs", "share", "warns"), [(1200, 2, 550 / 1130, True), (520, 2, 1, True), (1200, 4, 1, False)]
)
def test_stirrup_legs_far_apart_count_in_proportion(width, legs, share, warns):
    keys = beam(FIB, section={"width": f"{width} mm"}, stirrups=[links(10, 100, legs)])
    found = optimizer.assess(keys)
    assert worked(assessed(keys)["shear"], "V_1")[0] == pytest.approx(
        share * legs * pi / 4 * 495 * 500 / 1.15
    )
    assert any("across the web" in warning for warning in found.warnings) == warns


@pytest.mark.parametrize("code", [FIB, LULEA])
def test_what_is_unknown_or_wanting_in_the_stirrups_is_said(code):
    wide, usual = (optimizer.assess(beam(code, section={"width": f"{b} mm"})).to_dict() for b in (900, 300))
    for words in ("stirrup-legs", "below the least ratio of 0.104 %"):
        assert words in str(wide)
        assert words not in str(usual)


@pytest.mark.parametrize(("welded", "limit"), [("off", 70), ("on", 35)])
def test_welded_bars_take_half_the_range_of_stress(welded, limit):
    warnings = optimizer.assess(slab_bridge(rules={"welded_bars": welded})).warnings
    assert any(f"above the {limit} MPa" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("loads", "reach"), [([uniform("permanent", 30)], 550), ([{"kind": "traffic", "axles": ["50 kN"]}], 300)]
)
def test_prestress_counts_in_shear_as_it_is_where_the_shear_is_taken(loads, reach):
    """600 kN builds up over 800 mm from the member's end, which lies 200 mm behind the support's face."""
    tendon = {"area": "600 mm2", "depth": "550 mm", "strength": "1860 MPa", "proof_stress": "1640 MPa"}
    tendon |= {"effective_prestress": "1000 MPa", "diameter": "12.7 mm", "transfer_length": "800 mm"}
    keys = beam(
        FIB, member={"support_widths": "200 mm"}, bars=None, stirrups=None, tendons=[tendon], loads=loads
    )
    sigma = 600e3 * (200 + reach) / 800 / 180e3
    assert capacities(keys, "shear", 100.01) == pytest.approx(
        concrete_shear(30, 300, 550, 0, sigma), rel=1e-3
    )


@pytest.mark.parametrize(("code", "symbol"), [(ANNEX_J, "z"), (CNR, "d")])
def test_wraps_under_a_deep_flange_earn_in_proportion_to_the_web_that_they_cover(code, symbol):
    section = {"shape": "tee", "flange_width": "900 mm", "flange_thickness": "340 mm"}
    found = checked(beam(code, section=section, design=[shear("Fabric", 0, 6000, gap=0)]))["shear"]
    (step,) = (s for s in found["working"] if any(line["symbol"] == "V_Rdf" for line in s["lines"]))
    depth = (550 - 340) / 0.7
    assert f"{0.9 * depth if symbol == 'z' else depth:.0f}" in step["lines"][-1]["numbers"]


@pytest.mark.parametrize("code", [*EUROPEAN, LULEA])
@pytest.mark.parametrize("force", [60, 130, 400])
@pytest.mark.parametrize("steel", [None, [stirrups(57, 250)]])
def test_a_token_wrap_changes_no_verdict_in_shear(code, force, steel):
    keys = loaded_near(code, force=force, stirrups=steel)
    token = {"catalog": catalog("sheet", 300, 0.03, 100e3, 1500, 0.015)}
    bare = verdicts(keys)
    wrapped = verdicts(changed(keys, **token, design=[shear("P", 0, 6000, width=25, gap=500)]))
    strength = {"shear", "shear-strut", "bare-shear"}
    assert bool(failed(bare) & strength) == bool(failed(wrapped) & strength)
    assert wrapped["shear"]["utilisation"] == pytest.approx(bare["shear"]["utilisation"], rel=0.03)


@pytest.mark.parametrize("width", [300.0, 500.0])
def test_the_shifted_moment_covers_the_curve_over_a_bearing(width):
    """Two spans of 5 m under 20 kN/m. A reaction F spread over t adds F (t/2 − s)²/2t to M, s from its centre."""
    load, span, d = 1.35 * 20.0, 5000.0, 170.0
    keys = {
        "code": FIB,
        "member": {"spans": ["5 m", "5 m"], "support_widths": [f"{width} mm"], "add_self_weight": False},
        "section": {"shape": "slab", "width": "1000 mm", "height": "200 mm", "cover": "24 mm"},
        "concrete": {"strength": "30 MPa"},
        "bars": [
            {"area": "1000 mm2", "diameter": "12 mm", "depth": depth, "yield_strength": "500 MPa"}
            for depth in ("170 mm", "30 mm")
        ],
        "loads": [{"kind": "permanent", "uniform": "20 kN/m"}],
    }
    profiles = optimizer.assess(keys).to_dict()["assessment"]["profiles"]
    (top,) = (p for p in profiles if (p["id"], p["face"]) == ("flexure", "top"))
    x = np.array(top["x_mm"])
    s = np.maximum(abs(x - span) - d, 0.0)
    hogging = load * (span - s) ** 2 / 2 - 3 / 8 * load * span * (span - s)
    hogging -= 1.25 * load * span * (width / 2 - s) ** 2 / (2 * width)
    over = s < width / 2

    assert over.sum() > 5
    assert np.all(np.array(top["demand"], dtype=float)[over] >= 0.999 * hogging[over] / 1e6)
