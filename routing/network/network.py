"""The compiled network that searches run on."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta, timezone
from functools import cached_property, lru_cache, wraps
from itertools import groupby, starmap
from math import degrees
from threading import RLock
from typing import Any, NamedTuple, TypeVar, cast
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from routing.model.calendar import Service
from routing.model.entities import CallRequests, Line, Place, Stop
from routing.model.feed import Frequency, Settings
from routing.model.geography import EARTH_RADIUS_METRES, Point, metres_between
from routing.model.live import Alert
from routing.network.arrays import FareArrays, Footpaths, Geometry, Int32s, Overlap, Timetable
from routing.network.gazetteer import Gazetteer
from routing.network.nonblocking import about_to_block
from routing.network.scenery import Scenery
from routing.walking.model import WalkingModel
from routing.walking.street_graph import StreetGraph
from routing.walking.walkways import Walkways, walking_model

Derived = TypeVar("Derived")
DERIVED_KEPT = 8  # of each kind
_QUARTER_HOUR = 900  # clocks change only on one


class Scales(NamedTuple):
    """Means over the network's direct rides."""

    time: float  # seconds
    fare: float | None  # minor units
    distance: float  # metres, or stops where the network has no distances


class FeedRange(NamedTuple):
    """Which of the network's stops, lines and trips came from one feed."""

    name: str
    timezone: str
    stops: range
    lines: tuple[int, ...]  # a line that several feeds list is in each one's
    trips: range
    line_ids: tuple[str, ...]  # what this feed calls each of `lines`, and its agency
    agency_ids: tuple[str, ...]


class TripInfo(NamedTuple):
    id: str
    line: int
    direction: int
    service: Service
    zone: ZoneInfo
    stops: tuple[int, ...]
    sequences: tuple[int, ...]
    arrivals: tuple[int, ...]
    departures: tuple[int, ...]
    frequencies: tuple[Frequency, ...]


class LiveRun(NamedTuple):
    """The scheduled run that a live trip stands in for; `trip` is None for an added one."""

    trip: int | None
    shift: int  # what the scheduled run adds to the times in its trip's rows
    predicted: range  # the calls whose times are news


