"""What the rider reads: the message that follows them, and the few that call on them to act."""

from datetime import datetime, timedelta

from markupsafe import Markup

from bot.chat.context import ChatContext
from bot.features.go.course import AT_THE_POLE_METRES
from bot.features.go.guide import Guide
from bot.features.go.progress import Progress, Trouble
from bot.features.go.timing import Timed
from bot.places.location import Location
from bot.wording.calls import booking, platform
from bot.wording.markup import bold, joined, lines, paragraphs
from bot.wording.names import headsign_name, stop_name
from bot.wording.quantities import clock, day_and_clock, distance, duration, minutes_between
from routing.planning.clocks import time_at
from routing.planning.runs import RunCall

LEAVE_WARNING = timedelta(minutes=1)
ALIGHT_WARNING = timedelta(minutes=3)  # of a long last hop
STOPS_NAMED = 4
TOO_FAR = "too far"  # the name of a call to act


def status(ctx: ChatContext, guide: Guide, progress: Progress) -> Markup:
    t, stages = ctx.t, progress.stages
    if progress.has_arrived:
        return lines(the_end(ctx, guide))
    estimate = any(each.stage.headway or each.stage.slip_seconds for each in stages)
    head = t.html(
        "<b>🧭 To {place}</b> · there at {time}",
        place=ctx.title(guide.destination),
        time=clock(_arrival(ctx, guide, progress), estimate=estimate),
    )
    if not stages:
        now = t.html("🚶 Walk to <b>{place}</b>.", place=ctx.title(guide.destination))
    elif guide.aboard:
        now = _riding(ctx, stages, progress.passed)
    else:
        now = _going_to_board(ctx, guide, stages[0])
    later = [t.html("Then {ride}", ride=_ride(ctx, each)) for each in stages[1:]]
    if stages and guide.last_walk_seconds:
        later.append(t.html("Then 🚶 {duration}", duration=_minutes(ctx, guide.last_walk_seconds)))
    return paragraphs(head, now, lines(*later), _basis(ctx, guide, stages))


def the_end(ctx: ChatContext, guide: Guide) -> str:
    place = ctx.title(guide.destination)
    return ctx.t.plain("🏁 {place}: that is the end of the journey.", place=place)


def platform_changes(ctx: ChatContext, guide: Guide, progress: Progress) -> list[Markup]:
    """Of the rides still to be boarded. Each change is given once."""
    news = []
    for timed in progress.stages[int(guide.aboard) :]:
        stage, now_at = timed.stage, ctx.network.stops[timed.boarding.stop].platform
        if now_at and stage.platform not in (None, now_at) and not stage.stays_aboard:
            text = ctx.t.plain("🔔 {line} has changed its platform.", line=stage.line)
            news.append(lines(bold(text), _ride(ctx, timed)))
        stage.platform = now_at
    return news


def call_to_act(ctx: ChatContext, guide: Guide, progress: Progress) -> tuple[str, Markup] | None:
    """What they must do just now, if anything, under a name by which it is said only once."""
    if not progress.stages:
        return None
    t, first = ctx.t, progress.stages[0]
    is_time = ctx.now >= first.leave_at - LEAVE_WARNING
    if guide.aboard:
        is_last_hop = progress.passed == first.stage.run.alight - 1
        if is_last_hop and ctx.now >= alight_warning(first) and not _carries_on(progress.stages):
            stop = _name(ctx, first.alighting).removesuffix(".")
            text = t.html("🔔 <b>Get off at the next stop: {stop}.</b>", stop=stop)
            then = [t.html("Then {ride}", ride=_ride(ctx, each)) for each in progress.stages[1:2]]
            return "alight", lines(text, _to_stop_it(ctx, first), *then)
    elif progress.too_far_metres:
        warning = t.plain(
            "⚠️ You are {distance} from {stop}: too far to walk in time for {line} at {time}.",
            distance=distance(t, progress.too_far_metres),
            stop=_name(ctx, first.boarding),
            line=first.stage.line,
            time=_clock(ctx, first, first.boarding, first.boarding.departure),
        )
        return TOO_FAR, bold(warning)
    elif is_time and guide.left_stage is None:
        is_there = _is_at_stop(ctx, guide, first) or ctx.now >= first.boarding.departure
        if is_there:
            return "leave", Markup()  # nor later, when the vehicle carries them from the stop
        return "leave", t.html("🔔 <b>Leave now</b> for {ride}", ride=_ride(ctx, first))
    return None


def alight_warning(riding: Timed) -> datetime:
    return riding.alighting.arrival - ALIGHT_WARNING


