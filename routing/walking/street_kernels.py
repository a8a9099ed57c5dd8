"""Snapping to the streets and searching them, in Numba.

Numba's cache notices changes to a kernel's own file only, so all that the kernels call is here.
They are compiled when first called, which is never for a network without streets. Records hold
32-bit integers, and `_wide` makes one 64-bit where Numba needs a single type.
"""

from collections.abc import Callable
from math import ceil, cos, floor, inf, pi, radians, sqrt
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

from routing.kernel_cache import cached
from routing.model.geography import EARTH_RADIUS_METRES
from routing.network.arrays import NEVER, NONE, Int32s, Records
from routing.walking.model import STOP_WALK
from routing.walking.street_graph import StreetGraph

Function = TypeVar("Function", bound=Callable[..., Any])
# A binary heap from index 1, with its size at 0. An entry has a length in its upper half and a
# vertex in its lower. Numba's heapq needs a list, and takes several times as long.
Heap = NDArray[np.int64]

UNITS = 10_000_000  # to a degree
CELL_UNITS = 10_000  # 111 m of latitude
CELLS_A_ROW = 1 << 20
LONGEST_SEGMENT_METRES = 100  # longer ones are divided, so that each is near its cell
POINT_SNAP_METRES = 250.0  # further from any street, a point is off the map

# What is being snapped.
POINT, STEP_FREE_POINT, STOP, SIDEWALK = range(4)

_METRES_A_UNIT = EARTH_RADIUS_METRES * pi / 180 / UNITS
_USUAL_SNAP_METRES = 40.0
_OTHER_DOOR_METRES = 30.0  # a building has a level way out if one passes this near
_FROM_SOURCE, _FROM_TARGET = -1, -2  # in `came_by`: the search began on an edge that ends here
_OPTIONS = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
_VERTEX_BITS = 32
_VERTEX_MASK = (1 << _VERTEX_BITS) - 1


class Anchor(NamedTuple):
    lat: float
    lon: float
    edge: int
    along: int
    offset: int  # from the position to the edge; at least 1, as a length of 0 means "not reached"


_wide = cast("Callable[[Any], int]", np.int64)


def _kernel(function: Function) -> Function:
    return cast("Function", cached(njit(nogil=True, error_model="numpy")(function)))


def _inner(function: Function) -> Function:
    """A helper that allocates nothing. Counting references would be most of its work."""
    return cast("Function", njit(_nrt=False, **_OPTIONS)(function))


def _inlined(function: Function) -> Function:
    """As `_inner`, for what the inner loops call."""
    return cast("Function", njit(forceinline=True, _nrt=False, **_OPTIONS)(function))


def _helper(function: Function) -> Function:
    return cast("Function", njit(**_OPTIONS)(function))


@_kernel
def snap_all(graph: StreetGraph, anchors: Records, within: float, subject: int) -> None:
    """Fills in each ANCHOR from its position."""
    for anchor in anchors:
        found = _snap(graph, anchor.lat, anchor.lon, within, subject)
        anchor.edge, anchor.along, anchor.offset = found.edge, found.along, found.offset


@_kernel
def stops_near(
    graph: StreetGraph,
    position: tuple[float, float],
    radius: tuple[float, float, float],
    served: NDArray[np.bool_],
    step_free: bool,
    lengths: Int32s,
) -> tuple[Records, bool, float]:
    """The walks, nearest first; whether the position is on the map; and the straight distance to
    the nearest stop that is not. `lengths` is a zero for each junction and stop."""
    start = _anchor(graph, NONE, position, step_free)
    off_map = inf
    for stop in graph.stops_off_map:
        off_map = min(off_map, _metres(start, graph.anchors[stop].lat, graph.anchors[stop].lon))
    walks = _walks_from(graph, start, radius, served, step_free, lengths)
    return walks, start.edge != NONE, off_map


