"""Where a rider has got to, by the clock and live times, and by their position where it is good."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from enum import Enum, auto
from itertools import pairwise
from math import cos, radians
from typing import NamedTuple

from bot.features.go.guide import Fix, Guide, Stage
from routing import Network, Point
from routing.planning.runs import Run, RunCall, find_run

AT_STOP_METRES = 120
UNDER_WAY_METRES = 250  # further than this along a line, nobody is still waiting for it
OFF_LINE_METRES = 200  # or a share of the hop, since roads bend between stops:
OFF_LINE_SHARE = 0.4
STRAYED_METRES = 800  # further than any bend or diversion would take a vehicle
BRISK_WALK, SLOWEST_RIDE = 2, 2.5  # metres a second
# How long after its time a rider who is still at the stop has missed a vehicle.
MISSED_AFTER_LIVE = timedelta(seconds=90)
MISSED_AFTER_TIMETABLE = timedelta(minutes=5)  # it may just be late
MISSED_STOP_WATCH = timedelta(minutes=10)
LAST_STOP_WATCH = timedelta(minutes=3)  # long enough to see that they were carried past it
LONGEST_HOLD = timedelta(minutes=20)  # of a timed transfer; feeds give none, but there is one
LAST_WALK_GRACE = timedelta(minutes=20)
LEAST_SLIP_SECONDS = 90  # positions and timetables differ by this much all the time


class Trouble(Enum):
    GONE = auto()  # a run is cancelled, or will not call where it is needed
    CONNECTION = auto()
    MISSED_VEHICLE = auto()
    MISSED_STOP = auto()
    STRAYED = auto()
    EARLIER_VEHICLE = auto()  # so they may make an earlier connection too
    SAID_MISSED = auto()  # by the rider, perhaps before it has left


class Timed(NamedTuple):
    """A stage with its run's calls as they now stand, the rider's slip included."""

    stage: Stage
    run: Run

    @property
    def boarding(self) -> RunCall:
        return self.run.calls[self.stage.run.board]

    @property
    def alighting(self) -> RunCall:
        return self.run.calls[self.stage.run.alight]

    @property
    def leave_at(self) -> datetime:
        """For a line that runs by headway, the usual wait is part of the way."""
        return self.boarding.departure - timedelta(
            seconds=self.stage.walk_seconds + (self.stage.headway or 0) // 2
        )


class Progress(NamedTuple):
    stages: list[Timed]  # those still to finish, as far as they work
    arrival: datetime
    passed: int = 0  # aboard: the position of the last call that the vehicle has left
    trouble: Trouble | None = None
    troubled: Stage | None = None
    has_arrived: bool = False
    is_over: bool = False  # they have arrived, and nothing is left to watch for


def advance(network: Network, guide: Guide, now: datetime, before: Fix | None = None) -> Progress:
    """Moves the guide on to now, dropping the stages that are over.

    `before` is the position that the guide's has just replaced.
    """
    fix = guide.trusted_fix(now)
    if fix and (carried := _carried_past(network, guide, fix)):
        return carried
    if fix and before and (early := _riding_early(network, guide, before, fix)):
        return early
    passed = 0
    while guide.stages and (first := _timed(network, guide.stages[0])):
        if not guide.aboard and not first.boarding.can_board:
            break
        waits = fix is not None and _is_waiting(network, first, fix)
        if waits or not (guide.aboard or _has_boarded(network, guide, first, fix, now)):
            guide.aboard = False
            if fix and waits and _has_missed(first, fix):
                return Progress([], now, trouble=Trouble.MISSED_VEHICLE, troubled=first.stage)
            guide.has_left |= now >= first.leave_at
            break
        if fix and _has_strayed(network, guide, fix):
            guide.aboard = False
            return Progress([], now, trouble=Trouble.STRAYED, troubled=first.stage)
        guide.aboard = guide.has_left = True
        first, passed = _ride_on(network, first, fix, now)
        if passed < first.stage.run.alight or not first.alighting.can_alight:
            break
        guide.left_stage, guide.aboard = guide.stages.pop(0), False
        guide.free_at = min(first.alighting.arrival, now)
        guide.told.clear()
    if guide.has_left:
        guide.origin = None
    return _ahead(network, guide, fix, now)._replace(passed=passed)


def _timed(network: Network, stage: Stage) -> Timed | None:
    if stage.is_earlier:
        network = network.scheduled or network
    if (run := find_run(network, stage.run)) is None:
        return None
    if run.is_live:
        stage.slip_seconds = 0  # the vehicle's own times are better than ours
    return _slipped(Timed(stage, run), stage.slip_seconds)


def _slipped(timed: Timed, seconds: int) -> Timed:
    later = timedelta(seconds=seconds)
    calls = timed.run.calls
    if seconds:
        calls = tuple(
            call._replace(arrival=call.arrival + later, departure=call.departure + later)
            for call in calls
        )
    timed.stage.arrival = calls[timed.stage.run.alight].arrival
    return Timed(timed.stage, timed.run._replace(calls=calls))


def _slip(timed: Timed, behind: timedelta) -> Timed:
    timed.stage.slip_seconds += round(behind.total_seconds())
    return _slipped(timed, round(behind.total_seconds()))


def _is_under_way(network: Network, first: Timed, fix: Fix) -> bool:
    ridden = first.run.calls[first.stage.run.board : first.stage.run.alight + 1]
    along, stop = _along(network, ridden, fix.point), network.stops[first.boarding.stop].point
    is_clear = not stop or stop.metres_to(fix.point) > UNDER_WAY_METRES
    return bool(along) and (is_clear or along == len(ridden) - 1)


def _is_waiting(network: Network, first: Timed, fix: Fix) -> bool:
    """At the stop, or still on the walk to it."""
    stage, stop = first.stage, network.stops[first.boarding.stop].point
    if stop is None or stage.seen_aboard or stage.stays_aboard:
        return False
    on_foot = stop.metres_to(fix.point) <= UNDER_WAY_METRES + BRISK_WALK * stage.walk_seconds
    return on_foot and not _is_under_way(network, first, fix)


def _has_boarded(
    network: Network, guide: Guide, first: Timed, fix: Fix | None, now: datetime
) -> bool:
    stage, leaves = first.stage, first.boarding.departure
    if stage.stays_aboard:
        return True
    if fix and _is_under_way(network, first, fix):
        # Half a headway is the usual wait, and theirs may have been none.
        return fix.taken_at >= leaves - timedelta(seconds=(stage.headway or 0) // 2)
    ready = _ready_at(guide.free_at, stage)
    in_time = guide.left_stage is None or ready <= leaves
    in_time |= ready <= now and _is_held(first, ready, now)
    return now >= leaves and (in_time or bool(stage.headway))


def _is_held(timed: Timed, ready: datetime, now: datetime) -> bool:
    """Whether a timed transfer waits until then. Live data may show that it did not."""
    leaves = timed.boarding.departure
    has_gone = timed.run.is_live and now > leaves + MISSED_AFTER_LIVE
    return timed.stage.waits and ready <= leaves + LONGEST_HOLD and not has_gone


def _has_missed(first: Timed, fix: Fix) -> bool:
    late = fix.taken_at - first.boarding.departure
    if first.stage.headway:
        _slip(first, max(late + timedelta(minutes=1), timedelta()))  # they take the next
        return False
    return late > (MISSED_AFTER_LIVE if first.run.is_live else MISSED_AFTER_TIMETABLE)


def _ride_on(network: Network, first: Timed, fix: Fix | None, now: datetime) -> tuple[Timed, int]:
    """With the position of the last call passed, which is the stage's own end once it is over."""
    board, alight = first.stage.run.board, first.stage.run.alight
    calls = first.run.calls
    along = _along(network, calls[board : alight + 1], fix.point) if fix else None
    if fix is None or along is None:
        if now >= first.alighting.arrival:
            return first, alight
        return first, max(
            at for at in range(board, alight) if at == board or calls[at].departure <= now
        )
    passed, first.stage.seen_aboard = board + int(along), True
    if passed == alight:
        return _slip(first, fix.taken_at - first.alighting.arrival), alight
    start, end = calls[passed].departure, calls[passed + 1].arrival
    behind = fix.taken_at - (start + (end - start) * (along % 1))
    if abs(behind.total_seconds()) >= LEAST_SLIP_SECONDS and not first.run.is_live:
        first = _slip(first, behind)
    return first, passed


