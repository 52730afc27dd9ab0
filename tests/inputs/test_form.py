"""Scenarios as workbooks: the same result as TOML, and what people then do to them in Excel."""

import datetime
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from typing import get_args

import openpyxl
import pytest
from force_tables import GIRDER
from typer.testing import CliRunner

import optimizer
from optimizer import InputError
from optimizer.cli.commands import app
from optimizer.codes import CODES
from optimizer.inputs import scenario
from optimizer.inputs.forms.excel_writer import render
from optimizer.inputs.forms.scenario_file import parse
from optimizer.inputs.scenario.starter import write_starter
from optimizer.model.member import Shape

pytestmark = pytest.mark.usefixtures("catalogs_once")

BEAM = GIRDER | {
    "name": "beam",
    "loads": [{"kind": "permanent", "uniform": "21 kN/m"}, {"kind": "variable", "uniform": "22 kN/m"}],
}


def comparable(found):
    """An anchorage with no price has NaN, which equals nothing."""
    return replace(found, source="", anchor_systems=repr(found.anchor_systems))


def loaded(path, folder=None):
    """`folder` is where the files that it names lie."""
    return comparable(
        scenario.from_content(parse(path), str(path), folder) if folder else scenario.load(path)
    )


def written(content, folder):
    (folder / "form.xlsx").write_bytes(render(content))
    return folder / "form.xlsx"


class Form:
    """The workbook of BEAM, open for editing."""

    def __init__(self, folder, content=BEAM):
        self.path = written(content, folder)
        self.book = openpyxl.load_workbook(self.path)

    def cell(self, key, item=1):
        """Item 0 is the unit."""
        return next(row[2 + item] for sheet in self.book for row in sheet.rows if row[0].value == key)

    def set(self, key, value, item=1):
        self.cell(key, item).value = value

    def read(self):
        self.book.save(self.path)
        return loaded(self.path)


@pytest.fixture
def form(tmp_path):
    return Form(tmp_path)


@pytest.mark.parametrize("name", scenario.shipped_scenarios())
def test_every_shipped_scenario_is_the_same_in_both_forms(name, tmp_path):
    source = scenario.locate(name)
    for excel in (True, False):
        path = write_starter(str(tmp_path / "Träger 1"), name, excel=excel)
        assert loaded(path, source.parent) == replace(loaded(source), name="Träger 1")


def test_the_acceptance_scenarios_are_the_same_in_both_forms(acceptance, tmp_path):
    for source in acceptance.glob("*.toml"):
        content = {"name": source.stem} | parse(source)
        assert loaded(written(content, tmp_path), source.parent) == loaded(source)


@pytest.mark.parametrize(
    "change",
    [
        {"member": {"spans": ["9.125 m", "30 ft", "8125 mm"], "ends": ["fixed", "pinned"]}},
        {"name": "=1+1", "target_rating": "110 %"},
        {
            "name": "0512",
            "code": "fib-90",
            "rules": {"combination": "6.10", "deflection": False, "gamma_g": 1.4},
        },
        {
            "corrosion": [
                {"bars": 1, "loss": "10 %", "end": "1 m"},
                {"bars": 1, "loss": 0.25, "start": "8 ft"},
            ]
        },
        {"catalog": {"shipped": "sto", "prices": []}, "limits": {"deflection": "L/480"}},
        {"costs": {"labour": 1.125, "anchor": "250 EUR"}, "search": {"gaps": ["0 in", "1.125 in"]}},
    ],
)
def test_awkward_values_survive(change, tmp_path):
    assert loaded(written(BEAM | change, tmp_path)) == comparable(scenario.load(BEAM | change))


def test_names_that_hold_the_list_separator_survive(tmp_path):
    demands = {"file": ["a; b.csv"], "permanent": ["D; SD", "[G]"], "elements": [{"id": "01"}, {"id": "2"}]}
    assert parse(written(BEAM | {"demands": demands}, tmp_path))["demands"] == demands


