"""On seeded members: a winner carries its load in its own stages, and a token of anything changes no verdict."""

import random

import pytest
import random_members
from beams import (
    ACI,
    FIB,
    LULEA,
    STRENGTHENING,
    bars,
    beam,
    catalog,
    changed,
    clamp,
    failed,
    flexure,
    point,
    shear,
    stirrups,
    verdicts,
)

from optimizer.inputs.scenario import load
from optimizer.studies import member


@pytest.mark.parametrize("seed", [0, 2, 3, 4, 5, 6, 8, 14, 15, 16, 18, 20])
def test_a_winner_carries_its_load_in_its_own_stages(seed):
    keys = changed(random_members.member(seed), limits=None, keep_out=None)
    stages = [d.stages for d in member.run(load(keys), top=1, jobs=1).designs if d.stages]
    if not stages:
        pytest.skip("this member has no flexural design")
    assert stages[0].after.stages[-1].moment >= stages[0].demand * (1 - 1e-6)


def sample(code, seed, product):
    pick = random.Random(seed)
    keys = beam(
        code,
        pick.uniform(8, 16),
        pick.uniform(10, 30),
        bars=[bars(pick.randrange(800, 1400), 550)],
        stirrups=[stirrups(pick.choice([40, 100]), 200)],
        catalog=product,
    )
    return keys, pick.choice([50, 200, 500, 1200])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("code", [code for code in STRENGTHENING if code != LULEA])
class TestATokenChangesNoVerdict:
    @pytest.mark.parametrize(("system", "anchorage"), [("bolted plate", "mechanical"), ("gradient", "bond")])
    def test_of_prestress(self, code, seed, system, anchorage):
        keys, x = sample(code, seed, catalog("laminate", 80, 1.2, 165_000, 2800, 0.016, prestressable="yes"))
        part = flexure("P", x, 6000 - x, count=2, anchorage=anchorage)
        token = part | {"prestress": "0.5 kN", "anchor_system": system}
        assert failed(verdicts(changed(keys, design=[token]))) == failed(
            verdicts(changed(keys, design=[part]))
        )

    def test_of_a_clamp(self, code, seed):
        keys, x = sample(code, seed, beam()["catalog"])
        tokens = [clamp("Glass", start, start + 10, width=10) for start in (x, 5990 - x)]
        plain = verdicts(changed(keys, design=[flexure("Plate 80", x, 6000 - x)]))
        clamped = verdicts(
            changed(keys, design=[flexure("Plate 80", x, 6000 - x, anchorage="u-wrap"), *tokens])
        )
        assert {name.replace("end-clamp", "end-shear") for name in failed(clamped)} - {"covered"} == failed(
            plain
        )

    def test_of_a_shear_wrap(self, code, seed):
        keys, _ = sample(code, seed, catalog("sheet", 300, 0.05, 100_000, 1500, 0.015))
        wrapped = verdicts(changed(keys, design=[shear("P", 0, 6000, width=10, gap=290)]))
        assert wrapped["shear"]["utilisation"] == pytest.approx(
            verdicts(keys)["shear"]["utilisation"], rel=0.01
        )


@pytest.mark.parametrize("limit", ["1", "50"])
def test_a_token_of_an_anchorage_waives_nothing(limit, tmp_path):
    table = tmp_path / "anchorages.csv"
    table.write_text(
        "name,hold,kinds,force limit [kN],length [mm],room [mm],price [EUR]\n"
        f"weak,bolts,laminate,{limit},250,0,750\n"
    )
    product = catalog("laminate", 80, 1.2, 165_000, 2800, 0.016, prestressable="yes")
    part = flexure("P", 1500, 4500, anchorage="mechanical", prestress="20 kN", anchor_system="weak")
    keys = beam(ACI, 12, 20, catalog=product | {"anchorages": str(table)}, design=[part])
    assert "end-length" in failed(verdicts(keys))


@pytest.mark.parametrize(("code", "load", "area", "spacing"), [(LULEA, 17, 100, 200), (FIB, 16.7, 400, 600)])
def test_a_token_of_a_point_load_does_not_strengthen_the_stirrups(code, load, area, spacing):
    keys = beam(code, load, load, bars=[bars(2500, 550)], stirrups=[stirrups(area, spacing)])
    loads = [*keys["loads"], point("permanent", 0.5, 1090), point("permanent", 0.5, 4910)]
    assert "shear" in failed(verdicts(keys)) & failed(verdicts(changed(keys, loads=loads)))
