"""RAPTOR on time alone: a sweep finds the earliest arrival everywhere, one more ride a round."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.network.arrays import NEVER, NONE, Int32s, Records
from routing.raptor.kernels.inputs import BestTimes, Graph, Limits, Route, Schedule, View
from routing.raptor.kernels.jit import called, expanded, inlined
from routing.raptor.kernels.runs import (
    arrival,
    copy,
    departure,
    earliest_run,
    fill,
    layers_of,
    mark_patterns,
    scan_end,
)
from routing.raptor.kernels.units import (
    TOO_MANY_RIDES,
    Count,
    Node,
    Position,
    Rides,
    RunIndex,
    Seconds,
    Time,
    dtype_of,
)

MANY_NODES, MANY_NODES_SHARE = 1000, 16  # over this many, and over one in this many


class Tally:
    latest: Time  # nothing later than this can matter
    alighted: Count
    seated: Count


TALLY = dtype_of(Tally)


class SweepSpace(NamedTuple):
    egress_seconds: Int32s  # by node
    scan_from: Int32s  # by pattern
    via_at: Int32s  # by pattern: its first call at the via
    seated_from: Int32s  # by layer and route: the earliest run that someone has stayed aboard into
    marked: Int32s  # by layer: the nodes whose `ready` improved in the last round
    marked_counts: Int32s
    alighted: Int32s  # the nodes whose `arrived` improved in this one
    seated: Int32s  # the runs at whose end someone is aboard in this round
    tally: Records


class _Round(NamedTuple):
    """One round on one layer, with the rows of times that it reads and writes."""

    graph: Graph
    schedule: Schedule
    space: SweepSpace
    tally: Tally
    found: BestTimes
    last_boarding: Time
    slack: Seconds
    rides: Rides
    rides_left: Rides
    layer: int
    may_finish: bool
    was_ready: Int32s
    was_arrived: Int32s
    ready: Int32s
    arrived: Int32s
    boarded: Int32s
    # From the guide, negated: the latest times from which the destination is still in reach.
    board_by: Int32s
    alight_by: Int32s
    met_aboard: NDArray[np.int8]
    met_from: Int32s  # its `boarded`


@called
def earliest_arrival(
    view: View,
    limits: Limits,
    slack: Seconds,
    guide: BestTimes,
    found: BestTimes,
    space: SweepSpace,
) -> None:
    """Fills `found` for every journey that meets the guide and ends within `slack` of the first."""
    _begin(view, limits, guide, found, space)
    for rides in range(1, limits.rides + 1):
        found.finishes[rides] = found.finishes[rides - 1]
        copy(found.boarded[rides - 1], found.boarded[rides])
        space.tally[0].seated = 0
        for layer in range(layers_of(view)):
            state = _next_round(view, limits, slack, guide, found, space, rides, layer)
            _scan_routes(state, view.ends.via)
            _scan_transfers(state)


@expanded
def _scan_routes(state: _Round, via: Int32s) -> None:
    graph, schedule, space = state.graph, state.schedule, state.space
    seated_below = state.tally.seated  # in the layer below
    fill(space.scan_from, NEVER)
    for index in range(space.marked_counts[state.layer]):
        mark_patterns(graph, space.marked[state.layer, index], space.scan_from)
    for pattern in range(len(graph.patterns)):
        start = space.scan_from[pattern]
        if start != NEVER and start < scan_end(graph, pattern, state.met_from):
            for route in range(schedule.route_starts[pattern], schedule.route_starts[pattern + 1]):
                _scan_route(state, schedule.routes[route], state.was_ready, start, NONE)
    # Riders come up from the layer below by boarding at the via or before it.
    from_below = state.found.ready[0, state.rides - 1]
    for node in via[: len(via) * state.layer]:
        for position in graph.node_positions[graph.node_starts[node] : graph.node_starts[node + 1]]:
            pattern = graph.calls[position].pattern
            start = graph.patterns[pattern].start
            for route in range(schedule.route_starts[pattern], schedule.route_starts[pattern + 1]):
                _scan_route(state, schedule.routes[route], from_below, start, position)
    index = 0
    while index < state.tally.seated:
        _stay_aboard(state, space.seated[index], index < seated_below)
        index += 1


@expanded
def _scan_transfers(state: _Round) -> None:
    graph, space, marked = state.graph, state.space, 0
    alighted = state.tally.alighted if state.rides_left else 0
    _sort_if_many(space.alighted, alighted, state.arrived, state.was_arrived)
    for index in range(alighted):
        node = space.alighted[index]
        for step in range(graph.transfer_starts[node], graph.transfer_starts[node + 1]):
            target = graph.changes[step].target
            time = state.arrived[node] + graph.changes[step].seconds
            if time < state.ready[target] and time <= min(
                state.tally.latest, -state.board_by[target]
            ):
                if state.ready[target] == state.was_ready[target]:
                    space.marked[state.layer, marked] = target
                    marked += 1
                state.ready[target] = time
    space.marked_counts[state.layer] = marked
    _sort_if_many(space.marked[state.layer], marked, state.ready, state.was_ready)


@called
def _sort_if_many(improved: Int32s, count: Count, times: Int32s, before: Int32s) -> None:
    """A city's arrays are far quicker to read in order. This changes no result."""
    if count > max(MANY_NODES, len(times) // MANY_NODES_SHARE):
        count = 0
        for node in range(len(times)):
            improved[count] = node
            count += times[node] != before[node]


@called
def _scan_route(state: _Round, route: Route, ready: Int32s, start: Position, via: Position) -> None:
    """Ride the earliest run that anyone can catch. Unless `via` is NONE, the ride calls there."""
    graph, runs = state.graph, state.schedule.runs
    riding, offset, shift, end = NONE, 0, 0, scan_end(graph, route.pattern, state.met_from)
    for position in range(start, end):
        call = graph.calls[position]
        if riding != NONE and call.can_alight and position >= via:
            _alight(state, call.node, shift + arrival(graph, offset, position))
        time = ready[call.node]
        if time > state.tally.latest or not call.can_board or NONE < via < position:
            continue
        if riding != NONE and time > shift + departure(graph, offset, position):
            continue
        run, caught = earliest_run(graph, state.schedule, route, position, time, riding)
        if run == NONE or caught + departure(graph, runs[run].offset, position) > (
            state.last_boarding
        ):
            continue
        if riding == NONE or not route.repeats or caught + runs[run].wait_after < shift:
            riding, offset, shift = run, runs[run].offset, caught + runs[run].wait_after
    if riding == NONE:
        return
    state.boarded[route.pattern] = min(state.boarded[route.pattern], start)
    if not route.continues or end < graph.patterns[route.pattern].end:
        return
    for run in range(riding, route.end):  # a later run may carry on where the first does not
        if state.schedule.leaves[run] > min(state.tally.latest, state.last_boarding):
            break
        _seat(state, run)


@inlined
def _alight(state: _Round, node: Node, time: Time) -> None:
    space, tally = state.space, state.tally
    if time > -state.alight_by[node] or time >= state.arrived[node] or time > tally.latest:
        return
    if state.arrived[node] == state.was_arrived[node]:
        space.alighted[tally.alighted] = node
        tally.alighted += 1
    state.arrived[node] = time
    finish = time + space.egress_seconds[node]
    if state.may_finish and finish <= tally.latest:
        state.found.finishes[state.rides] = min(state.found.finishes[state.rides], finish)
        tally.latest = min(tally.latest, finish + state.slack)


@inlined
def _seat(state: _Round, run: RunIndex) -> None:
    if state.found.aboard[state.layer, run] == TOO_MANY_RIDES:
        state.found.aboard[state.layer, run] = state.rides
        state.space.seated[state.tally.seated] = run
        state.tally.seated += 1


@expanded
def _stay_aboard(state: _Round, before: RunIndex, from_below: bool) -> None:
    """Ride the runs that this one carries on as; from the layer below, those that pass the via."""
    graph, schedule, space = state.graph, state.schedule, state.space
    for link in range(schedule.next_starts[before], schedule.next_starts[before + 1]):
        index = schedule.next_runs[link]
        run = schedule.runs[index]
        number = schedule.routes[run.route].pattern
        pattern = graph.patterns[number]
        start = space.via_at[number] if from_below else pattern.start
        if start == NEVER or not pattern.usable or schedule.leaves[index] > state.tally.latest:
            continue
        met = 0 if from_below else state.met_aboard[len(schedule.runs) - 1 - index]
        end = scan_end(graph, number, state.met_from)
        if met > state.rides_left + 1 or end <= start:
            continue
        state.boarded[number] = pattern.start
        if index < space.seated_from[state.layer, run.route]:
            if not from_below:
                space.seated_from[state.layer, run.route] = index
            for position in range(start, end):
                if graph.calls[position].can_alight:
                    time = run.first + arrival(graph, run.offset, position)
                    _alight(state, graph.calls[position].node, time)
        if end == pattern.end:
            _seat(state, index)


@expanded
def _begin(
    view: View, limits: Limits, guide: BestTimes, found: BestTimes, space: SweepSpace
) -> None:
    graph, last_layer = view.graph, layers_of(view) - 1
    for layer in range(last_layer + 1):
        fill(found.ready[layer, 0], NEVER)
        fill(found.arrived[layer, 0], NEVER)
        fill(found.aboard[layer], TOO_MANY_RIDES)
        fill(space.seated_from[layer], NEVER)
    fill(found.boarded[0], NEVER)
    fill(found.finishes, NEVER)
    fill(space.marked_counts, 0)
    fill(space.egress_seconds, NEVER)
    fill(space.via_at, NEVER)
    space.tally[0].latest = limits.deadline
    for node in view.ends.via:
        mark_patterns(graph, node, space.via_at)
    for index in range(len(view.ends.egress)):
        space.egress_seconds[view.ends.egress[index].node] = view.ends.egress[index].seconds
    for index in range(len(view.ends.access)):
        node, time = view.ends.access[index].node, limits.start + view.ends.access[index].seconds
        if time <= min(limits.deadline, -guide.arrived[last_layer, limits.rides, node]):
            found.ready[0, 0, node] = time
            space.marked[0, space.marked_counts[0]] = node
            space.marked_counts[0] += 1


@expanded
def _next_round(
    view: View,
    limits: Limits,
    slack: Seconds,
    guide: BestTimes,
    found: BestTimes,
    space: SweepSpace,
    rides: Rides,
    layer: int,
) -> _Round:
    # Who has not passed the via must meet a journey from the other end that has.
    other_layer, rides_left = layers_of(view) - 1 - layer, limits.rides - rides
    copy(found.ready[layer, rides - 1], found.ready[layer, rides])
    copy(found.arrived[layer, rides - 1], found.arrived[layer, rides])
    space.tally[0].alighted = 0
    return _Round(
        view.graph,
        view.schedule,
        space,
        space.tally[0],
        found,
        limits.last_boarding,
        slack,
        rides,
        rides_left,
        layer,
        other_layer == 0,
        found.ready[layer, rides - 1],
        found.arrived[layer, rides - 1],
        found.ready[layer, rides],
        found.arrived[layer, rides],
        found.boarded[rides],
        guide.arrived[other_layer, rides_left],
        guide.ready[other_layer, rides_left],
        guide.aboard[other_layer],
        guide.boarded[rides_left + 1],
    )
