"""Persson and Stigsson's (2011) bridge, with the sizes that they fixed set free."""

from dataclasses import replace

from beams import changed

import optimizer
from optimizer.inputs.scenario.reader import from_content, load, opened
from optimizer.studies import member

PUBLISHED = 7_800 + 7.7 * 4_568


def test_only_the_search_differs_from_the_study():
    free, study = load("odensberg-2011-free"), load("odensberg-2011")
    # Compared as text, because a price that is not known is NaN.
    same = {name: getattr(study, name) for name in ("name", "source", "as_typed", "space")}
    assert repr(replace(free, **same)) == repr(study)


def test_it_saves_a_fifth_of_the_published_cost():
    content = optimizer.run("odensberg-2011-free", top=1).to_dict()
    assert content["search"]["proven_cheapest"]
    assert content["designs"][0]["cost"]["total"] <= 0.8 * PUBLISHED


def test_standard_practice_still_saves_a_tenth_with_anchors_priced_alike():
    """The published wraps, 500 mm apart over 7.7 m, are 15 with two anchors each."""
    content, file, folder = opened("odensberg-2011-free")
    search = {"practice": "standard", "zones": None, "shear_anchorages": ["bond", "mechanical"]}
    keys = changed(content, search=search, costs={"anchor": "500 SEK"})
    (best,) = member.run(from_content(keys, file, folder), top=1).designs
    assert [condition.id for condition in best.conditions] == ["specialist-anchor"]
    assert best.cost.total <= 0.9 * (PUBLISHED + 30 * 500)
