"""stop_areas.txt. A stop may be in several areas, so a zone is a distinct set of them."""

from collections import defaultdict
from dataclasses import dataclass

from networks.gtfs.entities.stops import Stops
from networks.gtfs.tables import FeedFiles, Row


@dataclass(frozen=True, slots=True)
class Zones:
    areas: list[frozenset[str]]  # of each zone; one may be empty
    of_stop: list[int]


def read_zones(files: FeedFiles, stops: Stops) -> Zones:
    def read(row: Row) -> tuple[str, str]:
        row.refer("stop_id", stops.members, "stops.txt")
        return row["stop_id"], row.required("area_id")

    areas: dict[str, set[str]] = defaultdict(set)
    for stop_id, area in files.table("stop_areas.txt", ["area_id", "stop_id"]).each(read):
        areas[stop_id].add(area)
    numbers: dict[frozenset[str], int] = {}
    of_stop = [
        # A platform is in its station's areas, unless it is given its own.
        numbers.setdefault(frozenset(areas.get(stop.id) or areas[stop.station]), len(numbers))
        for stop in stops.stops
    ]
    return Zones(list(numbers), of_stop)
