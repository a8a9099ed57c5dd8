"""Corrections, follow-ups and questions about the journey on the screen."""

from dataclasses import replace

import pytest

from routing.model.live import Alert, AlertTarget
from tests.bot.features.chatting import GROUP
from tests.bot.features.towns import delayed, town, water_town


@pytest.fixture
async def planned(rider):
    await rider.say("Mill to Harbour at 9 no ferry")
    return rider


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("no, I meant from Bridge", "Bridge → Harbour"),
        ("sorry I meant to Airport", "Mill → Airport"),
        ("no I meant Museum", "Mill → Museum"),
        ("no not Mill, Bridge", "Bridge → Harbour"),
        ("no not Harbour, Museum", "Mill → Museum"),
        ("I missed it", "09:06–09:58"),
        ("I'm 10 minutes late", "09:34–10:02"),
        ("not the 4", "🚌 30"),
        ("and back at 10pm", "Harbour → Mill\n🕒 Leave from 22:00"),
        ("what if I leave in half an hour", "Leave from 08:20"),
    ],
)
async def test_a_follow_up_keeps_the_rest_of_the_journey(planned, words, expected):
    answer = await planned.say(words)
    assert expected in answer
    assert "ferry" in answer.splitlines()[1]


async def test_a_deadline_stays_one_when_its_hour_is_corrected(rider):
    await rider.say("Mill to Harbour by 11")
    assert "Arrive by 12:00" in await rider.say("actually make that 12")
    assert "Leave from 10:00" in await rider.say("actually leave at 10")


async def test_someone_who_has_missed_a_bus_starts_from_its_stop(bot, rider):
    await rider.say("50.003, 10.0 to Airport")
    bot.set_clock("08:05")
    answer = await rider.say("I missed it")
    assert answer.startswith("Mill → Airport")
    assert "08:34 board at Mill" in answer


async def test_follow_ups_add_to_an_open_question(rider):
    await rider.say("Church to Harbour")
    assert "✓ avoiding 4\n\nWhich stop" in await rider.say("avoid the 4")
    assert "Which stop" in await rider.say("how much is it?")
    answer = await rider.say("no, I meant from Mill")
    assert "Mill → Harbour\navoiding 4" in answer


async def test_an_unrelated_question_does_not_hide_the_last_journey(planned):
    await planned.say("/departures")
    assert "09:06–09:58" in await planned.say("I missed it")


async def test_where_no_word_gives_the_direction_one_tap_reverses_it(rider):
    assert "Mill → Airport" in await rider.say("kuinka pääsen Mill ja sitten Airport")
    assert "Airport → Mill" in await rider.press("other way round")
    assert "other way round" not in await rider.say("from Mill to Airport")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("how much is it?", "It costs €3.50."),
        ("how long does it take", "It takes 28 min: leave at 09:04, arrive at 09:32."),
        ("how many stops", "🚌 12: 2 stops\n🚊 4: 2 stops"),
        ("where do I change?", "Get off at Market for 🚊 4."),
        ("which platform?", "the data names no platform"),
        ("which exit?", "I do not know which exit to take at Harbour."),
        ("is it wheelchair accessible", "I cannot confirm it"),
        ("any delays?", "I have no live data"),
        ("does it stop at Museum?", "Yes, 🚊 4 stops at Museum."),
        ("does it stop at Airport?", "This journey does not call at Airport."),
        ("can I bring my bike?", "I do not know whether bicycles"),
        ("what about a taxi", "I do not plan taxi"),
    ],
)
async def test_a_question_gets_a_sentence_and_leaves_the_journey_as_it_was(
    planned, words, expected
):
    answer = await planned.say(words)
    assert expected in answer
    assert "board at" not in answer
    assert "09:06–09:58" in await planned.say("later")


async def test_a_question_that_names_a_journey_is_answered_above_its_card(rider):
    answer = await rider.say("how much is it from Mill to Harbour?")
    assert answer.startswith("It costs €3.50.")
    assert "08:04 board at Mill" in answer


async def test_other_ways_are_offered_as_buttons(planned):
    assert "Other ways" in await planned.say("is there another way?")
    assert "🚌 30" in await planned.press("save €2.50")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (
            "when does line 4 close?",
            "the first leaves its terminus at 06:02, and the last at 22:21",
        ),
        ("what time does the tram stop running", "the last at 22:21"),
        ("is the 12 running?", "departures within the hour.\nThat is by the timetable"),
        ("does the 12 stop at Bridge?", "Yes, 🚌 12 stops at Bridge."),
        ("does the 12 stop at Harbour?", "No, 🚌 12 does not stop at Harbour today."),
        ("does the 99 stop at Harbour?", "I know no line"),
        ("how much is it?", "Tell me where from"),
    ],
)
async def test_questions_about_lines(rider, words, expected):
    assert expected in await rider.say(words)


