"""Of a line, or of all the lines of a mode: its hours, whether it runs, where it stops."""

import asyncio
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import product

from babel.dates import get_day_names
from markupsafe import Markup

from bot.chat.buttons import Choice
from bot.chat.context import ChatContext
from bot.chat.events import Reply
from bot.chat.registry import special_request
from bot.features.lines.pages import LinePage, fare_range, not_today
from bot.language.request import Intent, PlaceMention, Request, Topic
from bot.wording.alerts import MAX_ALERTS, alert_rows, alert_text
from bot.wording.calls import punctuality
from bot.wording.markup import lines, paragraphs, shorten
from bot.wording.names import MODE_ICONS, line_label, lines_at, place_name
from bot.wording.quantities import clock, day_and_clock, full_date
from bot.wording.translator import Translator
from routing import Place
from routing.model.journey import Departure
from routing.planning.boards import LineDirection, departures, describe_line, runs_all_night
from routing.planning.runs import line_alerts
from routing.raptor.alerts import alerts_at

OF_SERVICE = (Topic.OPENS, Topic.CLOSES, Topic.RUNNING, Topic.DELAYS)
_OF_A_LINE = (*OF_SERVICE, Topic.CALLS_AT, Topic.FARE, Topic.STEP_FREE, Topic.BICYCLES)
MOST_LINES = 40  # a question about more than these is too wide to answer line by line
_MOST_PRICED = 150  # lines
_SOON = timedelta(hours=1)
_BOARD_ROWS = 120
_AS_LIKELY = 5  # points of a score


def beyond_the_data(t: Translator, topic: Topic | None) -> str:
    if topic is Topic.BICYCLES:
        return t.plain("I do not know whether bicycles are allowed. The operator will.")
    if topic is Topic.TAXI:
        return t.plain("I do not plan taxi or car journeys, only public transport and walking.")
    return ""


@special_request(
    lambda request: (
        request.intent is Intent.LINE and request.lines and request.question in _OF_A_LINE
    )
)
async def _of_a_line(ctx: ChatContext, request: Request) -> list[Reply]:
    line = ctx.network.lines[request.lines[0]]
    namesakes: dict[str, list[int]] = {}
    for index in request.lines[:MOST_LINES]:
        namesakes.setdefault(line_label(ctx.t, ctx.network.lines[index]), []).append(index)
    said = [
        await asyncio.to_thread(_sentence, ctx, request, each)
        for each in list(namesakes.values())[:3]
    ]
    page = Choice(ctx.t.plain("Its stops"), LinePage(id=line.id, name=line.name))
    return ctx.say(paragraphs(*dict.fromkeys(said)), [page] if len(said) == 1 else [])


async def of_modes(ctx: ChatContext, request: Request) -> list[Reply]:
    """ "When does the metro close?", or with no mode, "any delays?"."""
    t, network = ctx.t, ctx.network
    if not (meant := _lines_of_modes(ctx, request)):
        return ctx.say(t.html("There is no such transport in my data for this city."))
    if request.question in (Topic.RUNNING, Topic.DELAYS):
        known = t.plain("Name a line, and I will say how it is running.")
        if not network.is_live:
            known = t.plain("I have no live data, so I know of no delays.")
        return ctx.say(lines(known, *_alerts(ctx, meant)))
    if len(meant) > MOST_LINES:
        return ctx.say(t.html("Each line has its own hours. Name one, or send /line for the list."))
    icons = "".join(dict.fromkeys(MODE_ICONS[network.lines[index].mode] for index in meant))
    text = await asyncio.to_thread(hours, ctx, meant, icons)
    return ctx.say(
        lines(
            text,
            t.plain("Some lines start later or end sooner: name one for its own hours.")
            if len(meant) > 1
            else "",
        )
    )


async def usual_fares(ctx: ChatContext, request: Request) -> Markup | None:
    """For "how much is a ticket?" with no journey, if the data has fares that are soon told."""
    meant = _lines_of_modes(ctx, request)
    fares = await asyncio.to_thread(_fares, ctx, meant) if len(meant) <= _MOST_PRICED else ""
    if not fares:
        return None
    return lines(
        ctx.t.plain("One ride costs {fare}, where the data gives a fare.", fare=fares),
        ctx.t.plain("Tell me where from and where to for the fare of your journey."),
    )


