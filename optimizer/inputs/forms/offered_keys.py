"""Which keys the form offers first, and the rules of every code with what each means there."""

from collections.abc import Mapping
from dataclasses import replace

from optimizer.codes import CODES
from optimizer.inputs.schema.reference import Key, scenario_keys

COMMON = frozenset({
    "name", "project", "author", "code", "units", "exposure",
    "member.spans", "member.ends", "member.support_widths", "member.add_self_weight", "member.quantity",
    "section.shape", "section.width", "section.height", "section.flange_width", "section.flange_thickness",
    "section.cover", "concrete.strength", "concrete.pull_off_strength",
    "bars.count", "bars.diameter", "bars.size", "bars.area", "bars.depth", "bars.yield_strength",
    "stirrups.legs", "stirrups.diameter", "stirrups.size", "stirrups.spacing", "stirrups.yield_strength",
    "loads.kind", "loads.uniform", "loads.point", "loads.at", "loads.start", "loads.end", "loads.vehicle",
    "search.techniques", "search.include", "search.exclude", "search.max_utilisation",
    "catalog.files", "catalog.shipped", "costs.currency", "costs.quotes",
})  # fmt: skip
COMMON_SHEETS = ("bars", "stirrups", "loads", "rules", "keep_out")
OTHER_CODE = "Not a rule of this code."


def note(key: Key) -> str:
    return key.meaning + f" By default {key.shown_default}." * bool(key.shown_default)


def rules_of_all_codes(chosen: str) -> Key:
    """Those of the chosen code come first. A rule that several codes have offers the choices of all."""
    rules: dict[str, Key] = {}
    for code in dict.fromkeys([chosen, *CODES]):
        for name, key in _rules(code).items():
            first = rules.setdefault(name, key)
            if first.choices:
                rules[name] = replace(first, choices=tuple(dict.fromkeys(first.choices + key.choices)))
    return replace(scenario_keys(chosen).keys["rules"], keys=rules)


def notes_by_code(rule: str) -> dict[str, str]:
    """For each code that has this rule."""
    return {code: note(_rules(code)[rule]) for code in CODES if rule in _rules(code)}


def choice_formula(notes: Mapping[str, str]) -> str:
    """The note for the code in the cell that is named Code. A string in a formula holds at most 255 characters."""
    formula = f'"{OTHER_CODE}"'
    for text in dict.fromkeys(notes.values()):
        chosen = ",".join(f'TRIM(Code)="{code}"' for code in notes if notes[code] == text)
        pieces = (text[start : start + 200].replace('"', '""') for start in range(0, len(text), 200))
        literal = '"&"'.join(pieces)
        formula = f'IF(OR({chosen}),"{literal}",{formula})'
    return f"={formula}"


def _rules(code: str) -> Mapping[str, Key]:
    return scenario_keys(code).keys["rules"].keys
