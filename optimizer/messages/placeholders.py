"""Reads the wording files, and the placeholders in them. The package's docstring shows how they are written."""

import math
import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from string import Formatter

from optimizer.messages.numbers import significant, trimmed
from optimizer.messages.units import SIZES, Units

FOLDER = Path(__file__).with_name("wording")
_JOINERS = {
    "and": (", ", " and "),
    "or": (", ", " or "),
    ";": ("; ",) * 2,
    "+": (" + ",) * 2,
    "×": (" × ",) * 2,
}
_STYLES = ("quoted", "lower", "upper")
_FIGURE = re.compile(r"(?P<open>\(?)(?P<unit>[^.,()]*)(?P<precision>,?(?:\.\d+[fg]?)?)\)?")


@dataclass(frozen=True)
class Placeholder:
    """`joiners` go between the items of a list, and before its last. `forms` are a singular and a plural."""

    name: str
    unit: str = ""
    precision: str = ""
    shows_unit: bool = True
    joiners: tuple[str, ...] = (", ", ", ")
    style: str = ""
    forms: tuple[str, ...] = ()

    def figure(self, value: float, unit: str, units: Units) -> str:
        """A value that is given in `unit`. Decimals are meant for the SI unit, so a US one gets four digits."""
        value *= units.factor(unit)
        precision = self.precision
        if not math.isfinite(value):
            return significant(value)
        if precision.endswith("g"):
            return significant(value, int(precision.strip(",.g")))
        if units.name(unit) != unit:
            return trimmed(value, 2) if unit == "m" else significant(value)
        if precision[-1:].isdigit():
            return trimmed(value, int(precision.strip(",.")))
        if precision:
            return format(value, precision if precision.endswith("f") else ",.0f")
        if unit:
            return trimmed(value, 3) if unit == "m" else significant(value)
        return f"{value:.0f}" if value == round(value) and abs(value) < 1e15 else f"{value:g}"


@dataclass(frozen=True)
class Phrase:
    """A run of a wording. An `optional` one is left out where one of its values is empty."""

    pieces: tuple[str | Placeholder, ...]
    optional: bool

    @property
    def names(self) -> list[str]:
        return [piece.name for piece in self.pieces if isinstance(piece, Placeholder) and piece.name]


@cache
def wordings() -> dict[str, str]:
    """Every id with its wording."""
    found: dict[str, str] = {}
    for path in sorted(FOLDER.glob("*.toml")):
        entries = tomllib.loads(path.read_text("utf-8"))
        if twice := found.keys() & entries.keys():
            raise KeyError(f"{path.name} repeats the ids {sorted(twice)} of another file")
        found |= entries
    return found


@cache
def phrases(wording: str) -> tuple[Phrase, ...]:
    runs = re.split(r"<\?(.*?)\?>", wording, flags=re.DOTALL)
    return tuple(Phrase(_pieces(run), optional=index % 2 == 1) for index, run in enumerate(runs))


def _pieces(run: str) -> tuple[str | Placeholder, ...]:
    pieces: list[str | Placeholder] = []
    for words, name, spec, _ in Formatter().parse(run):
        pieces += [words] if name is None else [words, _placeholder(name, spec or "")]
    return tuple(pieces)


def _placeholder(name: str, spec: str) -> Placeholder:
    if "|" in spec:
        return Placeholder(name, forms=tuple(spec.split("|")))
    words = spec.split()
    figure = _FIGURE.fullmatch(" ".join(word for word in words if word not in (*_JOINERS, *_STYLES)))
    if figure is None or figure["unit"] not in ("", *SIZES):
        raise KeyError(f"the placeholder {{{name}:{spec}}} has an unknown unit or format")
    return Placeholder(
        name,
        figure["unit"],
        figure["precision"],
        shows_unit=not figure["open"],
        joiners=next((_JOINERS[word] for word in words if word in _JOINERS), Placeholder.joiners),
        style=next((word for word in words if word in _STYLES), ""),
    )
