"""Faults that users have met in programs of this kind, each with its right value."""

import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from beams import (
    axial,
    bars,
    beam,
    by_id,
    catalog,
    changed,
    checked,
    failed,
    flexure,
    shear,
    uniform,
    verdicts,
    worked,
)

import optimizer
from optimizer.inputs.forms.excel_writer import render
from optimizer.mechanics import section

SPOILT = {"#NUM!", "#DIV/0!", "#VALUE!", "nan", "inf"}


def cells_of(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return [cell for sheet in book for row in sheet.values for cell in row]


def beam_b(steel, factored=200, **changes):
    """300 × 500 mm with a 300 × 1.2 mm laminate; 50 kNm acts at bonding."""
    keys = beam(
        permanent=50 / 4.5,
        variable=(factored - 60) / 1.6 / 4.5,
        section={"height": "500 mm"},
        concrete={"strength": "25 MPa"},
        bars=[bars(steel, 450)],
        catalog=catalog("laminate", 300, 1.2, 165e3, 2805, 0.017),
        design=[flexure("P", 0, 6000)],
    )
    return changed(keys, **changes)


def test_an_over_reinforced_beam_crushes_and_fails():
    found = checked(beam_b(3000, 400))["flexure"]
    assert not found["passed"]
    assert 312 <= round(found["capacity"]) <= 316
    assert set(worked(found, "φ")) == {0.65}
    assert 261 <= round(worked(found, "depth of the neutral axis")[-1]) <= 263


def test_a_section_with_no_equilibrium_has_no_capacity_and_says_why(tmp_path):
    keys = beam_b(3000, 400)
    result = optimizer.check(changed(keys, loads=[*keys["loads"], axial(-10_000)]))
    found = by_id(result.to_dict()["designs"][0]["checks"])["flexure"]
    assert (result.works, found["passed"], found["capacity"], found["utilisation"]) == (
        False,
        False,
        None,
        None,
    )
    assert "no strain plane" in found["note"]

    result.save(tmp_path)
    assert not SPOILT & set(map(str, cells_of(tmp_path / "results.xlsx")))


@pytest.mark.parametrize(
    ("face", "d_fv", "V_f"), [("sides", 100, 0), ("sides", 400, 46.3), ("u-wrap", 400, 54.3)]
)
def test_short_shear_strips_earn_nothing_and_never_less(face, d_fv, V_f):
    keys = beam_b(
        1000,
        section={"shape": "tee", "flange_width": "600 mm", "flange_thickness": f"{450 - d_fv} mm"},
        catalog=beam()["catalog"],
        design=[shear("Fabric", 0, 6000, face=face, width=100, spacing=200)],
    )
    assert worked(checked(keys)["shear"], "V_f")[0] / 1e3 == pytest.approx(V_f, abs=0.05)


@pytest.mark.parametrize("modulus", ["165 GPa", "165000 MPa", "23931 ksi"])
def test_the_unit_stated_is_the_unit_computed(modulus):
    keys = beam(catalog=catalog("laminate", 100, 1.2, modulus, 2805, 0.017), design=[flexure("P", 0, 6000)])
    assert worked(checked(keys)["flexure"], "ε_fd") == pytest.approx([0.00505], abs=5e-6)


def test_a_modulus_in_the_wrong_unit_is_refused():
    with pytest.raises(optimizer.InputError, match="modulus"):
        optimizer.run(beam(catalog=catalog("laminate", 100, 1.2, "165 MPa", 2805, 0.017)))


def test_a_soffit_laminate_earns_nothing_over_a_pier():
    keys = beam(
        "mean",
        member={"spans": ["8 m", "8 m"]},
        bars=[bars(942, 550), bars(600, 50)],
        loads=[uniform("permanent", 25)],
    )
    bare = verdicts(keys)["flexure"]
    strengthened = verdicts(changed(keys, design=[flexure("Plate 100", 0, 16000, count=2)]))["flexure"]
    assert (bare["demand"], bare["x_mm"], bare["passed"]) == (pytest.approx(200), 8000, False)
    assert (strengthened["demand"], strengthened["capacity"]) == pytest.approx((200, bare["capacity"]))


def test_a_result_does_not_depend_on_what_ran_before():
    def outcome(strength):
        content = optimizer.run(beam(variable=26, concrete={"strength": f"{strength} MPa"}), top=3).to_dict()
        return changed(content, search={"seconds": None})

    first, other, again = map(outcome, (25, 40, 25))
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(outcome, (25, 40, 25))) == [first, other, first]
    assert first == again != other


HEADER = (
    "manufacturer,product,kind,fibre,width [mm],thickness [mm],modulus [GPa],strength [MPa],price [EUR/m]"
)


def saved(path, *lines):
    path.write_text("\n".join(lines), "utf-8")
    return str(path)


