"""A national annex is a row of a table."""

from dataclasses import replace

import pytest
from beams import FIB, beam

from optimizer.codes.eurocode import annexes
from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis


@pytest.fixture
def under(monkeypatch):
    monkeypatch.setitem(annexes.ANNEXES, "made-up", {"gamma_g": 1.2, "alpha_cc_buildings": 0.85})
    return lambda **rules: BeamAnalysis(
        replace(load(beam(FIB)), rules={"national_annex": "made-up", **rules})
    )


def test_a_row_changes_the_values_that_it_names_and_no_others(under):
    """12 + 12 kN/m over 6 m, in C30."""
    analysis = under()

    assert analysis.forces["uls"].M.max() == pytest.approx((1.2 * 12 + 1.5 * 12) * 6000**2 / 8)
    assert analysis.code.materials.f_cd == pytest.approx(0.85 * 30 / 1.5)
    assert "with the national annex made-up." in str(next(analysis.code.assumptions(())))
    assert annexes.rules()["national_annex"].choices == ("recommended", "made-up")


def test_the_scenarios_rules_come_before_the_annex(under):
    assert under(gamma_g=1.4).forces["uls"].M.max() == pytest.approx((1.4 * 12 + 1.5 * 12) * 6000**2 / 8)


def test_every_row_names_only_known_values():
    assert all(row.keys() <= annexes.RECOMMENDED.keys() for row in annexes.ANNEXES.values())
