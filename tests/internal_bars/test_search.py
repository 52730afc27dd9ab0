"""The search for a new member's bars, its reports, and the replacement of an old member."""

import json
import random
from dataclasses import replace
from itertools import product as every

import numpy as np
import pytest
from beams import beam, changed, failed, verdicts
from new_members import cast, member

import optimizer
from optimizer.codes.nbr.figures import curves
from optimizer.codes.nbr.materials import Materials
from optimizer.inputs.market.catalog import load_products
from optimizer.inputs.scenario import load
from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.model.member import Concrete
from optimizer.studies.options.replacement import cheapest_new_member


def only(*names, **search):
    return {"include": [f"Generic {name}" for name in names]} | search


def passes(keys, parts):
    return not failed(verdicts(keys | {"design": parts}))


def pieces(found):
    return sum(part["count"] * part["layers"] for part in found["parts"])


@pytest.mark.parametrize("seed", range(3))
def test_no_fewer_bars_pass_than_the_search_finds(seed):
    """Against every layout written out as a design to check. Odd seeds have two spans, and so two faces."""
    draw, spans = random.Random(seed), 1 + seed % 2
    name, length = draw.choice(["GFRP bar 20", "CFRP bar 12.5"]), 6000 * spans
    keys = member(
        draw.uniform(8, 14),
        draw.uniform(3, 8),
        member={"spans": ["6 m"] * spans},
        section={"height": f"{draw.choice([500, 550])} mm"},
        search=only(name, max_layers=2, max_count=4),
    )
    best = optimizer.run(keys).to_dict()["designs"][0]
    sizes = list(every(range(2, 5), (1, 2)))
    for choice in every(sizes, repeat=spans):
        if sum(count * layers for count, layers in choice) < pieces(best):
            faces = zip(("soffit", "top"), choice, strict=False)
            assert not passes(keys, [cast(name, n, length, layers=k, face=face) for face, (n, k) in faces])
    assert best["passed"]
    assert pieces(best) > 2 * spans, "the case must leave something to try"


def test_screening_changes_no_ranking():
    keys = member(
        search=only("GFRP bar 16", "CFRP bar 10", "CFRP tendon 15.2", max_layers=2, prestress=["50 %"])
    )
    auto, full = (optimizer.run(keys, search=how).to_dict() for how in ("auto", "exhaustive"))
    assert [d["parts"] for d in auto["designs"]] == [d["parts"] for d in full["designs"]]
    assert auto["search"]["evaluated"] < full["search"]["evaluated"]


def test_creep_rupture_sets_the_glass_bars_and_the_cost_is_theirs():
    found = optimizer.run(member(8, 4, search=only("GFRP bar 12.5"))).to_dict()["designs"][0]
    assert found["governing"] == "frp-stress"
    # 122.7 mm² at 0.02 EUR for each mm² and metre, and 30 % of labour.
    assert found["cost"]["total"] == pytest.approx(pieces(found) * 6 * 2.45 * 1.3, rel=1e-6)


@pytest.mark.parametrize(
    "changes",
    [
        {"member": {"spans": ["10 m"]}, "section": {"height": "650 mm"}},
        {"loads": [{"kind": "permanent", "axial": "500 kN"}], "section": {"height": "300 mm"}},
    ],
    ids=["beam", "tie"],
)
def test_tendons_are_found_stored_and_checked_again(tmp_path, changes):
    keys = member(
        **changes, search=only("CFRP tendon 15.2", max_layers=2), costs={"rates": {"jack": "0 EUR"}}
    )
    result = optimizer.run(keys)
    result.save(tmp_path)
    first = result.to_dict()
    again = optimizer.check(keys, design=tmp_path / "results.json").to_dict()
    assert all(part["prestrain"] > 0 for part in first["designs"][0]["parts"])
    assert again["status"] == "strengthened"
    assert again["designs"][0]["cost"] == first["designs"][0]["cost"]
    assert "each jacked to" in str(result)
    assert "Prestress" in [aside["title"] for aside in first["asides"]]


def test_itemised_bars_need_no_resin_grinding_or_access():
    """24 m at 2.45 EUR with 10 % of waste, and 0.03 h/m at 45 EUR; then the sums of any job."""
    keys = member(costs=None, design=[cast("GFRP bar 12.5", 4)])
    cost = optimizer.check(keys).to_dict()["designs"][0]["cost"]
    assert (cost["material"], cost["labour"]) == pytest.approx((24 * 1.1 * 2.45, 24 * 0.03 * 45))
    assert cost["total"] == pytest.approx((cost["material"] + cost["labour"] + 2500) * 1.15 * 1.1)


def test_there_is_nothing_to_assess():
    with pytest.raises(optimizer.InputError, match="no bars to assess"):
        optimizer.assess(member())


