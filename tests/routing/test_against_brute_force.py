import os
from datetime import UTC, datetime, timedelta
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from routing import Preference, Query, Weights, plan
from routing.planning.matrices import all_pairs
from routing.planning.preferences import factors_of
from routing.planning.reach import reach
from routing.raptor import budget
from tests.routing import random_networks
from tests.routing.brute_force import outcomes
from tests.routing.random_networks import EIGHT, STOPS
from tests.routing.soundness import assert_adds_up
from tests.routing.textnet import query as text_query
from tests.routing.textnet import text_network

EXAMPLES = int(os.environ.get("HUANCHENG_TEST_EXAMPLES", "60"))
MIDNIGHT = datetime(2026, 1, 5, tzinfo=UTC)
CRITERIA = ("time", "fare", "distance", "transfers", "walking")
KINDS = (random_networks.line_list, random_networks.timetable, random_networks.mixed)
randoms = st.randoms(use_true_random=True)


def clock(moment):
    return int((moment - MIDNIGHT).total_seconds())


def random_weights(random):
    return Weights(
        **{name: random.randint(1, 9) for name in random.sample(CRITERIA, random.randint(2, 5))}
    )


def rank(network, prefer, time, transfers, fares, distance, walking):
    """What the design says that each preference minimises."""
    known_first = min(fares) if network.has_fares else (0, 0)
    match prefer:
        case Preference.FAST:
            return time, transfers, *known_first
        case Preference.CHEAP:
            return *known_first, time, transfers
        case Preference.SHORT:
            return distance, time
        case Preference.FEWEST:
            return transfers, time
    fare = min(unknown * (network.dearest_ticket + 1) + paid for unknown, paid in fares)
    values = dict(zip(CRITERIA, (time, fare, distance, transfers, walking), strict=True))
    return (sum(factor * values[name] for name, factor in factors_of(network, prefer).items()),)


@pytest.mark.parametrize("arrive_by", [False, True])
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=EXAMPLES)
@given(random=randoms)
def test_every_preference_is_exact(kind, arrive_by, random):
    city = kind(random)
    network = city.build()
    origin, destination, via = random.sample(range(STOPS), 3)
    via = via if random.random() < 0.3 else None
    asked, transfers = (
        EIGHT + 60 * random.randint(-5, 25) + 3600 * arrive_by,
        random.choice([0, 1, 2, 2]),
    )

    def time(outcome):
        return asked - outcome.departure if arrive_by else outcome.arrival - asked

    every = set(
        outcomes(city, origin, destination, asked, transfers + 1, arrive_by=arrive_by, via=via)
    )
    fastest = min(map(time, every), default=None)
    every = [
        outcome for outcome in every if time(outcome) <= fastest + city.settings.patience_seconds
    ]
    for prefer in (*Preference, random_weights(random)):
        query = Query(
            network.places[origin],
            network.places[destination],
            MIDNIGHT + timedelta(seconds=asked),
            arrive_by=arrive_by,
            prefer=prefer,
            max_transfers=transfers,
            via=None if via is None else network.places[via],
        )
        journeys = plan(network, query).journeys
        assert list(map(merits, with_lower_bounds(network, query))) == list(map(merits, journeys))
        if not every:
            # The enumeration knows one morning, and the search may run into the next day.
            assert all(not 0 < clock(j.departure) < clock(j.arrival) < 86400 for j in journeys)
            continue

        def key(one, prefer=prefer):
            return rank(
                network,
                prefer,
                time(one),
                max(one.rides - 1, 0),
                one.fares,
                one.distance,
                one.walking,
            )

        (journey,) = journeys
        assert_adds_up(journey, query)
        assert journey.legs[0].origin.name == query.origin.name
        assert journey.legs[-1].destination.name == query.destination.name
        twins = [one for one in every if is_same(journey, one, arrive_by)]
        assert twins, f"{prefer}: no such journey exists"
        assert min(map(key, twins)) == pytest.approx(min(map(key, every)), rel=1e-6), prefer


def with_lower_bounds(network, query):
    """As a hard query is answered; these networks are too small to need them."""
    with mock.patch.multiple(budget, UNBOUNDED_WORK=0, UNBOUNDED_WORK_A_NODE=0):
        return plan(network, query).journeys


def merits(journey):
    return journey.departure, journey.arrival, journey.transfers, journey.fare


