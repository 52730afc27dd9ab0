"""Rewrites the tables at the end of scenarios.md from the keys as they are defined. Run it after changing one."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from optimizer.codes import CODES
from optimizer.inputs import units
from optimizer.inputs.schema.reference import Key, scenario_keys

PAGE = Path(__file__).with_name("scenarios.md")
LAST_WRITTEN_LINE = "may be replaced by any other of its quantity.\n"


def table(header: str, rows: Iterable[Iterable[str]]) -> str:
    lines = [header.split(", "), ["---"] * len(header.split(", ")), *rows]
    return "\n".join(f"| {' | '.join(cell.replace('|', '/') for cell in line)} |" for line in lines)


def row(key: Key) -> tuple[str, ...]:
    name = f"**`{key.name}`**" if key.is_required else f"`{key.name}`"
    return name, key.meaning, key.takes, key.shown_default


def rules() -> str:
    codes: dict[tuple[str, ...], list[str]] = {}
    for code in CODES:
        for key in scenario_keys(code).keys["rules"].keys.values():
            codes.setdefault(row(key), []).append(code)
    rows = [
        (*cells, "all" if len(names) == len(CODES) else ", ".join(names)) for cells, names in codes.items()
    ]
    return table("key, meaning, takes, default, codes", sorted(rows, key=lambda cells: cells[0]))


def blocks() -> Iterator[str]:
    quantities = {}
    for part in scenario_keys().tables():
        keys = [key for key in part.keys.values() if key.kind != "table"]
        quantities |= {key.range.quantity: None for key in keys if key.range}
        if part.path:
            yield f"### `[[{part.path}]]`" if part.is_list else f"### `[{part.path}]`"
            yield part.meaning + " Required." * part.is_required
        if keys:
            yield rules() if part.path == "rules" else table("key, meaning, takes, default", map(row, keys))
    yield "## Units"
    yield table(
        "quantity, units", ((name, ", ".join(units.usual_units(name))) for name in sorted(quantities))
    )


def page() -> str:
    written = PAGE.read_text(encoding="utf-8").partition(LAST_WRITTEN_LINE)
    return "".join(written[:2]) + "\n" + "\n\n".join(blocks()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
