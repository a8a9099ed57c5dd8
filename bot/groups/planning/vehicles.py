"""Where parties that start apart are on the same vehicle."""

from collections.abc import Iterable
from typing import NamedTuple

from bot.groups.planning.parties import Party
from routing import Network, Ride


class Boarding(NamedTuple):
    party: Party
    ride: Ride


def shared_vehicles(network: Network, parties: Iterable[Party]) -> list[list[Boarding]]:
    """For each vehicle that carries two parties or more at once, who boards it, in order."""
    boardings = [
        Boarding(party, ride)
        for party in parties
        if party.members and party.journey
        for ride in party.journey.rides
    ]
    vehicles: list[list[Boarding]] = []
    for boarding in sorted(boardings, key=lambda each: each.ride.departure):
        for vehicle in vehicles:
            if any(_meet_aboard(network, boarding, other) for other in vehicle):
                vehicle.append(boarding)
                break
        else:
            vehicles.append([boarding])
    return [vehicle for vehicle in vehicles if len(vehicle) > 1]


def _meet_aboard(network: Network, one: Boarding, other: Boarding) -> bool:
    first, second = one.ride, other.ride
    if one.party is other.party or (first.trip, first.day) != (second.trip, second.day):
        return False
    slack = first.headway or 0  # with only estimates, they can wait for each other's vehicle
    overlap = min(first.arrival, second.arrival) - max(first.departure, second.departure)
    same_stretch = set(first.stops[:-1]) & set(second.stops[:-1])
    same_run = abs(_run_offset(network, first) - _run_offset(network, second)) <= slack
    return bool(same_stretch) and overlap.total_seconds() > -slack and same_run


def _run_offset(network: Network, ride: Ride) -> float:
    """What tells apart the runs of a trip that repeats."""
    trip = network.trip(ride.trip)
    if not trip.frequencies:
        return 0
    scheduled = ride.departure.timestamp() - (ride.delay or 0)
    return scheduled - trip.departures[trip.stops.index(ride.stops[0])]
