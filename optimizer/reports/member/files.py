"""The three files of a result."""

from optimizer.model.results.findings import Findings
from optimizer.reports.member import page, results_json, workbook
from optimizer.reports.records import as_json


def contents(findings: Findings) -> dict[str, bytes]:
    return {
        "results.xlsx": workbook.render(findings),
        "results.json": as_json(results_json.record(findings)),
        "report.html": page.render(findings),
    }