def test_a_batch_row_depends_on_neither_its_place_nor_the_workers(tmp_path):
    """Two makers sell the same fabric at one price, so every ranking has a tie, which the name breaks.

    Equal rows are designed once, so each B gets a limit of its own that no design comes near.
    """
    twins = (f"{maker},{maker} fabric,sheet,carbon,300,0.165,230,3450,13" for maker in "ZA")
    keys = beam_b(600, 125, design=None, catalog={"files": [saved(tmp_path / "twins.csv", HEADER, *twins)]})
    (tmp_path / "b.xlsx").write_bytes(render(keys | {"search": {"length_step": "500 mm", "max_layers": 2}}))
    lines, found = ["B1,,101", "stronger,40,", "B2,,102", "B3,,103"], []
    for jobs, order in ((1, 1), (1, -1), (4, 1), (4, -1)):
        table = saved(
            tmp_path / "floor.csv", "name,concrete.strength [MPa],search.max_count", *lines[::order]
        )
        rows = optimizer.batch(table, base=tmp_path / "b.xlsx", out=tmp_path, jobs=jobs).to_dict()["rows"]
        found.append(
            [changed(row, name=None, source=None, by_types={"marks": None}) for row in rows[::order]]
        )
    first, stronger = found[0][:2]
    assert found == [[first, stronger, first, first]] * 4
    assert first["governing"] != stronger["governing"]
    assert {part["product"] for part in first["parts"]} == {"A fabric"}


def distance_to_crack(keys, part):
    return verdicts(changed(keys, design=[part]))["end-length"]["capacity"]


@pytest.mark.parametrize(("sign", "face", "M_cr"), [(1, "soffit", 79.0), (-1, "top", 122.0)])
def test_a_tee_cracks_at_another_moment_on_each_face(sign, face, M_cr):
    """The moment rises by 100 kNm a metre."""
    keys = beam(
        "mean",
        section={"shape": "tee", "height": "650 mm", "flange_width": "800 mm", "flange_thickness": "150 mm"},
        concrete={"tensile_strength": "3 MPa"},
        bars=[bars(2000, 600), bars(2000, 50)],
        loads=[{"kind": "permanent", "point": f"{200 * sign} kN", "at": "3 m"}],
    )
    assert distance_to_crack(keys, flexure("Fabric", 0, 6000, face=face)) / 10 == pytest.approx(
        M_cr, abs=0.05
    )


@pytest.mark.parametrize(("tension", "M_cr"), [(0, 54), (180, 36)])
def test_axial_tension_brings_the_last_crack_nearer(tension, M_cr):
    loads = [{"kind": "permanent", "point": "200 kN", "at": "3 m"}, axial(tension)]
    keys = beam("mean", concrete={"tensile_strength": "3 MPa"}, loads=loads)
    assert distance_to_crack(keys, flexure("Fabric", 0, 6000)) / 10 == pytest.approx(M_cr)


def test_the_strain_at_bonding_is_not_the_frps():
    found = checked(beam_b(1000))["flexure"]
    eps_bi, eps_f = worked(found, "ε_bi")[0], worked(found, "FRP: strain")[0]
    assert eps_bi == pytest.approx(0.000714, abs=5e-7)
    assert (eps_f, eps_f + eps_bi) == pytest.approx((0.00461, 0.00532), abs=5e-6)
    assert worked(found, "φ")[0] == pytest.approx(0.857, abs=5e-4)
    assert found["capacity"] == pytest.approx(257.6, abs=0.05)


def test_three_laminates_do_not_fit_a_narrow_soffit():
    keys = beam(section={"width": "250 mm"}, design=[flexure("Plate 80", 0, 6000, count=3, gap=10)])
    assert failed(verdicts(keys)) >= {"fit-width", "fit-gap"}


def test_every_output_takes_the_cheapest_that_passes_as_the_best(tmp_path, monkeypatch):
    """Ten metres of three laminates. The solver is made to fail on the second, which its modulus marks."""
    solve = section.at_failure

    def failing(outline, concrete, layers, *, axial):
        marked = np.where(layers[-1].modulus == 166e3, np.nan, 0.0)
        return solve(outline, concrete, layers, axial=axial + marked)

    monkeypatch.setattr(section, "at_failure", failing)
    offers = {"Weak": (57, 165, 90), "Unsolved": (100, 166, 100), "Sound": (100, 165, 120)}
    rows = (
        f"{name},{name},laminate,carbon,{b},1.2,{E},2805,{price}" for name, (b, E, price) in offers.items()
    )
    keys = beam(
        permanent=5.8,
        variable=8.17,
        member={"spans": ["10 m"]},
        limits={"deflection": "L/100"},
        catalog={"files": [saved(tmp_path / "three.csv", HEADER, *rows)]},
        search={"length_step": "2 m", "max_count": 1, "max_layers": 1},
        costs={"labour": "0 %"},
    )
    alone = [optimizer.check(changed(keys, design=[flexure(name, 0, 10_000)])).to_dict() for name in offers]
    assert [own["designs"][0]["cost"]["total"] for own in alone] == pytest.approx([900, 1000, 1200])
    used = [by_id(own["designs"][0]["checks"])["flexure"]["utilisation"] for own in alone]
    assert used == [pytest.approx(1.04, abs=0.005), None, pytest.approx(0.97, abs=0.005)]

    result = optimizer.run(keys)
    result.save(tmp_path)
    content = json.loads((tmp_path / "results.json").read_text("utf-8"))
    assert [entry["cost"] for entry in content["by_product"]] == pytest.approx([1200])
    for ranking in ("designs", "by_supplier"):
        assert [entry["cost"]["total"] for entry in content[ranking]] == pytest.approx([1200])
    assert "Cost: 1,200 EUR" in str(result)
    assert "Cost: 1,200 EUR" in (tmp_path / "report.html").read_text("utf-8")
    assert any(str(cell).startswith("Cost: 1,200 EUR") for cell in cells_of(tmp_path / "results.xlsx"))
    assert optimizer.run(keys, search="optuna", trials=8).to_dict()["front"][0]["cost"]["total"] == 1200

    (tmp_path / "base.xlsx").write_bytes(render(keys))
    table = saved(tmp_path / "one.csv", "name,member.quantity", "B1,1")
    batch = optimizer.batch(table, base=tmp_path / "base.xlsx", out=tmp_path, jobs=1)
    summary = json.loads((tmp_path / "summary.json").read_text("utf-8"))
    assert (summary["rows"][0]["cost"], summary["job"]["cost"]["total"]) == pytest.approx((1200, 1200))
    assert {way["total"] for way in summary["job"]["alternatives"]} - {None} == {1200}
    assert "1,200 EUR" in str(batch)
    assert set(cells_of(tmp_path / "summary.xlsx")) & {900, 1000, 1200} == {1200}


