"""The parts of a design to be checked, from the keys of [[design]]."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from math import radians, sin

from optimizer.codes import CODES
from optimizer.codes.protocol.strengthening import StrengtheningCode
from optimizer.inputs.faults import Faults, stretch
from optimizer.inputs.members import frp_bar_beam as new_member
from optimizer.inputs.members.prestress import with_prestress
from optimizer.inputs.schema.scenario import SIGNS, PartKeys
from optimizer.model.design import SHEAR_FACES, TENSION_FACES, Face, Part, strips_over
from optimizer.model.geometry import greatest_height
from optimizer.model.product import Product
from optimizer.model.scenario import Scenario

_FACES: dict[str, tuple[Face, ...]] = {
    "flexure": (*TENSION_FACES, "sides"),
    "shear": SHEAR_FACES,
    "anchorage": ("u-wrap",),
}


def read_parts(
    given: Sequence[PartKeys], scenario: Scenario, faults: Faults, key: str = "design"
) -> tuple[Part, ...]:
    parts = []
    for k, keys in enumerate(given, 1):
        with faults.at(f"{key}.{k}"):
            parts.append(_part(keys, scenario, f"{key}.{k}", faults))
    new_member.refuse_doubled(parts, scenario, key, faults)
    return tuple(parts)


def _product(keys: PartKeys, products: Sequence[Product]) -> Product:
    def same(written: str | None, name: str) -> bool:
        return written is None or written.casefold().split() == name.casefold().split()

    found = [p for p in products if same(keys.product, p.name) and same(keys.manufacturer, p.manufacturer)]
    if len(found) > 1:
        raise ValueError(
            f"'{keys.product}' is made by {' and '.join(p.manufacturer for p in found)}; add manufacturer"
        )
    if not found:
        close = get_close_matches(keys.product, [product.name for product in products], n=1)
        remedy = f"did you mean '{close[0]}'?" if close else "`frpopt catalog` lists the names"
        maker = f" by {keys.manufacturer}" if keys.manufacturer else ""
        raise ValueError(f"the catalogs have no product '{keys.product}'{maker}; {remedy}")
    return found[0]


def _part(keys: PartKeys, scenario: Scenario, key: str, faults: Faults) -> Part:
    product, member, faces = _product(keys, scenario.products), scenario.member, _FACES[keys.role]
    start, end = stretch(faults, key, keys.start, keys.end, member.length)
    face = keys.face or (
        "soffit" if keys.role == "flexure" else "u-wrap" if product.technique == "sheet" else "sides"
    )
    if face not in faces:
        raise ValueError(f"the face of a part with the role '{keys.role}' is one of {', '.join(faces)}")
    width = keys.width or product.width
    if product.technique != "sheet":
        if abs(width - product.width) > 0.01 * product.width:
            raise ValueError(
                f"only sheets are cut, and {product.name} is {product.width:g} mm wide; leave width out"
            )
        width = product.width
    elif not width:
        raise ValueError(f"{product.name} has no roll width in its catalog; give width")
    if keys.gap is not None and keys.spacing is not None:
        raise ValueError("give gap or spacing, not both")
    anchorage = keys.anchorage[0], keys.anchorage[-1]
    count = keys.count or (2 if (keys.role, face) == ("flexure", "sides") else 1)
    part = Part(keys.role, product, face, start, end, width, count, keys.layers, anchorage=anchorage)
    if new_member.is_new(scenario.code):
        return new_member.read_part(part, keys, scenario)
    return _flexural(part, keys, scenario) if keys.role == "flexure" else _transverse(part, keys)


def _gap(part: Part, keys: PartKeys, sine: float) -> float | None:
    if keys.spacing is None:
        return keys.gap
    gap = keys.spacing * sine - part.layout.footprint.item()
    if gap < -0.5:
        raise ValueError("the spacing is less than the strips' width; it is measured from centre to centre")
    return max(gap, 0.0)


def _flexural(part: Part, keys: PartKeys, scenario: Scenario) -> Part:
    code = CODES[scenario.code](scenario)
    assert isinstance(code, StrengtheningCode)
    if keys.angle is not None:
        raise ValueError("angle belongs to shear parts")
    if part.face == "sides":
        height = scenario.member.section.height
        if part.count != 2 or not height / 2 < (keys.depth or 0.75 * height) <= height - part.width / 2:
            raise ValueError("in flexure the sides take one strip each, in their lower half; give count = 2")
    elif keys.depth is not None:
        height = float(greatest_height(scenario.member, part.start, part.end))
        inside = keys.depth if part.face == "top" else height - keys.depth
        if part.product.technique != "nsm" or not 0 < inside < height / 4:
            raise ValueError(
                "depth is for side strips and NSM, and must put its centre inside the concrete, near its face"
            )
    if keys.middle_gap and (part.count % 2 or part.face == "sides"):
        raise ValueError("middle_gap needs an even count of strips, on the soffit or the top")
    part = replace(part, middle_gap=keys.middle_gap or 0.0)
    gap = _gap(part, keys, 1.0)
    gap = code.detailing.even_gap(part.layout, scenario.member).item() if gap is None else gap
    return with_prestress(
        replace(part, gap=gap, stagger=code.stagger, depth=keys.depth), keys, scenario, code
    )


def _transverse(part: Part, keys: PartKeys) -> Part:
    allowed = ("bond", "mechanical") if part.role == "shear" else ("bond",)
    if len(set(part.anchorage)) > 1 or part.anchorage[0] not in allowed:
        raise ValueError(f"the anchorage of this part is {' or '.join(allowed)}")
    if keys.prestrain or keys.prestress or keys.anchor_system or keys.propped:
        raise ValueError("prestress and propping belong to flexural parts")
    if keys.middle_gap:
        raise ValueError("middle_gap belongs to flexural parts")
    angle = keys.angle or 90.0
    if keys.depth is not None or (part.role == "anchorage" and angle != 90):
        raise ValueError("depth belongs to flexural parts" if keys.depth else "a clamp stands at 90 deg")
    gap = _gap(part, keys, sin(radians(angle)))
    if gap is None and part.role == "shear":
        raise ValueError('needs spacing or gap; a continuous sheet has gap = "0 mm"')
    part = replace(part, gap=gap or 0.0, angle=angle, sign=SIGNS[keys.rises] if angle < 90 else 0)
    count = int(strips_over(part.length, part.spacing).item())
    if keys.count not in (None, count):
        raise ValueError(f"start, end and spacing give {count} strips, not {keys.count}; leave count out")
    return replace(part, count=count)
