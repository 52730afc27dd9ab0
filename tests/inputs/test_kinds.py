"""The kind of member that a scenario describes."""

from typing import get_args

import pytest

from optimizer.inputs import batch
from optimizer.inputs.members import READERS
from optimizer.inputs.scenario import load
from optimizer.model.scenario import Kind


def test_every_kind_has_a_reader():
    assert set(READERS) == set(get_args(Kind))


@pytest.mark.parametrize(("name", "kind"), [("floor-girder", "beam"), ("frp-bar-beam", "frp-bar-beam")])
def test_a_scenario_knows_its_kind(name, kind):
    assert load(name).kind == kind


def test_the_columns_of_a_batch_set_the_keys_of_a_new_member(tmp_path):
    table = tmp_path / "batch.csv"
    table.write_text(
        "name,section.height [mm],rules.psi_2,search.max_layers,fire.hot_strength\nA,650,0.4,2,\nB,,,,0.5\n"
    )
    first, second = (read() for read in batch.members(table, "frp-bar-beam", ()))

    scenario = first.scenario
    assert (scenario.kind, scenario.member.section.height) == ("frp-bar-beam", 650)
    assert (scenario.rules["psi_2"], scenario.space.max_layers) == (0.4, 2)
    assert "fire: is not covered by nbr-6118-frp" in second.faults[0]
