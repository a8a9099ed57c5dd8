"""What cards and boards say of timetables that are out of the ordinary."""

import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from bot.cities import Cities
from bot.cli import app
from bot.wording import translator_for
from bot.wording.names import line_name
from networks import load_network
from routing import Line, Mode
from routing.model.live import Alert, AlertTarget
from routing.network.live import with_live
from tests.bot.features.groups.club import running_club
from tests.bot.features.towns import delayed, town
from tests.networks.gtfs.feeds import tables, write_zip

NAMES = {"A": "Alder", "B": "Birch", "C": "Cedar", "D": "Damson"}
CALLS = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
PLATFORMS = """stop_id,stop_name,location_type,parent_station,platform_code
SA,Alder,1
SB,Birch,1
A,Alder,,SA,1
B,Birch 9,,SB,9
"""


def feed(path, timetable="1 t: A 8:00, B 8:10", zones=(), **files):
    stops = "stop_id,stop_name,stop_lat,stop_lon,stop_timezone\n" + "\n".join(
        f"{key},{name},{52 + at / 5},13.4,{dict(zones).get(key, '')}"
        for at, (key, name) in enumerate(NAMES.items())
    )
    return write_zip(path, tables(timetable, **{"stops": stops} | files))


@pytest.fixture
def serve(bot, tmp_path):
    def serve(*timetable, **files):
        bot.serve(city=load_network(feed(tmp_path / "feed.zip", *timetable, **files)))

    bot.set_clock("06:00")
    return serve


async def test_a_booked_ride_gives_its_deadline_and_number(serve, rider):
    serve(
        agency="agency_timezone,agency_phone\nEurope/Berlin,555 0100",
        booking_rules="booking_rule_id,prior_notice_duration_min,phone_number\nb,45,555 0111",
        stop_times=f"{CALLS},pickup_type,drop_off_type,pickup_booking_rule_id\n"
        "t,8:00:00,8:00:00,A,1,2,,b\nt,8:10:00,8:10:00,B,2,2,3\nt,8:20:00,8:20:00,C,3",
    )
    card = await rider.say("Alder to Birch")
    assert "must be booked by 07:15 · 555 0111" in card
    assert "tell the driver" in card
    assert "must be booked · 555 0100" in await rider.say("Birch to Cedar")
    assert "555 0111" in await rider.say("/departures Alder")


async def test_later_steps_past_rides_that_can_no_longer_be_booked(serve, rider):
    serve(
        "1 t: A 6:10, B 6:20\n1 u: A 6:30, B 6:40\n1 v: A 7:00, B 7:10",
        booking_rules="booking_rule_id,prior_notice_duration_min\nb,45",
        stop_times=f"{CALLS},pickup_booking_rule_id\n"
        + "".join(
            f"{trip},{at}0:00,{at}0:00,A,1,b\n{trip},{at}5:00,{at}5:00,B,2\n"
            for trip, at in zip("tuv", ("6:1", "6:3", "7:0"), strict=True)
        ),
    )
    card = await rider.say("Alder to Birch")
    assert "can no longer be booked: the deadline was 05:25" in card
    assert "Tap Later" in card
    card = await rider.press("Later")
    assert "must be booked by 06:15" in card
    assert "Tap Later" not in card


async def test_a_platform_is_named_only_where_one_boards(serve, rider):
    serve(stops=PLATFORMS)
    card = await rider.say("Alder to Birch")
    assert "board at Alder · platform 1" in card
    assert "get off at Birch (1 stop)\n" in card


def planned(network, **query):
    line = json.dumps({"from": "Alder", "depart_at": "2026-01-07T06:00"} | query)
    result = CliRunner().invoke(app, ["plan", "--batch", "--network", str(network)], input=line)
    return json.loads(result.stdout)


