"""The girders' shares, against reference cases, civilpy and a plain search over the trucks' positions."""

import importlib.util
import random
import sys
from itertools import combinations
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from decks import CASES, FOOT, INCH, assert_meets, european_deck

import optimizer
from optimizer.mechanics.distribution import load_model_1, lrfd
from optimizer.model.deck import Layout


def deck(girders, spacing_ft, de_ft, span_ft, slab_in, Kg_in4, skew_deg=0, diaphragms=False, **_):
    spacing, kerb = spacing_ft * FOOT, de_ft * FOOT
    roadway = (girders - 1) * spacing + 2 * kerb
    layout = Layout(roadway, girders, spacing, kerb, skew=skew_deg, diaphragms=diaphragms)
    return lrfd.Girders(layout, span_ft * FOOT, slab_in * INCH, Kg_in4 * INCH**4)


@pytest.mark.parametrize("name", ["df-wsdot", "df-skew-rigid", "df-three-girders"])
def test_aashtos_factors_meet_the_reference(name):
    given = dict(CASES[name]["inputs"])
    if "Kg_in4" not in given:
        inertia = given["girder_I_in4"] + given["girder_area_in2"] * given["eg_in"] ** 2
        given["Kg_in4"] = given["modular_ratio"] * inertia
    girders = deck(**given)
    found = {
        "design_lanes": lrfd.design_lanes(girders.layout.roadway),
        "Kg_in4": given["Kg_in4"],
        "exterior_lever_one_lane": girders.lever("exterior")[0],
        "exterior_rigid": girders.rigid(),
        "skew_moment": girders.skew_factors()[0],
    }
    for effect in ("moment", "shear"):
        found[f"interior_{effect}_one_lane"], found[f"interior_{effect}_multi_lane"] = girders.interior(
            effect
        )
        found[f"exterior_{effect}_multi_lane"] = girders.exterior(effect)[1]
        found |= {f"g_{effect}_{girder}": getattr(s, effect) for girder, s in girders.shares().items()}
    assert_meets(name, {key: found[key] for key in CASES[name]["expected"]})


def test_a_slabs_strips_meet_the_reference():
    layout = Layout(30 * FOOT, width=34 * FOOT, skew=30)
    one, several = lrfd.strip_widths(layout, 24 * FOOT)
    shares = lrfd.slab_shares(layout, 24 * FOOT, FOOT)
    found = {
        "design_lanes": lrfd.design_lanes(layout.roadway),
        "strip_one_lane_in": one / INCH,
        "strip_multi_lane_in": several / INCH,
        "skew_moment": shares.moment / shares.shear,
        "g_moment_per_ft": shares.moment,
        "g_shear_per_ft": shares.shear,
    }
    assert_meets("slab-strip", found)


@pytest.fixture
def civilpy(monkeypatch):
    """Its one module of formulas. The package around it needs sympy and more, so `pip install --no-deps` will do."""
    if (package := importlib.util.find_spec("civilpy")) is None:
        pytest.skip("civilpy is not installed")
    path = Path(package.origin).parent / "structural" / "aashto" / "lrfd" / "distribution.py"
    spec = importlib.util.spec_from_file_location("civilpy_distribution", path)
    module, labels = importlib.util.module_from_spec(spec), SimpleNamespace(article=lambda *_: lambda f: f)
    monkeypatch.setitem(sys.modules, "civilpy.structural.aashto.lrfd.core", labels)
    monkeypatch.setitem(sys.modules, spec.name, module)
    spec.loader.exec_module(module)
    return module


