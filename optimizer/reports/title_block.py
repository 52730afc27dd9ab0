"""Whose calculation this is, and of which inputs."""

from optimizer._version import __version__
from optimizer.messages import Text, say
from optimizer.model.input_hash import input_hash
from optimizer.model.scenario import Override, Scenario
from optimizer.reports.render import Facts


def title_block(scenario: Scenario, command: str) -> Facts:
    rows = {
        "Project": scenario.project,
        "Author": scenario.author,
        "Program": f"frp-optimizer {__version__}, {command}",
        "Input hash": input_hash(scenario),
    }
    return Facts([(label, text) for label, text in rows.items() if text], inline=True)


def footer(block: Facts) -> str:
    """The program and the input hash of a title block, for the foot of every printed page."""
    (_, program), (_, hashed) = block.rows[-2:]
    return f"{program}; input hash {hashed}"


def override(change: Override) -> Text:
    """A rule of the code that the scenario changes."""
    return say(
        "rule-overridden",
        name=change.name,
        meaning=change.meaning,
        value=change.value,
        default=change.default,
    )
