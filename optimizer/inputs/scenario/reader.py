"""A scenario file, a shipped scenario or a mapping of the same keys, turned into the model."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError

from optimizer.codes import CODES
from optimizer.codes.protocol.code import Code
from optimizer.inputs.faults import Faults, nearest, refuse_newer
from optimizer.inputs.forces.demands import read_demands
from optimizer.inputs.forms.scenario_file import parse
from optimizer.inputs.market.anchorages import read_anchorages
from optimizer.inputs.market.reader import read_market
from optimizer.inputs.members.geometry import read_member
from optimizer.inputs.members.prestress import read_bonding, refuse_tendons
from optimizer.inputs.scenario import scope
from optimizer.inputs.scenario.design import read_parts
from optimizer.inputs.scenario.loads import read_loads
from optimizer.inputs.scenario.options import read_outlook
from optimizer.inputs.scenario.rules import read_rules
from optimizer.inputs.schema.base import explain
from optimizer.inputs.schema.scenario import FORMAT, LimitKeys, ScenarioKeys, SearchKeys
from optimizer.inputs.shipped import shipped_folder
from optimizer.model.errors import InputError
from optimizer.model.product import Fibre, Product
from optimizer.model.scenario import Fire, Limits, Scenario, SearchSpace

Source = str | os.PathLike[str] | Mapping[str, Any]

MOST_STATIONS = 20_000
_RANGES = ("steel_range", "frp_range")


def shipped_scenarios() -> dict[str, Path]:
    return {path.stem: path for path in sorted((shipped_folder() / "scenarios").glob("*.toml"))}


def locate(source: str | os.PathLike[str]) -> Path:
    path, shipped = Path(source), shipped_scenarios()
    for candidate in (path, Path(f"{path}.toml"), Path(f"{path}.xlsx"), shipped.get(str(source))):
        if candidate and os.path.isfile(candidate):
            return candidate
    raise InputError(
        f"{source}: there is no such file, and no shipped scenario; {nearest(str(source), shipped)}"
    )


def load(source: Source) -> Scenario:
    """Paths in a file are relative to it; those in a mapping, to the working folder."""
    return from_content(*opened(source))


def opened(source: Source) -> tuple[Mapping[str, Any], str, Path]:
    """The keys as they are written, the name of their file, and its folder."""
    if isinstance(source, Mapping):
        return source, "scenario", Path()
    path = locate(source)
    return parse(path), str(path), path.parent


def from_content(content: Mapping[str, Any], file: str, folder: Path) -> Scenario:
    """`file` names the source in messages, and paths are relative to `folder`."""
    faults = Faults(file)
    refuse_newer(file, content.get("format"), FORMAT)
    if isinstance(name := content.get("code"), str) and name.strip().lower() not in CODES:
        faults.add("code", f"'{name}' is not a known code; {nearest(name, CODES)}")
    scope.refuse_by_name(content, beyond := Faults(file))
    beyond.raise_any()
    try:
        keys = ScenarioKeys.model_validate(dict(content))
    except ValidationError as error:
        for key, message in explain(error, ScenarioKeys):
            faults.add(key, message)
    faults.raise_any()
    return _scenario(keys, folder, faults)


def _scenario(keys: ScenarioKeys, folder: Path, faults: Faults) -> Scenario:
    code, member = CODES[keys.code], read_member(keys, faults)
    scope.refuse_deep_spans(member, code, faults)
    if keys.fire and not code.covers_fire:
        faults.add("fire", f"{code.name} has no rule for fire; remove [fire], or choose another code")
    rules, overrides = read_rules(keys.rules, code, faults)
    refuse_tendons(member, code, faults)
    limits = _limits(keys.limits, code, faults)
    loads, vehicles = read_loads(keys.loads, member, faults)
    demands = read_demands(keys.demands, member, folder, faults) if keys.demands else None
    scope.warn_of_loads_near_supports(member, code, loads, demands, faults)
    if bool(keys.loads) == bool(keys.demands):
        faults.add("loads", "give either [[loads]] or [demands]")
    products, rates = read_market(keys, folder, faults)
    for name in keys.limits.model_fields_set & set(_RANGES) if not vehicles else ():
        faults.add(f"limits.{name}", 'is a range under traffic, but there is no load of kind "traffic"')
    unit_weight = keys.concrete.unit_weight if keys.member.add_self_weight and not keys.demands else 0.0
    scenario = Scenario(
        name=(keys.name or "").strip() or Path(faults.file).stem,
        project=(keys.project or "").strip(),
        author=(keys.author or "").strip(),
        units=keys.units,
        kind="frp-bar-beam" if member.is_new else "beam",
        code=keys.code,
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
        anchor_systems=read_anchorages(
            folder / keys.catalog.anchorages if keys.catalog.anchorages else None, rates
        ),
        fire=Fire(keys.fire.hot_strength, keys.fire.protection) if keys.fire else None,
        products=products,
        space=_space(keys.search, member.length, products, faults),
        rates=rates,
        quantity=keys.member.quantity,
        outlook=read_outlook(keys.options, keys.target_rating, rates, faults),
        source=Path(faults.file).name,
    )
    design = read_parts(keys.design, scenario, faults) if products else ()
    faults.raise_any()
    return replace(scenario, design=design, warnings=tuple(dict.fromkeys(faults.warnings)))


def _limits(keys: LimitKeys, code: type[Code], faults: Faults) -> Limits:
    given: dict[str, Any] = keys.model_dump(exclude_none=True)
    if isinstance(keys.cracking, float):
        given["crack_width"] = given.pop("cracking")
    for name in sorted(given.keys() - {*code.limits, *_RANGES}):
        key, what = (
            ("cracking", "check of a crack's width") if name == "crack_width" else (name, "such check")
        )
        faults.add(f"limits.{key}", f"{code.name} has no {what}; remove the limit, or choose another code")
    return Limits(**given)


def _space(keys: SearchKeys, length: float, products: Sequence[Product], faults: Faults) -> SearchSpace:
    choices: dict[str, Any] = {
        name: tuple(dict.fromkeys(value)) if isinstance(value, list) else value
        for name, value in keys.model_dump(exclude_none=True).items()
    }
    known = [*get_args(Fibre), *(name.casefold() for p in products for name in (p.manufacturer, p.name))]
    for key in ("include", "exclude"):
        choices[key] = tuple(" ".join(name.casefold().split()) for name in choices.get(key, ()))
        for name in (name for name in choices[key] if products and name not in known):
            close = get_close_matches(name, known, n=1)
            remedy = f"did you mean '{close[0]}'?" if close else "`frpopt catalog` lists them"
            faults.add(f"search.{key}", f"'{name}' is no product, maker or fibre of the catalogs; {remedy}")
    if "prestress" in choices:
        choices["prestress"] = tuple(sorted(filter(None, choices["prestress"])))
    space = SearchSpace(**choices)
    if length / space.length_step > MOST_STATIONS:
        faults.add(
            "search.length_step", f"gives over {MOST_STATIONS} stations on this member; take a longer step"
        )
    return space
