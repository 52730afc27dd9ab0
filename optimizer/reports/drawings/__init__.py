"""The contractor's sheets, which carry no price: drawing.html and drawing.dxf.

A kind of member supplies its `Contents` through `MemberReport.sheets`, and `files` makes one set of any number of them:

    view = Drawing(caption="Section 1", scale=Paper(units).scale_for(across=400, down=400, room=(500, 300)))
    view.box("concrete", 0, 0, 400 / view.scale, 400 / view.scale)
    Rows(view, level=400 / view.scale, pitch=30).chain([0, 400 / view.scale], ["400"], foot=400 / view.scale)
    files([Contents(scenario, [view], [Schedule("Pieces", ["Mark", "Pieces"], [["J1", "4"]])], notes)])

Views are drawn in pixels, and their `scale` takes them back to true size in CAD. `annotation` adds dimensions and
marks that keep clear of each other, `schedules` lists pieces and products, and `notes` has the site's notes.
"""

from collections.abc import Sequence

from optimizer.reports.drawings import dxf, html
from optimizer.reports.drawings.contents import Contents, Notes, Schedule
from optimizer.reports.drawings.paper import Paper

__all__ = ["Contents", "Notes", "Paper", "Schedule", "files"]


def files(members: Sequence[Contents]) -> dict[str, bytes]:
    """One set of drawings, in the units of the first member. Each member starts on a new sheet."""
    return {"drawing.html": html.render(members), "drawing.dxf": dxf.render(members)}
