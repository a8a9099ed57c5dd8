from bot.chat.queries import JourneyRef
from bot.chat.searches import _on_own_lines
from routing import plan
from tests.routing.test_detours import HOPS
from tests.routing.textnet import query, text_network


def test_a_journey_that_walks_past_a_short_ride_is_found_without_that_ride():
    network = text_network(HOPS, walk_metres=200)
    asked = query(network, "A", "Z")
    journey = plan(network, asked, alternatives=True).journeys[0]
    assert [ride.line.name for ride in journey.rides] == ["train"]
    assert _on_own_lines(network, asked, JourneyRef.of(journey)).legs == journey.legs
