"""What starts, moves and stops Go: commands, buttons, locations and the clock."""

from bot.chat.buttons import new_token
from bot.chat.context import ChatContext, RefusedError
from bot.chat.events import ChatClosed, LiveLocation, Message, Reply, Send
from bot.chat.queries import StoredQuery
from bot.chat.registry import (
    Chats,
    button,
    command,
    event,
    listener,
    timer,
)
from bot.features.go import following, instructions
from bot.features.go.guide import Fix, Guide, GuideButton
from bot.features.go.other_vehicle import is_doubtful
from bot.features.go.progress import Progress, Trouble
from bot.features.go.reports import missed
from bot.features.journeys.card import tool
from bot.features.journeys.steps import with_journey
from bot.features.reminders.reminder import cancel_reminders_about
from bot.wording.translator import translatable
from routing import Journey


def _can_go(ctx: ChatContext, journey: Journey) -> bool:
    is_near = journey.departure - following.OFFERED_FROM <= ctx.now < journey.arrival
    return is_near and bool(journey.rides) and not ctx.chat.is_group


@tool("go", translatable("Go"), rank=40, offered=_can_go)
async def start(
    ctx: ChatContext, query: StoredQuery, journey: Journey, trip: str = ""
) -> list[Reply]:
    """`trip` is the key of the group's trip that this is the rider's way to."""
    if not _can_go(ctx, journey):
        raise RefusedError(
            ctx.t.plain("I follow a journey with a ride in it, from three hours before it leaves.")
        )
    before = await following.own_guide(ctx)
    ended = (
        await following.end(ctx, before, ctx.t.plain("Ended: you began another journey."))
        if before
        else []
    )
    await cancel_reminders_about(ctx, query.city, journey)
    guide = Guide(
        key=ctx.rider.key,
        rider=ctx.rider.rider,
        chat=ctx.chat.id,
        token=new_token(),
        city=query.city,
        origin=query.origin,
        destination=query.destination,
        preferences=query.preferences,
        free_at=min(ctx.now, journey.departure),
        trip=trip,
    )
    following.follow(ctx, guide, journey)
    ctx.save_rider()  # the messages are worded in the language that their client has now
    if journey.departure - ctx.now <= instructions.LEAVE_WARNING:
        guide.told.append("leave")
    return [*ended, *await following.update(ctx, guide)]


@command(
    "go",
    works_in=(Chats.PRIVATE,),
    help={Chats.PRIVATE: translatable("/go — I follow the journey with you; /stop ends it")},
    rank=25,
)
async def _go(ctx: ChatContext, _words: str) -> list[Reply]:
    if ctx.dialogue.shown is None or ctx.last_query is None:
        return ctx.say(ctx.t.html("Plan a journey first, and then tap Go."))
    return await with_journey(ctx, ctx.dialogue.shown, start)


@command("stop", works_in=(Chats.PRIVATE,))
async def _stop(ctx: ChatContext, _words: str) -> list[Reply]:
    if (guide := await following.own_guide(ctx)) is None:
        return ctx.say(ctx.t.html("I am not following any journey of yours."))
    text = ctx.t.plain("I have stopped following this journey.")
    return [*await following.end(ctx, guide, ctx.t.plain("Ended.")), *ctx.say(text)]


@button(GuideButton)
async def _press(ctx: ChatContext, action: GuideButton) -> list[Reply]:
    guide, ctx.editable = await following.own_guide(ctx), None
    if guide is None or guide.token != action.token:
        raise RefusedError(ctx.t.plain("That journey is over."))
    if ctx.option == "end":
        return await following.end(
            ctx, guide, ctx.t.plain("I have stopped following this journey.")
        )
    if ctx.option == "missed":
        return await missed(ctx, guide)
    if ctx.option == "anew":
        return await _anew(ctx, guide)
    if ctx.option == "hide":
        return [
            *await following.share_arrival(ctx, guide, None),
            *await following.update(ctx, guide),
        ]
    guide.shared_arrival = (
        guide.free_at - following.NOTABLE_DELAY
    )  # out of date, so that it is told
    return await following.update(ctx, guide)


async def _anew(ctx: ChatContext, guide: Guide) -> list[Reply]:
    if guide.aboard or not guide.stages or not guide.trusted_fix(ctx.now):
        raise RefusedError(ctx.t.plain("I do not know where you are now. Send me your location."))
    asked = Progress([], ctx.now, trouble=Trouble.ASKED, troubled=guide.stages[0])
    return await following.replan(ctx.in_city(guide.city), guide, asked)


@listener(rank=10)
async def _location_sent(ctx: ChatContext, message: Message) -> list[Reply] | None:
    """While a journey is followed, a location says how far they have got."""
    if message.location is None or message.venue or ctx.chat.is_group or ctx.question:
        return None
    if (guide := await following.own_guide(ctx)) is None:
        return None
    ctx.dialogue.locate(message.location, ctx.now)
    replies = await _moved(ctx, guide, message)
    if any(isinstance(each, Send) for each in replies):
        return replies
    return [*replies, *ctx.say(ctx.t.html("📍 Got it. The message above follows you."))]


@event(Message)
async def _on_move(ctx: ChatContext, message: Message) -> list[Reply]:
    guide = await following.own_guide(ctx)
    return await _moved(ctx, guide, message) if guide else []


async def _moved(ctx: ChatContext, guide: Guide, message: Message) -> list[Reply]:
    live = message.live or LiveLocation(taken_at=ctx.now)
    if message.location is None or (guide.fix and live.taken_at < guide.fix.taken_at):
        return []
    fix = Fix(point=message.location, taken_at=live.taken_at, accuracy_metres=live.accuracy_metres)
    before = guide.fix
    if live.ended:  # the last one goes stale by itself
        return await following.update(ctx, guide)
    city = ctx.cities.get(guide.city)
    if message.live and before and city and not guide.doubted_fix:
        guide.doubted_fix = is_doubtful(city.network, guide, before, fix)
        if guide.doubted_fix:
            return await following.update(ctx, guide)
    guide.fix, guide.doubted_fix = fix, False
    return await following.update(ctx, guide, before)


@timer(Guide)
async def _tick(ctx: ChatContext, guide: Guide) -> list[Reply]:
    async with ctx.private_chat(int(guide.key)) as own:
        return await following.update(own, guide)


@event(ChatClosed)
async def _on_blocked(ctx: ChatContext, closed: ChatClosed) -> list[Reply]:
    if guide := await ctx.session.get(Guide, str(closed.chat.id)):
        ctx.session.delete(guide)
    return []
