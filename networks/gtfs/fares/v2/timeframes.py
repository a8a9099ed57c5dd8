"""timeframes.txt, cut into periods that do not overlap.

A price table takes its least matching row, so a dearer peak rule can only overrule a general one
if the general one is confined to the rest of the day. Every moment is thus put in exactly one
period, named by the timeframe groups that hold then.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from networks.gtfs.entities.calendars import Calendars
from networks.gtfs.tables import BadRowError, FeedFiles, Row
from routing.model.calendar import DAY, Service
from routing.model.fares import TimeWindow

_ONE_DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Timeframes:
    groups: dict[str, str]  # the known ids
    periods: dict[frozenset[str], list[TimeWindow]]
    services: list[Service]  # numbered on from the feed's own


class _Frame(NamedTuple):
    group: str
    window: TimeWindow


def read_timeframes(files: FeedFiles, calendars: Calendars) -> Timeframes:
    def read(row: Row) -> _Frame:
        start = row.time("start_time") if row["start_time"] else 0
        end = row.time("end_time") if row["end_time"] else DAY
        if not start < end <= DAY:
            raise BadRowError("end_time must be after start_time, and 24:00:00 at most")
        service = row.refer("service_id", calendars.index, "calendar.txt or calendar_dates.txt")
        return _Frame(row.required("timeframe_group_id"), TimeWindow(service, start, end))

    table = files.table(
        "timeframes.txt", ["timeframe_group_id", "service_id"], ["start_time", "end_time"]
    )
    frames = list(table.each(read))
    timeframes = Timeframes({frame.group: frame.group for frame in frames}, {}, [])
    used = {frame.window.service: calendars.services[frame.window.service] for frame in frames}
    for running, days in _kinds_of_day(used) if frames else ():
        service = len(calendars.services) + len(timeframes.services)
        timeframes.services.append(days)
        todays = [frame for frame in frames if frame.window.service in running]
        for groups, start, end in _parts_of_day(todays):
            timeframes.periods.setdefault(groups, []).append(TimeWindow(service, start, end))
    return timeframes


def _kinds_of_day(services: dict[int, Service]) -> Iterator[tuple[frozenset[int], Service]]:
    """Disjoint sets of days that cover all time, each with the services that run on them."""
    exceptions = frozenset(day for each in services.values() for day in each.added | each.removed)
    dates: dict[frozenset[int], set[date]] = defaultdict(set)
    for day in exceptions:
        dates[frozenset(key for key, each in services.items() if each.runs_on(day))].add(day)
    for running, days in dates.items():
        yield running, Service(weekdays=frozenset(), added=frozenset(days))
    for first, last in _seasons(list(services.values())):
        current = {key: each for key, each in services.items() if each.first <= first <= each.last}
        weeks: dict[frozenset[int], set[int]] = defaultdict(set)
        for weekday in range(7):
            running = frozenset(key for key, each in current.items() if weekday in each.weekdays)
            weeks[running].add(weekday)
        for running, week in weeks.items():
            yield (
                running,
                Service(weekdays=frozenset(week), first=first, last=last, removed=exceptions),
            )


def _seasons(services: Sequence[Service]) -> list[tuple[date, date]]:
    """The first and last days of the stretches within which no service starts or ends."""
    starts = {date.min, *(service.first for service in services)}
    starts |= {service.last + _ONE_DAY for service in services if service.last < date.max}
    ordered = sorted(starts)
    return list(zip(ordered, [*(day - _ONE_DAY for day in ordered[1:]), date.max], strict=True))


def _parts_of_day(frames: Sequence[_Frame]) -> Iterator[tuple[frozenset[str], int, int]]:
    edges = {0, DAY, *(edge for _, window in frames for edge in (window.start, window.end))}
    for start, end in pairwise(sorted(edges)):
        groups = (group for group, window in frames if window.start <= start < window.end)
        yield frozenset(groups), start, end
