"""Points on the earth and the distances between them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

EARTH_RADIUS_METRES = 6_371_000
DETOUR = 1.3  # how much longer a walk is than the straight line


class Point(NamedTuple):
    """WGS-84 degrees."""

    lat: float
    lon: float

    def metres_to(self, other: "Point") -> float:
        return float(metres_between(*self, *other))


def metres_between(
    lat: ArrayLike, lon: ArrayLike, other_lat: ArrayLike, other_lon: ArrayLike
) -> NDArray[np.float64]:
    """Great-circle distances, element by element; NaN where a coordinate is NaN."""
    start, end = np.radians(lat), np.radians(other_lat)
    across = np.radians(np.subtract(other_lon, lon))
    chord = np.sin((end - start) / 2) ** 2 + np.cos(start) * np.cos(end) * np.sin(across / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_METRES * np.arcsin(np.sqrt(np.minimum(chord, 1))))
