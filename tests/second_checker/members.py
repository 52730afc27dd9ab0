"""Seeded members that fall somewhat short, and their scenarios. The loads are set by this package's own rules."""

import random
from dataclasses import replace

from second_checker import beam, flexure
from second_checker.data import ACI, CATALOG, FIB, SOFFIT, TOP, Bars, Member, Part, Stirrups, Tendon, products
from second_checker.moments import Moments
from second_checker.section import Section

FRAMES = ("simple", "continuous", "framed")
SHEETS = ("A Fabric 300", "B Fabric 600", "C Wrap 40")
PLATES = ("A Plate 50", "A Plate 80", "B Plate 60", "A Plate 100")
STRIPS = ("A Strip 15", "B Strip 20")


def member(seed):
    """The member and the keys of its scenario. Any six seeds in a row give each frame under each code."""
    draw, code, frame = random.Random(seed), (ACI, FIB)[seed % 2], FRAMES[seed // 2 % 3]
    stressed = (
        (draw.choice([*PLATES[:3], *PLATES]), draw.choice([20, 30, 40])) if draw.random() < 0.3 else None
    )
    made = _with_stirrups(_loaded(_structure(draw, code, frame, stressed), draw, stressed), draw, stressed)
    return made, {
        "name": f"second-{seed}",
        **scenario(made),
        # These limits in service are not checked here, and would leave many members with no winner.
        "rules": {"deflection": "off"} | ({"crack_width": "off"} if code == FIB else {}),
        "catalog": {"files": [str(CATALOG)]},
        "search": _choices(draw, stressed),
    }


def _structure(draw, code, frame, stressed):
    shape = draw.choice(["rectangle", "rectangle", "tee", "tee", "slab"])
    slab = shape == "slab"
    height = draw.choice([200, 240, 280] if slab else [450, 500, 600, 700])
    width = 1000 if slab else draw.choice([250, 300, 350, 400])
    span = height * (draw.uniform(24, 30) if slab else draw.uniform(11, 15) + (3 if stressed else 0))
    shares = {
        "simple": [1],
        "continuous": draw.choice([[1, 1], [1, 0.9], [0.9, 1.1, 0.9]]),
        "framed": draw.choice([[1.2], [1.2], [0.8, 1.2, 0.8]]),
    }[frame]
    strength, cover, diameter = 420 if code == ACI else 500, 25 if slab else 35, 12 if slab else 20
    edge = cover + (0 if slab else 8) + diameter / 2
    ratio = draw.uniform(0.0025, 0.004) if slab else draw.uniform(0.004, 0.008)
    bottom = round(width * height * ratio * (0.7 if frame == "framed" else 1))
    # FRP cannot pass a fixed end, so a single framed span is short in the middle only.
    tops = (0.25, 0.25) if frame == "simple" else (2.2, 2.6) if shares == [1.2] else (1.0, 1.9)
    top = round(bottom * draw.uniform(*tops))
    tendon = None
    if frame == "simple" and not slab and draw.random() < 0.35:
        tendon = Tendon(round(bottom * 0.3), height - 80, draw.choice([950, 1100]), draw.choice([0, 650]))
        bottom = round(bottom * 0.25)
    return Member(
        code=code,
        spans=tuple(200 * round(span * share / 200) for share in shares),
        width=width,
        height=height,
        concrete=draw.choice([30, 35, 40]) + (10 if tendon else 0),
        bars=(Bars(bottom, height - edge, strength, diameter), Bars(top, edge, strength, diameter)),
        tendon=tendon,
        flange=(width + draw.choice([400, 800]), draw.choice([100, 140])) if shape == "tee" else (0, 0),
        slab=slab,
        cover=cover,
        fixed=frame == "framed",
        monolithic=frame == "framed",
        support=draw.choice([300, 400] if frame == "framed" else [0, 200, 300]),
        exposure=draw.choice(["interior", "exterior"]) if code == ACI else "interior",
        bonding=draw.choice([1.0, 1.0, 0.6]),
    )


def _loaded(made, draw, stressed):
    """Loads that bring the bare member to about its strength in flexure, or somewhat beyond it."""
    live = draw.uniform(1.0, 2.2)
    made = replace(made, dead=1.0, live=live)
    if draw.random() < 0.3:
        at = 100 * round(made.spans[0] * draw.uniform(0.35, 0.65) / 100)
        made = replace(made, live=live / 2, points=((live * made.spans[0] / 3, at),))
    moments, bare = Moments(made), {face: Section(made, face).failure().moment for face in (SOFFIT, TOP)}
    if stressed:
        share = draw.uniform(0.15, 0.6)
        reach = {face: _between_passive_and_stressed(made, face, *stressed, share) for face in bare}
    else:
        share = draw.uniform(0.98, 1.2)
        reach = {face: share * bare[face] for face in bare}
    factor = 1 / max(moment / reach[face] for face in bare for _, moment in moments.peaks[face])
    if made.fixed:
        factor = min(factor, *(0.99 * bare[TOP] / moments.eased(TOP, x) for x in (0, made.length)))
    return replace(
        made,
        dead=round(factor, 2),
        live=round(factor * made.live, 2),
        points=tuple((round(factor * force, -2), at) for force, at in made.points),
    )


def _between_passive_and_stressed(made, face, name, level, share):
    """A moment that one laminate reaches only if it is prestressed to this level, in per cent."""
    product, width = products()[name], float(name.split()[-1])
    passive = Part("flexure", product, face, 0, made.length, width)
    stressed = replace(passive, prestrain=level / 100 * product.strength / product.modulus)
    low, high = (flexure.strength(made, [part], face, made.length / 2) for part in (passive, stressed))
    return low + share * (high - low)


def _with_stirrups(made, draw, stressed):
    """Enough of them for most beams, and somewhat too few for the rest."""
    if made.slab:
        return made
    section, cases = Section(made), beam.ultimate(made)
    places = [x + side * (made.support / 2 + section.d) for x in made.supports for side in (-1, 1)]
    demand = max(abs(case.forces(x)[1]) for case in cases for x in places if 0 < x < made.length)
    wanted = demand / draw.choice([0.5, 0.7] if stressed else [0.6, 0.9, 1.05, 1.15])
    strength, spacing = made.bars[0].strength, 25 * int(section.d * 0.45 / 25)
    if made.code == ACI:
        per_length = (wanted / 0.75 - 0.17 * made.concrete**0.5 * made.width * section.d) / section.d
    else:
        per_length = wanted / (2.5 * 0.9 * section.d / 1.15)
    return replace(
        made, stirrups=Stirrups(max(25, round(per_length * spacing / strength)), spacing, strength)
    )


def _choices(draw, stressed):
    """A few products on coarse steps. Prestress wins only where there is no room for enough passive FRP."""
    search = {
        "include": [draw.choice(SHEETS), draw.choice([*PLATES, *STRIPS, *STRIPS])],
        "practice": "free",
        "length_step": "200 mm",
        "width_step": "100 mm",
        "gaps": ["0 mm", "100 mm"],
        "angles": ["90 deg"],
        "max_layers": 4,
        "zones": 2,
        "prestress": ["0 %"],
        "anchorages": draw.choice([["bond", "u-wrap"], ["bond", "u-wrap", "mechanical"]]),
    }
    if not stressed:
        return search
    return search | {
        "include": [stressed[0], *draw.choice([[], [], [], ["B Glass 900"]])],
        "prestress": [f"{stressed[1]} %"],
        "anchorages": ["bond", "u-wrap", "mechanical"],
        "max_layers": 1,
        "max_count": 1,
    }


def scenario(made):
    """The keys that describe the member and its loads."""
    shape = "slab" if made.slab else "tee" if made.flange[0] else "rectangle"
    section = {"shape": shape, "width": _mm(made.width), "height": _mm(made.height), "cover": _mm(made.cover)}
    if shape == "tee":
        section |= {"flange_width": _mm(made.flange[0]), "flange_thickness": _mm(made.flange[1])}
    keys = {
        "code": made.code,
        "exposure": made.exposure,
        "member": {
            "spans": [_mm(span) for span in made.spans],
            "ends": ["fixed" if made.fixed else "pinned"] * 2,
            "support_widths": [_mm(made.support)],
            "monolithic": made.monolithic,
            "add_self_weight": False,
        },
        "section": section,
        "concrete": {"strength": f"{made.concrete} MPa"},
        "bars": [
            {
                "area": f"{bars.area} mm2",
                "diameter": _mm(bars.diameter),
                "depth": _mm(bars.depth),
                "yield_strength": f"{bars.strength} MPa",
            }
            for bars in made.bars
        ],
        "loads": [
            {"kind": "permanent", "uniform": f"{made.dead} kN/m"},
            {"kind": "variable", "uniform": f"{made.live} kN/m"},
            *({"kind": "variable", "point": f"{force} N", "at": _mm(at)} for force, at in made.points),
        ],
        "bonding": {"load": f"{100 * made.bonding} %"},
    }
    if stirrups := made.stirrups:
        keys["stirrups"] = [
            {
                "area": f"{stirrups.area} mm2",
                "spacing": _mm(stirrups.spacing),
                "yield_strength": f"{stirrups.strength} MPa",
            }
        ]
    if tendon := made.tendon:
        keys["tendons"] = [
            {
                "area": f"{tendon.area} mm2",
                "depth": _mm(tendon.depth),
                "strength": f"{tendon.strength} MPa",
                "proof_stress": f"{tendon.proof} MPa",
                "effective_prestress": f"{tendon.prestress} MPa",
            }
            | ({"transfer_length": _mm(tendon.transfer)} if tendon.transfer else {})
        ]
    return keys


def _mm(length):
    return f"{length} mm"