def bad_news(ctx: ChatContext, progress: Progress, *, is_kept: bool = False) -> Markup:
    """`is_kept`: the new way still takes the run that was in trouble."""
    assert progress.trouble
    assert progress.troubled
    t, stage, line = ctx.t, progress.troubled, progress.troubled.line
    match progress.trouble:
        case Trouble.GONE:
            text = t.plain(
                "⚠️ {line} will not get you to {stop}.", line=line, stop=ctx.title(stage.alights_at)
            )
            if stage.seen_aboard and not progress.stages:
                return lines(bold(text), t.plain("If you are on it, get off at its next stop."))
        case Trouble.NOT_ABOARD:
            text = t.plain("⚠️ It seems that you are not on {line}.", line=line)
        case Trouble.CONNECTION if is_kept:
            text = t.plain("⚠️ The change to {line} is tight now.", line=line)
        case Trouble.CONNECTION:
            text = t.plain("⚠️ Your connection to {line} is gone.", line=line)
        case Trouble.MISSED_VEHICLE:
            text = t.plain("⚠️ It seems that {line} has left without you.", line=line)
        case Trouble.STRAYED:
            text = t.plain("⚠️ You are far from the route of {line}.", line=line)
            advice = t.plain("If you are on another vehicle, get off at its next stop.")
            return lines(bold(text), advice)
        case Trouble.OTHER_VEHICLE:
            other = progress.stages[0]
            text = t.plain(
                "⚠️ It seems that you are on {line} towards {headsign}, which is not in your plan.",
                line=other.stage.line,
                headsign=_headsign(ctx, other),
            )
        case Trouble.EARLIER_VEHICLE:
            text = t.plain("It seems that you are on an earlier {line}.", line=line)
        case Trouble.SAID_MISSED | Trouble.ASKED:
            text = t.plain("All right: you are not taking that {line}.", line=line)
        case Trouble.REPORTED:
            text = t.plain("All right, I have planned again.")
        case Trouble.MISSED_STOP:
            text = t.plain(
                "⚠️ It seems that you have gone past {stop}.", stop=ctx.title(stage.alights_at)
            )
    return bold(text)


def still_following(ctx: ChatContext) -> str:
    return ctx.t.plain("I am following this journey, and will tell you when to get off.")


def assumption(ctx: ChatContext, start: Location | None) -> str:
    if start is None:
        return ""
    text = ctx.t.plain("I take you to be at {stop}.", stop=ctx.title(start))
    advice = ctx.t.plain("If you are not, send me your location.")
    return f"{text} {advice}" if ctx.network.has_coordinates else text


def new_way(ctx: ChatContext, guide: Guide, progress: Progress) -> Markup:
    t, stages = ctx.t, list(progress.stages)
    steps = [_get_off(ctx, stages.pop(0))] if guide.aboard and stages else []
    steps += [_ride(ctx, each) for each in stages]
    if guide.last_walk_seconds:
        steps.append(
            t.html(
                "🚶 {duration} to your destination", duration=_minutes(ctx, guide.last_walk_seconds)
            )
        )
    time = day_and_clock(t, _arrival(ctx, guide, progress), ctx.now)
    return lines(t.html("The new way gets you there at {time}:", time=time), *steps)


def _going_to_board(ctx: ChatContext, guide: Guide, first: Timed) -> Markup:
    t, stage = ctx.t, first.stage
    rows: list[str] = []
    is_there = _is_at_stop(ctx, guide, first)
    if not (guide.has_left or is_there):
        rows.append(
            t.html(
                "<b>Leave at {time}</b>, {soon}.",
                time=clock(_local(ctx, first.boarding, first.leave_at)),
                soon=_soon(ctx, first.leave_at),
            )
        )
    if first.walk_seconds and not is_there:
        rows.append(
            t.html(
                "🚶 {duration} to {stop}",
                duration=_minutes(ctx, first.walk_seconds),
                stop=_name(ctx, first.boarding),
            )
        )
    board = t.html(
        "Board <b>{line}</b> towards {headsign} at <b>{stop}</b>",
        line=stage.line,
        headsign=_headsign(ctx, first),
        stop=_name(ctx, first.boarding),
    )
    leaves = first.boarding.departure
    when = f"{_clock(ctx, first, first.boarding, leaves)}, {_soon(ctx, leaves)}"
    return lines(*rows, board, joined(" · ", [when, *_boarding_notes(ctx, first)]))


def _is_at_stop(ctx: ChatContext, guide: Guide, first: Timed) -> bool:
    fix, stop = guide.trusted_fix(ctx.now), ctx.network.stops[first.boarding.stop].point
    return bool(fix and stop and stop.metres_to(fix.point) <= AT_THE_POLE_METRES)


