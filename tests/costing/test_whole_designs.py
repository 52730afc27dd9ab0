"""Under whole rolls, kits and shifts, the search finds what a plain enumeration finds."""

import random
from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from beams import beam, changed, only, point, stirrups, uniform
from brute_force import BruteForce

from optimizer.costing import bill, quantities, suppliers
from optimizer.costing.tariff import Tariff
from optimizer.inputs.faults import Faults
from optimizer.inputs.scenario import load
from optimizer.inputs.scenario.design import read_parts
from optimizer.inputs.schema.scenario import PartKeys
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search.deficiencies import Deficiency, Stretch
from optimizer.members.beam.search.shear import layouts, schemes, zones
from optimizer.model import strips
from optimizer.model.design import Part
from optimizer.studies import member


def read(plain, candidates):
    for _, keys in candidates:
        yield read_parts([PartKeys.model_validate(part) for part in keys], plain.scenario, Faults("test"))


def passes(plain, parts):
    return all(check.passed for check in checker.check(plain.job, parts).results())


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


def total(parts, scenario, **rates):
    return bill.amount(quantities.works(parts, scenario), replace(scenario.rates, **rates))


def test_strips_clamps_and_wraps_that_share_a_roll():
    keys = beam(
        stirrups=[stirrups(50, 270, end=1200), stirrups(226, 150, start=1200)],
        loads=[uniform("permanent", 10), uniform("variable", 5), point("variable", 75, 1900)],
        catalog=only("Plate 80", "Fabric", "Heavy fabric"),
        search={
            "length_step": "1200 mm",
            "cut_sheets": False,
            "max_layers": 2,
            "max_count": 1,
            "gaps": ["0 mm", "100 mm"],
            "angles": ["90 deg"],
            "zones": 1,
            "faces": ["soffit", "u-wrap"],
            "anchorages": ["bond", "u-wrap"],
            "shear_anchorages": ["bond"],
        },
    )
    plain, sheets, widths = (
        BruteForce(keys),
        ("Fabric", "Heavy fabric"),
        {"Plate 80": 80, "Fabric": 300, "Heavy fabric": 300},
    )
    # Each role is sifted beside parts that are known to pass. An end among the wraps takes no clamp of its own.
    known = tuple(priced.part for priced in member.run(plain.scenario, top=1, jobs=1).designs[0].parts)
    heaviest = next(read(plain, plain.wraps("Heavy fabric", [(300, 0)], 1200)))
    listed = (
        (cost, [part for part in parts if part["role"] == "flexure" or part["start"] != "0 mm"])
        for (name, width), sheet in product(widths.items(), sheets)
        for cost, parts in plain.strips(name, [(1, width)], [(sheet, 1, 300), (sheet, 2, 300)], 1900)
    )
    strips = [
        parts
        for parts in dict.fromkeys(read(plain, listed))
        if parts[0].layers == 1 and passes(plain, parts + heaviest)
    ]
    wraps = [
        p
        for s in sheets
        for p in read(plain, plain.wraps(s, [(300, 0), (300, 100)], 2400))
        if p[0].layers == 1
    ]
    designs, rounding_decided = [a + b for a, b in product(strips, wraps) if passes(plain, a + b)], 0
    assert ("flexure", "u-wrap") in {(part.role, part.anchorage[0]) for part in known if part.start == 0}

    for seed in (0, 26, 34, 52):
        scenario, by_products = lumpy(keys, seed), {}
        for parts in designs:
            by_products.setdefault((parts[0].product, parts[-1].product), []).append(parts)
        best = [min(total(parts, scenario) for parts in own) for own in by_products.values()]
        naive = [
            min(own, key=lambda parts: total(parts, scenario, marginal=True)) for own in by_products.values()
        ]

        assert [found.cost.total for found in member.run(scenario, jobs=1).designs] == pytest.approx(
            sorted(best)
        )
        naive.sort(key=lambda parts: total(parts, scenario, marginal=True))
        rounding_decided += [total(parts, scenario) for parts in naive] != pytest.approx(sorted(best))
    assert rounding_decided


def test_zones_under_any_table_of_passing_layouts():
    """Random tables give the trade-offs between width, plies and spacing that real beams seldom do."""
    keys = beam(
        catalog=only("Fabric"), search={"length_step": "600 mm", "max_layers": 2, "gaps": ["0 mm", "150 mm"]}
    )
    rounding_decided = 0
    for seed in range(12):
        job, chance = BeamAnalysis(scenario := lumpy(keys, seed)), np.random.default_rng(seed)
        x, [fabric] = job.stations.positions, scenario.products
        need = Deficiency("shear", "sides", (Stretch(0, int(np.searchsorted(x, 1800)), 0, 1.1),))
        [reach] = zones.Stretches(job, need).grids()
        frp = next(layouts.families(job, need, fabric))
        passes = chance.random((len(frp), len(reach.x) - 1)) < 0.35
        passes[0] = True
        tariff = Tariff([fabric], scenario.rates)
        family = zones.Family(job, frp, tariff)
        zoning = zones.Zoning(family, reach, np.repeat(passes, np.diff(reach.ends), axis=1), prune=True)
        designs = [
            [family.parts(row, reach, i, j)[0] for row, (i, j) in zip(rows, spans, strict=True)]
            for inner in (0, 1, 2)
            for cuts in combinations((1, 2), inner)
            for spans in [list(pairwise((0, *cuts, 3)))]
            for rows in product(*(np.flatnonzero(passes[:, i:j].all(axis=1)) for i, j in spans))
        ]
        least = min(total(parts, scenario) for parts in designs if not any(map(strips.overrun, parts)))

        found = schemes.Schemes([[[zoning]]], family.columns, tariff, prune=True).cheapest_with(
            tariff.empty, np.inf
        )

        assert total(found.parts, scenario) == pytest.approx(least)
        rounding_decided += total(zoning.lowest_running.parts, scenario) > least + 1
    assert rounding_decided


def test_the_search_prices_as_the_bill_does_under_a_suppliers_terms(tmp_path):
    (quote := tmp_path / "quote.csv").write_text(
        "supplier,product,price [EUR],unit,from quantity\n"
        "Ash,Plate 80,30,m,10\n,Plate 80,22,m,60\n,Fabric,90,8 m roll,\n"
        ",Adhesive,80,6 kg kit,\n,Discount,7,%,\n,Freight,150,,\n,Minimum order,900,,\nBeech,Plate 50,130,7 m piece,\n"
        ",Strip,8,m,\n,Freight,60,,\n",
        "utf-8",
    )
    chance = random.Random(2)
    for costs in ({"labour": None, "site": "bridge"}, {}):
        scenario = load(beam(costs=costs | {"quotes": [str(quote)], "rank_unquoted": True}))
        products = [item for item in suppliers.on_sale(scenario.products, scenario.rates) if item.price]
        tariff = Tariff(products, scenario.rates)
        for _ in range(40):
            parts = [
                Part(
                    "flexure",
                    item,
                    chance.choice(["soffit", "top"]),
                    0,
                    chance.uniform(1e3, 6e3),
                    item.width,
                    chance.randint(1, 9),
                )
                for item in chance.choices(products, k=3)
            ]
            works, takeoff = quantities.works(parts, scenario), tariff.empty
            for work in works:
                columns = tariff.columns(work.product, work.face)
                takeoff = takeoff + tariff.widened(tariff.takeoff(work, columns), columns)
            lines = bill.of_works(works, scenario.rates).lines
            assert tariff.price(takeoff) == pytest.approx(
                sum(float(x.amount) for x in lines if x.stage == "direct")
            )
