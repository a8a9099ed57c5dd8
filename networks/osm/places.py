"""The landmarks, named streets and addresses of an extract."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import osmium
from osmium.filter import KeyFilter
from osmium.osm import NODE, RELATION, WAY

from networks.gtfs.tables.values import one_line
from networks.limits import MAX_NAME_LENGTH
from networks.osm.extract import open_extract
from networks.osm.landmarks import describe, street_fame
from networks.osm.surroundings import Surroundings
from routing.model.geography import Point
from routing.network.building.clusters import Points
from routing.network.building.gazetteer import (
    Address,
    Landmark,
    MapFeatures,
    OtherNames,
    StreetPiece,
)

Tags = Mapping[str, str]

_NUMBER_KEYS = "addr:housenumber", "addr:streetnumber", "addr:conscriptionnumber"
_STREET_KEYS = "addr:street", "addr:place"
_TOWN_KEYS = "addr:city", "addr:town", "addr:village", "addr:suburb", "addr:hamlet"
_NAME_KEYS = "name", "addr:housename"
_OTHER_NAME = re.compile(
    r"(?P<kind>(?:alt|short|official|loc|int|old|nat)_)?name"
    r"(?::(?P<language>[a-z]{2,3}(?:[-_][A-Za-z_-]+)?))?|(?P<code>iata)"
)
_MOST_OTHER_NAMES = 80
_WKB_HEADER_BYTES = 9  # before the longitudes and latitudes of a line
_STREET_RELATIONS = ("associatedStreet", "street")
_AREA_RELATIONS = ("multipolygon", "boundary", "site", "building")


class _Relation(NamedTuple):
    """A building or a park whose outline is in several ways."""

    tags: Tags
    ways: list[int]


def read_places(path: Path, stop_points: Points) -> MapFeatures:
    """Those in the surroundings of the stops."""
    with open_extract(path) as file:
        return _Reader(file, stop_points).read()


class _Reader:
    def __init__(self, file: osmium.io.File, stop_points: Points) -> None:
        self._file = file
        self._near = Surroundings(stop_points)
        self._unsaved = _unsaved_nodes(file)
        self._locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self._locations.ignore_errors()
        self._street_of_house: dict[tuple[str, int], str] = {}
        self._shapes = osmium.geom.WKBFactory()
        self._features = MapFeatures()

    def read(self) -> MapFeatures:
        relations = list(self._relations())
        # Nodes have a pass of their own, as some files put them after the ways.
        for node in self._wanted(NODE):
            if node.location.valid():
                self._add(node.tags, Point(node.lat, node.lon), ("n", node.id))
        for way in self._wanted(WAY):
            self._add_way(way)
        outlines = self._outlines({way for relation in relations for way in relation.ways})
        for tags, ways in relations:
            # Of a town across the border, an extract has only the edge, far from its middle.
            is_cut_off = 2 * sum(way in outlines for way in ways) < len(ways)
            if is_cut_off and tags.get("type") == "boundary":
                continue
            if points := [point for way in ways for point in outlines.get(way, ())]:
                self._add(tags, _middle(points), ("r", 0))
        return self._features

    def _wanted(self, kind: osmium.osm.osm_entity_bits) -> Iterable[Any]:
        located = osmium.FileProcessor(self._file, kind).with_filter(self._locations)
        return located.with_filter(KeyFilter(*_NAME_KEYS, *_NUMBER_KEYS))

    def _relations(self) -> Iterator[_Relation]:
        relation: Any
        named = KeyFilter(*_NAME_KEYS, *_NUMBER_KEYS)
        for relation in osmium.FileProcessor(self._file, RELATION).with_filter(named):
            tags = dict(relation.tags)
            if tags.get("type") in _STREET_RELATIONS:
                houses = ((m.type, m.ref) for m in relation.members if m.role != "street")
                self._street_of_house |= dict.fromkeys(houses, tags.get("name", ""))
            elif tags.get("type") in _AREA_RELATIONS and (
                describe(tags) or _first(tags, _NUMBER_KEYS)
            ):
                outer = (m for m in relation.members if m.type == "w" and m.role != "inner")
                yield _Relation(tags, [member.ref for member in outer])

    def _outlines(self, ways: set[int]) -> dict[int, list[Point]]:
        located: Iterable[Any] = osmium.FileProcessor(self._file, WAY).with_filter(self._locations)
        return (
            {way.id: self._points(way.nodes) for way in located if way.id in ways} if ways else {}
        )

    def _add_way(self, way: Any) -> None:
        tags, nodes = way.tags, way.nodes
        if (fame := street_fame(tags)) is not None:
            line = self._line(way)
            if any(self._near.holds(Point(*end)) for end in (*line[:1], *line[-1:])):
                name, *others = _names(tags)
                self._features.streets.append(StreetPiece(name[1], line, fame, tuple(others)))
            return
        # Most ways are plain houses, for which two opposite corners are enough.
        is_house = "name" not in tags and (count := len(nodes)) > 3
        corners = self._points((nodes[0], nodes[count // 2])) if is_house else []
        if points := corners or self._points(nodes):
            is_open = len(points) > 2 and not way.is_closed()
            self._add(tags, points[len(points) // 2] if is_open else _middle(points), ("w", way.id))

    def _line(self, way: Any) -> Points:
        """As `_points`, several times quicker where osmium has every node."""
        try:
            packed = bytes.fromhex(self._shapes.create_linestring(way))
        except (osmium.InvalidLocationError, RuntimeError):
            return np.array(self._points(way.nodes)).reshape(-1, 2)
        return np.frombuffer(packed, offset=_WKB_HEADER_BYTES).reshape(-1, 2)[:, ::-1]

    def _add(self, tags: Tags, point: Point, key: tuple[str, int]) -> None:
        if not self._near.holds(point):
            return
        town = _clean(_first(tags, _TOWN_KEYS))
        if number := _first(tags, _NUMBER_KEYS):
            street = _first(tags, _STREET_KEYS) or self._street_of_house.get(key, "")
            if block := tags.get("addr:block_number"):  # Japan numbers blocks, not streets
                number = f"{block}-{number}"
            street = street or tags.get("addr:quarter", "") + tags.get("addr:neighbourhood", "")
            if street := _clean(street) or town:
                self._features.addresses.append(Address(street, _clean(number), town, *point))
        if _first(tags, _NAME_KEYS) and (described := describe(tags)):
            name, *others = _names(tags)
            if name[1]:
                self._features.landmarks.append(
                    Landmark(name[1], point, *described, tuple(others), town)
                )

    def _points(self, nodes: Iterable[Any]) -> list[Point]:
        """A way may name nodes that the extract lacks."""
        points = []
        for node in nodes:
            if (location := node.location).valid():
                points.append(Point(location.lat, location.lon))
            elif node.ref in self._unsaved:
                points.append(self._unsaved[node.ref])
        return points


def _unsaved_nodes(file: osmium.io.File) -> dict[int, Point]:
    """An editor writes its new nodes first, with negative ids, which osmium does not place."""
    nodes: Iterable[Any] = osmium.FileProcessor(file, NODE)
    new = takewhile(lambda node: node.id < 0, nodes)
    return {node.id: Point(node.lat, node.lon) for node in new if node.location.valid()}


def _names(tags: Any) -> OtherNames:
    """Each with its language, if it is a translation. The name on the sign comes first."""
    names = [("", _clean(_first(tags, _NAME_KEYS)))]
    for key, value in tags.items() if isinstance(tags, dict) else tags:
        if found := _OTHER_NAME.fullmatch(key):
            language = "" if found["kind"] else found["language"] or ""
            names += [(language.replace("_", "-"), _clean(name)) for name in value.split(";")]
    others = dict.fromkeys(each for each in names[1:] if each[1] not in ("", names[0][1]))
    return names[0], *[*others][:_MOST_OTHER_NAMES]


def _first(tags: Tags, keys: Iterable[str]) -> str:
    for key in keys:
        if value := tags.get(key):
            return value
    return ""


@lru_cache(maxsize=50_000)
def _clean(text: str) -> str:
    """One copy of each, as half a million houses name a few thousand streets."""
    return one_line(text)[:MAX_NAME_LENGTH]


def _middle(points: list[Point]) -> Point:
    lats, lons = zip(*dict.fromkeys(points), strict=True)
    return Point(sum(lats) / len(lats), sum(lons) / len(lons))
