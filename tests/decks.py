"""Whole bridges as scenarios, and the reference cases that they are held to."""

import json
import tomllib
from pathlib import Path

import pytest
from beams import changed

INPUTS = Path(__file__).parent / "acceptance" / "inputs"
US_BRIDGE = INPUTS / "new" / "us-bridge.toml"
CASES = json.loads((Path(__file__).parent / "bridge" / "cases.json").read_text("utf-8"))
INCH, FOOT, KIP = 25.4, 304.8, 4448.2216152605
KSI, KIP_FT = KIP / INCH**2, KIP * FOOT


def tee_bridge(**changes):
    """The T-beam bridge that is posted for SU6 and SU7. A table in `changes` adds to its own; None removes a key."""
    keys = tomllib.loads(US_BRIDGE.read_text("utf-8"))
    return changed(changed(keys, catalog={"files": [str(INPUTS / "products.csv")]}), **changes)


def european_deck(**changes):
    """Four girders at 3 m under a carriageway of 10.5 m, over 20 m."""
    keys = {
        "code": "fib-90",
        "exposure": "exterior",
        "member": {"spans": ["20 m"]},
        "deck": {"girders": 4, "spacing": "3 m", "kerb": "0.75 m", "diaphragms": False},
        "section": {"shape": "tee", "width": "600 mm", "height": "1600 mm", "cover": "35 mm"}
        | {"flange_width": "3000 mm", "flange_thickness": "220 mm"},
        "concrete": {"strength": "35 MPa"},
        "bars": [{"area": "14000 mm2", "depth": "1480 mm", "diameter": "32 mm", "yield_strength": "500 MPa"}],
        "stirrups": {"area": "400 mm2", "spacing": "200 mm", "yield_strength": "500 MPa"},
        "loads": [{"kind": "traffic", "vehicle": "lm1"}],
        "catalog": {"files": [str(INPUTS / "products.csv")]},
        "costs": {"labour": "112 %"},
    }
    return changed(keys, **changes)


def assert_meets(name, found):
    """`found` must hold every expected figure of the case."""
    case = CASES[name]
    assert found.keys() == case["expected"].keys()
    for key, expected in case["expected"].items():
        assert found[key] == pytest.approx(expected, rel=case["tolerance_pct"] / 100), key


def load_id(name):
    """From a vehicle's name in the reference."""
    return name.lower().replace(" ", "-")


def rows(ratings, girder="interior"):
    """One girder's rating table, by load; HL-93 by its level."""
    return {r["level"] if r["load"] == "hl-93" else r["load"]: r for r in ratings if r["girder"] == girder}
