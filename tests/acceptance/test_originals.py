"""Where the original acceptance inputs are present, they are read unedited and mean the same as the project's."""

import csv
import tomllib

import numpy as np
import pytest
from beams import changed
from force_tables import LOADS, simple

from optimizer.inputs.scenario import load
from optimizer.model.input_hash import input_hash

METRES = [{"id": number, "length": "1 m"} for number in range(101, 110)]


@pytest.fixture
def originals(shared):
    return shared / "acceptance"


@pytest.mark.parametrize("name", ["girder", "bridge", "check-us-units", "prestressed-nsm"])
def test_the_scenarios_and_their_products_are_the_same(originals, acceptance, name):
    original, ours = (load(folder / f"{name}.toml") for folder in (originals, acceptance))
    assert input_hash(original) == input_hash(ours)


def test_the_batch_is_the_same(originals, acceptance):
    original, ours = (
        (folder / "batch.csv").read_text("utf-8").splitlines() for folder in (originals, acceptance)
    )
    assert list(csv.reader(original)) == list(csv.reader(ours))


@pytest.mark.parametrize(
    ("file", "cases", "elements"),
    [
        ("etabs-beam-forces.csv", ("Dead", "Live", "1.2D+1.6L"), []),
        ("midas-beam-force.csv", ("DL", "LL", "ULS"), METRES),
        ("rfem-internal-forces.xlsx", ("LC1", "LC2", "CO1"), []),
    ],
)
def test_the_exports_hold_the_forces_of_the_girder(originals, file, cases, elements):
    roles = dict(zip(("permanent", "variable", "uls"), cases, strict=True))
    keys = changed(
        tomllib.loads((originals / "girder.toml").read_text("utf-8")),
        loads=None,
        catalog={"files": [str(originals / "products.csv")]},
        demands={"file": str(originals / "exports" / file), "elements": elements, **roles},
    )
    demands = load(keys).demands
    for table, w in zip((demands.permanent, demands.variable, demands.uls), LOADS.values(), strict=True):
        for effect, (curve, size) in enumerate(((table.moment, 1e6), (table.shear, 1e3))):
            assert (curve.x[0], curve.x[-1]) == pytest.approx((0, 9000))
            expected = simple(w, np.array(curve.x) / 1e3)[effect]
            for bound in (curve.upper, curve.lower):
                assert np.array(bound) / size == pytest.approx(expected, abs=0.01)
