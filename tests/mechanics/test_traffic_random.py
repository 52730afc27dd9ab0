"""Seeded random bridges: against PyCBA, against brute force, and against their own mirror images."""

from dataclasses import astuple, dataclass, replace
from itertools import pairwise, product

import numpy as np
import pytest

from optimizer.mechanics.beam import Beam
from optimizer.mechanics.traffic import envelope, moment_steps
from optimizer.mechanics.vehicles import named
from optimizer.model.traffic import AxleTrain, Vehicle

ENDS = list(product(("pinned", "fixed", "free"), repeat=2))
SEEDS = range(2 * len(ENDS))


@dataclass(frozen=True)
class Bridge:
    """Spans of whole metres.

    If haunched, the depth is linear from each node to 1 m away, where it is 1. Otherwise each span has the
    depth of its right node.
    """

    spans: np.ndarray
    ends: tuple[str, str]
    depths: np.ndarray | None
    haunched: bool = True

    @classmethod
    def random(cls, seed):
        generator = np.random.default_rng(seed)
        ends = ENDS[seed % len(ENDS)]
        spans = generator.integers(5, 13, generator.integers(1, 4))
        tips = [generator.integers(3, 5, int(end == "free")) for end in ends]
        spans = np.concatenate([tips[0], spans, tips[1]]) * 1e3
        return cls(spans, ends, generator.uniform(1, 2, len(spans) + 1) if seed >= len(ENDS) else None)

    def mirrored(self):
        return Bridge(self.spans[::-1], self.ends[::-1], None if self.depths is None else self.depths[::-1])

    def beam(self):
        if self.depths is None:
            return Beam(self.spans, self.ends)
        if not self.haunched:
            nodes = np.cumsum([0, *self.spans])
            return Beam(self.spans, self.ends, lambda x: self.depths[np.searchsorted(nodes, x)] ** 3)
        corners = (np.cumsum([0, *self.spans])[:, None] + [-1000, 0, 1000]).ravel()
        depths = np.ravel([[1, depth, 1] for depth in self.depths])
        return Beam(self.spans, self.ends, lambda x: np.interp(x, corners, depths) ** 3, corners)

    def in_pycba(self, loads=None):
        """In kN and m."""
        pycba = pytest.importorskip("pycba")
        spans, stiffness = self.spans / 1e3, 1.0
        if self.depths is not None and not self.haunched:
            stiffness = self.depths[1:] ** 3
        elif self.depths is not None:
            stiffness = []
            for span, (left, right) in zip(spans, pairwise(self.depths), strict=True):
                along = np.linspace(0, 1, 4)
                section = pycba.SectionEI()
                section.add_segment("poly", along, np.linspace(left, 1, 4) ** 3)
                section.add_segment("const", [1, span - 1], 1.0)
                section.add_segment("poly", span - 1 + along, np.linspace(1, right, 4) ** 3)
                stiffness.append(section)
        restraint = {"pinned": [-1, 0], "fixed": [-1, -1], "free": [0, 0]}
        restraints = restraint[self.ends[0]] + [-1, 0] * (len(spans) - 1) + restraint[self.ends[1]]
        return pycba.BeamAnalysis(spans, stiffness, restraints, loads)


def random_train(seed, variable=False):
    """On a grid of 100 mm, like the bridges."""
    generator = np.random.default_rng(1000 + seed)
    count = generator.integers(2, 5)
    train = AxleTrain(
        tuple(generator.uniform(40e3, 200e3, count)), tuple(generator.integers(10, 45, count - 1) * 100.0)
    )
    if not variable:
        return train
    gap = int(generator.integers(count - 1))
    return replace(train, variable_gap=gap, longest_gap=train.spacings[gap] + 5000)


def stations(beam, count):
    x = np.concatenate([np.linspace(*span, count) for span in pairwise(beam.nodes)])
    return x, np.tile([1] * (count - 1) + [-1], len(beam.spans))


def inner_values(values, bridge):
    """PyCBA pads each span's results with a zero at both ends."""
    return values.reshape(len(bridge.spans), -1)[:, 1:-1].ravel()


