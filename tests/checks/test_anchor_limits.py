"""Places and materials in which an anchor holds less than its formulas say, against hand calculations."""

import pytest
from beams import ACI, bars, beam, catalog, changed, corrosion, failed, flexure, shear, verdicts

import optimizer

FABRIC = catalog("sheet", 600, 0.165, 230_000, 3450, 0.015)
PLATE = catalog("laminate", 80, 1.2, 165_000, 2800, 0.017)
BARS = [bars(942, 550), bars(942, 50)]


@pytest.mark.parametrize(
    ("face", "gap", "room"),
    [("top", 300, 70 - 30), ("top", 0, 600 - 30), ("soffit", 164, 80 + 25 - 30), ("soffit", 0, 600 - 30)],
)
def test_a_hole_must_lie_within_the_flange_of_a_profile(face, gap, room):
    """Holes 264 mm apart take 300 mm with their edges, which is half way up the taper of the bottom flange."""
    corners = (0, 900), (70, 900), (70, 200), (470, 200), (520, 400), (600, 400)
    profile = [{"depth": f"{depth} mm", "width": f"{width} mm"} for depth, width in corners]
    part = flexure("P", 500, 5500, face=face, width=100, count=2, gap=gap, anchorage="fibre")
    section = {"shape": "profile", "width": None, "profile": profile}

    check = verdicts(beam(catalog=FABRIC, bars=BARS, section=section, design=[part]))["anchor-depth"]

    assert check["passed"] == (room >= 110)
    assert check["passed"] or (check["demand"], check["capacity"]) == pytest.approx((110, room))


@pytest.mark.parametrize(("end", "rows"), [(8000, 2), (7950, 2), (7900, 3)])
def test_a_row_at_the_tip_of_a_cantilever_does_not_count(end, rows):
    """The first hole is 50 mm in from the sheet's end. Each anchor holds 0.75 × 1.75 × 15,000 N."""
    member = {"spans": ["6 m", "2 m"], "ends": ["pinned", "free"]}
    part = flexure("P", 3000, end, face="top", width=100, anchorage="fibre")

    check = verdicts(beam(catalog=FABRIC, member=member, bars=BARS, design=[part]))["anchor"]

    assert (check["capacity"], check["passed"]) == (pytest.approx(rows * 19.6875), rows == 3)


def test_a_tested_anchor_meets_the_force_where_the_steel_has_rusted():
    """At mid-span the concrete crushes early. At the rust the laminate debonds, at 0.41 √(30/198,000) or 79.9 kN."""
    part = flexure("P", 100, 5900, anchorage="mechanical", anchor_resistance="60 kN")
    sound = beam(ACI, 20, 20, catalog=PLATE, bars=[bars(4000, 550)], design=[part])
    rusty = changed(sound, corrosion=[corrosion(77, bars=1, start=1200, end=1500)])

    checks = verdicts(rusty)

    assert not failed(verdicts(sound))
    assert checks["flexure"]["passed"]
    assert (checks["anchor"]["demand"], checks["anchor"]["passed"]) == (pytest.approx(79.94, abs=0.01), False)


@pytest.mark.parametrize("follows", [False, True])
def test_an_anchor_in_a_haunch_must_still_pass_the_bars(follows):
    """Straight bars lie 250 mm above the soffit, so the hole needs 250 + 10 + 50 mm."""
    haunch = {"start": "0 m", "end": "6 m", "start_height": "800 mm", "end_height": "800 mm"}
    steel = bars(942, 550, follows_soffit=follows)
    part = flexure("P", 200, 5800, width=100, anchorage="fibre")

    check = verdicts(beam(catalog=FABRIC, haunches=[haunch], bars=[steel], design=[part]))["anchor-depth"]

    assert (check["demand"], check["capacity"], check["passed"]) == (110 if follows else 310, 110, follows)


def test_anchors_of_glass_are_not_sized():
    glass = catalog("sheet", 600, 0.36, 72_000, 2200, 0.03, fibre="glass")
    wraps = shear("P", 0, 1200, width=100, gap=120, anchorage="fibre")

    assert failed(verdicts(beam(catalog=glass, design=[wraps]))) == {"anchor-fibre"}


def test_a_specialist_is_told_the_embedment_in_a_haunch():
    haunch = {"start": "0 m", "end": "6 m", "start_height": "800 mm", "end_height": "800 mm"}
    keys = beam(catalog=PLATE, haunches=[haunch], design=[flexure("P", 200, 5800, anchorage="mechanical")])

    (part,) = optimizer.check(keys).to_dict()["designs"][0]["parts"]

    assert [anchor["embedment_mm"] for anchor in part["specialist_anchors"]] == [250 + 10 + 50] * 2


@pytest.mark.parametrize(("start", "end", "warns"), [(200, 1400, False), (4600, 5800, True)])
def test_anchors_on_wraps_warn_where_the_member_hogs(start, end, warns):
    """Two like spans of 6 m hog from 4.5 m to the middle support."""
    wraps = shear("P", start, end, width=200, gap=50, anchorage="fibre")
    keys = beam(
        "fib-90",
        member={"spans": ["6 m", "6 m"]},
        bars=[bars(942, 550), bars(942, 50)],
        catalog=catalog("sheet", 300, 0.165, 230_000, 3450, 0.015),
        design=[wraps],
    )
    assert any("stand in cracked concrete" in text for text in optimizer.check(keys).warnings) == warns


@pytest.mark.parametrize(("start", "end", "warns"), [(200, 1400, False), (4600, 5800, True)])
def test_open_wraps_warn_where_the_member_hogs(start, end, warns):
    keys = beam(
        ACI,
        member={"spans": ["6 m", "6 m"]},
        bars=[bars(942, 550), bars(942, 50)],
        catalog=catalog("sheet", 300, 0.165, 230_000, 3450, 0.015),
        design=[shear("P", start, end, width=200, gap=50)],
    )
    assert any("end at the face in tension" in text for text in optimizer.check(keys).warnings) == warns


@pytest.mark.parametrize(("depth", "warns"), [(520, False), (535, True)])
def test_plates_that_would_overhang_the_soffit_warn(depth, warns):
    """A plate reaches 50 mm beyond a 60 mm strip. Centred 65 mm above the soffit, it would overhang by 15."""
    strips = flexure(
        "P", 700, 5300, face="sides", count=2, prestrain="0.4 %", anchor_system="clamp", depth=depth
    )
    plate = catalog("laminate", 60, 1.2, 165_000, 2800, 0.017, prestressable="yes")
    warnings = optimizer.check(beam(ACI, catalog=plate, design=[strips])).warnings
    assert any(text.startswith("Only 35 mm of concrete") for text in warnings) == warns
    assert any("off centre" in text for text in warnings) == warns
