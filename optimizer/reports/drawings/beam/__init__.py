"""The sheets of a beam or slab: one that is strengthened, or a new one with FRP bars."""

from optimizer.messages import Units
from optimizer.model.results.findings import Findings
from optimizer.reports.drawings import notes, schedules
from optimizer.reports.drawings.beam import anchors, details, lengthwise, sections, tables
from optimizer.reports.drawings.beam.job import Job
from optimizer.reports.drawings.contents import Contents
from optimizer.reports.drawings.paper import Paper


def sheets(findings: Findings, units: Units) -> Contents:
    paper = Paper(units)
    job = Job(findings, paper)
    cuts = sections.places(job)
    views = [
        *lengthwise.views(job, cuts),
        *(sections.view(job, number, x) for number, x in enumerate(cuts, 1)),
        *details.views(job),
        *anchors.details(job),
    ]
    listed = [
        schedules.of_pieces(findings, job.pieces, paper, lambda piece: tables.described(job, piece)),
        tables.setting_out_table(job),
        *anchors.tables(job),
        tables.keep_outs(job),
        schedules.of_products(findings, paper),
    ]
    worded = notes.of_new_member(findings, paper) if job.is_new else notes.of_bonded_frp(findings, paper)
    worded.insert(3, details.cut_by_hand(job))
    return Contents(
        findings.scenario, views, listed, worded, "FRP bars" if job.is_new else "FRP strengthening"
    )
