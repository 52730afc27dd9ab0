"""One fingerprint of inputs, for the head of a report and for resuming a batch or a study."""

import hashlib
import io
import pickle
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from optimizer.model.market.costs import Rate
from optimizer.model.market.product import Product
from optimizer.model.scenario import Scenario

_PLACES = {"origin", "source", "file", "row"}
_LABELS = {Scenario: {"name", "project", "author", "warnings", "as_typed"}, Rate: {"basis"}}
"""These fields change no figure: they say where one was read, and how the job is headed."""


def input_hash(scenario: Scenario) -> str:
    """Of the inputs as understood, with the forces, products, prices and quotes that were read from files."""
    return digest(*_tokens(scenario))[:16]


def digest(*values: object) -> str:
    """The same for equal data, whichever of its objects are shared. Nothing is ever unpickled."""
    content = io.BytesIO()
    pickler = _Pickler(content, protocol=5)
    pickler.fast = True
    pickler.dump(values)
    return hashlib.sha256(content.getbuffer()).hexdigest()


class _Pickler(pickle.Pickler):
    """Leaves out the fields that equality does, such as the path by which a file was reached."""

    def reducer_override(self, item: Any) -> Any:
        if is_dataclass(item) and not isinstance(item, type):
            return type(item), tuple(getattr(item, field.name) for field in fields(item) if field.compare)
        return NotImplemented


def _tokens(value: Any) -> Iterator[str]:
    if isinstance(value, str | bool) or value is None:
        yield repr(value)
    elif isinstance(value, int | float | np.number):
        # Twelve digits, so that "0.4 m" and "400 mm" agree whatever their round-off.
        yield f"{value + 0.0:.12g}"
    elif isinstance(value, Product):
        yield from _of_product(value)
    elif is_dataclass(value):
        yield from _of_fields(value)
    elif isinstance(value, Mapping):
        yield from _tokens(sorted(value.items(), key=lambda item: repr(item[0])))
    elif callable(value):
        yield getattr(value, "__name__", type(value).__name__)
    else:
        yield "("
        for item in sorted(value) if isinstance(value, set | frozenset) else value:
            yield from _tokens(item)
        yield ")"


def _of_fields(value: Any) -> tuple[str, ...]:
    left_out = _PLACES | _LABELS.get(type(value), set())
    return tuple(_tokens({f.name: getattr(value, f.name) for f in fields(value) if f.name not in left_out}))


_of_product = lru_cache(maxsize=1024)(_of_fields)
