"""Fire and fatigue, against hand calculations."""

from math import sqrt

import pytest
from beams import (
    ACI,
    ANNEX_J,
    FIB,
    LULEA,
    bars,
    beam,
    by_id,
    changed,
    failed,
    flexure,
    only,
    uniform,
    verdicts,
)

import optimizer

QUICK = {"catalog": only("Plate 80", "Fabric"), "search": {"length_step": "300 mm", "width_step": "150 mm"}}


def not_checked(content):
    return {item["id"] for item in content["not_checked"]}


@pytest.mark.parametrize(
    ("code", "load", "moment", "shear"),
    [
        (ACI, 12 + 12, 0.9 * 471 * (550 - 471e3 / (0.85 * 30 * 300) / 2) / 1e3, 201.85),
        (
            FIB,
            12 + 0.3 * 12,
            471 * (550 - 99 / 238 * 471e3 / (17 / 21 * 25 * 300)) / 1e3,
            0.5 * 495 * 0.42 * 2.5,
        ),
    ],
)
def test_in_a_fire_the_bare_member_carries_the_fire_load_on_its_hot_strength(code, load, moment, shear):
    found = verdicts(beam(code, fire={"hot_strength": "60 %"}, design=[flexure("Plate 80", 0, 6000)]))
    figures = [found[f"fire-{role}"][key] for role in ("flexure", "shear") for key in ("demand", "capacity")]
    assert figures == pytest.approx([4.5 * load, 0.6 * moment, 2.45 * load, 0.6 * shear], rel=1e-4)


class TestAFloorThatNeedsFrp:
    """It carries 220 kNm cold. It is asked 237 kNm, and 162 in a fire."""

    KEYS = changed(beam(variable=24, **QUICK), costs=None)

    @classmethod
    def run(cls, **fire):
        return optimizer.run(changed(cls.KEYS, fire=fire or None), top=1).to_dict()

    @pytest.fixture(scope="class")
    @classmethod
    def cold(cls):
        return cls.run()

    def test_with_no_requirement_fire_is_named_as_not_checked(self, cold):
        assert not_checked(cold) >= {"fire", "fatigue", "torsion", "punching", "supports"}

    def test_a_member_that_survives_needs_no_protection(self, cold):
        content = self.run(hot_strength="75 %", protection=True)
        assert content["designs"][0]["cost"] == cold["designs"][0]["cost"]
        assert not {"fire", "fire-protection"} & not_checked(content)

    def test_one_that_does_not_is_blocked(self):
        content = self.run(hot_strength="72 %")
        assert (content["status"], content["obstacle"]["check"]["id"]) == ("infeasible", "fire-flexure")

    def test_or_gets_protection_at_a_price(self, cold):
        content = self.run(hot_strength="72 %", protection=True)
        assert content["status"] == "strengthened"
        assert "fire-protection" in not_checked(content)
        assert content["designs"][0]["cost"]["total"] > cold["designs"][0]["cost"]["total"]

    def test_protection_helps_only_where_frp_lies(self):
        keys = changed(self.KEYS, fire={"hot_strength": "50 %", "protection": True})
        whole, short = (verdicts(changed(keys, design=[flexure("Plate 80", x, 6000 - x)])) for x in (0, 1500))
        assert "fire-flexure" not in failed(whole)
        assert "fire-flexure" in failed(short)


def bridge(code, **changes):
    """One axle of 60 kN, which gives 90 kNm at midspan."""
    return beam(code, loads=[uniform("permanent", 8), {"kind": "traffic", "axles": ["60 kN"]}], **changes)


def stresses(moment, E_c, EA_f=0.0):
    """Of the bars and of FRP at the soffit, per unit of their modulus, in the cracked section."""
    nA_s, nA_f = 200e3 * 942 / E_c, EA_f / E_c
    c = (sqrt((nA_s + nA_f) ** 2 + 600 * (550 * nA_s + 600 * nA_f)) - nA_s - nA_f) / 300
    stiffness = E_c * (100 * c**3 + nA_s * (550 - c) ** 2 + nA_f * (600 - c) ** 2)
    return moment * (550 - c) / stiffness, moment * (600 - c) / stiffness


@pytest.mark.parametrize(("code", "share", "E_c"), [(ACI, 1, 4700 * sqrt(30)), (FIB, 0.75, 22e3 * 3.8**0.3)])
def test_ranges_of_stress_under_traffic(code, share, E_c):
    keys = bridge(code, limits={"steel_range": "200 MPa", "frp_range": "100 MPa"})
    bare, plated = verdicts(keys), verdicts(changed(keys, design=[flexure("Plate 100", 0, 6000, count=2)]))

    steel, frp = stresses(share * 90e6, E_c, 170e3 * 240)
    assert bare["steel-range"]["demand"] == pytest.approx(200e3 * stresses(share * 90e6, E_c)[0], rel=1e-3)
    # The strain at bonding shifts the neutral axis a little between the two states.
    assert plated["steel-range"]["demand"] == pytest.approx(200e3 * steel, rel=0.005)
    assert plated["frp-range"]["demand"] == pytest.approx(170e3 * frp, rel=0.005)
    assert (plated["steel-range"]["passed"], plated["frp-range"]["passed"]) == (True, False)


def test_a_stated_limit_on_the_range_is_designed_for():
    keys = bridge(FIB, bars=[bars(1100, 550)], **QUICK)
    assert optimizer.run(keys, top=1).status == "adequate"

    content = optimizer.run(changed(keys, limits={"steel_range": "110 MPa"}), top=1).to_dict()

    assert failed(by_id(content["assessment"]["checks"])) == {"steel-range"}
    assert by_id(content["designs"][0]["checks"])["steel-range"]["demand"] <= 110


def test_a_recalled_limit_warns_and_rejects_nothing():
    result = optimizer.assess(bridge(FIB))
    expected = 200e3 * stresses(0.75 * 90e6, 22e3 * 3.8**0.3)[0]
    assert result.works
    assert any(
        f"{expected:.4g} MPa" in warning and "above the 70 MPa" in warning for warning in result.warnings
    )


@pytest.mark.parametrize("code", [ACI, LULEA])
def test_a_range_with_no_known_limit_is_still_stated(code):
    content = optimizer.assess(bridge(code)).to_dict()
    assert any(line.startswith("Range of steel stress") for line in content["assumptions"])
    assert "fatigue" in not_checked(content)


@pytest.mark.parametrize(
    ("product", "title", "limit"),
    [
        ("Strip", "Range of FRP stress under traffic", 500 / 1.4),
        ("Plate 100", "Range of FRP stress at the last crack", 0.35 * 2.896**0.25 * 162.6),
    ],
)
def test_annex_j_advises_on_the_frp(product, title, limit):
    content = optimizer.check(bridge(ANNEX_J, design=[flexure(product, 0, 6000)])).to_dict()
    (line,) = (line for line in content["warnings"] + content["assumptions"] if line.startswith(title))
    assert float(line.split(" MPa of ")[0].split()[-1]) == pytest.approx(limit, rel=0.001)
