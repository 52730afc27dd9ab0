"""Secondary moments, against closed forms."""

import numpy as np
import pytest
from beams import FIB, bars, beam, catalog, flexure, verdicts

import optimizer
from optimizer.inputs.scenario import load
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.secondary import secondary

PLATE = catalog("laminate", 100, 1.2, 165_000, 2800, 0.017, prestressable="yes")
PRIMARY = 0.005 * 165_000 * 120 * 300
"""Of one plate on a face of the 600 mm beam, in N·mm."""


def continuous(parts, spans=2, ends=("pinned", "pinned"), **changes):
    member = {"spans": ["6 m"] * spans, "ends": list(ends)}
    stressed = [part | {"prestrain": "0.5 %", "anchor_system": "clamp"} for part in parts]
    return beam(
        FIB, member=member, bars=[bars(942, 550), bars(942, 50)], catalog=PLATE, design=stressed, **changes
    )


def moments(keys, places):
    scenario = load(keys)
    job = BeamAnalysis(scenario, checker.ends_of(scenario.design))
    return np.interp(places, job.stations.x, secondary(job, scenario.design)[0]) / PRIMARY


def test_two_spans_prestressed_throughout_get_one_and_a_half_times_the_primary_moment():
    keys = continuous([flexure("P", 0, 6000), flexure("P", 6000, 12000)])
    assert moments(keys, [0, 3000, 6000]) == pytest.approx([0, 0.75, 1.5], abs=1e-3)


def test_a_strip_over_the_pier_adds_hogging():
    """The middle moment is -1.5 (1 - (a / L)²) P e, for a strip that starts a from each end."""
    assert moments(continuous([flexure("P", 4000, 8000, face="top")]), [6000]) == pytest.approx(
        [-5 / 6], abs=1e-3
    )


def test_fixed_ends_cancel_a_prestress_along_the_whole_span():
    keys = continuous([flexure("P", 0, 6000)], spans=1, ends=("fixed", "fixed"))
    assert moments(keys, [0, 3000, 6000]) == pytest.approx([1, 1, 1], abs=1e-3)


def test_a_cantilever_adds_no_restraint():
    assert not moments(continuous([flexure("P", 0, 6000)], ends=("pinned", "free")), [3000, 6000]).any()


def test_the_checker_counts_them_where_they_are_adverse():
    stressed = continuous([flexure("P", 4000, 8000, face="top")])
    passive = stressed | {"design": [flexure("P", 4000, 8000, face="top")]}
    added = verdicts(stressed)["flexure"], verdicts(passive)["flexure"]
    assert added[0]["demand"] > added[1]["demand"]
    assert verdicts(stressed)["bare-flexure"] == verdicts(passive)["bare-flexure"]


def test_a_continuous_member_gets_a_prestressed_design_that_passes_afresh(tmp_path):
    """Only a short strip has secondary moments small enough, so its anchorage must not slip."""
    shoe = tmp_path / "anchorages.csv"
    shoe.write_text(
        "name,hold,kinds,force limit [kN],length [mm],room [mm],slip [mm],price [EUR]\n"
        "shoe,bolts,laminate,120,250,500,0,750\n"
    )
    keys = continuous(
        [], permanent=4, variable=11, limits={"cracking": "uncracked"}, search={"length_step": "200 mm"}
    )
    keys["catalog"] = keys["catalog"] | {"anchorages": str(shoe)}
    result = optimizer.run(keys, top=1)
    assert result.parts["prestrain"].max() > 0
    result.save(tmp_path)
    assert optimizer.check(keys, design=tmp_path / "results.json").works
