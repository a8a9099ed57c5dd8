"""Answers about journeys."""

from dataclasses import dataclass
from datetime import datetime
from itertools import permutations

from babel.numbers import get_currency_precision

from bot.cli.batch.places import describe, sure_match, sure_stop
from bot.cli.batch.queries import Json, PlanQuery, QueryError, parsed
from bot.places import Match, NameIndex
from routing import (
    Filters,
    Journey,
    Mode,
    Network,
    Plan,
    Point,
    Query,
    Ride,
    SearchTooLargeError,
    Stop,
    Walk,
    plan,
)
from routing.model.entities import Site
from routing.model.query import Endpoint
from routing.planning.advice import with_advice
from routing.planning.clocks import read_at
from routing.planning.direct_walks import longest_walk
from routing.planning.planner import last_journey

_MODES = frozenset(Mode)
# A query that gives one of these sets aside the default for the other.
_RIVAL_KEYS = [*permutations(("prefer", "weights")), *permutations(("depart_at", "arrive_by"))]


@dataclass(frozen=True)
class Planner:
    network: Network
    names: NameIndex

    def solve(self, asked: Json) -> tuple[Query, Plan, dict[str, Match]]:
        """With what "from" and "to" were taken for, where that is a landmark or an address."""
        request = parsed(PlanQuery, asked)
        sites: dict[str, Match] = {}
        try:
            query = self._query(request, sites)
        except ValueError as error:
            raise QueryError("bad_query", str(error)) from None
        try:
            if request.last:
                return query, last_journey(self.network, query), sites
            return query, plan(self.network, query, alternatives=request.alternatives), sites
        except SearchTooLargeError as error:
            raise QueryError("search_too_large", str(error)) from None

    def answer(self, asked: Json, defaults: Json) -> Json:
        whole = defaults | asked
        for one, other in _RIVAL_KEYS:
            if one in asked and other not in asked:
                whole.pop(other, None)
        try:
            query, found, sites = self.solve(whole)
            if not found.journeys:
                raise self._why_none(query, found)
        except QueryError as error:
            return {"journeys": [], "error": error.to_json()}
        journeys = found.journeys
        if whole.get("alternatives"):
            journeys = tuple(with_advice(self.network, query, journey) for journey in journeys)
        seconds, fare, distance = self.network.scales
        return {
            "scales": {"time": seconds / 60, "fare": self._money(fare), "distance": distance},
            "journeys": [self._journey(journey) for journey in journeys],
            **({"all_night": True} if found.all_night else {}),
            **({"ignored": list(found.ignored)} if found.ignored else {}),
            **({"unconverted": list(found.unconverted)} if found.unconverted else {}),
            **({"incomplete": True} if found.incomplete else {}),
            **{end: describe(self.names, match) for end, match in sites.items()},
        }

    def _end(self, end: str | Point, role: str, sites: dict[str, Match]) -> Endpoint:
        if isinstance(end, Point):
            return end
        match = sure_match(self.names, end)
        if isinstance(match.place, Site):
            sites[role] = match
            return match.place.point
        return match.place

    def _query(self, request: PlanQuery, sites: dict[str, Match]) -> Query:
        origin = self._end(request.origin, "from", sites)
        destination = self._end(request.destination, "to", sites)
        when = request.arrive_by or request.depart_at
        if not isinstance(when, datetime):
            now = datetime.now(self.network.zone).replace(second=0, microsecond=0)
            when = now if when is None else datetime.combine(now.date(), when)
        if when.tzinfo is None:
            when = read_at(self.network, destination if request.arrive_by else origin, when)
        return Query(
            origin,
            destination,
            when,
            arrive_by=request.arrive_by is not None,
            prefer=request.preference,
            max_transfers=request.max_transfers,
            walk_only=request.walk_only,
            via=sure_stop(self.names, request.via) if request.via else None,
            filters=Filters(
                avoid_modes=_MODES.difference(request.modes),
                avoid_lines=frozenset[int]().union(*map(self._lines, request.avoid_lines)),
                step_free=request.step_free,
                max_walk_metres=request.max_walk_metres,
                walking_speed=request.walking_speed,
            ),
        )

    def _lines(self, name: str) -> list[int]:
        if not (lines := self.names.lines(name)):
            raise QueryError("unknown_line", f"No line is called {name!r}.")
        return lines

    def _why_none(self, query: Query, found: Plan) -> QueryError:
        if found.same_place:
            return QueryError("same_place", "The origin is the destination.")
        if query.walk_only:
            longest = longest_walk(query.filters)
            return QueryError("no_journey", f"No way on foot of {longest:,} m or less.")
        for end in (query.origin, query.destination):
            if not (isinstance(end, Point) or end.lines):
                return QueryError("no_journey", f"No journey: nothing calls at {end.name}.")
        message = f"No journey within 24 hours and the limit of {query.max_transfers} on transfers."
        day, covered = self.network.localise(query.time).date(), self.network.coverage
        if covered and not covered[0] <= day <= covered[1]:
            message = "No journey: the timetable covers {} to {}.".format(*covered)
        return QueryError("no_journey", message)

    def _money(self, minor_units: float | None, currency: str = "") -> float | None:
        if minor_units is None:
            return None
        digits = (
            get_currency_precision(currency) if currency else self.network.settings.minor_digits
        )
        return _plain(minor_units / 10**digits)

    def _journey(self, journey: Journey) -> Json:
        fares = [{"fare": self._money(*part), "currency": part.currency} for part in journey.fares]
        rated = {} if journey.satisfaction is None else {"satisfaction": journey.satisfaction}
        return {
            **_times(journey),
            "minutes": _plain(journey.minutes),
            "transfers": journey.transfers,
            "fare": self._money(journey.fare, journey.currency),
            "currency": journey.currency or self.network.settings.currency or None,
            **({"fares": fares} if fares else {}),
            "stops": journey.stops,
            "metres": journey.metres,
            **rated,
            "legs": [_ride(leg) if isinstance(leg, Ride) else _walk(leg) for leg in journey.legs],
        }


