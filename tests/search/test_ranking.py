"""What a run ranks is safe, in order, and the same however it was searched."""

import json

import pytest
from beams import (
    ACI,
    ANNEX_J,
    CNR,
    FIB,
    LULEA,
    as_drawn,
    assert_pass_afresh,
    bars,
    beam,
    changed,
    failed,
    only,
    stirrups,
    uniform,
    verdicts,
)

import optimizer

COARSE = {"length_step": "200 mm", "width_step": "100 mm", "max_layers": 3, "gaps": ["0 mm", "100 mm"]}
LIVE = {ACI: 25, FIB: 22, CNR: 22, ANNEX_J: 22, LULEA: 24, "mean": 60}


def weak_beam(code, **changes):
    """Short in both flexure and shear."""
    links = None if code == "mean" else [stirrups(30, 250)]
    return changed(beam(code, 12, LIVE[code], stirrups=links, search=COARSE), **changes)


def ranking(content):
    return {name: content[name] for name in ("designs", "by_product", "by_supplier", "rejected")}


@pytest.fixture(scope="module", params=list(LIVE))
def run(request):
    keys = weak_beam(request.param)
    content = optimizer.run(keys, top=8, jobs=1).to_dict()
    assert {part["role"] for part in content["designs"][0]["parts"]} >= {"flexure", "shear"}
    return keys, content


def test_every_design_passes_afresh_as_it_is_drawn(run):
    keys, content = run
    assert_pass_afresh(keys, [*content["designs"], *content["by_supplier"]])


def test_a_design_is_checked_again_from_results_json(run, tmp_path):
    keys, content = run
    path, last = tmp_path / "results.json", content["designs"][-1]
    path.write_text(json.dumps(content), "utf-8")

    (again,) = optimizer.check(keys, design=path, rank=last["rank"]).to_dict()["designs"]

    assert again["passed"]
    assert again["cost"]["total"] == pytest.approx(last["cost"]["total"])
    used = [{check["id"]: check["utilisation"] for check in design["checks"]} for design in (again, last)]
    assert used[0] == pytest.approx(used[1], rel=1e-5)


def test_designs_are_cheapest_first_and_every_product_is_accounted_for(run):
    _, content = run
    costs = [round(design["cost"]["total"], 4) for design in content["designs"]]
    assert costs == sorted(costs)
    assert all(entry["cost"]["total"] >= costs[0] - 1e-4 for entry in content["by_supplier"])
    for role in ("flexure", "shear"):
        names = [
            item["product"] for item in content["by_product"] + content["rejected"] if item["role"] == role
        ]
        assert len(names) == len(set(names)) == 8
    assert all(item["reason"] for item in content["rejected"])


def test_neither_pruning_nor_threads_change_the_ranking(run):
    keys, content = run
    assert ranking(optimizer.run(keys, top=8, jobs=3, search="exhaustive").to_dict()) == ranking(content)


def test_a_finer_step_or_a_further_product_never_costs_more():
    """With no clamps. An end that shear wraps clamp is tried at two places only, and those move with the step."""

    def cost(**changes):
        keys = weak_beam(ACI, search={"anchorages": ["bond", "mechanical"]})
        return optimizer.run(changed(keys, **changes), top=1).to_dict()["designs"][0]["cost"]["total"]

    few = only("Plate 80", "Heavy fabric")
    assert cost(search={"length_step": "100 mm"}) <= cost() < cost(catalog=few)


@pytest.mark.parametrize(("code", "axle"), [(ACI, "50 kN"), (FIB, "75 kN")])
def test_a_mirrored_bridge_gets_the_mirrored_design(code, axle):
    length, vehicle = 21_000, {"kind": "traffic", "axles": ["40 kN", axle], "spacings": ["2.1 m"]}

    def design(mirrored):
        def stretch(start, end):
            return (
                {"start": length - end, "end": length - start} if mirrored else {"start": start, "end": end}
            )

        keys = beam(
            code,
            member={
                "spans": ["5.7 m", "8.5 m", "6.8 m"][:: -1 if mirrored else 1],
                "support_widths": "300 mm",
            },
            bars=[bars(760, 550), bars(800, 50), bars(150, 50, diameter=10, **stretch(12_000, 16_500))],
            stirrups=[stirrups(157, 200)],
            loads=[uniform("permanent", 9), uniform("permanent", 3, **stretch(0, 9000)), vehicle],
            search=COARSE,
        )
        return optimizer.run(keys, top=1).to_dict()["designs"][0]

    def places(parts, mirrored):
        found = []
        for part in parts:
            ends = part["start_mm"], part["end_mm"]
            ends = (length - ends[1], length - ends[0]) if mirrored else ends
            sizes = (part[name] for name in ("role", "face", "product", "count", "layers", "width_mm"))
            found.append((*sizes, *map(round, ends)))
        return sorted(found)

    plain, mirror = design(False), design(True)
    assert {part["face"] for part in plain["parts"]} >= {"soffit", "top"}
    assert mirror["cost"]["total"] == pytest.approx(plain["cost"]["total"])
    assert places(mirror["parts"], True) == places(plain["parts"], False)


def test_an_adequate_member_needs_nothing():
    content = optimizer.run(beam()).to_dict()
    (design,) = content["designs"]
    assert (content["status"], design["parts"], design["cost"]["total"]) == ("adequate", [], 0)


def test_the_limit_on_the_bare_member_is_not_cured_by_frp():
    """1.1 D + 0.75 L gives 232 kNm against 220."""
    content = optimizer.run(beam(permanent=40, variable=10, search=COARSE)).to_dict()
    assert (content["status"], content["designs"], content["by_product"]) == ("infeasible", [], [])
    assert content["obstacle"]["check"]["id"] == "bare-flexure"


def test_when_nothing_works_the_nearest_design_carries_the_stated_share():
    keys = beam(
        permanent=5, variable=50, catalog=only("Plate 50"), stirrups=[stirrups(226, 150)], search=COARSE
    )
    content = optimizer.run(keys).to_dict()
    obstacle = content["obstacle"]
    assert (content["status"], content["designs"], obstacle["nearest"]["passed"]) == ("infeasible", [], False)

    nearest = changed(keys, design=[as_drawn(part) for part in obstacle["nearest"]["parts"]])
    assert not failed(verdicts(changed(nearest, target_rating=obstacle["load_share"])))
    assert failed(verdicts(changed(nearest, target_rating=1.001 * obstacle["load_share"])))
