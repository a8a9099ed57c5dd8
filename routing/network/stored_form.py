"""A network as JSON and plain arrays, which is all that a cache holds."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields
from datetime import date
from itertools import pairwise, starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routing.model.calendar import Service
from routing.model.entities import CallRequests, Line, Mode, Place, Stop, StopRequest
from routing.model.feed import Settings
from routing.model.geography import Point
from routing.network.arrays import FareArrays, Footpaths, Geometry, Overlap, Timetable, record
from routing.network.gazetteer import Gazetteer
from routing.network.network import FeedRange, Network, Scales
from routing.network.scenery import Scenery
from routing.walking.street_graph import StreetGraph
from routing.walking.walkways import Walkways

FORMAT_VERSION = 1  # raise it with any change to what a compiled network holds

Json = dict[str, Any]
_ARRAY_GROUPS: dict[str, Any] = {
    "timetable": Timetable,
    "overlap": Overlap,
    "footpaths": Footpaths,
    "walkways": Walkways,
    "streets": StreetGraph,
    "scenery": Scenery,
    "geometry": Geometry,
    "gazetteer": Gazetteer,
    "fares": FareArrays,
}
_DEFAULTS: dict[type, Json] = {
    kind: {
        field.name: {} if field.name == "translations" else field.default for field in fields(kind)
    }
    for kind in (Stop, Place, Line)
}


def pack(network: Network) -> tuple[Json, dict[str, NDArray[Any]]]:
    description = {
        "settings": asdict(network.settings),
        "stops": [_fields(stop) for stop in network.stops],
        "places": [_fields(place) for place in network.places],
        "lines": [_fields(line) for line in network.lines],
        "feeds": [_pack_feed(feed) for feed in network.feeds],
        "services": [_pack_service(service) for service in network.services],
        "requests": list(network.requests),
        "headsigns": list(network.headsigns),
        "headsign_translations": network.headsign_translations,
        "scales": list(network.scales),
        "has_distances": network.has_distances,
    }
    arrays = {
        f"{group}.{name}": array
        for group in _ARRAY_GROUPS
        if getattr(network, group) is not None
        for name, array in getattr(network, group)._asdict().items()
    }
    arrays["turnarounds"] = network.turnarounds
    return description, arrays | _StoredTexts.arrays("trip_ids", network.trip_ids)


def unpack(description: Json, arrays: dict[str, NDArray[Any]]) -> Network:
    groups = {
        group: kind(*(_as_built(arrays[f"{group}.{name}"]) for name in kind._fields))
        for group, kind in _ARRAY_GROUPS.items()
        if f"{group}.{kind._fields[0]}" in arrays
    }
    return Network(
        settings=Settings(**description["settings"]),
        stops=[Stop(**_typed(stop)) for stop in description["stops"]],
        places=[Place(**_typed(place)) for place in description["places"]],
        lines=[Line(**_typed(line)) for line in description["lines"]],
        feeds=[_unpack_feed(feed) for feed in description["feeds"]],
        services=[_unpack_service(*service) for service in description["services"]],
        turnarounds=_as_built(arrays["turnarounds"]),
        trip_ids=_StoredTexts("trip_ids", arrays),
        requests=[
            CallRequests(*(side and StopRequest(*side) for side in sides))
            for sides in description["requests"]
        ],
        headsigns=description["headsigns"],
        headsign_translations=description["headsign_translations"],
        scales=Scales(*description["scales"]),
        has_distances=description["has_distances"],
        **groups,
    )


class _StoredTexts(Sequence[str]):
    """A city has very many trip ids, and planning needs few, so each is decoded when asked for."""

    @staticmethod
    def arrays(name: str, texts: Sequence[str]) -> dict[str, NDArray[Any]]:
        encoded = [text.encode(errors="surrogatepass") for text in texts]
        return {
            f"{name}.bytes": np.frombuffer(b"".join(encoded), np.uint8),
            f"{name}.starts": np.cumsum([0, *map(len, encoded)]),
        }

    def __init__(self, name: str, arrays: dict[str, NDArray[Any]]) -> None:
        self._bytes = np.asarray(arrays[f"{name}.bytes"]).data
        self._starts = np.asarray(arrays[f"{name}.starts"])
        self._all: list[str] | None = None  # kept, so that every live network shares the strings

    def __len__(self) -> int:
        return len(self._starts) - 1

    def __getitem__(self, index: Any) -> Any:
        if self._all is not None or isinstance(index, slice):
            return self._decoded()[index]
        at = range(len(self))[index]
        return self._text(self._starts.item(at), self._starts.item(at + 1))

    def __iter__(self) -> Iterator[str]:
        return iter(self._decoded())

    def _decoded(self) -> list[str]:
        if self._all is None:
            self._all = list(starmap(self._text, pairwise(self._starts.tolist())))
        return self._all

    def _text(self, start: int, end: int) -> str:
        return str(self._bytes[start:end], "utf-8", "surrogatepass")


def _as_built(array: NDArray[Any]) -> NDArray[Any]:
    """Numba would compile again for a read-only array, or for records not marked as aligned."""
    array = np.require(array, requirements=["C", "A", "W", "E"])
    if array.dtype.names:
        return array.view(record(**{name: array.dtype[name].str for name in array.dtype.names}))
    return array


def _fields(entity: Stop | Place | Line) -> Json:
    """Without those at their defaults, which are most of them."""
    return {
        name: value
        for name, default in _DEFAULTS[type(entity)].items()
        if (value := getattr(entity, name)) != default
    }


def _typed(values: Json) -> Json:
    typed = {name: tuple(value) if type(value) is list else value for name, value in values.items()}
    if "point" in typed:
        typed["point"] = Point(*typed["point"])
    if "mode" in typed:
        typed["mode"] = Mode(values["mode"])
    return typed


def _pack_feed(feed: FeedRange) -> Json:
    spans = {"stops": feed.stops, "trips": feed.trips}
    return feed._asdict() | {name: [own.start, own.stop] for name, own in spans.items()}


def _unpack_feed(values: Json) -> FeedRange:
    spans: Json = {name: range(*values[name]) for name in ("stops", "trips")}
    return FeedRange(**_typed(values) | spans)


def _pack_service(service: Service) -> list[list[int]]:
    days = (service.first, service.last), sorted(service.added), sorted(service.removed)
    return [sorted(service.weekdays), *([day.toordinal() for day in group] for group in days)]


def _unpack_service(weekdays: list[int], *days: list[int]) -> Service:
    (first, last), added, removed = (map(date.fromordinal, group) for group in days)
    return Service(
        weekdays=frozenset(weekdays),
        first=first,
        last=last,
        added=frozenset(added),
        removed=frozenset(removed),
    )
