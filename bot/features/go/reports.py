"""What a rider on Go says of how it is going, which outweighs the clock."""

from dataclasses import replace
from datetime import datetime, timedelta

from bot.chat.buttons import Choice
from bot.chat.context import ChatContext, RefusedError
from bot.chat.dialogue import Draft, Purpose, Role
from bot.chat.drafts import note_ignored, query_of
from bot.chat.events import Reply, Send
from bot.chat.registry import INTENTS, purpose, special_request
from bot.chat.which_place import proceed
from bot.features.go import following, instructions
from bot.features.go.guide import Guide, GuideButton, Stage
from bot.features.go.progress import EARLY_RUNNING, Progress, Trouble, advance, past_their_stop
from bot.features.go.timing import slip, timed_stage
from bot.features.journeys.requests import journey_draft
from bot.language.request import Intent, Request
from bot.wording.markup import paragraphs
from bot.wording.quantities import duration
from routing.planning.runs import find_run

_NEW_END = "go_new_end"  # the purpose of a draft
_NOT_COME_WAIT = timedelta(minutes=3)
_EARLIEST_BOARDING = timedelta(minutes=30)  # before setting off; any sooner is some other journey
_WORDS_OF_A_NAME = 3


@special_request(lambda request: request.missed and request.intent is Intent.FOLLOW_UP)
async def _says_missed(ctx: ChatContext, request: Request) -> list[Reply]:
    guide = await following.own_guide(ctx)
    if guide is None:
        return await INTENTS[request.intent](ctx, request)
    last = [guide.left_stage] if guide.left_stage else []
    named = _named(ctx, guide, request, [*guide.stages[:1], *last])
    means_last = named is not None and named is guide.left_stage
    return await missed(ctx, guide, means_last=means_last)


@special_request(lambda request: request.not_come and request.intent is Intent.FOLLOW_UP, rank=10)
async def _says_not_come(ctx: ChatContext, _request: Request) -> list[Reply] | None:
    """By the clock alone they are taken to have boarded."""
    guide = await following.own_guide(ctx)
    if guide is None or not guide.aboard or guide.stages[0].seen_aboard:
        return None
    timed = timed_stage(ctx.in_city(guide.city).network, guide.stages[0])
    if timed is None or timed.run.is_live:
        return await missed(ctx, guide)  # the operator has it gone
    slip(timed, ctx.now + _NOT_COME_WAIT - timed.boarding.departure)
    guide.aboard, guide.told = False, ["leave"]
    text = ctx.t.plain(
        "I take {line} to be late. Tell me again if it does not come.", line=timed.stage.line
    )
    return [ctx.compose(text), *await following.update(ctx, guide)]


async def missed(ctx: ChatContext, guide: Guide, *, means_last: bool = False) -> list[Reply]:
    """By the clock alone, they may be taken to be aboard, or even to have got off again."""
    has_not_boarded_since = not guide.stages or guide.stages[0].stays_aboard
    if guide.left_stage and (means_last or has_not_boarded_since):
        guide.stages.insert(0, guide.left_stage)
    if not guide.stages:
        return await following.update(ctx, guide)
    ctx, guide.aboard = ctx.in_city(guide.city), False
    run = find_run(ctx.network, guide.stages[0].run)
    leaves = run.calls[guide.stages[0].run.board].departure if run else ctx.now
    return await _plan_later(ctx, guide, leaves + timedelta(seconds=1))


async def _plan_later(ctx: ChatContext, guide: Guide, not_before: datetime) -> list[Reply]:
    """Without their next ride."""
    progress = Progress([], ctx.now, trouble=Trouble.SAID_MISSED, troubled=guide.stages[0])
    return await following.replan(ctx, guide, progress, not_before=not_before)


@special_request(lambda request: request.missed_stop and request.intent is Intent.FOLLOW_UP)
async def _says_missed_stop(ctx: ChatContext, _request: Request) -> list[Reply]:
    guide = await following.own_guide(ctx)
    if guide and (progress := _carried_on(ctx.in_city(guide.city), guide)):
        return await following.replan(ctx.in_city(guide.city), guide, progress)
    return await _ask_next_stop(ctx)


@special_request(lambda request: request.wrong_vehicle and request.intent is Intent.FOLLOW_UP)
async def _says_wrong_vehicle(ctx: ChatContext, _request: Request) -> list[Reply]:
    guide = await following.guide_spoken_of(ctx)
    ended = await following.end(ctx, guide, ctx.t.plain("Ended.")) if guide else []
    return [*ended, *await _ask_next_stop(ctx)]


