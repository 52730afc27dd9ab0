"""RFEM 6, MIDAS's moving loads, Robot's positions, .xls, stated units and layouts that are not known.

The made-up tables have the layouts of original files, which are read too where they are at hand.
"""

from pathlib import Path

import numpy as np
import openpyxl
import pytest
from force_tables import ROLES, at, edit, etabs, read, rows, save, simple

from optimizer.inputs.forces.curves import bounds_at, peak
from optimizer.model.errors import InputError


def refusal(demands, **member):
    with pytest.raises(InputError) as raised:
        read(demands, **member)
    return str(raised.value)


def rfem6(beam, positions, *, as_text=False):
    """Member 7 after another one. The extremes are those of `beam` on a fine grid, and have both its sides."""
    flags = ["Flags"] * as_text
    names = ["V_y / V_u", "V_z / V_v", "M_T", "M_y / M_u", "M_z / M_v"]
    names = names if as_text else [name.replace("_", "") for name in names]
    table = [
        ["Member\nNo.".replace("\n", " " if as_text else "\n"), "Node", "Location", *[""] * as_text, ""],
        ["", "No.", "x [m]", *flags, "", "N", *names, "Section (Material) | Member Comment"],
    ]
    table[0] += ["Forces [kN]", "", "", "Moments [kNm]", "", "", ""]
    for number, scale in (("6", 3.0), ("7", 1.0)):

        def row(first, x, side, effect="", number=number, scale=scale):
            moment, shear = (scale * value for value in beam(x, side))
            node = {0: int(number), 9: int(number) + 1}.get(x, "")
            return [
                first,
                node,
                x,
                *["R | E"] * as_text,
                effect,
                0,
                0,
                shear,
                0,
                moment,
                0,
                "Beam | 2 - R_M1",
            ]

        table += [row(number, float(x), 1) for x in positions]
        grid = [(x / 4, side) for x in range(37) for side in (-1, 1)]
        for effect, index in (("Vz", 1), ("My", 0)):
            for pick in (max, min):
                first = "Extremes" if (effect, pick) == ("Vz", max) else number
                table.append(row(first, *pick(grid, key=lambda place, k=index: beam(*place)[k]), effect))
        for first in ("Total", number):
            table.append([first, "", "", *[""] * as_text, "", *[999] * 6, "Beam | 2 - R_M1"])
        table.append([""] * len(table[1]))
    table += [["", "Total max/min values with corresponding values"], row("7", 0.0, 1, "Vz / Vv"), []]
    return table + [[first, "", "", *[""] * as_text, "", *[999] * 6] for first in ("Total", "max/min")]


def rfem6_book(folder, beams, positions):
    book = openpyxl.Workbook()
    book.active.append(["Material No.", "Material Name"])
    for case, beam in beams.items():
        sheet = book.create_sheet(f"{case} | Members | Internal Forces")
        for row in rfem6(beam, positions):
            sheet.append([None if value == "" else value for value in row])
        sheet.merge_cells("A1:A2")
    book.save(folder / "rfem6.xlsx")
    return folder / "rfem6.xlsx"


def uniform(w):
    return lambda x, side: simple(w, x)


RFEM = {"member": 7, "permanent": "LC1", "variable": "LC2"}


def test_rfem_6_as_a_workbook_and_as_a_text_file_for_each_case(tmp_path):
    beams, positions = {"LC1": uniform(21), "LC2": uniform(22)}, np.linspace(0, 9, 12)
    texts = [
        save(tmp_path / f"{case}_members_internal_forces.csv", rfem6(beam, positions, as_text=True), ";")
        for case, beam in beams.items()
    ]
    for file in (rfem6_book(tmp_path, beams, positions), texts):
        demands = read({"file": file, **RFEM}).demands
        # w L² / 8 is at no station, and comes from the member's extremes.
        assert at(demands.permanent.moment, 4.5, 1e6) == [(212.62, 212.62)]
        assert peak(demands.variable.moment) == pytest.approx(22 * 81 / 8 * 1e6)
        assert at(demands.variable.shear, 0, 1e3) == [(99.0, 99.0)]


