"""The runs around one day, merged across service days by real time."""

from datetime import date, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from routing.model.calendar import DAY, HOUR, service_day_start
from routing.network.arrays import NONE, Int32s, Records, joined, ranges, record, starts_of
from routing.network.network import Network
from routing.raptor.kernels.inputs import ROUTE, RUN, Schedule
from routing.raptor.kernels.routes import split_into_routes

LOOK_AHEAD = DAY
HAS_STEPS = 2  # a trip's `step_free`, as in GTFS
_EARLIEST, _LATEST = -LOOK_AHEAD - 2 * HOUR, DAY + LOOK_AHEAD + 2 * HOUR  # with the clocks' change

# Where a run comes from. `headway` is 0 unless its times are estimates.
ORIGIN = record(trip="i4", day="i4", day_start="i4", first="i4", last="i4", step="i4", headway="i4")


class Day(NamedTuple):
    start: int  # the POSIX time from which its seconds count
    schedules: tuple[Schedule, Schedule]  # forward and mirrored
    origins: Records  # by forward run


def day_for(network: Network, day: date, step_free: bool) -> Day:
    table, start = network.timetable, service_day_start(day, network.zone)
    latest = max(table.trips["shift"].max(initial=0), table.frequencies["end"].max(initial=0))
    longest = int(table.arrivals.max(initial=0)) + int(latest)
    days = [day + timedelta(ahead) for ahead in range(-2 - longest // DAY, 3)]
    origins = joined([_runs_of(network, one, start, step_free) for one in days], ORIGIN)
    trips = table.trips.take(origins["trip"])
    patterns = table.patterns.take(trips["pattern"])
    leaves = origins["first"] + table.departures[trips["row"]]
    ends = origins["last"] + table.arrivals[trips["row"] + patterns["end"] - patterns["start"] - 1]
    repeats = np.isin(origins["trip"], table.frequencies["trip"])
    near = np.flatnonzero((ends >= _EARLIEST) & (leaves <= _LATEST))
    by_pattern = trips["pattern"].astype(np.int64) << 32
    near = near[_in_order((by_pattern + leaves)[near], ends[near])]

    runs = _runs(origins, trips["row"] - patterns["start"])
    timed = near[~repeats[near]]
    route_keys = np.where(repeats, -1 - origins["trip"], 0)
    route_of, scratch = np.empty((2, len(timed)), np.int32)
    split_into_routes(
        runs.take(timed),
        trips["pattern"][timed],
        table.patterns,
        table.arrivals,
        table.departures,
        route_of,
        scratch,
    )
    route_keys[timed] = route_of
    order = near[np.argsort((by_pattern + route_keys)[near], kind="stable")]
    runs, origins = runs.take(order), origins.take(order)
    routes = _routes(runs, trips["pattern"][order], route_keys[order])
    before, after = _continuations(network, origins, leaves[order], ends[order], repeats[order])
    route_starts = starts_of(routes["pattern"], len(table.patterns))
    mirror = _mirrored(routes, runs, len(table.positions))
    last = len(runs) - 1
    schedules = (
        _schedule(route_starts, routes, runs, leaves[order], before, after),
        _schedule(route_starts, *mirror, -ends[order][::-1], last - after, last - before),
    )
    return Day(start, schedules, origins)


def _in_order(keys: np.ndarray, then: Int32s) -> np.ndarray:
    """As `np.lexsort((then, keys))`, but quicker where few keys are equal."""
    order = np.argsort(keys)
    same = np.diff(keys[order]) == 0
    tied = np.flatnonzero(np.r_[same, False] | np.r_[False, same]) if len(keys) else order
    rows = order[tied]
    order[tied] = rows[np.lexsort((rows, then[rows], keys[rows]))]
    return order


def _runs_of(network: Network, day: date, start: int, step_free: bool) -> Records:
    table = network.timetable
    services = np.array([service.runs_on(day) for service in network.services])
    running = services.take(table.trips["service"])
    copies, originals = network.overlap.copies.T
    running[copies[running[originals]]] = False
    if step_free:
        running &= table.trips["step_free"] != HAS_STEPS
    withdrawn = {trip: starts for (trip, on), starts in network.withdrawn.items() if on == day}
    running[[trip for trip, starts in withdrawn.items() if None in starts]] = False
    periods = _without(table.frequencies[running[table.frequencies["trip"]]], withdrawn)
    running[table.frequencies["trip"]] = False

    runs = np.zeros(np.count_nonzero(running) + len(periods), ORIGIN)
    runs["trip"], runs["day"], runs["step"] = (
        np.r_[periods["trip"], np.flatnonzero(running)],
        day.toordinal(),
        1,
    )
    runs["first"] = runs["last"] = table.trips["shift"][runs["trip"]]
    repeated = runs[: len(periods)]
    repeated["step"] = np.where(periods["exact"], periods["headway"], 1)
    repeated["headway"] = np.where(periods["exact"], 0, periods["headway"])
    repeated["first"] = periods["start"] - table.departures[table.trips["row"][periods["trip"]]]
    length = periods["end"] - periods["start"]
    repeated["last"] = repeated["first"] + length - length % repeated["step"]
    starts = [service_day_start(day, ZoneInfo(feed.timezone)) - start for feed in network.feeds]
    runs["day_start"] = np.array(starts)[table.trips["feed"][runs["trip"]]]
    runs["first"] += runs["day_start"]
    runs["last"] += runs["day_start"]
    return runs


def _without(periods: Records, withdrawn: dict[int, frozenset[int | None]]) -> Records:
    """Exact frequencies, cut around each departure that live data replaces."""
    affected = periods["exact"] & np.isin(periods["trip"], list(withdrawn))
    pieces = []
    for trip, start, end, headway, exact in periods[affected].tolist():
        gaps = sorted(
            gap
            for gap in withdrawn[trip]
            if gap in range(start, end + 1, headway) and gap is not None
        )
        bounds = zip(
            [start, *(gap + headway for gap in gaps)],
            [*(gap - 1 for gap in gaps), end],
            strict=True,
        )
        pieces += [(trip, first, last, headway, exact) for first, last in bounds if first <= last]
    return np.concatenate([periods[~affected], np.array(pieces, periods.dtype)])


def _runs(origins: Records, offsets: Int32s) -> Records:
    runs = np.zeros(len(origins), RUN)
    runs["offset"], runs["wait_before"] = offsets, (origins["headway"] + 1) // 2
    for column in ("first", "last", "step"):
        runs[column] = origins[column]
    return runs


def _routes(runs: Records, patterns: Int32s, keys: Int32s) -> Records:
    opens = np.ones(len(runs), bool)
    opens[1:] = (np.diff(patterns) != 0) | (np.diff(keys) != 0)
    runs["route"] = np.cumsum(opens) - 1
    routes = np.zeros(opens.sum(), ROUTE)
    starts = starts_of(runs["route"], len(routes))
    routes["start"], routes["end"] = starts[:-1], starts[1:]
    routes["pattern"], routes["repeats"] = patterns[opens], keys[opens] < 0
    return routes


def _continuations(
    network: Network, origins: Records, leaves: Int32s, ends: Int32s, repeats: np.ndarray
) -> tuple[Int32s, Int32s]:
    """Pairs of runs that one vehicle makes back to back."""
    table = network.timetable
    starts = starts_of(table.continuations[:, 0], len(table.trips))
    counts = np.where(repeats, 0, np.diff(starts)[origins["trip"]])
    before = np.repeat(np.arange(len(origins)), counts)
    trips, following = table.continuations.take(ranges(starts[origins["trip"]], counts), 0).T
    # By the timetable, lest a delay make tomorrow's run look like the next one.
    scheduled = np.arange(len(table.trips))
    for trip, run in network.live_runs.items():
        scheduled[trip] = trip if run.trip is None else run.trip
    earlier, later = table.trips.take(scheduled[trips]), table.trips.take(scheduled[following])
    sizes = (table.patterns["end"] - table.patterns["start"])[earlier["pattern"]]
    arrives = earlier["shift"] + table.arrivals[earlier["row"] + sizes - 1]
    overnight = later["shift"] + table.departures[later["row"]] < arrives

    keys = np.where(repeats, NONE, origins["day"].astype(np.int64) << 32 | origins["trip"])
    wanted = (origins["day"][before].astype(np.int64) + overnight) << 32 | following
    by_key = np.argsort(keys)
    after = by_key[np.minimum(np.searchsorted(keys[by_key], wanted), len(keys) - 1)]
    usable = (keys[after] == wanted) & (leaves[after] >= ends[before]) & (before != after)
    return before[usable], after[usable]


def _mirrored(routes: Records, runs: Records, positions: int) -> tuple[Records, Records]:
    runs = runs.take(np.arange(len(runs))[::-1])  # which, unlike a slice, copies whole records
    back_routes, back_runs = routes.copy(), joined([runs], RUN)
    back_routes["start"], back_routes["end"] = (
        len(runs) - routes["end"],
        len(runs) - routes["start"],
    )
    back_runs["offset"] = runs["offset"] + positions - 1
    back_runs["first"], back_runs["last"] = -runs["last"], -runs["first"]
    back_runs["wait_before"], back_runs["wait_after"] = 0, runs["wait_before"]
    return back_routes, back_runs


def _schedule(
    route_starts: Int32s,
    routes: Records,
    runs: Records,
    leaves: Int32s,
    before: Int32s,
    after: Int32s,
) -> Schedule:
    routes["continues"][runs["route"][before]] = True
    patterns, pattern_count = routes["pattern"][runs["route"]], len(route_starts) - 1
    pairs = np.unique(patterns[before].astype(np.int64) * pattern_count + patterns[after])
    return Schedule(
        route_starts,
        routes,
        runs,
        leaves.astype(np.int32),
        starts_of(before, len(runs)),
        after[np.argsort(before, kind="stable")].astype(np.int32),
        starts_of(pairs // pattern_count, pattern_count),
        (pairs % pattern_count).astype(np.int32),
    )
