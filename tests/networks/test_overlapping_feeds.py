"""Several feeds that list the same stops, lines and runs."""

from datetime import datetime

import pytest

from networks import load_network
from networks.realtime.index import FeedIndex
from networks.realtime.messages import read_message
from routing import Query, plan
from routing.network.live import with_live
from routing.planning.boards import departures
from tests.networks.gtfs.feeds import CALENDAR, DAY, tables, write_zip
from tests.networks.realtime.messages import message, posix, update
from tests.routing.textnet import one_line

RUNS = "1 t: A 8:10, B 8:20, C 8:30\n1 u: A 8:40, B 8:50, C 9:00"
# The same as another publisher has it: other ids throughout, and stops 11 m away.
COPY = {
    "timetable": "x t2: a 8:10, b 8:20, c 8:30\nx u2: a 8:40, b 8:50, c 9:00",
    "agency": "agency_id,agency_name,agency_timezone\nre,Region,Europe/Berlin",
    "routes": "route_id,route_short_name,route_type\nx,1,3",
    "stops": "stop_id,stop_name,stop_lat,stop_lon\n"
    + "\n".join(f"{name.lower()},{name},52.0{at}01,13.4" for at, name in enumerate("ABCD")),
}
BOTH_ROUTES = "route_id,route_short_name,route_type\n1,1,3\n2,2,3"


def fare(price):
    columns = "fare_id,price,currency_type,payment_method,transfers"
    return f"{columns}\nsingle,{price},EUR,0,0"


@pytest.fixture
def load(tmp_path):
    def load(*feeds):
        manifest = "walk_metres = 0\n"
        for number, feed in enumerate(feeds):
            write_zip(tmp_path / f"{number}.zip", tables(**feed))
            manifest += f'[[source]]\npath = "{number}.zip"\n'
        (tmp_path / "network.toml").write_text(manifest)
        load_network(tmp_path)
        return load_network(tmp_path)  # as the cache gives it back

    return load


def journey(network, origin, destination, day=DAY):
    [start], [end] = map(network.places_named, (origin, destination))
    return plan(network, Query(start, end, datetime.fromisoformat(f"{day}T07:50"))).journeys[0]


def board(network, day=DAY):
    found = departures(network, network.places_named("A")[0], datetime.fromisoformat(f"{day}T08"))
    return [f"{each.time:%H:%M}" for each in found if f"{each.time:%F}" == day]


def live(network, feed, *entities):
    changes = read_message(message(*entities), FeedIndex(network, feed), posix("07:50"))
    return with_live(network, changes.trips, changes.alerts)


def test_a_run_that_two_feeds_list_is_one_run_of_one_line(load):
    network = load({"timetable": RUNS}, COPY)
    assert board(network) == ["08:10", "08:40"]
    assert [line.name for line in network.lines] == ["1"]


@pytest.mark.parametrize(
    ("zone", "hour", "runs"),
    [("Europe/Paris", 8, 2), ("Europe/Lisbon", 7, 2), ("Europe/Lisbon", 8, 4)],
)
def test_a_run_is_one_run_whichever_clock_each_feed_keeps(load, zone, hour, runs):
    timetable = COPY["timetable"].replace("8:", f"{hour}:").replace("9:", f"{hour + 1}:")
    agency = COPY["agency"].replace("Europe/Berlin", zone)
    network = load({"timetable": RUNS}, COPY | {"timetable": timetable, "agency": agency})
    assert len(board(network)) == runs


def test_a_copy_runs_on_the_days_when_its_original_does_not(load):
    weekdays = CALENDAR.replace("1,1,1,1,1,1,1", "1,1,1,1,1,0,0")
    network = load({"timetable": RUNS, "calendar": weekdays}, COPY)
    assert board(network) == board(network, "2026-01-10") == ["08:10", "08:40"]


