"""report.html: one file that needs nothing else."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from optimizer._version import __version__
from optimizer.model.results import Findings
from optimizer.reports import (
    asides,
    cost_words,
    drawings,
    figures,
    front,
    plots,
    procurement,
    stages,
    tornado,
    understood,
    words,
)


def render(findings: Findings) -> str:
    member, design, examined = findings.scenario.member, words.chosen(findings), words.examined(findings)
    # The nearest attempt of an infeasible member is not drawn: a drawing reads as something to build.
    parts = [priced.part for priced in design.parts] if design else []
    after = examined[1].profiles if examined else ()
    label = "capacity with the FRP" if parts else "capacity of the nearest attempt"
    return template("report.html").render(
        findings=findings,
        scenario=findings.scenario,
        version=__version__,
        design=design if parts else None,
        examined=examined,
        elevation=drawings.elevation(member, parts),
        sections=drawings.sections(member, parts),
        plots=plots.plots(member.length, findings.assessment.profiles, after, label),
        forces=plots.forces_read(member.length, findings.scenario.demands),
        inputs=understood.inputs(findings),
        tornado=tornado.chart(findings.swings, design.bill) if design and findings.swings else None,
        asides=asides,
        cost_words=cost_words,
        procurement=procurement,
        stages=stages,
        words=words,
        figures=figures,
        front=front,
    )


@cache
def template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("optimizer.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)
