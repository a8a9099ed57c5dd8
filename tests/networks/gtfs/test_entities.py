from datetime import date

import pytest

from routing import Filters, Mode, Point
from tests.networks.gtfs.feeds import CALENDAR

STATION = """
    stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,wheelchair_boarding,platform_code
    A,Platform 1,52,13.4,0,S,,1
    A2,,52.0001,13.4,,S,1,2
    S,Central,0,999,1,,2,
    door,Entrance,52,13.4,2,S,,
    B,Park,52.01,13.4,,,,
"""


def test_platforms_are_one_place_whatever_their_stations_coordinates(city):
    read = city(stops=STATION)
    assert [(stop.id, stop.name, stop.platform) for stop in read.feed.stops] == [
        ("A", "Platform 1", "1"),
        ("A2", "Central", "2"),
        ("B", "Park", ""),
    ]
    [central] = read.network.places_named("Central")
    assert len(central.stops) == 2
    assert central.point.metres_to(Point(52, 13.4)) < 20


def test_platforms_inherit_wheelchair_boarding(city):
    assert [stop.step_free for stop in city(stops=STATION).feed.stops] == [False, True, None]


def test_a_trip_with_steps_is_left_out_when_asked(city):
    read = city(
        "1 t: A 8:00, B 8:10\n1 u: A 8:20, B 8:30",
        trips="route_id,service_id,trip_id,wheelchair_accessible\n1,all,t,2\n1,all,u,1",
    )
    assert read.rides("A", "B", filters=Filters(step_free=True)) == "1 A 08:20 B 08:30"


def test_a_trip_may_call_at_a_station(city):
    assert city("1 t: S 8:00, B 8:10", stops=STATION).rides("S", "B") == "1 S 08:00 B 08:10"


def test_a_stop_with_no_position_is_kept_and_reported(city):
    read = city(stops="stop_id,stop_name,stop_lat,stop_lon\nA,A,52,13\nB,B,NaN,13")
    assert read.rides("A", "B") == "1 A 08:00 B 08:10"
    assert 'stops.txt line 3: stop "B" has no usable stop_lat' in read.notes


@pytest.mark.parametrize(
    ("route_type", "mode"),
    [(0, "tram"), (11, "trolleybus"), (109, "rail"), (401, "metro"), (715, "bus"), (1100, "other")],
)
def test_route_types(city, route_type, mode):
    routes = f"route_id,route_long_name,route_type,route_color\n1,Coast,{route_type},#00a3e0"
    [line] = city(routes=routes).feed.lines
    assert (line.name, line.mode, line.colour, line.agency) == ("Coast", Mode(mode), "00A3E0", "co")


def test_exceptions_add_and_remove_days(city):
    read = city(
        "1 t all: A 8:00, B 8:10\n2 u fair: A 9:00, B 9:10",
        calendar_dates="service_id,date,exception_type\nall,20260107,2\nfair,20260107,1\nall,x,1",
    )
    assert read.rides("A", "B") == "2 A 09:00 B 09:10"
    assert read.rides("A", "B", day="2026-01-08") == "1 A 08:00 B 08:10"
    assert read.rides("A", "B", "08:30", day="2026-01-08") is None
    assert 'calendar_dates.txt line 4: date "x" is not a date' in read.notes


def test_dates_alone_make_a_calendar(city):
    read = city(calendar=None, calendar_dates="service_id,date,exception_type\nall,20260107,1")
    assert read.network.coverage == (date(2026, 1, 7), date(2026, 1, 7))


def test_a_calendar_may_run_for_ever(city):
    read = city(calendar=CALENDAR.replace("20261231", "99991231"))
    assert read.rides("A", "B", day="2099-01-01") == "1 A 08:00 B 08:10"


def test_translations_by_record_and_by_text(city):
    feed = city(
        trips="route_id,service_id,trip_id,trip_headsign\n1,all,t,Zoo",
        translations="""
        table_name,field_name,language,translation,record_id,field_value
        stops,stop_name,ru,А по записи,A,
        stops,stop_name,ru,А по тексту,,A
        stops,stop_name,zh_Hant,乙,,B
        stops,tts_stop_name,en,Bee,,B
        routes,route_short_name,zh,一路,1,
        trips,trip_headsign,ru,Зоопарк,t,
        """,
    ).feed
    assert [stop.translations for stop in feed.stops[:2]] == [
        {"ru": "А по записи"},
        {"zh-Hant": "乙"},
    ]
    assert feed.lines[0].translations == {"zh": "一路"}
    assert feed.headsign_translations == {"Zoo": {"ru": "Зоопарк"}}


def test_old_translations(city):
    feed = city(translations="trans_id,lang,translation\nA,ja,駅\nA,en,Station").feed
    assert feed.stops[0].translations == {"ja": "駅", "en": "Station"}


def test_shapes_follow_their_sequence(city):
    read = city(
        trips="route_id,service_id,trip_id,shape_id\n1,all,t,s",
        shapes="""
        shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence
        s,52.01,13.4,10
        s,52,13.4,1
        s,north,13.4,3
        s,52.005,13.41,2
        """,
    )
    assert read.feed.shapes[0][:, 0].tolist() == pytest.approx([52, 52.005, 52.01])
    assert 'shapes.txt line 4: shape_pt_lat "north"' in read.notes


def test_a_note_under_a_table_is_no_stop(city):
    read = city(stops="stop_id,stop_name\nA,A\nB,B\nExported on Monday")
    assert [stop.id for stop in read.feed.stops] == ["A", "B"]
    assert "stops.txt line 4: it has only one cell" in read.notes


def test_trips_run_past_the_days_that_the_publisher_vouches_for(city):
    read = city(feed_info="feed_version,feed_start_date,feed_end_date\nwinter,20260101,20260331")
    assert 'version "winter"' in read.notes
    assert "vouches for the timetable only until 2026-03-31" in read.notes
    assert read.rides("A", "B", day="2026-06-03") == "1 A 08:00 B 08:10"
