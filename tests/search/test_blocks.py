"""Products that are checked in one block, and bounds across products, must change no result."""

import tomllib
from functools import partial

import numpy as np
import pytest
import random_members
from batches import BASE
from beams import changed, uniform

from optimizer.checks import tables
from optimizer.checks.blocks import in_block, in_step
from optimizer.codes.protocol.checks import End
from optimizer.inputs.scenario import load
from optimizer.members.beam.analysis import BeamAnalysis
from optimizer.members.beam.search import deficiencies, exact, space
from optimizer.members.beam.search.flexure import families
from optimizer.members.beam.search.shear import layouts
from optimizer.model.design import Layouts
from optimizer.model.stacking import family_of, stack

CLAMPED_BY_WRAPS = changed(
    tomllib.loads(BASE),
    loads=[uniform("permanent", 12), uniform("variable", 30)],
    catalog={"files": [str(random_members.CATALOG)]},
)


def analysis_of(seed):
    return BeamAnalysis(load(random_members.member(seed, "all")))


def utilisations(analysis, role, frp):
    """At every fifth station, and for flexure also at ends that are held in each way."""
    stations, positions = analysis.stations_of(role)[::5], np.arange(1, 9)
    found = [tables.at_stations(analysis, role, frp.face, frp, stations)]
    for anchorage in ("bond", "mechanical", "fibre")[: 2 + (frp.product.technique == "sheet")]:
        if role == "flexure":
            checks = analysis.end_checks(frp, End(1, anchorage), positions)
            found.append(tables.utilisation(checks, len(frp), analysis.stations.inside(positions, 1)))
    return np.hstack(found)


@pytest.mark.parametrize("seed", range(6))
def test_a_block_gives_each_layout_the_utilisation_that_it_has_alone(seed):
    analysis, alike = analysis_of(seed), {}
    everywhere = deficiencies.Deficiency("shear", "sides", (deficiencies.Stretch(1, 5, 1, 1.0),))
    for product in analysis.scenario.products:
        found = [("shear", frp) for frp in layouts.families(analysis, everywhere, product)]
        if not analysis.excluded(product, "flexure", "soffit"):
            found += [("flexure", frp) for frp in families.passive(analysis, product, "soffit")]
            found += [("flexure", frp) for frp in families.prestressed(analysis, product, "soffit")][:2]
        for role, frp in found:
            if isinstance(frp, Layouts):
                alike.setdefault((role, family_of(frp)), []).append(frp)
    blocks = {key: several for key, several in alike.items() if len(several) > 1}
    assert {role for role, _ in blocks} == {"flexure", "shear"}
    for (role, _), several in blocks.items():
        block, rows = stack(several)
        alone = np.vstack([utilisations(analysis, role, frp) for frp in several])
        assert utilisations(analysis, role, block)[rows] == pytest.approx(alone, rel=1e-9, abs=1e-9)


def test_one_call_serves_all_the_products_that_wait_for_a_table():
    analysis, calls = analysis_of(0), []
    plates = [p for p in analysis.scenario.products if p.technique == "laminate"]

    def stiffness(frp):
        calls.append(len(frp))
        return frp.area * frp.product.modulus

    several = [space.flexural(analysis, plate, "soffit") for plate in plates]
    found = in_step(partial(in_block, "stiffness", frp, 1, stiffness) for frp in several)
    assert len(plates) > 3
    assert len(calls) == 1
    for plate, frp, table in zip(plates, several, found, strict=True):
        assert table == pytest.approx(frp.count * frp.layers * plate.width * plate.thickness * plate.modulus)


def test_a_fault_in_one_search_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        in_step([lambda: 1, lambda: 1 / 0])


@pytest.mark.parametrize("seed", [3, 4, 7, 8])
def test_no_remedy_lies_below_its_products_rough_bound(seed):
    found = exact.search(analysis_of(seed), prune=True, jobs=1, every_product=False)
    waiting = [r for _, results in found.by_deficiency for r in results if r.steps_left and not r.wraps]
    bounds = [result.lower_bound for result in waiting]
    exact.complete(found)
    assert any(result.remedies for result in waiting)
    for result, bound in zip(waiting, bounds, strict=True):
        assert all((remedy.takeoff >= bound - 1e-9).all() for remedy in result.remedies)


def test_the_winner_is_found_without_searching_every_product():
    analysis = BeamAnalysis(load("floor-girder"))
    bounded = exact.search(analysis, prune=True, jobs=1, every_product=False)
    winner = exact.rank(bounded, 1)
    assert sum(bool(r.steps_left) for _, results in bounded.by_deficiency for r in results) > 20
    exact.complete(bounded)
    assert exact.rank(bounded, 1) == winner


def test_no_wraps_that_clamp_cost_less_than_the_bounds_that_lesser_forces_gave():
    found = exact.search(BeamAnalysis(load(CLAMPED_BY_WRAPS)), prune=True, jobs=1)
    (_, flexural), (_, in_shear) = found.by_deficiency
    remedies = [r for result in flexural for r in result.remedies if r.clamp_demands]
    compared = 0
    for wraps in (result.wraps for result in in_shear if result.wraps):
        for remedy in sorted(remedies, key=lambda remedy: remedy.clamp_demands[0].force)[::3]:
            bounds = list(wraps.bounds(remedy.clamp_demands))
            if cheapest := wraps.cheapest_with(
                found.tariff.empty, np.inf, remedy.parts, remedy.clamp_demands
            ):
                assert all(found.tariff.price(bound) <= cheapest.cost + 1e-6 for bound in bounds)
                compared += len(bounds)
    assert compared > 20
