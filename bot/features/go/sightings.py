"""What a rider's position shows of them: waiting, riding, left behind or astray."""

from datetime import datetime, timedelta

from bot.features.go.course import AT_STOP_METRES, AT_THE_POLE_METRES, along, is_on_shape
from bot.features.go.guide import Fix, Guide, Stage
from bot.features.go.timing import Timed, slip, timed_stage
from routing import Network
from routing.planning.runs import RunCall
from routing.walking.model import DETOUR

UNDER_WAY_METRES = 250  # further than this along a line, nobody is still waiting for it
STRAYED_METRES = 800  # further than any bend or diversion would take a vehicle
BRISK_WALK, SLOWEST_RIDE = 2, 2.5  # metres a second
# How long after its time a rider who is still at the stop has missed a vehicle.
MISSED_AFTER_LIVE = timedelta(seconds=90)
MISSED_AFTER_TIMETABLE = timedelta(minutes=5)  # it may just be late
CRAWLING_AWAY = timedelta(minutes=4)  # more, if they may be aboard and in traffic
LEAST_NOTICE = timedelta(minutes=10)  # that they are too far from the stop
OFF_LINE_WATCH = timedelta(minutes=3)  # longer than a vehicle on a diversion stands still
LEAST_SLIP_SECONDS = 90  # positions and timetables differ by this much all the time


def is_riding(before: Fix, fix: Fix) -> bool:
    """Whether they have gone from one position to the other faster than on foot."""
    seconds = (fix.taken_at - before.taken_at).total_seconds()
    doubt = (before.accuracy_metres or 0) + (fix.accuracy_metres or 0)
    metres = before.point.metres_to(fix.point) - doubt
    is_sound = before.is_trusted(before.taken_at)
    return is_sound and metres > max(SLOWEST_RIDE * seconds, AT_STOP_METRES / 2)


def measure_walk(network: Network, guide: Guide, first: Timed, fix: Fix) -> None:
    """They may be further from the stop than the place that the journey starts at."""
    stage, metres = first.stage, metres_from(network, first.boarding, fix)
    extra = round(metres * DETOUR / guide.preferences.walking_speed) - stage.walk_seconds
    stage.extra_walk_seconds = (
        extra if metres > AT_STOP_METRES and extra > LEAST_SLIP_SECONDS else 0
    )


def metres_out_of_reach(
    network: Network, guide: Guide, first: Timed, fix: Fix, now: datetime
) -> float:
    """Even as the crow flies. Until it is time to leave, they may yet come some other way."""
    stop, leaves = network.stops[first.boarding.stop].point, first.boarding.departure
    if stop is None or first.stage.headway or first.stage.waits:
        return 0
    is_due = min(first.leave_at, leaves - LEAST_NOTICE) <= now < leaves
    metres = stop.metres_to(fix.point)
    reach = AT_STOP_METRES + guide.preferences.walking_speed * (leaves - now).total_seconds()
    is_too_far = is_due and metres > max(reach, UNDER_WAY_METRES)
    return metres if is_too_far else 0


def is_under_way(network: Network, first: Timed, fix: Fix) -> bool:
    hops, stop = along(network, first.ridden, fix.point), network.stops[first.boarding.stop].point
    is_clear = not stop or stop.metres_to(fix.point) > UNDER_WAY_METRES
    return bool(hops) and (is_clear or hops == len(first.ridden) - 1)


def is_waiting(network: Network, first: Timed, fix: Fix) -> bool:
    """At the stop, or still on the walk to it."""
    stage, stop = first.stage, network.stops[first.boarding.stop].point
    if stop is None or stage.seen_aboard or stage.stays_aboard:
        return False
    walk_seconds = stage.walk_seconds + stage.extra_walk_seconds
    on_foot = stop.metres_to(fix.point) <= UNDER_WAY_METRES + BRISK_WALK * walk_seconds
    return on_foot and not is_under_way(network, first, fix)


def has_missed(network: Network, first: Timed, fix: Fix) -> bool:
    late = fix.taken_at - first.boarding.departure
    if first.stage.headway:
        slip(first, max(late + timedelta(minutes=1), timedelta()))  # they take the next
        return False
    if metres_from(network, first.boarding, fix) > AT_THE_POLE_METRES and along(
        network, first.ridden, fix.point
    ):
        late -= CRAWLING_AWAY
    return late > (MISSED_AFTER_LIVE if first.run.is_live else MISSED_AFTER_TIMETABLE)


def has_got_off(network: Network, first: Timed, before: Fix | None, fix: Fix) -> bool:
    """Or never got on: off the vehicle's way for some minutes, and no faster than on foot."""
    stage = first.stage
    if before is None:
        return False
    is_placed = all(network.stops[call.stop].point for call in first.ridden)
    if (
        not is_placed
        or is_riding(before, fix)
        or metres_from(network, first.alighting, fix) < STRAYED_METRES / 2
        or along(network, first.ridden, fix.point) is not None
        or is_on_shape(network, first.run.trip, first.ridden, fix.point)
    ):
        stage.off_line_since = None
        return False
    stage.off_line_since = stage.off_line_since or fix.taken_at
    return fix.taken_at - stage.off_line_since >= OFF_LINE_WATCH


def has_strayed(network: Network, guide: Guide, fix: Fix) -> bool:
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


def may_be_on(network: Network, stage: Stage, fix: Fix) -> bool:
    """The next ride may well go down the same street."""
    if (timed := timed_stage(network, stage)) is None:
        return False
    could_have_left = timed.boarding.departure - timedelta(seconds=stage.headway or 60)
    return fix.taken_at >= could_have_left and along(network, timed.ridden, fix.point) is not None


def metres_from(network: Network, call: RunCall, fix: Fix) -> float:
    """0 for a stop that has no position."""
    stop = network.stops[call.stop].point
    return stop.metres_to(fix.point) if stop else 0
