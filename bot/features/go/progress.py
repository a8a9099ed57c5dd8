"""Where a rider has got to, by the clock and live times, and by their position where it is good."""

from datetime import datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple

from bot.features.go.course import AT_STOP_METRES, along, behind, is_on_shape
from bot.features.go.guide import Fix, Guide, Stage
from bot.features.go.sightings import (
    BRISK_WALK,
    LEAST_SLIP_SECONDS,
    MISSED_AFTER_LIVE,
    STRAYED_METRES,
    UNDER_WAY_METRES,
    has_got_off,
    has_missed,
    has_strayed,
    is_riding,
    is_under_way,
    is_waiting,
    may_be_on,
    measure_walk,
    metres_from,
    metres_out_of_reach,
)
from bot.features.go.timing import Timed, cancelled_run, slip, timed_stage
from routing import Network
from routing.planning.runs import find_run

MISSED_STOP_WATCH = timedelta(minutes=10)
LAST_STOP_WATCH = timedelta(minutes=3)  # long enough to see that they were carried past it
LONGEST_HOLD = timedelta(minutes=20)  # of a timed transfer; feeds give none, but there is one
LAST_WALK_GRACE = timedelta(minutes=20)
EARLY_RUNNING = timedelta(minutes=2)  # any earlier, and it is another vehicle
LIVE_JITTER = timedelta(minutes=1)
SLIP_DOUBT_SECONDS = 60


class Trouble(Enum):
    GONE = auto()  # a run is cancelled, or will not call where it is needed
    CONNECTION = auto()
    MISSED_VEHICLE = auto()
    MISSED_STOP = auto()
    STRAYED = auto()
    NOT_ABOARD = auto()
    EARLIER_VEHICLE = auto()  # so they may make an earlier connection too
    OTHER_VEHICLE = auto()
    ASKED = auto()  # for a new way from where they are
    REPORTED = auto()  # by the rider: they got on or off unforeseen, or want to go elsewhere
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
            measure_walk(network, guide, first, fix)
        waits = fix is not None and is_waiting(network, first, fix)
        if waits or not (guide.aboard or _has_boarded(network, guide, first, fix, now)):
            guide.aboard = False
            if fix and waits and has_missed(network, first, fix):
                return Progress([], now, trouble=Trouble.MISSED_VEHICLE, troubled=first.stage)
            guide.has_left |= now >= first.leave_at
            break
        if fix and has_strayed(network, guide, fix):
            guide.aboard = False
            return Progress([], now, trouble=Trouble.STRAYED, troubled=first.stage)
        if fix and has_got_off(network, first, before, fix):
            guide.aboard = False
            return Progress([], now, trouble=Trouble.NOT_ABOARD, troubled=first.stage)
        guide.aboard = guide.has_left = True
        first, passed = _ride_on(network, first, fix, now)
        if passed < first.stage.run.alight or not first.alighting.can_alight:
            break
        guide.left_stage, guide.aboard = guide.stages.pop(0), False
        guide.free_at = min(first.alighting.arrival, now)
        guide.told.clear()
    if guide.has_left:
        guide.origin = None
    progress = _ahead(network, guide, fix, now)._replace(passed=passed)
    if fix and progress.stages and not (guide.aboard or (before and is_riding(before, fix))):
        metres = metres_out_of_reach(network, guide, progress.stages[0], fix, now)
        return progress._replace(too_far_metres=metres)
    return progress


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


