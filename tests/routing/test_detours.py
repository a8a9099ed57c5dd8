from dataclasses import replace

import pytest

from routing import Filters, plan
from tests.routing.soundness import assert_adds_up
from tests.routing.textnet import query, text_network


def offered(network, *arguments, **options):
    asked = query(network, *arguments, **options)
    journey = plan(network, asked, alternatives=True).journeys[0]
    assert_adds_up(journey, replace(asked, time=network.localise(asked.time)))
    return journey


def lines(journey):
    return [ride.line.name for ride in journey.rides]


# The bus passes the far side of the street, goes round its terminus, and stops at the door.
MID_JOURNEY_LOOP = """
    tram: A 08:00 P 08:05
    bus: P 08:10 FarSide 08:20 End 08:25
    bus continues: End 08:26 Door 08:31
    train: Door 08:40 Z 09:00
    walk FarSide Door 0.5
    at P 50.00 10.00
    at FarSide 50.00 10.05
    at Door 50.0005 10.05
    at End 50.00 10.08
"""


@pytest.mark.parametrize("when", [{}, {"time": "09:05", "arrive_by": True}])
def test_a_wait_in_the_middle_of_a_journey_is_not_filled_with_a_loop(when):
    network = text_network(MID_JOURNEY_LOOP)
    assert lines(plan(network, query(network, "A", "Z", **when)).journeys[0]).count("bus") == 2
    assert offered(network, "A", "Z", **when).rides[1].destination.name == "FarSide"


def test_a_loop_is_spared_even_if_every_alternative_goes_another_way():
    # The fastest saves a minute by a further change; the others take the loop or the slow way.
    faster = "express: P 08:08 Q 08:20\nshuttle: Q 08:25 R 08:30\nlink: R 08:35 Z 08:59"
    network = text_network(MID_JOURNEY_LOOP + faster + "\nslow: A 08:00 Z 09:25")
    journey = offered(network, "A", "Z", max_transfers=3)
    assert lines(journey) == ["tram", "bus", "train"]


# Stops are 250 m apart, so no walk joins the first to the station, or the last to the other.
HOPS = """
    bus: A 08:00 Station 08:02
    train: Station 08:10 Far 08:40
    tram: Far 08:45 Z 08:47
    at A 50.0000 10
    at Station 50.00225 10
    at Far 50.2000 10
    at Z 50.20225 10
"""


def test_a_first_or_last_ride_of_a_few_steps_is_walked():
    network = text_network(HOPS, walk_metres=200)
    assert lines(plan(network, query(network, "A", "Z")).journeys[0]) == ["bus", "train", "tram"]
    journey = offered(network, "A", "Z")
    assert (lines(journey), journey.transfers) == (["train"], 0)
    assert [(leg.origin.name, leg.metres) for leg in journey.legs[::2]] == [
        ("A", 325),
        ("Far", 325),
    ]
    assert (f"{journey.departure:%H:%M}", f"{journey.arrival:%H:%M}") == ("08:05", "08:44")


@pytest.mark.parametrize(
    ("walk_metres", "filters"), [(0, Filters()), (200, Filters(max_walk_metres=300))]
)
def test_a_short_ride_is_kept_for_those_who_may_not_walk_it(walk_metres, filters):
    network = text_network(HOPS, walk_metres=walk_metres)
    assert lines(offered(network, "A", "Z", filters=filters)) == ["bus", "train", "tram"]


def test_a_short_ride_is_kept_if_walking_would_miss_the_train():
    network = text_network(HOPS.replace("Station 08:10", "Station 08:04"), walk_metres=200)
    assert lines(offered(network, "A", "Z", "08:00")) == ["bus", "train"]
