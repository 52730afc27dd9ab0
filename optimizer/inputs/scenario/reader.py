"""A scenario file, a shipped scenario or a mapping of the same keys, turned into the model."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from optimizer.codes import CODES
from optimizer.codes.protocol.code import Code
from optimizer.inputs.faults import Faults, did_you_mean, nearest, refusal, refuse_newer, worded_in
from optimizer.inputs.forms.scenario_file import parse
from optimizer.inputs.market.reader import read_anchor_systems, read_market
from optimizer.inputs.members import READERS, kind_of, precast, scope
from optimizer.inputs.members.prestress import read_bonding, refuse_tendons
from optimizer.inputs.scenario.as_typed import as_typed
from optimizer.inputs.scenario.deck import with_deck
from optimizer.inputs.scenario.design import read_parts
from optimizer.inputs.scenario.options import read_outlook
from optimizer.inputs.scenario.rules import read_rules
from optimizer.inputs.schema.base import validated
from optimizer.inputs.schema.scenario import FORMAT, LimitKeys, ScenarioKeys, SearchKeys
from optimizer.inputs.shipped import shipped_files
from optimizer.messages import Units, say
from optimizer.model.market.product import Fibre, Product
from optimizer.model.member import LAPS
from optimizer.model.scenario import US_STEPS, Fire, Limits, Scenario, SearchSpace

Source = str | os.PathLike[str] | Mapping[str, Any]

MOST_STATIONS = 20_000
_RANGES = ("steel_range", "frp_range")


def shipped_scenarios() -> dict[str, Path]:
    return shipped_files("scenarios/*.toml")


def locate(source: str | os.PathLike[str]) -> Path:
    path, shipped = Path(source), shipped_scenarios()
    for candidate in (path, Path(f"{path}.toml"), Path(f"{path}.xlsx"), shipped.get(str(source))):
        if candidate and os.path.isfile(candidate):
            return candidate
    raise refusal(source, say("scenario-not-found", remedy=nearest(str(source), shipped)))


def load(source: Source, *, priced: bool = True) -> Scenario:
    """Paths in a file are relative to it; those in a mapping, to the working folder."""
    return from_content(*opened(source), priced=priced)


def opened(source: Source) -> tuple[Mapping[str, Any], str, Path]:
    """A scenario's content before validation, the name of its file, and its folder."""
    if isinstance(source, Mapping):
        return source, "scenario", Path()
    path = locate(source)
    return parse(path), str(path), path.parent


def from_content(content: Mapping[str, Any], file: str, folder: Path, *, priced: bool = True) -> Scenario:
    """`file` names the source in messages, and paths are relative to `folder`. An assessment is not `priced`."""
    faults = Faults(file, priced=priced)
    with worded_in(content.get("units")):
        refuse_newer(file, content.get("format"), FORMAT)
        scope.refuse_by_name(content, faults)
        faults.raise_any()
        if isinstance(name := content.get("code"), str) and name.strip().lower() not in CODES:
            faults.add("code", say("scenario-code-unknown", name=name, remedy=nearest(name, CODES)))
        keys = validated(ScenarioKeys, content, faults)
        faults.raise_any()
        return replace(_scenario(keys, folder, faults), as_typed=tuple(as_typed(content)))


