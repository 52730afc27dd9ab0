"""The comparison of suppliers, the request for quotation, and the workbook's live costs."""

import shutil
import subprocess
from dataclasses import replace

import openpyxl
import pytest
from beams import beam, changed, stirrups

import optimizer
from optimizer.costing import bill, quantities

SOFFICE = shutil.which("soffice")
KEYS = beam(
    variable=24,
    stirrups=[stirrups(226, 150)],
    costs={"labour": None, "exchange": {"USD": "0.5 EUR"}},
    search={"length_step": "500 mm", "techniques": ["laminate"], "anchorages": ["bond", "mechanical"]},
)


@pytest.fixture(scope="module")
def shipped():
    return optimizer.run("procurement", top=4, jobs=1)


def test_the_shipped_scenario_compares_three_made_up_quotes(shipped):
    content = shipped.to_dict()
    prices = [p.price for quote in shipped._findings.scenario.rates.quotes for p in quote.products]

    assert {price.currency for price in prices} == {"EUR", "USD"}
    assert {price.unit for price in prices} == {"m", "m2", "100 m roll"}
    assert len(content["by_supplier"]) == 3
    for entry in content["by_supplier"]:
        assert "made up" in entry["supplier"]
        assert {part["supplier"] for part in entry["parts"]} == {entry["supplier"]}
        assert entry["cost"]["total"] >= content["designs"][0]["cost"]["total"] - 1e-6
    meanings = {row["text"]: row["meaning"] for quote in content["quotes"] for row in quote["rows"]}
    assert all(meanings.values())
    assert meanings["C-Laminate SM 100/1.4"] == "C-Laminate SM (CFK 150/2000) 100/1.4"


def filled(request, path, supplier, currency, prices):
    book = openpyxl.load_workbook(request)
    rows = list(book["Quote"].iter_rows(min_row=4))
    rows[0][0].value = supplier
    for row in rows:
        row[5].value = prices.get(row[2].value)
        row[6].value = row[6].value and currency
    book.save(path)
    return path


def test_a_request_that_is_filled_in_reads_back_as_a_quote(tmp_path):
    request = optimizer.request(KEYS, folder=tmp_path)
    quotes = [
        filled(request, tmp_path / "a.xlsx", "Ash", "EUR", {"Plate 80": 30, "Freight": 100}),
        filled(request, tmp_path / "b.xlsx", "Beech", "USD", {"Plate 80": 50, "Freight": 400}),
        filled(request, tmp_path / "c.xlsx", "Cherry", "EUR", {"Plate 80": 40, "Discount": 50, "Freight": 0}),
    ]

    content = optimizer.run(KEYS, quotes=quotes, jobs=1).to_dict()

    # The designs are alike, so only the laminate and the freight differ.
    cherry, ash, beech = content["by_supplier"]
    metres = 1.1 * sum(part["quantities"]["length_m"] for part in cherry["parts"])
    assert [entry["supplier"] for entry in content["by_supplier"]] == ["Cherry", "Ash", "Beech"]
    assert ash["difference"] == pytest.approx((10 * metres + 100) * 1.265)
    assert beech["difference"] == pytest.approx((5 * metres + 200) * 1.265)
    assert 0 <= ash["discount_to_win"] - (10 * metres + 100) / (30 * metres) < 0.001
    assert not [row for quote in content["quotes"] for row in quote["rows"] if row["remark"]]
    [need] = content["specification"]
    assert need["stiffness_kN"] == pytest.approx(
        165 * 96 * cherry["parts"][0]["count"] * cherry["parts"][0]["layers"]
    )
    assert "Plate" not in str(
        [cell.value for row in openpyxl.load_workbook(request)["Specification"] for cell in row]
    )


def repriced(findings, **values):
    """The totals of the same designs at other rates."""
    scenario = findings.scenario
    table = {
        name: replace(rate, value=values.get(name, rate.value)) for name, rate in scenario.rates.table.items()
    }
    rates = replace(scenario.rates, table=table)
    return [
        bill.amount(quantities.works([p.part for p in design.parts], scenario), rates)
        for design in findings.designs
    ]


def test_the_tornado_agrees_with_a_fresh_pricing():
    findings = optimizer.run(
        changed(KEYS, search={"techniques": ["laminate", "nsm", "sheet"]}), jobs=1
    )._findings
    swings = [swing for swing in findings.swings if swing.rate.name in findings.scenario.rates.table]

    for swing in swings:
        name, value = swing.rate.name, swing.rate.value
        assert (swing.low, swing.high) == pytest.approx(
            [repriced(findings, **{name: k * value})[0] for k in (0.7, 1.3)]
        )
        for at, rank in filter(None, (swing.below, swing.above)):
            there, nearer = (
                repriced(findings, **{name: x}) for x in (at, at + 0.0011 * value * (1 if at < value else -1))
            )
            assert there.index(min(there)) == rank - 1 > 0
            assert nearer[0] <= min(nearer) + 0.005
    assert any(swing.below or swing.above for swing in swings)


@pytest.mark.skipif(SOFFICE is None, reason="needs LibreOffice")
def test_libreoffice_gives_the_stored_costs_and_then_those_of_other_rates(shipped, tmp_path):
    path = shipped.save(tmp_path / "run")[0]
    changes = {"wage": 70, "shift": 3, "fabric_waste": 0.6, "mobilisation": 0.4}
    # openpyxl drops the stored values, so LibreOffice has to work out every formula.
    openpyxl.load_workbook(path).save(tmp_path / "same.xlsx")
    book = openpyxl.load_workbook(path)
    for row in book["Rates"].iter_rows(min_row=4):
        row[1].value = changes.get(row[6].value, row[1].value)
    book.save(tmp_path / "changed.xlsx")

    command = [
        SOFFICE,
        f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}",
        "--headless",
        "--convert-to",
        "xlsx",
    ]
    subprocess.run(
        [*command, "--outdir", tmp_path / "out", *tmp_path.glob("*.xlsx")],
        check=True,
        capture_output=True,
        timeout=240,
    )

    stored, same, other = (
        openpyxl.load_workbook(p, data_only=True)
        for p in (path, tmp_path / "out" / "same.xlsx", tmp_path / "out" / "changed.xlsx")
    )
    live = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert len(live) > 1000
    for cell in live:
        expected, found = (own[cell.parent.title][cell.coordinate].value for own in (stored, same))
        assert isinstance(expected, str) or found == pytest.approx(expected, rel=1e-9, abs=1e-9), cell
    totals = [row[2] for row in other["Ranking"].iter_rows(min_row=4, values_only=True) if row[0]]
    assert totals == pytest.approx(repriced(shipped._findings, **changes), rel=1e-9)
