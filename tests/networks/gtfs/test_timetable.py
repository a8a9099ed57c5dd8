from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from networks.gtfs.timetable.clock import out_of_order
from routing.planning.boards import departures
from routing.planning.runs import find_run, run_ref
from tests.networks.gtfs.feeds import CALENDAR

CALLS = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"


def test_yesterdays_trip_runs_after_midnight(city):
    assert city("1 t: A 24:35, B 24:45").rides("A", "B", "00:20") == "1 A 00:35 B 00:45"


def test_times_that_restart_at_midnight_run_on(city):
    read = city("1 t: A 23:50, B 00:05, C 00:15")
    assert read.rides("A", "C", "23:00") == "1 A 23:50 C 00:15"
    assert "1 trips whose times restart" in read.notes


@pytest.mark.parametrize(("day", "offset"), [("2026-03-29", "+02:00"), ("2026-10-25", "+01:00")])
def test_times_are_the_agencys_on_the_days_when_clocks_change(city, day, offset):
    assert city().journey("A", "B", day=day).departure.isoformat() == f"{day}T08:00:00{offset}"


def test_blank_times_are_interpolated_by_distance(city):
    read = city("1 t: A 8:00, B -, E -, F 8:25")
    assert read.rides("B", "E") == "1 B 08:05 E 08:20"


def test_blank_times_follow_shape_dist_traveled(city):
    calls = "t,8:00:00,8:00:00,A,1,0\nt,,,B,2,2.4\nt,8:10:00,,C,3,3"
    read = city(stop_times=f"{CALLS},shape_dist_traveled\n{calls}")
    assert read.rides("B", "C") == "1 B 08:08 C 08:10"


def test_blank_times_without_positions_are_spread_evenly(city):
    read = city("1 t: A 8:00, B -, C 8:10", stops="stop_id,stop_name\nA,A\nB,B\nC,C")
    assert read.rides("B", "C") == "1 B 08:05 C 08:10"


@pytest.mark.parametrize("given", [1300, 1.3, 1300 / 1609.344, 1300 / 0.3048])
def test_the_unit_of_distance_is_inferred(city, given):
    calls = f"t,8:00:00,8:00:00,A,1,\nt,8:10:00,8:10:00,B,2,{given}"
    read = city(stop_times=f"{CALLS},shape_dist_traveled\n{calls}")
    assert read.journey("A", "B").metres == pytest.approx(1300, abs=1)


def test_a_trip_that_cannot_be_timed_is_reported_and_skipped(city):
    read = city("1 t: A 8:00, B 8:10\n1 open: A 8:00, B -\n1 short: A 8:00")
    assert read.feed.trips.ids == ["t"]
    assert 'trips.txt line 3: trip "open" has no time at its first or last stop' in read.notes
    assert 'trips.txt line 4: trip "short" has fewer than two' in read.notes


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("t,8:05:00,8:05:00,X,2", 'stop_id "X" is not in stops.txt'),
        ("x,8:05:00,8:05:00,B,2", 'trip_id "x" is not in trips.txt'),
        ("t,8:65:00,8:05:00,B,2", 'arrival_time "8:65:00" is not a time'),
        ("t,08:05: 0,8:05:00,B,2", 'arrival_time "08:05: 0" is not a time'),
        ("t,08:05;00,8:05:00,B,2", 'arrival_time "08:05;00" is not a time'),
        ("t,8:05:00,8:05:00,B,-2", 'stop_sequence "-2" is not a whole number'),
        ("t,8:05:00,8:05:00,B,", "stop_sequence is blank"),
        ("t,8:05:00,8:05:00,B,1", "its trip already has this stop_sequence"),
        ("t,8:05:00,8:04:00,B,2", "departure_time is before arrival_time"),
        ("t,7:05:00,7:05:00,B,2", "its time is out of order"),
        ("t,28:05:00,28:05:00,B,2", "its time is out of order"),
    ],
)
def test_a_bad_stop_time_is_skipped_and_its_trip_runs_on(city, row, reason):
    rest = "t,8:10:00,8:10:00,C,3\nt,8:20:00,8:20:00,D,4"
    read = city(stop_times=f"{CALLS}\nt,8:00:00,8:00:00,A,1\n\n{row}\n{rest}")
    assert f"stop_times.txt line 4: {reason}" in read.notes
    assert sum(read.report.skip_counts.values()) == 1
    assert read.rides("A", "D") == "1 A 08:00 D 08:20"


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 2)), min_size=1, max_size=8))
def test_the_fewest_calls_are_dropped_to_put_times_in_order(calls):
    arrival = np.array([time for time, _ in calls], np.int32)
    departure = arrival + np.array([dwell for _, dwell in calls], np.int32)
    kept = ~out_of_order(np.zeros(len(calls), np.int32), arrival, departure)
    longest = []
    for time in arrival:
        before = (length for length, left in zip(longest, departure, strict=False) if left <= time)
        longest.append(1 + max(before, default=0))
    assert (arrival[kept][1:] >= departure[kept][:-1]).all()
    assert kept.sum() == max(longest)


