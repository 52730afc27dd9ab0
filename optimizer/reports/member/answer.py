"""The answer in plain words, the same on screen, in the workbook and in the report."""

from optimizer.messages import SI, Text, Units, joined, say, worded
from optimizer.messages.numbers import rounded_down
from optimizer.model.results.findings import Design, Findings, Obstacle
from optimizer.reports import figures
from optimizer.reports.costs import sensitivity, sentences
from optimizer.reports.design import checks, facts, parts
from optimizer.reports.member.kinds import kind_of
from optimizer.reports.render import Facts, Statement
from optimizer.reports.title_block import override


def as_text(findings: Findings, units: Units = SI) -> list[str]:
    """The verdict first, then one paragraph to an item."""
    return [worded(text, units) for text in (_verdict(findings), cost(findings), *details(findings)) if text]


def design_to_build(findings: Findings) -> Design | None:
    """The first ranked design, or the one checked; None where there is none, or it has no FRP."""
    return findings.designs[0] if findings.designs and findings.designs[0].parts else None


def examined(findings: Findings) -> tuple[str, Design] | None:
    """The design whose checks are shown, with its heading. Where none works, that is the nearest attempt."""
    if design := design_to_build(findings):
        heading = "Checked design" if findings.command == "check" else "Best design"
        return heading if design.passed else f"{heading} (fails)", design
    if findings.obstacle and findings.obstacle.nearest.parts:
        return "Nearest attempt (fails, not a solution)", findings.obstacle.nearest
    return None


def succeeded(findings: Findings) -> bool:
    return findings.works and all(design.passed for design in findings.designs[:1])


def verdict(findings: Findings) -> Statement:
    look = "caution" if checks.exceeded(findings.advice) else "good"
    look = "bad" if not succeeded(findings) else "conditional" if _conditions(findings) else look
    return Statement(_verdict(findings), f"verdict {look}")


def basis(findings: Findings) -> Facts:
    """What a reader must know before relying on the verdict."""
    overrides = [Statement(override(change), "caution") for change in findings.scenario.overrides]
    return Facts(
        [
            ("Code", findings.code_title),
            ("How far to trust it", findings.trust),
            ("Overrides", overrides or "none"),
        ]
    )


def warnings(findings: Findings) -> Facts:
    return Facts([("Warnings", [Statement(warning, "caution") for warning in findings.warnings] or "none")])


def at_best(findings: Findings) -> str:
    """How near the search came, where nothing works."""
    obstacle = findings.obstacle
    assert obstacle
    load = "traffic" if findings.scenario.vehicles else "variable load"
    if obstacle.load_share >= 1:
        carries = f"has the strength for the whole {load}, but still fails the check above"
    elif obstacle.load_share > 0:
        carries = f"could carry {rounded_down(100 * obstacle.load_share, 0):.0f} % of the {load}"
    else:
        carries = f"could carry none of the {load} and still pass every check"
    return f"{'The nearest attempt' if obstacle.nearest.parts else 'The bare member'} {carries}."


def changes(findings: Findings) -> list[Text]:
    """Each change to the scenario that gives a design, where nothing works as it stands."""
    currency = findings.scenario.rates.currency
    return [
        joined(
            [
                change.text,
                f"It costs {figures.money(change.cost)} {currency}." if change.cost else None,
                *(condition.text for condition in change.conditions),
            ],
            " ",
        )
        for change in (findings.obstacle.changes if findings.obstacle else ())
    ]


def cost(findings: Findings) -> str:
    if not (design := design_to_build(findings)):
        return ""
    before, after = around_the_cost(findings, design)
    if design.cost is None:
        return f"{before}{figures.UNPRICED}."
    return f"{before}{figures.money(design.cost.total)} {findings.scenario.rates.currency}{after}"


def around_the_cost(findings: Findings, design: Design) -> tuple[str, str]:
    """The words before and after the amount, apart so that the workbook can keep the amount live."""
    assumed = " at assumed prices" if sentences.assumed_share(design.bill) else ""
    members = findings.scenario.quantity
    before = f"Cost of {members} like members: " if members > 1 else "Cost: "
    if deck := findings.scenario.deck:
        strengthened = {
            priced.part.girder: findings.scenario.members_with(priced.part) for priced in design.parts
        }
        counts = " and ".join(f"{count} {girder}" for girder, count in strengthened.items())
        noun = ("girder" if deck.layout.girders else "strip") + "s" * (sum(strengthened.values()) != 1)
        before = f"Cost of {counts} {noun}: "
    if findings.search is None or not design.passed:
        return before, f"{assumed}."
    if findings.alternatives and findings.search.proven_cheapest:
        return before, f"{assumed}."
    if findings.search.proven_cheapest:
        return before, f", the cheapest{assumed} within the space searched."
    return before, f", the cheapest{assumed} among the designs tried; a cheaper one may exist."


