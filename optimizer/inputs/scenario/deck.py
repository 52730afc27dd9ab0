"""A scenario's [deck] and [rating]: the girders of a bridge, their shares of the traffic, and its rated loads."""

from collections.abc import Iterator
from dataclasses import replace

from optimizer.codes import CODES
from optimizer.inputs.faults import Faults
from optimizer.inputs.members.prestress import read_bonding
from optimizer.inputs.schema.deck import DeckKeys, RatingKeys
from optimizer.inputs.schema.scenario import ScenarioKeys
from optimizer.mechanics import vehicles
from optimizer.mechanics.distribution import rules
from optimizer.messages import Text, say
from optimizer.model.deck import Deck, Girder, Layout, RatedLoad, RatingBasis, Shares
from optimizer.model.loads import GirderName, Load
from optimizer.model.member import Member
from optimizer.model.scenario import Scenario

NARROWEST_ROADWAY = 3000.0
_OVERLAP = 1.01
"""A flange may be this many times its girder's spacing, as both are rounded on drawings."""


def with_deck(scenario: Scenario, keys: ScenarioKeys, faults: Faults) -> Scenario:
    """The scenario as a whole bridge, where it has a [deck]."""
    _refuse_misplaced_keys(scenario, keys, faults)
    if keys.deck is None or faults.found:
        return scenario
    layout = _layout(keys.deck, scenario.member, faults)
    scenario = _with_traffic(scenario, keys, faults)
    names = _rated(keys, layout, faults)
    if faults.found:
        return scenario
    shares, method = _distribution(scenario, keys.deck, layout, names, faults)
    girders = tuple(_girder(name, scenario, keys, layout, faults) for name in names)
    if keys.rating and keys.rating.as_before and not any(girder.member.damage for girder in girders):
        faults.add("rating.as_before", say("before-damage-no-damage"))
    return replace(scenario, deck=Deck(layout, girders, shares, method))


def _refuse_misplaced_keys(scenario: Scenario, keys: ScenarioKeys, faults: Faults) -> None:
    if keys.rating and not CODES[keys.code].rates_bridges:
        faults.add(
            "rating",
            say("deck-code-does-not-rate", codes=[c.name for c in CODES.values() if c.rates_bridges]),
        )
    elif keys.rating and not keys.deck:
        faults.add("deck", say("deck-needed-for-rating"))
    if keys.deck and (keys.demands or scenario.kind != "beam"):
        faults.add("deck", say("deck-with-demands" if keys.demands else "deck-of-other-kind"))
    if keys.deck and any(work.frp_bars for work in keys.options.replacement):
        faults.add("options.replacement", say("deck-with-frp-bars"))
    for k, cut in enumerate(keys.cuts, 1):
        if cut.girder and keys.deck is None:
            faults.add(f"cuts.{k}.girder", say("deck-missing"))
    for k, load in enumerate(keys.loads, 1):
        if load.girder and (keys.deck is None or load.kind == "traffic"):
            faults.add(f"loads.{k}.girder", say("deck-shares-traffic" if keys.deck else "deck-missing"))
        if load.share and keys.deck:
            faults.add(f"loads.{k}.share", say("deck-shares-traffic"))


def _layout(keys: DeckKeys, member: Member, faults: Faults) -> Layout:
    section, of_slab, of_girders = member.section, ("width", "roadway"), ("girders", "spacing", "kerb")
    is_slab = section.shape == "slab"
    needed, foreign = (of_slab, (*of_girders, "diaphragms", "exterior")) if is_slab else (of_girders, of_slab)
    for name in (
        *(n for n in needed if getattr(keys, n) is None),
        *sorted(keys.model_fields_set & {*foreign}),
    ):
        missing = name in needed
        faults.add(
            f"deck.{name}", say("deck-keys-of-slab" if is_slab else "deck-keys-of-girders", missing=missing)
        )
    faults.raise_any()
    if is_slab:
        layout = Layout(keys.roadway or 0.0, width=keys.width or 0.0, skew=keys.skew)
    else:
        count, spacing, kerb = keys.girders or 0, keys.spacing or 0.0, keys.kerb or 0.0
        roadway = (count - 1) * spacing + 2 * kerb
        layout = Layout(roadway, count, spacing, kerb, skew=keys.skew, diaphragms=keys.diaphragms)
    for key, reason in _impossible(layout, member):
        faults.add(key, reason)
    return layout


def _impossible(layout: Layout, member: Member) -> Iterator[tuple[str, Text]]:
    section = member.section
    web, top = max(member.face_width("soffit"), section.web_top_width or 0.0), member.face_width("top")
    if not layout.girders:
        if max(layout.roadway, section.width) > layout.width:
            yield "deck.width", say("deck-narrower-than-roadway")
    elif layout.spacing <= web:
        yield "deck.spacing", say("deck-webs-overlap", spacing=layout.spacing, web=web)
    elif top > _OVERLAP * layout.spacing:
        yield "deck.spacing", say("deck-flanges-overlap", spacing=layout.spacing, flange=top)
    elif layout.kerb <= -layout.spacing / 2:
        yield "deck.kerb", say("deck-kerb-far-inside")
    if layout.roadway < NARROWEST_ROADWAY:
        yield "deck", say("deck-roadway-too-narrow", roadway=layout.roadway, least=NARROWEST_ROADWAY)