def _lines_of_modes(ctx: ChatContext, request: Request) -> list[int]:
    every = enumerate(ctx.network.lines)
    return [index for index, line in every if not request.modes or line.mode in request.modes]


def hours(ctx: ChatContext, indices: Sequence[int], title: str = "") -> Markup:
    """Blocks."""
    t, title = ctx.t, title or _label(ctx, indices)
    running = [each for each in _directions(ctx, indices) if each.first and each.last]
    if not running:
        return lines(f"{title}: {not_today(ctx)}")
    if any(ctx.network.lines[index].hours_assumed for index in indices):
        return lines(f"{title}: {t.plain('Hours unknown')}")
    first = min(each.first for each in running if each.first)
    last = max(each.last for each in running if each.last)
    if runs_all_night(running):
        return t.html("{line} runs all day and all night.", line=title)
    return t.html(
        "{line} today: the first leaves its terminus at {first}, and the last at {last}.",
        line=title,
        first=clock(first),
        last=day_and_clock(t, last, ctx.now),
    )


def places_meant(stop: PlaceMention | None) -> list[Place]:
    """Of namesakes, the line itself tells which was meant."""
    matches = stop.matches.matches if stop else ()
    likely = [each for each in matches if each.score >= matches[0].score - _AS_LIKELY]
    return [each.place for each in likely if isinstance(each.place, Place)]


def no_such_stop(t: Translator, stop: PlaceMention | None) -> Markup:
    return t.html("I know no stop called “{text}”.", text=shorten(stop.text if stop else "", 60))


def _sentence(ctx: ChatContext, request: Request, indices: list[int]) -> Markup:
    t, topic = ctx.t, request.question
    if unknown := beyond_the_data(t, topic):
        return lines(unknown)
    if topic in (Topic.OPENS, Topic.CLOSES):
        return _hours_at(ctx, indices, request) or hours(ctx, indices)
    if topic is Topic.CALLS_AT:
        return _calls_at(ctx, indices, request.stop)
    if topic is Topic.FARE:
        return lines(f"{_label(ctx, indices)}: {_fares(ctx, indices) or fare_range(ctx, None, '')}")
    if topic is Topic.STEP_FREE:
        return t.html("That depends on the stops. Ask for a journey and add “step-free”.")
    day = request.when.time.date() if request.when and request.when.names_day else None
    if topic is Topic.RUNNING and day and (request.repeat or day != ctx.local_now.date()):
        return _days_running(ctx, indices, day)
    return _running(ctx, indices)


def _fares(ctx: ChatContext, indices: list[int]) -> str:
    """A range for each currency, as lines of one name may be in different feeds."""
    amounts: dict[str, list[int]] = {}
    for index in indices:
        for direction in _directions(ctx, [index]):
            if direction.fares:
                amounts.setdefault(ctx.network.lines[index].currency, []).extend(direction.fares)
    ranges = (fare_range(ctx, (min(own), max(own)), currency) for currency, own in amounts.items())
    return ", ".join(ranges)


def _hours_at(ctx: ChatContext, indices: list[int], request: Request) -> Markup:
    """The line's hours are at its ends, which is said where a rider named another stop."""
    if request.stop is None:
        return Markup()
    advice = ctx.t.plain("For the time at your stop, ask for the first or last journey from it.")
    return lines(hours(ctx, indices), advice)


