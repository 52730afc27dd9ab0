"""What all JSON files share. Keys end in their unit, text is in SI, and what is not a finite number is null."""

import json
import math
from typing import Any

Record = dict[str, Any]


def number(value: float | None, per: float = 1.0) -> float | None:
    """`per` is the size of the key's unit."""
    return float(value) / per if value is not None and math.isfinite(float(value)) else None


def as_json(record: Record) -> bytes:
    return (json.dumps(record, indent=1, allow_nan=False) + "\n").encode()
