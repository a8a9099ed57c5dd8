"""Scanning one route in the search on all criteria.

The *route bag* holds the riders aboard. At each call they may get off, and then the labels that
are ready there board; a rider leaves the bag once another is better in every way.
"""

from routing.network.arrays import NONE
from routing.raptor.kernels.inputs import Call, Route
from routing.raptor.kernels.jit import called, expanded, inlined
from routing.raptor.kernels.labels import (
    ARRIVED,
    SEATED,
    Label,
    Search,
    add_to_bag,
    exceeds_bound,
    in_time,
    is_stopped,
    least_rest,
    no_dearer,
    run_out_of_room,
)
from routing.raptor.kernels.runs import arrival, departure, earliest_run
from routing.raptor.kernels.tickets import BOARDING, expired, forget_ride, may_board, owed, pay
from routing.raptor.kernels.units import (
    Cost,
    Index,
    LabelIndex,
    LineFare,
    LineIndex,
    Position,
    Rides,
    RunIndex,
    Time,
)


@called
def scan_route(
    search: Search,
    route: Route,
    start: Position,
    end: Position,
    first_ready: LabelIndex,
    seated: LabelIndex,
) -> None:
    """Carry the labels from `first_ready` on; or, unless it is NONE, the `seated` label alone."""
    pool, progress, pattern = search.pool, search.progress, search.graph.patterns[route.pattern]
    line = search.tickets.lines[pattern.line]
    progress.riders = 0
    if seated != NONE:
        run = pool.labels[seated].node
        _add_rider(search, route, line, _board(search, seated, run, _shift(search, run), start))
    for position in range(start, end):
        call, is_last = search.graph.calls[position], position == pattern.end - 1
        if is_stopped(progress):
            return
        _advance(search, pattern.line, position)
        index = pool.bags[call.node] if call.can_board and seated == NONE else NONE
        for slot in range(progress.riders if call.can_alight else 0):
            if _gets_off(search, pool.route_bag[slot], pattern.line, call):
                pay(search, pool.route_bag[slot], line, call.zone, _ended(search, slot))
        while index >= first_ready:  # a bag's newest labels come first
            _board_runs(search, route, line, index, position)
            index = pool.labels[index].next
        for slot in range(progress.riders if is_last and route.continues else 0):
            _stay_on(search, slot, line, call)


@inlined
def _advance(search: Search, line: LineIndex, position: Position) -> None:
    """Bring the riders to this call, and drop those who can no longer beat the best finish."""
    graph, costs, progress = search.graph, search.costs, search.progress
    call = graph.calls[position]
    for slot in range(progress.riders - 1, -1, -1):
        rider = search.pool.route_bag[slot]
        progress.work += 1
        if position > rider.boarded:
            metres = call.metres - graph.calls[position - 1].metres
            rider.cost += costs.stop + costs.metre * metres
            rider.tie += costs.ties * (1 + metres)
            rider.ride_stops += 1
            rider.ride_metres += metres
            rider.ride_zones |= call.zone_bit
            rider.via |= search.pool.is_via[call.node] != 0
            rider.alighted = position
            rider.time = _ended(search, slot) + search.schedule.runs[rider.run].wait_after
        if exceeds_bound(search, rider.cost + _due(search, rider, line), rider.time):
            _drop_rider(search, slot)


@inlined
def _gets_off(search: Search, rider: Label, line: LineIndex, call: Call) -> bool:
    if not rider.gets_off or not in_time(search, search.guide.ready, rider, call.node, rider.time):
        return False
    rider.kind, rider.node = ARRIVED, call.node
    rest = least_rest(search, search.pool.lower_bounds.ready, rider, call.node, True)
    return not exceeds_bound(search, rider.cost + _due(search, rider, line) + rest, rider.time)


