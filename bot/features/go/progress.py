"""Where a rider has got to, by the clock and live times, and by their position where it is good."""

from datetime import datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple

from bot.features.go.course import AT_STOP_METRES, along, is_on_shape
from bot.features.go.guide import Fix, Guide, Stage
from bot.features.go.timing import Timed, cancelled_run, slip, timed_stage
from routing import Network
from routing.planning.runs import find_run
from routing.walking.model import DETOUR

UNDER_WAY_METRES = 250  # further than this along a line, nobody is still waiting for it
STRAYED_METRES = 800  # further than any bend or diversion would take a vehicle
BRISK_WALK, SLOWEST_RIDE = 2, 2.5  # metres a second
# How long after its time a rider who is still at the stop has missed a vehicle.
MISSED_AFTER_LIVE = timedelta(seconds=90)
MISSED_AFTER_TIMETABLE = timedelta(minutes=5)  # it may just be late
MISSED_STOP_WATCH = timedelta(minutes=10)
LAST_STOP_WATCH = timedelta(minutes=3)  # long enough to see that they were carried past it
LONGEST_HOLD = timedelta(minutes=20)  # of a timed transfer; feeds give none, but there is one
LAST_WALK_GRACE = timedelta(minutes=20)
LEAST_NOTICE = timedelta(minutes=10)  # that they are too far from the stop
LIVE_JITTER = timedelta(minutes=1)
LEAST_SLIP_SECONDS = 90  # positions and timetables differ by this much all the time


class Trouble(Enum):
    GONE = auto()  # a run is cancelled, or will not call where it is needed
    CONNECTION = auto()
    MISSED_VEHICLE = auto()
    MISSED_STOP = auto()
    STRAYED = auto()
    EARLIER_VEHICLE = auto()  # so they may make an earlier connection too
    OTHER_VEHICLE = auto()
    ASKED = auto()  # for a new way from where they are
    SAID_MISSED = auto()  # by the rider, perhaps before it has left


class Progress(NamedTuple):
    stages: list[Timed]  # those still to finish, as far as they work
    arrival: datetime
    passed: int = 0  # aboard: the position of the last call that the vehicle has left
    trouble: Trouble | None = None
    troubled: Stage | None = None
    too_far_metres: float = 0  # from the next ride's stop, if they cannot walk there in time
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
    _take_back_guesses(network, guide, now)
    while guide.stages and (first := timed_stage(network, guide.stages[0])):
        if not guide.aboard and not first.boarding.can_board:
            break
        if fix and not guide.aboard and now < first.boarding.departure:
            _measure_walk(network, guide, first, fix)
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
        if first.run.is_live or (fix and first.stage.seen_aboard):
            first.stage.known_passed = passed
        if passed < first.stage.run.alight or not first.alighting.can_alight:
            break
        guide.left_stage, guide.aboard = guide.stages.pop(0), False
        guide.free_at = min(first.alighting.arrival, now)
        guide.told.clear()
    if guide.has_left:
        guide.origin = None
    progress = _ahead(network, guide, fix, now)._replace(passed=passed)
    if fix and progress.stages and not guide.aboard:
        metres = _too_far_metres(network, guide, progress.stages[0], fix, now)
        return progress._replace(too_far_metres=metres)
    return progress


def is_riding(before: Fix, fix: Fix) -> bool:
    """Whether they have gone from one position to the other faster than on foot."""
    seconds = (fix.taken_at - before.taken_at).total_seconds()
    doubt = (before.accuracy_metres or 0) + (fix.accuracy_metres or 0)
    metres = before.point.metres_to(fix.point) - doubt
    is_sound = before.is_trusted(before.taken_at)
    return is_sound and metres > max(SLOWEST_RIDE * seconds, AT_STOP_METRES / 2)


