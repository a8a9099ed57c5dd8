"""Following one vehicle: a ride's run, found again as live data or a new timetable has it."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date, datetime
from typing import NamedTuple

from routing.model.calendar import service_day_start
from routing.model.entities import Stop, StopRequest
from routing.model.journey import Ride
from routing.model.live import Alert
from routing.network.network import LiveRun, Network, TripInfo
from routing.raptor.legs import request_at

RUNS_KEPT = 1000  # each is looked at whenever its rider moves


class Layover(NamedTuple):
    """The way between two trips of one vehicle, as a further call of one of them."""

    stop_id: str  # where the trip before ends, or the next one starts
    stop: int  # where the id was
    seconds: int
    is_before: bool


class RunRef(NamedTuple):
    """A run, and the stretch of it that is ridden."""

    trip_id: str
    trip: int  # where the id was; it is looked for only if the timetable has changed
    day: date
    shift: int  # what a frequency adds to the trip's times
    board: int  # positions among its calls
    alight: int
    ends: tuple[str, str]  # their places' names, which show a new timetable's trip to be another
    layover: Layover | None = None  # if that is what is ridden; it counts among the calls

    def is_same_vehicle(self, other: "RunRef") -> bool:
        return (self.trip_id, self.day, self.shift) == (other.trip_id, other.day, other.shift)


class RunCall(NamedTuple):
    stop: int
    arrival: datetime
    departure: datetime
    can_board: bool
    can_alight: bool


class Run(NamedTuple):
    trip: int
    line: int
    calls: tuple[RunCall, ...]
    is_live: bool
    # Of the stretch that is ridden, as in a Ride.
    moved_from: Stop | None
    boarding_request: StopRequest | None
    alighting_request: StopRequest | None


def run_ref(network: Network, ride: Ride) -> RunRef:
    trip = network.trip(ride.trip)
    leaves = int(ride.departure.timestamp()) - service_day_start(ride.day, trip.zone)
    hops, layover = len(ride.stops) - 1, None
    passes = [at for at in range(len(trip.stops)) if trip.stops[at : at + hops + 1] == ride.stops]
    if hops == 1 and not any(trip.frequencies or trip.departures[at] == leaves for at in passes):
        stop = ride.stops[0 if ride.stays_aboard else 1]
        seconds = int((ride.arrival - ride.departure).total_seconds())
        layover = Layover(network.stops[stop].id, stop, seconds, is_before=ride.stays_aboard)
        passes = [0 if layover.is_before else len(trip.stops) - 1]
        trip = _extended(trip, layover, stop)
    # A loop may pass the same stops twice; the time tells which pass is meant.
    board = min(passes, key=lambda at: abs(leaves - trip.departures[at]))
    ref = run_from(network, ride.trip, ride.day, board, ride.departure, trip)
    ends = _ends(network, trip, board, board + hops)
    return ref._replace(alight=board + hops, ends=ends, layover=layover)


def run_from(
    network: Network, index: int, day: date, board: int, leaves: datetime, trip: TripInfo
) -> RunRef:
    """The run of a trip that leaves one of its calls at that time, ridden to its end."""
    live, alight = network.live_runs.get(index), len(trip.stops) - 1
    shift = int(leaves.timestamp()) - service_day_start(day, trip.zone) - trip.departures[board]
    if live and _has_own_times(network, index):
        shift = _frequency_shift(network, live)
    scheduled = live.trip if live and live.trip is not None else index
    return RunRef(
        trip.id, scheduled, day, shift, board, alight, _ends(network, trip, board, alight)
    )


def find_run(network: Network, ref: RunRef) -> Run | None:
    """None if it is cancelled, or no longer in the timetable."""
    found = network.derived(_found_runs)
    run = found.get(ref)
    if run is None and (run := _find_run(network, ref)):
        if len(found) >= RUNS_KEPT:
            found.clear()
        found[ref] = run
    return run


def _found_runs(_network: Network) -> dict[RunRef, Run]:
    return {}


def _find_run(network: Network, ref: RunRef) -> Run | None:
    scheduled = _trip_index(network, ref)
    if scheduled is None:
        return None
    candidates = *network.derived(_stand_ins).get(scheduled, ()), scheduled
    index = next((each for each in candidates if _makes_run(network, each, ref)), None)
    if index is None:
        return None
    trip, live = network.trip(index), network.live_runs.get(index)
    table, size = network.timetable, len(trip.stops)
    first = table.patterns["start"][table.trips["pattern"][index]]
    allowed = table.positions[["can_board", "can_alight"]][first : first + size].tolist()
    if not any(map(any, allowed)):
        return None
    usual = (trip if index == scheduled else network.trip(scheduled)).stops
    board, alight = ref.board, ref.alight  # among the trip's own calls
    if layover := ref.layover:
        if (stop := _stop_index(network, layover)) is None:
            return None
        trip = _extended(trip, layover, stop)
        allowed.insert(0 if layover.is_before else size, (True, True))
        usual = trip.stops
        board = alight = 0 if layover.is_before else size - 1
    if ref.alight >= len(trip.stops) or _ends(network, trip, ref.board, ref.alight) != ref.ends:
        return None
    start = service_day_start(ref.day, trip.zone) + (
        0 if _has_own_times(network, index) else ref.shift
    )
    local = {time: network.local_time(start + time) for time in {*trip.arrivals, *trip.departures}}
    calls = (
        RunCall(stop, local[arrives], local[leaves], *may)
        for stop, arrives, leaves, may in zip(
            trip.stops, trip.arrivals, trip.departures, allowed, strict=True
        )
    )
    planned = usual[ref.board]
    return Run(
        index,
        trip.line,
        tuple(calls),
        is_live=bool(live and live.predicted),
        moved_from=None if planned == trip.stops[ref.board] else network.stops[planned],
        boarding_request=request_at(network, first + board, trip.line, boarding=True),
        alighting_request=request_at(network, first + alight, trip.line, boarding=False),
    )


def stops_served(network: Network, ride: Ride) -> tuple[int, ...]:
    """The ride's stops, without those that live data or a closure has it pass by."""
    table = network.timetable
    if not network.scheduled_patterns:
        return ride.stops
    start, end, _, _ = table.patterns.item(table.trips["pattern"].item(ride.trip))
    calls = table.positions[start:end]
    served = set(calls["stop"][calls["can_board"] | calls["can_alight"]].tolist())
    return ride.stops[0], *(stop for stop in ride.stops[1:-1] if stop in served), ride.stops[-1]


