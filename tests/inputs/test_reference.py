"""The keys as the manual and the JSON Schema describe them, and slips of unit."""

import json
import runpy
import tomllib
from importlib.resources import files
from pathlib import Path

import pytest
from force_tables import GIRDER

from optimizer import InputError
from optimizer.inputs import scenario
from optimizer.inputs.files import cells as grids
from optimizer.inputs.files import excel as workbooks
from optimizer.inputs.files import plain_text as texts
from optimizer.inputs.files.tables import read_table
from optimizer.inputs.forces.exports.files import MAX_EXPORT_BYTES
from optimizer.inputs.forms import scenario_file as scenario_files
from optimizer.inputs.scenario.starter import SCHEMA_FILE, write_starter
from optimizer.inputs.schema.reference import scenario_keys
from optimizer.search import size

DOCS = Path(__file__).parents[2] / "docs"
KEYS = {key.path: key for table in scenario_keys().tables() for key in table.keys.values()}
LOADED = GIRDER | {"loads": [{"kind": "variable", "uniform": "20 kN/m"}]}


def described(table, prefix=""):
    for name, inner in table.items():
        if name != "_":
            yield prefix + name
            yield from described(inner, f"{prefix}{name}.") if isinstance(inner, dict) else ()


def test_every_key_has_a_meaning_and_every_meaning_a_key():
    meanings = tomllib.loads((files("optimizer.inputs.schema") / "meanings.toml").read_text(encoding="utf-8"))
    assert [path for path, key in KEYS.items() if not key.meaning] == [], "add them to meanings.toml"
    assert set(described(meanings)) <= set(KEYS)


def test_the_manual_lists_the_keys_and_limits_as_they_are():
    text = (DOCS / "scenarios.md").read_text(encoding="utf-8")
    assert text == runpy.run_path(str(DOCS / "update_scenarios.py"))["page"](), "run docs/update_scenarios.py"
    assert "| `modulus` | Of the steel. | 150 to 220 GPa | 200 GPa |" in text
    sizes = (
        scenario_files.MAX_SCENARIO_BYTES,
        grids.MAX_FILE_BYTES,
        MAX_EXPORT_BYTES,
        workbooks.MAX_UNPACKED_BYTES,
    )
    assert all(f"| {most // 10**6} MB |" in text for most in sizes)
    assert f"{grids.MAX_ROWS:,} rows and {grids.MAX_COLUMNS} columns" in text
    assert f"{scenario_files.MAX_ITEMS:,} entries" in text
    assert f"{size.MOST:,} candidates, and {size.MOST_IN_A_TABLE:,}" in text


@pytest.fixture(scope="module")
def validator(tmp_path_factory):
    jsonschema = pytest.importorskip("jsonschema")
    path = write_starter(str(tmp_path_factory.mktemp("init") / "a"), "floor-girder", excel=False)
    assert path.read_text(encoding="utf-8").startswith(f"#:schema ./{SCHEMA_FILE}\n")
    schema = json.loads(path.with_name(SCHEMA_FILE).read_text(encoding="utf-8"))
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


@pytest.mark.parametrize("name", scenario.shipped_scenarios())
def test_the_schema_accepts_the_shipped_scenarios(name, validator):
    validator.validate(scenario_files.parse(scenario.locate(name)))


@pytest.mark.parametrize(
    "change",
    [
        {"concrete": {"strenght": "30 MPa"}},
        {"concrete": {"strength": 30}},
        {"member": {"spans": ["9"]}},
        {"member": {}},
        {"member": {"spans": "9 m", "quantity": 0}},
        {"exposure": "indoors"},
        {"rules": {"gamma_g": 1.35}},
        {"rules": {"deflection": "maybe"}},
    ],
)
def test_the_schema_and_the_reader_refuse_the_same_slips(change, validator):
    assert validator.is_valid(LOADED)
    assert not validator.is_valid(LOADED | change)
    with pytest.raises(InputError):
        scenario.load(LOADED | change)


@pytest.mark.parametrize(
    ("path", "written", "meant"),
    [
        ("member.spans", "9 mm", "9 m"),
        ("member.spans", "9000 m", "9 m"),
        ("member.spans", "6 in", "6 ft"),
        ("section.height", "0.75 mm", "750 mm"),
        ("section.height", "750 m", "750 mm"),
        ("concrete.strength", "30 GPa", "30 MPa"),
        ("concrete.strength", "5000 ksi", "5000 psi"),
        ("bars.yield_strength", "60 psi", "60 ksi"),
        ("bars.modulus", "200 MPa", "200 GPa"),
        ("bars.area", "1963 m2", "1963 mm²"),
        ("bars.start", "1.5 mm", "1.5 m"),
        ("loads.uniform", "19 N/m", "19 kN/m"),
        ("loads.uniform", "19 kN/mm", "19 kN/m"),
        ("loads.uniform", "1.2 plf", "1.2 klf"),
        ("loads.point", "75 N", "75 kN"),
        ("loads.pressure", "5 MPa", "5 kN/m²"),
        ("loads.dynamic", "0.25 %", "25 %"),
        ("loads.share", 70, "0.7"),
    ],
)
def test_a_slip_is_refused_with_its_likely_meaning(path, written, meant):
    table, name = path.split(".")
    given = LOADED[table][0] if isinstance(LOADED[table], list) else LOADED[table]
    with pytest.raises(InputError, match=rf"{table}\.(1\.)?{name}.*Did you mean {meant}\?"):
        scenario.load(LOADED | {table: given | {name: written}})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# " + "x" * 5_000_000, "larger than 5 MB"),
        ('[[loads]]\nkind = "variable"\n' * 1001, "loads: has more than 1000 entries"),
        ("name = " + "[" * 30 + "]" * 30, "nested more than 20 deep"),
        ("name = " + "[" * 3000 + "]" * 3000, "not valid TOML"),
        ("format = " + "9" * 5000, "not valid TOML"),
    ],
    ids=range(5),
)
def test_limits_of_a_scenario(text, words, tmp_path):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(InputError, match=words):
        scenario_files.parse(tmp_path / "a.toml")


def test_too_many_spans():
    with pytest.raises(InputError, match=r"member\.spans: should have at most 40"):
        scenario.load(LOADED | {"member": {"spans": ["9 m"] * 41}})


def test_too_many_rows_are_refused_before_any_is_parsed(tmp_path, monkeypatch):
    (tmp_path / "a.csv").write_text("a,b\n" * 201_000)
    monkeypatch.delattr(texts, "cell_of")
    with pytest.raises(InputError, match="more than 200000 rows"):
        read_table(tmp_path / "a.csv", ["a"])
