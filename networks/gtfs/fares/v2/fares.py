"""The files of Fares v2, put together network by network."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from networks.errors import NetworkError
from networks.gtfs.entities.calendars import Calendars
from networks.gtfs.entities.routes import Routes
from networks.gtfs.entities.stops import Stops
from networks.gtfs.fares.v2.areas import Zones, read_zones
from networks.gtfs.fares.v2.joins import JoinRules
from networks.gtfs.fares.v2.legs import LegRules, read_leg_rules
from networks.gtfs.fares.v2.products import read_products
from networks.gtfs.fares.v2.tickets import Leg, Tickets, legs_of
from networks.gtfs.fares.v2.timeframes import read_timeframes
from networks.gtfs.fares.v2.transfers import FareTransfers, read_fare_transfers
from networks.gtfs.tables import FeedFiles, Row
from networks.gtfs.timetable.trips import Timetable
from networks.report import counted
from routing.model.calendar import Service
from routing.model.fares import MAX_TIMEFRAMES, Fares, Price


def read_fares_v2(
    files: FeedFiles, stops: Stops, routes: Routes, calendars: Calendars, timetable: Timetable
) -> tuple[Fares, list[Service]]:
    if "fare_leg_rules.txt" not in files:
        return Fares(), []
    products = read_products(files)
    timeframes = read_timeframes(files, calendars)
    rules = read_leg_rules(files, products, timeframes)
    transfers = read_fare_transfers(files, products)
    zones = read_zones(files, stops)
    joins = JoinRules(files, stops)
    named = {rule.network for rule in rules.rules} | joins.by_network.keys()
    networks = _read_networks(files, routes, named)
    try:
        if len(timeframes.periods) > MAX_TIMEFRAMES:
            raise NetworkError(f"its timeframes make more than {MAX_TIMEFRAMES} periods")
        tickets = Tickets(_legs(networks, timetable, rules, zones, joins, transfers), transfers)
    except NetworkError as error:
        files.report.warn(f"Fares v2 is left out: {error}, which is the limit")
        return Fares(), []
    files.report.read(
        f"Fares v2: {counted(len(rules.rules), 'leg rule')} and "
        f"{counted(len(transfers.rules), 'transfer rule')} in {products.currency}, "
        "for the default rider on the cheapest medium"
    )
    fares = Fares(
        currency=products.currency,
        stages=tickets.stages,
        links=tickets.links,
        tables=tickets.tables,
        zones=dict(enumerate(zones.of_stop)),
        timeframes=list(timeframes.periods.values()),
    )
    return fares, timeframes.services


def _read_networks(
    files: FeedFiles, routes: Routes, named: Collection[str]
) -> dict[str, frozenset[int]]:
    """The lines of each network. Those that no rule names are priced alike, under a blank name."""

    def read(row: Row) -> tuple[int, str]:
        return row.refer("route_id", routes.index, "routes.txt"), row.required("network_id")

    table = files.table("route_networks.txt", ["network_id", "route_id"])
    lines: dict[str, set[int]] = defaultdict(set)
    for line, network in (dict(enumerate(routes.networks)) | dict(table.each(read))).items():
        lines[network if network in named else ""].add(line)
    return {network: frozenset(members) for network, members in lines.items()}


def _legs(
    networks: Mapping[str, frozenset[int]],
    timetable: Timetable,
    rules: LegRules,
    zones: Zones,
    joins: JoinRules,
    transfers: FareTransfers,
) -> list[Leg]:
    """Networks that price a group alike share its leg, as a rule may link each leg to each."""
    legs: list[Leg] = []
    shared: dict[tuple[str, tuple[Price, ...]], tuple[int, set[int]]] = {}
    stops_of = _stops_by_line(timetable)
    for network, lines in networks.items():
        served: dict[int, set[int]] = defaultdict(set)  # by stop, the lines that call there
        for line in sorted(lines):
            for stop in stops_of[line]:
                served[stop].add(line)
        parts = joins.parts(network, lines, served)
        for group, prices in _prices(rules, network, zones, served, transfers):
            if network not in joins.by_network:
                number, sharing = shared.setdefault((group, tuple(prices)), (len(legs), set()))
                sharing |= lines
                if number < len(legs):
                    continue
            legs += legs_of(group, prices, parts, first=len(legs))
    for number, sharing in shared.values():
        legs[number] = legs[number]._replace(lines=frozenset(sharing))
    return legs


def _stops_by_line(timetable: Timetable) -> dict[int, list[int]]:
    trips = timetable.trips
    line = np.repeat(trips.line, np.diff(trips.first_call)).astype(np.int64)
    found: dict[int, list[int]] = defaultdict(list)
    for pair in np.unique(line << 32 | timetable.calls.stop).tolist():
        found[pair >> 32].append(pair & 0xFFFFFFFF)
    return found


def _prices(
    rules: LegRules, network: str, zones: Zones, served: Collection[int], transfers: FareTransfers
) -> Iterator[tuple[str, list[Price]]]:
    """By leg group, those that behave alike being one."""
    areas = {zones.of_stop[stop]: zones.areas[zones.of_stop[stop]] for stop in served}
    merged: dict[str, list[Price]] = defaultdict(list)
    for group, prices in rules.prices(network, areas).items():
        merged[transfers.representative(group)] += prices
    yield from merged.items()
