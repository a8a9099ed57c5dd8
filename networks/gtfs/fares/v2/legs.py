"""fare_leg_rules.txt, resolved into explicit prices: priorities and blank fields are gone."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from networks.errors import NetworkError
from networks.gtfs.fares.v2.products import Products
from networks.gtfs.fares.v2.timeframes import Timeframes
from networks.gtfs.tables import FeedFiles, Row
from routing.model.fares import Price

MAX_PRICES = 2_000_000  # of one network

_OPTIONAL = (
    *("leg_group_id", "network_id", "from_area_id", "to_area_id"),
    *("from_timeframe_group_id", "to_timeframe_group_id", "rule_priority"),
)


_Areas = tuple[str, ...]  # the values of an area field that match a zone


class LegRule(NamedTuple):
    group: str
    network: str
    from_area: str
    to_area: str
    from_timeframe: str
    to_timeframe: str
    priority: int
    amount: int


@dataclass(frozen=True)
class LegRules:
    """With a rule_priority column a blank field matches anything; without, only the unlisted."""

    rules: list[LegRule]
    has_priorities: bool
    periods: list[frozenset[str]]

    def prices(self, network: str, zones: Mapping[int, frozenset[str]]) -> dict[str, list[Price]]:
        """By leg group, for rides between the zones that a network serves."""
        rules = self._of_network(network)
        by_areas: dict[tuple[str, str], list[LegRule]] = defaultdict(list)
        for rule in rules:
            by_areas[rule.from_area, rule.to_area].append(rule)
        origins = self._alike(zones, {rule.from_area for rule in rules})
        destinations = self._alike(zones, {rule.to_area for rule in rules})
        prices: dict[str, list[Price]] = defaultdict(list)
        count = 0
        for from_areas, to_areas in _pairs_with_rules(origins, destinations, by_areas):
            matching = [
                rule for areas in product(from_areas, to_areas) for rule in by_areas.get(areas, ())
            ]
            for rule, leaving, arriving in self._winners(matching):
                count += len(origins[from_areas]) * len(destinations[to_areas])
                if count > MAX_PRICES:
                    raise NetworkError(f"its areas make more than {MAX_PRICES:,} prices")
                prices[rule.group] += (
                    Price(rule.amount, *ends, from_timeframe=leaving, to_timeframe=arriving)
                    for ends in product(origins[from_areas], destinations[to_areas])
                )
        return prices

    def _of_network(self, network: str) -> list[LegRule]:
        own, general = (self._by_network.get(name, []) for name in (network, ""))
        numbers = sorted({*own, *general}) if self.has_priorities else own or general
        return [self.rules[number] for number in numbers]

    @cached_property
    def _by_network(self) -> dict[str, list[int]]:
        numbers: dict[str, list[int]] = defaultdict(list)
        for number, rule in enumerate(self.rules):
            numbers[rule.network].append(number)
        return numbers

    def _alike(
        self, zones: Mapping[int, frozenset[str]], listed: Collection[str]
    ) -> dict[_Areas, list[int | None]]:
        """Zones grouped by the values of an area field that match them; None stands for all."""
        alike: dict[_Areas, list[int | None]] = defaultdict(list)
        for zone, areas in zones.items():
            named = sorted(area for area in areas if area in listed)
            blank_matches = self.has_priorities or not areas or len(named) < len(areas)
            alike[(*named, "") if blank_matches else tuple(named)].append(zone)
        return {values: [None] for values in alike} if len(alike) == 1 else alike

    def _winners(
        self, rules: Sequence[LegRule]
    ) -> Iterator[tuple[LegRule, int | None, int | None]]:
        """The rules of highest priority in each period of departure and of arrival."""
        leaving = self._periods(any(rule.from_timeframe for rule in rules))
        arriving = self._periods(any(rule.to_timeframe for rule in rules))
        for (start, at_start), (end, at_end) in product(leaving, arriving):
            timely = [
                rule
                for rule in rules
                if rule.from_timeframe in at_start and rule.to_timeframe in at_end
            ]
            highest = max((rule.priority for rule in timely), default=0)
            yield from ((rule, start, end) for rule in timely if rule.priority == highest)

    def _periods(self, matter: bool) -> list[tuple[int | None, set[str]]]:
        if not matter:
            return [(None, {""})]
        return [(number, {"", *groups}) for number, groups in enumerate(self.periods)]


def _pairs_with_rules(
    origins: Iterable[_Areas], destinations: Iterable[_Areas], ruled: Iterable[tuple[str, str]]
) -> Iterator[tuple[_Areas, _Areas]]:
    """Found from the rules, since a feed with an area at each stop has too many pairs to try."""
    targets: dict[str, list[str]] = defaultdict(list)
    for from_area, to_area in ruled:
        targets[from_area].append(to_area)
    holding: dict[str, list[tuple[int, _Areas]]] = defaultdict(list)
    for number, areas in enumerate(destinations):
        for area in areas:
            holding[area].append((number, areas))
    for areas in origins:
        reached = {each for area in areas for target in targets[area] for each in holding[target]}
        yield from ((areas, to_areas) for _, to_areas in sorted(reached))


def read_leg_rules(files: FeedFiles, products: Products, timeframes: Timeframes) -> LegRules:
    table = files.table("fare_leg_rules.txt", ["fare_product_id"], _OPTIONAL)
    has_priorities = "rule_priority" in table

    def read(row: Row) -> LegRule | None:
        amount = products.amount(row)
        leaving, arriving = (
            row.refer_if_given(column, timeframes.groups, "timeframes.txt") or ""
            for column in ("from_timeframe_group_id", "to_timeframe_group_id")
        )
        areas = row["from_area_id"], row["to_area_id"]
        exactness = sum(map(bool, areas))  # without priorities, an exact match comes first
        priority = row.whole_if_given("rule_priority") or 0 if has_priorities else exactness
        if amount is None:
            return None
        return LegRule(
            row["leg_group_id"], row["network_id"], *areas, leaving, arriving, priority, amount
        )

    rules = list(table.each(read))
    if others := rules.count(None):
        files.report.assumed(f"{others:,} leg rules are not for the default rider, and go unused")
    return LegRules([rule for rule in rules if rule], has_priorities, list(timeframes.periods))
