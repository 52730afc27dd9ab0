"""Fibre anchors, the figures for a specialist, and the room that plates and strips take."""

import json
from math import pi, sqrt

import pytest
from beams import (
    ACI,
    FIB,
    LULEA,
    bars,
    beam,
    by_id,
    catalog,
    changed,
    corrosion,
    failed,
    flexure,
    shear,
    stirrups,
    verdicts,
)

import optimizer
from optimizer.codes.common.anchors import clauses
from optimizer.inputs.scenario import load
from optimizer.model import strips

FABRIC = catalog("sheet", 600, 0.165, 230_000, 3450, 0.015)
PLATE = catalog("laminate", 80, 1.2, 165_000, 2800, 0.017, prestressable="yes")
WEB = {"shape": "tee", "flange_width": "1200 mm", "flange_thickness": "120 mm"}


def wrapped(code=ACI, *, length=1200, keys=None, **sizes):
    part = shear("P", 0, length, **{"width": 200, "gap": 50, "anchorage": "fibre"} | sizes)
    return changed(beam(code, catalog=FABRIC, section=WEB, design=[part]), **keys or {})


def winner(keys):
    return optimizer.check(keys).to_dict()["designs"][0]


@pytest.mark.parametrize(
    ("change", "kN"),
    [
        ({}, 0.75 * 26.0),
        ({"A_fan": 10_000}, 0.75 * 17.5),
        ({"h_ef": 60}, 0.45 * 24.64),
        ({"f_c": 18}, 0.45 * 26.13),
    ],
)
def test_the_resistance_of_one_anchor_in_each_way_that_it_fails(change, kN):
    """By hand: rupture, then a small fan, a shallow cone, and the bond of weak concrete."""
    given = {"E_a": 95_800, "eps_a": 0.0095, "A_a": 120, "alpha": 30, "h_ef": 100, "d_0": 18, "f_c": 30}
    found = clauses.anchor_resistance(**given | {"A_fan": pi * 200**2 / 6} | change)
    assert found / 1e3 == pytest.approx(kN, abs=0.05)  # the hand figures have three digits


def test_the_anchors_of_a_wrap_are_sized_counted_and_priced():
    """2 × 200 × 0.165 = 66 mm² of fibre cure to 183 mm², so the dowel is 16 mm and its hole 18.9, or 20."""
    design = winner(wrapped())
    (part,), check = design["parts"], by_id(design["checks"])["anchor"]
    sizes = {"across": 1, "diameter_mm": 16, "hole_mm": 20, "embedment_mm": 150, "fan_width_mm": 225}
    sizes |= {"fan_length_mm": 200, "edge_radius_mm": 14}
    assert {name: part["fibre_anchors"][name] for name in sizes} == sizes
    assert (check["demand"], check["capacity"]) == pytest.approx((113.85, 440 * 0.165 * 3.45 / 2))
    (line,) = (line for line in design["bill"]["lines"] if line["description"].startswith("Fibre anchors"))
    assert (
        part["quantities"]["anchors"],
        line["amount"],
    ) == (10, 600)
    assert "specialist-anchor" not in [condition["id"] for condition in design["conditions"]]


def test_a_us_job_gets_anchors_in_inches():
    (part,) = load(wrapped(width="12 in", gap="2 in", length=1016, keys={"units": "us"})).design
    inches = [getattr(part.anchors, name) / 25.4 for name in ("diameter", "hole", "embedment", "fan_length")]
    assert (part.anchors.across, inches) == (2, pytest.approx([5 / 8, 3 / 4, 5.75, 7]))


def test_under_aci_anchors_give_a_wrap_the_strain_of_a_full_wrap_and_say_so():
    keys = wrapped(layers=2, keys={"stirrups": [stirrups(57, 250)]})
    scenario = load(keys)
    bare = verdicts(changed(keys, design=None))["shear"]["capacity"]
    (profile,) = (p for p in winner(keys)["profiles"] if p["id"] == "shear")
    V_f = 2 * 0.33 * 200 * 230_000 * 0.004 * (550 - 120) / 250 / 1e3
    assert profile["capacity"][3] == pytest.approx(bare + 0.75 * 0.85 * V_f)
    assert any("beyond ACI 440.2R-17" in warning for warning in optimizer.check(keys).warnings)
    places = strips.anchor_places(scenario.design[0], scenario.member)
    assert [(place.x, place.across) for place in places] == [(100 + 250 * k, 170) for k in range(5)]


@pytest.mark.parametrize(
    ("sizes", "keys", "check"),
    [
        ({"layers": 3}, {}, "anchor-layers"),
        ({"layers": 2}, {"catalog": catalog("sheet", 600, 1.3, 70_000, 900, 0.012)}, "anchor"),
        ({}, {"section": {"width": "180 mm"}}, "anchor-depth"),
        ({}, {"section": {"flange_thickness": "400 mm"}}, "anchor-fan"),
        ({}, {"corrosion": [corrosion(5, bars=1, start=500, end=900)]}, "anchor-concrete"),
        ({}, {"loads": [{"kind": "traffic", "axles": ["50 kN"]}]}, "covered"),
    ],
)
def test_what_lies_outside_the_tests_of_anchors_fails(sizes, keys, check):
    assert not failed(verdicts(wrapped())) & {check}
    assert check in failed(verdicts(wrapped(keys=keys, **sizes)))


def sheet_with_ends(anchorage, width=100, start=100, **keys):
    part = flexure("P", start, 6000 - start, width=width, anchorage=anchorage)
    return beam(ACI, 25, 25, **{"catalog": FABRIC, "bars": [bars(1300, 550)], "design": [part]} | keys)


