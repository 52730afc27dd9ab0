"""The Python API."""

import copy
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from beams import PRODUCTS, beam, changed, only

import optimizer

WEAK = beam(
    variable=24, catalog=only("Plate 80", "Fabric", "Unpriced plate"), search={"length_step": "300 mm"}
)
FRAMES = "designs", "parts", "checks", "assessment", "by_product", "by_supplier", "rejected", "envelopes"


@pytest.fixture(scope="module")
def result():
    return optimizer.run(WEAK)


def test_importing_loads_no_heavy_library():
    code = "import sys, optimizer; print(*{'numpy', 'pandas', 'numba', 'pydantic'} & set(sys.modules))"
    folder = Path(optimizer.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=folder, text=True).strip() == ""


def test_every_public_name_exists_and_no_other():
    assert all(getattr(optimizer, name) for name in optimizer.__all__)
    with pytest.raises(AttributeError):
        _ = optimizer.optimise


def test_the_frames_agree_with_the_json(result):
    designs = result.to_dict()["designs"]
    assert (result.status, result.works) == ("strengthened", True)
    assert list(result.designs["rank"]) == [design["rank"] for design in designs]
    assert list(result.parts["product"]) == [
        part["product"] for design in designs for part in design["parts"]
    ]
    assert len(result.checks) == sum(len(design["checks"]) for design in designs)
    assert result.checks["passed"].all()
    assert not result.assessment["passed"].all()
    assert "Unpriced plate" in set(result.rejected["product"])
    assert result.envelopes["x_mm"].iloc[-1] == 6000
    assert designs[0]["parts"][0]["product"] in str(result)


@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_has_its_columns_even_with_no_rows(result, name):
    full, empty = getattr(result, name), getattr(optimizer.assess(WEAK), name)
    assert isinstance(full, pd.DataFrame)
    assert len(full) > 0
    assert list(empty.columns) == list(full.columns)


def test_only_save_writes_files_and_the_scenario_is_left_as_it_was(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    keys = copy.deepcopy(WEAK)

    found = optimizer.run(keys, top=1)
    assert (keys, list(tmp_path.iterdir())) == (WEAK, [])

    paths = found.save("a/b")
    assert {path.name for path in paths} == {"results.xlsx", "results.json", "report.html"}
    assert json.loads(Path("a/b/results.json").read_text("utf-8")) == json.loads(json.dumps(found.to_dict()))


def test_results_json_holds_no_nan_where_a_check_has_no_solution():
    content = optimizer.assess(beam(loads=[{"kind": "permanent", "axial": "-10000 kN"}])).to_dict()
    assert content["status"] == "deficient"
    assert json.loads(json.dumps(content, allow_nan=False))["format"] == 1


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: optimizer.run(changed(WEAK, section={"height": 600})), "section.height"),
        (lambda: optimizer.run(WEAK, top=0), "top"),
        (lambda: optimizer.run(WEAK, search="fast"), "exhaustive"),
        (lambda: optimizer.check(WEAK), "nothing to check"),
        (lambda: optimizer.assess("nowhere.toml"), "nowhere.toml"),
    ],
)
def test_bad_input_raises_input_error(call, words):
    with pytest.raises(optimizer.InputError, match=words):
        call()


def test_a_catalog_as_a_frame():
    assert len(optimizer.catalog(PRODUCTS)) == 8
    assert optimizer.catalog()["manufacturer"].nunique() >= 15
