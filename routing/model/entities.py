"""The things that riders see: stops, places, sites and lines."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal, NamedTuple

from routing.model.geography import Point

# Where no source gives run times: "distance" (at a usual speed) or "stops" (a usual time each).
TimeBasis = Literal["", "distance", "stops"]
# "Mall Stop # 1971" and "Mall Stop # 5179" are one name to a rider.
POLE_NUMBER = re.compile(r"(?<=\S)\s+(?:stop )?# ?[0-9]+$", re.IGNORECASE)
_RAIL_REPLACEMENT_BUS = 714  # among the extended route types


class Mode(StrEnum):
    BUS = "bus"
    TROLLEYBUS = "trolleybus"
    TRAM = "tram"
    METRO = "metro"
    RAIL = "rail"
    FERRY = "ferry"
    CABLE = "cable"
    OTHER = "other"


@dataclass(frozen=True, slots=True, kw_only=True)
class Stop:
    """Where a vehicle halts."""

    id: str
    name: str
    point: Point | None = None
    code: str = ""
    platform: str = ""
    station: str = ""  # stops of one feed with the same station are one place
    station_name: str = ""
    step_free: bool | None = None
    behind_steps: bool = False  # not step-free from the street, though a change on the spot may be
    timezone: str = ""  # of the clocks there; empty is the network's
    aliases: tuple[str, ...] = ()
    translations: Mapping[str, str] = field(default_factory=dict, hash=False)  # by language tag


@dataclass(frozen=True, slots=True, kw_only=True)
class Place:
    """What a rider names: a station with its platforms, or stops of one name close together."""

    name: str
    stops: tuple[int, ...]  # indices into Network.stops
    names: tuple[str, ...] = ()  # every spelling in the sources, `name` first
    aliases: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()
    translations: Mapping[str, str] = field(default_factory=dict, hash=False)
    point: Point | None = None
    lines: tuple[int, ...] = ()  # indices into Network.lines
    calls: int = 0  # how busy it is; comparable only within one network


class Kind(StrEnum):
    """Of a journey's end. A `Site` is one of the middle three."""

    STOP = "stop"
    LANDMARK = "landmark"  # a district or a village is one too
    ADDRESS = "address"
    STREET = "street"  # or the crossing of two
    POINT = "point"


@dataclass(frozen=True, slots=True, kw_only=True)
class Site:
    """Somewhere with a name that is no stop. The router sees only its point."""

    name: str  # an address has its number: "Landstrasse 12"
    kind: Kind
    point: Point
    town: str = ""  # or the district; it tells namesakes apart
    category: str = ""  # OpenStreetMap's word for it: "museum", "village"
    names: tuple[str, ...] = ()  # every spelling in the sources, `name` first
    translations: Mapping[str, str] = field(default_factory=dict, hash=False)
    fame: float = 0  # how likely it is to be the one meant; see routing.network.gazetteer


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    id: str
    name: str  # what the vehicle shows: the short name where there is one
    long_name: str = ""
    mode: Mode = Mode.BUS
    colour: str = ""  # RRGGBB
    agency: str = ""  # the id in its feed
    phone: str = ""  # its agency's
    currency: str = ""  # of its fares; empty is the network's
    route_type: int | None = None  # GTFS's number, by which alerts may select lines
    times_assumed_from: TimeBasis = ""
    aliases: tuple[str, ...] = ()
    translations: Mapping[str, str] = field(default_factory=dict, hash=False)
    main_stops_only: bool = False  # its source leaves stops out, so they cannot be counted
    headway_assumed: bool = False  # neither its source nor the manifest gives one
    hours_assumed: bool = False  # likewise

    @property
    def is_replacement_bus(self) -> bool:
        return self.route_type == _RAIL_REPLACEMENT_BUS

    @property
    def counts_as(self) -> Mode:
        """For a rider's choice of modes: a replacement bus is the train that it stands in for."""
        return Mode.RAIL if self.is_replacement_bus else self.mode


class StopRequest(NamedTuple):
    """What a rider must do for a vehicle to stop: book it, or else signal to the driver."""

    must_book: bool
    phone: str = ""
    url: str = ""
    message: str = ""
    notice_minutes: int | None = None  # book at least this long before the ride,
    days_before: int | None = None  # or this many days before it,
    last_time: int | None = None  # by these seconds after midnight


class CallRequests(NamedTuple):
    boarding: StopRequest | None = None
    alighting: StopRequest | None = None