@_kernel
def between_stops(
    graph: StreetGraph, pairs: NDArray[np.int64], longest: float, step_free: bool, lengths: Int32s
) -> NDArray[np.float64]:
    """Metres for each pair; sorted by their first stop, they share one search."""
    metres, from_source = np.empty(len(pairs)), np.full(len(graph.anchors), inf)
    every_stop, row = np.ones(len(graph.anchors), np.bool_), 0
    while row < len(pairs):
        source = pairs[row, 0]
        start = _anchor(graph, source, (0.0, 0.0), step_free)
        walks = _walks_from(graph, start, (longest, 0.0, longest), every_stop, step_free, lengths)
        for walk in walks:
            from_source[walk.stop] = walk.metres
        while row < len(pairs) and pairs[row, 0] == source:
            metres[row] = from_source[pairs[row, 1]]
            row += 1
        for walk in walks:
            from_source[walk.stop] = inf
    return metres


@_kernel
def shortest_walk(
    graph: StreetGraph,
    stops: tuple[int, int],
    positions: tuple[tuple[float, float], tuple[float, float]],
    longest: float,
    step_free: bool,
    scratch: Int32s,
) -> tuple[int, int, NDArray[np.float64], NDArray[np.int64]]:
    """Between two stops or, where a stop is NONE, its position. `scratch` is two rows of zeros.

    Gives its metres (NEVER for no way, NONE if an end is off the map), how many of them are off
    the streets, its shape as latitudes and longitudes, and a row of
    (name, centimetres) for each named street, as first met.
    """
    start = _anchor(graph, stops[0], positions[0], step_free)
    goal = _anchor(graph, stops[1], positions[1], step_free)
    if start.edge == NONE or goal.edge == NONE:
        return NONE, 0, np.empty((0, 2)), np.empty((0, 2), np.int64)
    length, last_vertex, side = _a_star(
        graph, start, goal, longest, step_free, scratch, _heap(graph)
    )
    if _rounded(length) > longest:
        return NEVER, 0, np.empty((0, 2)), np.empty((0, 2), np.int64)
    stretches = _stretches(graph, start, goal, last_vertex, side, scratch[1])
    if length < start.offset + goal.offset:  # straight across, without going to the street
        stretches.clear()
    off_street = _rounded(min(length, start.offset + goal.offset))
    shape = _shape(graph, start, goal, stretches)
    return _rounded(length), off_street, shape, _names(graph, stretches)


@_inner
def _anchor(
    graph: StreetGraph, stop: int, position: tuple[float, float], step_free: bool
) -> Anchor:
    if stop != NONE:
        return _anchor_of(graph.anchors[stop])
    subject = STEP_FREE_POINT if step_free else POINT
    return _snap(graph, position[0], position[1], POINT_SNAP_METRES, subject)


@_inner
def _anchor_of(stored: Any) -> Anchor:
    edge, along, offset = _wide(stored.edge), _wide(stored.along), _wide(stored.offset)
    return Anchor(stored.lat, stored.lon, edge, along, offset)


@_inner
def _snap(graph: StreetGraph, lat: float, lon: float, within: float, subject: int) -> Anchor:
    """To the nearest point of the nearest edge that suits."""
    y, x, narrowing = lat * UNITS, lon * UNITS, max(cos(radians(lat)), 0.01)
    edge, along, offset, least = NONE, 0, 0, within
    for reach in (min(_USUAL_SNAP_METRES, within), within):
        span = (reach + LONGEST_SEGMENT_METRES / 2) / _METRES_A_UNIT
        west, east = (x - span / narrowing) / CELL_UNITS, (x + span / narrowing) / CELL_UNITS
        for row in range(floor((y - span) / CELL_UNITS), floor((y + span) / CELL_UNITS) + 1):
            low = _cell_from(graph.cells, row * CELLS_A_ROW + floor(west))
            high = _cell_from(graph.cells, row * CELLS_A_ROW + floor(east) + 1)
            for entry in range(graph.cell_starts[low], graph.cell_starts[high]):
                first = graph.cell_points[entry]
                one, other = graph.points[first], graph.points[first + 1]
                share, away = _project(one, other, y, x, narrowing)
                if away < least and away + _handicap(graph.edges[one.edge], subject) < least:
                    least = away + _handicap(graph.edges[one.edge], subject)
                    edge, offset = one.edge, max(ceil(away * 100), 1)
                    along = one.along + round(share * (other.along - one.along))
        if least <= reach:
            break
    return Anchor(lat, lon, edge, along, offset)


