"""report.html: one file that needs nothing else."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from optimizer.model.results import Findings
from optimizer.reports.member import page as moved
from optimizer.reports.units import SI


def render(findings: Findings) -> str:
    return moved.render(findings).decode()


@pass_context
def _in_units(context: Context, value: object) -> object:
    """Whatever text a template prints is put into the `units` that it was given."""
    plain = isinstance(value, str) and not isinstance(value, Markup)
    return context.get("units", SI).text(value) if plain else value


@cache
def template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("optimizer.reports"),
        autoescape=True,
        finalize=_in_units,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)
