"""Where a vehicle carries on as another trip, and riders may stay aboard."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from networks.gtfs.entities.calendars import Calendars
from networks.gtfs.timetable.transfers import Transfers
from networks.gtfs.timetable.trips import Timetable
from routing.model.entities import Stop

MAX_LAYOVER_SECONDS = 30 * 60
MAX_GAP_METRES = 200  # between where one trip ends and the next begins


class _Run(NamedTuple):
    departure: int
    arrival: int
    trip: int
    first_stop: int
    last_stop: int
    days: int


def find_continuations(
    timetable: Timetable,
    stops: Sequence[Stop],
    calendars: Calendars,
    transfers: Transfers,
    repeated: Collection[int],
) -> list[tuple[int, int]]:
    """Linked trips overrule blocks. Trips that repeat have no one vehicle to follow."""
    stated = {trip for trip, _ in transfers.linked}
    pairs = {
        (run.trip, following.trip)
        for block in _blocks(timetable, calendars, repeated)
        for run, following in _successions(block)
        if run.trip not in stated and _adjoin(stops[run.last_stop], stops[following.first_stop])
    }
    return sorted((pairs | transfers.linked) - transfers.unlinked)


def _blocks(
    timetable: Timetable, calendars: Calendars, repeated: Collection[int]
) -> list[list[_Run]]:
    trips, calls = timetable.trips, timetable.calls
    first, last = trips.first_call[:-1], trips.first_call[1:] - 1
    columns = (calls.departure[first], calls.arrival[last], calls.stop[first], calls.stop[last])
    rows = zip(
        timetable.blocks, *(each.tolist() for each in (*columns, trips.service)), strict=True
    )
    blocks: dict[str, list[_Run]] = defaultdict(list)
    for trip, (block, departure, arrival, origin, terminus, service) in enumerate(rows):
        if block and trip not in repeated:
            days = calendars.days_of(service)
            blocks[block].append(_Run(departure, arrival, trip, origin, terminus, days))
    return [sorted(block) for block in blocks.values()]


def _successions(block: list[_Run]) -> Iterator[tuple[_Run, _Run]]:
    """Pairs with no other trip between them on any day when both run."""
    for position, run in enumerate(block):
        taken = 0  # the days on which the next trip is known
        for index in range(position + 1, len(block)):
            following = block[index]
            if taken == run.days or following.departure > run.arrival + MAX_LAYOVER_SECONDS:
                break
            shared = run.days & following.days
            if shared and not shared & taken and following.departure >= run.arrival:
                yield run, following
            taken |= shared


def _adjoin(one: Stop, other: Stop) -> bool:
    if one is other:
        return True
    return bool(one.point and other.point and one.point.metres_to(other.point) <= MAX_GAP_METRES)
