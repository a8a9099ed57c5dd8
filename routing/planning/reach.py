"""One search from a start to every place."""

from datetime import datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.model.calendar import HOUR
from routing.model.query import (
    DEFAULT_TRANSFERS,
    Endpoint,
    Filters,
    Preference,
    SearchTooLargeError,
)
from routing.network.network import Network
from routing.planning.preferences import UNKNOWN_IS_DEAREST, costs_of
from routing.raptor.access import NO_ACCESS, access_from, nodes_of
from routing.raptor.budget import WORK_BUDGET
from routing.raptor.context import search_context
from routing.raptor.days import LOOK_AHEAD
from routing.raptor.kernels.inputs import COSTS, Costs, Ends, Limits
from routing.raptor.kernels.labels import ARRIVED
from routing.raptor.kernels.one_to_all import one_to_all
from routing.raptor.workspace import UNGUIDED, keep_workspace, take_workspace

_NO_FILTERS = Filters()


class Reach(NamedTuple):
    """By place. Infinite where it is out of reach, and a fare is NaN where it is unknown."""

    seconds: NDArray[np.float64]  # from the time asked for
    fare: NDArray[np.float64]  # of the fastest journey
    cheapest_fare: NDArray[np.float64]  # within the network's patience of the fastest
    cheapest_seconds: NDArray[np.float64]
    alighting_seconds: NDArray[np.float64]  # by stop: the soonest that a ride ends there


def reach(
    network: Network,
    origin: Endpoint,
    time: datetime,
    *,
    max_transfers: int = DEFAULT_TRANSFERS,
    filters: Filters = _NO_FILTERS,
    within_seconds: int = 3 * HOUR,
    with_fares: bool = True,
) -> Reach:
    """Leaving fares out is quicker. They are left out too where comparing them takes too long."""
    context = search_context(network, time, filters)
    on_foot = access_from(network, context.graphs[0], origin, filters).walks
    ends = Ends(on_foot, NO_ACCESS, nodes_of(network, None))
    view, start = context.view(ends, mirrored=False), context.time
    limits = Limits(start, start + within_seconds, start + LOOK_AHEAD, max_transfers + 1)

    best = np.full((len(network.places), 4), np.inf)
    walked, alighting = np.zeros(len(best), bool), np.full(len(network.stops), np.inf)
    for node, seconds, _ in sorted(on_foot.tolist(), key=lambda walk: -walk[1]):
        place = network.place_of_stop[network.footpaths.stop_of_node[node]]
        best[place], walked[place] = (start + seconds, 0, start + seconds, 0), True
    nodes, patience = network.footpaths.stop_of_node, network.settings.patience_seconds

    def search(costs: Costs) -> bool:
        unit, places = np.array([costs], COSTS), network.place_of_stop
        size, space = take_workspace(view)
        is_complete = one_to_all(
            view, limits, unit, nodes, places, patience, best, UNGUIDED, space.pool, WORK_BUDGET
        )
        labels = space.pool.labels[: space.pool.progress["count"][0]]
        arrived = labels[labels["kind"] == ARRIVED]
        np.minimum.at(alighting, nodes[arrived["node"]], arrived["time"] - float(start))
        keep_workspace(size, space)
        return is_complete

    priced = (
        with_fares and network.has_fares and search(network.derived(costs_of, Preference.CHEAP))
    )
    if not priced and not search(Costs()):
        raise SearchTooLargeError("too many places to compare; ask for a shorter time")
    best[:, ::2] -= start
    best[best[:, 0] > within_seconds] = alighting[alighting > within_seconds] = np.inf

    fares = best[:, 1::2]
    unknown = fares > UNKNOWN_IS_DEAREST / 2 if priced else np.ones_like(fares, bool)
    fares[unknown & np.isfinite(fares) & ~(walked[:, None] & (fares == 0))] = np.nan
    return Reach(best[:, 0], best[:, 1], best[:, 3], best[:, 2], alighting)
