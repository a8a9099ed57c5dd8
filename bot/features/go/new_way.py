"""Planning again from where the rider is, which may be aboard a vehicle."""

from datetime import datetime, timedelta
from typing import NamedTuple

from bot.features.go.guide import Guide
from bot.features.go.progress import Progress, Trouble
from bot.features.go.timing import Timed, cancelled_run
from bot.places.location import Location
from routing import Journey, Network, Place, Point, Query, plan

MOST_STOPS_TRIED = 20


class NewWay(NamedTuple):
    journey: Journey | None  # None: the vehicle that they are on takes them there
    alight: int | None = None  # where to leave that vehicle, among its calls
    assumed_start: Location | None = None  # where it is only a guess that they are there
    is_awaited: bool = False  # that vehicle is late, and they are still waiting for it

    @property
    def is_aboard(self) -> bool:
        return self.alight is not None and not self.is_awaited


def find_new_way(
    network: Network, guide: Guide, progress: Progress, now: datetime
) -> NewWay | None:
    """Blocks, and raises GoneError."""
    is_aboard = guide.aboard or progress.trouble is Trouble.MISSED_STOP
    riding = progress.stages[0] if progress.stages and is_aboard else None
    if riding and any(call.can_alight for call in riding.run.calls[progress.passed + 1 :]):
        return _from_aboard(network, guide, riding, progress.passed, now)
    put_down = _put_down_at(network, guide, riding) if is_aboard else None
    if put_down and not guide.trusted_fix(now):
        journey = _best(network, guide, put_down.resolve(network), now)
        return NewWay(journey, assumed_start=put_down) if journey else None
    journey = _best(network, guide, *_whereabouts(network, guide, now, has_ride=not put_down))
    if not is_aboard and (late := _by_late_vehicle(network, guide, progress, journey, now)):
        return late
    is_guess = progress.trouble is Trouble.SAID_MISSED and not guide.trusted_fix(now)
    assumed = guide.stages[0].boards_at if is_guess and guide.origin is None else None
    return NewWay(journey, assumed_start=assumed) if journey else None


def _by_late_vehicle(
    network: Network, guide: Guide, progress: Progress, other: Journey | None, now: datetime
) -> NewWay | None:
    """The network has a run gone that only the rider knows to be late. It may still be best."""
    awaited = progress.stages[0] if progress.stages else None
    if awaited is None or awaited.stage.slip_seconds <= 0 or awaited.stage.headway:
        return None
    way = _from_aboard(network, guide, awaited, awaited.stage.run.board, now)
    if way is None or way.alight is None:
        return None
    arrival = way.journey.arrival if way.journey else awaited.run.calls[way.alight].arrival
    return None if other and other.arrival < arrival else way._replace(is_awaited=True)


def _put_down_at(network: Network, guide: Guide, riding: Timed | None) -> Location | None:
    """Where a run that was cut short or cancelled has most likely left them."""
    if riding:
        board, calls = riding.stage.run.board, riding.run.calls
        served = [calls[board], *(call for call in calls[board:] if call.can_alight)]
        return Location.of_stop(network, served[-1].stop)
    stage = guide.stages[0]
    if run := cancelled_run(network, stage):
        return Location.of_stop(network, run.calls[stage.known_passed or stage.run.board].stop)
    return None


def _whereabouts(
    network: Network, guide: Guide, now: datetime, *, has_ride: bool
) -> tuple[Place | Point, datetime]:
    if guide.aboard and has_ride:  # which a new timetable lacks, though they are still on it
        stage = guide.stages[0]
        return stage.alights_at.resolve(network), max(now, stage.arrival)
    if fix := guide.trusted_fix(now):
        return fix.point, now
    stage = guide.stages[0]
    start: Location = guide.origin or stage.boards_at
    walk = timedelta(seconds=0 if guide.origin else stage.change_seconds)
    return start.resolve(network), max(now, guide.free_at + walk)


def _from_aboard(
    network: Network, guide: Guide, riding: Timed, passed: int, now: datetime
) -> NewWay | None:
    """The stop still to come from which they arrive soonest."""
    goal, calls = guide.destination.resolve(network), riding.run.calls
    onward = [at for at in range(passed + 1, len(calls)) if calls[at].can_alight]
    planned = riding.stage.run.alight
    ways = []
    for at in sorted(onward, key=lambda at: abs(at - planned))[:MOST_STOPS_TRIED]:
        call = calls[at]
        if isinstance(goal, Place) and call.stop in goal.stops:
            ways.append((call.arrival, 0, at, NewWay(None, at)))
            continue
        stop = Place(name="", stops=(call.stop,), point=network.stops[call.stop].point)
        ready = max(call.arrival, now) + timedelta(seconds=network.settings.change_seconds)
        if journey := _best(network, guide, stop, ready):
            ways.append((journey.arrival, len(journey.rides), at, NewWay(journey, at)))
    return min(ways)[-1] if ways else None


def _best(network: Network, guide: Guide, start: Place | Point, time: datetime) -> Journey | None:
    own = guide.preferences
    query = Query(
        start,
        guide.destination.resolve(network),
        network.localise(time),
        prefer=own.prefer,
        max_transfers=max(own.max_transfers, 1),
        filters=own.filters(network),
    )
    return next(iter(plan(network, query).journeys), None)
