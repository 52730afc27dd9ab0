"""With units = "us", what a command prints and writes for a reader has no metric figure. JSON stays in SI."""

import json
import re
import sys
from pathlib import Path

import openpyxl
import pytest
from batches import BASE, SHARE, table

import optimizer
from optimizer import cli

METRIC = re.compile(r"(\d |\[)(mm|m|kN|kNm|MPa|GPa|kg)[²³]?(?![\w-]| CO₂)")
NARROW = 'search = { include = ["Plate 80", "Fabric"], '
OPTIONS = """
fire = { hot_strength = "80 %" }
options.traffic = { cars_a_day = 100, lorries_a_day = 9, delay_minutes = 2, detour_minutes = 8, detour_km = 6 }
"""


@pytest.fixture
def frpopt(tmp_path, monkeypatch, capsys):
    """Runs a command beside beam.toml. Gives its exit status, and all that it printed."""
    monkeypatch.chdir(tmp_path)
    table(tmp_path, "name,loads.2.uniform [kN/m]", "Light,14", "Heavy,90")

    def call(command, more=SHARE, load="25 kN/m"):
        keys = BASE.replace("search = { ", NARROW).replace("25 kN/m", load)
        Path("beam.toml").write_text('units = "us"\n' + keys + more, "utf-8")
        monkeypatch.setattr(sys, "argv", ["frpopt", *command.split(), "--out", "out"])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return stop.value.code, "".join(capsys.readouterr())

    return call


def rows(file, sheet):
    return list(openpyxl.load_workbook(Path("out", file), data_only=True)[sheet].values)


def metric_cells(file):
    """The basis of a rate is its source's own text, so that sheet is left out."""
    sheets = (
        sheet for sheet in openpyxl.load_workbook(Path("out", file), data_only=True) if sheet.title != "Rates"
    )
    return [cell for sheet in sheets for row in sheet.values for cell in row if METRIC.search(str(cell))]


def test_a_batch(frpopt):
    _, screen = frpopt("batch floor.csv --base beam.toml --jobs 1")

    assert "kip at 0'-0\"" in screen
    assert not METRIC.findall(screen)
    assert not metric_cells("summary.xlsx")
    assert rows("summary.xlsx", "Schedule")[3][:3] == ("Light", 1, "19'-8 1/4\"")
    assert "kN at 0 m" in json.loads(Path("out/summary.json").read_text("utf-8"))["rows"][1]["message"]

    _, resumed = frpopt("batch floor.csv --base beam.toml --jobs 1 --resume")
    assert resumed.replace("Resumed: 2 rows had been finished before.\n", "") == screen


def test_a_budget(frpopt):
    _, screen = frpopt("batch floor.csv --base beam.toml --jobs 1 --budget 9000", OPTIONS)

    assert not METRIC.findall(screen)
    assert not metric_cells("summary.xlsx")
    assert any("'-" in str(row[-1]) for row in rows("summary.xlsx", "Programme") if row[0] == "Light")


def test_an_option_study(frpopt):
    _, screen = frpopt("options beam.toml", OPTIONS, load="14 kN/m")

    assert not METRIC.findall(screen)
    assert not metric_cells("options.xlsx")
    page = Path("out/report.html").read_text("utf-8")
    assert " kip" in page
    assert " in wide" in page
    assert not METRIC.findall(page.partition("<body>")[2])


def test_a_comparison_of_codes(frpopt):
    _, screen = frpopt("compare beam.toml")

    assert "FRP at failure, ksi" in screen
    assert not METRIC.findall(screen)
    assert not metric_cells("compare.xlsx")


def test_a_priced_schedule(frpopt):
    Path("parts.csv").write_text("mark,product,count,length [mm]\nF1,Plate 80,2,5080\n", "utf-8")

    status, _ = frpopt("price parts.csv --scenario beam.toml")

    assert (status, metric_cells("bill.xlsx")) == (0, [])
    assert rows("bill.xlsx", "Cutting list")[3][2] == pytest.approx(200)
    plate = next(row for row in rows("bill.xlsx", "Bill") if str(row[0]).startswith("Plate 80"))
    assert plate[1:3] == ("ft", pytest.approx(2 * 200 / 12))


def test_a_request_that_reads_back_as_a_quote(frpopt):
    frpopt("request beam.toml")
    assert not metric_cells("request.xlsx")

    book = openpyxl.load_workbook("out/request.xlsx")
    asked = {row[2].value: row for row in book["Quote"].iter_rows(min_row=4)}
    book["Quote"]["A4"] = "Ash"
    for name, price in (("Plate 80", 10), ("Fabric", 4), ("Adhesive", 9)):
        asked[name][5].value = price
    book.save("ash.xlsx")
    (quote,) = optimizer.run("beam.toml", quotes="ash.xlsx")._findings.scenario.rates.quotes

    per_metre = {product.name: (product.price.per_metre, product.width) for product in quote.products}
    assert per_metre["Plate 80"][0] == pytest.approx(10 / 0.3048)
    assert per_metre["Fabric"][0] == pytest.approx(4 * per_metre["Fabric"][1] / 1e3 / 0.3048**2)
    assert quote.terms["adhesive"].value == pytest.approx(9 / 0.45359237)


@pytest.mark.parametrize("command", ["run", "compare", "options", "request", "batch floor.csv --base"])
def test_a_fault(frpopt, command):
    status, screen = frpopt(f"{command} beam.toml", 'corrosion = [{ bars = 1, end = "30 ft", loss = "5 %" }]')

    assert status == 2
    assert "30'-0\" lies beyond the member, which ends at 19'-8 1/4\"" in screen
