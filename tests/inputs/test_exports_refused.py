"""Exports that could be misread are refused, with the cause and the names that were found."""

import openpyxl
import pytest
from force_tables import (
    LOADS,
    ROLES,
    TWO_SPANS,
    continuous,
    edit,
    etabs,
    midas,
    read,
    rfem,
    robot,
    rows,
    sap2000,
    scenario,
)

from optimizer import InputError
from optimizer.cli import main

pytestmark = pytest.mark.usefixtures("catalogs_once")

THREE = {"1": (0, 2), "2": (2, 6), "3": (6, 9)}


def refusal(file, member=(), **keys):
    with pytest.raises(InputError) as caught:
        read({"file": file, **ROLES, **keys}, **dict(member))
    return str(caught.value)


def elements(*lengths, ids="123"):
    return [{"id": name, "length": f"{length} m"} for name, length in zip(ids, lengths, strict=False)]


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return str(value).lower() if isinstance(value, bool) else repr(value)


@pytest.mark.parametrize(
    ("forces", "keys", "words"),
    [
        (rows(loads={"U": 60}), {"uls": "U"}, ["Factored forces alone", "It has 'U'"]),
        (rows(loads={"U": 60}), dict.fromkeys(ROLES, "U"), ["Factored forces alone", "a second time"]),
        (rows(), ROLES | {"uls": "ULS1"}, ["no case 'ULS1'", "'D', 'L', 'U'"]),
        (rows(elements=THREE), ROLES, ["3 members", "'Story1/B1', 'Story1/B2', 'Story1/B3'"]),
        (rows(), ROLES | {"member": "B9"}, ["no member 'B9'", "'Story1/B1'"]),
        (
            rows(offset=0.2),
            ROLES,
            ["case 'D' of member Story1/B1", "from 0.2 to 8.8 m", "must cover 0 to 9 m"],
        ),
        (rows(elements={"1": (0, 10)}), ROLES, ["from 0 to 10 m", "runs from 0 to 9 m"]),
        (rows(points=3), ROLES, ["over a quarter of a span apart"]),
    ],
)
def test_the_command_exits_with_2(forces, keys, words, tmp_path, capsys, monkeypatch):
    content = scenario({"file": etabs(tmp_path, forces).name, **keys})
    (tmp_path / "a.toml").write_text("\n".join(f"{key} = {toml(value)}" for key, value in content.items()))
    monkeypatch.setattr(
        "sys.argv", ["frpopt", "run", str(tmp_path / "a.toml"), "--out", str(tmp_path / "out")]
    )

    with pytest.raises(SystemExit) as caught:
        main()

    message = " ".join(capsys.readouterr().err.split())
    assert caught.value.code == 2
    assert [word for word in words if word not in message] == []
    assert not (tmp_path / "out").exists()


def test_a_beam_of_the_same_name_on_two_stories(tmp_path):
    file = edit(etabs(tmp_path, rows(elements={"1": (0, 9), "2": (0, 9)})), "Story1,B2", "Roof,B1")
    with pytest.raises(InputError, match=r"Story1/B1 \(unique name 71\)', 'Roof/B1 \(unique name 72\)"):
        read({"file": file, "member": "B1", **ROLES})


@pytest.mark.parametrize("write", [etabs, sap2000, rfem, robot])
@pytest.mark.parametrize(("effect", "column"), [("moment", 3), ("shear", 4)])
def test_a_sign_that_is_not_as_recalled_is_found_and_named(write, effect, column, tmp_path):
    file = write(tmp_path, [(*row[:column], -row[column], *row[column + 1 :]) for row in rows()])
    assert f'add "{effect}" to demands.flip' in refusal(file)
    assert read({"file": file, **ROLES, "flip": effect}).demands.permanent.shear.upper[0] == 94.5e3


def test_a_wrong_or_missing_unit(tmp_path):
    assert "not the slope of the moment" in refusal(edit(etabs(tmp_path, rows()), "kN-m", "kN-cm"))
    assert "'T-m' is not a known unit" in refusal(
        edit(midas(tmp_path, rows(points=5)), "Moment-y (kN·m)", "Moment-y (T-m)")
    )
    assert "unit is missing" in refusal(
        edit(etabs(tmp_path, rows()), ",,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m,\n", "")
    )


@pytest.mark.parametrize("write", [etabs, sap2000])
def test_a_second_table_in_other_units(write, tmp_path):
    second = write(tmp_path, rows(loads={"U": 60.4})).read_text().replace("kN", "kip").replace("KN", "kip")
    file = write(tmp_path, rows(loads={"D": 21, "L": 22}))
    file.write_text(file.read_text() + second)
    assert "row 80: is neither a row of forces" in refusal(file)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (",D,LinStatic,,4.5,", ",,LinStatic,,4.5,", "row 22, column 'Output Case': is empty"),
        (",212.625,", ",,", "row 22, column 'M3': is empty"),
        (",212.625,", ",n/a,", "row 22, column 'M3': 'n/a' is not a number"),
        (",212.625,", ",212,625,", "row 22: has more cells"),
        (",212.625,", ',"212.625,', "row 22 has a quotation mark"),
        ("Story1,B1,71,D,LinStatic,,4.5,", ",,,D,LinStatic,,4.5,", "row 22: is neither a row of forces"),
    ],
)
def test_a_bad_cell(old, new, words, tmp_path):
    assert words in refusal(edit(etabs(tmp_path, rows()), old, new))


