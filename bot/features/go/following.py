"""Keeping up with a journey under way: its message, a new way when one is needed, and its end."""

import asyncio
from datetime import datetime, timedelta
from hashlib import sha256

from markupsafe import Markup

from bot.chat.buttons import Choice, Row, steady_keyboard
from bot.chat.context import ChatContext
from bot.chat.events import Edit, Reply, Send
from bot.chat.registry import announce
from bot.features.go import instructions
from bot.features.go.guide import ArrivalShared, Fix, Guide, GuideButton, Stage
from bot.features.go.new_way import NewWay, find_new_way
from bot.features.go.other_vehicle import is_off_course, other_vehicle
from bot.features.go.progress import Progress, Trouble, advance
from bot.features.go.timing import Timed
from bot.places.location import GoneError, Location
from bot.wording.markup import lines, paragraphs
from bot.wording.names import line_label
from routing import Journey

OFFERED_FROM = timedelta(hours=3)  # before it is time to leave
TICK = timedelta(minutes=1)
KEPT_AFTER_ARRIVAL = timedelta(hours=1)  # should the bot be down when it ends
MOST_REPLANS = 6  # someone who never leaves home misses every bus
NOTABLE_DELAY = timedelta(minutes=2)  # to a group that is told the arrival
_ASKED_FOR = Trouble.ASKED, Trouble.REPORTED, Trouble.SAID_MISSED, Trouble.MISSED_STOP


async def update(ctx: ChatContext, guide: Guide, before: Fix | None = None) -> list[Reply]:
    try:
        ctx = ctx.in_city(guide.city)
        progress = advance(ctx.network, guide, ctx.now, before)
        fix, is_open = guide.trusted_fix(ctx.now), progress.trouble in (None, Trouble.STRAYED)
        if is_open and fix and before and is_off_course(ctx.network, guide, before, fix):
            found = await asyncio.to_thread(other_vehicle, ctx.t, ctx.network, guide, before, fix)
            progress = found or progress
        if progress.trouble:
            return await replan(ctx, guide, progress)
    except GoneError as gone:
        return await give_up(
            ctx, guide, ctx.t.plain("{name} is no longer in the network.", name=gone.name)
        )
    if progress.is_over:
        return await end(ctx, guide, instructions.the_end(ctx, guide), arrived=True)
    replies = await _show(ctx, guide, progress)
    replies += map(ctx.compose, instructions.platform_changes(ctx, guide, progress))
    if (call := instructions.call_to_act(ctx, guide, progress)) and call[0] not in guide.told:
        guide.told.append(call[0])
        anew = Choice(ctx.t.plain("A new way from here"), GuideButton(token=guide.token), "anew")
        rows = [[anew]] if call[0] == instructions.TOO_FAR else []
        replies += [ctx.compose(call[1], *rows, until=guide.expires_at)] if call[1] else []
    return replies


async def replan(
    ctx: ChatContext, guide: Guide, progress: Progress, not_before: datetime | None = None
) -> list[Reply]:
    t, news = ctx.t, instructions.bad_news(ctx, progress)
    if guide.replans >= MOST_REPLANS:
        return await give_up(ctx, guide, lines(news, t.plain("Plan again when you are ready.")))
    earliest = max(ctx.now, not_before or ctx.now)
    way = await asyncio.to_thread(find_new_way, ctx.network, guide, progress, earliest)
    if way is None or (way.journey and way.journey.departure > earliest + OFFERED_FROM):
        text = t.plain("I found no other way in the next three hours.")
        return await give_up(ctx, guide, lines(news, text))
    planned, troubled = [stage.run for stage in guide.stages], progress.troubled
    _adopt(ctx, guide, progress, way)
    runs = [stage.run for stage in guide.stages]
    if troubled and any(map(troubled.run.is_same_vehicle, runs)):
        news = instructions.bad_news(ctx, progress, is_kept=True)
    is_false_alarm = runs == planned and progress.trouble not in _ASKED_FOR
    progress = advance(ctx.network, guide, ctx.now)
    if is_false_alarm:
        return await _show(ctx, guide, progress)
    guide.replans += 1
    if call := instructions.call_to_act(ctx, guide, progress):
        guide.told.append(call[0])  # the new way says it
    news = lines(news, instructions.assumption(ctx, way.assumed_start))
    told = ctx.compose(paragraphs(news, instructions.new_way(ctx, guide, progress)))
    return [*await _show(ctx, guide, progress), told]


def _adopt(ctx: ChatContext, guide: Guide, progress: Progress, way: NewWay) -> None:
    was_told_to_alight = "alight" in guide.told and progress.stages[:1]
    guide.stages, guide.last_walk_seconds, guide.aboard = [], 0, way.is_aboard
    if way.alight is not None:
        guide.stages.append(_leaving_at(ctx, progress.stages[0], way.alight))
    elif way.journey:
        guide.free_at = ctx.now if way.journey.rides else way.journey.departure
        if (
            guide.trusted_fix(ctx.now)
            and way.journey.departure > ctx.now + 2 * instructions.LEAVE_WARNING
        ):
            guide.has_left = False  # they can stay where they are, until they are told to leave
    guide.told, guide.left_stage = ["leave"] if guide.has_left else [], None
    if was_told_to_alight and way.alight == progress.stages[0].stage.run.alight:
        guide.told.append("alight")
    if way.journey:
        follow(ctx, guide, way.journey)


