"""Tendons, the load at bonding, and the prestress of a part."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from optimizer.codes.protocol.code import Code
from optimizer.inputs.faults import Faults, nearest
from optimizer.inputs.schema.prestress import Measure, TendonKeys
from optimizer.inputs.schema.scenario import PartKeys, ScenarioKeys
from optimizer.mechanics.section import gross
from optimizer.mechanics.shape import outline
from optimizer.model.design import ENDS_OF, Part
from optimizer.model.loads import Load
from optimizer.model.member import BarGroup, Member, Tendon
from optimizer.model.product import Product
from optimizer.model.scenario import Bonding, Scenario

DEVELOPMENT = 3.0
"""A strand's development length in transfer lengths, where it is not given (recalled from ACI 318)."""


def read_tendons(keys: ScenarioKeys, faults: Faults) -> Iterator[BarGroup]:
    initial = [given.initial_prestress is not None for given in keys.tendons]
    if any(initial) != all(initial) and initial:
        faults.add("tendons", "give all tendons by effective_prestress, or all by initial_prestress")
    if any(initial) != (keys.concrete.shrinkage is not None):
        faults.add(
            "concrete.shrinkage", "goes with tendons that have an initial_prestress; give both or neither"
        )
    least = min(
        [keys.section.height, *(h for z in keys.haunches for h in (z.start_height, z.end_height) if h)]
    )
    for k, given in enumerate(keys.tendons, 1):
        with faults.at(f"tendons.{k}"):
            if given.depth >= least:
                raise ValueError(
                    f"lies below the soffit of a section {least:g} mm high; measure from the top face"
                )
            yield _tendon(given)


def _tendon(given: TendonKeys) -> BarGroup:
    if (given.effective_prestress is None) == (given.initial_prestress is None):
        raise ValueError("needs either effective_prestress, after all losses, or initial_prestress")
    if (given.initial_prestress is None) != (given.relaxation is None):
        raise ValueError("needs initial_prestress and relaxation together")
    stress = given.effective_prestress or given.initial_prestress or 0.0
    if not stress < given.proof_stress < given.strength:
        raise ValueError("must have its prestress below its proof_stress, and that below its strength")
    transfer = given.transfer_length
    development = given.development_length or (transfer and DEVELOPMENT * transfer)
    if development and transfer and development <= transfer:
        raise ValueError("must have a development_length above its transfer_length")
    left = stress * (1 - (given.relaxation or 0.0))
    tendon = Tendon(given.strength, given.rupture_strain, left, given.initial_prestress is None, transfer)
    return BarGroup(
        given.area,
        given.depth,
        given.proof_stress,
        given.modulus,
        given.diameter,
        development_length=development,
        tendon=tendon,
    )


def refuse_tendons(member: Member, code: type[Code], faults: Faults) -> None:
    if member.is_prestressed and code.service is None:
        faults.add("tendons", f"{code.name} has no rule for tendons; choose another code")
    elif member.is_prestressed and not member.is_determinate:
        faults.add(
            "tendons", "are not covered in a continuous or fixed-ended member, where their profile matters"
        )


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
            faults.add(
                f"bonding.{key}", 'the permanent load is not uniform, so give a share of it, as in "80 %"'
            )
        return given[1] / total if total > 0 else 1.0

    load, propped = keys.bonding.load, keys.bonding.propped_load
    bonding = Bonding(share("load", load), share("propped_load", propped) if propped else None)
    if bonding.propped_share is not None and bonding.propped_share >= bonding.share:
        faults.add(
            "bonding.propped_load", "is what is left on the member with props, so it must be below the load"
        )
    return bonding


def prestrain_of(keys: PartKeys, product: Product, code: Code) -> float:
    if keys.prestress is None:
        return keys.prestrain or 0.0
    if keys.prestrain is not None:
        raise ValueError("give prestrain or prestress, not both")
    kind, size = keys.prestress
    return (
        size * code.prestress_basis(product) if kind == "share" else size / product.area
    ) / product.modulus


def with_prestress(part: Part, keys: PartKeys, scenario: Scenario, code: Code) -> Part:
    """A flexural part with the prestress and propping that its keys give."""
    if keys.propped and scenario.bonding.propped_share is None:
        raise ValueError("is propped, so the scenario needs bonding.propped_load")
    part, product = replace(part, propped=keys.propped), part.product
    if not (prestrain := prestrain_of(keys, product, code)):
        return part
    if code.service is None:
        raise ValueError(f"is prestressed, which {code.name} cannot check; choose another code")
    systems = {system.name.casefold(): system for system in scenario.anchor_systems}
    name = (keys.anchor_system or "").strip().casefold()
    if not name:
        # As for a passive part, bond alone holds unless the part says otherwise.
        fitting = (
            n
            for n, s in systems.items()
            if product.technique in s.techniques and ENDS_OF[s.hold][0] == keys.anchorage[0]
        )
        name = next(fitting, "bond")
    if name not in systems:
        raise ValueError(f"anchor_system '{name}' is not in the anchorage catalog; {nearest(name, systems)}")
    system, ends = systems[name], part.anchorage
    if "anchorage" not in keys.model_fields_set:
        ends = ENDS_OF[system.hold][0], ENDS_OF[system.hold][0]
    if not set(ends) <= set(ENDS_OF[system.hold]):
        raise ValueError(f"with anchor_system '{name}', anchorage is {' or '.join(ENDS_OF[system.hold])}")
    loss = code.number("prestress_loss")
    return replace(
        part, prestrain=prestrain, tensioning=keys.tensioning, system=system, loss=loss, anchorage=ends
    )
