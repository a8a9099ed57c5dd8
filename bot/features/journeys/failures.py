"""When there is no journey: why, and the nearest query that has one."""

from datetime import timedelta
from typing import Literal

from markupsafe import Markup

from bot.chat.buttons import Action, Choice, Row
from bot.chat.context import ChatContext
from bot.chat.drafts import FAR_METRES
from bot.chat.queries import StoredQuery
from bot.chat.riders import MAX_TRANSFERS, Preferences
from bot.chat.searches import search
from bot.places.location import Location
from bot.wording.alerts import alert_rows
from bot.wording.journeys import changes
from bot.wording.markup import lines
from bot.wording.names import line_name, place_name
from bot.wording.plans import is_out_of_reach, no_journey, outside_timetable
from bot.wording.quantities import distance, duration, full_date, minutes_between
from routing import Journey, Plan, Preference, Query
from routing.raptor.alerts import with_alerts


class Search(Action, frozen=True):
    do: Literal["search"] = "search"
    query: StoredQuery
    now: bool = False  # at the time of the press, not the query's


async def explain(
    ctx: ChatContext, stored: StoredQuery, query: Query, plan: Plan
) -> tuple[Markup, list[Row]]:
    reason = no_journey(ctx.t, ctx.network, query, plan, await _closures_in_the_way(ctx, stored))
    if plan.same_place:
        return reason, []
    if query.walk_only:
        riding = stored.preferring(walk_only=False)
        return reason, [await _offer(ctx, riding, ctx.t.plain("By public transport"))]
    if outside_timetable(ctx.t, ctx.network, query.time):
        return reason, [_on_a_covered_day(ctx, stored, query)]
    if is_out_of_reach(ctx.network, query.origin, query.destination):
        nearest = _by_nearest_stops(ctx, stored)
        return lines(reason, ctx.t.plain("Use the nearest one?") if nearest else ""), [nearest]
    if offer := await _with_more_changes(ctx, stored):
        return lines(reason, ctx.t.plain("There is one with more changes:")), [offer]
    if offer := await _without_filters(ctx, stored):
        return lines(reason, ctx.t.plain("There is one if you lift your restrictions:")), [offer]
    if stored.last and (
        offer := await _offer(ctx, stored.at(stored.time), ctx.t.plain("Next one"))
    ):
        return ctx.t.html("The last journey of the night has gone."), [offer]
    advice = ctx.t.plain("More changes would not help. Try another day, or a stop nearby.")
    return lines(reason, advice), []


async def _closures_in_the_way(ctx: ChatContext, stored: StoredQuery) -> list[str]:
    """Those on the journeys that the timetable has."""
    network = ctx.network
    if network.scheduled is None or not any(alert.no_service for alert in network.alerts):
        return []
    usual = (await search(network.scheduled, stored, alternatives=False)).journeys
    closed = (
        ("" if target.line is None else line_name(ctx.t, ride.line), alert)
        for journey in usual
        for ride in journey.rides
        for alert in with_alerts(network, ride).alerts
        for target in alert.targets
        if alert.no_service and target.line in (None, ride.line_index)
    )
    return alert_rows(ctx.t, closed)


def _on_a_covered_day(ctx: ChatContext, stored: StoredQuery, query: Query) -> Row:
    """The same weekday, where the timetable has one, is the best guide to what usually runs."""
    if ctx.network.coverage is None:
        return []
    first, last = ctx.network.coverage
    asked = query.time.date()
    if asked > last:
        day = max(first, last - timedelta((last - asked).days % 7))
    else:
        day = min(last, first + timedelta((asked - first).days % 7))
    moved = stored.model_copy(update={"time": query.time + (day - asked), "timed": True})
    return [
        Choice(ctx.t.plain("Show {day} instead", day=full_date(ctx.t, day)), Search(query=moved))
    ]


def _by_nearest_stops(ctx: ChatContext, stored: StoredQuery) -> Row:
    """The rider may have a bicycle, a lift or strong legs."""
    moved, labels = {}, []
    for field, end in (("origin", stored.origin), ("destination", stored.destination)):
        if end.is_stop or end.point is None or not is_out_of_reach(ctx.network, end.point):
            continue
        around = ctx.network.nearby(end.point, metres=FAR_METRES, limit=1)
        if not around:
            return []
        stop, metres = around[0]
        moved[field] = Location.of(ctx.network, stop)
        labels.append(f"{distance(ctx.t, metres)} · {place_name(ctx.t, ctx.network, stop)}")
    return [Choice(" → ".join(labels), Search(query=stored.model_copy(update=moved)))]


async def _with_more_changes(ctx: ChatContext, stored: StoredQuery) -> Row:
    if stored.preferences.max_transfers >= MAX_TRANSFERS:
        return []
    journey = await _best(
        ctx, stored.preferring(prefer=Preference.FEWEST, max_transfers=MAX_TRANSFERS)
    )
    if journey is None:
        return []
    wider = stored.preferring(max_transfers=journey.transfers)
    return await _offer(ctx, wider, changes(ctx.t, journey.transfers))


async def _without_filters(ctx: ChatContext, stored: StoredQuery) -> Row:
    own = stored.preferences
    free = Preferences(
        prefer=own.prefer, max_transfers=own.max_transfers, walking_speed=own.walking_speed
    )
    if free == own and stored.via is None:
        return []
    wider = stored.model_copy(update={"preferences": free, "via": None})
    return await _offer(ctx, wider, ctx.t.plain("No restrictions"))


async def _offer(ctx: ChatContext, stored: StoredQuery, label: str) -> Row:
    journey = await _best(ctx, stored)
    if journey is None:
        return []
    length = duration(ctx.t, minutes_between(journey.departure, journey.arrival))
    return [Choice(f"{label}, {length}", Search(query=stored))]


async def _best(ctx: ChatContext, stored: StoredQuery) -> Journey | None:
    return next(iter((await search(ctx.network, stored, alternatives=False)).journeys), None)
