"""What a rider says on the way: Mill 08:04, bus 12, Market 08:16, Library 08:21, tram 4."""

import pytest

from tests.bot.features.towns import delayed, town


async def test_a_late_vehicle_is_still_waited_for_when_its_connection_goes(trip):
    await trip.begin()
    await trip.until("08:08")
    answer = await trip.say("the bus hasn't come")
    assert "connection to 🚊 4 is gone" in answer
    assert "🚌 12 at ~08:11 from Mill" in answer
    assert "🚊 4 at 08:51" in answer
    await trip.until("08:09")
    await trip.say("ok it's here, I'm on it")
    assert "On 🚌 12.\nGet off at Market at ~08:21" in trip.message.text


@pytest.mark.parametrize(
    "words",
    ["I'm on the bus", "just got on", "I am on the 12 now", "bin im Bus", "я уже в автобусе",
     "我上车了", "ya estoy en el bus", "já embarquei", "sudah naik", "je suis dans le bus"],
)  # fmt: skip
async def test_boarding_sooner_than_was_planned_brings_the_connection_forward(trip, words):
    await trip.begin("Mill to Harbour avoiding 30")
    await trip.until("08:05")
    await trip.ann.press("I missed it", message=trip.message)
    assert "there at 09:02" in trip.message.text
    await trip.say(words)
    assert "there at ~08:32\n\nOn 🚌 12." in trip.message.text


async def test_the_vehicle_that_they_name_is_the_one_that_they_are_on(trip):
    await trip.begin()
    await trip.until("08:17")
    await trip.say("I'm still on the bus")
    assert "On 🚌 12." in trip.message.text
    await trip.until("08:21")
    await trip.say("I am on the tram now")
    assert "On 🚊 4." in trip.message.text
    assert "do not know where you are" in await trip.say("I'm on the ferry")


@pytest.mark.parametrize(
    "words", ["I'm 10 minutes late", "we're stuck in traffic, about 10 minutes late"]
)
async def test_being_late_on_board_makes_the_vehicle_late(trip, words):
    await trip.begin()
    await trip.until("08:11")
    answer = await trip.say(words)
    assert "I take 🚌 12 to be 10 min late" in answer
    assert "Get off at Market at ~08:26.\n🚊 4 at 08:51" in answer


async def test_live_times_outweigh_a_riders_guess(trip):
    trip.serve(delayed(town(), "12", "08:00", 1))
    await trip.begin()
    await trip.until("08:11")
    assert "Get off at Market at 08:17" in await trip.say("I'm 10 minutes late")


async def test_being_late_to_set_off_takes_a_later_vehicle(trip):
    await trip.begin()
    assert "🚌 12 at 08:34 from Mill" in await trip.say("I'm 10 minutes late")


async def test_another_destination_is_planned_from_on_board(trip):
    await trip.begin()
    await trip.until("08:11")
    assert "Get off at Airport at 08:35" in await trip.say("actually I want to go to the Airport")
    assert "To Airport" in await trip.say("when do I get there?")
    assert await trip.until("08:20") == []


async def test_getting_off_elsewhere_is_planned_from_there(trip):
    await trip.begin()
    await trip.until("08:11")
    assert "🚌 12 at 08:40 from Bridge" in await trip.say("I got off at Bridge by mistake")
    assert "To Harbour" in trip.message.text


async def test_on_the_wrong_vehicle_they_are_asked_for_its_next_stop(trip):
    await trip.begin()
    await trip.until("08:06")
    assert "Which stop is that?" in await trip.say("I'm on the wrong bus")
    assert trip.message.text == "Ended."
    assert "Bridge → Harbour" in await trip.say("Bridge")


@pytest.mark.parametrize(
    "words",
    ["stop", "ok", "what is the next stop?", "wake me up before my stop",
     "will I make my connection?", "the driver seems quite grumpy today"],
)  # fmt: skip
async def test_other_words_get_the_next_step_and_no_goodbye(trip, words):
    await trip.begin()
    await trip.until("08:06")
    assert "Get off at Market at 08:16" in await trip.say(words)


@pytest.mark.parametrize(
    "words",
    ["phew, almost missed the bus", "my friend missed the bus", "I nearly missed my stop",
     "tell my boss I'll be 20 minutes late", "my sister is 10 minutes late",
     "the ferry is 10 minutes late", "the 30 is 10 minutes late",
     "the guy behind me missed the bus", "someone missed their stop", "she's on the wrong bus",
     "my friend's tram is 20 minutes late", "his bus is 5 minutes late",
     "nearly got on the wrong bus lol", "I almost missed the bus but I made it",
     "my brother just got on the tram"],
)  # fmt: skip
async def test_what_did_not_happen_to_them_changes_nothing(trip, words):
    await trip.begin()
    await trip.until("08:06")
    answer = await trip.say(words)
    assert "there at 08:32" in answer
    assert "Get off at Market at 08:16" in answer


@pytest.mark.parametrize(
    "words", ["me and my friend missed the bus", "my friend and I missed the bus"]
)
async def test_a_miss_in_company_is_theirs_too(trip, words):
    await trip.begin("Mill to Harbour avoiding 30")
    await trip.until("08:05")
    await trip.say(words)
    assert "there at 09:02" in trip.message.text


async def test_the_vehicle_that_they_name_is_the_one_that_is_late(trip):
    await trip.begin()
    await trip.until("08:06")
    assert "I take 🚊 4 to be 10 min late" in await trip.say("the tram is 10 minutes late")
    assert "there at ~08:42" in trip.message.text
    assert "Get off at Market at 08:16" in trip.message.text


@pytest.mark.parametrize(
    "words", ["the bus is 4 minutes late", "I'm not on the bus yet", "no sign of the bus"]
)
async def test_a_vehicle_that_has_yet_to_reach_them_is_waited_for(trip, words):
    await trip.begin()
    await trip.until("08:05")
    await trip.say(words)
    assert "On 🚌 12" not in trip.message.text
    assert "~08:08" in trip.message.text


@pytest.mark.parametrize(("clock", "arrival"), [("08:10", "08:22"), ("08:17", "08:29")])
async def test_boarding_late_times_the_ride_from_then(trip, clock, arrival):
    await trip.begin()
    await trip.until(clock)
    assert f"Get off at Market at ~{arrival}" in await trip.say("finally, just got on the bus")


async def test_another_destination_before_setting_off_ends_it(trip):
    await trip.begin("Mill to Harbour at 9")
    answer = await trip.say("actually I want to go to the Airport")
    assert "stopped following" in answer
    assert "Mill → Airport" in answer
    assert await trip.until("09:05") == []
