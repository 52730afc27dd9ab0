"""Persson and Stigsson's (2011) bridge, with the sizes that they fixed set free."""

from dataclasses import replace

import optimizer
from optimizer.inputs.scenario import load

PUBLISHED = 7_800 + 7.7 * 4_568


def test_only_the_search_differs_from_the_study():
    free, study = load("odensberg-2011-free"), load("odensberg-2011")
    # Compared as text, because a price that is not known is NaN.
    assert repr(replace(free, name=study.name, source=study.source, space=study.space)) == repr(study)


def test_it_saves_a_fifth_of_the_published_cost():
    content = optimizer.run("odensberg-2011-free", top=1).to_dict()
    assert content["search"]["proven_cheapest"]
    assert content["designs"][0]["cost"]["total"] <= 0.8 * PUBLISHED
