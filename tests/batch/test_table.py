"""A table of changes, against the same members written as scenarios."""

import tomllib
from dataclasses import replace

import openpyxl
import pytest
from batches import BASE, SHARE, table
from beams import changed, uniform

from optimizer import InputError
from optimizer.inputs import batch, scenario
from optimizer.inputs.cache import caching_reads
from optimizer.model.input_hash import digest

KEYS = tomllib.loads(BASE + SHARE)


def read(path, base="beam.toml"):
    return [member() for member in batch.members(path, base and path.parent / base, ())]


def same(case, folder, **changes):
    assert case.faults == ()
    expected = scenario.from_content(changed(KEYS, **changes), "", folder)
    return digest(replace(case.scenario, name="", source="")) == digest(replace(expected, name="", source=""))


@pytest.mark.parametrize(
    ("header", "cells", "changes"),
    [
        ("section.height [mm]", "", {}),
        ("section.height [mm]", "650", {"section": {"height": "650 mm"}}),
        ("Section.Height (cm)", "65", {"section": {"height": "650 mm"}}),
        ("section.height_mm", "650", {"section": {"height": "650 mm"}}),
        ("section.height [mm]", "0.65 m", {"section": {"height": "650 mm"}}),
        ("section.height", "650 mm", {"section": {"height": "650 mm"}}),
        ("member.spans.2 [m]", "5", {"member": {"spans": ["6 m", "5 m"]}}),
        ("member.spans [m]", "4; 5.5", {"member": {"spans": ["4 m", "5.5 m"]}}),
        (
            "member.quantity,member.add self weight",
            "3,Yes",
            {"member": {"quantity": 3, "add_self_weight": True}},
        ),
        ("stirrups.spacing [mm]", "200", {"stirrups": {"spacing": "200 mm"}}),
        ("stirrups.1.spacing [mm]", "200", {"stirrups": {"spacing": "200 mm"}}),
        ("stirrups", "-", {"stirrups": None}),
        ("section.cover [mm]", "–", {"section": {"cover": None}}),
        ("fire.hot_strength,loads.5", "-,-", {}),
        (
            "limits.deflection,target_rating",
            "L/500,1.2",
            {"limits": {"deflection": "L/500"}, "target_rating": 1.2},
        ),
        ("costs.labour [%]", "90", {"costs": {"labour": "90 %"}}),
        ("costs.anchor [EUR]", "250", {"costs": {"anchor": "250 EUR"}}),
        ("loads.1,loads.2.uniform [kN/m]", "-,9", {"loads": [uniform("variable", 9)]}),
        (
            "loads.3.uniform [kN/m],loads.3.kind",
            "2,variable",
            {"loads": [*KEYS["loads"], uniform("variable", 2)]},
        ),
        ("note", "checked on site", {}),
    ],
)
def test_a_row_is_its_base_with_the_changes(tmp_path, header, cells, changes):
    changed_row, plain = read(
        table(tmp_path, f"name,{header}", f"B1,{cells}", "B2" + "," * (header.count(",") + 1))
    )
    assert same(changed_row, tmp_path, **changes)
    assert same(plain, tmp_path)


def test_semicolons_decimal_commas_and_a_workbook_read_alike(tmp_path):
    path = table(tmp_path, "Floor 2;;", "name;member.spans.1 [m];costs.labour", "0512;6,125;90 %", "B2;5,5;")
    book = openpyxl.Workbook()
    for row in (["name", "member.spans.1 [m]", "costs.labour"], ["0512", 6.125, 0.9], ["B2", 5.5]):
        book.active.append(row)
    book.active["C2"].number_format = "0%"
    book.save(tmp_path / "floor.xlsx")
    for first, _ in (read(path), read(tmp_path / "floor.xlsx")):
        assert first.name == "0512"
        assert same(first, tmp_path, member={"spans": ["6125 mm"]}, costs={"labour": "90 %"})