def _take_back_guesses(network: Network, guide: Guide, now: datetime) -> None:
    """Getting off or on that only the clock spoke for, where live data now speaks against it."""
    is_seen_since = any(stage.seen_aboard for stage in guide.stages[:1])
    if (left := guide.left_stage) and not (left.seen_off or is_seen_since):
        timed = timed_stage(network, left)
        is_late = timed and timed.run.is_live and timed.alighting.arrival > now + LIVE_JITTER
        never_ran = not guide.aboard and left.known_passed is None and cancelled_run(network, left)
        if is_late or never_ran:
            guide.stages.insert(0, left)
            guide.left_stage, guide.aboard, guide.told = None, True, ["leave"]
            if timed and timed.passed_by(now) == left.run.alight - 1:
                guide.told.append("alight")  # it is still the next stop, as they were told
    stage = guide.stages[0] if guide.aboard else None
    if stage is None or stage.seen_aboard or stage.stays_aboard:
        return
    if (timed := timed_stage(network, stage)) is None:
        return
    is_closed = not timed.boarding.can_board and stage.known_passed is None
    if is_closed or (timed.run.is_live and timed.boarding.departure > now):
        guide.aboard, guide.told, stage.known_passed = False, ["leave"], None


def _measure_walk(network: Network, guide: Guide, first: Timed, fix: Fix) -> None:
    """They may be further from the stop than the place that the journey starts at."""
    stage, stop = first.stage, network.stops[first.boarding.stop].point
    metres = stop.metres_to(fix.point) if stop else 0
    extra = round(metres * DETOUR / guide.preferences.walking_speed) - stage.walk_seconds
    stage.extra_walk_seconds = (
        extra if metres > AT_STOP_METRES and extra > LEAST_SLIP_SECONDS else 0
    )


def _too_far_metres(network: Network, guide: Guide, first: Timed, fix: Fix, now: datetime) -> float:
    """Even as the crow flies. Until it is time to leave, they may yet come some other way."""
    stop, leaves = network.stops[first.boarding.stop].point, first.boarding.departure
    if stop is None or first.stage.headway or first.stage.waits:
        return 0
    is_due = min(first.leave_at, leaves - LEAST_NOTICE) <= now < leaves
    metres = stop.metres_to(fix.point)
    reach = AT_STOP_METRES + guide.preferences.walking_speed * (leaves - now).total_seconds()
    is_too_far = is_due and metres > max(reach, UNDER_WAY_METRES)
    return metres if is_too_far else 0


def _is_under_way(network: Network, first: Timed, fix: Fix) -> bool:
    hops, stop = along(network, first.ridden, fix.point), network.stops[first.boarding.stop].point
    is_clear = not stop or stop.metres_to(fix.point) > UNDER_WAY_METRES
    return bool(hops) and (is_clear or hops == len(first.ridden) - 1)


def _is_waiting(network: Network, first: Timed, fix: Fix) -> bool:
    """At the stop, or still on the walk to it."""
    stage, stop = first.stage, network.stops[first.boarding.stop].point
    if stop is None or stage.seen_aboard or stage.stays_aboard:
        return False
    walk_seconds = stage.walk_seconds + stage.extra_walk_seconds
    on_foot = stop.metres_to(fix.point) <= UNDER_WAY_METRES + BRISK_WALK * walk_seconds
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
        slip(first, max(late + timedelta(minutes=1), timedelta()))  # they take the next
        return False
    return late > (MISSED_AFTER_LIVE if first.run.is_live else MISSED_AFTER_TIMETABLE)


def _ride_on(network: Network, first: Timed, fix: Fix | None, now: datetime) -> tuple[Timed, int]:
    """With the position of the last call passed, which is the stage's own end once it is over."""
    board, alight = first.stage.run.board, first.stage.run.alight
    calls = first.run.calls
    hops = along(network, first.ridden, fix.point) if fix else None
    if fix is None or hops is None:
        is_over = now >= first.alighting.arrival
        return first, alight if is_over else min(first.passed_by(now), alight - 1)
    passed, first.stage.seen_aboard = board + int(hops), True
    if passed == alight:
        first.stage.seen_off = True
        return slip(first, fix.taken_at - first.alighting.arrival), alight
    start, end = calls[passed].departure, calls[passed + 1].arrival
    behind = fix.taken_at - (start + (end - start) * (hops % 1))
    if abs(behind.total_seconds()) >= LEAST_SLIP_SECONDS and not first.run.is_live:
        first = slip(first, behind)
    return first, passed


