"""Conversion factors are those of NIST SP 811."""

import re
from dataclasses import replace
from html import unescape
from io import BytesIO

import openpyxl
import pytest

from optimizer.reports import page, terminal, workbook
from optimizer.reports.document import document
from optimizer.reports.units import SI, Units

US = Units(us=True, names=("Plate 100", "Wrap 300 mm", "100"))
METRIC = re.compile(r"(?:\d |\[|/)(?:mm|m|kN|kNm|MPa|GPa|kg|N)\b(?! CO₂)")


def in_us(findings):
    return replace(findings, scenario=replace(findings.scenario, units="us"))


@pytest.mark.parametrize(
    ("metric", "us"),
    [
        ("101.6 × 1.27 mm", "4 × 0.05 in"),
        ("from 0.305 to 7.315 m", "from 1 to 24 ft"),
        ("34.47 MPa, 413.7 MPa and 200 GPa", "5 ksi, 60 ksi and 29008 ksi"),
        ("100 against -200 kNm at 3.048 m", "73.76 against -147.5 kip·ft at 10 ft"),
        ("gaps of 0, 127, 254 mm; fibres at 90, 45°", "gaps of 0, 5, 10 in; fibres at 90, 45°"),
        ("Eq. 12, 254 mm", "Eq. 12, 10 in"),
        ("(d/2, 609.6 mm)", "(d/2, 24 in)"),
        ("10 kN/m, 25 kN/m³, 1,000 kN, 645.2 mm²", "0.6852 kip/ft, 159.1 lb/ft³, 224.8 kip, 1 in²"),
        ("100 USD/m2 for 10 kg and 252 kg CO₂e", "9.29 USD/ft² for 22.05 lb and 252 kg CO₂e"),
        ("3 members, 2 more, 1.6 kg/l, EN 1992-1-1", "3 members, 2 more, 1.6 kg/l, EN 1992-1-1"),
        ("strips of Plate 100, 100 × 2.54 mm", "strips of Plate 100, 3.937 × 0.1 in"),
        ("Wrap 300 mm, 127 mm wide", "Wrap 300 mm, 5 in wide"),
    ],
)
def test_figures_in_a_sentence(metric, us):
    assert US.text(metric) == us
    assert SI.text(metric) == metric


def test_no_metric_figure_is_left(any_findings, capsys):
    findings = in_us(replace(any_findings, warnings=("Tests must show 1.4 MPa.",)))

    terminal.show(findings)
    html = unescape(re.sub(r"<style>.*</style>|<[^>]+>", "", page.render(findings), flags=re.S))
    book = openpyxl.load_workbook(BytesIO(workbook.render(findings)), data_only=True)
    sheets = [sheet for sheet in book if sheet.title != "Rates"]
    cells = "\n".join(str(value) for sheet in sheets for row in sheet.values for value in row)

    for text in (capsys.readouterr().out, html, cells):
        assert "0.2031 ksi" in text
        assert not METRIC.findall(text)


def test_the_numbers_under_a_header_follow_it(build):
    book = openpyxl.load_workbook(BytesIO(workbook.render(in_us(build().strengthened()))), data_only=True)

    def row(sheet, start):
        return next(row for row in book[sheet].values if str(row[0]).startswith(start))

    assert row("Checks", "Flexure")[3:7] == pytest.approx((14.764, 442.54, 464.66, "kip·ft"), abs=0.005)
    # 14 m at 50 EUR/m
    assert row("Bill", "Plate 100")[1:7] == pytest.approx(("ft", 45.93, 45.93, 45.93, 15.24, 700), abs=0.005)
    assert row("Rates", "Plate 100")[1:3] == pytest.approx((15.24, "EUR/ft"))


def test_results_json_stays_metric(build):
    findings = build().strengthened()

    assert document(in_us(findings)) | {"input_hash": ""} == document(findings) | {"input_hash": ""}