def test_trips_with_unknown_references_are_skipped(city):
    read = city(trips="route_id,service_id,trip_id\n1,all,t\n9,all,u\n1,never,v\n1,all,t")
    assert read.feed.trips.ids == ["t"]
    for note in ['line 3: route_id "9"', 'line 4: service_id "never"', 'line 5: trip_id "t"']:
        assert f"trips.txt {note}" in read.notes


def test_pickup_and_drop_off_rules(city):
    calls = "t,8:00:00,,A,1,2,\nt,8:05:00,,B,2,1,\nt,8:10:00,,C,3,,1\nt,8:15:00,,D,4,,3"
    read = city(stop_times=f"{CALLS},pickup_type,drop_off_type\n{calls}")
    assert [bool(read.rides(*pair)) for pair in ("AB", "BD", "AC", "CD")] == [1, 0, 0, 1]


def test_a_loop_is_timed_by_position(city):
    read = city("1 t: A 8:00, B 8:10, C 8:20, B 8:30, D 8:40")
    assert read.rides("B", "D", "08:15") == "1 B 08:30 D 08:40"


def test_a_stops_headsign_beats_its_trips(city):
    calls = "t,8:00:00,,A,1,Centre\nt,8:05:00,,B,2,\nt,8:10:00,,C,3,"
    read = city(
        stop_times=f"{CALLS},stop_headsign\n{calls}",
        trips="route_id,service_id,trip_id,trip_headsign\n1,all,t,Airport",
    )
    assert [read.journey(stop, "C").rides[0].headsign for stop in "AB"] == ["Centre", "Airport"]


FREQUENCIES = "trip_id,start_time,end_time,headway_secs,exact_times\n"


def test_no_exact_run_leaves_at_the_end_time(city):
    read = city(frequencies=FREQUENCIES + "t,09:00:00,10:00:00,1200,1")
    assert read.rides("A", "B", "09:21") == "1 A 09:40 B 09:50"
    assert read.rides("A", "B", "09:41") is None


def test_a_headway_gives_estimates_and_shows_on_the_board(city):
    read = city(frequencies=FREQUENCIES + "t,09:00:00,10:00:00,600,\nt,10:00:00,11:00:00,0,")
    [ride] = read.journey("A", "B", "09:10").rides
    assert (f"{ride.departure:%H:%M}", ride.headway) == ("09:15", 600)
    [row, *_] = departures(read.network, read.network.places_named("A")[0], datetime(2026, 1, 7, 9))
    assert row.headway == 600
    assert 'frequencies.txt line 3: headway_secs "0" is not 1 or more' in read.notes


def test_a_seven_second_headway_stays_one_trip(city):
    read = city(frequencies=FREQUENCIES + "t,00:00:00,48:00:00,7,1")
    assert len(read.network.trip_ids) == 1
    assert read.journey("A", "B").minutes == 10


CONNECTION = """
    1 t: A 8:00, B 8:10
    2 tight: B 8:10, C 8:20
    2 usual: B 8:13, C 8:23
    2 late: B 8:30, C 8:40
"""
TRANSFERS = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id\n"


@pytest.mark.parametrize(
    ("rules", "leaves"),
    [
        ("B,B,0,", "08:13"),
        ("B,B,,", "08:13"),
        ("B,B,1,", "08:10"),
        ("B,B,2,600", "08:30"),
        ("B,B,3,", None),
        ("B,B,3,\nB,B,2,60,t,late", "08:30"),
        (",,4,,t,tight", "08:10"),
    ],
)
def test_transfer_types(city, rules, leaves):
    expected = leaves and f"1 A 08:00 B 08:10 | 2 B {leaves}"
    rides = city(CONNECTION, transfers=TRANSFERS + rules).rides("A", "C")
    assert (rides and rides[: len(expected or "")]) == expected


@pytest.mark.parametrize(("stated", "same_as"), [(900, "B,B,2,900"), (0, ""), ("soon", "")])
def test_a_time_given_for_a_recommended_change_is_its_minimum(city, stated, same_as):
    rides = city(CONNECTION, transfers=f"{TRANSFERS}B,B,0,{stated}").rides("A", "C")
    assert rides == city(CONNECTION, transfers=TRANSFERS + same_as).rides("A", "C")
    assert (rides == city(CONNECTION).rides("A", "C")) == (not same_as)


