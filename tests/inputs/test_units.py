import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from optimizer.inputs.units import factor, number, parse, parse_money


@pytest.mark.parametrize(
    ("text", "quantity", "expected"),
    [
        ("400 mm", "length", 400),
        ("1,5 m", "length", 1500),
        ("1 200 mm", "length", 1200),
        ("1\u202f200\xa0mm", "length", 1200),
        ("1.200 m", "length", 1200),
        ("−0,125m", "length", -125),
        ("24 ft", "length", 7315.2),
        ("3.00 in2", "area", 1935.48),
        ("12 cm²", "area", 1200),
        ("5 mm^2", "area", 5),
        ("30 N/mm2", "stress", 30),
        ("1.65e2 GPa", "stress", 165_000),
        ("2 MN", "force", 2e6),
        ("21 kN/m", "line load", 21),
        ("5 kN/m²", "area load", 0.005),
        ("25 kN/m3", "unit weight", 25e-6),
        ("45°", "angle", 45),
        ("112 %", "ratio", 1.12),
        ("6 ‰", "ratio", 0.006),
        ("0.017", "ratio", 0.017),
        (1.125, "ratio", 1.125),
    ],
)
def test_values_come_out_in_newtons_and_millimetres(text, quantity, expected):
    assert parse(text, quantity) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("unit", "quantity", "expected"),
    [
        ("psi", "stress", 6.894757e-3),
        ("ksi", "stress", 6.894757),
        ("kip", "force", 4448.222),
        ("kip ft", "moment", 1.355818e6),
        ("kip-ft", "moment", 1.355818e6),
        ("lbf in", "moment", 112.9848),
        ("klf", "line load", 14.59390),
        ("plf", "line load", 14.59390e-3),
        ("psf", "area load", 47.88026e-6),
        ("pcf", "unit weight", 157.0875e-9),
        ("rad", "angle", 57.29578),
    ],
)
def test_us_units_have_their_seven_digit_handbook_factors(unit, quantity, expected):
    assert factor(unit, quantity) == pytest.approx(expected, rel=5e-7)


@pytest.mark.parametrize("unit", ["kNm", "kN·m", "kN-m", "kN*m", "kN m", "kN.m", "KNM"])
def test_spellings_of_a_moment(unit):
    assert factor(unit, "moment") == 1e6


@pytest.mark.parametrize(
    ("value", "quantity", "message"),
    [
        (400, "length", 'no unit; write "400 mm"'),
        ("400", "length", "no unit"),
        ("1,200 mm", "length", "ambiguous.*1200 or 1.2"),
        ("1,125 m", "length", "1125 or 1,1250"),
        ("3 kN", "length", "unit of force, not of length"),
        ("3 kN/m", "moment", "unit of line load"),
        ("3 furlong", "length", "use one of mm, cm, m, in, ft"),
        ("5 ft 16 in", "length", "fewer than 12 inches"),
        ("2 50 mm", "length", "not a number"),
        ("1.2.3 m", "length", "not a number"),
        ("about 3 m", "length", "not a number"),
        ("1e999 m", "length", "not a finite number"),
        (float("nan"), "ratio", "not a number"),
        (float("inf"), "ratio", "not a number"),
        (True, "ratio", "found True"),
        (["3 m"], "length", "expected a number"),
    ],
)
def test_refusals_name_the_cause(value, quantity, message):
    with pytest.raises(ValueError, match=message):
        parse(value, quantity)


@settings(derandomize=True, deadline=None)
@given(st.integers(-(10**11), 10**11), st.sampled_from([",.", ".,", " ,", " .", "'.", "\xa0,"]))
def test_any_style_of_separators_gives_the_same_number(cents, marks):
    assert number(f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))) == cents / 100


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text("0123456789.,' -+eEm²", max_size=10))
def test_any_text_gives_a_finite_value_or_a_message_with_a_remedy(text):
    try:
        outcome = abs(parse(text, "length")) < float("inf")
    except ValueError as error:
        outcome = "; " in str(error)
    assert outcome


@pytest.mark.parametrize(
    ("text", "expected"),
    [("300 EUR", (300, "EUR")), ("€ 12,50", (12.5, "EUR")), ("1 500 sek", (1500, "SEK")), ("$8", (8, "USD"))],
)
def test_money(text, expected):
    assert parse_money(text) == expected


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (300, "300 EUR"),
        ("300", "300 EUR"),
        ("3 kr", "SEK, NOK, DKK or ISK"),
        ("€3 USD", "different"),
        ("3 EUT", "known"),
    ],
)
def test_money_needs_one_clear_currency(value, message):
    with pytest.raises(ValueError, match=message):
        parse_money(value)