@pytest.mark.parametrize("seed", range(6))
def test_a_member_with_only_its_ends_and_extremes_is_enclosed(seed, tmp_path):
    random = np.random.default_rng(seed)
    points = {float(x): random.uniform(0, 30 * seed) for x in random.choice(np.arange(1, 9), 2)}

    def beam(x, side):
        moment, shear = simple(21, x)
        for a, force in points.items():
            moment += force * min(x * (9 - a), a * (9 - x)) / 9
            shear += force * ((9 - a) / 9 - (x + side * 1e-6 > a))
        return moment, shear

    scenario = read({"file": rfem6_book(tmp_path, {"LC1": beam, "LC2": beam}, [0, 9]), **RFEM})
    assert any("worst that loads of one direction" in str(warning) for warning in scenario.warnings)
    table = scenario.demands.permanent
    x = np.array(table.moment.x)
    for index, (curve, size) in enumerate([(table.moment, 1e6), (table.shear, 1e3)]):
        true = np.array([[beam(place / 1e3, side)[index] * size for place in x] for side in (-1, 1)])
        upper, lower = bounds_at(curve, x, "left")
        assert (upper >= true.min(axis=0) - 1e-3 * peak(curve)).all()
        assert (lower <= true.max(axis=0) + 1e-3 * peak(curve)).all()
    assert peak(table.moment) == pytest.approx(max(beam(x / 4, 1)[0] for x in range(37)) * 1e6)


def moving_load(folder):
    """One axle of 100 kN on 9 m in 18 elements: a sheet for each bound, a row for each effect, and no units."""
    book, head = openpyxl.Workbook(), ["Elem", "Load", "Part", "Component", "Axial", "Shear-z", "Moment-y"]
    sheets = {bound: book.create_sheet(bound) for bound in ("max", "min")}
    dead = [["Elem", "Load", "Part", "Axial (kN)", "Shear-z (kN)", "Moment-y (kN*m)"]]
    for sheet in sheets.values():
        sheet.append(head)
    for element in range(18):
        for end, node in (("I", element), ("J", element + 1)):
            x, place = node / 2, [101 + element, f"{end}[{node + 1}]"]
            moment, right, left = 100 * x * (9 - x) / 9, 100 * (9 - x) / 9, -100 * x / 9
            found = {"max": [(-left, moment), (-right, moment)], "min": [(-right, moment), (0, 0)]}
            for bound, pairs in found.items():
                for effect, pair in zip(("Shear-z", "Moment-y"), pairs, strict=True):
                    sheets[bound].append([place[0], f"Axle({bound})", place[1], effect, 0, *pair])
            dead.append([place[0], "DL", place[1], 0, -simple(21, x)[1], simple(21, x)[0]])
    book.save(folder / "moving.xlsx")
    files = [folder / "moving.xlsx", save(folder / "dead.csv", dead)]
    elements = [{"id": "101 to 118", "length": "0.5 m"}]
    return {"file": files, "elements": elements, "permanent": "DL", "variable": "Axle"}


def test_midas_moving_loads_need_their_units_stated(tmp_path):
    keys = moving_load(tmp_path)
    assert 'demands.units = ["kN", "m"]' in refusal(keys)
    demands = read(keys | {"units": ["kN", "m"]}).demands
    assert at(demands.variable.moment, 4.5, 1e6) == [(225.0, 0.0)]
    assert at(demands.variable.shear, 4.5, 1e3) == [(50.0, -50.0)]
    assert "in kN, m where it has no units" in demands.origin
    # The file that has units keeps them.
    demands = read(keys | {"units": ["tonf", "m"]}).demands
    assert peak(demands.variable.moment) == pytest.approx(225e6 * 9.80665)
    assert peak(demands.permanent.moment) == pytest.approx(212.625e6)


@pytest.mark.parametrize(
    ("units", "words"), [(["kN", "kip"], "second unit of force"), (["MPa"], "cannot be used")]
)
def test_stated_units_that_make_no_sense(units, words, tmp_path):
    assert words in refusal({"file": etabs(tmp_path, rows()), **ROLES, "units": units})


def test_a_plain_table_takes_stated_units():
    table = [["case", "x", "M", "V"]]
    table += [[case, x, 30 * x - x * x, 30 - 2 * x] for case in ("permanent", "variable") for x in range(31)]
    demands = read({"table": table, "units": ["kip", "ft"]}, spans=["30 ft"]).demands
    assert peak(demands.permanent.moment) == pytest.approx(225 * 1.3558179e6)


def robot_points(folder, key="Member/Point (m)/Case"):
    table = [[key, "FX (kN)", "FZ (kN)", "MY (kNm)"]]
    for x in range(7):
        point = {0: "origin (15)", 6: "end (16)"}.get(x, f"auto x={x},00")
        table += [
            [f" 1/ {point}/ {case}", 0, w * (3 - x), f"{w * x * (6 - x) // 2},0"]
            for case, w in ((1, 8), (2, 4))
        ]
    return {"file": save(folder / "robot.csv", table, ";"), "permanent": "1", "variable": "2"}


