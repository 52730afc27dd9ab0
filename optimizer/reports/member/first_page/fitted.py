"""Page one, cut down until it holds on one sheet."""

from optimizer.messages import Text, Units
from optimizer.model.results.findings import Findings
from optimizer.reports.member.first_page import content
from optimizer.reports.member.first_page.room import Room, clipped, ever_less
from optimizer.reports.render import Block, Facts, Group, Heading, Html, page

MOST_WORDS = 300
"""With every figure, the labels of the elevation and the foot of the page."""
_MOST_LINES = 56
"""Letter, the shorter sheet, has 62. The rest is for margins and signatures. If need be, the elevation shrinks."""
_FOOT_WORDS, _HEAD_WORDS = 9, 10


def first_page(findings: Findings, units: Units) -> Group:
    return _page(findings, room_on_a_sheet(findings, units), units)


def room_on_a_sheet(findings: Findings, units: Units) -> Room:
    for room in ever_less():
        words, lines = page.extent([_page(findings, room, units)], units)
        if words + _FOOT_WORDS <= MOST_WORDS and lines <= _MOST_LINES:
            break
    return room


def _page(findings: Findings, room: Room, units: Units) -> Group:
    lines = (page.tag("p", f"{step} by, date") for step in ("Prepared", "Checked"))
    blocks: list[Block] = [Heading(clipped(findings.scenario.name, _HEAD_WORDS), 1), _whose(findings)]
    blocks += [content.verdict(findings, room, units), *content.elevation(findings, room, units)]
    blocks += [
        *content.body(findings, room, units, "overleaf"),
        Html(page.tag("div", *lines, look="signatures")),
    ]
    return Group(blocks, "first-page")


def _whose(findings: Findings) -> Facts:
    """The foot of the page has the program and the input hash."""
    scenario = findings.scenario
    named: dict[Text, str] = {"Project": scenario.project, "Author": scenario.author}
    rows = [(label, clipped(text, _HEAD_WORDS)) for label, text in named.items() if text]
    return Facts(rows, inline=True)
