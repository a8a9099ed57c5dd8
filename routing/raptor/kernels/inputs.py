"""What the kernels read."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.network.arrays import Int32s, Records
from routing.raptor.kernels.units import (
    BitSet,
    Cost,
    Flag,
    Index,
    LineIndex,
    Metres,
    Money,
    Node,
    PatternIndex,
    Position,
    Rides,
    RouteIndex,
    RunIndex,
    Seconds,
    Time,
    Zone,
    dtype_of,
)


class Pattern:
    """One line's sequence of calls, as one query may use it."""

    start: Position
    end: Position
    line: LineIndex
    usable: Flag


class Call:
    zone_bit: BitSet
    zone: Zone
    node: Node
    pattern: PatternIndex
    metres: Metres  # along the pattern
    can_board: Flag
    can_alight: Flag


class Transfer:
    """A way from one ride to the next: a footpath, or a wait at the same stop."""

    target: Node
    seconds: Seconds  # the whole change
    walking: Seconds  # the part of it spent on foot
    alone: Seconds  # the walk, when it comes before the first ride or after the last
    metres: Metres  # NONE where unknown
    moves: Flag


class Change:
    """A transfer cut down to what a sweep reads, as fetching them is most of its work."""

    target: Node
    seconds: Seconds


class Route:
    """Runs of one pattern of which none overtakes another, or the periods of one frequency."""

    start: RunIndex
    end: RunIndex
    pattern: PatternIndex
    repeats: Flag
    continues: Flag  # one of its vehicles carries on as another run


class Run:
    """A trip on one day, or a period of a frequency.

    It calls at a position at `shift + times[offset + position]`, for any shift from `first` to
    `last` in strides of `step`. runs.py reads the times, backwards in a mirror.
    """

    offset: Index
    first: Time
    last: Time
    step: Seconds
    wait_before: Seconds  # a headway's wait comes before the ride ...
    wait_after: Seconds  # ... or, in a mirror, after it
    route: RouteIndex


class Onward:
    """The links that leave a ticket's stage, and which kinds there are."""

    start: Index
    end: Index
    joins: Flag
    transfers: Flag
    surcharges: Flag


class FareFloor:
    """The least that riding a line adds to a fare, if no ticket ever expired."""

    opening: Money  # on a new ticket
    accepts: Flag  # a ticket from the ride before may cover this one
    new_goes_on: Flag  # a ticket opened on this ride may save paying for the next
    held_goes_on: Flag  # and so may one from the ride before


class Access:
    """A walk from the origin into the network or, as egress, out of it to the destination."""

    node: Node
    seconds: Seconds
    metres: Metres


class Costs(NamedTuple):
    """What a unit of each criterion adds to the cost that a search minimises."""

    second: Cost = 0
    fare: Cost = 0
    unknown_fare: Cost = 0  # for each ride that cannot be priced
    stop: Cost = 0
    metre: Cost = 0
    transfer: Cost = 0
    walking_second: Cost = 0
    rebate: Cost = 0  # the most that discounts can take off
    # 1 to settle ties by fare and then by effort. It keeps more labels: for narrow searches.
    ties: Cost = 0


PATTERN, CALL, TRANSFER, CHANGE, ROUTE, RUN, ONWARD, FARE_FLOOR, ACCESS, COSTS = map(
    dtype_of, (Pattern, Call, Transfer, Change, Route, Run, Onward, FareFloor, Access, Costs)
)


class Graph(NamedTuple):
    """The network under one set of filters. `x_starts[i]` is where the rows of i begin in x."""

    patterns: Records
    calls: Records  # by position
    node_starts: Int32s
    node_positions: Int32s
    node_patterns: Int32s  # the pattern of each of those
    arrivals: Int32s
    departures: Int32s
    transfer_starts: Int32s  # by node
    transfers: Records
    changes: Records  # one for each transfer
    direction: int  # 1, or -1 in a mirror, which shares the timetable's arrays of times


class Schedule(NamedTuple):
    """The runs around one day, in seconds from its start."""

    route_starts: Int32s  # by pattern
    routes: Records
    runs: Records
    leaves: Int32s  # by run: when it first leaves its first stop
    next_starts: Int32s  # by run: the runs that its vehicle carries on as
    next_runs: Int32s
    next_pattern_starts: Int32s  # the same by pattern, for all of its runs together
    next_patterns: Int32s


class Tickets(NamedTuple):
    lines: Records
    floors: Records  # by line
    line_stages: Int32s
    stages: Records  # in a mirror, `opens` and `closes` are swapped and links are reversed
    onward: Records
    links: Records
    tables: Records
    prices: Records
    frame_starts: NDArray[np.int64]  # from each of these real times on ...
    frames: NDArray[np.int64]  # ... these timeframes hold
    least_opening: Money  # no new ticket costs less
    by_departure: bool  # every time limit runs from a departure to a departure
    mirrored: bool


class Ends(NamedTuple):
    access: Records
    egress: Records  # none in a search to everywhere
    via: Int32s  # nodes, of which a ride must call at one; none for no such rule


class View(NamedTuple):
    """One direction of one query."""

    graph: Graph
    schedule: Schedule
    tickets: Tickets
    no_tickets: Tickets  # for searches that do not care what a journey costs
    ends: Ends


class Limits(NamedTuple):
    start: Time
    deadline: Time
    last_boarding: Time
    rides: Rides


class BestTimes(NamedTuple):
    """What a sweep found. It guides a sweep or a search the other way.

    Layer 0 is for any journey. With a via, layer 1 is for those that have passed it.
    """

    ready: Int32s  # by layer, most rides and node: the earliest time to board there
    arrived: Int32s  # the same, for getting off there
    aboard: NDArray[np.int8]  # by layer and run: the fewest rides with which one is on at its end
    boarded: Int32s  # by most rides and pattern: no one is on it before this position, or NEVER
    finishes: Int32s  # by most rides: the earliest arrival at the destination
