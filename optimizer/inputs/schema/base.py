"""What all tables of a scenario share: unknown keys are refused, and pydantic's errors become faults."""

from collections.abc import Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError

from optimizer.inputs.faults import Faults, nearest
from optimizer.messages import Text, say
from optimizer.model.errors import InputError, reason_of


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


Model = TypeVar("Model", bound=Keys)


def validated(model: type[Model], content: Mapping[str, Any], faults: Faults, prefix: str = "") -> Model:
    """The content as the model's keys. Each fault is raised at its dotted key, with lists counted from 1."""
    try:
        return model.model_validate(dict(content))
    except ValidationError as error:
        for found in error.errors(include_url=False):
            key = ".".join(str(step + 1) if isinstance(step, int) else step for step in found["loc"])
            faults.add(prefix + key, _reason(found, model))
    raise InputError(*dict.fromkeys(faults.found))


def _reason(error: Mapping[str, Any], model: type[Keys]) -> Text:
    path, kind, value = error["loc"], error["type"], error["input"]
    if kind == "extra_forbidden":
        return say("key-unknown", remedy=nearest(str(path[-1]), _keys_at(model, path[:-1])))
    if kind == "missing":
        return say("key-missing")
    if kind == "value_error":
        return reason_of(error["ctx"]["error"])
    if kind in ("model_type", "dict_type"):
        return say("key-not-a-table", table=path[0], value=repr(value))
    rule = error["msg"].replace(" after validation", "").split(" ", 1)[1]
    return say("key-breaks-rule", rule=rule, value=None if kind.startswith("too_") else repr(value))


def _keys_at(model: type[Keys], path: tuple[int | str, ...]) -> list[str]:
    for step in path:
        if isinstance(step, str):
            inner: Any = model.model_fields[step].annotation
            while get_args(inner):
                inner = get_args(inner)[0]
            model = inner
    return list(model.model_fields)
