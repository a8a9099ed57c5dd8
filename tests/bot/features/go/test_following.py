"""Go, over HTTP: Mill 08:04, bus 12, Market 08:16, walk, Library 08:21, tram 4, Harbour 08:32."""

import random
import sqlite3
from contextlib import closing
from datetime import date

import numpy as np
import pytest

from networks import load_network
from routing.model.feed import TransferRule
from routing.model.live import SKIPPED, LiveCall, LiveCalls, LiveTrip
from routing.network.live import scheduled_calls, with_live
from tests.bot.features.towns import TOWN, delayed, town
from tests.routing.textnet import text_network

MILL, BRIDGE, MARKET, HARBOUR = (50.0, 10.0), (50.01, 10.0), (50.02, 10.0), (50.04, 10.04)


def stored(folder, kinds="%"):
    with closing(sqlite3.connect(folder / "huancheng.db")) as database:
        return str(
            database.execute("select body from records where kind like ?", [kinds]).fetchall()
        )


async def test_by_the_clock_alone_it_speaks_only_when_the_rider_must_act(trip, tmp_path):
    await trip.begin()
    assert "Leave at 08:04, in 4 min" in trip.message.text
    [leave] = await trip.until("08:05")
    assert leave.startswith("🔔 Leave now for 🚌 12 at 08:04 from Mill")
    assert "2 stops left: Bridge › Market" in trip.message.text
    assert await trip.until("08:12") == []
    assert "1 stop left: Market" in trip.message.text

    await trip.bot.restart()

    [alight] = await trip.until("08:17")
    assert (
        alight == "🔔 Get off at the next stop: Market.\nThen 🚊 4 at 08:21 from Library to Harbour"
    )
    assert "Board 🚊 4 towards Harbour at Library" in trip.message.text
    assert await trip.until("08:33") == ["🔔 Get off at the next stop: Harbour."]
    assert trip.message.text.startswith("🏁 Harbour")
    assert (trip.message.buttons, stored(tmp_path, "guide")) == ([], "[]")


async def test_a_small_delay_moves_the_times_and_a_large_one_brings_a_new_way(trip):
    await trip.begin()
    await trip.until("08:05")
    trip.serve(delayed(town(), "12", "08:00", 2))
    assert await trip.until("08:08") == []
    assert "Get off at Market at 08:18" in trip.message.text
    assert "live times" in trip.message.text

    trip.serve(delayed(town(), "12", "08:00", 5))
    await trip.bot.restart()
    await trip.bot.advance(minutes=2)
    [news] = trip.news()
    assert news.splitlines() == [
        "⚠️ Your connection to 🚊 4 is gone.",
        "",
        "The new way gets you there at 09:02:",
        "Get off at Market at 08:21.",
        "🚊 4 at 08:51 from Library to Harbour",
    ]
    assert "there at 09:02" in trip.message.text


async def test_aboard_it_may_say_to_stay_on_longer(trip):
    timetable = TOWN + "\nX: Airport 08:40 Harbour 08:50"
    trip.serve(town(timetable))
    await trip.begin()
    await trip.until("08:06")
    trip.serve(delayed(town(timetable), "4", "08:21", None))
    [news] = await trip.until("08:07")
    assert "🚊 4 will not get you to Harbour" in news
    assert "Get off at Airport at 08:35.\n🚌 X at 08:40" in news
    assert await trip.until("08:20") == []


async def test_a_missed_stop_is_noticed_and_the_way_back_begins_at_the_next(trip):
    await trip.begin()
    await trip.share(MILL)
    await trip.at("08:10", BRIDGE)
    [news] = await trip.at("08:19", (50.034, 10.0))
    assert "gone past Market" in news
    assert "Get off at Church at 08:26.\n🚌 12 at 08:39 from Church to Market" in news


async def test_walking_on_from_the_stop_is_no_missed_stop(trip):
    await trip.begin()
    await trip.share(MILL)
    await trip.at("08:16", MARKET)
    assert await trip.at("08:19", (50.0225, 10.0)) == []


