"""A journey from the rides that a search traced."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from itertools import pairwise
from typing import Any, NamedTuple

from routing.model.entities import Stop, StopRequest
from routing.model.fares import Money
from routing.model.journey import Journey, Leg, Ride, Walk
from routing.model.query import Query
from routing.network.arrays import NONE
from routing.network.network import Network
from routing.raptor.access import Access, Footpath
from routing.raptor.alerts import with_alerts
from routing.raptor.days import Day
from routing.raptor.walk_legs import is_timed, walk_leg


class _Leg(NamedTuple):
    """A LEG record."""

    run: int
    shift: int
    boarded: int
    alighted: int
    arrives: int
    wait: int
    walk_seconds: int
    walk_metres: int
    paid: int
    stays_aboard: bool
    same_ticket: bool


class Call(NamedTuple):
    """A run at one position."""

    trip: int
    line: int
    day: date
    leaves: int  # seconds into the query's day
    headsign: str
    headway: int | None
    delay: int | None
    moved_from: Stop | None
    cut_short: bool


def call_of(network: Network, day: Day, run: int, shift: int, position: int) -> Call:
    table, stops = network.timetable, network.timetable.positions["stop"]
    trip, ordinal, day_start, _, _, _, headway = day.origins.item(run)
    pattern, first_row, *_ = table.trips.item(trip)
    start, end, line, lap = table.patterns.item(pattern)
    row = first_row + position - start
    leaves, delay = shift + table.departures.item(row), None
    if (live := network.live_runs.get(trip)) is not None and position - start in live.predicted:
        delay = 0
        if live.trip is not None:
            scheduled = table.departures[table.trips["row"][live.trip] + position - start]
            delay = leaves - day_start - live.shift - int(scheduled)
    moved_from, terminus = None, None
    if (usual := network.scheduled_patterns.get(pattern)) is not None:
        planned = table.positions[table.patterns["start"].item(usual) :][: end - start]
        if (stop := planned["stop"].item(position - start)) != stops[position]:
            moved_from = network.stops[stop]
        served = start + table.positions["can_alight"][start:end].nonzero()[0].max(initial=0)
        if served > position and planned["can_alight"][served - start + 1 :].any() and not lap:
            terminus = network.places[network.place_of_stop.item(stops[served])]
    if terminus:
        headsign = terminus.name
    elif (shown := table.headsigns.item(row)) != NONE:
        headsign = network.headsigns[shown]
    else:
        # A ring has no last stop, so its direction is told by the next one.
        towards = stops.item(position + 1 if lap else end - 1)
        headsign = network.places[network.place_of_stop.item(towards)].name
    here = network.places[network.place_of_stop.item(stops.item(position))]
    if headsign in here.names:  # a loop's sign names where it starts
        later = network.place_of_stop[stops[position:end]].tolist()
        names = (network.places[place].name for place in later)
        headsign = next((name for name in names if name != here.name), "")
    when = date.fromordinal(ordinal), leaves
    return Call(trip, line, *when, headsign, headway or None, delay, moved_from, bool(terminus))


def request_at(network: Network, position: int, line: int, *, boarding: bool) -> StopRequest | None:
    """A booking with no number of its own is made with the line's agency."""
    if not network.requests:
        return None
    requests = network.requests_of(network.timetable.positions["requests"].item(position))
    request = requests.boarding if boarding else requests.alighting
    if request and request.must_book and not request.phone:
        return request._replace(phone=network.lines[line].phone)
    return request


