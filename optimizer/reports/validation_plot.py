"""Tests against predictions, as one picture."""

import io
import warnings
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from optimizer.model.arrays import Array
from optimizer.model.laboratory import Comparison

# Okabe and Ito's colours, each with its own marker, so that groups survive colour blindness and grey print.
_STYLES = (("#0072B2", "o"), ("#D55E00", "s"), ("#009E73", "^"), ("#CC79A7", "D"), ("#E69F00", "v"))
_BELOW = "#FBE9E7"


def render(comparison: Comparison, headline: str) -> bytes:
    records = comparison.records
    rows = [(row, ratio) for row, ratio in zip(records.rows, comparison.ratios, strict=True) if ratio]
    test = np.array([row.measured for row, _ in rows]) / records.scale
    ratio = np.array([ratio for _, ratio in rows])
    groups = np.array([row.mode or row.labels.get("scheme", "") for row, _ in rows])
    size = np.array([row.size[1] for row, _ in rows])

    figure = Figure(figsize=(13, 4.8), layout="constrained")
    against, by_size, spread = figure.subplots(1, 3)
    _parity(against, test / ratio, test, records.unit)
    _points(against, test / ratio, test, groups)
    _points(by_size, size, ratio, groups)
    if 1 < len(set(groups)) <= len(_STYLES):
        for text in against.legend(loc="upper left").get_texts():
            text.set_parse_math(False)
    top = max(1.05 * ratio.max(), 1.5)
    for axes in (by_size, spread):
        axes.axhspan(0, 1, color=_BELOW, zorder=0)
        axes.axhline(1, color="black", linewidth=0.8)
        axes.set(ylim=(0, top), ylabel="test/predicted")
    by_size.set(xlabel=f"{rows[0][0].size[0]}, mm", xlim=(0, 1.05 * size.max()))
    spread.plot(100 * (np.arange(len(ratio)) + 0.5) / len(ratio), np.sort(ratio), ".-", color=_STYLES[0][0])
    spread.set(xlabel="share of the tests below this ratio, %", xlim=(0, 100))
    for axes in (against, by_size, spread):
        axes.grid(color="0.85", linewidth=0.5)
        axes.set_axisbelow(True)
    figure.suptitle(f"{Path(records.source).name}. {comparison.title}\n{headline}", parse_math=False)

    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        figure.savefig(picture, format="png", dpi=120, metadata={"Software": None})
    return picture.getvalue()


def _parity(axes: Axes, predicted: Array, test: Array, unit: str) -> None:
    both = np.concatenate([predicted, test])
    ends = (both.min() / 1.6, both.max() * 1.6)
    axes.fill_between(ends, ends[0], ends, color=_BELOW, zorder=0)
    axes.loglog(ends, ends, color="black", linewidth=0.8)
    axes.set(xlim=ends, ylim=ends, xlabel=f"predicted, {unit}", ylabel=f"test, {unit}")
    axes.text(0.97, 0.03, "failed below the prediction", transform=axes.transAxes, ha="right", color="0.3")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(FormatStrFormatter("%g"))
        axis.set_minor_formatter(NullFormatter())


def _points(axes: Axes, x: Array, y: Array, groups: Array) -> None:
    names: Sequence[str] = sorted(set(groups), key=lambda name: (-(groups == name).sum(), name))
    for name, (colour, marker) in zip(names, cycle(_STYLES)):
        own = groups == name
        label = f"{name[:20] or 'not given'} ({own.sum()})"
        axes.scatter(x[own], y[own], 16, colour, marker=marker, alpha=0.65, linewidths=0, label=label)
