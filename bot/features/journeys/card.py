"""The card that answers a query: a journey, with buttons for the others and for what to do next."""

from collections.abc import Awaitable, Callable, Container, Mapping
from dataclasses import replace
from datetime import timedelta
from enum import StrEnum
from typing import NamedTuple, TypeVar

from markupsafe import Markup

from bot.chat.buttons import Choice, Row
from bot.chat.context import ChatContext
from bot.chat.dialogue import Shown
from bot.chat.events import Reply
from bot.chat.own_places import note_trip
from bot.chat.queries import JourneyRef, StoredQuery
from bot.chat.searches import search, without_blocking
from bot.features.journeys.failures import Search, explain
from bot.storage import Outcome
from bot.wording import translatable
from bot.wording.journeys import describe_journey, with_unknown_hours
from bot.wording.markup import joined, lines, paragraphs
from bot.wording.plans import conditions, heading, honoured, remarks
from bot.wording.quantities import day_name, duration, minutes_between
from bot.wording.rides import stops_passed
from bot.wording.tradeoffs import tradeoff
from routing import Filters, Journey, Plan, Query, Walk
from routing.planning.advice import with_advice
from routing.planning.bookings import is_too_late_to_book

MAX_ALTERNATIVES = 3
LONG_WAIT_MINUTES = 60
LEAST_HEADWAY_STEP = 600  # seconds; on headway lines, a minute later is the same journey
JUST_LEFT = timedelta(minutes=1)


class Move(StrEnum):
    """An option of a Shown journey, as are a tool's name and an alternative's number."""

    EARLIER = "earlier"
    LATER = "later"
    RETURN = "return"


_MOVE_LABELS = {
    Move.EARLIER: translatable("Earlier"),
    Move.LATER: translatable("Later"),
    Move.RETURN: translatable("Return"),
}
UseTool = Callable[[ChatContext, StoredQuery, Journey], Awaitable[list[Reply]]]
SomeTool = TypeVar("SomeTool", bound=UseTool)
IsOffered = Callable[[ChatContext, Journey], bool]


class Tool(NamedTuple):
    rank: int
    label: str
    offered: IsOffered
    use: UseTool


TOOLS: dict[str, Tool] = {}


def tool(
    name: str, label: str, *, rank: int, offered: IsOffered = lambda *_: True
) -> Callable[[SomeTool], SomeTool]:
    """Lets another feature put a button under every journey. `name` is stored in it."""

    def declare(use: SomeTool) -> SomeTool:
        TOOLS[name] = Tool(rank, label, offered, use)
        return use

    return declare


async def answer(ctx: ChatContext, stored: StoredQuery) -> list[Reply]:
    return await present(ctx, stored, await search(ctx.network, stored))


async def present(
    ctx: ChatContext,
    stored: StoredQuery,
    plan: Plan,
    journey: Journey | None = None,
    *,
    instead: Mapping[str, Row] | None = None,
) -> list[Reply]:
    """Shows `journey`, or else the plan's best, with rows `instead` of the tools so named."""
    query, instead = stored.as_shown(ctx.network), instead or {}
    title = _title(ctx, stored, query, plan)
    ctx.dialogue.query, ctx.dialogue.shown = stored, None
    if journey is None and not plan.journeys:
        if not plan.same_place:
            ctx.session.usage.count(Outcome.NO_JOURNEY)
        reason, offers = await explain(ctx, stored, query, plan)
        return ctx.say(paragraphs(title, reason), *offers, *instead.values())
    journey = journey or plan.journeys[0]
    if (stored.first or stored.last) and (unknown := with_unknown_hours(ctx.t, journey.rides)):
        text = ctx.t.plain("{lines}: I do not know when the first or last one runs.", lines=unknown)
        now = Choice(ctx.t.plain("Leave now"), Search(query=stored.at(ctx.now), now=True))
        return ctx.say(paragraphs(title, text), [now])
    others = alternatives(ctx, query, plan, journey)
    ctx.dialogue.shown = shown = Shown(
        query=stored,
        journey=JourneyRef.of(journey),
        others=tuple(map(JourneyRef.of, others.values())),
        step_seconds=_step_seconds(journey),
    )
    note_trip(ctx, stored)
    ctx.session.usage.count(Outcome.JOURNEY)
    told = _without_private_streets(stored, journey) if ctx.chat.is_group else journey
    text = paragraphs(
        lines(title, await without_blocking(_advised_directions, ctx, query, told)),
        lines(_timeliness(ctx, stored, journey), remarks(ctx.t, ctx.network, query, plan, journey)),
        stops_passed(ctx.t, ctx.network, journey),
    )
    offers = [[Choice(label, shown, str(number))] for number, label in enumerate(others)]
    return ctx.say(text, *offers, *_moves(ctx, shown, journey, instead), *instead.values())