def test_a_rule_between_routes_binds_only_them(city):
    transfers = (
        "from_stop_id,to_stop_id,transfer_type,from_route_id,to_route_id\nB,B,3,1,2\nB,X,0,,"
    )
    read = city(CONNECTION + "    3 other: B 8:50, C 9:00", transfers=transfers)
    assert read.rides("A", "C").endswith("3 B 08:50 C 09:00")
    assert 'transfers.txt line 3: to_stop_id "X"' in read.notes


PLATFORMS = """
    stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station
    A,A,52,13.4,,
    S,S,52.01,13.4,1,
    B,S,52.01,13.4,,S
    B2,S,52.0101,13.4,,S
    C,C,52.02,13.4,,
"""


@pytest.mark.parametrize(
    ("rules", "ends"),
    [("S,S,2,600", "08:40"), ("B,B2,2,60\nS,S,2,600", "08:23"), ("B,B2,3,", None)],
)
def test_a_stations_rule_holds_for_its_platforms_unless_they_have_their_own(city, rules, ends):
    timetable = CONNECTION.replace(": B", ": B2")
    read = city(timetable, stops=PLATFORMS, transfers=TRANSFERS + rules, walk_metres=400)
    rides = read.rides("A", "C")
    assert (rides and rides[-5:]) == ends


BLOCK = "1 t all x: A 8:00, B 8:10\n2 u all x: B 8:10, C 8:20"


def test_riders_stay_aboard_through_a_block(city):
    journey = city(BLOCK).journey("A", "C", max_transfers=0)
    assert (journey.transfers, [ride.stays_aboard for ride in journey.rides]) == (0, [False, True])


@pytest.mark.parametrize("ends", ["AC", "BD", "BC"])
def test_a_ride_between_two_trips_of_a_block_can_be_followed(city, ends):
    stops = (
        "stop_id,stop_name,stop_lat,stop_lon\nA,A,52,13\nB,B,52.1,13\nC,C,52.101,13\nD,D,52.2,13"
    )
    read = city("1 t all x: A 8:00, B 8:10\n2 u all x: C 8:15, D 8:25", stops=stops)
    rides = read.journey(*ends).rides
    assert ("B", "C") in [(ride.origin.id, ride.destination.id) for ride in rides]
    for ride in rides:
        ref = run_ref(read.network, ride)
        boards, alights = find_run(read.network, ref).calls[ref.board : ref.alight + 1]
        assert (boards.stop, alights.stop) == ride.stops
        assert (boards.departure, alights.arrival) == (ride.departure, ride.arrival)


@pytest.mark.parametrize(
    ("timetable", "rules"),
    [
        (BLOCK, ",,5,,t,u"),
        (BLOCK.replace("B 8:10, C 8:20", "B 8:41, C 8:50"), ""),
        (BLOCK.replace("B 8:10, C", "D 8:10, C"), ""),
        (BLOCK.replace("B 8:10, C", "B 8:05, C"), ""),
    ],
    ids=["forbidden", "long layover", "elsewhere", "overlapping"],
)
def test_a_block_is_not_always_a_through_ride(city, timetable, rules):
    assert city(timetable, transfers=TRANSFERS + rules).feed.continuations == []


def test_a_block_continues_differently_by_day(city):
    weeks = "work,1,1,1,1,1,0,0,20260101,20261231\nrest,0,0,0,0,0,1,1,20260101,20261231"
    timetable = """
        1 t all x: A 8:00, B 8:10
        2 u work x: B 8:10, C 8:20
        3 v rest x: B 8:15, D 8:25
    """
    assert city(timetable, calendar=CALENDAR + weeks).feed.continuations == [(0, 1), (0, 2)]


def test_a_trip_with_no_usable_frequency_does_not_run_at_its_template_times(city):
    timetable = "1 t: A 8:00, B 8:10\n2 u: A 9:00, B 9:10"
    read = city(timetable, frequencies=FREQUENCIES + "t,09:00:00,10:00:00,often,")
    assert read.feed.trips.ids == ["u"]
    assert "trips.txt line 2: the trip repeats" in read.notes


def test_an_absurd_distance_harms_no_other_trip(city):
    calls = "t,8:00:00,,A,1,0\nt,8:10:00,,B,2,1e308\nu,9:00:00,,C,1,0\nu,9:10:00,,D,2,1.2"
    read = city("1 t: A 8:00\n2 u: C 9:00", stop_times=f"{CALLS},shape_dist_traveled\n{calls}")
    assert [read.journey(*ride).metres for ride in ("AB", "CD")] == pytest.approx(
        [1112, 1200], abs=1
    )
