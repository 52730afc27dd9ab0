"""The Luleå method against the tables of Persson and Stigsson (2011)."""

import tomllib
from math import sqrt
from pathlib import Path

import numpy as np
import pytest
from beams import by_id, changed, checked, failed, flexure, shear, verdicts, worked
from references import STUDY

import optimizer

SCENARIO = tomllib.loads((Path(__file__).parents[2] / "scenarios" / "odensberg-2011.toml").read_text("utf-8"))
STATIONS = STUDY["member"]["stations_mm"]
SHEET, IMS, BAR = "StoFRP Sheet S 300 C 300", "StoFRP Sheet IMS S 300 C 300", "StoFRP Bar M 10 C"
BONDED = [row for row in STUDY["flexure"]["rows"] if row["product"] != BAR]


def named(row):
    return "-".join(str(row[key]) for key in ("product", "gap_mm", "basis", "case") if key in row)


@pytest.fixture(scope="module")
def result():
    return optimizer.run("odensberg-2011").to_dict()


def best_of(result, role):
    return {entry["product"]: entry for entry in result["by_product"] if entry["role"] == role}


def test_shortfalls(result):
    # The study gives f_yd to 0.1 MPa, which leaves 0.15 kN open on 2945 mm².
    assert result["assessment"]["flexural_shortfall_kN"] == pytest.approx(86.28, abs=0.15)
    largest = max(section["shortfall_kN"] for section in STUDY["shear_demand"]["sections"])
    assert result["assessment"]["shear_shortfall_kN"] == pytest.approx(largest, abs=0.05)


def test_the_winners(result):
    strip, wraps = result["designs"][0]["parts"]
    assert (strip["product"], strip["layers"]) == (SHEET, 1)
    assert strip["cost"] == pytest.approx(7800, rel=0.06)
    assert (wraps["product"], wraps["layers"], wraps["gap_mm"]) == (IMS, 2, 200)
    assert (wraps["anchorage"], wraps["end_mm"] - wraps["start_mm"]) == ("mechanical", 7700)
    assert best_of(result, "shear")[IMS]["cost_per_m"] == pytest.approx(4568, rel=0.005)


def test_the_same_nineteen_bonded_products_pass_in_flexure(result):
    assert len(BONDED) == 19
    assert best_of(result, "flexure").keys() == {row["product"] for row in BONDED}


def test_the_nsm_bar_of_the_study_is_strong_enough_but_its_bond_is_not():
    """Eq. 64 to 69 with design values, for 100 mm² at 245 GPa: the shortfall is 86.3 kN."""
    (row,) = (row for row in STUDY["flexure"]["rows"] if row not in BONDED)
    f_cd, EA = 25 / 1.5, 245e3 / 1.2 * 100
    tau, slip = 0.54 * f_cd**0.5 * 10**0.7, 0.78 * f_cd**0.27 / 14**0.3
    P_max = (tau * 38 * slip * EA) ** 0.5 / 1e3
    bare = verdicts(changed(SCENARIO, design=None))["tension-force"]
    found = verdicts(changed(SCENARIO, design=[flexure(row["product"], 350, 8050)]))["tension-force"]
    assert found["capacity"] - bare["capacity"] == pytest.approx(P_max, rel=0.005)
    assert P_max < 86.3 < row["recomputed_frp_force_kN"]


@pytest.mark.parametrize("row", BONDED, ids=named)
def test_flexural_rows(result, row):
    found = best_of(result, "flexure")[row["product"]]
    assert found["layers"] == row["layers"]
    assert found["frp_force_kN"] == pytest.approx(row["recomputed_frp_force_kN"], rel=0.005)
    assert found["end_mm"] - found["start_mm"] == pytest.approx(row["length_mm"], rel=0.05)
    assert found["cost"] == pytest.approx(row["cost_SEK"], rel=0.06)


@pytest.mark.parametrize("name", [f"StoFRP Plate {size} 50 C" for size in ("E", "S", "IM", "M")])
def test_the_narrow_plates_that_the_study_drops_are_too_weak(name):
    found = verdicts(changed(SCENARIO, design=[flexure(name, 350, 8050, layers=2)]))
    assert "tension-force" in failed(found)


def test_the_bar_that_the_study_drops_crushes_the_concrete():
    found = verdicts(changed(SCENARIO, design=[flexure("StoFRP Bar E 10 C", 350, 8050)]))
    assert "concrete-strain" in failed(found)


@pytest.mark.parametrize("row", BONDED[1::4], ids=named)
def test_bond_at_the_ends(row):
    """The study takes the thickness of one layer here even where there are two."""
    found = checked(changed(SCENARIO, design=[flexure(row["product"], 350, 8050, layers=row["layers"])]))
    root = sqrt(row["layers"])
    assert found["end-force"]["capacity"] == pytest.approx(row["anchorable_force_kN"] / root, rel=0.005)
    assert worked(found["end-length"], "l_e")[0] == pytest.approx(row["bond_length_mm"] * root, rel=0.01)
    assert worked(found["over-reinforcement"], "ε_bi")[0] == pytest.approx(0.00014, abs=1e-5)