@_inner
def _cell_from(cells: NDArray[np.int64], cell: int) -> int:
    """np.searchsorted, which takes a second to compile."""
    low, high = 0, len(cells)
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if cells[middle] < cell else (low, middle)
    return low


@_inlined
def _project(one: Any, other: Any, y: float, x: float, narrowing: float) -> tuple[float, float]:
    """What share of the way along a segment its nearest point is, and how many metres away."""
    north, east = other.lat - one.lat, (other.lon - one.lon) * narrowing
    up, across = y - one.lat, (x - one.lon) * narrowing
    share = min(max((up * north + across * east) / max(north**2 + east**2, 1.0), 0.0), 1.0)
    return share, sqrt((up - share * north) ** 2 + (across - share * east) ** 2) * _METRES_A_UNIT


@_inlined
def _handicap(edge: Any, subject: int) -> float:
    """How much further away the edge counts as being."""
    if edge.underground or (edge.steps and subject != POINT):
        return inf
    if subject == SIDEWALK and not edge.name:
        return inf
    return _OTHER_DOOR_METRES if subject == STEP_FREE_POINT and edge.behind_steps else 0.0


@_helper
def _walks_from(
    graph: StreetGraph,
    start: Anchor,
    radius: tuple[float, float, float],
    wanted: NDArray[np.bool_],
    step_free: bool,
    lengths: Int32s,
) -> Records:
    """A STOP_WALK to each wanted stop within the `Radius`. It leaves `lengths` zero again."""
    walks = np.empty(len(wanted), STOP_WALK)
    if start.edge == NONE:
        return walks[:0]
    memory = lengths, np.empty_like(lengths), _heap(graph)
    return walks[: _dijkstra(graph, start, radius, wanted, step_free, memory, walks)]


@_inner
def _dijkstra(
    graph: StreetGraph,
    start: Anchor,
    radius: tuple[float, float, float],
    wanted: NDArray[np.bool_],
    step_free: bool,
    memory: tuple[Int32s, Int32s, Heap],
    walks: Records,
) -> int:
    """How many of `walks` it has filled in."""
    (usual, beyond_nearest, limit), (lengths, settled, heap) = radius, memory
    vertices, arcs, junctions = graph.vertices, graph.arcs, len(graph.vertices) - 1
    first, settled_count, found = graph.edges[start.edge], 0, 0
    for end, along in ((first.source, 0), (first.target, _wide(first.length))):
        _relax(vertices, heap, lengths, _wide(end), start.offset + abs(along - start.along), limit)
    for arc in arcs[vertices[first.source].first_arc : vertices[first.source + 1].first_arc]:
        if arc.target >= junctions and arc.edge == start.edge:
            stop = _anchor_of(graph.anchors[arc.target - junctions])
            _relax(vertices, heap, lengths, _wide(arc.target), _along_one_edge(start, stop), limit)

    while heap[0] and _rounded(heap[1] >> _VERTEX_BITS) <= limit:
        estimate, vertex = _pop(heap)
        length = _wide(lengths[vertex])
        if estimate > length + _to_nearest_stop(vertices, vertex):  # it was queued again, nearer
            continue
        settled[settled_count], settled_count = vertex, settled_count + 1
        if vertex < junctions:
            for index in range(vertices[vertex].first_arc, vertices[vertex + 1].first_arc):
                arc = arcs[index]
                if not (arc.dead_end | (step_free & arc.steps)):
                    _relax(vertices, heap, lengths, _wide(arc.target), length + arc.length, limit)
        elif wanted[vertex - junctions]:
            walks[found].stop = vertex - junctions
            walks[found].metres = walks[found].level_metres = _rounded(length)
            limit, found = min(limit, max(usual, _rounded(length) + beyond_nearest)), found + 1

    for vertex in settled[:settled_count]:
        lengths[vertex] = 0
    for entry in heap[1 : heap[0] + 1]:
        lengths[entry & _VERTEX_MASK] = 0
    return found