async def _ask_next_stop(ctx: ChatContext) -> list[Reply]:
    if (query := ctx.last_query) is None:
        return ctx.say(ctx.t.html("Get off at the next stop, and tell me where you are going."))
    prompt = ctx.t.html("Get off at the next stop. <b>Which stop is that?</b>")
    draft = Draft.journey(destination=query.destination)
    return await proceed(ctx, draft.model_copy(update={"prompt": str(prompt)}))


def _carried_on(ctx: ChatContext, guide: Guide) -> Progress | None:
    """On the ride whose stop was due nearest to now, unless they were seen to board the next."""
    riding = guide.stages[:1] if guide.aboard else []
    left = [] if any(each.seen_aboard for each in riding) else [guide.left_stage]
    stage = min(filter(None, riding + left), key=lambda s: abs(s.arrival - ctx.now), default=None)
    timed = timed_stage(ctx.network, stage) if stage else None
    if timed is None or timed.stage.run.alight == len(timed.run.calls) - 1:
        return None
    return past_their_stop(timed, max(timed.passed_by(ctx.now), timed.stage.run.alight), ctx.now)


@special_request(
    lambda request: request.aboard and request.intent is Intent.FOLLOW_UP and not request.late,
    rank=10,
)
async def _says_aboard(ctx: ChatContext, request: Request) -> list[Reply]:
    if (guide := await following.own_guide(ctx)) is None:
        return ctx.say(ctx.t.html("I am not following any journey of yours."))
    ctx, left = ctx.in_city(guide.city), guide.left_stage
    likeliest = [*guide.stages[:1], *filter(None, [left]), *guide.stages[1:]]
    is_named = request.lines or request.modes
    stage = _named(ctx, guide, request, likeliest) if is_named else next(iter(likeliest), None)
    if stage is None or (timed := timed_stage(ctx.network, stage)) is None:
        raise RefusedError(ctx.t.plain("I do not know where you are now. Send me your location."))
    early = timed.boarding.departure - ctx.now
    is_late_boarding = request.just_boarded and not stage.seen_aboard
    if stage is left:
        _back_aboard(guide)
        still_on = max(ctx.now + _NOT_COME_WAIT - timed.alighting.arrival, timedelta())
        slip(timed, -early if is_late_boarding else still_on)
    elif guide.aboard and stage is guide.stages[0] and not is_late_boarding:
        stage.seen_aboard = True
    else:
        if early > _EARLIEST_BOARDING and not guide.has_left:
            return _standing_by(ctx, guide)
        guide.stages, guide.told = guide.stages[guide.stages.index(stage) :], ["leave"]
        guide.aboard = guide.has_left = stage.seen_aboard = True
        stage.is_earlier |= early - timedelta(seconds=stage.slip_seconds) > EARLY_RUNNING
        timed = timed_stage(ctx.network, stage) or timed
        timed = slip(timed, ctx.now - timed.boarding.departure)
        if early > timedelta(minutes=1) and len(guide.stages) > 1:  # so may be their connection
            sooner = Progress([timed], ctx.now, stage.run.board, Trouble.REPORTED, stage)
            return await following.replan(ctx, guide, sooner)
    return await _update_and_answer(ctx, guide)


@special_request(lambda request: request.late and request.intent is Intent.FOLLOW_UP, rank=10)
async def _says_late(ctx: ChatContext, request: Request) -> list[Reply] | None:
    guide, late = await following.guide_spoken_of(ctx), request.late
    if guide is None or late is None:
        return None
    ctx, left = ctx.in_city(guide.city), guide.left_stage
    named = _named(ctx, guide, request, guide.stages)
    is_of_another = (request.line_name or request.modes) and not named
    if is_of_another and not (left and _named(ctx, guide, request, [left])):
        return _standing_by(ctx, guide)
    if left and not (guide.aboard or left.seen_off or named):
        _back_aboard(guide)
    stage = named or next(iter(guide.stages), None)
    if stage is None or (timed := timed_stage(ctx.network, stage)) is None:
        return _standing_by(ctx, guide)
    if not (guide.aboard or named):
        if guide.left_stage:
            guide.free_at += late
            return await _update_and_answer(ctx, guide)
        return await _plan_later(ctx, guide, timed.leave_at + late)
    if timed.run.is_live:
        return await _update_and_answer(ctx, guide)
    timed = slip(timed, late - timedelta(seconds=stage.slip_seconds))
    is_guessed_aboard = guide.aboard and named is guide.stages[0] and not stage.seen_aboard
    if is_guessed_aboard and timed.boarding.departure > ctx.now:  # so it has yet to reach them
        guide.aboard, guide.told = False, ["leave"]
    text = ctx.t.plain(
        "I take {line} to be {duration} late. If you have missed it, tap “I missed it”.",
        line=timed.stage.line,
        duration=duration(ctx.t, late.total_seconds() / 60),
    )
    return [ctx.compose(text), *await following.update(ctx, guide)]


