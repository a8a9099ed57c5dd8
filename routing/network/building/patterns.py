"""Trips grouped into patterns: the same line, calls, distances and boarding rules."""

from collections import ChainMap
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routing.model.feed import Feed
from routing.model.geography import metres_between
from routing.network.arrays import (
    FREQUENCY,
    PATTERN,
    POSITION,
    TRIP,
    Int32s,
    Records,
    Timetable,
    ranges,
)
from routing.network.building.profiles import row_bytes, whole_metres
from routing.network.building.transfer_nodes import TransferNodes
from routing.network.network import FeedRange


def build_timetable(
    feed: Feed, feeds: Sequence[FeedRange], nodes: TransferNodes, points: NDArray[np.float64]
) -> tuple[Timetable, bool]:
    """The timetable of a merged feed, and whether it has real distances."""
    calls, profiles = feed.calls, feed.trips.profiles
    ring = np.zeros(len(feed.trips.first_call) - 1, bool)  # by profile
    ring[profiles] = feed.trips.ring
    pattern_of_trip = _group(feed, nodes)
    source, second_lap, rows = _lay_out(feed, ring)
    lap_seconds = _lap_seconds(feed, rows) * second_lap

    models = np.unique(pattern_of_trip, return_index=True)[1]
    sizes = np.diff(rows)[profiles[models]]
    patterns = np.zeros(len(models), PATTERN)
    patterns["end"] = np.cumsum(sizes)
    patterns["start"] = patterns["end"] - sizes
    patterns["line"] = feed.trips.line[models]
    patterns["lap"] = np.where(ring[profiles[models]], sizes // 2, 0)

    laid_out = ranges(rows[profiles[models]], sizes)
    model_calls = source[laid_out]
    positions = np.zeros(len(model_calls), POSITION)
    positions["node"] = positions["stop"] = calls.stop[model_calls]
    positions["pattern"] = np.repeat(np.arange(len(models)), sizes)
    positions["can_board"] = np.asarray(calls.can_board)[model_calls] & ~second_lap[laid_out]
    positions["can_alight"] = np.asarray(calls.can_alight)[model_calls]
    positions["requests"] = np.asarray(calls.requests)[model_calls]
    _assign_nodes(positions, patterns, models, nodes)
    has_distances = _measure(feed, positions, patterns, model_calls, points)

    timetable = Timetable(
        patterns,
        positions,
        _trips(feed, feeds, pattern_of_trip, rows),
        np.array(sorted(map(tuple, feed.frequencies)), FREQUENCY),
        distinct_pairs(feed.continuations),
        (calls.arrival[source] + lap_seconds).astype(np.int32),
        (calls.departure[source] + lap_seconds).astype(np.int32),
        np.asarray(calls.headsign)[source],
        np.asarray(calls.sequence)[source],
    )
    _close_ends(timetable)
    return timetable, has_distances


def _close_ends(table: Timetable) -> None:
    """Nobody boards at a last stop or gets off at a first, unless the vehicle goes between them."""
    stops, patterns = table.positions["stop"], table.trips["pattern"]
    first, last = table.patterns["start"], table.patterns["end"] - 1
    before, after = patterns[table.continuations.T]
    moves_on = stops[last[before]] != stops[first[after]]
    for rule, end, linked in (("can_board", last, before), ("can_alight", first, after)):
        is_open = np.zeros(len(first), bool)
        is_open[linked[moves_on]] = True
        # A stand at that stop could overlap the other trip's times.
        rows = table.trips["row"] + (end - first)[patterns]
        is_open[patterns[table.arrivals[rows] != table.departures[rows]]] = False
        table.positions[rule][end] &= is_open


def distinct_pairs(pairs: Sequence[tuple[int, int]]) -> Int32s:
    keys = np.array(sorted({first << 32 | second for first, second in pairs}), np.int64)
    return np.column_stack(np.divmod(keys, 1 << 32)).astype(np.int32)


def _group(feed: Feed, nodes: TransferNodes) -> Int32s:
    calls, trips = feed.calls, feed.trips
    sizes = np.diff(trips.first_call)
    metres = whole_metres(np.asarray(calls.metres), sizes)
    rules = np.asarray(calls.can_board) * np.int32(2) + np.asarray(calls.can_alight)
    rules += np.asarray(calls.requests) * np.int32(4)
    courses = _numbered(row_bytes(np.column_stack([calls.stop, rules, metres]), sizes))
    own_nodes = [frozenset[tuple[int, int]]()] * len(trips.ids)
    for trip, by_stop in nodes.of_trip.items():
        own_nodes[trip] = frozenset(by_stop.items())
    columns = trips.line, np.asarray(trips.ring), courses[trips.profiles]
    return _numbered(zip(*(column.tolist() for column in columns), own_nodes, strict=True))


def _numbered(keys: Iterable[Hashable]) -> Int32s:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int32)


