"""A sweep says what each variant costs in an order and alone, how it rates, and where the designs run out."""

import re
import tomllib
import zipfile

import openpyxl
import pytest
from batches import BASE, run, table

import optimizer
from optimizer.model.results.batch import Case, Row, SweptValue
from optimizer.reports.batch import sweeps


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    path = table(tmp_path_factory.mktemp("sweep"), "name,loads.2.uniform [kN/m]", "G,200 | 5 | 25", costs="")
    return run(path, jobs=1)


def test_alone_a_variant_has_the_cost_and_ratings_of_a_run(swept):
    keys = tomllib.loads(BASE) | {"catalog": {"files": [str(swept.files[0].parent.parent / "products.csv")]}}
    single = optimizer.run(keys, top=1)._findings
    heavy, light, row = swept.to_dict()["rows"]
    assert row["alone"]["cost"] == pytest.approx(single.designs[0].bill.cost.total)
    assert row["cost"] < row["alone"]["cost"]
    assert row["rating"] == pytest.approx(single.designs[0].ratings[0].factor, rel=1e-5)
    # The member carries the same variable load whichever is asked of it.
    assert [5 * light["bare_rating"], 200 * heavy["bare_rating"]] == pytest.approx(
        [25 * row["bare_rating"]] * 2, rel=1e-3
    )
    assert (heavy["alone"], light["alone"]["cost"]) == (None, 0)


def test_the_ceiling_is_said_and_charted(swept):
    summary = swept.to_dict()
    limit = {"kind": "ceiling", "works": "25 kN/m", "fails": "200 kN/m"}
    assert summary["sweeps"] == [{"key": "loads.2.uniform", "rows": [2, 3, 1], "limit": limit}]
    assert "The ceiling lies between 25 kN/m, which works, and 200 kN/m" in summary["answer"][-1]
    book = openpyxl.load_workbook(swept.files[0])
    assert [row[:2] for row in book["Sweeps"].values][-3:] == [
        (5, "adequate"),
        (25, "strengthened"),
        (200, "infeasible"),
    ]
    assert next(book["Chart data"].values)[::2] == (25, 25)
    with zipfile.ZipFile(swept.files[0]) as archive:
        names = [
            re.findall("<c:tx><c:v>([^<]+)", archive.read(f"xl/charts/chart{k}.xml").decode()) for k in (1, 2)
        ]
    assert names == [["As a job of its own", "Marginal", "Ceiling"], ["With FRP", "As built", "Ceiling"]]


def variants(*statuses, numeric=True):
    values = (SweptValue("key", f"{k} m", float(k) if numeric else None, "m") for k in range(len(statuses)))
    cases = (Case("G", "row 2", swept=(value,), variant_of="G") for value in values)
    return [Row(case, status) for case, status in zip(cases, statuses, strict=True)]


@pytest.mark.parametrize(
    ("rows", "finding"),
    [
        (
            variants("infeasible", "infeasible", "adequate"),
            "The floor lies between 2 m, which works, and 1 m",
        ),
        (
            variants("adequate", "error", "infeasible"),
            "between 0 m, which works, and 2 m, which has no design. Not",
        ),
        (variants("adequate", "infeasible", "strengthened"), "No design for 1 m."),
        (variants("adequate", "infeasible", numeric=False), "No design for 1 m."),
        (variants("adequate", "strengthened"), "any ceiling lies outside the sweep"),
    ],
)
def test_a_limit_is_named_only_where_the_designs_run_out_one_way(rows, finding):
    assert finding in sweeps.of(rows)[0].finding()
