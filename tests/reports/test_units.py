"""Conversion factors are those of NIST SP 811."""

import json
import re
from dataclasses import replace
from html import unescape
from io import BytesIO

import openpyxl
import pytest

from optimizer.messages import Quantity, say
from optimizer.reports.member import page, terminal, workbook
from optimizer.reports.member.results_json import record as document

METRIC = re.compile(r"(?:\d |\[|/)(?:mm|m|kN|kNm|MPa|GPa|kg|N)\b(?! CO₂)")


def in_us(findings):
    return replace(findings, scenario=replace(findings.scenario, units="us"))


def test_no_metric_figure_is_left(any_findings, capsys):
    findings = in_us(replace(any_findings, warnings=(say("quantity", of=Quantity(1.4, "MPa")),)))

    terminal.show(findings)
    html = unescape(re.sub(r"<style>.*</style>|<[^>]+>", "", page.render(findings).decode(), flags=re.S))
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


def test_a_message_may_stand_for_any_note_reason_or_title(build, capsys):
    said = say("quantity", of=Quantity(254, "mm"))
    findings = build().strengthened()
    best = findings.designs[0]
    steps = [replace(step, title=said, remark=said, source=said) for step in best.checks[0].working]
    check = replace(best.checks[0], title=said, clause=said, where=said, note=said, working=tuple(steps))
    findings = replace(
        in_us(findings),
        designs=(replace(best, checks=(check,)), *findings.designs[1:]),
        advice=(replace(check, passed=False),),
        not_checked=(replace(findings.not_checked[0], reason=said),),
        rejected=(replace(findings.rejected[0], reason=said),),
        search=replace(findings.search, reason=said),
        **dict.fromkeys(("trust", "code_title", "why_prestress"), said),
        **dict.fromkeys(("warnings", "assumptions"), (said,)),
    )

    terminal.show(findings)
    book = openpyxl.load_workbook(BytesIO(workbook.render(findings)), data_only=True)
    cells = str([row for sheet in book if sheet.title != "Specification" for row in sheet.values])

    for text in (capsys.readouterr().out, page.render(findings).decode(), cells):
        assert "10 in" in text
        assert "254 mm" not in text
    assert json.loads(json.dumps(document(findings)))["warnings"] == ["254 mm"]
