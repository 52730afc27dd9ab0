from dataclasses import astuple, replace
from itertools import pairwise

import numpy as np
import pytest

from optimizer.mechanics.beam import Beam
from optimizer.mechanics.traffic import envelope, moment_steps
from optimizer.mechanics.vehicles import NAMES, named
from optimizer.messages import US
from optimizer.model.traffic import AxleTrain, Vehicle

KIP, FOOT = 4448.2216152605, 304.8
TWO_AXLES = Vehicle("two axles", (AxleTrain((100e3, 100e3), (1200.0,)),))


def stations(beam, count):
    x = np.concatenate([np.linspace(*span, count) for span in pairwise(beam.nodes)])
    return x, np.tile([1] * (count - 1) + [-1], len(beam.spans))


def alone(train, **options):
    return Vehicle("train", (train,), **options)


def test_the_step_the_coincident_moment_and_the_peak_are_kept():
    """Two 100 kN axles on 10 m, by hand. No regular step of 730 mm puts an axle on a station."""
    axles = envelope(Beam([10e3]), TWO_AXLES, [0, 500, 4700], [1, 1, -1], step=730).axles

    assert axles.V_max[:2] == pytest.approx([188e3, 178e3])
    assert axles.M_with_V_max[1] == pytest.approx(89e6)
    assert axles.M_max[2] == pytest.approx(441.8e6)
    assert axles.V_with_M_max[2] == pytest.approx(94e3)  # -6 kN on the axle's other side
    assert not axles.M_min.any()


def test_a_lane_load_goes_only_where_it_is_adverse():
    """Two 8 m spans and 25 kN/m: both loaded for the support, one for its own span."""
    vehicle = replace(TWO_AXLES, lane_load=25.0, dynamic=0.3)

    lane = envelope(Beam([8000, 8000]), vehicle, [8000, 3500], [-1, 1]).lane

    assert (lane.M_min[0], lane.V_with_M_min[0], lane.M_max[0]) == pytest.approx((-200e6, -125e3, 0))
    assert lane.M_max[1] == pytest.approx(49 / 512 * 25 * 8000**2)
    assert lane.M_min[1] == pytest.approx(-100e6 * 3500 / 8000)


def test_a_lane_load_stops_where_the_influence_line_changes_sign():
    """Two equal spans at 0.9 L: left of the station the line is 0.225 a³ - 0.125 a, zero at a² = 5/9."""
    negative = 0.225 * (5 / 9) ** 2 / 4 - 0.125 * (5 / 9) / 2

    lane = envelope(Beam([8000, 8000]), replace(TWO_AXLES, lane_load=1.0), [7200], [1]).lane

    assert lane.M_min[0] == pytest.approx((negative - 0.9 / 16) * 8000**2, rel=1e-9)


def test_an_axle_stands_on_the_tip_of_a_cantilever():
    beam = Beam([2513, 9000], ("free", "pinned"))

    axles = envelope(beam, TWO_AXLES, [2513, 0, 1200, 1200], [-1, 1, 1, -1], step=730).axles

    assert axles.M_min[0] == pytest.approx(-100e3 * (2513 + 1313))
    assert axles.V_min == pytest.approx([-200e3, -100e3, -200e3, -100e3])
    assert axles.M_with_V_min[0] == pytest.approx(axles.M_min[0])
    assert not axles.M_max.any()


def test_relieving_axles_are_kept_unless_the_vehicle_drops_them():
    """A 4 m span between long cantilevers, at 1 m: one axle on the station, the other 0.5 m outside."""
    beam, train = Beam([10e3, 4000, 10e3], ("free", "free")), AxleTrain((100e3, 100e3), (3500.0,))

    kept, dropped = (
        envelope(beam, alone(train, drop_relieving_axles=drop), [11e3], [1]).axles.M_max[0]
        for drop in (False, True)
    )

    assert dropped == pytest.approx(100e3 * 750)
    assert kept == pytest.approx(100e3 * (750 - 500 / 4))


def test_a_variable_gap_puts_an_axle_on_each_peak():
    """Over the middle of two spans each axle gives -P L/(6√3), at 0.423 L from the support."""
    train = AxleTrain((100e3, 60e3), (2000.0,), variable_gap=0, longest_gap=12e3)

    axles = envelope(Beam([10e3, 10e3]), alone(train), [10e3], [1]).axles

    assert axles.M_min[0] == pytest.approx(-160e3 * 10e3 / (6 * np.sqrt(3)), rel=1e-4)


