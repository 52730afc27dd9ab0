"""The content of summary.json of a batch with a budget."""

from optimizer._version import __version__
from optimizer.model.results.budget import Bridge, OptionSummary, Programme
from optimizer.reports.batch.answer import carried_columns
from optimizer.reports.options import programme as words
from optimizer.reports.records import Record, number

FORMAT = 1


def record(programme: Programme) -> Record:
    upgrades = [
        {"name": step.bridge.name, "option": step.option.name}
        | {"further_cost": step.cost, "further_benefit": step.benefit, "budget": step.budget}
        for step in programme.upgrades
    ]
    return {
        "format": FORMAT,
        "version": __version__,
        "name": programme.name,
        "answer": words.lines(programme),
        "warnings": list(map(str, programme.warnings)),
        "currency": programme.currency or None,
        "budget": {
            "amount": programme.budget,
            "spent": programme.spent,
            "spent_by_year": programme.by_year,
            "benefit": programme.benefit,
            "proven_best": not programme.optimality_gap,
            "next": upgrades,
        },
        "rows": [_brief(bridge) | _details(bridge) for bridge in programme.rows],
    }


def frame_row(bridge: Bridge) -> Record:
    own = _brief(bridge)
    return own | carried_columns(bridge.carried, own)


def _brief(bridge: Bridge) -> Record:
    chosen = bridge.chosen
    return {
        "name": bridge.name,
        "status": bridge.status,
        "cost": chosen and (bridge.funded.cost if bridge.funded else 0.0),
        "message": f"{words.dated(chosen)}. {chosen.description}" if chosen else str(bridge.fault),
        "option": chosen and chosen.name,
        "year": bridge.funded and (bridge.funded.year or 1),
        "safe": chosen and chosen.safe,
        "benefit": chosen and chosen.benefit,
    }


def _details(bridge: Bridge) -> Record:
    return {
        "source": bridge.place,
        "carried": dict(bridge.carried),
        "fallback": bridge.fallback and _option(bridge.fallback),
        "options": [_option(option) for option in bridge.works],
        "notes": list(map(str, (*words.warnings(bridge), *bridge.notes))),
        "report": bridge.report or None,
    }


def _option(option: OptionSummary) -> Record:
    return {
        "name": option.name,
        "kind": option.kind,
        "year": option.year,
        "safe": option.safe,
        "conditional": option.is_conditional,
        "designed_by": option.designer,
        "rating_factor": number(option.rating),
        "first_cost": option.cost,
        "present_value": option.owner + option.users,
        "owner_present_value": option.owner,
        "users_present_value": option.users,
        "benefit": option.benefit,
    }