def test_anchors_that_hold_the_whole_force_replace_the_check_for_peeling():
    """ε_fd = 0.41 √(30/37,950) = 0.01153, so T = 43.7 kN. A fan holds 0.75 × 1.75 × 15,000 = 19.7 kN."""
    assert "end-shear" in failed(verdicts(sheet_with_ends("bond")))
    design = winner(sheet_with_ends("fibre"))
    checks, (part,) = by_id(design["checks"]), design["parts"]
    assert "end-shear" not in checks
    assert (checks["anchor"]["demand"], checks["anchor"]["capacity"]) == pytest.approx(
        (43.75, 59.06), abs=0.02
    )
    assert (part["fibre_anchors"]["rows"], part["fibre_anchors"]["embedment_mm"]) == (3, 110)
    assert part["quantities"]["anchors"] == 6


@pytest.mark.parametrize("sizes", [{"width": 300}, {"start": 2600}])
def test_too_few_anchors_fit_a_wide_sheet_or_an_end_near_the_need(sizes):
    assert "anchor" in failed(verdicts(sheet_with_ends("fibre", **sizes)))


def test_a_design_with_anchors_is_read_back_as_it_was(tmp_path):
    keys = wrapped()
    keys["design"].append(
        flexure("P", 100, 5900, width=100, anchorage="mechanical", anchor_resistance="60 kN")
    )
    stored = optimizer.check(keys).to_dict()
    (path := tmp_path / "results.json").write_text(json.dumps(stored), "utf-8")
    again = optimizer.check(changed(keys, design=None), design=path).to_dict()
    assert again["designs"][0]["parts"] == stored["designs"][0]["parts"]


def plated(code=ACI, **sizes):
    part = flexure("P", 300, 5700, **{"anchorage": "mechanical"} | sizes)
    return beam(code, catalog=PLATE, design=[part])


def test_a_specialist_is_told_force_position_and_room():
    """The laminate debonds at 0.41 √(30/198,000) = 0.00505, which is 79.9 kN."""
    design = winner(plated())
    left, right = design["parts"][0]["specialist_anchors"]
    assert (left["start_mm"], left["end_mm"], right["start_mm"], right["end_mm"]) == (300, 550, 5450, 5700)
    assert (left["force_kN"], left["width_mm"], left["embedment_mm"]) == (
        pytest.approx(79.94, abs=0.01),
        160,
        110,
    )
    assert 0 < left["service_force_kN"] < left["force_kN"]
    assert [condition["id"] for condition in design["conditions"]] == ["specialist-anchor"]


@pytest.mark.parametrize(("tested", "passes"), [(79, False), (81, True)])
def test_a_tested_resistance_turns_the_condition_into_a_check(tested, passes):
    design = winner(plated(anchor_resistance=f"{tested} kN"))
    assert (by_id(design["checks"])["anchor"]["passed"], design["conditions"]) == (passes, [])


def test_a_resistance_for_no_anchor_is_refused():
    with pytest.raises(optimizer.InputError, match="anchor_resistance is for mechanical anchors"):
        load(plated(anchorage="bond", anchor_resistance="80 kN"))


@pytest.mark.parametrize(
    ("sizes", "fits"),
    [
        ({"count": 2, "gap": 30}, False),
        ({"count": 2, "gap": 60}, True),
        ({"count": 1, "prestress": "60 kN", "anchor_system": "bolted plate"}, True),
        ({"count": 2, "gap": 60, "prestress": "60 kN", "anchor_system": "bolted plate"}, False),
    ],
)
def test_plates_take_room_across_the_face(sizes, fits):
    assert verdicts(plated(**sizes))["fit-plates"]["passed"] == fits


def test_two_sloping_wraps_need_849_mm():
    keys = wrapped(FIB, anchorage="bond")
    keys["design"] = [shear("P", 1000, 1500, width=300, gap=0, angle="45 deg")]
    check = verdicts(keys)["fit-strips"]
    assert (check["demand"], check["capacity"]) == (pytest.approx(600 * sqrt(2)), 500)


def test_a_sloping_wrap_is_two_pieces_with_a_lap():
    keys = wrapped(FIB)
    keys["design"] = [shear("P", 1000, 2200, width=150, spacing=300, angle="45 deg")]
    (cut,) = winner(keys)["bill"]["cuts"]
    assert (cut["pieces"], cut["lap_mm"]) == (8, 150)
    assert cut["length_mm"] == pytest.approx((480 + 150 + 75) * sqrt(2), abs=1)  # cut to the next whole mm


@pytest.mark.parametrize(("start", "fits"), [(150, False), (380, False), (400, True)])
def test_sloping_strips_stay_out_of_the_support(start, fits):
    """The web is 480 mm deep, so they reach 240 mm past their zone."""
    keys = wrapped(FIB, keys={"member": {"support_widths": "300 mm"}})
    keys["design"] = [shear("P", start, start + 1200, width=150, spacing=300, angle="45 deg")]
    assert verdicts(keys)["fit-slope"]["passed"] == fits


def test_zones_that_slope_differently_may_not_meet():
    keys = wrapped(FIB, anchorage="bond")
    keys["design"].append(shear("P", 1200, 2400, width=150, spacing=300, angle="45 deg"))
    assert "room" in failed(verdicts(keys))


def test_the_last_strip_of_a_given_upright_sheet_is_trimmed_with_a_warning():
    result = optimizer.check(wrapped(LULEA, length=1100, anchorage="bond"))
    assert any("5 whole strips need 1200 mm" in warning.replace(",", "") for warning in result.warnings)