def assert_close(found, expected, share):
    assert found == pytest.approx(expected, abs=share * np.abs(expected).max())


def assert_same_extremes(found, expected, share):
    found, expected = np.array(found), np.array(expected)
    for rows in ([0, 1, 6, 7], [2, 3, 4, 5]):
        assert_close(found[rows], expected[rows], share)


@pytest.mark.parametrize("seed", SEEDS)
def test_static_loads_agree_with_pycba(seed):
    bridge = Bridge.random(seed)
    beam = bridge.beam()
    x, side = stations(beam, 11)
    analysis = bridge.in_pycba([[1, 5, 10.0, 30.0, 0.4, 2.0], [len(bridge.spans), 2, 80.0, 1.23]])
    analysis.analyze(10)

    line = beam.distributed(x, side, 400, 2400, 10, 30)
    M, V = np.add(line, beam.point(x, side, beam.nodes[-2] + 1230, 80e3))

    results = analysis.beam_results.results
    share = 1e-9 if bridge.depths is None else 1e-3  # PyCBA's quadrature in a haunch is good to about 5e-4
    assert_close(M / 1e6, inner_values(results.M, bridge), share)
    assert_close(V / 1e3, inner_values(results.V, bridge), share)


def assert_agrees_with_pycba(bridge, train, step):
    """PyCBA takes regular steps only, so it makes two passes: 0.01 mm before and after each station."""
    pycba = pytest.importorskip("pycba")
    spacings, axles = np.round(np.array(train.spacings) / 250) * 250, np.array(train.axles)
    runs = []
    for direction, start in product((1, -1), (-1e-5, 1e-5)):
        analysis = bridge.in_pycba()
        analysis.npts = 4
        vehicle = pycba.Vehicle(spacings[::direction] / 1e3, axles[::direction] / 1e3)
        runs.append(pycba.BridgeAnalysis(analysis, vehicle).run_vehicle(step / 1e3, pos_start=start))
    beam = bridge.beam()
    x, side = stations(beam, 5)

    found = envelope(beam, Vehicle("random", (replace(train, spacings=tuple(spacings)),)), x, side).axles

    # Neither pass has an axle exactly on a tip, which the shear a spacing away from it, or at it, needs.
    tips = [at for at, end in zip((0, beam.length), bridge.ends, strict=True) if end == "free"]
    clear = ~np.isin(np.abs(x[:, None] - tips), [0, *spacings]).any(axis=1)
    for values, name, worst, rows in [
        (found.M_max / 1e6, "Mmax", np.max, ...),
        (found.M_min / 1e6, "Mmin", np.min, ...),
        (found.V_max / 1e3, "Vmax", np.max, clear),
        (found.V_min / 1e3, "Vmin", np.min, clear),
    ]:
        expected = inner_values(worst([getattr(run, name) for run in runs], axis=0), bridge)
        assert values[rows] == pytest.approx(expected[rows], rel=0.005, abs=0.01)


@pytest.mark.parametrize("seed", [0, 2, 4, 10, 15, 17])
def test_envelopes_agree_with_pycba(seed):
    """Stiffness varies by span only: PyCBA takes seconds for each crossing of a haunched bridge."""
    assert_agrees_with_pycba(replace(Bridge.random(seed), haunched=False), random_train(seed), step=125)


