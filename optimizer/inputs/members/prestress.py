"""Tendons, the load at bonding, and the prestrain of a part."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import pi

from optimizer.codes.protocol.code import Code
from optimizer.inputs.faults import Faults
from optimizer.inputs.schema.scenario import DrapeKeys, PartKeys, ScenarioKeys, TendonKeys
from optimizer.inputs.schema.value_types import Measure
from optimizer.mechanics.section import gross
from optimizer.mechanics.shape import outline
from optimizer.messages import say
from optimizer.model.loads import Load
from optimizer.model.market.product import Product
from optimizer.model.member import BarGroup, Drape, Member, Section, Tendon
from optimizer.model.scenario import Bonding

DEVELOPMENT = 3.0
"""A strand's development length in transfer lengths, where it is not given (recalled from ACI 318)."""
TRANSFER, _KSI, _DEEP = 60.0, 6.894757, 24 * 25.4
"""LRFD's transfer length in diameters; its unit of stress; and the height beyond which strands develop more slowly."""


def read_tendons(keys: ScenarioKeys, section: Section, faults: Faults) -> Iterator[BarGroup]:
    initial = [given.initial_prestress is not None for given in keys.tendons]
    if any(initial) != all(initial) and initial:
        faults.add("tendons", say("tendons-mixed-prestress"))
    if any(initial) != (keys.concrete.shrinkage is not None):
        faults.add("concrete.shrinkage", say("tendons-shrinkage"))
    least = min([section.height, *(h for z in keys.haunches for h in (z.start_height, z.end_height) if h)])
    end, widths = keys.member.end_distance, keys.member.support_widths or [0.0]
    pretensioned = section.precast or any(given.transfer_length for given in keys.tendons)
    if end and not (pretensioned and end >= max(widths[0], widths[-1]) / 2):
        faults.add("member.end_distance", say("tendons-end-short"))
    for k, given in enumerate(keys.tendons, 1):
        with faults.at(f"tendons.{k}"):
            depth = _depth(given, given.diameter, section, least)
            bar = _tendon(_pretensioned(given, section) if section.precast else given, depth)
            assert bar.tendon
            drape = _drape(given, depth, section, sum(keys.member.spans))
            yield replace(bar, tendon=replace(bar.tendon, drape=drape, end_distance=end))


def _depth(given: TendonKeys | DrapeKeys, diameter: float | None, section: Section, least: float) -> float:
    """`least` is the member's least height."""
    if (given.depth is None) == (given.above_soffit is None):
        raise ValueError(say("tendons-depth-or-height"))
    depth = given.depth or section.height - (given.above_soffit or 0.0)
    if depth >= least:
        raise ValueError(say("tendons-below-soffit", least=least))
    top, radius = section.precast.top if section.precast else 0.0, (diameter or 0.0) / 2
    if not top + radius < depth < section.height - radius:
        place = {"height": section.height - depth, "low": radius, "high": section.height - top - radius}
        raise ValueError(say("tendons-outside", what="girder" if section.precast else "section", **place))
    return depth


def _drape(given: TendonKeys, depth: float, section: Section, length: float) -> Drape | None:
    if given.drape is None:
        return None
    end_depth = _depth(given.drape, given.diameter, section, section.height)
    if end_depth >= depth:
        raise ValueError(say("tendons-drape-down"))
    if given.drape.harp > length / 2 + 1.0:
        raise ValueError(say("tendons-harp-beyond-middle"))
    return Drape(end_depth, min(given.drape.harp, length / 2))


def _pretensioned(given: TendonKeys, section: Section) -> TendonKeys:
    """With the lengths of LRFD 5.9.4.3 where none are given. The strand is developed to its whole strength."""
    if not (given.diameter and given.effective_prestress):
        raise ValueError(say("girder-strand-keys"))
    kappa = 1.6 if section.height > _DEEP else 1.0
    development = kappa * (given.strength - 2 / 3 * given.effective_prestress) / _KSI * given.diameter
    lengths = {"transfer_length": TRANSFER * given.diameter, "development_length": development}
    return given.model_copy(update={name: getattr(given, name) or size for name, size in lengths.items()})


def _tendon(given: TendonKeys, depth: float) -> BarGroup:
    if (
        given.count
        and given.diameter
        and (each := given.area / given.count) > 1.02 * pi * given.diameter**2 / 4
    ):
        raise ValueError(
            say("tendons-count-too-large", count=given.count, diameter=given.diameter, each=each)
        )
    if (given.effective_prestress is None) == (given.initial_prestress is None):
        raise ValueError(say("tendons-one-prestress"))
    if (given.initial_prestress is None) != (given.relaxation is None):
        raise ValueError(say("tendons-relaxation"))
    stress = given.effective_prestress or given.initial_prestress or 0.0
    if not stress < given.proof_stress < given.strength:
        raise ValueError(say("tendons-stress-order"))
    transfer = given.transfer_length
    development = given.development_length or (transfer and DEVELOPMENT * transfer)
    if development and transfer and development <= transfer:
        raise ValueError(say("tendons-length-order"))
    after_relaxation = stress * (1 - (given.relaxation or 0.0))
    tendon = Tendon(
        given.strength, given.rupture_strain, after_relaxation, given.initial_prestress is None, transfer
    )
    return BarGroup(
        given.area,
        depth,
        given.proof_stress,
        given.modulus,
        given.diameter,
        development_length=development,
        tendon=tendon,
    )


def refuse_tendons(member: Member, code: type[Code], faults: Faults) -> None:
    if member.is_prestressed and code.service is None:
        faults.add("tendons", say("tendons-not-in-code", code=code.name))
    elif member.is_prestressed and not member.is_determinate:
        faults.add("tendons", say("tendons-indeterminate"))


def read_bonding(
    keys: ScenarioKeys, member: Member, loads: Sequence[Load], unit_weight: float, faults: Faults
) -> Bonding:
    def share(key: str, given: Measure) -> float:
        if given[0] == "share":
            return given[1]
        permanent = [load for load in loads if load.kind != "variable"]
        uneven = any(load.point or (load.start, load.end) != (0.0, member.length) for load in permanent)
        weight = unit_weight * float(gross(outline(member.section, member.section.height)).area)
        total = weight + sum(load.uniform for load in permanent)
        if uneven or total <= 0 or (member.haunches and weight):
            faults.add(f"bonding.{key}", say("bonding-load-not-uniform"))
        return given[1] / total if total > 0 else 1.0

    load, propped = keys.bonding.load, keys.bonding.propped_load
    bonding = Bonding(share("load", load), share("propped_load", propped) if propped else None)
    if bonding.propped_share is not None and bonding.propped_share >= bonding.share:
        faults.add("bonding.propped_load", say("bonding-propped-load-high"))
    return bonding


def prestrain_of(keys: PartKeys, product: Product, code: Code) -> float:
    if keys.prestress is None:
        return keys.prestrain or 0.0
    if keys.prestrain is not None:
        raise ValueError(say("design-prestrain-and-prestress"))
    kind, size = keys.prestress
    return (
        size * code.prestress_basis(product) if kind == "share" else size / product.area
    ) / product.modulus
