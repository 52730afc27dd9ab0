"""Strips beside a column, and wraps that also clamp, as the reader sees them."""

import re
from dataclasses import replace

from optimizer.messages import SI
from optimizer.model.design import Part
from optimizer.model.market.product import Product
from optimizer.model.member import BarGroup, Concrete, KeepOut, Member, Section
from optimizer.reports.design import parts, records
from optimizer.reports.member.kinds.strengthened_beam import StrengthenedBeam

PLATE = Product("Alder", "Plate 100", "laminate", "carbon", 100, 1.2, 120, 165e3, 2800, 0.017)
FABRIC = Product("Birch", "Fabric 300", "sheet", "carbon", 300, 0.17, 51, 230e3, 3500, 0.015)
PAIRS = Part("flexure", PLATE, "top", 4000, 8000, 100, count=4, gap=20, middle_gap=500)
COLUMN = KeepOut("top", 5800, 6200, 400, "column C2")
SLAB = Member(
    (6000, 6000),
    Section("rectangle", 1300, 300),
    Concrete(30),
    (BarGroup(900, 50, 500),),
    keep_outs=(COLUMN,),
)


def describe(*arguments):
    return str(parts.describe(*arguments))


def test_pairs_are_described_and_stored_with_their_middle_gap():
    assert "half on each side of a clear width of 500 mm, 20 mm apart" in describe(PAIRS)
    assert "apart" not in describe(replace(PAIRS, count=2))
    assert records.part_keys(PAIRS)["middle_gap_mm"] == 500
    assert records.part_keys(replace(PAIRS, middle_gap=0))["middle_gap_mm"] is None


def test_pairs_are_drawn_clear_of_the_column():
    (section,) = StrengthenedBeam().sections(SLAB, [PAIRS], SI)
    path = re.search(r'class="ply" d="([^"]*)"', section.svg())[1]
    edges = [(float(x) - 180) * 1300 / 260 for x in re.findall(r"([\d.]+),[\d.]+", path)]

    assert edges == [-470, -370, -350, -250, 250, 350, 370, 470]
    assert "column C2, 400 mm wide" in StrengthenedBeam().elevations(SLAB, [PAIRS], SI)[-1].svg()


def test_a_shear_wrap_says_which_end_it_clamps():
    plate = Part("flexure", PLATE, "soffit", 300, 5700, 100, anchorage=("u-wrap", "u-wrap"))
    wrap = Part("shear", FABRIC, "u-wrap", 0, 1200, 300, count=4, angle=90)
    clamp = Part("anchorage", FABRIC, "u-wrap", 300, 600, 300, angle=90)

    assert describe(wrap, [plate, wrap]).endswith("also clamping the end of the flexural FRP at 0.3 m")
    assert "clamping" not in describe(wrap, [plate, wrap, clamp])
    assert "clamping" not in describe(replace(wrap, angle=45), [plate, wrap])
    assert "clamping" not in describe(replace(wrap, gap=100), [plate, wrap])
    assert "clamping" not in describe(replace(wrap, face="sides"), [plate, wrap])
    assert "clamping" not in describe(wrap, [replace(plate, anchorage=("bond", "u-wrap")), wrap])