def _leaving_at(ctx: ChatContext, riding: Timed, alight: int) -> Stage:
    call, run = riding.run.calls[alight], riding.stage.run
    stop = Location.of_stop(ctx.network, call.stop)
    run = run._replace(alight=alight, ends=(run.ends[0], stop.name))
    return riding.stage.model_copy(update={"run": run, "alights_at": stop, "arrival": call.arrival})


def follow(ctx: ChatContext, guide: Guide, journey: Journey) -> None:
    guide.follow(ctx.network, journey, [line_label(ctx.t, ride.line) for ride in journey.rides])


async def _show(ctx: ChatContext, guide: Guide, progress: Progress) -> list[Reply]:
    """Saves the guide, and brings its message, and a group that is told, up to date."""
    guide.due_at = _next_look(ctx.now, guide, progress)
    guide.expires_at = max(progress.arrival, ctx.now) + KEPT_AFTER_ARRIVAL
    ctx.session.put(guide)
    replies: list[Reply] = []
    if guide.shared_arrival and abs(progress.arrival - guide.shared_arrival) >= NOTABLE_DELAY:
        replies += await share_arrival(ctx, guide, progress.arrival)
    html, rows = instructions.status(ctx, guide, progress), _buttons(ctx, guide, progress)
    shown = sha256(repr((html, rows)).encode()).hexdigest()[:16]
    if shown == guide.shown:
        return replies
    keyboard = steady_keyboard(ctx.session, rows, ctx.chat.id, guide.expires_at, guide.rider)
    is_new, guide.shown = not guide.shown, shown
    if is_new:
        return [Send(ctx.chat, html, keyboard, key=_message_key(guide)), *replies]
    return [Edit(ctx.chat, _message_key(guide), html, keyboard), *replies]


def _next_look(now: datetime, guide: Guide, progress: Progress) -> datetime:
    """Within a minute, and on the dot where the rider must act."""
    moments = [progress.arrival]
    for first in progress.stages[:1]:
        last_but_one = first.run.calls[first.stage.run.alight - 1].departure
        moments.append(max(last_but_one, instructions.alight_warning(first)))
        if not guide.has_left:
            moments.append(first.leave_at - instructions.LEAVE_WARNING)
    return min([now + TICK, *(moment for moment in moments if moment > now)])


def _buttons(ctx: ChatContext, guide: Guide, progress: Progress) -> list[Row]:
    t, action = ctx.t, GuideButton(token=guide.token)
    may_have_missed = guide.has_left and progress.stages
    own = [Choice(t.plain("I missed it"), action, "missed")] if may_have_missed else []
    rows: list[Row] = [[*own, Choice(t.plain("End"), action, "end")]]
    if guide.trip and guide.shared_arrival:
        rows.append([Choice(t.plain("Hide my arrival from the group"), action, "hide")])
    elif guide.trip:
        rows.append([Choice(t.plain("👥 Show the group when I arrive"), action, "show")])
    return rows


async def share_arrival(ctx: ChatContext, guide: Guide, arrival: datetime | None) -> list[Reply]:
    guide.shared_arrival = arrival
    return await announce(ctx, ArrivalShared(guide.trip, ctx.sender.id, arrival))


async def own_guide(ctx: ChatContext) -> Guide | None:
    return None if ctx.chat.is_group else await ctx.session.get(Guide, ctx.rider.key)


async def guide_spoken_of(ctx: ChatContext) -> Guide | None:
    """None if they have asked for another journey since."""
    guide, last = await own_guide(ctx), ctx.last_query
    return guide if guide and (last is None or last.destination == guide.destination) else None


async def status_under_way(ctx: ChatContext) -> Markup | None:
    """Where they are now, once Go knows better than the card."""
    guide = await guide_spoken_of(ctx)
    return status_now(ctx, guide) if guide and (guide.replans or guide.has_left) else None


def status_now(ctx: ChatContext, guide: Guide) -> Markup | None:
    ctx, guide = ctx.in_city(guide.city), guide.model_copy(deep=True)
    progress = advance(ctx.network, guide, ctx.now)
    return None if progress.trouble else instructions.status(ctx, guide, progress)


async def give_up(ctx: ChatContext, guide: Guide, why: str = "") -> list[Reply]:
    stopped = ctx.t.plain("I have stopped following this journey.")
    return [*await end(ctx, guide, ctx.t.plain("Ended.")), ctx.compose(lines(why, stopped))]


async def end(ctx: ChatContext, guide: Guide, text: str, *, arrived: bool = False) -> list[Reply]:
    """The rider's position goes with it."""
    ctx.session.delete(guide)
    if guide.fix:
        ctx.dialogue.locate(None, ctx.now)
    taken_back = (
        await share_arrival(ctx, guide, None) if guide.shared_arrival and not arrived else []
    )
    closing = Edit(ctx.chat, _message_key(guide), lines(text)) if guide.shown else ctx.compose(text)
    return [closing, *taken_back]


def _message_key(guide: Guide) -> str:
    return f"go:{guide.token}"
