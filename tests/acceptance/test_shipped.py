"""Shipped scenarios over all catalogs, with their bare members worked out by hand."""

import tomllib
from math import pi, sqrt
from pathlib import Path
from statistics import mean

import numpy as np
import pytest
from beams import assert_pass_afresh, by_id, changed, failed
from references import INCH, KIP, KIP_FT

import optimizer

COARSE = {
    "length_step": "500 mm",
    "width_step": "300 mm",
    "gaps": ["0 mm", "200 mm"],
    "max_layers": 3,
    "zones": 1,
}


def keys_of(name):
    """The bridges are searched on coarse steps, which keeps the test short."""
    keys = tomllib.loads((Path(__file__).parents[2] / "scenarios" / f"{name}.toml").read_text("utf-8"))
    return keys if name == "cored-beam" else changed(keys, search=COARSE)


def shipped(name):
    @pytest.fixture(scope="module")
    def result():
        return optimizer.run(keys_of(name), top=3).to_dict()

    return result


old_girder, cored_beam, three_spans = shipped("old-girder"), shipped("cored-beam"), shipped("three-span-lm1")


def capacity(content, name, x):
    (profile,) = (p for p in content["assessment"]["profiles"] if p["id"] == name and p["face"] != "top")
    return np.interp(x, content["envelopes"]["x_mm"], np.array(profile["capacity"], dtype=float))


@pytest.mark.parametrize(
    ("name", "fixture"),
    [("old-girder", "old_girder"), ("cored-beam", "cored_beam"), ("three-span-lm1", "three_spans")],
)
def test_every_design_passes_afresh(name, fixture, request):
    content = request.getfixturevalue(fixture)
    assert content["status"] == "strengthened"
    assert len({entry["manufacturer"] for entry in content["by_product"] + content["rejected"]}) >= 15
    assert_pass_afresh(keys_of(name), content["designs"])


def test_three_spans_are_strengthened_only_where_they_fall_short(three_spans):
    """Over the piers, F t/8 off the moment leaves the top bars enough."""
    parts = [part for part in three_spans["designs"][0]["parts"] if part["role"] == "flexure"]
    assert {part["face"] for part in parts} == {"soffit"}
    assert any(part["start_mm"] < 23_000 < part["end_mm"] for part in parts)


class TestOldGirder:
    # Six cores as long as they are wide, with the least scatter of 8 %; k_n = 2.015 √(1 + 1/6).
    F_CK = 0.82 * mean([36, 39, 34, 41, 37, 35]) * (1 - 2.176 * 0.08)
    F_YD, BAR = 260 / 1.15, pi * 32**2 / 4

    def moment(self, *rows):
        """Of rows of a count and a depth. Every bar yields, and the compression lies within the flange."""
        force = sum(count for count, _ in rows) * self.BAR * self.F_YD
        x = force / (17 / 21 * 0.85 * self.F_CK / 1.5 * 2000)
        assert x < 180
        return sum(count * self.BAR * self.F_YD * (depth - 99 / 238 * x) for count, depth in rows) / 1e6

    def stirrups(self, d):
        return 2 * pi * 10**2 / 4 / 250 * 0.9 * d * self.F_YD * 2.5 / 1e3

    @pytest.mark.parametrize(
        ("x", "rows"),
        [
            (1000, [(5, 1044)]),
            (2000, [(5, 1044), (4, 980)]),
            (3000, [(5, 1044), (4, 980), (2, 920)]),
            (6000, [(0.7 * 5, 1044), (4, 980), (2, 920)]),
        ],
    )
    def test_flexure(self, old_girder, x, rows):
        assert capacity(old_girder, "flexure", [x, 12_000 - x]) == pytest.approx(self.moment(*rows), rel=1e-4)

    @pytest.mark.parametrize(
        ("x", "d", "pairs"),
        [(450, 1044, 1), (900, 1044, 2), (2100, (5 * 1044 + 4 * 980) / 9, 1), (3000, 10_980 / 11, 0)],
    )
    def test_shear(self, old_girder, x, d, pairs):
        """Cracks cross the three pairs from 25 to 1315 mm, from 625 to 1915, and from 1375 to 2485."""
        expected = self.stirrups(d) + pairs * 2 * self.BAR * self.F_YD * sqrt(0.5) / 1e3
        assert capacity(old_girder, "shear", [x, 12_000 - x]) == pytest.approx(expected, rel=1e-4)

    def test_no_wrap_lies_where_the_bent_bars_suffice_or_on_a_diaphragm(self, old_girder):
        assert max(old_girder["envelopes"]["uls"]["V_max_kN"]) > 1.5 * self.stirrups(1044)
        for part in (part for design in old_girder["designs"] for part in design["parts"]):
            for start, end in ((0, 1000), (3875, 4125), (7875, 8125), (11_000, 12_000)):
                assert part["role"] != "shear" or part["end_mm"] <= start or part["start_mm"] >= end


class TestCoredBeam:
    """In kip and inch."""

    DEAD = 1.0 + 25e-6 * (16 * 21 + 64 * 5) * 12 * INCH**3 / KIP  # kip/ft, with 25 kN/m³
    AT_CUT = 11 * 12 * INCH

    @staticmethod
    def moment(bars):
        force = bars * 0.79 * 60
        return 0.9 * force * (23.5 - force / (0.85 * 4 * 64) / 2) / 12 * KIP_FT / 1e6

    def test_flexure(self, cored_beam):
        """The cut bar carries nothing for d on each side, and is whole again after l_d = 47.4 in."""
        l_d = 60_000 / (20 * sqrt(4000)) * INCH
        places = self.AT_CUT + np.array([-l_d, -23.5 * INCH, 0, 23.5 * INCH, l_d])
        expected = [self.moment(bars) for bars in (5, 4, 4, 4, 5)]
        assert capacity(cored_beam, "flexure", places) == pytest.approx(expected, rel=1e-4)

    def test_shear(self, cored_beam):
        V_c, V_s = 2 * sqrt(4000) * 16 * 23.5 / 1000 * KIP, 2 * 0.20 * 60 * 23.5 / 10 * KIP
        assert capacity(cored_beam, "shear", 1000) == pytest.approx(0.75 * (V_c + V_s) / 1e3, rel=1e-4)

    def test_fire(self, cored_beam):
        found = by_id(cored_beam["assessment"]["checks"])
        expected = (self.DEAD + 1.65) * 26**2 / 8 * KIP_FT / 1e6, 0.9 * self.moment(4)
        assert (found["fire-flexure"]["demand"], found["fire-flexure"]["capacity"]) == pytest.approx(
            expected, rel=1e-4
        )
        assert failed(found) == {"flexure", "steel-stress"}
