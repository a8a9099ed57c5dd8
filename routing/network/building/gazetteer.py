"""A map's named things as a gazetteer: pieces of street joined, and each given its town."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from routing.model.geography import Point, in_space
from routing.network.arrays import Records
from routing.network.building.clusters import (
    Indices,
    Points,
    close_pairs,
    connected,
    leaders,
    least_of_each,
    nearest_pairs,
)
from routing.network.gazetteer import (
    BOUNDARY,
    CROSSING,
    DISTRICT_METRES,
    HOUSE,
    LISTED,
    OTHER_NAME,
    SEPARATOR,
    SITE,
    WAYPOINT,
    Gazetteer,
)

OtherNames = tuple[tuple[str, str], ...]  # (language tag or nothing, name)

_SAME_LANDMARK_METRES = 150  # a museum is often mapped as a building and as a point in it
_SAME_DISTRICT_METRES = 15_000
_SAME_STREET_METRES = 600  # a street carries on past a square or a bridge with another name
_CROSSING_METRES = 45  # streets that meet at a roundabout share no node
_WAYPOINT_METRES = 100
_SAME_TOWN_METRES = 400
_TOWNS_COMPARED = 8
_UNSERVED_METRES, _UNSERVED_FAME = 1500, 0.75
_NOT_LETTERS = re.compile(r"\W+")  # which takes in accents that stand apart
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class Landmark(NamedTuple):
    name: str
    point: Point
    category: str = ""
    fame: float = 0
    other_names: OtherNames = ()
    town: str = ""


class StreetPiece(NamedTuple):
    name: str
    points: Points
    fame: float = 0
    other_names: OtherNames = ()


class Address(NamedTuple):
    street: str  # or the village, where houses are numbered without streets
    number: str
    town: str
    lat: float
    lon: float


@dataclass(frozen=True, slots=True)
class MapFeatures:
    """What readers hand over to be built into a gazetteer."""

    landmarks: list[Landmark] = field(default_factory=list)
    streets: list[StreetPiece] = field(default_factory=list)
    addresses: list[Address] = field(default_factory=list)


def build_gazetteer(features: MapFeatures, stop_points: Points) -> Gazetteer:
    texts = _Texts()
    landmarks = _distinct(features.landmarks)
    towns = _Towns(landmarks, features.addresses, texts)
    streets = _Streets(features, towns, texts)
    points = _points(landmark.point for landmark in landmarks)
    named_towns = texts.numbers(landmark.town for landmark in landmarks)
    landmark_sites = _table(
        SITE,
        points,
        name=texts.numbers(landmark.name for landmark in landmarks),
        town=np.where(named_towns > 0, named_towns, towns.at(points)),
        category=texts.numbers(landmark.category for landmark in landmarks),
        fame=[landmark.fame for landmark in landmarks],
    )
    sites = np.concatenate([streets.sites, landmark_sites], dtype=SITE)
    sites["town_is_guessed"] = ~np.isin(sites["town"], towns.given)
    sites["fame"] -= _UNSERVED_FAME * (_is_unserved(sites, stop_points) & (sites["fame"] < LISTED))
    owners = [*streets.of_pieces.tolist(), *range(len(streets.sites), len(sites))]
    named: list[StreetPiece | Landmark] = [*features.streets, *landmarks]
    other_names = {
        (site, texts[name], texts[language])
        for site, feature in zip(owners, named, strict=True)
        for language, name in feature.other_names
    } | streets.other_spellings
    return Gazetteer(
        texts.encoded(),
        sites,
        np.array(sorted(other_names), OTHER_NAME),
        streets.houses,
        streets.crossings(),
        streets.waypoints(),
    )


class _Texts(dict[str, int]):
    """Numbers each text as it is first met."""

    def __init__(self) -> None:
        super().__init__({"": 0})

    def __missing__(self, text: str) -> int:
        number = self[text] = len(self)
        return number

    def numbers(self, texts: Iterable[str]) -> Indices:
        return np.fromiter(map(self.__getitem__, texts), np.intp)

    def encoded(self) -> NDArray[np.uint8]:
        joined = SEPARATOR.join(text.replace(SEPARATOR, " ") for text in self)
        return np.frombuffer(joined.encode(errors="replace"), np.uint8)


class _Towns:
    """Says which town a point is in, without boundaries, which most extracts cut through."""

    def __init__(
        self, landmarks: Sequence[Landmark], addresses: Sequence[Address], texts: _Texts
    ) -> None:
        self.house_points = _points(address[3:] for address in addresses)
        self.given = texts.numbers(address.town for address in addresses)
        self._known = self.given[self.given > 0]
        self._houses = KDTree(in_space(self.house_points[self.given > 0]))
        centres = [
            each
            for each in landmarks
            if each.category in DISTRICT_METRES and each.category != BOUNDARY
        ]
        self._centres = KDTree(in_space(_points(centre.point for centre in centres)))
        # A search that finds too few gives the index one past the last.
        self._names = texts.numbers([*(centre.name for centre in centres), ""])
        self._radii = np.array([*(DISTRICT_METRES[centre.category] for centre in centres), 1])

    def at(self, points: Points) -> Indices:
        """That of the nearest address, or else the district that is nearest for its size."""
        placed = in_space(points)
        metres, centres = map(np.asarray, self._centres.query(placed, _TOWNS_COMPARED))
        remoteness = metres / self._radii[centres]
        nearest = centres[np.arange(len(points)), remoteness.argmin(axis=1)]
        by_centre = np.where(remoteness.min(axis=1) < 2, self._names[nearest], 0)
        house = self._houses.query(placed, distance_upper_bound=_SAME_TOWN_METRES)[1]
        by_house = np.append(self._known, 0)[house]
        return np.where(by_house > 0, by_house, by_centre)


class _Streets:
    """The pieces and houses that share a name and a town, and lie together, are one street."""

    def __init__(self, features: MapFeatures, towns: _Towns, texts: _Texts) -> None:
        pieces, addresses = features.streets, features.addresses
        sizes = np.array([len(piece.points) for piece in pieces], np.intp)
        self._ends = np.concatenate([np.cumsum(sizes) - sizes, np.cumsum(sizes) - 1])
        self._nodes = np.concatenate([np.empty((0, 2)), *(piece.points for piece in pieces)])
        self._piece_of_node = np.repeat(np.arange(len(pieces)), sizes)

        # From here on the pieces come first, and the houses after them.
        names = [*(piece.name for piece in pieces), *(address.street for address in addresses)]
        middles = self._nodes[self._ends[: len(pieces)] + sizes // 2]
        town = np.concatenate([np.zeros(len(pieces), np.intp), towns.given])
        town[town == 0] = towns.at(np.concatenate([middles, towns.house_points])[town == 0])
        spelling = _name_keys(names)
        self._name_of_node = spelling[self._piece_of_node]
        key = np.unique(spelling * len(texts) + town, return_inverse=True)[1]
        points = np.concatenate([self._nodes, towns.house_points])
        owner = np.concatenate([self._piece_of_node, np.arange(len(pieces), len(names))])
        pairs = close_pairs(points, key[owner], _SAME_STREET_METRES, _WAYPOINT_METRES)
        street = connected(owner.astype(np.int32)[pairs], len(names))

        self.of_pieces, of_houses = street[: len(pieces)], street[len(pieces) :]
        first, spelt = np.unique(street, return_index=True)[1], texts.numbers(names)
        fame = np.zeros(len(first))
        np.maximum.at(fame, self.of_pieces, [piece.fame for piece in pieces])
        self.sites = _table(
            SITE,
            points[_most_central(points, street[owner], is_house=owner >= len(pieces))],
            name=spelt[first],
            town=town[first],
            fame=fame,
            is_street=True,
        )
        differs = spelt != self.sites["name"][street]
        self.other_spellings = {
            (site, name, 0) for site, name in np.c_[street, spelt][differs].tolist()
        }
        numbers = texts.numbers(address.number for address in addresses)
        self.houses = _by_street(HOUSE, towns.house_points, of_houses, number=numbers)

    def crossings(self) -> Records:
        """Where a piece ends near another street, or shares a node with one."""
        led_by = leaders(self._nodes, np.zeros(len(self._nodes), np.intp), 1)
        shared = np.flatnonzero(self._name_of_node != self._name_of_node[led_by])
        joints = np.unique(np.concatenate([self._ends, shared, led_by[shared]]))
        # Of a street's pieces that meet at one node, one can stand for all.
        joints = joints[np.unique(leaders(self._nodes[joints], self._name_of_node[joints], 1))]
        pairs = joints.astype(np.int32)[
            nearest_pairs(in_space(self._nodes[joints]), _CROSSING_METRES)
        ]
        pairs = pairs[self._name_of_node[pairs[:, 0]] != self._name_of_node[pairs[:, 1]]]
        one, other = np.concatenate([pairs, pairs[:, ::-1]]).T
        street, crossed = (self.of_pieces[self._piece_of_node[node]] for node in (one, other))
        gaps = np.abs(self._nodes[one] - self._nodes[other]).sum(axis=1)
        best = least_of_each(street * len(self.sites) + crossed, gaps)
        return _by_street(CROSSING, self._nodes[one[best]], street[best], other=crossed[best])

    def waypoints(self) -> Records:
        street = self.of_pieces[self._piece_of_node]
        kept = np.unique(leaders(self._nodes, street, _WAYPOINT_METRES))
        return _by_street(WAYPOINT, self._nodes[kept], street[kept])


def _distinct(landmarks: Sequence[Landmark]) -> list[Landmark]:
    """Of those mapped twice, the better known, with the other's names too."""
    points = _points(landmark.point for landmark in landmarks)
    keys = _name_keys([landmark.name for landmark in landmarks])
    groups = connected(close_pairs(points, keys, _SAME_LANDMARK_METRES), len(landmarks))
    # The middle of a town's boundary may be up a mountain, so its centre stands for it.
    is_boundary = np.array([each.category == BOUNDARY for each in landmarks], np.bool_)
    districts = np.flatnonzero([landmark.category in DISTRICT_METRES for landmark in landmarks])
    pairs = districts[close_pairs(points[districts], keys[districts], _SAME_DISTRICT_METRES)]
    for boundary, centre in pairs[is_boundary[pairs[:, 0]] & ~is_boundary[pairs[:, 1]]].tolist():
        groups[boundary] = groups[centre]
    names = defaultdict(list)
    for group, landmark in zip(groups.tolist(), landmarks, strict=True):
        names[group].append(landmark.other_names)
    fame = np.array([landmark.fame for landmark in landmarks], np.float64)
    return [
        landmarks[at]._replace(other_names=tuple(chain(*names[groups[at]])))
        for at in least_of_each(groups, LISTED * is_boundary - fame).tolist()
    ]


