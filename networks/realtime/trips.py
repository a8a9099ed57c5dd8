"""Trip updates: runs that are late, cancelled, added, copied or replaced."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import accumulate
from time import sleep

from google.transit.gtfs_realtime_pb2 import TripDescriptor, TripUpdate

from networks.realtime.call_columns import CallColumns
from networks.realtime.given_times import as_given
from networks.realtime.index import FeedIndex
from networks.realtime.positions import StopUpdate
from networks.realtime.predictions import as_told, predict
from networks.realtime.runs import Run, find_run, parse_start_date, parse_start_time
from networks.realtime.texts import plain
from routing.model.calendar import DAY, service_day_start
from routing.model.live import LiveCall, LiveCalls, LiveTrip
from routing.network.live import scheduled_calls

_HORIZON_SECONDS = 30 * DAY  # a time further from now than this is in some other unit
_RUNS_A_TURN = 16  # about a millisecond's work
# These are slow to look up on the class.
_ADDED, _NEW, _DUPLICATED = TripDescriptor.ADDED, TripDescriptor.NEW, TripDescriptor.DUPLICATED
_CANCELED, _DELETED = TripDescriptor.CANCELED, TripDescriptor.DELETED
_REPLACEMENT = TripDescriptor.REPLACEMENT


def read_trip_updates(
    updates: Sequence[TripUpdate], columns: Iterable[CallColumns | None], index: FeedIndex, now: int
) -> list[LiveTrip]:
    """Updates for trips that the timetable does not know are ignored, unless marked as extra."""
    trips, superseded = [], _superseded(updates)
    for number, (update, given) in enumerate(zip(updates, columns, strict=True)):
        descriptor = update.trip
        if not (descriptor.schedule_relationship == _ADDED and descriptor.trip_id in superseded):
            trips += _read(update, given, index, now)
        if number % _RUNS_A_TURN == 0:
            sleep(0)  # hands the GIL to any reply that waits for it
    return trips


def _superseded(updates: Sequence[TripUpdate]) -> set[str]:
    """Feeds that are moving from ADDED to NEW or DUPLICATED send one extra run as both."""
    return {
        trip_id
        for each in updates
        if each.trip.schedule_relationship in (_NEW, _DUPLICATED)
        for trip_id in (each.trip.trip_id, each.trip_properties.trip_id)
        if trip_id
    }


def _read(
    update: TripUpdate, given: CallColumns | None, index: FeedIndex, now: int
) -> list[LiveTrip]:
    descriptor = update.trip
    kind = descriptor.schedule_relationship
    if kind == _DUPLICATED:
        return _copy(update, update.trip_properties, index, now)
    run = find_run(descriptor, index, now, predicted=_first_time(update, now))
    if kind in (_ADDED, _NEW) and not _is_scheduled(update, run):
        return _copy(update, descriptor, index, now) or _extra(update, index, now)
    if run is None:
        return []
    if kind in (_CANCELED, _DELETED):
        return [_cancelled(run, is_deleted=kind == _DELETED)]
    if kind == _REPLACEMENT and (extra := _extra(update, index, now, run)):
        return [_cancelled(run, is_deleted=True), *extra]
    live = (given and as_given(update, given, run, index)) or predict(update, run, index)
    return [live] if live else []


def _cancelled(run: Run, *, is_deleted: bool) -> LiveTrip:
    return LiveTrip(day=run.day, trip=run.trip, start=run.start, is_deleted=is_deleted)


def _is_scheduled(update: TripUpdate, run: Run | None) -> bool:
    """Some feeds call a run added although the timetable has it."""
    start = parse_start_time(update.trip.start_time)
    return run is not None and run.start is None and start in (None, run.info.departures[0])


def _copy(
    update: TripUpdate, new: TripUpdate.TripProperties | TripDescriptor, index: FeedIndex, now: int
) -> list[LiveTrip]:
    """A scheduled trip, run again at another time."""
    trip, start = index.trips.get(update.trip.trip_id), parse_start_time(new.start_time)
    if trip is None or start is None:
        return []
    day = parse_start_date(new.start_date) or _service_day(now, index)
    run = Run(trip, index.network.trip(trip), day, start)
    live = predict(update, run, index)
    calls = (live and live.calls) or scheduled_calls(index.network, trip, day, start)
    trip_id = plain(new.trip_id) or run.info.id
    if trip_id == run.info.id:
        trip_id = f"{trip_id}@{new.start_time}"
    added = _added(update, trip_id, run.info.line, calls, index)
    return [replace(added, headsign=added.headsign or index.headsign(trip))]


def _extra(
    update: TripUpdate, index: FeedIndex, now: int, replaced: Run | None = None
) -> list[LiveTrip]:
    """A run that its own stops and times describe."""
    given = [
        (index.stops[each.stop_id], times, each)
        for each in update.stop_time_update
        if each.stop_id in index.stops and (times := _times(each, now))
    ]
    if len(given) < 2:
        return []
    line = index.lines.get(update.trip.route_id, replaced.info.line if replaced else None)
    if line is None and (line := index.line_through([stop for stop, _, _ in given])) is None:
        return []
    ordered = accumulate((time for _, times, _ in given for time in times), max)
    told = (as_told(stop, each, index) for stop, _, each in given)
    calls = LiveCalls.of(
        LiveCall(stop, next(ordered), next(ordered), rules) for stop, rules in told
    )
    trip_id = plain(update.trip.trip_id) or f"{index.network.lines[line].id}@{calls.arrivals[-1]}"
    if replaced and replaced.start is not None:  # the runs of a repeated trip share its id
        trip_id = f"{trip_id}@{plain(update.trip.start_time)}"
    return [_added(update, trip_id, line, calls, index)]


def _added(
    update: TripUpdate, trip_id: str, line: int, calls: LiveCalls, index: FeedIndex
) -> LiveTrip:
    day, headsign = _service_day(calls.arrivals[0], index), update.trip_properties.trip_headsign
    return LiveTrip(day=day, calls=calls, line=line, id=trip_id, headsign=plain(headsign))


def _first_time(update: TripUpdate, now: int) -> int | None:
    for each in update.stop_time_update:
        if time := _time(each.arrival, now) or _time(each.departure, now):
            return time
    return None


def _times(update: StopUpdate, now: int) -> tuple[int, int] | None:
    """The absolute arrival and departure, either standing in for the other."""
    arrival, departure = _time(update.arrival, now), _time(update.departure, now)
    return (arrival or departure, departure or arrival) if arrival or departure else None


def _time(event: TripUpdate.StopTimeEvent, now: int) -> int:
    """0 where there is none."""
    time: int = event.time or (event.scheduled_time and event.scheduled_time + event.delay)
    return time if abs(time - now) < _HORIZON_SECONDS else 0


def _service_day(moment: int, index: FeedIndex) -> date:
    day = datetime.fromtimestamp(moment, index.zone).date()
    return day if moment >= service_day_start(day, index.zone) else day - timedelta(days=1)
