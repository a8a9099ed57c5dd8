"""The results of a search to everywhere, gathered by place."""

import numpy as np
from numpy.typing import NDArray

from routing.compiled.arrays import NONE, Int32s, Records
from routing.kernels.inputs import Graph
from routing.kernels.jit import kernel
from routing.kernels.labels import ARRIVED

TIME, COST, CHEAPEST_TIME, CHEAPEST_COST = range(4)


@kernel
def gather(
    labels: Records,
    graph: Graph,
    stop_of_node: Int32s,
    place_of_stop: Int32s,
    patience: int,
    best: NDArray[np.float64],
) -> None:
    """Improve each place's row of `best`: the fastest, then the cheapest within patience of it."""
    for cheapest in (False, True):
        for index in range(len(labels)):
            label = labels[index]
            if not label.alive or label.kind != ARRIVED or label.stage != NONE:
                continue
            stop = stop_of_node[label.node]
            first = graph.walk_starts[stop]
            for step in range(first - 1, graph.walk_starts[stop + 1]):
                target = stop if step < first else graph.walks[step].target
                if target >= len(place_of_stop):
                    continue
                time = label.time + (0 if step < first else graph.walks[step].alone)
                row, cost = best[place_of_stop[target]], label.cost
                if not cheapest:
                    if time < row[TIME] or (time == row[TIME] and cost < row[COST]):
                        row[TIME], row[COST] = time, cost
                elif time <= row[TIME] + patience and (
                    cost < row[CHEAPEST_COST]
                    or (cost == row[CHEAPEST_COST] and time < row[CHEAPEST_TIME])
                ):
                    row[CHEAPEST_TIME], row[CHEAPEST_COST] = time, cost
        if not cheapest:
            for place in range(len(best)):
                if best[place, CHEAPEST_TIME] > best[place, TIME] + patience:
                    best[place, CHEAPEST_TIME] = best[place, CHEAPEST_COST] = np.inf
