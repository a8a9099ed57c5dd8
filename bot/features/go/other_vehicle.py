"""A position off the rider's route: a phone's error, or a vehicle boarded by mistake."""

from collections.abc import Iterator
from datetime import timedelta

from bot.features.go.course import along, behind, is_on_shape
from bot.features.go.guide import Fix, Guide, Stage
from bot.features.go.progress import Progress, Trouble
from bot.features.go.sightings import is_riding
from bot.features.go.timing import Timed, slip, timed_stage
from bot.places.location import Location
from bot.wording.names import line_label
from bot.wording.translator import Translator
from routing import Network, Place
from routing.planning.boards import runs_leaving
from routing.planning.runs import find_run

LOOKED_BACK = timedelta(minutes=45)
# How far from its time a vehicle may pass where the rider is, and still be taken for theirs.
MOST_EARLY, MOST_LATE = timedelta(minutes=3), timedelta(minutes=6)
MOST_LATE_BY_TIMETABLE = timedelta(minutes=20)
LEAP_METRES = 400
FAST_ROAD, FAST_RAIL = 15, 90  # metres a second


def is_doubtful(network: Network, guide: Guide, before: Fix, fix: Fix) -> bool:
    """A phone that has lost the sky may report a far place once, and claim to be accurate."""
    metres = before.point.metres_to(fix.point)
    if metres < LEAP_METRES or not before.is_trusted(fix.taken_at):
        return False
    speed = metres / max((fix.taken_at - before.taken_at).total_seconds(), 1)
    return speed > FAST_RAIL or (speed > FAST_ROAD and is_off_course(network, guide, before, fix))


def is_off_course(network: Network, guide: Guide, before: Fix, fix: Fix) -> bool:
    """Going faster than on foot, and not along any of their rides."""
    if not guide.stages or not is_riding(before, fix):
        return False
    rides = filter(None, (timed_stage(network, stage) for stage in _stages(guide)))
    return not any(_goes_with(network, guide, timed, before, fix) for timed in rides)


def _goes_with(network: Network, guide: Guide, timed: Timed, before: Fix, fix: Fix) -> bool:
    if (now := along(network, timed.ridden, fix.point)) is None:
        return is_on_shape(network, timed.run.trip, timed.ridden, fix.point)
    is_going_back = now < (along(network, timed.ridden, before.point) or 0)
    return not (is_going_back and timed.stage is guide.left_stage)


def other_vehicle(
    t: Translator, network: Network, guide: Guide, before: Fix, fix: Fix
) -> Progress | None:
    """The run from their stop that best fits both positions. Blocks, and raises GoneError."""
    fits = []
    for timed in _candidates(t, network, guide, fix):
        was, now = (along(network, timed.ridden, each.point) for each in (before, fix))
        if was is None or now is None or not was < now < len(timed.ridden) - 1:
            continue
        passed = timed.stage.run.board + int(now)
        late = behind(timed.ridden, now, fix.taken_at)
        latest = MOST_LATE if timed.run.is_live else MOST_LATE_BY_TIMETABLE
        if timed.stage.headway or -MOST_EARLY <= late <= latest:
            fits.append((MOST_LATE if timed.stage.headway else abs(late), late, passed, timed))
    if not fits:
        return None
    _, late, passed, timed = min(fits, key=lambda fit: fit[0])
    if timed.stage.headway or late > timedelta(minutes=1):
        timed = slip(timed, late)
    guide.aboard = guide.has_left = True
    return Progress([timed], fix.taken_at, passed, Trouble.OTHER_VEHICLE, guide.stages[0])


def _stages(guide: Guide) -> list[Stage]:
    return [*guide.stages, *filter(None, [guide.left_stage])]


def _candidates(t: Translator, network: Network, guide: Guide, fix: Fix) -> Iterator[Timed]:
    own = [each.run for each in _stages(guide)]
    stops = [guide.stages[0].boards_at]
    if left := guide.left_stage:
        stops += [left.alights_at] if left.seen_aboard else [left.alights_at, left.boards_at]
    for stop in dict.fromkeys(stops):
        place = stop.resolve(network)
        assert isinstance(place, Place)
        since, until = fix.taken_at - LOOKED_BACK, fix.taken_at + MOST_EARLY
        for ref, headsign, headway in runs_leaving(network, place, since, until):
            if any(map(ref.is_same_vehicle, own)) or (run := find_run(network, ref)) is None:
                continue
            stage = Stage(
                run=ref,
                line=line_label(t, network.lines[run.line]),
                headsign=headsign,
                boards_at=stop,
                alights_at=Location.of_stop(network, run.calls[ref.alight].stop),
                arrival=run.calls[ref.alight].arrival,
                headway=headway,
                seen_aboard=True,
            )
            yield Timed(stage, run)
