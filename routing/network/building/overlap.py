"""What several feeds each list: the same stop, the same run, the same line."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import product
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray
from scipy.cluster.hierarchy import DisjointSet

from routing.model.entities import Line
from routing.model.fares import Fares
from routing.model.feed import Feed
from routing.model.geography import metres_between
from routing.network.arrays import Overlap
from routing.network.network import FeedRange

SAME_STOP_METRES = 50  # for stops that have one id, or at which one run calls
SAME_NAMED_STOP_METRES = 15  # with only a name to go by; the stop across the street is further
_MOST_ALIKE = 16  # stops or runs compared with each one, so that no feed makes the work quadratic

Points = NDArray[np.float64]


def join_feeds(
    feed: Feed, feeds: Sequence[FeedRange], fares: Sequence[Fares], points: Points
) -> tuple[Feed, list[FeedRange], Overlap]:
    """A merged feed in which each line appears once, and its stops and runs that appear twice."""
    if len(feeds) == 1:
        return feed, list(feeds), Overlap(np.arange(len(points), dtype=np.int32), _pairs([]))
    copies = list(_copied_runs(feed, feeds, fares, points))
    same_stop = _same_stops(feed, feeds, points, copies)
    number, lines = _same_lines(feed, feeds, fares, copies)
    joined = replace(
        feed,
        lines=lines,
        trips=replace(feed.trips, line=np.take(number, feed.trips.line).astype(np.int32)),
        transfers=[
            rule._replace(
                from_line=None if rule.from_line is None else number[rule.from_line],
                to_line=None if rule.to_line is None else number[rule.to_line],
            )
            if (rule.from_line, rule.to_line) != (None, None)
            else rule
            for rule in feed.transfers
        ],
        continuations=_with_originals(feed.continuations, copies),
        turnarounds=_with_originals(feed.turnarounds, copies),
    )
    ranges = [own._replace(lines=tuple(number[line] for line in own.lines)) for own in feeds]
    return joined, ranges, Overlap(same_stop, _pairs(copies))


def _pairs(pairs: Sequence[tuple[int, int]]) -> NDArray[np.int32]:
    return np.array(pairs, np.int32).reshape(-1, 2)


def _shown(line: Line) -> Hashable:
    return "".join(line.name.casefold().split()), line.mode


def _stops_of(feed: Feed, trip: int) -> NDArray[np.integer]:
    return feed.calls.stop[feed.trips.calls_of(feed.trips.profiles[trip])]


def _copied_runs(
    feed: Feed, feeds: Sequence[FeedRange], fares: Sequence[Fares], points: Points
) -> Iterator[tuple[int, int]]:
    """(copy, original): on a line of one name, at the same stops and times, in different feeds.

    A feed that has fares gives the original, or else the first.
    """
    trips, calls, shown = feed.trips, feed.calls, [_shown(line) for line in feed.lines]
    run_by = [{shown[line] for line in np.unique(trips.line[own.trips])} for own in feeds]
    feeds_running = Counter(name for names in run_by for name in names)
    is_shared = np.array([feeds_running[name] > 1 for name in shown], bool)[trips.line]
    periods: dict[int, tuple[Hashable, ...]] = defaultdict(tuple)
    for frequency in sorted(feed.frequencies):
        periods[frequency.trip] += (frequency[1:],)
    ruled = {trip for rule in feed.transfers for trip in (rule.from_trip, rule.to_trip)}
    can_board, can_alight = np.asarray(calls.can_board), np.asarray(calls.can_alight)

    alike: dict[Hashable, list[int]] = defaultdict(list)
    for number in sorted(range(len(feeds)), key=lambda number: not fares[number].stages):
        own, added = feeds[number], []
        offset, changes = _clock_of(own.timezone)
        for trip in (own.trips.start + np.flatnonzero(is_shared[own.trips])).tolist():
            rows = trips.calls_of(trips.profiles[trip])
            shift = trips.shifts.item(trip) - offset
            when = changes, (offset, periods[trip]) if trip in periods else shift
            onward = calls.departure[rows][:-1], can_board[rows][:-1]
            inward = calls.arrival[rows][1:], can_alight[rows][1:]
            key = shown[trips.line[trip]], when, *(part.tobytes() for part in (*onward, *inward))
            added.append((key, trip))
            for original in alike.get(key, [])[:_MOST_ALIKE]:
                here, there = (points[_stops_of(feed, one)].T for one in (trip, original))
                loses_rules = trip in ruled and original not in ruled
                if not loses_rules and np.all(metres_between(*here, *there) <= SAME_STOP_METRES):
                    yield trip, original
        for key, trip in added:
            alike[key].append(trip)


def _clock_of(timezone: str) -> tuple[int, bytes]:
    """Seconds ahead of UTC at New Year, and how that changes day by day through this year.

    Two zones whose clocks change together, as Berlin's and Lisbon's do, can list the same run.
    """
    new_year = datetime(datetime.now(UTC).year, 1, 1, 12, tzinfo=ZoneInfo(timezone))
    days = (new_year + timedelta(days=day) for day in range(365))
    offsets = np.array([int((day.utcoffset() or timedelta()).total_seconds()) for day in days])
    return offsets.item(0), (offsets - offsets[0]).tobytes()


def _with_originals(
    continuations: Sequence[tuple[int, int]], copies: list[tuple[int, int]]
) -> list[tuple[int, int]]:
    """An original carries on wherever its copy does."""
    originals: dict[int, list[int]] = defaultdict(list)
    for copy, original in copies:
        originals[copy].append(original)
    return [
        *continuations,
        *(
            pair
            for trip, following in continuations
            if trip in originals or following in originals
            for pair in product(
                [trip, *originals.get(trip, ())], [following, *originals.get(following, ())]
            )
        ),
    ]


def _same_stops(
    feed: Feed, feeds: Sequence[FeedRange], points: Points, copies: list[tuple[int, int]]
) -> NDArray[np.int32]:
    """For each stop, the first of those that stand for the same pole or platform."""
    groups = DisjointSet(range(len(points)))

    def join(one: int, other: int) -> None:
        if groups.subset_size(one) + groups.subset_size(other) <= _MOST_ALIKE * len(feeds):
            groups.merge(one, other)

    profiles = feed.trips.profiles
    for pair in {(profiles[one], profiles[other]): (one, other) for one, other in copies}.values():
        for one, other in zip(*(_stops_of(feed, trip).tolist() for trip in pair), strict=True):
            join(one, other)
    modes = _modes(feed)
    ids, names = [stop.id for stop in feed.stops], [stop.name.casefold() for stop in feed.stops]
    for keys, metres in ((ids, SAME_STOP_METRES), (names, SAME_NAMED_STOP_METRES)):
        for one, other in _nearest_alike(feed, feeds, keys, metres):
            # A bus stop may have the name of the platform under it.
            if modes[one] & modes[other] or not (modes[one] and modes[other]):
                join(one, other)
    first = np.arange(len(points), dtype=np.int32)
    for members in groups.subsets():
        first[list(members)] = min(members)
    return first


def _nearest_alike(
    feed: Feed, feeds: Sequence[FeedRange], keys: list[str], metres: float
) -> Iterator[tuple[int, int]]:
    """Stops of two feeds that have one key, each being the other's nearest such."""
    alike: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for number, own in enumerate(feeds):
        for stop in own.stops:
            if feed.stops[stop].point and len(alike[keys[stop]]) < _MOST_ALIKE * (number + 1):
                alike[keys[stop]].append((number, stop))
    for members in alike.values():
        apart = [
            (here.metres_to(there), one, other)
            for one, other in product(members, repeat=2)
            if one[0] < other[0]
            and (here := feed.stops[one[1]].point)
            and (there := feed.stops[other[1]].point)
        ]
        taken: set[tuple[int, int]] = set()  # a stop, and a feed in which it has its match
        for away, (one_feed, one), (other_feed, other) in sorted(apart):
            if away <= metres and taken.isdisjoint(ends := {(one, other_feed), (other, one_feed)}):
                taken |= ends
                yield one, other