def _assign_nodes(
    positions: Records, patterns: Records, models: NDArray[np.intp], nodes: TransferNodes
) -> None:
    for trip, (start, end, line, _) in zip(models.tolist(), patterns.tolist(), strict=True):
        if own := ChainMap(nodes.of_trip.get(trip, {}), nodes.of_line.get(line, {})):
            stops = positions["stop"][start:end].tolist()
            positions["node"][start:end] = [own.get(stop, stop) for stop in stops]


def _lay_out(
    feed: Feed, ring: NDArray[np.bool_]
) -> tuple[NDArray[np.int64], NDArray[np.bool_], NDArray[np.int64]]:
    """For each stored call, its source and whether it is a ring's second lap; profiles' rows."""
    first_call = feed.trips.first_call
    laps = np.diff(first_call) - ring
    sizes = laps * (1 + ring)
    offset = ranges(np.zeros_like(sizes), sizes)
    lap = np.repeat(laps, sizes)
    source = np.repeat(first_call[:-1], sizes) + offset % lap
    return source, offset >= lap, np.cumsum(np.r_[0, sizes])


def _lap_seconds(feed: Feed, rows: NDArray[np.int64]) -> NDArray[Any]:
    first, last = feed.trips.first_call[:-1], feed.trips.first_call[1:] - 1
    return np.repeat(feed.calls.arrival[last] - feed.calls.arrival[first], np.diff(rows))


def _measure(
    feed: Feed,
    positions: Records,
    patterns: Records,
    source: NDArray[np.int64],
    points: NDArray[np.float64],
) -> bool:
    """Fill in distances along each pattern, unless most are unknown."""
    onward = np.ones(len(positions), bool)
    onward[patterns["end"] - 1] = False
    here, owner = source[onward], positions["pattern"][onward]
    metres, stops = np.asarray(feed.calls.metres), feed.calls.stop
    given = metres[here + 1] - metres[here]
    has_gaps = np.bincount(owner, np.isnan(given), len(patterns)) > 0
    straight = metres_between(*points[stops[here]].T, *points[stops[here + 1]].T)
    hops = np.where(has_gaps[owner] & np.isfinite(straight), straight, given)
    known = np.isfinite(hops)
    if known.sum() * 2 <= len(hops):
        return False
    steps = np.zeros(len(positions))
    steps[1:][onward[:-1]] = np.where(known, np.maximum(hops, 0), np.median(hops[known]))
    along = np.cumsum(steps)
    positions["metres"] = np.rint(along - along[patterns["start"]][positions["pattern"]])
    return True


def _trips(
    feed: Feed, feeds: Sequence[FeedRange], patterns: Int32s, rows: NDArray[np.int64]
) -> Records:
    trips = np.zeros(len(patterns), TRIP)
    trips["pattern"], trips["row"] = patterns, rows[feed.trips.profiles]
    trips["feed"] = np.repeat(np.arange(len(feeds)), [len(own.trips) for own in feeds])
    for column in ("service", "shape", "step_free", "direction", "shift"):
        trips[column] = getattr(feed.trips, column)
    return trips