def _has_boarded(
    network: Network, guide: Guide, first: Timed, fix: Fix | None, now: datetime
) -> bool:
    stage, leaves = first.stage, first.boarding.departure
    if stage.stays_aboard:
        return True
    if fix and is_under_way(network, first, fix):
        # Half a headway is the usual wait, and theirs may have been none.
        return fix.taken_at >= leaves - timedelta(seconds=(stage.headway or 0) // 2)
    ready = _ready_at(guide.free_at, stage, guide.left_stage)
    in_time = guide.left_stage is None or ready <= leaves
    in_time |= ready <= now and _is_held(first, ready, now)
    return now >= leaves and (in_time or bool(stage.headway))


def _is_held(timed: Timed, ready: datetime, now: datetime) -> bool:
    """Whether a timed transfer waits until then. Live data may show that it did not."""
    leaves = timed.boarding.departure
    has_gone = timed.run.is_live and now > leaves + MISSED_AFTER_LIVE
    return timed.stage.waits and ready <= leaves + LONGEST_HOLD and not has_gone


def _ride_on(network: Network, first: Timed, fix: Fix | None, now: datetime) -> tuple[Timed, int]:
    """With the position of the last call passed, which is the stage's own end once it is over."""
    board, alight = first.stage.run.board, first.stage.run.alight
    hops = along(network, first.ridden, fix.point, time=fix.taken_at) if fix else None
    if fix is None or hops is None:
        is_far = fix and metres_from(network, first.alighting, fix) > STRAYED_METRES
        is_over = now >= first.alighting.arrival and not is_far
        passed = alight if is_over else min(first.passed_by(now), alight - 1)
        if first.run.is_live:
            first.stage.known_passed = passed
        return first, passed
    passed, first.stage.seen_aboard = board + int(hops), True
    is_on_a_loop = passed < (first.stage.known_passed or 0)  # which says nothing of its lateness
    first.stage.known_passed = max(passed, first.stage.known_passed or 0)
    if passed == alight:
        first.stage.seen_off = True
        return slip(first, fix.taken_at - first.alighting.arrival), alight
    late = behind(first.ridden, hops, fix.taken_at)
    if abs(late.total_seconds()) >= LEAST_SLIP_SECONDS and not (first.run.is_live or is_on_a_loop):
        first = slip(first, late)
    return first, passed


def _riding_early(network: Network, guide: Guide, before: Fix, fix: Fix) -> Progress | None:
    """Going along the next ride's way before its time, and faster than on foot."""
    if guide.aboard or not guide.stages or not is_riding(before, fix):
        return None
    stage = guide.stages[0]
    if (first := timed_stage(network, stage)) is None or fix.taken_at >= first.boarding.departure:
        return None
    was, now = (along(network, first.ridden, each.point) for each in (before, fix))
    if was is None or now is None or now <= was or not is_under_way(network, first, fix):
        return None
    guide.aboard = guide.has_left = True
    if fix.taken_at >= first.boarding.departure - EARLY_RUNNING:
        stage.seen_aboard = True
        return None
    stage.is_earlier = True
    first, passed = _ride_on(network, timed_stage(network, stage) or first, fix, fix.taken_at)
    if len(guide.stages) == 1:
        return None  # there is no connection to plan again
    passed = min(passed, stage.run.alight - 1)
    return Progress([first], fix.taken_at, passed, Trouble.EARLIER_VEHICLE, stage)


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
    # The road to a stop may loop round, past where the vehicle goes afterwards.
    if guide.aboard and (
        since < timedelta() or is_on_shape(network, timed.run.trip, timed.ridden, fix.point)
    ):
        return None
    if following and may_be_on(network, following[0], fix):
        return None
    return past_their_stop(timed, alight + int(hops), fix.taken_at)


def past_their_stop(timed: Timed, passed: int, now: datetime) -> Progress:
    calls = timed.run.calls
    passed = min(passed, len(calls) - 2)
    timed = slip(timed, max(now - calls[passed + 1].arrival, timedelta()))
    return Progress([timed], now, passed, Trouble.MISSED_STOP, timed.stage)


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
        ready = _ready_at(free_at, stage, guide.stages[number - 1] if number else guide.left_stage)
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


def _ready_at(free_at: datetime, stage: Stage, before: Stage | None) -> datetime:
    """A time worked out from positions is rough, and gets the benefit of the doubt."""
    doubt = min(max(before.slip_seconds, 0), SLIP_DOUBT_SECONDS) if before else 0
    return free_at + timedelta(seconds=stage.change_seconds - doubt)