async def directions(ctx: ChatContext, journey: Journey, filters: Filters) -> Markup:
    """Naming the other lines that would do can lay out a day's timetable."""
    return await without_blocking(describe_journey, ctx.t, ctx.network, journey, ctx.now, filters)


def _advised_directions(ctx: ChatContext, query: Query, journey: Journey) -> Markup:
    advised = with_advice(ctx.network, query, journey)
    return describe_journey(ctx.t, ctx.network, advised, ctx.now, query.filters)


def _without_private_streets(stored: StoredQuery, journey: Journey) -> Journey:
    """The streets of a walk lead to its door as surely as an address does."""
    legs = list(journey.legs)
    for at, end in ((0, stored.origin), (-1, stored.destination)):
        if end.is_private and isinstance(leg := legs[at], Walk):
            legs[at] = replace(leg, streets=())
    return replace(journey, legs=tuple(legs))


def has_left(ctx: ChatContext, journey: Journey | JourneyRef) -> bool:
    return journey.departure < ctx.now - JUST_LEFT


def _title(ctx: ChatContext, stored: StoredQuery, query: Query, plan: Plan) -> Markup:
    t = ctx.t
    day = day_name(t, query.time.date(), ctx.local_now.date())
    extreme = ""
    if plan.all_night and not with_unknown_hours(t, plan.journeys[0].rides):
        extreme = t.plain("🌙 In the small hours")
    elif stored.last and query.time - ctx.now < timedelta(hours=1):
        extreme = t.plain("🌙 Last journey tonight")
    elif stored.last:
        extreme = t.plain("🌙 Last journey, {day}", day=day)
    elif stored.first:
        extreme = t.plain("🌅 First journey, {day}", day=day)
    asked = conditions(t, ctx.network, query, ctx.now, with_time=stored.timed and not extreme)
    return lines(
        heading(t, ctx.title(stored.origin), ctx.title(stored.destination), honoured(query, plan)),
        joined(" · ", [extreme, asked]),
    )


def alternatives(ctx: ChatContext, query: Query, plan: Plan, shown: Journey) -> dict[str, Journey]:
    by_label: dict[str, Journey] = {}
    rides = JourneyRef.of(shown).rides
    for other in plan.journeys:
        is_wanted = other is not shown and len(by_label) < MAX_ALTERNATIVES
        if is_wanted and JourneyRef.of(other).rides != rides:
            label = tradeoff(ctx.t, ctx.network, other, shown, arrive_by=query.arrive_by)
            by_label.setdefault(label, other)
    return by_label


def _timeliness(ctx: ChatContext, stored: StoredQuery, journey: Journey) -> str:
    if has_left(ctx, journey):
        return ctx.t.plain("⚠️ The time to leave for this one has passed.")
    if is_too_late_to_book(ctx.network, journey, ctx.now):
        return ctx.t.plain("⛔ It is too late to book this one. Tap Later for another.")
    wait = minutes_between(stored.time, journey.departure)
    if wait >= LONG_WAIT_MINUTES and not (stored.arrive_by or stored.last or stored.first):
        return ctx.t.plain("⏳ That is a wait of {duration}.", duration=duration(ctx.t, wait))
    return ""


def _step_seconds(journey: Journey) -> int:
    headways = [ride.headway for ride in journey.rides if ride.headway]
    return max(*headways, LEAST_HEADWAY_STEP) if headways else 60


def _moves(ctx: ChatContext, shown: Shown, journey: Journey, omitted: Container[str]) -> list[Row]:
    moves = list(Move) if journey.rides else [Move.RETURN]
    tools = [
        Choice(ctx.t.plain(each.label), shown, name)
        for name, each in sorted(TOOLS.items(), key=lambda named: named[1].rank)
        if name not in omitted and each.offered(ctx, journey)
    ]
    rows = [[Choice(ctx.t.plain(_MOVE_LABELS[move]), shown, move) for move in moves], tools]
    if has_left(ctx, journey):
        rows[-1].append(Choice(ctx.t.plain("Leave now"), Search(query=shown.query, now=True)))
    return [*rows]
