"""Designs that were once passed or refused wrongly for their ends and their bond. Products are made up."""

from itertools import combinations
from math import pi, sin, tanh

import pytest
from beams import (
    ACI,
    ANNEX_J,
    CNR,
    FIB,
    LULEA,
    assert_pass_afresh,
    bars,
    beam,
    catalog,
    changed,
    checked,
    clamp,
    failed,
    flexure,
    keep_out,
    only,
    shear,
    stirrups,
    uniform,
    verdicts,
    worked,
)

import optimizer
from optimizer.checks import design
from optimizer.checks.job import Job
from optimizer.inputs.scenario import load


def force_at(keys, x):
    """Of the design's first part, in kN."""
    scenario = load(keys)
    job = Job(scenario, [x, *design.ends_of(scenario.design)])
    station = job.stations.last[job.stations.index_of(x)]
    return design.frp_force(job, scenario.design[0], scenario.design, station, max) / 1e3


def slab(code, **changes):
    keys = beam(
        code,
        1.5,
        8.3,
        member={"spans": ["4.5 m", "4.5 m"], "support_widths": "200 mm", "add_self_weight": True},
        section={"shape": "slab", "width": "1000 mm", "height": "170 mm", "cover": "20 mm"},
        concrete={"strength": "35 MPa"},
        bars=[bars(678.6, 144, diameter=12), bars(678.6, 26, diameter=12)],
        stirrups=None,
        catalog=only("Strip"),
    )
    return changed(keys, **changes)


@pytest.mark.parametrize(("code", "start", "length"), [(FIB, 3900, 450), (ANNEX_J, 3700, 650)])
def test_nsm_carries_only_what_its_bond_anchors(code, start, length):
    """Annex J with τ = 0.5 × 18/1.5 = 6 MPa and a_r = 150 mm: 28.4 kN over 450 mm."""
    keys = slab(code, design=[flexure("Strip", start, 9000 - start, face="top", count=3)])
    g = 26.2 + 0.065 * tanh(150 / 70) * (length - 115)
    assert force_at(keys, start + length) == pytest.approx(3 * 0.95 * 10 * 6 * 150**0.25 * g / 1e3, rel=1e-3)
    assert "flexure" in failed(verdicts(keys))


def test_the_prestress_of_nsm_is_part_of_what_its_bond_anchors():
    strips = catalog("nsm", 20, 1.4, 170_000, 2800, 0.016, prestressable="yes")
    part = flexure("P", 3500, 5500, face="top", count=3, prestress="25 %", anchor_system="groove")
    keys = slab(FIB, catalog=strips, design=[part])
    g = 26.2 + 0.065 * tanh(150 / 70) * (850 - 115)
    assert force_at(keys, 4350) == pytest.approx(3 * 0.95 * 20 * 6 * 150**0.25 * g / 1e3, rel=1e-3)


def test_anchors_on_shear_wraps_are_a_stated_condition():
    """300 × 2 × 0.33 mm² at 3,450 MPa."""
    wrap = shear("Heavy fabric", 0, 1500, gap=0, layers=2, anchorage="mechanical")
    assert any(
        "rupture force of 683 kN" in text for text in optimizer.check(beam(FIB, design=[wrap])).warnings
    )


def test_the_search_makes_nsm_long_enough_for_its_bond():
    keys = slab(FIB, search={"prestress": "0 %"})
    designs = optimizer.run(keys).to_dict()["designs"]
    assert_pass_afresh(keys, designs)
    (part,) = designs[0]["parts"]
    shorter = flexure("Strip", part["start_mm"] + 100, part["end_mm"] - 100, face="top", count=part["count"])
    assert failed(verdicts(changed(keys, design=[shorter])))


