"""A dense table of forces is thinned, and keeps its peaks and steps."""

import gc

import numpy as np
import pytest
from force_tables import TWO_SPANS, continuous, etabs, read, rows

from optimizer.inputs.files.tables import Row
from optimizer.inputs.forces import thinning
from optimizer.inputs.forces.curves import bounds_at, curve_of, peak
from optimizer.model.loads import ForceTable


def table(count):
    found = [["case", "x [m]", "M [kNm]", "V [kN]"]]
    for case, w in (("permanent", 21), ("variable", 22)):
        for start, side in ((0, -1), (8, 1)):
            found += [
                [case, x, *continuous(w, x, side)] for x in np.linspace(start, start + 8, count).tolist()
            ]
    return found


@pytest.fixture(scope="module")
def small():
    return read({"table": table(201)}, **TWO_SPANS)


def test_a_small_table_stays_whole_and_a_dense_one_keeps_its_peaks_and_its_step(small):
    assert len(small.demands.permanent.shear.x) == 402
    demands = read({"table": table(1601)}, **TWO_SPANS).demands
    moment, shear = demands.permanent.moment, demands.permanent.shear
    assert len(moment.x) < 500
    assert "thinned from 3,201 positions" in demands.origin
    assert moment.upper == moment.lower
    assert (max(moment.upper), min(moment.upper)) == pytest.approx(
        (9 / 128 * 21 * 64e6, -21 * 8e6), rel=1e-12
    )
    assert [bounds_at(shear, np.array([8e3]), side)[0, 0] for side in ("left", "right")] == [-105e3, 105e3]


@pytest.mark.parametrize("seed", range(6))
def test_no_row_lies_outside_the_thinned_bounds(seed, small):
    """Spikes, steps, unlike positions, and from seed 3 on more noise than the kept positions can follow."""
    random, curves = np.random.default_rng(seed), {}
    for effect, start in (("moment", 0.0), ("shear", 150.0)):
        x = np.concatenate([[start, 16e3 - start], random.uniform(start, 16e3 - start, 20_000)])
        x = np.sort(np.append(x, x[5:10]))
        upper = np.sin(x / 1500) + np.cumsum(np.append(0, np.diff(x) == 0)) / 7
        upper += random.normal(0, 0.05 * (seed > 2), len(x)) + 2 * (random.random(len(x)) < 5e-4)
        curves[effect] = curve_of(x, upper, upper - (seed % 2) * (1 + np.cos(x / 900)))

    kept = thinning.thinned({"uls": ForceTable(**curves)}, small.member)

    assert len(thinning.positions(kept)) <= 2 * thinning.MOST_IN_A_SPAN
    for effect, whole in curves.items():
        thin, x = getattr(kept["uls"], effect), np.array(whole.x)
        assert (thin.x[0], thin.x[-1]) == (x[0], x[-1])
        assert max(thin.upper) >= max(whole.upper)
        assert min(thin.lower) <= min(whole.lower)
        for side in ("left", "right"):
            inside = (bounds_at(whole, x, side) - bounds_at(thin, x, side)) * [[1], [-1]]
            assert inside.max() <= 1.001 * thinning.MISS * peak(whole)


def test_a_dense_export_with_rounded_positions_is_in_equilibrium(tmp_path):
    forces = [(*row[:2], round(row[2], 3), *row[3:]) for row in rows(points=3701, loads={"D": 21, "L": 22})]
    demands = read({"file": etabs(tmp_path, forces), "permanent": "D", "variable": "L"}).demands
    assert len(demands.permanent.moment.x) <= 2 * thinning.MOST_IN_A_SPAN
    assert peak(demands.permanent.moment) == pytest.approx(212.625e6, rel=thinning.MISS)


@pytest.mark.parametrize("is_export", [False, True])
def test_the_rows_of_a_table_are_freed_before_the_search(tmp_path, is_export):
    """The collector seldom runs in a search, so rows that waited for it would add to the search's memory."""

    def rows_in_memory():
        return sum(type(item) is Row for item in gc.get_objects())

    gc.disable()
    try:
        before = rows_in_memory()
        if is_export:
            forces = rows(points=51, loads={"D": 21, "L": 22})
            read({"file": etabs(tmp_path, forces), "permanent": "D", "variable": "L"})
        else:
            read({"table": table(51)}, **TWO_SPANS)
        assert rows_in_memory() - before < 100
    finally:
        gc.enable()
