"""frequencies.txt: trips that repeat."""

from collections.abc import Mapping

from networks.gtfs.tables import BadRowError, FeedFiles, Row
from routing.model.feed import Frequency


def read_frequencies(files: FeedFiles, trips: Mapping[str, int]) -> list[Frequency]:
    def frequency(row: Row) -> Frequency:
        trip = row.refer("trip_id", trips, "trips.txt")
        start, end = row.time("start_time"), row.time("end_time")
        if end < start:
            raise BadRowError("end_time is before start_time; after midnight, write 25:00:00")
        exact = row.whole_if_given("exact_times", most=1) == 1
        last = max(start, end - 1) if exact else end  # no exact run leaves at end_time itself
        return Frequency(trip, start, last, row.whole("headway_secs", least=1), exact)

    columns = ["trip_id", "start_time", "end_time", "headway_secs"]
    table = files.table("frequencies.txt", columns, ["exact_times"], vital=True)
    return sorted(set(table.each(frequency)))
