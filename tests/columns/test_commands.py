"""Columns in each command, with forces from analysis programs, and in one batch with beams."""

import json
import shutil

import numpy as np
import pytest
from piers import FABRIC, INPUTS, checks, column, force, prepared, rectangle

import optimizer
from optimizer.inputs.scenario import load
from optimizer.model.errors import InputError

SQUARE = column(
    section=rectangle(400, 400), loads=[force("permanent", 1000, 20, -10), force("variable", 850)]
)
CASES = {"Dead": (900, 20, -10), "Live": (500, 30, -30), "Least": (300, 150, -150), "Most": (2000, 10, 10)}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    optimizer.run(SQUARE).save(folder := tmp_path_factory.mktemp("column"))
    return folder


def test_the_bill_has_laps_rounded_corners_and_access(saved):
    design = json.loads((saved / "results.json").read_text("utf-8"))["designs"][0]
    (part,), text = design["parts"], json.dumps(design["bill"])
    radius = part["corner_radius_mm"]
    piece = 4 * (400 - 2 * radius) + 2 * np.pi * radius + 150

    assert (part["count"], part["quantities"]["longest_piece_mm"]) == (4, pytest.approx(piece))
    assert part["quantities"]["purchase_m"] == pytest.approx(part["layers"] * piece / 600 * 2)
    assert all(words in text for words in ("Rounding corners", "Access"))


def test_the_report_has_the_diagram_and_says_what_was_not_tested(saved):
    page = (saved / "report.html").read_text("utf-8")
    diagram = json.loads((saved / "results.json").read_text("utf-8"))["interaction"]

    assert all(
        words in page for words in ("Interaction diagram", "not compared with tests", "Earthquake and impact")
    )
    assert max(diagram["before"]["P_kN"]) < diagram["loads"][0]["P_kN"] < max(diagram["after"]["P_kN"])
    assert diagram["loads"][0]["P_kN"] == pytest.approx(1.2 * 1000 + 1.6 * 850)


def test_a_stored_design_is_checked_as_it_was_found(saved):
    stored = json.loads((saved / "results.json").read_text("utf-8"))["designs"][0]

    result = optimizer.check(SQUARE, design=saved / "results.json")

    assert list(result.checks.utilisation) == pytest.approx(
        [check["utilisation"] for check in stored["checks"]]
    )
    assert list(result.parts.corner_radius_mm) == [stored["parts"][0]["corner_radius_mm"]]


def test_the_drawings_and_the_report_show_the_jacket_in_us_units(tmp_path):
    optimizer.drawings(keys := SQUARE | {"units": "us"}).save(tmp_path)
    optimizer.run(keys).save(tmp_path)

    sheet = (tmp_path / "drawing.html").read_text("utf-8")
    assert all(
        words in sheet for words in ("J1", "4 corners, radius", "in each ply", "not compared with tests")
    )
    assert "Compression [kip]" in (tmp_path / "report.html").read_text("utf-8")
    assert "4 corners, radius" in (tmp_path / "drawing.dxf").read_text("utf-8")


def test_compare_has_two_codes_and_names_the_others():
    codes = optimizer.compare(INPUTS / "column.toml").codes.set_index("code")
    covered = codes[codes.status != "not covered"]

    assert list(covered.index) == ["aci-440.2r-17", "cnr-dt-200-r1"]
    assert covered.axial_utilisation.iloc[0] == pytest.approx(11_138 / 9_282, rel=1e-3)
    assert all("not compared with tests" in trust for trust in covered.trust)
    assert "fib-90 has no rules for columns" in codes.notes["fib-90"]


def test_the_excel_form_gives_the_same_column(tmp_path):
    from_form = load(optimizer.init(tmp_path / "form", example="column", excel=True))

    assert (from_form.member, from_form.loads) == (load("column").member, load("column").loads)


def test_a_quote_prices_the_jacket(tmp_path):
    (quote := tmp_path / "quote.csv").write_text(
        f"supplier,product,unit,price [EUR]\nDealer,{FABRIC},m,20\n", "utf-8"
    )

    quoted, listed = optimizer.run(SQUARE, quotes=[quote]), optimizer.run(SQUARE)

    assert list(quoted.parts.supplier) == ["Dealer"]
    assert quoted.parts.cost[0] < listed.parts.cost[0]


def test_an_unconfirmed_fabric_is_only_an_alternative(tmp_path):
    header, row = (INPUTS / "column-products.csv").read_text("utf-8").splitlines()
    cheap = row.replace(FABRIC, "Cheap").removesuffix("45") + "5"
    (path := tmp_path / "fabrics.csv").write_text(f"{header},confirmed\n{row},yes\n{cheap},no\n", "utf-8")

    optimizer.run(SQUARE | {"catalog": {"files": [str(path)]}}).save(tmp_path)

    found = json.loads((tmp_path / "results.json").read_text("utf-8"))
    assert [design["parts"][0]["product"] for design in found["designs"]] == [FABRIC]
    assert [design["parts"][0]["product"] for design in found["alternatives"]] == ["Cheap"]


