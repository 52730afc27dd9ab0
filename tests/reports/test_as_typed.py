"""The report and the workbook echo the inputs as they were typed."""

from html import unescape

import openpyxl

import optimizer
from optimizer.inputs import scenario
from optimizer.inputs.forms.scenario_file import parse

BEAM = parse(scenario.locate("cored-beam")) | {"catalog": {"shipped": ["mapei"]}, "search": {}}


def test_values_keep_their_own_units_and_leave_the_hash_alone(tmp_path):
    drawn, decimal = (
        optimizer.assess(BEAM | {"member": {"spans": [span]}}) for span in ("26'-6\"", "26.5 ft")
    )

    drawn.save(tmp_path)

    sheet = openpyxl.load_workbook(tmp_path / "results.xlsx")["Inputs"]
    cells = " ".join(str(cell) for row in sheet.values for cell in row)
    for shown in (cells, unescape((tmp_path / "report.html").read_text("utf-8"))):
        for typed in ("spans = [26'-6\"]", "strength = 4000 psi", "count = 5; size = #8"):
            assert typed in shown
    assert drawn.to_dict()["input_hash"] == decimal.to_dict()["input_hash"]
