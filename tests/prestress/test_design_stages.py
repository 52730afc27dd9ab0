"""The stages of a real design, and how the reports show them."""

import json
import math
import tomllib

import pytest
from beams import ACI, ANNEX_J, CNR, FIB, LULEA, bars, beam, catalog, flexure, uniform, verdicts

import optimizer
from optimizer.inputs.scenario import load
from optimizer.inputs.shipped import shipped_folder
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.load_history import stages
from optimizer.messages import SI
from optimizer.reports.member.chapters import stages as shown
from optimizer.reports.render import plot

STRIP = catalog("nsm", 20, 1.4, 178_000, 2381, 2381 / 178_000, prestressable="yes")
PLATE = catalog("laminate", 80, 1.2, 165_000, 2800, 0.017, prestressable="yes")


def stages_of(keys):
    scenario = load(keys)
    return stages(BeamAnalysis(scenario, checker.ends_of(scenario.design)), scenario.design)


def by_name(history):
    return {stage.name: stage for stage in history.stages}


def plated(code=FIB, **part):
    return beam(code, 12, 20, catalog=PLATE, design=[flexure("P", 200, 5800, count=2, **part)])


def test_a_scenario_of_a_test_beam_gives_its_recomputed_stages():
    """Costa (2014), beam S2_30. The parabola here is stiffer than its bilinear law, so 1.5 % after cracking."""
    steel = [bars(157.08, depth, 538, 10) | {"modulus": "202 GPa"} for depth in (265, 35)]
    keys = beam(
        "mean",
        rules={"debonding": "off"},
        member={"spans": ["3.8 m"]},
        section={"width": "150 mm", "height": "300 mm"},
        concrete={"strength": "47.8 MPa", "tensile_strength": "2.45 MPa", "modulus": "40.2 GPa"},
        bars=steel,
        loads=[{"kind": "variable", "point": "10 kN", "at": at} for at in ("1.6 m", "2.2 m")],
        catalog=STRIP,
        design=[flexure("P", 50, 3750, depth=290, prestrain="0.4 %")],
    )
    after = stages_of(keys).after
    found = by_name(after)

    assert list(found) == ["bonding", "release", "unloaded", "cracking", "yield", "failure"]
    assert found["release"].curvature == pytest.approx(-1.919e-7, rel=0.002)
    assert found["release"].frp == pytest.approx(178e3 * (0.004 - 3.74e-5), rel=0.001)
    assert found["release"].deflection == pytest.approx(-0.346, rel=0.01)
    assert found["cracking"].moment == pytest.approx(9.721e6, rel=0.002)
    assert found["cracking"].face == pytest.approx(2.45)
    assert (found["yield"].moment, found["failure"].moment) == pytest.approx((29.83e6, 39.38e6), rel=0.015)
    assert (after.mode, found["failure"].frp) == ("FRP rupture", pytest.approx(2381))


@pytest.mark.parametrize("code", [FIB, CNR, ANNEX_J, "mean"])
@pytest.mark.parametrize("part", [{}, {"prestrain": "0.4 %", "anchor_system": "clamp"}])
def test_the_failure_stage_is_the_checked_capacity(code, part):
    """The permanent load cracks the section, as the checks take it to."""
    keys = plated(code, **part) | {"loads": [uniform("permanent", 20), uniform("variable", 22)]}
    found, check = stages_of(keys), verdicts(keys)["flexure"]

    assert found.x == 3000
    assert check["x_mm"] == pytest.approx(3000, abs=600)
    assert by_name(found.after)["failure"].moment / 1e6 == pytest.approx(check["capacity"], rel=0.002)


def test_a_passive_design_has_no_release_and_adds_strength():
    """By hand, 942 mm² at 500 MPa with an arm of 532 mm give 250 kNm."""
    found = stages_of(plated(ACI))
    before, after = by_name(found.before), by_name(found.after)

    assert list(after) == ["bonding", "cracking", "yield", "failure"]
    assert after["bonding"].moment == pytest.approx(54e6)
    assert before["failure"].moment == pytest.approx(245e6, rel=0.025)
    assert after["failure"].moment > before["failure"].moment
    assert found.after.ductility < found.before.ductility
    assert "ACI" in str(found.laws)