def test_the_last_cracks():
    def room(start, end):
        return verdicts(changed(SCENARIO, design=[flexure(SHEET, start, end)]))["end-length"]["capacity"]

    cracks = 900 + room(900, 8050), 7300 - room(350, 7300)
    assert cracks == pytest.approx(STUDY["flexure"]["last_crack_mm"]["recomputed"], abs=2)


def test_nsm_bond():
    found, expected = (
        checked(changed(SCENARIO, design=[flexure(BAR, 350, 8050)])),
        STUDY["flexure"]["nsm_bond"],
    )
    figures = [worked(found["end-force"], symbol)[0] for symbol in ("τ_f", "δ_f", "L_e")]
    keys = "tau_MPa", "slip_mm", "corrected_Le_mm", "corrected_Pmax_kN"
    assert [*figures, found["end-force"]["capacity"]] == pytest.approx([expected[k] for k in keys], rel=0.005)


@pytest.mark.parametrize("gap", [100, 200, 300, 400])
def test_shear_rows(gap):
    found = best_of(
        optimizer.run(changed(SCENARIO, search={"gaps": [f"{gap} mm"]}), top=1).to_dict(), "shear"
    )
    rows = [row for row in STUDY["shear"]["rows"] if row["gap_mm"] == gap]
    assert found.keys() == {row["product"] for row in rows}
    for row in rows:
        entry = found[row["product"]]
        assert entry["layers"] == row["layers"]
        assert entry["frp_shear_kN"] == pytest.approx(row["recomputed_frp_shear_kN"], rel=0.005)
        # Table 48 takes 1.50 wraps a metre at 700 mm centres.
        cost = row["cost_SEK_per_m"] * (1000 / 700 / 1.5 if gap == 400 else 1)
        assert entry["cost_per_m"] == pytest.approx(cost, rel=0.005)


def test_wraps_at_45_degrees_carry_what_upright_ones_do():
    def capacity(angle):
        sizes = {"layers": 2, "gap": 200, "angle": angle, "anchorage": "mechanical"}
        parts = [
            shear(IMS, 350, 4225, **sizes),
            shear(IMS, 4225, 8050, **sizes),
        ]  # one for each sign of shear
        return verdicts(changed(SCENARIO, design=parts))["shear"]["capacity"]

    assert capacity("45 deg") == pytest.approx(102.22 + 245.9, rel=0.001)
    assert capacity("90 deg") == pytest.approx(102.22 + 245.9, rel=0.001)


def on_basis(basis, table):
    """The bridge with its steel unreduced, and the stirrups of the span throughout."""
    return changed(
        SCENARIO,
        rules={"basis": "eurocode" if basis.startswith("tk_bro") else "bbk"},
        bars=[group | {"yield_strength": "309 MPa"} for group in SCENARIO["bars"]],
        stirrups=[{"area": "100.53 mm2", "spacing": "200 mm", "yield_strength": "257.5 MPa"}],
        demands={"table": [["case", "x [mm]", "M [kNm]", "N [kN]", "V [kN]", "shear reduction"], *table]},
    )


@pytest.mark.parametrize("case", STUDY["flexural_shortfall"]["cases"][:3], ids=named)
def test_flexural_shortfall_on_each_basis(case):
    envelope = STUDY["envelopes"][case["basis"]]
    table = [["uls", *row, 0, ""] for row in zip(STATIONS, envelope["M_kNm"], envelope["N_kN"], strict=True)]
    table += [[name, x, 0, "", 0, ""] for name in ("permanent", "variable") for x in STATIONS]

    found = optimizer.assess(on_basis(case["basis"], table)).to_dict()["assessment"]

    tolerance = STUDY["flexural_shortfall"]["tolerance_kN"]
    assert found["flexural_shortfall_kN"] == pytest.approx(case["force_kN"], abs=tolerance)
    # The steel's strength is given to 0.1 MPa, and is entered to 1 MPa.
    assert found["flexural_shortfall_kN"] == pytest.approx(case["recomputed_kN"], abs=0.3)


@pytest.mark.parametrize("case", STUDY["shear_rating"]["cases"], ids=named)
def test_allowed_bogie_load_on_each_basis(case):
    """One section's forces along the whole beam. The study's V_c near a support gives the reduction."""
    permanent, traffic = case["permanent_kN"], case["traffic_B_kN"]
    reduction = 135.52 / case.get("Vc_kN", 135.52)
    shears = {"permanent": permanent, "variable": traffic}
    if case["basis"] == "tk_bro":
        shears = {
            "permanent": permanent / 1.093,
            "variable": traffic,
            "uls": permanent + 1.5 * 0.91 * traffic,
        }
    table = [[name, x, 0, "", V, reduction] for name, V in shears.items() for x in STATIONS]
    steel = [{"area": "2945.24 mm2", "depth": "621.5 mm", "yield_strength": "309 MPa"}]

    found = optimizer.assess(changed(on_basis(case["basis"], table), bars=steel)).to_dict()["assessment"]

    resistance = np.sum([case.get(key, 0) for key in ("Vc_kN", "Vs_kN", "VRds_kN")])
    assert by_id(found["checks"])["shear"]["capacity"] == pytest.approx(resistance, rel=0.005)
    assert 200 * found["rating_factor"] == pytest.approx(case["allowed_B_kN"], rel=0.01)
