"""A design from an earlier results.json."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from optimizer.inputs.faults import Faults, refusal, refuse_newer, worded_in
from optimizer.inputs.scenario.design import read_parts
from optimizer.inputs.schema.base import validated
from optimizer.inputs.schema.scenario import PartKeys
from optimizer.messages import say
from optimizer.model.design import ANCHORAGES
from optimizer.model.errors import InputError
from optimizer.model.scenario import Scenario

RESULTS_FORMAT = 1


def with_stored_design(scenario: Scenario, path: Path, rank: int) -> Scenario:
    """The scenario with the design of that rank in place of its [[design]]."""
    try:
        stored = json.loads(path.read_text(encoding="utf-8-sig"))
        refuse_newer(path, int(stored["format"]), RESULTS_FORMAT)
        designs = stored["designs"]
        if not 1 <= rank <= len(designs):
            raise refusal(path, say("stored-design-no-rank", rank=str(rank), count=len(designs)))
        records = [_as_keys(part) for part in designs[rank - 1]["parts"]]
    except InputError:
        raise
    except OSError as error:
        raise refusal(path, say("stored-design-unreadable", strerror=error.strerror)) from error
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise refusal(path, say("stored-design-not-results", error=repr(error))) from error

    faults, key, given = Faults(str(path)), f"designs.{rank}.parts", []
    with worded_in(scenario.units):
        for k, record in enumerate(records, 1):
            with faults.at():
                given.append(validated(PartKeys, record, Faults(str(path)), f"{key}.{k}."))
        faults.raise_any()
        parts = read_parts(given, scenario, faults, key)
        faults.raise_any()
    return replace(scenario, design=parts)


def _as_keys(stored: dict[str, Any]) -> dict[str, Any]:
    keys = {name: stored[name] for name in ("role", "manufacturer", "product", "face", "layers", "count")}
    if stored.get("prestrain"):
        keys |= {name: stored[name] for name in ("prestrain", "tensioning", "anchor_system")}
    keys["propped"], keys["girder"] = stored.get("propped", False), stored.get("girder")
    if stored.get("anchor_resistance_kN"):
        keys["anchor_resistance"] = f"{stored['anchor_resistance_kN']:.6f} kN"
    for name in ("start", "end", "width", "gap", "middle_gap", "depth", "corner_radius"):
        if stored.get(f"{name}_mm") is not None:
            keys[name] = f"{stored[f'{name}_mm']:.6f} mm"
    if stored["role"] != "flexure":
        keys["angle"] = f"{stored['angle_deg']:.6f} deg"
        keys["rises"] = stored.get("rises")
        del keys["count"]
    # `anchorage` is the stronger end's. If the ends disagree with it, someone changed it on purpose.
    ends: list[Any] = [stored.get("anchorage_start"), stored.get("anchorage_end")]
    agree = all(ends) and max(ends, key=ANCHORAGES.index) == stored["anchorage"]
    return keys | {"anchorage": ends if agree else stored["anchorage"]}