def test_under_lulea_nsm_held_by_bond_carries_no_more_than_its_pull_out_force():
    """Persson and Stigsson (2011), Eq. 64 to 71, for a 10 × 10 bar in a groove 14 wide and 12 deep."""
    product = catalog("nsm", 10, 10, 160_000, 2000, 0.012)
    keys = beam(LULEA, catalog=product, design=[flexure("P", 100, 5900)])
    tau = 0.54 * 20**0.5 * 10**0.4 * 10**0.3
    lam = (tau * 38 / (0.78 * 20**0.27 / 14**0.3 * 160_000 / 1.2 * 100)) ** 0.5
    assert force_at(keys, 3000) == pytest.approx(tau * 38 / lam / 1e3, rel=1e-3)
    assert force_at(keys, 100 + pi / 6 / lam) == pytest.approx(tau * 38 / lam * sin(pi / 6) / 1e3, rel=1e-3)


def over_a_pier(code, **part):
    """Laminates of 80 × 1.2 mm and 2,800 MPa, which end among the cracks."""
    return beam(
        code,
        16,
        8.6,
        member={"spans": ["7 m", "7 m"], "support_widths": "400 mm", "add_self_weight": True},
        section={"shape": "tee", "height": "500 mm", "flange_width": "1500 mm", "flange_thickness": "150 mm"},
        concrete={"strength": "40 MPa"},
        bars=[bars(1257, 440, 420), bars(1571, 72, 420)],
        stirrups=[stirrups(226, 150)],
        catalog=catalog("laminate", 80, 1.2, 165_000, 2800, 0.016, prestressable="yes"),
        design=[flexure("P", 6500, 7500, face="top", count=4, anchorage="mechanical", **part)],
    )


@pytest.mark.parametrize(("code", "rule"), [(ACI, "end-length"), (FIB, "end-anchorage")])
@pytest.mark.parametrize("prestress", ["1 kN", "8 kN"])
def test_a_token_of_prestress_waives_no_rule_for_the_ends(code, rule, prestress):
    assert rule in failed(verdicts(over_a_pier(code)))
    assert rule in failed(verdicts(over_a_pier(code, prestress=prestress, anchor_system="bolted plate")))


@pytest.mark.parametrize(
    ("prestress", "system", "waived"),
    [("20 kN", "bolted plate", True), ("40 kN", "bolted plate", False), ("40 kN", "clamp", True)],
)
def test_an_anchorage_waives_them_only_if_it_holds_the_whole_force(prestress, system, waived):
    """At debonding a strip adds 0.41 √(40/(165,000 × 1.2)) × 165,000 × 96 = 92.3 kN. The limits are 120 and 220."""
    checks = verdicts(over_a_pier(ACI, prestress=prestress, anchor_system=system))
    assert ("end-length" not in failed(checks)) == waived


def among_cracks(code, anchorage, layers=4, start=150):
    return beam(
        code,
        12,
        39,
        member={"spans": ["8 m"], "support_widths": "300 mm", "add_self_weight": True},
        section={"shape": "tee", "width": "400 mm", "height": "650 mm", "cover": "40 mm"}
        | {"flange_width": "1500 mm", "flange_thickness": "150 mm"},
        bars=[bars(2827, 590, 400)],
        stirrups=[stirrups(157, 200, 400)],
        catalog=catalog("sheet", 600, 1.0, 70_000, 960, 0.013),
        design=[flexure("P", start, 8000 - start, width=400, layers=layers, anchorage=anchorage)],
    )


@pytest.mark.parametrize("layers", [4, 3])
def test_under_cnr_anchors_hold_an_end_among_cracks_on_a_stated_condition(layers):
    """Mode 2 with k_b = 1 and k_q = 1.25."""
    stress = 1.25 / 1.2 * (2 * 70_000 * 0.1 * (38 * 0.3 * 30 ** (2 / 3)) ** 0.5 / layers) ** 0.5
    result = optimizer.check(among_cracks(CNR, "mechanical", layers))
    (end,) = (c for c in result.to_dict()["designs"][0]["checks"] if c["id"] == "end-anchorage")
    assert end["passed"]
    assert end["demand"] == pytest.approx(stress * 400 * layers / 1e3, rel=1e-3)
    assert any(f"each anchored end holds {end['demand']:.0f} kN" in warning for warning in result.warnings)
    assert "end-anchorage" in failed(verdicts(among_cracks(FIB, "mechanical", layers)))