@_inner
def _a_star(
    graph: StreetGraph,
    start: Anchor,
    goal: Anchor,
    longest: float,
    step_free: bool,
    scratch: Int32s,
    heap: Heap,
) -> tuple[int, int, int]:
    """The length, the last vertex (NONE if there is none), and the `along` of that vertex on the
    goal's edge. The second row of `scratch` is left with the edge by which each was reached."""
    lengths, came_by = scratch[0], scratch[1]
    vertices, arcs, junctions = graph.vertices, graph.arcs, len(graph.vertices) - 1
    first, last = graph.edges[start.edge], graph.edges[goal.edge]
    best = _along_one_edge(start, goal) if start.edge == goal.edge else NEVER, NONE, 0
    for end, along in ((first.source, 0), (first.target, _wide(first.length))):
        length = start.offset + abs(along - start.along)
        if not 0 < lengths[end] <= length:
            lengths[end], came_by[end] = length, _FROM_TARGET if along else _FROM_SOURCE
            _push(heap, length + _at_least(goal, vertices[end]), _wide(end))

    while heap[0]:
        estimate, vertex = _pop(heap)
        if estimate >= best[0] or _rounded(estimate) > longest:
            break
        for end, along in ((last.source, 0), (last.target, _wide(last.length))):
            whole = lengths[vertex] + abs(along - goal.along) + goal.offset
            if end == vertex and whole < best[0]:
                best = whole, vertex, along
        for index in range(vertices[vertex].first_arc, vertices[vertex + 1].first_arc):
            arc = arcs[index]
            length, is_usable = lengths[vertex] + arc.length, not (step_free and arc.steps)
            if is_usable and arc.target < junctions and not 0 < lengths[arc.target] <= length:
                lengths[arc.target], came_by[arc.target] = length, arc.edge
                _push(heap, length + _at_least(goal, vertices[arc.target]), _wide(arc.target))
    return best


@_inlined
def _relax(
    vertices: Records, heap: Heap, lengths: Int32s, vertex: int, length: int, limit: float
) -> None:
    estimate = length + _to_nearest_stop(vertices, vertex)
    if estimate < 100 * (limit + 1) and not 0 < lengths[vertex] <= length:
        lengths[vertex] = length
        _push(heap, estimate, vertex)


@_inlined
def _to_nearest_stop(vertices: Records, vertex: int) -> int:
    """The last row has 0, and so serves for the stops."""
    return _wide(vertices[min(vertex, len(vertices) - 1)].to_nearest_stop)


@_helper
def _heap(graph: StreetGraph) -> Heap:
    """With room for an entry by every arc, and for those with which a search begins."""
    heap = np.empty(len(graph.arcs) + len(graph.anchors) + 3, np.int64)
    heap[0] = 0
    return heap


@_inlined
def _push(heap: Heap, length: int, vertex: int) -> None:
    heap[0] += 1
    _rise(heap, (length << _VERTEX_BITS) + vertex, heap[0])


@_inlined
def _rise(heap: Heap, entry: int, slot: int) -> None:
    while slot > 1 and heap[slot >> 1] > entry:
        heap[slot], slot = heap[slot >> 1], slot >> 1
    heap[slot] = entry


@_inlined
def _pop(heap: Heap) -> tuple[int, int]:
    least, last, slot = heap[1], heap[heap[0]], 1
    heap[0] = size = heap[0] - 1
    # The gap sinks to the bottom with no test to mispredict, and `last` seldom rises far from it.
    while 2 * slot < size:
        child = 2 * slot + (heap[2 * slot + 1] < heap[2 * slot])
        heap[slot], slot = heap[child], child
    if 2 * slot == size:
        heap[slot], slot = heap[size], size
    _rise(heap, last, slot)
    return least >> _VERTEX_BITS, least & _VERTEX_MASK


