"""Old reinforcement, old concrete and damage, against hand calculations."""

import random
from math import sqrt

import numpy as np
import pytest
from beams import (
    ACI,
    FIB,
    LULEA,
    STRENGTHENING,
    bars,
    beam,
    capacities,
    changed,
    corrosion,
    cut,
    failed,
    flexure,
    point,
    shear,
    stirrups,
    verdicts,
)

import optimizer

F_YD, F_YWD = 500 / 1.15, 420 / 1.15
L_BD = 20 / 4 * F_YD / (2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
"""EN 1992-1-1, 8.4, for the beam's 20 mm bars: 715 mm."""
V_S = 100 / 200 * 495 * F_YWD * 2.5 / 1e3
"""The beam's own stirrups at cot θ = 2.5."""


def M_Rd(area):
    """In kNm, by the parabola-rectangle: 17/21 of f_cd, acting at 99/238 of the compressed depth."""
    force = np.asarray(area) * F_YD
    return force * (550 - 99 / 238 * force / (17 / 21 * 20 * 300)) / 1e6


def phi_M_n(area):
    force = np.asarray(area) * 500
    return 0.9 * force * (550 - force / (0.85 * 30 * 300) / 2) / 1e6


def close(expected):
    """Capacities between stations are read off a chord."""
    return pytest.approx(expected, rel=5e-4)


class TestDevelopment:
    @pytest.mark.parametrize(("plain", "length"), [(False, L_BD), (True, 2.25 * L_BD)])
    def test_a_bar_builds_up_its_force_from_its_end(self, plain, length):
        keys = beam(FIB, bars=[bars(400, 550), bars(600, 550, start=1000, plain=plain)])
        places = 1000 + length * np.array([-0.2, 0, 0.5, 1, 1.5])
        assert capacities(keys, "flexure", places) == close(M_Rd([400, 400, 700, 1000, 1000]))

    def test_a_stated_length_replaces_the_code(self):
        keys = beam(FIB, bars=[bars(400, 550), bars(600, 550, end=5000, development_length=200, plain=True)])
        assert capacities(keys, "flexure", [4800, 4900, 5000]) == close(M_Rd([1000, 700, 400]))

    def test_under_aci_a_bar_runs_on_idle_for_d(self):
        keys, l_d = beam(bars=[bars(400, 550), bars(600, 550, start=1000)]), 500 * 20 / (1.7 * sqrt(30))
        assert capacities(keys, "flexure", [1550, 1000 + l_d]) == close(phi_M_n([400, 1000]))

    @pytest.mark.parametrize("size", ["#6", "No. 6", "6"])
    def test_us_bar_sizes(self, size):
        group = {"count": 3, "size": size, "depth": "550 mm", "yield_strength": "500 MPa"}
        assert capacities(beam(bars=[group]), "flexure", 3000) == close(phi_M_n(3 * 0.44 * 25.4**2))


class TestSlopingSteel:
    """The bars rise 500 mm from 1 m to 0.5 m. Cracks centred from 375 to 1125 mm cross their middle 75 %."""

    BENT = (bars(628, 550), bars(314, 550, start=1000, start_bend="45 deg"))

    def test_bent_up_bars_add_where_a_crack_crosses_them(self):
        found = capacities(beam(FIB, bars=list(self.BENT)), "shear", [300, 400, 1100, 1200, 5300])
        assert found == close(V_S + 314 * F_YD * sqrt(0.5) / 1e3 * np.array([0, 1, 1, 0, 0]))

    def test_they_leave_the_soffit_at_their_foot(self):
        assert capacities(beam(FIB, bars=list(self.BENT)), "flexure", [990, 1010]) == close(M_Rd([628, 942]))

    @pytest.mark.parametrize(
        ("area", "gain"), [(314, 314 * 420 * sqrt(0.5)), (1200, 0.25 * sqrt(30) * 165e3)]
    )
    def test_aci_limits_their_stress_and_their_force(self, area, gain):
        keys = beam(bars=[bars(628, 550), bars(area, 550, start=1000, start_bend="45 deg")])
        outside, crossed = capacities(keys, "shear", [300, 750])
        assert crossed - outside == close(0.75 * gain / 1e3)

    def test_they_earn_nothing_against_shear_of_the_other_sign(self):
        keys = beam(FIB, bars=[bars(628, 550), bars(314, 550, start=5000, start_bend="45 deg")])
        assert capacities(keys, "shear", 4750) == close(V_S)

    def test_a_cut_in_the_slope_takes_the_bars_share(self):
        keys = beam(FIB, bars=[bars(314, 550), bars(200 * np.pi, 550, start=1000, start_bend="45 deg")])
        found = capacities(changed(keys, cuts=[cut(760, bars=2)]), "shear", 750)
        assert found == pytest.approx(V_S + 100 * np.pi * F_YD * sqrt(0.5) / 1e3, rel=0.005)

    @pytest.mark.parametrize(
        ("code", "upright", "gain"),
        [(FIB, V_S, V_S * (3.5 * sqrt(0.5) / 2.5 - 1)), (ACI, 201.85, 0.75 * 115.5 * (sqrt(2) - 1))],
    )
    def test_sloping_stirrups(self, code, upright, gain):
        keys = beam(code, stirrups=[stirrups(100, 200, angle="45 deg")])
        assert capacities(keys, "shear", [1000, 5000]) == close([upright + gain] * 2)

    def test_stirrups_that_lean_the_wrong_way_leave_the_concrete_alone(self):
        keys = beam(FIB, stirrups=[stirrups(100, 200, angle="45 deg", rises="left")])
        served, alone = capacities(keys, "shear", [1000, 5000])
        assert served == close(V_S * 3.5 * sqrt(0.5) / 2.5)
        assert alone == close(0.12 * (1 + sqrt(200 / 550)) * (942 / 1650 * 30) ** (1 / 3) * 165)

    @pytest.mark.parametrize("code", [ACI, FIB, LULEA])
    @pytest.mark.parametrize(
        "wraps", [[], [shear("Heavy fabric", 0, 6000, gap=0, angle="45 deg", rises="left")]]
    )
    def test_shear_that_reverses_gets_no_help_from_sloping_steel_or_fibres(self, code, wraps):
        """Two variable loads, of which the lesser pushes upward and is still too much for the concrete."""
        links = [stirrups(300, 150, angle="45 deg", end=3000), stirrups(300, 150, start=3000)]
        down = [point("variable", 240, 3000)]
        keys = beam(code, bars=[bars(2400, 550), bars(2400, 50)], stirrups=links, loads=down, design=wraps)
        both = changed(keys, loads=[*down, point("variable", -220, 3000)])
        assert "shear" not in failed(verdicts(keys))
        assert "shear" in failed(verdicts(both))


class TestConcrete:
    @staticmethod
    def strength(**concrete):
        """Read back from V_Rd,max = b z ν f_cd / 2 of the 2023 edition, with ν = 0.5 and k_tc = 0.85."""
        keys = beam("en1992-2023", concrete={"strength": None, **concrete}, stirrups=[stirrups(900, 100)])
        return verdicts(keys)["shear"]["capacity"] * 1e3 / (300 * 495 * 0.25 * 0.85 / 1.5)

    @pytest.mark.parametrize(("cube", "cylinder"), [(25, 20), (37, 30), (41, 32.5)])
    def test_cubes_follow_the_strength_classes(self, cube, cylinder):
        assert self.strength(cube_strength=f"{cube} MPa") == close(cylinder)

    @pytest.mark.parametrize(
        ("cores", "slenderness", "expected"),
        [
            ((26, 30, 34), 2, 30 - 3.372 * 4),  # k_n of EN 1990, Table D1: 3.37 for three, 2.00 for eight
            ((30, 31) * 4, 2, 30.5 * (1 - 2.009 * 0.08)),
            ((30, 31) * 4, 1, 0.82 * 30.5 * (1 - 2.009 * 0.08)),
            ((40,) * 29 + (15,), 2, 15),
        ],
    )
    def test_cores_give_a_lower_fractile(self, cores, slenderness, expected):
        found = self.strength(cores=[f"{core} MPa" for core in cores], core_slenderness=slenderness)
        assert found == close(expected)

    def test_cores_bound_the_mean_strength_that_bond_rests_on(self):
        """f_ck + 8 would be 25.2 MPa. fib 90 anchors 226.75 MPa at 38 MPa."""
        cores = {"strength": None, "cores": ["20 MPa", "21 MPa"] * 4, "core_slenderness": 2}
        found = verdicts(beam(FIB, 5, 5, concrete=cores, design=[flexure("Plate 100", 0, 6000)]))
        assert found["end-anchorage"]["capacity"] == close(226.75 * (20.5 / 38) ** (1 / 3))

    @pytest.mark.parametrize(
        "stated", [["pull_off_strength"], ["tensile_strength"], ["pull_off_strength", "tensile_strength"]]
    )
    def test_a_weak_surface_lowers_the_bond_and_a_weaker_one_takes_no_frp(self, stated):
        def plated(strength):
            concrete = dict.fromkeys(stated, strength)
            return verdicts(beam(FIB, 5, 5, concrete=concrete, design=[flexure("Plate 100", 0, 6000)]))

        found = plated("1.6 MPa")
        assert found["end-anchorage"]["capacity"] == close(226.75 * sqrt(1.6 / (0.3 * 30 ** (2 / 3))))
        assert "pull-off" not in failed(found)
        assert "pull-off" in failed(plated("1.4 MPa"))

    def test_cover_to_the_bars_includes_the_stirrups(self):
        links, strip = [stirrups(100, 200, diameter=8)], [flexure("Strip", 0, 6000)]
        keys = beam(section={"cover": None, "cover_to_bars": "27 mm"}, stirrups=links, design=strip)
        found = verdicts(keys)["fit-cover"]
        assert (found["demand"], found["capacity"], found["passed"]) == (20, 19, False)


class TestDamage:
    THREE = 300 * np.pi

    def damaged(self, code=FIB, **damage):
        return beam(code, bars=[bars(self.THREE, 550)], **damage)

    def test_corroded_bars_lose_area_and_regain_their_force_by_bond(self):
        keys = self.damaged(corrosion=[corrosion(30, bars=1, start=2500, end=3500)])
        places = [2500 - L_BD, 2500 - L_BD / 2, 2500, 3000, 3500, 3500 + L_BD]
        assert capacities(keys, "flexure", places) == close(
            M_Rd(self.THREE * np.array([1, 0.85, 0.7, 0.7, 0.7, 1]))
        )

    def test_stretches_of_a_survey_that_meet_do_not_add_up(self):
        survey = [corrosion(30, bars=1, start=2000, end=3000), corrosion(20, bars=1, start=3000, end=4000)]
        found = capacities(self.damaged(corrosion=survey), "flexure", [2500, 3000, 3800])
        assert found == close(M_Rd(self.THREE * np.array([0.7, 0.7, 0.8])))

    def test_corroded_stirrups(self):
        keys = beam(FIB, corrosion=[corrosion(25, stirrups=1, start=500, end=1500)])
        assert capacities(keys, "shear", [400, 600, 1400, 1600]) == close(V_S * np.array([1, 0.75, 0.75, 1]))

    def test_a_cut_bar_is_missed_over_its_development_length_on_both_sides(self):
        keys, places = self.damaged(cuts=[cut(2000, bars=1)]), 2000 + L_BD * np.array([-1, -0.5, 0, 0.5, 1])
        assert capacities(keys, "flexure", places) == close(M_Rd(self.THREE * np.array([6, 5, 4, 5, 6]) / 6))

    def test_a_hook_at_the_bars_end_does_not_anchor_a_cut(self):
        keys = beam(FIB, bars=[bars(self.THREE, 550, development_length=100)], cuts=[cut(2000, bars=1)])
        assert capacities(keys, "flexure", 2000 + L_BD / 2) == close(M_Rd(self.THREE * 5 / 6))

    def test_cuts_are_of_different_bars_and_corrosion_of_those_left(self):
        keys = self.damaged(cuts=[cut(2000, bars=1), cut(2000, bars=1)], corrosion=[corrosion(10, bars=1)])
        assert capacities(keys, "flexure", 2000) == close(M_Rd(0.9 * self.THREE / 3))

    def test_a_cut_leg_is_missed_by_every_crack_that_would_cross_it(self):
        """A 45° crack crosses two stirrups, so four legs. The flattest crack is 1237 mm long."""
        links = {"legs": 2, "diameter": "8 mm", "spacing": "200 mm", "yield_strength": "420 MPa"}
        keys = beam(FIB, stirrups=[links], cuts=[cut(1500, stirrups=1)])
        found = capacities(keys, "shear", [850, 900, 1500, 2100, 2150])
        assert found == close(V_S * 0.32 * np.pi * np.array([1, 0.75, 0.75, 0.75, 1]))

    @pytest.mark.parametrize("code", [ACI, FIB])
    def test_frp_does_not_replace_every_bar(self, code):
        keys = self.damaged(
            code, cuts=[cut(3000, bars=1, count=3)], design=[flexure("Heavy fabric", 0, 6000, layers=4)]
        )
        assert "bare-flexure" in failed(verdicts(keys))

    def test_the_result_says_what_damage_it_leaves_out(self):
        keys = self.damaged(cuts=[cut(2000, bars=1)], corrosion=[corrosion(10, bars=1)])
        content = optimizer.assess(keys).to_dict()
        assert "core-hole" in {item["id"] for item in content["not_checked"]}
        assert any("FRP does not stop" in warning for warning in content["warnings"])


@pytest.mark.parametrize("code", STRENGTHENING)
@pytest.mark.parametrize("seed", range(6))
def test_damage_never_raises_the_strength_of_the_bare_member(code, seed):
    """Every section is tension-controlled, so that ACI's φ stays the same, and its top bars clear the neutral axis."""
    pick = random.Random(seed)
    bend = {"start_bend": "45 deg"} if seed % 2 else {}
    keys = beam(
        code,
        bars=[
            bars(300 * np.pi, 550, plain=pick.random() < 0.5),
            bars(200 * np.pi, pick.uniform(400, 500), start=pick.uniform(600, 1000), **bend),
            bars(200 * np.pi, 35),
        ],
        stirrups=[
            stirrups(32 * np.pi, pick.uniform(120, 260), diameter=8, angle=pick.choice(["90 deg", "60 deg"]))
        ],
    )
    targets = [{"bars": 1}, {"bars": 2}, {"bars": 3}, {"stirrups": 1}]
    pick.shuffle(targets)
    start = pick.uniform(1000, 4000)
    rust = [corrosion(pick.uniform(5, 90), start=start, end=start + 1500, **what) for what in targets[:2]]
    cuts = [cut(pick.uniform(1000, 5000), **what) for what in targets[1:]]
    stages = keys, changed(keys, corrosion=rust), changed(keys, corrosion=rust, cuts=cuts)
    places, lost = np.arange(100, 6000, 100), 0.0  # stations of every stage
    for name in ("tension-force" if code == LULEA else "flexure", "shear"):
        sound, rusty, cored = (capacities(stage, name, places) for stage in stages)
        assert (rusty <= sound * (1 + 1e-6)).all()
        assert (cored <= sound * (1 + 1e-6)).all()
        lost += (sound - cored).sum()
    assert lost > 1
