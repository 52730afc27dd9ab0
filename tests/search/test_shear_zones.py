"""Whole strips in their zones, the shear rows of standard practice, and anchors in the search."""

import random
from itertools import combinations, pairwise, product
from math import radians, sin

import pytest
import random_members
from beams import (
    ACI,
    FIB,
    LULEA,
    bars,
    beam,
    by_id,
    catalog,
    changed,
    flexure,
    keep_out,
    only,
    point,
    shear,
    stirrups,
    verdicts,
)
from brute_force import BruteForce

import optimizer
from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model import strips

PLATE = catalog("laminate", 50, 1.2, 165_000, 2800, 0.017, prestressable="yes")


def weak_in_shear(code, live, practice="standard", **keys):
    steel = {
        "bars": [bars(3000, 550, 420)],
        "stirrups": [stirrups(75, 220) if code == ACI else stirrups(57, 250)],
    }
    steel["concrete"] = {"strength": "45 MPa" if code == ACI else "30 MPa"}
    base = beam(code, 20, live, member={"support_widths": "300 mm"}, catalog=only("Fabric"), **steel)
    return changed(changed(base, search={"practice": practice}), **keys)


def best(keys, **options):
    return optimizer.run(keys, top=1, jobs=1, **options).to_dict()["designs"][0]


def taken(part):
    """The length of member that its strips take up."""
    return (part["count"] - 1) * part["spacing_mm"] + part["width_mm"] / sin(radians(part["angle_deg"]))


@pytest.mark.parametrize(("code", "live", "units"), [(ACI, 60, "si"), (FIB, 38, "si"), (ACI, 60, "us")])
def test_standard_zones_are_upright_whole_round_and_mirrored(code, live, units):
    design = best(weak_in_shear(code, live, units=units))
    zones, step = [p for p in design["parts"] if p["role"] == "shear"], 12.7 if units == "us" else 10
    assert design["conditions"] == []
    assert len(zones) in (2, 4)
    for part, image in zip(zones, zones[::-1], strict=True):
        assert (part["angle_deg"], part["face"] != "sides", part["width_mm"] >= 100) == (90, True, True)
        assert -1e-6 <= part["end_mm"] - part["start_mm"] - taken(part) <= part["gap_mm"] + 1e-6
        assert part["spacing_mm"] / step == pytest.approx(round(part["spacing_mm"] / step))
        assert part["start_mm"] + image["end_mm"] == pytest.approx(6000)
        assert all(part[key] == image[key] for key in ("count", "layers", "width_mm", "gap_mm"))


def test_the_free_search_costs_no_more_and_its_strips_fit_too():
    standard, free = (best(weak_in_shear(FIB, 38, practice)) for practice in ("standard", "free"))
    assert free["cost"]["total"] <= standard["cost"]["total"] + 1e-6
    assert all(taken(p) <= p["end_mm"] - p["start_mm"] + 1e-6 for p in free["parts"] if p["role"] == "shear")


def test_side_strips_are_standard_only_where_no_wrap_can_go():
    keys = weak_in_shear(ACI, 60, catalog=only("Fabric", "Strip"))
    open_soffit, closed = best(keys), best(changed(keys, keep_out=[keep_out("soffit", start=200, end=700)]))
    assert "sides" not in {part["face"] for part in open_soffit["parts"]}
    assert ({part["face"] for part in closed["parts"]}, closed["conditions"]) == ({"sides"}, [])


@pytest.mark.parametrize(("code", "live", "zones"), [(ACI, 58, None), (FIB, 30, None), (LULEA, 6, 3)])
def test_mirrored_zones_cost_what_a_plain_list_of_them_finds(code, live, zones):
    """Under the Luleå method the whole span falls short, so that one stretch crosses the middle."""
    steps = {"length_step": "600 mm", "width_step": "150 mm", "gaps": ["0 mm", "100 mm"], "max_layers": 2}
    keys = weak_in_shear(code, live, member={"support_widths": None})
    keys = changed(keys, stirrups=[stirrups(10, 250)]) if code == LULEA else keys
    keys = changed(keys, search=steps | {"faces": ["u-wrap"], "shear_anchorages": ["bond"], "zones": zones})
    plain = BruteForce(keys)

    def zone(start, end, width, gap, layers):
        count = (end - start + gap) // (width + gap)
        bare = end - start + gap - count * (width + gap)
        if bare <= gap * (2 if end - start == 6000 else 1):
            cost = plain.rate("Fabric", width) * layers * count * plain.girth()
            yield cost, shear("Fabric", start, end, width=width, gap=gap, layers=layers)

    def designs():
        sizes = list(product((150, 300), (0, 100), (1, 2)))
        for count in (1, 2):
            for ends in combinations(range(600, 3001, 600), count):
                spans = list(pairwise((0, *ends)))
                halves = [(span, (6000 - span[1], 6000 - span[0])) for span in spans]
                across = [*halves[:-1], ((spans[-1][0], 6000 - spans[-1][0]),)]
                for layout in [halves] if ends[-1] < 3000 else [across] * (count == 1 or bool(zones)):
                    for chosen in product(sizes, repeat=count):
                        found = [
                            z
                            for pair, size in zip(layout, chosen, strict=True)
                            for span in pair
                            for z in zone(*span, *size)
                        ]
                        if len(found) == sum(map(len, layout)):
                            yield sum(cost for cost, _ in found), [part for _, part in found]

    cost, _ = plain.cheapest(designs())
    assert best(keys)["cost"]["total"] == pytest.approx(cost)


