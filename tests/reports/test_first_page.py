"""Page one holds on one sheet, in few words, and loses nothing that calls for action."""

import re
import shutil
import subprocess
from dataclasses import replace
from html import unescape
from io import BytesIO

import openpyxl
import pytest

from optimizer.messages import say
from optimizer.messages.placeholders import wordings
from optimizer.model.conditions import Condition, conditions_of
from optimizer.model.results.findings import Change, NotChecked
from optimizer.reports.member import page, terminal, workbook
from optimizer.reports.member.first_page import warnings

CHROMIUM, PDF_TO_TEXT = shutil.which("chromium"), shutil.which("pdftotext")


def markup(findings):
    html = page.render(findings).decode()
    return html[html.index("<body>") + len("<body>") : html.index("<h2>")]


def text(findings):
    return " ".join(unescape(re.sub("<[^>]*>", " ", markup(findings))).split())


def conditional(design):
    return replace(design, conditions=conditions_of([priced.part for priced in design.parts]))


def with_alternative(made):
    """The anchored plates, at 2,136.6 EUR, beside rods and wraps at 2,457."""
    run = made.strengthened()
    return replace(run, designs=run.designs[1:], alternatives=(conditional(run.designs[0]),))


def crowded(build, units="si", length=200):
    """Far more of everything than a page can hold."""
    long = " ".join(["a wordy name"] * length)
    made = build(replace(build.plate, name=long, manufacturer=long), name=long)
    made.scenario = replace(made.scenario, project=long, author=long, units=units)
    parts = [replace(made.wraps, start=200 * k, end=200 * k + 190, width=50 + k) for k in range(40)]
    checks = tuple(replace(made.check(f"check-{k}", 1, 2, recalled=True), title=long) for k in range(30))
    design = made.design(made.plates, *parts, checks=checks)
    design = replace(design, conditions=tuple(Condition(name, long) for name in "abcd"))
    many = (*(say("quantity", of=f"Warning {k} {long}") for k in range(30)), say("insulation-needed"))
    return replace(
        made.strengthened(),
        designs=(design,),
        alternatives=(conditional(made.design(made.plates)),) * 3,
        warnings=many,
        code_title=long,
        advice=(replace(made.check("ductility", 2, 1), title=long),) * 3,
        not_checked=tuple(NotChecked(f"subject-{k}", long) for k in range(20)),
    )


def test_it_says_what_to_build_what_governs_and_what_to_confirm(build):
    said = text(build().strengthened())

    assert "Flexure, soffit Plate 100, Alder 2 laminates 100×1.2 1 ends: mechanical anchors 1–8" in said
    assert "Flexure: governs at 4.5 m 1.091 fails 0.952" in said
    assert "Rating factor 0.83 1.08" in said
    assert "Cost: 2,137 EUR" in said
    assert "To confirm 1 recalled rule (shear)" in said
    assert said.count("confirm") == 1
    assert "gamma_f" not in said
    assert said.endswith("Prepared by, date Checked by, date")


def test_a_conditional_verdict_looks_different_and_gives_its_conditions(build, capsys):
    clean = build().strengthened()
    findings = replace(clean, designs=(conditional(clean.designs[0]),))

    terminal.show(findings)

    assert 'class="verdict good"' in markup(clean)
    assert 'class="verdict conditional">CONDITIONAL.' in markup(findings)
    for shown in (text(findings), capsys.readouterr().out):
        assert "only on 2 conditions" in shown
        assert "It mixes the systems of Alder and Birch" in shown


def test_an_alternative_stands_beside_the_winner_with_its_saving(build):
    findings = with_alternative(build())

    book = openpyxl.load_workbook(BytesIO(workbook.render(findings)), data_only=True)

    assert "(specialist's anchors, mixed makers) 2,137 320" in text(findings)
    row = next(row for row in book["Alternatives"].values if row[0] == "A")
    assert row[1:3] == pytest.approx((2457 - 2136.6, 2136.6))


