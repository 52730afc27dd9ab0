"""Numbers, units and money as people write them, turned into N, mm, MPa and degrees.

The table of units is closed: a spelling that is not in it is refused, never guessed. Every ValueError says
what is wrong and what would be right; the caller adds the file and the place.
"""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Literal

from optimizer.inputs.feet_and_inches import inches_in
from optimizer.messages import Message, say

DecimalMark = Literal[".", ",", "unknown"]

_INCH = 25.4
_FOOT = 304.8
_POUND = 4.4482216152605
_KIP = 1000 * _POUND
_KGF = 9.80665

# Spellings of one unit are joined by "|". Messages show the first.
_UNITS: dict[str, dict[str, float]] = {
    "length": {
        "mm|millimetre|millimetres|millimeter|millimeters": 1.0,
        "cm": 10.0,
        "m|metre|metres|meter|meters": 1e3,
        'in|inch|inches|"': _INCH,
        "ft|foot|feet|'": _FOOT,
    },
    "area": {
        "mm2|sq mm": 1.0,
        "cm2|sq cm": 100.0,
        "m2|sq m": 1e6,
        "in2|sq in": _INCH**2,
        "ft2|sq ft|sf": _FOOT**2,
    },
    "stress": {
        "MPa|N/mm2|MN/m2": 1.0,
        "GPa|kN/mm2": 1e3,
        "kPa|kN/m2": 1e-3,
        "Pa|N/m2": 1e-6,
        "kN/cm2": 10.0,
        "psi|lb/in2|lbf/in2": _POUND / _INCH**2,
        "ksi|kip/in2|kips/in2": _KIP / _INCH**2,
        "Msi": 1e3 * _KIP / _INCH**2,
    },
    "force": {
        "kN": 1e3,
        "N": 1.0,
        "MN": 1e6,
        "kip|kips": _KIP,
        "lbf|lb|lbs": _POUND,
        "daN": 10.0,
        "kgf": _KGF,
        "tonf": 1e3 * _KGF,
    },
    "moment": {
        "kNm": 1e6,
        "Nm|kNmm": 1e3,
        "Nmm": 1.0,
        "kNcm|daNm": 1e4,
        "MNm": 1e9,
        "kip ft|kips ft|ft kip|ft kips|k ft": _KIP * _FOOT,
        "kip in|kips in|in kip|in kips|k in": _KIP * _INCH,
        "lbf ft|lb ft|ft lbf|ft lb": _POUND * _FOOT,
        "lbf in|lb in|in lbf|in lb": _POUND * _INCH,
        "Ncm": 10.0,
        "tonf m": 1e6 * _KGF,
        "tonf cm": 1e4 * _KGF,
        "kgf m|tonf mm": 1e3 * _KGF,
        "kgf cm": 10 * _KGF,
        "kgf mm": _KGF,
    },
    "line load": {
        "kN/m|N/mm": 1.0,
        "N/m": 1e-3,
        "MN/m|kN/mm": 1e3,
        "kip/ft|kips/ft|k/ft|klf": _KIP / _FOOT,
        "lbf/ft|lb/ft|plf": _POUND / _FOOT,
        "kip/in|kips/in": _KIP / _INCH,
        "lbf/in|lb/in": _POUND / _INCH,
    },
    "area load": {
        "kN/m2|kPa": 1e-3,
        "N/m2|Pa": 1e-6,
        "MPa|N/mm2": 1.0,
        "psf|lbf/ft2|lb/ft2": _POUND / _FOOT**2,
        "ksf|kip/ft2|kips/ft2": _KIP / _FOOT**2,
    },
    "unit weight": {
        "kN/m3": 1e-6,
        "N/m3": 1e-9,
        "N/mm3": 1.0,
        "pcf|lbf/ft3|lb/ft3": _POUND / _FOOT**3,
        "kcf|kip/ft3|kips/ft3": _KIP / _FOOT**3,
    },
    "angle": {"deg|°|º|degree|degrees": 1.0, "rad|radian|radians": 180 / math.pi},
    "ratio": {"%|percent|per cent|pct": 0.01, "‰|permille|per mille|mm/m": 1e-3, "|mm/mm|in/in": 1.0},
}

