"""What Excel will open, from Microsoft's "Excel specifications and limits". Beyond these it calls a file damaged."""

import re

MOST_ROWS = 1_048_576
LONGEST_TEXT = 32_767
LONGEST_FORMULA = 8192
LONGEST_LITERAL = 255
MOST_ARGUMENTS = 255
DEEPEST_NESTING = 64
MOST_SERIES = 255

_QUOTED = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'""")


def shortened(text: str) -> str:
    """Excel counts a character outside the basic plane twice."""
    if (
        len(text) <= LONGEST_TEXT // 2
        or len(coded := text.encode("utf-16-le", "replace")) <= 2 * LONGEST_TEXT
    ):
        return text
    return coded[: 2 * (LONGEST_TEXT - 1)].decode("utf-16-le", "ignore") + "…"


def takes(formula: str) -> bool:
    if len(formula) <= 2 * DEEPEST_NESTING:
        return True
    if len(formula) > LONGEST_FORMULA or any(
        len(text) > LONGEST_LITERAL + 2 for text in _QUOTED.findall(formula)
    ):
        return False
    arguments = [1]
    for mark in re.findall("[(),]", _QUOTED.sub("", formula)):
        if mark == "(":
            arguments.append(1)
        elif mark == ")":
            arguments.pop()
        else:
            arguments[-1] += 1
        if arguments[-1] > MOST_ARGUMENTS or len(arguments) > DEEPEST_NESTING + 1:
            return False
    return True
