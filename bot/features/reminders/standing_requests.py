"""Setting a standing reminder in words, and changing one."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import islice
from typing import Any

from bot.chat.buttons import new_token
from bot.chat.context import ChatContext, RefusedError
from bot.chat.dialogue import QUESTION_LASTS, Draft, Role
from bot.chat.drafts import note_ignored, query_of
from bot.chat.events import Reply
from bot.chat.queries import StoredQuery
from bot.chat.registry import purpose, special_request
from bot.chat.router import other_chat
from bot.chat.searches import search
from bot.chat.which_place import proceed
from bot.features.journeys.card import present
from bot.features.journeys.requests import journey_draft
from bot.features.reminders.reminder import NOTICE, Reminder, too_many
from bot.features.reminders.standing import PLANNED_AHEAD, Standing, set_quiet
from bot.language.request import Intent, Request, Step, When
from bot.wording.journeys import summary
from bot.wording.markup import paragraphs
from routing import Journey
from routing.planning.clocks import zone_at

STANDING = "standing_reminder"  # the purpose of its draft
MAX_STANDING = 10
_LONGEST_LEAD = timedelta(hours=12)
_DAYS_TRIED = 8  # for one on which the journey runs
_ABOUT_JOURNEYS = (Intent.JOURNEY, Intent.FOLLOW_UP)
_KEPT_BY_A_CHANGE = {"key", "every_weeks", "first_day", "last_day", "only_if_disrupted"}


def _may_change_one(request: Request) -> bool:
    """Not "tomorrow at 10", which is a journey of its own, nor a further "weekends at 10"."""
    when = request.when
    has_clock = bool(when and when.is_clock)
    if request.intent is Intent.CANCEL:
        return True
    if request.step is Step.BACK:
        return has_clock and not (request.repeat or (when and when.names_day))
    if request.question or request.step or request.late or request.follow is not None:
        return False
    if request.repeat:
        return request.correction or (request.intent is Intent.FOLLOW_UP and not has_clock)
    if when and when.names_day and not (request.repeat_until or request.not_on):
        return False
    if request.intent is not Intent.FOLLOW_UP:
        return request.correction and request.intent in (Intent.JOURNEY, Intent.PLACE)
    changes = request.not_on, request.repeat_until, request.options, request.remind_before
    return has_clock or any(changes) or bool(request.moves_reminder)


@special_request(lambda request: request.is_irregular and not request.question, rank=5)
async def _irregular(ctx: ChatContext, _request: Request) -> list[Reply]:
    text = ctx.t.plain(
        "A standing reminder has one time, and repeats every week or every other week. "
        "Ask for each time in a message of its own."
    )
    return ctx.say(text)


@special_request(_may_change_one, rank=10)
async def _change(ctx: ChatContext, request: Request) -> list[Reply] | None:
    if (standing := await _just_spoken_of(ctx)) is None:
        if request.not_on and not (request.repeat or request.when):
            raise RefusedError(_only_for_standing(ctx))
        return None
    if request.intent is Intent.CANCEL:
        await standing.stop(ctx)
        ctx.session.delete(standing)
        return ctx.say(ctx.t.html("Reminder cancelled."))
    if request.step is Step.BACK:
        request = replace(
            request,
            repeat=standing.weekdays,
            every_weeks=standing.every_weeks,
            repeat_from=standing.first_day,
            repeat_until=standing.last_day,
        )
        return await _asked(ctx, request)
    return await _amend(ctx, standing, request)


def _names_a_change(request: Request) -> bool:
    """Such as "move my reminder to 8:10" or "remind me 15 minutes before instead"."""
    is_new_notice = request.remind_before and request.correction and not request.when
    names_day = request.when and request.when.names_day and not request.repeat
    return bool(request.changes_reminder or is_new_notice) and not names_day


@special_request(_names_a_change, rank=15)
async def _change_older(ctx: ChatContext, request: Request) -> list[Reply] | None:
    own = [] if ctx.chat.is_group else await ctx.session.find(Standing, rider=ctx.sender.id)
    singles = await ctx.session.find(Reminder, rider=ctx.sender.id)
    has_single = {each.key for each in singles} - {each.todays_key for each in own}
    goal = ctx.last_query.destination if ctx.last_query else None
    may_be_meant = request.changes_reminder or any(each.query.destination == goal for each in own)
    if not (own and ctx.message) or (ctx.dialogue.shown and (has_single or not may_be_meant)):
        if request.moves_reminder:
            raise RefusedError(_only_for_standing(ctx))
        return None
    if len(own) > 1 or own[0].query.city != ctx.city.name:
        raise RefusedError(_only_for_standing(ctx))
    own[0].speak_of(ctx)
    request = await ctx.read(ctx.message.text)  # now "8:40" is the one nearer its own time
    return await _amend(ctx, own[0], request)


async def _amend(ctx: ChatContext, standing: Standing, request: Request) -> list[Reply]:
    if request.repeat and (request.has_negation or request.mostly_unread):  # it may be the opposite
        raise RefusedError(ctx.t.plain("I have changed nothing. Name all the days that you want."))
    days = request.repeat or standing.weekdays
    if days.isdisjoint(standing.weekdays) and not request.correction:
        days |= standing.weekdays  # "and Saturdays"
    details = standing.model_dump(mode="json", include=_KEPT_BY_A_CHANGE)
    details |= {
        "notice": standing.notice.total_seconds(),
        "weekdays": sorted(days - request.not_on),
    }
    when = request.when if request.when and request.when.is_clock else None
    if when and when.is_bare:
        when = replace(when, arrive_by=standing.query.arrive_by)
    if request.moves_reminder and not when:
        moved = ctx.network.localise(standing.query.time + request.moves_reminder)
        when = When(moved, standing.query.arrive_by)
    draft = journey_draft(ctx, replace(request, when=when))
    details = _details(request) | details | _details(replace(request, repeat=frozenset()))
    return await proceed(ctx, draft.model_copy(update={"purpose": STANDING, "details": details}))


async def _just_spoken_of(ctx: ChatContext) -> Standing | None:
    if ctx.chat.is_group or ctx.question or ctx.dialogue.shown or ctx.last_query is None:
        return None
    for each in await ctx.session.find(Standing, rider=ctx.sender.id):
        if each.query == ctx.last_query and each.set_at and ctx.now < each.set_at + QUESTION_LASTS:
            return each
    return None


@special_request(
    lambda request: request.repeat and not request.question and request.intent in _ABOUT_JOURNEYS
)
async def _asked(ctx: ChatContext, request: Request) -> list[Reply]:
    if ctx.chat.is_group:
        return [other_chat(ctx)]
    is_return = request.step is Step.BACK and request.intent is Intent.FOLLOW_UP
    has_clock = bool(request.when and request.when.is_clock)
    draft = journey_draft(ctx, request if has_clock else replace(request, when=None))
    timing = draft.timing
    if (
        not (timing and timing.timed)
        or timing.first
        or timing.last
        or (is_return and not has_clock)
    ):
        raise RefusedError(
            ctx.t.plain("Say at what time, too. For example: home to work every weekday by 9")
        )
    if is_return:
        there, back = draft.slots[Role.ORIGIN], draft.slots[Role.DESTINATION]
        draft = draft.with_slot(Role.ORIGIN, back).with_slot(Role.DESTINATION, there)
    note_ignored(ctx, request.unread)
    details = {"notice": NOTICE.total_seconds()} | _details(request)
    return await proceed(ctx, draft.model_copy(update={"purpose": STANDING, "details": details}))


def _details(request: Request) -> dict[str, Any]:
    """The fields of a standing reminder that the request names."""
    named = {
        "weekdays": sorted(request.repeat),
        "every_weeks": request.every_weeks > 1 and request.every_weeks,
        "first_day": request.repeat_from and request.repeat_from.isoformat(),
        "last_day": request.repeat_until and request.repeat_until.isoformat(),
        "notice": request.remind_before and request.remind_before.total_seconds(),
        "only_if_disrupted": request.only_if_disrupted,
    }
    return {field: value for field, value in named.items() if value}


@special_request(
    lambda request: (
        request.only_if_disrupted and not request.repeat and request.intent is Intent.FOLLOW_UP
    )
)
async def _only_if_disrupted(ctx: ChatContext, _request: Request) -> list[Reply]:
    """Of the standing reminder for the journey last spoken of, or else the only one."""
    own, last = await ctx.session.find(Standing, rider=ctx.sender.id), ctx.last_query
    meant = [each for each in own if last and each.query.destination == last.destination] or own
    meant = [each for each in meant if each.query == last] or meant
    if len(meant) != 1 or ctx.chat.is_group:
        raise RefusedError(_only_for_standing(ctx))
    return await set_quiet(ctx, meant[0], quiet=True)


def _only_for_standing(ctx: ChatContext) -> str:
    return ctx.t.plain("That is for a standing reminder. Choose one in /reminders.")


@purpose(STANDING)
async def _create(ctx: ChatContext, draft: Draft) -> list[Reply]:
    query = query_of(ctx, draft)
    timed_end = query.destination if query.arrive_by else query.origin
    zone = zone_at(ctx.network, timed_end.resolve(ctx.network))
    standing = Standing(
        rider=ctx.rider.rider,
        chat=ctx.chat.id,
        query=query,
        clock=query.time.astimezone(zone).time(),
        zone="" if zone.key == ctx.network.zone.key else zone.key,
        lead=timedelta(),
        set_at=ctx.now,
        **{"key": new_token()} | draft.details,
    )
    if standing.every_weeks > 1:
        standing.first_day = _first_day(ctx, standing)
    days = [
        query.at(time, arrive_by=query.arrive_by)
        for time in islice(standing.times(ctx.network.zone, ctx.now), _DAYS_TRIED)
    ]
    if not days:
        raise RefusedError(ctx.t.plain("That leaves no day on which to remind you."))
    if (found := await _next_journey(ctx, days)) is None:
        return await present(ctx, days[0], await search(ctx.network, days[0], alternatives=False))
    standing.query, journey = found
    standing.lead = min(max(standing.query.time - journey.departure, timedelta()), _LONGEST_LEAD)
    await _store(ctx, standing)
    ctx.dialogue.query, ctx.dialogue.shown = standing.query, None
    usually = ctx.t.html("Next: {journey}", journey=summary(ctx.t, ctx.network, journey, ctx.now))
    return ctx.say(paragraphs(standing.describe(ctx), usually), *standing.buttons(ctx))


def _first_day(ctx: ChatContext, standing: Standing) -> date | None:
    """From which the weeks are counted."""
    if standing.first_day and standing.first_day.weekday() in standing.weekdays:
        return standing.first_day
    weekly = standing.model_copy(update={"every_weeks": 1})
    first = next(weekly.times(ctx.network.zone, ctx.now), None)
    return ctx.network.localise(first).date() if first else None


async def _next_journey(
    ctx: ChatContext, days: list[StoredQuery]
) -> tuple[StoredQuery, Journey] | None:
    """Of the first day with one near the time, so that a holiday does not set the usual hour."""
    further_off = []
    for query in days:
        plan = await search(ctx.network.scheduled or ctx.network, query, alternatives=False)
        if plan.journeys and (journey := plan.journeys[0]).departure > ctx.now:
            gap = abs((journey.arrival if query.arrive_by else journey.departure) - query.time)
            if gap <= PLANNED_AHEAD:
                return query, journey
            further_off.append((gap, query, journey))
    return min(further_off, key=lambda each: each[0])[1:] if further_off else None


async def _store(ctx: ChatContext, standing: Standing) -> None:
    """In place of the one that it changes, and of any just like it."""
    others = 0
    for each in await ctx.session.find(Standing, rider=ctx.sender.id):
        if each.key == standing.key or _identity(ctx, each) == _identity(ctx, standing):
            await each.stop(ctx)
            if each.key != standing.key:
                ctx.session.delete(each)
        else:
            others += 1
    if others >= MAX_STANDING:
        raise RefusedError(too_many(ctx.t, MAX_STANDING))
    standing.resume(ctx)
    ctx.session.put(standing)
    ctx.save_rider()


def _identity(ctx: ChatContext, standing: Standing) -> object:
    query = standing.current_query(ctx)
    ends = query.city, query.origin, query.destination
    return *ends, query.arrive_by, standing.clock, standing.weekdays
