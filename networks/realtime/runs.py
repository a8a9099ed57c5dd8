"""Which run a trip descriptor means: a trip, a service day and, if it repeats, a start."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from google.transit.gtfs_realtime_pb2 import TripDescriptor

from networks.realtime.index import FeedIndex
from routing.model.calendar import DAY, service_day_start
from routing.network.network import TripInfo

_PAST_WEIGHT = 4  # news of a run is likelier before it than after
_START_TIME = re.compile(r"(\d{1,3}):(\d\d):(\d\d)")


class Run(NamedTuple):
    trip: int
    info: TripInfo
    day: date
    start: int | None  # where it differs from the timetable's

    @property
    def origin(self) -> int:
        """The POSIX time from which the trip's scheduled times count."""
        shift = 0 if self.start is None else self.start - self.info.departures[0]
        return service_day_start(self.day, self.info.zone) + shift

    def seconds_from(self, moment: int) -> int:
        elapsed = moment - self.origin
        ahead, behind = self.info.departures[0] - elapsed, elapsed - self.info.arrivals[-1]
        return max(ahead, behind * _PAST_WEIGHT, 0)


def parse_start_date(text: str) -> date | None:
    try:
        day = date.fromisoformat(text)
    except (ValueError, TypeError):
        return None
    return day if 1970 < day.year < 3000 else None


def parse_start_time(text: str) -> int | None:
    match = _START_TIME.fullmatch(str(text).strip()) if text else None
    return match and int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3])


def find_trips(descriptor: TripDescriptor, index: FeedIndex) -> Sequence[int]:
    """By id or, where there is none, by route, direction and start."""
    if trip_id := descriptor.trip_id:
        return [index.trips[trip_id]] if trip_id in index.trips else []
    line, start = index.lines.get(descriptor.route_id), parse_start_time(descriptor.start_time)
    if line is None or start is None:
        return []
    return [
        trip
        for trip in index.trips_starting(line, start)
        if not descriptor.HasField("direction_id")
        or index.network.trip(trip).direction in (descriptor.direction_id, -1)
    ]


def find_run(
    descriptor: TripDescriptor, index: FeedIndex, now: int, predicted: int | None
) -> Run | None:
    """With no start_date, the run nearest to a time that is predicted for it, or else to now."""
    moment, stated = predicted or now, parse_start_date(descriptor.start_date)
    start = parse_start_time(descriptor.start_time)
    trips, near = find_trips(descriptor, index), []
    for trip in trips:
        info = index.network.trip(trip)
        for day in _days(stated, moment, index.zone, is_timed=bool(predicted)):
            if info.service.runs_on(day) and _has_run(info, start):
                run = Run(trip, info, day, start if info.frequencies else None)
                away = run.seconds_from(moment)
                if not away and len(trips) == 1:
                    return run  # none can be nearer
                if day == stated or away < DAY:
                    near.append(run)
    nearest = min(near, key=lambda run: run.seconds_from(moment), default=None)
    # A route and a start may fit several trips, and news of one must not be pinned on another.
    return nearest if nearest and sum(run.day == nearest.day for run in near) == 1 else None


def _days(stated: date | None, moment: int, zone: ZoneInfo, *, is_timed: bool) -> Iterator[date]:
    """The service days that may be meant, the likeliest first."""
    if stated is None:
        today = datetime.fromtimestamp(moment, zone).date()
        yield from (today + timedelta(days=offset) for offset in (0, -1, 1, -2))
        return
    yield stated
    if is_timed:  # some feeds date a night trip by the calendar, which only its times can show
        yield stated - timedelta(days=1)


def _has_run(info: TripInfo, start: int | None) -> bool:
    """A repeated trip needs a start: any at all on a headway, and one of its exact times if not."""
    return not info.frequencies or any(
        start is not None
        and (not each.exact or start in range(each.start, each.end + 1, each.headway))
        for each in info.frequencies
    )