async def test_still_at_the_stop_the_rider_is_given_time_and_then_the_next_vehicle(trip):
    await trip.begin("Mill to Airport")
    await trip.share(MILL)
    await trip.until("08:06")
    assert await trip.at("08:08", MILL) == []
    assert "Board 🚌 12" in trip.message.text
    [news] = await trip.at("08:10", MILL)
    assert "left without you" in news
    assert "🚌 12 at 08:34 from Mill to Airport" in news


async def test_a_position_shows_a_vehicle_to_be_late_where_no_live_data_does(trip):
    await trip.begin("Mill to Airport")
    await trip.share(MILL)
    await trip.at("08:15", BRIDGE)
    assert "Get off at Airport at ~08:40" in trip.message.text


async def test_on_an_earlier_vehicle_the_rider_gets_an_earlier_connection(trip):
    await trip.begin("Mill to Harbour at 8:30")
    await trip.share(MILL)
    assert await trip.at("08:04", MILL) == []
    [news] = await trip.at("08:05", (50.003, 10.0))
    assert news.splitlines()[:3] == [
        "It seems that you are on an earlier 🚌 12.",
        "",
        "The new way gets you there at 08:32:",
    ]
    trip.serve(delayed(town(), "12", "08:30", None))  # the run that they did not take
    assert await trip.at("08:07", (50.006, 10.0)) == []
    assert "2 stops left" in trip.message.text


@pytest.mark.parametrize("way", [(50.002, 50.003), (50.007, 50.003)])
async def test_walking_along_the_line_or_riding_to_its_stop_is_no_earlier_vehicle(trip, way):
    await trip.begin("Mill to Harbour at 8:30")
    await trip.share(MILL)
    for clock, lat in zip(("08:10", "08:11"), way, strict=True):
        assert await trip.at(clock, (lat, 10.0)) == []
    assert "Leave at 08:28" in trip.message.text  # they are 330 m from the stop


async def test_a_rider_far_from_the_route_is_given_a_way_from_where_they_are(trip):
    await trip.begin()
    await trip.share(MILL)
    assert await trip.at("08:08", (50.006, 10.008)) == []  # a diversion
    [news] = await trip.at("08:14", (49.97, 10.001))
    assert "far from the route of 🚌 12" in news
    assert "🚌 12 at 08:30 from Church to Market" in news


async def test_after_a_new_way_questions_are_answered_from_it(trip):
    await trip.begin()
    await trip.until("08:06")
    await trip.ann.press("I missed it", message=trip.message)
    [answer] = await trip.ann.say("when do I get there?")
    assert "there at 08:58" in answer.text  # by the 30; the card said 08:32


async def test_a_rough_position_is_not_trusted(trip):
    await trip.begin("Mill to Airport")
    await trip.share(MILL)
    await trip.until("08:05")
    assert await trip.at("08:12", MILL, accuracy=900) == []
    assert "On 🚌 12" in trip.message.text
    assert "too old or too rough" in trip.message.text


async def test_a_rider_can_say_that_they_missed_it(trip):
    await trip.begin("Mill to Airport")
    await trip.until("08:05")
    await trip.ann.press("I missed it")
    assert "🚌 12 at 08:34 from Mill" in trip.news()[0]


async def test_only_the_latest_position_is_kept_and_it_goes_at_the_end(trip, tmp_path):
    await trip.begin()
    await trip.share((50.00012, 10.0))
    await trip.at("08:10", (50.01034, 10.0))
    assert ("50.00012" in stored(tmp_path), "50.01034" in stored(tmp_path)) == (False, True)
    await trip.at("08:16", MARKET)
    await trip.at("08:32", (50.04056, 10.04))
    assert "🏁" in trip.message.text
    assert "50.04056" not in stored(tmp_path)


async def test_a_live_location_keeps_here_current_without_a_word(trip):
    live = await trip.ann.share_live_location(*MILL)
    await trip.bot.advance(minutes=15)
    await trip.ann.move(live, *MARKET)
    assert len(trip.ann.chat.messages) == 1
    [answer] = await trip.ann.say("here to Airport")
    assert "board at Market" in answer.text


