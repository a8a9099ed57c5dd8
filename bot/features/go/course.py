"""Where a position lies along a ride."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from math import cos, radians

from routing import Network, Point
from routing.network.paths import path_between
from routing.planning.runs import RunCall

AT_STOP_METRES = 120
AT_THE_POLE_METRES = 50
OFF_LINE_METRES = 200
LONGEST_BEND = 1.28  # how much longer than the straight line a hop between two stops may be


def along(
    network: Network,
    calls: Sequence[RunCall],
    point: Point,
    within: float = OFF_LINE_METRES,
    time: datetime | None = None,
) -> float | None:
    """How many hops along these calls the point is; None if it is not on their way.

    Where the way passes it twice, `time` tells which pass is meant.
    """
    stops = [network.stops[call.stop].point for call in calls]
    last = stops[-1]
    if last and last.metres_to(point) <= AT_STOP_METRES and not _is_nearer(stops[:-1], last, point):
        return len(stops) - 1
    fits = []
    for hop, (start, end) in enumerate(pairwise(stops)):
        if start and end:
            share, off = _beside(start, end, point)
            if share == 1 and hop == len(stops) - 2:
                continue
            if off <= within or _is_on_a_bend(start, end, point):
                fits.append((off, hop + share))
    if time and len(fits) > 1:
        fits = [(off + abs(behind(calls, hops, time).total_seconds()), hops) for off, hops in fits]
    return min(fits)[1] if fits else None


def behind(calls: Sequence[RunCall], hops: float, time: datetime) -> timedelta:
    """How late a vehicle is that has got so far by then."""
    hop = min(int(hops), len(calls) - 2)
    start, end = calls[hop].departure, calls[hop + 1].arrival
    return time - (start + (end - start) * (hops - hop))


def is_on_shape(network: Network, trip: int, calls: Sequence[RunCall], point: Point) -> bool:
    """By the road or track that the feed draws, which may wind far from the stops."""
    path = path_between(network, trip, [call.stop for call in calls]).tolist()
    return any(
        _beside(Point(*start), Point(*end), point)[1] <= OFF_LINE_METRES
        for start, end in pairwise(path)
    )


def _is_on_a_bend(start: Point, end: Point, point: Point) -> bool:
    return start.metres_to(point) + point.metres_to(end) <= LONGEST_BEND * start.metres_to(end)


def _is_nearer(others: Sequence[Point | None], stop: Point, point: Point) -> bool:
    return any(other and other.metres_to(point) < stop.metres_to(point) for other in others)


def _beside(start: Point, end: Point, point: Point) -> tuple[float, float]:
    """At what share of its length a straight line passes nearest, and at how many metres."""
    east = cos(radians(start.lat))
    hop, aside = (
        complex(each.lat - start.lat, (each.lon - start.lon) * east) for each in (end, point)
    )
    share = min(max((aside / hop).real, 0), 1) if hop else 0
    nearest = Point(*(a + (b - a) * share for a, b in zip(start, end, strict=True)))
    return share, nearest.metres_to(point)