def test_a_sweep_gives_every_combination_and_reaches_its_last_value(tmp_path):
    cases = read(
        table(tmp_path, "name,member.spans.1 [m],concrete.strength [MPa]", "B,5.8 to 6.1 step 0.1,25 | 40")
    )
    found = [(case.scenario.member.spans[0], case.scenario.member.concrete.strength) for case in cases]
    assert found == [(span, strength) for span in (5800, 5900, 6000, 6100) for strength in (25, 40)]
    assert cases[1].name == "B (5.8 m, 40 MPa)"
    assert cases[1].swept == (
        ("member.spans.1", "5.8 m", 5.8, "m"),
        ("concrete.strength", "40 MPa", 40, "MPa"),
    )


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("section.height [mm]", "75", "bars.1.depth"),
        ("section.height", "650", "has no unit"),
        ("section.height [mm]", '"1,200"', "ambiguous"),
        ("section.height [mm]", "6,50", "more cells"),
        ("section.height [mm]", "tall", "not a number"),
        ("section.height [mm]", "700 to 600 step 50", "upwards"),
        ("section.height [mm]", "600 mm to 1 m step 50", "one unit"),
        ("section.height [mm]", "600 to 700 step 0.000001", "longer step"),
        ("section.height [mm]", "600 |", "empty value"),
        ("member.quantity", "2.5", "whole number"),
        ("loads.uniform [kN/m]", "5", "say which"),
        ("loads.4.uniform [kN/m]", "5", "number 3"),
        ("loads.2", "5", "is a table"),
        ("base", "nothing.toml", "no such file"),
    ],
)
def test_a_bad_row_names_its_cause_and_spares_the_rest(tmp_path, header, cell, cause):
    before, bad, after = read(table(tmp_path, f"name,{header}", "B1,", f"B2,{cell}", "B3,"))
    assert bad.scenario is None
    assert any(cause in fault and "floor.csv, row 3" in fault for fault in bad.faults), bad.faults
    assert same(before, tmp_path)
    assert same(after, tmp_path)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (("name,section.heigth [mm]", "B1,600"), "did you mean 'height'"),
        (("name,loads.0.uniform [kN/m]", "B1,6"), "counted from 1"),
        (("name,stirrups.spacing [mm],stirrups.1.spacing [mm]", "B1,200,250"), "repeats"),
        (("base,section.height [mm]", "beam.toml,600"), "'name': is missing"),
        (("name,section.height [mm]",), "no members"),
        (("name,section.height [mm]", "N,", "S,650"), "if 'N' is the first member"),
        (
            ("name,section.height [mm],section.width [mm]", "B,600 to 900 step 1,300 to 600 step 1"),
            "split the batch",
        ),
    ],
)
def test_a_fault_of_the_whole_table_is_raised(tmp_path, lines, cause):
    with pytest.raises(InputError, match=cause):
        read(table(tmp_path, *lines))


def test_a_row_of_totals_is_not_designed_as_a_member(tmp_path):
    member, totals = read(table(tmp_path, "name,member.quantity", "B1,4", "Total:,4"))
    assert member.scenario.quantity == 4
    assert "seems to name no member" in totals.faults[0]


def test_the_shipped_batch_is_read_without_a_fault():
    with caching_reads():
        cases = read(batch.locate("office-floor"), None)
    assert [case.faults for case in cases] == [()] * 8


def test_bases_and_files_in_cells_lie_beside_the_table(tmp_path):
    table(tmp_path / "bases", "")
    (tmp_path / "own.csv").write_text(
        (tmp_path / "bases" / "products.csv").read_text().replace("North", "West")
    )
    path = tmp_path / "stock.csv"
    path.write_text(
        "name,base,catalog.files\nA,bases/beam,\nB,bases/beam.toml,own.csv\nC,floor-girder,\nD,,\n"
    )
    a, b, c, d = read(path, None)
    assert [case.scenario.products[0].manufacturer for case in (a, b)] == ["North", "West"]
    assert c.scenario.member.spans == (8000,)
    assert "give --base" in d.faults[0]


def test_a_folder_is_read_in_the_order_that_people_sort(tmp_path):
    table(tmp_path, "")
    for name in ("B10", "B2", "._B2"):
        (tmp_path / f"{name}.toml").write_text(BASE.replace('name = "Beam"', "") + SHARE)
    catalog = openpyxl.Workbook()
    for line in (tmp_path / "products.csv").read_text().splitlines():
        catalog.active.append(line.split(","))
    catalog.save(tmp_path / "products.xlsx")
    (tmp_path / "beam.toml").write_text(BASE.replace("products.csv", "products.xlsx"))
    (tmp_path / "B3.toml").write_text("height = 400 mm")
    cases = [member() for member in batch.members(tmp_path, None, ())]
    assert [(case.name, bool(case.faults)) for case in cases] == [
        ("B2", 0),
        ("B3", 1),
        ("B10", 0),
        ("Beam", 0),
    ]
