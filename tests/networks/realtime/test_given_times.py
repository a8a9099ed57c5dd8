"""The short cut for plain updates gives just what the full reading does."""

import random

from google.transit.gtfs_realtime_pb2 import FeedMessage, TripUpdate

from networks.realtime import trips
from networks.realtime.index import FeedIndex
from networks.realtime.messages import read_message
from tests.networks.gtfs.feeds import City
from tests.networks.realtime.messages import message, posix, update

STOPS = {"t": "ABCDEF", "loop": "ABCBEA"}
CALLS = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" + "\n".join(
    f"{trip},8:{at}0:00,8:{at}{(at + 1) % 2 * (trip == 't')}:00,{stop},{at}"
    for trip, stops in STOPS.items()
    for at, stop in enumerate(stops)
)


def random_message(chance):
    def seldom():
        return chance.random() < 0.04

    trip = chance.choice(list(STOPS))
    parsed = FeedMessage.FromString(message(update(f'trip_id: "{trip}" start_date: "20260107"')))
    told = parsed.entity[0].trip_update
    if chance.random() < 0.3:
        told.delay = chance.randrange(-900, 900)
    first, end = sorted(chance.sample(range(7), 2))
    numbered, named = chance.choice([(True, True), (True, False), (False, True)])
    late = chance.choice([0, 200, -700, -1500, 12 * 3600 - 60, 60 - 12 * 3600])
    for at in range(first, end):
        if seldom():
            continue
        call = told.stop_time_update.add()
        if numbered != seldom():
            call.stop_sequence = at
        if named != seldom():
            call.stop_id = "D" if seldom() else STOPS[trip][at]
        if seldom():
            call.schedule_relationship = chance.choice([call.SKIPPED, call.NO_DATA])
        if seldom():
            call.stop_time_properties.pickup_type = (
                TripUpdate.StopTimeUpdate.StopTimeProperties.NONE
            )
        for event, is_outer in ((call.arrival, at == first), (call.departure, at == end - 1)):
            late += -700 if seldom() else chance.choice([0, 0, 0, 45])
            if seldom():
                event.delay = late
            elif not (seldom() or (is_outer and chance.random() < 0.4)):
                event.time = posix(f"08:{at}0") + late
    return parsed.SerializeToString()


def test_the_short_cut_changes_no_prediction(tmp_path, monkeypatch):
    city = City(tmp_path, "1 t: A 8:00, B 8:10\n1 loop: A 8:00, B 8:10", stop_times=CALLS)
    index, chance = FeedIndex(city.network, 0), random.Random(1)
    messages = [random_message(chance) for _ in range(1500)]

    def read_all():
        return [read_message(data, index, posix("07:50")).trips for data in messages]

    both = read_all()
    with monkeypatch.context() as patch:
        patch.setattr(trips, "predict", lambda *_: None)
        assert sum(map(bool, read_all())) > 200  # which took the short cut
    monkeypatch.setattr(trips, "as_given", lambda *_: None)
    assert both == read_all()