def _boarding_notes(ctx: ChatContext, timed: Timed) -> list[str]:
    t, run, call = ctx.t, timed.run, timed.boarding
    notes = [platform(t, ctx.network.stops[call.stop], run.moved_from)]
    if run.boarding_request and not run.boarding_request.must_book:
        notes.append(t.plain("✋ signal to the driver"))
    if timed.stage.waits:
        notes.append(t.plain("it waits for this connection"))
    requests = run.boarding_request, run.alighting_request
    if request := next((each for each in requests if each and each.must_book), None):
        notes.append(booking(t, request, _local(ctx, call, call.departure), ctx.now))
    return notes


def _to_stop_it(ctx: ChatContext, riding: Timed) -> str:
    request = riding.run.alighting_request
    return ctx.t.plain("✋ tell the driver") if request and not request.must_book else ""


def _riding(ctx: ChatContext, stages: list[Timed], passed: int) -> Markup:
    t, first = ctx.t, stages[0]
    ahead = first.run.calls[passed + 1 : first.stage.run.alight + 1]
    names = [_name(ctx, call) for call in ahead if call.can_alight or call.can_board]
    count = t.plural("{count} stop left", "{count} stops left", len(names))
    if len(names) > STOPS_NAMED:
        names[STOPS_NAMED - 1 : -1] = ["…"]
    counted = not ctx.network.lines[first.run.line].main_stops_only
    return lines(
        t.html("On <b>{line}</b>.", line=first.stage.line),
        t.html("Stay on at {stop}.", stop=names[-1])
        if _carries_on(stages) and names
        else joined(" ", [_get_off(ctx, first), _to_stop_it(ctx, first)]),
        f"{count}: {' › '.join(names)}" if counted and names else "",
    )


def _get_off(ctx: ChatContext, riding: Timed) -> Markup:
    time = _clock(ctx, riding, riding.alighting, riding.alighting.arrival)
    return ctx.t.html(
        "Get off at <b>{stop}</b> at {time}.", stop=_name(ctx, riding.alighting), time=time
    )


def _ride(ctx: ChatContext, timed: Timed) -> Markup:
    if timed.stage.stays_aboard:
        return ctx.t.html(
            "stay on board: it carries on as {line} to {destination}",
            line=timed.stage.line,
            destination=_name(ctx, timed.alighting),
        )
    ride = ctx.t.html(
        "{line} at {time} from {origin} to {destination}",
        line=timed.stage.line,
        time=_clock(ctx, timed, timed.boarding, timed.boarding.departure),
        origin=_name(ctx, timed.boarding),
        destination=_name(ctx, timed.alighting),
    )
    return joined(" · ", [ride, *_boarding_notes(ctx, timed)])


def _basis(ctx: ChatContext, guide: Guide, stages: list[Timed]) -> Markup:
    t = ctx.t
    if guide.trusted_fix(ctx.now):
        return t.html("<i>Following your location.</i>")
    if stages and stages[0].run.is_live:
        text = t.html("<i>Going by live times.</i>")
    else:
        text = t.html("<i>Going by the timetable.</i>")
    if not ctx.network.has_coordinates:
        return text
    if guide.fix:
        return joined(" ", [text, t.html("<i>Your location is too old or too rough to use.</i>")])
    return joined(
        " ", [text, t.html("<i>Share your live location (📎) and I follow you better.</i>")]
    )


def _carries_on(stages: list[Timed]) -> bool:
    return len(stages) > 1 and stages[1].stage.stays_aboard


def _headsign(ctx: ChatContext, timed: Timed) -> str:
    line = ctx.network.lines[timed.run.line]
    return headsign_name(ctx.t, ctx.network, line, timed.stage.headsign)


def _name(ctx: ChatContext, call: RunCall) -> str:
    return stop_name(ctx.t, ctx.network, ctx.network.stops[call.stop])


def _clock(ctx: ChatContext, timed: Timed, call: RunCall, time: datetime) -> str:
    is_estimate = bool(timed.stage.headway or timed.stage.slip_seconds)
    return clock(_local(ctx, call, time), estimate=is_estimate)


def _local(ctx: ChatContext, call: RunCall, time: datetime) -> datetime:
    return time_at(ctx.network, ctx.network.stops[call.stop], time)


def _arrival(ctx: ChatContext, guide: Guide, progress: Progress) -> datetime:
    """On the clock of where the journey ends."""
    if progress.stages:
        return _local(ctx, progress.stages[-1].alighting, progress.arrival)
    if goal := guide.destination.point:
        return time_at(ctx.network, goal, progress.arrival)
    return ctx.network.localise(progress.arrival)


def _soon(ctx: ChatContext, time: datetime) -> str:
    minutes = minutes_between(ctx.now, time)
    return (
        ctx.t.plain("in {duration}", duration=duration(ctx.t, minutes))
        if minutes > 0
        else ctx.t.plain("now")
    )


def _minutes(ctx: ChatContext, seconds: int) -> str:
    return duration(ctx.t, max(1, seconds / 60))
