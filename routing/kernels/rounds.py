"""The search on all criteria, in rounds: one more ride a round."""

from typing import Any

import numpy as np

from routing.compiled.arrays import NEVER, NONE, Records
from routing.kernels.boarding import fill, in_time
from routing.kernels.inputs import Bounds, Costs, Ends, Graph, Limits, Schedule, Tickets
from routing.kernels.jit import inlined, kernel
from routing.kernels.labels import (
    ARRIVED,
    LABEL,
    PASSER,
    PROGRESS,
    READY,
    SEATED,
    Search,
    add_walk,
    hopeless,
    keep,
)
from routing.kernels.riding import carries_on, first_run, next_run, ride, worth_waiting
from routing.kernels.tickets import OFFERED, expired, may_board, owed

OVERFLOW = -2


@inlined
def _rounds(search: Search) -> None:
    labels, progress = search.labels, search.progress[0]
    _enter(search)
    index = 0
    for rides in range(1, search.limits.rides + 1):
        first_arrival = progress.count
        # Staying aboard is no new ride, so the labels that it adds are taken in this round.
        while index < progress.count and not progress.overflowed:
            if labels[index].alive and labels[index].kind != ARRIVED:
                _ride_from(search, index)
            index += 1
        if rides < search.limits.rides:
            for arrival in range(first_arrival, index):
                if labels[arrival].alive and labels[arrival].kind == ARRIVED:
                    _change(search, arrival)


@inlined
def _enter(search: Search) -> None:
    for index in range(len(search.ends.entries)):
        gate, label = search.ends.entries[index], search.drafts[OFFERED]
        label.cost = label.tie = 0
        label.parent = label.stage = label.closed_stage = NONE
        label.clock, label.alive, label.via = NEVER, True, len(search.ends.via) == 0
        label.time, label.node, label.run = search.limits.start + gate.seconds, gate.node, index
        add_walk(search, label, gate.seconds + 0, gate.metres + 0)
        if in_time(search.guide.arrived, search.limits.rides, gate.node + 0, label.time + 0):
            keep(search, label)


@inlined
def _ride_from(search: Search, index: int) -> None:
    graph, schedule, label = search.graph, search.schedule, search.labels[index]
    seated = label.kind == SEATED
    first, end = 0, 1
    if not seated:
        first, end = graph.node_starts[label.node] + 0, graph.node_starts[label.node + 1] + 0
    for slot in range(first, end):
        if seated:
            first_lane = schedule.runs[label.node].lane + 0
            end_lane = first_lane + 1
            position = graph.patterns[schedule.lanes[first_lane].pattern].start + 0
        else:
            position = graph.node_positions[slot] + 0
            pattern = graph.calls[position].pattern
            first_lane, end_lane = (
                schedule.lane_starts[pattern] + 0,
                schedule.lane_starts[pattern + 1] + 0,
            )
        if seated or graph.calls[position].can_board:
            for lane in range(first_lane, end_lane):
                _ride_lane(search, index, schedule.lanes[lane], position)


@inlined
def _ride_lane(search: Search, index: int, lane: Any, position: int) -> None:
    """Take the first departure, and any later one that lowers the fare or carries on further."""
    label = search.labels[index]
    line = search.tickets.lines[search.graph.patterns[lane.pattern].line]
    if not may_board(search.tickets, label, line):
        return
    run, shift = first_run(search, label, lane, position)
    may_alight = True
    while run != NONE:
        taken = search.schedule.runs[run]
        leaves = shift + search.graph.departures[taken.offset + position]
        if label.kind == READY and not _worth_boarding(search, label, taken, leaves):
            return
        wanted = may_alight or carries_on(search, run, label.rides + 1)
        outdone = wanted and not ride(search, index, run, shift, position, may_alight)
        if outdone or label.kind == SEATED:
            return
        may_alight = worth_waiting(search, label, lane, line, leaves)
        if not may_alight and not lane.continues:
            return
        run, shift = next_run(search, lane, position, run, leaves)


@inlined
def _worth_boarding(search: Search, label: Any, run: Any, leaves: int) -> bool:
    if leaves > search.limits.last_boarding or expired(search.tickets, label, leaves):
        return False
    if hopeless(search, label.cost + owed(search, label), leaves):
        return False
    rides_left = search.limits.rides - label.rides
    return in_time(search.guide.arrived, rides_left, label.node + 0, leaves - run.wait_before)


@inlined
def _change(search: Search, index: int) -> None:
    graph, arrived, label = search.graph, search.labels[index], search.drafts[OFFERED]
    due = owed(search, arrived)
    for step in range(graph.walk_starts[arrived.node], graph.walk_starts[arrived.node + 1]):
        walk = graph.walks[step]
        time, rides_left = arrived.time + walk.seconds, search.limits.rides - arrived.rides
        if in_time(search.guide.arrived, rides_left, walk.target + 0, time):
            search.drafts[OFFERED] = arrived
            label.kind, label.parent, label.run = READY, index, step
            label.time, label.node, label.walked = time, walk.target, walk.moves
            label.cost += search.costs.transfer
            add_walk(search, label, walk.walking + 0, walk.metres + 0)
            if not hopeless(search, label.cost + due, time) and not expired(
                search.tickets, label, time
            ):
                keep(search, label)


@inlined
def _prepare(search: Search) -> None:
    fill(search.bags, NONE)
    fill(search.exit_at, NONE)
    fill(search.passer_lanes, NONE)
    for index in range(len(search.ends.exits)):
        search.exit_at[search.ends.exits[index].node] = index
    for index in range(len(search.ends.via)):
        search.is_via[search.ends.via[index]] = True
    progress = search.progress[0]
    progress.total, progress.time = search.costs.ceiling, search.costs.ceiling_time
    progress.rides, progress.best = search.limits.rides + 1, NONE


@kernel
def search(
    graph: Graph,
    schedule: Schedule,
    tickets: Tickets,
    ends: Ends,
    limits: Limits,
    costs: Costs,
    guide: Bounds,
    capacity: int,
) -> tuple[Records, int, int, int]:
    """Every label made; the one that finishes best, or NONE, or OVERFLOW; its cost and time.

    Best is the least cost, then the earliest, then with the fewest rides, then by the tie.
    """
    nodes = len(graph.node_starts) - 1
    labels, progress = np.empty(capacity, LABEL), np.zeros(1, PROGRESS)
    state = Search(
        graph,
        schedule,
        tickets,
        ends,
        limits,
        costs,
        guide,
        labels,
        np.empty(2 * nodes + len(schedule.runs), np.int32),
        np.empty(nodes, np.int32),
        np.zeros(nodes, np.int32),
        np.empty(len(graph.calls), PASSER),
        np.empty(len(graph.calls), np.int32),
        np.zeros(3, LABEL),
        progress,
    )
    _prepare(state)
    _rounds(state)
    done = progress[0]
    return labels[: done.count], OVERFLOW if done.overflowed else done.best, done.total, done.time