@pytest.mark.parametrize(
    "steps", [["Max"], ["Min"], ["Step 1", "Step 2"], ["Mode"], ["Max", "Min", "Step 1"]]
)
def test_steps_that_are_no_envelope(steps, tmp_path):
    loads = {"D": 21, "L": 22} | {f"U:{step}": 60 for step in steps}
    assert "not one set of forces" in refusal(sap2000(tmp_path, rows(loads=loads)))


def test_envelopes_that_lost_their_signs_labels_or_rows(tmp_path):
    assert "has the steps 'all'" in refusal(
        midas(tmp_path, rows(points=5, loads={"D": 21, "L": 22, "U:all": 60}))
    )
    assert "nothing that tells them apart" in refusal(sap2000(tmp_path, rows() + rows(loads={"U": 30})))
    assert "lacks some of its Max or Min rows" in refusal(
        sap2000(tmp_path, rows(loads={"D": 21, "L": 22, "U:Min": 20, "U:Max": 60})[:-10])
    )
    unsigned = [(*row[:4], abs(row[4]), 0, 0) if row[1] == "L" else row for row in rows()]
    assert "not the slope of the moment in 'L'" in refusal(sap2000(tmp_path, unsigned))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (elements(2, 4), "'1', '2' add up to 6 m"),
        (elements(3, 3, 3), "not the slope of the moment"),
        (elements(2, 3, 4, ids="132"), "'1', '3' share no node"),
        (elements(2, 4, 2, ids="121"), "'1' is listed twice"),
        ([{"id": name} for name in "123"], "does not give the lengths of '1', '2', '3'"),
        ([key | {"reversed": True} for key in elements(2, 4, 3)], "meet at node 2, so '1' is not reversed"),
    ],
)
def test_elements_that_do_not_make_the_member(keys, words, tmp_path):
    assert words in refusal(midas(tmp_path, rows(elements=THREE, points=5)), elements=keys)


def test_wrong_elements_where_no_nodes_are_named(tmp_path):
    keys = elements(2, 4, 3)
    backwards = sap2000(tmp_path, rows(elements=THREE | {"2": (6, 2)}))
    assert "'2' meet its neighbours' only if it runs the other way" in refusal(backwards, elements=keys)

    forces = rows(elements=THREE)
    assert "has stations from 0 to 4 m, but a length of 3 m" in refusal(
        sap2000(tmp_path, forces), elements=elements(3, 3, 3)
    )
    assert "case 'U' of '3' is missing" in refusal(sap2000(tmp_path, forces[:-37]), elements=keys)
    swapped = [key | {"reversed": False} for key in elements(4, 2, 3, ids="213")]
    assert "moment jumps" in refusal(sap2000(tmp_path, forces), elements=swapped)


def test_one_span_with_its_local_axis_upside_down(tmp_path):
    lifted = {case: -w for case, w in LOADS.items()}
    file = sap2000(tmp_path, rows(continuous, {"1": (0, 8)}) + rows(continuous, {"2": (8, 16)}, loads=lifted))
    keys = [key | {"reversed": False} for key in elements(8, 8)]
    assert "point the same way up" in refusal(file, TWO_SPANS, elements=keys)


def test_the_wrong_program_or_an_unknown_order_of_robots_key(tmp_path):
    assert "laid out as ETABS exports, not MIDAS" in refusal(etabs(tmp_path, rows()), program="MIDAS")
    file = robot(tmp_path, rows(), key="Case/Bar/Point")
    assert "lacks the column bar/point/case, in that order" in refusal(file)
    file.write_text("a,b\n1,2\n")
    assert "from Robot, which names bar/point/case" in refusal(file, program="robot")


def test_rfem_cases_on_two_sheets_and_extremes_that_contradict(tmp_path):
    file = rfem(tmp_path, rows())
    book = openpyxl.load_workbook(file)
    copy = book.copy_worksheet(book["U - 4.6 Members"])
    book.save(file)
    assert "is on the sheets" in refusal(file)

    book.remove(copy)
    book["U - 4.6 Members"].append([None, "Max My", 4.5, 0, 0, 0, 0, 70000, 0])
    book.save(file)
    assert "Max or Min row at 4.5 m that differs" in refusal(file)


def test_a_header_that_lacks_a_column(tmp_path):
    assert "export of ETABS, but lacks the column v2" in refusal(edit(etabs(tmp_path, rows()), ",V2,", ",V,"))

    file = rfem(tmp_path, rows())
    book = openpyxl.load_workbook(file)
    book["D - 4.6 Members"]["H2"] = None
    book.save(file)
    assert "no header of forces was found on the sheets 'D - 4.6 Members'" in refusal(file)


def test_factored_parts_are_not_taken_for_combinations(tmp_path):
    file = sap2000(tmp_path, rows(loads={"D": 21, "L": 22, "1.2D": 25.2, "1.6L": 35.2}))
    assert "each must be a whole combination" in refusal(file, uls=["1.2D", "1.6L"])