def test_robots_points_by_position(tmp_path):
    demands = read(robot_points(tmp_path), spans=["6 m"]).demands
    assert at(demands.permanent.moment, 3, 1e6) == [(36.0, 36.0)]
    assert at(demands.variable.shear, 6, 1e3) == [(-12.0, -12.0)]
    assert "has a point at 5 m, but the element is 4.5 m long" in refusal(
        robot_points(tmp_path), spans=["4.5 m"]
    )
    no_unit = robot_points(tmp_path, "Member/Point/Case")
    assert "the unit is missing" in refusal(no_unit, spans=["6 m"])
    assert read(no_unit | {"units": "m"}, spans=["6 m"]).demands.permanent == demands.permanent


def test_an_old_workbook_and_a_damaged_one(tmp_path):
    old = Path(__file__).with_name("sap2000.xls")
    assert at(read({"file": old, **ROLES}).demands.uls.moment, 4.5, 1e6) == [(611.55, 611.55)]
    (tmp_path / "cut.xls").write_bytes(old.read_bytes()[:3000])
    assert "is damaged" in refusal({"file": tmp_path / "cut.xls", **ROLES})


def test_a_formula_with_no_value_is_never_a_zero(tmp_path):
    file = rfem6_book(tmp_path, {"LC1": uniform(21), "LC2": uniform(22)}, np.linspace(0, 9, 12))
    book = openpyxl.load_workbook(file)
    book.worksheets[1]["I25"] = "=1+1"
    book.save(file)
    assert "has no stored value" in refusal({"file": file, **RFEM})


@pytest.mark.parametrize(
    "header",
    [
        "Beam,L/C,Dist (m),Fx (kN),Fy (kN),Fz (kN),Mx (kNm),My (kNm),Mz (kNm)",
        "Name,dx [m],Case,N [kN],Vz [kN],My [kNm]",
    ],
)
def test_an_unknown_layout_is_named_as_such(header, tmp_path):
    file = save(tmp_path / "other.csv", [["Results"], header.split(","), [1] * len(header.split(","))])
    text = refusal({"file": file, "member": "1"})
    assert "layout that is not known" in text
    assert "'My (kNm)'" in text or "'My [kNm]'" in text
    assert "remove" not in text


def test_only_exports_of_one_program_are_joined(tmp_path):
    first, plain = etabs(tmp_path, rows()), save(tmp_path / "plain.csv", [["case", "x [m]"], ["D", 0]])
    assert "only exports can be listed together" in refusal({"file": [first, plain], **ROLES})
    assert "different programs" in refusal({"file": [first, robot_points(tmp_path)["file"]], **ROLES})
    (again := tmp_path / "again.csv").write_bytes(first.read_bytes())
    assert "hide or leave out" in refusal({"file": [first, edit(again, "U,", "W,")], **ROLES})


def test_the_original_files(shared, tmp_path):
    """The expected figures are those of the files' own rows."""
    folder = shared / "real-exports"
    keys = {"member": 25, "permanent": "LC1", "variable": "LC2"}
    demands = read({"file": folder / "rfem6-tables.xlsx", **keys}, spans=["4 m"]).demands
    assert peak(demands.permanent.moment) == pytest.approx(47.006329e6)
    assert at(demands.permanent.shear, 0, 1e3) == [(57.47, 57.47)]

    texts = [tmp_path / f"{case}.csv" for case in ("LC1", "LC2")]
    for text in texts:
        text.write_bytes((folder / "rfem6-load-case.csv").read_bytes())
    dense = read({"file": texts, **keys}, spans=["4 m"]).demands.permanent.moment
    upper, lower = bounds_at(demands.permanent.moment, np.array(dense.x), "left")
    # The text file has the same case at more points, and is rounded to 0.01 kNm.
    assert (lower - 1e4 <= dense.lower).all()
    assert (dense.upper <= upper + 1e4).all()

    keys = {"elements": [{"id": "568 to 614", "length": "1 m"}], "units": ["kN", "m"]}
    keys |= {"file": folder / "midas-moving-load.xlsx", "permanent": "Tandem_Ecc", "variable": "Tandem_Max"}
    assert at(read(keys, spans=["47 m"]).demands.variable.moment, 22, 1e6)[0][0] == 6943.32