@_inner
def _along_one_edge(start: Anchor, goal: Anchor) -> int:
    """Two places that are nearer to each other than to their street need not go by it."""
    across, offsets = ceil(_metres(start, goal.lat, goal.lon) * 100) + 1, start.offset + goal.offset
    return across if across < offsets else offsets + abs(goal.along - start.along)


@_helper
def _stretches(
    graph: StreetGraph, start: Anchor, goal: Anchor, vertex: int, side: int, came_by: Int32s
) -> list[tuple[int, int, int]]:
    """Each edge walked, with the `along` at which the walk joins and leaves it."""
    if vertex == NONE:
        return [(start.edge, start.along, goal.along)]
    stretches = [(goal.edge, side, goal.along)]
    while came_by[vertex] >= 0:
        edge = graph.edges[came_by[vertex]]
        end = _wide(edge.length) if edge.target == vertex else 0
        stretches.append((_wide(came_by[vertex]), edge.length - end, end))
        vertex = edge.source + edge.target - vertex
    leaves_at = 0 if came_by[vertex] == _FROM_SOURCE else _wide(graph.edges[start.edge].length)
    stretches.append((start.edge, start.along, leaves_at))
    stretches.reverse()
    return stretches


@_helper
def _names(graph: StreetGraph, stretches: list[tuple[int, int, int]]) -> NDArray[np.int64]:
    rows, count = np.zeros((len(stretches), 2), np.int64), 0
    for edge, begin, end in stretches:
        name, row = graph.edges[edge].name, 0
        if name:
            while row < count and rows[row, 0] != name:
                row += 1
            rows[row, 0], count = name, max(count, row + 1)
            rows[row, 1] += abs(end - begin)
    return rows[:count]


@_helper
def _shape(
    graph: StreetGraph, start: Anchor, goal: Anchor, stretches: list[tuple[int, int, int]]
) -> NDArray[np.float64]:
    shape = [(start.lat, start.lon)]
    for number, begin, end in stretches:
        edge = graph.edges[number]
        if len(shape) == 1:
            shape.append(_point_at(graph.points, edge, begin))
        for step in range(edge.last - edge.first):
            point = graph.points[edge.first + step if begin < end else edge.last - step]
            if min(begin, end) < point.along < max(begin, end):
                shape.append((point.lat / UNITS, point.lon / UNITS))
        if begin != end:
            shape.append(_point_at(graph.points, edge, end))
    shape.append((goal.lat, goal.lon))
    axes = np.empty((2, len(shape)))
    for index, (lat, lon) in enumerate(shape):
        axes[0, index], axes[1, index] = lat, lon
    return axes


@_inner
def _point_at(points: Records, edge: Any, along: int) -> tuple[float, float]:
    index = edge.first + 1
    while points[index].along < along:
        index += 1
    one, other = points[index - 1], points[index]
    share = (along - one.along) / max(other.along - one.along, 1)
    lat, lon = one.lat + share * (other.lat - one.lat), one.lon + share * (other.lon - one.lon)
    return round(lat) / UNITS, round(lon) / UNITS


@_inlined
def _at_least(goal: Anchor, vertex: Any) -> int:
    """Centimetres still to go, a little under, since the earth is not flat."""
    return int(_metres(goal, vertex.lat / UNITS, vertex.lon / UNITS) * 98)


@_inlined
def _metres(anchor: Anchor, lat: float, lon: float) -> float:
    east = (lon - anchor.lon) * cos(radians((lat + anchor.lat) / 2))
    return min(sqrt((lat - anchor.lat) ** 2 + east**2) * UNITS * _METRES_A_UNIT, 1e6)


@_inlined
def _rounded(centimetres: int) -> int:
    return (centimetres + 50) // 100