def test_it_has_units_notes_and_drop_down_lists(form):
    def choices(cell):
        rules = cell.parent.data_validations.dataValidation
        return next(rule.formula1 for rule in rules if cell.coordinate in rule.sqref).strip('"').split(",")

    depth = form.cell("bars.depth")
    assert (depth.value, depth.offset(0, -1).value) == (690, "mm")
    assert "From the top face" in depth.offset(0, -2).value
    assert choices(form.cell("bars.depth", 0)) == ["mm", "cm", "m", "in", "ft"]
    assert set(choices(form.cell("section.shape"))) == set(get_args(Shape))
    assert "fib-90" in choices(form.cell("code"))
    assert choices(form.cell("bars.plain", 3)) == ["true", "false"]


def test_edits_as_people_make_them(form):
    form.set("member.spans", " 8,5 ; 10;")
    form.set("section.height", 80)
    form.set("section.height", "cm", 0)
    form.set("section.width", "0,35 m")
    form.set("member.add_self_weight", "Yes")
    form.set("search.techniques", "Sheet, NSM")
    form.set("costs.labour", 0.8)
    form.cell("costs.labour").number_format = "0%"
    for key, value in (("kind", "variable"), ("point", "1 200"), ("at", 2)):
        form.set(f"loads.{key}", value, 3)
    form.set("loads.uniform", None, 2)
    first = form.cell("loads.uniform")
    first.parent.merge_cells(f"{first.coordinate}:{first.offset(0, 1).coordinate}")
    form.cell("concrete.strength").offset(0, -3).value = " Concrete.Strength "
    form.book["scenario"].insert_rows(1, 2)
    form.book["scenario"]["E5"], form.book["scenario"]["E9"] = "Notes", "from drawing 12"
    form.book["loads"].title = "Lasten"
    form.book["Lasten"].sheet_state = "hidden"
    form.book.create_sheet("My sums", 0).append(["span", 9, "=B1*2"])

    found = form.read()

    assert found.member.spans == (8500, 10_000)
    assert (found.member.section.width, found.member.section.height) == (350, 800)
    assert found.unit_weight > 0
    assert found.space.techniques == ("sheet", "nsm")
    assert [(load.uniform, load.point) for load in found.loads] == [(21, 0), (21, 0), (0, 1.2e6)]
    assert parse(form.path)["costs"]["labour"] == "80 %"


@pytest.mark.parametrize(
    ("key", "item", "value", "words"),
    [
        ("section.height", 1, "=700+50", r"sheet 'scenario', cell D\d+: section.height: the formula"),
        ("section.height", 1, "#REF!", "holds the error #REF!"),
        ("section.height", 0, None, "section.height: has no unit"),
        ("section.height", 0, "kN", "is a unit of force"),
        ("section.height", 1, 0.75, "Did you mean 750 mm"),
        ("section.height", 1, "1,200", "ambiguous"),
        ("section.height", 1, datetime.date(2026, 2, 1), "section.height"),
        ("section.height", -2, "section.heigth", "did you mean 'height'"),
        ("section.height", -2, None, "its row has no key"),
        ("section.height", -2, "section.width", r"is also given in sheet 'scenario', cell D\d+"),
        ("section.height", -2, "section", "is also given in"),
        ("member.spans", 1, "8,10", "may be one value or several"),
        ("member.spans", 1, "[8", "not valid JSON"),
        ("bars.count", 1, 4.5, "bars.1.count: should be a valid integer"),
        ("bars.plain", 1, "perhaps", "bars.1.plain: should be a valid boolean"),
        ("loads.kind", 4, "variable", "loads.3: is empty although loads.4"),
        ("format", 1, 2, "a newer frp-optimizer"),
    ],
)
def test_bad_cells_are_named(form, key, item, value, words):
    form.set(key, value, item)
    with pytest.raises(InputError, match=f"form.xlsx.*{words}"):
        form.read()


