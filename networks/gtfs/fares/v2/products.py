"""fare_products.txt: what the default rider pays for each product."""

import re
from typing import NamedTuple

from networks.gtfs.fares.money import Currency
from networks.gtfs.tables import FeedFiles, Row

_ADULT = re.compile(r"adult|general|regular|standard|full", re.IGNORECASE)


class Products(NamedTuple):
    currency: str
    amounts: dict[str, int]  # on the cheapest medium
    known: dict[str, str]  # every id, those for other riders included

    def amount(self, row: Row) -> int | None:
        """Of the product that a rule names; None where the default rider cannot buy it."""
        return self.amounts.get(row.refer("fare_product_id", self.known, "fare_products.txt"))


def read_products(files: FeedFiles) -> Products:
    table = files.table(
        "fare_products.txt", ["fare_product_id", "amount", "currency"], ["rider_category_id"]
    )
    currency = Currency(table, "currency")
    eligible = {"", *_default_categories(files, set(table.texts("rider_category_id")) - {""})}

    def read(row: Row) -> tuple[str, str, int]:
        amount = currency.amount(row, "amount")
        return row.required("fare_product_id"), row["rider_category_id"], amount

    products = Products(currency.code, {}, {})
    for product, category, amount in table.each(read):
        products.known[product] = product
        if category in eligible:
            products.amounts[product] = min(amount, products.amounts.get(product, amount))
    return products


def _default_categories(files: FeedFiles, used: set[str]) -> set[str]:
    if not used:
        return set()
    columns = ["rider_category_name", "is_default_fare_category"]
    table = files.table("rider_categories.txt", ["rider_category_id"], columns)
    rows = {row["rider_category_id"]: row for row in table.each(lambda row: row)}
    if marked := {key for key, row in rows.items() if row.flag("is_default_fare_category") == 1}:
        return marked
    names = {key: row["rider_category_name"] for key, row in rows.items()}
    adults = {key for key in used if _ADULT.match(key) or _ADULT.match(names.get(key, ""))}
    taken = f"that is {', '.join(sorted(adults))}" if adults else "only products for all are used"
    files.report.assumed(f"rider_categories.txt marks no default category, so {taken}")
    return adults