async def test_after_a_long_outage_it_ends_quietly(trip):
    await trip.begin()
    await trip.bot.stop()
    trip.bot.now = trip.bot.now.replace(hour=9)
    await trip.bot.start()
    assert await trip.until("09:01") == []
    assert "🏁" in trip.message.text


async def test_a_second_replica_carries_on(trip):
    await trip.begin()
    await trip.bot.stop()
    await trip.bot.start()
    assert len(await trip.until("08:14")) == 2


async def test_a_line_that_runs_by_headway_is_never_missed(trip):
    trip.serve(
        town(
            "M metro every 6: Mill 0 Bridge 4 Market 8\n"
            "at Mill 50 10\nat Bridge 50.01 10\nat Market 50.02 10"
        )
    )
    await trip.begin("Mill to Market")
    await trip.share(MILL)
    assert await trip.at("08:12", MILL) == []
    await trip.at("08:17", BRIDGE)
    assert "Get off at Market at ~08:21" in trip.message.text


async def test_a_member_may_show_their_arrival_but_never_their_position(trip):
    room = trip.bot.group("Club", trip.ann)
    [card] = await trip.ann.say("/trip Harbour by 08:40", chat=room)
    await trip.ann.follow((await trip.ann.press("My route", message=card)).url)
    await trip.ann.say("Mill")
    await trip.ann.press("Go")
    assert "expected" not in card.text
    await trip.ann.press("Show the group")
    assert "On the way, expected: Ann 08:32" in card.text
    trip.serve(delayed(town(), "4", "08:21", 6))
    await trip.bot.advance(minutes=1)
    assert "expected: Ann 08:38" in card.text
    await trip.ann.press("End")
    assert "expected" not in card.text
    assert "Mill" not in "".join(room.history)


async def test_forget_ends_it(trip):
    await trip.begin()
    await trip.ann.say("/forget")
    await trip.ann.press("Erase everything")
    trip.news()
    assert await trip.until("08:06") == []


async def test_the_last_stop_can_be_missed_too(trip):
    await trip.begin("Mill to Market")
    await trip.share(MILL)
    await trip.at("08:16", MARKET)
    assert "🏁" in trip.message.text
    [news] = await trip.at("08:18", (50.03, 10.0))
    assert "gone past Market" in news


async def test_the_watch_at_the_last_stop_ends_by_itself(trip, tmp_path):
    await trip.begin("Mill to Market")
    await trip.share(MILL)
    await trip.at("08:16", MARKET)
    assert await trip.until("08:20") == []
    assert (trip.message.buttons, stored(tmp_path, "guide")) == ([], "[]")


async def test_a_rider_at_the_stop_is_not_told_to_leave(trip):
    await trip.begin()
    await trip.share(MILL)
    assert await trip.at("08:03", MILL) == []
    assert "Leave" not in trip.message.text


async def test_a_vehicle_that_carries_on_is_one_ride_to_board_or_to_miss(trip):
    runs = "1: Mill 8:{0}4 Market 8:{0}6\n2 continues: Market 8:{0}7 Harbour 8:{0}9"
    trip.serve(town("\n".join(map(runs.format, "03"))))
    await trip.begin()
    assert "Then stay on board: it carries on as 🚌 2 to Harbour" in trip.message.text
    await trip.until("08:08")
    await trip.ann.press("I missed it")
    [news] = trip.news()
    assert "not taking that 🚌 1" in news
    assert "🚌 1 at 08:34 from Mill" in news


@pytest.mark.parametrize(("late", "holds"), [(5, True), (30, False)])
async def test_a_timed_transfer_waits_but_not_for_ever(trip, late, holds):
    network = text_network(
        "1: Mill 8:04 Market 8:10\n2: Market 8:10 Harbour 8:20\n2: Market 9:10 Harbour 9:20",
        transfers=lambda _, stops: [TransferRule(stops["Market"], stops["Market"], 0, timed=True)],
        timezone="Europe/Berlin",
    )
    trip.serve(network)
    await trip.begin()
    assert "it waits for this connection" in trip.message.text
    trip.serve(delayed(network, "1", "08:04", late))
    assert ("is gone" not in "".join(await trip.until("08:17"))) == holds
    assert ("Get off at Harbour at ~08:25" in trip.message.text) == holds


