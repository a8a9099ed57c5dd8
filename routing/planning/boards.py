"""What a stop's pole shows: the next departures, and each line's stops, hours and fare."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.model.calendar import DAY
from routing.model.entities import Line, Place
from routing.model.journey import Departure, Ride
from routing.model.query import Filters
from routing.network.arrays import NONE, ranges
from routing.network.direct import direct_rides
from routing.network.network import Network
from routing.planning.clocks import time_at
from routing.planning.planner import LONGEST_NIGHT_GAP
from routing.planning.runs import RunRef, run_from
from routing.raptor.access import nodes_of
from routing.raptor.alerts import alerts_on_run
from routing.raptor.context import SearchContext, search_context
from routing.raptor.days import LOOK_AHEAD
from routing.raptor.legs import call_of, request_at

# Another line is worth naming if it leaves this soon after, and is no slower than this.
PARALLEL_WAIT_SECONDS = 15 * 60
PARALLEL_SLOWER_SECONDS = 3 * 60

_NO_FILTERS = Filters()
_MOST_RUNS_OF_A_ROUTE = 30


class LineDirection(NamedTuple):
    headsign: str
    stops: tuple[int, ...]
    first: datetime | None  # departures from the first stop; None if it does not run that day
    last: datetime | None
    headway: int | None
    ring: bool
    fares: tuple[int, int] | None  # the least and the most for one ride
    periods: tuple[tuple[int, int], ...] = ()  # of unbroken service, in seconds into the day


class _Leaving(NamedTuple):
    time: int
    position: int
    run: int
    shift: int


def departures(
    network: Network,
    place: Place,
    time: datetime,
    *,
    limit: int = 12,
    with_cancelled: bool = False,
    wanted: Callable[[int, list[int]], bool] | None = None,
) -> list[Departure]:
    """A line that runs by headway has one row, timed by the usual wait.

    `wanted` is asked about each line, with the stops that it goes on to.
    """
    context, table = search_context(network, time, _NO_FILTERS), network.timetable
    positions = list(_boardings(network, context, place))
    if with_cancelled:
        positions += _closed_boardings(network, place)
    if wanted:
        positions = [position for position in positions if wanted(*_onward(network, position))]
    rows = []
    for _, position, run, shift in sorted(_leaving(context, positions, limit))[:limit]:
        call = call_of(network, context.day, run, shift, position)
        leaves = network.local_time(context.day.start + call.leaves)
        stop = table.positions["stop"].item(position)
        direction = table.trips["direction"].item(call.trip)
        rows.append(
            Departure(
                time=leaves,
                stop=network.stops[stop],
                line=network.lines[call.line],
                line_index=call.line,
                headsign=call.headsign,
                headway=call.headway,
                delay=call.delay,
                direction=None if direction == NONE else direction,
                cancelled=not table.positions["can_board"][position],
                cut_short=call.cut_short,
                moved_from=call.moved_from,
                request=request_at(network, position, call.line, boarding=True),
                alerts=alerts_on_run(
                    network, call.line, call.trip, call.day, [stop], (leaves, leaves)
                ),
            )
        )
    return rows


def runs_leaving(
    network: Network, place: Place, since: datetime, until: datetime
) -> Iterator[tuple[RunRef, str, int | None]]:
    """Each with its headsign and its headway. One run stands for a line that has a headway."""
    context, table = search_context(network, since, _NO_FILTERS), network.timetable
    positions = _boardings(network, context, place)
    for seconds, position, run, shift in _leaving(context, positions, _MOST_RUNS_OF_A_ROUTE):
        if context.day.start + seconds <= until.timestamp():
            call = call_of(network, context.day, run, shift, position)
            board = position - table.patterns["start"].item(table.trips["pattern"].item(call.trip))
            leaves = network.local_time(context.day.start + call.leaves)
            ref = run_from(network, call.trip, call.day, board, leaves, network.trip(call.trip))
            yield ref, call.headsign, call.headway


def next_departures(network: Network, ride: Ride, filters: Filters, count: int) -> list[datetime]:
    """When the same line next leaves this ride's place for its destination."""
    context = search_context(network, ride.departure + timedelta(seconds=1), filters)
    here, there = (network.places[network.place_of_stop[ride.stops[end]]] for end in (0, -1))
    calls, by_pattern = network.timetable.positions, dict[int, list[int]]()
    for position in sorted(_boardings(network, context, here)):
        pattern = calls["pattern"].item(position)
        is_same_line = network.timetable.patterns["line"].item(pattern) == ride.line_index
        if is_same_line and not set(there.stops).isdisjoint(_onward(network, position)[1]):
            by_pattern.setdefault(pattern, []).append(position)
    # A vehicle that calls at several stops of one place is not its own next departure.
    positions = [
        position
        for own in by_pattern.values()
        for position in [at for at in own if calls["stop"][at] == ride.stops[0]] or own[:1]
    ]
    times = sorted({leaving.time for leaving in _leaving(context, positions, count)})[:count]
    return [network.local_time(context.day.start + time) for time in times]


