"""A new scenario to start from, as TOML or as a workbook."""

import json
import re
from contextlib import suppress
from pathlib import Path

from optimizer.inputs import scenario
from optimizer.inputs.faults import refusal
from optimizer.inputs.files import plain_text
from optimizer.inputs.files.cells import read_bytes
from optimizer.inputs.files.excel import is_workbook
from optimizer.inputs.forms.json_schema import scenario_schema
from optimizer.inputs.forms.scenario_file import parse
from optimizer.inputs.schema.scenario import FORMAT
from optimizer.messages import say

SCHEMA_FILE = "frpopt.schema.json"


def write_starter(name: str, example: str, *, excel: bool) -> Path:
    """Copy a shipped scenario, or one of the user's, under a new name. No scenario is ever replaced."""
    source = scenario.locate(example)
    excel = excel or name.lower().endswith(".xlsx")
    stem = re.sub(r"\.(toml|xlsx)$", "", name, flags=re.I)
    path = Path(f"{stem}.{'xlsx' if excel else 'toml'}")
    if excel:
        from optimizer.inputs.forms.excel_writer import render

        scenario.load(source)
        _create(path, render(parse(source) | {"format": FORMAT, "name": path.stem}))
    else:
        _create(path, _renamed(source, path.stem).encode(errors="replace"))
        # Only editors read the schema, so the scenario can do without it.
        with suppress(OSError):
            path.with_name(SCHEMA_FILE).write_text(json.dumps(scenario_schema(), indent=1), encoding="utf-8")
    return path


def _renamed(source: Path, name: str) -> str:
    """The new name keeps the results out of the example's folder."""
    content = read_bytes(source)
    if is_workbook(content):
        raise refusal(source, say("file-copy-needs-excel"))
    lines = [
        line for line in plain_text.decoded(source, content).splitlines() if not line.startswith("#:schema")
    ]
    tables = next((k for k, line in enumerate(lines) if line.lstrip().startswith("[")), len(lines))
    keys = [k for k, line in enumerate(lines[:tables]) if re.match(r"\s*\w+\s*=", line)]
    named = [k for k in keys if re.match(r"\s*name\s*=", lines[k])]
    at = (named or keys or [0])[0]
    stamp = [] if "format" in parse(source) else [f"format = {FORMAT}"]
    lines[at : at + len(named)] = [*stamp, f"name = {json.dumps(name, ensure_ascii=False)}"]
    return "\n".join([f"#:schema ./{SCHEMA_FILE}", *lines, ""])


def _create(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("xb")
        try:
            with file:
                file.write(content)
        except OSError:
            path.unlink()
            raise
    except OSError as error:
        raise refusal(path, say("file-cannot-be-created", strerror=error.strerror)) from error
