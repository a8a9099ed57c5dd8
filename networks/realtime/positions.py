"""Which call of a run each of its stop time updates is about."""

from collections.abc import Sequence
from typing import NamedTuple

from google.transit.gtfs_realtime_pb2 import TripUpdate

from networks.realtime.index import FeedIndex
from networks.realtime.runs import Run

StopUpdate = TripUpdate.StopTimeUpdate


class Placed(NamedTuple):
    updates: list[StopUpdate | None]  # one for each call
    may_have_moved: bool  # some may name another stop than the timetable's


def by_position(updates: Sequence[StopUpdate], run: Run, index: FeedIndex) -> Placed:
    placed: list[StopUpdate | None] = [None] * len(run.info.stops)
    numbers = [update.stop_sequence for update in updates]
    is_numbered = any(numbers) or (updates and updates[0].HasField("stop_sequence"))
    ids = [update.stop_id for update in updates]
    if calls := consecutive(numbers if is_numbered else [], ids, run, index):
        placed[calls] = updates
        return Placed(placed, may_have_moved=False)
    last = -1
    stops, sequences = run.info.stops, run.info.sequences
    for update in updates:
        following = last + 1  # nearly always the one meant, and quick to confirm
        if (
            following < len(stops)
            and update.stop_sequence == sequences[following]
            and index.stops.get(update.stop_id) == stops[following]
        ):
            placed[last := following] = update
            continue
        positions = _positions(update, run, index)
        if positions := [each for each in positions if each > last] or positions:
            last = _likeliest(positions, update, run)
            placed[last] = update
    return Placed(placed, may_have_moved=True)


def consecutive(
    numbers: Sequence[int], ids: Sequence[str], run: Run, index: FeedIndex
) -> slice | None:
    """The usual case: one call after another, numbered or named just as in the timetable.

    Each of the two lists is either empty or has every call's.
    """
    stops, named = run.info.stops, tuple(map(index.stops.get, ids))
    if numbers:
        calls = _stretch(run.info.sequences, tuple(numbers))
        return calls if calls and (stops[calls] == named or not any(ids)) else None
    is_loop = len(set(stops)) < len(stops)
    return None if is_loop or not ids else _stretch(stops, named)


def _stretch(whole: tuple[int, ...], part: tuple[int | None, ...]) -> slice | None:
    if part[0] not in whole:
        return None
    first = whole.index(part[0])
    found = slice(first, first + len(part))
    return found if whole[found] == part else None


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
