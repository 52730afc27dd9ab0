"""What all tables of a scenario share: no unknown keys, and faults put into words."""

from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel, ConfigDict, ValidationError

from optimizer.inputs.faults import nearest


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


def explain(error: ValidationError, model: type[Keys]) -> Iterator[tuple[str, str]]:
    """Each fault as its dotted key, with lists counted from 1, and a message."""
    for fault in error.errors(include_url=False):
        path, kind = fault["loc"], fault["type"]
        key = ".".join(str(step + 1) if isinstance(step, int) else step for step in path)
        if kind == "extra_forbidden":
            yield key, f"is not a known key; {nearest(str(path[-1]), _keys_at(model, path[:-1]))}"
        elif kind == "missing":
            yield key, "is missing; add it"
        elif kind == "value_error":
            yield key, str(fault["ctx"]["error"])
        elif kind in ("model_type", "dict_type"):
            yield key, f"should be a table of keys, as in [{path[0]}], but is {fault['input']!r}"
        else:
            message = fault["msg"].replace(" after validation", "").split(" ", 1)[1]
            yield key, message if kind.startswith("too_") else f"{message}, but is {fault['input']!r}"


def _keys_at(model: type[Keys], path: tuple[int | str, ...]) -> list[str]:
    for step in path:
        if isinstance(step, str):
            inner: Any = model.model_fields[step].annotation
            while get_args(inner):
                inner = get_args(inner)[0]
            model = inner
    return list(model.model_fields)
