"""When there is no journey: why, and the nearest query that has one."""

from datetime import timedelta

from markupsafe import Markup

from bot.conversation.exchange import Choice, Exchange, Row
from bot.conversation.exchange.actions import Search
from bot.conversation.lookups.places import FAR_METRES
from bot.riders import PlaceRef, Preferences, StoredQuery
from bot.riders.preferences import MAX_TRANSFERS
from bot.riders.searches import search
from bot.wording.journeys import changes
from bot.wording.markup import lines
from bot.wording.names import place_name
from bot.wording.plans import is_out_of_reach, no_journey, outside_timetable
from bot.wording.quantities import distance, duration, full_date, minutes_between
from routing import Journey, Plan, Preference, Query


async def explain(
    x: Exchange, stored: StoredQuery, query: Query, plan: Plan
) -> tuple[Markup, list[Row]]:
    reason = no_journey(x.t, x.network, query, plan)
    if plan.same_place:
        return reason, []
    if outside_timetable(x.t, x.network, query.time):
        return reason, [_on_a_covered_day(x, stored, query)]
    if is_out_of_reach(x.network, query.origin, query.destination):
        nearest = _by_nearest_stops(x, stored)
        return lines(reason, x.t.plain("Use the nearest one?") if nearest else ""), [nearest]
    if offer := await _with_more_changes(x, stored):
        return lines(reason, x.t.plain("There is one with more changes:")), [offer]
    if offer := await _without_filters(x, stored):
        return lines(reason, x.t.plain("There is one if you lift your restrictions:")), [offer]
    if stored.last and (offer := await _offer(x, stored.at(stored.time), x.t.plain("Next one"))):
        return x.t.html("The last journey of the night has gone."), [offer]
    advice = x.t.plain("More changes would not help. Try another day, or a stop nearby.")
    return lines(reason, advice), []


def _on_a_covered_day(x: Exchange, stored: StoredQuery, query: Query) -> Row:
    """The same weekday, where the timetable has one, is the best guide to what usually runs."""
    if x.network.coverage is None:
        return []
    first, last = x.network.coverage
    asked = query.time.date()
    if asked > last:
        day = max(first, last - timedelta((last - asked).days % 7))
    else:
        day = min(last, first + timedelta((asked - first).days % 7))
    moved = stored.model_copy(update={"time": query.time + (day - asked), "timed": True})
    return [Choice(x.t.plain("Show {day} instead", day=full_date(x.t, day)), Search(query=moved))]


def _by_nearest_stops(x: Exchange, stored: StoredQuery) -> Row:
    """The rider may have a bicycle, a lift or strong legs."""
    moved, labels = {}, []
    for field, end in (("origin", stored.origin), ("destination", stored.destination)):
        if end.name or end.point is None or not is_out_of_reach(x.network, end.point):
            continue
        around = x.network.nearby(end.point, metres=FAR_METRES, limit=1)
        if not around:
            return []
        stop, metres = around[0]
        moved[field] = PlaceRef.of(x.network, stop)
        labels.append(f"{distance(x.t, metres)} · {place_name(x.t, x.network, stop)}")
    return [Choice(" → ".join(labels), Search(query=stored.model_copy(update=moved)))]


async def _with_more_changes(x: Exchange, stored: StoredQuery) -> Row:
    if stored.preferences.max_transfers >= MAX_TRANSFERS:
        return []
    journey = await _best(
        x, stored.preferring(prefer=Preference.FEWEST, max_transfers=MAX_TRANSFERS)
    )
    if journey is None:
        return []
    wider = stored.preferring(max_transfers=journey.transfers)
    return await _offer(x, wider, changes(x.t, journey.transfers))


async def _without_filters(x: Exchange, stored: StoredQuery) -> Row:
    own = stored.preferences
    free = Preferences(
        prefer=own.prefer, max_transfers=own.max_transfers, walking_speed=own.walking_speed
    )
    if free == own and stored.via is None:
        return []
    wider = stored.model_copy(update={"preferences": free, "via": None})
    return await _offer(x, wider, x.t.plain("No restrictions"))


async def _offer(x: Exchange, stored: StoredQuery, label: str) -> Row:
    journey = await _best(x, stored)
    if journey is None:
        return []
    length = duration(x.t, minutes_between(journey.departure, journey.arrival))
    return [Choice(f"{label}, {length}", Search(query=stored))]


async def _best(x: Exchange, stored: StoredQuery) -> Journey | None:
    return next(iter((await search(x.network, stored, alternatives=False)).journeys), None)