@expanded
def _board_runs(
    search: Search, route: Route, line: LineFare, index: LabelIndex, position: Position
) -> None:
    """Take the first departure, and any later one that lowers the fare or carries on further."""
    graph, runs, label = search.graph, search.schedule.runs, search.pool.labels[index]
    if not may_board(search.tickets, label, line):
        return
    run, shift = earliest_run(graph, search.schedule, route, position, label.time, NONE)
    gets_off = True
    while run != NONE and not is_stopped(search.progress):
        leaves = shift + departure(graph, runs[run].offset, position)
        if not _worth_boarding(search, label, run, leaves):
            return
        if gets_off or _carries_on(search, run, label.rides + 1):
            rider = _board(search, index, run, shift, position)
            rider.gets_off = gets_off
            _add_rider(search, route, line, rider)
        gets_off = _worth_waiting(search, label, route, line, leaves)
        if not gets_off and not route.continues:
            return
        run, shift = _next_run(search, route, position, run, leaves)


@inlined
def _next_run(
    search: Search, route: Route, position: Position, run: RunIndex, leaves: Time
) -> tuple[RunIndex, Time]:
    """The departure after this one. A line that runs by headway has none to wait for."""
    runs = search.schedule.runs
    if not route.repeats:
        return (run + 1, _shift(search, run + 1)) if run + 1 < route.end else (NONE, 0)
    if runs[run].wait_before or runs[run].wait_after:
        return NONE, 0
    return earliest_run(search.graph, search.schedule, route, position, leaves + 1, NONE)


@inlined
def _worth_boarding(search: Search, label: Label, run: RunIndex, leaves: Time) -> bool:
    search.progress.work += 1
    if leaves > search.limits.last_boarding or expired(search.tickets, label, leaves):
        return False
    ready_by = leaves - search.schedule.runs[run].wait_before
    if not in_time(search, search.guide.arrived, label, label.node, ready_by):
        return False
    return not exceeds_bound(search, label.cost + owed(search, label), leaves)


@inlined
def _worth_waiting(
    search: Search, label: Label, route: Route, line: LineFare, leaves: Time
) -> bool:
    """Whether a departure after this one could lower the fare: off peak, or by a later expiry."""
    if line.timeframed:
        return True
    buys = label.stage == NONE or line.restarts_clock
    starts_clock = buys or (search.tickets.mirrored and not line.renewable)
    goes_on = label.rides + 1 < search.limits.rides or route.continues
    return bool(starts_clock and goes_on and leaves + line.shortest_limit < search.limits.deadline)


@called
def _board(
    search: Search, parent: LabelIndex, run: RunIndex, shift: Time, position: Position
) -> Label:
    search.pool.drafts[BOARDING] = search.pool.labels[parent]
    rider: Label = search.pool.drafts[BOARDING]
    call, times = search.graph.calls[position], search.schedule.runs[run]
    leaves = shift + departure(search.graph, times.offset, position)
    # Who stays aboard is at the first stop as the vehicle gets there, and may get off.
    rider.time = shift + arrival(search.graph, times.offset, position)
    rider.rides += rider.kind != SEATED
    rider.parent, rider.run, rider.shift = parent, run, shift
    rider.boarded = rider.alighted = position
    rider.via |= search.pool.is_via[call.node] != 0
    if not rider.mid_ride:
        rider.ride_zone, rider.ride_zones, rider.ride_began = call.zone, call.zone_bit, leaves
    rider.mid_ride, rider.gets_off = False, True
    rider.stays_on = _carries_on(search, run, rider.rides)
    return rider


@called
def _add_rider(search: Search, route: Route, line: LineFare, rider: Label) -> None:
    bag, progress = search.pool.route_bag, search.progress
    # On other lines the price may depend on where and when the ride began, so few would lead.
    for slot in range(progress.riders - 1 if line.flat or line.renewable else -1, -1, -1):
        progress.work += 1
        if _leads(search, route, line, bag[slot], rider) and _is_outdone(rider, bag[slot]):
            return
        if _leads(search, route, line, rider, bag[slot]) and _is_outdone(bag[slot], rider):
            _drop_rider(search, slot)
    if progress.riders == len(bag):
        run_out_of_room(progress)
    else:
        bag[progress.riders] = rider
        progress.riders += 1


