"""The terms of a quote: its resins, freight, charges and discount, and the sums that check its arithmetic."""

import re
from collections.abc import Mapping
from dataclasses import replace

from optimizer.inputs import units
from optimizer.inputs.files.tables import Row
from optimizer.inputs.market import price_units, prices
from optimizer.inputs.market.offers import cells, quoted_units, subtotals, words
from optimizer.inputs.market.offers.cells import is_close, number, number_if_clear
from optimizer.inputs.market.rates import no_exchange
from optimizer.messages import Text, say
from optimizer.model.market.costs import RESINS, Rate

Reading = tuple[Text, Text]
"""The meaning that a row is given, and a remark for the user if there is anything to check."""
_MARK = r"(?:(?:R|US)?\$|[€£¥₹]|\b[A-Z]{3}\b|\b[Ee]uros?\b|\bkr\b\.?)"
_FIGURE = r"\d(?:[\d.,'’ ]*\d)?(?:[.,:]-)?"


class Terms:
    """Of one supplier. `worth` has what one unit of each currency is worth in the job's, which comes first."""

    def __init__(self, supplier: str, file: str, worth: Mapping[str, float], usual_currency: str) -> None:
        self._supplier, self._file, self._worth, self._usual = supplier, file, worth, usual_currency
        self.rates: dict[str, Rate] = {}
        self._subtotal = self._line_discounts = self._prices = 0.0
        """The sums so far of the amounts, of what the rows' own discounts took off, and of the unit prices."""
        self._discount_line, self._is_discount_proven, self._share_above = 0, False, 0.0
        self._has_amounts, self._options = False, 0.0
        """Whether a row has had an amount yet, and the amounts of options, which a total may leave out."""

    def discount_of(self, row: Row) -> float:
        """The row's own, with one that is for the rows above it only."""
        above = self._share_above if row.line < self._discount_line else 0.0
        return 1 - (1 - _own_discount(row)) * (1 - above)

    def goods_follow(self) -> Text:
        """A discount whose sum shows that it is for the rows above it is taken off those alone."""
        if "discount" not in self.rates or not self._discount_line:
            return ""
        if not self._is_discount_proven:
            return say("quote-row-below-discount")
        self._share_above = self.rates.pop("discount").value
        for resin in self.rates.keys() & {*RESINS}:
            self.rates[resin] = replace(
                self.rates[resin], value=self.rates[resin].value * (1 - self._share_above)
            )
        return ""

    def resin(self, row: Row, resin: str, usual_price: float | None) -> Reading:
        """`usual_price` is for a kg, in the job's currency."""
        if cells.says_free(row.text("price")):
            self._keep(row, resin, 0.0, "kg", "")
            return f"{resin}, at no charge", ""
        if not prices.has_price(row) or (amount := row.amount("price")) is None:
            return resin, say("quote-row-unpriced") if number_if_clear(row, "amount") else ""
        currency = self.currency(row, "price")
        usual = usual_price / self._worth[currency] if usual_price and currency else None
        try:
            row = quoted_units.completed(row, None, usual)
            per = price_units.price_unit(row, quoted_units.written_units(row), None)
        except ValueError as error:
            return "", say("quote-row-resin-unusable", resin=resin, error=error)
        if amount[1] == 0:
            row.fault("price", say("quote-row-zero-price"))
        prices.refuse_incredible(row, "price", amount[1], (usual or 15.0) * per.size)
        self._keep(row, resin, amount[1] * (1 - _own_discount(row)) / per.size, "kg", currency)
        if per.pack:
            self._keep(row, f"{resin}_kit", per.pack, "kg", "")
        if least := price_units.least_order(row, None, per):
            self._keep(row, f"{resin}_minimum", least, "kg", "")
        refuse_other_unit(row, per.pack)
        return resin, ""

    def sum(self, row: Row, name: str) -> Reading:
        """A spreadsheet gives the amount 0 to a row with no quantity, so that amount counts for nothing."""
        is_lost = row.is_unreadable("amount") and not row.is_blank("price")
        has_amount = (
            row.is_given("amount") and not is_lost and (number(row, "amount") != 0 or row.is_blank("price"))
        )
        column, title = "amount" if has_amount else "price", name.replace("_", " ")
        remark, value = self.add_up(row, column), number(row, column)
        said = [row.text("price"), row.text(column), row.text("unit"), *cells.details(row)]
        is_free = any(map(cells.says_free, said)) or is_free_freight(row.text("product"))
        described = " ".join([row.text("product"), *cells.details(row)])
        if words.holds(described, "word.optional"):
            return "", say("quote-row-optional")
        if is_free and not value:
            if words.holds(described, "word.condition") and re.search(r"\d", described):
                return "", say("quote-row-free-on-condition")
            self._keep(row, name, 0.0, "", "")
            return f"{title}, at no charge", ""
        if value is not None:
            is_share = any("%" in row.text(each) for each in ("product", "quantity", "unit", "price"))
            written = [units.split_amount(row.text(column))[2], row.text("unit") * (column == "price")]
            if any(quoted_units.per(text) not in ("", "sum", "piece") for text in written) or is_share:
                return "", say("quote-row-not-a-sum")
            if has_amount and value == 0:
                return "", say("quote-row-zero-amount")
            if value < 0:
                row.fault(column, say("quote-row-negative-sum", value=value))
            prices.refuse_incredible(row, column, value, 300.0)
            times = (number(row, "quantity") or 1.0) * (1 - _own_discount(row)) if column == "price" else 1.0
            self._keep(row, name, value * times, "", self.currency(row, column))
        elif row.is_given(column):
            return "", say("quote-row-no-figure")
        return title, remark

    def freight_in_note(self, text: str, line: int) -> str:
        """Takes "carriage paid" or "freight: 180 EUR" from a note, unless a row has priced it. Gives the meaning."""
        if "freight" in self.rates or words.holds(text, "word.condition"):
            return ""
        for clause in words.clauses(text):
            if is_free_freight(clause):
                self._put("freight", 0.0, "", "", line)
                return "freight, at no charge"
            if self._sum_in_note(clause, "freight", line):
                return "freight"
        return ""

    def minimum_in_note(self, text: str, line: int) -> str:
        """Takes "minimum order 1,500 EUR" from a note that says no more. Gives the meaning."""
        is_new = "minimum_order" not in self.rates
        return "minimum order" if is_new and self._sum_in_note(text, "minimum_order", line) else ""

    def _sum_in_note(self, text: str, name: str, line: int) -> bool:
        money = re.search(f"{_MARK} ?{_FIGURE}|{_FIGURE} ?{_MARK}", text)
        rest = text.replace(money[0], " ") if money else ""
        if not money or cells.kind_of(rest) != name or words.without(rest, f"row.{name}", "word.to_site"):
            return False
        before, digits, after = units.split_amount(money[0])
        if re.fullmatch(r"[1-9]\d?[.,]\d00", digits):  # No such sum is 1.5 to three decimals.
            digits = re.sub(r"\D", "", digits)
        meant = units.currencies_of(before or after)
        code = self._usual if self._usual in meant else meant[0] if len(meant) == 1 else ""
        if code not in self._worth or not (digits.isdigit() or units.proven_decimal_mark(digits)):
            return False
        self._put(name, units.number(digits), "", code, line)
        return True

    def discount(self, row: Row, has_goods: bool) -> Reading:
        """A sum of money becomes the same share of the amounts above it, as the quantities will change."""
        in_name = re.search(r"(\d[\d.,]*) ?%", row.text("product"))
        chain = cells.chained_discount("; ".join(map(row.text, ("product", "discount", "price"))))
        columns = [c for c in ("discount", "price", "quantity") if not chain and number(row, c) is not None]
        stated = [c for c in columns if "%" in row.text(c) + row.table.unit(c) + row.text("unit")]
        read = number_if_clear if stated or in_name or chain else number
        money = abs(read(row, "amount") or (0.0 if stated or chain else number(row, "price") or 0.0))
        if "%" in cells.cell_at(row, "amount").text:
            stated, money = ["amount"], 0.0
        if money and is_close(money, self._line_discounts):
            return "the sum of the rows' own discounts", ""
        if chain:
            share = chain
        elif stated or in_name:
            try:
                percent = units.number(in_name[1]) if in_name else number(row, stated[0]) or 0.0
            except ValueError as error:
                row.fault("product", str(error))
                return "", ""
            share = abs(percent) / 100
            if (
                in_name
                and stated
                and "%" in row.text(stated[0]) + row.text("unit")
                and stated[0] != "quantity"
            ):
                share = abs(number(row, stated[0]) or 0.0) / 100
        elif money and self._subtotal:
            share = money / self._subtotal
        elif money:
            return "", say("quote-row-discount-no-base")
        else:
            return "discount", ""
        if share >= 1:
            row.fault("", say("quote-row-discount-too-large", share=share))
        sums = sum(self.rates[name].value for name in ("freight", "charges") if name in self.rates)
        fits = any(
            abs(money - share * base) <= 0.01 * money + 0.5
            for whole in (self._subtotal, self._subtotal - self._options)
            for base in (whole, whole - sums)
        )
        if money and self._subtotal and not fits:
            return "", say("quote-row-discount-other-base", money=money, share=share, subtotal=self._subtotal)
        self._discount_line, self._is_discount_proven = row.line * has_goods, bool(money and self._subtotal)
        self._subtotal -= money or share * self._subtotal
        if self._share_above:
            row.fault("", say("quote-row-second-discount"))
        self._keep(row, "discount", share, "%", "")
        return f"discount of {100 * share:.3g} % on its goods", ""

    def add_up(self, row: Row, used: str = "unit price") -> Text:
        """Add the row to the subtotal, and remark on an amount that does not fit the column that is `used`."""
        count, price, amount = (number_if_clear(row, column) for column in ("quantity", "price", "amount"))
        product = None if count is None or price is None else count * price * (1 - _own_discount(row))
        self._prices += price or 0.0
        is_option = subtotals.is_option(row)
        is_unextended = amount is None and not row.is_unreadable("amount") and "amount" in row.table.headings
        if is_unextended and used != "price" and (self._has_amounts or is_option or row.is_given("amount")):
            return ""  # It gives a rate only, which the supplier's sums do not hold.
        self._has_amounts |= bool(amount)
        self._subtotal += amount or product or 0.0
        self._options += (amount or product or 0.0) * is_option
        self._line_discounts += (count or 0.0) * (price or 0.0) - (product or 0.0)
        if product is None or amount is None or is_close(product, amount):
            return ""
        return say("quote-row-amount-differs", amount=amount, product=product, used=used)

    def total(self, row: Row) -> Text:
        total, label = number_if_clear(row, "amount") or number_if_clear(row, "price"), row.text("product")
        is_gross = words.includes_tax(label) or words.holds(label, "word.gross")
        if total and abs(total + self._options - self._subtotal) <= 1.0:
            self._subtotal, self._options = self._subtotal - self._options, 0.0
        if total is None or is_gross or not self._subtotal or abs(total - self._subtotal) <= 1.0:
            return ""
        if is_close(total, self._prices) and "amount" not in row.table.headings:
            row.fault("price", say("quote-prices-are-amounts"))
        return say("quote-row-total-differs", total=total, subtotal=self._subtotal)

    def tax(self, row: Row) -> None:
        """A total below it holds the tax."""
        self._subtotal += number_if_clear(row, "amount") or 0.0

    def currency(self, row: Row, column: str) -> str:
        with row.at(column):
            currency = prices.currency_of(prices.currency_marks(row, column), self._usual)
            if currency not in self._worth:
                raise ValueError(no_exchange(currency, next(iter(self._worth))))
            return currency
        return ""

    def _keep(self, row: Row, name: str, value: float, unit: str, currency: str) -> None:
        earlier, origin = self.rates.get(name), ""
        if name == "charges" and earlier and (earlier.currency == currency or not (earlier.value and value)):
            value, origin = earlier.value + value, f"{earlier.basis} and {row.line}"
            currency = currency if value > earlier.value else earlier.currency
        elif earlier and not name.endswith(("_kit", "_minimum")):
            row.fault("", say("quote-row-term-twice", what=name.replace("_", " "), other=earlier.basis))
        rate = self._put(name, value, unit, currency, row.line)
        self.rates[name] = replace(rate, date=row.text("price date"), basis=origin or rate.basis)

    def _put(self, name: str, value: float, unit: str, currency: str, line: int) -> Rate:
        key, title = f"{name} {self._supplier}", f"{name.replace('_', ' ').capitalize()}, {self._supplier}"
        self.rates[name] = Rate(key, title, value, unit, currency, basis=f"{self._file}, row {line}")
        return self.rates[name]


