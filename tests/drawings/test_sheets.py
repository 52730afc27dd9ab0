"""drawing.html, read as a contractor would read it."""

import io
import math
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from html import unescape
from itertools import combinations
from random import Random

import openpyxl
import pytest

from optimizer.messages import SI, US
from optimizer.model.member import Section
from optimizer.reports import drawings
from optimizer.reports.drawings import beam
from optimizer.reports.drawings.annotation import Rows
from optimizer.reports.drawings.setting_out import in_words, steps
from optimizer.reports.member import workbook
from optimizer.reports.render import Drawing


def table(html, title):
    """Its rows, each by the headers."""
    found = []
    for markup in re.findall(rf"<h2>{title}</h2>\s*<table>(.*?)</table>", html, re.S):
        rows = (re.findall(r"<t[dh].*?>(.*?)</t[dh]>", row, re.S) for row in markup.split("</tr>")[:-1])
        headers, *body = ([" ".join(unescape(cell).split()) for cell in row] for row in rows)
        found += [dict(zip(headers, row, strict=True)) for row in body]
    return found


def figure(text):
    """In mm, or in inches."""
    feet, _, rest = text.removeprefix("Ø ").removesuffix('"').rpartition("'-")
    return 12 * int(feet or 0) + float(sum(map(Fraction, rest.split())))


def overlapping(drawing):
    boxes = combinations(((label.text, label.box) for label in drawing.labels), 2)
    return [(s, t) for (s, a), (t, b) in boxes if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]]


def test_the_schedule_adds_up_to_the_cutting_list(drawn):
    scheduled, listed = Counter(), Counter()
    step = 1 / 8 if drawn.unit > 1 else 1
    for row in table(drawn.html, "Schedule of pieces"):
        pieces = row.get("Pieces") or row[f"Pieces on all {drawn.scenario.quantity}"]
        scheduled[row["Product"], figure(row["Cut length"]), round(figure(row["Width"]), 1)] += int(pieces)

    sheet = openpyxl.load_workbook(io.BytesIO(workbook.render(drawn.findings)))["Cutting list"]
    for _, product, length, width, pieces, *_ in sheet.iter_rows(values_only=True):
        if isinstance(pieces, int):
            listed[product, step * round(length / step), round(width, 1)] += pieces

    assert scheduled
    assert scheduled == listed


def test_the_pieces_of_a_girder_by_hand(draw):
    """Plies step back 150 at each end. A U-wrap is 2 × (650 − 160) + 350 long, and 1500 / 250 of them fit."""
    rows = table(draw("girder").html, "Schedule of pieces")

    assert [
        (row["Mark"], row["Laying order"], row["Cut length"], row["Pieces on one member"]) for row in rows
    ] == [
        ("F1a", "1", "7400", "1"),
        ("F1b", "2", "7100", "1"),
        ("F1c", "3", "6800", "1"),
        ("C2", "5", "1330", "2"),
        ("C3", "5", "1330", "2"),
        ("S4", "4", "1330", "6"),
    ]


def test_setting_out_leads_back_to_the_positions_of_the_results(drawn):
    supports = {chr(ord("A") + k): support for k, support in enumerate(drawn.scenario.member.supports)}

    def position(words):
        x, width = supports[words[-1]]
        distance, way = re.match(r"(.*?) ?(at|inside|left|right) ", words).groups()
        face = {"left": -1, "right": 1}.get(way) or ("right face" in words) - ("left face" in words)
        outward = face * (-1 if way == "inside" else 1)
        return x + face * width / 2 + outward * drawn.unit * (figure(distance) if distance else 0)

    rows = {row["Mark"][1:].removesuffix("a"): row for row in table(drawn.html, "Setting-out")}
    for number, part in enumerate(drawn.result.to_dict()["designs"][0]["parts"], 1):
        row, ends = rows[str(number)], [part["start_mm"], part["end_mm"]]
        assert [position(row["Starts"]), position(row["Ends"])] == pytest.approx(ends, abs=0.5)
        assert row["From the left end"] == " to ".join(map(drawn.contents.paper.units.length, ends))


def test_positions_are_worded_from_the_nearest_face(draw):
    member, paper = draw("continuous").scenario.member, drawings.Paper(SI)

    assert [in_words(member, x, paper) for x in (300, 1000, 13_000, 13_900, 35_000)] == [
        "at the right face of A",
        "700 right of face A",
        "700 left of face B",
        "200 inside the left face of B",
        "2700 right of face C",
    ]
    assert in_words(replace(member, support_widths=()), 13_000, paper) == "1000 left of line B"


def test_a_pitch_that_is_no_round_figure_is_not_multiplied():
    assert steps(7, 1225, drawings.Paper(SI)) == "7 × 175 = 1225"
    assert steps(7, 1980, drawings.Paper(SI)) == "7 equal steps = 1980"
    assert steps(3, 48 * 25.4, drawings.Paper(US)) == "3 × 1'-4\" = 4'-0\""


def test_no_words_overlap_and_every_view_keeps_its_scale(drawn):
    for view in drawn.contents.views:
        assert overlapping(view) == []
    assert "not to scale" not in drawn.html


