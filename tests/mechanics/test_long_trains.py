"""A long train's effects, against its axles taken one by one through the influence lines."""

import numpy as np
import pytest

from optimizer.mechanics.axle_group import AxleGroup
from optimizer.mechanics.beam import Beam
from optimizer.mechanics.traffic import envelope
from optimizer.model.traffic import AxleTrain, Vehicle

SPANS = (3e3, 12e3, 9e3, 3e3)


def haunched(x):
    return 1 + np.clip(x - 12e3, 0, 3e3) / 1e3


@pytest.mark.parametrize("ends", [("pinned", "fixed"), ("free", "free")])
@pytest.mark.parametrize("stiffness", [None, haunched])
def test_the_group_is_the_sum_of_its_axles(ends, stiffness):
    """Round spacings put axles on stations, supports and both tips at once."""
    random, beam = np.random.default_rng(3), Beam(SPANS, ends, stiffness, (12e3, 15e3))
    group = AxleGroup.of(random.uniform(1, 2, 24), random.choice([1500.0, 3000.0], 23))
    x = np.concatenate([beam.nodes, np.arange(750, 27e3, 750), random.uniform(0, 27e3, 160)])
    stations = beam.locate(x, random.choice([-1, 1], len(x)))
    positions, leans = np.tile(stations.x - group.offsets, 3), np.repeat([-1.0, 0.0, 1.0], 24)

    ((M, V),) = group.effects(beam, [stations], positions, leans)

    pairs = zip(group.loads, group.offsets, strict=True)
    expected = sum(load * np.array(beam.unit_loads(stations, positions + at, leans)) for load, at in pairs)
    np.testing.assert_allclose(M, expected[0], atol=1e-6)
    np.testing.assert_allclose(V, expected[1], atol=1e-9)


def test_the_envelope_of_a_train_longer_than_the_bridge_is_that_of_every_position():
    """Stations and axles lie on the vehicle's steps of 50 mm, so stepping it across misses no moment."""
    random, beam = np.random.default_rng(4), Beam((8e3, 11e3, 8e3))
    loads, spacings = random.uniform(5e4, 2e5, 40), 100.0 * random.integers(12, 40, 39)
    x = np.arange(0, 27001, 500.0)
    found = envelope(beam, Vehicle("train", (AxleTrain(tuple(loads), tuple(spacings)),)), x, np.ones(len(x)))

    line = beam.influence(x, np.ones(len(x)), np.arange(0, 27001, 50.0))[0]
    comb = np.bincount((np.cumsum([0, *spacings]) / 50).astype(int), loads)
    moments = np.array([np.append(np.convolve(row, comb), np.convolve(row, comb[::-1])) for row in line])
    np.testing.assert_allclose(found.axles.M_max, moments.max(axis=1), atol=1.0)
    np.testing.assert_allclose(found.axles.M_min, moments.min(axis=1), atol=1.0)