def _as_scheduled(make: Callable[["Network"], Derived]) -> cached_property[Derived]:
    """A cached property that live data cannot change, so that no update makes it again."""

    @wraps(make)
    def shared(network: "Network") -> Derived:
        if network.scheduled is None:
            about_to_block()
            return make(network)
        return cast("Derived", getattr(network.scheduled, make.__name__))

    return cached_property(shared)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Network:
    """Immutable, and safe to share between threads.

    Public: `stops`, `places`, `lines`, `zone`, `places_named`, `places_with_stop_id`, `nearby`.
    """

    settings: Settings
    stops: Sequence[Stop]
    places: Sequence[Place]
    lines: Sequence[Line]
    feeds: Sequence[FeedRange]
    services: Sequence[Service]
    trip_ids: Sequence[str]
    headsigns: Sequence[str]
    headsign_translations: Mapping[str, Mapping[str, str]]
    timetable: Timetable
    overlap: Overlap
    footpaths: Footpaths
    walkways: Walkways
    gazetteer: Gazetteer = field(default_factory=Gazetteer)
    geometry: Geometry
    fares: FareArrays
    scales: Scales
    has_distances: bool
    streets: StreetGraph | None = None
    scenery: Scenery | None = None
    requests: Sequence[CallRequests] = ()
    turnarounds: Int32s  # rows of (trip, its vehicle's next), between which riders must get off
    is_live: bool = False
    scheduled: "Network | None" = None  # the same without its live data
    scheduled_patterns: Mapping[int, int] = field(default_factory=dict)  # by changed pattern
    alerts: tuple[Alert, ...] = ()
    live_runs: Mapping[int, LiveRun] = field(default_factory=dict)  # by trip
    withdrawn: Mapping[tuple[int, date], frozenset[int | None]] = field(default_factory=dict)
    """By (trip, service day): the frequency starts that no longer run as scheduled; None is all."""
    _derived: dict[Any, "_Derived"] = field(default_factory=dict, init=False)
    _pattern_stops: dict[int, tuple[int, ...]] = field(default_factory=dict, init=False)

    @cached_property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.settings.timezone)

    @_as_scheduled
    def place_of_stop(self) -> Int32s:
        places = np.zeros(len(self.stops), np.int32)
        stops = [stop for place in self.places for stop in place.stops]
        places[stops] = [index for index, place in enumerate(self.places) for _ in place.stops]
        return places

    @_as_scheduled
    def walking(self) -> WalkingModel:
        served = served_stops(self.timetable, len(self.stops))
        return walking_model(self.geometry.stop_points, served, self.walkways, self.streets)

    @_as_scheduled
    def has_coordinates(self) -> bool:
        return bool(np.isfinite(self.geometry.stop_points).any())

    @property
    def has_fares(self) -> bool:
        return self.scales.fare is not None

    @_as_scheduled
    def has_timetable(self) -> bool:
        frequencies = self.timetable.frequencies
        return len(np.unique(frequencies["trip"][~frequencies["exact"]])) < len(self.trip_ids)

    @_as_scheduled
    def dearest_ticket(self) -> int:
        return int(self.fares.prices["amount"].max(initial=0))

    @_as_scheduled
    def coverage(self) -> tuple[date, date] | None:
        """The first and last day of service; None when service has no end."""
        scheduled = self.timetable.trips["service"][: self.feeds[-1].trips.stop]
        used = [self.services[index] for index in np.unique(scheduled)]
        days = [day for service in used for day in service.added]
        days += [day for one in used if one.weekdays for day in (one.first, one.last)]
        return (min(days), max(days)) if days and max(days) != date.max else None

    def places_named(self, name: str) -> list[Place]:
        """The places with exactly this name, alias or translation, whatever its case."""
        return list(self._places_by_name.get(name.casefold(), ()))

    def places_with_stop_id(self, stop_id: str) -> list[Place]:
        """For each feed that has this id, a place that holds that stop alone, or that station.

        Feeds that list the same stop give one place, with the copies from them all.
        """
        found: dict[frozenset[int], list[int]] = {}
        for own in self._stops_by_id.get(stop_id, {}).values():
            stops = self.same_stops(own) if self._stop_copies else own
            found.setdefault(frozenset(stops), stops)
        return [self._part_of_place(stops) for stops in found.values()]

    def whole_places_with_stop_id(self, stop_id: str) -> list[Place]:
        """For each feed that has this id, the place that the stop or station belongs to."""
        firsts = [stops[0] for stops in self._stops_by_id.get(stop_id, {}).values()]
        return [self.places[self.place_of_stop.item(stop)] for stop in firsts]

    def same_stops(self, stops: Sequence[int]) -> list[int]:
        """These, then their copies in other feeds."""
        copies = (copy for stop in stops for copy in self._stop_copies.get(stop, ()))
        return list(dict.fromkeys([*stops, *copies]))

    def nearby(
        self, point: Point, *, metres: float = 1000, limit: int = 8
    ) -> list[tuple[Place, float]]:
        """The nearest places, each with its distance in a straight line."""
        nearest: dict[int, float] = {}
        for stop, away in self.stops_within(point, metres):
            nearest.setdefault(int(self.place_of_stop[stop]), away)
            if len(nearest) == limit:
                break
        return [(self.places[place], away) for place, away in nearest.items()]

    def stops_within(self, point: Point, metres: float) -> Iterator[tuple[int, float]]:
        """Each with its distance, the nearest first."""
        points = self.geometry.stop_points
        stops = np.flatnonzero(
            abs(points[:, 0] - point.lat) <= degrees(metres / EARTH_RADIUS_METRES)
        )
        away = metres_between(*point, *points[stops].T)
        order = np.argsort(away, kind="stable")[: np.count_nonzero(away <= metres)]
        return zip(stops[order].tolist(), away[order].tolist(), strict=True)

    def trip(self, index: int) -> TripInfo:
        table = self.timetable
        pattern, row, service, feed, _, _, direction, shift = table.trips.item(index)
        start, end, line, _ = table.patterns.item(pattern)
        calls = slice(row, row + end - start)
        arrivals, departures = table.arrivals[calls].tolist(), table.departures[calls].tolist()
        shifted = tuple([time + shift for time in arrivals])
        return TripInfo(
            self.trip_ids[index],
            line,
            direction,
            self.services[service],
            ZoneInfo(self.feeds[feed].timezone),
            self.stops_of_pattern(pattern),
            tuple(table.sequences[calls].tolist()),
            shifted,
            shifted if departures == arrivals else tuple([time + shift for time in departures]),
            self.derived(_frequencies_by_trip).get(index, ()) if len(table.frequencies) else (),
        )

    def stops_of_pattern(self, pattern: int) -> tuple[int, ...]:
        if pattern not in self._pattern_stops:
            start, end, _, _ = self.timetable.patterns.item(pattern)
            stops = self.timetable.positions["stop"][start:end]
            self._pattern_stops[pattern] = tuple(stops.tolist())
        return self._pattern_stops[pattern]

    def requests_of(self, number: int) -> CallRequests:
        return self.requests[number] if number >= 0 else CallRequests()

    def local_time(self, posix: int) -> datetime:
        """With a fixed offset, so that differences stay right across a change of the clocks."""
        return datetime.fromtimestamp(posix, _offset_at(self.zone, posix - posix % _QUARTER_HOUR))

    def localise(self, moment: datetime) -> datetime:
        return moment.astimezone(self.zone) if moment.tzinfo else moment.replace(tzinfo=self.zone)

    def derived(self, make: Callable[..., Derived], *key: Hashable) -> Derived:
        """`make(self, *key)`, kept while it is among the most recently used of its kind."""
        kept = self._derived.get(make)
        if kept is None:
            kept = self._derived.setdefault(make, _Derived())
        return cast("Derived", kept.get(key, make, self))

    @_as_scheduled
    def _places_by_name(self) -> dict[str, list[Place]]:
        named: dict[str, list[Place]] = {}
        for place in self.places:
            spellings = *place.names, *place.aliases, *place.translations.values()
            for name in set(map(str.casefold, spellings)):
                named.setdefault(name, []).append(place)
        return named

    @_as_scheduled
    def _stops_by_id(self) -> dict[str, dict[int, list[int]]]:
        stations: dict[str, dict[int, list[int]]] = {}
        stops: dict[str, dict[int, list[int]]] = {}
        for number, feed in enumerate(self.feeds):
            for index in feed.stops:
                stop = self.stops[index]
                stops.setdefault(stop.id, {})[number] = [index]
                if stop.station:
                    stations.setdefault(stop.station, {}).setdefault(number, []).append(index)
        return stations | stops

    @_as_scheduled
    def _stop_copies(self) -> dict[int, list[int]]:
        first_stops = self.overlap.first_stops
        copies: dict[int, list[int]] = {}
        for stop in np.flatnonzero(first_stops != np.arange(len(first_stops))).tolist():
            first: int = first_stops.item(stop)
            copies[stop] = copies.setdefault(first, [first])
            copies[stop].append(stop)
        return copies

    def _part_of_place(self, stops: list[int]) -> Place:
        first = self.stops[stops[0]]
        whole = self.places[self.place_of_stop.item(stops[0])]
        is_one_stop = len(set(map(self.overlap.first_stops.item, stops))) == 1
        name = first.name if is_one_stop else whole.name
        return Place(
            name=name,
            stops=tuple(stops),
            names=(name,),
            translations=first.translations,
            point=first.point,
            lines=whole.lines,
            calls=whole.calls,
        )