def test_under_cnr_bond_holds_an_end_among_cracks_up_to_the_stress_of_mode_1():
    f_fdd = (2 * 70_000 * 0.037 * (38 * 0.3 * 30 ** (2 / 3)) ** 0.5) ** 0.5 / 1.2
    near, far = (verdicts(among_cracks(CNR, "bond", 1, start))["end-anchorage"] for start in (700, 3000))
    assert (near["capacity"], far["capacity"]) == pytest.approx((f_fdd, f_fdd), rel=1e-3)
    assert near["passed"]
    assert far["demand"] > 2 * near["demand"]


def short_in_both(code=ACI, **changes):
    loads = [uniform("permanent", 8), uniform("variable", 28.5)]
    keys = beam(code, loads=loads, stirrups=[stirrups(28, 250)], catalog=only("Plate 50", "Heavy fabric"))
    return changed(changed(keys, search={"anchorages": ["bond", "u-wrap"], "prestress": "0 %"}), **changes)


STRIP = flexure("Plate 50", 100, 5900, anchorage="u-wrap")


def wraps(layers):
    return [shear("Heavy fabric", start, start + 1500, gap=0, layers=layers) for start in (0, 4500)]


def test_a_clamp_on_shear_wraps_would_count_one_bond_twice():
    clamps = [clamp("Heavy fabric", 100, 700), clamp("Heavy fabric", 5300, 5900)]
    assert "room" in failed(verdicts(short_in_both(design=[STRIP, *wraps(1), *clamps])))


@pytest.mark.parametrize("layers", [1, 2])
def test_a_shear_wrap_that_clamps_keeps_only_the_rest_for_shear(layers):
    t = 0.33 * layers
    L_e = 23_300 / (230_000 * t) ** 0.58
    strain = (30 / 27) ** (2 / 3) * (550 - L_e) / 550 * L_e / 11_900
    force, held = 60 * 165_000 * 0.41 * (30 / 198_000) ** 0.5, 2 * t * 600 * 230_000 * strain
    checks = checked(short_in_both(design=[STRIP, *wraps(layers)]))
    assert (checks["end-clamp"]["demand"], checks["end-clamp"]["capacity"]) == pytest.approx(
        (force / 1e3, held / 1e3)
    )
    assert "end-clamp" in failed(verdicts(short_in_both(design=[STRIP, wraps(layers)[0]])))
    near_the_end = checked(
        short_in_both(design=[STRIP, shear("Heavy fabric", 0, 6000, gap=0, layers=layers)])
    )
    V_f = 2 * t * 230_000 * min(strain, 0.004) * 550
    assert worked(near_the_end["shear"], "V_left") == pytest.approx([(1 - force / held) * V_f])


@pytest.mark.parametrize(("code", "most"), [(ACI, 5), (ACI, 3), (FIB, 5)])
def test_the_search_sizes_one_wrap_for_both_and_counts_all_plies_on_a_spot(code, most):
    keys = short_in_both(
        code, search={"max_layers": most}, rules={"frp_cot_theta": 2} if code == FIB else None
    )
    designs = optimizer.run(keys).to_dict()["designs"]
    assert_pass_afresh(keys, designs)
    for parts in (ranked["parts"] for ranked in designs):
        for a, b in combinations(parts, 2):
            if max(a["start_mm"], b["start_mm"]) < min(a["end_mm"], b["end_mm"]):
                assert "flexure" in (a["role"], b["role"])
                assert a["layers"] + b["layers"] <= most
    if code == ACI:
        assert {(p["role"], p["anchorage"]) for p in designs[0]["parts"]} == {
            ("flexure", "u-wrap"),
            ("shear", "bond"),
        }


def test_the_code_limits_the_plies_of_all_parts_on_a_spot():
    parts = [flexure("Fabric", 100, 5900, layers=3, width=200), shear("Fabric", 0, 1500, gap=0, layers=3)]
    plies = verdicts(beam(ANNEX_J, design=parts))["fit-plies"]
    assert (plies["demand"], plies["capacity"], plies["passed"]) == (6, 5, False)


