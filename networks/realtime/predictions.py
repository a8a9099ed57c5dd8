"""A run's calls as they now stand, from the updates given for some of them."""

from itertools import accumulate

from google.transit.gtfs_realtime_pb2 import TripUpdate

from networks.realtime.index import FeedIndex
from networks.realtime.positions import StopUpdate, by_position
from networks.realtime.runs import Run
from networks.realtime.texts import plain
from routing.model.calendar import HOUR
from routing.model.live import AS_USUAL, SKIPPED, Availability, CallRules, LiveCalls, LiveTrip

MAX_DELAY_SECONDS = 12 * HOUR  # early or late; anything more is a fault in the data
_NO_DATA, _SKIPPED = StopUpdate.NO_DATA, StopUpdate.SKIPPED  # slow to look up on the class


def predict(update: TripUpdate, run: Run, index: FeedIndex) -> LiveTrip | None:
    """A delay holds until the next update; NO_DATA returns to the timetable. None is no news."""
    info, origin = run.info, run.origin
    updates, may_have_moved = by_position(update.stop_time_update[:], run, index)
    delay = delay_of_run(update)
    stops, arrivals, departures = list(info.stops), info.arrivals, info.departures
    rules: dict[int, CallRules] = {}
    times: list[int] = []  # arrival and departure, call after call
    stated: list[int] = []  # indices into `times`
    predicted: list[int] = []
    # This runs for every call of a city at each poll, so it reads each field once.
    for position, given in enumerate(updates):
        arrival, departure = origin + arrivals[position], origin + departures[position]
        arriving = leaving = None
        if given is not None:
            kind = given.schedule_relationship
            if kind == _NO_DATA:
                delay = None
            elif kind != _SKIPPED:
                arriving = _delay(given.arrival, arrival)
                leaving = _delay(given.departure, departure)
            if kind == _SKIPPED or may_have_moved or given.HasField("stop_time_properties"):
                stops[position], told = as_told(stops[position], given, index)
                if told != AS_USUAL:
                    rules[position] = told
        if arriving is not None:
            delay = arriving
            stated.append(2 * position)
        elif delay is None:
            delay = leaving  # the best guess at a blank arrival
        times.append(arrival + (delay or 0))
        if leaving is not None:
            delay = leaving
            stated.append(2 * position + 1)
        times.append(departure + (delay or 0))
        if delay is not None:
            predicted.append(position)
    times = _in_order(times, stated)
    calls = LiveCalls(tuple(stops), tuple(times[::2]), tuple(times[1::2]), rules)
    headsign = plain(update.trip_properties.trip_headsign)
    if not (predicted or headsign or rules or calls.stops != info.stops):
        return None
    return LiveTrip(
        day=run.day,
        trip=run.trip,
        start=run.start,
        calls=calls,
        predicted=range(predicted[0], predicted[-1] + 1) if predicted else range(0),
        headsign=headsign,
    )


def delay_of_run(update: TripUpdate) -> int | None:
    """That which holds until the first call with an update of its own."""
    is_given = update.HasField("delay") and abs(update.delay) <= MAX_DELAY_SECONDS
    return update.delay if is_given else None


def as_told(stop: int, update: StopUpdate, index: FeedIndex) -> tuple[int, CallRules]:
    """What the update says besides its times: the platform, and who may board or get off."""
    if update.schedule_relationship == _SKIPPED:
        return stop, SKIPPED
    # Some feeds change a platform by naming another stop of the same station.
    named = index.stops.get(update.stop_id, stop)
    if named != stop and stop in index.siblings(update.stop_id):
        stop = named
    if not update.HasField("stop_time_properties"):
        return stop, AS_USUAL
    given = update.stop_time_properties
    return index.stops.get(given.assigned_stop_id, stop), CallRules(
        pickup=Availability(given.pickup_type) if given.HasField("pickup_type") else None,
        drop_off=Availability(given.drop_off_type) if given.HasField("drop_off_type") else None,
    )


def _delay(event: TripUpdate.StopTimeEvent, scheduled: int) -> int | None:
    if time := event.time:
        delay: int = time - scheduled
    elif event.HasField("delay"):
        delay = event.delay
    else:
        return None
    return delay if abs(delay) <= MAX_DELAY_SECONDS else None


def _in_order(times: list[int], stated: list[int]) -> list[int]:
    """Inferred times give way to the stated ones after them, and nothing runs backwards."""
    if times == sorted(times):
        return times
    ordered, bound, is_stated = [], max(times), set(stated)
    for event in reversed(range(len(times))):
        if event in is_stated:
            bound = times[event]
        ordered.append(min(times[event], bound))
    return list(accumulate(reversed(ordered), max))
