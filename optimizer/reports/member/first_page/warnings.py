"""The warnings that call for action, gravest first and in few words.

A warning calls for action unless it is listed here as being for information, so a new one is never lost. Its short
form is the wording `short-<id>`, and one with no such wording stands as it is.
"""

from collections.abc import Iterable
from typing import cast

from optimizer.messages import Message, Text, say
from optimizer.messages.placeholders import wordings

FOR_INFORMATION = frozenset({
    "aci-inch-pound", "aci-nsm-in-shear", "aci-with-traffic", "cnr-bond-factors", "cnr-borrowed-rules",
    "design-outside-tests", "ec2-bent-up-bars", "ec2-deep-flange", "fib-exposure", "likely-strengths",
    "lulea-basis", "mean-models", "nbr-basalt", "token-prestress",
    # The verdict names an advisory limit that is exceeded, and the line on what to confirm names a product.
    "advice-with-limit", "advice-with-no-limit", "product-figures-recalled",
})  # fmt: skip
GRAVE = frozenset({
    "column-shear-unbalanced", "before-damage-below-one", "service-iii-exceeded",
    "concrete-too-weak-for-bond", "forces-factored-low", "forces-no-equilibrium",
    "forces-out-of-plane-large", "forces-shear-sign", "given-force-below-code", "insulation-needed",
    "mean-debonding-off", "nbr-shear-off", "top-frp-over-support", "fibre-anchors-under-hogging",
    "side-plates-off-centre",
})  # fmt: skip
_OF_MONEY = ("quote-", "rate-", "product-not-quoted", "anchors-left-unpriced", "nbr-only-frp-priced")


def calling_for_action(warnings: Iterable[Text]) -> list[Text]:
    """Those with the same short form are given once."""
    kept = (warning for warning in warnings if calls_for_action(warning))
    return list(dict.fromkeys(map(_short, sorted(kept, key=_rank))))


def calls_for_action(warning: Text) -> bool:
    warning = without_girder(warning)
    return not (isinstance(warning, Message) and warning.id in FOR_INFORMATION)


def _rank(warning: Text) -> int:
    """Safety comes before money."""
    warning = without_girder(warning)
    if not isinstance(warning, Message) or warning.id in GRAVE:
        return 0
    return 2 if warning.id.startswith(_OF_MONEY) else 1


def _short(warning: Text) -> Text:
    warning = without_girder(warning)
    if isinstance(warning, Message) and f"short-{warning.id}" in wordings():
        return say(f"short-{warning.id}")
    return warning


def topic(note: Text) -> Text:
    """What a note asks to have confirmed: the wording `topic-<id>`, or else the note itself."""
    note = without_girder(note)
    if isinstance(note, Message) and f"topic-{note.id}" in wordings():
        return say(f"topic-{note.id}")
    return note


def without_girder(warning: Text) -> Text:
    if isinstance(warning, Message) and warning.id == "deck-of-girder":
        return cast(Text, warning.value("text"))
    return warning