def railway(folder):
    """Trains are booked at Mill, and stop on request at Harbour, which is an hour ahead."""
    files = {
        "agency": "agency_timezone,agency_phone\nEurope/Berlin,555 0100",
        "stops": "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code,"
        "stop_timezone\nM,Mill,50,10,1,,,\nM1,Mill,50,10,0,M,1,\nM7,Mill,50,10,0,M,7,\n"
        "H,Harbour,50.2,10,0,,,Europe/Helsinki",
        "routes": "route_id,route_short_name,route_type\nr,R,2",
        "calendar_dates": "service_id,date,exception_type\ns,20260105,1",
        "trips": "route_id,service_id,trip_id\nr,s,t\nr,s,u",
        "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,"
        "drop_off_type\nt,8:10:00,8:10:00,M1,1,2,\nt,8:20:00,8:20:00,H,2,,3\n"
        "u,9:10:00,9:10:00,M7,1,,\nu,9:20:00,9:20:00,H,2,,",
    }
    folder.mkdir()
    for name, text in files.items():
        (folder / f"{name}.txt").write_text(text)
    return load_network(folder)


async def test_it_says_what_must_be_booked_or_asked_for_on_each_stops_clock(trip, tmp_path):
    trip.serve(railway(tmp_path / "feed"))
    await trip.begin()
    assert "there at 09:20" in trip.message.text
    assert "📞 must be booked · 555 0100" in trip.message.text
    [answer] = await trip.ann.say("how long does it take?")
    assert "leave at 08:10, arrive at 09:20" in answer.text
    assert "✋ tell the driver" in (await trip.until("08:18"))[-1]


async def test_a_change_of_platform_is_told_once(trip, tmp_path):
    network = railway(tmp_path / "feed")
    trip.serve(network)
    await trip.begin()
    index, other = map(network.trip_ids.index, sorted(network.trip_ids))
    times = [int(trip.bot.now.timestamp()) + 60 * minutes for minutes in (10, 20)]
    calls = LiveCalls.of(map(LiveCall, network.trip(other).stops, times, times))
    trip.serve(with_live(network, [LiveTrip(day=trip.bot.now.date(), trip=index, calls=calls)], ()))
    [news] = await trip.until("08:05")
    assert "platform 7, not 1" in news
    assert "platform 7, not 1" in trip.message.text


@pytest.mark.parametrize("ends", ["Mill to Library", "Market to Harbour"])
async def test_a_rider_is_followed_between_two_trips_of_one_vehicle(trip, ends):
    text = """
        12: Mill 08:04 Market 08:16
        4 continues: Library 08:21 Harbour 08:32
    """
    trip.serve(text_network(text, timezone="Europe/Berlin"))
    await trip.begin(ends)
    told = await trip.until("08:35")
    assert "end of the journey" in trip.message.text
    assert any("et off" in text and ends.split()[-1] in text for text in told)


def skipping(network, start, stops):
    """The network with the 12 that starts at that second of the day not calling at those stops."""
    day = date(2026, 1, 5)
    trips = map(network.trip, range(len(network.trip_ids)))
    index, trip = next(
        (at, each)
        for at, each in enumerate(trips)
        if each.departures[0] == start and network.stops[each.stops[1]].name == "Mill"
    )
    closed = {
        at: SKIPPED for at, stop in enumerate(trip.stops) if network.stops[stop].name in stops
    }
    calls = scheduled_calls(network, index, day, None)._replace(rules=closed)
    return with_live(network, [LiveTrip(day=day, trip=index, calls=calls)], ())


@pytest.mark.parametrize("heard_at", ["08:07", "08:17"])
async def test_a_run_cancelled_after_its_time_has_left_the_rider_at_their_stop(trip, heard_at):
    await trip.begin()
    await trip.until(heard_at)
    trip.serve(delayed(town(), "12", "08:00", None))
    await trip.bot.advance(minutes=1)
    [news] = trip.news()
    assert "I take you to be at Mill." in news
    assert "🚌 12 at 08:34 from Mill" in news