class JourneyMaker(NamedTuple):
    network: Network
    query: Query
    day: Day
    access: Access
    egress: Access

    def riding(self, records: Sequence[Any], transfers: int, fare: int | None) -> Journey:
        traced = [_Leg(*record) for record in records]
        rides = [self._ride(leg) for leg in traced]
        first, last = rides[0], rides[-1]
        seconds, metres, origin = self.access.walk_to(first.stops[0])
        leaves = self._later(first.departure, -traced[0].wait - seconds)
        legs: list[Leg] = [first]
        if origin != first.stops[0]:
            legs.insert(0, self._walk(Footpath(seconds, metres, origin, first.stops[0]), leaves))
        for (before, ride), leg in zip(pairwise(rides), traced[1:], strict=True):
            if leg.walk_seconds != NONE:
                walk = Footpath(leg.walk_seconds, leg.walk_metres, before.stops[-1], ride.stops[0])
                legs.append(self._walk(walk, before.arrival))
            waits = len(self.network.walkways.rules) and is_timed(self.network, before, ride)
            legs.append(replace(ride, connection_waits=True) if waits else ride)
        seconds, metres, destination = self.egress.walk_to(last.stops[-1])
        if destination != last.stops[-1]:
            walk = Footpath(seconds, metres, last.stops[-1], destination)
            legs.append(self._walk(walk, last.arrival))
        if 1 in [len(ride.stops) for ride in rides]:
            legs = _across_layovers(legs)
        journey = self._journey(legs, leaves, transfers, fare)
        if fare is None or not any(ride.line.currency for ride in rides):
            return journey
        fares = self._by_currency(rides, traced)
        return replace(journey, fare=fare if len(fares) == 1 else None, fares=fares)

    def _by_currency(self, rides: list[Ride], traced: list[_Leg]) -> tuple[Money, ...]:
        amounts: Counter[str] = Counter()
        paid = pairwise([0, *(leg.paid for leg in traced)])
        for ride, (before, after) in zip(rides, paid, strict=True):
            amounts[ride.line.currency or self.network.settings.currency] += after - before
        return tuple(Money(amount, currency) for currency, amount in amounts.items())

    def on_foot(self, walk: Footpath, asked: int) -> Journey:
        leg = self._walk(walk, self._time(asked - walk.seconds * self.query.arrive_by))
        journey = self._journey([leg], leg.departure, 0, 0)
        return replace(journey, metres=leg.metres) if self.query.walk_only else journey

    def _ride(self, leg: _Leg) -> Ride:
        network, table = self.network, self.network.timetable
        call = call_of(network, self.day, leg.run, leg.shift, leg.boarded)
        ridden = table.positions[leg.boarded : leg.alighted + 1]
        stops, metres = tuple(ridden["stop"].tolist()), ridden["metres"]
        origin, destination = network.stops[stops[0]], network.stops[stops[-1]]
        vehicle = (None, True, False)[table.trips["step_free"].item(call.trip)]
        access = vehicle, self._step_free(origin), self._step_free(destination)
        ride = Ride(
            origin=origin,
            destination=destination,
            departure=self._time(call.leaves),
            arrival=self._time(leg.arrives),
            metres=metres.item(-1) - metres.item(0) if network.has_distances else None,
            line=network.lines[call.line],
            line_index=call.line,
            headsign=call.headsign,
            stops=stops,
            trip=call.trip,
            day=call.day,
            headway=call.headway,
            delay=call.delay,
            moved_from=call.moved_from,
            cut_short=call.cut_short,
            boarding_request=request_at(network, leg.boarded, call.line, boarding=True),
            alighting_request=request_at(network, leg.alighted, call.line, boarding=False),
            stays_aboard=leg.stays_aboard,
            same_ticket=leg.same_ticket and network.has_fares,
            step_free=False if False in access else None if None in access else True,
        )
        return with_alerts(network, ride) if network.alerts else ride

    def _step_free(self, stop: Stop) -> bool | None:
        """A platform behind steps is boarded only in a change, of which its flag says nothing."""
        return None if stop.behind_steps and self.query.filters.step_free else stop.step_free

    def _walk(self, walk: Footpath, leaves: datetime) -> Walk:
        return walk_leg(self.network, walk, leaves, self.query.filters)

    def _journey(
        self, legs: list[Leg], departure: datetime, transfers: int, fare: int | None
    ) -> Journey:
        stops = metres = walking_seconds = 0
        for leg in legs:
            metres += leg.metres or 0
            if isinstance(leg, Ride):
                stops += len(leg.stops) - 1
            else:
                walking_seconds += int((leg.arrival - leg.departure).total_seconds())
        return Journey(
            legs=tuple(legs),
            departure=departure,
            arrival=legs[-1].arrival,
            transfers=transfers,
            fare=fare,
            stops=stops,
            metres=metres if self.network.has_distances else None,
            walking_seconds=walking_seconds,
        )

    def _time(self, seconds: int) -> datetime:
        return self.network.local_time(self.day.start + seconds)

    def _later(self, moment: datetime, seconds: int) -> datetime:
        return self.network.local_time(int(moment.timestamp()) + seconds) if seconds else moment


def _across_layovers(legs: list[Leg]) -> list[Leg]:
    """A ride from a trip's last stop, or to its first, covers the way between the two trips."""
    joined = legs[:1]
    for leg in legs[1:]:
        before, after = joined[-1], leg
        if isinstance(before, Ride) and isinstance(after, Ride) and after.stays_aboard:
            stops = before.stops[-1], after.stops[0]
            if len(before.stops) == 1:
                there, then = after.origin, after.departure
                joined[-1] = replace(before, destination=there, arrival=then, stops=stops)
                if len(after.stops) == 1:
                    continue
            elif len(after.stops) == 1:
                there, then = before.destination, before.arrival
                after = replace(after, origin=there, departure=then, stops=stops)
        joined.append(after)
    return joined