def _riding_early(network: Network, guide: Guide, before: Fix, fix: Fix) -> Progress | None:
    """Going along the next ride's way before its time, and faster than on foot."""
    if guide.aboard or not guide.stages or not before.is_trusted(before.taken_at):
        return None
    seconds = (fix.taken_at - before.taken_at).total_seconds()
    doubt = (before.accuracy_metres or 0) + (fix.accuracy_metres or 0)
    if before.point.metres_to(fix.point) - doubt <= max(SLOWEST_RIDE * seconds, AT_STOP_METRES / 2):
        return None
    stage = guide.stages[0]
    if (first := _timed(network, stage)) is None or fix.taken_at >= first.boarding.departure:
        return None
    ridden = first.run.calls[stage.run.board : stage.run.alight + 1]
    was, now = (_along(network, ridden, each.point) for each in (before, fix))
    if was is None or now is None or now <= was or not _is_under_way(network, first, fix):
        return None
    guide.aboard = guide.has_left = stage.is_earlier = True
    first, passed = _ride_on(network, _timed(network, stage) or first, fix, fix.taken_at)
    if len(guide.stages) == 1:
        return None  # there is no connection to plan again
    passed = min(passed, stage.run.alight - 1)
    return Progress([first], fix.taken_at, passed, Trouble.EARLIER_VEHICLE, stage)


