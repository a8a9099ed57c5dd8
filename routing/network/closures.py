"""Alerts that close a line, a run or a stop, applied to the timetable for their periods.

Between the days on which some closure starts or ends, a trip meets the same closures every day.
So for each such stretch of days it gets a stand-in whose closed calls cannot be used, and its own
service loses those days.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from routing.model.calendar import DAY, Service, service_day_start
from routing.model.live import Alert, AlertTarget
from routing.network.network import LiveRun, Network
from routing.network.overlay import Overlay

_FIRST_DAY, _LAST_DAY = date(1971, 1, 1), date(2999, 12, 31)  # those of a query
_EARLIEST, _LATEST = 400 * DAY, 370_000 * DAY  # a little within them, as POSIX times
_ALWAYS = 2**62
_ONE_DAY = timedelta(days=1)


class _Closure(NamedTuple):
    target: AlertTarget
    start: int
    end: int


class _Days(NamedTuple):
    first: date
    last: date


def with_closures(network: Network, alerts: Iterable[Alert]) -> Network:
    closures = {
        _Closure(target, start or -_ALWAYS, end or _ALWAYS)
        for alert in alerts
        if alert.no_service
        for target in alert.targets
        for start, end in alert.periods or [(None, None)]
    }
    if not closures:
        return network
    overlay = Overlay(network)
    withdrawn: dict[int, list[date]] = defaultdict(list)
    for trip, day in network.withdrawn:
        withdrawn[trip].append(day)
    for trip, own in _by_trip(network, closures).items():
        _close(overlay, trip, own)
        for stand_in in overlay.stand_ins.get(trip, ()):
            for day in withdrawn.get(trip, ()):
                overlay.withdrawn[stand_in, day] = network.withdrawn[trip, day]
    # A run that two feeds list stays one run, whichever stand-ins take their places.
    copies = [
        pair
        for twins in network.overlap.copies.tolist()
        for pair in product(*([trip, *overlay.stand_ins.get(trip, ())] for trip in twins))
    ]
    overlap = network.overlap._replace(copies=np.array(copies, np.int32).reshape(-1, 2))
    return replace(overlay.finish(), overlap=overlap)


def _by_trip(network: Network, closures: Iterable[_Closure]) -> dict[int, list[_Closure]]:
    table = network.timetable
    by_target: dict[AlertTarget, list[_Closure]] = defaultdict(list)
    for closure in closures:
        by_target[closure.target].append(closure)
    patterns, scheduled = table.trips["pattern"].copy(), np.arange(len(table.trips))
    for trip, run in network.live_runs.items():
        scheduled[trip] = trip if run.trip is None else run.trip
    found: dict[int, list[_Closure]] = defaultdict(list)
    for target, own in by_target.items():
        meant = np.ones(len(table.patterns), bool)
        if target.stop is not None:
            meant[:] = False
            meant[table.positions["pattern"][table.positions["stop"] == target.stop]] = True
        if target.line is not None:
            meant &= table.patterns["line"] == target.line
        trips = np.flatnonzero(meant[patterns])
        if target.trip is not None:
            trips = trips[scheduled[trips] == target.trip]
        if target.direction is not None:
            trips = trips[table.trips["direction"][trips] == target.direction]
        for trip in trips.tolist():
            found[trip] += own
    return found


def _close(overlay: Overlay, trip: int, closures: list[_Closure]) -> None:
    network, info = overlay.network, overlay.network.trip(trip)
    pattern, shift = (overlay.base.trips[column].item(trip) for column in ("pattern", "shift"))
    run = network.live_runs.get(trip, LiveRun(trip, shift, range(0)))
    stops, times = np.array(info.stops), np.array(info.departures)
    first_call = network.trip(run.trip).departures[0] if run.trip is not None else 0
    if trip in network.live_runs and run.trip is not None:  # one run, whose start is known
        start = first_call - overlay.base.trips["shift"].item(run.trip) + run.shift
        closures = [
            each._replace(target=each.target._replace(start=None))
            for each in closures
            if each.target.start in (None, start)
        ]
    days_long = (info.arrivals[-1] + max((f.end for f in info.frequencies), default=0)) // DAY
    lost = []
    for days in _stretches(frozenset(closures), info.zone, days_long):
        if (service := _within(info.service, days)) is None:
            continue
        own = [each for each in closures if each.target.day in (None, days.first)]
        origin = service_day_start(days.first, info.zone)
        # A trip that repeats is cut into periods whose runs all meet the same closures.
        periods: dict[bytes, list[tuple[int, int, int, bool]]] = defaultdict(list)
        for _, *period in info.frequencies:
            for piece in _pieces(period, own, origin + times - times[0]):
                closed = _closed(own, stops, origin + times - times[0] + piece[0], piece[0])
                periods[closed.tobytes()].append(piece)
        if not info.frequencies:
            periods[_closed(own, stops, origin + times, None).tobytes()] = []
        if not any(map(any, periods)):
            continue
        lost.append(days)
        for mask, pieces in periods.items():
            positions, closed = overlay.positions_of(pattern), np.frombuffer(mask, bool)
            positions["can_board"][closed] = positions["can_alight"][closed] = False
            varied = overlay.pattern(positions, info.line, pattern) if any(mask) else pattern
            stand_in = overlay.trip(
                trip, info.id, run, pattern=varied, service=overlay.service(service)
            )
            overlay.frequencies += [(stand_in, *piece) for piece in pieces]
    if lost:
        overlay.narrowed[trip] = overlay.service(_without(info.service, tuple(lost)))


def _closed(
    closures: list[_Closure], stops: NDArray[np.int64], times: NDArray[np.int64], start: int | None
) -> NDArray[np.bool_]:
    """Which calls of a run are closed. One that meets a closure of its line goes no further."""
    closed = np.zeros(len(stops), bool)
    for target, begins, ends in closures:
        if start is not None and target.start not in (None, start):
            continue
        if target.stop is not None:
            closed |= (stops == target.stop) & (times >= begins) & (times < ends)
        elif times[0] < ends:
            closed |= times >= begins
    return closed


def _pieces(
    period: Sequence[int], closures: list[_Closure], times: NDArray[np.int64]
) -> Iterator[tuple[int, int, int, bool]]:
    """A frequency's period, cut wherever a call crosses a closure's edge; `times` is from 0."""
    start, end, headway, exact = period
    step = headway if exact else 1
    cuts = {
        edge - time
        for each in closures
        for edge in (each.start, each.end)
        for time in times.tolist()
    }
    named = [each.target.start for each in closures if each.target.start is not None]
    cuts |= {*named, *(each + 1 for each in named)}
    inside = {cut + (start - cut) % step for cut in cuts if start < cut <= end}
    for first, following in pairwise(sorted({start, end + 1} | {c for c in inside if c <= end})):
        yield first, following - 1, headway, bool(exact)


@lru_cache(maxsize=256)
def _stretches(closures: frozenset[_Closure], zone: ZoneInfo, days_long: int) -> list[_Days]:
    """All service days, in stretches through which these closures do not change."""
    edges = {edge for each in closures for edge in each[1:] if _EARLIEST < edge < _LATEST}
    changing = {each.target.day for each in closures if each.target.day} | {
        datetime.fromtimestamp(edge, zone).date() + timedelta(ahead)
        for edge in edges
        for ahead in range(-1 - days_long, 2)
    }
    firsts = sorted(
        {_FIRST_DAY, _LAST_DAY + _ONE_DAY, *changing, *(d + _ONE_DAY for d in changing)}
    )
    return [_Days(first, following - _ONE_DAY) for first, following in pairwise(firsts)]


@lru_cache(maxsize=4096)
def _within(service: Service, days: _Days) -> Service | None:
    """None where it is plain that the service does not run on those days."""
    narrowed = replace(
        service,
        first=max(service.first, days.first),
        last=min(service.last, days.last),
        added=frozenset(day for day in service.added if days.first <= day <= days.last),
    )
    if days.first == days.last:
        return narrowed if service.runs_on(days.first) else None
    return narrowed if narrowed.added or narrowed.first <= narrowed.last else None


@lru_cache(maxsize=4096)
def _without(service: Service, stretches: tuple[_Days, ...]) -> Service:
    first, last = max(service.first, _FIRST_DAY), min(service.last, _LAST_DAY)
    for days in stretches:
        first = max(first, days.last + _ONE_DAY) if days.first <= first else first
    for days in reversed(stretches):
        last = min(last, days.first - _ONE_DAY) if days.last >= last else last
    inner = (days for days in stretches if first < days.first and days.last < last)
    removed = {one + timedelta(n) for one, other in inner for n in range((other - one).days + 1)}
    added = (day for day in service.added if not any(a <= day <= b for a, b in stretches))
    return replace(
        service, first=first, last=last, added=frozenset(added), removed=service.removed | removed
    )
