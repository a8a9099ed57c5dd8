"""What the planner answers. Times carry the network's UTC offset at that moment."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from routing.model.entities import Line, Stop, StopRequest
from routing.model.fares import Money
from routing.model.geography import Point
from routing.model.live import Alert


@dataclass(frozen=True, slots=True, kw_only=True)
class Walk:
    origin: Stop | Point
    destination: Stop | Point
    departure: datetime
    arrival: datetime
    metres: int | None
    estimated: bool = False  # from the straight line, as the way is not known
    geometry: tuple[Point, ...] = ()  # where streets are known
    streets: tuple[str, ...] = ()  # the main ones, in order
    exit: str = ""  # by which it leaves a station
    entrance: str = ""  # by which it enters one


class Fallback(NamedTuple):
    """The next way on for a rider who misses a tight change."""

    seconds_spare: int  # between reaching the stop and the ride's leaving
    departure: datetime | None  # of the next vehicle; None if there is no other way
    arrival: datetime | None  # at the journey's end


@dataclass(frozen=True, slots=True, kw_only=True)
class Ride:
    origin: Stop
    destination: Stop
    departure: datetime
    arrival: datetime
    metres: int | None
    line: Line
    line_index: int
    headsign: str
    stops: tuple[int, ...]  # every call from boarding to getting off: indices into Network.stops
    trip: int  # index into Network.trip_ids
    day: date  # the service day
    headway: int | None = None  # seconds; when set, the times are estimates
    delay: int | None = None  # seconds late at boarding; None without live data for this run
    stays_aboard: bool = False  # the vehicle of the ride before carries on as this one
    connection_waits: bool = False  # a timed transfer: it waits for the ride before
    same_ticket: bool = False  # the ticket of the ride before covers this one, or reduces it
    step_free: bool | None = None  # the vehicle and both stops; None where the data does not say
    alerts: tuple[Alert, ...] = ()
    moved_from: Stop | None = None  # the timetable's origin, if live data has changed the platform
    cut_short: bool = False  # the run ends early, at the place that `headsign` names
    boarding_request: StopRequest | None = None
    alighting_request: StopRequest | None = None
    # Advice, which takes further searches and is left empty unless it is asked for.
    next_departures: tuple[datetime, ...] = ()  # of the first ride
    if_missed: Fallback | None = None  # only after a tight change


Leg = Walk | Ride


@dataclass(frozen=True, slots=True, kw_only=True)
class Journey:
    legs: tuple[Leg, ...]
    departure: datetime  # on a headway line, the first wait starts here
    arrival: datetime
    transfers: int
    fare: int | None  # minor units; None is unknown, or in several currencies
    stops: int
    metres: int | None  # ridden and walked
    walking_seconds: int
    satisfaction: float | None = None  # 0 to 100; set when alternatives are asked for
    fares: tuple[Money, ...] = ()  # by currency, if any of it is not in the network's

    @property
    def rides(self) -> tuple[Ride, ...]:
        return tuple([leg for leg in self.legs if isinstance(leg, Ride)])

    @property
    def currency(self) -> str:
        """That of `fare`; empty is the network's."""
        return self.fares[0].currency if len(self.fares) == 1 else ""

    @property
    def minutes(self) -> float:
        return (self.arrival - self.departure).total_seconds() / 60


@dataclass(frozen=True, slots=True)
class Plan:
    journeys: tuple[Journey, ...]  # the best first; none when there is no journey
    ignored: tuple[str, ...] = ()  # criteria that were asked for and that the network lacks
    same_place: bool = False  # the origin is the destination, so there is nothing to plan
    incomplete: bool = False  # the search used up its budget of work, so there may be better ones
    all_night: bool = False  # a last journey was asked for, and others follow it without a break
    unconverted: tuple[str, ...] = ()  # currencies whose amounts were compared as if they were one


@dataclass(frozen=True, slots=True, kw_only=True)
class Departure:
    """A row of a departure board."""

    time: datetime
    stop: Stop
    line: Line
    line_index: int
    headsign: str
    headway: int | None = None  # when set, `time` is an estimate and vehicles follow this often
    delay: int | None = None
    direction: int | None = None  # the same for runs of a line that go the same way
    cancelled: bool = False  # the timetable has it, but it cannot be boarded here
    cut_short: bool = False
    moved_from: Stop | None = None
    request: StopRequest | None = None
    alerts: tuple[Alert, ...] = ()
