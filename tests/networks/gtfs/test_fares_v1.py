import pytest

FARES = "fare_id,price,currency_type,transfers,transfer_duration,agency_id\n"
RULES = "fare_id,route_id,origin_id,destination_id,contains_id\n"
CHAIN = """
    1 t: A 8:00, B 8:10
    2 u: B 8:20, C 8:30
    3 v: C 8:40, D 8:50
    4 w: D 9:00, E 9:10
"""


@pytest.mark.parametrize(
    ("terms", "fares"),
    [
        ("0,", [100, 200, 300, 400]),
        ("1,", [100, 100, 200, 200]),
        ("2,", [100, 100, 100, 200]),
        (",", [100, 100, 100, 100]),
        (",2400", [100, 100, 100, 200]),
        (",1199", [100, 200, 300, 400]),
    ],
)
def test_transfers_allowed_and_their_time_limit(city, terms, fares):
    read = city(CHAIN, fare_attributes=f"{FARES}f,1.00,EUR,{terms}")
    assert [read.fare("A", stop) for stop in "BCDE"] == fares


def test_the_cheaper_of_a_single_and_a_transfer_ticket(city):
    read = city(CHAIN, fare_attributes=FARES + "single,1.75,USD,0,\nplus,2.00,USD,,5400")
    assert [read.fare("A", "B"), read.fare("A", "C")] == [175, 200]
    assert [ride.same_ticket for ride in read.journey("A", "C").rides] == [False, True]


def test_a_ticket_covers_only_its_routes(city):
    read = city(
        CHAIN,
        fare_attributes=FARES + "local,1,EUR,,\nexpress,5,EUR,,",
        fare_rules=RULES + "local,1\nlocal,2\nexpress,3",
    )
    assert [read.fare("A", stop) for stop in "CDE"] == [100, 600, None]
    assert "no fare rule covers 1 of the routes (4)" in read.notes


def test_origin_and_destination_span_a_change(city):
    read = city(
        CHAIN,
        fare_attributes=FARES + "near,2,EUR,,\nfar,3,EUR,,",
        fare_rules=RULES + "near,,A,B\nnear,,B,C\nfar,,A,C",
    )
    assert [read.fare("A", stop) for stop in "BCD"] == [200, 300, None]
    assert "no fare rule joins the zones of 2 of the rides (3 from C to D" in read.notes


def test_contains_must_match_every_zone_passed(city):
    read = city(
        "1 t: A 8:00, B 8:10, C 8:20, D 8:30",
        fare_attributes=FARES + "two,2,EUR,,\nthree,3,EUR,,\nends,1,EUR,,",
        fare_rules=RULES + "two,,,,A\ntwo,,,,B\nthree,,,,A\nthree,,,,B\nthree,,,,C\n"
        "ends,,,,A\nends,,,,C",
    )
    assert [read.fare("A", stop) for stop in "BCD"] == [200, 300, None]


def test_a_rule_with_only_a_route_narrows_the_zone_rules(city):
    read = city(
        "1 t: A 8:00, B 8:10, C 8:20\n2 u: A 9:00, B 9:10",
        fare_attributes=FARES + "f,2,EUR,0,",
        fare_rules=RULES + "f,1\nf,,A,B",
    )
    assert [read.fare("A", "B"), read.fare("A", "C"), read.fare("A", "B", "08:30")] == [
        200,
        None,
        None,
    ]


def test_a_fare_is_its_agencys_alone(city):
    read = city(
        CHAIN,
        agency="agency_id,agency_timezone\nx,Europe/Berlin\ny,Europe/Berlin",
        routes="route_id,agency_id,route_type\n1,x,3\n2,x,3\n3,y,3\n4,y,3",
        fare_attributes=FARES + "fx,1,EUR,,,x\nfy,2,EUR,,,y",
    )
    assert read.fare("A", "E") == 300


def test_cheap_finds_the_slow_journey_that_fast_never_returns(city):
    read = city(
        "X t: A 8:00, C 8:10\n1 u: A 8:00, B 8:20\n2 v: B 8:30, C 8:50",
        fare_attributes=FARES + "local,0,EUR,1,\nexpress,5,EUR,0,",
        fare_rules=RULES + "local,1\nlocal,2\nexpress,X",
    )
    assert [read.fare("A", "C", prefer=prefer) for prefer in ("fast", "cheap")] == [500, 0]


def test_single_rides_make_one_stage_a_route(city):
    fares = "".join(f"f{price},{price},JPY,0,\n" for price in range(100, 130))
    rules = "".join(f"f{price},{1 + price % 2},A,{'BCD'[price % 3]}\n" for price in range(100, 130))
    timetable = "1 t: A 8:00, B 8:10, C 8:20\n2 u: A 9:00, B 9:10, D 9:30"
    read = city(timetable, fare_attributes=FARES + fares, fare_rules=RULES + rules)
    assert len(read.feed.fares.stages) == 2
    assert read.fare("A", "B") == 102


@pytest.mark.parametrize(
    ("fares", "rules", "note"),
    [
        ("f,free,EUR,,", "f,1", 'fare_attributes.txt line 2: price "free"'),
        ('f,"1,250",EUR,,', "f,1", 'price "1,250" is not a plain number'),
        ("f,-1,EUR,,", "f,1", "price is negative"),
        ("f,1,euros,,", "f,1", 'currency_type "euros"'),
        ("f,1,EUR,,", "f,9", 'fare_rules.txt line 2: route_id "9"'),
        ("f,1,EUR,,", "f,,Z", 'origin_id "Z" is the zone_id of no stop'),
    ],
)
def test_a_bad_row_leaves_the_fare_unknown_and_says_why(city, fares, rules, note):
    read = city(fare_attributes=FARES + fares, fare_rules=RULES + rules)
    assert read.fare("A", "B") is None
    assert note in read.notes


def test_unreadable_rules_do_not_make_fares_valid_everywhere(city):
    read = city(fare_attributes=FARES + "f,1,EUR,,", fare_rules="id,route_id\nf,9")
    assert read.fare("A", "B") is None


def test_a_missing_transfers_column_reads_as_blank(city):
    read = city(CHAIN, fare_attributes="fare_id,price,currency_type\nf,2,EUR")
    assert read.fare("A", "D") == 200
    assert "no transfers column" in read.notes
