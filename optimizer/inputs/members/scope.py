"""Members that the rules cannot judge are refused by name."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from optimizer.codes import CODES
from optimizer.codes.protocol.code import Code
from optimizer.inputs.faults import Faults
from optimizer.inputs.forces.curves import SLACK, peak
from optimizer.inputs.members import precast
from optimizer.messages import say
from optimizer.model.geometry import height_at
from optimizer.model.loads import Curve, Demands, Load
from optimizer.model.member import Member
from optimizer.model.scenario import Scenario

_REFUSED = {
    "openings": r"opening|holes?$",
    "two-way-action": r"two.?way|flat.?(slab|plate)",
    "unbonded-tendons": r"un.?bonded",
    "deep-beams": r"deep.?beam",
    "walls": r"^(shear.?)?walls?$",
}
"""What is not covered, and the words that give it away."""
_REFUSED_WITH = {
    "column": {
        "hollow-piers": r"hollow|^box|^tub|^ring|annul|inner|inside|void|wall.?thickness",
        "biaxial-bending": r"bi.?axial|moment.?([xyz23]|minor|weak|sideways)|^m.?[xyz23]$",
    }
}
"""The same, in a scenario that has this table."""
_KINDS = ("shape", "type", "kind", "action")
_FREE_TABLES = ("rules", "costs", "catalog", "demands", "options")
"""Tables whose keys may be names that the user chose."""
_LEAST_STEP = 0.1
"""Of a case's greatest shear: a smaller drop in it is not taken for a point load."""


def refuse_by_name(content: Mapping[str, Any], faults: Faults) -> None:
    """Keys and kinds that describe such a member get the reason, and not merely "unknown key"."""
    more = {name: sign for table in content for name, sign in _REFUSED_WITH.get(table, {}).items()}
    _refuse(content, _REFUSED | more, faults, "")


def check_scope(scenario: Scenario, faults: Faults) -> None:
    """Of a beam or slab."""
    code = CODES[scenario.code]
    refuse_deep_spans(scenario.member, code, faults)
    precast.need_anchor_price(scenario, faults)
    warn_of_loads_near_supports(scenario.member, code, scenario.loads, scenario.demands, faults)


def _refuse(content: Any, signs: Mapping[str, str], faults: Faults, path: str) -> None:
    if isinstance(content, list):
        for k, item in enumerate(content, 1):
            _refuse(item, signs, faults, f"{path}{k}.")
    elif isinstance(content, Mapping):
        for key, value in content.items():
            words = [str(key), str(value) if key in _KINDS else ""]
            words += ["unbonded"] * (key == "bonded" and value is False)
            if found := [
                name for name, sign in signs.items() if any(re.search(sign, w, re.I) for w in words)
            ]:
                faults.add(f"{path}{key}", say(f"scope-excludes-{found[0]}"))
            elif key not in _FREE_TABLES:
                _refuse(value, signs, faults, f"{path}{key}.")


def refuse_deep_spans(member: Member, code: type[Code], faults: Faults) -> None:
    """A short overhang is common on an ordinary beam, so it only warns, unless it is the whole member."""
    widths, height = dict(member.supports), member.section.height
    for number, (left, right) in enumerate(pairwise(member.nodes), 1):
        clear = right - left - (widths.get(left, 0.0) + widths.get(right, 0.0)) / 2
        overhang = left not in widths or right not in widths
        least = code.deep_beam / (2 if overhang else 1)
        if clear >= least * height:
            continue
        if overhang and len(member.spans) > 1:
            faults.warn(say("scope-short-cantilever", number=number))
        else:
            faults.add(f"member.spans.{number}", say("scope-deep-span", clear=clear, least=least))


def warn_of_loads_near_supports(
    member: Member, code: type[Code], loads: Sequence[Load], demands: Demands | None, faults: Faults
) -> None:
    """Under ACI 318, 9.9.1.1, a point load within 2 h of a support's face makes a deep beam. Axles do not count."""
    if not code.deep_load:
        return
    places = [load.at for load in loads if load.point > 0]
    for table in (demands.permanent, demands.variable, demands.uls) if demands else ():
        places += _point_loads(table.shear) if table and table.shear else ()
    near = {
        round(at, -1): at
        for at in places
        for line, width in member.supports
        if SLACK < abs(at - line) - width / 2 <= code.deep_load * height_at(member, at) + 1e-6
    }
    if near:
        faults.warn(say("scope-load-near-support", places=sorted(near.values())))


def _point_loads(shear: Curve) -> Iterator[float]:
    """Where the shear drops at one station, or between two far more steeply than on either side."""
    x = np.array(shear.x)
    width, drop = np.diff(x), -np.diff([shear.upper, shear.lower]).min(axis=0)
    slope = np.divide(abs(drop), width, out=np.zeros(len(width)), where=width > 0)
    beside = np.maximum(np.append(slope[1:], 0.0), np.append(0.0, slope[:-1]))
    steps = (drop - 2 * beside * width > _LEAST_STEP * peak(shear)) & (len(width) > 2)
    yield from ((x[:-1] + x[1:]) / 2)[steps].tolist()
