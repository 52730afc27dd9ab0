"""The life of a section beyond the studies: other ways to tension, cracked sections, and closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from optimizer.mechanics import laws
from optimizer.mechanics.laws import Layer, Trapezoid
from optimizer.mechanics.response import deflection, response, rising
from optimizer.mechanics.section_history import BareSection, Strip, elastic_in_service, history_of

CONCRETE = elastic_in_service(30e3, 3.0, laws.parabola_rectangle(30.0, 0.002, 0.0035))
BEAM = BareSection([Trapezoid(0.0, 500.0, 300.0, 300.0)], CONCRETE, [Layer(1000.0, 450.0, 200e3, 500.0)])
STRIP = Strip(240.0, 500.0, 165e3, rupture_strain=0.017, prestrain=0.005)
X = np.linspace(0, 6000, 121)
UNIFORM = X * (6000 - X) / 2


def test_a_frame_loses_strain_on_release_and_the_member_does_not():
    """By hand, A = 156667, y = 258.51, I = 3.3803e9: a held force shortens the soffit by 1.560e-4."""
    frame, member = (history_of(BEAM, [replace(STRIP, against_member=way)]).released for way in (False, True))

    assert member.layer_strain(1) == pytest.approx(0.005, rel=1e-6)
    assert member.strain_at(500.0) == pytest.approx(-1.560e-4, rel=0.001)
    assert frame.layer_strain(1) == pytest.approx(0.005 / (1 + 1.560e-4 / 0.005), rel=1e-4)


def test_strips_at_two_depths_may_be_tensioned_in_two_ways():
    sides = replace(STRIP, depth=400.0, against_member=True)
    found = history_of(BEAM, [STRIP, sides], 20e6).released

    assert found.layer_strain(2) == pytest.approx(0.005, rel=1e-6)
    assert found.layer_strain(1) < 0.005
    assert found.moment == pytest.approx(20e6)


def test_a_moment_that_cracks_the_section_is_locked_in_as_cracked():
    """By hand, x = 120.95 and I_cr = 8.988e8, so 80 kNm stretches the soffit by 1.1247e-3."""
    found = history_of(BEAM, [replace(STRIP, prestrain=0.0)], 80e6)

    assert found.cracked
    assert found.before.strain_at(500.0) == pytest.approx(1.1247e-3, rel=0.001)
    assert found.released.layer_strain(1) == pytest.approx(0, abs=1e-9)
    assert found.unloaded.curvature == pytest.approx(0, abs=1e-12)


def test_old_cracks_open_at_decompression():
    """By hand with the strip, A = 157987, y = 260.53, I = 3.4566e9: 198 kN gives 65.5 kNm, and 3 MPa 43.3 more."""
    whole, cracked = (
        history_of(replace(BEAM, cracked=was), [STRIP]).cracking.moment for was in (False, True)
    )

    assert (cracked / 1e6, whole / 1e6) == pytest.approx((65.5, 108.8), abs=0.1)


def test_a_loss_in_time_acts_as_less_prestrain_but_not_at_release():
    lossy, less = (
        history_of(BEAM, [replace(STRIP, loss=0.2)]),
        history_of(BEAM, [replace(STRIP, prestrain=0.004)]),
    )

    assert lossy.released.curvature == history_of(BEAM, [STRIP]).released.curvature
    assert np.array(lossy.corners()) == pytest.approx(np.array(less.corners()), abs=1e-12)


def test_no_yield_is_reported_where_the_strip_or_the_concrete_goes_first():
    debonds = history_of(BEAM, [replace(STRIP, debonding_strain=0.002)])
    crushes = history_of(replace(BEAM, steel=[Layer(8000.0, 450.0, 200e3, 500.0)]))

    assert (debonds.mode, crushes.mode) == ("debonding", "crushing")
    assert np.isnan([debonds.ductility, crushes.ductility, debonds.yielding.moment]).all()


def test_a_section_that_cannot_carry_the_moment_at_bonding_has_no_life():
    found = history_of(BEAM, [STRIP], 400e6 + 0 * X)

    assert not found.failure.converged.any()
    assert set(found.mode) == {""}
    assert response(X, UNIFORM, found) is None


def test_a_span_with_too_little_steel_fails_as_it_cracks():
    """By hand, 3 MPa × 1.2532e7 mm³ = 37.6 kNm, or 8.355 N/mm; the steel carries 4.5 kNm."""
    curve = response(X, UNIFORM, history_of(replace(BEAM, steel=[Layer(20.0, 450.0, 200e3, 500.0)])))

    assert curve.load[-1] == curve.cracking_load == pytest.approx(8.355, rel=0.001)
    assert np.isnan([curve.ductility, curve.load_at(24.0)]).all()


def test_deflection_meets_the_closed_forms():
    steps = np.array([0, 1000, 1000, 3000, 5000, 5000, 6000.0])

    assert deflection(X, UNIFORM) == pytest.approx(5 * 6000**4 / 384, rel=1e-4)
    assert deflection(steps, np.array([0, 0, 1, 1, 1, 0, 0])) == pytest.approx(6000**2 / 8 - 1000**2 / 2)


def test_random_sections_pass_their_stages_in_order():
    random = np.random.default_rng(11)
    area, frp, prestrain, moment = random.uniform((600, 50, 0, 0), (2500, 400, 0.008, 100e6), (300, 4)).T
    bare = replace(BEAM, steel=[Layer(area, 450.0, 200e3, 500.0)])
    found = history_of(bare, [replace(STRIP, area=frp, prestrain=prestrain)], moment)
    passive = history_of(bare, [replace(STRIP, area=frp, prestrain=0.0)], moment)
    jacked = history_of(bare, [replace(STRIP, area=frp, prestrain=0.0, against_member=True)], moment)
    moments, curvatures = found.corners()

    assert found.failure.converged.all()
    assert (found.released.curvature < found.before.curvature).all()
    assert (found.released.layer_strain(1) < prestrain).all()
    assert not (found.cracking.moment < passive.cracking.moment).any()
    assert not (found.yielding.moment <= passive.yielding.moment).any()
    assert (found.failure.curvature < passive.failure.curvature).all()
    assert jacked.failure.moment == pytest.approx(passive.failure.moment, rel=1e-6)
    for corners in zip(moments.T, curvatures.T, strict=True):
        assert len(rising(*corners)[0]) == np.isfinite(corners[0]).sum()
