"""The code aashto-lrfr and its rating table, against reference cases and against the checker itself."""

from dataclasses import replace

import numpy as np
import pytest
from beams import changed
from decks import CASES, FOOT, INCH, KIP, KIP_FT, KSI, US_BRIDGE, assert_meets, load_id, rows, tee_bridge

import optimizer
from optimizer import members
from optimizer.codes.aashto import clauses, loads
from optimizer.inputs.scenario import load
from optimizer.mechanics import traffic, vehicles
from optimizer.mechanics.beam import Beam
from optimizer.mechanics.distribution import lrfd
from optimizer.mechanics.distribution.rules import stiffness
from optimizer.members.bridge.rating_table import posting
from optimizer.model.traffic import AxleTrain

TON = 2 * KIP / 1e3


@pytest.fixture(scope="module")
def assessed():
    return optimizer.assess(US_BRIDGE).to_dict()


def by_name(table, names, figure):
    return {name: figure(table[load_id(name)]) for name in names}


def test_the_posted_t_beam_has_the_reference_ratings(assessed):
    expected, table = CASES["tee-all-ratings"]["expected"], rows(assessed["assessment"]["ratings"])
    simplified = optimizer.assess(tee_bridge(rules={"shear_procedure": "simplified"})).to_dict()["assessment"]
    checks = {check["id"]: check for check in assessed["assessment"]["checks"]}
    names, shares = expected["rf_flexure"], assessed["distribution"]
    flexure = assessed["assessment"]["profiles"][0]
    dead, live = (1.25 * 1.332 * 26**2 / 8, 1.75 * shares["interior"]["moment"] * 419.9)
    general = by_name(table, names, lambda row: row["by_check"]["shear"])
    found = {
        **{
            f"g_{effect}_{girder}": shares[girder][effect]
            for girder in shares
            for effect in ("moment", "shear")
        },
        "dv_in": next(
            line["value"] / INCH
            for step in checks["shear"]["working"]
            for line in step["lines"]
            if line["symbol"] == "d_v"
        ),
        "rf_flexure_inventory_midspan": (max(flexure["capacity"]) * 1e6 / KIP_FT - dead) / live,
        "rf_flexure": by_name(table, names, lambda row: row["by_check"]["flexure"]),
        "rf_shear_general_at_dv": general,
        "rf_shear_general_least": general,
        "posting_by_flexure_tons": by_name(
            table,
            expected["posting_by_flexure_tons"],
            lambda row: (row["posting_kN"] or row["weight_kN"]) / TON,
        ),
        "rf_shear_simplified_at_dv": by_name(
            rows(simplified["ratings"]), names, lambda r: r["by_check"]["shear"]
        ),
    }
    assert_meets("tee-all-ratings", found)
    assert assessed["status"] == "deficient"
    assert [name for name, row in table.items() if row["posting_kN"]] == ["su6", "su7"]
    assert [row["level"] for row in table.values()] == ["inventory", "operating", *["legal"] * 9]


def test_the_t_beams_stiffness_and_strength_agree_with_a_hand_calculation():
    """The stem is 15 by 24 in, 15 in below the slab's middle. M_n is A_s f_y (d − a/2), with a = 1.143 in."""
    bridge = load(US_BRIDGE)
    assert stiffness(bridge.member.section) / INCH**4 == pytest.approx(15 * 24**3 / 12 + 15 * 24 * 15**2)
    flexure = members.prepare(bridge).bare_checks()[0]
    assert flexure.capacity * 1e6 == pytest.approx(
        0.9 * 6.89 * 33 * (26.61 - 1.143 / 2) / 12 * KIP_FT, rel=1e-4
    )


def effects(vehicle, spans, x):
    found = traffic.envelope(
        Beam([span * FOOT for span in spans]), vehicle, np.array(x) * FOOT, np.ones(len(x))
    )
    return {name: vars(found.axles)[name] + vars(found.lane)[name] for name in ("M_max", "M_min", "V_max")}


