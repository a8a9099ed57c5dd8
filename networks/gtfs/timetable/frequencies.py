"""frequencies.txt: trips that repeat."""

from collections.abc import Mapping

from networks.gtfs.tables import BadRowError, FeedFiles, Row
from routing.model.feed import Frequency


class Frequencies:
    """Read before the trips, since a trip whose every period is bad has no times of its own."""

    def __init__(self, files: FeedFiles) -> None:
        columns = ["trip_id", "start_time", "end_time", "headway_secs"]
        self._table = files.table("frequencies.txt", columns, ["exact_times"], vital=True)
        usable = {trip for trip, _ in self._table.each(lambda row: (row["trip_id"], _period(row)))}
        self.spoilt_trips = set(self._table.texts("trip_id")) - usable

    def of(self, trips: Mapping[str, int]) -> list[Frequency]:
        def frequency(row: Row) -> Frequency:
            return Frequency(row.refer("trip_id", trips, "trips.txt"), *_period(row))

        return sorted(set(self._table.each(frequency)))


def _period(row: Row) -> tuple[int, int, int, bool]:
    start, end = row.time("start_time"), row.time("end_time")
    if end < start:
        raise BadRowError("end_time is before start_time; after midnight, write 25:00:00")
    exact = row.whole_if_given("exact_times", most=1) == 1
    last = max(start, end - 1) if exact else end  # no exact run leaves at end_time itself
    return start, last, row.whole("headway_secs", least=1), exact
