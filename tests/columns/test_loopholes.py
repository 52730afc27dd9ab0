"""Inputs that could make a column look stronger than it is, against hand calculations."""

import numpy as np
import pytest
from piers import checks, column, force, prepared, rectangle

import optimizer
from optimizer.inputs.scenario import load
from optimizer.model.errors import InputError

CNR, AS_GIVEN = "cnr-dt-200-r1", {"second_order": "off"}
A_ST = 8 * np.pi * 10**2
SQUASH = (0.85 * 25 * (np.pi * 200**2 - A_ST) + 420 * A_ST) / 1e3
PIER = {"height": "3 m", "braced": False}


def warned(keys):
    return " ".join(optimizer.assess(keys).warnings)


def test_the_least_eccentricity_of_cnr_holds_about_the_weak_axis():
    """At 20 mm in 300, the concrete's 3,000 kN and the bars' 918 kN fall by about 2 e/h, which is 13 %."""

    def strength(width, height):
        keys = column(code=CNR, rules=AS_GIVEN, section=rectangle(width, height))
        return min(c.capacity for name, c in checks(prepared(keys)).items() if name.startswith("axial"))

    assert strength(300, 600) == pytest.approx(strength(600, 300))
    assert strength(300, 600) < 3918 * (1 - 2 * 20 / 300)


@pytest.mark.parametrize(("moment", "slender"), [(0.01, True), (13, True), (15, False)])
def test_a_token_of_double_curvature_does_not_make_a_column_short(moment, slender):
    """l/i = 3500/90 = 38.9, which is short only in double curvature. The imperfection gives 1600 × 3.5/400 = 14 kNm."""
    keys = column(
        section=rectangle(600, 300),
        column={"height": "3.5 m", "add_self_weight": False},
        loads=[force("permanent", 1600, moment, -moment)],
    )
    P_c = np.pi**2 * 0.4 * 23_500 * (600 * 300**3 / 12) / 2 / 3500**2 / 1e3

    found = [c.capacity for name, c in checks(prepared(keys)).items() if name == "slenderness"]

    assert found == pytest.approx([(1 - 1 / 1.4) * 0.75 * P_c] * slender)


@pytest.mark.parametrize(
    ("spiral", "loss", "factors", "words"),
    [
        ({}, 0, 0.85 * 0.75, None),
        ({"spacing": "100 mm"}, 0, 0.85 * 0.75, "this one has 90 %"),
        ({}, 75, 0.8 * 0.65, "counts as ties"),
        ({"diameter": "4 mm"}, 0, 0.8 * 0.65, "counts as ties"),
        ({"diameter": "20 mm", "spacing": "200 mm"}, 0, 0.8 * 0.65, "counts as ties"),
        ({"end": "0.5 m"}, 0, 0.8 * 0.65, "counts as ties"),
    ],
)
def test_only_a_real_spiral_earns_its_factors(spiral, loss, factors, words):
    """The code asks for 0.45 (400²/340² − 1) × 25/420 = 1.029 %. A 10 mm bar at 100 mm gives 0.924 %."""
    zone = {"legs": 2, "diameter": "10 mm", "spacing": "60 mm", "yield_strength": "420 MPa"} | spiral
    keys = column(
        column={"height": "2 m", "transverse": "spiral"},
        stirrups=[zone],
        corrosion=[{"stirrups": 1, "loss": f"{loss} %"}] if loss else [],
    )

    assert checks(prepared(keys))["axial"].capacity == pytest.approx(factors * SQUASH)
    assert words in warned(keys) if words else "spiral" not in warned(keys)


def test_a_deep_cover_does_not_round_the_section_away():
    """3 % of 400² is (4 − π) r² at r = 74.8."""
    member = load(column(section=rectangle(400, 400, cover="150 mm"))).member

    assert member.greatest_radius == pytest.approx(74.8, abs=0.05)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"section": rectangle(400, 400, corner_radius="200 mm")}, "rounded to 75 mm at most"),
        ({"section": rectangle(900, 900, corner_radius="150 mm")}, "rounded to 100 mm at most"),
        ({"column": PIER | {"effective_length": "2.55 m"}}, "at least its height"),
        ({"column": PIER, "loads": [force("permanent", 300, shear="60 kN")]}, "180 kNm at the foot"),
        ({"rules": {"traffic_factor": 2.5}}, "rules.traffic_factor: a column does not take"),
        ({"code": CNR, "rules": {"creep": 4}}, "rules.creep: a column does not take"),
        ({"code": CNR, "rules": {"corner_radius": "30 mm"}}, "rules.corner_radius: a column does not take"),
    ],
)
def test_what_the_checks_would_misread_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        load(column(**changes))


def test_a_shear_without_its_moments_is_warned_of():
    alone, balanced = (force("permanent", 900, *ends, shear="50 kN") for ends in ((), (50, -50)))

    assert "over the height makes 100 kNm" in warned(column(loads=[alone]))
    assert "too small for its shear" not in warned(column(loads=[balanced]))


def test_the_lighter_head_of_an_exported_pier_meets_the_moment(tmp_path):
    rows = ["TABLE:  Element Forces - Frames", "Frame,OutputCase,CaseType,Station,P,V2,V3,T,M2,M3"]
    rows += [",,,m,kN,kN,kN,kN-m,kN-m,kN-m"]
    rows += [f"C1,Dead,LinStatic,{x},{-200 + 50 * x},0,0,0,0,0" for x in (0, 1, 2)]
    rows += [f"C1,Wind,LinStatic,{x},0,-42,0,0,0,{42 * x}" for x in (0, 1, 2)]
    (path := tmp_path / "forces.csv").write_text("\n".join(rows), "utf-8")
    demands = {"file": str(path), "member": "C1", "permanent": "Dead", "variable": "Wind"}

    axial = checks(prepared(column(rules=AS_GIVEN, loads=[], demands=demands)))["axial"]

    assert (axial.demand, axial.passed) == (pytest.approx(0.9 * 100), False)
