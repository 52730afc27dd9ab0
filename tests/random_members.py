"""Seeded random members that fall somewhat short, on coarse steps. The products and prices are made up."""

import random
from functools import partial
from pathlib import Path

from beams import (
    ACI,
    ANNEX_J,
    CNR,
    FIB,
    LULEA,
    bars,
    catalog_of,
    changed,
    keep_out,
    mm,
    point,
    stirrups,
    uniform,
)

from optimizer.inputs.scenario import load
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import exact
from optimizer.members.beam.search.combining import rank_on
from optimizer.search.terms import alternatives, strictest

CATALOG = Path(__file__).parent / "search" / "suppliers.csv"
CODES = (ACI, LULEA, FIB, CNR, ANNEX_J, "mean")
SHEETS = ("A Fabric 300", "B Fabric 600", "B Glass 900", "C Wrap 40")
PLATES = ("A Plate 50", "A Plate 80", "A Plate 100", "B Plate 60", "B Plate 120")
OTHERS = ("A Plate 100 HM", "A Strip 15", "B Strip 20")


def member(seed, products="some"):
    """The keys of a scenario. Any twelve seeds in a row give every code with both cost models.

    `products` is "some" of the catalog of three suppliers, "all" of it, or the "shipped" ones.
    """
    draw, code = random.Random(seed), CODES[seed % len(CODES)]
    keys = {"name": f"random-{seed}", "code": code, "exposure": "interior", **_structure(draw)}
    keys |= {"search": _steps(draw), "catalog": {"files": [str(CATALOG)]}}
    if seed // len(CODES) % 2:
        keys["costs"] = {"site": draw.choice(["building", "bridge"])}
        keys["member"]["quantity"] = draw.choice([1, 1, 6, 25])
    else:
        keys["costs"] = {"labour": "112 %", "anchor": draw.choice(["20 EUR", "300 EUR"])}
    keys = _falling_short(changed(keys, **_conditions(draw, keys)), draw)
    if products == "some":
        some = [*draw.sample(SHEETS, 2), draw.choice(PLATES), draw.choice(OTHERS)]
        return changed(keys, search={"include": some})
    return changed(keys, catalog=None) if products == "shipped" else keys