def is_free_freight(text: str) -> bool:
    """Whether it says so and nothing else: "free on board" and "freight not included" do not."""
    free = "word.free", "word.included"
    rest = words.without(text, "word.carriage_paid", *free, "word.to_site")
    is_freight = cells.kind_of(rest) == "freight" and not words.without(rest, "row.freight")
    return (
        (is_freight or not rest)
        if words.holds(text, "word.carriage_paid")
        else is_freight and words.holds(text, *free)
    )


def refuse_other_unit(row: Row, pack: float | None) -> None:
    """An amount that is out by the size of the pack shows that price and quantity have different units."""
    count, price, amount = (number_if_clear(row, column) for column in ("quantity", "price", "amount"))
    if pack and pack > 1.5 and count and price and amount:
        ratio = amount / (count * price * (1 - _own_discount(row)))
        if any(is_close(100 * ratio * factor, 100) for factor in (pack, 1 / pack)):
            row.fault("price", say("quote-row-price-other-unit", pack=pack))


def _own_discount(row: Row) -> float:
    """None where the amount shows that the price is net of it already."""
    if not row.is_given("discount") or words.is_one_of(row.text("discount"), "word.net"):
        return 0.0
    count, price, amount = (number_if_clear(row, column) for column in ("quantity", "price", "amount"))
    if count and price and amount and abs(count * price - amount) <= 0.011:
        return 0.0
    share = cells.own_discount(row)
    if share >= 1 and count and price and amount and is_close(count * price * (1 - share / 100), amount):
        return share / 100
    if share >= 1:
        row.fault("discount", say("quote-row-discount-range"))
    return share if share < 1 else 0.0
