"""The least that the rest of a journey can cost from each node, whatever the hour.

This is RAPTOR on cost alone, from the destination outwards, over the nodes at which the two sweeps
meet. Tickets are taken never to expire. With these bounds a search drops a label as soon as it
has spent too much, and not only at the end.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.network.arrays import NEVER, Int32s
from routing.raptor.kernels.inputs import BestTimes, Costs, FareFloor, Tickets, View
from routing.raptor.kernels.jit import called, expanded, inlined
from routing.raptor.kernels.runs import fill, layers_of, mark_patterns
from routing.raptor.kernels.units import (
    UNREACHABLE,
    Cost,
    Index,
    Metres,
    PatternIndex,
    Position,
    Rides,
    Seconds,
)

Bound = tuple[Cost, Cost]  # for a rider with no ticket, and for one who holds a ticket
Bounds = NDArray[np.int64]  # the last axis is a Bound


class LowerBounds(NamedTuple):
    """`ready` and `arrived` are named from the far end, as in a guide: they swap for the rider."""

    ready: Bounds  # by layer, most rides left and node
    arrived: Bounds
    stayed_aboard: Bounds  # by layer and pattern, at its first call
    at_via: Bounds  # by position, aboard in layer 0


class _Round(NamedTuple):
    outwards: View  # the other way from the search
    tickets: Tickets  # the search's own
    costs: Costs
    bounds: LowerBounds
    outward: BestTimes  # the sweep on that view
    inward: BestTimes  # the sweep in the search's direction
    is_via: Int32s
    scan_from: Int32s
    layer: int
    other_layer: int
    rides: Rides
    other_rides: Rides


@expanded
def lower_bounds(
    view: View,
    tickets: Tickets,
    costs: Costs,
    most_rides: Rides,
    outward: BestTimes,
    inward: BestTimes,
    bounds: LowerBounds,
    is_via: Int32s,
    scan_from: Int32s,
) -> Cost:
    """Fills `bounds`, and returns the bound for the whole journey. None includes time."""
    layers = layers_of(view)
    _begin(view, costs, bounds)
    for rides in range(1, most_rides + 1):
        for layer in range(layers):
            rounds = layer, layers - 1 - layer, rides, most_rides - rides
            state = _Round(
                view, tickets, costs, bounds, outward, inward, is_via, scan_from, *rounds
            )
            _scan_patterns(state)
            _scan_transfers(state)
    least = UNREACHABLE
    for index in range(len(view.ends.egress)):
        walk = view.ends.egress[index]
        rest = bounds.arrived[layers - 1, most_rides, walk.node, 0]
        least = min(least, rest + walk_cost(costs, walk.seconds, walk.metres))
    return least


@inlined
def walk_cost(costs: Costs, seconds: Seconds, metres: Metres) -> Cost:
    return costs.walking_second * seconds + costs.metre * max(metres, 0)


@expanded
def _scan_patterns(state: _Round) -> None:
    graph, rides = state.outwards.graph, state.rides
    ready, arrived = state.bounds.ready[state.layer], state.bounds.arrived[state.layer]
    fill(state.scan_from, NEVER)
    for node in range(ready.shape[1]):
        now = _bound(ready[rides - 1], node)
        ready[rides, node, 0], ready[rides, node, 1] = now
        arrived[rides, node, 0], arrived[rides, node, 1] = _bound(arrived[rides - 1], node)
        before = _bound(ready[rides - 2], node) if rides > 1 else (UNREACHABLE, UNREACHABLE)
        if now != before or (state.layer and state.is_via[node]):
            mark_patterns(graph, node, state.scan_from)
    outward, inward = state.outward.boarded[rides], state.inward.boarded[state.other_rides + 1]
    again = True
    while again:  # staying aboard marks further patterns in the same round
        again = False
        for pattern in range(len(graph.patterns)):
            start, state.scan_from[pattern] = state.scan_from[pattern], NEVER
            if start != NEVER and max(outward[pattern], inward[pattern]) != NEVER:
                again |= _scan_pattern(state, pattern, start)


@expanded
def _scan_pattern(state: _Round, number: PatternIndex, start: Position) -> bool:
    """Whether it has marked a pattern that its vehicles carry on as."""
    graph, schedule, bounds = state.outwards.graph, state.outwards.schedule, state.bounds
    pattern, layer, rides = graph.patterns[number], state.layer, state.rides
    floor = state.tickets.floors[pattern.line]
    aboard = UNREACHABLE, UNREACHABLE
    if start == pattern.start:
        aboard = _bound(bounds.stayed_aboard[layer], number)
    for position in range(start, pattern.end):
        call = graph.calls[position]
        if position > start:
            metres = call.metres - graph.calls[position - 1].metres
            aboard = _plus(aboard, state.costs.stop + state.costs.metre * metres)
        if layer and state.is_via[call.node]:
            aboard = _least(aboard, _bound(bounds.at_via, position))
        meets = -state.inward.ready[state.other_layer, state.other_rides, call.node]
        if call.can_alight and state.outward.arrived[layer, rides, call.node] <= meets:
            _lower(bounds.arrived[layer, rides], call.node, _paid(state.costs, floor, aboard))
        if call.can_board:
            aboard = _least(aboard, _bound(bounds.ready[layer, rides - 1], call.node))
        if not layer and state.is_via[call.node]:
            _lower(bounds.at_via, position, aboard)
    marked, links = False, schedule.next_pattern_starts
    for following in schedule.next_patterns[links[number] : links[number + 1]]:
        lines = state.tickets.lines
        same_ride = lines[graph.patterns[following].line].tariff == lines[pattern.line].tariff
        onward = aboard if same_ride else _paid(state.costs, floor, aboard)
        if _lower(bounds.stayed_aboard[layer], following, onward):
            state.scan_from[following], marked = graph.patterns[following].start, True
    return marked


@expanded
def _scan_transfers(state: _Round) -> None:
    graph, layer, rides = state.outwards.graph, state.layer, state.rides
    arrived, ready = state.bounds.arrived[layer], state.bounds.ready[layer, rides]
    outward = state.outward.ready[layer, rides]
    inward = state.inward.arrived[state.other_layer, state.other_rides]
    for node in range(len(ready) if state.other_rides else 0):
        here = _bound(arrived[rides], node)
        if here == _bound(arrived[rides - 1], node):
            continue
        for step in range(graph.transfer_starts[node], graph.transfer_starts[node + 1]):
            transfer = graph.transfers[step]
            if outward[transfer.target] <= -inward[transfer.target]:
                walk = walk_cost(state.costs, transfer.walking, transfer.metres)
                _lower(ready, transfer.target, _plus(here, state.costs.transfer + walk))


@inlined
def _paid(costs: Costs, floor: FareFloor, after: Bound) -> Bound:
    """The bound before a ride, from the bound after it."""
    new = costs.fare * floor.opening + (after[1] if floor.new_goes_on else after[0])
    held = after[1] if floor.held_goes_on else after[0]
    return new, min(new, held) if floor.accepts else new


@expanded
def _begin(view: View, costs: Costs, bounds: LowerBounds) -> None:
    graph = view.graph
    for layer in range(layers_of(view)):
        _clear(bounds.ready[layer, 0])
        _clear(bounds.arrived[layer, 0])
        _clear(bounds.stayed_aboard[layer])
    for node in view.ends.via:
        for position in graph.node_positions[graph.node_starts[node] : graph.node_starts[node + 1]]:
            fill(bounds.at_via[position], UNREACHABLE)
    for index in range(len(view.ends.access)):
        walk = view.ends.access[index]
        fill(bounds.ready[0, 0, walk.node], walk_cost(costs, walk.seconds, walk.metres))


@called
def _clear(bounds: Bounds) -> None:
    for index in range(len(bounds)):
        bounds[index, 0] = bounds[index, 1] = UNREACHABLE


@inlined
def _bound(bounds: Bounds, index: Index) -> Bound:
    return bounds[index, 0], bounds[index, 1]


@inlined
def _plus(bound: Bound, cost: Cost) -> Bound:
    return bound[0] + cost, bound[1] + cost


@inlined
def _least(one: Bound, other: Bound) -> Bound:
    return min(one[0], other[0]), min(one[1], other[1])


@inlined
def _lower(bounds: Bounds, index: Index, bound: Bound) -> bool:
    """Whether that was an improvement."""
    before = _bound(bounds, index)
    bounds[index, 0], bounds[index, 1] = _least(before, bound)
    return bound[0] < before[0] or bound[1] < before[1]
