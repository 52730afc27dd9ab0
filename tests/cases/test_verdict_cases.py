"""An exceeded advisory limit stands beside every verdict, and never on a later page alone."""

import html
import json
import re

import openpyxl
import pytest
from batches import run, table
from beams import bars, beam, stirrups
from bridges import COARSE, OUTLOOK

import optimizer

GIRDER = {
    "units": "us",
    "code": "aci-440.2r-17",
    "exposure": "exterior",
    "member": {"spans": "40 ft", "support_widths": "12 in"},
    "section": {"shape": "tee", "width": "16 in", "height": "36 in", "cover": "2 in"}
    | {"flange_width": "7 ft", "flange_thickness": "6.5 in"},
    "concrete": {"strength": "3000 psi", "unit_weight": "150 pcf"},
    "bars": [
        {"count": 4, "size": "#10", "depth": depth, "yield_strength": "40 ksi"}
        for depth in ("32.9 in", "30.1 in")
    ],
    "stirrups": [{"legs": 2, "size": "#4", "spacing": "12 in", "yield_strength": "40 ksi"}],
    "loads": [
        {"kind": "permanent", "uniform": "0.15 kip/ft"},
        {"kind": "pavement", "uniform": "0.245 kip/ft"},
        {"kind": "traffic", "vehicle": "hl-93", "share": 0.65},
    ],
    "catalog": {"shipped": ["sika"]},
    "search": {"length_step": "24 in", "prestress": "0 %", "include": ["CarboDur BC12"]},
}
SHEAR = "shear of the bare member under unfactored loads"


def short_beam(share=0.42):
    """Ample in flexure. By hand, 0.75·(123 + 48) kN = 128 kN of shear strength lies between the unfactored
    shear with a share of 0.42, about 135 kN, and that with a share of 0.2, about 70 kN."""
    loads = [
        {"kind": "permanent", "uniform": "4 kN/m"},
        {"kind": "traffic", "vehicle": "hl-93", "share": share},
    ]
    search = {"length_step": "1000 mm", "prestress": "0 %", "include": ["North"], "angles": "90 deg"}
    return beam(
        bars=[bars(2900, 550)],
        stirrups=[stirrups(100, 275, f_y=240)],
        loads=loads,
        search=search,
        options=OUTLOOK | {"other": []},
    )


def shown_verdict(folder):
    return html.unescape(
        re.search(r'class="verdict[^>]*>(.*?)</p>', (folder / "report.html").read_text("utf-8"))[1]
    )


def head_of(path, rows=8):
    sheet = openpyxl.load_workbook(path, data_only=True).worksheets[0]
    return " ".join(
        str(cell) for row in sheet.iter_rows(max_row=rows, values_only=True) for cell in row if cell
    )


@pytest.mark.parametrize(("command", "keys"), [("assess", GIRDER), ("run", GIRDER), ("run", short_beam())])
def test_a_members_verdict_names_the_limit(tmp_path, command, keys):
    result = getattr(optimizer, command)(keys)
    result.save(tmp_path)

    assert SHEAR in result.to_dict()["answer"][0]
    assert SHEAR in shown_verdict(tmp_path)
    assert SHEAR in head_of(tmp_path / "results.xlsx")


def test_a_member_within_the_limits_has_a_plain_verdict():
    content = optimizer.assess(short_beam(0.2)).to_dict()

    assert content["advice"]
    assert "advisory" not in content["answer"][0]


def test_a_recommended_option_is_not_called_simply_safe(tmp_path):
    study = optimizer.options(short_beam())
    study.save(tmp_path)
    described = {
        option["kind"]: option["description"] for option in study.to_dict()["options"] if option["safe"]
    }

    assert SHEAR in study.to_dict()["answer"][0]
    assert SHEAR in shown_verdict(tmp_path)
    assert SHEAR in head_of(tmp_path / "options.xlsx")
    assert ", but over an advisory limit" in head_of(tmp_path / "options.xlsx")
    assert "advisory" not in described["posting"], "the load limit also brings the shear within the advice"


@pytest.mark.parametrize("budget", [None, "900000 EUR"])
def test_a_batchs_verdict_names_the_members(tmp_path, budget):
    def toml(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + "}"
        return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)

    path = table(tmp_path, "name,loads.2.share", "Heavy,0.42", "Light,0.2")
    base = "\n".join(f"{key} = {toml(value)}" for key, value in short_beam().items())
    (tmp_path / "beam.toml").write_text(base, "utf-8")

    content = run(path, jobs=1, budget=budget).to_dict()

    assert content["answer"][0].endswith(
        "An advisory limit is EXCEEDED, for the engineer to judge, on Heavy."
    )
    assert ["advisory limit" in row["message"] for row in content["rows"]] == [True, False]
    assert "EXCEEDED" in head_of(tmp_path / "out" / "summary.xlsx")


def test_other_units_are_designed_afresh_on_resuming(tmp_path):
    path = table(tmp_path, "name,loads.2.uniform [kN/m]", "B1,5")
    base, reused = tmp_path / "beam.toml", []
    for head in ("", "", 'units = "us"\n'):
        base.write_text(head + base.read_text("utf-8"), "utf-8")
        reused.append(run(path, jobs=1, resume=True)._findings.reused)

    assert reused == [0, 1, 0]


def test_other_units_start_a_study_afresh(tmp_path):
    def stored_inputs(keys):
        optimizer.run(keys, search="optuna", trials=1, study=tmp_path)
        return json.loads((tmp_path / "study.json").read_text("utf-8"))["inputs"]

    keys = beam(variable=25, search=COARSE)

    assert stored_inputs(keys) == stored_inputs(keys) != stored_inputs(keys | {"units": "us"})
