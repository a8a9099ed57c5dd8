"""fare_transfer_rules.txt: what a change from one leg group to another costs."""

import math
from collections.abc import Iterable, Mapping
from enum import IntEnum
from typing import NamedTuple

from networks.gtfs.fares.v2.products import Products
from networks.gtfs.tables import FeedFiles, Row
from routing.model.query import MAX_TRANSFERS

_OPTIONAL = (
    *("from_leg_group_id", "to_leg_group_id", "transfer_count", "duration_limit"),
    *("duration_limit_type", "fare_product_id"),
)

Groups = tuple[str, str]

NO_GROUP = ""
UNLISTED_GROUP = "\0"  # stands for all the leg groups that no transfer rule names


class Charge(IntEnum):
    """What is paid for legs A and B, and for the transfer AB between them."""

    A_AB = 0
    A_AB_B = 1
    AB = 2


class FareTransfer(NamedTuple):
    groups: Groups  # as the rule names them
    charge: Charge
    amount: int
    most: float  # how many in a row
    seconds: int | None
    from_arrival: bool
    to_arrival: bool

    @property
    def repeats(self) -> bool:
        """Within one group, so that its uses in a row share one duration."""
        return self.groups[0] == self.groups[1]


class FareTransfers:
    """A blank group stands for those that its column does not list, but not for no group."""

    def __init__(self, rules: Iterable[FareTransfer]) -> None:
        self.rules = list(rules)
        self._by_source: dict[str, dict[str, list[FareTransfer]]] = {}
        for rule in self.rules:
            source, target = rule.groups
            self._by_source.setdefault(source, {}).setdefault(target, []).append(rule)
        self._targets = {rule.groups[1] for rule in self.rules}

    def representative(self, group: str) -> str:
        """Groups that no rule names behave alike. Only a blank in a rule tells them from none."""
        if group == NO_GROUP or group in self._by_source or group in self._targets:
            return group
        return UNLISTED_GROUP if "" in self._by_source or "" in self._targets else NO_GROUP

    def as_source(self, group: str) -> str | None:
        """What the rules from this group call it. None if there can be no such rules."""
        return None if group == NO_GROUP else group if group in self._by_source else ""

    def as_target(self, group: str) -> str | None:
        return None if group == NO_GROUP else group if group in self._targets else ""

    def onward(self, source: str | None) -> Mapping[str, list[FareTransfer]]:
        """By target. Both are named as the rules name them."""
        return {} if source is None else self._by_source.get(source, {})


def applicable(rules: list[FareTransfer], count: int) -> list[FareTransfer]:
    """For the count-th transfer in a row: the rules of least transfer_count that still reach it.

    One with a higher count stays for the time when those have run out.
    """
    reaching = [rule for rule in rules if rule.most >= count]
    return [
        rule
        for rule in reaching
        if not any(
            other.most < rule.most and (other.seconds or math.inf) >= (rule.seconds or math.inf)
            for other in reaching
        )
    ]


def read_fare_transfers(files: FeedFiles, products: Products) -> FareTransfers:
    def read(row: Row) -> FareTransfer | None:
        amount = products.amount(row) if row["fare_product_id"] else 0
        count = row.whole_if_given("transfer_count", least=-1)
        seconds = row.whole_if_given("duration_limit", least=1)
        clock = row.whole("duration_limit_type", most=3) if seconds else 1
        charge = Charge(row.whole("fare_transfer_type", most=max(Charge)))
        if amount is None:
            return None
        return FareTransfer(
            groups=(row["from_leg_group_id"], row["to_leg_group_id"]),
            charge=charge,
            amount=amount,
            most=count if count is not None and 0 <= count <= MAX_TRANSFERS else math.inf,
            seconds=seconds,
            from_arrival=clock in (2, 3),
            to_arrival=clock in (0, 3),
        )

    table = files.table("fare_transfer_rules.txt", ["fare_transfer_type"], _OPTIONAL)
    return FareTransfers(rule for rule in table.each(read) if rule)
