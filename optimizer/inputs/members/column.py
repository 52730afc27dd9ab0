"""A column or pier: the keys that it takes, what it must not be, and its jacket."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from optimizer.codes import CODES
from optimizer.codes.protocol import column_cases
from optimizer.codes.protocol.checks import passes
from optimizer.inputs.faults import Faults
from optimizer.inputs.members import reinforcement
from optimizer.inputs.members.column_section import read_column_bars, read_section
from optimizer.inputs.members.concrete import read_concrete
from optimizer.inputs.members.damage import read_damage
from optimizer.inputs.members.geometry import read_cover
from optimizer.inputs.members.loads import Forces
from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.column import ColumnKeys
from optimizer.inputs.schema.scenario import LoadKeys, PartKeys, ScenarioKeys
from optimizer.messages import Units, say
from optimizer.model.column import Column, ColumnLoad, as_column
from optimizer.model.design import Part
from optimizer.model.member import Member
from optimizer.model.scenario import Scenario

FREE_STANDING = 2.1
"""The effective length of a pier that is free at its head, in heights."""
MOST_VARIABLE_LOADS = 8
"""Each is tried on and off, so each doubles the combinations."""
_TAKEN = {
    "": "format name project author units code exposure target_rating column section concrete bars stirrups "
    "corrosion fire loads demands rules catalog search costs design",
    "concrete": "strength cube_strength cores core_slenderness tensile_strength pull_off_strength modulus unit_weight",
    "search": "practice techniques max_layers max_utilisation include exclude",
    "demands": "file program units member permanent variable uls flip",
    "bars": "depth yield_strength count diameter size area modulus plain perimeter",
    "stirrups": "spacing yield_strength legs diameter size area start end",
    "loads": "kind name axial moment shear",
}
"""The keys that a column takes, by their table."""


def describes(keys: ScenarioKeys) -> bool:
    return keys.column is not None


def member_table(keys: ScenarioKeys) -> ColumnKeys:
    assert keys.column
    return keys.column


def read_member(keys: ScenarioKeys, faults: Faults) -> Member:
    given = member_table(keys)
    if CODES[keys.code].column_rules is None:
        codes = [name for name, code in CODES.items() if code.column_rules]
        faults.stop("code", say("column-code-not-covered", code=keys.code, codes=codes))
    for k, load in enumerate(keys.loads, 1):
        if load.kind == "traffic":
            faults.stop(f"loads.{k}.kind", say("column-takes-no-traffic"))
    for key in _unused(keys):
        faults.add(key, say("column-and-member" if key == "member" else "column-key-unused"))
    section = read_section(keys, faults)
    bars, places = read_column_bars(keys, section, given.height, faults)
    if keys.exposure is None:
        faults.warn(say("geometry-exposure-assumed"))
    usual = given.height * (1.0 if given.braced else FREE_STANDING)
    column = Column(
        spans=(given.height,),
        section=section,
        concrete=read_concrete(keys.concrete, Units.named(keys.units), faults),
        bars=bars,
        stirrups=tuple(
            reinforcement.read_stirrups(zone, f"stirrups.{k}", given.height, faults)
            for k, zone in enumerate(keys.stirrups, 1)
        ),
        exposure=keys.exposure or "exterior",
        places=places,
        effective_length=given.effective_length or usual,
        sideways_length=given.effective_length_sideways or given.effective_length or usual,
        braced=given.braced,
        spiral=given.transverse == "spiral",
        corner_radius=keys.section.corner_radius,
    )
    reinforcement.check_layout(column, faults)
    cover = read_cover(keys, column, faults)
    if not column.is_round and cover is None and column.corner_radius is None:
        faults.add("section.cover", say("column-needs-cover"))
    if (column.corner_radius or 0.0) > column.harmless_radius:
        faults.add("section.corner_radius", say("column-radius-too-large", most=column.harmless_radius))
    if not column.braced and column.effective_length < column.length - 1.0:
        faults.add("column.effective_length", say("column-sway-length-short"))
    elif min(column.effective_length, column.sideways_length) < column.length / 2 - 1.0:
        faults.warn(say("column-length-short"))
    if column.spiral and not column.stirrups:
        faults.add("stirrups", say("column-needs-spiral"))
    return replace(column, section=replace(section, cover=cover), damage=read_damage(keys, column, faults))


def _unused(keys: ScenarioKeys) -> Iterator[str]:
    for table, taken in _TAKEN.items():
        given: Keys | list[Keys] | None = getattr(keys, table) if table else keys
        for k, item in enumerate(given, 1) if isinstance(given, list) else [(0, given)]:
            names = (
                [
                    name
                    for name in item.model_fields_set - set(taken.split())
                    if _is_filled(getattr(item, name))
                ]
                if item
                else []
            )
            yield from (".".join(str(step) for step in (table, k, name) if step) for name in sorted(names))
    code = CODES[keys.code]
    assert code.column_rules
    for name in sorted(keys.rules.keys() & code.rules.keys() - set(code.column_rules.heeded.split())):
        yield f"rules.{name}"


def _is_filled(value: object) -> bool:
    """An empty table or list asks for nothing."""
    return bool(value.model_fields_set) if isinstance(value, Keys) else value not in ([], {})


def read_forces(keys: ScenarioKeys, member: Member, folder: Path, faults: Faults) -> Forces:
    loads = tuple(_load(given, k, as_column(member), faults) for k, given in enumerate(keys.loads, 1))
    demands = None
    if keys.demands:
        from optimizer.inputs.forces.column_table import read_column_table

        with faults.at("demands"):
            loads, demands = read_column_table(keys.demands, member, folder, faults)
    if sum(load.kind == "variable" for load in loads) > MOST_VARIABLE_LOADS:
        faults.add("loads", say("column-too-many-loads", most=MOST_VARIABLE_LOADS))
    return Forces(loads, (), demands)


def _load(keys: LoadKeys, number: int, column: Column, faults: Faults) -> ColumnLoad:
    """The shear is at least that which balances the end moments. Its sign is not known, so shears always add."""
    assert keys.kind != "traffic"
    if keys.axial is None and keys.moment is None and keys.shear is None:
        faults.add(f"loads.{number}", say("column-load-empty"))
    top, bottom = (keys.moment[0], keys.moment[-1]) if keys.moment else (0.0, 0.0)
    height, name = column.length, keys.name or f"load {number}"
    shear = max(abs(keys.shear or 0.0), abs(top - bottom) / height)
    if shear and not (column.braced or top or bottom):
        faults.add(f"loads.{number}.moment", say("column-shear-needs-moment", moment=shear * height))
    # A load that is spread over a free-standing pier has the least moment that is usual: half of shear × height.
    elif abs(top) + abs(bottom) < 0.45 * shear * height:
        faults.warn(say("column-shear-unbalanced", name=name, moment=shear * height))
    return ColumnLoad(keys.kind, axial=keys.axial or 0.0, name=name, top=top, bottom=bottom, shear=shear)


def check_scope(scenario: Scenario, faults: Faults) -> None:
    """What only the load combinations show: net tension, biaxial bending, and a slenderness that has no rules."""
    if faults.found:
        return
    code, column = CODES[scenario.code](scenario), as_column(scenario.member)
    assert code.column_rules
    rules, key = code.column_rules(code), "demands" if scenario.demands else "loads"
    cases = column_cases.factored(scenario, code.combinations()["uls"], scenario.target_rating)
    is_loaded = (cases.force != 0) | (cases.moment != 0) | (cases.shear + cases.bulge != 0)
    if (pulled := is_loaded & (cases.force <= 0)).any():
        faults.stop(key, say("column-in-tension", case=str(cases.names[pulled][0])))
    # EN 1992-1-1, 5.8.9 lets each axis be checked alone where one relative eccentricity is a fifth of the other.
    across, along = (
        cases.sideways / column.section.width,
        (abs(cases.moment) + cases.bulge) / column.section.height,
    )
    if (biaxial := (across > 0.2 * along) & (across > cases.force / 30)).any():
        row = int(biaxial.argmax())
        faults.stop(key, say("column-bent-both-ways", case=str(cases.names[row]), moment=cases.sideways[row]))
    for bending in (
        column_cases.bendings(column, cases) if rules.second_order and not rules.checks_slender else ()
    ):
        if not passes((stability := rules.stability(bending)).utilisation).all():
            case = str(cases.names[stability.utilisation.argmax()])
            reason = say("column-slender-not-covered", code=code.name, case=case, sideways=bending.sideways)
            faults.stop("column.height", reason)


def place_part(part: Part, keys: PartKeys, earlier: Sequence[Part], scenario: Scenario) -> Part:
    """By default the corners are rounded as far as the column allows."""
    column = as_column(scenario.member)
    if part.role != "confinement" or earlier:
        raise ValueError(say("column-takes-one-jacket"))
    given = {name for name, value in keys.model_dump(exclude_defaults=True).items() if value}
    taken = {"role", "product", "manufacturer", "face", "start", "end", "layers", "width", "corner_radius"}
    plain = part.start == 0 and part.end > column.length - 1 and keys.angle in (None, 90)
    if given - taken - {"angle", "anchorage"} or set(part.anchorage) != {"bond"} or not plain:
        raise ValueError(say("column-jacket-continuous"))
    if part.product.technique != "sheet":
        raise ValueError(say("unfit-round-a-corner"))
    if column.is_round and keys.corner_radius:
        raise ValueError(say("column-has-no-corners"))
    radius = column.greatest_radius if keys.corner_radius is None else keys.corner_radius
    return column.jacket(part.product, part.layers, radius, part.width)
