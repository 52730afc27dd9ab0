"""One member under every design code, side by side."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from optimizer.codes import CODES
from optimizer.codes.protocol.code import Code
from optimizer.members.beam import checker
from optimizer.members.beam.acting_frp import frp_force, peak_station, stacked
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.model.codes import CodeComparison, UnderCode
from optimizer.model.design import Part
from optimizer.model.errors import InputError
from optimizer.model.scenario import Scenario
from optimizer.studies import member

Load = Callable[[Mapping[str, Any]], Scenario]


def compare(content: Mapping[str, Any], load: Load) -> CodeComparison:
    """`content` holds a scenario's keys. Each code takes those of its rules and limits that it knows."""
    own = load(content)
    found = [_under(code, content, load, own) for code in CODES.values() if code.compared]
    home = next((entry.findings for entry in found if entry.code == own.code), None)
    sample = own.design or tuple(
        p.part for design in (home.designs[:1] if home else ()) for p in design.parts
    )
    return CodeComparison(
        own.name, own.rates.currency, sample, tuple(_tried(entry, sample) for entry in found)
    )


def _under(code: type[Code], content: Mapping[str, Any], load: Load, own: Scenario) -> UnderCode:
    keys, dropped = {**content, "code": code.name, "design": []}, []
    rules = {
        name: value
        for name, value in content.get("rules", {}).items()
        if _shared(name, code, CODES[own.code])
    }
    dropped += [f"rules.{name}" for name in content.get("rules", {}) if name not in rules]
    limits = dict(content.get("limits", {}))
    for name, key in (
        ("crack_width", "cracking"),
        ("cracking", "cracking"),
        ("deflection",) * 2,
        ("ductility",) * 2,
    ):
        if getattr(own.limits, name) and name not in code.limits:
            dropped.append(f"limits.{key}")
            del limits[key]
    notes = (f"Left out, as this code has no such rule: {', '.join(dropped)}.",) if dropped else ()
    try:
        scenario = load(keys | {"rules": rules, "limits": limits})
    except InputError as error:
        return UnderCode(code.name, code.title, code.trust, tuple(f.split(": ", 1)[-1] for f in error.faults))
    return UnderCode(code.name, code.title, code.trust, notes, member.run(scenario, top=1))


def _shared(rule: str, code: type[Code], home: type[Code]) -> bool:
    """An override carries over only to a rule with the same meaning and default, never to a namesake."""
    return code.rules.get(rule) == home.rules[rule]


def _tried(entry: UnderCode, sample: Sequence[Part]) -> UnderCode:
    if entry.findings is None or not sample:
        return entry
    job = BeamAnalysis(entry.findings.scenario, checker.ends_of(sample))
    if job.code.service is None and any(part.system for part in sample):
        return entry
    passes = all(check.passed for check in checker.check(job, sample).results())
    flexural = (
        part
        for part in sample
        if part.role == "flexure" and not job.excluded(part.product, part.role, part.face)
    )
    if (part := min(flexural, key=lambda part: part.length, default=None)) is None:
        return replace(entry, sample_passes=passes)
    worst = peak_station(job, part)
    stress = frp_force(job, part, sample, worst) / stacked(part, sample).area.item()
    return replace(entry, frp_stress=stress, sample_passes=passes)
