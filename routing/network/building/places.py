"""Stops grouped into the places that riders name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise
from statistics import fmean, mode

import numpy as np
from numpy.typing import NDArray
from scipy.cluster.hierarchy import DisjointSet

from routing.model.entities import POLE_NUMBER, Place, Stop
from routing.model.feed import Feed
from routing.model.geography import Point, metres_between
from routing.network.arrays import Int32s, Timetable
from routing.network.building.clusters import close_pairs, connected
from routing.network.building.neighbours import stations
from routing.network.network import FeedRange

SAME_PLACE_METRES = 400
# Stations that a feed keeps apart can be one block from their namesakes, as in Manhattan.
SAME_STATION_METRES = 150
# Feeds without stations name each bay. "Stop 12" is no bay, as stop 13 may be the next one along.
_BAY = re.compile(
    r"(?<=\w)(?:[\s,(-]+"
    r"(?:(?:platform|bay|stand|track) #?(?:\d\d?[a-z]?|[a-z])|stop [a-z])\)?|[①-⑳])$",
    re.IGNORECASE,
)
_NAME_PARTS = re.compile(r"[/&|]| - ")
_PUNCTUATION = re.compile(r"[\s.,'\"()-]")
SAME_POLE_METRES = 100  # between two feeds' positions for a stop that both give one id
# The numbered parts of one place all lie within this. A longer row of them is a street's stops.
PARTS_METRES = 300
_MOST_PARTS = 40
_PART_NUMBER = re.compile(r"(?<=[^\W\d]{2})\.? ([1-9])$")
# After these a number tells which one is meant, and riders do care.
_NUMBERED_THINGS = re.compile(
    r"\b(?:terminal[ei]?|terminaali|terminál|терминал|термінал|aérogare|pier|dock|quay|wharf|gate"
    r"|hall|halle|tor|porte|puerta|port[aã]o|pintu|building|tower|block|blok|bloco|lot|корпус"
    r"|sector|sektor|setor|phase|zon[ae]|district|квартал|микрорайон|km|км|mile|exit|junction"
    r"|line|linea|línea|route|rte|highway|hwy|road|rd|street|avenue|calle|carrera|avenida|rua"
    r"|school|школа|no|nr)\W*$",
    re.IGNORECASE,
)


def group_places(
    feed: Feed,
    feeds: Sequence[FeedRange],
    points: NDArray[np.float64],
    timetable: Timetable,
    first_stops: Int32s,
) -> list[Place]:
    keys = list(map(cache(_name_key), map(_own_name, feed.stops)))
    groups = DisjointSet(range(len(keys)))
    for members in stations(feed.stops, feeds):
        for one, other in pairwise(members):
            groups.merge(one, other)
    for stop, first in enumerate(first_stops.tolist()):
        groups.merge(first, stop)
    same_poles = close_pairs(points, _numbered([stop.id for stop in feed.stops]), SAME_POLE_METRES)
    for one, other in (*same_poles.tolist(), *_close_namesakes(feed, feeds, keys, points)):
        groups.merge(one, other)
    _attach_unlocated(feed.stops, keys, groups)
    whole_names: dict[int, str] = {}
    for name, parts in _numbered_parts(feed.stops, keys, points):
        whole_names |= dict.fromkeys(parts, name)
        for one, other in pairwise(parts):
            groups.merge(one, other)
    lines, calls = _usage(timetable, len(keys))
    return [
        _place(feed.stops, members, whole_names.get(members[0], ""), lines, calls)
        for members in sorted(map(sorted, groups.subsets()))
    ]


def _own_name(stop: Stop) -> str:
    return stop.station_name or stop.name


def _numbered(texts: Sequence[str]) -> NDArray[np.intp]:
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(text, len(numbers)) for text in texts], np.intp)


def _name_key(name: str) -> str:
    """Equal for spellings of one name, whichever part of it or street of a crossing comes first."""
    parts = _NAME_PARTS.split(unicodedata.normalize("NFKC", _BAY.sub("", name)).casefold())
    return "/".join(sorted(_PUNCTUATION.sub("", part) for part in parts))


def _close_namesakes(
    feed: Feed, feeds: Sequence[FeedRange], keys: list[str], points: NDArray[np.float64]
) -> Iterator[tuple[int, int]]:
    pairs = close_pairs(points, _numbered(keys), SAME_PLACE_METRES)
    apart = metres_between(*points[pairs[:, 0]].T, *points[pairs[:, 1]].T)
    feed_of = [number for number, own in enumerate(feeds) for _ in own.stops]
    linked = {frozenset(rule[:2]) for rule in feed.transfers if not rule.forbidden}
    for (one, other), metres in zip(pairs.tolist(), apart.tolist(), strict=True):
        both_stations = feed.stops[one].station and feed.stops[other].station
        kept_apart = both_stations and feed_of[one] == feed_of[other]
        if not kept_apart or metres <= SAME_STATION_METRES or {one, other} in linked:
            yield one, other


def _numbered_parts(
    stops: Sequence[Stop], keys: list[str], points: NDArray[np.float64]
) -> Iterator[tuple[str, list[int]]]:
    """Stops such as "Market 1" and "Market 2", or "Mall # 18" and "Mall # 52", with their name.

    The name is empty if it is another place's, which must stay the only one so called.
    """
    split = list(map(cache(_without_number), map(_own_name, stops)))
    wholes, numbers = [whole for whole, _ in split], [number for _, number in split]
    whole_keys = [
        key if whole == _own_name(stop) else _name_key(whole)
        for stop, key, whole in zip(stops, keys, wholes, strict=True)
    ]
    clusters = connected(close_pairs(points, _numbered(whole_keys), PARTS_METRES), len(stops))
    members = defaultdict(list)
    for stop, cluster in enumerate(clusters.tolist()):
        members[cluster].append(stop)
    taken = set(keys)
    for parts in members.values():
        own_keys = {keys[part] for part in parts}
        if len(own_keys) < 2 or len(parts) > _MOST_PARTS:
            continue
        counted = {numbers[part] for part in parts}
        positions = [Point(*points[part]) for part in parts]
        is_compact = all(a.metres_to(b) <= PARTS_METRES for a, b in combinations(positions, 2))
        # House numbers, as in "High Street 3" and "High Street 7", do not count up from one.
        if is_compact and max(counted) <= len(counted) + 1:
            is_free = whole_keys[parts[0]] in own_keys or whole_keys[parts[0]] not in taken
            yield wholes[parts[0]] * is_free, parts


def _without_number(name: str) -> tuple[str, int]:
    """The name of the whole, and which part of it this is. Poles are all the first."""
    part = _PART_NUMBER.search(name)
    if part and not _BAY.search(name) and not _NUMBERED_THINGS.search(name[: part.start()]):
        return name[: part.start(1)].rstrip(), int(part[1])
    return POLE_NUMBER.sub("", _BAY.sub("", name)), 1


def _attach_unlocated(stops: Sequence[Stop], keys: list[str], groups: "DisjointSet[int]") -> None:
    """A stop with no position joins its namesakes, unless they are known to be several places."""
    namesakes: dict[str, list[int]] = defaultdict(list)
    for index, key in enumerate(keys):
        namesakes[key].append(index)
    for members in namesakes.values():
        unlocated = [index for index in members if stops[index].point is None]
        located = {groups[index] for index in members if stops[index].point} if unlocated else ()
        for one, other in pairwise([*unlocated, *(located if len(located) == 1 else ())]):
            groups.merge(one, other)


def _usage(timetable: Timetable, stop_count: int) -> tuple[list[set[int]], list[int]]:
    """The lines at each stop, and how many vehicles call there."""
    positions, frequencies = timetable.positions, timetable.frequencies
    runs = np.ones(len(timetable.trips))
    np.add.at(
        runs,
        frequencies["trip"],
        (frequencies["end"] - frequencies["start"]) // frequencies["headway"],
    )
    pattern_runs = np.bincount(timetable.trips["pattern"], runs, len(timetable.patterns))
    served = positions[positions["can_board"] | positions["can_alight"]]
    calls = np.bincount(served["stop"], pattern_runs[served["pattern"]], stop_count)
    lines: list[set[int]] = [set() for _ in range(stop_count)]
    served_by = timetable.patterns["line"][served["pattern"]]
    for stop, line in zip(served["stop"].tolist(), served_by.tolist(), strict=True):
        lines[stop].add(line)
    return lines, calls.astype(int).tolist()


def _place(
    stops: Sequence[Stop], members: list[int], name: str, lines: list[set[int]], calls: list[int]
) -> Place:
    own = [stops[index] for index in members]
    spellings = [_own_name(stop) for stop in own]
    if len(set(spellings)) > 1:
        spellings = [_BAY.sub("", spelling) for spelling in spellings]
    name = name or mode(spellings)
    points = [stop.point for stop in own if stop.point]
    best_named_last = sorted(own, key=lambda stop: stop.name == name)
    return Place(
        name=name,
        stops=tuple(members),
        names=_distinct([name, *(text for stop in own for text in (stop.station_name, stop.name))]),
        aliases=_distinct(alias for stop in own for alias in stop.aliases),
        codes=_distinct(stop.code for stop in own),
        translations={
            tag: text for stop in best_named_last for tag, text in stop.translations.items()
        },
        point=Point(*map(fmean, zip(*points, strict=True))) if points else None,
        lines=tuple(sorted(set().union(*(lines[index] for index in members)))),
        calls=sum(calls[index] for index in members),
    )


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, texts)))
