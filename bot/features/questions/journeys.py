"""Of the last journey, or of one named in the question: how much, how long, which platform."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise, product

from markupsafe import Markup

from bot.chat.buttons import Choice, Row
from bot.chat.context import ChatContext
from bot.chat.dialogue import Draft, Purpose, Role
from bot.chat.drafts import query_of
from bot.chat.events import Reply
from bot.chat.queries import JourneyRef, StoredQuery
from bot.chat.registry import purpose, special_request
from bot.chat.searches import search
from bot.chat.which_place import proceed, proceed_about
from bot.features.go.following import status_under_way
from bot.features.journeys.card import Move, alternatives, present
from bot.features.journeys.failures import Search
from bot.features.journeys.requests import journey_draft, reversal
from bot.features.journeys.steps import with_journey
from bot.features.questions import lines as about_lines
from bot.features.questions.lines import beyond_the_data
from bot.language.request import Intent, PlaceMention, Request, Topic
from bot.wording.alerts import MAX_ALERTS, alert_text
from bot.wording.calls import platform, punctuality
from bot.wording.markup import lines
from bot.wording.names import line_label, place_name, stop_name
from bot.wording.plans import heading
from bot.wording.quantities import (
    day_and_clock,
    distance,
    duration,
    journey_fare,
    minutes_between,
)
from bot.wording.walks import walk_rows
from routing import Journey, Place, Ride, Walk
from routing.planning.clocks import arrives_at, leaves_at
from routing.planning.runs import stops_served

QUESTION = "question"  # the purpose of a draft
_SHOWN_BY_GO = Topic.DURATION, Topic.ARRIVAL, Topic.STOPS, Topic.CHANGES, Topic.PLATFORM
_OF_A_RUN = Topic.RUNNING, Topic.DELAYS


@special_request(lambda request: request.question and request.intent is Intent.JOURNEY)
async def _of_a_new_journey(ctx: ChatContext, request: Request) -> list[Reply]:
    draft = journey_draft(ctx, request)
    if request.question is None or request.question in (Topic.ALTERNATIVES, Topic.CALLS_AT):
        return await proceed(ctx, draft)
    details = draft.details | {"topic": request.question.name}
    return await proceed(ctx, draft.model_copy(update={"purpose": QUESTION, "details": details}))


@purpose(QUESTION, here=Role.ORIGIN)
async def _plan_and_answer(ctx: ChatContext, draft: Draft) -> list[Reply]:
    """They have not seen the journey yet, so the answer heads its card."""
    query, asked = (
        query_of(ctx, draft),
        Request(Intent.JOURNEY, question=Topic[draft.details["topic"]]),
    )
    plan = await search(ctx.network, query)
    if plan.journeys:
        ctx.notes.append(await asyncio.to_thread(_sentence, ctx, asked, plan.journeys[0]))
    return await present(ctx, query, plan, instead=reversal(ctx, draft, query))


@special_request(
    lambda request: request.question and request.intent in (Intent.FOLLOW_UP, Intent.PLACE)
)
async def _of_the_last_journey(ctx: ChatContext, request: Request) -> list[Reply]:
    shown = ctx.dialogue.shown if ctx.last_query else None
    if unknown := beyond_the_data(ctx.t, request.question):
        return ctx.say(unknown)
    is_of_service = request.question in about_lines.OF_SERVICE
    is_of_own_ride = request.question in _OF_A_RUN and shown and shown.journey.arrival > ctx.now
    if is_of_service and (shown is None or (request.modes and not is_of_own_ride)):
        return await about_lines.of_modes(ctx, request)
    if request.intent is Intent.PLACE and request.question is Topic.CALLS_AT:
        request = replace(request, stop=request.stop or request.place)
    elif request.intent is Intent.PLACE:
        return await _of_a_place(ctx, request)
    is_changed = request.when or request.options or request.via  # "how much is the cheapest?"
    is_for_go = request.question in _SHOWN_BY_GO and not is_changed
    if is_for_go and (status := await status_under_way(ctx)):
        return ctx.say(status)
    if shown is None:
        if request.question is Topic.FARE and (
            fares := await about_lines.usual_fares(ctx, request)
        ):
            return ctx.say(fares)
        return ctx.say(ctx.t.html("Tell me where from and where to, and then I can say."))
    if is_changed:
        return await _of_a_new_journey(ctx, request)
    return await with_journey(ctx, shown, partial(_answer, request))


async def _of_a_place(ctx: ChatContext, request: Request) -> list[Reply]:
    """Of the way there, unless the place itself can answer."""
    place = request.place
    found = place.matches.matches[0].place if place and place.matches.sure else None
    if isinstance(found, Place) and request.question is Topic.STEP_FREE:
        known = {ctx.network.stops[stop].step_free for stop in found.stops}
        name = place_name(ctx.t, ctx.network, found)
        if known == {True}:
            return ctx.say(ctx.t.plain("Yes: the data marks {stop} as step-free.", stop=name))
        if False in known:
            return ctx.say(ctx.t.plain("Not all of {stop} is step-free.", stop=name))
        return ctx.say(ctx.t.plain("The data does not say whether {stop} is step-free.", stop=name))
    if request.question in (*about_lines.OF_SERVICE, Topic.PLATFORM):
        return await proceed_about(ctx, Purpose.DEPARTURES, request)
    return await _of_a_new_journey(ctx, replace(request, intent=Intent.JOURNEY, destination=place))


async def _answer(
    request: Request, ctx: ChatContext, query: StoredQuery, journey: Journey
) -> list[Reply]:
    t, offers = ctx.t, list[Row]()
    title = heading(t, ctx.title(query.origin), ctx.title(query.destination))
    if request.question is Topic.ALTERNATIVES:
        return await _alternatives(ctx, query, journey, title)
    is_ridden = not request.modes or any(ride.line.mode in request.modes for ride in journey.rides)
    if request.question in _OF_A_RUN and not is_ridden:
        return await about_lines.of_modes(ctx, request)
    if request.question is Topic.STEP_FREE and any(
        ride.step_free is False for ride in journey.rides
    ):
        offers.append(
            [
                Choice(
                    t.plain("♿ Find a step-free way"),
                    Search(query=query.preferring(step_free=True)),
                )
            ]
        )
    return ctx.say(lines(title, await asyncio.to_thread(_sentence, ctx, request, journey)), *offers)


async def _alternatives(
    ctx: ChatContext, query: StoredQuery, journey: Journey, title: str
) -> list[Reply]:
    t, plan = ctx.t, await search(ctx.network, query)
    others = alternatives(ctx, query.as_shown(ctx.network), plan, journey)
    assert ctx.dialogue.shown is not None
    shown = ctx.dialogue.shown.model_copy(
        update={"others": tuple(map(JourneyRef.of, others.values()))}
    )
    rows = [[Choice(label, shown, str(number))] for number, label in enumerate(others)]
    text = (
        t.plain("Other ways:") if rows else t.plain("No other way is quicker, cheaper or simpler.")
    )
    return ctx.say(lines(title, text), *rows, [Choice(t.plain("Later"), shown, Move.LATER)])


def _sentence(ctx: ChatContext, request: Request, journey: Journey) -> Markup:
    """Blocks."""
    t, topic = ctx.t, request.question
    if unknown := beyond_the_data(t, topic):
        return lines(unknown)
    if topic is Topic.WALK:
        return _walks(ctx, journey)
    if topic is Topic.DISTANCE:
        if journey.metres is None:
            return t.html("I do not know: this network has no distances.")
        return t.html("It is about {distance}.", distance=distance(t, journey.metres))
    if topic in (Topic.DURATION, Topic.ARRIVAL):
        return _times(ctx, journey)
    if not journey.rides:
        return t.html("You walk the whole way.")
    if topic is Topic.CALLS_AT:
        return _calls_at(ctx, journey, request.stop)
    if topic in (Topic.OPENS, Topic.CLOSES):
        ridden = dict.fromkeys(ride.line_index for ride in journey.rides)
        return lines(*(about_lines.hours(ctx, [line]) for line in ridden))
    return lines(*_OF_RIDES[topic](ctx, journey)) if topic in _OF_RIDES else _times(ctx, journey)


def _walks(ctx: ChatContext, journey: Journey) -> Markup:
    walks = [leg for leg in journey.legs if isinstance(leg, Walk)]
    rows = (row for walk in walks for row in walk_rows(ctx.t, ctx.network, walk, awaited=False))
    return lines(*rows) if walks else lines(ctx.t.plain("no walking"))


def _times(ctx: ChatContext, journey: Journey) -> Markup:
    t, estimate = ctx.t, any(ride.headway for ride in journey.rides)
    length = duration(t, max(1, minutes_between(journey.departure, journey.arrival)))
    return t.html(
        "It takes {duration}: leave at {departure}, arrive at {arrival}.",
        duration=t.plain("about {duration}", duration=length) if estimate else length,
        departure=day_and_clock(t, leaves_at(ctx.network, journey), ctx.now),
        arrival=("~" if estimate else "")
        + day_and_clock(t, arrives_at(ctx.network, journey), ctx.now),
    )


def _fare(ctx: ChatContext, journey: Journey) -> list[str]:
    t = ctx.t
    if journey.fare is None and not journey.fares:
        return [t.plain("I do not know: the data has no fare for it.")]
    if journey.fare == 0:
        return [t.plain("It is free.")]
    return [
        t.plain("It costs {fare}.", fare=journey_fare(t, ctx.network, journey)),
        t.plain("That is the ordinary fare: I know nothing of cards, passes or discounts."),
    ]


def _stops(ctx: ChatContext, journey: Journey) -> list[str]:
    def count(ride: Ride) -> str:
        if ride.line.main_stops_only:
            return ctx.t.plain("I know only its main stops, so I cannot count them.")
        return ctx.t.plural(
            "{count} stop", "{count} stops", len(stops_served(ctx.network, ride)) - 1
        )

    return [f"{line_label(ctx.t, ride.line)}: {count(ride)}" for ride in journey.rides]


def _changes(ctx: ChatContext, journey: Journey) -> list[str]:
    t = ctx.t
    found = [
        t.plain(
            "Get off at {stop} for {line}.",
            stop=stop_name(t, ctx.network, before.destination),
            line=line_label(t, ride.line),
        )
        for before, ride in pairwise(journey.rides)
        if not ride.stays_aboard
    ]
    last = stop_name(t, ctx.network, journey.rides[-1].destination)
    return [*(found or [t.plain("There is no change.")]), t.plain("Get off at {stop}.", stop=last)]


def _platforms(ctx: ChatContext, journey: Journey) -> list[str]:
    t = ctx.t
    return [
        t.plain(
            "{line} at {stop}: {platform}",
            line=line_label(t, ride.line),
            stop=stop_name(t, ctx.network, ride.origin),
            platform=platform(t, ride.origin, ride.moved_from)
            or t.plain("the data names no platform"),
        )
        for ride in journey.rides
        if not ride.stays_aboard
    ]


def _exit(ctx: ChatContext, journey: Journey) -> list[str]:
    t, last = ctx.t, journey.legs[-1]
    stop = stop_name(t, ctx.network, journey.rides[-1].destination)
    if isinstance(last, Walk) and last.exit:
        return [t.plain("At {stop}, take the exit {exit}.", stop=stop, exit=last.exit)]
    return [t.plain("I do not know which exit to take at {stop}.", stop=stop)]


def _step_free(ctx: ChatContext, journey: Journey) -> list[str]:
    t = ctx.t

    def having(access: bool | None) -> str:
        return ", ".join(
            line_label(t, ride.line) for ride in journey.rides if ride.step_free is access
        )

    if steps := having(False):
        return [t.plain("No: there are steps on {lines}.", lines=steps)]
    if unknown := having(None):
        return [t.plain("I cannot confirm it: the data does not say for {lines}.", lines=unknown)]
    return [t.plain("The data marks its vehicles and stops as step-free.")]


def _running(ctx: ChatContext, journey: Journey) -> list[str]:
    t = ctx.t
    if not ctx.network.is_live:
        return [
            t.plain("I have no live data, so I know of no delays. The timetable has it running.")
        ]
    unknown = t.plain("no live data on this run")
    rows = [
        f"{line_label(t, ride.line)}: {punctuality(t, ctx.network, ride.delay) or unknown}"
        for ride in journey.rides
    ]
    alerts = dict.fromkeys(alert_text(t, alert) for ride in journey.rides for alert in ride.alerts)
    return [*rows, *(f"⚠️ {text}" for text in list(alerts)[:MAX_ALERTS])]


def _calls_at(ctx: ChatContext, journey: Journey, stop: PlaceMention | None) -> Markup:
    t, asked = ctx.t, about_lines.places_meant(stop)
    if not asked:
        return about_lines.no_such_stop(t, stop)
    for place, ride in product(asked, journey.rides):
        if not set(place.stops).isdisjoint(ride.stops):
            names = {"line": line_label(t, ride.line), "stop": place_name(t, ctx.network, place)}
            if set(place.stops).isdisjoint(stops_served(ctx.network, ride)):
                return t.html("No: this time, {line} passes {stop} without stopping.", **names)
            return t.html("Yes, {line} stops at {stop}.", **names)
    return t.html(
        "This journey does not call at {stop}.", stop=place_name(t, ctx.network, asked[0])
    )


_OF_RIDES: dict[Topic | None, Callable[[ChatContext, Journey], list[str]]] = {
    Topic.FARE: _fare,
    Topic.STOPS: _stops,
    Topic.CHANGES: _changes,
    Topic.PLATFORM: _platforms,
    Topic.EXIT: _exit,
    Topic.STEP_FREE: _step_free,
    Topic.RUNNING: _running,
    Topic.DELAYS: _running,
}
