"""Opens the report and the workbook of every shipped scenario in Chromium and LibreOffice.

    python benchmarks/reports.py FOLDER           # runs each scenario first, in SI and in US units: some minutes
    python benchmarks/reports.py FOLDER --keep    # only opens the files that are already under FOLDER

A page must log nothing, ask for no file, and keep within the width of A4. A workbook is recalculated, and must
have no error cell, no number that prints as ### and no word wider than its column. Each is left as a PDF beside
its file, to be looked at. Exits with 1 on any fault.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import openpyxl

import optimizer
from optimizer.inputs.scenario import shipped_scenarios

A4_PIXELS = 680
"""Between the margins."""
POLICY = "default-src 'none';"
"""Under it the browser blocks any request, and logs it."""
PROBE = f"""<style>body {{ width: {A4_PIXELS}px; padding: 0; font-size: 10pt }}</style><script>onload = () => {{
    const edge = document.body.getBoundingClientRect().right + 1;
    const wide = [...document.querySelectorAll("table, math, .figure, svg text")]
        .filter(item => item.getBoundingClientRect().right > edge)
        .map(item => "too wide: " + item.textContent.trim().slice(0, 60));
    console.log("PROBE" + JSON.stringify(wide) + "END");
}}</script>"""


def write_all(folder: Path) -> None:
    for name in shipped_scenarios():
        findings = optimizer.run(name)._findings
        optimizer.Result(findings).save(folder / name)
        optimizer.Result(replace(findings, scenario=replace(findings.scenario, units="us"))).save(
            folder / f"{name}-us"
        )
    optimizer.assess("old-girder").save(folder / "assess")
    optimizer.options("bridge-options").save(folder / "options")
    optimizer.compare("office-slab").save(folder / "compare")
    optimizer.batch("office-floor", out=folder / "batch", reports=True)
    optimizer.batch("bridge-stock", out=folder / "budget", budget=120_000)


def page_faults(page: Path, scratch: Path) -> Iterator[str]:
    yield from console(page, page.with_suffix(".pdf"), scratch)
    # The page forbids scripts, so its size is measured on a copy.
    probed = scratch / "probed.html"
    html = page.read_text("utf-8")
    if POLICY not in html:
        yield "does not forbid requests"
        return
    probed.write_text(html.replace(POLICY, f"{POLICY} script-src 'unsafe-inline';") + PROBE, "utf-8")
    [said] = re.findall(r"PROBE(.*)END", "".join(console(probed, None, scratch)))
    yield from json.loads(said)


def console(page: Path, pdf: Path | None, scratch: Path) -> list[str]:
    command = ["chromium", "--headless", "--no-sandbox", "--disable-background-networking", "--disable-gpu"]
    command += [
        "--enable-logging=stderr",
        f"--user-data-dir={scratch / 'chromium'}",
        "--no-pdf-header-footer",
    ]
    command += [f"--print-to-pdf={pdf}" if pdf else "--dump-dom", page.as_uri()]
    log = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stderr
    return [line for line in log.splitlines() if ":CONSOLE" in line]


def workbook_faults(books: list[Path], scratch: Path) -> Iterator[tuple[Path, str]]:
    copies = [scratch / f"{number}.xlsx" for number in range(len(books))]
    for book, copy in zip(books, copies, strict=True):
        # openpyxl drops the stored values, so LibreOffice has to work out every formula.
        openpyxl.load_workbook(book).save(copy)
    convert(copies, "xlsx", scratch)
    for book, copy in zip(books, copies, strict=True):
        shutil.copy(book, copy)
    convert(copies, "pdf", scratch)
    for book, copy in zip(books, copies, strict=True):
        pdf = shutil.copy(scratch / "out" / f"{copy.stem}.pdf", book.with_name(f"{book.stem}-workbook.pdf"))
        text = subprocess.run(["pdftotext", pdf, "-"], check=True, capture_output=True).stdout
        if b"###" in text:
            yield book, "a number prints as ###"
        yield from ((book, fault) for fault in dict.fromkeys(cell_faults(scratch / "out" / copy.name)))


def convert(files: list[Path], kind: str, scratch: Path) -> None:
    command = ["soffice", f"-env:UserInstallation={(scratch / 'office').as_uri()}", "--headless"]
    subprocess.run(
        [*command, "--convert-to", kind, "--outdir", scratch / "out", *files], check=True, capture_output=True
    )


def cell_faults(path: Path) -> Iterator[str]:
    for sheet in openpyxl.load_workbook(path, data_only=True):
        merged = {(area.min_row, area.min_col) for area in sheet.merged_cells.ranges}
        widths = {
            k: own.width for own in sheet.column_dimensions.values() for k in range(own.min, own.max + 1)
        }
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if cell.data_type == "e":
                yield f"{sheet.title}!{cell.coordinate} is {cell.value}"
            elif isinstance(cell.value, str) and (cell.row, cell.column) not in merged:
                word = max(re.split(r"[\s/-]", cell.value), key=len)
                # A unit of width holds about 1.2 letters at 10 pt, and the indent takes nearly two units.
                if len(word) > 1.2 * (widths.get(cell.column, sheet.sheet_format.defaultColWidth) - 1.8):
                    yield f"{sheet.title}, column {cell.column_letter} is too narrow for '{word}'"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--keep", action="store_true")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    if not arguments.keep:
        write_all(folder)
    pages, books = sorted(folder.rglob("*.html")), sorted(folder.rglob("*.xlsx"))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        faults = [(page, fault) for page in pages for fault in page_faults(page, Path(scratch))]
        faults += workbook_faults(books, Path(scratch)) if books else ()
    for path, fault in faults:
        print(f"{path.relative_to(folder)}: {fault}")
    print(f"{len(pages)} pages, {len(books)} workbooks, {len(faults)} faults")
    return int(bool(faults or not pages + books))


if __name__ == "__main__":
    sys.exit(main())