@pytest.mark.parametrize("drop", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_variable_gaps_agree_with_brute_force(seed, drop):
    """Every position and gap in steps of 100 mm, on the stations and a little to either side of them."""
    beam, train = Bridge.random(seed).beam(), random_train(seed, variable=True)
    x, side = stations(beam, 6)
    reach = int(sum(train.spacings) / 100) + 52
    grid = np.arange(-reach, beam.length / 100 + reach + 1) * 100
    lines = np.stack([beam.influence(x, side, grid + shift) for shift in (-1e-4, 0, 1e-4)])
    lines = np.stack([lines[:, 0], -lines[:, 0], lines[:, 1], -lines[:, 1]])
    lines = np.maximum(lines, 0) if drop else lines
    expected = np.zeros((4, len(x)))
    for extra, direction in product(range(51), (1, -1)):
        steps = np.array(train.spacings, dtype=int) // 100
        steps[train.variable_gap] += extra
        axles = zip(train.axles[::direction], np.cumsum([0, *steps[::direction]]), strict=True)
        total = sum(load * lines[..., offset : offset + len(grid) - reach] for load, offset in axles)
        expected = np.maximum(expected, total.max(axis=(1, 3)))

    found = envelope(beam, Vehicle("random", (train,), drop_relieving_axles=drop), x, side).axles

    # A smooth peak can lie 50 mm from the nearest of these steps.
    assert np.abs(astuple(found)[:4]) == pytest.approx(expected, rel=2e-3, abs=10)


@pytest.mark.parametrize("seed", SEEDS)
def test_lane_loads_agree_with_summed_influence_lines(seed):
    beam = Bridge.random(seed).beam()
    x, side = stations(beam, 21)
    positions = np.arange(2.5, beam.length, 5)
    M, V = beam.influence(x, side, positions)
    adverse = [M > 1e-9, M < -1e-9, V > 1e-12, V < -1e-12]
    expected = [
        5 * (line * on).sum(axis=1) for line, on in zip([M, M, V, V, V, V, M, M], adverse * 2, strict=True)
    ]

    lane = envelope(beam, Vehicle("lane", (random_train(seed),), lane_load=1.0), x, side).lane

    assert_same_extremes(astuple(lane), expected, 1e-3)  # the sum's last cell may be 2.5 mm out
    assert_close(np.array([lane.M_max, lane.M_min]), np.array(expected[:2]), 1e-5)


def vehicles(seed):
    yield named("hl-93") if seed % 2 else named("lm1")
    yield Vehicle("random", (random_train(seed, variable=seed % 3 > 0),), lane_load=9.0)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mirrored_bridge_has_the_mirrored_envelope(seed):
    bridge = Bridge.random(seed)
    if seed % 2:
        bridge = replace(bridge, spans=bridge.spans * 1.2345678)
    beam, mirror = bridge.beam(), bridge.mirrored().beam()
    x, side = stations(beam, 11)
    signs = np.array([1, 1, -1, -1, -1, -1, 1, 1])[:, None]

    for vehicle in vehicles(seed):
        direct = astuple(envelope(beam, vehicle, x, side))
        mirrored = astuple(envelope(mirror, vehicle, mirror.length - x, -side))
        for found, expected in zip(mirrored, direct, strict=True):
            assert_same_extremes(signs * np.array(found)[[0, 1, 3, 2, 4, 5, 7, 6]], expected, 1e-9)

        steps = moment_steps(beam, vehicle, x, side, 300.0, hogging=seed % 4 < 2)
        turned = moment_steps(mirror, vehicle, mirror.length - x, -side, 300.0, hogging=seed % 4 < 2)
        assert_close(np.array(astuple(turned))[::-1, [0, 2, 1]], np.array(astuple(steps)), 1e-9)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_moment_steps_belong_to_the_envelope(seed):
    beam = Bridge.random(seed).beam()
    x, side = stations(beam, 9)

    for vehicle, hogging in zip(vehicles(seed), (True, False), strict=True):
        steps = moment_steps(beam, vehicle, x, side, np.full_like(x, 250), hogging)

        whole = np.sum(astuple(envelope(beam, vehicle, x, side)), axis=0)
        assert_close(steps.at, whole[[int(hogging), 6, 7]], 1e-9)


def test_a_station_does_not_depend_on_the_others():
    beam = Bridge.random(11).beam()
    x, side = stations(beam, 200)
    few = np.random.default_rng(0).permutation(len(x))[:5]

    for vehicle in vehicles(11):
        together = np.array(astuple(envelope(beam, vehicle, x, side)))
        for row in few:
            apart = np.array(astuple(envelope(beam, vehicle, x[[row]], side[[row]])))
            assert apart[..., 0] == pytest.approx(together[..., row], rel=1e-13)
