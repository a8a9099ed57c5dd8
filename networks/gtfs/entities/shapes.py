"""shapes.txt: the paths that maps draw."""

import numpy as np
from numpy.typing import NDArray

from networks.gtfs.tables import FeedFiles
from networks.gtfs.tables.values import parse_whole


def read_shapes(files: FeedFiles) -> dict[str, NDArray[np.float32]]:
    """Rows of (lat, lon) by shape id."""
    columns = ["shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"]
    table = files.table("shapes.txt", columns)
    ids: dict[str, int] = {}
    shape = table.integers("shape_id", lambda shape_id: ids.setdefault(shape_id, len(ids)))
    sequence = table.integers("shape_pt_sequence", parse_whole)
    lat, lon = table.floats("shape_pt_lat"), table.floats("shape_pt_lon")
    table.refuse(shape < 0, "shape_id", "an id")
    table.refuse(sequence < 0, "shape_pt_sequence", "a whole number")
    table.refuse(~(np.abs(lat) <= 90) | ((lat == 0) & (lon == 0)), "shape_pt_lat", "a latitude")
    table.refuse(~(np.abs(lon) <= 180), "shape_pt_lon", "a longitude")
    rows = table.kept_in_order(shape, sequence)
    points = np.column_stack([lat[rows], lon[rows]]).astype(np.float32)
    paths = np.split(points, np.searchsorted(shape[rows], np.arange(1, len(ids))))
    return {shape_id: path for shape_id, path in zip(ids, paths, strict=False) if len(path) > 1}