@pytest.mark.parametrize("seed", range(20))
def test_crowded_dimensions_keep_apart(seed):
    random, drawing = Random(seed), Drawing()
    rows = Rows(drawing, 0)
    for _ in range(8):
        points = [random.uniform(0, 600)]
        for _ in range(random.randint(1, 6)):
            points.append(points[-1] + random.choice([2, 9, 30, 200]))
        rows.chain(points, ["8" * random.randint(1, 12) for _ in points[1:]], 0)

    assert overlapping(drawing) == []


def test_every_part_is_marked_in_the_elevation_and_in_a_section(drawn):
    elevation, *others = drawn.contents.views
    sections = [view for view in others if re.match(r"Section \d", view.caption)]
    marks = {row["Mark"].rstrip("abc") for row in table(drawn.html, "Schedule of pieces")}

    for views in ([elevation], sections):
        assert marks <= set(
            re.findall(r"\w+", " ".join(label.text for view in views for label in view.labels))
        )


def test_the_sheets_carry_no_price_and_need_no_other_file(drawn):
    assert not re.search(r"EUR|USD|€|\$|price|cost", drawn.html, re.I)
    assert not re.search(r'<script|src=|url\(|href="(?!data:)', drawn.html)


def test_conditions_stand_first(draw):
    drawn = draw("prestressed-slab")
    first = " ".join(unescape(drawn.html.split("<svg")[0]).split())
    conditions = drawn.result.to_dict()["designs"][0]["conditions"]

    assert conditions
    assert all(condition["text"] in first for condition in conditions)


def test_grooves_are_those_of_the_code(draw):
    """A bar of 10 takes 1.5 × 10 each way, and a strip of 15 × 2.5 takes 3 more each way."""
    grooves = [view for view in draw("continuous").contents.views if view.caption.startswith("Groove")]

    assert [[label.text for label in view.labels[:2]] for view in grooves] == [["15", "15"], ["5.5", "18"]]


def test_the_jack_stands_where_there_is_room(draw):
    [row] = table(draw("prestressed-slab").html, "Stressing")

    assert row["Room for the jack"] == "1000 beyond the left end"


def test_stressing_by_hand(draw):
    """0.5 % of 165 GPa on 60 × 2.4, over 4200. Two strips have four anchors."""
    html = draw("prestressed-slab").html
    [row] = table(html, "Stressing")

    assert (row["Force in each"], row["Elongation"], row["Slip to make up"]) == (
        "118.8 kN",
        "21 over 4200",
        "2",
    )
    assert sum(int(row["Anchors"]) for row in table(html, "Anchors by a specialist")) == 4


def test_every_fibre_anchor_that_is_listed_is_drawn(draw):
    """The elevation shows the wraps' anchors on one of two sides, and the plan shows all those of the soffit."""
    drawn = draw("fibre-anchors")
    listed = {row["For"]: int(row["On one member"]) for row in table(drawn.html, "Fibre anchors")}

    elevation, plan = (
        sum(shape.look == "plate" for shape in view.shapes) for view in drawn.contents.views[:2]
    )

    assert listed == {"F1": plan, "S2": 2 * elevation}
    assert elevation >= 5


def test_a_us_job_shows_no_metric_unit(draw):
    words = re.sub(r"<style>.*</style>|<.*?>|\(305 mm\)|\(305\smm\)", " ", draw("us-beam").html, flags=re.S)

    assert not re.findall(r"\b(?:mm|m|m²|MPa|GPa|kN)\b|°C", words)
    assert "21'-4\"" in unescape(words)


def test_one_set_holds_several_members_and_names_stay_text(draw):
    girder, name = draw("girder").contents, "<b id=x>R&D</b>"
    other = replace(draw("new-beam").contents, scenario=replace(girder.scenario, name=name))

    html = drawings.files([girder, other])["drawing.html"].decode()

    sheets = html.count("<section>")
    assert sheets == sum(draw(name).html.count("<section>") for name in ("girder", "new-beam"))
    assert f"{sheets} of {sheets}, A3" in html
    assert "<b id" not in html
    assert name in unescape(html)


def test_a_section_follows_any_outline(draw):
    findings, outline = (
        draw("girder").findings,
        ((0, 500), (100, 500), (180, 200), (450, 200), (550, 440), (650, 440)),
    )
    member = replace(findings.scenario.member, section=Section("profile", 200, 650, profile=outline))

    contents = beam.sheets(replace(findings, scenario=replace(findings.scenario, member=member)), SI)

    section = next(view for view in contents.views if view.caption.startswith("Section 1"))
    concrete, wrap = (
        [
            ((x - section.origin[0]) * section.scale, (y - section.origin[1]) * section.scale)
            for x, y in shape.runs[0]
        ]
        for look in ("concrete", "wrap anchorage")
        for shape in section.shapes
        if shape.look == look
    )
    assert [(round(y), round(2 * x - 500)) for x, y in concrete[:6]] == list(outline)
    for x, y in concrete[2:5]:
        assert min(math.dist((x, y), point) for point in wrap) < 3 * section.scale
    assert overlapping(section) == []
