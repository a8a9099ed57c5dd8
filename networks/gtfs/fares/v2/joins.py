"""fare_leg_join_rules.txt: the networks on which rides in a row are priced as one leg.

The search joins a network's rides at every change or at none, so rules for named stops apply only
where they leave out no station at which two of its lines meet.
"""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from networks.gtfs.entities.stops import Stops
from networks.gtfs.tables import BadRowError, FeedFiles, Row

LinesAt = Mapping[int, set[int]]  # by stop


class JoinRules:
    def __init__(self, files: FeedFiles) -> None:
        self._table = files.table(
            "fare_leg_join_rules.txt",
            ["from_network_id", "to_network_id"],
            ["from_stop_id", "to_stop_id"],
        )
        self._ends: dict[str, set[tuple[str, str]]] = defaultdict(set)
        for row in self._table.each(_within_one_network):
            self._ends[row["from_network_id"]].add((row["from_stop_id"], row["to_stop_id"]))
        self.networks = set(self._ends)

    def applicable(self, stops: Stops, served: Mapping[str, LinesAt]) -> dict[str, bool]:
        """The networks whose rides join, and whether they also do so over a walk."""
        joined = {
            network: any(one != other for one, other in ends)
            or any(stops.stops[stop].station for stop in served[network])
            for network, ends in self._ends.items()
            if network in served and _cover_every_change(ends, stops, served[network])
        }
        networks = self._table.texts("from_network_id")
        self._table.skip(
            np.array([each in served and each not in joined for each in networks], bool),
            "rides cannot be joined at some stops only; each is priced by itself",
        )
        return joined


def _within_one_network(row: Row) -> Row:
    if row["to_network_id"] != row.required("from_network_id"):
        raise BadRowError("to_network_id must be the same as from_network_id")
    return row


def _cover_every_change(ends: set[tuple[str, str]], stops: Stops, lines_at: LinesAt) -> bool:
    if ("", "") in ends:
        return True

    def station(stop: int) -> str:
        return stops.stops[stop].station or stops.stops[stop].id

    def stations(stop_id: str) -> set[str]:
        return set(map(station, stops.members.get(stop_id, ())))

    named = {each for one, other in ends for each in stations(one) & stations(other)}
    lines: dict[str, set[int]] = defaultdict(set)
    for stop, calling in lines_at.items():
        lines[station(stop)] |= calling
    return all(each in named for each, calling in lines.items() if len(calling) > 1)