def test_json_has_a_rides_notes_only_where_they_apply(tmp_path):
    stops = PLATFORMS.replace("platform_code", "platform_code,stop_timezone")
    path = feed(
        tmp_path / "feed.zip",
        "1 t: A 8:00, B 8:10\n1 t2: A 8:19, B 8:29\n2 u: B 8:12, C 8:20\n2 v: B 8:42, C 8:50",
        stops=stops + "C,Cedar,,,,Europe/Helsinki",
        routes="route_id,route_short_name,route_type\n1,1,3\n2,X,714",
    )
    answer = planned(path, to="Cedar", alternatives=True)
    first, second = (leg for leg in answer["journeys"][0]["legs"] if leg["kind"] == "ride")
    assert {key: first[key] for key in first.keys() - second.keys()} == {
        "next_departures": ["2026-01-07T08:19:00+01:00"]
    }
    assert {key: second[key] for key in second.keys() - first.keys()} == {
        "replacement_bus": True,
        "to_timezone": "Europe/Helsinki",
        "if_missed": {
            "departure": "2026-01-07T08:42:00+01:00",
            "arrival": "2026-01-07T08:50:00+01:00",
        },
    }
    assert (first["platform"], second["platform"]) == ("1", "9")


def test_json_says_how_to_book_and_where_to_signal(tmp_path):
    path = feed(
        tmp_path / "feed.zip",
        zones={"A": "Europe/Helsinki"},
        booking_rules="booking_rule_id,prior_notice_last_day,prior_notice_last_time,phone_number\n"
        "b,1,17:00:00,555 0111",
        stop_times=f"{CALLS},drop_off_type,pickup_booking_rule_id\n"
        "t,8:00:00,8:00:00,A,1,,b\nt,8:10:00,8:10:00,B,2,3",
    )
    [ride] = planned(path, to="Birch")["journeys"][0]["legs"]
    assert ride["boarding_request"] == {
        "must_book": True,
        "phone": "555 0111",
        "url": "",
        "message": "",
        "notice_minutes": None,
        "days_before": 1,
        "last_time": 17 * 3600,
    }
    assert ride["alighting_request"]["must_book"] is False
    assert ride["from_timezone"] == "Europe/Helsinki"


def test_json_keeps_currencies_apart(two_currencies):
    answer = planned(two_currencies, to="Cedar", prefer="cheap")
    [journey] = answer["journeys"]
    assert journey["fare"] is None
    assert journey["fares"] == [{"fare": 2, "currency": "EUR"}, {"fare": 300, "currency": "JPY"}]
    assert answer["unconverted"] == ["EUR", "JPY"]
    assert "unconverted" not in planned(two_currencies, to="Cedar")


async def test_a_replacement_bus_is_labelled_and_counts_as_the_train(serve, rider):
    serve(routes="route_id,route_short_name,route_type\n1,X,714")
    assert "X (replacement bus)" in await rider.say("Alder to Birch train only")


async def test_times_are_shown_and_read_on_the_stops_own_clock(serve, rider):
    serve("1 t: A 8:00, B 9:00", zones={"A": "Europe/Helsinki"})
    card = await rider.say("Alder to Birch at 8:30")
    assert "Leave from 08:30 today" in card
    assert "09:00 (Helsinki time) board" in card
    assert "09:00 (Berlin time) get off" in card
    assert "Helsinki time\n🚌 1 ▸ Birch: 09:00" in await rider.say("/departures Alder")


async def test_a_line_and_go_use_the_stops_own_clock_too(serve, rider):
    serve("1 t: A 8:00, B 9:00", zones=dict.fromkeys("AB", "Europe/Helsinki"))
    assert "first 09:00, last 09:00 (Helsinki time)" in await rider.say("/line 1")
    await rider.say("Alder to Birch")
    assert "there at 10:00" in await rider.press("Go")


async def test_a_groups_card_names_each_clock(tmp_path):
    zones = dict.fromkeys("AB", "Europe/Helsinki")
    city = load_network(feed(tmp_path / "feed.zip", "1 t: A 20:00, B 21:00", zones))
    async with running_club(tmp_path, Cities.of(city=city)) as club:
        await club.say(club.ann, "/trip Alder to Birch at 19:30")
        assert "leaving from 19:30 (Berlin time)" in club.card.text
        assert "21:00 (Helsinki time) Ann" in club.card.text
        assert "there at 22:00 (Helsinki time)" in club.card.text


async def test_another_days_arrival_and_a_long_wait_are_stated(serve, rider):
    serve("1 t: A 8:00, B 9:00\n2 u: B 11:30, C 34:00")
    card = await rider.say("Alder to Cedar")
    assert "08:00–tomorrow 10:00" in card
    assert "a wait of 2 h 30 min" in card


