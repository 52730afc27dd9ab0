"""A scenario's changes to the rules of its code."""

from collections.abc import Mapping

from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.rules import Rule
from optimizer.inputs import units
from optimizer.inputs.faults import Faults, nearest
from optimizer.inputs.schema.value_types import Range
from optimizer.model.scenario import Override, RuleValue


def read_rules(
    given: Mapping[str, object], code: type[Code], faults: Faults
) -> tuple[dict[str, RuleValue], tuple[Override, ...]]:
    values, overrides = {}, []
    for name, written in given.items():
        with faults.at(f"rules.{name}"):
            if name not in code.rules:
                raise ValueError(f"is not a rule of {code.name}; {nearest(name, code.rules)}")
            rule = code.rules[name]
            values[name] = _value(written, rule)
            overrides.append(
                Override(name, rule.meaning, _shown(values[name], rule), _shown(rule.default, rule))
            )
    return values, tuple(overrides)


def _value(written: object, rule: Rule) -> RuleValue:
    if not rule.choices:
        return range_of(rule).read(written)
    word = ("on" if written else "off") if isinstance(written, bool) else str(written).strip().lower()
    if word not in rule.choices:
        raise ValueError(f"{written!r} is not one of {', '.join(rule.choices)}")
    return word


def range_of(rule: Rule) -> Range:
    unit = "" if rule.quantity == "ratio" else units.usual_unit(rule.quantity)
    return Range(rule.quantity, rule.low, rule.high, unit)


def _shown(value: RuleValue, rule: Rule) -> str:
    return value if isinstance(value, str) else f"{value:g} {range_of(rule).unit}".strip()
