"""Renews the checker's figures in docs/validation.md, and the share of beams that README.md quotes.

    python benchmarks/laboratory.py FOLDER

FOLDER holds the seven tables. Beams that are in both flexural tables count once, as the second has them.
"""

import re
import sys
from math import inf
from pathlib import Path

import cross_validation

from optimizer.inputs.laboratory import read_tests
from optimizer.studies.validation.specimens import MODELS, predict
from optimizer.studies.validation.study import compare, figures

ROOT = Path(__file__).parents[1]
TABLES = ("flexure_ebr", "flexure_ebr_debonding", "shear_ebr", "bond_ebr", "flexure_frp_bars")
NSM = {"bond_nsm": "pull-out", "flexure_nsm": "flexure"}
CODES = {
    "aci-440.2r-17": "ACI 440.2R",
    "en1992-2023": "Annex J",
    "fib-90": "fib 90",
    "cnr-dt-200-r1": "CNR-DT 200",
    "lulea-2011": "Luleå",
}
FLEXURE = "flexure, both tables"


def predictions(tables, model):
    return {
        name: [(row, predict(row.specimen, MODELS[model])) for row in records.rows]
        for name, records in tables.items()
    }


def summary(pairs, predicted="value", measured="measured"):
    values = [(getattr(row, measured), getattr(own, predicted)) for row, own in pairs]
    ratios = [test / own if own else inf for test, own in values if None not in (test, own)]
    return figures(ratios) if ratios else None


def selections(tables, model):
    """The figures of each row of the page's tables, and the pairs of test and prediction in flexure."""
    found = predictions(tables, model)
    twice = tables["flexure_ebr"].header.index("in_both_files")
    flexure = [pair for pair in found["flexure_ebr"] if pair[0].cells[twice] != "yes"]
    flexure += found["flexure_ebr_debonding"]
    plate_end = [pair for pair in flexure if pair[0].mode == "PE"]
    rows = {
        FLEXURE: summary(flexure),
        "… with the end check": summary(flexure, "with_end_check"),
        "… the debonding table": summary(found["flexure_ebr_debonding"]),
        "… plate-end failures": summary(plate_end),
        "… those with the end check": summary(plate_end, "with_end_check"),
        "shear": summary(found["shear_ebr"]),
        "… the FRP's share alone": summary(found["shear_ebr"], "frp_share", "frp_share"),
        "bond": summary(found["bond_ebr"]),
    }
    return rows | {name: summary(found[name]) for name in NSM}, flexure


def percent(share):
    return f"{100 * share:.{1 if 0 < share < 0.0995 else 0}f} %"


def below(own):
    return f"{percent(own.over_predicted)} ({own.median or inf:.2f}; {own.count})" if own else ""


def scatter(own, digits=2):
    return f"{own.mean:.{digits}f} / {own.cov or 0:.{digits}f}" if own else ""


def with_count(own):
    return f"{scatter(own)} ({own.count})"


def in_nsm(own):
    return f"{scatter(own)} ({round(own.over_predicted * own.count)} of {own.count})" if own else ""


def best_rows(best, folder):
    unseen = {"shear_ebr": cross_validation.shear(folder), "bond_ebr": cross_validation.bond(folder)}
    for name in TABLES:
        own = best[name].overall
        yield (
            f"`{name}`",
            str(own.count),
            f"{own.mean:.3f}",
            f"{own.cov:.3f}",
            percent(own.over_predicted),
            "" if own.mode_hit_rate is None else percent(own.mode_hit_rate),
            scatter(unseen[name][1], 3) if name in unseen else "not fitted",
        )