async def test_live_data_answers_whether_a_line_is_late(bot, rider):
    alert = Alert(header={"": "Roadworks"}, targets=(AlertTarget(line=0),))
    bot.serve(milltown=delayed(town(), "12", "08:00", 7, [alert]))
    answer = await rider.say("any delays on the 12?")
    assert "7 min late" in answer
    assert "Roadworks" in answer


@pytest.mark.parametrize("words", ["is my bus running?", "is the bus late?", "где мой автобус"])
async def test_a_vehicle_asked_about_is_the_journeys_own_until_it_is_over(bot, rider, words):
    bot.serve(milltown=delayed(town(), "12", "08:00", 7))
    await rider.say("Mill to Market")
    assert "7 min late" in await rider.say(words)
    assert "Name a line" in await rider.say("is the tram late?")
    bot.set_clock("12:00")
    assert "Name a line" in await rider.say(words)


async def test_a_line_without_an_end_to_its_hours_runs_all_night(bot, rider):
    bot.serve(town=town("N metro every 10: Mill 0 Harbour 5"))
    assert "all day and all night" in await rider.say("when does the metro close")


@pytest.mark.parametrize("words", ["from Bridge", "I'm coming from Bridge", "я еду от Bridge"])
async def test_a_reply_to_a_card_is_read_as_a_sentence(bot, words):
    ann, bo = bot.rider(1, chat=GROUP), bot.rider(2, chat=GROUP)
    await ann.say("/trip Harbour by 10:00")
    assert "Rider 2 · from Bridge" in await bo.say(words, reply_to=ann.replies[0].key)


async def test_a_reply_to_a_card_in_chinese(bot):
    bot.serve(water_town=water_town())
    ann = bot.rider(1, chat=GROUP)
    await ann.say("/trip 乐桥 10:00")
    assert "木渎" in await ann.say("我在木渎", reply_to=ann.replies[0].key)


async def test_only_the_organiser_moves_a_trip_by_replying_and_only_by_asking_to(bot):
    ann, bo = bot.rider(1, chat=GROUP), bot.rider(2, chat=GROUP)
    await ann.say("/trip Mill to Harbour at 10:00")
    card = ann.replies[0].key
    assert await ann.say("see you all at 11", reply_to=card) == ""
    assert await bo.say("the fish at Harbour is really great you know", reply_to=card) == ""
    assert "Only the organiser" in await bo.say("make it 11am", reply_to=card)
    assert "leaving from 11:00" in await ann.say("make it 11am", reply_to=card)


async def test_the_line_asked_for_chooses_among_namesakes(bot, rider):
    lines = "1: Church#a 08:00 Mill 08:10\n2: Church#b 08:05 Harbour 08:15"
    bot.serve(town=town(lines + "\nat Church#a 50 10\nat Church#b 50.1 10"))
    assert "🚌 2 ▸ Harbour: 08:05" in await rider.say("next 2 at Church")


async def test_a_stops_last_departures(rider):
    answer = await rider.say("/departures Airport last bus")
    assert "22:00" in answer
    assert "21:30" not in answer


async def test_a_number_that_no_line_has_alone_offers_those_that_bear_it(bot, rider):
    bot.serve(town=town("300A every 5: Mill 0 Harbour 5\n3000 every 5: Mill 0 Airport 5"))
    assert await rider.say("/line 300") == "Which line do you mean?\n[🚌 300A]"


async def test_one_side_of_a_large_place_is_asked_about(bot, rider):
    network = town("1 every 5: Mill 0 Park 5")
    places = [
        replace(each, name="Great Park North", names=("Great Park North",))
        if each.name == "Park"
        else each
        for each in network.places
    ]
    bot.serve(town=replace(network, places=places))
    assert "Is this the stop" in await rider.say("Mill to Great Park")


async def test_a_correction_while_the_other_end_is_asked_for_replaces_the_named_one(rider):
    await rider.say("to Harbour")
    assert "To Museum: where from?" in await rider.say("no I meant Museum")


async def test_the_other_way_round_while_a_place_is_in_question(rider):
    await rider.say("from Xyzzy to Harbour")
    assert "From Harbour: where to?" in await rider.say("the other way round")


async def test_the_margin_for_a_flight_is_owned_up_to(bot, rider):
    bot.serve(milltown=town())
    card = await rider.say("Mill to Airport, my flight is at 3pm")
    assert "I allow 2 h before your flight" in card
    assert "Arrive by 13:00" in card


@pytest.mark.parametrize(
    ("asked", "changed", "heading"),
    [
        ("by 10:30", "actually make that tomorrow", "Arrive by 10:30 tomorrow"),
        ("by 10:30", "what about tomorrow?", "Arrive by 10:30 tomorrow"),
        ("by 10:30", "tomorrow evening", "Leave from"),
        ("at 10:30", "what about tomorrow?", "Leave from 10:30 tomorrow"),
    ],
)
async def test_a_deadline_stays_one_on_another_day(rider, asked, changed, heading):
    await rider.say(f"Mill to Harbour {asked}")
    assert heading in await rider.say(changed)