def test_a_member_with_no_design_is_told_the_one_change(build):
    made = build()
    findings = made.infeasible(made.plates)
    change = Change("search.max_layers", "6", "Allow six layers.", 9000.0)

    said = text(replace(findings, obstacle=replace(findings.obstacle, changes=(change,))))

    assert "could carry 87 % of the traffic. One change Allow six layers. It costs 9,000 EUR." in said
    assert "Plate 100" not in said


def test_the_gravest_warning_comes_first_and_the_rest_are_counted(build):
    said = text(crowded(build))

    assert "Act on Insulate the FRP" in said
    assert f"And {30 - said.count('Warning ')} more." in said


def test_a_warning_for_information_is_only_counted(build):
    findings = replace(
        build().strengthened(), warnings=(say("token-prestress"), say("corrosion-as-lost-area"))
    )

    assert "Act on Repair the corrosion and remove its cause first. To confirm" in text(findings)
    assert "1 lesser warning" in text(findings)


def test_every_short_form_and_every_listed_warning_belongs_to_a_wording():
    short = {name.removeprefix("short-") for name in wordings() if name.startswith("short-")}

    assert short | warnings.GRAVE | warnings.FOR_INFORMATION <= wordings().keys()


def test_each_runner_up_and_alternative_can_be_chosen(build):
    html = page.render(with_alternative(build())).decode()

    for label, product in (("1", "Rod 8"), ("A", "Plate 100")):
        shown = re.search(f'<div class="choice" id="design-{label}">.*?</div>', html, re.DOTALL)[0]
        assert f'href="#design-{label}"' in html
        assert "<svg" in shown
        assert product in shown


@pytest.mark.skipif(not (CHROMIUM and PDF_TO_TEXT), reason="needs Chromium and Poppler")
def test_it_prints_on_one_sheet_of_letter_in_300_words(build, tmp_path):
    made = build()
    cases = [made.strengthened(), made.infeasible(made.plates), with_alternative(made), build().bridge()]
    cases += [crowded(build), crowded(build, "us"), crowded(build, length=1), crowded(build, length=3)]
    head = page.render(cases[0]).decode().split("</style>")[0]
    pages = "".join(map(markup, cases))
    (tmp_path / "all.html").write_text(f"{head}@page {{ size: Letter; }}</style>{pages}", "utf-8")
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    options += ["--no-pdf-header-footer", f"--user-data-dir={tmp_path / 'profile'}", "--print-to-pdf=all.pdf"]

    subprocess.run(
        [CHROMIUM, *options, "all.html"], cwd=tmp_path, check=True, capture_output=True, timeout=120
    )

    printed = subprocess.check_output([PDF_TO_TEXT, "-layout", tmp_path / "all.pdf", "-"], encoding="utf-8")
    sheets = printed.split("\f")[:-1]
    assert len(sheets) == len(cases)
    assert max(len(sheet.split()) for sheet in sheets) <= 300


def test_a_failure_among_the_other_checks_is_named(build):
    made = build()
    checks = tuple(made.check(f"check-{k}", 20 - k, 10) for k in range(9))
    findings = replace(made.checked(), designs=(made.design(made.plates, checks=checks),))

    assert re.search(r"Worst of \d+ others \([^)]*Check-5\) .{0,20}1.500 fails", text(findings))


def test_a_crowded_page_still_names_what_to_confirm(build):
    findings = replace(crowded(build), assumptions=("Laps are assumed: confirm them.",))

    listed = text(findings).partition("To confirm")[2]

    assert "recalled rule (a wordy name" in listed or "recalled rules (a wordy name" in listed
    assert "1 note (laps are assumed" in listed


def test_a_limit_that_two_girders_exceed_is_named_once(build):
    made = build()

    said = text(replace(made.strengthened(), advice=(made.check("fatigue", 2, 1),) * 2))

    assert "EXCEEDS 1 advisory limit (fatigue)." in said