def test_the_vehicles_meet_the_reference():
    names = CASES["vehicles-50ft"]["expected"]["end_shear_kip"]
    found = {name: effects(vehicles.named(load_id(name)), [50], [0, 25]) for name in names}
    moments = {name: each["M_max"][1] / KIP_FT for name, each in found.items()}
    shears = {name: each["V_max"][0] / KIP for name, each in found.items()}
    assert_meets("vehicles-50ft", {"midspan_moment_kipft": moments, "end_shear_kip": shears})
    moment = effects(vehicles.named("type-3s2"), [100], [50])["M_max"][0] / 1.33
    assert_meets("legal-3s2", {"midspan_moment_kipft": moment / KIP_FT})


@pytest.mark.parametrize("span", [40, 100])
def test_hl_93_over_a_pier_meets_the_reference(span):
    whole = vehicles.named("hl-93")
    cases = replace(whole, hogging_trains=()), replace(whole, trains=(AxleTrain((1.0,), ()),)), whole
    one, two, worst = (-effects(case, [span, span], [span])["M_min"][0] / KIP_FT for case in cases)
    assert_meets(
        f"hl93-two-spans-{span}", {"one_vehicle_hogging_kipft": one, "two_trucks_hogging_kipft": two}
    )
    assert worst == pytest.approx(max(one, two))


def test_the_recalled_t_beam_example_is_met(assessed):
    """Its inputs and results are both from memory, so it is no validation against the manual."""
    bridge = load(US_BRIDGE)
    K_g, capacity = (
        stiffness(bridge.member.section),
        assessed["assessment"]["checks"][0]["capacity"] * 1e6 / KIP_FT,
    )
    girders = lrfd.Girders(bridge.deck.layout, 26 * FOOT, 6 * INCH, K_g)
    live = effects(vehicles.named("hl-93"), [26], [13])["M_max"][0] / KIP_FT
    found = {"Kg_in4": K_g / INCH**4, "hl93_midspan_per_lane_kipft": live, "Mn_kipft": capacity / 0.9}
    for effect in ("moment", "shear"):
        found[f"interior_{effect}_one_lane"], found[f"interior_{effect}_multi_lane"] = girders.interior(
            effect
        )
    least = rows(assessed["assessment"]["ratings"])["inventory"]["factor"]
    assert_meets("mbe-a2", found | {"rf_flexure_inventory_midspan": least})


def test_a_convoy_of_type_3_3_is_rated_over_a_pier():
    """By the influence line of two equal spans, M = −a (L² − a²)/(4 L²) for a load at a from an outer support."""
    span, axles = 150, 0.75 * 1.33 * np.array([12, 12, 12, 16, 14, 14] * 2)
    offsets = np.cumsum([0, 15, 4, 15, 16, 4, 30, 15, 4, 15, 16, 4])
    a = np.clip(span - abs(np.arange(-150, 300, 0.1)[:, None] + offsets - span), 0, None)
    by_hand = (a * (span**2 - a**2) / (4 * span**2) @ axles).max() + 0.2 * span**2 / 8
    scenario = load(tee_bridge(member={"spans": [f"{span} ft"] * 2}))
    trucks = next(rated.vehicles for rated in scenario.rating.loads if rated.name == "type-3-3")
    hogging = max(-effects(truck, [span, span], [span])["M_min"][0] for truck in trucks)
    assert hogging / KIP_FT == pytest.approx(by_hand, rel=1e-3)


@pytest.mark.parametrize("name", ["shear-general", "shear-few-stirrups"])
def test_general_shear_meets_the_reference(name):
    given = CASES[name]["inputs"]
    forces = {"M_u": 300 * KIP_FT, "V_u": 95 * KIP, "N_u": 0.0, "V_p": 0.0, "d_v": 30 * INCH}
    web, d_v = {"f_c": 3.5 * KSI, "b_v": 16 * INCH}, forces["d_v"]
    A_v, s = given["stirrup_area_in2"] * INCH**2, given["stirrup_spacing_in"] * INCH
    strain = clauses.steel_strain(F_po=0.0, EA_s=29_000 * KIP * 7.5, **forces)
    r_v = clauses.stirrup_share(q_v=A_v * 40 * KSI / s, u_ksi=KSI, **web)
    beta, theta = clauses.general_procedure(eps_s=strain, r_v=r_v, d_v=d_v, a_g=0.75 * INCH, u_in=INCH)
    V_c = clauses.concrete_shear(beta=beta, d_v=d_v, u_ksi=KSI, **web)
    V_s = clauses.stirrup_shear(A_v=A_v, f_y=40 * KSI, s=s, alpha=90, theta=theta, d_v=d_v)
    V_r = clauses.shear_strength(V_c=V_c, V_s=V_s, V_p=0, V_f=0, psi_f=1, phi_c=1, d_v=d_v, **web)
    T_u = clauses.chord_demand(V_s=V_s, theta=theta, phi=0.9, F_peak=np.inf, **forces)
    kips = {"Vc_kip": V_c, "Vs_kip": V_s, "phiVn_kip": V_r, "longitudinal_demand_kip": T_u}
    assert_meets(
        name, {"strain": strain, "beta": beta, "theta_deg": theta} | {k: v / KIP for k, v in kips.items()}
    )


