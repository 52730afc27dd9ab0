"""Which design `drawings` draws, and what it says where there is none."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

import optimizer
from optimizer.cli.commands import app

GIRDER = Path(__file__).with_name("members") / "girder.toml"


def test_the_command_writes_both_files(tmp_path):
    ran = CliRunner().invoke(app, ["drawings", str(GIRDER), "--out", str(tmp_path)])

    assert ran.exit_code == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["drawing.dxf", "drawing.html"]
    assert "13 pieces" in ran.output


def test_a_stored_design_goes_before_the_scenarios_own(girder, tmp_path):
    stored = optimizer.check(girder).to_dict()
    stored["designs"].append(
        {"parts": [part for part in stored["designs"][0]["parts"] if part["role"] == "shear"]}
    )
    (path := tmp_path / "results.json").write_text(json.dumps(stored))

    drawn = optimizer.drawings(girder, design=path, rank=2)

    assert [(piece["mark"], piece["pieces"]) for piece in drawn.to_dict()["pieces"]] == [("S1", 6)]
    with pytest.raises(optimizer.InputError, match="rank"):
        optimizer.drawings(girder, rank=2)


def test_with_no_design_given_it_draws_the_winner(girder):
    del girder["design"]
    girder["loads"][1]["uniform"] = "19 kN/m"
    girder["search"] = {"include": ["SikaWrap-300 C (300 mm)"]}

    [cheapest] = optimizer.run(girder, top=1).to_dict()["designs"]

    pieces = optimizer.drawings(girder).to_dict()["pieces"]
    assert (
        sum(piece["pieces"] for piece in pieces)
        == sum(part["count"] * part["layers"] for part in cheapest["parts"])
        > 0
    )


@pytest.mark.parametrize(
    ("load", "given", "works", "words"),
    [
        ("1 kN/m", False, True, "needs no FRP"),
        ("200 kN/m", False, False, "no design"),
        ("200 kN/m", True, False, "FAILS"),
    ],
)
def test_nothing_is_drawn_where_there_is_nothing_to_build(girder, tmp_path, load, given, works, words):
    girder["loads"][1]["uniform"] = load
    girder["search"] = {"include": ["CarboDur S1012"]}
    if not given:
        del girder["design"]

    drawn = optimizer.drawings(girder)

    assert drawn.works is works
    assert words in str(drawn)
    assert drawn.save(tmp_path) == []
