from datetime import datetime
from itertools import accumulate

from hypothesis import given, settings
from hypothesis import strategies as st

from routing import Point, Preference, Query, plan
from routing.planning.meeting import NEIGHBOURHOOD_METRES, Goal, meeting_places
from routing.planning.reach import reach
from tests.routing.textnet import MONDAY, place, text_network

EIGHT = datetime.fromisoformat(f"{MONDAY}T08:00+00:00")
STREET = "1 every 2 both fare 1: A 0 B 5 C 10 D 15 E 20 F 25 G 30 H 35 I 40"


def proposed(network, starts, **options):
    reaches = [reach(network, place(network, start), EIGHT) for start in starts]
    return meeting_places(network, reaches, EIGHT.date(), **options)


def names(places):
    return "".join(each.place.name for each in places)


def test_the_fairest_place_is_halfway_even_if_most_live_at_one_end():
    first = proposed(text_network(STREET), "AAAI")[0]
    assert (first.place.name, first.seconds, first.fares) == ("E", (21 * 60,) * 4, (100,) * 4)


def test_least_total_time_is_where_most_live():
    assert names(proposed(text_network(STREET), "AAAI", goal=Goal.TOTAL_TIME))[0] == "A"


def test_least_total_fare_takes_the_slow_cheap_line():
    network = text_network("""
        X every 2 fare 5: A 0 M 5
        S every 2 fare 1: A 0 M 30
        T every 2 fare 1: B 0 M 5
    """)
    assert proposed(network, "AB")[0].fares == (500, 100)
    [cheapest] = proposed(network, "AB", goal=Goal.TOTAL_FARE)
    assert (cheapest.fares, cheapest.seconds) == ((100, 100), (31 * 60, 6 * 60))


def test_an_unknown_fare_is_not_free():
    network = text_network("""
        U every 2: A 0 M 5
        V every 2: B 0 M 5
        P every 2 fare 3: A 0 N 9
        Q every 2 fare 3: B 0 N 9
    """)
    places = proposed(network, "AB", goal=Goal.TOTAL_FARE)
    assert [(each.place.name, each.fares) for each in places] == [
        ("N", (300, 300)),
        ("M", (None, None)),
    ]


def test_without_coordinates_proposals_are_several_stops_apart():
    assert sorted(names(proposed(text_network(STREET), "AI"))) == ["B", "E", "H"]


def test_the_neighbourhood_of_a_hidden_start_is_left_out():
    network = text_network(STREET)
    hidden = [place(network, "A")]
    assert names(proposed(network, "AAAI", goal=Goal.TOTAL_TIME, away_from=hidden))[0] == "D"


def test_no_place_is_proposed_that_someone_cannot_reach():
    assert proposed(text_network("1 every 5: A 0 B 5\n2 every 5: C 0 D 5"), "AC") == []


@st.composite
def towns(draw):
    stops = "ABCDEFGH"
    rows = []
    for line in range(draw(st.integers(2, 5))):
        calls = draw(st.lists(st.sampled_from(stops), min_size=2, max_size=5, unique=True))
        gaps = draw(st.lists(st.integers(1, 9), min_size=len(calls) - 1, max_size=len(calls) - 1))
        body = " ".join(f"{s} {at}" for s, at in zip(calls, [0, *accumulate(gaps)], strict=True))
        kind, headway = draw(st.sampled_from(["exact", ""])), draw(st.sampled_from([4, 10, 14]))
        rows.append(f"L{line} every {headway} {kind} both fare {draw(st.integers(1, 4))}: {body}")
    served = [stop for stop in stops if any(f" {stop} " in row for row in rows)]
    rows += [
        f"at {stop} {50 + draw(st.integers(0, 8)) * 0.003} {10 + number * 0.003}"
        for number, stop in enumerate(served)
    ]
    return "\n".join(rows), draw(st.lists(st.sampled_from(served), min_size=2, max_size=4))


def brute_force(network, starts, goal):
    """Each place's score, from a whole plan for every member."""
    prefer = Preference.CHEAP if goal is Goal.TOTAL_FARE else Preference.FAST
    scores = {}
    for target in network.places:
        plans = [
            plan(network, Query(place(network, start), target, EIGHT, prefer=prefer))
            for start in starts
        ]
        if all(each.journeys or each.same_place for each in plans):
            journeys = [each.journeys[0] for each in plans if each.journeys]
            seconds = [(journey.arrival - EIGHT).total_seconds() for journey in journeys]
            scores[target] = score(goal, seconds, [journey.fare for journey in journeys])
    return scores


def score(goal, seconds, fares):
    longest, total = max(seconds, default=0), sum(seconds)
    return {
        Goal.LONGEST_TIME: (longest, total),
        Goal.TOTAL_TIME: (total, longest),
        Goal.TOTAL_FARE: (sum(fares), longest, total),
    }[goal]


@settings(max_examples=120)
@given(towns(), st.sampled_from(Goal))
def test_each_proposal_is_the_best_place_away_from_those_before_it(town, goal):
    text, starts = town
    network = text_network(text, walk_metres=0)
    left = brute_force(network, starts, goal)
    places = proposed(network, starts, goal=goal)
    for each in places:
        assert score(goal, each.seconds, each.fares) == left[each.place] == min(left.values())
        centre = Point(*each.place.point)
        left = {p: s for p, s in left.items() if centre.metres_to(p.point) >= NEIGHBOURHOOD_METRES}
    assert len(places) == 3 or not left