@pytest.fixture
def two_currencies(tmp_path):
    fare = "fare_id,price,currency_type,payment_method,transfers\nf,{},0,0"
    feed(tmp_path / "a.zip", fare_attributes=fare.format("2,EUR"))
    feed(tmp_path / "b.zip", "2 u: B 8:30, C 8:40", fare_attributes=fare.format("300,JPY"))
    (tmp_path / "network.toml").write_text('[[source]]\npath="a.zip"\n[[source]]\npath="b.zip"')
    return tmp_path / "network.toml"


async def test_each_feed_keeps_its_currency(bot, rider, two_currencies):
    bot.serve(city=load_network(two_currencies))
    assert "300 · direct" in await rider.say("Birch to Cedar")
    assert "€2.00 + " in await rider.say("Alder to Cedar")
    assert "￥300" in await rider.say("/line 2")
    assert "￥300" in await rider.say("how much is line 2?")


async def test_cheapest_says_when_it_cannot_compare_currencies(bot, rider, two_currencies):
    bot.serve(city=load_network(two_currencies))
    assert "exchange rate" not in await rider.say("Alder to Birch")
    assert "EUR, JPY, and I know no exchange rate" in await rider.say("Alder to Birch cheapest")


async def test_a_poll_gives_each_fare_in_its_own_currency(tmp_path, two_currencies):
    async with running_club(tmp_path, Cities.of(city=load_network(two_currencies))) as club:
        await club.say(club.ann, "/meet tomorrow 8:20")
        await club.start_from(club.ann, "Alder")
        await club.start_from(club.bo, "Birch")
        await club.press(club.ann, "Least total fare")
        assert "￥300" in club.card.text
        assert "€3.00" not in club.card.text
        assert "no exchange rate" in club.card.text


async def test_the_card_gives_the_next_two_and_the_cost_of_a_missed_change(serve, rider):
    serve(
        "1 t: A 8:00, B 8:10\n1 t2: A 8:19, B 8:29\n1 t3: A 8:34, B 8:44\n"
        "2 u: B 8:12, C 8:20\n2 v: B 8:42, C 8:50"
    )
    card = await rider.say("Alder to Cedar")
    assert "then 08:19, 08:34" in card
    assert "if missed: 08:42, arriving 08:50" in card


async def test_a_loop_is_not_towards_where_one_stands(serve, rider):
    serve("1 t: A 8:00, B 8:10, C 8:20, D 8:30, A 8:40")
    card = await rider.say("Alder to Damson")
    assert "towards Birch" in card
    assert "Stops on the way\n🚌 1: Birch · Cedar" in card


@pytest.mark.parametrize(("until", "all_night"), [("30:00:00", True), ("24:00:00", False)])
async def test_a_line_that_runs_all_night_has_no_last_journey(serve, rider, until, all_night):
    serve(
        frequencies=f"trip_id,start_time,end_time,headway_secs,exact_times\nt,6:00:00,{until},1200,1"
    )
    card = await rider.say("last bus from Alder to Birch")
    assert ("runs all night" in card, "Last journey" in card) == (all_night, not all_night)


async def test_assumed_times_are_called_guesses(bot, rider):
    lines = [replace(line, times_assumed_from="stops") for line in town().lines]
    bot.serve(city=replace(town(), lines=lines))
    assert "guessed from the number of stops" in await rider.say("Mill to Airport")


@pytest.mark.parametrize("is_stated", [False, True])
async def test_assumed_waits_and_hours_are_owned_up_to(bot, rider, tmp_path, is_stated):
    (tmp_path / "lines.txt").write_text("7: Alder - Birch - Cedar")
    stated = 'headway_minutes = 5\nhours = "05:00-23:30"' if is_stated else ""
    (tmp_path / "network.toml").write_text(f'[[source]]\npath = "lines.txt"\n{stated}')
    bot.serve(city=load_network(tmp_path / "network.toml"))
    noon, night = [await rider.say(f"Alder to Cedar at {time}") for time in ("12:00", "23:00")]
    assert ("(a guess)" in noon) != is_stated
    assert ("🚌 7: I do not know if it runs at this hour" in night) != is_stated
    assert "at this hour" not in noon
    for end in ("first", "last"):
        card = await rider.say(f"{end} bus from Alder to Cedar")
        assert ("when the first or last one runs" in card) != is_stated
        assert ("board at" in card) == is_stated
    for question in (
        "/line 7",
        "is line 7 running?",
        "when does line 7 open at Birch",
    ):
        assert ("Hours unknown" in await rider.say(question)) != is_stated


