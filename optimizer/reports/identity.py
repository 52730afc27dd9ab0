"""Whose calculation this is, and of which inputs."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from optimizer._version import __version__
from optimizer.model.costs import Rate
from optimizer.model.scenario import Scenario

_PLACES = {"origin", "source", "file", "row"}
_LABELS = {Scenario: {"name", "project", "author", "warnings"}, Rate: {"basis"}}
"""These fields change no result: they say where a figure was read, and how the job is headed."""


def input_hash(scenario: Scenario) -> str:
    """Of the inputs as understood, with the forces, products, prices and quotes that were read from files."""
    return hashlib.sha256("\n".join(_tokens(scenario)).encode(errors="backslashreplace")).hexdigest()[:16]


def title_block(scenario: Scenario, command: str) -> list[tuple[str, str]]:
    return [
        *(
            (label, text)
            for label, text in (("Project", scenario.project), ("Author", scenario.author))
            if text
        ),
        ("Program", f"frp-optimizer {__version__}, {command}"),
        ("Input hash", input_hash(scenario)),
    ]


def _tokens(value: Any) -> Iterator[str]:
    if isinstance(value, str | bool) or value is None:
        yield repr(value)
    elif isinstance(value, int | float | np.number):
        # Twelve digits, so that "0.4 m" and "400 mm" agree whatever their round-off.
        yield f"{value + 0.0:.12g}"
    elif is_dataclass(value):
        left_out = _PLACES | _LABELS.get(type(value), set())
        yield from _tokens({f.name: getattr(value, f.name) for f in fields(value) if f.name not in left_out})
    elif isinstance(value, Mapping):
        yield from _tokens(sorted(value.items(), key=lambda item: repr(item[0])))
    elif callable(value):
        yield getattr(value, "__name__", type(value).__name__)
    else:
        yield "("
        for item in sorted(value) if isinstance(value, set | frozenset) else value:
            yield from _tokens(item)
        yield ")"