def test_a_reserve_is_kept():
    found = optimizer.run(member(search=only("GFRP bar 16", "CFRP bar 10", max_utilisation=0.8))).to_dict()
    used = [c["utilisation"] for d in found["designs"] for c in d["checks"] if c["kind"] != "detailing"]
    assert 0.5 < max(used) <= 0.8


def test_a_member_that_no_bars_can_save_names_what_blocks():
    result = optimizer.run(
        member(section={"height": "250 mm"}, stirrups={"spacing": "75 mm"}, search=only("GFRP bar 20"))
    )
    found = result.to_dict()
    assert (result.status, found["designs"]) == ("infeasible", [])
    assert found["obstacle"]["check"]["id"] == "deflection"
    reasons = {item["product"]: item["reason"] for item in found["rejected"]}
    assert "deflection" in reasons["Generic GFRP bar 20"]


def test_unpriced_bars_are_named_and_never_ranked():
    found = optimizer.run(member(search={"include": ["aramid"]})).to_dict()
    assert found["status"] == "infeasible"
    assert sum("unpriced" in item["reason"] for item in found["rejected"]) == 7


def test_the_shipped_beam_and_its_reports(tmp_path):
    result = optimizer.run("frp-bar-beam")
    result.save(tmp_path)
    found, page = (
        json.loads((tmp_path / "results.json").read_text("utf-8")),
        (tmp_path / "report.html").read_text("utf-8"),
    )
    costs = [design["cost"]["total"] for design in found["designs"]]
    assert costs == sorted(costs)
    assert {"shear", "flexure", "deflection", "crack-width"} <= {
        c["id"] for c in found["designs"][0]["checks"]
    }
    assert page.count('class="anchor rebar"') == pieces(found["designs"][0])
    for words in (
        "Comparison with steel",
        "After 50 years",
        "Moment and curvature",
        "Not checked: anchorage",
    ):
        assert words in page
    assert not any(word in page.lower() for word in ("as it stands", "strengthened", "bonded"))


def test_the_replacement_of_an_old_member_needs_nothing_but_its_scenario():
    old = load(
        beam(corrosion=[{"bars": 1, "loss": "50 %"}], target_rating=1.2, fire={"hot_strength": "80 %"})
    )
    found = cheapest_new_member(old, load_products([], ["fiberline"], None))
    same = changed(
        member(12, 1.2 * 12, rules={"shear": "off"}), stirrups=None, catalog={"shipped": ["fiberline"]}
    )
    direct = optimizer.run(same | {"costs": {"labour": "112 %"}}).to_dict()["designs"][0]
    assert found.works
    assert found.designs[0].cost.total == pytest.approx(direct["cost"]["total"])
    assert found.designs[0].ratings[0].factor >= 1.2
    assert "shear" in [item.id for item in found.not_checked]
    assert not cheapest_new_member(replace(old, products=())).works


def test_the_curve_ends_at_the_strength_and_stiffening_only_lifts_it():
    """The two layers of the multi-layer case, which fail at 134.44 kNm."""
    materials, shape = Materials(Concrete(30)), [Trapezoid(0.0, 500.0, 250.0, 250.0)]
    layers = [
        Layer(A, d, 41_400, strain_limit=0.8 * 552 / 1.25 / 41_400) for A, d in ((603.19, 452), (402.12, 411))
    ]
    plain, stiff = (curves.moment_curvature(shape, materials, layers, 435, area) for area in (0.0, 50e3))
    assert plain[1][-1] == stiff[1][-1] == stiff[1].max() == pytest.approx(134.44e6, rel=0.005)
    # f_ctd W of the gross section, which the bars raise by a few per cent.
    assert 1 < stiff[1][1] / (0.7 * 2.896 / 1.4 * 250 * 500**2 / 6) < 1.06
    gain = np.interp(plain[0][10], *stiff) - plain[1][10]
    pull = 50e3 * 0.7 * 1.448 / (1 + np.sqrt(500 * plain[0][10] * 345))  # the neutral axis lies near 90 mm
    assert 0.8 < gain / (pull * 400) < 1.05


def test_a_tie_cracks_and_then_follows_its_bars():
    strains, forces = curves.force_strain(Materials(Concrete(30)), 90e3, 1e8, 0.0, 1e6, 0.0)
    assert forces[1] == pytest.approx(1.448 * (90e3 + 1e8 / 18_214), rel=1e-3)
    assert forces[2:] == pytest.approx(1e8 * strains[2:])
    assert (strains[-1], forces[-1]) == pytest.approx((0.01, 1e6))


def test_age_warns_when_crushing_turns_into_rupture():
    """Just over balance. Creep doubles the balanced area."""
    keys = member(section={"width": "250 mm"}, design=[cast("CFRP bar 12.5", 3)])
    assert any("would rupture before the concrete crushes" in line for line in optimizer.check(keys).warnings)
    assert not any(
        "would rupture" in line
        for line in optimizer.check(changed(keys, design=[cast("CFRP bar 20", 4)])).warnings
    )