def _modes(feed: Feed) -> list[int]:
    """Those that call at each stop, as a bit set."""
    bits = {mode: 1 << bit for bit, mode in enumerate({line.mode for line in feed.lines})}
    of_profile = np.zeros(len(feed.trips.first_call) - 1, np.uint8)
    of_line = np.array([bits[line.mode] for line in feed.lines], np.uint8)
    np.bitwise_or.at(of_profile, feed.trips.profiles, of_line[feed.trips.line])
    of_call = np.repeat(of_profile, np.diff(feed.trips.first_call))
    modes = np.zeros(len(feed.stops), np.uint8)
    for bit in bits.values():
        modes[feed.calls.stop[of_call & bit > 0]] |= bit
    return list(map(int, modes))


def _same_lines(
    feed: Feed, feeds: Sequence[FeedRange], fares: Sequence[Fares], copies: list[tuple[int, int]]
) -> tuple[list[int], list[Line]]:
    """Each line's new index, and the lines that are left.

    Two feeds' lines are one if they share a run, or if one operator lists them alike.
    They stay apart if both run and their fares differ, since fares go by line.
    """
    owner = [number for number, own in enumerate(feeds) for _ in own.lines]
    runs = (np.bincount(feed.trips.line, minlength=len(owner)) > 0).tolist()
    terms = [
        fare if runs[line] else None
        for own, own_fares in zip(feeds, fares, strict=True)
        for line, fare in zip(own.lines, _fare_terms(own_fares, len(own.lines)), strict=True)
    ]
    pairs = sorted({(feed.trips.line.item(b), feed.trips.line.item(a)) for a, b in copies})
    first: dict[Hashable, int] = {}
    for index, line in enumerate(feed.lines):
        operator = feeds[owner[index]].name or owner[index]
        key = operator, line.id, _shown(line), line.long_name
        pairs.append((first.setdefault(key, index), index))
    groups = DisjointSet(range(len(owner)))
    for one, other in pairs:
        members = groups.subset(one) | groups.subset(other)
        priced = [terms[line] for line in members if terms[line] is not None]
        are_apart = len({owner[line] for line in members}) == len(members)
        if are_apart and all(each == priced[0] for each in priced):
            groups.merge(one, other)
    number = [0] * len(owner)
    lines: list[Line] = []
    for group in sorted(map(sorted, groups.subsets())):
        for index in group:
            number[index] = len(lines)
        lines.append(feed.lines[max(group, key=runs.__getitem__)])
    return number, lines


def _fare_terms(fares: Fares, line_count: int) -> Sequence[list[object] | None]:
    """By line, something that is equal where fares are. None if the feed has no fares."""
    if not fares.stages:
        return [None] * line_count
    terms: list[list[object]] = [[fares.currency] for _ in range(line_count)]
    for stage in fares.stages:
        own = replace(stage, lines=frozenset(), table=0), fares.tables[stage.table]
        for line in stage.lines:
            terms[line].append(own)
    return terms
