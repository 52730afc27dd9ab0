"""One small document through all three renderers."""

from html import unescape
from io import BytesIO
from xml.etree import ElementTree

import openpyxl
import pytest

from optimizer.messages import US, Quantity, say
from optimizer.reports.render import (
    MONEY,
    Axis,
    Cell,
    Chart,
    Column,
    Document,
    Facts,
    Formula,
    Heading,
    Series,
    Sheet,
    Statement,
    Table,
    page,
    plot,
    quoted,
    terminal,
    workbook,
)
from optimizer.reports.render.table import formatted

NAME = '=1+1 <b id=x>"R&D"</b>'


def document():
    parts = Table([Column("Product", 30), Column("Length", 10, "0.0", "m"), Column("Cost", 10, MONEY, "EUR")])
    parts.add(NAME, 3.048, 1200)
    parts.insert(Heading("Clamps"))
    parts.add(say("quantity", of=Quantity(254, "mm")), 6.096, Formula(f"=2*{parts.cell('Length')}", 40))
    total = Statement(Formula(f"={quoted(NAME)}&SUM({parts.cells('Cost')})", f"{NAME}1240"))
    facts = Facts([("Warnings", [Statement("first", "caution"), "second"])])
    costs = Series("cost", parts.cells("Product"), parts.cells("Cost"), "dark")
    charts = [
        Chart("Costs", Axis(), Axis(unit="EUR"), [costs], "columns"),
        Chart("Sag", Axis(unit="m"), Axis(unit="mm"), [Series("sag", [0, 3.048], [0, 25.4])]),
    ]
    sheets = [Sheet("Summary", [total, facts]), Sheet("All parts", [parts, *charts], NAME)]
    return Document(NAME, sheets, US)


def test_a_workbook_finds_the_cells_of_a_later_sheet_and_keeps_text_as_text():
    book = openpyxl.load_workbook(BytesIO(workbook.render(document())))
    parts = book["All parts"]

    assert book["Summary"]["A1"].value == """="=1+1 <b id=x>""R&D""</b>"&SUM('All parts'!$C$3:$C$6)"""
    assert [cell.value for cell in parts[2]] == ["Product", "Length [ft]", "Cost [EUR]"]
    assert [cell.value for cell in parts[6]] == ["10 in", pytest.approx(20), "=2*B6"]
    assert (parts["A3"].value, parts["A3"].data_type) == (NAME, "s")
    assert parts._charts[0].series[0].val.numRef.f == "'All parts'!$C$3:$C$6"
    assert list(book["Chart data"].values) == [(0, 0), (pytest.approx(10), pytest.approx(1))]


def test_a_page_and_a_screen_show_the_same_figures(capsys):
    terminal.show(document())
    html = page.render(document()).decode()

    assert "<b id" not in html
    for shown in (unescape(html), capsys.readouterr().out):
        for text in (f"{NAME}1240", "Length [ft]", "10.00", "1,200", "10 in", "Clamps", "second"):
            assert text in shown


def test_a_point_is_drawn_at_the_tick_of_its_value():
    chart = Chart("Sag", Axis(unit="m"), Axis(unit="mm"), [Series("", [3.048], [50.8], style="dots")])

    picture = ElementTree.fromstring(plot.draw(chart, US).svg())

    level, upright = (
        {t.text: t for t in picture.iter("text") if t.get("text-anchor") == a} for a in ("middle", "end")
    )
    dot = picture.find("circle")
    assert dot.get("cx") == level["10"].get("x")
    assert float(dot.get("cy")) == pytest.approx(float(upright["2"].get("y")) - 4, abs=0.1)


@pytest.mark.parametrize(
    ("value", "number", "text"),
    [
        (1200, "#,##0", "1,200"),
        (1200, "0", "1200"),
        (-0.001, "0.00", "0.00"),
        (1.5, "#,##0.00##", "1.50"),
        (0.035, "0.0#%", "3.5 %"),
        (12, "+#,##0;-#,##0;0", "+12"),
        (0, "+#,##0;-#,##0;0", "0"),
        (1.2, '0.000" fails"', "1.200 fails"),
    ],
)
def test_a_number_reads_as_in_excel(value, number, text):
    assert formatted(value, number) == text
    assert Cell(value).shown(Column("", number=number), US) == text
