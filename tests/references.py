"""Published and independently computed cases. Each names its source and its tolerance."""

import json
from pathlib import Path

import pytest

_FOLDER = Path(__file__).parent / "codes"
CASES = {case["id"]: case for case in json.loads((_FOLDER / "code-cases.json").read_text("utf-8"))["cases"]}
STUDY = json.loads((_FOLDER / "odensberg.json").read_text("utf-8"))

INCH, KSI, KIP = 25.4, 6.894757, 4448.222
KIP_FT = KIP * 12 * INCH


def assert_meets(name, found):
    """`found` must hold every expected figure of the case."""
    case = CASES[name]
    assert found.keys() == case["expected"].keys()
    for key, expected in case["expected"].items():
        share = case.get("tolerance_pct_by_key", {}).get(key, case["tolerance_pct"]) / 100
        assert found[key] == (
            expected if isinstance(expected, str) else pytest.approx(expected, rel=share)
        ), key
    for key, recomputed in case.get("recomputed", {}).items():
        assert found[key] == pytest.approx(recomputed, rel=0.002), key  # given to four digits