def _scenario(keys: ScenarioKeys, folder: Path, faults: Faults) -> Scenario:
    code, kind = CODES[keys.code], kind_of(keys)
    reader = READERS[kind]
    precast.refuse_other_codes(keys, faults)
    member, table = reader.read_member(keys, faults), reader.member_table(keys)
    member = replace(member, lap=LAPS[keys.units])
    if keys.fire and not code.covers_fire:
        faults.add("fire", say("scenario-fire-not-covered", code=code.name))
    rules, overrides = read_rules(keys.rules, code, Units.named(keys.units), faults)
    refuse_tendons(member, code, faults)
    limits = _limits(keys.limits, code, faults)
    loads, vehicles, demands = reader.read_forces(keys, member, folder, faults)
    if bool(keys.loads) == bool(keys.demands) and (keys.loads or not keys.deck):
        faults.add("loads", say("scenario-loads-or-demands"))
    products, rates = read_market(
        keys.catalog,
        keys.costs,
        folder,
        faults,
        has_traffic=bool(keys.deck) or any(load.kind == "traffic" for load in keys.loads),
        needed=["fire_protection"] if keys.fire and keys.fire.protection else [],
    )
    for name in keys.limits.model_fields_set & set(_RANGES) if not (vehicles or keys.deck) else ():
        faults.add(f"limits.{name}", say("scenario-range-without-traffic"))
    unit_weight = keys.concrete.unit_weight if table.add_self_weight and not keys.demands else 0.0
    scenario = Scenario(
        name=(keys.name or "").strip() or Path(faults.file).stem,
        project=(keys.project or "").strip(),
        author=(keys.author or "").strip(),
        units=keys.units,
        code=keys.code,
        kind=kind,
        member=member,
        loads=loads,
        vehicles=vehicles,
        demands=demands,
        unit_weight=unit_weight,
        target_rating=keys.target_rating,
        best_estimate=keys.best_estimate,
        rules=rules,
        overrides=overrides,
        limits=limits,
        bonding=read_bonding(keys, member, loads, unit_weight, faults),
        anchor_systems=read_anchor_systems(keys.catalog, folder, rates),
        fire=Fire(keys.fire.hot_strength, keys.fire.protection) if keys.fire else None,
        products=products,
        space=precast.narrowed(_space(keys.search, keys.units, member.length, products, faults), member),
        rates=replace(rates, groove=code.detailing.groove),
        quantity=table.quantity,
        outlook=read_outlook(keys.options, keys.target_rating, rates, faults),
        source=Path(faults.file).name,
    )
    reader.check_scope(scenario, faults)
    scenario = with_deck(scenario, keys, faults)
    design = read_parts(keys.design, scenario, faults) if products else ()
    faults.raise_any()
    return replace(scenario, design=design, warnings=tuple(dict.fromkeys(faults.warnings)))


def _limits(keys: LimitKeys, code: type[Code], faults: Faults) -> Limits:
    given: dict[str, Any] = keys.model_dump(exclude_none=True)
    if isinstance(keys.cracking, float):
        given["crack_width"] = given.pop("cracking")
    for name in sorted(given.keys() - {*code.limits, *_RANGES}):
        if name == "crack_width":
            faults.add("limits.cracking", say("scenario-no-crack-check", code=code.name))
        else:
            faults.add(f"limits.{name}", say("scenario-no-such-limit", code=code.name))
    return Limits(**given)


def _space(
    keys: SearchKeys, units: str, length: float, products: Sequence[Product], faults: Faults
) -> SearchSpace:
    choices: dict[str, Any] = {
        name: tuple(dict.fromkeys(value)) if isinstance(value, list) else value
        for name, value in keys.model_dump(exclude_none=True).items()
    }
    choices = {**(US_STEPS if units == "us" else {}), **choices, "stated": tuple(sorted(choices))}
    known = [*get_args(Fibre), *(name.casefold() for p in products for name in (p.manufacturer, p.name))]
    for key in ("include", "exclude"):
        choices[key] = tuple(" ".join(name.casefold().split()) for name in choices.get(key, ()))
        for name in (name for name in choices[key] if products and name not in known):
            remedy = did_you_mean(name, known) or say("see-catalog")
            faults.add(f"search.{key}", say("scenario-search-name-unknown", name=name, remedy=remedy))
    if "prestress" in choices:
        choices["prestress"] = tuple(sorted(filter(None, choices["prestress"])))
    space = SearchSpace(**choices)
    if length / space.length_step > MOST_STATIONS:
        faults.add("search.length_step", say("scenario-too-many-stations", most=MOST_STATIONS))
    return space