def _has_strayed(network: Network, guide: Guide, fix: Fix) -> bool:
    """Far from every ride that is left, and from the walks at their ends."""
    for stage in guide.stages:
        if (timed := _timed(network, stage)) is None:
            return False
        ridden = timed.run.calls[stage.run.board : stage.run.alight + 1]
        stops = [network.stops[call.stop].point for call in ridden]
        if any(stop is None or stop.metres_to(fix.point) < STRAYED_METRES for stop in stops):
            return False
        if _along(network, ridden, fix.point, STRAYED_METRES) is not None:
            return False
    goal, walk = guide.destination.point, BRISK_WALK * guide.last_walk_seconds
    return not (goal and goal.metres_to(fix.point) < max(walk, STRAYED_METRES))


def _carried_past(network: Network, guide: Guide, fix: Fix) -> Progress | None:
    """Further along the vehicle's way from their stop than they could have walked."""
    stage = guide.stages[0] if guide.aboard else guide.left_stage
    if stage is None or (timed := _timed(network, stage)) is None:
        return None
    since = fix.taken_at - (timed.alighting.arrival if guide.aboard else guide.free_at)
    stop = network.stops[timed.alighting.stop].point
    following = guide.stages[1:] if guide.aboard else guide.stages
    if stop is None or since > MISSED_STOP_WATCH:
        return None
    if stop.metres_to(fix.point) < UNDER_WAY_METRES + BRISK_WALK * max(since.total_seconds(), 0):
        return None
    calls, (board, alight) = timed.run.calls, (stage.run.board, stage.run.alight)
    along = _along(network, calls[alight:], fix.point)
    if not along or _along(network, calls[board : alight + 1], fix.point) is not None:
        return None
    if following and _may_be_on(network, following[0], fix):
        return None
    passed = min(alight + int(along), len(calls) - 2)
    timed = _slip(timed, max(fix.taken_at - calls[passed + 1].arrival, timedelta()))
    return Progress([timed], fix.taken_at, passed, Trouble.MISSED_STOP, stage)


