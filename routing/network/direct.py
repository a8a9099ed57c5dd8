"""Direct rides, in plain NumPy: every way to board a pattern and get off it again."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.network.arrays import NONE, FareArrays, Records, Timetable

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


class DirectRides(NamedTuple):
    """Columns with a row a ride."""

    origin: Records  # the positions
    destination: Records
    seconds: Indices
    stops: Indices
    metres: Indices
    fare: Floats  # NaN where unknown; the least of the day where it changes with the hour


def first_trips(timetable: Timetable) -> Indices:
    """One trip of each pattern."""
    return np.unique(timetable.trips["pattern"], return_index=True)[1]


def direct_rides(
    timetable: Timetable, fares: FareArrays, trip: int, every: int = 1, *, whole_laps: bool = False
) -> DirectRides:
    """With `every`, a sample: the rides between every so many of its calls.

    `whole_laps` adds the rides right round a ring, back to where they began.
    """
    start, end, line, lap = timetable.patterns[timetable.trips["pattern"][trip]].item()
    calls, row = timetable.positions[start:end:every], timetable.trips["row"][trip]
    usable = np.triu(np.outer(calls["can_board"], calls["can_alight"]), 1)
    furthest = (lap if whole_laps else lap - 1) // every
    board, alight = np.nonzero(np.tril(usable, furthest) if lap else usable)
    arrivals = timetable.arrivals[row + alight * every]
    departures = timetable.departures[row + board * every]
    rides = DirectRides(
        calls[board],
        calls[alight],
        (arrivals - departures).astype(np.int64),
        (alight - board) * every,
        (calls["metres"][alight] - calls["metres"][board]).astype(np.int64),
        np.full(len(board), np.nan),
    )
    for stage in fares.stages[stages_of(fares, line)]:
        if stage["opens"] and stage["closes"]:
            table = fares.tables[stage["table"]]
            contents = _zones_called_at(fares, calls)[board, alight] if table["by_contents"] else 0
            np.fmin(rides.fare, _prices(fares, table, rides, contents), out=rides.fare)
    return rides


def stages_of(fares: FareArrays, line: int) -> NDArray[np.int32]:
    return fares.line_stages[fares.lines["start"][line] : fares.lines["end"][line]]


def _zones_called_at(fares: FareArrays, calls: Records) -> Indices:
    bits = fares.zones["bit"][calls["stop"]]
    return np.bitwise_or.accumulate(np.triu(np.tile(bits, (len(bits), 1))), axis=1)


def _prices(
    fares: FareArrays, table: np.void, rides: DirectRides, contents: Indices | int
) -> Floats:
    rows = fares.prices[table["start"] : table["end"]]
    measure = rides.metres if table["by_metres"] else rides.stops
    origin, destination = (fares.zones["zone"][end["stop"]] for end in rides[:2])
    keys = _zone_pair(rows["from_zone"], rows["to_zone"])
    anywhere = np.full_like(origin, NONE)
    least = np.full(len(origin), np.nan)
    for from_zone in (origin, anywhere) if table["by_zone"] else (anywhere,):
        for to_zone in (destination, anywhere) if table["by_zone"] else (anywhere,):
            wanted = _zone_pair(from_zone, to_zone)
            first, end = (np.searchsorted(keys, wanted, side) for side in ("left", "right"))
            for offset in range((end - first).max(initial=0)):
                row = rows[np.minimum(first + offset, len(rows) - 1)]
                fits = (first + offset < end) & (measure <= row["up_to"])
                fits &= (row["contains"] == 0) | (row["contains"] == contents)
                least = np.fmin(least, np.where(fits, row["amount"], np.nan))
    return least


def _zone_pair(from_zone: NDArray[np.int32], to_zone: NDArray[np.int32]) -> Indices:
    return (from_zone.astype(np.int64) << 32) + to_zone
