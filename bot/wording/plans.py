"""The whole reply to a query: what was understood, then the journey or why there is none."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from datetime import datetime

from markupsafe import Markup

from bot.wording.alerts import alert_rows, place_alerts
from bot.wording.journeys import describe_journey, outline
from bot.wording.markup import bold, joined, lines, paragraphs, shorten
from bot.wording.names import MODE_NAMES, line_label, line_name, place_name
from bot.wording.quantities import clock, day_name, distance, full_date
from bot.wording.rides import stops_passed
from bot.wording.tradeoffs import tradeoff
from bot.wording.translator import Translator, translatable
from routing import Filters, Journey, Network, Place, Plan, Point, Preference, Query, Weights
from routing.planning.advice import with_advice
from routing.planning.clocks import time_at
from routing.planning.direct_walks import longest_walk
from routing.planning.walks import is_within_reach

SHORT_WALK_MINUTES = 15

PREFERENCE_NAMES = {
    Preference.BALANCED: translatable("balanced"),
    Preference.FAST: translatable("fastest"),
    Preference.CHEAP: translatable("cheapest"),
    Preference.SHORT: translatable("shortest"),
    Preference.FEWEST: translatable("fewest changes"),
}
CRITERION_NAMES = {
    "time": translatable("time"),
    "fare": translatable("fare"),
    "distance": translatable("distance"),
    "transfers": translatable("changes"),
    "walking": translatable("walking"),
}


def describe_plan(
    t: Translator,
    network: Network,
    query: Query,
    plan: Plan,
    now: datetime | None = None,
    *,
    site_names: Mapping[str, str] | None = None,
) -> Markup:
    """With the alternatives as text, for where there are no buttons.

    `site_names` are what to call the "from" and "to" ends that are points.
    """
    named = site_names or {}
    time = network.localise(query.time)
    title = heading(
        t,
        named.get("from") or place_name(t, network, query.origin),
        named.get("to") or place_name(t, network, query.destination),
        honoured(query, plan),
    )
    asked = conditions(t, network, query, now or time, with_time=now is not None or query.arrive_by)
    if not plan.journeys:
        return paragraphs(lines(title, asked), no_journey(t, network, query, plan))
    best, *others = plan.journeys
    best = with_advice(network, query, best)
    options = [
        f"{tradeoff(t, network, other, best, arrive_by=query.arrive_by)} ({outline(t, other)})"
        for other in others
    ]
    return paragraphs(
        lines(title, asked, describe_journey(t, network, best, now or time, query.filters)),
        remarks(t, network, query, plan, best),
        lines(t.plain("Other ways:"), *options) if options else "",
        stops_passed(t, network, best),
    )


def heading(
    t: Translator, origin: str, destination: str, prefer: Preference | Weights | None = None
) -> Markup:
    """The usual preference goes without saying."""
    unusual = prefer is not None and prefer != Preference.BALANCED
    note = preference_name(t, prefer) if prefer and unusual else ""
    return joined(" · ", [bold(f"{origin} → {destination}"), note])


def honoured(query: Query, plan: Plan) -> Preference | Weights | None:
    """With no fares to compare, no journey may be called the cheapest."""
    return None if plan.ignored and isinstance(query.prefer, Preference) else query.prefer


def preference_name(t: Translator, prefer: Preference | Weights) -> str:
    if isinstance(prefer, Preference):
        return t.plain(PREFERENCE_NAMES[prefer])
    weights = asdict(prefer).items()
    return ", ".join(
        f"{t.plain(CRITERION_NAMES[name])} {weight:.3g}" for name, weight in weights if weight
    )


def conditions(
    t: Translator, network: Network, query: Query, now: datetime, *, with_time: bool
) -> Markup:
    """How the time and the options were understood."""
    filters = query.filters
    # "Trams only" avoids every other mode, of which a city has few.
    modes = filters.avoid_modes
    if len(modes) > 1:
        modes &= {line.mode for line in network.lines}
    avoided = [t.plain(MODE_NAMES[mode]) for mode in sorted(modes)]
    avoided += sorted({_avoided_line(t, network, line, filters) for line in filters.avoid_lines})
    parts = [
        asked_time(t, time_at(network, query.timed_end, query.time), now, arrive_by=query.arrive_by)
        if with_time
        else "",
        t.plain("via {stop}", stop=place_name(t, network, query.via)) if query.via else "",
        t.plain("avoiding {what}", what=shorten(", ".join(avoided), 100)) if avoided else "",
        t.plain("on foot") if query.walk_only else "",
        t.plain("step-free") if filters.step_free else "",
        walk_limit(t, filters.max_walk_metres) if filters.max_walk_metres is not None else "",
    ]
    return joined(" · ", parts)


def _avoided_line(t: Translator, network: Network, index: int, filters: Filters) -> str:
    """With its mode, if a line of the same name may still be ridden."""
    line = network.lines[index]
    namesakes = {number for number, each in enumerate(network.lines) if each.name == line.name}
    return line_name(t, line) if namesakes <= filters.avoid_lines else line_label(t, line)


def walk_limit(t: Translator, metres: int) -> str:
    if not metres:
        return t.plain("no walking")
    return t.plain("walks up to {distance}", distance=distance(t, metres))


def remarks(t: Translator, network: Network, query: Query, plan: Plan, journey: Journey) -> Markup:
    notes = _closures(t, network, query, journey)
    if plan.all_night:
        notes.append(t.plain("🌙 It runs all night, so there is no last journey."))
    if not (journey.rides or query.walk_only):
        short = journey.minutes <= SHORT_WALK_MINUTES
        notes.append(t.plain("It is close enough to walk.") if short else "")
        notes.append(outside_timetable(t, network, query.time))
    if plan.ignored:
        notes.append(lacking(t, plan.ignored))
    if plan.unconverted and journey.rides:
        notes.append(no_exchange_rate(t, plan.unconverted))
    if plan.incomplete:
        notes.append(
            t.plain("This search was too large to finish, so there may be a better journey.")
        )
    if isinstance(query.prefer, Weights) and journey.satisfaction is not None:
        notes.append(t.plain("Satisfaction: {score}/100", score=round(journey.satisfaction)))
    return lines(*notes)


def _closures(t: Translator, network: Network, query: Query, journey: Journey | None) -> list[str]:
    """Those at either end, which say why the usual way is not offered."""
    if not network.alerts:
        return []
    times = [
        network.localise(query.time),
        *([journey.departure, journey.arrival] if journey else []),
    ]
    told = [alert for ride in (journey.rides if journey else ()) for alert in ride.alerts]
    closed = (
        (name, alert)
        for end in (query.origin, query.destination)
        for name, alert in place_alerts(t, network, end, min(times), max(times))
        if alert.no_service and alert not in told
    )
    return alert_rows(t, closed)


def lacking(t: Translator, criteria: Iterable[str]) -> str:
    names = ", ".join(t.plain(CRITERION_NAMES.get(name, name)) for name in criteria)
    return t.plain("ℹ️ I cannot compare journeys by {what}: this network has no data.", what=names)


def no_exchange_rate(t: Translator, currencies: Iterable[str]) -> str:
    return t.plain(
        "ℹ️ Fares are in {currencies}, and I know no exchange rate, so another way may cost less.",
        currencies=", ".join(currencies),
    )


def no_journey(
    t: Translator, network: Network, query: Query, plan: Plan, causes: list[str] | None = None
) -> Markup:
    """`causes` are the closures known to be in the way; with None, any at either end may be."""
    if plan.same_place:
        return t.html("That is the same place: you are already there.")
    if query.walk_only:
        longest = distance(t, longest_walk(query.filters))
        return t.html("I found no way on foot of {distance} or less.", distance=longest)
    if notice := outside_timetable(t, network, query.time):
        return notice
    if is_out_of_reach(network, query.origin, query.destination):
        return t.html("There is no stop within walking distance of that location.")
    if closed := _closures(t, network, query, None) if causes is None else causes:
        return lines(t.plain("I found no journey."), *closed)
    if not query.max_transfers:
        return t.html("I found no direct journey.")
    return lines(
        t.plural(
            "I found no journey with at most {count} change.",
            "I found no journey with at most {count} changes.",
            query.max_transfers,
        )
    )


def is_out_of_reach(network: Network, *ends: Place | Point) -> bool:
    """Whether any of them is too far from every stop for the search to walk."""
    return not all(is_within_reach(network, end) for end in ends)


def outside_timetable(t: Translator, network: Network, time: datetime) -> Markup:
    """Nothing, if the timetable covers that day."""
    if network.coverage is None:
        return Markup()
    first, last = network.coverage
    day = network.localise(time).date()
    if first <= day <= last:
        return Markup()
    return t.html(
        "I have no timetable for {day}. Mine covers {first} to {last}.",
        day=full_date(t, day),
        first=full_date(t, first),
        last=full_date(t, last),
    )


def asked_time(t: Translator, time: datetime, now: datetime, *, arrive_by: bool) -> str:
    """In the time's own zone."""
    day = day_name(t, time.date(), now.astimezone(time.tzinfo).date())
    if arrive_by:
        return t.plain("🕒 Arrive by {time} {day}", time=clock(time), day=day)
    return t.plain("🕒 Leave from {time} {day}", time=clock(time), day=day)