def _back_aboard(guide: Guide) -> None:
    """The ride that the clock had them leave."""
    assert guide.left_stage
    guide.stages.insert(0, guide.left_stage)
    guide.left_stage, guide.aboard, guide.told = None, True, ["leave"]


def _named(ctx: ChatContext, guide: Guide, request: Request, stages: list[Stage]) -> Stage | None:
    """The first whose line or mode the request names."""
    network = ctx.in_city(guide.city).network
    for stage in stages:
        run = find_run(network, stage.run)
        if run and (run.line in request.lines or network.lines[run.line].mode in request.modes):
            return stage
    return None


def _names_a_new_end(request: Request) -> bool:
    if request.when or request.question or request.remind or request.repeat or request.via:
        return False
    if request.got_off:
        return request.origin is not None
    return request.correction and not request.origin and bool(request.destination or request.place)


@special_request(
    lambda request: request.intent in (Intent.JOURNEY, Intent.PLACE) and _names_a_new_end(request),
    rank=20,
)
async def _says_new_end(ctx: ChatContext, request: Request) -> list[Reply] | None:
    guide = await following.guide_spoken_of(ctx)
    if not (guide and guide.stages and ctx.last_query):
        return None
    draft = journey_draft(ctx, replace(request, correction=True))
    details = {"got_off": request.got_off}
    return await proceed(ctx, draft.model_copy(update={"purpose": _NEW_END, "details": details}))


@purpose(_NEW_END, here=Role.ORIGIN)
async def _go_by_new_end(ctx: ChatContext, draft: Draft) -> list[Reply]:
    query, guide = query_of(ctx, draft), await following.guide_spoken_of(ctx)
    is_here = guide and guide.city == query.city
    progress = advance(ctx.network, guide, ctx.now) if guide and is_here else None
    if not (guide and guide.stages and guide.has_left and progress):
        is_outdated = guide and not guide.has_left and guide.destination != query.destination
        ended = await following.give_up(ctx, guide) if guide and is_outdated else []
        card = await proceed(ctx, draft.model_copy(update={"purpose": Purpose.JOURNEY}))
        return [*ended, *card]
    ctx.dialogue.query, ctx.editable, replies = query, None, list[Reply]()
    if query.destination != guide.destination and guide.trip:  # the group's goal is not theirs now
        replies, guide.trip = await following.share_arrival(ctx, guide, None), ""
    guide.destination, guide.preferences = query.destination, query.preferences
    if draft.details["got_off"]:
        guide.origin, guide.free_at, guide.aboard = query.origin, ctx.now, False
        progress = progress._replace(stages=[])
    progress = progress._replace(trouble=Trouble.REPORTED, troubled=guide.stages[0])
    return [*replies, *await following.replan(ctx, guide, progress)]


def _asks_nothing_else(request: Request) -> bool:
    """Such as "stop", "ok" or "wake me before my stop"."""
    if request.remind:
        is_bare = not (request.when or request.repeat or request.changes_reminder)
        return request.intent is Intent.FOLLOW_UP and is_bare
    return request.intent in (Intent.CANCEL, Intent.CHATTER, Intent.UNKNOWN)


@special_request(_asks_nothing_else, rank=20)
async def _says_something_else(ctx: ChatContext, request: Request) -> list[Reply] | None:
    guide = await following.guide_spoken_of(ctx)
    if guide is None or (request.remind and not (guide.has_left or guide.replans)):
        return None
    if request.intent is Intent.UNKNOWN and ctx.message:
        if len(ctx.message.text.split()) <= _WORDS_OF_A_NAME:
            return None
        note_ignored(ctx, [ctx.message.text])
    return _standing_by(ctx, guide)


def _standing_by(ctx: ChatContext, guide: Guide) -> list[Reply]:
    text = paragraphs(instructions.still_following(ctx), following.status_now(ctx, guide) or "")
    return ctx.say(text, [Choice(ctx.t.plain("End"), GuideButton(token=guide.token), "end")])


async def _update_and_answer(ctx: ChatContext, guide: Guide) -> list[Reply]:
    """An edit of a message further up is no answer."""
    replies = await following.update(ctx, guide)
    if any(isinstance(each, Send) for each in replies) or not await following.own_guide(ctx):
        return replies
    return [*replies, *_standing_by(ctx, guide)]
