"""The conditions of a design in a summary of many members, options or codes."""

from collections.abc import Sequence

from optimizer.messages import Text, joined
from optimizer.model.conditions import Condition


def ids(conditions: Sequence[Condition]) -> str:
    """As one cell of a frame."""
    return ", ".join(condition.id for condition in conditions)


def mark(conditions: Sequence[Condition]) -> str:
    """What follows the name or the verdict of a conditional design."""
    return f" (CONDITIONAL: {ids(conditions)})" if conditions else ""


def sentences(conditions: Sequence[Condition]) -> Text:
    return joined(["CONDITIONAL." * bool(conditions), *(condition.text for condition in conditions)], " ")