def test_nothing_that_was_typed_is_passed_over(form):
    form.cell("member.spans").offset(0, 1).value = 10
    form.book["loads"].delete_rows(3)
    with pytest.raises(InputError, match=r"(?s)member.spans: is under no header.*'loads': holds keys"):
        form.read()


def test_a_choice_that_excel_made_a_number(tmp_path):
    form = Form(tmp_path, BEAM | {"code": "fib-90"})
    form.set("rules.combination", 6.1)
    assert form.read().rules["combination"] == "6.10"


def test_another_workbook_is_no_scenario(tmp_path):
    openpyxl.Workbook().save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="is no scenario"):
        parse(tmp_path / "a.xlsx")


def test_init_converts_a_file_and_replaces_none(tmp_path):
    own = write_starter(str(tmp_path / "a.toml"), "floor-girder", excel=False)
    own.write_text(own.read_text(encoding="utf-8").replace('"8 m"', '"7 m"'), encoding="utf-8")
    book = write_starter(str(tmp_path / "a.xlsx"), str(own), excel=False)
    assert loaded(book).member.spans == (7000,)

    for path in (own, book):
        with pytest.raises(InputError, match="cannot be created"):
            write_starter(str(path), "old-girder", excel=False)
        assert loaded(path).member.spans == (7000,)
    with pytest.raises(InputError, match="add --excel"):
        write_starter(str(tmp_path / "b"), str(book), excel=False)


def test_the_commands_of_the_manual_give_one_result_in_both_forms(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (Path(__file__).parents[2] / "docs" / "scenarios.md").read_text(encoding="utf-8")
    for line in re.findall("^frpopt (.+)", manual, re.M):
        assert CliRunner().invoke(app, line.split()).exit_code == 0

    from_toml, from_book = (optimizer.assess(f"girder.{form}").to_dict() for form in ("toml", "xlsx"))
    assert from_book["status"] == "deficient"
    assert from_book["assessment"] == from_toml["assessment"]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_saved_by_libreoffice_with_a_formula(tmp_path):
    form = Form(tmp_path, parse(scenario.locate("odensberg-2011")))
    expected = form.read()
    form.set("section.height", "=600+64")
    form.book.save(form.path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        tmp_path / "out",
        form.path,
    ]
    subprocess.run(command, check=True, capture_output=True)
    assert loaded(tmp_path / "out" / "form.xlsx") == expected


def test_the_common_keys_come_before_the_rest(form):
    keys = [row[0].value for row in form.book["scenario"].rows]

    assert keys.index("concrete.strength") < keys.index("More keys") < keys.index("search.max_layers")


def test_a_us_form_offers_us_units_and_keeps_feet_and_inches(tmp_path):
    form = Form(tmp_path, BEAM | {"units": "us", "member": {"spans": ["24'-6\""]}})

    assert [form.cell("member.spans", item).value for item in (0, 1)] == ["ft", "24'-6\""]
    assert form.cell("search.length_step", 0).value == "in"
    assert form.read().member.spans == pytest.approx((294 * 25.4,))


@pytest.mark.skipif(shutil.which("soffice") is None, reason="needs LibreOffice")
def test_the_rules_follow_the_code_that_is_chosen_in_libreoffice(form, tmp_path):
    def rules(path):
        rows = openpyxl.load_workbook(path, data_only=True)["rules"].values
        return {
            row[0] for row in rows if str(row[0]).startswith("rules.") and not row[1].startswith("Not a rule")
        }

    assert rules(form.path) == {f"rules.{name}" for name in CODES[BEAM["code"]].rules}
    form.set("code", "fib-90")
    form.book.save(form.path)
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", tmp_path / "out", form.path]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    assert rules(tmp_path / "out" / "form.xlsx") == {f"rules.{name}" for name in CODES["fib-90"].rules}
