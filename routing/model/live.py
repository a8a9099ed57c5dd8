"""Live changes to a timetable. Indices are the network's, and times are POSIX seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple


class LiveCall(NamedTuple):
    stop: int
    arrival: int
    departure: int
    skipped: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class LiveTrip:
    """One run as it now stands: changed, cancelled (no calls) or added (no `trip`)."""

    day: date  # the service day
    trip: int | None = None
    start: int | None = None  # which run of a frequency trip: seconds into the service day
    calls: tuple[LiveCall, ...] = ()  # one for each scheduled call; times never decrease
    line: int | None = None  # this and the rest describe an added run
    id: str = ""
    headsign: str = ""


class AlertTarget(NamedTuple):
    """Touches a ride when every field that is set matches it."""

    line: int | None = None
    stop: int | None = None  # where the rider boards or gets off
    trip: int | None = None
    direction: int | None = None
    day: date | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Alert:
    header: Mapping[str, str] = field(hash=False)  # by language tag; "" where none is given
    description: Mapping[str, str] = field(default_factory=dict, hash=False)
    targets: tuple[AlertTarget, ...] = ()
    periods: tuple[tuple[int | None, int | None], ...] = ()  # none means always
