"""McRAPTOR: the search on all criteria, one more ride a round."""

from routing.network.arrays import NEVER, NONE
from routing.raptor.kernels.inputs import BestTimes, Costs, Limits, View
from routing.raptor.kernels.jit import expanded, inlined
from routing.raptor.kernels.labels import (
    ARRIVED,
    READY,
    SEATED,
    Pool,
    Search,
    SearchBounds,
    add_to_bag,
    add_walk,
    bag_of,
    exceeds_bound,
    in_time,
    is_stopped,
    least_rest,
)
from routing.raptor.kernels.lower_bounds import walk_cost
from routing.raptor.kernels.rides import scan_route
from routing.raptor.kernels.runs import fill, mark_patterns, scan_end
from routing.raptor.kernels.tickets import BLANK, OFFERED, expired, owed
from routing.raptor.kernels.units import UNREACHABLE, LabelIndex, PatternIndex, Position, Rides


@expanded
def mcraptor(
    view: View, limits: Limits, costs: Costs, bounds: SearchBounds, guide: BestTimes, pool: Pool
) -> None:
    """Leaves the best finish in the pool's progress: by cost, then time, rides and tie."""
    tickets, progress = (
        view.tickets if costs.fare or costs.ties else view.no_tickets,
        pool.progress[0],
    )
    search = Search(
        view.graph, view.schedule, tickets, view.ends, limits, costs, bounds, guide, pool, progress
    )
    _begin(search)
    first_ready = 0
    for rides in range(1, limits.rides + 1):
        first_arrived = progress.count
        _scan_routes(search, rides, first_ready)
        first_ready = progress.count
        if rides < limits.rides:
            _scan_transfers(search, first_arrived)
    _end(search)


@expanded
def _scan_routes(search: Search, rides: Rides, first_ready: LabelIndex) -> None:
    graph, schedule, pool = search.graph, search.schedule, search.pool
    fill(pool.scan_from, NEVER)
    for index in range(first_ready, search.progress.count):
        if pool.labels[index].alive:
            mark_patterns(graph, pool.labels[index].node, pool.scan_from)
    index = search.progress.count
    for pattern in range(len(graph.patterns)):
        start = pool.scan_from[pattern]
        end = 0 if start == NEVER else _scan_end(search, pattern, rides)
        if start < end:
            for route in range(schedule.route_starts[pattern], schedule.route_starts[pattern + 1]):
                scan_route(search, schedule.routes[route], start, end, first_ready, NONE)
    # Staying aboard is no new ride, so the labels that it adds are taken in this round.
    while index < search.progress.count:
        if pool.labels[index].alive and pool.labels[index].kind == SEATED:
            onward = schedule.routes[schedule.runs[pool.labels[index].node].route]
            start = graph.patterns[onward.pattern].start
            end = _scan_end(search, onward.pattern, rides)
            scan_route(search, onward, start, end, first_ready, index)
        index += 1


@inlined
def _scan_end(search: Search, pattern: PatternIndex, rides: Rides) -> Position:
    if len(search.guide.boarded) == 0:
        return int(search.graph.patterns[pattern].end)
    return scan_end(search.graph, pattern, search.guide.boarded[search.limits.rides - rides + 1])


@expanded
def _scan_transfers(search: Search, first_arrived: LabelIndex) -> None:
    graph, pool, progress = search.graph, search.pool, search.progress
    for index in range(first_arrived, progress.count):
        arrived, label = pool.labels[index], pool.drafts[OFFERED]
        if not arrived.alive or arrived.kind != ARRIVED or is_stopped(progress):
            continue
        holds, due = arrived.stage != NONE, owed(search, arrived)
        for step in range(
            graph.transfer_starts[arrived.node], graph.transfer_starts[arrived.node + 1]
        ):
            transfer = graph.transfers[step]
            node, time = transfer.target, arrived.time + transfer.seconds
            progress.work += 1
            if not in_time(search, search.guide.arrived, arrived, node, time):
                continue
            rest = least_rest(search, pool.lower_bounds.arrived, arrived, node, holds)
            cost = arrived.cost + (due + rest if holds else max(due, rest)) + search.costs.transfer
            cost += walk_cost(search.costs, transfer.walking, transfer.metres)
            if exceeds_bound(search, cost, time) or expired(search.tickets, arrived, time):
                continue
            pool.drafts[OFFERED] = arrived
            label.kind, label.parent, label.run = READY, index, step
            label.time, label.node, label.walked = time, node, transfer.moves
            label.cost += search.costs.transfer
            add_walk(search, label, transfer.walking, transfer.metres)
            add_to_bag(search, label)


@expanded
def _begin(search: Search) -> None:
    pool, progress, ends = search.pool, search.progress, search.ends
    fill(pool.egress_at, NONE)
    fill(pool.is_via, 0)
    for index in range(len(ends.egress)):
        pool.egress_at[ends.egress[index].node] = index
    for node in ends.via:
        pool.is_via[node] = True
    progress.count, progress.best, progress.least_dropped = 0, NONE, UNREACHABLE
    progress.total, progress.time = search.bounds.ceiling, NEVER
    for index in range(len(ends.access)):
        pool.drafts[OFFERED] = pool.drafts[BLANK]
        walk, label = ends.access[index], pool.drafts[OFFERED]
        label.parent = label.stage = label.closed_stage = NONE
        label.clock, label.alive, label.via = NEVER, True, len(ends.via) == 0
        label.time, label.node = search.limits.start + walk.seconds, walk.node
        add_walk(search, label, walk.seconds, walk.metres)
        if in_time(search, search.guide.arrived, label, label.node, label.time):
            add_to_bag(search, label)


@expanded
def _end(search: Search) -> None:
    """Emptying only the bags that were used is much quicker than emptying them all."""
    progress = search.progress
    progress.most_labels = max(progress.most_labels, progress.count)
    for index in range(progress.count):
        search.pool.bags[bag_of(search, search.pool.labels[index])] = NONE
