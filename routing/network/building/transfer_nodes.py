"""Nodes for the lines and trips that have transfer rules of their own at a stop.

With them every rule becomes a plain edge, so the search knows nothing of rules and stays exact.

Any two nodes at a stop need an edge, and a railway may name thousands of trips at one junction. So
trips that rules tie together form a *connection*, and connections that are alike share their nodes
if they are too far apart in time to meet. The 08:00 arrival then has a timed change to the 14:01 as
well as to the 08:01, which does no harm: it would make that change anyway.

At a busy junction even that leaves too many nodes. There a rule between two trips is left out if
the timetable gives time for the change with or without it. Only a late trip can tell: it needs
the stop's usual time to change.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import cache, reduce
from math import isqrt
from operator import or_
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from routing.model.calendar import DAY, HOUR, Service
from routing.model.feed import Feed, TransferRule
from routing.network.arrays import EDGE, NONE, Records

MAX_NODE_EDGES = 5_000_000
BUSY_JUNCTION_RULES = 32  # between two trips, at one stop
LATENESS = 2 * HOUR  # connections that share nodes stay apart even when one runs this late
_ANY_WAIT = DAY  # no journey waits longer

# Time is kept as a bit for each hour of a year of whole weeks, onto which other years are folded.
_YEAR_DAYS = 52 * 7
_YEAR_HOURS = _YEAR_DAYS * 24
_ALWAYS = (1 << _YEAR_HOURS) - 1


class TooManyRulesError(ValueError):
    """More trips with rules of their own meet at one stop than a network can hold."""


class _End(NamedTuple):
    """What one side of a rule names: a stop, a line there, or a trip there."""

    stop: int
    line: int = NONE
    trip: int = NONE  # once connections have their nodes, the trip's node


class _Rule(NamedTuple):
    rank: tuple[int, int]  # of the rules that match a change, the highest applies
    source: _End
    target: _End
    seconds: int | None
    forbidden: bool


class TransferNodes:
    """For a merged feed. Node n is stop n, and the nodes of lines and trips follow."""

    def __init__(self, feed: Feed, change_seconds: int) -> None:
        self._feed = feed
        self._stops = list(range(len(feed.stops)))  # by node
        self._meant: dict[_End, list[int]] = defaultdict(list)  # the added nodes that an end names
        self.of_line: dict[int, dict[int, int]] = defaultdict(dict)  # by line, then by stop
        self.of_trip: dict[int, dict[int, int]] = defaultdict(dict)  # by trip, then by stop
        rules = _ranked(feed.transfers)
        self._rules = [rule for rule in rules if not _trip_ends(rule)]
        self._add_lines({end for rule in rules for end in rule[1:3] if end.line != NONE})
        clock = _Clock(feed, change_seconds)
        ties = Counter(rule.source.stop for rule in rules if _is_tie(rule))
        busy = {stop for stop, count in ties.items() if count > BUSY_JUNCTION_RULES}
        needed = []
        self.set_aside: Counter[int] = Counter()  # how many rules, by stop
        for rule in rules:
            if rule.source.stop in busy and clock.leaves_time(rule):
                self.set_aside[rule.source.stop] += 1
            else:
                needed.append(rule)
        self._add_connections([rule for rule in needed if _trip_ends(rule)], clock)
        self._rules.sort(key=lambda rule: rule.rank)
        self.stop_of_node = np.array(self._stops, np.int32)
        self.rules = [
            TransferRule(rule.source.stop, rule.target.stop, rule.seconds, rule.forbidden)
            for rule in self._rules
        ]

    def edges(self, general: Records, ruled: Records) -> Records:
        """Those of the added nodes, from those between stops and one for each of `rules`."""
        split = self.stop_of_node[len(self._feed.stops) :]
        general = general[np.isin(general["source"], split) | np.isin(general["target"], split)]
        choices = np.concatenate([general, ruled], dtype=EDGE)  # the weakest first
        ends = [(_End(one), _End(other)) for one, other in general[["source", "target"]].tolist()]
        ends += [(rule.source, rule.target) for rule in self._rules]

        at_stop = {stop: [stop, *self._meant[_End(stop)]] for pair in ends for stop, _, _ in pair}
        place = {node: at for nodes in at_stop.values() for at, node in enumerate(nodes)}
        shapes = {(a.stop, b.stop): (len(at_stop[a.stop]), len(at_stop[b.stop])) for a, b in ends}
        if sum(rows * columns for rows, columns in shapes.values()) > MAX_NODE_EDGES:
            raise self._too_many(max(at_stop, key=lambda stop: len(at_stop[stop])))

        @cache
        def places(end: _End) -> list[int]:
            nodes = at_stop[end.stop] if end == _End(end.stop) else self._meant[end]
            return [place[node] for node in nodes]

        # For each pair of stops, which choice holds between each pair of their nodes.
        chosen = {pair: np.full(shape, NONE, np.int32) for pair, shape in shapes.items()}
        for choice, (source, target) in enumerate(ends):
            chosen[source.stop, target.stop][np.ix_(places(source), places(target))] = choice
        blocks = [np.zeros(0, EDGE)]
        for (one, other), table in chosen.items():
            rows, columns = np.nonzero(table != NONE)
            block = choices.take(table[rows, columns])
            block["source"] = np.take(at_stop[one], rows)
            block["target"] = np.take(at_stop[other], columns)
            blocks.append(block)
        return np.concatenate(blocks, dtype=EDGE)

    def _add_node(self, stop: int, line: int) -> int:
        node = len(self._stops)
        self._stops.append(stop)
        for end in {_End(stop), _End(stop, line), _End(stop, trip=node)}:
            self._meant[end].append(node)
        return node

    def _add_lines(self, named: set[_End]) -> None:
        trips = self._feed.trips
        on_named = np.isin(trips.line, [end.line for end in named])
        ways = zip(trips.line[on_named].tolist(), trips.profiles[on_named].tolist(), strict=True)
        served = {
            _End(stop, line)
            for line, profile in set(ways)
            for stop in self._feed.calls.stop[trips.calls_of(profile)].tolist()
        }
        for stop, line, _ in sorted(named & served):
            self.of_line[line][stop] = self._add_node(stop, line)

    def _add_connections(self, rules: list[_Rule], clock: "_Clock") -> None:
        # By what connections look like: when each set of nodes is taken, and its first node.
        alike: dict[object, list[list[int]]] = defaultdict(list)
        for calls, own in _connections(rules, clock):
            numbers = {end: number for number, end in enumerate(calls)}
            members = tuple((end.stop, self._ruled_line(end)) for end in calls)
            sets = alike[members, frozenset(_renumbered(own, numbers, 0))]
            hours = clock.hours(calls, own)
            free = next((taken for taken in sets if not taken[0] & hours), None)
            if free is None:
                if len(sets) > isqrt(MAX_NODE_EDGES):
                    raise self._too_many(calls[0].stop)
                sets.append(free := [0, len(self._stops)])
                self._rules += _renumbered(own, numbers, len(self._stops))
                for stop, line in members:
                    self._add_node(stop, line)
            free[0] |= hours
            for node, end in enumerate(calls, free[1]):
                self.of_trip[end.trip][end.stop] = node

    def _ruled_line(self, call: _End) -> int:
        """The trip's line, if that has rules at the stop too."""
        line: int = self._feed.trips.line.item(call.trip)
        return line if call.stop in self.of_line.get(line, ()) else NONE

    def _too_many(self, stop: int) -> TooManyRulesError:
        return TooManyRulesError(
            f'so many trips have transfer rules of their own at "{self._feed.stops[stop].name}" '
            f"that they make more than {MAX_NODE_EDGES:,} kinds of change, which is the limit; "
            "give rules for its routes or for the whole stop instead"
        )


