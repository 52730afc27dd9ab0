"""Under whole rolls, kits and shifts, the search finds what a plain enumeration finds."""

import random
from dataclasses import replace
from itertools import product

import pytest
from beams import ACI, bars, beam, changed, only, point, stirrups, uniform
from brute_force import BruteForce

from optimizer.checks import design
from optimizer.costing import bill, quantities
from optimizer.inputs.design import read_parts
from optimizer.inputs.faults import Faults
from optimizer.inputs.scenario import load
from optimizer.inputs.schema import PartKeys
from optimizer.studies import member

COARSE = {
    "length_step": "600 mm",
    "max_layers": 2,
    "zones": 2,
    "angles": ["90 deg"],
    "shear_anchorages": ["bond"],
}


def passing(plain, role, face, candidates):
    for _, keys in candidates:
        parts = read_parts([PartKeys.model_validate(part) for part in keys], plain.scenario, Faults("test"))
        if all(check.passed for check in design.of_role(plain.job, role, face, parts)):
            yield parts


def lumpy(keys, seed):
    """Small rolls, kits and shifts that are dear, so that rounding decides."""
    chance = random.Random(seed)
    rates = {
        "fabric_roll": f"{chance.uniform(2, 12):.2f} m",
        "resin_kit": f"{chance.uniform(0.3, 3):.2f} kg",
        "shift": f"{chance.uniform(1, 2):.2f} h",
        "test_area": f"{chance.uniform(1, 3):.2f} m2",
        "wage": f"{chance.uniform(1, 30):.2f} EUR/h",
        "grinding": f"{chance.uniform(0, 60):.2f} EUR/m2",
        "anchor": f"{chance.uniform(10, 100):.2f} EUR",
    }
    return load(
        changed(keys, member={"quantity": chance.choice([1, 2, 5])}, costs={"labour": None, "rates": rates})
    )


def totals(designs, scenario):
    """The least total, and the total of the design that would be cheapest if nothing were rounded up."""
    works = [quantities.works(parts, scenario) for parts in designs]
    smooth = replace(scenario.rates, marginal=True)
    naive = min(works, key=lambda own: bill.amount(own, smooth))
    return min(bill.amount(own, scenario.rates) for own in works), bill.amount(naive, scenario.rates)


def test_zones_of_wraps():
    search = COARSE | {"width_step": "100 mm", "gaps": ["0 mm", "100 mm"], "faces": ["u-wrap"]}
    links = [stirrups(75, 220, end=3000), stirrups(226, 150, start=3000)]
    keys = beam(
        ACI,
        20,
        58,
        concrete={"strength": "45 MPa"},
        bars=[bars(3000, 550, 420)],
        stirrups=links,
        catalog=only("Fabric"),
        search=search,
    )
    plain = BruteForce(keys)
    sizes = [(300, 0), (100, 100), (200, 100), (300, 100)]
    designs = list(passing(plain, "shear", "sides", plain.wraps("Fabric", sizes, until=1800)))

    rounding_decided = 0
    for seed in range(8):
        least, naive = totals(designs, scenario := lumpy(keys, seed))
        assert member.run(scenario, top=1, jobs=1).designs[0].cost.total == pytest.approx(least)
        rounding_decided += naive > least + 1
    assert rounding_decided


def test_strips_clamps_and_wraps_that_share_a_roll():
    search = COARSE | {
        "cut_sheets": False,
        "max_layers": 1,
        "max_count": 2,
        "gaps": ["0 mm", "100 mm"],
        "zones": 1,
    }
    keys = beam(
        stirrups=[stirrups(50, 270, end=1200), stirrups(226, 150, start=1200)],
        loads=[uniform("permanent", 10), uniform("variable", 5), point("variable", 75, 1900)],
        catalog=only("Plate 80", "Fabric", "Heavy fabric"),
        search=search | {"faces": ["soffit", "u-wrap"], "anchorages": ["bond", "u-wrap"]},
    )
    plain, sheets = BruteForce(keys), ("Fabric", "Heavy fabric")
    plain.ends = [x for x in plain.ends if x <= 4200]
    strips = [
        parts
        for (name, sizes), sheet in product(
            [("Plate 80", [(1, 80), (2, 80)]), *((s, [(1, 300)]) for s in sheets)], sheets
        )
        for parts in passing(
            plain, "flexure", "soffit", plain.strips(name, sizes, [(sheet, 1, 300), (sheet, 2, 300)], 1900)
        )
    ]
    wraps = [
        p
        for s in sheets
        for p in passing(plain, "shear", "sides", plain.wraps(s, [(300, 0), (300, 100)], 1200))
    ]
    assert any(len(parts) > 1 for parts in strips)

    for seed in range(3):
        scenario, best = lumpy(keys, seed), {}
        for parts in (a + b for a, b in product(strips, wraps)):
            names, total = (
                (parts[0].product.name, parts[-1].product.name),
                bill.amount(quantities.works(parts, scenario), scenario.rates),
            )
            best[names] = min(total, best.get(names, total))
        found = member.run(scenario, jobs=1).designs
        assert {part.part.role for part in found[0].parts} >= {"flexure", "shear"}
        assert [design.cost.total for design in found] == pytest.approx(sorted(best.values()))
