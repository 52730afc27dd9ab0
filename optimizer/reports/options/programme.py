"""A budget's programme in words, on screen and as summary.json."""

from collections import Counter, defaultdict
from math import ceil
from typing import TYPE_CHECKING

from optimizer._version import __version__
from optimizer.model.budget import Bridge, Course, Programme
from optimizer.reports.batch.terminal import MOST_SHOWN
from optimizer.reports.console import Screen
from optimizer.reports.document import Record, number
from optimizer.reports.figures import counted, money
from optimizer.reports.options import words

if TYPE_CHECKING:
    from pandas import DataFrame

FORMAT = 1
BENEFIT = (
    "A benefit is the present value that works save the owner and the road users together, against the "
    "fall-back: nothing where the bridge is safe, else a load limit, else closure. Each bridge is a job of its own."
)
NEXT = "What the next money would buy"
_NAMED, _UPGRADES_SHOWN = 5, 5


def name(course: Course) -> str:
    if not course.safe:
        return "UNSAFE, even if closed"
    return words.marked(course.name, course.designer) + words.OVER_ADVICE * bool(
        words.exceeded(course.description)
    )


def names(bridges: list[Bridge]) -> str:
    more = f" and {len(bridges) - _NAMED:,} more" * (len(bridges) > _NAMED)
    return ", ".join(bridge.name for bridge in bridges[:_NAMED]) + more


def answer(programme: Programme) -> list[str]:
    currency, funded = programme.currency, programme.funded
    lines = [
        f"Of {money(programme.budget)} {currency}, {money(programme.spent)} goes to "
        f"{counted(len(funded), 'bridge')} of {len(programme.rows):,}, for a benefit of "
        f"{money(programme.benefit)} {currency}."
    ]
    lines.append(
        f"The choice is not proven the best, but none gives over {money(ceil(programme.doubt))} {currency} more."
        if programme.doubt
        else "No other choice within the budget gives more."
    )
    left = [bridge.fallback for bridge in programme.rows if bridge.fallback and not bridge.funded]
    kinds = Counter[str](course.kind for course in left)
    fates = {
        "nothing": "safe without works",
        "posting": "to be given a load limit",
        "closure": "to be closed",
    }
    if left:
        lines.append(
            f"Not funded: {', '.join(f'{kinds[k]:,} {fate}' for k, fate in fates.items() if kinds[k])}."
        )
    if any(
        bridge.funded and bridge.fallback and bridge.fallback.kind != "nothing" for bridge in programme.rows
    ):
        lines.append(
            "A funded bridge that falls short needs its load limit or closure until the works are done."
        )
    if signs := sum(course.cost for course in left):
        lines.append(
            f"The signs of the unfunded bridges cost {money(signs)} {currency}, which is outside the budget."
        )
    if unsafe := [bridge for bridge in programme.rows if bridge.course and not bridge.course.safe]:
        lines.append(
            f"UNSAFE even with no traffic, and not funded: {names(unsafe)}. Act on these whatever the budget."
        )
    if over := [b for b in programme.rows if b.course and words.exceeded(b.course.description)]:
        lines[0] += f" An advisory limit is EXCEEDED, for the engineer to judge, on {names(over)}."
    if stated := [b for b in programme.rows if b.funded and b.funded.designer != "frp-optimizer"]:
        lines.append(f"Funded on the user's figures, which are not checked here: {names(stated)}.")
    if not programme.upgrades:
        lines.append("More money would buy no more benefit.")
    return lines


def notes(programme: Programme) -> dict[str, list[Bridge]]:
    """Each note with the bridges that it holds for, warnings first."""
    found = defaultdict(list)
    for bridge in programme.rows:
        for note in dict.fromkeys(_notes(bridge)):
            found[note].append(bridge)
    return dict(sorted(found.items(), key=lambda entry: not entry[0].startswith("Warning")))


def _notes(bridge: Bridge) -> list[str]:
    warnings = (*bridge.gaps, *bridge.course.warnings) if bridge.course else ()
    return [*(f"Warning: {warning}" for warning in warnings), *bridge.notes]


def brief(bridge: Bridge) -> Record:
    course = bridge.course
    return {
        "name": bridge.name,
        "status": bridge.status,
        "cost": course and (bridge.funded.cost if bridge.funded else 0.0),
        "message": f"{name(course)}. {course.description}" if course else bridge.message,
        "option": course and course.name,
        "safe": course and course.safe,
        "benefit": course and course.benefit,
    }


def frame(programme: Programme) -> "DataFrame":
    from pandas import DataFrame

    return DataFrame(map(brief, programme.rows))


def document(programme: Programme) -> Record:
    upgrades = [
        {"name": step.bridge.name, "option": step.course.name}
        | {"further_cost": step.cost, "further_benefit": step.benefit, "budget": step.budget}
        for step in programme.upgrades
    ]
    rows = [
        brief(bridge)
        | {
            "source": bridge.place,
            "fallback": bridge.fallback and _course(bridge.fallback),
            "options": [_course(course) for course in bridge.works],
            "notes": _notes(bridge),
            "report": bridge.report or None,
        }
        for bridge in programme.rows
    ]
    return {
        "format": FORMAT,
        "version": __version__,
        "name": programme.name,
        "answer": answer(programme),
        "warnings": list(programme.warnings),
        "currency": programme.currency or None,
        "budget": {
            "amount": programme.budget,
            "spent": programme.spent,
            "benefit": programme.benefit,
            "proven_best": not programme.doubt,
            "next": upgrades,
        },
        "rows": rows,
    }


def _course(course: Course) -> Record:
    return {
        "name": course.name,
        "kind": course.kind,
        "safe": course.safe,
        "designed_by": course.designer,
        "rating_factor": number(course.rating),
        "first_cost": course.cost,
        "present_value": course.owner + course.users,
        "owner_present_value": course.owner,
        "users_present_value": course.users,
        "benefit": course.benefit,
    }


def show(programme: Programme) -> None:
    screen = Screen()
    screen.say(programme.name, "bold")
    if programme.reused:
        screen.say(f"Resumed: {counted(programme.reused, 'row')} had been finished before.")
    rows = [
        [b.name, b.status, name(b.course) if b.course else "see below"]
        + ([money(b.funded.cost), money(b.funded.benefit)] if b.funded else ["", ""])
        for b in programme.rows[:MOST_SHOWN]
    ]
    screen.table(["Bridge", "Status", "Option", "First cost", "Benefit"], rows, figures=(3, 4))
    if len(programme.rows) > MOST_SHOWN:
        screen.say(f"and {len(programme.rows) - MOST_SHOWN:,} more.")
    screen.say()
    tally, *lines = answer(programme)
    screen.say(tally, "bold")
    for line in lines:
        screen.say(line, "bold red" if line.startswith("UNSAFE") else "")
    if programme.upgrades:
        screen.say()
        screen.say(NEXT, "bold")
        steps = [
            [step.bridge.name, name(step.course), *map(money, (step.cost, step.benefit, step.budget))]
            for step in programme.upgrades[:_UPGRADES_SHOWN]
        ]
        screen.table(
            ["Bridge", "Option", "Further cost", "Further benefit", "Budget needed"], steps, (2, 3, 4)
        )
    for warning in programme.warnings:
        screen.say(f"Warning: {warning}", "yellow")
    screen.say("The sheet 'Notes' lists each bridge's warnings, and what was not checked.")
