"""Each source through its reader, and all of them into the builder."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Lock

from networks.compiler.gazetteer import compile_gazetteer
from networks.compiler.links import StopFinder, read_links
from networks.compiler.settings import settle
from networks.compiler.street_map import read_street_map, report_streets
from networks.corrections import Corrections
from networks.doubts import doubt_feeds, in_timetable
from networks.errors import NetworkError
from networks.line_lists.assembly.feed import assemble
from networks.line_lists.files import read_listing
from networks.line_lists.listing import Listing
from networks.manifest import Source
from networks.origin import Origin
from networks.report import Report, and_others
from routing import Network
from routing.model.entities import Stop
from routing.model.feed import Feed, Link, Settings
from routing.network.building import build_network
from routing.network.building.neighbours import MOST_NEIGHBOURS, are_crowded
from routing.network.building.profiles import with_profiles
from routing.network.building.transfer_nodes import BUSY_JUNCTION_RULES, TooManyRulesError

_FEEDS_AT_ONCE = 2  # more would be quicker on a large machine, but each takes its own memory
_TIMETABLE_KEYS = {"path", "url", "format", "encoding", "realtime"}


def compile_network(origin: Origin, report: Report, progress: Callable[[str], None]) -> Network:
    feeds, settings, links = read_feeds(origin, report, progress)
    streets, scenery = read_street_map(origin, feeds, report, progress) or (None, None)
    progress("Building the network")
    try:
        noted = partial(_report_set_aside, report)
        network = build_network(feeds, settings, links, streets, on_set_aside=noted)
    except TooManyRulesError as error:
        raise NetworkError(f"transfers.txt cannot be used: {error}") from error
    network = replace(network, scenery=scenery)
    report_streets(network, report)
    if settings.walk_metres and are_crowded(network.geometry.stop_points, settings.walk_metres):
        report.warn(
            f"stops have over {MOST_NEIGHBOURS} others within {settings.walk_metres:,} m, as when "
            f"many share a placeholder position; each has walks to its {MOST_NEIGHBOURS} nearest "
            "only (walk_metres)"
        )
    gazetteer = compile_gazetteer(origin, network.geometry.stop_points, report, progress)
    return replace(network, gazetteer=gazetteer)


def _report_set_aside(report: Report, junctions: list[tuple[Stop, int]]) -> None:
    busiest, count = junctions[0]
    report.assumed(
        f'transfers.txt has over {BUSY_JUNCTION_RULES} rules between two trips at "{busiest.name}"'
        f", so the {count:,} that the timetable leaves time for anyway are set aside; when a trip "
        f"is late, such a change needs the stop's usual time{and_others(len(junctions))}"
    )


def read_feeds(
    origin: Origin, report: Report, progress: Callable[[str], None]
) -> tuple[list[Feed], Settings, list[Link]]:
    """A feed for each timetable in the manifest's order, then one for all its line lists."""
    manifest = origin.manifest
    timetables = [source for source in manifest.source if origin.is_timetable(source)]
    feeds, listings = _read_timetables(origin, timetables, report, progress), []
    corrections = Corrections(manifest.correction)
    feeds = list(map(corrections.applied_to, feeds))
    locators = [
        in_timetable(Path(source.path).name, feed.stops)
        for source, feed in zip(timetables, feeds, strict=True)
    ]
    for source in manifest.source:
        if source not in timetables:
            path = origin.locate(source.path)
            progress(f"Reading {path.name}")
            listings.append(Listing(path.name, source, report, frozenset(manifest.fare)))
            listings[-1].is_alone = len(manifest.source) == 1
            read_listing(listings[-1], path)
    settings = settle(origin, feeds, listings, report)
    if settings.timezone in {feed.timezone for feed in feeds}:  # else the manifest overrules them
        feeds = [_on_its_own_clock(feed, settings) for feed in feeds]
    feeds = [_in_its_own_currency(feed, settings, report) for feed in feeds]
    if listings:
        feed, locator = assemble(listings, manifest, settings, corrections, report)
        feeds.append(feed)
        locators.append(locator)
    elif manifest.fare:
        report.warn("[fare] tariffs price line lists only; a GTFS feed gives its own fares")
    corrections.report_unused(report)
    links = [
        link
        for section in manifest.links
        for link in read_links(section, origin, StopFinder(feeds), report)
    ]
    doubt_feeds(list(zip(feeds, locators, strict=True)), links, manifest, report)
    return _with_aliases(feeds, manifest.aliases, report), settings, links


def _read_timetables(
    origin: Origin, sources: Sequence[Source], report: Report, progress: Callable[[str], None]
) -> list[Feed]:
    """Side by side, since unzipping and parsing let other threads run."""
    if not sources:
        return []
    from networks.gtfs import read_gtfs

    turn = Lock()

    def announce(step: str) -> None:
        with turn:  # or else a listener that prints would run two steps into one line
            progress(step)

    def read(source: Source, notes: Report) -> Feed:
        path, zone = origin.locate(source.path), origin.manifest.timezone or ""
        announce(f"Reading {path.name}")
        if ignored := sorted(source.model_fields_set - _TIMETABLE_KEYS):
            notes.warn(f"{path.name} is GTFS, to which {', '.join(ignored)} does not apply")
        feed = read_gtfs(path, notes, encoding=source.encoding, timezone=zone, progress=announce)
        return with_profiles(feed)

    if len(sources) == 1:
        return [read(sources[0], report)]
    reports = [Report() for _ in sources]
    with ThreadPoolExecutor(_FEEDS_AT_ONCE) as threads:
        feeds = list(threads.map(read, sources, reports))
    for source, own in zip(sources, reports, strict=True):
        report.absorb(own, Path(source.path).name)
    return feeds


def _with_aliases(
    feeds: list[Feed], aliases: Mapping[str, Sequence[str]], report: Report
) -> list[Feed]:
    if not aliases:
        return feeds
    finder, stops = StopFinder(feeds), [list(feed.stops) for feed in feeds]
    for name, others in aliases.items():
        if not finder.find(name):
            report.warn(f'aliases: there is no stop "{name}"')
        for feed, at in finder.find(name):
            stops[feed][at] = replace(stops[feed][at], aliases=(*stops[feed][at].aliases, *others))
    return [replace(feed, stops=renamed) for feed, renamed in zip(feeds, stops, strict=True)]


def _on_its_own_clock(feed: Feed, settings: Settings) -> Feed:
    if feed.timezone == settings.timezone:
        return feed
    stops = [replace(stop, timezone=stop.timezone or feed.timezone) for stop in feed.stops]
    return replace(feed, stops=stops)


def _in_its_own_currency(feed: Feed, settings: Settings, report: Report) -> Feed:
    currency = feed.fares.currency
    if not feed.fares.stages or currency == settings.currency:
        return feed
    report.warn(
        f"the fares of {feed.name} are in {currency} and the network's in {settings.currency}; "
        "each is shown in its own, and compared with no rate of exchange (currency)"
    )
    return replace(feed, lines=[replace(line, currency=currency) for line in feed.lines])
