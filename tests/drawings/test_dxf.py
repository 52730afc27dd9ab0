"""drawing.dxf, read back with ezdxf and held to results.json."""

import io
import re
from dataclasses import replace

import ezdxf
import pytest

from optimizer.reports import drawings

LAYERS = {"flexure": "FRP-FLEXURE", "shear": "FRP-SHEAR", "anchorage": "FRP-CLAMPS"}


def opened(text):
    return ezdxf.read(io.StringIO(text))


def parts(drawn):
    return drawn.result.to_dict()["designs"][0]["parts"]


def test_the_audit_finds_nothing(drawn):
    document = opened(drawn.dxf)

    audit = document.audit()

    assert (audit.errors, audit.fixes) == ([], [])
    assert document.units == (1 if drawn.scenario.units == "us" else 4)
    assert {entity.dxf.layer for entity in document.modelspace()} <= {
        layer.dxf.name for layer in document.layers
    }


def test_dimensions_measure_the_parts_of_the_results(drawn):
    dimensions = opened(drawn.dxf).modelspace().query("DIMENSION")

    for number, part in enumerate(parts(drawn), 1):
        own = [found for found in dimensions if re.match(rf"[A-Z]{number}a?:", found.dxf.text)]
        assert own
        for found in own:
            ends = [drawn.unit * point.x for point in (found.dxf.defpoint2, found.dxf.defpoint3)]
            assert ends == pytest.approx([part["start_mm"], part["end_mm"]], abs=1e-3)
            assert drawn.unit * found.get_measurement() == pytest.approx(ends[1] - ends[0])
        if part["spacing_mm"] and part["gap_mm"]:
            run = (part["count"] - 1) * part["spacing_mm"]
            assert any(drawn.unit * found.get_measurement() == pytest.approx(run) for found in dimensions)


def test_every_dimension_shows_what_it_measures(drawn):
    """To half of the step that it is rounded to: a mm, which a cut length is rounded up to, or 1/8 in."""
    for dimension in opened(drawn.dxf).modelspace().query("DIMENSION"):
        [shown] = dimension.get_geometry_block().query("MTEXT")
        if drawn.unit == 1:
            figure, step = float(shown.text.split()[-1]), 2.0
        else:
            found = re.search(r"""(?:(\d+)'-)?(\d+(?![/\d]))? ?(?:(\d+)/(\d+))?"$""", shown.text)
            feet, inches, above, below = (int(group or 0) for group in found.groups())
            figure, step = 12 * feet + inches + above / (below or 1), 1 / 8
        assert figure == pytest.approx(dimension.get_measurement(), abs=step / 2)


def test_the_elevation_holds_every_strip_at_true_size(drawn):
    space = opened(drawn.dxf).modelspace()
    outline = [
        drawn.unit * point for point in space.query("LWPOLYLINE[layer=='CONCRETE']")[0].vertices_in_wcs()
    ]
    lowest = min(point.y for point in outline)
    assert max(point.x for point in outline) == pytest.approx(drawn.scenario.member.length)
    heights = [
        h for haunch in drawn.scenario.member.haunches for h in (haunch.start_height, haunch.end_height)
    ]
    assert -lowest == pytest.approx(max([drawn.scenario.member.section.height, *heights]))

    for part in (part for part in parts(drawn) if part["role"] != "flexure"):
        lines = space.query(f"LWPOLYLINE[layer=='{LAYERS[part['role']]}']")
        centres = (
            drawn.unit * sum(line.vertices_in_wcs(), start=ezdxf.math.Vec3()) / len(line) for line in lines
        )
        inside = [at for at in centres if at.y > lowest and part["start_mm"] < at.x < part["end_mm"]]
        assert len(inside) == part["count"]


def test_a_name_is_no_control_code(draw):
    contents = draw("girder").contents
    named = replace(contents, scenario=replace(contents.scenario, project="Ås 梁 %%c\n0\nEOF"))

    document = opened(drawings.files([named])["drawing.dxf"].decode())

    assert "Ås 梁 %%%%%%c 0 EOF" in [text.dxf.text for text in document.modelspace().query("TEXT")]
    assert not document.audit().has_errors