def _name_keys(names: Sequence[str]) -> Indices:
    """Equal for names that differ only in case, accents, spaces and punctuation."""

    def plain(name: str) -> str:
        return _NOT_LETTERS.sub(
            "", unicodedata.normalize("NFD", name.casefold().translate(_UMLAUTS))
        )

    keys = _Texts()
    by_name = {name: keys[plain(name)] for name in dict.fromkeys(names)}
    return np.fromiter(map(by_name.__getitem__, names), np.intp)


def _most_central(points: Points, street: Indices, is_house: NDArray[np.bool_]) -> Indices:
    """A point of each street near its middle: on the street itself, if that is mapped."""
    counts = np.bincount(street)
    middles = np.column_stack([np.bincount(street, axis) / counts for axis in points.T])
    return least_of_each(street, np.hypot(*(points - middles[street]).T) + 360 * is_house)


def _is_unserved(sites: Records, stop_points: Points) -> NDArray[np.bool_]:
    stops = KDTree(in_space(stop_points[np.isfinite(stop_points[:, 0])]))
    placed = in_space(np.column_stack([sites["lat"], sites["lon"]]).astype(np.float64))
    return np.asarray(np.isinf(stops.query(placed, distance_upper_bound=_UNSERVED_METRES)[0]))


def _points(pairs: Iterable[Sequence[float]]) -> Points:
    return np.fromiter(pairs, np.dtype((np.float64, 2)))


def _table(layout: np.dtype[np.void], points: Points, **columns: ArrayLike) -> Records:
    table = np.zeros(len(points), layout)
    for name, column in {"lat": points[:, 0], "lon": points[:, 1], **columns}.items():
        table[name] = column
    return table


def _by_street(
    layout: np.dtype[np.void], points: Points, street: Indices, **columns: ArrayLike
) -> Records:
    return _table(layout, points, street=street, **columns)[np.argsort(street, kind="stable")]
