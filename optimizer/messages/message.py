"""A message, and how its values are put into its wording."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

from optimizer.messages.numbers import significant
from optimizer.messages.placeholders import Placeholder, phrases, wordings
from optimizer.messages.units import SI, SIZES, Units

_JOINED = "joined"
"""The one id that has no wording: its values are pieces of text, and what goes between them."""


@dataclass(frozen=True, slots=True)
class Quantity:
    """A figure whose unit the wording cannot know, such as a check's demand. `value` is in that SI `unit`."""

    value: float
    unit: str


@dataclass(frozen=True, slots=True)
class Message:
    """Made by `say`. Two messages are equal where their ids and values are."""

    id: str
    values: tuple[tuple[str, "Value"], ...] = ()

    def value(self, name: str) -> Any:
        return dict(self.values)[name]

    def text(self, units: Units = SI) -> str:
        values: dict[str, Any] = dict(self.values)
        if self.id == _JOINED:
            return str(values["by"].join(worded(piece, units) for piece in values["pieces"]))
        return "".join(
            piece
            if isinstance(piece, str)
            else _filled(piece, values[piece.name] if piece.name else None, units)
            for phrase in phrases(wordings()[self.id])
            if not (phrase.optional and any(_is_empty(values[name]) for name in phrase.names))
            for piece in phrase.pieces
        )

    def __str__(self) -> str:
        return self.text()


Text: TypeAlias = str | Message
"""Plain text is shown as it is, whatever the reader's units."""
Value: TypeAlias = "float | Text | Quantity | tuple[Value, ...] | None"


def say(id: str, /, **values: object) -> Message:
    return Message(id, tuple((name, _frozen(values[name])) for name in sorted(values)))


def joined(pieces: Iterable[Text | None], by: str = ", ") -> Text:
    """The pieces that are not empty, as one text. It is plain text where they all are."""
    kept = tuple(piece for piece in pieces if piece)
    if all(isinstance(piece, str) for piece in kept):
        return by.join(map(str, kept))
    return kept[0] if len(kept) == 1 else Message(_JOINED, (("by", by), ("pieces", kept)))


def worded(text: Text, units: Units = SI) -> str:
    return text.text(units) if isinstance(text, Message) else text


def to_json(value: Any) -> Any:
    """A message, plain text or a sequence of them, as data that `json` writes and `from_json` reads back."""
    if isinstance(value, Message):
        return {"id": value.id, "values": {name: to_json(item) for name, item in value.values}}
    if isinstance(value, Quantity):
        return {"value": to_json(float(value.value)), "unit": value.unit}
    if isinstance(value, float) and not math.isfinite(value):
        return {"number": str(value)}
    return [to_json(item) for item in value] if isinstance(value, tuple | list) else value


def from_json(data: Any) -> Any:
    """Lists come back as tuples."""
    match data:
        case {"id": str(name), "values": dict(values)}:
            return Message(name, tuple((key, from_json(values[key])) for key in sorted(values)))
        case {"value": value, "unit": str(unit)}:
            return Quantity(from_json(value), unit)
        case {"number": str(number)}:
            return float(number)
    return tuple(map(from_json, data)) if isinstance(data, list) else data


def _frozen(value: Any) -> Value:
    """Numpy's numbers become plain ones and iterables tuples. Anything else, such as a path, becomes its text."""
    if hasattr(value, "tolist"):
        value = value.item() if value.size == 1 else value.tolist()
    if isinstance(value, Quantity):
        return Quantity(float(value.value), value.unit)
    if value is None or isinstance(value, str | int | float | Message):
        return value
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, Exception) and len(value.args) == 1 and isinstance(value.args[0], Message):
        return value.args[0]
    return tuple(map(_frozen, value)) if isinstance(value, Iterable) else str(value)


def _is_empty(value: Value) -> bool:
    return value is None or value is False or value in ("", ())


def _filled(place: Placeholder, value: Value, units: Units) -> str:
    if not place.name:
        return units.name(place.unit)
    if place.forms:
        return place.forms[(len(value) if isinstance(value, tuple) else value) != 1]
    *others, last = (value or (None,)) if isinstance(value, tuple) else (value,)
    between, before_last = place.joiners
    # The figures of a list share the unit that follows the last.
    text = between.join(_item(place, item, units, with_unit=isinstance(item, Quantity)) for item in others)
    text += before_last * bool(others) + _item(place, last, units, with_unit=True)
    if place.style == "lower" and text[1:2].islower():
        return text[0].lower() + text[1:]
    return text[:1].upper() + text[1:] if place.style == "upper" else text


def _item(place: Placeholder, value: Value, units: Units, *, with_unit: bool) -> str:
    if value is None or isinstance(value, bool):
        return ""
    if isinstance(value, tuple):
        return _filled(place, value, units)
    if isinstance(value, str | Message):
        return f"'{worded(value, units)}'" if place.style == "quoted" else worded(value, units)
    if isinstance(value, Quantity) and not (value.unit or place.precision):
        return significant(value.value)
    if not isinstance(value, Quantity):
        if place.unit == "m" and units.us and math.isfinite(value):
            return units.position(value)
        value = Quantity(value / SIZES.get(place.unit, 1.0), place.unit)
    figure = place.figure(value.value, value.unit, units)
    if not (with_unit and place.shows_unit and value.unit and math.isfinite(value.value)):
        return figure
    return figure + " " * (value.unit != "°") + units.name(value.unit)