def _may_be_on(network: Network, stage: Stage, fix: Fix) -> bool:
    """The next ride may well go down the same street."""
    if (timed := _timed(network, stage)) is None:
        return False
    could_have_left = timed.boarding.departure - timedelta(seconds=stage.headway or 60)
    ridden = timed.run.calls[stage.run.board : stage.run.alight + 1]
    return fix.taken_at >= could_have_left and _along(network, ridden, fix.point) is not None


def _ahead(network: Network, guide: Guide, fix: Fix | None, now: datetime) -> Progress:
    """Whether the rest still works, and when it ends."""
    stages: list[Timed] = []
    free_at = guide.free_at
    for number, stage in enumerate(guide.stages):
        riding = guide.aboard and not number
        if stage.waits and number:
            stage.slip_seconds = 0  # the ride before may have made up time
        timed = _timed(network, stage)
        if timed is None or not (timed.alighting.can_alight or _carries_on(guide, number)):
            return Progress(
                [*stages, timed] if timed and riding else stages, now, 0, Trouble.GONE, stage
            )
        if not (riding or timed.boarding.can_board or stage.stays_aboard):
            return Progress(stages, now, 0, Trouble.GONE, stage)
        ready = _ready_at(free_at, stage)
        short = ready - timed.boarding.departure
        if short > timedelta() and not riding and (number or guide.left_stage):
            if not (stage.headway or stage.stays_aboard or _is_held(timed, ready, now)):
                return Progress(stages, now, 0, Trouble.CONNECTION, stage)
            timed = _slip(timed, short + timedelta(seconds=(stage.headway or 0) // 2))
        stages.append(timed)
        free_at = timed.alighting.arrival
    arrival = free_at + timedelta(seconds=guide.last_walk_seconds)
    goal = guide.destination.point
    arrived = now >= arrival
    if fix and goal and guide.last_walk_seconds:
        arrived = goal.metres_to(fix.point) <= AT_STOP_METRES or now >= arrival + LAST_WALK_GRACE
    arrived &= not stages
    is_watched = fix and now < free_at + LAST_STOP_WATCH and _runs_on(network, guide.left_stage)
    return Progress(stages, arrival, has_arrived=arrived, is_over=arrived and not is_watched)


def _runs_on(network: Network, stage: Stage | None) -> bool:
    """Beyond the stop where the rider gets off."""
    run = find_run(network, stage.run) if stage else None
    return bool(stage and run and stage.run.alight < len(run.calls) - 1)


def _carries_on(guide: Guide, number: int) -> bool:
    return any(stage.stays_aboard for stage in guide.stages[number + 1 : number + 2])


def _ready_at(free_at: datetime, stage: Stage) -> datetime:
    return free_at + timedelta(seconds=stage.change_seconds)


def _along(
    network: Network, calls: Sequence[RunCall], point: Point, within: float = OFF_LINE_METRES
) -> float | None:
    """How many hops along these calls the point is; None if it is not on their way."""
    stops = [network.stops[call.stop].point for call in calls]
    last = stops[-1]
    if last and last.metres_to(point) <= AT_STOP_METRES and not _is_nearer(stops[:-1], last, point):
        return len(stops) - 1
    fits = []
    for hop, (start, end) in enumerate(pairwise(stops)):
        if start and end:
            share = _share_of_hop(start, end, point)
            nearest = Point(*(a + (b - a) * share for a, b in zip(start, end, strict=True)))
            off, beyond = nearest.metres_to(point), share == 1 and hop == len(stops) - 2
            if off <= max(within, OFF_LINE_SHARE * start.metres_to(end)) and not beyond:
                fits.append((off, hop + share))
    return min(fits)[1] if fits else None


def _is_nearer(others: Sequence[Point | None], stop: Point, point: Point) -> bool:
    return any(other and other.metres_to(point) < stop.metres_to(point) for other in others)


def _share_of_hop(start: Point, end: Point, point: Point) -> float:
    """Of the straight line between two stops, where it passes nearest to the point."""
    east = cos(radians(start.lat))
    hop, aside = (
        complex(each.lat - start.lat, (each.lon - start.lon) * east) for each in (end, point)
    )
    return min(max((aside / hop).real, 0), 1) if hop else 0
