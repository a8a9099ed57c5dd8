"""Running stored queries, without holding up the event loop."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import ParamSpec, TypeVar

from bot.chat.queries import JourneyRef, StoredQuery
from routing import Journey, Network, Plan, Preference, Query, plan
from routing.network.nonblocking import WouldBlockError, nonblocking
from routing.planning.detours import shortcuts_by
from routing.planning.planner import last_journey
from routing.planning.solver import best_journeys

EARLY_RUNNING = timedelta(minutes=5)
_DEPARTURES_TRIED = 8

P = ParamSpec("P")
T = TypeVar("T")


async def without_blocking(work: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
    """On the loop if it is quick, and otherwise again on a thread, so `work` must change nothing.

    In a town, handing one search to a thread and back costs about as much as the search.
    """
    try:
        with nonblocking():
            return work(*args, **kwargs)
    except WouldBlockError:
        pass
    return await asyncio.to_thread(work, *args, **kwargs)


async def search(network: Network, stored: StoredQuery, *, alternatives: bool = True) -> Plan:
    """Raises GoneError."""
    query = stored.resolve(network)
    if stored.last:
        return await without_blocking(last_journey, network, query)
    if alternatives:  # several searches, and so worth another core
        return await asyncio.to_thread(plan, network, query, alternatives=True)
    return await without_blocking(plan, network, query)


async def find_again(network: Network, stored: StoredQuery, chosen: JourneyRef) -> Journey | None:
    """The chosen journey as it now runs, or None if it no longer does. Raises GoneError."""
    # It is usually the best one, which is found much sooner. A last journey has no alternatives.
    for alternatives in (False,) if stored.last else (False, True):
        planned = await search(network, stored, alternatives=alternatives)
        if found := chosen.among(planned.journeys):
            return found
    return await asyncio.to_thread(_on_own_lines, network, stored.resolve(network), chosen)


async def catch_up(
    network: Network, query: StoredQuery, earliest: datetime
) -> tuple[StoredQuery, Plan]:
    """As asked; failing that, in a hurry; failing that, as soon as can be. Raises GoneError."""
    if not query.arrive_by:
        query = query.at(max(query.time, earliest))
        return query, await search(network, query, alternatives=False)
    hurried = query.preferring(prefer=Preference.FAST)
    for attempt in (query, hurried):
        plan = await search(network, attempt, alternatives=False)
        if not plan.journeys or plan.journeys[0].departure >= earliest:
            return attempt, plan
    late = hurried.at(earliest)
    return late, await search(network, late, alternatives=False)


def _on_own_lines(network: Network, query: Query, chosen: JourneyRef) -> Journey | None:
    """A delay may have made other journeys better while this one still works."""
    names = {ride.line for ride in chosen.rides}
    others = frozenset(index for index, line in enumerate(network.lines) if line.name not in names)
    query = replace(query, arrive_by=False, filters=replace(query.filters, avoid_lines=others))
    first = chosen.rides[0].scheduled if chosen.rides else None
    time = chosen.departure - EARLY_RUNNING if first else chosen.departure
    # It may walk further at its ends than a search would, in place of a ride of a few steps.
    boarded = [stop for ride in chosen.rides[:1] for stop in _stops_named(network, ride.origin)]
    left = [stop for ride in chosen.rides[-1:] for stop in _stops_named(network, ride.destination)]
    shortcuts = shortcuts_by(network, query, boarded, left)
    for _ in range(_DEPARTURES_TRIED):
        query = replace(query, time=time)
        journeys = plan(network, query, alternatives=True).journeys
        if any(shortcuts) and not chosen.among(journeys):
            journeys += tuple(best_journeys(network, query, [query.prefer], 0, shortcuts).journeys)
        if found := chosen.among(journeys):
            return found
        if not journeys or first is None:
            break
        time = min(journey.departure for journey in journeys) + timedelta(seconds=1)
    return None


def _stops_named(network: Network, name: str) -> list[int]:
    stops = (stop for place in network.places_named(name) for stop in place.stops)
    return [stop for stop in stops if network.stops[stop].name == name]
