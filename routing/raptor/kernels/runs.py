"""What every kind of round needs of the timetable: a run's times, and the first run to catch."""

import numpy as np
from numpy.typing import NDArray

from routing.network.arrays import NEVER, NONE, Int32s, Records
from routing.raptor.kernels.inputs import Graph, Route, Run, Schedule, View
from routing.raptor.kernels.jit import called, inlined
from routing.raptor.kernels.units import (
    Index,
    Node,
    PatternIndex,
    Position,
    RunIndex,
    Seconds,
    Time,
)


@inlined
def arrival(graph: Graph, offset: Index, position: Position) -> Seconds:
    """Of the run with this offset, before its shift is added."""
    time: Seconds = graph.arrivals[offset + graph.direction * position]
    return graph.direction * time


@inlined
def departure(graph: Graph, offset: Index, position: Position) -> Seconds:
    time: Seconds = graph.departures[offset + graph.direction * position]
    return graph.direction * time


@called
def earliest_run(
    graph: Graph, schedule: Schedule, route: Route, position: Position, ready: Time, run: RunIndex
) -> tuple[RunIndex, Time]:
    """The run that a rider who is ready at this time takes, or NONE, and its shift.

    `run` is NONE or one that they can catch; the answer is then seldom far before it.
    """
    runs = schedule.runs
    if route.repeats:
        return _earliest_repetition(graph, runs, route, position, ready)
    if run == NONE:
        # Each run's own times are slow to fetch, so guess from when the runs leave the first stop.
        run = _first_to_leave(schedule.leaves, route.start, route.end, ready)
        if run > route.start:
            on_the_way = _leaves(graph, runs[run - 1], position) - schedule.leaves[run - 1]
            run = _first_to_leave(schedule.leaves, route.start, run, ready - on_the_way)
        while run < route.end and _leaves(graph, runs[run], position) < ready:
            run += 1
    while run > route.start and _leaves(graph, runs[run - 1], position) >= ready:
        run -= 1
    return (run, runs[run].first) if run < route.end else (NONE, 0)


@inlined
def _leaves(graph: Graph, run: Run, position: Position) -> Time:
    return run.first + departure(graph, run.offset, position)


@inlined
def _first_to_leave(leaves: Int32s, low: RunIndex, high: RunIndex, time: Time) -> RunIndex:
    while low < high:
        middle = (low + high) >> 1
        if leaves[middle] < time:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def _earliest_repetition(
    graph: Graph, runs: Records, route: Route, position: Position, ready: Time
) -> tuple[RunIndex, Time]:
    """A later period may win, if its wait is shorter."""
    best, best_shift, soonest = NONE, 0, NEVER
    at_first_stop = ready - departure(graph, runs[route.start].offset, position)
    for index in range(route.start, route.end):
        run = runs[index]
        late = max(at_first_stop + run.wait_before - run.first, 0)
        if late <= run.last - run.first and run.first < soonest:
            shift = run.first + (late if run.step == 1 else -(-late // run.step) * run.step)
            if shift + run.wait_after < soonest:
                best, best_shift, soonest = index, shift, shift + run.wait_after
    return best, best_shift


@called
def mark_patterns(graph: Graph, node: Node, scan_from: Int32s) -> None:
    """Have each pattern that calls at this node scanned from there, if not from before."""
    for slot in range(graph.node_starts[node], graph.node_starts[node + 1]):
        pattern = graph.node_patterns[slot]
        scan_from[pattern] = min(scan_from[pattern], graph.node_positions[slot])


@inlined
def scan_end(graph: Graph, pattern: PatternIndex, met_from: Int32s) -> Position:
    """Riding past where the guide, coming the other way, first boards the pattern leads nowhere."""
    end: Position = min(graph.patterns[pattern].end, len(graph.calls) - met_from[pattern])
    return end


@inlined
def layers_of(view: View) -> int:
    return 2 if len(view.ends.via) else 1


@called
def fill(values: NDArray[np.integer], value: int) -> None:
    for index in range(len(values)):
        values[index] = value


@called
def copy(source: NDArray[np.integer], target: NDArray[np.integer]) -> None:
    for index in range(len(source)):
        target[index] = source[index]
