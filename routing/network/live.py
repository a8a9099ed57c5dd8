"""A network with live changes laid over its timetable."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from itertools import chain
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from routing.model.calendar import Service, service_day_start
from routing.model.entities import CallRequests, StopRequest
from routing.model.geography import metres_between
from routing.model.live import SKIPPED, Alert, Availability, CallRules, LiveCalls, LiveTrip
from routing.network.arrays import NONE, POSITION, Int32s, Records, ranges, starts_of
from routing.network.closures import with_closures
from routing.network.copied_runs import for_every_copy, on_originals
from routing.network.network import LiveRun, Network
from routing.network.overlay import Overlay

_REQUESTS = {
    Availability.PHONE_AGENCY: StopRequest(must_book=True),
    Availability.TELL_DRIVER: StopRequest(must_book=False),
}
_NO_PREDICTIONS = range(0)

_Runs = dict[tuple[int | None, str, date, int | None], LiveTrip]  # by trip, id, day and start


def with_live(network: Network, trips: Iterable[LiveTrip], alerts: Iterable[Alert] = ()) -> Network:
    """Each changed run is withdrawn, and comes back as a trip that runs on that day alone.

    A cancelled run comes back with every call closed, so that boards can still show it.
    """
    runs = {(run.trip, run.id, run.day, run.start): run for run in on_originals(network, trips)}
    _carry_delays(network, runs)
    overlay = Overlay(network)
    changed = []
    for run in runs.values():
        if run.trip is None:
            _add(overlay, run)
            continue
        key = run.trip, run.day
        overlay.withdrawn[key] = overlay.withdrawn.get(key, frozenset()) | {run.start}
        if not run.is_deleted:
            changed.append((run.trip, run.calls or _all_skipped(network, run.trip, run), run))
    if changed:
        _change(overlay, *zip(*changed, strict=True))
    spread = tuple(for_every_copy(network, alert) for alert in alerts)
    live = replace(
        with_closures(overlay.finish(), spread), is_live=True, alerts=spread, scheduled=network
    )
    # What a network works out about its stops and dates holds whatever the news.
    for name, member in vars(Network).items():
        if isinstance(member, cached_property):
            vars(live)[name] = getattr(network, name)
    return live


def scheduled_calls(network: Network, trip: int, day: date, start: int | None) -> LiveCalls:
    info = network.trip(trip)
    origin = service_day_start(day, info.zone) + (
        0 if start is None else start - info.departures[0]
    )
    return LiveCalls(info.stops, info.arrivals, info.departures, {}).later_by(origin)


def _all_skipped(network: Network, trip: int, run: LiveTrip) -> LiveCalls:
    calls = scheduled_calls(network, trip, run.day, run.start)
    return calls._replace(rules=dict.fromkeys(range(len(calls.stops)), SKIPPED))


def _carry_delays(network: Network, runs: _Runs) -> None:
    """A vehicle that ends a trip late starts its next one late, unless that has its own times."""
    starts, next_trips = network.derived(_next_trips)
    inferred: set[tuple[int, date]] = set()
    pending = [run for run in runs.values() if run.start is None]
    while pending:
        run = pending.pop()
        if run.trip is None or run.calls is None or run.predicted == _NO_PREDICTIONS:
            continue
        if run.calls.rules.get(len(run.calls.stops) - 1) == SKIPPED:
            continue
        for trip, overnight, leaves in next_trips[starts[run.trip] : starts[run.trip + 1]].tolist():
            day = run.day + timedelta(overnight)
            own = runs.get((trip, "", day, None))
            if own and own.predicted != _NO_PREDICTIONS and (trip, day) not in inferred:
                continue
            _, _, service, feed, *_ = network.timetable.trips.item(trip)
            calls = own.calls if own else None
            planned = calls.departures[0] if calls else _day_start(network, feed, day) + leaves
            late = run.calls.arrivals[-1] - planned
            if late > 0 and network.services[service].runs_on(day):
                calls = (calls or scheduled_calls(network, trip, day, None)).later_by(late)
                delayed = replace(own or LiveTrip(day=day, trip=trip), calls=calls, predicted=None)
                runs[trip, "", day, None] = delayed
                inferred.add((trip, day))
                pending.append(delayed)


def _next_trips(network: Network) -> tuple[Int32s, Int32s]:
    """Where each trip's rows start, and rows of (next trip, a day later, its first departure)."""
    table = network.timetable
    pairs = np.r_[table.continuations, network.turnarounds]
    trips, following = pairs[np.argsort(pairs[:, 0], kind="stable")].T
    rows, shifts = table.trips["row"], table.trips["shift"]
    sizes = (table.patterns["end"] - table.patterns["start"])[table.trips["pattern"][trips]]
    ends = shifts[trips] + table.arrivals[rows[trips] + sizes - 1]
    leaves = shifts[following] + table.departures[rows[following]]
    return starts_of(trips, len(table.trips)), np.c_[following, leaves < ends, leaves]


