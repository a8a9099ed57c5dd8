"""The layout of a compiled network. Times are seconds and money is minor units.

A *node* is a stop as the search sees it. Node n is stop n; further nodes stand for a stop as
served by one line or trip that has transfer rules of its own. A *position* is one call of a
pattern, and a trip's times start at its `row`, one for each position of its pattern. Trips that
differ only in when they leave share their rows, so a trip's `shift` is added to each time.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Records = NDArray[Any]
Int32s = NDArray[np.int32]

NONE = -1
NEVER = 2**30  # later than any time, and small enough to add to one


def record(**fields: str) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


def joined(parts: Iterable[Records], kind: np.dtype[np.void]) -> Records:
    """End to end, as bytes, since NumPy copies records field by field, ten times as slowly."""
    plain = [np.ascontiguousarray(part, kind).view(np.uint8) for part in parts]
    return np.concatenate(plain).view(kind)


def starts_of(owners: NDArray[np.integer], count: int) -> Int32s:
    """Where each owner's rows start once rows are sorted by owner, and where the last ones end."""
    starts = np.zeros(count + 1, np.int32)
    np.cumsum(np.bincount(owners, minlength=count), out=starts[1:])
    return starts


def ranges(starts: NDArray[np.integer], sizes: NDArray[np.integer]) -> NDArray[np.int64]:
    """The ranges of these starts and sizes, end to end."""
    before = np.cumsum(sizes) - sizes
    return np.asarray(np.repeat(starts - before, sizes) + np.arange(sizes.sum()), np.int64)


# A ring is laid out twice over; its first `lap` positions are the only ones to board at.
PATTERN = record(start="i4", end="i4", line="i4", lap="i4")
POSITION = record(
    node="i4",
    stop="i4",
    pattern="i4",
    metres="i4",
    can_board="?",
    can_alight="?",
    requests="i2",  # an index into Network.requests, or NONE
)
TRIP = record(
    pattern="i4",
    row="i4",
    service="i4",
    feed="i4",
    shape="i4",
    step_free="i1",
    direction="i1",
    shift="i4",
)
FREQUENCY = record(trip="i4", start="i4", end="i4", headway="i4", exact="?")
# `seconds` is the walk at the usual speed; `fixed`, unless NONE, the whole change by a feed's rule.
EDGE = record(source="i4", target="i4", seconds="i4", fixed="i4", metres="i4")


class Timetable(NamedTuple):
    patterns: Records
    positions: Records
    trips: Records
    frequencies: Records
    continuations: Int32s  # rows of (trip, next trip)
    arrivals: Int32s
    departures: Int32s
    headsigns: Int32s
    sequences: Int32s


class Footpaths(NamedTuple):
    edges: Records  # sorted by source; staying at a stop is an edge too
    stop_of_node: Int32s


class Overlap(NamedTuple):
    """What several feeds each list."""

    first_stops: Int32s  # by stop: the first of those that are the same pole or platform
    copies: Int32s  # rows of (trip, original); on days when both run, only the original counts


class Geometry(NamedTuple):
    stop_points: NDArray[np.float64]  # NaN where unknown
    shape_starts: Int32s
    shape_points: NDArray[np.float32]


LINE_FARE = record(
    start="i4",  # this line's stages are line_stages[start:end]
    end="i4",
    tariff="i4",  # equal for lines that have the same stages
    shortest_limit="i4",
    timeframed="?",  # a later departure may cost less
    renewable="?",  # all its stages are
    restarts_clock="?",  # some stage of its does
    flat="?",  # the price depends on nothing, and no ticket outlasts the ride
)
STAGE = record(
    table="i4",
    within="i4",
    shortest_limit="i4",  # these two are over all stages that links connect with this one
    longest_limit="i4",
    opens="?",
    closes="?",
    clock_starts_on_arrival="?",
    must_arrive_within="?",
    restarts_clock="?",
    renewable="?",  # a new ticket, at the same price, covers whatever rides this one still could
)
LINK = record(source="i4", target="i4", amount="i8", within="i4", kind="i1", survives_walk="?")
TABLE = record(
    start="i4",
    end="i4",
    least="i8",
    by_zone="?",
    by_stops="?",
    by_metres="?",
    by_contents="?",
    timeframed="?",
)
# Zones are NONE for "any"; `contains` and the timeframes are bit sets, and 0 is "any".
PRICE = record(
    from_zone="i4",
    to_zone="i4",
    up_to="i4",
    amount="i8",
    contains="i8",
    leaving="i8",
    arriving="i8",
)
ZONE = record(zone="i4", bit="i8")
TIMEFRAME = record(bit="i8", service="i4", feed="i4", start="i4", end="i4")


class FareArrays(NamedTuple):
    lines: Records
    line_stages: Int32s
    stages: Records
    links: Records
    tables: Records
    prices: Records  # each table's rows sorted by (from_zone, to_zone)
    zones: Records  # by stop
    timeframes: Records
