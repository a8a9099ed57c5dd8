"""All of a network's listings, as one feed whose trips run by headway."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, islice

import numpy as np

from networks.corrections import Corrections
from networks.doubts import Locator
from networks.errors import NetworkError
from networks.limits import MAX_NAMESAKES, refuse_past
from networks.line_lists.assembly.positions import apply_stop_tables, convert_positions
from networks.line_lists.assembly.routes import correct, order_by_position
from networks.line_lists.assembly.runs import Run, mode_of, runs_of, times_assumed_from
from networks.line_lists.assembly.stops import gather_stops, part_namesakes
from networks.line_lists.assembly.tariffs import Charge, Tariffs
from networks.line_lists.cells.days import EVERY_DAY
from networks.line_lists.cells.names import station_name
from networks.line_lists.listing import Listing, Route, Way
from networks.manifest import Manifest
from networks.report import Report, counted
from routing.model.calendar import Service
from routing.model.entities import Line, Mode, Stop, TimeBasis
from routing.model.feed import Calls, Feed, Frequency, Settings, Trips


@dataclass(slots=True)
class _ListedLine:
    route: Route  # the first that lists it
    mode: Mode
    charge: Charge
    times_assumed_from: TimeBasis = ""
    main_stops_only: bool = False
    headway_assumed: bool = False
    hours_assumed: bool = False
    # With the days of each; a run listed twice counts once.
    runs: dict[tuple[Run, frozenset[int]], None] = field(default_factory=dict)


def assemble(
    listings: Sequence[Listing],
    manifest: Manifest,
    settings: Settings,
    corrections: Corrections,
    report: Report,
) -> tuple[Feed, Locator]:
    for listing in listings:
        _refuse_crowds(listing)
        convert_positions(listing)
        _settle_rings(listing, manifest)
    apply_stop_tables(listings)
    if not any(listing.routes for listing in listings):
        raise NetworkError(
            f"{listings[0].name} lists stops, but no source lists their lines. If one of its "
            'columns names them, say so in the manifest: columns = { line = "…" }'
        )
    stops, indices = _stops(listings, corrections, report)
    tariffs = Tariffs(manifest.fare, settings, report)
    remaining = iter(indices)
    lines = [
        line
        for listing in listings
        for line in _lines(
            listing, list(islice(remaining, len(listing.routes))), stops, tariffs, manifest
        )
    ]
    unmeasured = {
        at for at, line in enumerate(lines) if not all(run.metres for run, _ in line.runs)
    }
    named = list(_named(lines))
    runs = [(at, run, days) for at, line in enumerate(lines) for run, days in line.runs]
    runs.sort(key=lambda each: (each[0], each[1].is_back))
    services = list(dict.fromkeys(days for _, _, days in runs))
    feed = Feed(
        name=", ".join(listing.name for listing in listings),
        stops=stops,
        lines=named,
        trips=_trips(runs, named, services),
        calls=_calls([run for _, run, _ in runs]),
        services=[Service(weekdays=days) for days in services],
        frequencies=[
            Frequency(trip, hours.start, hours.end, run.headway)
            for trip, (_, run, _) in enumerate(runs)
            for hours in run.hours
        ],
        fares=tariffs.fares([line.charge for line in lines], unmeasured),
    )
    return feed, _locator(listings, indices, named)


def _stops(
    listings: Sequence[Listing], corrections: Corrections, report: Report
) -> tuple[list[Stop], list[list[int]]]:
    """Corrections name stops as they are without them, so stops may be gathered twice."""

    def gathered(report: Report) -> tuple[list[Stop], list[list[int]]]:
        return gather_stops([route for listing in listings for route in listing.routes], report)

    for listing in listings:
        part_namesakes(listing)
    if corrections:
        correct(listings, *gathered(Report()), corrections)
    for listing in listings:
        if listing.source.stop_order == "positions":
            order_by_position(listing)
    if not any(listing.routes for listing in listings):
        raise NetworkError("the manifest's corrections leave no line with two stops")
    return gathered(report)


def _locator(
    listings: Sequence[Listing], indices: Sequence[list[int]], lines: Sequence[Line]
) -> Locator:
    routes = [(listing, route) for listing in listings for route in listing.routes]

    def where(stop: int, line: int | None) -> str:
        calling = [at for at, called in enumerate(indices) if stop in called]
        own = [at for at in calling if line is not None and routes[at][1].line == lines[line].name]
        at = (own or calling)[0]
        listing, route = routes[at]
        row = route.call_rows[indices[at].index(stop)] if route.call_rows else route.row
        return listing.where(row, route.part)

    return Locator(where, is_list=True)


def _refuse_crowds(listing: Listing) -> None:
    """Namesakes are compared pair by pair."""
    calls = {*listing.stops, *(call for route in listing.routes for call in route.calls)}
    for name, count in Counter(station_name(call.name) for call in calls).most_common(1):
        refuse_past(MAX_NAMESAKES, count, name=listing.name, unit=f'stops named "{name}"')


def _settle_rings(listing: Listing, manifest: Manifest) -> None:
    """In a list that marks no ring, the manifest's `rings` means the lines that close."""
    ways = {route.way for route in listing.routes}
    if ways & {Way.RING, Way.ONE_WAY_RING}:
        return
    closed = [route for route in listing.routes if route.calls[0][:2] == route.calls[-1][:2]]
    if manifest.rings:
        for route in closed:
            route.way = Way.RING if route.way in (Way.UNSTATED, Way.BOTH) else Way.ONE_WAY_RING
    elif closed:
        listing.report.assumed(
            f"{listing.name}: on lines that end where they start, riders get off there; "
            'rings = "one-way" lets them ride on'
        )


