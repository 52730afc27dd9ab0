"""A text file in whichever encoding it was saved, and as grids of cells."""

import codecs
import csv
import io
import re
from pathlib import Path

from optimizer.inputs.faults import refusal
from optimizer.inputs.files.cells import Grid, cell_of, too_many_rows
from optimizer.messages import say

GUESSED_ENCODING = "windows-1252"
_CONTROLS = [chr(code) for code in (*range(0x09), *range(0x0E, 0x20))]
_FILLED_LINE = re.compile(r"\w()[^\r\n]*")


def decoded(path: Path, content: bytes, encoding: str | None = None) -> str:
    """The text of a file that is no workbook. `encoding` holds for one that is not in Unicode."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(path, say("file-old-excel"))
    text = _unicode(content)
    if text is None:
        text = content.removeprefix(codecs.BOM_UTF8).decode(encoding or GUESSED_ENCODING, errors="replace")
    text = text.rstrip("\x1a")
    # Many times faster than one regular expression.
    if places := [place for control in _CONTROLS if (place := text.find(control)) >= 0]:
        line = text.count("\n", 0, min(places)) + 1
        raise refusal(path, say("file-not-text", line=line, code=format(ord(text[min(places)]), "#04x")))
    return text


def table_text(path: Path, content: bytes, encoding: str | None = None) -> str:
    if not (text := decoded(path, content, encoding)).strip():
        raise refusal(path, say("file-empty"))
    return text


def refuse_too_long(path: Path, text: str) -> None:
    """Count the rows before they are split, which would take long."""
    if fault := too_many_rows(len(_FILLED_LINE.findall(text))):
        raise refusal(path, fault)


def text_grids(text: str) -> list[Grid]:
    separators = [separator for separator in ",;\t|" if separator in text] or [","]
    return [_text_grid(text, separator) for separator in separators]


def guessed_words(content: bytes) -> list[str]:
    """The words of a text file that are read by a guess at its encoding. There are none in Unicode."""
    if _unicode(content) is not None:
        return []
    words = re.findall(r'[^\s,;|"]+', content.decode(GUESSED_ENCODING, errors="replace"))
    return list(dict.fromkeys(word for word in words if not word.isascii()))


def _unicode(content: bytes) -> str | None:
    head = content[:200]
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _text_grid(text: str, separator: str) -> Grid:
    grid = _split(text, separator)
    return _split(tighten_quotes(text, separator), separator) if grid.fault else grid


def tighten_quotes(text: str, separator: str) -> str:
    """Strict parsing catches a quote that swallows rows, but also objects to spaces after a closing one."""
    return re.sub(rf'" +(?=[{separator}\r\n]|\Z)', '"', text)


def _split(text: str, separator: str) -> Grid:
    grid = Grid(separator=separator)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    line = 0
    try:
        for line, values in enumerate(reader, start=1):
            grid.add(line, [cell_of(value) for value in values])
            if grid.fault:
                break
    except csv.Error:
        grid.fault = say("file-open-quote", row=line + 1)
    return grid
