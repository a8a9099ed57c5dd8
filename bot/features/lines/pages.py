"""A line's stops, hours and fare, and the list of all lines."""

import asyncio
import re
from collections.abc import Sequence
from typing import Literal

from bot.chat.buttons import Action, Choice, page_of
from bot.chat.context import ChatContext
from bot.chat.events import Reply
from bot.chat.registry import Chats, button, command, intent
from bot.language.request import Intent, Request
from bot.places.location import GoneError
from bot.wording.calls import zone_name
from bot.wording.markup import bold, joined, lines, paragraphs, shorten
from bot.wording.names import headsign_name, line_label, place_name, stop_name
from bot.wording.plans import outside_timetable
from bot.wording.quantities import day_and_clock, fare, frequency, money
from bot.wording.translator import translatable
from routing import Line
from routing.planning.boards import LineDirection, describe_line, runs_all_night
from routing.planning.clocks import zone_at

MAX_NAMESAKES = 10
MAX_OTHER_DIRECTIONS = 5


class LinePage(Action, frozen=True):
    do: Literal["line"] = "line"
    id: str
    name: str
    direction: int = 0
    page: int = 0


class LineList(Action, frozen=True):
    do: Literal["lines"] = "lines"
    page: int = 0


@command(
    "line",
    menu={Chats.PRIVATE: translatable("A line's stops, hours and fare")},
    help={Chats.PRIVATE: translatable("<code>/line {line}</code> — its stops, hours and fare")},
    rank=40,
)
@command("lines")
async def _command(ctx: ChatContext, words: str) -> list[Reply]:
    return await (
        named(ctx, ctx.city.names.lines(words), words) if words else show_all(ctx, LineList())
    )


@intent(Intent.LINE)
async def _request(ctx: ChatContext, request: Request) -> list[Reply]:
    return await named(
        ctx, request.lines, request.line_name or (request.place.text if request.place else "")
    )


async def named(ctx: ChatContext, indices: Sequence[int], typed: str) -> list[Reply]:
    found = [ctx.network.lines[index] for index in indices] or _variants(ctx, typed)
    if not found:
        text = ctx.t.html("I know no line of that name.")
        return ctx.say(text, [Choice(ctx.t.plain("All lines"), LineList())])
    pages = [LinePage(id=line.id, name=line.name) for line in found]
    if len(indices) == 1:
        return await show(ctx, pages[0])
    rows = [[Choice(_full_name(ctx, line), page)] for line, page in zip(found, pages, strict=True)]
    return ctx.say(ctx.t.html("Which line do you mean?"), *rows[:MAX_NAMESAKES])


def _variants(ctx: ChatContext, typed: str) -> list[Line]:
    """There may be no 300, but a 300A and a 300 Express."""
    number = re.findall(r"\d+", typed)
    return [
        line for line in ctx.network.lines if number and re.findall(r"\d+", line.name) == number
    ]


@button(LineList)
async def show_all(ctx: ChatContext, asked: LineList) -> list[Reply]:
    names = list(dict.fromkeys(_full_name(ctx, line) for line in ctx.network.lines))
    rows, turning = page_of(ctx.t, names, asked.page, lambda number: LineList(page=number))
    title = ctx.t.html("Send /line and a name for its stops, hours and fare.")
    return ctx.say(paragraphs(title, lines(*rows)), turning)


@button(LinePage)
async def show(ctx: ChatContext, asked: LinePage) -> list[Reply]:
    t, index = ctx.t, _find(ctx, asked)
    line = ctx.network.lines[index]
    title = bold(_full_name(ctx, line))
    patterns = await asyncio.to_thread(describe_line, ctx.network, index, ctx.local_now.date())
    directions = _by_ends(ctx, patterns)
    if not directions:
        return ctx.say(lines(title, not_today(ctx)))
    chosen = min(asked.direction, len(directions) - 1)
    direction = directions[chosen]
    stops = [
        f"{number}. {stop_name(t, ctx.network, ctx.network.stops[stop])}"
        for number, stop in enumerate(direction.stops, 1)
    ]
    rows, turning = page_of(
        t, stops, asked.page, lambda page: asked.model_copy(update={"page": page})
    )
    others = [
        [Choice(f"⇄ {_ends(ctx, each)}", LinePage(id=asked.id, name=asked.name, direction=number))]
        for number, each in enumerate(directions)
        if number != chosen
    ]
    facts = lines(
        title, _course(ctx, line, direction), joined(" · ", _service(ctx, line, direction))
    )
    return ctx.say(paragraphs(facts, lines(*rows)), turning, *others[:MAX_OTHER_DIRECTIONS])


