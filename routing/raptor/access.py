"""Access and egress: the one walk from a query's origin into the network, and the one out."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from routing.model.entities import Place
from routing.model.geography import Point
from routing.model.query import Endpoint, Filters
from routing.network.arrays import Int32s, Records
from routing.network.network import Network
from routing.raptor.kernels.inputs import ACCESS, Graph
from routing.walking.model import Radius, Waypoint


class AccessWalk(NamedTuple):
    """Between an endpoint and a stop, in either direction."""

    seconds: int
    metres: int  # NONE where unknown
    end: Waypoint  # the endpoint's point, or the one of its stops that the walk uses


class Access(NamedTuple):
    """The walks between one endpoint and every stop in its reach."""

    endpoint: Endpoint
    walks: Records  # an ACCESS for each node of those stops
    own_stops: Mapping[Waypoint, Waypoint]  # by stop: which of a place's stops its walk uses

    def walk_to(self, stop: int) -> AccessWalk:
        _, seconds, metres = self.walks.item(self.walks["node"].tolist().index(stop))
        end = self.endpoint if isinstance(self.endpoint, Point) else self.own_stops[stop]
        return AccessWalk(seconds, metres, end)


class Footpath(NamedTuple):
    """One walk that a search has chosen."""

    seconds: int
    metres: int
    origin: Waypoint
    destination: Waypoint


class Shortcuts(NamedTuple):
    """Walks from a named origin, and to a named destination, beyond those usually taken."""

    access: Sequence[Footpath] = ()
    egress: Sequence[Footpath] = ()


NO_SHORTCUTS = Shortcuts()
NO_ACCESS, _NO_NODES = np.zeros(0, ACCESS), np.zeros(0, np.int32)


def access_from(
    network: Network,
    graph: Graph,
    origin: Endpoint,
    filters: Filters,
    shortcuts: Sequence[Footpath] = (),
) -> Access:
    return _access(network, graph, origin, filters, shortcuts, egress=False)


def egress_to(
    network: Network,
    mirror: Graph,
    destination: Endpoint,
    filters: Filters,
    shortcuts: Sequence[Footpath] = (),
) -> Access:
    outwards = [Footpath(*walk[:2], walk.destination, walk.origin) for walk in shortcuts]
    return _access(network, mirror, destination, filters, outwards, egress=True)


def nodes_of(network: Network, place: Place | None) -> Int32s:
    if place is None:
        return _NO_NODES
    extra = _extra_nodes(network)
    nodes = [node for stop in place.stops for node in (stop, *extra.get(stop, ()))]
    return np.array(nodes, np.int32)


def _access(
    network: Network,
    graph: Graph,
    end: Endpoint,
    filters: Filters,
    shortcuts: Sequence[Footpath],
    *,
    egress: bool,
) -> Access:
    own_stops: dict[Waypoint, Waypoint] = {}
    if isinstance(end, Point):
        radius = Radius.under(filters, network.settings.walk_metres)
        near = network.walking.stops_near(end, radius, step_free=filters.step_free, egress=egress)
        walks = np.empty(len(near), ACCESS)
        walks["node"], walks["metres"] = near["stop"], near["metres"]
        walks["seconds"] = np.ceil(near["level_metres"] / filters.walking_speed)
    else:
        walks, own_stops = _from_place(network, graph, end, filters, shortcuts)
    if extra := _extra_nodes(network):
        rows = [(node, *walk) for stop, *walk in walks.tolist() for node in extra.get(stop, ())]
        walks = np.concatenate([walks, np.array(rows, ACCESS)], dtype=ACCESS) if rows else walks
    return Access(end, walks, own_stops)


def _from_place(
    network: Network, graph: Graph, place: Place, filters: Filters, shortcuts: Sequence[Footpath]
) -> tuple[Records, dict[Waypoint, Waypoint]]:
    """The rider is at any of its stops already, and may take one footpath from there."""
    stops, stop_count = place.stops, len(network.stops)
    if filters.step_free:
        stops = tuple(stop for stop in stops if not network.stops[stop].behind_steps)
    best: dict[Waypoint, tuple[Waypoint, int, int]] = {stop: (stop, 0, 0) for stop in stops}
    own_stops: dict[Waypoint, Waypoint] = {stop: stop for stop in stops}
    for stop in stops:
        first, last = graph.transfer_starts[stop : stop + 2].tolist()
        for target, _, _, seconds, metres, _ in graph.transfers[first:last].tolist():
            if target < stop_count and (target not in best or seconds < best[target][1]):
                best[target], own_stops[target] = (target, seconds, metres), stop
    for seconds, metres, own, target in shortcuts:
        if target not in best:
            best[target], own_stops[target] = (target, seconds, metres), own
    return np.array(list(best.values()), ACCESS), own_stops


def _extra_nodes(network: Network) -> dict[int, list[int]]:
    """By stop: those for its lines and trips that have transfer rules. Most networks have none."""
    if len(network.footpaths.stop_of_node) == len(network.stops):
        return {}
    return (network.scheduled or network).derived(_nodes_by_stop)


def _nodes_by_stop(network: Network) -> dict[int, list[int]]:
    nodes, first = defaultdict(list), len(network.stops)
    for node, stop in enumerate(network.footpaths.stop_of_node[first:].tolist(), first):
        nodes[stop].append(node)
    return dict(nodes)
