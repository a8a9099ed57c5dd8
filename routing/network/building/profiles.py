"""Trips that differ only in when they leave share their calls: in a city, most trips do."""

from dataclasses import fields, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routing.model.feed import Calls, Feed
from routing.network.arrays import NONE, Int32s, ranges

_TRIPS_AT_ONCE = 1024  # so that comparing them stays in the processor's cache


def with_profiles(feed: Feed) -> Feed:
    """The same feed, with each distinct run of calls held once and timed from 0."""
    trips = feed.trips
    if trips.profile is not None:
        return feed
    given = {field.name: getattr(feed.calls, field.name) for field in fields(Calls)}
    columns = {name: np.asarray(column) for name, column in given.items() if column is not None}
    ring = np.zeros(len(trips.ids), bool) if trips.ring is None else trips.ring
    first, sizes = trips.first_call[:-1], np.diff(trips.first_call)
    shift = columns["arrival"][first].astype(np.int32)

    numbers: dict[tuple[bool, bytes], int] = {}
    profile = np.empty(len(first), np.int32)
    for start in range(0, len(first), _TRIPS_AT_ONCE):
        some = slice(start, start + _TRIPS_AT_ONCE)
        keys = zip(ring[some].tolist(), _keys(columns, first[some], sizes[some]), strict=True)
        profile[some] = [numbers.setdefault(key, len(numbers)) for key in keys]

    models = np.unique(profile, return_index=True)[1]
    rows = ranges(first[models], sizes[models])
    shared = {name: column[rows] for name, column in columns.items()}
    for name in ("arrival", "departure"):
        shared[name] = shared[name] - np.repeat(shift[models], sizes[models])
    first_call = np.cumsum(np.r_[0, sizes[models]])
    trips = replace(trips, first_call=first_call, profile=profile, shift=shift)
    return replace(feed, trips=trips, calls=replace(feed.calls, **shared))


def whole_metres(metres: NDArray[Any], sizes: NDArray[np.integer]) -> Int32s:
    """From the start of each trip, and NONE where unknown."""
    along = metres - np.repeat(metres[np.cumsum(sizes) - sizes], sizes)
    return np.asarray(np.rint(np.where(np.isnan(along), NONE, along).clip(max=2e9)), np.int32)


def row_bytes(table: NDArray[Any], sizes: NDArray[np.integer]) -> list[bytes]:
    """A key for each group of consecutive rows, equal where the rows are."""
    data = table.tobytes()
    bounds = np.cumsum(np.r_[0, sizes]) * (len(data) // max(len(table), 1))
    return [data[start:end] for start, end in pairwise(bounds.tolist())]


def _keys(
    columns: dict[str, NDArray[Any]], first: NDArray[np.integer], sizes: NDArray[np.integer]
) -> list[bytes]:
    rows = slice(first[0], first[-1] + sizes[-1])
    leaves = np.repeat(columns["arrival"][first], sizes)
    table = np.empty((rows.stop - rows.start, len(columns)), np.int32)
    for at, (name, column) in enumerate(columns.items()):
        if name == "metres":
            table[:, at] = whole_metres(column[rows], sizes)
        else:
            table[:, at] = (
                column[rows] - leaves if name in ("arrival", "departure") else column[rows]
            )
    return row_bytes(table, sizes)
