"""Where no design passes: the nearest attempt, what blocks it, and the changes that give a design."""

import pytest
import random_members
from beams import FIB, beam, changed, failed, flexure, keep_out, only, stirrups, verdicts

import optimizer
from optimizer.members.beam.kind import StrengthenedBeam

SEARCH = {"practice": "standard", "length_step": "500 mm", "prestress": "0 %"}


def short(variable=25, code="aci-440.2r-17", **changes):
    keys = beam(code, variable=variable, stirrups=[stirrups(226, 150)], catalog=only("Fabric"), search=SEARCH)
    return changed(keys, **changes)


def obstacle(keys):
    content = optimizer.run(keys, top=1, jobs=1).to_dict()
    assert content["status"] == "infeasible"
    return content["obstacle"]


def applied(keys, change):
    """The scenario as the user would change it. An empty value takes the key out."""
    table, _, name = change["key"].partition(".")
    if table == "keep_out":
        return keys | {table: [k for number, k in enumerate(keys[table], 1) if number != int(name)]}
    return changed(keys, **{table: {name: change["value"] or None} if name else float(change["value"])})


def test_wraps_over_too_many_plies_are_named_as_what_blocks():
    """Three plies in flexure are needed, and the wraps that cross them make four."""
    found = obstacle(random_members.member(25))
    check = found["check"]
    assert (check["id"], check["demand"], check["capacity"], check["passed"]) == ("max-layers", 4, 3, False)
    assert not found["nearest"]["passed"]
    assert "search.max_layers" in [change["key"] for change in found["changes"]]


def test_a_check_that_passes_is_never_named_as_what_blocks(monkeypatch, tmp_path):
    monkeypatch.setattr(StrengthenedBeam, "beyond_space", lambda *_: ())
    result = optimizer.run(random_members.member(25), top=1, jobs=1)
    check = result.to_dict()["obstacle"]["check"]
    assert (check["id"], check["passed"]) == ("search-space", False)
    result.save(tmp_path)
    assert "may not choose its parts" in (tmp_path / "report.html").read_text("utf-8")


def test_the_bare_members_failures_do_not_read_as_the_nearest_attempts():
    answer = " ".join(
        optimizer.run(short(search={"max_utilisation": 0.7}), top=1, jobs=1).to_dict()["answer"]
    )
    assert "With no FRP at all it fails" in answer
    assert "As it stands" not in answer


@pytest.mark.parametrize(
    ("keys", "blocking", "key"),
    [
        (short(keep_out=[keep_out("soffit", start=2900, end=3100)]), "flexure", "keep_out.1"),
        (
            short(23, concrete={"strength": "25 MPa"}, rules={"least_strength": "28 MPa"}),
            "substrate",
            "rules.least_strength",
        ),
        (short(limits={"deflection": "L/3000"}), "deflection", "limits.deflection"),
        (short(search={"max_utilisation": 0.7}), "flexure", "search.max_utilisation"),
    ],
)
def test_each_change_gives_the_design_that_it_promises(keys, blocking, key):
    found = obstacle(keys)
    assert found["check"]["id"] == blocking
    assert key in [change["key"] for change in found["changes"]]
    for change in found["changes"]:
        content = optimizer.run(applied(keys, change), top=1, jobs=1).to_dict()
        assert content["designs"][0]["cost"]["total"] == pytest.approx(change["cost"])


def test_a_keep_out_is_named_and_the_target_that_it_leaves_is_given():
    found = obstacle(short(keep_out=[keep_out("soffit", start=2900, end=3100)]))
    assert "keep-out on the soffit from 2.9 to 3.1 m" in found["check"]["note"]
    # φM_n = 0.9 × 942 × 500 × (550 − 30.8) = 220.1 kNm, which 1.2 × 12 + 1.6 × 21.6 kN/m reach over 6 m.
    assert (found["changes"][-1]["key"], found["changes"][-1]["value"]) == ("target_rating", "0.86")


@pytest.mark.parametrize("anchorages", [["bond", "u-wrap"], ["mechanical"]])
def test_the_nearest_attempt_is_as_near_as_any_sheet_over_the_whole_span(anchorages):
    keys = short(31, FIB, search={"anchorages": anchorages, "max_layers": 2, "cut_sheets": False})
    keys = changed(keys, loads=short(38)["loads"])
    nearest = obstacle(keys)["nearest"]
    tried = [
        verdicts(changed(keys, design=[flexure("Fabric", 0, 6000, layers=layers, anchorage=anchorages[-1])]))
        for layers in (1, 2)
    ]
    least = min(
        max(checks[name]["utilisation"] for name in failed(checks) - {"end-clamp"}) for checks in tried
    )
    assert any(part["role"] == "flexure" for part in nearest["parts"])
    assert max(check["utilisation"] for check in nearest["checks"]) <= least + 1e-9
