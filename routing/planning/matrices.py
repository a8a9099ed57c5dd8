"""The paper's matrix method: all-pairs tables from direct matrices and min-plus products.

It shares no code with the kernels, and so checks them. docs/matrices.md works an example.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.model.calendar import HOUR
from routing.model.fares import LinkKind
from routing.model.query import Preference, Weights
from routing.network.arrays import NONE, FareArrays, Records
from routing.network.direct import DirectRides, direct_rides, first_trips, stages_of
from routing.network.network import Network
from routing.planning.preferences import UNKNOWN_IS_DEAREST, Factors, factors_of, unpriced_ride

MAX_STOPS = 2000  # a matrix of this size takes 32 MB, and a product of two some seconds

Matrix = NDArray[Any]
_PatternRides = tuple[int, DirectRides, Matrix]  # the line, and what they cost apart from the fare


class _Pricing(NamedTuple):
    factors: Factors
    unknown_fare: float

    def of(self, **values: Any) -> Any:
        return sum(self.factors.get(criterion, 0) * value for criterion, value in values.items())


def min_plus(left: Matrix, right: Matrix) -> Matrix:
    """Entry (i, j) is the least of left[i, k] + right[k, j] over k."""
    product = np.full((right.shape[1], left.shape[0]), np.inf, np.result_type(left, right))
    for column, row in zip(np.ascontiguousarray(left.T), right, strict=True):
        onward = np.flatnonzero(np.isfinite(row))
        product[onward] = np.minimum(product[onward], row[onward, None] + column)
    return product.T


def all_pairs(network: Network, prefer: Preference | Weights, max_transfers: int | None) -> Matrix:
    """The least cost from each place to each; with no limit on transfers, the fixed point.

    A single criterion comes in its own unit: seconds, minor units, metres or stops, or transfers.
    Infinity is no journey, and NaN an unknown fare.
    """
    if len(network.footpaths.stop_of_node) > MAX_STOPS:
        raise ValueError(
            f"the matrix method is limited to {MAX_STOPS:,} stops, "
            f"and this network has {len(network.footpaths.stop_of_node):,}"
        )
    pricing = _pricing(network, prefer)
    change = _changes(network, pricing, network.footpaths.edges)
    enter, leave, on_foot = _ends(network, pricing)
    direct = _direct(network, pricing, _rides(network, pricing))
    tickets = [direct, *_through_tickets(network, pricing, direct, max_transfers)]
    if max_transfers is None:
        ridden = _fixed_point(min_plus(enter, tickets[-1]), min_plus(change, tickets[-1]))
    else:
        boarding = [enter]  # by the number of rides already taken
        ridden = np.full_like(enter, np.inf)
        for _ in range(max_transfers + 1):
            for before, ticket in zip(reversed(boarding), tickets, strict=False):
                ridden = np.minimum(ridden, min_plus(before, ticket))
            boarding.append(min_plus(ridden, change))
    least = np.minimum(on_foot, min_plus(ridden, leave))
    if pricing.unknown_fare == UNKNOWN_IS_DEAREST:
        least[np.isfinite(least) & (least >= UNKNOWN_IS_DEAREST)] = np.nan
    return least


def direct_matrix(
    network: Network, prefer: Preference | Weights, line: int | None = None
) -> Matrix:
    """The cost from stop to stop without changing: on one line, or the least over all of them."""
    pricing = _pricing(network, prefer)
    rides = _rides(network, pricing, whole_laps=False)
    return _direct(network, pricing, (own for own in rides if line in (None, own[0])))


def _direct(network: Network, pricing: _Pricing, patterns: Iterator[_PatternRides]) -> Matrix:
    direct = _blank(network)
    for _, rides, cost in patterns:
        fare = pricing.of(fare=np.nan_to_num(rides.fare, nan=pricing.unknown_fare))
        np.minimum.at(direct, (rides.origin["node"], rides.destination["node"]), cost + fare)
    return direct


def _pricing(network: Network, prefer: Preference | Weights) -> _Pricing:
    factors = factors_of(network, prefer)
    if len(factors) == 1:
        factors = dict.fromkeys(factors, 1)
    return _Pricing(
        factors, UNKNOWN_IS_DEAREST if list(factors) == ["fare"] else unpriced_ride(network)
    )


def _blank(network: Network, dtype: type = float) -> Matrix:
    return np.full((len(network.footpaths.stop_of_node),) * 2, np.inf, dtype)


def _rides(
    network: Network, pricing: _Pricing, *, whole_laps: bool = True
) -> Iterator[_PatternRides]:
    """A whole lap of a ring leads nowhere, but as in the search it may join two walks."""
    table = network.timetable
    for pattern, trip in enumerate(first_trips(table).tolist()):
        rides = direct_rides(table, network.fares, trip, whole_laps=whole_laps)
        distance = rides.metres if network.has_distances else rides.stops
        cost = pricing.of(time=rides.seconds + _usual_wait(network, pattern), distance=distance)
        yield int(table.patterns["line"][pattern]), rides, cost


def _usual_wait(network: Network, pattern: int) -> float:
    """Half the shortest headway, or half the median gap between timetabled departures."""
    table = network.timetable
    trips = np.flatnonzero(table.trips["pattern"] == pattern)
    headways = table.frequencies["headway"][np.isin(table.frequencies["trip"], trips)]
    if len(headways):
        return float((headways.min() + 1) // 2)
    own = table.trips[trips]
    gaps = np.diff(np.unique(table.departures[own["row"]] + own["shift"]))
    return float(np.median(gaps) if len(gaps) else HOUR) / 2


def _changes(network: Network, pricing: _Pricing, edges: Records) -> Matrix:
    usual = np.maximum(edges["seconds"], network.settings.change_seconds)
    seconds = np.where(edges["fixed"] == NONE, usual, edges["fixed"])
    change = _blank(network)
    change[edges["source"], edges["target"]] = pricing.of(
        time=seconds,
        walking=np.minimum(edges["seconds"], seconds),
        distance=np.maximum(edges["metres"], 0) * network.has_distances,
        transfers=1,
    )
    return change


def _ends(network: Network, pricing: _Pricing) -> tuple[Matrix, Matrix, Matrix]:
    """With at most one walk: from places to nodes, from nodes to places, and between places."""
    (edges, stop_of_node), places = network.footpaths, network.place_of_stop
    edges = edges[np.maximum(edges["source"], edges["target"]) < len(places)]
    walk = np.full((len(places),) * 2, np.inf)
    metres = np.maximum(edges["metres"], 0) * network.has_distances
    walk[edges["source"], edges["target"]] = pricing.of(
        time=edges["seconds"], walking=edges["seconds"], distance=metres
    )
    np.fill_diagonal(walk, 0)
    member = np.where(np.arange(len(network.places))[:, None] == places, 0, np.inf)
    enter, leave = min_plus(member, walk), min_plus(walk, member.T)
    return enter[:, stop_of_node], leave[stop_of_node], min_plus(enter, member.T)


def _through_tickets(
    network: Network, pricing: _Pricing, direct: Matrix, max_transfers: int | None
) -> list[Matrix]:
    """The cost of two rides or fewer on one ticket, of three or fewer, and so on."""
    tickets = [direct] * (1 if max_transfers is None else max_transfers)
    edges, stop_of_node = network.footpaths
    stays = stop_of_node[edges["source"]] == stop_of_node[edges["target"]]
    for link, table in _through_tariffs(network.fares):
        ride = _measured_rides(network, pricing, link["source"], by_metres=table["by_metres"])
        onward = min_plus(_changes(network, pricing, edges[stays | link["survives_walk"]]), ride)
        bands = network.fares.prices[table["start"] : table["end"]]
        for count in range(len(tickets)):
            ride = _fixed_point(ride, onward) if max_transfers is None else _extended(ride, onward)
            for up_to, amount in bands[["up_to", "amount"]].tolist():
                priced = np.where(ride.imag <= up_to, ride.real + pricing.of(fare=amount), np.inf)
                tickets[count] = np.minimum(tickets[count], priced)
    return tickets


def _through_tariffs(fares: FareArrays) -> Iterator[tuple[np.void, np.void]]:
    """The link and table of each ticket that covers any number of rides, priced by length alone."""
    for link in fares.links:
        stage = fares.stages[link["source"]]
        table = fares.tables[stage["table"]]
        repeats = link["source"] == link["target"] and link["kind"] == LinkKind.JOIN
        conditional = table["by_zone"] or table["by_contents"] or table["timeframed"]
        if repeats and stage["opens"] and stage["closes"] and not conditional:
            yield link, table


def _measured_rides(network: Network, pricing: _Pricing, stage: int, *, by_metres: bool) -> Matrix:
    """Complex numbers order by their real part, so the other can carry the length ridden."""
    matrix = _blank(network, complex)
    for line, rides, cost in _rides(network, pricing):
        if stage in stages_of(network.fares, line):
            measured = cost + 1j * (rides.metres if by_metres else rides.stops)
            np.minimum.at(matrix, (rides.origin["node"], rides.destination["node"]), measured)
    return matrix


def _extended(least: Matrix, step: Matrix) -> Matrix:
    return np.asarray(np.minimum(least, min_plus(least, step)))


def _fixed_point(least: Matrix, step: Matrix) -> Matrix:
    while not np.array_equal(better := _extended(least, step), least):
        least = better
    return least
