"""A batch as one job, against single runs, fresh checks and sums by hand."""

import json
import subprocess
import sys
import tomllib

import openpyxl
import pytest
from batches import BASE, ENVIRONMENT, SHARE, floor, run, summary, table
from beams import PRODUCTS, changed, uniform
from force_tables import etabs, rows

import optimizer

COUNT = 4


def member(k, costs=SHARE, **changes):
    """Row k of the floor as a scenario of its own."""
    loads = [uniform("permanent", 12), uniform("variable", 23 + 4 * k / COUNT)]
    own = {"loads": loads, "member": {"spans": [f"{6 - k % 2 / 4} m"]}, "catalog": {"files": [str(PRODUCTS)]}}
    return changed(changed(tomllib.loads(BASE + costs), **own), **changes)


def checked(keys, parts, folder):
    (folder / "design.json").write_text(json.dumps({"format": 1, "designs": [{"rank": 1, "parts": parts}]}))
    return optimizer.check(keys, design=folder / "design.json")


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    return run(floor(tmp_path_factory.mktemp("floor"), COUNT)).to_dict()


@pytest.fixture(scope="module")
def singles():
    return [optimizer.run(member(k), top=100, jobs=1).to_dict() for k in range(COUNT)]


def test_the_acceptance_batch(shared, tmp_path):
    folder = shared / "acceptance"
    command = ["-m", "optimizer", "batch", folder / "batch.csv", "--base", folder / "girder.toml"]
    done = subprocess.run(
        [sys.executable, *command], cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True
    )
    rows = summary(tmp_path / "results" / "batch")["rows"]
    assert [row["status"] for row in rows] == [
        "strengthened",
        "adequate",
        "strengthened",
        "infeasible",
        "error",
    ]
    assert [row["cost"] for row in rows[1:2] + rows[3:]] == [0, None, None]
    assert done.returncode == 2
    assert "batch.csv, row 6: bars.1.depth" in done.stderr


def test_with_labour_as_a_share_the_job_is_the_sum_of_single_runs(found, singles):
    costs = [single["designs"][0]["cost"]["total"] for single in singles]
    assert [row["cost"] for row in found["rows"]] == pytest.approx(costs)
    assert found["job"]["cost"]["total"] == pytest.approx(sum(costs))


def test_each_supplier_is_priced_on_its_own_designs(found, singles):
    entries = [entry for entry in found["job"]["alternatives"] if entry["way"] == "supplier"]
    assert {entry["supplier"] for entry in entries} == {"North", "South"}
    for entry in entries:
        own = [
            o["cost"]["total"]
            for one in singles
            for o in one["by_supplier"]
            if o["supplier"] == entry["supplier"]
        ]
        assert len(own) == COUNT - len(entry["rows_missed"])
        assert entry["total"] == (None if entry["rows_missed"] else pytest.approx(sum(own)))


def test_one_product_everywhere_costs_what_runs_with_that_product_alone_do(found):
    [entry] = (entry for entry in found["job"]["alternatives"] if entry["way"] == "one product")
    alone = [
        optimizer.run(member(k, search={"include": entry["products"]}), top=1, jobs=1) for k in range(COUNT)
    ]
    assert len(entry["products"]) == 1
    assert entry["total"] == pytest.approx(sum(one.to_dict()["designs"][0]["cost"]["total"] for one in alone))


def test_the_job_takes_fewer_products_where_whole_rolls_make_that_cheaper(tmp_path):
    found = run(floor(tmp_path, 3, costs=""), reports=True).to_dict()
    chosen, *others = found["job"]["alternatives"]
    [own] = (entry for entry in others if entry["way"] == "own")
    assert found["job"]["cost"]["total"] == pytest.approx(chosen["total"])
    assert chosen["total"] < own["total"]
    for row in found["rows"]:
        report = json.loads((tmp_path / "out" / row["report"]).with_name("results.json").read_text("utf-8"))
        assert {part["product"] for part in row["parts"]} <= set(chosen["products"])
        assert report["status"] == "strengthened"
        assert [{key: part[key] for key in row["parts"][0]} for part in report["designs"][0]["parts"]] == row[
            "parts"
        ]


def test_a_few_types_serve_all_members_and_each_passes_afresh(tmp_path):
    """With anchors so cheap that no shear wrap has to clamp an end, which would tie the two roles together."""
    costs = 'costs = { labour = "112 %", anchor = "1 EUR" }\n'
    found = run(floor(tmp_path, COUNT, costs=costs)).to_dict()
    types = found["job"]["types"]
    slots = sum(len(row["by_types"]["marks"]) for row in found["rows"])
    assert len(types) <= slots / 2
    for k, row in enumerate(found["rows"]):
        typed = row["by_types"]
        assert checked(member(k, costs), typed["parts"], tmp_path).works
        assert row["cost"] - 1e-6 <= typed["cost"] <= 1.4 * row["cost"]
        drawn = [part for kind in types if k + 1 in kind["rows"] for part in kind["parts"]]

        def layouts(parts):
            return sorted(
                (p["role"], p["product"], p["face"], p["layers"], p["width_mm"], p["gap_mm"]) for p in parts
            )

        assert layouts(drawn) == layouts(typed["parts"])
    assert found["job"]["cost_by_types"]["total"] == pytest.approx(
        sum(r["by_types"]["cost"] for r in found["rows"])
    )