def test_a_code_with_no_section_at_failure_says_whose_laws_were_used():
    assert "given strengths with no factors" in str(stages_of(plated(LULEA)).laws)


def test_losses_and_the_way_of_tensioning_show():
    found = by_name(stages_of(plated(prestrain="0.4 %", anchor_system="clamp", tensioning="member")).after)

    assert found["release"].frp == pytest.approx(660, rel=1e-5)
    assert found["losses"].frp == pytest.approx(0.9 * 660, rel=0.005)
    assert found["release"].deflection < found["losses"].deflection < found["bonding"].deflection


def test_the_double_tee_meets_the_corrected_thesis_with_its_creep():
    """Dyresjö & Eskilsson (2016) with 4.7 kN/m lasting and 3.07 at bonding, to the allowances for linear concrete."""
    keys = tomllib.loads((shipped_folder() / "scenarios" / "double-tee.toml").read_text("utf-8"))
    strips = flexure(
        "StoFRP Plate S 100 (2016 study)", 1875, 12525, face="sides", count=2, prestrain="0.4814 %"
    )
    keys |= {
        "loads": [uniform("permanent", 4.7), uniform("variable", 2.3)],
        "bonding": {"load": "3.07 kN/m"},
        "design": [strips | {"anchor_system": "bolted plate"}],
    }
    found = stages_of(keys)
    before, after = by_name(found.before), by_name(found.after)

    assert (after["bonding"].deflection, after["release"].deflection) == pytest.approx((6.3, -16.0), abs=2)
    assert (after["release"].tendons, after["release"].frp) == pytest.approx((1148.8, 761.4), rel=0.03)
    assert (before["cracking"].moment, after["cracking"].moment) == pytest.approx(
        (122.1e6, 186.8e6), rel=0.02
    )
    assert (before["yield"].moment, before["failure"].moment) == pytest.approx((148.8e6, 167.4e6), rel=0.005)
    assert found.before.mode == "steel rupture"


def test_hogging_has_a_section_but_no_span_curve():
    keys = beam(
        FIB,
        member={"spans": ["6 m", "6 m"]},
        bars=[bars(942, 550), bars(942, 50)],
        catalog=PLATE,
        design=[flexure("P", 4000, 8000, face="top")],
    )
    found = stages_of(keys)

    assert (found.face, found.x, found.after.span) == ("top", 6000, None)
    assert by_name(found.after)["bonding"].moment == pytest.approx(54e6)
    assert len(list(shown.curves(found))) == 1


def test_there_are_none_without_flexural_frp_or_where_the_member_cannot_stand_while_it_is_bonded():
    assert stages_of(beam()) is None
    assert stages_of(plated() | {"loads": [uniform("permanent", 80)]}) is None


def test_there_are_none_where_the_strip_is_past_its_limit_at_release():
    part = flexure("P", 700, 5300, prestrain="0.9 %", tensioning="member")

    assert stages_of(beam(ANNEX_J, catalog=STRIP, design=[part])) is None


def test_the_record_and_the_plots_hold_finite_figures():
    found = stages_of(plated(prestrain="0.4 %", anchor_system="clamp"))
    record = json.loads(json.dumps(shown.record(found), allow_nan=False))

    assert record["after"]["states"][0]["moment_kNm"] == pytest.approx(54)
    assert math.isclose(record["factored_moment_kNm"], (1.35 * 12 + 1.5 * 20) * 4.5)
    assert [plot.draw(chart, SI).svg().count("nan") for chart in shown.curves(found)] == [0, 0]


def test_the_report_and_results_json_show_them(tmp_path):
    result = optimizer.check(plated(prestrain="0.4 %", anchor_system="bolted plate"))
    result.save(tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    states = json.loads((tmp_path / "results.json").read_text("utf-8"))["designs"][0]["stages"]["after"][
        "states"
    ]

    assert [state["name"] for state in states[:3]] == ["bonding", "release", "losses"]
    for words in (
        "Just after release",
        "Moment against curvature at 3 m",
        "load against deflection at midspan",
    ):
        assert words in page
