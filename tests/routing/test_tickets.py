from routing import plan
from routing.model.fares import Fares, Price, PriceTable, Stage, StageLink, TimeWindow
from tests.routing.textnet import best, query, text_network


def half_hour_ticket(lines, _stops):
    everywhere = frozenset(lines.values())
    return Fares(
        stages=[
            Stage(lines=everywhere, table=0),
            Stage(lines=everywhere, table=0, opens=False, within_seconds=1800),
        ],
        links=[StageLink(0, 1)],
        tables=[PriceTable([Price(100)])],
    )


def through_bands(lines, _stops):
    return Fares(
        stages=[Stage(lines=frozenset(lines.values()), table=0)],
        links=[StageLink(0, 0, survives_walk=False)],
        tables=[PriceTable([Price(200, up_to=2), Price(300)])],
    )


def test_cheap_finds_a_slower_journey_that_no_fastest_first_search_returns():
    network = text_network("""
        X fare 5: A 08:10 Z 08:20
        1 fare 1: A 08:00 B 08:15
        2 fare 1: B 08:20 Z 08:40
    """)
    # It leaves earlier, arrives later and changes more, so a search on those would drop it.
    assert (
        best(network, "A", "Z", prefer="cheap") == "A ~ 1 08:00 08:15 ~ B ~ 2 08:20 08:40 ~ Z [2]"
    )


def test_the_second_ride_is_paid_once_the_time_limit_ends():
    def ridden(leaves):
        network = text_network(f"1: A 08:00 B 08:10\n2: B {leaves} C 09:00", fares=half_hour_ticket)
        (journey,) = plan(network, query(network, "A", "C")).journeys
        return journey.fare, journey.rides[1].same_ticket

    assert ridden("08:30") == (100, True)
    assert ridden("08:31") == (200, False)


def test_leaving_later_keeps_a_change_on_one_ticket():
    network = text_network(
        """
        1: A 08:00 B 08:10
        1: A 08:15 B 08:25
        2: B 08:40 C 09:00
        """,
        fares=half_hour_ticket,
    )
    assert (
        best(network, "A", "C", prefer="cheap") == "A ~ 1 08:15 08:25 ~ B ~ 2 08:40 09:00 ~ C [1]"
    )


def test_waiting_for_off_peak_pays_on_a_line_that_runs_on_past_the_deadline():
    def off_peak(lines, _stops):
        return Fares(
            stages=[Stage(lines=frozenset(lines.values()), table=0)],
            tables=[PriceTable([Price(200), Price(100, from_timeframe=0)])],
            timeframes=[[TimeWindow(0, 9 * 3600, 16 * 3600)]],
        )

    rides = """
        1: A 08:40 B 08:50 C 11:00
        1: A 09:10 B 09:20 C 11:30
    """
    network = text_network(rides, fares=off_peak)
    assert best(network, "A", "B", prefer="cheap") == "A ~ 1 09:10 09:20 ~ B [1]"


def test_a_through_fare_adds_up_its_rides_and_ends_at_a_walk():
    network = text_network(
        """
        1 every 4: A 0 B 2 C 4
        2 every 4: C 0 D 2
        3 every 4: E 0 F 2
        walk C E 3
        """,
        fares=through_bands,
    )
    assert [best(network, *ends)[-3:] for ends in ("BD", "AD", "BF")] == ["[2]", "[3]", "[4]"]


def test_an_unknown_fare_is_never_the_cheapest():
    network = text_network("""
        unpriced: A 08:00 B 08:10
        1 fare 9: A 08:00 B 08:30
    """)
    assert best(network, "A", "B", prefer="fast") == "A ~ unpriced 08:00 08:10 ~ B"
    assert best(network, "A", "B", prefer="cheap") == "A ~ 1 08:00 08:30 ~ B [9]"
