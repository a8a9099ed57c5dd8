"""Patterns and trips appended to a timetable, which is how live data changes one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from routing.model.calendar import Service
from routing.model.entities import CallRequests
from routing.network.arrays import FREQUENCY, PATTERN, POSITION, TRIP, Int32s, Records, joined
from routing.network.network import LiveRun, Network

Item = TypeVar("Item")


class Overlay:
    """Collects additions, numbered after the network's own, and then makes a new network."""

    def __init__(self, network: Network) -> None:
        self.network, self.base = network, network.timetable
        self.narrowed: dict[int, int] = {}  # by trip of the network's own: its new service
        self.frequencies: list[tuple[int, int, int, int, bool]] = []
        self.withdrawn = dict(network.withdrawn)
        self.stand_ins: dict[int, list[int]] = defaultdict(list)
        self._runs = dict(network.live_runs)
        self._scheduled_patterns = dict(network.scheduled_patterns)
        self._services: dict[Service, int] = {}
        self._headsigns: dict[str, int] = {}
        self._requests: dict[CallRequests, int] = {}
        self._pattern_numbers: dict[tuple[int | None, int, bytes], int] = {}
        self._patterns: list[tuple[int, int, int, int]] = []
        self._positions = [self.base.positions]
        self._next_position = len(self.base.positions)
        self._trips: list[tuple[int, ...]] = []
        self._ids: list[str] = []
        self._calls: list[Int32s] = []
        self._next_row = len(self.base.arrivals)

    def service(self, service: Service) -> int:
        return _numbered(service, self._services, len(self.network.services))

    def headsign(self, text: str) -> int:
        return _numbered(text, self._headsigns, len(self.network.headsigns))

    def requests(self, requests: CallRequests) -> int:
        return _numbered(requests, self._requests, len(self.network.requests))

    def positions_of(self, pattern: int) -> Records:
        start, end, _, _ = self.base.patterns.item(pattern)
        return self.base.positions[start:end].copy()

    def pattern(self, positions: Records, line: int, varies: int | None = None) -> int:
        """One with these positions; `varies` is the pattern of which it is a changed copy."""
        # Nobody boards a run that sets down nowhere further on.
        if not positions["can_alight"][-1]:
            positions["can_board"][np.flatnonzero(positions["can_alight"]).max(initial=0) :] = False
        key = varies, line, repr(positions.tolist()).encode()
        if key not in self._pattern_numbers:
            number = self._pattern_numbers[key] = len(self.base.patterns) + len(self._patterns)
            positions["pattern"], lap = number, 0
            if varies is not None:
                self._scheduled_patterns[number] = self._scheduled_patterns.get(varies, varies)
                lap = self.base.patterns["lap"].item(varies)
            start, self._next_position = self._next_position, self._next_position + len(positions)
            self._patterns.append((start, self._next_position, line, lap))
            self._positions.append(positions)
        return self._pattern_numbers[key]

    def rows(self, calls: Int32s) -> int:
        """The first row of these arrivals, departures, headsigns and sequences."""
        self._calls.append(calls)
        first, self._next_row = self._next_row, self._next_row + len(calls[0])
        return first

    def trip(self, like: int | None, trip_id: str, run: LiveRun, **changed: int) -> int:
        """A trip that stands in for `like`, and has its fields but for those given."""
        names = TRIP.names or ()
        values = (0,) * len(names) if like is None else self.base.trips.item(like)
        return self._append(like, trip_id, run, tuple(map(changed.get, names, values)))

    def trips(self, likes: Sequence[int], records: Records, runs: Sequence[LiveRun]) -> None:
        """Stand-ins for these trips, under the same ids."""
        for like, run, record in zip(likes, runs, records.tolist(), strict=True):
            self._append(like, self.network.trip_ids[like], run, record)

    def finish(self) -> Network:
        network, base = self.network, self.base
        added = np.concatenate([np.empty((4, 0), np.int32), *self._calls], axis=1)
        table = base._replace(
            patterns=_extended(base.patterns, self._patterns, PATTERN),
            positions=joined(self._positions, POSITION),
            trips=_extended(base.trips, self._trips, TRIP),
            frequencies=_extended(base.frequencies, self.frequencies, FREQUENCY),
            arrivals=np.r_[base.arrivals, added[0]],
            departures=np.r_[base.departures, added[1]],
            headsigns=np.r_[base.headsigns, added[2]],
            sequences=np.r_[base.sequences, added[3]],
        )
        table.trips["service"][list(self.narrowed)] = list(self.narrowed.values())
        pairs, served = self._continuations(), table.positions
        # Nobody stays aboard through an end that the vehicle no longer serves.
        is_usual = np.arange(len(table.patterns)) < len(base.patterns)
        arrives = is_usual | served["can_alight"][table.patterns["end"] - 1]
        leaves = is_usual | served["can_board"][table.patterns["start"]]
        if not (arrives.all() and leaves.all()):
            before, after = table.trips["pattern"][pairs.T]
            pairs = pairs[arrives[before] & leaves[after]]
        return replace(
            network,
            timetable=table._replace(continuations=pairs),
            services=[*network.services, *self._services],
            trip_ids=_Joined(network.trip_ids, self._ids),
            headsigns=[*network.headsigns, *self._headsigns],
            requests=[*network.requests, *self._requests],
            live_runs=self._runs,
            scheduled_patterns=self._scheduled_patterns,
            withdrawn=self.withdrawn,
        )

    def _append(self, like: int | None, trip_id: str, run: LiveRun, record: tuple[int, ...]) -> int:
        self._trips.append(record)
        self._ids.append(trip_id)
        number = len(self.base.trips) + len(self._trips) - 1
        self._runs[number] = run
        if like is not None:
            self.stand_ins[like].append(number)
        return number

    def _continuations(self) -> Int32s:
        """Sorted by the first trip. A stand-in carries on as its trip does, and is carried on."""
        pairs = self.base.continuations
        has_stand_ins = np.zeros(len(self.base.trips), bool)
        has_stand_ins[list(self.stand_ins)] = True
        touched = pairs[has_stand_ins[pairs[:, 0]] | has_stand_ins[pairs[:, 1]]]
        extra = [
            (first, second)
            for trip, following in touched.tolist()
            for first in (trip, *self.stand_ins.get(trip, ()))
            for second in (following, *self.stand_ins.get(following, ()))
            if first != trip or second != following
        ]
        pairs = np.r_[pairs, np.array(extra, np.int32).reshape(-1, 2)]
        return np.asarray(pairs.take(np.argsort(pairs[:, 0], kind="stable"), axis=0), np.int32)


def _numbered(item: Item, numbers: dict[Item, int], first: int) -> int:
    return numbers.setdefault(item, first + len(numbers))


def _extended(
    records: Records, rows: Sequence[tuple[int, ...]], kind: np.dtype[np.void]
) -> Records:
    return joined([records, np.array(rows, kind)], kind)


class _Joined(Sequence[str]):
    """Two sequences end to end, since a large network's trip ids are slow to copy."""

    def __init__(self, first: Sequence[str], second: Sequence[str]) -> None:
        self._first, self._second = first, second

    def __len__(self) -> int:
        return len(self._first) + len(self._second)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        index, size = range(len(self))[index], len(self._first)
        return self._first[index] if index < size else self._second[index - size]
