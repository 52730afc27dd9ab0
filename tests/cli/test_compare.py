"""One member under every code."""

import json
from math import sqrt

import openpyxl
import pytest
from beams import ACI, ANNEX_J, CNR, FIB, LULEA, beam, flexure, only

import optimizer

COARSE = {"catalog": only("Plate 100", "Fabric"), "search": {"length_step": "250 mm"}}


@pytest.fixture(scope="module")
def compared():
    keys = beam(ACI, 12, 20, design=[flexure("Plate 100", 0, 6000)], rules={"live_factor": 1.7}, **COARSE)
    return keys, optimizer.compare(keys)


def test_each_design_code_gives_what_it_gives_alone(compared):
    keys, result = compared
    table = result.codes.set_index("code")
    assert set(table.index) == {ACI, FIB, CNR, ANNEX_J, LULEA}
    alone = optimizer.run(keys | {"code": FIB, "rules": {}}, top=1)
    assert table.loc[FIB, "status"] == alone.status
    assert table.loc[FIB, "cost"] == pytest.approx(alone.to_dict()["designs"][0]["cost"]["total"])
    assert "rules.live_factor" in table.loc[FIB, "notes"]
    assert "provisional" in table.loc[ANNEX_J, "trust"]


def test_the_same_plate_debonds_at_each_codes_own_stress(compared):
    stress = compared[1].codes.set_index("code")["sample_frp_stress_MPa"]
    plate = optimizer.catalog(COARSE["catalog"]["files"][0]).set_index("product").loc["Plate 100"]
    E_f, t_f = plate["modulus_MPa"], plate["thickness_mm"]
    assert stress[ACI] == pytest.approx(0.41 * sqrt(30 * E_f / t_f), rel=1e-3)
    k_b = sqrt((2 - 1 / 3) / (1 + 1 / 3))
    assert stress[FIB] == pytest.approx(
        1.8 * 0.17 / 1.5 * k_b * sqrt(2 * E_f * 38 ** (2 / 3) / t_f), rel=1e-3
    )


def test_the_files_hold_the_table(compared, tmp_path):
    workbook, stored = compared[1].save(tmp_path)
    assert json.loads(stored.read_text("utf-8")) == compared[1].to_dict()
    rows = {row[0]: row[1:] for row in openpyxl.load_workbook(workbook).active.iter_rows(values_only=True)}
    assert list(rows["Outcome"]) == compared[1].codes["status"].tolist()


def test_a_code_that_cannot_judge_the_member_says_why():
    table = optimizer.compare(beam(FIB, fire={"hot_strength": "90 %"}, **COARSE)).codes.set_index("code")
    assert table.loc[LULEA, "status"] == "not covered"
    assert "fire" in table.loc[LULEA, "notes"]