def _plain(number: float) -> float:
    return int(number) if number == int(number) else number


def _times(part: Journey | Ride | Walk) -> Json:
    return {"departure": part.departure.isoformat(), "arrival": part.arrival.isoformat()}


def _end(end: Stop | Point) -> tuple[str, str | None]:
    """Its name and id."""
    return (f"{end.lat},{end.lon}", None) if isinstance(end, Point) else (end.name, end.id)


def _leg(kind: str, leg: Ride | Walk) -> Json:
    (origin, origin_id), (destination, destination_id) = _end(leg.origin), _end(leg.destination)
    return {
        "kind": kind,
        "from": origin,
        "from_id": origin_id,
        "to": destination,
        "to_id": destination_id,
        **_times(leg),
        "metres": leg.metres,
    }


def _walk(walk: Walk) -> Json:
    known = {
        "geometry": list(map(list, walk.geometry)),
        "streets": list(walk.streets),
        "exit": walk.exit,
        "entrance": walk.entrance,
    }
    told = {key: value for key, value in known.items() if value}
    return _leg("walk", walk) | {"estimated": walk.estimated} | told


def _ride(ride: Ride) -> Json:
    return (
        _leg("ride", ride)
        | _notes(ride)
        | {
            "line": ride.line.name,
            "mode": ride.line.mode,
            "headsign": ride.headsign,
            "stops": len(ride.stops) - 1,
            "estimated": ride.headway is not None,
            "delay_seconds": ride.delay,
            "stays_aboard": ride.stays_aboard,
            "connection_waits": ride.connection_waits,
            "same_ticket": ride.same_ticket,
            "alerts": [next(iter(alert.header.values()), "") for alert in ride.alerts],
        }
    )


def _notes(ride: Ride) -> Json:
    """Only those that apply."""
    missed = ride.if_missed
    notes = {
        "platform": ride.origin.platform,
        "scheduled_platform": ride.moved_from and ride.moved_from.platform,
        "from_timezone": ride.origin.timezone,
        "to_timezone": ride.destination.timezone,
        "cut_short": ride.cut_short,
        "replacement_bus": ride.line.is_replacement_bus,
        "times_assumed_from": ride.line.times_assumed_from,
        "headway_assumed": ride.line.headway_assumed,
        "hours_assumed": ride.line.hours_assumed,
        "boarding_request": ride.boarding_request and ride.boarding_request._asdict(),
        "alighting_request": ride.alighting_request and ride.alighting_request._asdict(),
        "next_departures": [each.isoformat() for each in ride.next_departures],
        "if_missed": missed
        and {
            "departure": missed.departure and missed.departure.isoformat(),
            "arrival": missed.arrival and missed.arrival.isoformat(),
        },
    }
    return {key: value for key, value in notes.items() if value}
