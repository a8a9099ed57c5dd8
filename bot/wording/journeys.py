"""A journey as directions: one summary line, then a numbered step for each leg."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from markupsafe import Markup

from bot.wording.alerts import alert_rows
from bot.wording.markup import bold, joined, lines, paragraphs
from bot.wording.names import (
    line_label,
    line_name,
)
from bot.wording.quantities import (
    clock,
    day_and_clock,
    day_name,
    duration,
    journey_fare,
    minutes_between,
)
from bot.wording.rides import RideWording, crosses_zones
from bot.wording.translator import Translator
from bot.wording.walks import is_a_step, walk_rows
from routing import Filters, Journey, Line, Network, Ride, Walk
from routing.planning.clocks import time_at

_INDENT = "   "
_DAYTIME = range(6, 20)  # the hours in which nearly every line runs
_NO_FILTERS = Filters()


def describe_journey(
    t: Translator, network: Network, journey: Journey, now: datetime, filters: Filters = _NO_FILTERS
) -> Markup:
    alerts = ((line_name(t, ride.line), alert) for ride in journey.rides for alert in ride.alerts)
    wording = RideWording(t, network, journey, now, filters, crosses_zones(network, journey))
    return paragraphs(
        summary(t, network, journey, now),
        lines(*_steps(wording)),
        lines(
            *alert_rows(t, alerts),
            _unknown_hours(t, journey),
            assumed_times(t, (ride.line for ride in journey.rides)),
        ),
    )


def as_told(journey: Journey) -> Journey:
    """Without the walks that go nowhere, as between two stops at one point."""
    legs = tuple(leg for leg in journey.legs if isinstance(leg, Ride) or is_a_step(leg))
    return replace(journey, legs=legs) if 0 < len(legs) < len(journey.legs) else journey


def summary(t: Translator, network: Network, journey: Journey, now: datetime) -> Markup:
    """08:04–08:47 · 43 min · €2.00 · 1 change"""
    estimate = any(ride.headway for ride in journey.rides)
    leaves = time_at(network, journey.legs[0].origin, journey.departure)
    arrives = time_at(network, journey.legs[-1].destination, journey.arrival)
    start, end = day_and_clock(t, leaves, now), clock(arrives, estimate=estimate)
    if arrives.date() != leaves.date():
        end = f"{day_name(t, arrives.date(), now.astimezone(arrives.tzinfo).date())} {end}"
    times = f"{start}–{end}"
    length = duration(t, max(1, minutes_between(journey.departure, journey.arrival)))
    parts = [bold(times), t.plain("about {duration}", duration=length) if estimate else length]
    if journey.rides:
        parts += [journey_fare(t, network, journey), changes(t, journey.transfers)]
        parts.append(t.plain("local times") if crosses_zones(network, journey) else "")
    else:
        parts.append(t.plain("on foot"))
    return joined(" · ", parts)


def outline(t: Translator, journey: Journey) -> str:
    """🚌 12 › 🚊 4"""
    return " › ".join(line_label(t, ride.line) for ride in journey.rides) or "🚶"


def changes(t: Translator, count: int) -> str:
    return t.plural("{count} change", "{count} changes", count) if count else t.plain("direct")


def _steps(wording: RideWording) -> Iterator[Markup]:
    t, network, legs = wording.t, wording.network, as_told(wording.journey).legs
    ready = None  # at the stop of the next ride, once there has been one
    for number, (leg, following) in enumerate(zip(legs, (*legs[1:], None), strict=True), 1):
        if isinstance(leg, Walk):
            awaited = isinstance(following, Ride) and following.connection_waits
            rows: Sequence[str] = walk_rows(t, network, leg, awaited=awaited)
        else:
            carries_on = isinstance(following, Ride) and following.stays_aboard
            rows = wording.rows(leg, ready, carries_on=carries_on)
        ready = leg.arrival if ready or isinstance(leg, Ride) else None
        yield joined(". ", [str(number), joined("\n" + _INDENT, rows)])


def with_unknown_hours(t: Translator, rides: Iterable[Ride]) -> str:
    """The lines of those rides whose source gives them no hours."""
    unknown = (ride.line for ride in rides if ride.line.hours_assumed)
    return ", ".join(dict.fromkeys(line_label(t, line) for line in unknown))


def _unknown_hours(t: Translator, journey: Journey) -> str:
    late = (ride for ride in journey.rides if ride.departure.hour not in _DAYTIME)
    names = with_unknown_hours(t, late)
    return names and t.plain("⚠️ {lines}: I do not know if it runs at this hour.", lines=names)


def assumed_times(t: Translator, ridden: Iterable[Line]) -> str:
    bases = {line.times_assumed_from for line in ridden}
    if "stops" in bases:
        return t.plain("⚠️ Times are guessed from the number of stops: a long hop takes far longer.")
    return t.plain("ℹ️ Times are estimated from distances.") if "distance" in bases else ""
