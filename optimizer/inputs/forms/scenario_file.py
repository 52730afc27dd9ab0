"""A scenario file of either form as plain keys and values, within the limits on its size."""

import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from optimizer.inputs.faults import refuse_newer
from optimizer.inputs.files import cells as grids
from optimizer.inputs.files import excel as workbooks
from optimizer.inputs.files import plain_text as texts
from optimizer.inputs.schema.scenario import FORMAT
from optimizer.model.errors import InputError

MAX_SCENARIO_BYTES = 5_000_000
MAX_ITEMS = 1000
MAX_NESTING = 20


def parse(path: Path) -> dict[str, Any]:
    if path.suffix.lower() in (".csv", ".json"):
        raise InputError(
            f"{path}: a scenario is a .toml or .xlsx file; `frpopt init NAME` writes one to start from"
        )
    stored = grids.read_bytes(path, MAX_SCENARIO_BYTES)
    if workbooks.is_workbook(stored):
        from optimizer.inputs.forms.excel_reader import read_form

        content = read_form(path, stored)
    else:
        content = _toml(path, texts.plain_text(path, stored))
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
        raise InputError(
            f'{path}: is not valid TOML: {error}. A value with a unit needs straight quotes, as in "400 mm", '
            "and a path forward slashes"
        ) from None


def _check_size(path: Path, node: Any, steps: list[str]) -> None:
    where = f"{path}: {'.'.join(steps)}"
    if len(steps) > MAX_NESTING:
        raise InputError(f"{where}: is nested more than {MAX_NESTING} deep, as no key is; remove it")
    if steps == ["demands", "table"] or not isinstance(node, Mapping | list):
        return
    if len(node) > MAX_ITEMS:
        raise InputError(f"{where}: has more than {MAX_ITEMS} entries; join those that are alike")
    for step, inner in node.items() if isinstance(node, Mapping) else enumerate(node, 1):
        _check_size(path, inner, [*steps, str(step)])
