"""A sample of benchmarks/proof.py and benchmarks/prestress.py."""

from dataclasses import replace

import pytest
import random_members
import stressed_strips

from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis


@pytest.mark.parametrize("seed", [2, 8, 9, 18, 19, 41])
def test_pruning_changes_nothing_on_a_random_member(seed):
    job = BeamAnalysis(load(random_members.member(seed)))
    pruned = random_members.searched(job, prune=True)
    assert pruned == random_members.searched(job, prune=False)
    assert pruned["ranking"]
    assert not any(random_members.failures(job, parts) for _, parts in pruned["ranking"])


def test_prestressed_parts_do_not_hide_a_passive_one_that_needs_no_jack():
    """One passive plate over both piers is the only cure of the top face by that product."""
    scenario = load(random_members.member(112))
    job = BeamAnalysis(
        replace(scenario, products=tuple(p for p in scenario.products if p.name == "A Plate 80"))
    )
    pruned = random_members.searched(job, prune=True)["by product"]
    assert pruned == random_members.searched(job, prune=False)["by product"]
    assert any(parts[0].face == "top" and not parts[0].system for _, parts in filter(None, pruned))


@pytest.mark.parametrize(("seed", "proven"), [(4, True), (1, False)])
def test_prestress_costs_what_a_plain_list_of_all_strips_finds(seed, proven):
    """The second member is continuous, and secondary moments fail a design that its tables pass."""
    found = stressed_strips.compare(stressed_strips.member(seed))
    assert any(part.system for part in found.parts)
    assert found.searched == pytest.approx(found.listed)
    assert (found.proven, found.failed) == (proven, [])
