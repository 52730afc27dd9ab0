import datetime

import openpyxl
import pytest
import xlsxwriter

from optimizer.inputs.files import cells as grids
from optimizer.inputs.files import excel as workbooks
from optimizer.inputs.files.tables import read_table, table_from_rows
from optimizer.model.errors import InputError

EXPECTED = {"product", "thickness", "strength"}
CLEAN = "product,thickness [mm],strength [MPa]\nTräger,1.2,2800\n0512,0.167,3500\n"
HEADER = ["product", "thickness [mm]", "strength [MPa]"]


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, EXPECTED)

    return read


def values(table):
    found = [
        (row.text("product"), row.quantity("thickness", "length"), row.quantity("strength", "stress"))
        for row in table.rows
    ]
    table.raise_faults()
    return found


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book, folder):
    book.save(folder / "table.xlsx")
    return read_table(folder / "table.xlsx", EXPECTED)


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        ),
        *(CLEAN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n,,\n", ",,\n")),
        *(CLEAN.replace(",", separator) for separator in ("\t", ";", "|", " , ")),
        "product;thickness (mm);strength (MPa)\nTräger;1,2;2800,-\n0512;0,167;3500:-\n",
        "sep=;\nproduct;thickness (mm);strength (MPa)\nTräger;1,2;2.800\n0512;0,167;3 500\n",
        'PRODUCT,Thickness_mm,STRENGTH_MPA\n"Träger" ,1.2,"2,800"\n="0512",.167,３５００\n',
        f"```csv\n{CLEAN}```\n",
        "Price list, spring; 2024\n\nproduct\n" + CLEAN + "# checked\n",
        "product,thickness,strength\n,mm,[N/mm²]\nTräger,1.2,2800\n0512,0.167,3500\n",
        "product,thickness,strength [GPa]\nTräger,1.2 mm,2800 MPa\n0512,0.167mm,3.5\n",
        CLEAN.replace("\n0512", "\n" + ",".join(HEADER) + "\n0512"),
    ],
)
def test_untidy_files_read_as_the_clean_one(read, content):
    assert values(read(content)) == [("Träger", 1.2, 2800), ("0512", 0.167, 3500)]


def test_text_cells_are_not_changed(read):
    row = read("product;anchorage;thickness [mm]\n0512;None;1,2\n").rows[0]
    assert (row.text("product"), row.text("anchorage")) == ("0512", "None")
    assert row.quantity("thickness", "length") == 1.2


@pytest.mark.parametrize("cells", ["1,200;2800", "1.200;2800", "1,200;2800\nB;1,25;2800.5"])
def test_a_separator_that_the_file_does_not_settle_is_refused(read, cells):
    with pytest.raises(InputError, match=r"row 2, column 'thickness \[mm\]'.*ambiguous"):
        values(read(f"{';'.join(HEADER)}\nA;{cells}\n"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "B,1,2,2800\n", "row 4: has more cells than the 3 of the header"),
        (CLEAN + "B,1,2,\n", "row 4: has more cells"),
        (CLEAN + 'B,"1.2,2800\nC,1.4,2800\n', "row 4 has a quotation mark"),
        (CLEAN + "B,=40*1.1,2800\n", "not a number"),
        (CLEAN + "B,1.2-1.4,2800\n", "not a number"),
        (CLEAN + "B,1.2- mm,2800\n", "if it is negative, write -1.2"),
        (CLEAN + "B,(1.2),2800\n", "if it is negative, write -1.2"),
        (CLEAN + "B,NaN,2800\n", "not a number"),
        (CLEAN + "B,€1.2,2800\n", "not a known unit of length"),
        (CLEAN.replace("strength [MPa]", "Thickness_in"), "repeats the column"),
        (CLEAN.replace(" [mm]", ""), r"unit is missing.*'thickness \[mm\]'"),
        (CLEAN.replace("[mm]", "[kN]"), "unit of force"),
        ("a,b\n1,2\n", "no header row"),
        (" \n", "is empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "neither plain text nor"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
    ],
)
def test_bad_files_name_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        values(read(content))


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_table(tmp_path / "absent.csv", EXPECTED)
    with pytest.raises(InputError, match="is a folder"):
        read_table(tmp_path, EXPECTED)


