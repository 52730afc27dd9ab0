"""A job in US dollars shows no euro, and an assessment asks nothing about money."""

import re

import openpyxl
import pytest

import optimizer
from optimizer.inputs import scenario
from optimizer.inputs.forms.scenario_file import parse
from optimizer.reports.member import terminal

BEAM = parse(scenario.locate("cored-beam")) | {"catalog": {"shipped": ["mapei"]}, "search": {}}
FABRIC = "MapeWrap C UNI-AX 300"


def test_no_file_and_no_screen_of_a_dollar_job_shows_a_euro(tmp_path, capsys):
    result = optimizer.run(BEAM | {"search": {"include": [FABRIC]}}, jobs=1)
    terminal.show(result._findings)
    result.save(tmp_path)

    book = openpyxl.load_workbook(tmp_path / "results.xlsx", data_only=True)
    cells = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    files = [(tmp_path / name).read_text("utf-8") for name in ("report.html", "results.json")]
    assert result.status == "strengthened"
    assert "converted at 1.13 (the European Central Bank's mean of 2025)" in cells
    for shown in (capsys.readouterr().out, cells, *files):
        assert "USD" in shown
        assert not re.search(r"EUR|€|\b[Ee]uros?\b", shown)


def test_the_users_own_rate_goes_before_the_shipped_one():
    def price(**costs):
        found = scenario.load(BEAM | {"costs": {"currency": "USD", **costs}})
        return next(product.price for product in found.products if product.name == FABRIC)

    own = price(exchange={"EUR": "1.2 USD"})

    assert own.currency == "EUR"
    assert price().per_metre == pytest.approx(1.13 * own.per_metre)


@pytest.mark.parametrize(("exchange", "euro"), [({}, 1.13), ({"EUR": "1.3 USD"}, 1.3)])
def test_the_users_own_rate_converts_road_users_and_rates_with_no_dollar_figure(exchange, euro):
    bridge = parse(scenario.locate("posted-t-beam"))
    traffic = {key: value for key, value in bridge["options"]["traffic"].items() if key != "car_time"}
    found = scenario.load(
        bridge
        | {
            "costs": {"currency": "USD", "exchange": exchange},
            "options": bridge["options"] | {"traffic": traffic},
        }
    )

    assert in_dollars(found.outlook.road.cars.time_value, found) == pytest.approx(15 * euro)
    assert in_dollars(found.rates.rate("corner_rounding"), found) == pytest.approx(12 * euro)


def test_the_users_own_rates_go_before_those_in_dollars(tmp_path):
    (tmp_path / "rates.csv").write_text("rate,value,unit\nwage,50,EUR/h\ntests,333,USD/set\njack,900,EUR\n")
    own = {"rates_file": str(tmp_path / "rates.csv"), "rates": {"jack": "800 EUR"}, "anchor": "200 EUR"}
    found = scenario.load(BEAM | {"costs": {"currency": "USD", "exchange": {"EUR": "1.3 USD"}, **own}})

    names = ("wage", "tests", "jack", "anchor", "fibre_anchor", "least_mobilisation")
    assert [in_dollars(found.rates.rate(name), found) for name in names] == pytest.approx(
        [50 * 1.3, 333, 800 * 1.3, 200 * 1.3, 200 * 1.3, 3000]
    )


def in_dollars(rate, job):
    return rate.value * (1 if rate.currency == "USD" else job.rates.exchange[rate.currency].value)


@pytest.fixture
def quoted_in_euros(tmp_path):
    (tmp_path / "quote.csv").write_text(f"supplier,product,price [EUR/m2]\nAlder,{FABRIC},50\n")
    return BEAM | {"costs": {"currency": "USD", "quotes": [str(tmp_path / "quote.csv")]}}


def test_a_quote_needs_the_users_own_rate(quoted_in_euros):
    with pytest.raises(optimizer.InputError, match="no exchange rate from EUR to USD"):
        optimizer.run(quoted_in_euros)


def test_an_assessment_needs_no_exchange_rate(quoted_in_euros):
    in_pounds = BEAM | {"costs": {"currency": "GBP"}, "options": {"signs": "3000 SEK"}}

    for content in (quoted_in_euros, in_pounds):
        result = optimizer.assess(content)
        assert result.status == "deficient"
        assert not re.search("price|exchange", " ".join(result.warnings))


def test_an_assessment_still_refuses_other_faults():
    with pytest.raises(optimizer.InputError, match="strength") as refused:
        optimizer.assess(BEAM | {"costs": {"currency": "GBP"}, "concrete": {"strength": "4 psi"}})

    assert "exchange" not in str(refused.value)


@pytest.mark.parametrize(
    ("wraps", "rolls", "kits", "days", "sets", "stated"),
    [(14, 1, (3, 4), 2, 1, 1484), (150, 9, (26, 35), 19, 3, 1133)],
)
def test_the_girder_that_the_manual_sets_beside_the_bids(tmp_path, wraps, rolls, kits, days, sets, stated):
    (tmp_path / "wraps.csv").write_text(f"product,face,count,length [m]\n{FABRIC},u-wrap,{wraps},2.5\n")

    found = optimizer.price(
        tmp_path / "wraps.csv", scenario={"costs": {"site": "bridge", "currency": "USD"}}
    ).total

    goods = rolls * 20 * 59.64 * 1.13 + 2 * 41 * kits[0] + 5 * 25 * kits[1]
    direct = goods + wraps * (1.125 * 3.5 / 0.3048**2 + 3 * 70) + days * 3700 + sets * 400
    assert found == pytest.approx((direct + max(0.05 * direct, 3000)) * 1.265)
    assert round(found / wraps) == stated
