"""Designs as the plain data that workers return and the state keeps."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from optimizer.model.anchors import AnchorSystem
from optimizer.model.batch import Checked, NoteKind
from optimizer.model.design import Part
from optimizer.model.product import Product
from optimizer.model.results import CheckResult

Record = dict[str, Any]


class Plain:
    """A product goes by its place among those on sale, which the digest of the scenario fixes."""

    def __init__(self, products: Sequence[Product]) -> None:
        self.products = products
        self._places: dict[Product, int] = {}

    def place(self, product: Product) -> int | None:
        self._places = self._places or {product: k for k, product in enumerate(self.products)}
        return self._places.get(product)

    def of_parts(self, parts: Iterable[Part]) -> list[Record]:
        return [
            _fields(part)
            | {"product": self.place(part.product), "system": part.system and _fields(part.system)}
            for part in parts
        ]

    def parts(self, records: Iterable[Record]) -> tuple[Part, ...]:
        return tuple(self._part(_tuples(record)) for record in records)

    def of_checked(self, design: Checked) -> Record:
        return {
            "parts": self.of_parts(design.parts),
            "governing": of_check(design.governing),
            "cost": design.cost,
        }

    def checked(self, record: Record) -> Checked:
        return Checked(self.parts(record["parts"]), check(record["governing"]), record["cost"])

    def _part(self, fields: Record) -> Part:
        fields["product"] = self.products[fields["product"]]
        fields["system"] = fields["system"] and AnchorSystem(**_tuples(fields["system"]))
        return Part(**fields)


def of_check(result: CheckResult) -> Record:
    return _fields(result)


def check(record: Record) -> CheckResult:
    return CheckResult(**_tuples(record))


def notes(records: Iterable[Any]) -> tuple[tuple[NoteKind, str], ...]:
    """Many rows have the same notes, of which one copy is kept."""
    return tuple((sys.intern(kind), sys.intern(text)) for kind, text in records)  # type: ignore[misc]


def _fields(item: object) -> Record:
    return {
        name: value.item() if isinstance(value, np.generic) else value for name, value in vars(item).items()
    }


def _tuples(record: Record) -> Record:
    return {name: tuple(value) if isinstance(value, list) else value for name, value in record.items()}
