"""Text under a batch table is a comment or is refused. It is never designed and billed as a member."""

import pytest
from batches import table

from optimizer.inputs import batch


def read(folder, *last):
    path = table(folder, "name,section.height [mm]", "B1,650", "B2,", "Edge beam,700", *last)
    return [member() for member in batch.members(path, folder / "beam.toml", ())]


@pytest.mark.parametrize(
    "lines",
    [
        ["Note: loads are unfactored"],
        ["Notes,"],
        ["Source: survey"],
        ["* measured,"],
        ["1) measured"],
        ["#check these"],
        ["Heights are assumed."],
        ["All heights were measured on site,"],
        [",", "Revision B,"],
        ["", "Drawn by JS", "Checked KL"],
    ],
    ids=str,
)
def test_a_footnote_is_refused_with_its_remedy(tmp_path, lines):
    cases = read(tmp_path, *lines)
    assert [case.faults for case in cases[:3]] == [()] * 3
    assert len(cases) == 3 + sum(bool(line.strip(",")) for line in lines)
    for case in cases[3:]:
        assert case.scenario is None
        assert "reads as a footnote. Put '# ' before it" in case.faults[0]


def test_a_comment_is_no_member(tmp_path):
    assert [case.name for case in read(tmp_path, "# Note: loads are unfactored,")] == [
        "B1",
        "B2",
        "Edge beam",
    ]


@pytest.mark.parametrize(
    "lines",
    [["B3,"], ["", "B3"], ["#12,"], ["Beam at stair,"], ["B 2.1,"], ["Level 2: beam at the stair,600"]],
    ids=str,
)
def test_a_name_alone_is_still_a_member(tmp_path, lines):
    *_, last = read(tmp_path, *lines)
    assert (last.name, last.faults) == (lines[-1].split(",")[0], ())
