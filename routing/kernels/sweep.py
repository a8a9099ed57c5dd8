"""RAPTOR on time alone: the earliest arrival everywhere, round by round."""

from typing import Any, NamedTuple

import numpy as np

from routing.compiled.arrays import NEVER, NONE, Int32s
from routing.kernels.boarding import catch, fill, in_time
from routing.kernels.inputs import Bounds, Ends, Graph, Limits, Schedule
from routing.kernels.jit import inlined, kernel

NOT_ABOARD = 127
LIMIT, MARKED, ALIGHTED, SEATED = range(4)  # the slots of _Sweep.counters


class _Sweep(NamedTuple):
    graph: Graph
    schedule: Schedule
    limits: Limits
    guide: Bounds
    found: Bounds
    finishes: Int32s  # by rides
    patience: int
    exit_seconds: Int32s  # by node
    scan_from: Int32s  # by pattern
    seated_from: Int32s  # by lane: the earliest run that someone has stayed aboard into
    marked: Int32s  # the nodes whose `ready` improved in the last round
    alighted: Int32s  # the nodes whose `arrived` improved in this one
    seated: Int32s  # a stack of runs whose continuations are still to be ridden
    counters: Int32s


@inlined
def _be_ready(state: _Sweep, rides: int, node: int, time: int) -> None:
    ready = state.found.ready
    if time >= ready[rides, node] or time > state.counters[LIMIT]:
        return
    if in_time(state.guide.arrived, state.limits.rides - rides, node, time):
        if ready[rides, node] == (ready[rides - 1, node] if rides else NEVER):
            state.marked[state.counters[MARKED]] = node
            state.counters[MARKED] += 1
        ready[rides, node] = time


@inlined
def _alight(state: _Sweep, rides: int, node: int, time: int) -> None:
    arrived = state.found.arrived
    if time >= arrived[rides, node] or time > state.counters[LIMIT]:
        return
    if in_time(state.guide.ready, state.limits.rides - rides, node, time):
        if arrived[rides, node] == arrived[rides - 1, node]:
            state.alighted[state.counters[ALIGHTED]] = node
            state.counters[ALIGHTED] += 1
        arrived[rides, node] = time
        finish = time + state.exit_seconds[node]
        if state.exit_seconds[node] != NONE and finish <= state.counters[LIMIT]:
            state.finishes[rides] = min(state.finishes[rides], finish)
            state.counters[LIMIT] = min(state.counters[LIMIT], finish + state.patience)


@inlined
def _stay_seated(state: _Sweep, rides: int, run: int) -> None:
    if state.found.aboard[run] == NOT_ABOARD:
        state.found.aboard[run] = rides
        state.seated[state.counters[SEATED]] = run
        state.counters[SEATED] += 1


@inlined
def _scan(state: _Sweep, rides: int, lane: Any, start: int) -> None:
    graph, runs = state.graph, state.schedule.runs
    riding, offset, shift, boarded = NONE, 0, 0, 0
    end = graph.patterns[lane.pattern].end
    for position in range(start, end):
        call = graph.calls[position]
        if riding != NONE and call.can_alight:
            _alight(state, rides, call.node + 0, shift + graph.arrivals[offset + position])
        ready = state.found.ready[rides - 1, call.node] + 0
        if ready > state.counters[LIMIT] or not call.can_board:
            continue
        if riding != NONE:
            if ready > shift + graph.departures[offset + position]:
                continue
            if not lane.repeats and not _can_catch_earlier(state, lane, riding, position, ready):
                continue
        run, caught = catch(runs, graph.departures, lane, position, ready)
        if run == NONE or (
            lane.repeats and riding != NONE and caught + runs[run].wait_after >= shift
        ):
            continue
        if caught + graph.departures[runs[run].offset + position] <= state.limits.last_boarding:
            riding, offset, boarded = run, runs[run].offset + 0, position
            shift = caught + runs[run].wait_after
    if riding == NONE or not lane.continues:
        return
    # A later run may carry on where the first does not.
    for run in range(riding, lane.end):
        if runs[run].first + graph.arrivals[runs[run].offset + end - 1] > state.counters[LIMIT]:
            break
        if (
            runs[run].first + graph.departures[runs[run].offset + boarded]
            <= state.limits.last_boarding
        ):
            _stay_seated(state, rides, run)


@inlined
def _can_catch_earlier(state: _Sweep, lane: Any, riding: int, position: int, ready: int) -> bool:
    if riding == lane.start:
        return False
    earlier = state.schedule.runs[riding - 1]
    return bool(earlier.first + state.graph.departures[earlier.offset + position] >= ready)


