"""What a result says about the tests behind it."""

import re
from dataclasses import replace

import pytest
from beams import FIB, bars, beam, catalog, flexure, shear, stirrups

import optimizer
from optimizer.inputs.scenario import load
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.notes import laboratory

PLATE = flexure("Plate 100", 100, 5900)
WRAP = shear("Fabric", 0, 1500, face="u-wrap", width=100, gap=100)


def said(function, keys, **changes):
    scenario = load(keys)
    parts = [replace(part, **changes) for part in scenario.design]
    return " ".join(map(str, function(BeamAnalysis(scenario, checker.ends_of(parts)), parts)))


def test_a_design_like_the_tests_gets_no_warning():
    assert said(laboratory.outside_the_tests, beam(design=[PLATE, WRAP])) == ""


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"section": {"height": "650 mm"}}, "In flexure .*height 650 mm \\(tests: 100 to 600 mm\\)"),
        ({"member": {"spans": ["7 m"]}}, "In flexure .*span 7000 mm"),
        ({"concrete": {"strength": "65 MPa"}, "design": [WRAP]}, "In shear .*concrete strength 65 MPa"),
        ({"design": [PLATE | {"layers": 2}, flexure("Plate 100", 1000, 5000)]}, "stiffness E·t 612 kN/mm"),
        ({"design": [flexure("Strip", 100, 5900)]}, "NSM \\(no test of its debonding in a beam\\)"),
        ({"design": [WRAP | {"anchorage": "mechanical"}]}, "anchored shear strips \\(no test\\)"),
    ],
)
def test_each_way_out_of_the_tested_range_is_named(changes, words):
    assert re.search(words, said(laboratory.outside_the_tests, beam(**{"design": [PLATE], **changes})))


def test_no_test_has_prestressed_frp():
    assert "prestressed FRP (no test)" in said(
        laboratory.outside_the_tests, beam(design=[PLATE]), prestrain=0.004
    )


@pytest.mark.parametrize("changes", [{}, {"code": FIB, "fire": {"hot_strength": "90 %"}}])
def test_the_best_estimate_is_the_same_under_any_code(changes):
    """The FRP ruptures at 0.004, so with 471 kN of steel and 79.2 of FRP the moment follows by hand.

    The parabola gives x = 132.8 mm and a top strain of 0.00114, with its resultant 46.9 mm down.
    """
    keys = beam(
        permanent=0,
        catalog=catalog("laminate", 100, 1.2, 165_000, 660, 0.004),
        design=[flexure("P", 100, 5900)],
        **changes,
    )
    text = said(laboratory.best_estimates, keys)
    assert text.startswith("Best estimate, not for design")
    moment = float(re.search(r"(\d+) kNm in sagging at 3.00 m", text)[1])
    assert moment == pytest.approx(471 * 0.5031 + 79.2 * 0.5537, abs=0.5)


def test_there_is_no_estimate_without_a_model_or_without_frp():
    anchored = beam(design=[WRAP | {"anchorage": "mechanical"}])
    assert "no figure in shear" in said(laboratory.best_estimates, anchored)
    assert said(laboratory.best_estimates, beam()) == ""


def test_code_mean_counts_bent_up_bars():
    """400 mm² at 500 MPa and 45° carry 141.4 kN wherever a crack crosses them."""

    def capacity(**bends):
        group = bars(400, 550, start=550, end=5450) | bends
        keys = beam("mean", bars=[bars(942, 550), group], stirrups=[stirrups(100, 200)])
        profiles = checker.check(BeamAnalysis(load(keys)), ()).profiles()
        return next(profile for profile in profiles if profile.id == "shear")

    straight, bent = capacity(), capacity(start_bend="45 deg", end_bend="45 deg")
    at = [profile.capacity[abs(profile.x - 300).argmin()] for profile in (straight, bent)]
    assert at[1] - at[0] == pytest.approx(141.4, abs=0.1)


@pytest.mark.parametrize("asked", [False, True])
def test_a_result_always_warns_and_estimates_only_on_request(asked):
    keys = beam(design=[PLATE], section={"height": "650 mm"}, best_estimate=asked)
    warnings = " ".join(optimizer.check(keys).warnings)
    assert "height 650 mm (tests: 100 to 600 mm)" in warnings
    assert ("Best estimate, not for design" in warnings) == asked


def test_an_estimate_for_nsm_says_that_it_is_not_validated():
    assert "not validated" in said(laboratory.best_estimates, beam(design=[flexure("Strip", 100, 5900)]))
    assert "not validated" not in said(laboratory.best_estimates, beam(design=[PLATE]))
