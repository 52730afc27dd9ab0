"""The plainest search over prestress: list every strip as a user would type it, and ask the checker by cost."""

import random
from itertools import product as every
from typing import NamedTuple

from beams import ACI, ANNEX_J, CNR, FIB, bars, beam, flexure, keep_out, mm, stirrups, uniform
from random_members import CATALOG, failures, overtaxed

from optimizer.costing import bill, quantities
from optimizer.inputs.faults import Faults
from optimizer.inputs.scenario import load
from optimizer.inputs.scenario.design import read_parts
from optimizer.inputs.schema.scenario import PartKeys
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import exact

SPAN, STEP = 6000, 1000
SYSTEMS = {"laminate": ("bond", "bolted plate", "clamp", "gradient", "stepwise"), "nsm": ("groove",)}


class Comparison(NamedTuple):
    """Totals, or None where no design was found. `failed` are the checks that the search's design fails."""

    searched: float | None
    listed: float | None
    proven: bool
    parts: tuple
    failed: list


def member(seed):
    """A beam that cracks or fails in its first span. With an odd seed it runs on over a second span."""
    draw, code = random.Random(seed), (ACI, FIB, CNR, ANNEX_J, "mean")[seed % 5]
    keys = beam(
        code,
        member={"spans": [mm(SPAN)] * (1 + seed % 2)},
        section={"cover": "40 mm"},
        bars=[bars(draw.choice([600, 942]), 550), bars(2400, 50)],
        stirrups=[stirrups(226, 150)],
        catalog={"files": [str(CATALOG)]},
        limits={"cracking": "uncracked"} if draw.random() < 0.75 else None,
        bonding={"propped_load": "0 %"} if draw.random() < 0.4 else None,
        keep_out=[keep_out("soffit", start=2000, end=3000)] if draw.random() < 0.25 else None,
        search={
            "include": [draw.choice(["A Plate 50", "A Plate 80", "B Plate 60", "B Strip 20"])],
            "length_step": mm(STEP),
            "max_layers": 1,
            "max_count": 2,
            "anchorages": ["bond", "mechanical"],
            "prestress": [f"{level} %" for level in draw.sample([5, 15, 30, 45], 2)],
            "tensioning": [draw.choice(["member", "frame"])],
        },
    )
    keys["costs"] = {"rates": {"propping": "2 EUR/m"}}

    def loaded(w):
        live = uniform("variable", round(0.6 * w, 2), start=0, end=SPAN)
        return keys | {"loads": [uniform("permanent", round(0.4 * w, 2), start=0, end=SPAN), live]}

    return loaded(overtaxed(loaded, draw.uniform(1.03, 1.25)))


def compare(keys):
    scenario = load(keys)
    job = BeamAnalysis(scenario)

    def total(parts):
        return bill.amount(quantities.works(parts, scenario), scenario.rates)

    def built(typed):
        faults = Faults("test")
        parts = read_parts([PartKeys.model_validate(part) for part in typed], scenario, faults)
        faults.raise_any()
        return parts

    designs = sorted(
        ((total(parts), parts) for parts in map(built, _designs(keys, scenario))), key=lambda d: d[0]
    )
    listed = next((cost for cost, parts in designs if _passes(job, parts)), None)
    found = exact.search(job, prune=True, jobs=1)
    for best in exact.rank(found, 1):
        return Comparison(
            total(best.parts), listed, found.proves(best), best.parts, failures(job, best.parts)
        )
    return Comparison(None, listed, False, (), [])


def _passes(job, parts):
    """Most fail on the soffit, which is quicker to ask about."""
    return all(c.passed for c in checker.of_role(job, "flexure", "soffit", parts)) and not failures(
        job, parts
    )


def _designs(keys, scenario):
    """One part over the middle of the first span: on the soffit, on the sides, or alike on both."""
    options = keys["search"]
    (product,) = (item for item in scenario.products if item.name in options["include"])
    holds = [{"anchorage": list(ends)} for ends in every(options["anchorages"], repeat=2)]
    holds += [
        {"prestress": level, "anchor_system": system, "tensioning": options["tensioning"][0]}
        for level, system in every(options["prestress"], SYSTEMS[product.technique])
    ]
    places = [{"soffit": 1}, {"soffit": 2}]
    if product.technique == "laminate":
        places += [{"sides": 2}, {"soffit": 1, "sides": 2}, {"soffit": 2, "sides": 2}]
    starts, ends = range(0, SPAN // 2, STEP), range(SPAN // 2 + STEP, SPAN + 1, STEP)
    props = [False, True] if "bonding" in keys else [False]
    for hold, place, start, end, propped in every(holds, places, starts, ends, props):
        # The search puts passive strips on the soffit or on the sides, and only prestressed ones on both.
        if len(place) == 1 or "prestress" in hold:
            yield [
                flexure(product.name, start, end, face=face, count=count, propped=propped, **hold)
                for face, count in place.items()
            ]
