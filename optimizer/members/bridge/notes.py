"""What the result of a whole bridge rests on, and what it leaves out, beyond those of its girders."""

from collections.abc import Iterator, Mapping, Sequence

from optimizer.messages import Text, say
from optimizer.model.deck import Deck
from optimizer.model.loads import GirderName
from optimizer.model.results.findings import NotChecked
from optimizer.model.scenario import Scenario


def merged(of_girders: Mapping[GirderName, Sequence[Text]]) -> tuple[Text, ...]:
    """What holds for every girder is said once. The rest names its girder."""
    said = (
        text
        if all(text in other for other in of_girders.values())
        else say("deck-of-girder", girder=name, text=text)
        for name, texts in of_girders.items()
        for text in texts
    )
    return tuple(dict.fromkeys(said))


def warnings(scenario: Scenario) -> Iterator[Text]:
    assert scenario.deck
    deck = scenario.deck
    for name in _unrated(deck):
        yield say("deck-girder-not-rated", girder=name)
    if any(girder.name == "exterior" for girder in deck.girders) and not any(
        k.girder for k in scenario.loads
    ):
        yield say("deck-exterior-same-loads")
    for load in scenario.rating.loads if scenario.rating else ():
        if not load.vehicles[0].dynamic:
            yield say("rating-no-dynamic-allowance", name=load.name)


def assumptions(scenario: Scenario) -> Iterator[Text]:
    assert scenario.deck
    yield scenario.deck.method
    if len(scenario.member.spans) > 1:
        yield say("deck-worst-span")
    for girder in scenario.deck.girders:
        if (flange := girder.member.section.flange_width) != scenario.member.section.flange_width:
            yield say("deck-flange-counted", girder=girder.name, flange=flange)
        for load in girder.loads:
            if load not in scenario.loads:
                yield say("deck-slab-weight-added", girder=girder.name, weight=load.uniform)
    if scenario.rating:
        yield (
            say("before-damage-caps")
            if scenario.rating.as_before
            else say(f"rating-target-{scenario.rating.target}")
        )
        yield say("rating-vehicles")


def not_checked(deck: Deck) -> Iterator[NotChecked]:
    yield from (
        NotChecked(f"{name}-girders", say("deck-girder-not-rated", girder=name)) for name in _unrated(deck)
    )
    if deck.layout.girders:
        yield NotChecked("deck-slab", say("deck-slab-not-checked"))
    else:
        yield NotChecked("edge-strips", say("deck-edges-not-checked"))


def _unrated(deck: Deck) -> list[GirderName]:
    return [name for name in deck.layout.kinds if all(girder.name != name for girder in deck.girders)]
