"""The acceptance inputs, against figures that were worked out separately, to about 1 %."""

import tomllib

import numpy as np
import pytest
from beams import assert_pass_afresh, by_id, changed, checked, failed, flexure, shear, verdicts, worked

import optimizer


def near(*figures):
    return pytest.approx(figures[0] if len(figures) == 1 else figures, rel=0.01)


def both(check):
    return check["demand"], check["capacity"]


@pytest.fixture(scope="module")
def keys(acceptance):
    def read(name):
        content = tomllib.loads((acceptance / f"{name}.toml").read_text("utf-8"))
        return changed(content, catalog={"files": [str(acceptance / "products.csv")]})

    return read


@pytest.fixture(scope="module")
def result(acceptance):
    return optimizer.run(acceptance / "girder.toml").to_dict()


class TestGirder:
    def test_it_is_strengthened_in_flexure_and_shear_with_clamped_ends(self, result):
        assert result["status"] == "strengthened"
        for design in result["designs"]:
            assert {part["role"] for part in design["parts"]} >= {"flexure", "shear"}
            for part in (part for part in design["parts"] if part["role"] == "flexure"):
                assert "bond" not in (part["anchorage_start"], part["anchorage_end"])

    def test_every_design_passes_afresh(self, keys, result):
        assert_pass_afresh(keys("girder"), result["designs"])

    def test_the_unpriced_plate_is_named_and_not_ranked(self, result):
        reasons = [item["reason"] for item in result["rejected"] if item["product"] == "C Plate 150"]
        assert reasons
        assert all("unpriced" in reason for reason in reasons)
        assert "C Plate 150" not in {part["product"] for d in result["designs"] for part in d["parts"]}

    def test_two_suppliers_have_a_whole_design(self, result):
        suppliers = {entry["supplier"]: entry["parts"] for entry in result["by_supplier"]}
        for name in ("Supplier A", "Supplier B"):
            assert {part["manufacturer"] for part in suppliers[name]} == {name}

    def test_the_bare_member(self, result):
        found = by_id(result["assessment"]["checks"])
        assert failed(found) == {"flexure", "shear"}
        assert both(found["flexure"]) == near(611.6, 551.3)
        assert both(found["shear"]) == near(230.1, 209.3)
        assert max(result["envelopes"]["uls"]["V_max_kN"]) == near(271.8)
        assert (*worked(found["shear"], "V_c"), *worked(found["shear"], "V_s")) == near(192.7e3, 86.3e3)
        assert (found["bare-flexure"]["demand"], found["bare-shear"]["demand"]) == near(401, 178 * 3.81 / 4.5)
        assert both(found["steel-stress"]) == near(339, 368)

    def test_the_stated_sheet_and_wraps(self, keys):
        wraps = [shear("A Fabric 300", a, b, width=150, spacing=200) for a, b in ((0, 1400), (7600, 9000))]
        sheet = flexure("B Fabric 600", 0, 9000, layers=2, width=200)
        found = checked(changed(keys("girder"), design=[sheet, *wraps]))
        assert (*worked(found["flexure"], "ε_bi"), found["flexure"]["capacity"]) == near(0.00091, 638.4)
        assert failed(found) == {"end-shear"}

        found = checked(changed(keys("girder"), design=[wraps[0] | {"end": "9 m"}]))
        assert (*worked(found["shear"], "V_f"), found["shear"]["capacity"]) == near(124.4e3, 288.6)


def test_the_check_in_us_units(acceptance):
    result = optimizer.check(acceptance / "check-us-units.toml")
    found = by_id(result.to_dict()["designs"][0]["checks"])
    assert not result.works
    # The last crack lies 178 mm from the sheet's end. That holds l_df = 113 mm, but not a second ply's 150 mm too.
    assert failed(found) == {"end-shear", "end-length"}
    assert both(found["end-length"]) == near(113 + 150, 178)
    assert (found["flexure"]["capacity"], found["bare-flexure"]["capacity"]) == near(442.3, 361.2)
    assert found["shear"]["capacity"] == near(243)
    assert found["end-shear"]["utilisation"] == pytest.approx(1.9, abs=0.05)


@pytest.fixture(scope="module")
def bridge(acceptance):
    return optimizer.run(acceptance / "bridge.toml").to_dict()


def along(content, values, start, end):
    x = np.array(content["envelopes"]["x_mm"])
    return np.array(values, dtype=float)[(x >= start) & (x <= end)]


class TestBridge:
    def test_parts_lie_in_the_middle_span_only_and_their_ends_are_held(self, bridge):
        assert bridge["status"] == "strengthened"
        assert failed(by_id(bridge["assessment"]["checks"])) == {"flexure"}
        for part in (part for design in bridge["designs"] for part in design["parts"]):
            assert 12_000 <= part["start_mm"] < part["end_mm"] <= 28_000
        for design in bridge["designs"]:
            lowest_ply = max(design["parts"], key=lambda part: part["end_mm"] - part["start_mm"])
            assert "bond" not in (lowest_ply["anchorage_start"], lowest_ply["anchorage_end"])

    def test_every_design_passes_afresh(self, keys, bridge):
        assert_pass_afresh(keys("bridge"), bridge["designs"])

    @pytest.mark.parametrize(
        ("key", "start", "end", "figures"),
        [
            ("M_max_kNm", 12_000, 28_000, (372, 772, 1545)),
            ("M_max_kNm", 0, 12_000, (289, 706, 1344)),
            ("M_max_kNm", 28_000, 40_000, (289, 706, 1344)),
            ("M_min_kNm", 12_000, 12_000, (640, 497, 1534)),
        ],
    )
    def test_moments(self, bridge, key, start, end, figures):
        sign = 1 if "max" in key else -1
        names = "permanent", "traffic", "uls"
        curves = sign * np.array(
            [along(bridge, bridge["envelopes"][name][key], start, end) for name in names]
        )
        assert tuple(curves[:, curves[2].argmax()]) == near(*figures)

    def test_the_bare_member(self, bridge):
        profiles = {(p["id"], p["face"]): p["capacity"] for p in bridge["assessment"]["profiles"]}
        places = ("soffit", 20_000), ("soffit", 5000), ("top", 12_000)
        strengths = tuple(along(bridge, profiles["flexure", face], x, x)[0] for face, x in places)
        assert strengths == near(1397, 1611, 1761)
        found = by_id(bridge["assessment"]["checks"])
        assert both(found["shear"]) == near(797, 912)
        assert found["crack-width"]["demand"] == pytest.approx(0.2, abs=0.05)

    @pytest.mark.parametrize(
        "sizes",
        [{"product": "B Fabric 600", "count": 2, "width": 285}, {"product": "A Strip 15", "count": 9}],
    )
    def test_the_stated_cures_of_the_middle_span(self, keys, sizes):
        found = verdicts(changed(keys("bridge"), design=[flexure(start=13_000, end=27_000, **sizes)]))
        assert failed(found) == {"end-shear"}