def _day_start(network: Network, feed: int, day: date) -> int:
    return service_day_start(day, ZoneInfo(network.feeds[feed].timezone))


def _change(
    overlay: Overlay, trips: Sequence[int], calls: Sequence[LiveCalls], runs: Sequence[LiveTrip]
) -> None:
    """Stand-ins for scheduled trips. Their rows are made all at once, as there are thousands."""
    network, table = overlay.network, overlay.base
    records = table.trips.take(trips)
    patterns = table.patterns.take(records["pattern"])
    sizes = patterns["end"] - patterns["start"]
    firsts, rows = np.cumsum(sizes) - sizes, ranges(records["row"], sizes)
    feeds = records["feed"].tolist()
    days = [_day_start(network, feed, run.day) for feed, run in zip(feeds, runs, strict=True)]
    signs = [overlay.headsign(run.headsign) if run.headsign else NONE for run in runs]
    day_starts, headsigns = np.repeat([days, signs], sizes, axis=1)
    columns = [
        _end_to_end(each.arrivals for each in calls) - day_starts,
        _end_to_end(each.departures for each in calls) - day_starts,
        np.where(headsigns == NONE, table.headsigns[rows], headsigns),
        table.sequences[rows],
    ]
    new_rows = overlay.rows(np.array(columns, np.int32)) + firsts
    services = {
        day: overlay.service(Service(first=day, last=day))
        for day in dict.fromkeys(run.day for run in runs)
    }
    stand_ins = []
    usual = records[["pattern", "row", "shift"]].tolist()
    for at, (trip, own, run) in enumerate(zip(trips, calls, runs, strict=True)):
        pattern, row, shift = usual[at]
        if own.rules or own.stops != network.stops_of_pattern(pattern):
            positions = _as_called(overlay, overlay.positions_of(pattern), own)
            line = table.patterns["line"].item(pattern)
            records["pattern"][at] = overlay.pattern(positions, line, pattern)
        if run.start is not None:
            shift = run.start - table.departures.item(row)
        predicted = range(len(own.stops)) if run.predicted is None else run.predicted
        stand_ins.append(LiveRun(trip, shift, predicted if run.calls else _NO_PREDICTIONS))
    records["row"], records["shift"] = new_rows, 0
    records["service"] = [services[run.day] for run in runs]
    overlay.trips(trips, records, stand_ins)


def _end_to_end(parts: Iterable[tuple[int, ...]]) -> NDArray[np.int64]:
    return np.fromiter(chain.from_iterable(parts), np.int64)


def _add(overlay: Overlay, run: LiveTrip) -> None:
    if run.line is None:
        raise ValueError("an added trip needs a line")
    if run.calls is None or (size := len(run.calls.stops)) < 2:
        return
    network, positions = overlay.network, np.ones(size, POSITION)
    positions["node"] = positions["stop"] = run.calls.stops
    positions["requests"] = NONE
    positions["can_board"][-1] = positions["can_alight"][0] = False
    points = network.geometry.stop_points[positions["stop"]]
    hops = np.nan_to_num(metres_between(*points[:-1].T, *points[1:].T))
    positions["metres"] = np.cumsum(np.r_[0, hops])
    feed = [run.calls.stops[0] in each.stops for each in network.feeds].index(True)
    calls = np.full((4, size), NONE, np.int32)
    times = np.array([run.calls.arrivals, run.calls.departures])
    calls[:2] = times - _day_start(network, feed, run.day)
    calls[2] = overlay.headsign(run.headsign) if run.headsign else NONE
    overlay.trip(
        None,
        run.id,
        LiveRun(None, 0, range(size)),
        pattern=overlay.pattern(_as_called(overlay, positions, run.calls), run.line),
        row=overlay.rows(calls),
        service=overlay.service(Service(first=run.day, last=run.day)),
        feed=feed,
        shape=NONE,
        direction=NONE,
    )


def _as_called(overlay: Overlay, positions: Records, calls: LiveCalls) -> Records:
    """With the platforms and the rules for boarding that the calls give."""
    stops = np.array(calls.stops)
    moved = positions["stop"] != stops
    positions["node"][moved] = positions["stop"][moved] = stops[moved]
    for position, rules in calls.rules.items():
        if not rules.skipped:
            _arrange(overlay, positions[position], rules)
    skipped = [position for position, rules in calls.rules.items() if rules.skipped]
    positions["can_board"][skipped] = positions["can_alight"][skipped] = False
    return positions


def _arrange(overlay: Overlay, position: np.void, rules: CallRules) -> None:
    requests = list(overlay.network.requests_of(int(position["requests"])))
    for side, (column, given) in enumerate(
        (("can_board", rules.pickup), ("can_alight", rules.drop_off))
    ):
        if given is not None:
            position[column] = given != Availability.NONE
            wanted, usual = _REQUESTS.get(given), requests[side]
            is_same = wanted and usual and wanted.must_book == usual.must_book
            requests[side] = usual if is_same else wanted
    position["requests"] = overlay.requests(CallRequests(*requests)) if any(requests) else NONE