async def test_a_board_shows_cancellations_and_alerts(bot, rider):
    alert = Alert(header={"": "Roadworks"}, targets=(AlertTarget(line=0),))
    bot.serve(city=delayed(town(), "12", "08:00", None, [alert]))
    board = await rider.say("/departures Mill")
    assert "08:04 · ❌ cancelled\n   08:34, 09:04" in board
    assert "⚠️ 12: Roadworks" in board


async def test_no_journey_is_put_down_only_to_closures_on_its_way(bot, rider):
    def closing(name):
        line = [each.name for each in town().lines].index(name)
        return Alert(header={"": f"No {name}"}, targets=(AlertTarget(line=line),), no_service=True)

    bot.serve(city=with_live(town(), [], [closing("30"), closing("F")]))
    answer = await rider.say("Mill to Island")
    assert ("No F" in answer, "No 30" in answer) == (True, False)


async def test_a_standing_reminder_keeps_to_its_stops_clock(serve, rider):
    serve(zones={"A": "Europe/Helsinki"})
    assert "from 09:00 (Helsinki time)" in await rider.say("Alder to Birch every day at 9")


async def test_a_stop_that_is_passed_by_is_not_said_to_be_served(bot, rider):
    [market] = town().places_named("Market")
    target = AlertTarget(stop=market.stops[0])
    closed = Alert(header={"": "Roadworks"}, targets=(target,), no_service=True)
    bot.serve(city=with_live(town(), [], [closed]))
    card = await rider.say("Mill to Airport")
    assert ("3 stops" in card, "Market" in card) == (True, False)
    assert "passes Market without stopping" in await rider.say("does it stop at Market?")
    assert "but:\n⚠️ Roadworks" in await rider.say("does the 12 stop at Market?")


@pytest.mark.parametrize("days", ["every day", "on Sunday"])
async def test_the_days_of_a_line_are_told_when_they_are_asked(bot, rider, days):
    bot.serve(city=town("1 weekday 2: Mill 8:00 Market 8:10"))
    assert "🚌 1 runs on: Wed" in await rider.say(f"does the 1 run {days}?")


async def test_a_card_says_which_closure_it_goes_round(bot, rider):
    closed = Alert(header={"": "Strike"}, targets=(AlertTarget(line=0),), no_service=True)
    bot.serve(city=with_live(town(), [], [closed]))
    card = await rider.say("Mill to Harbour")
    assert "1. 🚌 30" in card
    assert "⚠️ 12: Strike" in card


@pytest.mark.parametrize(
    ("asked", "rows"),
    [
        ("next 30 at Mill", ["30 ▸ Harbour"]),
        ("next tram at Museum", ["4 ▸ Harbour", "4 ▸ Library"]),
        ("next Airport bus at Mill", ["12 ▸ Airport"]),
        ("next southbound bus at Mill", ["12 ▸ Church"]),
    ],
)
async def test_a_board_is_narrowed_to_what_was_asked(rider, asked, rows):
    for board in (await rider.say(asked), await rider.press("Refresh")):
        assert [row[2:].partition(":")[0] for row in board.splitlines() if "▸" in row] == rows


@pytest.mark.parametrize(
    ("name", "long_name", "known_as"),
    [
        ("R", "Red Line", "Red"),
        ("LW", "Lakeshore West", "Lakeshore West"),
        ("NEL", "North East Line", "North East"),
        ("R", "Broadway Local", "R"),
        ("B", "Broadway Local", "B"),
        ("AB", "Alder - Birch", "AB"),
    ],
)
def test_a_line_goes_by_the_name_that_riders_know(name, long_name, known_as):
    line = Line(id="r", name=name, long_name=long_name, mode=Mode.METRO)
    assert line_name(translator_for("en"), line) == known_as
