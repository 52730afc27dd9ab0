"""The forces that act with each extreme, against hand calculations and against trying every load case."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from beams import axial, beam, point, uniform

from optimizer.codes.combinations import UNFACTORED, Combination, combine
from optimizer.inputs.scenario import load
from optimizer.mechanics.actions import Action, Loading, M, N, V

KILO = np.array([[1e6], [1e3], [1e3]])
ULS = {"uls": [Combination(1.4, relieving=(1.4, 1)), Combination(1.2, variable=1.6, relieving=(0.9, 1))]}
TANDEM = {"kind": "traffic", "axles": ["100 kN", "100 kN"], "spacings": ["1.2 m"]}


def loading(spans, *loads):
    scenario = load(beam(member={"spans": [f"{span} m" for span in spans]}, loads=list(loads)))
    return Loading(scenario, lambda *_: 1.0)


def actions_at(metres, spans, *loads):
    return loading(spans, *loads).actions(1e3 * np.array(metres), np.ones(len(metres)))


def one_case(forces, effect, sign, station=0):
    """M, V and N in kNm and kN, which must be those of a single case."""
    found = forces.with_extreme(effect, sign)
    assert found.known[station]
    assert found.upper[:, station] == pytest.approx(found.lower[:, station])
    return pytest.approx(tuple((found.upper / KILO)[:, station]), abs=1e-6)


@pytest.fixture
def two_spans():
    """At 2 m, 1 kN/m gives M = 5 and V = 1.5 from its own span of 8 m, and -1 and -0.5 from the other."""
    loads = uniform("permanent", 10), uniform("variable", 20), axial(-100)
    return combine(actions_at([2, 6], [8, 8], *loads), ULS, {})["uls"]


def test_the_forces_are_of_one_pattern_and_one_combination(two_spans):
    assert one_case(two_spans, M, 1) == (12 * 4 + 32 * 5, 12 + 32 * 1.5, -120)
    assert one_case(two_spans, M, -1) == (9 * 4 - 32, 9 - 32 * 0.5, -90)
    assert one_case(two_spans, N, -1) == (14 * 4, 14, -140)


def test_they_survive_taking_stations_and_turning_upside_down(two_spans):
    turned = two_spans.take(np.array([1, 0])).upside_down()
    assert one_case(turned, M, -1, station=1) == (-208, 60, -120)
    assert one_case(turned, V, -1, station=1) == (-4, -7, -90)


def test_they_follow_other_bounds(two_spans):
    upper, lower = two_spans.upper.copy(), two_spans.lower.copy()
    upper[M], lower[N] = 150e6, lower[N] - 5e3
    found = two_spans.with_bounds(upper, lower).with_extreme(V, 1)
    assert (found.upper / KILO)[:, 0] == pytest.approx([150, 60, -120])
    assert (found.lower / KILO)[:, 0] == pytest.approx([150, 60, -125])


def test_a_load_that_does_not_alter_the_extreme_may_act_or_not():
    loads = (
        uniform("permanent", 10),
        axial(-100),
        axial(-50) | {"kind": "variable"},
        point("variable", 30, 4000),
    )
    found = combine(actions_at([2], [6], *loads), ULS, {})["uls"].with_extreme(M, 1)
    assert found.known.all()
    assert (found.upper / KILO)[:, 0] == pytest.approx([1.2 * 40 + 1.6 * 20, 28, -120])
    assert (found.lower / KILO)[:, 0] == pytest.approx([1.2 * 40 + 1.6 * 20, 28, -200])


def test_the_forces_are_of_one_position_of_the_vehicle():
    """At 4 m the least shear has axles at 2.8 and 4 m, and the greatest has them at 4 and 5.2 m."""
    forces = combine(actions_at([0.5, 4], [10], TANDEM), UNFACTORED, {})["traffic"]
    assert one_case(forces, V, 1) == (89, 178, 0)
    assert one_case(forces, V, 1, station=1) == (108 * 4, 108, 0)
    assert one_case(forces, V, -1, station=1) == (68 * 6, -68, 0)


def test_actions_at_further_stations_join_them():
    first, second = (actions_at([x], [10], TANDEM) for x in (4, 0.5))
    joined = [one.joined(other, np.array([1, 0])) for one, other in zip(first, second, strict=True)]
    assert one_case(combine(joined, UNFACTORED, {})["traffic"], V, 1) == (89, 178, 0)


def test_an_envelope_gives_safe_bounds_and_says_so():
    dead, most, least = (np.array([[m], [v], [0.0], [v]]) for m, v in ((100, 10), (50, 30), (-20, -40)))
    actions = [Action("permanent", dead, dead), Action("variable", most, least)]
    forces = combine(actions, {**UNFACTORED, **ULS}, {})
    found = forces["uls"].with_extreme(M, 1)
    assert not found.known.any()
    assert (*found.upper[:, 0], *found.lower[:, 0]) == pytest.approx((200, 60, 0, 200, 12 - 64, 0))
    assert forces["permanent"].with_extreme(M, 1).known.all()

    for lower, known in ((most, True), (least, False)):
        found = combine([*actions, Action("uls", most, lower)], ULS, {})["uls"].with_extreme(M, 1)
        assert (found.upper[V, 0], found.lower[V, 0], found.known[0]) == (30, lower[V, 0], known)


def test_nothing_is_worked_out_until_it_is_asked_for():
    asked = []
    actions = [replace(a, accompanying=lambda *key: asked.append(key)) for a in actions_at([4], [10], TANDEM)]
    forces = combine(actions, ULS, {})["uls"].upside_down().take(np.array([0]))
    assert forces.with_bounds(forces.upper, forces.lower).envelope().accompanying == {}
    assert asked == []


@pytest.mark.parametrize("seed", range(6))
def test_they_are_those_of_the_worst_of_all_load_cases(seed):
    random = np.random.default_rng(seed)
    spans = random.integers(6, 14, 1 + seed % 3).tolist()
    dead, live, force, push, front, rear = random.integers(10, 120, 6).tolist()
    length, gap = 1e3 * sum(spans), 100.0 * random.integers(12, 40)
    x, at = np.sort(random.uniform(0.03, 0.97, 4)) * length, round(random.uniform(0.1, 0.9) * length)
    truck = {"kind": "traffic", "axles": [f"{front} kN", f"{rear} kN"], "spacings": [f"{gap} mm"]}
    loads = uniform("permanent", dead), axial(-push), uniform("variable", live), point("variable", force, at)
    loaded = loading(spans, *loads, truck)
    cases = [Combination(1.35, 1, 1.05, 1.0), Combination(1.15, 1, 0.6, 1.5, relieving=(0.9, 1))]
    forces = combine(loaded.actions(x, np.ones(4)), {"uls": cases}, {"vehicle": 1.1})["uls"]

    for station, here in enumerate(x):
        model, place = loaded.beam, (x[[station]], np.ones(1))
        permanent = np.append(model.distributed(*place, 0, length, dead, dead), -push * 1e3)
        variable = [model.distributed(*place, *ends, live, live) for ends in pairwise(model.nodes)]
        variable = np.array(
            [np.append(each, 0) for each in (*variable, model.point(*place, at, force * 1e3))]
        )
        patterns = np.array(list(product((0, 1), repeat=len(variable)))) @ variable
        beside = [here + shift + lean for shift in (-gap, 0, gap) for lean in (-0.1, 0.1)]
        fronts = np.append(np.arange(-2 * gap, length + gap, 25), beside)
        leading = front * np.vstack(model.influence(*place, fronts))
        vehicle = np.hstack(
            [leading + rear * np.vstack(model.influence(*place, fronts + s)) for s in (gap, -gap)]
        )
        vehicle = 1.1e3 * np.vstack([vehicle, 0 * vehicle[0]]).T
        every = np.vstack(
            [
                factor * permanent + case.variable * pattern + case.axles * vehicle
                for case in cases
                for factor in (case.permanent, case.relieving[0])
                for pattern in patterns
            ]
        )
        size = abs(every).max(axis=0)
        for effect, sign in product((M, V, N), (1, -1)):
            found = forces.with_extreme(effect, sign)
            lead = sign * every[:, effect]
            worst = every[lead >= lead.max() - 1e-4 * size[effect]]
            if effect == N:
                # No variable load alters it, so the other forces span all that these loads can give.
                assert found.upper[:, station] / size == pytest.approx(worst.max(axis=0) / size, abs=1e-3)
                assert found.lower[:, station] / size == pytest.approx(worst.min(axis=0) / size, abs=1e-3)
            else:
                for bound in (found.upper, found.lower):
                    assert (abs(worst - bound[:, station]) / size).max(axis=1).min() < 2e-3
