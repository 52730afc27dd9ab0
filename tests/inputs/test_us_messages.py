"""A scenario with units = "us" gets its faults and warnings in US units. 1 in = 25.4 mm and 1 ft = 12 in."""

import pytest

from optimizer import InputError
from optimizer.inputs import batch
from optimizer.inputs.scenario import load
from optimizer.inputs.scenario.schedule import read_schedule
from optimizer.messages import US

BEAM = """units = "us"
code = "aci-440.2r-17"
exposure = "interior"
member.spans = ["24 ft"]
section = { shape = "rectangle", width = "12 in", height = "24 in" }
concrete.strength = "5 ksi"
bars = [{ depth = "21.5 in", count = 3, size = "#9", yield_strength = "60 ksi" }]
loads = [{ kind = "permanent", uniform = "1 kip/ft" }, { kind = "variable", point = "10 kip", at = "12 ft" }]
catalog.shipped = ["generic"]
"""


def written(folder, old="", new=""):
    path = folder / "beam.toml"
    path.write_text(BEAM.replace(old, new), encoding="utf-8")
    return path


def refused(read, *arguments):
    with pytest.raises(InputError) as caught:
        read(*arguments)
    return caught.value


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"12 ft"', '"30 ft"', "loads.2.at: 30'-0\" lies beyond the member, which ends at 24'-0\""),
        ('"21.5 in"', '"25 in"', "25 in puts the bars below the soffit of a section 24 in high"),
        ('"24 in"', '"24000 in"', "'24000 in' is not between 0.7874 and 590.6 in. Did you mean 24 in?"),
        ('"5 ksi"', '"5 psi"', "'5 psi' is not between 0.7252 and 13.05 ksi. Did you mean 5 ksi?"),
        ('"12 in"', "12", 'section.width: 12 has no unit; write "12 in"'),
        ("count = 3", "count = 30", "30 in² is over 8 % of the concrete"),
    ],
)
def test_a_fault_is_worded_in_us_units(tmp_path, old, new, words):
    assert words in str(refused(load, written(tmp_path, old, new)))


def test_a_fault_keeps_its_place_and_figures_as_data(tmp_path):
    path = written(tmp_path, '"12 ft"', '"30 ft"')
    [fault] = refused(load, path).messages

    assert (fault.value("file"), fault.value("key")) == (str(path), "loads.2.at")
    assert fault.value("reason").value("x") == pytest.approx(30 * 304.8)
    assert "9.144 m lies beyond" in str(fault)


def test_warnings_and_changed_rules_follow_the_units(tmp_path):
    path = written(tmp_path, '"12 ft" }]', '"3 ft" }]\nrules.ply_stagger = "254 mm"')
    scenario = load(path)

    assert scenario.warnings[0].text(US).startswith("A point load at 3'-0\" lies within twice the height")
    assert scenario.overrides[0].value == "10 in"


def test_a_batch_takes_the_units_of_its_base(tmp_path):
    (table := tmp_path / "batch.csv").write_text("name,loads.2.at [ft]\nB1,30\n")
    [member] = batch.members(table, written(tmp_path), ())

    assert "row 2: loads.2.at: 30'-0\" lies beyond the member, which ends at 24'-0\"" in member().faults[0]


def test_a_schedule_takes_the_units_of_its_scenario(tmp_path):
    scenario = written(tmp_path)
    (table := tmp_path / "parts.csv").write_text(
        f'product,length [in]\n"{load(scenario).products[0].name}",1\n'
    )

    assert "row 2, column 'length [in]': 1 in is not between" in str(
        refused(read_schedule, table, scenario, ())
    )