def test_columns_and_a_beam_make_one_order(tmp_path):
    shutil.copy(INPUTS / "column-products.csv", tmp_path)
    text = (INPUTS / "column.toml").read_text("utf-8")
    (tmp_path / "C1.toml").write_text(text, "utf-8")
    (tmp_path / "C2.toml").write_text(text.replace('"3 m"', '"3.5 m"').replace("3661", "3400"), "utf-8")
    (tmp_path / "B1.toml").write_text(BEAM, "utf-8")

    optimizer.batch(tmp_path, jobs=1, out=tmp_path / "out")

    summary = json.loads((tmp_path / "out" / "summary.json").read_text("utf-8"))
    assert [row["status"] for row in summary["rows"]] == ["strengthened"] * 3
    assert {kind["mark"]: kind["rows"] for kind in summary["job"]["types"]} == {"F1": [1], "J1": [2, 3]}


BEAM = """
code = "aci-440.2r-17"
exposure = "interior"
member = {spans = "5 m"}
section = {shape = "rectangle", width = "300 mm", height = "500 mm", cover = "30 mm"}
concrete = {strength = "30 MPa"}
bars = [{count = 3, diameter = "20 mm", depth = "450 mm", yield_strength = "420 MPa"}]
stirrups = [{legs = 2, diameter = "10 mm", spacing = "150 mm", yield_strength = "420 MPa"}]
loads = [{kind = "permanent", uniform = "12 kN/m"}, {kind = "variable", uniform = "21 kN/m"}]
catalog = {files = ["column-products.csv"]}
costs = {currency = "EUR", labour = "112 %"}
"""


def export(folder, program, cases=CASES, sideways=0, bulge=0):
    """Each case is a compression, and the moments at the top and the bottom. A second column is a decoy."""
    names = {
        "etabs": "Story,Column,Unique Name,Output Case,Case Type,Step Type,Station",
        "sap2000": "Frame,OutputCase,CaseType,StepType,Station",
    }
    lines = ["TABLE:  Element Forces - Columns", f"{names[program]},P,V2,V3,T,M2,M3"]
    lines.append("," * names[program].count(",") + "m,kN,kN,kN,kN-m,kN-m,kN-m")
    for number, scale in ((1, 1), (2, 0.1)):
        owner = f"Story1,C{number},{number}0" if program == "etabs" else f"C{number}"
        for name, (P, top, bottom) in cases.items():
            case, _, step = name.partition(" ")
            for x in (0, 1, 2):
                M = bottom + (top - bottom) * x / 2 + bulge * (x == 1)
                forces = (scale * value for value in (-P, (bottom - top) / 2, 0, 0, sideways, M))
                kind = "LinStatic" if case in ("Dead", "Live") else "Combination"
                lines.append(f"{owner},{case},{kind},{step},{x},{','.join(map(str, forces))}")
    (path := folder / "forces.csv").write_text("\n".join(lines), "utf-8")
    uls = list(dict.fromkeys(name.split()[0] for name in cases))[2:]
    demands = {"file": str(path), "member": "C1", "permanent": "Dead", "variable": "Live"} | (
        {"uls": uls} if uls else {}
    )
    return {key: value for key, value in column(rules={"second_order": "off"}).items() if key != "loads"} | {
        "demands": demands
    }


@pytest.mark.parametrize("program", ["etabs", "sap2000"])
def test_each_combination_of_an_export_keeps_its_own_forces(tmp_path, program):
    member = prepared(export(tmp_path, program))

    points = {
        point.name: (point.force / 1e3, abs(point.moment) / 1e6) for point in member.interaction([]).loads
    }

    assert (points["Least"], points["Most"]) == ((300, 150), (2000, 10))
    assert points["1.2 × permanent + 1.6 × Live"] == pytest.approx((1880, 72))
    assert checks(member)["shear"].demand == pytest.approx(150)


def test_the_bounds_of_an_envelope_are_all_taken_together(tmp_path):
    cases = {
        "Dead": CASES["Dead"],
        "Live": CASES["Live"],
        "Env Max": (300, 90, 40),
        "Env Min": (2000, -20, -60),
    }

    loads = prepared(export(tmp_path, "etabs", cases)).interaction([]).loads

    assert {(300e3, 90e6), (2000e3, 90e6)} <= {(point.force, point.moment) for point in loads}


def test_a_load_between_the_ends_adds_to_the_moment(tmp_path):
    loads = prepared(export(tmp_path, "sap2000", bulge=40)).interaction([]).loads

    assert next(point.moment for point in loads if point.name == "Most") == pytest.approx(50e6)


def test_an_export_with_biaxial_bending_is_refused_and_a_little_is_checked(tmp_path):
    with pytest.raises(InputError, match="biaxial bending is not covered"):
        load(export(tmp_path, "etabs", sideways=25))

    assert "axial-sideways" in checks(prepared(export(tmp_path, "etabs", sideways=2)))
