"""Every key of a scenario with its kind, range, default and meaning, read off the models that validate it."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from importlib.resources import files
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from optimizer.codes import CODES
from optimizer.codes.protocol.rules import Rule
from optimizer.inputs.members.reinforcement import US_SIZES
from optimizer.inputs.ranges import Range
from optimizer.inputs.schema.base import Keys
from optimizer.inputs.schema.scenario import ScenarioKeys
from optimizer.inputs.schema.value_types import range_of
from optimizer.mechanics import vehicles
from optimizer.model.scenario import SearchSpace

Kind = Literal["table", "rows", "quantity", "whole", "switch", "text", "any"]

_KINDS: dict[Any, Kind] = {bool: "switch", int: "whole", str: "text"}
# What is checked, or filled in, only after the models have been read.
_CHOICES: dict[str, Iterable[str]] = {
    "code": CODES,
    "loads.vehicle": vehicles.NAMES,
    "bars.size": US_SIZES,
    "stirrups.size": US_SIZES,
}
_DEFAULTS = {f"search.{name}": value for name, value in asdict(SearchSpace()).items()}


@dataclass(frozen=True)
class Key:
    """`path` is dotted, with no numbers of items. An open table takes keys beside those in `keys`."""

    path: str
    kind: Kind
    meaning: str = ""
    is_list: bool = False
    is_required: bool = False
    is_open: bool = False
    default: Any = None
    range: Range | None = None
    choices: tuple[str, ...] = ()
    keys: Mapping[str, "Key"] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def unit(self) -> str:
        return self.range.unit if self.range else ""

    @property
    def takes(self) -> str:
        """Its values, in words."""
        words = ", ".join(self.choices) or {"switch": "true, false", "text": "text"}.get(self.kind, "")
        if self.range:
            words = f"{self.range.low:g} to {self.range.high:g} {self.unit}".rstrip()
        return f"list: {words}" if self.is_list and words else words

    @property
    def shown_default(self) -> str:
        # The default of a key with a special reader is not in the form that users write.
        if self.default is None or (self.kind == "any" and not isinstance(self.default, str)):
            return ""
        items = self.default if isinstance(self.default, list | tuple) else [self.default]
        if self.range and not isinstance(self.default, str):
            return f"{', '.join(f'{item / self.range.size:g}' for item in items)} {self.unit * bool(items)}".rstrip()
        return ", ".join(str(item).lower() if isinstance(item, bool) else str(item) for item in items)

    def tables(self) -> Iterator["Key"]:
        """This table, then all tables within it."""
        yield self
        for key in self.keys.values():
            if key.kind == "table":
                yield from key.tables()


@cache
def scenario_keys(code: str = "") -> Key:
    """The whole scenario as one table, with the rules of this code or of all."""
    meanings = tomllib.loads((files("optimizer.inputs.schema") / "meanings.toml").read_text(encoding="utf-8"))
    keys = _keys_of(ScenarioKeys, "", meanings)
    rules: dict[str, Key] = {}
    for each in [CODES[code]] if code else CODES.values():
        rules |= {name: _rule(name, rule) for name, rule in each.rules.items()}
    return Key("", "table", keys=keys | {"rules": replace(keys["rules"], keys=rules)})


def _keys_of(model: type[Keys], prefix: str, meanings: Mapping[str, Any]) -> dict[str, Key]:
    return {
        name: _key(prefix + name, info, meanings.get(name, {})) for name, info in model.model_fields.items()
    }


def _key(path: str, info: FieldInfo, meanings: str | Mapping[str, Any]) -> Key:
    kind, depth, marks = _unwrapped(info.annotation, info.metadata)
    inner = {"_": meanings} if isinstance(meanings, str) else meanings
    key = Key(path, "any", inner.get("_", ""), is_list=depth > 0, is_required=info.is_required())
    if depth > 1:
        return replace(key, kind="rows")
    if isinstance(kind, type) and issubclass(kind, Keys):
        return replace(key, kind="table", keys=_keys_of(kind, f"{path}.", inner))
    if get_origin(kind) is dict:
        return replace(key, kind="table", is_open=True)
    if not key.is_required and not info.default_factory:
        key = replace(key, default=_DEFAULTS.get(path) if info.default is None else info.default)
    readers = [getattr(getattr(mark, "func", None), "__self__", None) for mark in marks]
    if ranges := [reader for reader in readers if isinstance(reader, Range)]:
        return replace(key, kind="quantity", range=ranges[0])
    if get_origin(kind) is Literal:
        return replace(key, kind=_KINDS[type(get_args(kind)[0])], choices=tuple(map(str, get_args(kind))))
    low, high = ([getattr(mark, name) for mark in marks if hasattr(mark, name)] for name in ("ge", "le"))
    bounds = Range("ratio", low[0], high[0]) if low and high else None
    return replace(key, kind=_KINDS.get(kind, "any"), range=bounds, choices=tuple(_CHOICES.get(path, ())))


def _unwrapped(kind: Any, marks: Iterable[Any]) -> tuple[Any, int, list[Any]]:
    """The type of one value, how many lists lie round it, and its validators and constraints."""
    depth, marks = 0, list(marks)
    while True:
        origin, inner = get_origin(kind), [other for other in get_args(kind) if other is not NoneType]
        if origin is Annotated:
            marks += [part for mark in inner[1:] for part in getattr(mark, "metadata", [mark])]
        elif origin is list:
            depth += 1
        elif origin not in (Union, UnionType) or len(inner) > 1:
            return kind, depth, marks
        kind = inner[0]


def _rule(name: str, rule: Rule) -> Key:
    key = Key(f"rules.{name}", "text", f"{rule.meaning}.", default=rule.default, choices=rule.choices)
    if rule.meaning[0].isascii():
        key = replace(key, meaning=key.meaning[0].upper() + key.meaning[1:])
    return key if rule.choices else replace(key, kind="quantity", range=range_of(rule))