# A sign may stand for several currencies; the first is meant unless a code says otherwise.
_CURRENCY_SIGNS = {
    "€": ("EUR",),
    "euro": ("EUR",),
    "euros": ("EUR",),
    "£": ("GBP",),
    "$": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN", "CLP", "COP", "ARS"),
    "us$": ("USD",),
    "r$": ("BRL",),
    "₹": ("INR",),
    "zł": ("PLN",),
}
_SHARED_SIGNS = {"kr": ("SEK", "NOK", "DKK", "ISK"), "¥": ("JPY", "CNY")}
_CURRENCIES = re.compile(
    "AED|ARS|AUD|BDT|BGN|BHD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|DZD|EGP|EUR|GBP|GHS|HKD|HUF|IDR|ILS|INR|IQD|IRR|"
    "ISK|JOD|JPY|KES|KRW|KWD|KZT|LKR|MAD|MXN|MYR|NGN|NOK|NPR|NZD|OMR|PEN|PHP|PKR|PLN|QAR|RON|RSD|RUB|SAR|SEK|"
    "SGD|THB|TND|TRY|TWD|TZS|UAH|USD|UYU|VND|ZAR"
)

_MINUS = str.maketrans("−–‒", "---")
_AMOUNT = re.compile(r"([^0-9]*?)([-+]?[.,]?[0-9](?:[0-9.,]|[\s'’](?=[0-9]))*(?:[eE][-+]?[0-9]+)?)(.*)", re.S)
_NUMBER = re.compile(r"([-+]?)([0-9.,\s'’]+)([eE][-+]?[0-9]+)?")
_OTHER_NEGATIVE = re.compile(r"\(([0-9][0-9., ]*)\)|([0-9][0-9.,]*) ?-\D*")
_WHOLE_PRICE = re.compile(r"(?<=[0-9])[.,:]-{1,2}(?![0-9])")
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_FORMS = {
    ".": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}([,\s'’])(?:[0-9]{2,3}\1)*[0-9]{3})(?:\.[0-9]*)?"),
    ",": re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}([.\s'’])(?:[0-9]{3}\1)*[0-9]{3})(?:,[0-9]+)?"),
}


@lru_cache(maxsize=4096)
def _key(unit: str) -> str:
    unit = re.sub(r"[\s_]per[\s_]", "/", unicodedata.normalize("NFKC", unit).strip().lower())
    return re.sub(r"[\s_^*·⋅∙×.\-–]", "", unit)


_FACTORS = {
    quantity: {_key(spelling): size for spellings, size in units.items() for spelling in spellings.split("|")}
    for quantity, units in _UNITS.items()
}


def usual_units(quantity: str) -> list[str]:
    """One spelling of each unit."""
    return [name for spellings in _UNITS[quantity] if (name := spellings.split("|")[0])]


def usual_unit(quantity: str) -> str:
    return usual_units(quantity)[0]


def example_unit(quantity: str) -> Message:
    """The unit to show in an example, which follows the reader's units."""
    return say(f"example-unit-{quantity.replace(' ', '-')}")


def quantities_of(unit: str) -> list[str]:
    """The quantities that this unit can measure; none if it is unknown."""
    key = _key(unit)
    return [quantity for quantity, factors in _FACTORS.items() if key in factors]


def factor(unit: str, quantity: str) -> float:
    """What one `unit` is in N, mm, MPa or degrees."""
    if (size := _FACTORS[quantity].get(_key(unit))) is not None:
        return size
    known = usual_units(quantity)
    if not _key(unit):
        raise ValueError(say("value-unit-missing", known=known))
    if others := quantities_of(unit):
        raise ValueError(
            say("value-unit-of-other-quantity", unit=unit, other=others[0], quantity=quantity, known=known)
        )
    raise ValueError(say("value-unit-unknown", unit=unit, quantity=quantity, known=known))


def _readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark that it is well formed for."""
    match = _NUMBER.fullmatch(text.translate(_MINUS).strip())
    if not match or not re.search("[0-9]", match[2]):
        return {}
    sign, digits, exponent = match.groups("")
    return {
        mark: float(sign + re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".") + exponent)
        for mark, form in _FORMS.items()
        if form.fullmatch(digits)
        and not (exponent and mark not in digits and _TWO_READINGS.fullmatch(digits))
    }


def proven_decimal_mark(text: str) -> str | None:
    """The decimal mark that a number proves: `1,25` does, `1,250` and `12` do not."""
    readings = _readings(text)
    return next(iter(readings)) if len(readings) == 1 else None


def unambiguous(text: str) -> str:
    """A number such as 1.125 with a further zero, so that its point cannot be taken for thousands."""
    return f"{text}0" if _TWO_READINGS.fullmatch(text.lstrip("-")) else text


def number(text: str, decimal: DecimalMark | None = None) -> float:
    """Read a number with either decimal mark and any usual thousands separator.

    `decimal` settles `1,200` and `1.200`. Without it a point is decimal and `1,200` is refused; with
    "unknown" both are refused.
    """
    readings = _readings(text)
    values = set(readings.values())
    if not values and (negative := _OTHER_NEGATIVE.fullmatch(text.translate(_MINUS).strip())):
        raise ValueError(say("value-negative-form", text=text, digits=negative[1] or negative[2]))
    if not values:
        raise ValueError(say("value-not-a-number", text=text))
    if len(values) == 1:
        value = values.pop()
    elif decimal in (".", ","):
        value = readings[decimal]
    elif decimal is None and "." in text:
        value = readings["."]
    else:
        small, large = sorted(values, key=abs)
        decimals = f"{small:g}" if proven_decimal_mark(f"{small:g}") else f"{text.strip()}0"
        raise ValueError(say("value-ambiguous", text=text, large=large, decimals=decimals))
    return _finite(value, text)


def _finite(value: float, written: object) -> float:
    if not abs(value) < 1e100:
        raise ValueError(say("value-not-finite", written=str(written)))
    return float(value)


def split_amount(text: str) -> tuple[str, str, str]:
    """What stands before the number in `text`, the number, and what follows it. A price may be written 100,-.

    A length as drawn, such as 24'-6", is given in inches.
    """
    if (inches := inches_in(text)) is not None:
        return "", unambiguous(f"{inches:.15g}"), "in"
    match = _AMOUNT.fullmatch(_WHOLE_PRICE.sub("", text.translate(_MINUS)).strip())
    # A dash after a number may be its sign, and must not pass for part of the unit.
    if not match or match[3].strip().startswith("-"):
        return text, "", ""
    return match[1].strip(), match[2], match[3].strip()


def parse(value: object, quantity: str, decimal: DecimalMark | None = None) -> float:
    """Read a value with its unit, such as "400 mm". Only a ratio may be a bare number."""
    unit = example_unit(quantity)
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(say("value-wrong-type", unit=unit, value=repr(value)))
    before, digits, after = split_amount(str(value))
    if before or not digits:
        raise ValueError(say("value-no-number", value=str(value), unit=unit))
    if quantity == "length" and re.match(r"""(?:['’′]|ft|feet)\W*[0-9]|/[0-9]""", after):
        raise ValueError(say("value-not-feet-and-inches", value=str(value)))
    if not after and quantity != "ratio":
        raise ValueError(
            say("value-without-unit", digits=digits, unit=unit, others=usual_units(quantity)[1:])
        )
    return number(digits, decimal) * factor(after, quantity)


def currencies_of(text: str) -> tuple[str, ...]:
    """The currency codes that a code or sign may stand for; none if it is neither."""
    name = text.strip().rstrip(".")
    if _CURRENCIES.fullmatch(name.upper()):
        return (name.upper(),)
    return _CURRENCY_SIGNS.get(name.lower()) or _SHARED_SIGNS.get(name.lower(), ())


def currency(*marks: str) -> str:
    """The one currency that all these codes and signs agree on."""
    marks = tuple(mark for mark in marks if mark)
    if not marks:
        raise ValueError(say("currency-missing"))
    for mark in marks:
        if not currencies_of(mark):
            raise ValueError(say("currency-unknown", mark=mark))
    agreed = [code for code in currencies_of(marks[0]) if all(code in currencies_of(mark) for mark in marks)]
    if not agreed:
        raise ValueError(say("currency-conflict", marks=marks))
    if len(agreed) > 1 and marks[0].lower().rstrip(".") in _SHARED_SIGNS:
        raise ValueError(say("currency-ambiguous", agreed=agreed, sign=marks[0]))
    return agreed[0]


def split_rate(unit: str) -> tuple[str, str]:
    """The currency and the unit of a rate such as `EUR/m2` or `SEK per m`. Either may be blank."""
    money, *rest = re.split(r"/|(?:^|[\s_])per[\s_]", unit.strip(), maxsplit=1, flags=re.I)
    if not rest and quantities_of(money):
        return "", money
    return money.strip(), "".join(rest).strip()


def is_unit(text: str) -> bool:
    """Whether this is a known unit, a currency, or a currency per unit."""
    money, per = split_rate(text)
    return bool(text.strip() and (quantities_of(text) or (currencies_of(money) and quantities_of(per))))


def parse_money(value: object) -> tuple[float, str]:
    """Read an amount with its currency, such as "300 EUR" or "€300"."""
    before, digits, after = split_amount(value if isinstance(value, str) else "")
    if not digits or not (before or after):
        raise ValueError(say("value-not-money", value=repr(value)))
    return number(digits), currency(before, after)
