"""A journey from the labels of a forward search."""

from collections.abc import Iterator
from datetime import date, datetime
from itertools import pairwise
from typing import NamedTuple

from routing.compiled.arrays import NONE
from routing.compiled.network import Network
from routing.kernels.labels import LABEL, READY, SEATED
from routing.model.entities import Stop
from routing.model.geography import Point
from routing.model.journey import Journey, Leg, Ride, Walk
from routing.model.query import Query
from routing.search.alerts import with_alerts
from routing.search.days import Day
from routing.search.gates import Stroll
from routing.search.views import Found, View

_FIELDS = ["parent", "kind", "run", "shift", "boarded", "alighted", "same_ticket", "mid_ride"]
_STEP = LABEL[_FIELDS]


class _Step(NamedTuple):
    parent: int
    kind: int
    run: int
    shift: int
    boarded: int
    alighted: int
    same_ticket: bool
    mid_ride: bool


class Call(NamedTuple):
    """A run at one position."""

    trip: int
    day: date
    leaves: int  # seconds into the query's day
    headsign: str
    headway: int | None
    delay: int | None


def call_of(network: Network, day: Day, run: int, shift: int, position: int) -> Call:
    table = network.timetable
    trip, ordinal, day_start, _, _, _, headway = day.origins[run].item()
    start, end, _, lap = table.patterns[table.trips["pattern"][trip]].item()
    row = int(table.trips["row"][trip]) + position - start
    leaves, delay = shift + int(table.departures[row]), None
    if (live := network.live_runs.get(trip)) is not None:
        delay = 0
        if live.trip is not None:
            scheduled = table.departures[table.trips["row"][live.trip] + position - start]
            delay = leaves - day_start - live.shift - int(scheduled)
    if (shown := table.headsigns[row]) != NONE:
        headsign = network.headsigns[shown]
    else:
        # A ring has no last stop, so its direction is told by the next one.
        towards = table.positions["stop"][position + 1 if lap else end - 1]
        headsign = network.places[network.place_of_stop[towards]].name
    return Call(trip, date.fromordinal(ordinal), leaves, headsign, headway or None, delay)


class JourneyMaker(NamedTuple):
    network: Network
    query: Query
    day: Day

    def from_labels(self, view: View, found: Found, exits: dict[int, Stroll]) -> Journey:
        steps, index, labels = [], found.best, found.labels.view(_STEP)
        while index != NONE:
            steps.append(_Step(*labels[index].item()))
            index = steps[-1].parent
        steps.reverse()
        last = found.labels[found.best]
        fare = None if last["unpriced"] else int(last["fare"])
        legs = list(self._legs(view, steps, exits))
        wait = int(view.schedule.runs["wait_before"][steps[1].run])
        starts = (
            legs[0].departure
            if isinstance(legs[0], Walk)
            else self._later(legs[0].departure, -wait)
        )
        return self._journey(legs, starts, int(last["rides"]) - 1, fare)

    def on_foot(self, stroll: Stroll, end: int, leaves: int) -> Journey:
        origin, destination = (
            self._end(stroll.stop, self.query.origin),
            self._end(end, self.query.destination),
        )
        walk = self._walk(origin, destination, self._time(leaves), stroll.seconds, stroll.metres)
        return self._journey([walk], walk.departure, 0, 0)

    def _legs(self, view: View, steps: list[_Step], exits: dict[int, Stroll]) -> Iterator[Leg]:
        rides: list[Ride] = []
        for index, (before, step) in enumerate(pairwise(steps), 1):
            if step.kind == READY:
                continue
            # A ride is paid for where its tariff ends, so that is where its ticket is known.
            paid = next(later for later in steps[index:] if not later.mid_ride)
            ride = self._ride(
                view, step, before.kind == SEATED, before.mid_ride or paid.same_ticket
            )
            if not rides:
                _, seconds, metres, stop = view.ends.entries[before.run].item()
                if stop != ride.stops[0]:
                    ahead = seconds + int(view.schedule.runs["wait_before"][step.run])
                    start, leaves = (
                        self._end(stop, self.query.origin),
                        self._later(ride.departure, -ahead),
                    )
                    yield self._walk(start, ride.origin, leaves, seconds, metres)
            elif before.kind == READY:
                _, _, seconds, _, metres, moves = view.graph.walks[before.run].item()
                if moves:
                    yield self._walk(
                        rides[-1].destination, ride.origin, rides[-1].arrival, seconds, metres
                    )
            rides.append(ride)
            yield ride
        seconds, metres, stop = exits[rides[-1].stops[-1]]
        if stop != rides[-1].stops[-1]:
            end = self._end(stop, self.query.destination)
            yield self._walk(rides[-1].destination, end, rides[-1].arrival, seconds, metres)

    def _ride(self, view: View, step: _Step, stays_aboard: bool, same_ticket: bool) -> Ride:
        network, table = self.network, self.network.timetable
        call = call_of(network, self.day, step.run, step.shift, step.boarded)
        _, stops, patterns, metres, _, _ = zip(
            *table.positions[step.boarded : step.alighted + 1].tolist(), strict=True
        )
        line = int(table.patterns["line"][patterns[0]])
        arrives = step.shift + int(
            table.arrivals[view.schedule.runs["offset"][step.run] + step.alighted]
        )
        origin, destination = network.stops[stops[0]], network.stops[stops[-1]]
        vehicle = (None, True, False)[table.trips["step_free"][call.trip]]
        access = vehicle, origin.step_free, destination.step_free
        ride = Ride(
            origin=origin,
            destination=destination,
            departure=self._time(call.leaves),
            arrival=self._time(arrives),
            metres=metres[-1] - metres[0] if network.has_distances else None,
            line=network.lines[line],
            line_index=line,
            headsign=call.headsign,
            stops=stops,
            trip=call.trip,
            day=call.day,
            headway=call.headway,
            delay=call.delay,
            stays_aboard=stays_aboard,
            same_ticket=same_ticket and network.has_fares,
            step_free=False if False in access else None if None in access else True,
        )
        return with_alerts(network, ride) if network.alerts else ride

    def _walk(
        self,
        origin: Stop | Point,
        destination: Stop | Point,
        leaves: datetime,
        seconds: int,
        metres: int,
    ) -> Walk:
        return Walk(
            origin=origin,
            destination=destination,
            departure=leaves,
            arrival=self._later(leaves, seconds),
            metres=None if metres == NONE else metres,
        )

    def _journey(
        self, legs: list[Leg], departure: datetime, transfers: int, fare: int | None
    ) -> Journey:
        walks = [leg.arrival - leg.departure for leg in legs if isinstance(leg, Walk)]
        return Journey(
            legs=tuple(legs),
            departure=departure,
            arrival=legs[-1].arrival,
            transfers=transfers,
            fare=fare,
            stops=sum(len(leg.stops) - 1 for leg in legs if isinstance(leg, Ride)),
            metres=sum(leg.metres or 0 for leg in legs) if self.network.has_distances else None,
            walking_seconds=sum(int(walk.total_seconds()) for walk in walks),
        )

    def _end(self, stop: int, endpoint: object) -> Stop | Point:
        return endpoint if isinstance(endpoint, Point) else self.network.stops[stop]

    def _time(self, seconds: int) -> datetime:
        return self.network.local_time(self.day.start + seconds)

    def _later(self, moment: datetime, seconds: int) -> datetime:
        return self.network.local_time(int(moment.timestamp()) + seconds) if seconds else moment
