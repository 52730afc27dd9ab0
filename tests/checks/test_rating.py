"""Ratings against their closed forms."""

import pytest
from beams import ACI, FIB, bars, beam, changed, failed, flexure, stirrups, uniform, verdicts
from references import CASES, assert_meets

import optimizer


def test_the_rating_factor_of_the_manual_for_bridge_evaluation():
    """A section with M_n = 3200 kNm, under one axle and uniform loads that give the case's moments."""
    force = 3200e3  # on a lever arm of 1 m
    depth = 1000 + force / (0.85 * 30 * 1000) / 2
    keys = beam(
        member={"spans": ["10 m"]},
        section={"width": "1000 mm", "height": "1150 mm"},
        bars=[bars(force / 500, depth)],
        stirrups=[stirrups(600, 150)],
        rules={"condition_factor": 0.95},
        loads=[uniform("permanent", 72), uniform("pavement", 12), {"kind": "traffic", "axles": ["280 kN"]}],
    )
    factors = {
        f"{level}_rating_factor": optimizer.assess(changed(keys, rules=rules)).to_dict()["assessment"][
            "rating_factor"
        ]
        for level, rules in (("inventory", {}), ("operating", {"traffic_factor": 1.35}))
    }
    assert_meets("lrfr-rating", factors)


def test_each_vehicle_is_rated_alone_with_its_station_and_check():
    """The section of the case en-flexure carries 317.1 kNm."""
    vehicles = [{"kind": "traffic", "name": f"{kN}", "axles": [f"{kN} kN"]} for kN in (60, 150)]
    keys = beam(
        FIB, bars=[bars(1473, 550)], rules={"alpha_cc": 1}, loads=[uniform("permanent", 10), *vehicles]
    )

    result = optimizer.assess(keys)

    content = result.to_dict()["assessment"]
    spare = (CASES["en-flexure"]["expected"]["MRd_kNm"] - 1.35 * 45) / (1.35 * 1.5)
    assert {r["load"]: r["factor"] for r in content["ratings"]} == pytest.approx(
        {"60": spare / 60, "150": spare / 150}, rel=0.001
    )
    assert all(r["check"] == "flexure" and abs(r["x_mm"] - 3000) < 700 for r in content["ratings"])
    assert (result.status, content["rating_factor"]) == ("deficient", content["ratings"][1]["factor"])


@pytest.mark.parametrize("code", [ACI, FIB])
def test_a_design_carries_the_load_that_it_is_rated_for_and_no_more(code):
    keys = beam(code, design=[flexure("Fabric", 0, 6000, width=200, anchorage="mechanical")])
    (rating,) = optimizer.check(keys).to_dict()["designs"][0]["ratings"]

    def strength_failures(factor):
        found = verdicts(changed(keys, target_rating=factor))
        return {name for name in failed(found) if found[name]["kind"] == "strength"}

    assert strength_failures(rating["factor"]) == set()
    assert strength_failures(1.001 * rating["factor"]) == {rating["check"]}


def test_a_target_rating_stands_in_for_a_load():
    scaled, direct = (
        optimizer.run(beam(**keys), top=3) for keys in ({"target_rating": 2.25}, {"variable": 27})
    )
    assert scaled.status == "strengthened"
    assert scaled.parts.equals(direct.parts)
    assert scaled.to_dict()["designs"][0]["ratings"][0]["factor"] >= 2.25 - 1e-4


def test_a_member_that_fails_under_its_own_weight_is_rated_zero():
    assert optimizer.assess(beam(permanent=60)).to_dict()["assessment"]["rating_factor"] == 0
