"""Walks along the streets, and in straight lines wherever the map gives out."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routing.kernel_cache import typed_once
from routing.model.geography import Point
from routing.network.arrays import NEVER, NONE, Int32s, Records
from routing.walking import street_kernels
from routing.walking.model import DETOUR, STOP_WALK, Lengths, Radius, Route, Waypoint
from routing.walking.straight_lines import StraightLines
from routing.walking.street_graph import ANCHOR, StreetGraph

MAIN_STREETS = 3
MAIN_STREET_SHARE = 0.15  # of a walk's length
ESTIMATED_BEYOND_METRES = 150  # between the streets and the walk's ends
_ON_A_WAY_METRES = 3.0


@dataclass(frozen=True)
class StreetWalks:
    graph: StreetGraph
    straight: StraightLines

    def stops_near(
        self, point: Point, radius: Radius, *, step_free: bool, egress: bool = False
    ) -> Records:
        walks, is_on_map, nearest_off_map = self._stops_near(
            self.graph,
            (float(point.lat), float(point.lon)),
            (float(radius.usual), float(radius.beyond_nearest), float(radius.longest)),
            self.straight.served,
            bool(step_free),
            self._zeros(1)[0],
        )
        if not is_on_map:
            return self.straight.stops_near(point, radius, step_free=step_free, egress=egress)
        nearest = walks.item(0)[1] if len(walks) else radius.longest
        if nearest_off_map * DETOUR > radius.given(nearest) + 1:
            return walks
        estimates = self._off_map.stops_near(point, radius, step_free=step_free, egress=egress)
        walks = np.concatenate([walks, estimates], dtype=STOP_WALK)
        return walks[walks["metres"] <= radius.given(walks["metres"].min(initial=NEVER))]

    def between(self, pairs: NDArray[np.int64], longest: float, *, step_free: bool) -> Lengths:
        is_on_map = (self.graph.anchors["edge"][pairs] != NONE).all(axis=1)
        rows = np.flatnonzero(is_on_map)
        rows = rows[np.argsort(pairs[rows, 0], kind="stable")]
        metres = np.empty(len(pairs))
        metres[rows] = street_kernels.between_stops(
            self.graph, pairs[rows], float(longest), bool(step_free), self._zeros(1)[0]
        )
        estimates = self.straight.between(pairs[~is_on_map], longest, step_free=step_free)
        metres[~is_on_map] = estimates.metres
        return Lengths(metres, metres)

    def route(
        self, origin: Waypoint, destination: Waypoint, longest: float, *, step_free: bool
    ) -> Route | None:
        (start, start_at), (goal, goal_at) = (
            _stop_or_position(origin),
            _stop_or_position(destination),
        )
        metres, off_street, shape, names = self._shortest_walk(
            self.graph,
            (start, goal),
            (start_at, goal_at),
            float(longest),
            bool(step_free),
            self._zeros(2),
        )
        if metres == NONE:
            return self.straight.route(origin, destination, longest, step_free=step_free)
        if metres == NEVER:
            return None
        # As Point._make does, without a Python call for each point.
        geometry = tuple(map(tuple.__new__, repeat(Point), zip(*shape.tolist(), strict=True)))
        estimated = off_street > ESTIMATED_BEYOND_METRES
        return Route(metres, metres, estimated, geometry, self._main_streets(names, metres))

    def _main_streets(self, lengths: NDArray[np.int64], metres: int) -> tuple[str, ...]:
        """The few that most of the walk is on, in the order walked."""
        least = MAIN_STREET_SHARE * metres * 100
        main = [(name, length) for name, length in lengths.tolist() if length >= least]
        while len(main) > MAIN_STREETS:
            main.remove(min(main, key=lambda street: street[1]))
        return tuple([self.graph.name(name) for name, _ in main])

    def _zeros(self, rows: int) -> Int32s:
        """A search's own memory, so that threads share nothing."""
        return np.zeros((rows, len(self.graph.vertices) + len(self.graph.anchors)), np.int32)

    @cached_property
    def _stops_near(self) -> Callable[..., tuple[Records, bool, float]]:
        return typed_once(street_kernels.stops_near)

    @cached_property
    def _shortest_walk(self) -> Callable[..., Any]:
        return typed_once(street_kernels.shortest_walk)

    @cached_property
    def _off_map(self) -> StraightLines:
        served = self.straight.served & (self.graph.anchors["edge"] == NONE)
        return replace(self.straight, served=served)


def street_names_at(graph: StreetGraph, points: NDArray[np.float64]) -> list[str]:
    """Of the way that each point lies on. Empty if there is none, or it has no name."""
    edges = _edges_at(graph, points, _ON_A_WAY_METRES).tolist()
    return ["" if edge == NONE else graph.name(graph.edges["name"][edge]) for edge in edges]


def are_on_map(graph: StreetGraph, points: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Whether walks to each point follow the streets."""
    return np.asarray(_edges_at(graph, points, street_kernels.POINT_SNAP_METRES) != NONE)


def _edges_at(graph: StreetGraph, points: NDArray[np.float64], within: float) -> Int32s:
    anchors = np.zeros(len(points), ANCHOR)
    anchors["lat"], anchors["lon"] = points.T
    street_kernels.snap_all(graph, anchors, within, street_kernels.POINT)
    return anchors["edge"]


def _stop_or_position(waypoint: Waypoint) -> tuple[int, tuple[float, float]]:
    if isinstance(waypoint, Point):
        return NONE, (float(waypoint.lat), float(waypoint.lon))
    return int(waypoint), (0.0, 0.0)