def test_under_aci_fibre_anchors_are_tried_only_on_request():
    tee = {"shape": "tee", "flange_width": "1200 mm", "flange_thickness": "120 mm"}
    keys = weak_in_shear(
        ACI,
        55,
        section=tee,
        concrete={"strength": "25 MPa"},
        catalog=only("Heavy fabric"),
        costs={"anchor": "0.1 EUR"},
    )
    unasked, asked = best(keys), best(changed(keys, search={"shear_anchorages": ["bond", "fibre"]}))
    assert {part["anchorage"] for part in unasked["parts"]} == {"bond"}
    assert ({part["anchorage"] for part in asked["parts"]}, asked["conditions"]) == ({"fibre"}, [])
    assert asked["cost"]["total"] < unasked["cost"]["total"]
    assert by_id(asked["checks"])["anchor"]["passed"]


def test_fibre_anchors_hold_the_ends_of_a_sheet_as_cheaply_as_a_plain_list_finds():
    search = {
        "anchorages": ["bond", "fibre"],
        "length_step": "100 mm",
        "width_step": "100 mm",
        "max_layers": 1,
    }
    keys = beam(ACI, 20, 28, bars=[bars(1300, 550)], stirrups=[stirrups(157, 200)], catalog=only("Fabric"))
    keys = changed(keys, search=search | {"practice": "standard"}, costs={"anchor": "10 EUR"})
    plain = BruteForce(keys)

    def designs():
        for start, width, held in product(range(0, 1000, 100), (100, 200, 300), ("bond", "fibre")):
            cost, parts = plain.strip("Fabric", start, 6000 - start, 1, width, 1, anchorage=held)
            # The sheet carries 0.437 kN for each mm of width, and an anchor 19.7 kN, or 23.9 on a wider sheet.
            yield (
                cost + (held == "fibre") * 2 * 10 * -(-0.437 * width // (19.7 if width == 100 else 23.9)),
                parts,
            )

    cost, (part,) = plain.cheapest(designs())
    assert part["anchorage"] == "fibre"
    assert best(keys)["cost"]["total"] == pytest.approx(cost)


@pytest.mark.parametrize(("length", "kN", "passes"), [(1300, 33, False), (3100, 33, True), (3100, 99, False)])
def test_anchorages_slip(length, kN, passes):
    """33 kN stretch it by 3.33 mm in each metre, so 2 mm are a fifth at 3 m. 99 kN are near its limit."""
    part = flexure("P", 1500, 1500 + length, prestress=f"{kN} kN", anchor_system="bolted plate")
    keys = beam(catalog=PLATE, rules={"max_prestress": 0.6}, design=[part])
    assert verdicts(keys)["anchor-slip"]["passed"] == passes


def short_of_stirrups(seed):
    """Every other member is symmetric, and every other pair is searched freely."""
    draw, code = random.Random(seed), (ACI, FIB, LULEA)[seed % 3]
    search = {
        "practice": ("standard", "free")[seed // 2 % 2],
        "length_step": draw.choice(["200 mm", "250 mm", "300 mm"]),
        "width_step": draw.choice(["50 mm", "100 mm"]),
        "gaps": ["0 mm", "50 mm", "150 mm"],
        "max_layers": 2,
        "shear_anchorages": ["bond", "fibre", "mechanical"],
    }
    keys = weak_in_shear(
        code, draw.uniform(*{ACI: (40, 58), FIB: (22, 36), LULEA: (5, 25)}[code]), search=search
    )
    keys["loads"] += [point("variable", 20, draw.choice([1500, 2000]))] * (seed % 2)
    keys["member"] |= {"quantity": draw.choice([1, 12]), "spans": [draw.choice(["5700 mm", "5830 mm"])]}
    keys["section"] = keys["section"] | {
        "shape": "tee",
        "flange_width": "1200 mm",
        "flange_thickness": "120 mm",
    }
    costs = {"anchor": draw.choice(["0.5 EUR", "5 EUR"])} | draw.choice([{}, {"labour": "112 %"}])
    return keys | {"costs": costs, "catalog": only("Fabric", "Heavy fabric")}


@pytest.mark.parametrize("seed", [2, 4, 5])
def test_pruning_changes_no_zones(seed):
    job = BeamAnalysis(load(short_of_stirrups(seed)))
    pruned = random_members.searched(job, prune=True)
    assert pruned == random_members.searched(job, prune=False)
    assert pruned["ranking"]
    for _, parts in pruned["ranking"]:
        assert parts
        assert not random_members.failures(job, parts)
        assert not any(map(strips.overrun, (part for part in parts if part.role == "shear")))
