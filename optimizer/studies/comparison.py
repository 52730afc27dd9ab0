"""One member under every design code, side by side."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from optimizer import members
from optimizer.codes import CODES
from optimizer.codes.protocol.code import Code
from optimizer.members.beam import checker
from optimizer.members.beam.acting_frp import frp_force, peak_station, stacked
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.messages import Message, Text, Units, joined, say
from optimizer.model.design import Part, on_girder
from optimizer.model.errors import InputError
from optimizer.model.results.comparison import CodeComparison, UnderCode
from optimizer.model.results.girders import each_girder
from optimizer.model.scenario import Scenario
from optimizer.studies import member

Load = Callable[[Mapping[str, Any]], Scenario]


def compare(content: Mapping[str, Any], load: Load) -> CodeComparison:
    """`content` holds a scenario's keys. Each code takes those of its rules and limits that it knows."""
    given = load(content)
    codes = [
        code
        for code in CODES.values()
        if code.compared and (code.name == given.code or not code.rates_bridges)
    ]
    found = [_under(code, content, load, given) for code in codes]
    best = next((entry.best for entry in found if entry.code == given.code), None)
    sample = given.design or tuple(priced.part for priced in (best.parts if best else ()))
    tried = tuple(_tried(entry, sample) for entry in found)
    return CodeComparison(given.name, given.rates.currency, sample, tried, Units.named(given.units))


def _under(code: type[Code], content: Mapping[str, Any], load: Load, given: Scenario) -> UnderCode:
    if given.rating and given.rating.as_before and not code.rates_bridges:
        return UnderCode(code.name, code.title, code.trust, (say("before-damage-not-compared"),))
    keys, dropped = {**content, "code": code.name, "design": []}, []
    rules = {
        name: value
        for name, value in content.get("rules", {}).items()
        if _shared(name, code, CODES[given.code])
    }
    dropped += [f"rules.{name}" for name in content.get("rules", {}) if name not in rules]
    limits = dict(content.get("limits", {}))
    for name, key in (
        ("crack_width", "cracking"),
        ("cracking", "cracking"),
        ("deflection",) * 2,
        ("ductility",) * 2,
    ):
        if getattr(given.limits, name) and name not in code.limits:
            dropped.append(f"limits.{key}")
            del limits[key]
    notes: tuple[Text, ...] = (say("compare-rules-left-out", keys=dropped),) if dropped else ()
    if given.rating and not code.rates_bridges:
        trucks = [load.name for load in given.rating.target_loads if load.group]
        loads = content.get("loads", [])
        keys["loads"] = [*([loads] if isinstance(loads, Mapping) else loads)]
        keys["loads"] += [{"kind": "traffic", "vehicle": name} for name in trucks]
        keys["rating"], notes = None, (*notes, say("compare-target-vehicles", vehicles=trucks))
    try:
        scenario = load(keys | {"rules": rules, "limits": limits})
    except InputError as error:
        return UnderCode(code.name, code.title, code.trust, tuple(map(_without_file, error.messages)))
    findings = member.run(scenario, top=1)
    return UnderCode(code.name, code.title, findings.trust, notes, findings)


def _without_file(fault: Text) -> Text:
    """The scenario is at fault only under this code, so its file is not named."""
    if isinstance(fault, Message) and fault.id == "input-fault":
        return joined([fault.value("key"), fault.value("reason")], ": ")
    return fault


def _shared(rule: str, code: type[Code], home: type[Code]) -> bool:
    """An override carries over only to a rule with the same meaning and default, never to a namesake."""
    return code.rules.get(rule) == home.rules[rule]


def _tried(entry: UnderCode, sample: Sequence[Part]) -> UnderCode:
    if entry.findings is None or not sample:
        return entry
    if entry.findings.scenario.deck:
        tried = [
            _tried(replace(entry, findings=findings), on_girder(sample, girder))
            for girder, findings in each_girder(entry.findings)
        ]
        bare = (each.findings for each in tried if each.findings and each.sample_passes is None)
        passes = all(each.sample_passes is not False for each in tried) and all(
            f.assessment.passed for f in bare
        )
        stress = max((each.frp_stress for each in tried if each.frp_stress is not None), default=None)
        return replace(entry, frp_stress=stress, sample_passes=passes)
    prepared = members.prepare(entry.findings.scenario, sample)
    if prepared.code.service is None and any(part.system for part in sample):
        return entry
    passes = all(check.passed for check in prepared.check(sample).results())
    if not any(part.role == "flexure" for part in sample):
        return replace(entry, sample_passes=passes)
    analysis = BeamAnalysis(entry.findings.scenario, checker.ends_of(sample))
    flexural = (
        part
        for part in sample
        if part.role == "flexure" and not analysis.excluded(part.product, part.role, part.face)
    )
    if (part := min(flexural, key=lambda part: part.length, default=None)) is None:
        return replace(entry, sample_passes=passes)
    worst = peak_station(analysis, part)
    stress = frp_force(analysis, part, sample, worst) / stacked(part, sample).area.item()
    return replace(entry, frp_stress=stress, sample_passes=passes)
