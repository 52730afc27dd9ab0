"""The five tables of docs/validation.md. They are not part of the project."""

import runpy
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from optimizer import validate
from optimizer.codes.best_estimate import fitted
from optimizer.codes.eurocode import frp
from optimizer.inputs.laboratory import read_tests
from optimizer.members.beam.notes.laboratory import TESTED, traits

FITS = Path(__file__).parents[2] / "benchmarks" / "cross_validation.py"


@cache
def figures(shared, table, model="best"):
    return validate(shared / "data" / f"{table}.csv", model=model).to_dict()


@pytest.mark.parametrize(
    ("table", "count", "cov"),
    [
        ("flexure_ebr", 347, 0.225),
        ("flexure_ebr_debonding", 140, 0.155),
        ("shear_ebr", 211, 0.22),
        ("bond_ebr", 853, 0.27),
        ("flexure_frp_bars", 83, 0.17),
    ],
)
def test_the_best_estimate_meets_its_targets_on_every_row(shared, table, count, cov):
    found = figures(shared, table)
    assert found["count"] == count
    assert 0.95 <= found["mean"] <= 1.10
    assert found["cov"] <= cov


def test_the_coefficients_are_those_of_the_fit_and_hold_on_unseen_series(shared):
    fits, data = runpy.run_path(str(FITS)), shared / "data"
    slopes = np.array([1.3, 1.35, 1.4])
    for (found, held_out), cov in ((fits["bond"](data), 0.27), (fits["shear"](data, slopes), 0.22)):
        assert found == pytest.approx({name: getattr(fitted, name) for name in found}, rel=0.005)
        assert 0.95 <= held_out.mean <= 1.10
        assert held_out.cov <= cov


@pytest.mark.parametrize(
    ("table", "model", "part", "count", "median", "below"),
    [
        ("flexure_ebr_debonding", "aci-440.2r-17", None, 140, 1.28, 0.04),
        ("flexure_ebr_debonding", "fib-90", None, 140, 1.68, 0.0),
        ("shear_ebr", "aci-440.2r-17", "frp_share", 169, 2.37, 0.18),
        ("shear_ebr", "en1992-2023", "frp_share", 102, 3.48, 0.05),
        ("shear_ebr", "fib-90", "frp_share", 113, 2.35, 0.12),
        ("shear_ebr", "cnr-dt-200-r1", "frp_share", 113, 2.19, 0.15),
        ("bond_ebr", "en1992-2023", None, 759, 3.35, 0.005),
        ("bond_ebr", "fib-90", None, 853, 2.38, 0.009),
        ("bond_ebr", "cnr-dt-200-r1", None, 853, 2.12, 0.025),
    ],
)
def test_the_codes_agree_with_a_separate_calculation(
    shared, table, model, part, count, median, below, monkeypatch
):
    """That calculation has the codes' rules for wraps as they stand, without our guard under a deep flange."""
    monkeypatch.setattr(frp, "_wrapped_depth", lambda sections: sections.d)
    found = validate(shared / "data" / f"{table}.csv", model=model).to_dict()
    found = found[part] if part else found
    assert found["count"] == count
    assert found["median"] == pytest.approx(median, abs=0.015)
    assert found["over_predicted"] == pytest.approx(below, abs=0.01)  # given in whole per cent


@pytest.mark.parametrize(
    ("role", "tables"), [("flexure", ("flexure_ebr", "flexure_ebr_debonding")), ("shear", ("shear_ebr",))]
)
def test_the_ranges_that_warn_are_those_of_the_tests(shared, role, tables):
    beams = [row.specimen for table in tables for row in read_tests(shared / "data" / f"{table}.csv").rows]
    found = [traits(beam.member, beam.frp, 0.0, beam.member.length) for beam in beams]
    for name, (low, high) in TESTED[role].items():
        least, most = min(own[name] for own in found), max(own[name] for own in found)
        assert 0.93 * least <= low <= least <= most <= high <= 1.01 * most, name
