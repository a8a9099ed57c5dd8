"""trips.txt, joined with the stop times into the columns that a feed holds."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from networks.gtfs.entities.booking_rules import read_requests
from networks.gtfs.entities.stops import Stops
from networks.gtfs.entities.translations import Translations
from networks.gtfs.tables import FeedFiles, Table
from networks.gtfs.tables.values import parse_whole
from networks.gtfs.timetable import clock
from networks.gtfs.timetable.distances import measure
from networks.gtfs.timetable.headsigns import Headsigns, read_headsigns
from networks.gtfs.timetable.stop_times import StopTimes, check_stop_times
from networks.report import Report
from routing.model.entities import CallRequests
from routing.model.feed import Calls, Ints, Trips

_OPTIONAL = ("trip_headsign", "direction_id", "block_id", "shape_id", "wheelchair_accessible")
_NOT_AVAILABLE = 1  # the other pickup and drop-off types only need arranging


@dataclass(frozen=True, slots=True)
class Timetable:
    trips: Trips
    calls: Calls
    index: dict[str, int]
    blocks: NDArray[np.int32]  # of each trip; MISSING for none
    headsigns: Headsigns
    requests: list[CallRequests]

    def stops_of(self, trip: int) -> set[int]:
        return set(self.calls.stop[self.trips.calls_of(trip)].tolist())


def read_timetable(
    files: FeedFiles,
    stop_times: Table,
    stops: Stops,
    *,
    lines: Mapping[str, int],
    services: Mapping[str, int],
    shapes: Mapping[str, int],
    translations: Translations,
    spoilt: Collection[str],
) -> Timetable:
    table = files.require("trips.txt", ["trip_id", "route_id", "service_id"], _OPTIONAL)
    ids = table.texts("trip_id")
    row_of = _first_rows(table, ids)
    line, service = (
        table.integers("route_id", lines.get),
        table.integers("service_id", services.get),
    )
    table.refuse(line < 0, "route_id", "a usable row of routes.txt")
    table.refuse(service < 0, "service_id", "a usable row of calendar.txt or calendar_dates.txt")
    never = np.array([row_of[trip_id] for trip_id in spoilt if trip_id in row_of], np.intp)
    table.skip(never, "the trip repeats, but none of its rows in frequencies.txt is usable")
    times = check_stop_times(stop_times, row_of, stops.index, files.report)
    _skip_untimed_trips(table, times)
    if not table.kept.all():
        times = times.only(table.kept[times.trip])
    rows = np.flatnonzero(table.kept)
    if not len(rows):
        raise files.unusable("no trip is left")
    trips = Trips(
        ids=[ids[row] for row in rows.tolist()],
        line=line[rows],
        service=service[rows],
        first_call=np.searchsorted(times.trip, np.r_[rows, len(table)].astype(np.int32)),
        step_free=_options(table, "wheelchair_accessible", (1, 2), 0)[rows],
        direction=_options(table, "direction_id", (0, 1), -1)[rows],
        shape=np.maximum(table.integers("shape_id", shapes.get), -1)[rows],
    )
    headsigns = read_headsigns(table, stop_times, times, row_of, translations)
    requests = read_requests(files, stop_times, times.row)
    calls = _calls(stop_times, times, stops, trips.first_call, headsigns, files.report)
    numbers: dict[str, int] = {}
    blocks = table.integers("block_id", lambda block: numbers.setdefault(block, len(numbers)))
    return Timetable(
        trips,
        replace(calls, requests=requests.of_call),
        {trip_id: index for index, trip_id in enumerate(trips.ids)},
        blocks[rows],
        headsigns,
        requests.kinds,
    )


def _first_rows(table: Table, ids: list[str]) -> dict[str, int]:
    row_of = dict(zip(reversed(ids), reversed(range(len(ids))), strict=True))
    row_of.pop("", None)
    is_first = np.zeros(len(table), bool)
    is_first[list(row_of.values())] = True
    table.refuse(~is_first, "trip_id", "unique")
    return row_of


def _skip_untimed_trips(table: Table, times: StopTimes) -> None:
    def named(fault: str, row: int) -> str:
        return f'trip "{table.cell(row, "trip_id")}" {fault}'

    bounds = np.searchsorted(times.trip, np.arange(len(table) + 1, dtype=np.int32))
    too_short = np.diff(bounds) < 2
    table.skip(too_short, lambda row: named("has fewer than two usable stop times", row))
    ends = np.r_[bounds[:-1][~too_short], bounds[1:][~too_short] - 1]
    open_ended = np.unique(times.trip[ends[times.arrival[ends] < 0]]).astype(np.intp)
    table.skip(open_ended, lambda row: named("has no time at its first or last stop", row))


def _options(table: Table, column: str, known: tuple[int, ...], otherwise: int) -> NDArray[np.int8]:
    given = table.integers(column, parse_whole)
    return np.where(np.isin(given, known), given, otherwise).astype(np.int8)


def _calls(
    table: Table,
    times: StopTimes,
    stops: Stops,
    first_call: Ints,
    headsigns: Headsigns,
    report: Report,
) -> Calls:
    is_given = "shape_dist_traveled" in table
    given = table.floats("shape_dist_traveled")[times.row] if is_given else None
    distances = measure(stops.stops, times.stop, given, first_call, report)
    if blanks := clock.interpolate(times.arrival, times.departure, distances.along):
        report.assumed(f"{blanks:,} blank stop times are interpolated by distance")
    return Calls(
        stop=times.stop,
        arrival=times.arrival,
        departure=times.departure,
        can_board=(table.integers("pickup_type", parse_whole) != _NOT_AVAILABLE).take(times.row),
        can_alight=(table.integers("drop_off_type", parse_whole) != _NOT_AVAILABLE).take(times.row),
        headsign=headsigns.of_call,
        sequence=times.sequence,
        metres=distances.metres,
    )
