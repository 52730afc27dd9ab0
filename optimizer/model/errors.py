"""The error that bad input raises."""

from optimizer.messages import SI, Message, Text, Units, worded


class InputError(ValueError):
    """Input that cannot be used. Each fault names its file, its place and the remedy.

    `messages` holds the faults as data, and `faults` as text in the reader's `units`.
    """

    def __init__(self, *messages: Text, units: Units = SI) -> None:
        self.messages, self.units = messages, units
        self.faults = tuple(worded(message, units) for message in messages)
        super().__init__(*self.faults)

    def in_units(self, units: Units) -> "InputError":
        """The same faults for another reader, as once a scenario's `units` are known."""
        return InputError(*self.messages, units=units)

    def __str__(self) -> str:
        return "\n".join(self.faults)


def reason_of(error: Exception) -> Text:
    """The message of `ValueError(say(...))`, or the text of any other error."""
    first = error.args[0] if error.args else None
    return first if isinstance(first, Message) else str(error)
