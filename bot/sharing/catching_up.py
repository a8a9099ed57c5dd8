"""Getting somewhere when others do, without having had to leave already."""

from datetime import datetime

from bot.riders import StoredQuery
from bot.riders.searches import search
from routing import Network, Plan, Preference


async def catch_up(
    network: Network, query: StoredQuery, earliest: datetime
) -> tuple[StoredQuery, Plan]:
    """As asked; failing that, in a hurry; failing that, as soon as can be. Raises GoneError."""
    if not query.arrive_by:
        query = query.at(max(query.time, earliest))
        return query, await search(network, query, alternatives=False)
    fast = query.preferences.model_copy(update={"prefer": Preference.FAST})
    hurried = query.model_copy(update={"preferences": fast})
    for attempt in (query, hurried):
        plan = await search(network, attempt, alternatives=False)
        if not plan.journeys or plan.journeys[0].departure >= earliest:
            return attempt, plan
    late = hurried.at(earliest)
    return late, await search(network, late, alternatives=False)
