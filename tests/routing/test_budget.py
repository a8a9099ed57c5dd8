from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from routing import Filters, Mode, Point, SearchTooLargeError, plan
from routing.network.nonblocking import WouldBlockError, nonblocking
from routing.planning.reach import reach
from routing.raptor import budget, workspace
from tests.routing.soundness import assert_adds_up
from tests.routing.textnet import one_line, place, query, text_network

NETWORK = """
    express metro fare 5: A 08:00 V 08:05 Z 08:10
    1 fare 1: A 08:00 V 08:10
    2 fare 1: V 08:15 Y 08:20 Z 08:30
    3 fare 1: Z 08:40 Far 08:50
"""
FASTEST = "A ~ express 08:00 08:10 ~ Z"


@pytest.mark.parametrize("arrive_by", [False, True])
@pytest.mark.parametrize("via", [None, "V"])
def test_any_budget_gives_a_journey_and_says_if_there_may_be_better(monkeypatch, arrive_by, via):
    network = text_network(NETWORK)
    time = "08:35" if arrive_by else "07:55"
    asked = query(network, "A", "Z", time, prefer="cheap", arrive_by=arrive_by, via=via)
    asked = replace(asked, time=network.localise(asked.time))
    complete, seen = plan(network, asked, alternatives=True), []
    for work in range(0, 1000, 5):
        monkeypatch.setattr(budget, "WORK_BUDGET", work)
        found = plan(network, asked, alternatives=True)
        assert found.incomplete or found == complete
        for journey in found.journeys:
            assert_adds_up(journey, asked)
        seen.append((found.incomplete, found.journeys[0].fare))
    assert list(dict.fromkeys(seen)) == [(True, 500), (True, 200), (False, 200)]


def test_the_last_resort_is_the_fastest_journey_without_its_fare(monkeypatch):
    network = text_network(NETWORK)
    asked = query(network, "A", "Z", prefer="cheap")
    monkeypatch.setattr(budget, "WORK_BUDGET", 0)
    assert one_line(plan(network, asked).journeys[0]) == f"{FASTEST} [5]"
    solve = budget._solve

    def too_hard_with_fares(*arguments):
        *rest, effort = arguments
        return solve(*rest, effort._replace(budget=0) if effort.settles_ties else effort)

    monkeypatch.setattr(budget, "_solve", too_hard_with_fares)
    found = plan(network, asked)
    assert (one_line(found.journeys[0]), found.incomplete) == (FASTEST, True)


def test_with_no_room_for_any_journey_the_error_says_what_to_do(monkeypatch):
    network = text_network(NETWORK)
    monkeypatch.setattr(workspace, "MOST_LABELS", 1)
    with pytest.raises(SearchTooLargeError, match="lower the limit on transfers"):
        plan(network, query(network, "A", "Z"))


def test_reach_keeps_to_the_riders_limits_from_a_place_or_a_point():
    network = text_network(f"{NETWORK}\nat A 50 10")
    time, far, z = query(network, "A", "Z", "07:55").time, *map(place, [network] * 2, ("Far", "Z"))
    ends = [network.places.index(z), network.places.index(far)]
    no_metro = Filters(avoid_modes=frozenset([Mode.METRO]))
    for origin in (place(network, "A"), Point(50.001, 10)):
        assert list(reach(network, origin, time).seconds[ends] / 60) == [15, 55]
        limited = reach(network, origin, time, filters=no_metro, max_transfers=1, with_fares=False)
        assert list(limited.seconds[ends] / 60) == [35, np.inf]
        assert np.isnan(limited.fare[ends[0]])


def test_a_nonblocking_search_gives_the_whole_answer_or_none(monkeypatch):
    network = text_network(NETWORK)
    asked = query(network, "A", "Z", "07:55", prefer="cheap")
    complete, seen = plan(network, asked, alternatives=True), []
    for work in range(0, 1000, 5):
        monkeypatch.setattr(budget, "NONBLOCKING_WORK", work)
        try:
            with nonblocking():
                seen.append(plan(network, asked, alternatives=True) == complete)
        except WouldBlockError:
            seen.append(None)
    assert list(dict.fromkeys(seen)) == [None, True]


def test_a_new_day_and_a_large_network_would_block(monkeypatch):
    network = text_network(NETWORK)
    today = query(network, "A", "Z")
    plan(network, today)
    with pytest.raises(WouldBlockError), nonblocking():
        plan(network, replace(today, time=today.time + timedelta(days=3)))
    monkeypatch.setattr(budget, "NONBLOCKING_POSITIONS", 5)
    with pytest.raises(WouldBlockError), nonblocking():
        plan(network, today)
