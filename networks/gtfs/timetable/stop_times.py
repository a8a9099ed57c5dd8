"""stop_times.txt: the calls of each trip, checked and in riding order."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from networks.gtfs.tables import MISSING, UNREADABLE, FeedFiles, Table
from networks.gtfs.tables.values import parse_whole
from networks.gtfs.timetable import clock
from networks.report import Report

_REQUIRED = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
_OPTIONAL = (
    *("stop_headsign", "pickup_type", "drop_off_type", "shape_dist_traveled"),
    *("start_pickup_drop_off_window", "pickup_booking_rule_id", "drop_off_booking_rule_id"),
)
_TIME = "a time such as 08:30:00"


class StopTimes(NamedTuple):
    """Columns with a row a call."""

    row: NDArray[np.intp]  # in the table
    trip: NDArray[np.int32]  # the row of trips.txt
    stop: NDArray[np.int32]
    sequence: NDArray[np.int32]
    arrival: NDArray[np.int32]  # MISSING where it is to be interpolated
    departure: NDArray[np.int32]

    def only(self, calls: NDArray[np.bool_]) -> "StopTimes":
        return self if calls.all() else StopTimes._make(column[calls] for column in self)

    def still_kept(self, table: Table) -> "StopTimes":
        is_whole = np.count_nonzero(table.kept) == len(self.row)
        return self if is_whole else self.only(table.kept[self.row])


def open_stop_times(files: FeedFiles) -> Table:
    return files.require("stop_times.txt", _REQUIRED, _OPTIONAL)


def check_stop_times(
    table: Table, trips: Mapping[str, int], stops: Mapping[str, int], report: Report
) -> StopTimes:
    trip, stop = table.integers("trip_id", trips.get), table.integers("stop_id", stops.get)
    sequence = table.integers("stop_sequence", parse_whole)
    arrival = table.times("arrival_time")
    no_dwell = table.is_same("arrival_time", "departure_time")
    departure = arrival if no_dwell else table.times("departure_time")
    on_demand = table.times("start_pickup_drop_off_window") != MISSING
    table.skip(on_demand, "it is an on-demand service, with no fixed time")
    table.refuse(trip < 0, "trip_id", "in trips.txt")
    table.refuse(stop < 0, "stop_id", "in stops.txt")
    table.refuse(sequence < 0, "stop_sequence", "a whole number")
    table.refuse(arrival == UNREADABLE, "arrival_time", _TIME)
    table.refuse(departure == UNREADABLE, "departure_time", _TIME)
    np.copyto(arrival, departure, where=arrival < 0)
    np.copyto(departure, arrival, where=departure < 0)
    rows = table.kept_in_order(trip, sequence)
    calls = StopTimes(
        rows, *(each.take(rows) for each in (trip, stop, sequence, arrival, departure))
    )
    return _with_times_in_order(_without_repeats(calls, table), table, report)


def _without_repeats(calls: StopTimes, table: Table) -> StopTimes:
    repeated = (calls.trip[1:] == calls.trip[:-1]) & (calls.sequence[1:] == calls.sequence[:-1])
    table.skip(calls.row[1:][repeated], "its trip already has this stop_sequence")
    return calls.still_kept(table)


def _with_times_in_order(calls: StopTimes, table: Table, report: Report) -> StopTimes:
    is_timed = calls.arrival >= 0
    timed = calls.only(is_timed)
    if carried := clock.carry_past_midnight(timed.trip, timed.arrival, timed.departure):
        calls.arrival[is_timed], calls.departure[is_timed] = timed.arrival, timed.departure
        report.assumed(f"{carried:,} trips whose times restart at 00:00 run on past midnight")
    leaves_first = timed.departure < timed.arrival
    table.skip(timed.row[leaves_first], "departure_time is before arrival_time")
    timed = timed.only(~leaves_first)
    backwards = clock.out_of_order(timed.trip, timed.arrival, timed.departure)
    table.skip(timed.row[backwards], "its time is out of order with the rest of its trip")
    return calls.still_kept(table)