def _onward(network: Network, position: int) -> tuple[int, list[int]]:
    """The line, and where it sets down later; for a call that is closed, by the timetable."""
    table = network.timetable
    pattern = table.positions["pattern"].item(position)
    start, end, line, _ = table.patterns.item(pattern)
    later = table.positions[position + 1 : end]
    if not table.positions["can_board"][position]:
        usual, usual_end, _, _ = table.patterns.item(network.scheduled_patterns[pattern])
        later = table.positions[usual + position - start + 1 : usual_end]
    return line, later["stop"][later["can_alight"]].tolist()


def _closed_boardings(network: Network, place: Place) -> list[int]:
    """The positions there that the timetable lets riders board at, and live data does not."""
    if not network.scheduled_patterns:
        return []
    closed = network.derived(_closed_positions)
    return list(closed[np.isin(network.timetable.positions["stop"][closed], place.stops)].tolist())


def _closed_positions(network: Network) -> NDArray[np.int64]:
    table = network.timetable
    changed, usual = (
        table.patterns[list(side)] for side in zip(*network.scheduled_patterns.items(), strict=True)
    )
    sizes = changed["end"] - changed["start"] - 1  # nothing leaves from a last stop
    can_board = table.positions["can_board"]
    positions = ranges(changed["start"], sizes)
    return positions.compress(can_board[ranges(usual["start"], sizes)] & ~can_board[positions])


def parallel_lines(network: Network, ride: Ride, filters: Filters = _NO_FILTERS) -> list[Line]:
    """Other lines that make this ride about as well, on the same tariff."""
    here, there = (network.places[network.place_of_stop[ride.stops[end]]] for end in (0, -1))
    if {network.lines[line].name for line in set(here.lines) & set(there.lines)} <= {
        ride.line.name
    }:
        return []
    context = search_context(network, ride.departure, filters)
    runs, table, lines = context.day.schedules[0].runs, network.timetable, {}
    slowest = (ride.arrival - ride.departure).total_seconds() + PARALLEL_SLOWER_SECONDS
    rivals = _same_way(network, context, ride)
    for leaving in sorted(_leaving(context, rivals, 1)):
        line, alighting = rivals[leaving.position]
        arrives = leaving.shift + table.arrivals.item(runs["offset"].item(leaving.run) + alighting)
        is_soon = leaving.time <= context.time + PARALLEL_WAIT_SECONDS
        if is_soon and arrives - leaving.time <= slowest:
            lines[line.name] = line
    return list(lines.values())


def _same_way(network: Network, context: SearchContext, ride: Ride) -> dict[int, tuple[Line, int]]:
    """By where it is boarded: another line on the ride's tariff, and where to get off it."""
    graph, tariffs, found = context.graphs[0], network.fares.lines["tariff"], {}
    stops, can_alight = network.timetable.positions["stop"], graph.calls["can_alight"]
    for position in _boardings(network, context, Place(name="", stops=ride.stops[:1])):
        _, end, line, _ = graph.patterns.item(graph.calls["pattern"].item(position))
        if network.lines[line].name == ride.line.name or tariffs[line] != tariffs[ride.line_index]:
            continue
        onward = enumerate(stops[position + 1 : end].tolist(), position + 1)
        there = (later for later, stop in onward if stop == ride.stops[-1] and can_alight[later])
        if (alighting := next(there, None)) is not None:
            found[position] = network.lines[line], alighting
    return found


