"""The accompanying forces in a result's factored envelope, against hand calculations."""

import numpy as np
import pytest
from beams import ACI, ANNEX_J, axial, bars, beam, uniform
from force_tables import ROLES, etabs, rows, scenario

import optimizer


def at(result, x):
    frame = result.envelopes
    return frame[(frame["case"] == "uls") & np.isclose(frame["x_mm"], x)].iloc[0]


@pytest.mark.parametrize(
    ("code", "monolithic", "dead", "live"),
    [(ACI, True, 1.2, 1.6), (ANNEX_J, True, 1.35, 1.5), (ANNEX_J, False, 1.35, 1.5)],
)
def test_they_survive_each_rule_for_the_moment_over_a_support(code, monolithic, dead, live):
    """At 4 m, 1 kN/m gives M = 6 and V = -0.5 from its own span of 8 m, and -2 and -0.5 from the other."""
    member = {"spans": ["8 m", "8 m"], "support_widths": "400 mm", "monolithic": monolithic}
    loads = [uniform("permanent", 10), uniform("variable", 20), axial(-100)]
    result = optimizer.assess(beam(code, member=member, loads=loads, bars=[bars(942, 550), bars(942, 50)]))
    middle, support = at(result, 4000), at(result, 8000)
    assert middle["concurrent"]
    assert middle["V_with_M_max_kN"] == pytest.approx(-10 * dead - 10 * live)
    assert middle["M_with_V_min_kNm"] == pytest.approx(40 * dead + 80 * live)
    assert middle["N_with_M_max_kN"] == pytest.approx(-100 * dead)
    assert support["M_with_V_min_kNm"] == pytest.approx(support["M_min_kNm"])
    assert support["M_min_kNm"] > -8 * (10 * dead + 20 * live)


def test_a_table_of_envelopes_is_marked_and_gives_the_larger_bound(tmp_path):
    forces = rows(loads={"D": 21, "L": 22, "U:Max": 60.4, "U:Min": 18.9})
    found = optimizer.assess(scenario({"file": etabs(tmp_path, forces), **ROLES})).to_dict()["envelopes"]
    x, uls = np.array(found["x_mm"]) / 1e3, found["uls"]
    assert not any(uls["concurrent"])
    assert uls["V_with_M_min_kN"] == pytest.approx(60.4 * (4.5 - x), abs=0.01)
    assert "N_with_M_max_kN" not in uls
    assert "concurrent" not in found["permanent"]
