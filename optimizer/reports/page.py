"""report.html: one file that needs nothing else."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from optimizer.model.results import Findings
from optimizer.reports import (
    asides,
    cost_words,
    drawings,
    figures,
    front,
    identity,
    mathml,
    plots,
    procurement,
    sections,
    stages,
    tornado,
    understood,
    words,
    working,
)
from optimizer.reports.forces import forces_at
from optimizer.reports.units import SI, Units


def render(findings: Findings) -> str:
    member, design, examined = findings.scenario.member, words.chosen(findings), words.examined(findings)
    # The nearest attempt of an infeasible member is not drawn: a drawing reads as something to build.
    parts = [priced.part for priced in design.parts] if design else []
    after = examined[1].profiles if examined else ()
    label = "capacity with the FRP" if parts else "capacity of the nearest attempt"
    units = Units.of(findings.scenario)
    return template("report.html").render(
        findings=findings,
        scenario=findings.scenario,
        units=units,
        title_block=identity.title_block(findings.scenario, findings.command),
        design=design if parts else None,
        examined=examined,
        elevations=drawings.elevations(member, parts, units),
        sections=sections.sections(member, parts, units),
        plots=plots.plots(member.length, findings.assessment.profiles, after, label, units),
        forces=plots.forces_read(member.length, findings.scenario.demands, units),
        inputs=understood.inputs(findings),
        tornado=tornado.chart(findings.swings, design.bill) if design and findings.swings else None,
        asides=asides,
        cost_words=cost_words,
        procurement=procurement,
        stages=stages,
        words=words,
        figures=figures,
        front=front,
        mathml=mathml,
        working=working,
        forces_at=forces_at,
    )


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
