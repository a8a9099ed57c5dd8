"""Feeds of the shapes that would make work, or what is stored, grow with their square."""

import tracemalloc
from datetime import date, timedelta
from unittest.mock import Mock, create_autospec

import numpy as np
import pytest

from networks.gtfs.entities.calendars import Calendars
from networks.gtfs.fares import gaps
from networks.gtfs.fares.v2 import tickets
from networks.gtfs.fares.v2.legs import LegRules
from routing.model.calendar import Service
from routing.network.building import scales
from routing.network.direct import direct_rides, first_trips
from routing.network.paths import ride_path
from tests.routing.textnet import text_network

FARES = "fare_id,price,currency_type,transfers\n"


def table(heading, rows):
    return "\n".join([heading, *rows]).encode()


def long_trip(count):
    """One trip with a shape, and a fare zone at each stop."""
    points = [f"{50 + stop / 200:.3f},13" for stop in range(count)]
    times = [f"{8 + stop // 3600}:{stop // 60 % 60:02}:{stop % 60:02}" for stop in range(count)]
    return {
        "stops": table(
            "stop_id,stop_name,stop_lat,stop_lon,zone_id",
            (f"{stop},S{stop},{point},{stop}" for stop, point in enumerate(points)),
        ),
        "trips": "route_id,service_id,trip_id,shape_id\n1,all,t,s",
        "stop_times": table(
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence",
            (f"t,{time},{time},{stop},{stop}" for stop, time in enumerate(times)),
        ),
        "shapes": table(
            "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence",
            (f"s,{point},{stop}" for stop, point in enumerate(points)),
        ),
        "fare_attributes": FARES + "f,2,EUR,0",
        "fare_rules": "fare_id,origin_id\nf,0",
    }


def test_a_very_long_trip_is_built_and_drawn_without_listing_its_pairs_of_stops(city, monkeypatch):
    monkeypatch.setattr(gaps, "_MOST_GAPS", 100)
    monkeypatch.setattr("routing.raptor.workspace.MOST_LABELS", 4096)  # whatever the network
    count = 2000
    files = long_trip(count)
    city().journey("A", "B")  # so that loading the search is not counted
    tracemalloc.start()
    try:
        read = city(**files)
        [ride] = read.journey("0", str(count - 1)).rides
        path = ride_path(read.network, ride)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert len(path) == count + 2
    assert peak < 8 * count**2  # less than a number for each pair
    assert "no fare rule joins the zones of at least" in read.notes


def test_scales_are_the_means_that_listing_every_ride_gives(monkeypatch):
    text = "1 fare 2: A 0 B< 3 C> 9 D 10 E 17\nR every 5 ring fare 2: A 0 F 2 G 7 H< 8 A 12"
    network = text_network(text)
    table, fares = network.timetable, network.fares
    rides = [direct_rides(table, fares, trip) for trip in first_trips(table)]
    means = [np.concatenate([own[column] for own in rides]).mean() for column in (2, 5, 3)]
    assert network.scales == pytest.approx(means)
    monkeypatch.setattr(scales, "_MOST_PRICED_CALLS", 3)
    assert text_network(text).scales == pytest.approx(means)


def test_trips_that_differ_only_in_when_they_leave_share_their_calls(city):
    network = city("\n".join(f"1 t{at}: A 8:{at:02}, B 9:{at:02}" for at in range(60))).network
    assert len(network.timetable.arrivals) == 2
    assert network.trip(59).arrivals == (8 * 3600 + 59 * 60, 9 * 3600 + 59 * 60)


def test_many_fares_valid_on_many_lines_make_one_price(city):
    timetable = "\n".join(f"{line} t{line}: A 8:00, B 8:10" for line in range(50))
    read = city(
        timetable, fare_attributes=FARES + "\n".join(f"f{n},{n},EUR,0" for n in range(1, 50))
    )
    assert (len(read.network.fares.prices), read.fare("A", "B")) == (1, 100)


def fares_by_route(count, transfers):
    """Each route is a network and a leg group of its own."""
    return {
        "fare_products": "fare_product_id,amount,currency\n0,1,EUR\n1,2,EUR",
        "route_networks": table("route_id,network_id", (f"{n},n{n}" for n in range(count))),
        "fare_leg_rules": table(
            "leg_group_id,network_id,fare_product_id", (f"g{n},n{n},{n % 2}" for n in range(count))
        ),
        "fare_transfer_rules": table(
            "from_leg_group_id,to_leg_group_id,fare_transfer_type", transfers
        ),
    }


def shuttles(count):
    return "\n".join(
        f"{n} t{n}: " + ("B 8:20, C 8:30" if n % 2 else "A 8:00, B 8:10") for n in range(count)
    )


def test_a_leg_group_is_compared_only_with_those_that_its_rules_name(city, monkeypatch):
    compared = Mock(wraps=tickets._applying)
    monkeypatch.setattr(tickets, "_applying", compared)
    count = 100
    read = city(
        shuttles(count), **fares_by_route(count, (f"g{n},g{n + 1},0" for n in range(count)))
    )
    assert count < compared.call_count < 5 * count
    assert read.fare("A", "C") == 100


def test_a_rule_for_every_leg_group_links_prices_and_not_networks(city):
    few, many = (city(shuttles(count), **fares_by_route(count, [",,0"])) for count in (2, 100))
    assert len(many.network.fares.links) == len(few.network.fares.links)
    assert [many.fare(*ride) for ride in ("AB", "BC", "AC")] == [100, 200, 100]


def test_only_pairs_of_areas_with_a_rule_are_priced(city, monkeypatch):
    tried = create_autospec(LegRules._winners, side_effect=LegRules._winners)
    monkeypatch.setattr(LegRules, "_winners", tried)
    files = long_trip(50) | {
        "fare_products": "fare_product_id,amount,currency\np,3,EUR",
        "stop_areas": table("area_id,stop_id", (f"{n},{n}" for n in range(50))),
        "fare_leg_rules": table(
            "from_area_id,to_area_id,fare_product_id", (f"{n},{n + 1},p" for n in range(49))
        ),
    }
    assert (city(**files).fare("7", "8"), tried.call_count) == (300, 49)


def test_services_share_a_day_exactly_if_their_calendars_do():
    days = [date(2026, 1, 1) + timedelta(ahead) for ahead in range(60)]
    services = [
        Service(
            weekdays=frozenset(range(n % 7, 7, 3)),
            first=days[n],
            last=days[n + n % 20],
            added=frozenset(days[2 * n : 2 * n + n % 2]),
            removed=frozenset(days[n + 2 : n + 4]),
        )
        for n in range(30)
    ]
    bits = list(map(Calendars(services, {}).days_of, range(len(services))))
    running = [set(filter(service.runs_on, days)) for service in services]
    assert [bool(a & b) for a in bits for b in bits] == [
        bool(a & b) for a in running for b in running
    ]