def test_a_three_span_girder():
    """From a separate calculation, where permanent load and traffic together are greatest in each span."""
    beam = Beam([12e3, 16e3, 12e3])
    vehicle = alone(AxleTrain((90e3, 160e3, 160e3), (3600.0, 1300.0)), share=0.75, dynamic=0.2)
    x, side = stations(beam, 101)

    axles = envelope(beam, vehicle, x, side).axles

    permanent, _ = beam.distributed(x, side, 0, beam.length, 31.625, 31.625)
    worst = (permanent + axles.M_max).reshape(3, -1).argmax(axis=1) + np.array([0, 101, 202])
    # The source's stations are not ours, and off its own peak each part changes by 1 kNm in 50 mm.
    assert permanent[worst] / 1e6 == pytest.approx([289, 372, 289], abs=1.5)
    assert axles.M_max[worst] / 1e6 == pytest.approx([706, 772, 706], abs=1.5)
    assert 1.35 * (permanent + axles.M_max)[worst] / 1e6 == pytest.approx([1344, 1545, 1344], abs=1)
    assert axles.M_min[[100, 202]] / 1e6 == pytest.approx([-497, -497], abs=0.5)


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        (40, (449.8, 55.2, 451.2, 128.0, 726.5, 727.9, 86.22)),
        (60, (806.5, 60.8, 700.8, 288.0, 1352.0, 1359.0, 100.1)),
        (100, (1524.0, 65.3, 1200.0, 800.0, 2822.0, 2826.0, 118.8)),
    ],
)
def test_hl_93_on_a_simple_span(span, expected):
    """In kip and ft. The truck's maxima are AASHTO's HS20 table, recalled; the rest by influence lines."""
    beam, vehicle = Beam([span * FOOT]), named("hl-93")
    x, side = stations(beam, 201)

    truck, tandem = (envelope(beam, alone(train), x, side).axles for train in vehicle.trains)
    whole = envelope(beam, vehicle, x, side)

    M = (whole.axles.M_max + whole.lane.M_max) / FOOT
    found = (
        *(truck.M_max.max() / FOOT, truck.V_max[0], tandem.M_max.max() / FOOT),
        *(whole.lane.M_max[100] / FOOT, M[100], M.max(), whole.axles.V_max[0] + whole.lane.V_max[0]),
    )
    assert np.array(found) / KIP == pytest.approx(expected, rel=1e-3)  # printed to three or four digits


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        (10, (1325.0, 564.0, 1658.0, 1662.0, 699.0)),
        (20, (2822.0, 582.0, 4170.0, 4172.0, 852.0)),
        (30, (4322.0, 588.0, 7358.0, 7359.0, 993.0)),
    ],
)
def test_lm1_on_a_simple_span(span, expected):
    """In kN and m. The tandem's maxima are PyCBA's; the totals by influence lines."""
    beam = Beam([span * 1e3])

    whole = envelope(beam, named("lm1"), *stations(beam, 201))

    M = (whole.axles.M_max + whole.lane.M_max) / 1e3
    tandem = (whole.axles.M_max.max() / 1e3, whole.axles.V_max[0])
    found = (*tandem, M[100], M.max(), whole.axles.V_max[0] + whole.lane.V_max[0])
    assert np.array(found) / 1e3 == pytest.approx(expected, rel=1e-3)  # printed to four digits


def test_hl_93_takes_two_trucks_only_between_the_points_of_contraflexure():
    """Two 120 ft spans, whose points of contraflexure lie 30 ft from the pier."""
    span, vehicle = 120 * FOOT, named("hl-93")
    beam = Beam([span, span])
    x, side = np.array([120, 91, 89]) * FOOT, [1, 1, 1]
    a = np.linspace(0, span - 28 * FOOT, 2001)[:, None] + np.array([0, 14, 28]) * FOOT
    line = -a * (span**2 - a**2) / (4 * span**2)
    trucks = sum((line @ loads).min() for loads in np.array([[8, 32, 32], [32, 32, 8]]) * KIP)

    both = envelope(beam, vehicle, x, side)
    one = envelope(beam, replace(vehicle, hogging_trains=()), x, side)

    assert both.axles.M_min[0] == pytest.approx(0.9 * 1.33 * trucks, rel=1e-5)
    assert both.lane.M_min[0] == pytest.approx(-0.9 * 0.64 * KIP / FOOT * span**2 / 8)
    assert (both.axles.M_min[2], both.lane.M_min[2]) == (one.axles.M_min[2], one.lane.M_min[2])
    assert both.axles.V_min == pytest.approx(one.axles.V_min)
    everywhere = envelope(beam, alone(vehicle.hogging_trains[0], drop_relieving_axles=True), x, side)
    second = 0.9 * (1.33 * everywhere.axles.M_min + one.lane.M_min)
    first = one.axles.M_min + one.lane.M_min
    assert (both.axles.M_min + both.lane.M_min)[:2] == pytest.approx(np.minimum(first, second)[:2])


