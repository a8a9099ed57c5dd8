"""One direction of one query, and the two kernels run on it."""

from datetime import datetime
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from routing.compiled.arrays import NONE, Records
from routing.compiled.network import Network
from routing.kernels import rounds
from routing.kernels.inputs import Bounds, Costs, Ends, Graph, Limits, Schedule, Tickets
from routing.kernels.sweep import sweep
from routing.model.query import Filters
from routing.search.days import Day, day_for
from routing.search.graphs import graphs_for
from routing.search.tariffs import tickets_for, unticketed

UNGUIDED = Bounds(np.empty((0, 0), np.int32), np.empty((0, 0), np.int32), np.empty(0, np.int8))
_LABEL_CAPACITIES = (2**16, 2**19, 2**22)


class SearchTooLargeError(RuntimeError):
    """The query needs more memory than one search is allowed."""


class Found(NamedTuple):
    labels: Records
    best: int  # NONE when nothing finished
    cost: int
    time: int

    @property
    def rides(self) -> int:
        return int(self.labels["rides"][self.best])


class View(NamedTuple):
    graph: Graph
    schedule: Schedule
    tickets: Tickets
    ends: Ends
    no_tickets: Tickets

    def sweep(self, limits: Limits, guide: Bounds, patience: int) -> tuple[Bounds, list[int]]:
        ready, arrived, aboard, finishes = sweep(
            self.graph, self.schedule, self.ends, limits, guide, patience
        )
        return Bounds(ready, arrived, aboard), finishes.tolist()

    def search(self, limits: Limits, guide: Bounds, costs: Costs) -> Found:
        tickets = self.tickets if costs.fare or costs.ties else self.no_tickets
        inputs = self.graph, self.schedule, tickets, self.ends, limits, costs, guide
        for capacity in _LABEL_CAPACITIES:
            found = Found(*rounds.search(*inputs, capacity))
            if found.best >= NONE:
                return found
        raise SearchTooLargeError("too many journeys to compare; lower the limit on transfers")


class Setting(NamedTuple):
    """The network on a query's day and under its filters; each pair is forward, then mirrored."""

    day: Day
    graphs: tuple[Graph, Graph]
    tickets: tuple[Tickets, Tickets]
    no_tickets: Tickets
    time: int  # the query's, in seconds into the day

    def view(self, ends: Ends, *, mirrored: bool) -> View:
        return View(
            self.graphs[mirrored],
            self.day.schedules[mirrored],
            self.tickets[mirrored],
            ends,
            self.no_tickets,
        )


def setting_for(
    network: Network, time: datetime, filters: Filters, *, round_down: bool = False
) -> Setting:
    local = network.localise(time)
    day = network.derived(day_for, local.date(), filters.step_free)
    return Setting(
        day,
        network.derived(graphs_for, filters),
        network.derived(tickets_for, local.date()),
        network.derived(unticketed),
        (floor if round_down else ceil)(local.timestamp()) - day.start,
    )