def _with_traffic(scenario: Scenario, keys: ScenarioKeys, faults: Faults) -> Scenario:
    """A code that rates bridges brings its own vehicles, unless the scenario has traffic and no [rating]."""
    # What a standard vehicle's note says of lanes that it leaves out does not hold on a deck.
    own = tuple(
        replace(v, note="") if vehicles.is_one_of(v, ("lm1", *vehicles.AMERICAN)) else v
        for v in scenario.vehicles
    )
    if not (keys.rating or (CODES[keys.code].rates_bridges and not own)):
        if not own:
            faults.add("loads", say("deck-without-traffic"))
        return replace(scenario, vehicles=own)
    given, loads = keys.rating or RatingKeys(), vehicles.rated_loads(scenario.member)
    for name in sorted({v.name for v in own} & {v.name for load in loads for v in load.vehicles}):
        faults.add("loads", say("deck-vehicle-rated-already", name=name))
    loads += tuple(
        RatedLoad(v.name, None, (v,), sum(v.trains[0].axles) if len(v.trains) == 1 else None) for v in own
    )
    rating = RatingBasis(
        given.target, loads, given.condition, given.adtt, given.overlay_measured, as_before=given.as_before
    )
    return replace(scenario, rating=rating, vehicles=rating.target_vehicles)


def _rated(keys: ScenarioKeys, layout: Layout, faults: Faults) -> list[GirderName]:
    rated = keys.deck.rated if keys.deck else "both"
    names = [name for name in layout.kinds if rated in (name, "both")]
    named = [
        ("deck.rated", rated),
        ("deck.interior", "interior" if keys.deck and keys.deck.interior.model_fields_set else None),
        *((f"loads.{k}.girder", load.girder) for k, load in enumerate(keys.loads, 1)),
        *((f"cuts.{k}.girder", cut.girder) for k, cut in enumerate(keys.cuts, 1)),
    ]
    for key, name in named:
        if name not in (None, "both", *layout.kinds):
            faults.add(key, say("deck-has-no-such-girder", name=name))
    return names


def _distribution(
    scenario: Scenario, keys: DeckKeys, layout: Layout, names: list[GirderName], faults: Faults
) -> tuple[dict[GirderName, Shares], Text]:
    """Shares that the scenario gives go before those of a rule."""
    given: dict[GirderName, Shares] = {}
    for name in layout.kinds:
        moment, shear = getattr(keys, name).moment, getattr(keys, name).shear
        if moment and shear:
            given[name] = Shares(moment, shear)
            even = 1 / layout.girders if layout.girders else scenario.member.section.width / layout.width
            if min(moment, shear) < even:
                faults.warn(say("deck-share-below-even", girder=name, share=min(moment, shear), even=even))
        elif moment or shear:
            faults.stop(f"deck.{name}", say("deck-half-the-shares"))
    if given.keys() >= set(names):
        return given, say("deck-shares-given")
    try:
        found, method = rules.distribute(layout, scenario.member, scenario.vehicles, bool(scenario.rating))
    except ValueError as error:
        tables = [f"[deck.{name}]" for name in names if name not in given]
        faults.stop("deck", say("deck-give-the-shares", reason=error, tables=tables))
    return found | given, say("deck-method", method=method, given=list(given))


def _girder(
    name: GirderName, scenario: Scenario, keys: ScenarioKeys, layout: Layout, faults: Faults
) -> Girder:
    member, loads = scenario.member, tuple(load for load in scenario.loads if load.girder in (None, name))
    flange = keys.deck.exterior.flange_width if keys.deck else None
    if name == "exterior":
        member = _exterior(member, flange, layout, faults)
    loads += _rest_of_slab(name, member, flange is not None, layout, scenario.unit_weight)
    bonding = read_bonding(keys, member, loads, scenario.unit_weight, faults)
    member = replace(member, damage=tuple(d for d in member.damage if d.girder in (None, name)))
    count, repaired = layout.count(name, member), getattr(keys.deck, name).repaired
    if repaired and not (
        keys.rating and keys.rating.as_before and keys.target_rating <= 1 and not keys.corrosion
    ):
        faults.add(f"deck.{name}.repaired", say("deck-repaired-needs-target"))
    elif repaired and repaired > count:
        faults.add(f"deck.{name}.repaired", say("deck-repaired-too-many", count=count))
    return Girder(name, repaired or count, member, loads, bonding)


def _exterior(member: Member, flange: float | None, layout: Layout, faults: Faults) -> Member:
    """Where its flange is not given, it counts no further out than the kerb."""
    section = member.section
    web = section.precast.top_width if section.precast else max(section.width, section.web_top_width or 0.0)
    if flange and (not section.flange_width or flange < web):
        faults.add("deck.exterior.flange_width", say("deck-exterior-flange"))
    if not section.flange_width:
        return member
    width = flange or min(section.flange_width, layout.spacing / 2 + max(layout.kerb, web / 2))
    return replace(member, section=replace(section, flange_width=width))


def _rest_of_slab(
    name: GirderName, member: Member, edge_known: bool, layout: Layout, unit_weight: float
) -> tuple[Load, ...]:
    """The weight of the slab that a girder carries beyond the flange that counts for its strength.

    An exterior girder's slab reaches at least to the kerb. Unless its edge is known, it is also as wide as a bay.
    """
    section, carried = member.section, layout.spacing
    if name == "exterior":
        carried = max(layout.spacing / 2 + layout.kerb, 0.0 if edge_known else layout.spacing)
    weight = (carried - section.flange_width) * section.flange_thickness * unit_weight
    if not weight or carried <= _OVERLAP * section.flange_width:
        return ()
    return (Load("permanent", weight, 0.0, member.length, girder=name, before_deck=bool(section.precast)),)
