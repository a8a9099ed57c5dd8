"""fare_leg_join_rules.txt: which rides in a row are priced as one leg.

The search knows a change by its two lines and not by its stop. Rules for named stops therefore
join two lines only if they name every station at which those lines meet.
"""

from collections import defaultdict
from collections.abc import Mapping
from itertools import permutations, product
from typing import NamedTuple

from networks.gtfs.entities.stops import Stops
from networks.gtfs.tables import BadRowError, FeedFiles, Row

MAX_LINES_APART = 40  # of one network: each multiplies the cases that transfer rules make

_ANY_STATION = ("", "")

_Pairs = dict[tuple[int, int], bool]  # lines that join, and whether they do so between stations


class Part(NamedTuple):
    """Lines of one network that join alike."""

    lines: frozenset[int]
    onward: Mapping[int, bool]  # the parts that it joins, and whether over a walk too


class JoinRules:
    def __init__(self, files: FeedFiles, stops: Stops) -> None:
        self._stops, self._report = stops, files.report
        table = files.table(
            "fare_leg_join_rules.txt",
            ["from_network_id", "to_network_id"],
            ["from_stop_id", "to_stop_id"],
        )
        self.by_network: dict[str, set[tuple[str, str]]] = defaultdict(set)
        for network, stations in table.each(self._read):
            self.by_network[network].add(stations)

    def parts(
        self, network: str, lines: frozenset[int], lines_at: Mapping[int, set[int]]
    ) -> list[Part]:
        """`lines_at` gives the network's lines at each of its stops."""
        if not (rules := self.by_network.get(network)):
            return [Part(lines, {})]
        has_platforms = any(self._stops.stops[stop].station for stop in lines_at)
        calling: dict[str, set[int]] = defaultdict(set)
        for stop, own in lines_at.items():
            calling[self._station(stop)] |= own
        if _ANY_STATION in rules:
            return [Part(lines, {0: has_platforms or any(one != other for one, other in rules)})]
        wanted = _named_pairs(rules, calling)
        pairs = _meeting_nowhere_else(wanted, rules, calling)
        apart = sorted({line for pair in pairs for line in pair})
        if len(apart) > MAX_LINES_APART:
            pairs, apart = {}, []
        if len(pairs) < len(wanted):
            self._report.warn(
                f'fare_leg_join_rules.txt: on "{network}", lines that also meet at stops with no '
                f"rule, or more than {MAX_LINES_APART} lines, are not joined; each ride is priced "
                "by itself"
            )
        onward: dict[int, dict[int, bool]] = defaultdict(dict)
        for (one, other), walks in pairs.items():
            onward[one][apart.index(other)] = walks or has_platforms
        rest = lines.difference(apart)
        parts = [Part(frozenset([line]), onward[line]) for line in apart]
        return [*parts, Part(rest, {})] if rest else parts

    def _read(self, row: Row) -> tuple[str, tuple[str, str]]:
        network = row.required("from_network_id")
        if row["to_network_id"] != network:
            raise BadRowError("to_network_id must be the same as from_network_id")
        if not (row["from_stop_id"] or row["to_stop_id"]):
            return network, _ANY_STATION
        return network, (self._named(row, "from_stop_id"), self._named(row, "to_stop_id"))

    def _named(self, row: Row, column: str) -> str:
        members = row.refer(column, self._stops.members, "stops.txt")
        return self._station(members[0]) if members else row[column]

    def _station(self, stop: int) -> str:
        return self._stops.stops[stop].station or self._stops.stops[stop].id


def _named_pairs(rules: set[tuple[str, str]], calling: Mapping[str, set[int]]) -> _Pairs:
    pairs: _Pairs = defaultdict(bool)
    for start, end in sorted(rules):
        for one, other in product(calling.get(start, ()), calling.get(end, ())):
            if one != other:
                pairs[one, other] |= start != end
    return pairs


def _meeting_nowhere_else(
    pairs: _Pairs, rules: set[tuple[str, str]], calling: Mapping[str, set[int]]
) -> _Pairs:
    elsewhere = {
        pair
        for station, lines in calling.items()
        if (station, station) not in rules
        for pair in permutations(lines, 2)
    }
    return {pair: walks for pair, walks in pairs.items() if pair not in elsewhere}