async def test_a_run_cancelled_on_its_way_has_left_the_rider_where_it_last_was(trip):
    trip.serve(delayed(town(), "12", "08:00", 0))
    await trip.begin()
    await trip.until("08:11")
    trip.serve(delayed(town(), "12", "08:00", None))
    [news] = await trip.until("08:12")
    assert "I take you to be at Bridge." in news


@pytest.mark.parametrize(
    ("heard_at", "told"), [("08:06", "Get off at Bridge"), ("08:12", "to be at Bridge")]
)
async def test_a_run_cut_short_is_followed_by_the_next(trip, heard_at, told):
    await trip.begin("Mill to Airport")
    await trip.until(heard_at)
    trip.serve(skipping(town(), 8 * 3600, {"Market", "Church", "Airport"}))
    await trip.bot.advance(minutes=1)
    [news] = trip.news()
    assert told in news
    assert "🚌 12 at 08:40 from Bridge to Airport" in news


async def test_a_vehicle_that_passed_the_stop_by_was_not_boarded(trip):
    await trip.begin("Mill to Airport")
    await trip.until("08:05")
    trip.serve(skipping(town(), 8 * 3600, {"Mill"}))
    [news] = await trip.until("08:06")
    assert "🚌 12 at 08:34 from Mill" in news


async def test_news_of_a_delay_takes_back_a_boarding_that_was_only_guessed(trip):
    await trip.begin("Mill to Airport")
    await trip.until("08:05")
    trip.serve(delayed(town(), "12", "08:00", 10))
    assert await trip.until("08:07") == []
    assert "Board 🚌 12 towards Airport at Mill\n08:14" in trip.message.text


async def test_news_of_a_delay_takes_back_an_alighting_that_was_only_guessed(trip):
    await trip.begin()
    await trip.until("08:17")
    trip.serve(delayed(town(), "12", "08:00", 10))
    [news] = await trip.until("08:18")
    assert "connection to 🚊 4 is gone" in news
    assert "Get off at Market at 08:26" in news


async def test_a_rider_on_the_vehicle_that_goes_the_other_way_is_told_so(trip):
    await trip.begin("Bridge to Airport at 8:20")
    await trip.share(BRIDGE)
    await trip.at("08:25", BRIDGE)
    [news] = await trip.at("08:27", (50.006, 10.0))
    assert "you are on 🚌 12 towards Church, which is not in your plan" in news
    assert "Get off at Mill at 08:31.\n🚌 12 at 08:34 from Mill to Airport" in news
    assert "On 🚌 12" in trip.message.text


async def test_a_rider_on_another_line_gets_the_best_way_from_on_board(trip):
    trip.serve(town(TOWN + "\n7: Mill 08:03 Farm 08:09 Harbour 08:45\nat Farm 50.0 10.03"))
    await trip.begin()
    await trip.share(MILL)
    await trip.at("08:03", MILL)
    [news] = await trip.at("08:05", (50.0, 10.01))
    assert "you are on 🚌 7 towards Harbour" in news
    assert "Get off at Harbour at 08:45" in news


async def test_a_rider_too_far_from_the_stop_is_warned_once_and_may_ask_for_a_new_way(trip):
    await trip.begin("Mill to Airport at 8:20")
    await trip.share((49.971, 10.0))
    assert await trip.at("08:20", (49.971, 10.0)) == []
    [warning] = await trip.at("08:24", (49.971, 10.0))
    assert "3.2 km from Mill: too far to walk in time for 🚌 12 at 08:34" in warning
    assert await trip.at("08:25", (49.971, 10.0)) == []
    await trip.ann.press("A new way from here")
    assert "🚌 12 at 08:30 from Church to Airport" in trip.news()[0]


async def test_a_rider_out_of_reach_is_not_taken_to_have_boarded(trip):
    await trip.begin("Mill to Airport")
    await trip.share((50.0, 10.009))
    await trip.at("08:06", (50.0, 10.009))
    assert "On 🚌 12" not in trip.message.text


