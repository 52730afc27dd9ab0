"""What must hold under every code, on seeded random beams."""

import random
import re

import pytest
from beams import (
    LULEA,
    STRENGTHENING,
    axial,
    bars,
    beam,
    changed,
    failed,
    flexure,
    point,
    shear,
    stirrups,
    uniform,
    verdicts,
)

from optimizer.codes import CODES
from optimizer.inputs.scenario import load
from optimizer.members.beam import checker
from optimizer.members.beam.analysis import BeamAnalysis

pytestmark = [pytest.mark.parametrize("code", STRENGTHENING), pytest.mark.parametrize("seed", range(3))]


class Sample:
    """A doubly reinforced beam with a point load off centre, a flexural part and wraps."""

    def __init__(self, code, seed):
        pick = random.Random(seed)
        self.code, self.span, self.height = (
            code,
            pick.randrange(5000, 8000, 200),
            pick.randrange(500, 750, 50),
        )
        self.steel = pick.randrange(900, 1500), pick.randrange(250, 500)
        self.strength = pick.randrange(22, 48)
        self.loads = pick.uniform(5, 12), pick.uniform(5, 12), pick.uniform(20, 50)
        self.at, self.ends = (
            pick.uniform(0.2, 0.4) * self.span,
            (pick.uniform(20, 200), pick.uniform(20, 200)),
        )
        self.product = ("Plate 80", "Fabric", "Strip")[seed % 3]
        self.wraps = {
            "width": pick.choice([100, 150]),
            "gap": pick.choice([0, 60]),
            "layers": pick.choice([1, 2]),
        }

    def keys(self, live=1.0, mirrored=False, upside_down=False, face=None, wrap="u-wrap"):
        sign, span = -1 if upside_down else 1, self.span
        depths = (self.height - 50, 50)[::sign]
        left, right = self.ends[:: -1 if mirrored else 1]
        face = face or ("top" if upside_down else "soffit")
        dead, spread, single = (sign * load for load in self.loads)
        return beam(
            self.code,
            member={"spans": [f"{span} mm"]},
            section={"height": f"{self.height} mm"},
            concrete={"strength": f"{self.strength} MPa"},
            bars=[bars(area, depth) for area, depth in zip(self.steel, depths, strict=True)],
            stirrups=[stirrups(57, 220)],
            loads=[
                uniform("permanent", dead),
                uniform("variable", live * spread),
                point("variable", live * single, span - self.at if mirrored else self.at),
            ],
            design=[
                flexure(self.product, left, span - right, face=face),
                shear("Fabric", 0, span, face=wrap, **self.wraps),
            ],
        )


@pytest.fixture
def sample(code, seed):
    return Sample(code, seed)


def used(keys):
    return {name: check["utilisation"] for name, check in verdicts(keys).items()}


def bending(found):
    return found.get("flexure") or found["tension-force"]


def test_more_load_never_lowers_a_utilisation(sample):
    """An end's length and the forces there are read at the last crack, which moves with the load."""
    light, heavy = used(sample.keys()), used(sample.keys(live=1.3))
    assert {name for name in light if heavy[name] < light[name] - 1e-9} <= {"end-force", "end-anchorage"}
    assert bending(heavy) > bending(light)
    assert heavy["shear"] > light["shear"]


def test_units_do_not_matter(sample):
    sizes = {
        "mm": ("in", 25.4),
        "mm2": ("in2", 25.4**2),
        "MPa": ("psi", 0.00689475729),
        "kN": ("kip", 4.44822162),
    }
    sizes["kN/m"] = "kip/ft", 4.44822162 / 0.3048

    def converted(value):
        if isinstance(value, dict):
            return {name: converted(item) for name, item in value.items()}
        if isinstance(value, list):
            return [converted(item) for item in value]
        found = re.fullmatch(r"([\d.]+) (mm2?|MPa|kN|kN/m)", str(value))
        return f"{float(found[1]) / sizes[found[2]][1]:.12f} {sizes[found[2]][0]}" if found else value

    assert used(converted(sample.keys())) == pytest.approx(used(sample.keys()), rel=1e-5)


def test_a_mirrored_beam_has_the_same_utilisations(sample):
    assert used(sample.keys(mirrored=True)) == pytest.approx(used(sample.keys()), rel=1e-6)


def test_a_beam_upside_down_under_reversed_load_has_the_same_utilisations(sample, code):
    upright, turned = (sample.keys(upside_down=flag, wrap="full-wrap") for flag in (False, True))
    if code == LULEA:  # which has FRP on the soffit only
        upright, turned = changed(upright, design=None), changed(turned, design=None)
    # Neither rule has a mirror image: a support that holds the beam down is not compressed, and lift has no limit.
    rules = {name: "off" for name in ("shear_at_d", "deflection") if name in CODES[code].rules}
    assert used(changed(turned, rules=rules)) == pytest.approx(used(changed(upright, rules=rules)), rel=1e-6)


def test_frp_on_the_compressed_face_earns_nothing(sample):
    bare, wrong = verdicts(changed(sample.keys(), design=None)), verdicts(sample.keys(face="top"))
    for name in bare.keys() & {"flexure", "tension-force", "steel-stress", "crack-width", "deflection"}:
        assert wrong[name]["utilisation"] == pytest.approx(bare[name]["utilisation"], rel=1e-4)


def test_frp_earns_nothing_beyond_its_ends(sample):
    keys = sample.keys()
    short = [
        flexure(sample.product, 0.6 * sample.span, sample.span),
        shear("Fabric", 2000, sample.span, gap=0),
    ]
    bare, found = used(changed(keys, design=None)), used(changed(keys, design=short))
    assert (bending(found), found["shear"]) == pytest.approx((bending(bare), bare["shear"]), rel=1e-9)


def test_wraps_never_lower_the_shear_resistance(sample):
    assert used(sample.keys())["shear"] <= used(changed(sample.keys(), design=None))["shear"]


def test_axial_tension_lowers_what_the_beam_carries(sample):
    keys = changed(sample.keys(), stirrups=None)
    plain, pulled = used(keys), used(changed(keys, loads=[*keys["loads"], axial(60)]))
    assert bending(pulled) > bending(plain)
    assert pulled["shear"] >= plain["shear"]


def test_the_order_of_bars_loads_and_parts_does_not_matter(sample):
    keys = sample.keys()
    backward = {name: keys[name][::-1] for name in ("bars", "loads", "design")}
    assert used(changed(keys, **backward)) == pytest.approx(used(keys), rel=1e-7)


def test_a_weaker_surface_or_a_harsher_exposure_never_helps(sample):
    keys = sample.keys()
    sound = used(keys)
    for worse in ({"concrete": {"pull_off_strength": "1.5 MPa"}}, {"exposure": "aggressive"}):
        found = used(changed(keys, **worse))
        assert bending(found) >= bending(sound) - 1e-9
        assert found["shear"] >= sound["shear"] - 1e-9


def test_a_gross_overload_fails_whatever_is_bonded(sample):
    assert failed(verdicts(sample.keys(live=30))) >= {bending(verdicts(sample.keys()))["id"], "shear"}


def test_a_rating_skips_no_check_of_strength(sample):
    scenario = load(sample.keys(live=1.5))
    analysis = BeamAnalysis(scenario, checker.ends_of(scenario.design))

    def strengths(on):
        found = checker.check(on, scenario.design).results()
        return [(check.id, check.utilisation) for check in found if check.kind == "strength"]

    assert strengths(analysis.for_rating()) == strengths(analysis) != []