def is_same(journey, outcome, arrive_by):
    fares = {None if unknown else paid for unknown, paid in outcome.fares}
    return (
        (
            clock(journey.departure) == outcome.departure
            if arrive_by
            else clock(journey.arrival) == outcome.arrival
        )
        and journey.transfers == max(outcome.rides - 1, 0)
        and (journey.stops if journey.metres is None else journey.metres) == outcome.distance
        and journey.walking_seconds == outcome.walking
        and journey.fare in fares
        and (journey.fare is None or journey.fare == min(fares - {None}))
    )


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=EXAMPLES // 2)
@given(random=randoms)
def test_the_fastest_journey_leaves_as_late_as_it_can(kind, random):
    city = kind(random)
    network, (origin, destination) = city.build(), random.sample(range(STOPS), 2)
    every = list(outcomes(city, origin, destination, EIGHT, 3, arrive_by=False))
    if every:
        ends = network.places[origin], network.places[destination]
        query = Query(*ends, MIDNIGHT + timedelta(seconds=EIGHT), prefer=Preference.FAST)
        best = min(every, key=lambda one: (one.arrival, one.rides, min(one.fares), -one.departure))
        assert clock(plan(network, query).journeys[0].departure) == best.departure


@settings(max_examples=EXAMPLES)
@given(random=randoms)
def test_the_search_agrees_with_the_matrices(random):
    city = random_networks.line_list(random, hours=False)
    network, transfers = city.build(), random.randint(0, 3)
    origin = random.randrange(STOPS)
    no_fare = Weights(
        time=random.randint(1, 9), distance=random.randint(1, 9), transfers=1, walking=2
    )
    banded_through = any(
        len(city.fares.tables[link.source].prices) > 1 for link in city.fares.links
    )
    for prefer in (
        Preference.FAST,
        Preference.CHEAP,
        Preference.SHORT,
        Preference.FEWEST,
        no_fare,
        random_weights(random),
    ):
        row = all_pairs(network, prefer, transfers)[origin]
        for destination in set(range(STOPS)) - {origin}:
            ends = network.places[origin], network.places[destination]
            query = Query(
                *ends, MIDNIGHT + timedelta(hours=8), prefer=prefer, max_transfers=transfers
            )
            journeys = plan(network, query).journeys
            assert bool(journeys) != np.isinf(row[destination])
            for journey in journeys:
                assert_costs(network, prefer, journey, row[destination], exact=not banded_through)


def test_the_matrices_too_let_a_lap_of_a_ring_join_two_walks():
    network = text_network("R every 6 ring: B 0 C 2 D 4 B 6\nwalk A B 1\nwalk B Z 1")
    asked = text_query(network, "A", "Z")
    origin, destination = map(network.places.index, (asked.origin, asked.destination))
    minutes = all_pairs(network, Preference.FAST, 0)[origin, destination] / 60
    assert minutes == plan(network, asked).journeys[0].minutes == 1 + 3 + 6 + 1


def assert_costs(network, prefer, journey, expected, *, exact):
    factors = factors_of(network, prefer)
    if journey.fare is None and "fare" in factors:
        assert len(factors) > 1 or np.isnan(expected)
        return
    distance = journey.stops if journey.metres is None else journey.metres
    values = (
        clock(journey.arrival) - EIGHT,
        journey.fare,
        distance,
        journey.transfers,
        journey.walking_seconds,
    )
    values = dict(zip(CRITERIA, values, strict=True))
    cost = sum(
        (factor if len(factors) > 1 else 1) * values[name] for name, factor in factors.items()
    )
    if exact or "fare" not in factors or len(factors) == 1:
        assert cost == pytest.approx(expected)
    else:
        assert cost <= expected * (1 + 1e-6)


@settings(max_examples=EXAMPLES // 3)
@given(random=randoms)
def test_the_fixed_point_is_the_limit_of_the_powers(random):
    network = random_networks.line_list(random, hours=False).build()
    for prefer in (Preference.FAST, Preference.CHEAP):
        np.testing.assert_allclose(
            all_pairs(network, prefer, None), all_pairs(network, prefer, 2 * STOPS)
        )


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=EXAMPLES // 2)
@given(random=randoms)
def test_a_search_to_everywhere_agrees_with_a_search_to_each(kind, random):
    network, origin = kind(random).build(), random.randrange(STOPS)
    time = MIDNIGHT + timedelta(seconds=EIGHT)
    found = reach(network, network.places[origin], time, within_seconds=8 * 3600)
    assert found.seconds[origin] == found.fare[origin] == 0
    for destination in set(range(STOPS)) - {origin}:
        ends = network.places[origin], network.places[destination]
        fastest, cheapest = (
            plan(network, Query(*ends, time, prefer=p)).journeys for p in ("fast", "cheap")
        )
        if not fastest or fastest[0].arrival > time + timedelta(hours=8):
            assert np.isinf(found.seconds[destination])
            continue
        assert found.seconds[destination] == (fastest[0].arrival - time).total_seconds()
        assert found.cheapest_seconds[destination] == (cheapest[0].arrival - time).total_seconds()
        np.testing.assert_equal(found.cheapest_fare[destination], np.float64(cheapest[0].fare))
