"""A short cut past `predict` for the usual update: clock times for a stretch of calls, in order."""

from collections.abc import Sequence
from operator import gt

from google.transit.gtfs_realtime_pb2 import TripUpdate

from networks.realtime.call_columns import CallColumns
from networks.realtime.index import FeedIndex
from networks.realtime.positions import consecutive
from networks.realtime.predictions import MAX_DELAY_SECONDS, delay_of_run
from networks.realtime.runs import Run
from routing.model.live import LiveCalls, LiveTrip


def as_given(update: TripUpdate, given: CallColumns, run: Run, index: FeedIndex) -> LiveTrip | None:
    """Just what `predict` would give, or else None."""
    updates, info, origin = update.stop_time_update, run.info, run.origin
    count, delay = len(updates), delay_of_run(update)
    if not (given.arrivals and given.departures) or update.HasField("trip_properties"):
        return None
    if not {len(given.sequences), len(given.stop_ids)} <= {0, count}:
        return None
    if not (calls := consecutive(given.sequences, given.stop_ids, run, index)):
        return None
    first, last = calls.start, calls.stop - 1
    arrivals, departures = given.arrivals, given.departures
    # A run often has no arrival at the start, and no departure at the end.
    is_unstarted = first == 0 and delay is None
    if len(arrivals) < count and is_unstarted and not updates[0].HasField("arrival"):
        arrivals = [departures[0] - info.departures[0] + info.arrivals[0], *arrivals]
    if len(departures) < count and not updates[-1].HasField("departure"):
        departures = [*departures, arrivals[-1] - info.arrivals[last] + info.departures[last]]
    is_sound = (
        len(arrivals) == len(departures) == count
        and not (any(map(gt, arrivals, departures)) or any(map(gt, departures, arrivals[1:])))
        # Once they are in order, the two ends bound every call's delay.
        and origin + info.departures[last] - arrivals[0] <= MAX_DELAY_SECONDS
        and departures[-1] - origin - info.arrivals[first] <= MAX_DELAY_SECONDS
    )
    if not is_sound:
        return None
    before, after = origin + (delay or 0), departures[-1] - info.departures[last]

    def whole(scheduled: Sequence[int], stated: list[int]) -> tuple[int, ...]:
        passed = [before + time for time in scheduled[:first]]
        if passed and passed[-1] > arrivals[0]:
            passed = [min(time, arrivals[0]) for time in passed]
        return (*passed, *stated, *[after + time for time in scheduled[last + 1 :]])

    arriving = whole(info.arrivals, arrivals)
    never_stands = departures == arrivals and info.departures == info.arrivals  # as most buses
    leaving = arriving if never_stands else whole(info.departures, departures)
    return LiveTrip(
        day=run.day,
        trip=run.trip,
        start=run.start,
        calls=LiveCalls(info.stops, arriving, leaving, {}),
        predicted=range(first if delay is None else 0, len(info.stops)),
    )
