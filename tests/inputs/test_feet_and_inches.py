"""Lengths are read and written as US drawings give them."""

import random

import pytest

from optimizer.inputs import units
from optimizer.messages import SI, US


@pytest.mark.parametrize(
    ("written", "inches"),
    [
        *((text, 294) for text in ("24'-6\"", "24' 6\"", "24'6\"", "24' - 6''", "24’–6”", "24′6″", "24'-6")),
        *((text, 294) for text in ("24 ft 6 in", "24 ft. 6 in.", "24 Feet 6 Inches", "24.5'")),
        *((text, 294.5) for text in ("24'-6 1/2\"", "24'-6-1/2\"", "24'-6½\"", "24'-6.5\"")),
        *(
            ("0'-0 1/8\"", 0.125),
            ("2'-3/4\"", 24.75),
            ("11/16 in", 0.6875),
            ('1 1/8"', 1.125),
            ("1'005 in", 1005),
        ),
    ],
)
@pytest.mark.parametrize("decimal", [None, ",", "unknown"])
def test_reading(written, inches, decimal):
    assert units.parse(written, "length", decimal) == pytest.approx(25.4 * inches)


@pytest.mark.parametrize("written", ["24'-12\"", "24'-6 3/2\"", '1/3"', "24.5'-6\"", "1/2", "24'-6 mm"])
def test_what_no_drawing_would_show_is_refused(written):
    with pytest.raises(ValueError, match="feet and inches"):
        units.parse(written, "length")


@pytest.mark.parametrize(
    ("inches", "written"),
    [(347, "28'-11\""), (11.99, "1'-0\""), (0.5, "0'-0 1/2\""), (-18.25, "-1'-6 1/4\""), (-0.01, "0'-0\"")],
)
def test_writing(inches, written):
    assert US.position(25.4 * inches) == US.length(25.4 * inches) == written


def test_metres_name_their_unit_only_as_a_length():
    assert (SI.position(8800), SI.length(8800)) == ("8.8", "8.8 m")


def test_what_is_written_reads_back_within_a_sixteenth():
    draw = random.Random(1)
    for length in (draw.uniform(0, 60_000) for _ in range(500)):
        assert units.parse(US.position(length), "length") == pytest.approx(length, abs=25.4 / 16)