class _Derived:
    """The values of one kind. Only a thread that needs one not yet made ever waits."""

    def __init__(self) -> None:
        self._values: OrderedDict[Hashable, Any] = OrderedDict()
        self._making = RLock()

    def get(self, key: tuple[Hashable, ...], make: Callable[..., Any], network: Network) -> Any:
        try:
            self._values.move_to_end(key)
            return self._values[key]
        except KeyError:
            about_to_block()
        with self._making:
            if key not in self._values:
                self._values[key] = make(network, *key)
            value = self._values[key]
            if len(self._values) > DERIVED_KEPT:
                self._values.popitem(last=False)
            return value


def _frequencies_by_trip(network: Network) -> dict[int, tuple[Frequency, ...]]:
    periods = sorted(starmap(Frequency, network.timetable.frequencies.tolist()))
    return {trip: tuple(own) for trip, own in groupby(periods, lambda period: period.trip)}


def served_stops(timetable: Timetable, stop_count: int) -> NDArray[np.bool_]:
    return np.bincount(timetable.positions["stop"], minlength=stop_count) > 0


@lru_cache(maxsize=1024)
def _offset_at(zone: ZoneInfo, posix: int) -> timezone:
    return timezone(datetime.fromtimestamp(posix, zone).utcoffset() or timedelta())