@inlined
def _ride_continuations(state: _Sweep, rides: int) -> None:
    graph, schedule = state.graph, state.schedule
    while state.counters[SEATED]:
        state.counters[SEATED] -= 1
        before = state.seated[state.counters[SEATED]]
        for link in range(schedule.next_starts[before], schedule.next_starts[before + 1]):
            index = schedule.next_runs[link] + 0
            run = schedule.runs[index]
            pattern = graph.patterns[schedule.lanes[run.lane].pattern]
            leaves = run.first + graph.departures[run.offset + pattern.start]
            if not pattern.usable or leaves > state.counters[LIMIT]:
                continue
            if len(state.guide.aboard) and not _met_aboard(state, rides, before):
                continue
            if index < state.seated_from[run.lane]:
                state.seated_from[run.lane] = index
                for position in range(pattern.start + 1, pattern.end):
                    if graph.calls[position].can_alight:
                        time = run.first + graph.arrivals[run.offset + position]
                        _alight(state, rides, graph.calls[position].node + 0, time)
            _stay_seated(state, rides, index)


@inlined
def _met_aboard(state: _Sweep, rides: int, before: int) -> bool:
    """Whether the search the other way rode any run that this one carries on as."""
    schedule, aboard = state.schedule, state.guide.aboard
    for link in range(schedule.next_starts[before], schedule.next_starts[before + 1]):
        if aboard[len(aboard) - 1 - schedule.next_runs[link]] <= state.limits.rides - rides + 1:
            return True
    return False


@inlined
def _mark_patterns(state: _Sweep) -> None:
    graph = state.graph
    fill(state.scan_from, NEVER)
    for index in range(state.counters[MARKED]):
        node = state.marked[index]
        for slot in range(graph.node_starts[node], graph.node_starts[node + 1]):
            position = graph.node_positions[slot]
            pattern = graph.calls[position].pattern
            state.scan_from[pattern] = min(state.scan_from[pattern], position)
    state.counters[MARKED] = state.counters[ALIGHTED] = 0


@inlined
def _round(state: _Sweep, rides: int, reaches_exit: Any) -> None:
    graph, schedule, found = state.graph, state.schedule, state.found
    for node in range(found.ready.shape[1]):
        found.ready[rides, node] = found.ready[rides - 1, node]
        found.arrived[rides, node] = found.arrived[rides - 1, node]
    state.finishes[rides] = state.finishes[rides - 1]
    is_last = rides == state.limits.rides
    _mark_patterns(state)
    for pattern in range(len(graph.patterns)):
        if state.scan_from[pattern] != NEVER:
            for index in range(schedule.lane_starts[pattern], schedule.lane_starts[pattern + 1]):
                lane = schedule.lanes[index]
                if not is_last or reaches_exit[pattern] or lane.continues:
                    _scan(state, rides, lane, state.scan_from[pattern] + 0)
    _ride_continuations(state, rides)
    for index in range(0 if is_last else state.counters[ALIGHTED]):
        node = state.alighted[index]
        for step in range(graph.walk_starts[node], graph.walk_starts[node + 1]):
            walk = graph.walks[step]
            _be_ready(state, rides, walk.target + 0, found.arrived[rides, node] + walk.seconds)


@inlined
def _sweep(state: _Sweep, ends: Ends, reaches_exit: Any) -> None:
    graph, found = state.graph, state.found
    for node in range(found.ready.shape[1]):
        found.ready[0, node] = found.arrived[0, node] = NEVER
    fill(state.exit_seconds, NONE)
    fill(state.seated_from, NEVER)
    fill(state.finishes, NEVER)
    fill(found.aboard, NOT_ABOARD)
    state.counters[LIMIT] = state.limits.deadline
    for index in range(len(ends.exits)):
        gate = ends.exits[index]
        state.exit_seconds[gate.node] = gate.seconds
        for slot in range(graph.node_starts[gate.node], graph.node_starts[gate.node + 1]):
            reaches_exit[graph.calls[graph.node_positions[slot]].pattern] = True
    for rides in range(state.limits.rides + 1):
        if rides:
            _round(state, rides, reaches_exit)
            continue
        for index in range(len(ends.entries)):
            gate = ends.entries[index]
            _be_ready(state, rides, gate.node + 0, state.limits.start + gate.seconds)


@kernel
def sweep(
    graph: Graph, schedule: Schedule, ends: Ends, limits: Limits, guide: Bounds, patience: int
) -> tuple[Int32s, Int32s, Any, Int32s]:
    """The fields of Bounds, and the earliest finish by number of rides.

    The bounds hold for every journey that finishes within `patience` of the earliest.
    """
    nodes, runs, rounds = len(graph.node_starts) - 1, len(schedule.runs), limits.rides + 1
    found = Bounds(
        np.empty((rounds, nodes), np.int32),
        np.empty((rounds, nodes), np.int32),
        np.empty(runs, np.int8),
    )
    finishes = np.empty(rounds, np.int32)
    state = _Sweep(
        graph,
        schedule,
        limits,
        guide,
        found,
        finishes,
        patience,
        np.empty(nodes, np.int32),
        np.empty(len(graph.patterns), np.int32),
        np.empty(len(schedule.lanes), np.int32),
        np.empty(nodes, np.int32),
        np.empty(nodes, np.int32),
        np.empty(runs, np.int32),
        np.zeros(4, np.int32),
    )
    _sweep(state, ends, np.zeros(len(graph.patterns), np.int32))
    return found.ready, found.arrived, found.aboard, finishes
