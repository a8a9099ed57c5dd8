"""Rides that the costs allow and a rider would find silly: round a loop, or a few steps long."""

from collections.abc import Iterable
from itertools import groupby, pairwise

from routing.model.entities import Place
from routing.model.journey import Journey, Ride
from routing.model.query import Endpoint, Preference, Query, Weights
from routing.network.network import Network
from routing.planning.direct_walks import shortest_walk
from routing.planning.preferences import weights_of
from routing.raptor.access import NO_SHORTCUTS, Footpath, Shortcuts
from routing.walking.model import Radius

HOP_METRES = 400  # in a straight line; a ride no longer than this is hardly worth waiting for
# What `straighter` would pay, in seconds of journey time, to ride this much less.
METRE_SECONDS, STOP_SECONDS = 0.06, 30


def doubles_back(network: Network, journey: Journey) -> bool:
    """Whether the rider stays on a vehicle round a loop or a terminus that is out of their way."""
    return any(
        _passes_an_end(network, rides) or any(map(_turns_back, pairwise(rides)))
        for rides in _by_vehicle(journey)
    )


def straighter(network: Network) -> Weights:
    """As `balanced`, but riding costs a little more than waiting does."""
    weights, scales = weights_of(network, Preference.BALANCED), network.scales
    seconds = METRE_SECONDS if network.has_distances else STOP_SECONDS
    return Weights(**weights, distance=weights["time"] * seconds * scales.distance / scales.time)


def past_hops(network: Network, query: Query, journey: Journey) -> Shortcuts:
    """The walks that would replace a first or last ride of a few steps.

    From a named stop the search walks no further than in a change, so it may bridge the gap to a
    station with one stop on a bus.
    """
    vehicles = _by_vehicle(journey)
    if len(vehicles) < 2:
        return NO_SHORTCUTS
    boarded = vehicles[1][0].stops[:1] if _is_hop(vehicles[0]) else ()
    left = vehicles[-2][-1].stops[-1:] if _is_hop(vehicles[-1]) else ()
    return shortcuts_by(network, query, boarded, left) if boarded or left else NO_SHORTCUTS


def shortcuts_by(
    network: Network, query: Query, boarded: Iterable[int], left: Iterable[int]
) -> Shortcuts:
    """To the first of these stops and from the second, no longer than from a point."""

    def walks(ends: Iterable[tuple[Endpoint, Endpoint]]) -> list[Footpath]:
        found = (shortest_walk(network, *pair, longest, query.filters) for pair in ends)
        return list(filter(None, found))

    def alone(stop: int) -> Place:
        return Place(name="", stops=(stop,), point=network.stops[stop].point)

    if not network.settings.walk_metres:
        return NO_SHORTCUTS
    longest = Radius.under(query.filters, network.settings.walk_metres).usual
    origin, destination = query.origin, query.destination
    return Shortcuts(
        walks((origin, alone(stop)) for stop in boarded if isinstance(origin, Place)),
        walks((alone(stop), destination) for stop in left if isinstance(destination, Place)),
    )


def _by_vehicle(journey: Journey) -> list[list[Ride]]:
    vehicles: list[list[Ride]] = []
    for ride in journey.rides:
        if not (ride.stays_aboard and vehicles):
            vehicles.append([])
        vehicles[-1].append(ride)
    return vehicles


def _passes_an_end(network: Network, rides: list[Ride]) -> bool:
    """Whether the vehicle comes back to where it was boarded, or calls twice where it is left."""
    stops = [stop for ride in rides for stop in ride.stops]
    places = [place for place, _ in groupby(network.place_of_stop.take(stops).tolist())]
    return places[0] in places[1:] or places[-1] in places[:-1]


def _turns_back(rides: tuple[Ride, Ride]) -> bool:
    start, terminus, end = rides[0].origin.point, rides[1].origin.point, rides[1].destination.point
    if not (start and terminus and end):
        return False
    return max(start.metres_to(terminus), terminus.metres_to(end)) > start.metres_to(end)


def _is_hop(rides: list[Ride]) -> bool:
    start, end = rides[0].origin.point, rides[-1].destination.point
    return start is not None and end is not None and start.metres_to(end) <= HOP_METRES
