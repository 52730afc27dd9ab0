"""Lengths as US drawings give them: 24'-6", 24 ft 6 in, 6 1/2"."""

import re
import unicodedata

_MARKS = str.maketrans({"’": "'", "‘": "'", "′": "'", "”": '"', "“": '"', "″": '"', "–": "-", "−": "-"})
_VULGAR_FRACTION = re.compile("[¼-¾⅛-⅞]")
_LENGTH = re.compile(
    r"""(?: (?P<feet>[0-9]{1,4}) \s* (?:'|ft\.?|feet|foot) \s* -? \s* )?
    (?: (?P<whole>[0-9]{1,3} (?:\.[0-9]+)?) (?![0-9/]) )?
    (?: (?(whole)[\s-]+) (?P<above>[0-9]{1,2}) / (?P<below>2|4|8|16|32|64) )?
    \s* (?P<mark>"|''|in\.?|inch|inches)?""",
    re.VERBOSE | re.IGNORECASE,
)


def inches_in(text: str) -> float | None:
    """The length in inches. None for all other text, which includes one plain number with its unit."""
    if len(text) > 40:
        return None
    text = _VULGAR_FRACTION.sub(lambda found: " " + unicodedata.normalize("NFKC", found[0]), text)
    found = _LENGTH.fullmatch(text.translate(_MARKS).replace("⁄", "/").strip())
    if not found:
        return None
    feet, whole, above, below, mark = found.group("feet", "whole", "above", "below", "mark")
    fraction = int(above) / int(below) if above else 0.0
    inches = float(whole or 0) + fraction
    if fraction >= 1 or (above and "." in (whole or "")):
        return None
    if feet is None:
        return inches if above and mark else None
    # Three digits after an apostrophe are thousands, as in 1'005.
    is_inches = (whole or above) and inches < 12 and not re.match("[0-9]{3}", whole or "")
    return 12 * int(feet) + inches if is_inches else None
