"""The journeys worth offering beside the best one, and how well each satisfies the rider."""

from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

from routing.model.journey import Journey
from routing.model.query import Preference, Query, Weights
from routing.network.network import Network
from routing.planning.detours import doubles_back, past_hops, straighter
from routing.planning.preferences import factors_of, unpriced_ride
from routing.planning.solver import Solution, best_journeys

MOST_JOURNEYS = 4
WORTHWHILE_SECONDS = 2 * 60
WORTHWHILE_WALKING_SECONDS = 5 * 60
LONG_WAIT = timedelta(hours=1)  # at a change; it is then worth looking for a later start

_LEAST_WALKING = Weights(walking=1)
_OFFERED = (Preference.FAST, Preference.CHEAP, Preference.FEWEST, _LEAST_WALKING)

Values = dict[str, float]


def best_and_alternatives(network: Network, query: Query) -> Solution:
    factors = network.derived(factors_of, query.prefer)
    others = [one for one in _OFFERED if one != Preference.CHEAP or network.has_fares]
    wanted = list(dict.fromkeys([query.prefer, *others]))
    for_ideal = [Preference.SHORT] if "distance" in factors else []
    found = best_journeys(network, query, [*wanted, *for_ideal])
    if not found.journeys:
        return found
    compared = found.journeys
    if query.prefer == Preference.BALANCED and not found.incomplete:
        found = _plainer(network, query, found)
    best, *rest = found.journeys[: len(wanted)]
    later = Solution([]) if found.incomplete else _without_wait(network, query, best, found.work)
    kept = [best, *later.journeys]
    for journey in rest:
        if all(_gains(query, journey, rival) for rival in kept):
            kept.append(journey)

    def cost(of: Values) -> float:
        return sum(factor * of[criterion] for criterion, factor in factors.items())

    def rated(journey: Journey) -> Journey:
        own = cost(values[id(journey)])
        return replace(journey, satisfaction=100 * ideal / own if own else 100.0)

    distinct = {id(journey): journey for journey in (*compared, *kept)}
    values = {key: _values(network, query, journey) for key, journey in distinct.items()}
    ideal = cost({name: min([own[name] for own in values.values()]) for name in factors})
    best, *rest = map(rated, kept[:MOST_JOURNEYS])
    rest.sort(key=lambda journey: -(journey.satisfaction or 0))
    return Solution(
        [best, *rest], found.incomplete or later.incomplete, max(found.work, later.work)
    )


def _plainer(network: Network, query: Query, found: Solution) -> Solution:
    """With the `balanced` journey rid of silly rides, as far as that loses the rider nothing."""
    (best, *rest), spent = found.journeys, found.work
    shortcuts = past_hops(network, query, best)

    def search(prefer: Preference | Weights) -> list[Journey]:
        nonlocal spent
        again = best_journeys(network, query, [prefer], spent, shortcuts)
        spent = max(spent, again.work)
        return [] if again.incomplete else again.journeys

    def without_detour(others: list[Journey]) -> Journey | None:
        return next((one for one in others if _spares_detour(network, query, one, best)), None)

    if any(shortcuts):
        best = next(iter(search(Preference.BALANCED)), best)
    if doubles_back(network, best):
        best = without_detour(rest) or without_detour(search(network.derived(straighter))) or best
    return Solution([best, *rest], work=spent)


def _spares_detour(network: Network, query: Query, journey: Journey, detour: Journey) -> bool:
    """Waiting costs as much as riding, so a detour that fills a wait can win by a few steps."""
    return (
        journey.minutes <= detour.minutes
        and not _gains(query, detour, journey)
        and not doubles_back(network, journey)
    )


def _without_wait(network: Network, query: Query, best: Journey, spent: int) -> Solution:
    """If the best journey waits long at a change: one that skips the wait and is little later."""
    waits = (after.departure - before.arrival for before, after in pairwise(best.legs))
    if (wait := max(waits, default=timedelta())) < LONG_WAIT:
        return Solution([])
    time = best.arrival - wait / 2 if query.arrive_by else best.departure + wait / 2
    later = best_journeys(network, replace(query, time=time), [Preference.FAST], spent)

    def is_worthwhile(journey: Journey) -> bool:
        lost = (
            best.departure - journey.departure
            if query.arrive_by
            else journey.arrival - best.arrival
        )
        return lost <= min(wait / 4, timedelta(seconds=network.settings.patience_seconds))

    return later._replace(journeys=list(filter(is_worthwhile, later.journeys)))


def _values(network: Network, query: Query, journey: Journey) -> Values:
    asked = network.localise(query.time).timestamp()
    reached = (journey.departure if query.arrive_by else journey.arrival).timestamp()
    unpriced = unpriced_ride(network) * (journey.transfers + 1)
    return {
        "time": abs(reached - asked),
        "fare": unpriced if journey.fare is None else journey.fare,
        "distance": journey.stops if journey.metres is None else journey.metres,
        "transfers": journey.transfers,
        "walking": journey.walking_seconds,
    }


def _gains(query: Query, journey: Journey, rival: Journey) -> bool:
    """Whether a rider could have a reason to take this journey and not its rival."""
    if query.arrive_by:
        saved = journey.departure - rival.departure
    else:
        saved = rival.arrival - journey.arrival
    cheaper = journey.fare is not None and (rival.fare is None or journey.fare < rival.fare)
    return (
        cheaper
        or journey.transfers < rival.transfers
        or saved.total_seconds() >= WORTHWHILE_SECONDS
        or journey.walking_seconds + WORTHWHILE_WALKING_SECONDS <= rival.walking_seconds
    )
