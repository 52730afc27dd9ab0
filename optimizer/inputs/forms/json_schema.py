"""The JSON Schema of a scenario, from which editors complete and explain TOML keys.

Ranges are only described: a schema cannot compare "24 ft" with 150 m.
"""

from typing import Any

from optimizer.codes import CODES
from optimizer.inputs.schema.reference import Key, scenario_keys

Schema = dict[str, Any]

_WITH_UNIT = r"[0-9]\s*[^0-9\s.,]"
_TYPES = {"whole": "integer", "switch": "boolean", "text": ["string", "integer"]}


def scenario_schema() -> Schema:
    schema = _table(scenario_keys())
    schema["properties"]["rules"]["properties"] = {}
    by_code = [
        {
            "if": {"properties": {"code": {"const": code}}, "required": ["code"]},
            "then": {"properties": {"rules": _rules(code)}},
        }
        for code in CODES
    ]
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "frp-optimizer scenario"}
    return head | schema | {"allOf": by_code}


def _rules(code: str) -> Schema:
    """A rule's word may also be written as a number, or as true or false."""
    schema: Schema = _table(scenario_keys(code).keys["rules"]) | {"additionalProperties": False}
    for rule in schema["properties"].values():
        if words := rule.get("enum"):
            words += [int(word) for word in words if word.isdecimal()] + [True, False] * ("on" in words)
    return schema


def _table(table: Key) -> Schema:
    return {
        "type": "object",
        "properties": {name: _property(key) for name, key in table.keys.items()},
        "required": [name for name, key in table.keys.items() if key.is_required],
        "additionalProperties": table.is_open,
    }


def _property(key: Key) -> Schema:
    one = _value(key)
    notes = [key.meaning]
    notes += [f"Takes {key.takes}."] if key.range else []
    notes += [f"By default {key.shown_default}."] if key.shown_default else []
    if key.is_list and key.kind != "rows":
        one = {"anyOf": [one, {"type": "array", "items": one}]}
    return {"description": " ".join(notes)} | one


def _value(key: Key) -> Schema:
    if key.kind == "table":
        return _table(key)
    if key.kind == "rows":
        return {"type": "array", "items": {"type": "array"}}
    if key.kind == "quantity" and key.range:
        is_ratio = key.range.quantity == "ratio"
        return {"type": ["number", "string"]} if is_ratio else {"type": "string", "pattern": _WITH_UNIT}
    if key.choices:
        return {"enum": [int(word) if key.kind == "whole" else word for word in key.choices]}
    bounds = {"minimum": key.range.low, "maximum": key.range.high} if key.range else {}
    return {"type": _TYPES[key.kind]} | bounds if key.kind in _TYPES else {}
