from routing import plan
from routing.planning.boards import departures, describe_line, parallel_lines
from tests.routing.textnet import query, text_network

NETWORK = """
    1: A 08:05 B 08:15 C 08:25
    1: A 08:35 B 08:45 C 08:55
    2 every 20 from 06:00 until 22:00: A 0 B 11
    3: A 08:07 B 08:40
    4: C 07:50 A 08:01
    5 fare 2: A< 08:02 C 08:30
"""


def test_the_board_merges_timetables_and_headways_and_lists_only_what_can_be_boarded():
    network = text_network(NETWORK)
    asked = query(network, "A", "B")
    board = departures(network, asked.origin, asked.time, limit=4)
    assert [(f"{row.time:%H:%M}", row.line.name, row.headsign, row.headway) for row in board] == [
        ("08:05", "1", "C", None),
        ("08:07", "3", "B", None),
        ("08:10", "2", "B", 1200),
        ("08:35", "1", "C", None),
    ]


def test_a_parallel_line_is_about_as_quick():
    network = text_network(NETWORK)
    (ride,) = plan(network, query(network, "A", "B")).journeys[0].rides
    assert [line.name for line in parallel_lines(network, ride)] == ["2"]


def test_a_line_has_stops_hours_and_a_fare():
    network = text_network("1 every 10 from 06:00 until 22:00 both fare 2: A 0 B 5 C 9")
    out, back = describe_line(network, 0, query(network, "A", "B").time.date())
    assert (out.stops, back.stops, back.headsign) == ((0, 1, 2), (2, 1, 0), "A")
    assert (f"{out.first:%H:%M}", f"{out.last:%H:%M}", out.headway, out.fares) == (
        "06:00",
        "22:00",
        600,
        (200, 200),
    )
