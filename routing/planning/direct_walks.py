"""Walking the whole way."""

from heapq import nsmallest
from itertools import product

from routing.model.entities import Place
from routing.model.geography import Point
from routing.model.query import Endpoint, Filters, Query
from routing.network.arrays import NONE
from routing.network.network import Network
from routing.raptor.access import Access, Footpath
from routing.walking.model import LONGEST_WALK_METRES, Radius, Waypoint, seconds_for

_STOPS_TRIED = 6  # of a place: those nearest to the other end
_PLACE_METRES = 1000  # no stop is further from the middle of its place


def direct_walk(network: Network, query: Query, access: Access, egress: Access) -> Footpath | None:
    """One that is weighed against every ride: no longer than the walks to rides may be."""
    origin, destination = query.origin, query.destination
    if isinstance(destination, Place):
        near = set(access.walks["node"].tolist()).intersection(destination.stops)
        return min((Footpath(*access.walk_to(stop), stop) for stop in near), default=None)
    if isinstance(origin, Place):
        near = set(egress.walks["node"].tolist()).intersection(origin.stops)
        walks = (Footpath(*egress.walk_to(stop)[:2], stop, destination) for stop in near)
        return min(walks, default=None)
    if origin.metres_to(destination) > (longest := _both_ends(network, query)):
        return None
    return shortest_walk(network, origin, destination, longest, query.filters)


def walk_instead_of_waiting(network: Network, query: Query) -> Footpath | None:
    """A longer one to or from a stop, which is worth offering only if no ride is sooner."""
    are_points = isinstance(query.origin, Point) and isinstance(query.destination, Point)
    if are_points or not network.settings.walk_metres:
        return None
    longest = _both_ends(network, query)
    return shortest_walk(network, query.origin, query.destination, longest, query.filters)


def walk_asked_for(network: Network, query: Query) -> Footpath | None:
    longest = longest_walk(query.filters)
    return shortest_walk(network, query.origin, query.destination, longest, query.filters)


def longest_walk(filters: Filters) -> int:
    """That is planned for a rider who asks to walk."""
    limit = filters.max_walk_metres
    return LONGEST_WALK_METRES if limit is None else min(limit, LONGEST_WALK_METRES)


def shortest_walk(
    network: Network, origin: Endpoint, destination: Endpoint, longest: float, filters: Filters
) -> Footpath | None:
    start, goal = _middle(origin), _middle(destination)
    if start is None or goal is None or start.metres_to(goal) > longest + 2 * _PLACE_METRES:
        return None
    ends = _waypoints(network, origin, goal), _waypoints(network, destination, start)
    pairs = sorted((a.metres_to(b), one, other) for (one, a), (other, b) in product(*ends))
    if not pairs or pairs[0][0] > longest + 1:
        return None
    if len(network.walkways.rules) and any(_is_forbidden(network, *pair[1:]) for pair in pairs):
        return None
    best = None
    for straight, one, other in pairs:
        if straight > longest + 1:
            break
        if route := network.walking.route(one, other, longest, step_free=filters.step_free):
            seconds = seconds_for(route.level_metres, filters)
            if not best or seconds < best.seconds:
                best, longest = Footpath(seconds, route.metres, one, other), route.metres
    return best


def _both_ends(network: Network, query: Query) -> float:
    return Radius.under(query.filters, network.settings.walk_metres).whole_way


def _middle(end: Endpoint) -> Point | None:
    return end if isinstance(end, Point) else end.point


def _waypoints(network: Network, end: Endpoint, towards: Point) -> list[tuple[Waypoint, Point]]:
    if isinstance(end, Point):
        return [(end, end)]
    located = [(stop, point) for stop in end.stops if (point := network.stops[stop].point)]
    if len(located) <= _STOPS_TRIED:
        return list(located)
    return list(nsmallest(_STOPS_TRIED, located, key=lambda stop: stop[1].metres_to(towards)))


def _is_forbidden(network: Network, one: Waypoint, other: Waypoint) -> bool:
    """A feed that forbids every change between two stops may know that there is no way."""
    if isinstance(one, Point) or isinstance(other, Point):
        return False
    rules = network.walkways.rules_between(one, other).tolist()
    general = [forbidden for _, *only, _, forbidden in rules if set(only) == {NONE}]
    return any(general[-1:])
