"""Fits the three coefficients of the best estimate, and predicts each series from a fit that never saw it.

    python benchmarks/cross_validation.py FOLDER

FOLDER holds bond_ebr.csv and shear_ebr.csv. A series of n tests weighs √n in a fit: its errors are shared, so
it is worth more than one test and less than n.
"""

import sys
from collections import Counter
from pathlib import Path
from unittest.mock import patch

import numpy as np

from optimizer.codes.best_estimate import fitted
from optimizer.inputs.laboratory import read_tests
from optimizer.studies.validation.specimens import BEST, predict
from optimizer.studies.validation.study import figures

SPREADS = np.arange(0.0, 16.0)
SLOPES = np.arange(20, 31) / 20


class Tests:
    """Test/predicted of every row, for each trial value of one coefficient."""

    def __init__(self, path, coefficient, values):
        self.rows = read_tests(path).rows
        self.values = values
        self.series = np.array([row.labels["series"] for row in self.rows])
        sizes = Counter(self.series)
        self.weights = np.array([sizes[name] ** -0.5 for name in self.series])
        self.ratios = np.array([self._ratios(coefficient, value) for value in values])

    def _ratios(self, coefficient, value):
        with patch.object(fitted, coefficient, value):
            return [row.measured / predict(row.specimen, BEST).value for row in self.rows]

    def mean(self, values, used):
        return np.average(values[:, used], axis=1, weights=self.weights[used])


def fit_bond(tests, used):
    """The spread that scatters least, and the fracture energy that makes the mean 1."""
    logs = np.log(tests.ratios)
    best = tests.mean((logs - tests.mean(logs, used)[:, None]) ** 2, used).argmin()
    bias = tests.mean(tests.ratios, used)[best]
    found = {"SPREAD": tests.values[best], "FRACTURE_ENERGY": fitted.FRACTURE_ENERGY * bias**2}
    return found, tests.ratios[best] / bias


def fit_shear(tests, used):
    """The slope with the least squared error in the logarithm."""
    best = tests.mean(np.log(tests.ratios) ** 2, used).argmin()
    return {"CRACK_SLOPE": tests.values[best]}, tests.ratios[best]


def cross_validate(tests, fit):
    """The fit to all tests, and the figures with each series left out of its own fit."""
    held_out = np.empty(len(tests.rows))
    for name in set(tests.series):
        own = tests.series == name
        held_out[own] = fit(tests, ~own)[1][own]
    return fit(tests, np.ones(len(held_out), dtype=bool))[0], figures(held_out.tolist())


def bond(folder):
    return cross_validate(Tests(folder / "bond_ebr.csv", "SPREAD", SPREADS), fit_bond)


def shear(folder, slopes=SLOPES):
    return cross_validate(Tests(folder / "shear_ebr.csv", "CRACK_SLOPE", slopes), fit_shear)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for study in (bond, shear):
        found, held = study(Path(sys.argv[1]))
        print(f"{study.__name__}:", ", ".join(f"{name} = {value:.3g}" for name, value in found.items()))
        print(
            f"  held out: mean {held.mean:.3f}, COV {held.cov:.3f}, over-predicted {held.over_predicted:.0%}"
        )
