"""A scenario's changes to the rules of its code."""

from collections.abc import Mapping

from optimizer.codes.protocol.code import Code
from optimizer.codes.protocol.rules import Rule
from optimizer.inputs.faults import Faults, nearest
from optimizer.inputs.schema.value_types import range_of
from optimizer.messages import Units, say
from optimizer.model.scenario import Override, RuleValue


def read_rules(
    given: Mapping[str, object], code: type[Code], units: Units, faults: Faults
) -> tuple[dict[str, RuleValue], tuple[Override, ...]]:
    values, overrides = {}, []
    for name, written in given.items():
        with faults.at(f"rules.{name}"):
            if name not in code.rules:
                raise ValueError(
                    say("scenario-rule-unknown", code=code.name, remedy=nearest(name, code.rules))
                )
            rule = code.rules[name]
            values[name] = _value(written, rule)
            shown = (_shown(value, rule, units) for value in (values[name], rule.default))
            overrides.append(Override(name, rule.meaning, *shown))
    return values, tuple(overrides)


def _value(written: object, rule: Rule) -> RuleValue:
    if not rule.choices:
        return range_of(rule).read(written)
    word = ("on" if written else "off") if isinstance(written, bool) else str(written).strip().lower()
    if word not in rule.choices:
        raise ValueError(say("scenario-rule-choice", written=repr(written), choices=rule.choices))
    return word


def _shown(value: RuleValue, rule: Rule, units: Units) -> str:
    """As the user would write it."""
    if isinstance(value, str):
        return value
    unit = range_of(rule).unit
    return f"{value * units.factor(unit):g} {units.name(unit)}".strip()
