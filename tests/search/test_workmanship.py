"""Standard practice keeps to what a contractor builds readily."""

import pytest
from beams import beam, changed, flexure, keep_out, only, point, shear, stirrups, uniform

import optimizer
from optimizer.costing.quantities import works
from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import space
from optimizer.model.grooves import saw_reaches

STANDARD = {"practice": "standard"}


def sheets(keys):
    """The flexural layouts that are searched."""
    analysis = BeamAnalysis(load(changed(keys, catalog=only("Fabric"))))
    return space.flexural(analysis, analysis.scenario.products[0], "soffit")


def stacks(keys):
    frp = sheets(keys)
    return set(zip(frp.width.ravel().tolist(), frp.layers.ravel().tolist(), strict=True))


def test_narrow_sheets_are_stacked_only_where_no_wider_one_fits_or_the_search_is_free():
    standard = stacks(beam(search=STANDARD))
    assert {(100, 2), (150, 2), (200, 5)} <= standard
    assert not {(100, 3), (150, 3)} & standard
    assert (100, 5) in stacks(beam())
    on_a_joist = stacks(beam(search=STANDARD, section={"width": "160 mm"}))
    assert (150, 5) in on_a_joist
    assert (100, 3) not in on_a_joist


@pytest.mark.parametrize(
    ("sizes", "departs"),
    [
        ({"width": 100, "gap": 0}, True),
        ({"width": 100, "gap": 100, "layers": 3}, True),
        ({"width": 100, "gap": 100, "layers": 2}, False),
        ({"width": 200, "gap": 0, "layers": 4}, False),
    ],
)
def test_a_given_design_is_told_of_narrow_wraps_in_many_pieces(sizes, departs):
    keys = beam(design=[shear("Fabric", 0, 1200, **sizes)], search=STANDARD)
    (design,) = optimizer.check(keys).to_dict()["designs"]
    assert any("narrower than 200 mm" in condition["text"] for condition in design["conditions"]) == departs


def test_wraps_that_lie_edge_to_edge_are_wide():
    loads = [uniform("permanent", 10), point("variable", 70, 700)]
    search = STANDARD | {"faces": "u-wrap", "shear_anchorages": "bond", "gaps": "0 mm", "zones": 1}
    keys = beam(loads=loads, stirrups=[stirrups(57, 275, 240)], catalog=only("Fabric"), search=search)
    (part,) = optimizer.run(keys, top=1, jobs=1).to_dict()["designs"][0]["parts"]
    # The stretch is 700 mm long, which only seven strips of 100 mm would fill exactly.
    assert (part["count"], part["width_mm"]) == (4, 200)


def test_strips_on_a_slab_in_inches_lie_at_the_centres_that_repeat():
    slab = {"shape": "slab", "width": "48 in", "height": "24 in"}
    frp = sheets(beam(units="us", section=slab, stirrups=None, search=STANDARD))
    pairs = frp.count == 2
    assert pairs.any()
    assert (frp.width + frp.gap)[pairs] == pytest.approx(24 * 25.4)


def test_a_saw_needs_room_beyond_a_groove_before_a_support_or_a_keep_out():
    keys = beam(member={"support_widths": "300 mm"}, keep_out=[keep_out("soffit", start=4000, end=4200)])
    scenario = load(changed(keys, design=[flexure("Strip", 500, 3000), flexure("Plate 50", 4500, 5500)]))
    strip, plate = (part.layout for part in scenario.design)
    assert saw_reaches(scenario, strip, [150, 240, 250], 1).tolist() == [False, False, True]
    assert saw_reaches(scenario, strip, [3900, 3950, 5850], -1).tolist() == [True, False, False]
    assert saw_reaches(scenario, plate, 150, 1)


@pytest.mark.parametrize(("start", "by_hand"), [(150, True), (250, False)])
def test_the_drawings_say_which_ends_of_grooves_are_cut_by_hand(start, by_hand, tmp_path):
    design = [flexure("Strip", start, 5750)]
    keys = beam(permanent=2, variable=2, member={"support_widths": "300 mm"}, design=design)
    optimizer.drawings(keys).save(tmp_path)
    said = " ".join((tmp_path / "drawing.html").read_text("utf-8").split())
    assert ("of F1 on the left. Finish" in said) == by_hand
    assert ("Ends of grooves" in said) == by_hand


@pytest.mark.parametrize(("units", "lap"), [("si", 150), ("us", 6 * 25.4)])
def test_a_full_wrap_is_cut_for_a_lap_that_is_round_in_the_units_of_the_job(units, lap):
    scenario = load(beam(units=units, design=[shear("Fabric", 0, 900, face="full-wrap", gap=0)]))
    (work,) = works(scenario.design, scenario)
    assert work.cuts[0].length == pytest.approx(2 * (300 + 600) + lap)
