"""The exact best journey of one query, under any preference.

Every search on all criteria runs inside bounds from a sweep the other way, so it meets only
the stops and times that can still be part of an answer. docs/routing.md gives the steps.
"""

from typing import NamedTuple

from routing.compiled.arrays import NEVER, NONE
from routing.compiled.network import Network
from routing.kernels.inputs import Costs, Ends, Limits
from routing.model.calendar import HOUR
from routing.model.journey import Journey
from routing.model.query import Preference, Query, Weights
from routing.planning.preferences import costs_of
from routing.search.days import LOOK_AHEAD
from routing.search.gates import Stroll, gates, nodes_of, strolls, whole_way
from routing.search.legs import JourneyMaker
from routing.search.views import UNGUIDED, Found, setting_for

_NO_DEADLINE = NEVER // 2
_VIA_DETOURS = (HOUR // 2, 3 * HOUR, _NO_DEADLINE)  # tried in turn, as narrow searches are quick


class _Optimum(NamedTuple):
    """In the order in which two are compared. A walk has no rides."""

    cost: int
    time: int
    rides: int


class Solver:
    """Chooses among the journeys that finish within `patience` of the fastest.

    Times are in the query's own direction: for arrive-by they are negated.
    """

    def __init__(self, network: Network, query: Query, patience: int) -> None:
        self.network, self.query = network, query
        setting = setting_for(network, query.time, query.filters, round_down=query.arrive_by)
        ends = query.origin, query.destination
        self._reaches = (
            strolls(network, setting.graphs[0], query.origin, query.filters),
            strolls(network, setting.graphs[1], query.destination, query.filters),
        )
        self._walk = None if query.via else whole_way(network, ends, self._reaches, query.filters)
        entries, exits = (gates(network, reach) for reach in self._reaches)
        via = nodes_of(network, query.via)
        self._forward = setting.view(Ends(entries, exits, via), mirrored=False)
        mirrored = setting.view(Ends(exits, entries, via), mirrored=True)
        self._ahead, self._behind = (
            (mirrored, self._forward) if query.arrive_by else (self._forward, mirrored)
        )
        self._maker = JourneyMaker(network, query, setting.day)
        self._start = -setting.time if query.arrive_by else setting.time
        self._rides = query.max_transfers + 1
        walked = self._start + self._walk[0].seconds if self._walk else NEVER
        limits = self._limits(min(walked + patience, _NO_DEADLINE))
        self._bounds, self._finishes = self._ahead.sweep(limits, UNGUIDED, patience)
        self._finishes[0] = walked
        soonest = min(self._finishes)
        self._fastest = _Optimum(0, soonest, self._finishes.index(soonest))
        if query.via and soonest < NEVER:
            self._fastest = self._fastest_via(soonest, patience)
        self._deadline = self._fastest.time + patience

    def best(self, prefer: Preference | Weights) -> Journey | None:
        costs = self.network.derived(costs_of, prefer)
        if self._fastest.time == NEVER:
            return None
        if costs == Costs(second=1):
            return self._journey(self._fastest, self._cheap)
        if costs == Costs(transfer=1):
            return self._journey(self._fewest(costs), self._cheap)
        return self._journey(self._least(costs), costs._replace(second=0))

    @property
    def _cheap(self) -> Costs:
        return self.network.derived(costs_of, Preference.CHEAP)._replace(second=0)

    def _fastest_via(self, soonest: int, patience: int) -> _Optimum:
        for detour in _VIA_DETOURS:
            limits = self._limits(min(soonest + detour + patience, _NO_DEADLINE))
            self._bounds, _ = self._ahead.sweep(limits, UNGUIDED, _NO_DEADLINE)
            found = self._search(limits._replace(deadline=limits.deadline - patience), Costs())
            if found.best != NONE:
                return _Optimum(0, found.time, found.rides)
        return _Optimum(0, NEVER, 0)

    def _fewest(self, costs: Costs) -> _Optimum:
        if self.query.via:
            return self._least(costs)
        in_time = [
            _Optimum(max(rides - 1, 0), time, rides)
            for rides, time in enumerate(self._finishes)
            if time <= self._deadline
        ]
        return min(in_time)

    def _least(self, costs: Costs) -> _Optimum:
        """The cost of the fastest journey caps the search, and so how late it need look."""
        known = []
        if self._walk and self._finishes[0] <= self._deadline:
            known.append(self._walked(self._walk[0], costs))
        if self._fastest.rides:
            found = self._search_back(self._fastest, costs._replace(second=0))
            spent = costs.second * (self._fastest.time - self._start)
            known.append(self._fastest._replace(cost=found.cost + spent))
        (ceiling, ceiling_time, _), deadline = min(known), self._deadline
        if costs.second:
            deadline = min(deadline, self._start + (ceiling + costs.rebate) // costs.second)
        found = self._search(
            self._limits(deadline),
            costs._replace(soonest=self._fastest.time, ceiling=ceiling, ceiling_time=ceiling_time),
        )
        return min(
            known if found.best == NONE else [*known, _Optimum(found.cost, found.time, found.rides)]
        )

    def _walked(self, stroll: Stroll, costs: Costs) -> _Optimum:
        seconds, metres, _ = stroll
        cost = (costs.second + costs.walking_second) * seconds + costs.metre * max(metres, 0)
        return _Optimum(cost, self._start + seconds, 0)

    def _journey(self, optimum: _Optimum, costs: Costs) -> Journey:
        """Of the journeys as good as the optimum: the shortest in time, then the least effort."""
        if self._walk and not optimum.rides:
            return self._maker.on_foot(
                *self._walk, -optimum.time if self.query.arrive_by else self._start
            )
        found = self._search_back(optimum, costs._replace(ties=int(self.query.arrive_by)))
        if not self.query.arrive_by:
            # Forwards once more, so that each connection is the first and not the last possible.
            limits = Limits(-found.time, optimum.time, _NO_DEADLINE, optimum.rides)
            found = self._search(limits, costs._replace(ties=1))
        return self._maker.from_labels(self._forward, found, self._reaches[1])

    def _search(self, limits: Limits, costs: Costs) -> Found:
        back = Limits(-limits.deadline, -limits.start, _NO_DEADLINE, limits.rides)
        guide, _ = self._behind.sweep(back, self._bounds, _NO_DEADLINE)
        return self._ahead.search(limits, guide, costs)

    def _search_back(self, optimum: _Optimum, costs: Costs) -> Found:
        back = Limits(-optimum.time, -self._start, _NO_DEADLINE, optimum.rides)
        return self._behind.search(back, self._bounds, costs._replace(soonest=back.start))

    def _limits(self, deadline: int) -> Limits:
        return Limits(self._start, deadline, self._start + LOOK_AHEAD, self._rides)