def describe_line(network: Network, line: int, day: date) -> list[LineDirection]:
    """One entry for each of the line's patterns, the busiest on that day first."""
    network = network.scheduled or network
    table, context = (
        network.timetable,
        search_context(network, datetime.combine(day, time(12)), _NO_FILTERS),
    )
    origins, runs = context.day.origins, context.day.schedules[0].runs
    todays = np.flatnonzero(origins["day"] == day.toordinal())
    patterns = table.trips["pattern"][origins["trip"][todays]]
    busy = Counter(patterns.tolist())
    own = np.flatnonzero(table.patterns["line"] == line).tolist()
    running = [pattern for pattern in own if busy[pattern]]
    directions = []
    for pattern in sorted(running or own, key=lambda pattern: -busy[pattern]):
        start, end, _, lap = table.patterns[pattern].item()
        stops = tuple(table.positions["stop"][start : start + lap + 1 if lap else end].tolist())
        fares = direct_rides(
            table, network.fares, int(np.argmax(table.trips["pattern"] == pattern))
        ).fare
        fares = fares[np.isfinite(fares)]
        calls = [
            call_of(network, context.day, run, int(runs[edge][run]), start)
            for run in todays[patterns == pattern].tolist()
            for edge in ("first", "last")
        ]
        times = [
            time_at(
                network, network.stops[stops[0]], network.local_time(context.day.start + leaves)
            )
            for leaves in sorted(call.leaves for call in calls)
        ]
        steps = runs["step"][todays[patterns == pattern]].tolist()
        periods = (
            period
            for first, last, step in zip(calls[::2], calls[1::2], steps, strict=True)
            for period in _periods(first.leaves, last.leaves, first.headway or step)
        )
        directions.append(
            LineDirection(
                calls[0].headsign if calls else network.stops[stops[1 if lap else -1]].name,
                stops,
                times[0] if times else None,
                times[-1] if times else None,
                min((call.headway for call in calls if call.headway), default=None),
                bool(lap),
                (int(fares.min()), int(fares.max())) if len(fares) else None,
                tuple(periods),
            )
        )
    return directions


def _periods(first: int, last: int, every: int) -> list[tuple[int, int]]:
    if every <= LONGEST_NIGHT_GAP.total_seconds():
        return [(first, last)]
    return [(leaves, leaves) for leaves in range(first, last + 1, every)]


def runs_all_night(directions: Iterable[LineDirection]) -> bool:
    """Whether they leave no long gap between them, if the next day is like this one."""
    periods = sorted(period for each in directions for period in each.periods)
    if not periods:
        return False
    opens = served_until = periods[0][0]
    for start, end in periods:
        if start - served_until > LONGEST_NIGHT_GAP.total_seconds():
            break
        served_until = max(served_until, end)
    return opens + DAY - served_until <= LONGEST_NIGHT_GAP.total_seconds()


def _boardings(network: Network, context: SearchContext, place: Place) -> Iterator[int]:
    """The positions at which a vehicle can be boarded there."""
    graph = context.graphs[0]
    patterns, can_board = graph.calls["pattern"], graph.calls["can_board"]
    ends, starts = graph.patterns["end"], graph.node_starts
    for node in nodes_of(network, place).tolist():
        for position in graph.node_positions[starts.item(node) : starts.item(node + 1)].tolist():
            # At a run's last stop one can board only the trip that it becomes.
            if can_board.item(position) and position + 1 < ends.item(patterns.item(position)):
                yield position


def _leaving(context: SearchContext, positions: Iterable[int], limit: int) -> Iterator[_Leaving]:
    """Up to `limit` departures of each route."""
    patterns, schedule = context.graphs[0].calls["pattern"], context.day.schedules[0]
    for position in positions:
        first, last = schedule.route_starts[patterns.item(position) :][:2].tolist()
        for start, end, *_ in schedule.routes[first:last].tolist():
            yield from islice(_leaving_in_route(context, start, end, position), limit)


def _leaving_in_route(
    context: SearchContext, start: int, end: int, position: int
) -> Iterator[_Leaving]:
    runs = context.day.schedules[0].runs[start:end]
    along = context.graphs[0].departures[runs["offset"] + position]
    still_to_come = runs["last"] + along >= context.time + runs["wait_before"]
    for index in still_to_come.nonzero()[0].tolist():
        _, first, last, step, wait, _, _ = runs.item(index)
        after_shift = along.item(index)
        late = max(context.time + wait - after_shift - first, 0)
        for shift in range(first + late + -late % step, last + 1, step):
            if shift + after_shift > context.time + LOOK_AHEAD:
                return
            yield _Leaving(shift + after_shift, position, start + index, shift)
            if wait:
                return
