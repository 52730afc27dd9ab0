"""The parts of a design to be checked, from the keys of [[design]]."""

from collections.abc import Sequence
from dataclasses import replace

from optimizer.inputs.faults import Faults, did_you_mean
from optimizer.inputs.members import READERS
from optimizer.inputs.ranges import stretch
from optimizer.inputs.schema.scenario import PartKeys
from optimizer.messages import say
from optimizer.model.design import SHEAR_FACES, TENSION_FACES, Face, Part, on_girder
from optimizer.model.loads import GirderName
from optimizer.model.market.product import Product
from optimizer.model.scenario import Scenario

_FACES: dict[str, tuple[Face, ...]] = {
    "flexure": (*TENSION_FACES, "sides"),
    "shear": SHEAR_FACES,
    "anchorage": ("u-wrap",),
    "confinement": ("full-wrap",),
}


def read_parts(
    given: Sequence[PartKeys], scenario: Scenario, faults: Faults, key: str = "design"
) -> tuple[Part, ...]:
    parts: list[Part] = []
    for k, keys in enumerate(given, 1):
        with faults.at(f"{key}.{k}"):
            part = _part(keys, scenario, f"{key}.{k}", faults)
            for girder, member in _members(keys, scenario).items():
                placed = READERS[scenario.kind].place_part(part, keys, on_girder(parts, girder), member)
                parts.append(replace(placed, girder=girder))
    return tuple(sorted(parts, key=lambda part: part.girder == "exterior"))


def _members(keys: PartKeys, scenario: Scenario) -> dict[GirderName | None, Scenario]:
    """In a deck, a part that names no girder goes on each."""
    if scenario.deck is None:
        if keys.girder:
            raise ValueError(say("deck-missing"))
        return {None: scenario}
    girders = [girder for girder in scenario.deck.girders if keys.girder in (None, girder.name)]
    if not girders:
        raise ValueError(say("deck-girder-not-designed", name=keys.girder))
    return {girder.name: scenario.of_girder(girder) for girder in girders}


def _product(keys: PartKeys, products: Sequence[Product]) -> Product:
    def same(written: str | None, name: str) -> bool:
        return written is None or written.casefold().split() == name.casefold().split()

    found = [p for p in products if same(keys.product, p.name) and same(keys.manufacturer, p.manufacturer)]
    if len(found) > 1:
        makers = [product.manufacturer for product in found]
        raise ValueError(say("design-several-makers", product=keys.product, makers=makers))
    if not found:
        remedy = did_you_mean(keys.product, (p.name for p in products)) or say("see-catalog")
        raise ValueError(
            say("design-product-unknown", product=keys.product, manufacturer=keys.manufacturer, remedy=remedy)
        )
    return found[0]


def _part(keys: PartKeys, scenario: Scenario, key: str, faults: Faults) -> Part:
    product, member, faces = _product(keys, scenario.products), scenario.member, _FACES[keys.role]
    given = keys.model_fields_set
    for name in ("start", "end") if keys.role != "confinement" else ():
        if name not in given:
            faults.add(f"{key}.{name}", say("key-missing"))
    start, end = stretch(faults, key, keys.start, keys.end if "end" in given else None, member.length)
    across: Face = "u-wrap" if product.technique == "sheet" else "sides"
    face = keys.face or (faces[0] if keys.role in ("flexure", "confinement") else across)
    if face not in faces:
        raise ValueError(say("design-face-of-role", role=keys.role, faces=faces))
    width = keys.width or product.width
    if product.technique != "sheet":
        if abs(width - product.width) > 0.01 * product.width:
            raise ValueError(say("design-width-not-cut", product=product.name, width=product.width))
        width = product.width
    elif not width:
        raise ValueError(say("design-width-missing", product=product.name))
    if keys.gap is not None and keys.spacing is not None:
        raise ValueError(say("design-gap-and-spacing"))
    anchorage = keys.anchorage[0], keys.anchorage[-1]
    count = keys.count or (2 if (keys.role, face) == ("flexure", "sides") else 1)
    return Part(keys.role, product, face, start, end, width, count, keys.layers, anchorage=anchorage)
