"""A budget's programme in words, and on screen."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import ceil

from optimizer.messages import Text, Units, joined, worded
from optimizer.model.results.budget import Bridge, OptionSummary, Programme, Upgrade
from optimizer.reports.batch import terminal
from optimizer.reports.batch.answer import abridged, advice_exceeded, conditional
from optimizer.reports.figures import counted, money
from optimizer.reports.options import answer
from optimizer.reports.render import MONEY, Block, Column, Gap, Heading, Statement, Table

NEXT = "What the next money would buy"
_UPGRADES_SHOWN = 5
_FATES = {"nothing": "safe without works", "posting": "to be given a load limit", "closure": "to be closed"}


def name(option: OptionSummary) -> str:
    if not option.safe:
        return "UNSAFE, even if closed"
    held = answer.ON_CONDITIONS * option.is_conditional
    return answer.marked(option.name, option.designer) + held + answer.OVER_ADVICE * option.exceeds_advice


def dated(option: OptionSummary) -> str:
    return name(option) + f", in year {option.year}" * bool(option.year)


def lines(programme: Programme) -> list[str]:
    return [str(statement.text) for statement in statements(programme)]


def statements(programme: Programme) -> Iterator[Statement]:
    """The verdict first."""
    currency, bridges = programme.currency, programme.rows
    over = advice_exceeded(
        [bridge.name for bridge in bridges if bridge.chosen and bridge.chosen.exceeds_advice]
    )
    held = conditional([bridge.name for bridge in bridges if bridge.funded and bridge.funded.is_conditional])
    yield Statement(
        f"Of {money(programme.budget)} {currency}, {money(programme.spent)} goes to "
        f"{counted(len(programme.funded), 'bridge')} of {len(bridges):,}, for a benefit of "
        f"{money(programme.benefit)} {currency}.{held}{over}",
        "bold",
    )
    if programme.years > 1:
        spent = "; ".join(f"year {year}, {money(amount)}" for year, amount in enumerate(programme.by_year, 1))
        part = money(programme.budget / programme.years)
        yield Statement(f"It comes at {part} a year, from now on, and what is left is kept. Spent: {spent}.")
    if gap := ceil(programme.optimality_gap):
        yield Statement(
            f"The choice is not proven the best, but none gives over {money(gap)} {currency} more."
        )
    else:
        yield Statement("No other choice within the budget gives more.")
    unfunded = [bridge.fallback for bridge in bridges if bridge.fallback and not bridge.funded]
    if kinds := Counter[str](option.kind for option in unfunded):
        yield Statement(
            f"Not funded: {', '.join(f'{kinds[k]:,} {fate}' for k, fate in _FATES.items() if kinds[k])}."
        )
    if any(bridge.funded and bridge.fallback and bridge.fallback.kind != "nothing" for bridge in bridges):
        yield Statement(
            "A funded bridge that falls short needs its load limit or closure until the works are done."
        )
    if signs := sum(option.cost for option in unfunded):
        yield Statement(
            f"The signs of the unfunded bridges cost {money(signs)} {currency}, which is outside the budget."
        )
    if unsafe := abridged([bridge.name for bridge in bridges if bridge.chosen and not bridge.chosen.safe]):
        yield Statement(
            f"UNSAFE even with no traffic, and not funded: {unsafe}. Act on these whatever the budget.", "bad"
        )
    if stated := abridged([b.name for b in bridges if b.funded and b.funded.designer != "frp-optimizer"]):
        yield Statement(f"Funded on the user's figures, which are not checked here: {stated}.")
    if not programme.upgrades:
        yield Statement("More money would buy no more benefit.")


def warnings(bridge: Bridge) -> list[Text]:
    given = (*bridge.omissions, *bridge.chosen.warnings) if bridge.chosen else ()
    return [joined(["Warning: ", warning], "") for warning in given]


def notes(bridges: Sequence[Bridge], units: Units) -> dict[str, list[str]]:
    """Each note with the names of the bridges that it holds for, warnings first."""
    found: dict[str, list[str]] = {}
    for notes_of in (warnings, lambda bridge: bridge.notes):
        for bridge in bridges:
            for note in dict.fromkeys(worded(text, units) for text in notes_of(bridge)):
                found.setdefault(note, []).append(bridge.name)
    return found


def show(programme: Programme) -> None:
    table = Table([Column("Bridge"), Column("Status"), Column("Option"), *_sums("First cost", "Benefit")])
    for bridge in programme.rows[: terminal.MOST_SHOWN]:
        sums = (bridge.funded.cost, bridge.funded.benefit) if bridge.funded else ()
        table.add(bridge.name, bridge.status, dated(bridge.chosen) if bridge.chosen else "see below", *sums)
    verdict = [*statements(programme), *_upgrades(programme.upgrades[:_UPGRADES_SHOWN])]
    notice = Statement("The sheet 'Notes' lists each bridge's warnings, and what was not checked.")
    terminal.show_summary(programme, table, len(programme.rows), verdict, [notice])


def _upgrades(upgrades: Sequence[Upgrade]) -> list[Block]:
    columns = [Column("Bridge"), Column("Option"), *_sums("Further cost", "Further benefit", "Budget needed")]
    rows = ((step.bridge.name, dated(step.option), step.cost, step.benefit, step.budget) for step in upgrades)
    return [Gap(), Heading(NEXT), Table(columns, rows)] if upgrades else []


def _sums(*headers: str) -> list[Column]:
    return [Column(header, number=MONEY) for header in headers]
