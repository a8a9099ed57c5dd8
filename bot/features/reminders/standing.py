"""Standing reminders: the same journey on the same days of every week."""

from datetime import datetime, timedelta
from typing import ClassVar, Literal
from zoneinfo import ZoneInfo

from markupsafe import Markup
from pydantic import AwareDatetime

from bot.chat.buttons import Action, Choice, Row
from bot.chat.context import ChatContext, RefusedError
from bot.chat.events import Reply
from bot.chat.own_places import as_now_saved
from bot.chat.queries import StoredQuery
from bot.chat.registry import button, timer
from bot.chat.searches import search
from bot.features.journeys.card import answer
from bot.features.reminders.reminder import (
    NOTICE,
    Reminder,
    cancel_reminder,
    create_reminder,
    too_many,
)
from bot.features.reminders.schedule import Schedule
from bot.features.reminders.subscription import Subscription
from bot.places.location import GoneError
from bot.wording.markup import bold, lines
from bot.wording.plans import heading
from bot.wording.quantities import duration

PLANNED_AHEAD = timedelta(hours=2)  # of the usual time to leave


class Standing(Subscription, Schedule):
    """On each of its days it plans the journey, and sets an ordinary reminder for it."""

    kind: ClassVar[str] = "standing_reminder"

    query: StoredQuery
    lead: timedelta  # how long before its time the journey usually leaves
    notice: timedelta = NOTICE
    only_if_disrupted: bool = False
    set_at: AwareDatetime | None = None  # or last spoken of

    @property
    def todays_key(self) -> str:
        return f"{self.rider}:{self.key}"

    def current_query(self, ctx: ChatContext) -> StoredQuery:
        """It follows a saved place that has moved."""
        there, query = _in_its_city(ctx, self), self.query
        if there.city.name != query.city:
            return query
        ends = {"origin": query.origin, "destination": query.destination}
        return query.model_copy(update={key: as_now_saved(there, end) for key, end in ends.items()})

    def label(self, ctx: ChatContext) -> str:
        place = _in_its_city(ctx, self).title(self.current_query(ctx).destination)
        return f"🔁 {_schedule(ctx, self)} → {place}"

    def describe(self, ctx: ChatContext) -> Markup:
        return _described(ctx, self)

    def buttons(self, ctx: ChatContext) -> list[Row]:
        quiet = self.only_if_disrupted
        label = (
            ctx.t.plain("Remind me every time")
            if quiet
            else ctx.t.plain("Only if something is wrong")
        )
        return [[Choice(label, Quiet(key=self.key, quiet=not quiet))], *super().buttons(ctx)]

    def resume(self, ctx: ChatContext) -> None:
        time = self.next_time(ctx.in_city(self.query.city).network.zone, ctx.now)
        self.due_at = max(ctx.now, time - self.lead - PLANNED_AHEAD) if time else ctx.now

    def speak_of(self, ctx: ChatContext) -> None:
        if self.query.city != ctx.city.name:
            return
        if time := self.next_time(ctx.network.zone, ctx.now):
            self.query = self.query.at(time, arrive_by=self.query.arrive_by)
        ctx.dialogue.query, ctx.dialogue.shown, self.set_at = self.query, None, ctx.now

    async def stop(self, ctx: ChatContext) -> None:
        await cancel_reminder(ctx, self.todays_key)

    def next_time(self, zone: ZoneInfo, after: datetime) -> datetime | None:
        """The first for which the rider would leave after that."""
        return next(self.times(zone, after + self.lead), None)


@timer(Standing)
async def _plan_the_day(ctx: ChatContext, standing: Standing) -> list[Reply]:
    async with ctx.private_chat(standing.rider or 0) as own:
        try:
            return await _set_todays(own.in_city(standing.query.city), standing)
        except GoneError as gone:
            standing.paused = True
            ctx.session.put(standing)
            text = own.t.html(
                "⚠️ I have paused a standing reminder: {name} is no longer in the network.",
                name=gone.name,
            )
            return own.say(text)


async def _set_todays(ctx: ChatContext, standing: Standing) -> list[Reply]:
    zone, ahead = ctx.network.zone, standing.lead + PLANNED_AHEAD
    time = standing.next_time(zone, ctx.now)
    ctx.session.put(standing)
    if time is None:
        ctx.session.delete(standing)
        return []
    if time - ahead > ctx.now:  # the bot was down until that day's had gone
        standing.due_at = time - ahead
        return []
    following = standing.next_time(zone, time)
    standing.due_at = following - ahead if following else time  # after its last day, it goes
    query = standing.current_query(ctx).at(time, arrive_by=standing.query.arrive_by)
    # By the timetable, so that whatever live data has changed already is news when it is checked.
    plan = await search(ctx.network.scheduled or ctx.network, query, alternatives=False)
    journey = next(iter(plan.journeys), None)
    if journey is None or abs(time - standing.lead - journey.departure) > PLANNED_AHEAD:
        ctx.notes.append(bold(ctx.t.plain("⚠️ Your usual journey does not run this time.")))
        has_left = journey is not None and journey.departure < ctx.now
        return await answer(ctx, query.at(ctx.now) if has_left else query)
    reminder = await create_reminder(ctx, query, journey, standing.todays_key, standing.notice)
    if reminder is None:
        return ctx.say(too_many(ctx.t))
    reminder.only_if_disrupted = standing.only_if_disrupted
    return []


class Quiet(Action, frozen=True):
    do: Literal["quiet_standing"] = "quiet_standing"
    key: str
    quiet: bool
    any_city: ClassVar[bool] = True


@button(Quiet)
async def _press(ctx: ChatContext, action: Quiet) -> list[Reply]:
    if (standing := await ctx.session.get(Standing, action.key)) is None:
        raise RefusedError(ctx.t.plain("That reminder is no longer set."))
    return await set_quiet(ctx, standing, quiet=action.quiet)


async def set_quiet(ctx: ChatContext, standing: Standing, *, quiet: bool) -> list[Reply]:
    standing.only_if_disrupted = quiet
    ctx.session.put(standing)
    if todays := await ctx.session.get(Reminder, standing.todays_key):
        todays.only_if_disrupted = quiet
        ctx.session.put(todays)
    return ctx.say(standing.describe(ctx), *standing.buttons(ctx))


def _described(ctx: ChatContext, standing: Standing) -> Markup:
    t, query, there = ctx.t, standing.current_query(ctx), _in_its_city(ctx, standing)
    if standing.only_if_disrupted:
        promise = t.plain("I will write only when something is wrong.")
    else:
        notice = duration(t, standing.notice.total_seconds() / 60)
        promise = t.plain("I will remind you {notice} before you need to leave.", notice=notice)
    blind = standing.only_if_disrupted and not there.network.is_live
    return lines(
        heading(t, there.title(query.origin), there.title(query.destination)),
        f"🔁 {_schedule(ctx, standing)}",
        promise,
        t.plain("There is no live data now, so I would know only of changes to the timetable.")
        if blind
        else "",
    )


def _schedule(ctx: ChatContext, standing: Standing) -> str:
    today = _in_its_city(ctx, standing).network.localise(ctx.now).date()
    return standing.in_words(ctx.t, today, arrive_by=standing.query.arrive_by)


def _in_its_city(ctx: ChatContext, standing: Standing) -> ChatContext:
    return ctx.in_city(standing.query.city) if ctx.cities.get(standing.query.city) else ctx
