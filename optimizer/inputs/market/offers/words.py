"""Looks a text up in words.toml. A group of words is named by its table, as in "row.freight"."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from optimizer.inputs import units

NUMBER = r"\d+(?:[.,]\d+)*"
_MONEY_MARK = re.compile(r"(?:R|US)?\$|[€£¥₹]|[^\W\d_]+")
_CURRENCY_WORDS = {"euro": "EUR", "euros": "EUR", "kr": "kr", "kronor": "kr", "sterling": "GBP"}


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """In lower case, with no accents and no trade marks."""
    letters = unicodedata.normalize("NFKD", re.sub(r"[®™©º°]|\((?:R|TM)\)", " ", text)).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def bare(text: str) -> str:
    """The folded words alone, with no punctuation."""
    return " ".join(re.findall(r"[^\W_]+", folded(text)))


@cache
def _tables() -> dict[str, dict[str, dict[str, str]]]:
    return tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))


def meanings(kind: str) -> list[str]:
    return list(_tables()[kind])


@cache
def _phrases(group: str) -> tuple[str, ...]:
    kind, _, meaning = group.partition(".")
    if not meaning:
        return tuple(phrase for each in meanings(kind) for phrase in _phrases(f"{kind}.{each}"))
    return tuple(folded("|".join(_tables()[kind][meaning].values())).split("|"))


@cache
def pattern(*groups: str) -> re.Pattern[str]:
    """Finds any phrase of these groups in a `bare` text, the longest first."""
    phrases = sorted({phrase for group in groups for phrase in _phrases(group)}, key=lambda p: (-len(p), p))
    return re.compile(r"(?<!\w)(?:" + "|".join(phrases).replace("*", r"\w*") + r")(?!\w)")


def holds(text: str, *groups: str) -> bool:
    return bool(pattern(*groups).search(bare(text)))


def is_one_of(text: str, *groups: str) -> bool:
    return bool(pattern(*groups).fullmatch(bare(text)))


def without(text: str, *groups: str) -> str:
    """The bare words that are left."""
    return " ".join(pattern(*groups).sub(" ", bare(text)).split())


def named_by(text: str, kind: str) -> str:
    """The first meaning of this kind that the whole text stands for, or ""."""
    return next((meaning for meaning in meanings(kind) if is_one_of(text, f"{kind}.{meaning}")), "")


@lru_cache(maxsize=4096)
def found_in(text: str, kind: str) -> tuple[str, ...]:
    """The meanings of this kind that the text holds a phrase of."""
    return tuple(meaning for meaning in meanings(kind) if holds(text, f"{kind}.{meaning}"))


@lru_cache(maxsize=1024)
def english_unit(unit: str) -> str:
    """ "Rolle à 50 lfm" as "roll 50 m". A currency before it, and a unit that is not known, stay as they are."""
    money, per = units.split_rate(unit)
    if per and units.currencies_of(money):
        return f"{money}/{english_unit(per)}"
    if (units.currencies_of(unit) and not unit.startswith(("cad", "Cad"))) or "%" in unit:
        return unit
    english = []
    for piece in re.split(rf"(?<![^\W\d]|[\d^])({NUMBER})", folded(unit).replace("^", "")):
        if re.fullmatch(NUMBER, piece):
            english.append(piece)
        elif meaning := named_by(piece, "unit"):
            english.append(meaning)
        else:
            english += [named_by(word, "unit") or word for word in without(piece, "word.of").split()]
    if not all(word in meanings("unit") or re.fullmatch(NUMBER, word) for word in english):
        return unit
    return " ".join(english[1:] if english[:1] == ["1"] and len(english) == 2 else english) or unit


def currency_marks(text: str, *, any_case: bool = False) -> list[tuple[str, str]]:
    """Each sign or code in the text, as it is written and as `units` knows it. In prose, a code is in capitals."""
    return [
        (word, mark)
        for word in _MONEY_MARK.findall(text)
        if units.currencies_of(mark := _CURRENCY_WORDS.get(word.lower(), word))
        and (any_case or word == word.upper() or word.lower() in _CURRENCY_WORDS)
    ]


def clauses(text: str) -> list[str]:
    """The parts of a note. A point after a short word is taken for that of an abbreviation."""
    return [part for part in re.split(r"[;|]|,(?!\d)|(?<=\w{6})\.(?!\d)|\s[-–·]\s", text) if bare(part)]


def includes_tax(text: str) -> bool:
    """Whether it says "incl. 19 % VAT", "IVA inclusa" or "TTC", and not their opposites."""
    if not holds(text, "word.tax"):
        return False
    tax, gap = pattern("word.tax").pattern, r" (?:(?:\d+|gesetzl\w*|der|of|la|l|el|o|is|ist|est|al) ){0,4}"
    for clause in map(bare, clauses(text)):
        rest = re.sub(pattern("word.excluded").pattern + gap + tax, " ", clause)
        before = pattern("word.included", "word.with").pattern + gap + tax
        if re.search(f"{before}|{tax}{gap}{pattern('word.included').pattern}", rest):
            return True
    return False
