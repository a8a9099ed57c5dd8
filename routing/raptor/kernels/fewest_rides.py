"""The guide for a first sweep: from where the destination is a ride or two away, at any hour.

A sweep's last rounds would scan most of the network, though few lines lead to the destination.
The guide knows the stops that are one ride away and the patterns that are two. Beyond those most
of a city is in reach, so going on would cost more than it rules out.
"""

from routing.network.arrays import NEVER, Int32s
from routing.raptor.kernels.earliest_arrival import SweepSpace
from routing.raptor.kernels.inputs import BestTimes, View
from routing.raptor.kernels.jit import called, expanded
from routing.raptor.kernels.runs import copy, fill, layers_of
from routing.raptor.kernels.units import Node, Rides

ANY_TIME = -NEVER


@called
def fewest_rides(view: View, rides: Rides, found: BestTimes, space: SweepSpace) -> None:
    """A breadth-first search, in the form of a sweep's result. Past its depth, all is in reach."""
    ready, arrived, boarded = found.ready[0], found.arrived[0], found.boarded
    for ride in range(rides + 1):
        fill(ready[ride], NEVER if ride <= 1 else ANY_TIME)
        fill(arrived[ride], NEVER if ride <= 1 else ANY_TIME)
        fill(boarded[ride], NEVER if ride <= 2 else 0)
    for index in range(len(view.ends.access)):
        node = view.ends.access[index].node
        ready[0, node] = ready[1, node] = ANY_TIME
        _board(view, node, boarded[1], space.scan_from)
    copy(boarded[1], boarded[2])
    _ride_and_change(view, found, space)
    for layer in range(layers_of(view)):  # the via is left out of account
        fill(found.aboard[layer], 0)
        for ride in range((rides + 1) * layer):
            copy(ready[ride], found.ready[layer, ride])
            copy(arrived[ride], found.arrived[layer, ride])


@expanded
def _ride_and_change(view: View, found: BestTimes, space: SweepSpace) -> None:
    """From the patterns of the first ride to those of the second."""
    graph, ready, arrived = view.graph, found.ready[0, 1], found.arrived[0, 1]
    for pattern in range(len(graph.patterns)):
        for position in range(found.boarded[1, pattern], graph.patterns[pattern].end):
            node = graph.calls[position].node
            if arrived[node] != NEVER or not graph.calls[position].can_alight:
                continue
            arrived[node] = ANY_TIME
            for step in range(graph.transfer_starts[node], graph.transfer_starts[node + 1]):
                target = graph.changes[step].target
                if ready[target] == NEVER:
                    ready[target] = ANY_TIME
                    _board(view, target, found.boarded[2], space.scan_from)


@called
def _board(view: View, node: Node, boarded: Int32s, stack: Int32s) -> None:
    """Board each pattern here, and every pattern that its vehicles ever carry on as."""
    graph, schedule, height = view.graph, view.schedule, 0
    for slot in range(graph.node_starts[node], graph.node_starts[node + 1]):
        pattern, position = graph.node_patterns[slot], graph.node_positions[slot]
        if position >= boarded[pattern]:
            continue
        runs_today = schedule.route_starts[pattern] < schedule.route_starts[pattern + 1]
        if runs_today and graph.calls[position].can_board:
            if boarded[pattern] == NEVER:
                stack[height], height = pattern, height + 1
            boarded[pattern] = position
    while height:
        height -= 1
        pattern, links = stack[height], schedule.next_pattern_starts
        for following in schedule.next_patterns[links[pattern] : links[pattern + 1]]:
            if boarded[following] == NEVER:
                stack[height], height = following, height + 1
            boarded[following] = graph.patterns[following].start
