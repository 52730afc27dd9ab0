"""A scenario file of either form as plain keys and values, within the limits on its size."""

import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from optimizer.inputs.faults import refusal, refuse_newer
from optimizer.inputs.files import excel, plain_text
from optimizer.inputs.files.cells import read_bytes
from optimizer.inputs.schema.scenario import FORMAT
from optimizer.messages import say

MAX_SCENARIO_BYTES = 5_000_000
MAX_ITEMS = 1000
MAX_NESTING = 20


def parse(path: Path) -> dict[str, Any]:
    if path.suffix.lower() in (".csv", ".json"):
        raise refusal(path, say("scenario-wrong-format"))
    stored = read_bytes(path, MAX_SCENARIO_BYTES)
    if excel.is_workbook(stored):
        from optimizer.inputs.forms.excel_reader import read_form

        content = read_form(path, stored)
    else:
        content = _toml(path, plain_text.decoded(path, stored))
    refuse_newer(path, content.get("format"), FORMAT)
    _check_size(path, content, [])
    return content


def _toml(path: Path, text: str) -> dict[str, Any]:
    try:
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
        # Text pasted from a mail or a web page has spaces and line ends that TOML does not know.
        return tomllib.loads("\n".join(text.replace("\xa0", " ").splitlines()))
    # A number of thousands of digits is a plain ValueError.
    except (ValueError, RecursionError) as error:
        raise refusal(path, say("scenario-bad-toml", error=error)) from None


def _check_size(path: Path, node: Any, steps: list[str]) -> None:
    where = f"{path}: {'.'.join(steps)}"
    if len(steps) > MAX_NESTING:
        raise refusal(where, say("scenario-nested-too-deep", most=MAX_NESTING))
    if steps == ["demands", "table"] or not isinstance(node, Mapping | list):
        return
    if len(node) > MAX_ITEMS:
        raise refusal(where, say("scenario-too-many-entries", most=MAX_ITEMS))
    for step, inner in node.items() if isinstance(node, Mapping) else enumerate(node, 1):
        _check_size(path, inner, [*steps, str(step)])