def test_light_reinforcement_legal_factors_and_postings_meet_the_reference():
    moments = {"M_r": 105.7 * KIP_FT, "M_cr": 174.42 * KIP_FT, "M_u": 194.52 * KIP_FT}
    assert_meets("min-steel-K", {"K": clauses.rated_strength(phi_cs=1, **moments)[1]})
    limits = [posting(36.0, factor) for factor in (0.25, 0.65, 1.1)]
    found = {
        "live_factor": [loads.legal_factor(adtt) for adtt in (500, 1850, 8000, None)],
        "posting_tons": [36.0 if limit is None else limit for limit in limits],
    }
    assert_meets("legal-factor-and-posting", found)


def test_a_run_lifts_the_posting():
    result = optimizer.run(US_BRIDGE, top=1, jobs=1)
    table = rows(result.to_dict()["designs"][0]["ratings"])
    assert result.works
    legal = [row for name, row in table.items() if name.startswith(("type", "su"))]
    assert len(legal) == 7
    assert all(row["factor"] >= 1 and row["posting_kN"] is None for row in legal)


CONTINUOUS = {
    "member": {"spans": ["30 ft", "36 ft"], "support_widths": "18 in"},
    "bars": [
        {"area": "4.5 in2", "depth": "26.6 in", "yield_strength": "40 ksi"},
        {"area": "6 in2", "depth": "3 in", "yield_strength": "40 ksi"},
        {"area": "2 in2", "depth": "26 in", "yield_strength": "40 ksi", "diameter": "1 in"}
        | {"start": "4 ft", "end": "25 ft", "start_bend": "45 deg", "end_bend": "45 deg"},
    ],
    "stirrups": {"area": "0.22 in2", "spacing": "12 in"},
}


@pytest.mark.parametrize("changes", [{}, CONTINUOUS], ids=["simple", "continuous, with bent-up bars"])
def test_the_checker_agrees_with_each_factor_of_the_table(changes):
    """With HL-93 multiplied by a check's factor, the checker finds that check just used up."""
    keys = tee_bridge(rating={"target": "operating"}, **changes)
    row = next(r for r in members.prepare(load(keys)).ratings(()) if r.level == "operating")
    assert row.by_check.keys() == {"flexure", "longitudinal", "shear"}
    for check, factor in row.by_check.items():
        checks = members.prepare(load(changed(keys, target_rating=factor))).bare_checks()
        assert next(c.utilisation for c in checks if c.id == check) == pytest.approx(1, abs=2e-4), check


def test_the_walk_through_quotes_the_shipped_bridges_figures():
    """By hand: φM_n is 0.9 × 7.62 × 40 × (32 − 0.657)/12 = 716.5 kip·ft."""
    found = optimizer.assess("posted-t-beam").to_dict()["assessment"]
    assert found["checks"][0]["capacity"] * 1e6 / KIP_FT == pytest.approx(716.5, rel=1e-3)
    table, page = rows(found["ratings"]), (US_BRIDGE.parents[4] / "docs" / "bridges.md").read_text("utf-8")
    assert f"rates {int(100 * table['inventory']['factor']) / 100} at the inventory level" in page
    assert (
        f"at {table['su6']['posting_kN'] // TON:.0f} and {table['su7']['posting_kN'] // TON:.0f} tons" in page
    )
