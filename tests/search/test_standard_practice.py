"""Standard practice is the space that is searched. A sample of benchmarks/practice.py, and more."""

import pytest
import random_members
import standard_practice
from beams import beam, changed, flexure, keep_out, only, point, shear, stirrups, uniform

import optimizer
from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis

STANDARD = {"practice": "standard", "length_step": "250 mm", "max_layers": 3}
LIGHT_LINKS = [stirrups(57, 275, 240)]


def winner(keys):
    return optimizer.run(keys, top=1, jobs=1).to_dict()["designs"][0]


def ids(design):
    return [condition["id"] for condition in design["conditions"]]


@pytest.mark.parametrize("seed", [5, 6, 7])
def test_a_winner_with_no_condition_meets_every_row(seed):
    keys = random_members.ordinary(seed)
    best = winner(keys)
    assert best["parts"]
    assert ids(best) == []
    assert standard_practice.faults(best, keys, symmetric=seed % 2 == 0) == []


@pytest.mark.parametrize("seed", [0, 4, 5])
def test_brute_force_finds_the_same_winner_and_alternative(seed):
    keys = standard_practice.simple_span(seed)
    cost, conditions, anchored = standard_practice.by_brute_force(keys, symmetric=seed % 2 == 0)
    assert cost
    assert standard_practice.as_searched(keys) == (pytest.approx(cost), conditions, pytest.approx(anchored))


@pytest.mark.parametrize("seed", [3, 6])
def test_pruning_changes_nothing(seed):
    job = BeamAnalysis(load(random_members.ordinary(seed)))
    pruned = random_members.searched(job, prune=True)
    assert pruned["ranking"]
    assert pruned == random_members.searched(job, prune=False)


@pytest.mark.parametrize(
    ("change", "symmetric"),
    [
        ({}, True),
        ({"member": {"spans": ["6 m", "8 m", "6 m"], "support_widths": "300 mm"}}, True),
        ({"keep_out": [keep_out("sides", start=x, end=x + 200) for x in (1000, 4800)]}, True),
        ({"loads": [uniform("permanent", 9), *(point("variable", 50, x) for x in (2000, 4000))]}, True),
        ({"member": {"spans": ["6 m", "6.1 m"]}}, False),
        ({"member": {"ends": ["fixed", "pinned"]}}, False),
        ({"keep_out": [keep_out("sides", start=1000, end=1200)]}, False),
        ({"stirrups": [stirrups(100, 200, end=2000), stirrups(100, 250, start=2000)]}, False),
        (
            {"loads": [uniform("permanent", 9), point("variable", 50, 2000), point("variable", 51, 4000)]},
            False,
        ),
    ],
)
def test_symmetry_takes_shape_steel_obstacles_and_envelopes(change, symmetric):
    assert BeamAnalysis(load(beam(search=STANDARD, **change))).mirrors is symmetric


def test_a_key_of_the_scenario_goes_before_the_practice():
    keys = beam(variable=25, stirrups=LIGHT_LINKS, catalog=only("Fabric"), search=STANDARD)
    best = winner(changed(keys, search={"faces": ["soffit", "sides"]}))
    assert {part["face"] for part in best["parts"] if part["role"] == "shear"} == {"sides"}
    assert "non-standard" not in ids(best)


def test_a_member_that_no_standard_design_serves_still_gets_one():
    """No sheet of 100 mm fits this soffit."""
    section, loads = (
        {"width": "90 mm", "height": "400 mm"},
        [uniform("permanent", 2), uniform("variable", 3.5)],
    )
    bars = [{"area": "226 mm2", "depth": "360 mm", "diameter": "12 mm", "yield_strength": "500 MPa"}]
    keys = beam(section=section, bars=bars, loads=loads, catalog=only("Fabric"), search=STANDARD)
    content = optimizer.run(changed(keys, stirrups=[stirrups(57, 150)]), top=1).to_dict()
    assert content["status"] == "strengthened"
    assert "non-standard" in ids(content["designs"][0])
    assert "set free" in content["search"]["space"][0]


@pytest.mark.parametrize("practice", ["standard", "free"])
def test_a_us_job_steps_in_inches_from_the_faces_of_supports(practice):
    member, search = {"spans": ["20 ft"], "support_widths": "11 in"}, {"practice": practice, "zones": 1}
    keys = beam(variable=25, units="us", member=member, stirrups=LIGHT_LINKS, catalog=only("Fabric"))
    parts = winner(changed(keys, search=search | {"angles": "90 deg"}))["parts"]
    assert {part["role"] for part in parts} >= {"flexure", "shear"}
    for part in (part for part in parts if part["role"] != "anchorage"):
        from_faces = [min(x, 240 - x) - 5.5 for x in (part["start_mm"] / 25.4, part["end_mm"] / 25.4)]
        assert from_faces == pytest.approx([4 * round(inches / 4) for inches in from_faces], abs=1e-6)
    if practice == "standard":
        assert {round(part["width_mm"] / 25.4, 6) for part in parts} <= {4, 6, 8, 10}


def test_a_given_design_is_told_how_it_departs_and_the_rows_see_the_same():
    parts = [flexure("Fabric", 1234, 5000, width=75), shear("Glass", 0, 1200, width=100, gap=100)]
    keys = beam(design=parts, search=STANDARD)
    (design,) = optimizer.check(keys).to_dict()["designs"]
    assert ids(design) == ["mixed-makers", "non-standard"]
    for words in ("narrower than 100 mm", "not symmetric", "an end is not", "width is not"):
        assert words in design["conditions"][1]["text"]
    broken = ["one maker", "symmetry", "round widths", "wide sheets", "round ends"]
    assert standard_practice.faults(design, keys, symmetric=True) == broken
