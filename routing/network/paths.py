"""Where lines and rides run, as rows of (lat, lon)."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from routing.model.geography import metres_between
from routing.model.journey import Ride
from routing.network.arrays import NONE
from routing.network.direct import first_trips
from routing.network.network import Network

Path = NDArray[np.floating]

_MOST_GUIDES = 100  # of a ride's stops, since each is measured against every point of its shape


def ride_path(network: Network, ride: Ride) -> Path:
    return path_between(network, ride.trip, ride.stops)


def path_between(network: Network, trip: int, called_at: Sequence[int]) -> Path:
    """Along the trip's shape where it has one, and otherwise from stop to stop."""
    stops = _located(network.geometry.stop_points[list(called_at)])
    shape = _shape(network, trip)
    if len(shape) < 2 or len(stops) < 2:
        return stops
    guides = np.linspace(0, len(stops) - 1, min(len(stops), _MOST_GUIDES)).round().astype(int)
    first, last = _stretch(shape, stops[guides])
    return np.vstack([stops[:1], shape[first : last + 1], stops[-1:]]) if last > first else stops


def line_paths(network: Network) -> list[tuple[int, Path]]:
    """A line's index and a path, for each pattern."""
    table, paths = network.timetable, []
    for trip, (start, end, line, _) in zip(
        first_trips(table), table.patterns.tolist(), strict=True
    ):
        path = _shape(network, trip)
        if len(path) < 2:
            path = _located(network.geometry.stop_points[table.positions["stop"][start:end]])
        paths.append((line, path))
    return paths


def _located(points: Path) -> Path:
    return points[np.isfinite(points[:, 0])]


def _shape(network: Network, trip: int) -> Path:
    geometry, shape = network.geometry, network.timetable.trips["shape"][trip]
    start, end = (0, 0) if shape == NONE else geometry.shape_starts[shape : shape + 2]
    return geometry.shape_points[start:end]


def _stretch(shape: Path, stops: Path) -> tuple[int, int]:
    """The part of a shape that best passes the stops in order, even where it crosses itself."""
    along = np.r_[0, np.cumsum(metres_between(*shape[:-1].T, *shape[1:].T))] / 1000
    misfits = metres_between(*stops.T[:, :, None], *shape.T)  # by stop, then by point
    misfits[0] -= along  # a metre a kilometre, so that no needless lap is included
    for before, misfit in pairwise(misfits):
        misfit += np.minimum.accumulate(before)  # noqa: PLW2901 (in place)
    first = last = int(np.argmin(misfits[-1] + along))
    for misfit in misfits[-2::-1]:
        first -= int(np.argmin(misfit[first::-1]))
    return first, last
