"""The sheets can be matched with the report, and with the member on site."""

import tomllib
from html import unescape
from pathlib import Path

import optimizer
from optimizer.messages import US
from optimizer.reports.drawings.paper import Paper

SCENARIOS = Path(__file__).parents[2] / "scenarios"


def shipped(name, product):
    keys = tomllib.loads((SCENARIOS / f"{name}.toml").read_text("utf-8"))
    return keys | {"search": keys.get("search", {}) | {"include": [product]}}


def sheets(scenario, folder, **stored):
    optimizer.drawings(scenario, **stored).save(folder)
    return " ".join(unescape((folder / "drawing.html").read_text("utf-8")).split())


def test_every_girders_sheets_have_the_reports_hash_and_part_numbers(tmp_path):
    scenario = shipped("posted-t-beam", "SikaWrap Hex 103C")
    result = optimizer.run(scenario, top=1, jobs=1)
    result.save(tmp_path)
    stored = result.to_dict()
    girders = [part["girder"] for part in stored["designs"][0]["parts"]]

    html = sheets(scenario, tmp_path, design=tmp_path / "results.json")

    assert html.count("input hash") == html.count(f"input hash {stored['input_hash']}") > 1
    assert f"E-F1 is part {girders.index('exterior') + 1}" in html
    assert "I-F1 is part" not in html


def test_cut_strands_are_set_out_on_the_one_girder_that_was_struck(tmp_path):
    """They are lost over 3 ft about 26 ft, and the face of A is at 4 1/2 in."""
    html = sheets(shipped("struck-girder", "Tyfo SCH-41"), tmp_path)

    assert """24'-1 1/2" right of face A to 27'-1 1/2" right""" in html
    assert "exterior girders" not in html


def test_five_rolls_of_24_inches_fill_a_column_of_10_feet(tmp_path):
    scenario = shipped("column", "Tyfo SCH-41") | {"units": "us"}
    scenario["column"]["height"] = "10 ft"

    html = sheets(scenario, tmp_path)

    assert """5 × 2'-0" = 10'-0\"""" in html
    assert "Trim" not in html
    assert [Paper(US).product_size(size) for size in (610, 300)] == ['24"', '11.811"']