def test_the_envelope_keeps_the_step_at_an_axle_and_the_peak():
    vehicle = {"kind": "traffic", "axles": ["100 kN", "100 kN"], "spacings": ["1.2 m"]}
    envelopes = optimizer.assess(beam("mean", member={"spans": ["10 m"]}, loads=[vehicle])).to_dict()[
        "envelopes"
    ]
    x, traffic = envelopes["x_mm"], envelopes["traffic"]
    assert np.interp([0, 500], x, traffic["V_max_kN"]) == pytest.approx([188, 178])
    assert max(traffic["M_max_kNm"]) == pytest.approx(441.8)
    assert abs(x[np.argmax(traffic["M_max_kNm"])] - 5000) == pytest.approx(300)


def test_text_cells_reach_the_bill_unchanged(tmp_path):
    rows = HEADER.replace(",", ";"), "None;0512;laminate;carbon;50;1,2;165;2805;20"
    market = {"catalog": {"files": [saved(tmp_path / "own.csv", *rows)]}, "costs": {"labour": "0 %"}}
    (product,) = optimizer.catalog(tmp_path / "own.csv").to_dict("records")
    assert (product["manufacturer"], product["product"], product["thickness_mm"]) == ("None", "0512", 1.2)

    schedule = saved(tmp_path / "parts.csv", "product;anchorage;length [m]", "0512;None;1,2")
    priced = optimizer.price(schedule, scenario=market)
    (part,) = priced.to_dict()["parts"]
    assert (part["manufacturer"], part["product"], part["anchors"]) == ("None", "0512", 0)
    assert priced.total == pytest.approx(1.2 * 20)
    assert "0512 (None)" in cells_of(priced.save(tmp_path)[0])


@pytest.mark.parametrize("kind", ["catalog", "price list", "quote"])
@pytest.mark.parametrize("writer", ["no value", "a zero", "Excel"])
def test_a_price_by_formula_is_its_value_or_is_refused(tmp_path, kind, writer):
    path, product = tmp_path / "formula.xlsx", ["M", "P", "laminate", "carbon", 50, 1.2, 165, 2805]
    header = HEADER.split(",") if kind == "catalog" else ["supplier", "product", "price [EUR/m]"]
    rows = header, [*product[: len(header) - 1], "=40*1.1"]
    if writer == "no value":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    else:
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, header)
            sheet.write_row(1, 0, rows[1][:-1])
            sheet.write_formula(1, len(header) - 1, rows[1][-1], value=44 if writer == "Excel" else 0)
    plain = catalog("laminate", 50, 1.2, 165e3, 2805, 0.017)
    own = {"catalog": {"files": [str(path)]}, "price list": plain | {"prices": [str(path)]}, "quote": plain}
    market = {"catalog": own[kind], "costs": {"labour": "0 %", "quotes": [str(path)] * (kind == "quote")}}
    schedule = saved(tmp_path / "parts.csv", "product,length [m]", "P,1")
    if writer == "Excel":
        assert optimizer.price(schedule, scenario=market).total == pytest.approx(44)
    else:
        with pytest.raises(optimizer.InputError, match=r"=40\*1.1 has no stored value"):
            optimizer.price(schedule, scenario=market)


def test_a_check_with_no_capacity_is_a_plain_failure_in_a_sound_workbook(tmp_path):
    """A laminate that ends at midspan has no length beyond the last crack."""
    result = optimizer.check(beam_b(1000, design=[flexure("P", 0, 3000)]))
    found = by_id(result.to_dict()["designs"][0]["checks"])["end-length"]
    assert (result.works, found["capacity"], found["passed"], found["utilisation"]) == (False, 0, False, None)
    assert not SPOILT & set(map(str, cells_of(result.save(tmp_path)[0])))