@inlined
def _leads(search: Search, route: Route, line: LineFare, one: Label, other: Label) -> bool:
    """Dominance aboard: on the same vehicle or an earlier one, no dearer, with as good a ticket."""
    if one.stage != other.stage or one.via < other.via or not no_dearer(one, other):
        return False
    runs, tickets = search.schedule.runs, search.tickets
    if route.repeats:
        waits = runs[one.run].wait_after - runs[other.run].wait_after
        if one.shift + max(waits, 0) > other.shift:
            return False
    elif one.run > other.run:
        return False
    if one.stage != NONE:
        alike = one.run == other.run and one.ride_began == other.ride_began
        return one.clock >= other.clock and (alike or not line.restarts_clock)
    # Both buy a ticket for this ride, so what is left to compare is when it expires.
    if line.flat or one.ride_began + line.shortest_limit >= search.limits.deadline:
        return True
    if one.rides == search.limits.rides and not route.continues:
        return True
    together = one.run == other.run and one.shift == other.shift
    began_later = one.ride_began >= other.ride_began
    if tickets.by_departure:
        return together if tickets.mirrored else began_later
    return together and began_later


@inlined
def _is_outdone(rider: Label, leader: Label) -> bool:
    """Leave to the leader what they do better, and say whether nothing remains."""
    rider.gets_off &= not leader.gets_off
    rider.stays_on &= not (leader.stays_on and leader.run == rider.run)
    return not (rider.gets_off or rider.stays_on)


@inlined
def _drop_rider(search: Search, slot: Index) -> None:
    search.progress.riders -= 1
    search.pool.route_bag[slot] = search.pool.route_bag[search.progress.riders]


@expanded
def _stay_on(search: Search, slot: Index, line: LineFare, call: Call) -> None:
    """Seat the rider in each run that the vehicle becomes; another tariff means paying now."""
    schedule, rider = search.schedule, search.pool.route_bag[slot]
    for link in range(schedule.next_starts[rider.run], schedule.next_starts[rider.run + 1]):
        following = schedule.next_runs[link]
        if not rider.stays_on or not _worth_staying(search, following, rider.rides):
            continue
        rider.kind, rider.node = SEATED, following
        pattern = search.graph.patterns[schedule.routes[schedule.runs[following].route].pattern]
        if search.tickets.lines[pattern.line].tariff != line.tariff:
            pay(search, rider, line, call.zone, _ended(search, slot))
            continue
        if line.renewable:
            began = 0 if line.flat else rider.ride_began
            forget_ride(rider)
            rider.ride_began = began
        rider.renewable, rider.mid_ride = line.renewable, True
        add_to_bag(search, rider)
        rider.mid_ride = False


@inlined
def _carries_on(search: Search, run: RunIndex, rides: Rides) -> bool:
    schedule = search.schedule
    for link in range(schedule.next_starts[run], schedule.next_starts[run + 1]):
        if _worth_staying(search, schedule.next_runs[link], rides):
            return True
    return False


@inlined
def _worth_staying(search: Search, following: RunIndex, rides: Rides) -> bool:
    schedule, aboard = search.schedule, search.guide.aboard
    if len(aboard):
        mirrored, last_layer = len(schedule.runs) - 1 - following, min(len(search.ends.via), 1)
        if min(aboard[0, mirrored], aboard[last_layer, mirrored]) > search.limits.rides - rides + 1:
            return False
    pattern = schedule.routes[schedule.runs[following].route].pattern
    return bool(search.graph.patterns[pattern].usable)


@inlined
def _due(search: Search, rider: Label, line: LineIndex) -> Cost:
    """The least that paying for this ride will add."""
    if rider.stage != NONE:
        return owed(search, rider)
    return int(search.costs.fare * search.tickets.floors[line].opening)


@inlined
def _shift(search: Search, run: RunIndex) -> Time:
    return int(search.schedule.runs[run].first)


@inlined
def _ended(search: Search, slot: Index) -> Time:
    """When this rider's vehicle got to the call that it is at."""
    rider = search.pool.route_bag[slot]
    offset = search.schedule.runs[rider.run].offset
    return int(rider.shift + arrival(search.graph, offset, rider.alighted))