def test_a_type_that_fails_on_a_member_is_not_given_to_it(tmp_path):
    header = "name,loads.2.uniform [kN/m],loads.3.kind,loads.3.point [kN],loads.3.at [m],bars.1.area [mm2]"
    path = table(tmp_path, header, "left,8,variable,70,1,1500", "right,8,variable,70,5,1500")
    left, right = run(path).to_dict()["rows"]
    assert left["cost"] == pytest.approx(right["cost"])
    assert left["by_types"]["marks"] != right["by_types"]["marks"]
    assert right["by_types"]["parts"] == right["parts"]


def test_itemised_rows_are_one_job_of_that_many_members(tmp_path):
    found = run(table(tmp_path, "name,loads.2.uniform [kN/m]", "A,23", "B,23", "C,23", costs="")).to_dict()
    parts = found["rows"][0]["parts"]
    alone, three = (
        checked(member(0, "", member={"quantity": count}), parts, tmp_path).to_dict()["designs"][0]["cost"][
            "total"
        ]
        for count in (1, 3)
    )
    assert found["job"]["cost"]["total"] == pytest.approx(three)
    assert 3 * found["rows"][0]["cost"] < three < 2 * alone


def test_a_quote_prices_every_row_and_its_freight_is_paid_once(tmp_path):
    path, quote = floor(tmp_path, 2), tmp_path / "quote.csv"
    quote.write_text("supplier,product,price,unit\nDepot,Fabric,10,EUR/m\nDepot,Freight,500,EUR\n")
    found = run(path, quotes=quote).to_dict()
    assert {part["supplier"] for row in found["rows"] for part in row["parts"]} == {"Depot"}
    assert found["job"]["cost"]["total"] == pytest.approx(sum(row["cost"] for row in found["rows"]) + 500)

    quote.write_text("supplier,product,price,unit\nDepot,Fabric,cheap,EUR/m\n")
    with pytest.raises(optimizer.InputError, match=r"quote\.csv, row 2"):
        run(path, quotes=quote)
    assert summary(tmp_path / "out") == found


def test_a_result_does_not_depend_on_what_ran_before(tmp_path):
    rows = ["B,", "stronger,40", "B,"]
    forwards = run(table(tmp_path, "name,concrete.strength [MPa]", *rows)).to_dict()["rows"]
    backwards = run(table(tmp_path, "name,concrete.strength [MPa]", *rows[1:], "again,")).to_dict()["rows"]
    assert forwards[0]["parts"] == forwards[2]["parts"] == backwards[1]["parts"] == backwards[2]["parts"]
    assert forwards[1]["parts"] == backwards[0]["parts"]


def test_sweeps_and_other_rates_stay_out_of_the_job(tmp_path):
    lines = ("A,25,", "B,24,", "swept,24 | 25,", "dear,25,200")
    result = run(table(tmp_path, "name,loads.2.uniform [kN/m],costs.labour [%]", *lines))
    found, costs = result.to_dict(), list(result.rows.cost)
    assert found["job"]["cost"]["total"] == pytest.approx(costs[0] + costs[1])
    assert costs[2:4] == [costs[1], costs[0]]
    assert list(result.rows["loads.2.uniform"].dropna()) == ["24 kN/m", "25 kN/m"]
    assert "'dear'" in found["warnings"][0]
    assert "sweep" in found["warnings"][1]


def test_one_force_export_serves_all_rows(tmp_path):
    def span(w, x, side):
        return w * x * (6 - x) / 2, w * (3 - x)

    live = {"1": 25, "2": 2}
    etabs(
        tmp_path,
        [row for beam, w in live.items() for row in rows(span, {beam: (0, 6)}, 25, {"D": 12, "L": w})],
    )
    header = "name,loads,demands.file,demands.member,demands.permanent,demands.variable"
    lines = [f"{beam},-,etabs.csv,B{beam},D,L" for beam in (*live, "3")]
    found = run(table(tmp_path, header, *lines, "loaded,,,,,")).rows
    assert list(found.status) == ["strengthened", "adequate", "error", "strengthened"]
    assert found.bare_utilisation[0] == pytest.approx(found.bare_utilisation[3], rel=0.005)


def test_a_new_member_is_refused_by_name(tmp_path):
    rows = run(table(tmp_path, "name,base", "new,frp-bar-beam")).rows
    assert "row 2: code: nbr-6118-frp designs a new member" in rows.message[0]


def test_names_stay_text_in_cells_and_in_folders(tmp_path):
    names = ["=1+1", "../x", "..\\X"]
    rows = run(
        table(tmp_path, "name,loads.2.uniform [kN/m]", *(f"{name},5" for name in names)), reports=True
    ).to_dict()["rows"]
    assert [row["report"] for row in rows] == [f"members/{name}/report.html" for name in ("=1+1", "x", "X-2")]
    assert all((tmp_path / "out" / row["report"]).is_file() for row in rows)
    cells = [
        row[0]
        for row in openpyxl.load_workbook(tmp_path / "out" / "summary.xlsx")["Members"].iter_rows(min_row=4)
    ]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]