def details(findings: Findings) -> list[Text]:
    """The paragraphs that follow the verdict and the cost."""
    lines: list[Text] = []
    if design := design_to_build(findings):
        lines += _cost_details(findings, design)
        lines += [
            joined([f"{n}. ", text, "."], "") for n, text in enumerate(parts.described(design.parts), 1)
        ]
        lines += [findings.why_prestress, checks.summary(design.checks, "With the FRP")]
        lines += [joined(["Condition:", text], " ") for text in _conditions(findings)]
        lines += _alternatives(findings, design)
    if findings.obstacle:
        lines += _obstacle(findings, findings.obstacle)
    lines += [kind_of(findings.scenario).capacity(findings), *_reservations(findings)]
    return [line for line in lines if line]


def headline(findings: Findings) -> str:
    """The verdict, but for advisory limits."""
    if not all(design.passed for design in findings.designs[:1]):
        sentence = "This design FAILS. It must not be built as it is."
    elif findings.status == "deficient":
        sentence = "The member falls short as it stands."
    elif findings.status == "infeasible":
        sentence = "No design in the search makes this member work."
    elif findings.command == "assess":
        sentence = "The member is adequate as it stands: it passes every check made."
    elif findings.status == "adequate":
        sentence = "The member is adequate as it stands: no strengthening is needed, at zero cost."
    elif findings.command == "check":
        sentence = "This design passes every check made."
    else:
        sentence = kind_of(findings.scenario).design_found
    if count := len(_conditions(findings)):
        return f"CONDITIONAL. {sentence} It holds only on {figures.counted(count, 'condition')}."
    return sentence


def _verdict(findings: Findings) -> Text:
    return joined([headline(findings), checks.exceeded(findings.advice)], " ")


def _conditions(findings: Findings) -> list[Text]:
    design = design_to_build(findings)
    return [condition.text for condition in design.conditions] if design and design.passed else []


def _alternatives(findings: Findings, winner: Design) -> list[Text]:
    lines = []
    for letter, design in facts.lettered(findings.alternatives).items():
        saving = figures.money(facts.saving(design, winner) or 0.0)
        opening = f"Alternative {letter} saves {saving} {findings.scenario.rates.currency}"
        named = f"{opening} ({parts.products_of(design.parts, '')})."
        lines.append(joined([named, *(condition.text for condition in design.conditions)], " "))
    return lines


def _cost_details(findings: Findings, design: Design) -> list[Text]:
    if design.cost is None:
        return [sentences.missing_rates(design.bill)]
    lines = [sentences.assumed_share(design.bill), sentences.left_out(design.bill)]
    if len(findings.designs) > 1 and findings.swings:
        lines.append(sensitivity.summary(findings.swings))
    lines.append(kind_of(findings.scenario).site_work(findings))
    anchors = int(sum(priced.quantities.anchors for priced in design.parts))
    if anchors and findings.scenario.rates.anchors_excluded:
        lines.append(f"The scenario leaves {figures.counted(anchors, 'mechanical anchor')} out of the cost.")
    return lines


def _obstacle(findings: Findings, obstacle: Obstacle) -> list[Text]:
    check, attempt, rates = obstacle.check, obstacle.nearest.parts, findings.scenario.rates
    lines: list[Text] = [
        say(
            "answer-obstacle",
            check=checks.named_outcome(check),
            clause=check.clause,
            remark=checks.remark(check),
        ),
        at_best(findings),
        *changes(findings),
    ]
    if attempt:
        lines.append("That attempt fails and is not a solution. It has these parts:")
        lines += [joined(["– ", text, "."], "") for text in parts.described(attempt)]
    if rates.quotes and not rates.rank_unquoted:
        lines.append("Only quoted products were tried. With costs.rank_unquoted, the others are too.")
    return lines


def _reservations(findings: Findings) -> list[Text]:
    shown = examined(findings)
    made = (*findings.assessment.checks, *(shown[1].checks if shown else ()))
    lines: list[Text] = []
    if recalled := {check.title for check in made if checks.is_recalled(check)}:
        some = f"{len(recalled)} checks rest" if len(recalled) > 1 else "One check rests"
        lines.append(f"{some} on recalled rules, marked in the table of checks: {figures.CONFIRM}.")
    if findings.not_checked:
        subjects = dict.fromkeys(figures.in_words(item.id) for item in findings.not_checked)
        lines.append(f"Not checked: {', '.join(subjects)}.")
    return lines
