"""The memory that a query's kernels work in.

A workspace is kept from query to query, as mapping fresh pages would take longer than
most searches. Pages that no search touches cost nothing.
"""

from collections import deque
from operator import ge
from typing import NamedTuple

import numpy as np

from routing.model.query import MAX_TRANSFERS
from routing.network.arrays import NONE, Int32s
from routing.raptor.kernels.earliest_arrival import TALLY, SweepSpace
from routing.raptor.kernels.inputs import COSTS, BestTimes, View
from routing.raptor.kernels.labels import LABEL, PROGRESS, Pool
from routing.raptor.kernels.lower_bounds import LowerBounds
from routing.raptor.kernels.optima import Workspace
from routing.raptor.kernels.paths import LEG, OUTCOME
from routing.raptor.kernels.tickets import BLANK

MOST_LABELS = 2**20
MOST_RIDERS = 2**13  # on one route at once
MOST_OBJECTIVES = 8
KEPT_LABELS = 2**16  # a workspace that has held more is given back
MOST_KEPT = 8

_LAYERS, _ROUNDS = 2, MAX_TRANSFERS + 2


class _Size(NamedTuple):
    nodes: int
    labels: int
    # For these, a workspace with room to spare will do. They change by the day and with live data.
    patterns: int
    positions: int
    routes: int
    runs: int


# Threads share them, so that there are only as many as have been in use at once.
_idle: deque[tuple[_Size, Workspace]] = deque(maxlen=MOST_KEPT)


def take_workspace(view: View) -> tuple[_Size, Workspace]:
    """A kept one if it fits. A search that fails may leave it untidy, and must drop it."""
    graph, schedule = view.graph, view.schedule
    size = _Size(
        len(graph.node_starts) - 1,
        MOST_LABELS,
        len(graph.patterns),
        len(graph.calls),
        len(schedule.routes),
        len(schedule.runs),
    )
    try:
        kept, workspace = _idle.pop()
    except IndexError:
        return size, _workspace(size)
    if kept[:2] == size[:2]:
        if all(map(ge, kept, size)):
            return kept, workspace
        size = _Size(*map(max, kept, size))
    return size, _workspace(size)


def keep_workspace(size: _Size, workspace: Workspace) -> None:
    """For the next search, once this one's results have been read."""
    if workspace.pool.progress["most_labels"].item(0) <= KEPT_LABELS:
        _idle.append((size, workspace))


def _workspace(size: _Size) -> Workspace:
    nodes, patterns, runs = size.nodes, size.patterns, size.runs
    space = SweepSpace(
        egress_seconds=_ints(nodes),
        scan_from=_ints(patterns),
        via_at=_ints(patterns),
        seated_from=_ints(_LAYERS, size.routes),
        marked=_ints(_LAYERS, nodes),
        marked_counts=_ints(_LAYERS),
        alighted=_ints(nodes),
        seated=_ints(_LAYERS * runs),
        tally=np.zeros(1, TALLY),
    )
    pool = Pool(
        labels=np.empty(size.labels, LABEL),
        bags=np.full(2 * nodes + runs, NONE, np.int32),
        route_bag=np.empty(MOST_RIDERS, LABEL),
        egress_at=_ints(nodes),
        is_via=_ints(nodes),
        scan_from=_ints(patterns),
        lower_bounds=LowerBounds(
            ready=np.empty((_LAYERS, _ROUNDS, nodes, 2), np.int64),
            arrived=np.empty((_LAYERS, _ROUNDS, nodes, 2), np.int64),
            stayed_aboard=np.empty((_LAYERS, patterns, 2), np.int64),
            at_via=np.empty((size.positions, 2), np.int64),
        ),
        drafts=np.zeros(BLANK + 1, LABEL),
        progress=np.zeros(1, PROGRESS),
    )
    return Workspace(
        costs=np.zeros(1, COSTS),
        ahead=_best_times(_LAYERS, nodes, patterns, runs),
        behind=_best_times(_LAYERS, nodes, patterns, runs),
        space=space,
        pool=pool,
        outcomes=np.zeros(MOST_OBJECTIVES, OUTCOME),
        legs=np.empty((runs + _ROUNDS, MOST_OBJECTIVES), LEG),
    )


def _best_times(layers: int, nodes: int, patterns: int, runs: int) -> BestTimes:
    return BestTimes(
        ready=_ints(layers, _ROUNDS, nodes),
        arrived=_ints(layers, _ROUNDS, nodes),
        aboard=np.empty((layers, runs), np.int8),
        boarded=_ints(_ROUNDS if layers else 0, patterns),
        finishes=_ints(_ROUNDS),
    )


def _ints(*shape: int) -> Int32s:
    return np.empty(shape, np.int32)


UNGUIDED = _best_times(0, 0, 0, 0)