@pytest.mark.parametrize("words", ["I missed my stop", "坐过站了", "проехала свою остановку"])
async def test_a_rider_can_say_that_they_missed_their_stop(trip, words):
    await trip.begin()
    await trip.until("08:18")
    [news] = await trip.ann.say(words)
    assert "Get off at Church at 08:26.\n🚌 12 at 08:39 from Church to Market" in news.text


async def test_a_missed_stop_without_go_asks_where_they_get_off(trip):
    await trip.ann.say("Mill to Market")
    question, *_ = await trip.ann.say("I missed my stop")
    assert "Get off at the next stop" in question.text
    answer = (await trip.ann.say("Airport"))[-1]
    assert "Airport → Market" in answer.text


async def test_under_way_questions_are_answered_for_where_the_rider_is(trip):
    await trip.begin()
    await trip.until("08:11")
    [answer] = await trip.ann.say("how many stops?")
    assert "1 stop left" in answer.text


LIBRARY, MUSEUM = (50.021, 10.0), (50.03, 10.02)


async def travel(trip, way, *, spike_at=None):
    """Along (minutes after 08:00, position), with a noisy position every half minute."""
    chance, (times, points) = random.Random(0), zip(*way, strict=True)
    await trip.share(points[0])
    for minute in np.arange(0.5, times[-1] + 0.5, 0.5):
        await trip.bot.advance(seconds=30)
        lat, lon = (np.interp(minute, times, axis) for axis in zip(*points, strict=True))
        lon += 0.015 * (minute == spike_at)
        await trip.ann.move(trip.live, lat + chance.gauss(0, 5e-5), lon + chance.gauss(0, 5e-5))
    return [text.splitlines()[0] for text in trip.news()]


@pytest.mark.parametrize(("late", "spike_at"), [(0, None), (-1.5, None), (2, None), (0, 7.5)])
async def test_a_rider_who_does_everything_right_gets_no_false_alarm(trip, late, spike_at):
    await trip.begin()
    bus = [(at + late, stop) for at, stop in ((4, MILL), (10, BRIDGE), (16, MARKET))]
    tram = [(18 + late, LIBRARY), (21, LIBRARY), (26, MUSEUM), (32, HARBOUR)]
    assert await travel(trip, [(0, MILL), *bus, *tram], spike_at=spike_at) == [
        "🔔 Get off at the next stop: Market.",
        "🔔 Get off at the next stop: Harbour.",
    ]


async def test_a_bus_that_comes_after_it_was_given_up_is_followed_after_all(trip):
    await trip.begin()
    told = await travel(trip, [(0, MILL), (11, MILL), (17, BRIDGE), (23, MARKET)])
    assert "left without you" in told[0]
    assert told[-1] == "🔔 Get off at the next stop: Market."
    assert not any("too far" in text for text in told)


async def test_a_rider_who_has_got_off_early_and_walked_away_is_noticed(trip):
    await trip.begin()
    away = (50.01, 10.008)
    told = await travel(trip, [(0, MILL), (4, MILL), (9, BRIDGE), (16, away), (19, away)])
    assert "⚠️ It seems that you are not on 🚌 12." in told


async def test_a_rider_still_at_home_is_told_to_leave_for_the_new_way_too(trip):
    await trip.begin("Mill to Airport")
    home = (50.0, 10.005)
    told = await travel(trip, [(0, home), (28, home)])
    assert told[-1].startswith("🔔 Leave now for 🚌 12 at 08:34")


async def test_the_vehicle_that_was_missed_is_the_one_that_they_name(trip):
    await trip.begin()
    await trip.until("08:18")
    [news] = await trip.ann.say("I missed the bus")
    assert "not taking that 🚌 12.\nI take you to be at Mill." in news.text


async def test_a_rider_can_say_that_it_has_not_come(trip):
    await trip.begin("Mill to Airport")
    await trip.until("08:07")
    [answer] = await trip.ann.say("the bus hasn't come")
    assert "I take 🚌 12 to be late" in answer.text
    assert "Board 🚌 12 towards Airport at Mill\n~08:10" in trip.message.text
