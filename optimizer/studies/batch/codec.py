"""Designs, checks and notes as the JSON that workers return and the state file keeps."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from optimizer.messages import from_json, to_json
from optimizer.model.anchoring import FibreAnchors
from optimizer.model.conditions import Condition
from optimizer.model.design import Part
from optimizer.model.market.anchors import AnchorSystem
from optimizer.model.market.product import Product
from optimizer.model.results.batch import CheckedDesign, Note
from optimizer.model.results.findings import CheckResult

Record = dict[str, Any]


class Codec:
    """A product is stored as its index among those on sale, which the digest of the scenario fixes."""

    def __init__(self, products: Sequence[Product]) -> None:
        self.products = products
        self._indices: dict[Product, int] = {}

    def index(self, product: Product) -> int | None:
        self._indices = self._indices or {product: k for k, product in enumerate(self.products)}
        return self._indices.get(product)

    def encode_parts(self, parts: Iterable[Part]) -> list[Record]:
        return [
            encode(part)
            | {"product": self.index(part.product), "system": part.system and encode(part.system)}
            | {"anchors": part.anchors and encode(part.anchors)}
            for part in parts
        ]

    def parts(self, records: Iterable[Record]) -> tuple[Part, ...]:
        return tuple(self._part(decode(record)) for record in records)

    def encode_design(self, design: CheckedDesign) -> Record:
        return encode(design) | {
            "conditions": list(map(encode, design.conditions)),
            "parts": self.encode_parts(design.parts),
            "governing": encode(design.governing),
        }

    def design(self, record: Record) -> CheckedDesign:
        conditions = tuple(Condition(**decode(condition)) for condition in record["conditions"])
        return CheckedDesign(
            self.parts(record["parts"]), check(record["governing"]), from_json(record["cost"]), conditions
        )

    def _part(self, fields: Record) -> Part:
        fields["product"] = self.products[fields["product"]]
        fields["system"] = fields["system"] and AnchorSystem(**decode(fields["system"]))
        fields["anchors"] = fields["anchors"] and FibreAnchors(**decode(fields["anchors"]))
        return Part(**fields)


def encode(item: object) -> Record:
    """The fields of a dataclass. Any that is a dataclass itself is left for the caller to encode."""
    return {name: to_json(v.item() if isinstance(v, np.generic) else v) for name, v in vars(item).items()}


def decode(record: Record) -> Record:
    return {name: from_json(value) for name, value in record.items()}


def check(record: Record) -> CheckResult:
    return CheckResult(**decode(record))


def notes(records: Iterable[Any]) -> tuple[Note, ...]:
    return tuple(dict.fromkeys(_shared(from_json(record)) for record in records))


@lru_cache(maxsize=1024)
def _shared(note: Note) -> Note:
    """Many rows have the same notes, of which one copy is kept in memory."""
    return note
