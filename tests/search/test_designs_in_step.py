"""Designs that are checked as one block get the verdicts that each gets alone, with the same notes."""

import gc
import random
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
import random_members
from beams import LULEA

from optimizer import members
from optimizer.checks.blocks import in_step, once, with_others
from optimizer.codes.common.aci_440.flexure import Flexure
from optimizer.codes.protocol.checks import Limit, NoteIf, Outcome
from optimizer.inputs.scenario import load
from optimizer.members.beam import checker
from optimizer.model.design import Part
from optimizer.studies.collector import collecting_seldom


def designs_of(scenario, draw):
    """Two of each product in flexure, with any ends and some with wraps. Many of them fail."""
    length, found = scenario.member.spans[0], []
    sheets = [product for product in scenario.products if product.technique == "sheet"]
    bolted = next(system for system in scenario.anchor_systems if system.hold == "bolts")
    for product in scenario.products * 2:
        start, end = (
            round(share * length, -2) for share in (draw.uniform(0.03, 0.3), draw.uniform(0.7, 0.97))
        )
        ends = tuple(draw.choices(["bond", "u-wrap", "mechanical"], k=2))
        width, layers = min(product.width, 150.0), 1 if product.technique == "nsm" else draw.choice([1, 2])
        strip = Part("flexure", product, "soffit", start, end, width, layers=layers, anchorage=ends)
        if product.technique == "laminate" and scenario.code not in (LULEA, "mean") and draw.random() < 0.4:
            strip = replace(
                strip,
                layers=1,
                prestrain=draw.choice([0.002, 0.006]),
                system=bolted,
                anchorage=("mechanical",) * 2,
            )
        reach, gap = 300.0 * draw.randint(3, 6), draw.choice([0.0, 150.0])
        sizes = 150.0, round(reach / (150 + gap)), draw.choice([1, 2]), gap, 90.0
        wraps = Part("shear", draw.choice(sheets), "u-wrap", 200.0, 200.0 + reach, *sizes)
        found.append((strip, wraps)[: draw.choice([1, 2])])
    return found


def figures(check):
    """Ends among cracks have no capacity, and share one solve for their demand."""
    return (
        0.0 if check.id == "end-anchorage" and not check.capacity else check.demand,
        check.capacity,
        check.utilisation,
        check.x,
    )


@pytest.mark.parametrize("seed", range(len(random_members.CODES)))
def test_a_design_gets_the_same_verdicts_in_a_block_as_alone(seed):
    scenario = load(random_members.member(seed, "all"))
    designs = designs_of(scenario, random.Random(seed))
    member = members.prepare(scenario, sum(designs, ()))
    together = [verdicts.results() for verdicts in in_step(partial(member.check, parts) for parts in designs)]
    alone = [checker.check(member.analysis, parts).results() for parts in designs]
    assert not all(check.passed for checks in alone for check in checks)
    for in_block, by_itself in zip(together, alone, strict=True):
        assert [(c.id, c.passed, c.where, c.note) for c in in_block] == [
            (c.id, c.passed, c.where, c.note) for c in by_itself
        ]
        assert np.array(list(map(figures, in_block))) == pytest.approx(
            np.array(list(map(figures, by_itself))), rel=1e-9, abs=1e-9, nan_ok=True
        )


def test_one_call_of_a_check_serves_designs_of_unlike_products_and_lengths(monkeypatch):
    scenario, rows = load(random_members.member(0, "all")), []
    plates = [product for product in scenario.products if product.technique == "laminate"][:4]
    designs = [[Part("flexure", p, "soffit", 300.0 * k, 4000.0, p.width)] for k, p in enumerate(plates, 1)]
    strength = Flexure.strength

    def counted(self, sections, frp):
        rows.extend([len(frp)] if frp else [])
        return strength(self, sections, frp)

    monkeypatch.setattr(Flexure, "strength", counted)
    member = members.prepare(scenario, [part for parts in designs for part in parts])
    in_step(partial(member.check, parts) for parts in designs)
    assert set(rows) == {4}


def test_a_note_follows_the_layouts_and_stations_that_are_cut_out():
    idle = np.array([[True, True, False], [False, True, True]])
    outcome = Outcome(Limit("shear", "", "", "kN"), 1.0, 2.0, note=NoteIf(idle, "idle", "at work"))

    def remark(row, columns):
        return outcome.within(lambda value: value[row, columns] if np.ndim(value) else value).remark

    assert [remark(0, [0, 1]), remark(1, [0, 1]), remark(1, [1, 2])] == ["idle", "at work", "idle"]
    assert outcome.remark == "at work"


def test_tasks_that_tasks_start_join_the_same_block():
    calls = []

    def doubled(numbers):
        calls.append(numbers)
        return [2 * number for number in numbers]

    def starter(*numbers):
        return in_step(partial(with_others, "doubled", 1, number, doubled) for number in numbers)

    assert in_step([partial(starter, 1, 2), starter, partial(starter, 3)]) == [[2, 4], [], [6]]
    assert calls == [[1, 2, 3]]


def test_what_one_task_has_begun_is_not_begun_again():
    known, begun = {}, []

    def is_even(number):
        begun.append(number)
        return with_others("even", 1, number, lambda numbers: [n % 2 == 0 for n in numbers])

    asked = [1, 2, 1, 1, 2]
    assert in_step(partial(once, known, n, partial(is_even, n)) for n in asked) == [n == 2 for n in asked]
    assert begun == [1, 2]


def test_the_collector_is_left_as_the_caller_set_it():
    before = gc.get_threshold()
    try:
        gc.set_threshold(800, 9, 8)
        with pytest.raises(ZeroDivisionError), collecting_seldom():
            _ = 1 / (gc.get_threshold()[0] <= 800)
        assert gc.get_threshold() == (800, 9, 8)
    finally:
        gc.set_threshold(*before)