def test_like_runs_in_two_towns_stay_two(load):
    network = load({"timetable": RUNS}, COPY | {"stops": COPY["stops"].replace("13.4", "13.5")})
    assert (len(network.lines), len(network.overlap.copies)) == (2, 0)


@pytest.mark.parametrize(("feed", "trip", "stop"), [(0, "t", "B"), (1, "t2", "b")])
def test_live_data_on_either_copy_applies_to_the_run(load, feed, trip, stop):
    network = load({"timetable": RUNS}, COPY)
    cancelled = live(network, feed, update(f'trip_id: "{trip}" schedule_relationship: CANCELED'))
    assert one_line(journey(cancelled, "A", "C")) == "A ~ 1 08:40 09:00 ~ C"
    delay = f'stop_id: "{stop}" arrival {{ delay: 300 }}'
    late = live(network, feed, update(f'trip_id: "{trip}"', delay))
    assert one_line(journey(late, "A", "C")) == "A ~ 1 08:10 08:35 ~ C"


@pytest.mark.parametrize(
    "about", ['route_id: "x"', 'agency_id: "re"', 'stop_id: "a"', 'trip { trip_id: "t2" }']
)
def test_an_alert_in_the_second_feeds_ids_reaches_the_rider(load, about):
    text = 'header_text { translation { text: "Works" } }'
    network = load({"timetable": RUNS}, COPY)
    network = live(network, 1, f"alert {{ informed_entity {{ {about} }} {text} }}")
    assert len(journey(network, "A", "C").rides[0].alerts) == 1


def test_a_line_that_every_feed_lists_appears_once_with_the_fare_of_the_feed_that_runs_it(load):
    network = load(
        {"timetable": "1 t: A 8:00, B 8:10", "routes": BOTH_ROUTES, "fare_attributes": fare(2)},
        {"timetable": "2 t: C 8:00, D 8:10", "routes": BOTH_ROUTES, "fare_attributes": fare(5)},
    )
    assert [line.name for line in network.lines] == ["1", "2"]
    assert (journey(network, "A", "B").fare, journey(network, "C", "D").fare) == (200, 500)


@pytest.mark.parametrize(("price", "lines"), [(2, 1), (5, 2)])
def test_a_line_that_two_feeds_run_stays_two_only_if_their_fares_differ(load, price, lines):
    network = load(
        {"timetable": "1 t: A 8:00, B 8:10", "fare_attributes": fare(2)},
        {"timetable": "1 t: C 8:00, D 8:10", "fare_attributes": fare(price)},
    )
    assert (len(network.lines), journey(network, "C", "D").fare) == (lines, 100 * price)


def test_a_copy_that_has_a_fare_keeps_it(load):
    network = load({"timetable": RUNS}, COPY | {"fare_attributes": fare(3)})
    assert (len(network.lines), journey(network, "A", "C").fare) == (1, 300)


@pytest.mark.parametrize("second", [{"timetable": "1 v: C 8:35, D 8:45"}, None])
def test_changing_between_two_feeds_copies_of_a_stop_is_no_walk(load, second):
    network = load({"timetable": RUNS}, second or COPY | {"timetable": "x v: c 8:35, d 8:45"})
    found = journey(network, "A", "D")
    assert one_line(found) == "A ~ 1 08:10 08:30 ~ C ~ 1 08:35 08:45 ~ D"
    assert len(network.places_with_stop_id("C")) == 1


def test_stops_at_which_one_run_calls_are_one_place_whatever_they_are_called(load):
    network = load({"timetable": RUNS}, COPY | {"stops": COPY["stops"].replace(",A,", ",Alder,")})
    assert network.places_named("Alder") == network.places_named("A")


def test_a_platform_is_not_the_bus_stop_of_its_name(load):
    metro = COPY | {"routes": COPY["routes"].replace("x,1,3", "x,1,1")}
    network = load({"timetable": RUNS}, metro)
    assert network.same_stops([0]) == [0]