def test_all_faults_come_at_once_and_a_column_fault_only_once(read):
    with pytest.raises(InputError) as caught:
        values(read("product,thickness,strength [MPa]\nA,1,x\nB,1,y\nC,1,\n"))
    assert len(caught.value.faults) == 3


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_UNPACKED_BYTES", "MAX_ROWS", "MAX_COLUMNS"])
def test_limits_refuse_rather_than_truncate(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(workbooks if "UNPACKED" in limit else grids, limit, 2)
    with pytest.raises(InputError, match=r"(more|larger) than"):
        saved(workbook([HEADER, ["A", 1, 2], ["B", 1, 2]]), tmp_path)


def test_inline_table():
    table = table_from_rows("demands", [["x_m", "M_max_kNm", "max_M"], [1.125, "2,5", ""], [True, None]])
    first, second = table.rows
    assert table.columns == ["x", "m max", "max m"]
    assert (first.quantity("x", "length"), first.quantity("m max", "moment")) == (1125, 2.5e6)
    assert (second.quantity("m max", "moment"), second.text("absent"), table.faults) == (None, "", [])
    assert second.quantity("x", "length") is None
    assert str(table.faults[0]).startswith("demands, row 3, column 'x_m': 'true' is not a number")


def test_workbook_with_a_cover_sheet_title_and_merged_cells(tmp_path):
    book = workbook(
        [["Title"], ["product", "Figures"], [None, *HEADER[1:]], ["A", 1.125, "2 800"], [None, "1,4", 9]]
    )
    for cells in ("A1:C1", "A2:A3", "B2:C2", "A4:A5"):
        book.active.merge_cells(cells)
    book.create_sheet("Cover", 0).append(["Read me"])
    assert values(saved(book, tmp_path)) == [("A", 1.125, 2800), ("A", 1.4, 9)]


def test_a_merged_header_gives_its_unit_to_its_columns_and_survives_saving_as_text(tmp_path, read):
    book = workbook(
        [["product", "Size [mm]", None], [None, "width", "thickness", "strength"], ["A", 50, 1.2, 9]]
    )
    for cells in ("A1:A2", "B1:C1"):
        book.active.merge_cells(cells)
    assert [saved(book, tmp_path).unit(name) for name in ("width", "thickness", "strength")] == [
        "mm",
        "mm",
        "",
    ]

    assert values(read("product,Figures,\n,thickness [mm],strength [MPa]\nA,1.2,9\n")) == [("A", 1.2, 9)]


def test_workbook_cells_mean_what_excel_shows(tmp_path):
    book = workbook([["product", "strain [%]"], [512, 0.017], ["B", 1.7]])
    book.active["A2"].number_format, book.active["B2"].number_format = "0000", "0.0%"
    rows = saved(book, tmp_path).rows
    assert rows[0].text("product") == "0512"
    assert [row.quantity("strain", "ratio") for row in rows] == pytest.approx([0.017, 0.017])


@pytest.mark.parametrize(
    ("cell", "message"),
    [("=40*1.1", "no stored value"), ("#DIV/0!", "the error"), (datetime.date(2024, 2, 1), "not a number")],
)
def test_workbook_cells_without_a_number_are_refused(tmp_path, cell, message):
    with pytest.raises(InputError, match=f"row 2.*{message}"):
        values(saved(workbook([HEADER, ["A", cell, 2800]]), tmp_path))


def test_a_stored_formula_value_is_read_but_a_placeholder_zero_is_not(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "table.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_formula(1, 1, "=40*1.1", value=44)
        sheet.write_formula(2, 1, "=40*1.1")
    table = read_table(tmp_path / "table.xlsx", EXPECTED)
    assert [row.quantity("thickness", "length") for row in table.rows] == [44, None]
    assert "no stored value" in str(table.faults[0])


def test_a_second_sheet_with_the_same_table_is_not_silently_dropped(tmp_path):
    book = workbook([HEADER, ["A", 1, 2]])
    other = book.copy_worksheet(book.active)
    with pytest.raises(InputError, match="each hold such a table"):
        saved(book, tmp_path)
    other.sheet_state = "hidden"
    assert values(saved(book, tmp_path)) == [("A", 1, 2)]
