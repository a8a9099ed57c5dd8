"""The departure board of a place."""

import asyncio
from dataclasses import replace
from datetime import datetime, timedelta
from typing import ClassVar, Literal

from pydantic import AwareDatetime

from bot.chat.buttons import Action, Choice
from bot.chat.context import ChatContext
from bot.chat.dialogue import Draft, Proceed, Purpose, Role
from bot.chat.drafts import time_asked
from bot.chat.events import Reply
from bot.chat.registry import ANY_CHAT, Chats, button, command, intent, purpose
from bot.chat.searches import without_blocking
from bot.chat.which_place import proceed_about, read_about
from bot.features.departures.selection import Selection
from bot.features.nearby.stops import nearby
from bot.language import Intent, Request
from bot.places import Matches
from bot.places.location import Location
from bot.places.scoring import scale
from bot.wording import translatable
from bot.wording.alerts import alert_rows, place_alerts
from bot.wording.boards import board_rows, first_page
from bot.wording.calls import zone_name
from bot.wording.markup import joined, lines, paragraphs
from bot.wording.names import line_name, place_name
from bot.wording.plans import outside_timetable
from bot.wording.quantities import clock, day_and_clock
from routing import Place
from routing.model.journey import Departure
from routing.planning.boards import departures
from routing.planning.clocks import time_at, zone_at
from routing.planning.planner import end_of_night

LOOKED_AT = 60  # departures, of which a page shows some
_LAST_STEP = timedelta(minutes=30)


class Board(Action, frozen=True):
    do: Literal["board"] = "board"
    place: Location
    time: AwareDatetime | None = None
    only: Selection = Selection()
    communal: ClassVar[bool] = True


@command(
    "departures",
    menu=dict.fromkeys(ANY_CHAT, translatable("What leaves next from a stop")),
    help={Chats.PRIVATE: translatable("<code>/departures {a}</code> — what leaves next")},
    rank=30,
)
async def _command(ctx: ChatContext, words: str) -> list[Reply]:
    return await _request(ctx, await read_about(ctx, words))


@intent(Intent.DEPARTURES)
async def _request(ctx: ChatContext, request: Request) -> list[Reply]:
    details = Selection.asked_in(ctx, request).model_dump(mode="json", exclude_defaults=True)
    return await proceed_about(ctx, Purpose.DEPARTURES, _on_its_line(request), details)


def _on_its_line(request: Request) -> Request:
    """Of several stops called 33 St, "the next 6" means the one that the 6 calls at."""
    if request.place is None or request.place.matches.sure or not request.lines:
        return request
    found = request.place.matches
    served = tuple(
        each
        for each in found.matches
        if isinstance(each.place, Place) and not set(request.lines).isdisjoint(each.place.lines)
    )
    if not served:
        return request
    sure = len(served) == 1 and served[0].score >= max(scale.SURE, found.score - scale.MARGIN)
    return replace(request, place=replace(request.place, matches=Matches(sure, served)))


@purpose(Purpose.DEPARTURES, here=Role.PLACE)
async def _settled(ctx: ChatContext, draft: Draft) -> list[Reply]:
    place = draft.settled(Role.PLACE)
    time = time_asked(ctx, draft.timing, place) if draft.timing else None
    asked = Board(place=place, time=time, only=Selection(**draft.details))
    if time and draft.timing and draft.timing.last:
        asked = asked.model_copy(
            update={"time": await asyncio.to_thread(_last_hour, ctx, asked, time)}
        )
    return await board(ctx, asked)


def _last_hour(ctx: ChatContext, asked: Board, earliest: datetime) -> datetime:
    """From when the board shows the night's last departures."""
    network, found = ctx.network, asked.place.resolve(ctx.network)
    if not isinstance(found, Place):
        return earliest
    wanted, end = asked.only.matcher(network, found), end_of_night(network, earliest)
    start = end
    while (start := start - _LAST_STEP) > earliest:
        if any(
            each.time < start + _LAST_STEP
            for each in departures(network, found, start, limit=1, wanted=wanted)
        ):
            return start
    return earliest


@button(Board)
async def board(ctx: ChatContext, asked: Board) -> list[Reply]:
    t, network, found = ctx.t, ctx.network, asked.place.resolve(ctx.network)
    if not isinstance(found, Place):
        return nearby(ctx, asked.place)
    start, is_filtered = time_at(network, found, asked.time or ctx.now), asked.only != Selection()
    wanted = asked.only.matcher(network, found) if is_filtered else None
    upcoming = await without_blocking(
        departures, network, found, start, limit=LOOKED_AT, with_cancelled=True, wanted=wanted
    )
    shown, left_out = first_page(upcoming)
    title = t.html("<b>Departures from {place}</b>", place=place_name(t, network, found))
    is_abroad = start.utcoffset() != network.localise(start).utcoffset()
    conditions = [
        t.plain("🕒 From {time}", time=day_and_clock(t, start, ctx.now)) if asked.time else "",
        asked.only.in_words(ctx),
        zone_name(t, zone_at(network, found)) if is_abroad else "",
    ]
    if shown:
        rows = board_rows(t, network, shown, ctx.now)
    elif is_filtered:
        rows = t.html("Nothing like that leaves in the next 24 hours.")
    else:
        rows = outside_timetable(t, network, start) or t.html(
            "Nothing leaves in the next 24 hours."
        )
    alerts = [(line_name(t, each.line), alert) for each in shown for alert in each.alerts]
    alerts += place_alerts(t, network, found, start, start) if not (shown and is_filtered) else []
    body = paragraphs(rows, lines(*alert_rows(t, alerts)), _source(ctx, found, shown))
    onward = Choice(t.plain("Leave from there"), Proceed(draft=Draft.journey(asked.place, None)))
    buttons = _buttons(ctx, asked, left_out)
    return ctx.say(lines(title, joined(" · ", conditions), body), buttons, [onward])


def _buttons(ctx: ChatContext, asked: Board, left_out: Departure | None) -> list[Choice]:
    t, buttons = ctx.t, [Choice(ctx.t.plain("🔄 Refresh"), asked)]
    if left_out:
        buttons.append(Choice(t.plain("Later"), asked.model_copy(update={"time": left_out.time})))
    if asked.time:
        buttons.append(Choice(t.plain("Now"), asked.model_copy(update={"time": None})))
    if asked.only != Selection():
        buttons.append(Choice(t.plain("All lines"), Board(place=asked.place, time=asked.time)))
    return buttons


def _source(ctx: ChatContext, place: Place, shown: list[Departure]) -> str:
    if not shown:
        return ""
    time = clock(time_at(ctx.network, place, ctx.now))
    if ctx.network.is_live and any(each.delay is not None or each.cancelled for each in shown):
        return ctx.t.plain("Live where marked, as of {time}.", time=time)
    if all(each.headway for each in shown):
        return ctx.t.plain("Estimated from how often the lines run, as of {time}.", time=time)
    return ctx.t.plain("From the timetable, as of {time}.", time=time)