def _lines(
    listing: Listing,
    indices: list[list[int]],
    stops: Sequence[Stop],
    tariffs: Tariffs,
    manifest: Manifest,
) -> list[_ListedLine]:
    lines: dict[tuple[object, ...], _ListedLine] = {}
    for route, run in runs_of(listing, indices, stops, manifest.rings):
        mode, charge = mode_of(listing, route), tariffs.charge(listing, route)
        key = (route.line, route.city, route.piece, mode, charge)
        line = lines.setdefault(key, _ListedLine(route, mode, charge))
        line.runs |= dict.fromkeys(_by_days(run, route.weekdays or EVERY_DAY))
        line.main_stops_only |= listing.source.main_stops_only
        line.headway_assumed |= not (route.headway or listing.source.headway_minutes)
        line.hours_assumed |= route.hours_assumed or not (route.hours or listing.source.hours)
        line.times_assumed_from = line.times_assumed_from or times_assumed_from(listing, route, run)
    called = {stop for each in indices for stop in each}
    if lines:
        listing.report.read(
            f"{listing.name}: {counted(len(lines), 'line')} calling at {len(called):,} stops"
        )
    else:
        listing.report.read(f"{listing.name}: positions and names of {len(listing.stops):,} stops")
    return sorted(lines.values(), key=lambda line: _natural_order(line.route.line))


def _by_days(run: Run, days: frozenset[int]) -> Iterator[tuple[Run, frozenset[int]]]:
    for own in dict.fromkeys(hours.weekdays for hours in run.hours):
        kept = tuple(hours for hours in run.hours if hours.weekdays == own)
        yield replace(run, hours=kept), days & (own or days)


def _natural_order(name: str) -> str:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(8), name)


def _named(lines: Sequence[_ListedLine]) -> Iterator[Line]:
    uses: Counter[str] = Counter()
    for line in lines:
        route = line.route
        line_id = route.line_id or route.line
        uses[line_id] += 1
        yield Line(
            id=line_id if uses[line_id] == 1 else f"{line_id}#{uses[line_id]}",
            name=route.line,
            long_name=route.long_name or route.city,
            mode=line.mode,
            colour=route.colour,
            times_assumed_from=line.times_assumed_from,
            main_stops_only=line.main_stops_only,
            headway_assumed=line.headway_assumed,
            hours_assumed=line.hours_assumed,
            aliases=route.aliases,
            translations=route.translations,
        )


def _trips(
    runs: Sequence[tuple[int, Run, frozenset[int]]],
    lines: Sequence[Line],
    services: list[frozenset[int]],
) -> Trips:
    return Trips(
        ids=[f"{lines[line].id}/{trip}" for trip, (line, _, _) in enumerate(runs)],
        line=np.array([line for line, _, _ in runs], np.int32),
        service=np.array([services.index(days) for _, _, days in runs], np.int32),
        first_call=np.cumsum([0, *(len(run.stops) for _, run, _ in runs)]),
        direction=np.array([run.is_back for _, run, _ in runs], np.int8),
        ring=np.array([run.is_ring for _, run, _ in runs]),
    )


def _calls(runs: Sequence[Run]) -> Calls:
    seconds = np.rint([at for run in runs for at in accumulate(run.seconds, initial=0)]).astype(
        np.int32
    )
    metres = [
        along
        for run in runs
        for along in (
            accumulate(run.metres, initial=0) if run.metres else [np.nan] * len(run.stops)
        )
    ]
    return Calls(
        stop=np.array([stop for run in runs for stop in run.stops], np.int32),
        arrival=seconds,
        departure=seconds,
        metres=np.array(metres, np.float64) if any(run.metres for run in runs) else None,
    )