def beside_a_column(code=FIB, **column):
    return beam(
        code,
        8,
        12,
        member={"spans": ["7.5 m", "7.5 m"], "support_widths": "400 mm", "add_self_weight": True},
        section={"shape": "tee", "height": "550 mm", "flange_width": "1500 mm", "flange_thickness": "120 mm"},
        bars=[bars(1400, 490, 400), bars(1571, 72, 400)],
        stirrups=[stirrups(157, 150, 400)],
        catalog=only("Plate 80", "Heavy fabric"),
        search={"prestress": "0 %"},
        keep_out=[keep_out("top", start=7300, end=7700, **column)] if column.get("width") != "" else None,
    )


@pytest.mark.parametrize(("code", "width"), [(FIB, 400), (ACI, 500)])
def test_top_strips_pass_a_column_in_pairs(code, width):
    result = optimizer.run(beside_a_column(code, width=width))
    top = [part for part in result.to_dict()["designs"][0]["parts"] if part["face"] == "top"]
    assert top
    for part in top:
        count, middle = part["count"], part["middle_gap_mm"]
        assert count % 2 == 0
        assert middle >= width
        assert count * part["width_mm"] + (count - 2) * part["gap_mm"] + middle <= width + 4 * 120
    assert not any("a column or a wall" in warning for warning in result.warnings)


def test_a_keep_out_with_no_width_is_named_as_what_blocks():
    result = optimizer.run(beside_a_column())
    assert result.status == "infeasible"
    assert "the keep-out on the top from 7.3 to 7.7 m" in str(result)
    assert all("the keep-out from 7.3 to 7.7 m" in reason for reason in result.rejected.reason)


@pytest.mark.parametrize(
    ("part", "fails"),
    [
        ({"count": 2, "gap": 420}, set()),
        ({"count": 4, "middle_gap": 420}, set()),
        ({"count": 3, "gap": 420}, {"keep-out", "fit-column"}),
        ({"count": 4, "middle_gap": 380}, {"keep-out"}),
        ({"count": 2, "gap": 760}, {"fit-column"}),
    ],
)
def test_strips_beside_a_column_keep_clear_of_it_and_close_to_it(part, fails):
    keys = changed(beside_a_column(width=400), design=[flexure("Plate 80", 4500, 10_500, face="top", **part)])
    assert failed(verdicts(keys)) & {"keep-out", "fit-column"} == fails


@pytest.mark.parametrize(("width", "warns"), [("", True), (0, False)])
def test_top_frp_over_a_support_warns_unless_what_stands_there_is_stated(width, warns):
    result = optimizer.run(beside_a_column(width=width))
    assert result.works
    assert any("a column or a wall may stand" in warning for warning in result.warnings) == warns


@pytest.mark.parametrize("variable", [40, 44])
def test_the_nearest_attempt_has_the_flexural_frp_that_comes_closest(variable):
    """More plies would be strong enough, but cannot end before the first crack."""
    keys = beam(
        ACI,
        30,
        variable,
        member={"spans": ["5 m"]},
        bars=[bars(1200, 550, 420)],
        stirrups=[stirrups(226, 150)],
        catalog=only("Fabric"),
        search={"anchorages": ["bond", "mechanical"], "length_step": "250 mm"},
    )
    result = optimizer.run(keys)
    blocking, bare = result.to_dict()["obstacle"]["check"], verdicts(keys)["flexure"]
    one_ply = verdicts(changed(keys, design=[flexure("Fabric", 0, 5000)]))["flexure"]
    assert blocking["id"] == "flexure"
    assert 1 < blocking["utilisation"] <= one_ply["utilisation"] + 1e-9 < bare["utilisation"]


@pytest.mark.parametrize(("variable", "fails"), [(2, False), (30, True)])
def test_under_aci_top_frp_cannot_end_in_a_span_that_hogs_all_through(variable, fails):
    """With both outer spans loaded, midspan has 0.025 × 0.9 g L² of sagging against 0.05 × 1.6 q L² of hogging."""
    keys = beam(ACI, 20, variable, member={"spans": ["6 m"] * 3}, bars=[bars(942, 550), bars(942, 50)])
    checks = verdicts(changed(keys, design=[flexure("Plate 50", 2000, 9000, face="top")]))
    assert ("end-inflection" in failed(checks)) == fails