def test_the_factors_agree_with_civilpy_on_200_decks(civilpy):
    pick = random.Random(18)
    for _ in range(200):
        count, S, d_e = pick.randint(4, 10), pick.uniform(4, 16), pick.uniform(-1, 5.5)
        L, t_s, K_g = pick.uniform(20, 240), pick.uniform(4.5, 12), 10 ** pick.uniform(4, 6.8)
        skew, diaphragms = pick.choice([0, pick.uniform(0, 60)]), pick.random() < 0.5
        roadway = (count - 1) * S + 2 * d_e
        lanes = 2 if 18 <= roadway < 24 else max(int(roadway / 12), 1)
        trucks = [roadway / 2 - 5 - k * min(12, roadway / lanes) for k in range(lanes)]
        rigid = max(row["mR"] for row in civilpy.rigid_rotation_exterior(count, S, trucks)) * diaphragms
        lever = civilpy.lever_rule_exterior(S, d_e)
        moment, shear = (
            civilpy.moment_df_interior(S, L, t_s, K_g, count),
            civilpy.shear_df_interior(S, L, t_s, count),
        )
        on_moment = civilpy.skew_correction_moment(skew, S, L, t_s, K_g)
        on_shear = civilpy.skew_correction_shear(skew, L, t_s, K_g)
        theirs = [
            on_skew * max(factor.one_lane, factor.multi_lane * (lanes > 1), least)
            for factor, on_skew, least in (
                (moment, on_moment, 0),
                (shear, on_shear, 0),
                (civilpy.moment_df_exterior(moment, d_e, lever), on_moment, rigid),
                (civilpy.shear_df_exterior(shear, d_e, lever), on_shear, rigid),
            )
        ]
        ours = deck(count, S, d_e, L, t_s, K_g, skew, diaphragms).shares().values()
        assert [g for shares in ours for g in (shares.moment, shares.shear)] == pytest.approx(
            theirs, rel=1e-9
        )

        slab = Layout(roadway * FOOT, width=(roadway + 3) * FOOT)
        strips = [civilpy.slab_equivalent_strip(L, roadway + 3, lanes, several) for several in (False, True)]
        assert np.array(lrfd.strip_widths(slab, L * FOOT)) / INCH == pytest.approx(strips, rel=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_no_position_of_the_trucks_beats_the_lever_rule(seed):
    """Trucks at steps of half a foot, with any gap between them, on three girders."""
    pick = random.Random(seed)
    S, d_e = pick.randrange(12, 36) / 2, pick.randrange(0, 8) / 2
    girders, roadway = deck(3, S, d_e, 60, 8, 3e5), 2 * S + 2 * d_e
    wheels = np.arange(2, roadway - 8 + 0.25, 0.5)
    lines = {
        "interior": lambda y: np.maximum(1 - abs(y - d_e - S) / S, 0),
        "exterior": lambda y: np.maximum(1 - (y - d_e) / S, 0),
    }
    for name, line in lines.items():
        truck = dict(zip(wheels, (line(wheels) + line(wheels + 6)) / 2, strict=True))
        worst = max(
            presence * sum(truck[y] for y in places)
            for lanes, presence in zip(
                range(1, lrfd.design_lanes(roadway * FOOT) + 1), (1.2, 1, 0.85), strict=False
            )
            for places in combinations(wheels, lanes)
            if all(np.diff(places) >= 10)
        )
        assert max(girders.lever(name)) == pytest.approx(worst)


@pytest.mark.parametrize(
    "name", ["lm1-courbon-edge", "lm1-courbon-inner", "lm1-lever-edge", "lm1-twin-girder"]
)
def test_load_model_1_meets_the_reference(name):
    given = CASES[name]["inputs"]
    places, roadway = given["girder_positions_m"], 1e3 * given["carriageway_m"]
    layout = Layout(roadway, len(places), 1e3 * (places[1] - places[0]))
    method = load_model_1.lever if "lever" in name else load_model_1.courbon
    axles, uniform = load_model_1.worst(
        layout, [method(layout, places.index(given["girder_m"]))], 20e3, "moment"
    )
    found = {"lanes": load_model_1.lanes(layout), "axle_kN": 300 * axles, "uniform_kN_per_m": 27 * uniform}
    assert_meets(name, found | {"tandem_share": axles, "uniform_share": uniform})


def test_an_inner_girder_under_the_lever_rule_has_the_reference_moment():
    forces = optimizer.assess(european_deck(deck={"rated": "interior"})).to_dict()["envelopes"]
    moment = np.interp(10e3, forces["x_mm"], forces["traffic"]["M_max_kNm"])
    assert_meets("lm1-lever-inner", {"midspan_moment_kNm": moment})


def test_unknown_cross_beams_take_the_worse_method():
    def shares(diaphragms):
        found = load_model_1.shares(Layout(10_500, 4, 3000, 750, diaphragms=diaphragms), 24e3)
        return [found[name].moment for name in ("interior", "exterior")]

    assert shares(True) == pytest.approx([185 / 300, 0.85], rel=1e-3)
    assert shares(None) == pytest.approx([shares(False)[0], shares(True)[1]])
    assert shares(False)[0] > shares(True)[0]