def ordinary(seed):
    """A member as a user would give it, with the default practice and few keys of [search]. An even seed is symmetric.

    It has some products of each of two suppliers, and one of them is unconfirmed.
    """
    draw, symmetric = random.Random(f"ordinary {seed}"), seed % 2 == 0
    keys = {"name": f"ordinary-{seed}", "code": CODES[seed // 2 % len(CODES)], "exposure": "interior"}
    keys |= _structure(draw) | {"costs": {"site": draw.choice(["building", "bridge"])}}
    keys["search"] = {"length_step": mm(draw.choice([200, 250])), "width_step": mm(draw.choice([50, 100]))}
    keys["catalog"] = _two_systems(draw)
    if symmetric:
        keys["member"]["spans"][-1] = keys["member"]["spans"][0]
    if draw.random() < 0.25:
        start, face = round(draw.uniform(0.02, 0.4) * _length(keys), -1), draw.choice(["soffit", "sides"])
        starts = (start, _length(keys) - start - 300)[: 1 + symmetric]
        keys["keep_out"] = [keep_out(face, start=x, end=x + 300) for x in starts]
    places = [] if symmetric else [round(draw.uniform(0.1, 0.4) * _length(keys), -1)]
    return _falling_short(keys, draw, places, most=1.2)


def _two_systems(draw):
    header, *rows = CATALOG.read_text("utf-8").splitlines()
    names = ["A Fabric 300", "B Fabric 600", draw.choice(PLATES), draw.choice(OTHERS), "B Glass 900"]
    unconfirmed = draw.choice(names[2:])
    rows = [
        f"{row},{'no' if name == unconfirmed else 'yes'}"
        for name in names
        for row in rows
        if f",{name}," in row
    ]
    return catalog_of([f"{header},confirmed", *rows])


def searched(job, *, prune):
    """All that pruning must leave alone, with each design as its cost and parts."""

    def plain(choice):
        return choice and (round(choice.cost, 4), choice.parts)

    found = exact.search(job, prune=prune, jobs=1)
    terms, ranked = strictest(partial(rank_on, found), found.space, 10)
    proof = bool(ranked) and found.proves(ranked[0])
    cheaper = alternatives(partial(rank_on, found), terms, ranked[0]) if ranked else []
    suppliers = sorted({product.supplier for product in job.scenario.products})
    return {
        "ranking": [plain(choice) for choice in ranked],
        "proof": proof,
        "alternatives": [plain(choice) for choice in cheaper],
        "by product": [plain(answer.best) for _, answers in found.by_deficiency for answer in answers],
        "by supplier": [plain(choice) for name in suppliers for choice in exact.rank(found, 1, name)],
    }


def failures(job, parts):
    """The checks that a design fails, but for those on the bare member, which the search does not see."""
    return [
        check.id for check in checker.check(job, parts, with_bare_limits=False).results() if not check.passed
    ]


def features(parts):
    """What a design makes use of."""
    pairs = [
        (a, b) for a in parts for b in parts if (a.role, a.face) == (b.role, b.face) and a.start < b.start
    ]
    found = {
        "shear zones": any(a.role == "shear" and a.end == b.start for a, b in pairs),
        "curtailed plies": any(a.role == "flexure" and b.end < a.end for a, b in pairs),
        "several stretches": any(a.role != "anchorage" and a.end < b.start for a, b in pairs),
        "both faces": {"soffit", "top"} <= {part.face for part in parts},
        "clamps": any(part.role == "anchorage" for part in parts),
        "prestress": any(part.system for part in parts),
        "side strips": any((part.role, part.face) == ("flexure", "sides") for part in parts),
        "props": any(part.propped for part in parts),
    }
    return {name for name, used in found.items() if used}


def overtaxed(loaded, utilisation):
    """About the line load at which the bare member of `loaded(w)` is used so far in bending."""
    w = 30.0
    for _ in range(2):
        w *= (utilisation / _used(loaded(w), in_shear=False)) ** 0.9
    return w


def _structure(draw):
    height, width = draw.randrange(450, 851, 50), draw.randrange(250, 401, 50)
    spans = [draw.randrange(10 * height, 14 * height, 100) for _ in range(draw.choice([1, 1, 1, 2, 2, 3]))]
    section = {"shape": "rectangle", "width": mm(width), "height": mm(height), "cover": "35 mm"}
    if draw.random() < 0.5:
        section |= {"shape": "tee", "flange_width": mm(3 * width), "flange_thickness": "140 mm"}
    area = round(draw.uniform(0.005, 0.011) * width * height)
    steel = [bars(area, height - 55)]
    if len(spans) > 1:
        steel.append(bars(round(area * draw.uniform(1.0, 1.9)), 55))
    return {
        "member": {
            "spans": [mm(span) for span in spans],
            "support_widths": draw.choice(["0 mm", "300 mm"]),
            "add_self_weight": False,
        },
        "section": section,
        "concrete": {"strength": f"{draw.choice([25, 30, 40])} MPa"},
        "bars": steel,
    }


def _steps(draw):
    return {
        "practice": "free",
        "length_step": mm(draw.choice([200, 250, 300])),
        "width_step": mm(draw.choice([100, 150])),
        "max_layers": 3,
        "gaps": ["0 mm", "100 mm", "250 mm"],
        "angles": draw.choice([["90 deg"], ["90 deg"], ["90 deg", "45 deg"]]),
        "zones": draw.choice([2, 3, 3]),
        "prestress": [f"{level} %" for level in draw.sample([10, 20, 30, 40], 2)],
        "tensioning": [draw.choice(["member", "frame"])],
    }


def _conditions(draw, keys):
    code, found = keys["code"], {}
    if draw.random() < 0.35:
        start = round(draw.uniform(0.02, 0.9) * _length(keys), -1)
        found["keep_out"] = [keep_out(draw.choice(["soffit", "sides"]), start=start, end=start + 300)]
    if code != LULEA and draw.random() < 0.3:
        found["limits"] = {"cracking": "uncracked"}
    elif code not in (LULEA, "mean") and draw.random() < 0.2:
        found["limits"] = {"deflection": "L/1500"}
    if draw.random() < 0.4:
        found["bonding"] = {"propped_load": "0 %"}
        if "site" in keys["costs"]:
            found["costs"] = {"rates": {"propping": "1 EUR/m"}}
    if draw.random() < 0.15:
        found["search"] = {"max_utilisation": 0.95}
    return found


def _falling_short(keys, draw, places=None, most=1.3):
    """Loads that overtax the bare member in bending, then stirrups that may be too few."""
    length, dead = _length(keys), draw.uniform(0.2, 0.45)
    if places is None:
        places = [round(draw.uniform(0.1, 0.9) * length, -1) for _ in range(draw.randrange(3))]

    def loaded(w):
        points = (point("variable", round(1.5 * w, 2), at) for at in places)
        spread = uniform("permanent", round(dead * w, 2)), uniform("variable", round((1 - dead) * w, 2))
        return keys | {"loads": [*spread, *points], "stirrups": [stirrups(226, 150)]}

    keys = loaded(overtaxed(loaded, draw.uniform(1.04, most)))
    wanted = draw.choice([0.0, 1.1, 1.3])
    for area in (100, 57, 40, 25) if wanted else ():
        keys["stirrups"] = [stirrups(area, 200)]
        if _used(keys, in_shear=True) > wanted:
            break
    return keys


def _used(keys, *, in_shear):
    checks = checker.check(BeamAnalysis(load(keys)), (), with_bare_limits=False).results()
    return max(c.utilisation for c in checks if c.kind != "detailing" and ("shear" in c.id) == in_shear)


def _length(keys):
    return sum(float(span.split()[0]) for span in keys["member"]["spans"])
