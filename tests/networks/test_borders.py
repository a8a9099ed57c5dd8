"""One journey over two feeds with different clocks, and on by a listed line."""

from datetime import datetime

import pytest

from networks import load_network
from routing import Query, plan
from tests.networks.gtfs.feeds import tables, write_zip
from tests.networks.listed import with_manifest


def write_feed(path, zone, timetable, stops, price):
    files = tables(
        timetable,
        agency=f"agency_id,agency_name,agency_timezone\nco,Transit,{zone}",
        stops=f"stop_id,stop_name,stop_lat,stop_lon\n{stops}",
        fare_attributes=f"fare_id,price,currency_type,transfers\nf,{price},EUR,",
    )
    write_zip(path, files)


@pytest.fixture
def network(tmp_path):
    """The feeds share all their ids. The eastern clock is an hour ahead."""
    write_feed(
        tmp_path / "west.zip",
        "Europe/Stockholm",
        "1 t: A 8:00, B 8:30\n1 u: A 23:00, B 23:30",
        "A,Forest,65.8,23.9\nB,West Bank,65.8,24.140",
        "2.50",
    )
    write_feed(
        tmp_path / "east.zip",
        "Europe/Helsinki",
        "1 t: A 8:45, B 9:05\n1 u: A 9:45, B 10:05\n1 v: A 0:45, B 1:05",
        "A,East Bank,65.8,24.144\nB,Harbour,65.8,24.5",
        "3.20",
    )
    rest = """
        [[source]]
        path = "west.zip"
        [[source]]
        path = "east.zip"
        [[links]]
        stops = ["Harbour", "Quay"]
        minutes = 5
    """
    rules = 'minutes_per_stop = 4\nheadway_minutes = 10\nhours = "00:00-24:00"\nfare = "1.10"'
    lines = "line,stops\n7,Quay-Mill-Farm\n"
    return load_network(with_manifest(tmp_path, "bus.csv", lines, source=rules, end=rest))


@pytest.mark.parametrize(
    ("time", "arrive_by", "rides"),
    [
        ("07T07:50", False, ["08:00-08:30", "08:45-09:05", "09:15-09:23"]),
        ("07T09:23", True, ["08:00-08:30", "08:45-09:05", "09:15-09:23"]),
        # The eastern trip belongs to the next service day, which has begun there already.
        ("07T22:50", False, ["23:00-23:30", "23:45-00:05", "00:15-00:23"]),
    ],
)
def test_a_journey_is_told_on_one_clock_and_pays_each_source(network, time, arrive_by, rides):
    named = {place.name: place for place in network.places}
    when = datetime.fromisoformat(f"2026-01-{time}+01:00")
    query = Query(named["Forest"], named["Farm"], when, arrive_by=arrive_by)
    journey = plan(network, query).journeys[0]
    assert [type(leg).__name__ for leg in journey.legs] == ["Ride", "Walk", "Ride", "Walk", "Ride"]
    assert [f"{ride.departure:%H:%M}-{ride.arrival:%H:%M}" for ride in journey.rides] == rides
    assert (journey.minutes, journey.fare) == (83, 250 + 320 + 110)