def line_alerts(network: Network, lines: Collection[int], time: datetime) -> list[Alert]:
    """Those that name any of the lines, and are not over."""
    return [
        alert
        for alert in network.alerts
        if any(target.line in lines for target in alert.targets)
        and (
            not alert.periods
            or any(end is None or time.timestamp() < end for _, end in alert.periods)
        )
    ]


def _ends(network: Network, trip: TripInfo, board: int, alight: int) -> tuple[str, str]:
    first, last = (network.place_of_stop[trip.stops[at]] for at in (board, alight))
    return network.places[first].name, network.places[last].name


def _trip_index(network: Network, ref: RunRef) -> int | None:
    ids = network.trip_ids
    if ref.trip < len(ids) and ids[ref.trip] == ref.trip_id:
        return ref.trip
    return ids.index(ref.trip_id) if ref.trip_id in ids else None


def _stop_index(network: Network, layover: Layover) -> int | None:
    if layover.stop < len(network.stops) and network.stops[layover.stop].id == layover.stop_id:
        return layover.stop
    return next((place.stops[0] for place in network.places_with_stop_id(layover.stop_id)), None)


def _extended(trip: TripInfo, layover: Layover, stop: int) -> TripInfo:
    if layover.is_before:
        time = trip.arrivals[0] - layover.seconds
        return trip._replace(
            stops=(stop, *trip.stops),
            arrivals=(time, *trip.arrivals),
            departures=(time, *trip.departures),
        )
    time = trip.departures[-1] + layover.seconds
    return trip._replace(
        stops=(*trip.stops, stop),
        arrivals=(*trip.arrivals, time),
        departures=(*trip.departures, time),
    )


def _frequency_shift(network: Network, live: LiveRun) -> int:
    return 0 if live.trip is None else live.shift - network.timetable.trips["shift"].item(live.trip)


def _has_own_times(network: Network, index: int) -> bool:
    """A stand-in for a closure shares its trip's times; one for a live update is a single run."""
    live, rows = network.live_runs.get(index), network.timetable.trips["row"]
    return live is not None and (live.trip is None or rows.item(index) != rows.item(live.trip))


def _makes_run(network: Network, index: int, ref: RunRef) -> bool:
    trip, withdrawn = network.trip(index), network.withdrawn.get((index, ref.day), ())
    start = trip.departures[0] + ref.shift
    if None in withdrawn or start in withdrawn or not trip.service.runs_on(ref.day):
        return False
    if _has_own_times(network, index):
        return _frequency_shift(network, network.live_runs[index]) == ref.shift
    is_whole = index not in network.live_runs or not trip.frequencies
    return is_whole or any(each.start <= start <= each.end for each in trip.frequencies)


def _stand_ins(network: Network) -> dict[int | None, list[int]]:
    """By scheduled trip: the live trips that take the place of some of its runs."""
    found = defaultdict(list)
    for index, live in network.live_runs.items():
        found[live.trip].append(index)
    return found