class _Stay(NamedTuple):
    arrives: int  # for the first time
    leaves: int  # for the last
    is_single: bool


class _Clock:
    """When the trips that rules name are at their stops."""

    def __init__(self, feed: Feed, change_seconds: int) -> None:
        self._feed, self._longest_changes = feed, _longest_changes(feed.transfers, change_seconds)
        self._profiles, self._shifts = feed.trips.profiles.tolist(), feed.trips.shifts.tolist()
        self._repeated = {frequency.trip for frequency in feed.frequencies}
        self._services = feed.trips.service.tolist()
        self._stays = cache(self._stays_of)
        self._midnights = cache(lambda service: _midnights(feed.services[service]))

    def stay(self, end: _End) -> _Stay | None:
        """None if the trip does not call there."""
        found, shift = self._stays(self._profiles[end.trip]).get(end.stop), self._shifts[end.trip]
        return found and _Stay(shift + found.arrives, shift + found.leaves, found.is_single)

    def leaves_time(self, rule: _Rule) -> bool:
        """Whether it ties two trips at one stop that, on time, connect under any rule there."""
        source, target = rule.source, rule.target
        if source.stop != target.stop or not _is_tie(rule):
            return False
        first, second = self.stay(source), self.stay(target)
        if not (first and second and first.is_single and second.is_single):
            return False
        # After a longer wait, the day before's run of the second trip might be the one caught.
        is_roomy = self._longest_changes[source.stop] <= second.leaves - first.arrives < DAY // 2
        return is_roomy and self._repeated.isdisjoint((source.trip, target.trip))

    def hours(self, calls: list[_End], rules: list[_Rule]) -> int:
        """Those in which a connection's rules could matter to a like one. As a bit set."""
        ties = [rule for rule in rules if _is_tie(rule)]
        if not ties:
            return 0
        if any(end.trip in self._repeated for end in calls):
            return _ALWAYS
        # A rule between two stops may be the only way from one to the other, however long the wait.
        one_stop = all(rule.source.stop == rule.target.stop for rule in ties)
        wait = LATENESS + (self._longest_changes[calls[0].stop] if one_stop else _ANY_WAIT)
        hours = 0
        for end in calls:
            arrives, leaves, _ = self.stay(end) or (0, 0, True)
            midnights = self._midnights(self._services[end.trip])
            for hour in range(arrives // HOUR, (leaves + wait) // HOUR + 1):
                hours |= midnights << hour % _YEAR_HOURS
        return (hours | hours >> _YEAR_HOURS) & _ALWAYS

    def _stays_of(self, profile: int) -> dict[int, _Stay]:
        calls, rows = self._feed.calls, self._feed.trips.calls_of(profile)
        columns = (column[rows].tolist() for column in (calls.stop, calls.arrival, calls.departure))
        stays: dict[int, _Stay] = {}
        for stop, arrives, leaves in zip(*columns, strict=True):
            stays[stop] = _Stay(stays.get(stop, (arrives,))[0], leaves, stop not in stays)
        return stays


def _midnights(service: Service) -> int:
    """The first hour of each day on which it may run."""
    length = min((service.last - service.first).days + 1, _YEAR_DAYS) if service.weekdays else 0
    days = [service.first + timedelta(ahead) for ahead in range(length)]
    days = [day for day in days if day.weekday() in service.weekdays] + list(service.added)
    return reduce(or_, (1 << day.toordinal() % _YEAR_DAYS * 24 for day in days), 0)


def _ranked(transfers: Sequence[TransferRule]) -> list[_Rule]:
    """The rules that name a line or trip. As in GTFS, one trip outranks two lines.

    Among equals the last wins. Equals can match the same change only if they are specific on
    different sides, so a run of rules that are specific on one side shares a rank.
    """
    latest: dict[tuple[_End, _End], TransferRule] = {}
    for rule in transfers:
        if not rule.is_general:
            source = _end(rule.from_stop, rule.from_line, rule.from_trip)
            target = _end(rule.to_stop, rule.to_line, rule.to_trip)
            latest.pop((source, target), None)
            latest[source, target] = rule
    runs: dict[tuple[int, int, int], list[int]] = defaultdict(list)
    rules = []
    for (source, target), rule in latest.items():
        specificity = _weight(source) + _weight(target)
        sides = runs[source.stop, target.stop, specificity]
        if sides[-1:] != [_weight(source)]:
            sides.append(_weight(source))
        rules.append(_Rule((specificity, len(sides)), source, target, rule.seconds, rule.forbidden))
    return rules


def _end(stop: int, line: int | None, trip: int | None) -> _End:
    return _End(stop, NONE if line is None else line) if trip is None else _End(stop, trip=trip)


def _weight(end: _End) -> int:
    return 3 if end.trip != NONE else int(end.line != NONE)


def _trip_ends(rule: _Rule) -> list[_End]:
    return [end for end in (rule.source, rule.target) if end.trip != NONE]


def _is_tie(rule: _Rule) -> bool:
    return NONE not in (rule.source.trip, rule.target.trip)


def _longest_changes(transfers: Sequence[TransferRule], usual: int) -> dict[int, int]:
    """By stop: a wait after which any change there can be made, whichever rule applies."""
    longest: dict[int, int] = defaultdict(lambda: usual)
    for rule in transfers:
        if rule.from_stop == rule.to_stop:
            needed = _ANY_WAIT if rule.forbidden else rule.seconds or 0
            longest[rule.from_stop] = max(longest[rule.from_stop], needed)
    return longest


def _connections(rules: list[_Rule], clock: _Clock) -> list[tuple[list[_End], list[_Rule]]]:
    """The trips' calls that rules tie together, with those rules. All in order of time."""
    named = {end for rule in rules for end in _trip_ends(rule)}
    stays = {end: stay for end in named if (stay := clock.stay(end))}
    calls = sorted(stays, key=lambda end: (stays[end], end))
    groups = DisjointSet(calls)
    usable = [(ends, rule) for rule in rules if stays.keys() >= {*(ends := _trip_ends(rule))}]
    for ends, _ in usable:
        groups.merge(ends[0], ends[-1])
    connections: dict[_End, tuple[list[_End], list[_Rule]]] = defaultdict(lambda: ([], []))
    for end in calls:
        connections[groups[end]][0].append(end)
    for ends, rule in usable:
        connections[groups[ends[0]]][1].append(rule)
    return list(connections.values())


def _renumbered(rules: list[_Rule], numbers: dict[_End, int], first: int) -> Iterator[_Rule]:
    for rank, *ends, seconds, forbidden in rules:
        source, target = (
            _End(end.stop, trip=first + numbers[end]) if end in numbers else end for end in ends
        )
        yield _Rule(rank, source, target, seconds, forbidden)
