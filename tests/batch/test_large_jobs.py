"""Workbooks of any size are within Excel's limits, and results are on the disk before they replace others.

Searching 2,000 members would take minutes. So three are designed in full, and the others are those stretched by
1 mm, 2 mm and so on, FRP and all. They are not checked again, but their quantities, bills, types' bill and workbook
are made by the program as in any batch.
"""

import io
import os
import re
import subprocess
import zipfile
from dataclasses import replace
from html import unescape
from pathlib import Path

import openpyxl
import pytest
from batches import run, table
from bridges import needs_libreoffice, recalculated
from openpyxl.formula import Tokenizer

from optimizer import files
from optimizer.costing import quantities
from optimizer.reports.batch import workbook
from optimizer.reports.render import Column, Document, Formula, Sheet, Table, excel_limits
from optimizer.reports.render import workbook as renderer
from optimizer.studies.batch import pricing


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    rows = ("name,loads.2.uniform [kN/m],stirrups.spacing [mm]", "A,23,100", "B,26,100", "C,27,275")
    return run(table(tmp_path_factory.mktemp("large"), *rows, costs=""), jobs=1)._findings


def stretched(findings, count, rates=None):
    rows, basket = [], pricing.Basket()
    for number in range(count):
        row, more = findings.rows[number % 3], number // 3
        scenario, length = row.case.scenario, row.case.scenario.member.length
        scenario = replace(scenario, member=replace(scenario.member, spans=(length + more,)))
        parts = tuple(
            replace(
                part,
                start=part.start + more * (part.start > length / 2),
                end=part.end + more * (part.end > length / 2),
            )
            for part in row.design.parts
        )
        basket.add(quantities.works(parts, scenario))
        design = replace(row.design, parts=parts)
        case = replace(row.case, name=f"M{number}", scenario=scenario)
        rows.append(replace(row, case=case, design=design, typed=design))
    bill = basket.bill(rates or findings.order.rates)
    return replace(findings, rows=tuple(rows), order=replace(findings.order, bill=bill, typed_bill=bill))


def assert_within_excels_limits(content):
    """Microsoft's figures, held against the file itself with another program's reading of formulas."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml")}
    texts = re.findall(r"<t[^>]*>([^<]*)", parts["xl/sharedStrings.xml"])
    assert max(len(unescape(text).encode("utf-16-le")) for text in texts) <= 2 * 32_767
    formulas = [unescape(text) for xml in parts.values() for text in re.findall("<f>([^<]*)", xml)]
    assert max(map(len, formulas), default=0) <= 8192
    for formula in sorted(formulas, key=len)[-50:] + [text for text in formulas if "SUM" in text]:
        arguments = [0]
        for token in Tokenizer(f"={formula}").items:
            if token.type == "FUNC":
                arguments = [*arguments, 1] if token.subtype == "OPEN" else arguments[:-1]
            arguments[-1] += token.type == "SEP"
            assert len(arguments) <= 65
            assert arguments[-1] <= 255
            assert token.subtype != "TEXT" or len(token.value) <= 257
    return parts


def totals(book):
    return [row[6] for row in book["Bill"].values if row[0] == "Total"]


def without_values(content, path):
    """So that LibreOffice has nothing but the formulas to go by."""
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(path, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, re.sub(rb"</f><v>[^<]*</v>", b"</f>", source.read(name)))
    return path


@needs_libreoffice
def test_2000_distinct_members_fit_and_recalculate_to_the_same_total(designed, tmp_path):
    findings = stretched(designed, 2000)
    assert len({row.design.parts for row in findings.rows}) == 2000
    parts = assert_within_excels_limits(content := workbook.render(findings))
    assert not any("comments" in name for name in parts), "a formula gave way to its value"

    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command += [
        "--convert-to",
        "xlsx",
        "--outdir",
        tmp_path / "out",
        without_values(content, tmp_path / "all.xlsx"),
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=240)
    book = openpyxl.load_workbook(tmp_path / "out" / "all.xlsx", read_only=True, data_only=True)
    assert totals(book) == pytest.approx([findings.order.bill.cost.total] * 2, rel=1e-9)
    book.close()


@needs_libreoffice
def test_a_bill_with_subtotals_follows_its_rates(designed, tmp_path):
    rates = designed.order.rates
    crew = rates.rate("crew")
    other = replace(rates, table={**rates.table, "crew": replace(crew, value=1.0)})
    (path := tmp_path / "summary.xlsx").write_bytes(workbook.render(found := stretched(designed, 60)))

    changed, emptied = recalculated(path, changed={crew.title: 1.0}, emptied={crew.title: None})

    assert changed["Subtotals"].sheet_state == "hidden"
    assert totals(changed)[0] == pytest.approx(stretched(designed, 60, other).order.bill.cost.total, rel=1e-9)
    assert totals(changed)[0] != pytest.approx(found.order.bill.cost.total)
    assert totals(emptied) == ["unpriced"] * 2


def test_the_renderer_lets_nothing_through_that_excel_would_refuse(monkeypatch):
    formulas = [
        "+".join(["1"] * 5000),
        f"SUM({','.join(['1'] * 256)})",
        "ABS(" * 65 + "1" + ")" * 65,
        f'LEN("{"a" * 256}")',
    ]
    entries = [Formula("=1+1", 2), *(Formula(f"={text}", 7) for text in formulas), "🙂" * 20_000, *range(50)]
    monkeypatch.setattr(excel_limits, "MOST_ROWS", 1011)
    content = renderer.render(Document("Large", [Sheet("One", [Table([Column("Value")], zip(entries))])]))

    assert_within_excels_limits(content)
    _, short, *cells = openpyxl.load_workbook(io.BytesIO(content))["One"]["A"]
    assert short.value == "=1+1"
    assert [(cell.value, "too long for Excel" in cell.comment.text) for cell in cells[:4]] == [(7, True)] * 4
    assert cells[-1].value.startswith("46 more rows do not fit")


def test_every_new_file_is_synced_before_any_replaces_an_old_one(tmp_path, monkeypatch):
    files.write({"a": b"old", "b": b"old"}, tmp_path)
    seen = []
    monkeypatch.setattr(
        os, "fsync", lambda file: seen.append((os.fstat(file).st_size, Path(tmp_path, "a").read_bytes()))
    )
    files.write({"a": b"newer", "b": b"newest"}, tmp_path)
    assert seen[:2] == [(5, b"old"), (6, b"old")]
