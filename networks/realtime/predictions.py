"""A run's calls as they now stand, from the updates given for some of them."""

from collections.abc import Sequence
from itertools import accumulate

from google.transit.gtfs_realtime_pb2 import TripUpdate

from networks.realtime.index import FeedIndex
from networks.realtime.runs import Run
from routing.model.calendar import HOUR
from routing.model.live import LiveCall

StopUpdate = TripUpdate.StopTimeUpdate

MAX_DELAY_SECONDS = 12 * HOUR  # early or late; anything more is a fault in the data


def predict(update: TripUpdate, run: Run, index: FeedIndex) -> tuple[LiveCall, ...] | None:
    """A delay holds until the next update; NO_DATA returns to the timetable. None is no news."""
    updates = _by_position(update.stop_time_update, run, index)
    delay = _plausible(update.delay) if update.HasField("delay") else None
    has_news = delay is not None
    origin = run.origin
    times: list[int] = []  # arrival and departure, call after call
    stated: set[int] = set()
    skipped = {position for position, given in updates.items() if is_skipped(given)}
    for position, pair in enumerate(zip(run.info.arrivals, run.info.departures, strict=True)):
        arrival, departure = (origin + time for time in pair)
        arriving = leaving = None
        if (given := updates.get(position)) is None:
            pass
        elif given.schedule_relationship == StopUpdate.NO_DATA:
            delay = None
        elif given.schedule_relationship != StopUpdate.SKIPPED:
            arriving, leaving = _delay(given.arrival, arrival), _delay(given.departure, departure)
            delay = leaving if delay is None else delay  # the best guess at a blank arrival
        for scheduled, own in ((arrival, arriving), (departure, leaving)):
            if own is not None:
                delay = own
                stated.add(len(times))
            times.append(scheduled + (delay or 0))
    if not (has_news or stated or skipped):
        return None
    times = _in_order(times, stated)
    return tuple(
        LiveCall(stop, times[2 * position], times[2 * position + 1], position in skipped)
        for position, stop in enumerate(run.info.stops)
    )


def is_skipped(update: StopUpdate) -> bool:
    """A call where nobody may board or get off is, to a rider, a skipped one."""
    rules = update.stop_time_properties
    is_closed = rules.pickup_type == rules.drop_off_type == StopUpdate.StopTimeProperties.NONE
    return bool(is_closed or update.schedule_relationship == StopUpdate.SKIPPED)


def _delay(event: TripUpdate.StopTimeEvent, scheduled: int) -> int | None:
    if event.time:
        return _plausible(event.time - scheduled)
    return _plausible(event.delay) if event.HasField("delay") else None


def _plausible(delay: int) -> int | None:
    return delay if abs(delay) <= MAX_DELAY_SECONDS else None


def _in_order(times: list[int], stated: set[int]) -> list[int]:
    """Inferred times give way to the stated ones after them, and nothing runs backwards."""
    ordered, bound = [], max(times)
    for event in reversed(range(len(times))):
        if event in stated:
            bound = times[event]
        ordered.append(min(times[event], bound))
    return list(accumulate(reversed(ordered), max))


def _by_position(
    updates: Sequence[StopUpdate], run: Run, index: FeedIndex
) -> dict[int, StopUpdate]:
    placed: dict[int, StopUpdate] = {}
    last = -1
    for update in updates:
        positions = _positions(update, run, index)
        if positions := [each for each in positions if each > last] or positions:
            last = _likeliest(positions, update, run)
            placed[last] = update
    return placed


def _positions(update: StopUpdate, run: Run, index: FeedIndex) -> list[int]:
    """Where a sequence and a stop id disagree the id is believed, as feeds renumber their calls."""
    stops, sequences = run.info.stops, run.info.sequences
    numbered = []
    if update.HasField("stop_sequence") and update.stop_sequence in sequences:
        numbered = [sequences.index(update.stop_sequence)]
    station = index.siblings(update.stop_id)
    is_reassigned = bool(update.stop_time_properties.assigned_stop_id)
    if not station or (numbered and (is_reassigned or stops[numbered[0]] in station)):
        return numbered
    exact = index.members(update.stop_id)
    return [at for at, stop in enumerate(stops) if stop in exact] or [
        at for at, stop in enumerate(stops) if stop in station
    ]


def _likeliest(positions: list[int], update: StopUpdate, run: Run) -> int:
    """Of a loop's calls at one stop, the nearest in time, or else the next."""
    predicted = update.departure.time or update.arrival.time
    if len(positions) == 1 or not predicted:
        return positions[0]
    return min(positions, key=lambda at: abs(run.origin + run.info.departures[at] - predicted))