def split_rows(best):
    def named(table, split, names):
        return "; ".join(
            f"{name} {with_count(best[table].splits[split][key])}" for key, name in names.items()
        )

    def sized(table):
        sizes = best[table].splits["size"].items()
        return "; ".join(
            f"{re.sub(r'^(height|FRP width) ', '', size)} {with_count(own)}" for size, own in sizes
        )

    modes = {"CC": "crushing", "FR": "rupture", "IC": "debonding", "PE": "plate end"}
    schemes = {"side": "side strips", "U": "U-wraps", "wrap": "full wraps"}
    flexure = best["flexure_ebr"]
    yield "`flexure_ebr` by mode", named("flexure_ebr", "mode", modes)
    yield "… by height", sized("flexure_ebr")
    yield (
        f"… without {sum(flexure.doubtful)} doubtful tests",
        f"{with_count(flexure.subsets['without_doubtful'])}. "
        "They failed below the calculated strength of the bare beam",
    )
    yield "`shear_ebr` by scheme", named("shear_ebr", "scheme", schemes)
    yield "… by height", sized("shear_ebr")
    yield "… the FRP's share alone", with_count(best["shear_ebr"].subsets["frp_share"])
    yield "`bond_ebr` by width", sized("bond_ebr")


def with_rows(text, header, rows, place=0):
    """The page with new rows in the table that has this header; `place` counts tables that share one."""
    old = list(re.finditer(rf"^{re.escape(header)}.*\n\|---.*\n((?:\|.*\n)+)", text, re.M))[place]
    body = "".join(f"| {' | '.join(row)} |\n".replace("|  |", "| |") for row in rows)
    return text[: old.start(1)] + body + text[old.end(1) :]


def with_figure(text, before, figure, after):
    """The text with a new figure between the words that surround it."""
    before, after = (r"\s+".join(map(re.escape, words.split())) for words in (before, after))
    text, count = re.subn(rf"({before}\s+)\d+(?: to \d+| of \d+)?(\s+{after})", rf"\g<1>{figure}\2", text)
    if not count:
        print(f"No sentence takes the figure {figure}: {before} … {after}")
    return text


def renew(folder, page, readme):
    tables = {name: read_tests(folder / f"{name}.csv") for name in (*TABLES, *NSM)}
    best = {name: compare(records, "best") for name, records in tables.items()}
    design, pairs = zip(*(selections(tables, name) for name in CODES), strict=True)
    mean = [selections(tables, f"{name}-mean")[0] for name in CODES]

    text, header = page.read_text("utf-8"), f"| tests | {' | '.join(CODES.values())} |"
    labels = [label for label in design[0] if label not in NSM]
    text = with_rows(text, header, [(label, *(below(own[label]) for own in design)) for label in labels])
    labels = [FLEXURE, "shear", "bond"]
    text = with_rows(text, header, [(label, *(scatter(own[label]) for own in mean)) for label in labels], 1)
    text = with_rows(text, "| table | tests | mean |", best_rows(best, folder))
    text = with_rows(text, "| split |", split_rows(best))
    nsm = []
    for name, label in NSM.items():
        nsm.append((f"{label}, design values", *(in_nsm(own[name]) for own in design), ""))
        nsm.append(("… with no factors", *(in_nsm(own[name]) for own in mean), in_nsm(best[name].overall)))
    text = with_rows(text, "| NSM tests |", nsm)

    shares = [100 * own[FLEXURE].over_predicted for own in design]
    spread = f"{min(shares):.0f} to {max(shares):.0f}"
    missed = [row for row, own in pairs[0] if row.mode == "PE" and row.measured < (own.with_end_check or 0)]
    anchored = f"{sum(row.specimen.anchored for row in missed)} of {len(missed)}"
    refused = sum("refuses the section" in str(own.note) for _, own in pairs[-1])
    for before, figure, after in (
        ("no lower bound.**", spread, "% of the beams"),
        ("end check misses,", anchored, "are reported"),
        ("refuses", refused, "sections"),
        ("ruptures in `flexure_ebr`,", best["flexure_ebr"].modes["FR"].get("FR", 0), "are predicted"),
    ):
        text = with_figure(text, before, figure, after)
    page.write_text(text, "utf-8")
    readme.write_text(with_figure(readme.read_text("utf-8"), "tests,", spread, "% of the beams"), "utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    renew(Path(sys.argv[1]), ROOT / "docs" / "validation.md", ROOT / "README.md")
