"""All of a network's listings, as one feed whose trips run by headway."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, islice

import numpy as np

from networks.errors import NetworkError
from networks.lines.assembly.positions import apply_stop_tables, convert_positions
from networks.lines.assembly.runs import Run, mode_of, runs_of
from networks.lines.assembly.stops import gather_stops
from networks.lines.assembly.tariffs import Charge, Tariffs
from networks.lines.listing import Listing, Route, Way
from networks.manifest import Manifest
from networks.report import Report
from routing.model.calendar import Service
from routing.model.entities import Line, Mode, Stop
from routing.model.feed import Calls, Feed, Frequency, Settings, Trips

_EVERY_DAY = Service().weekdays


@dataclass(slots=True)
class _ListedLine:
    route: Route  # the first that lists it
    mode: Mode
    charge: Charge
    # With the days of each; a run listed twice counts once.
    runs: dict[tuple[Run, frozenset[int]], None] = field(default_factory=dict)


def assemble(
    listings: Sequence[Listing], manifest: Manifest, settings: Settings, report: Report
) -> Feed:
    for listing in listings:
        convert_positions(listing)
    apply_stop_tables(listings)
    routes = [route for listing in listings for route in listing.routes]
    if not routes:
        raise NetworkError(f"{listings[0].name} lists stops, but no source lists their lines")
    if manifest.rings is None and any(route.way is Way.RING for route in routes):
        report.assumed("rings run only in the order listed (rings)")
    stops, indices = gather_stops(routes, report)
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
    services = list(dict.fromkeys(days for _, _, days in runs))
    return Feed(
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


def _lines(
    listing: Listing,
    indices: list[list[int]],
    stops: Sequence[Stop],
    tariffs: Tariffs,
    manifest: Manifest,
) -> list[_ListedLine]:
    lines: dict[tuple[str, Mode, Charge], _ListedLine] = {}
    for route, run in runs_of(listing, indices, stops, manifest.rings == "two-way"):
        mode, charge = mode_of(listing, route), tariffs.charge(listing, route)
        line = lines.setdefault((route.line, mode, charge), _ListedLine(route, mode, charge))
        line.runs[run, route.weekdays or _EVERY_DAY] = None
    called = {stop for each in indices for stop in each}
    if lines:
        listing.report.read(
            f"{listing.name}: {len(lines):,} lines calling at {len(called):,} stops"
        )
    else:
        listing.report.read(f"{listing.name}: positions and names of {len(listing.stops):,} stops")
    return sorted(lines.values(), key=lambda line: _natural_order(line.route.line))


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
            long_name=route.long_name,
            mode=line.mode,
            colour=route.colour,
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