def test_share_scales_everything_and_the_dynamic_addition_only_the_axles():
    beam, vehicle = Beam([9000, 7000]), named("lm1")
    x, side = stations(beam, 5)

    plain = envelope(beam, vehicle, x, side)
    scaled = envelope(beam, replace(vehicle, share=0.5, dynamic=0.2), x, side)

    assert np.array(astuple(scaled.axles)) == pytest.approx(0.6 * np.array(astuple(plain.axles)))
    assert np.array(astuple(scaled.lane)) == pytest.approx(0.5 * np.array(astuple(plain.lane)))


def test_moment_steps_come_from_one_load_position():
    """One 100 kN axle on the station at 4 m of 10 m, and 10 kN/m on all, the right or the left of it."""
    vehicle = alone(AxleTrain((100e3,), ()), lane_load=10.0)

    steps = moment_steps(Beam([10e3]), vehicle, [4000], [1], np.array([1000.0]), hogging=False)

    assert steps.before[:, 0] / 1e6 == pytest.approx([180 + 105, 180 + 54, 180 + 51])
    assert steps.at[:, 0] / 1e6 == pytest.approx([240 + 120, 240 + 72, 240 + 48])
    assert steps.after[:, 0] / 1e6 == pytest.approx([200 + 125, 200 + 85, 200 + 40])


def test_moment_steps_are_clipped_to_the_member():
    beam = Beam([3000], ("fixed", "free"))

    steps = moment_steps(beam, TWO_AXLES, [100], [1], np.array([5000.0]), hogging=True)

    assert (steps.before[0, 0], steps.at[0, 0], steps.after[0, 0]) == pytest.approx((-480e6, -460e6, 0))


def test_no_stations_give_empty_arrays():
    assert envelope(Beam([8000]), named("hl-93"), np.array([]), np.array([])).axles.M_max.shape == (0,)


@pytest.mark.parametrize(
    ("letter", "moment"),
    [
        ("a", 130 * 2.5),
        ("b", 88 * (2.5 + 2.0)),
        ("c", 100 * (2.5 + 1.85)),
        ("d", 110 * (2.5 + 1.6)),
        ("e", 78 * (2.5 + 2 * 2.0)),
        ("f", 88 * (2.5 + 2 * 1.85)),
    ],
)
def test_swedish_vehicles_at_the_middle_of_ten_metres(letter, moment):
    vehicle = named(f"swedish-{letter}", axle=130e3, bogie=200e3, length=10e3)

    assert envelope(Beam([10e3]), vehicle, [5000], [1]).axles.M_max[0] / 1e6 == pytest.approx(
        moment * (1 + 7.4 / 30)
    )


def test_the_swedish_family():
    family = named("swedish", axle=130e3, bogie=200e3, length=1000)

    assert family.trains == tuple(
        named(f"swedish-{each}", axle=130e3, bogie=200e3).trains[0] for each in "abcdef"
    )
    assert family.dynamic == named("swedish-a", axle=130e3).dynamic == 0.35
    assert "g–n are not included" in str(family.note)


@pytest.mark.parametrize("name", NAMES)
def test_every_named_vehicle_says_what_to_confirm(name):
    vehicle = named(name, axle=130e3, bogie=200e3)

    assert vehicle.name == name
    assert "confirm against the source" in str(vehicle.note)


def test_a_vehicle_s_note_is_worded_in_the_reader_s_units():
    assert "two axles of 300 kN and 27 kN/m" in str(named("lm1").note)
    assert "two axles of 67.44 kip and 1.85 kip/ft" in named("lm1").note.text(US)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: AxleTrain((), ()), "no axles"),
        (lambda: Vehicle("none", ()), "no axles"),
        (lambda: AxleTrain((1.0, 1.0), ()), "spacings do not match"),
        (lambda: AxleTrain((1.0, np.nan), (1.0,)), "greater than zero"),
        (lambda: AxleTrain((1.0, 1.0), (1.0,), variable_gap=1), "variable gap"),
        (lambda: AxleTrain((1.0, 1.0), (2.0,), variable_gap=0, longest_gap=1.0), "below its least"),
        (lambda: AxleTrain((1.0, 1.0), (2.0,), longest_gap=3.0), "no spacing is named"),
        (lambda: replace(TWO_AXLES, share=0.0), "share"),
        (lambda: replace(TWO_AXLES, lane_load=-1.0), "lane load"),
        (lambda: named("lm2"), "choose one of lm1"),
        (lambda: named("swedish", bogie=200e3), "give the axle load A"),
        (lambda: named("swedish-c", axle=130e3), "give the bogie load B"),
        (lambda: envelope(Beam([8000]), TWO_AXLES, [0], [1], step=0), "step"),
    ],
)
def test_bad_vehicles_are_refused(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
