import re
from dataclasses import replace
from html import unescape
from xml.etree import ElementTree

import numpy as np
import pytest

from optimizer.messages import SI
from optimizer.reports.member import answer, page
from optimizer.reports.member.chapters import diagrams
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.render import plot


def rendered(findings):
    return page.render(findings).decode()


def plotted(profile):
    return [plot.draw(chart, SI) for chart in diagrams.capacities(9000, [profile], [], "")]


def paths(figure, look):
    """The runs of points that are drawn with this class."""
    found = [path.get("d") for path in ElementTree.fromstring(figure.svg()) if path.get("class") == look]
    runs = [run.rstrip("Z") for outline in found for run in outline.split("M")[1:]]
    return [np.array([point.split(",") for point in run.split()], dtype=float) for run in runs]


def test_the_whole_answer_trust_and_overrides_follow_page_one(any_findings):
    opening = unescape(rendered(any_findings).split("<h2>")[1])

    for line in (*answer.as_text(any_findings), any_findings.trust, "1.4 in place of 1.2"):
        assert line in opening


def test_the_page_stands_alone_and_its_drawings_are_sound(any_findings):
    html = rendered(any_findings)

    assert not re.search(r'<script|src=|url\(|href="(?!data:|#)', html)
    pictures = re.findall(r"<svg.*?</svg>", html)
    assert len(pictures) >= 3
    for picture in pictures:
        assert len(ElementTree.fromstring(picture))
        assert not re.search(r"nan|inf", picture)


def test_names_stay_text(build):
    name = "<b id=x>R&D</b> {{ 7*7 }}"

    html = rendered(build(replace(build.plate, name=name), name=name).strengthened())

    assert "<b id" not in html
    assert f"<h1>{name}</h1>" in unescape(html)


def test_the_nearest_attempt_is_labelled_and_not_drawn(build):
    made = build()

    html = rendered(made.infeasible(made.plates))

    assert "Nearest attempt (fails, not a solution)" in html
    assert 'class="ply"' not in html


def test_parts_are_drawn_where_they_lie(build):
    made = build()
    [figure] = kind_of(made.scenario).elevations(
        made.scenario.member, [made.plates, replace(made.rods, face="top"), made.wraps], SI
    )

    [outline], (soffit, top) = paths(figure, "concrete"), paths(figure, "ply")
    (left, upper), (right, lower) = outline.min(axis=0), outline.max(axis=0)
    assert (soffit[:, 0] - left) / (right - left) * 9000 == pytest.approx([1000, 8000], abs=2)
    assert soffit[0, 1] > lower
    assert top[0, 1] == pytest.approx(upper, abs=2)
    assert len(paths(figure, "shear")) == 10


def test_a_capacity_far_above_the_demand_is_still_drawn(build):
    [profile] = build().assessed().assessment.profiles

    [figure] = plotted(replace(profile, capacity=10 * profile.capacity))

    curve, _legend = paths(figure, "before")
    assert len(curve) == len(profile.x)


def test_a_gap_in_a_profile_breaks_the_line(build):
    [profile] = build().assessed().assessment.profiles
    gapped = replace(profile, capacity=np.where(profile.x == 4500, np.nan, profile.capacity))

    [figure] = plotted(gapped)

    *curve, _legend = paths(figure, "before")
    assert [len(run) for run in curve] == [18, 18]
    assert plotted(replace(profile, demand=profile.demand * np.nan)) == []
