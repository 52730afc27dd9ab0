"""Holds every call of `say` in the source to the wording files."""

import ast
import re
from functools import cache
from pathlib import Path

import optimizer
from optimizer.messages.placeholders import phrases, wordings

SOURCE = Path(optimizer.__file__).parent


def patterns(node):
    """Of the ids that a call's first argument can be."""
    match node:
        case ast.Constant(str(name)):
            return [re.escape(name)]
        case ast.IfExp(_, first, second):
            return patterns(first) + patterns(second)
        case ast.JoinedStr([ast.Constant(), *_] as parts):
            return ["".join(re.escape(p.value) if isinstance(p, ast.Constant) else ".+" for p in parts)]
    return ["an id must be written in the call"]


@cache
def calls():
    """Each call's place, the ids that match each of its patterns, and the names of its values."""
    found = []
    for path in SOURCE.rglob("*.py"):
        text = path.read_text("utf-8")
        for node in ast.walk(ast.parse(text)) if "say(" in text else ():
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "say":
                ids = {p: list(filter(re.compile(p).fullmatch, wordings())) for p in patterns(node.args[0])}
                found.append(
                    (f"{path.relative_to(SOURCE)}:{node.lineno}", ids, {k.arg for k in node.keywords})
                )
    return found


def fields(name):
    return {field for phrase in phrases(wordings()[name]) for field in phrase.names}


def test_every_id_has_a_wording():
    assert [(place, p) for place, ids, _ in calls() for p, matches in ids.items() if not matches] == []


def test_every_call_gives_the_values_that_its_wording_names():
    """A call with `**values` is only held to name no value in vain."""
    wrong = []
    for place, ids, given in calls():
        wanted = {field for matches in ids.values() for name in matches for field in fields(name)}
        if not (given - {None} <= wanted if None in given else given == wanted):
            wrong.append((place, given ^ wanted))

    assert wrong == []


def test_no_wording_is_unused():
    used = {name for _, ids, _ in calls() for matches in ids.values() for name in matches}

    assert sorted(wordings().keys() - used) == []


def test_no_wording_holds_a_figure_that_would_stay_metric():
    metric = re.compile(r"[\d}] (mm|m|kN|kNm|MPa|GPa)[²³]?(?![\w-])")
    unquoted = {name: re.sub(r"""(?<!\w)(["']).*?\1""", "", text) for name, text in wordings().items()}

    assert [name for name, text in unquoted.items() if metric.search(text)] == []


def test_messages_import_nothing_else_of_ours():
    sources = (path.read_text("utf-8") for path in (SOURCE / "messages").glob("*.py"))

    assert set(re.findall(r"^\s*(?:from|import) (optimizer\.?\w*)", "\n".join(sources), re.M)) == {
        "optimizer.messages"
    }
