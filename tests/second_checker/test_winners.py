"""The second checker fails no winner by more than 2 %. benchmarks/second_checker.py runs 500 members."""

import pytest

import optimizer
from second_checker import checker, data, members

SEEDS = {
    "fib-simple-prestressed": 1,
    "aci-continuous-clamped": 2,
    "aci-wrap-that-clamps": 38,
    "fib-continuous-wraps": 9,
    "fib-framed-slab": 11,
    "aci-continuous-slab-prestressed": 14,
    "aci-framed": 22,
    "aci-tendons": 30,
    "fib-simple-nsm": 37,
    "fib-pretensioned": 445,
}


@pytest.mark.parametrize("seed", SEEDS.values(), ids=SEEDS)
def test_the_winner_passes(seed):
    member, keys = members.member(seed)
    result = optimizer.run(keys, top=1, jobs=1).to_dict()
    assert result["status"] == "strengthened"
    worst = checker.worst(checker.check(member, data.parts(result["designs"][0]["parts"])))
    assert {"flexure", "shear"} <= set(worst)
    assert [finding for finding in worst.values() if finding.utilisation > 1.02] == []