def _find(ctx: ChatContext, asked: LinePage) -> int:
    """By name, since a new feed may change the id; the id only tells namesakes apart."""
    namesakes = [index for index, line in enumerate(ctx.network.lines) if line.name == asked.name]
    if not namesakes:
        raise GoneError(asked.name)
    return min(namesakes, key=lambda index: ctx.network.lines[index].id != asked.id)


def _by_ends(ctx: ChatContext, patterns: list[LineDirection]) -> list[LineDirection]:
    """The busiest pattern between two ends stands for the rest, and takes in their hours."""
    merged: dict[str, LineDirection] = {}
    for pattern in patterns:
        ends = _ends(ctx, pattern)
        usual = merged.setdefault(ends, pattern)
        if usual.first and usual.last and pattern.first and pattern.last:
            first, last = min(usual.first, pattern.first), max(usual.last, pattern.last)
            merged[ends] = usual._replace(first=first, last=last)
    return list(merged.values())


def _ends(ctx: ChatContext, direction: LineDirection) -> str:
    """A loop goes by its second stop, which tells its two ways round apart."""
    network = ctx.network
    places = (network.places[network.place_of_stop[direction.stops[at]]] for at in (0, 1, -1))
    first, second, last = (place_name(ctx.t, network, place) for place in places)
    if first == last:
        return f"{shorten(first, 26)} → {shorten(second, 26)} ↻"
    return f"{shorten(first, 26)} → {shorten(last, 26)}"


def _full_name(ctx: ChatContext, line: Line) -> str:
    long_name = (
        "" if line.long_name.casefold() == line.name.casefold() else shorten(line.long_name, 60)
    )
    return " · ".join(filter(None, [line_label(ctx.t, line), long_name]))


def _course(ctx: ChatContext, line: Line, direction: LineDirection) -> str:
    stops = ctx.t.plural("{count} stop", "{count} stops", len(direction.stops) - direction.ring)
    headsign = headsign_name(ctx.t, ctx.network, line, direction.headsign)
    if direction.ring:
        return ctx.t.plain("Ring towards {headsign}, {stops}", headsign=headsign, stops=stops)
    return ctx.t.plain("Towards {headsign}, {stops}", headsign=headsign, stops=stops)


def _service(ctx: ChatContext, line: Line, direction: LineDirection) -> list[str]:
    t, hours = ctx.t, not_today(ctx)
    if line.hours_assumed and direction.first:
        hours = t.plain("Hours unknown")
    elif runs_all_night([direction]):
        hours = t.plain("All day")
    elif direction.first and direction.last:
        first, last = (
            day_and_clock(t, each, ctx.now) for each in (direction.first, direction.last)
        )
        hours = t.plain("Today: first {first}, last {last}", first=first, last=last)
        if direction.first.utcoffset() != ctx.network.localise(direction.first).utcoffset():
            zone = zone_at(ctx.network, ctx.network.stops[direction.stops[0]])
            hours = f"{hours} ({zone_name(t, zone)})"
    often = frequency(t, line, direction.headway) if direction.headway else ""
    return [hours, often, fare_range(ctx, direction.fares, line.currency)]


def fare_range(ctx: ChatContext, fares: tuple[int, int] | None, currency: str) -> str:
    low, high = fares or (None, None)
    if low is not None and high is not None and low != high:
        return "–".join(money(ctx.t, ctx.network, each, currency) for each in (low, high))
    return fare(ctx.t, ctx.network, low, currency)


def not_today(ctx: ChatContext) -> str:
    return outside_timetable(ctx.t, ctx.network, ctx.now) or ctx.t.plain("It does not run today.")