def _calls_at(ctx: ChatContext, indices: list[int], stop: PlaceMention | None) -> Markup:
    t, line, asked = ctx.t, _label(ctx, indices), places_meant(stop)
    if not asked:
        return no_such_stop(t, stop)
    for place, direction in product(asked, _directions(ctx, indices)):
        if not set(place.stops).isdisjoint(direction.stops):
            names = {"line": line, "stop": place_name(t, ctx.network, place)}
            if closures := _closures_at(ctx, indices, place):
                return lines(t.plain("{line} usually stops at {stop}, but:", **names), *closures)
            return t.html("Yes, {line} stops at {stop}.", **names)
    name = place_name(t, ctx.network, asked[0])
    if any(ctx.network.lines[index].main_stops_only for index in indices):
        return t.html(
            "{stop} is not among the main stops of {line}, which are all that I know.",
            line=line,
            stop=name,
        )
    served = lines_at(t, ctx.network, asked[0])
    return lines(
        t.plain("No, {line} does not stop at {stop} today.", line=line, stop=name),
        served and t.plain("These do: {lines}", lines=served),
    )


def _closures_at(ctx: ChatContext, indices: list[int], place: Place) -> list[str]:
    closures = (
        ("", alert)
        for alert in alerts_at(ctx.network, place, ctx.now, ctx.now + _SOON)
        if alert.no_service and any(target.line in (None, *indices) for target in alert.targets)
    )
    return alert_rows(ctx.t, closures)


def _days_running(ctx: ChatContext, indices: list[int], first: date) -> Markup:
    t, line, names = ctx.t, _label(ctx, indices), get_day_names("abbreviated", locale=ctx.t.locale)
    running = [
        day
        for day in (first + timedelta(days=ahead) for ahead in range(7))
        if any(each.first for index in indices for each in describe_line(ctx.network, index, day))
    ]
    text = t.plain(
        "By the timetable, in the week from {day}, {line} runs on: {days}",
        day=full_date(t, first),
        line=line,
        days=", ".join(names[day.weekday()] for day in running) or "—",
    )
    return lines(text, *_alerts(ctx, indices))


def _running(ctx: ChatContext, indices: list[int]) -> Markup:
    t, network, line = ctx.t, ctx.network, _label(ctx, indices)
    soon = _leaving_soon(ctx, indices)
    coming = [each for each in soon if not each.cancelled]
    if coming and all(each.line.hours_assumed for each in coming):
        return lines(hours(ctx, indices), *_alerts(ctx, indices))
    if coming:
        state = t.plain("{line} has departures within the hour.", line=line)
    else:
        state = lines(
            t.plain("{line} has no departure within the hour.", line=line), hours(ctx, indices)
        )
    delays = [each.delay for each in coming if each.delay is not None]
    if not network.is_live:
        live = t.plain("That is by the timetable: I have no live data.")
    elif delays:
        live = t.plain("At worst: {punctuality}.", punctuality=punctuality(t, network, max(delays)))
    else:
        live = t.plain("There is no live data on its next runs.") if coming else ""
    cancelled = t.plain("Some runs are cancelled, or do not call at every stop.")
    return lines(state, live, cancelled if len(coming) < len(soon) else "", *_alerts(ctx, indices))


def _leaving_soon(ctx: ChatContext, indices: list[int]) -> list[Departure]:
    """From the start, the middle and the end of its two main courses."""
    network = ctx.network
    courses = [each.stops for each in _directions(ctx, indices)[:2]]
    stops = {stops[at] for stops in courses for at in (0, len(stops) // 2, -2)}
    return [
        each
        for stop in stops
        for each in departures(
            network,
            Place(name="", stops=(stop,)),
            ctx.now,
            limit=_BOARD_ROWS,
            with_cancelled=True,
            wanted=lambda line, _onward: line in indices,
        )
        if each.time <= ctx.now + _SOON
    ]


def _alerts(ctx: ChatContext, indices: Sequence[int]) -> list[str]:
    texts = dict.fromkeys(
        alert_text(ctx.t, each) for each in line_alerts(ctx.network, indices, ctx.now)
    )
    return [f"⚠️ {text}" for text in list(texts)[:MAX_ALERTS]]


def _directions(ctx: ChatContext, indices: Sequence[int]) -> list[LineDirection]:
    return [
        each
        for index in indices
        for each in describe_line(ctx.network, index, ctx.local_now.date())
    ]


def _label(ctx: ChatContext, indices: Sequence[int]) -> str:
    return line_label(ctx.t, ctx.network.lines[indices[0]])
