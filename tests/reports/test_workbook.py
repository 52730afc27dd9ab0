import shutil
import subprocess
from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest

from optimizer.model.market.product import Price
from optimizer.reports.member import answer, workbook

SOFFICE = shutil.which("soffice")


def opened(findings, *, formulas=False):
    return openpyxl.load_workbook(BytesIO(workbook.render(findings)), data_only=not formulas)


def cells(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]


def column(sheet, header):
    [top] = [cell for row in sheet.iter_rows(max_row=5) for cell in row if cell.value == header]
    return [
        row[0]
        for row in sheet.iter_rows(top.row + 1, None, top.column, top.column)
        if row[0].value is not None
    ]


def values(sheet, header):
    return [cell.value for cell in column(sheet, header)]


def test_the_notes_give_the_answer_trust_overrides_and_warnings(any_findings):
    book = opened(any_findings)

    text = {cell.value for cell in cells([book["Notes"]])}
    assert text >= {*answer.as_text(any_findings), any_findings.trust, *any_findings.warnings}
    assert "gamma_f (partial factor of the FRP) is 1.4 in place of 1.2" in text


def test_every_cost_is_a_formula_with_its_value(build):
    findings = build().strengthened()
    live, stored = opened(findings, formulas=True), opened(findings)

    for name in ("Ranking", "By product", "By supplier"):
        for header in ("Total", "Material", "Labour", "Other"):
            assert {cell.data_type for cell in column(live[name], f"{header} [EUR]")} == {"f"}
    assert values(stored["Ranking"], "Total [EUR]")[0] == pytest.approx(2136.6)
    assert len(live["Techniques"]._charts) == 1
    assert live["Ranking"].auto_filter.ref


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "https://example.org", "0512", "<r>&</r>", 'R&D "x"'])
def test_names_stay_text(build, name):
    book = opened(build(replace(build.plate, name=name), name=name).strengthened(), formulas=True)

    named = [cell for cell in cells(book) if str(cell.value).strip() == name]
    assert {cell.parent.title for cell in named} >= {"Summary", "Ranking", "Parts", "Rejected", "Products"}
    assert {(cell.data_type, cell.hyperlink) for cell in named} == {("s", None)}


def test_a_narrow_failure_and_no_capacity_both_read_as_failures(build):
    narrow = column(opened(build().checked(capacity=599.9))["Checks"], "Utilisation")[0]
    none = opened(build().checked(capacity=0))

    assert "fails" in narrow.number_format
    assert values(none["Checks"], "Utilisation")[0] == "no capacity, fails"
    assert values(none["Ranking"], "Result") == ["FAILS"]


def test_the_nearest_attempt_is_neither_ranked_nor_priced(build):
    made = build()

    book = opened(made.infeasible(made.plates))

    assert not {"Ranking", "Parts", "Rates"} & set(book.sheetnames)
    assert values(book["Checks"], "Check")[0] == "Nearest attempt (fails, not a solution)"


@pytest.mark.skipif(SOFFICE is None, reason="needs LibreOffice")
def test_libreoffice_gives_the_stored_values_and_follows_the_rates(build, tmp_path):
    unpriced = replace(build.plate, price=None)
    run = build().strengthened()
    cases = {
        "run": run,
        "us": replace(run, scenario=replace(run.scenario, units="us")),
        "excluded": build(anchors_excluded=True).strengthened(),
        "unpriced": build(unpriced).checked(capacity=0),
        "no-anchor-price": build(anchor=None).checked(),
    }
    changes = {
        "dearer": {
            "Plate 100 (Alder)": 80,
            "Labour, shear": 1.5,
            "Extra for wet lay-up": 0.2,
            "Mechanical anchor, installed": 10,
        },
        "cleared": {"Plate 100 (Alder)": None},
    }
    # openpyxl drops the stored values, so LibreOffice has to work out every formula.
    for name in cases | changes:
        book = opened(cases.get(name, cases["run"]), formulas=True)
        for item, rate, *_ in book["Rates"].iter_rows():
            if item.value in changes.get(name, {}):
                rate.value = changes[name][item.value]
        book.save(tmp_path / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "out"]
    subprocess.run([*command, *tmp_path.glob("*.xlsx")], check=True, capture_output=True, timeout=180)
    again = {path.stem: openpyxl.load_workbook(path, data_only=True) for path in (tmp_path / "out").iterdir()}

    assert set(again) == {*cases, *changes}
    assert not [cell for book in again.values() for cell in cells(book) if cell.data_type == "e"]
    for name, findings in cases.items():
        stored = opened(findings)
        for cell in cells(opened(findings, formulas=True)):
            if cell.data_type == "f":
                found, expected = (
                    book[cell.parent.title][cell.coordinate].value for book in (again[name], stored)
                )
                assert same(found, expected), (name, cell, found, expected)

    plate = replace(build.plate, price=Price(80, "EUR"))
    repriced = opened(build(plate, shear_labour=1.5, sheet_extra=0.2, anchor=10).strengthened())
    for name in ("Ranking", "By product", "By supplier"):
        for header in ("Total [EUR]", "Labour [EUR]"):
            assert values(again["dearer"][name], header) == pytest.approx(values(repriced[name], header))
    # By hand: plates 2,240 + 40, wraps 270, clamp 43.2; rods 2,160 and the same wraps.
    assert values(again["dearer"]["Ranking"], "Total [EUR]") == pytest.approx([2593.2, 2430])
    assert values(again["dearer"]["Ranking"], "Rank now") == [2, 1]
    assert values(again["dearer"]["By product"], "Per length of member [EUR/m]") == pytest.approx([135])
    summary = " ".join(str(cell.value) for cell in cells([again["dearer"]["Summary"]]))
    assert "Rank 2 is CHEAPER" in summary
    assert "the cheapest within" not in summary
    assert values(again["cleared"]["Ranking"], "Total [EUR]") == ["unpriced", pytest.approx(2457)]
    assert values(again["cleared"]["Ranking"], "Rank now") == ["unpriced", 1]


def same(found, expected):
    if isinstance(expected, str):
        # The thousands separator in a sentence is that of the reader's locale.
        return [*filter(str.isalnum, found)] == [*filter(str.isalnum, expected)]
    return found == pytest.approx(expected, rel=1e-9)


def test_the_ranking_and_the_parts_have_one_fact_to_a_column(build):
    book = opened(build().strengthened())
    ranking = {
        "Maker": ["Alder", "Birch"],
        "Technique": ["laminate", "NSM"],
        "Modulus [GPa]": [165, 150],
        "Count": [2, 6],
        "Length [m]": [7, 9],
        "Anchorage": ["mechanical anchors", "bond / U-wraps"],
        "Shear product": ["Fabric 300"] * 2,
        "Reserve": [0.047] * 2,
    }

    assert {header: values(book["Ranking"], header) for header in ranking} == ranking
    assert values(book["Parts"], "Width [mm]") == [100, 150, 300, 8, 150]
    assert sum(values(book["Parts"], "Total [EUR]")[:3]) == pytest.approx(2136.6)


def test_the_summary_is_one_page_with_a_picture_and_the_back_up_comes_last(build):
    book = opened(build().strengthened())

    assert book.sheetnames[:4] == ["Summary", "Ranking", "Techniques", "Parts"]
    assert len(book["Summary"]._images) == 1
    assert book["Summary"].page_setup.fitToHeight in (None, 1)
    assert book["Working"].sheet_state == "hidden"
    names = [row[0] for row in book["Techniques"].values]
    assert {"Laminate + sheet in shear", "NSM + sheet in shear", "Shear only: sheet"} <= set(names)