def _riding_early(network: Network, guide: Guide, before: Fix, fix: Fix) -> Progress | None:
    """Going along the next ride's way before its time, and faster than on foot."""
    if guide.aboard or not guide.stages or not is_riding(before, fix):
        return None
    stage = guide.stages[0]
    if (first := timed_stage(network, stage)) is None or fix.taken_at >= first.boarding.departure:
        return None
    was, now = (along(network, first.ridden, each.point) for each in (before, fix))
    if was is None or now is None or now <= was or not _is_under_way(network, first, fix):
        return None
    guide.aboard = guide.has_left = stage.is_earlier = True
    first, passed = _ride_on(network, timed_stage(network, stage) or first, fix, fix.taken_at)
    if len(guide.stages) == 1:
        return None  # there is no connection to plan again
    passed = min(passed, stage.run.alight - 1)
    return Progress([first], fix.taken_at, passed, Trouble.EARLIER_VEHICLE, stage)


def _has_strayed(network: Network, guide: Guide, fix: Fix) -> bool:
    """Far from every ride that is left, and from the walks at their ends."""
    for stage in guide.stages:
        if (timed := timed_stage(network, stage)) is None:
            return False
        stops = [network.stops[call.stop].point for call in timed.ridden]
        if any(stop is None or stop.metres_to(fix.point) < STRAYED_METRES for stop in stops):
            return False
        if along(network, timed.ridden, fix.point, STRAYED_METRES) is not None:
            return False
        if is_on_shape(network, timed.run.trip, timed.ridden, fix.point):
            return False
    goal, walk = guide.destination.point, BRISK_WALK * guide.last_walk_seconds
    return not (goal and goal.metres_to(fix.point) < max(walk, STRAYED_METRES))


def _carried_past(network: Network, guide: Guide, fix: Fix) -> Progress | None:
    """Further along the vehicle's way from their stop than they could have walked."""
    stage = guide.stages[0] if guide.aboard else guide.left_stage
    if stage is None or (timed := timed_stage(network, stage)) is None:
        return None
    since = fix.taken_at - (timed.alighting.arrival if guide.aboard else guide.free_at)
    stop = network.stops[timed.alighting.stop].point
    following = guide.stages[1:] if guide.aboard else guide.stages
    if stop is None or since > MISSED_STOP_WATCH:
        return None
    if stop.metres_to(fix.point) < UNDER_WAY_METRES + BRISK_WALK * max(since.total_seconds(), 0):
        return None
    calls, alight = timed.run.calls, stage.run.alight
    hops = along(network, calls[alight:], fix.point)
    if not hops or along(network, timed.ridden, fix.point) is not None:
        return None
    if following and _may_be_on(network, following[0], fix):
        return None
    return past_their_stop(timed, alight + int(hops), fix.taken_at)


def past_their_stop(timed: Timed, passed: int, now: datetime) -> Progress:
    calls = timed.run.calls
    passed = min(passed, len(calls) - 2)
    timed = slip(timed, max(now - calls[passed + 1].arrival, timedelta()))
    return Progress([timed], now, passed, Trouble.MISSED_STOP, timed.stage)


def _may_be_on(network: Network, stage: Stage, fix: Fix) -> bool:
    """The next ride may well go down the same street."""
    if (timed := timed_stage(network, stage)) is None:
        return False
    could_have_left = timed.boarding.departure - timedelta(seconds=stage.headway or 60)
    return fix.taken_at >= could_have_left and along(network, timed.ridden, fix.point) is not None


def _ahead(network: Network, guide: Guide, fix: Fix | None, now: datetime) -> Progress:
    """Whether the rest still works, and when it ends."""
    stages: list[Timed] = []
    free_at = guide.free_at
    for number, stage in enumerate(guide.stages):
        riding = guide.aboard and not number
        if stage.waits and number:
            stage.slip_seconds = 0  # the ride before may have made up time
        timed = timed_stage(network, stage)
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
            timed = slip(timed, short + timedelta(seconds=(stage.headway or 0) // 2))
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
