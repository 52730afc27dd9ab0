"""Prints the figures of docs/validation.md.

    python benchmarks/laboratory.py FOLDER

FOLDER holds the five tables. Beams that are in both flexural tables count once, as the second has them.
"""

import sys
from math import inf
from pathlib import Path

from optimizer.inputs.laboratory import read_tests
from optimizer.studies.specimens import MODELS, predict
from optimizer.studies.validation import compare, figures

TABLES = ("flexure_ebr", "flexure_ebr_debonding", "shear_ebr", "bond_ebr", "flexure_frp_bars")
CODES = [name for name in MODELS if f"{name}-mean" in MODELS]


def best(tables):
    for name, records in tables.items():
        found = compare(records, "best")
        groups = {"all": found.overall, **found.apart}
        for split in ("mode", "scheme", "size"):
            groups |= found.splits.get(split, {})
        for label, own in groups.items():
            hits = "" if own.mode_hit_rate is None else f"{own.mode_hit_rate:.0%}"
            print(
                name,
                label,
                own.count,
                f"{own.mean:.3f}",
                f"{own.cov:.3f}",
                f"{own.over_predicted:.0%}",
                hits,
                sep=" | ",
            )


def selections(tables, model):
    """Pairs of test and prediction."""
    found = {
        name: [(row, predict(row.specimen, model)) for row in records.rows]
        for name, records in tables.items()
    }
    twice = tables["flexure_ebr"].header.index("in_both_files")
    flexure = [pair for pair in found["flexure_ebr"] if pair[0].cells[twice] != "yes"] + found[
        "flexure_ebr_debonding"
    ]
    plate_end = [pair for pair in flexure if pair[0].mode == "PE"]
    for label, pairs in (
        ("flexure, both tables", flexure),
        ("debonding table", found["flexure_ebr_debonding"]),
        ("plate-end failures", plate_end),
        ("shear", found["shear_ebr"]),
        ("bond", found["bond_ebr"]),
        ("FRP bars", found["flexure_frp_bars"]),
    ):
        yield label, [(row.measured, own.value) for row, own in pairs]
    for label, pairs in (("flexure", flexure), ("plate-end failures", plate_end)):
        yield f"{label}, with the end check", [(row.measured, own.with_end_check) for row, own in pairs]
    yield "the FRP's share of shear", [(row.frp_share, own.frp_share) for row, own in found["shear_ebr"]]


def code(tables, name):
    for label, pairs in selections(tables, MODELS[name]):
        if ratios := [test / own if own else inf for test, own in pairs if None not in (test, own)]:
            own = figures(ratios)
            print(
                f"{name} | {label} | {own.count} | median {own.median:.2f}, {own.over_predicted:.1%} below | "
                f"mean {own.mean:.2f}, COV {own.cov:.2f}"
            )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    everything = {name: read_tests(Path(sys.argv[1], f"{name}.csv")) for name in TABLES}
    best(everything)
    for suffix in ("", "-mean"):
        for name in CODES:
            code(everything, name + suffix)
