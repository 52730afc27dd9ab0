"""One fingerprint of inputs, for the head of a report and for resuming a batch or a study."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from optimizer.model.costs import Rate
from optimizer.model.scenario import Scenario

_PLACES = {"origin", "source", "file", "row"}
_LABELS = {Scenario: {"name", "project", "author", "warnings"}, Rate: {"basis"}}
"""These fields change no figure: they say where one was read, and how the job is headed."""


def input_hash(scenario: Scenario) -> str:
    """Of the inputs as understood, with the forces, products, prices and quotes that were read from files."""
    return _hash(scenario, labels=False)[:16]


def digest(*values: object) -> str:
    """The key of stored work. That holds warnings and notes too, so here the labels of the inputs count."""
    return _hash(values, labels=True)


def _hash(value: object, *, labels: bool) -> str:
    return hashlib.sha256("\n".join(_tokens(value, labels)).encode(errors="backslashreplace")).hexdigest()


def _tokens(value: Any, labels: bool) -> Iterator[str]:
    if isinstance(value, str | bool) or value is None:
        yield repr(value)
    elif isinstance(value, int | float | np.number):
        # Twelve digits, so that "0.4 m" and "400 mm" agree whatever their round-off.
        yield f"{value + 0.0:.12g}"
    elif is_dataclass(value):
        left_out = set() if labels else _PLACES | _LABELS.get(type(value), set())
        kept = (f.name for f in fields(value) if f.name not in left_out and (f.compare or not labels))
        yield from _tokens({name: getattr(value, name) for name in kept}, labels)
    elif isinstance(value, Mapping):
        yield from _tokens(sorted(value.items(), key=lambda item: repr(item[0])), labels)
    elif callable(value):
        yield getattr(value, "__name__", type(value).__name__)
    else:
        yield "("
        for item in sorted(value) if isinstance(value, set | frozenset) else value:
            yield from _tokens(item, labels)
        yield ")"
