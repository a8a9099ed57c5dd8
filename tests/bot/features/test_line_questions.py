"""Whether a line runs, until when, and what a ride costs."""

import re

import pytest

from tests.bot.features.towns import delayed, town


@pytest.mark.parametrize(
    ("timetable", "all_night"),
    [
        ("\n".join(f"7: Mill {hour}:10 Harbour {hour}:20" for hour in range(24)), True),
        ("7: Mill 0:05 Harbour 0:15\n7: Mill 23:50 Harbour 23:59", False),
        ("7 every 180 exact: Mill 0 Harbour 5", False),
    ],
    ids=["hourly", "twice a day", "three-hourly"],
)
async def test_all_night_is_judged_by_the_longest_gap(bot, rider, timetable, all_night):
    bot.serve(town=town(timetable))
    assert ("all night" in await rider.say("when does line 7 close?")) == all_night
    assert ("All day" in await rider.say("/line 7")) == all_night


async def test_cancelled_runs_are_owned_up_to(bot, rider):
    bot.serve(milltown=delayed(town(), "12", "08:30", None))
    assert "Some runs are cancelled" in await rider.say("is line 12 running?")
    assert "cancelled" not in await rider.say("is line 4 running?")


async def test_a_vehicle_with_two_stops_at_a_place_does_not_follow_itself(bot, rider):
    runs = "7: Mill#a 8:{0}4 Mill#b 8:{0}5 Mill#c 8:{0}6 Harbour 8:{0}9"
    places = "\nat Mill#a 50 10\nat Mill#b 50.0005 10\nat Mill#c 50.001 10\nat Harbour 50.1 10"
    bot.serve(town=town("\n".join(map(runs.format, "03")) + places))
    card = await rider.say("50.0000, 10.0000 to Harbour")
    assert "08:04 board at Mill · then 08:34" in card
    assert "08:35" not in card


async def test_a_fare_asked_with_no_journey_is_that_of_a_ride(bot, rider):
    bot.serve(milltown=town())
    assert re.search(r"One ride costs \D*1\D.*5", await rider.say("how much is a ticket?"))
    assert re.search(r"One ride costs \D*1.50,", await rider.say("how much is the tram?"))


async def test_with_no_fares_in_the_data_none_is_given(bot, rider):
    bot.serve(town=town("7: Mill 8:05 Harbour 8:15"))
    assert "One ride" not in await rider.say("how much is a ticket?")
