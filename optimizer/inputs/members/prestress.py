"""Tendons, the load at bonding, and the prestrain of a part."""

from collections.abc import Iterator, Sequence

from optimizer.codes.protocol.code import Code
from optimizer.inputs.faults import Faults
from optimizer.inputs.schema.scenario import PartKeys, ScenarioKeys, TendonKeys
from optimizer.inputs.schema.value_types import Measure
from optimizer.mechanics.section import gross
from optimizer.mechanics.shape import outline
from optimizer.messages import say
from optimizer.model.loads import Load
from optimizer.model.market.product import Product
from optimizer.model.member import BarGroup, Member, Tendon
from optimizer.model.scenario import Bonding

DEVELOPMENT = 3.0
"""A strand's development length in transfer lengths, where it is not given (recalled from ACI 318)."""


def read_tendons(keys: ScenarioKeys, faults: Faults) -> Iterator[BarGroup]:
    initial = [given.initial_prestress is not None for given in keys.tendons]
    if any(initial) != all(initial) and initial:
        faults.add("tendons", say("tendons-mixed-prestress"))
    if any(initial) != (keys.concrete.shrinkage is not None):
        faults.add("concrete.shrinkage", say("tendons-shrinkage"))
    least = min(
        [keys.section.height, *(h for z in keys.haunches for h in (z.start_height, z.end_height) if h)]
    )
    for k, given in enumerate(keys.tendons, 1):
        with faults.at(f"tendons.{k}"):
            if given.depth >= least:
                raise ValueError(say("tendons-below-soffit", least=least))
            yield _tendon(given)


def _tendon(given: TendonKeys) -> BarGroup:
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
        given.depth,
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
