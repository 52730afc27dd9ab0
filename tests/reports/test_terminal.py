import io
import sys
from dataclasses import replace

from optimizer.reports.member import answer, terminal
from optimizer.reports.procurement import catalog


def test_the_answer_takes_one_screen(any_findings, capsys):
    terminal.show(any_findings)

    lines = capsys.readouterr().out.splitlines()
    assert {answer.headline(any_findings), "Act on: Scan the cover first."} <= set(lines)
    assert answer.cost(any_findings) in lines
    assert len(lines) <= 40


def test_any_text_prints_as_text_on_a_windows_console(build, monkeypatch):
    plate = replace(build.plate, name="[/bold] :smile: φ≤梁")
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.setattr(sys, "stdout", console)

    terminal.show(build(plate, name="[red]Åby\x1b[2J").strengthened())
    catalog.show([plate, build.rod])

    console.flush()
    text = console.buffer.getvalue().decode("cp1252")
    assert text.count("[/bold] :smile: phi<=?") == 3
    assert "[red]Åby [2J" in text
    assert "\x1b" not in text


def test_the_catalog_marks_what_is_unpriced_assumed_or_unconfirmed(build, capsys):
    catalog.show([replace(build.plate, price=None), build.rod])

    text = capsys.readouterr().out
    for mark in ("unpriced", "Rod 8 !", "*20.00 EUR", "! confirm against the source", "* assumed price"):
        assert mark in text
