"""Tables of members as owners keep them: lists, feet, other alphabets and columns of their own."""

import openpyxl
import pytest
from batches import run, table

from optimizer.inputs import batch
from optimizer.model.errors import InputError


def cases(path, **options):
    return [read() for read in batch.members(path, path.with_name("beam.toml"), (), **options)]


def spans(path):
    return [case.scenario.member.spans if case.scenario else case.faults[0] for case in cases(path)]


@pytest.mark.parametrize(
    "lines",
    [
        ("name,member.spans [m],loads.2.uniform [kN/m]", 'A,"8,9",22.5'),
        ("name,member.spans [m]", 'A,"8,9"'),
        ("name;member.spans [m];loads.2.uniform [kN/m]", "A;8,9;22.5"),
    ],
)
def test_a_comma_in_a_list_is_refused_where_it_may_part_two_values(lines, tmp_path):
    (fault,) = spans(table(tmp_path, *lines))
    assert "write 8.9 for one value, or 8; 9 for two" in fault


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (("name;member.spans [m]", "A;8,9"), (8900,)),
        (("name,member.spans [m],loads.2.uniform [kN/m]", 'A,"8,9","22,5"'), (8900,)),
        (("name,member.spans [m]", 'A,"8,9; 7"'), (8900, 7000)),
        (("name,member.spans.1 [m]", 'A,"8,9"'), (8900,)),
    ],
)
def test_and_is_a_decimal_mark_where_the_table_shows_that(lines, expected, tmp_path):
    assert spans(table(tmp_path, *lines)) == [expected]


def test_feet_and_inches(tmp_path):
    *read, bare = spans(
        table(tmp_path, "name,member.spans [ft]", 'A,"24\'-6"""', "B,24 1/2", "C,24' 6\"", "D,24-6")
    )
    assert read == [pytest.approx((24.5 * 304.8,))] * 3
    assert "24-6" in bare


def test_a_guessed_encoding_is_told_and_can_be_stated(tmp_path):
    path = table(tmp_path, "")
    path.write_bytes("name;loads.2.uniform [kN/m]\nNosník č.1;1\nBelka ł;1\n".encode("cp1250"))
    (warning,) = run(path).to_dict()["warnings"]
    assert "'è.1'" in warning
    assert "--encoding windows-1250" in warning
    stated = run(path, encoding="windows-1250")
    assert (list(stated.rows["name"]), stated.to_dict()["warnings"]) == (["Nosník č.1", "Belka ł"], [])
    for name in ("czech", "rot13"):
        with pytest.raises(InputError, match="is not known"):
            run(path, encoding=name)


INVENTORY = (
    "name,Route,Year built,Struct. No,status,loads.2.uniform [kN/m]",
    "B01,=SR 12,1954,007,open,1",
    "B02,SR 14,,008,posted,heavy",
)


def test_an_inventorys_columns_are_carried_into_the_summary(tmp_path):
    path = table(tmp_path, *INVENTORY)
    with pytest.raises(InputError, match='add --carry "Route"'):
        run(path)
    result = run(path, carry="all")
    first = {"Route": "=SR 12", "Year built": 1954, "Struct. No": "007", "status": "open"}
    assert result.to_dict()["rows"][0]["carried"] == first
    assert list(result.rows["status"]) == ["adequate", "error"]
    assert list(result.rows["status (carried)"]) == ["open", "posted"]
    rows = [
        row for row in openpyxl.load_workbook(result.files[0])["Members"].iter_rows() if row[0].value == "B01"
    ]
    assert [(cell.value, cell.data_type) for cell in rows[0][1:4]] == [
        ("=SR 12", "s"),
        (1954, "n"),
        ("007", "s"),
    ]
    named = cases(path, carry=["route", "Year_built", "Struct. No", "status"])
    assert dict(named[0].carried) == first


@pytest.mark.parametrize("key", ["membr.spans [m]", "member.spnas [m]", "exposur", "beam.spans [m]"])
def test_a_misspelt_key_is_never_carried_along(key, tmp_path):
    with pytest.raises(InputError, match="is not a known key") as raised:
        cases(table(tmp_path, f"name,Route,{key}", "B01,SR 12,7"), carry=["all"])
    assert "--carry" not in str(raised.value)


def test_a_column_to_carry_must_be_there(tmp_path):
    with pytest.raises(InputError, match="no column 'Rute' to carry; did you mean 'route'"):
        cases(table(tmp_path, *INVENTORY), carry=["Rute", "all"])
