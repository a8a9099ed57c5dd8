"""What the vehicle shows at each call."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from networks.gtfs.entities.translations import Translations
from networks.gtfs.tables import MISSING, Table
from networks.gtfs.tables.values import one_line, parse_whole
from networks.gtfs.timetable.stop_times import StopTimes


class Headsigns(NamedTuple):
    texts: list[str]
    of_call: NDArray[np.int32]
    translations: dict[str, dict[str, str]]


def read_headsigns(
    trips: Table,
    stop_times: Table,
    times: StopTimes,
    trip_rows: Mapping[str, int],
    translations: Translations,
) -> Headsigns:
    numbers: dict[str, int] = {}

    def number(text: str) -> int:
        return numbers.setdefault(one_line(text), len(numbers))

    of_trip = trips.integers("trip_headsign", number)
    of_stop = stop_times.integers("stop_headsign", number)[times.row]
    texts = list(numbers)
    translated = {
        text: translations.of("stop_name", text)
        | translations.of("stop_headsign", text)
        | translations.of("trip_headsign", text)
        for text in texts
    }
    for trip_id, _ in translations.records("trip_headsign"):
        if trip_id in trip_rows and (sign := of_trip[trip_rows[trip_id]]) != MISSING:
            translated[texts[sign]] |= translations.of("trip_headsign", texts[sign], trip_id)
    for record in translations.records("stop_headsign"):
        call = _find_call(times, trip_rows.get(record[0]), parse_whole(record[1]))
        if call is not None and (sign := of_stop[call]) != MISSING:
            translated[texts[sign]] |= translations.of("stop_headsign", texts[sign], *record)
    of_call = np.where(of_stop == MISSING, of_trip[times.trip], of_stop)
    return Headsigns(texts, of_call, {text: each for text, each in translated.items() if each})


def _find_call(times: StopTimes, trip: int | None, sequence: int | None) -> int | None:
    if trip is None:
        return None
    start, end = np.searchsorted(times.trip, np.array([trip, trip + 1], np.int32))
    found = np.flatnonzero(times.sequence[start:end] == sequence)
    return int(start + found[0]) if len(found) else None
