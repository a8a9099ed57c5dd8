"""Following a line: each of its operator's alerts, once."""

from datetime import timedelta
from hashlib import sha256
from typing import ClassVar

from markupsafe import Markup
from pydantic import Field

from bot.chat.buttons import new_token
from bot.chat.context import ChatContext, RefusedError
from bot.chat.events import Reply
from bot.chat.registry import Chats, command, special_request, timer
from bot.chat.router import other_chat
from bot.features.reminders.reminder import too_many
from bot.features.reminders.subscription import Subscription
from bot.language.request import Intent, Request
from bot.wording.alerts import MAX_ALERTS, alert_text
from bot.wording.markup import bold, lines, paragraphs
from bot.wording.names import MODE_ICONS
from bot.wording.translator import translatable
from routing import Mode
from routing.planning.runs import line_alerts

MAX_FOLLOWED = 10
CHECK_EVERY = timedelta(minutes=3)
_REMEMBERED = 50  # alerts; one that drops out of the feed for a while is not news when it is back


class FollowedLine(Subscription):
    kind: ClassVar[str] = "followed_line"

    city: str
    name: str  # with the mode, it outlives a feed's ids
    mode: Mode
    told: list[str] = Field(default_factory=list)  # digests of alerts

    def label(self, ctx: ChatContext) -> str:
        line = f"{MODE_ICONS[self.mode]} {self.name}"
        return ctx.t.plain("🔔 Alerts of {line}", line=line)

    def describe(self, ctx: ChatContext) -> Markup:
        city = ctx.cities.get(self.city)
        promise = ctx.t.plain("I will write when its operator puts out an alert.")
        blind = "" if city and city.network.is_live else ctx.t.plain("There is no live data.")
        return lines(bold(self.label(ctx)), promise, blind)

    def resume(self, ctx: ChatContext) -> None:
        self.due_at = ctx.now + CHECK_EVERY


@command(
    "follow",
    works_in=(Chats.PRIVATE,),
    help={Chats.PRIVATE: translatable("<code>/follow {line}</code> — its alerts, as they come")},
    rank=45,
)
async def _command(ctx: ChatContext, words: str) -> list[Reply]:
    return await _request(
        ctx, Request(Intent.LINE, lines=tuple(ctx.city.names.lines(words)), follow=True)
    )


@command("unfollow", works_in=(Chats.PRIVATE,))
async def _unfollow(ctx: ChatContext, words: str) -> list[Reply]:
    return await _request(
        ctx, Request(Intent.LINE, lines=tuple(ctx.city.names.lines(words)), follow=False)
    )


@special_request(lambda request: request.follow is not None)
async def _request(ctx: ChatContext, request: Request) -> list[Reply]:
    if ctx.chat.is_group:
        return [other_chat(ctx)]
    named = dict.fromkeys(
        (line.name, line.mode) for line in map(ctx.network.lines.__getitem__, request.lines)
    )
    if not named:
        raise RefusedError(
            ctx.t.plain("Name a line that I know, as in /follow 12. /line lists them.")
        )
    own = await ctx.session.find(FollowedLine, rider=ctx.sender.id)
    known = {(each.name, each.mode): each for each in own if each.city == ctx.city.name}
    if not request.follow:
        for line in named.keys() & known.keys():
            ctx.session.delete(known[line])
        return ctx.say(ctx.t.html("I will not send you that line's alerts."))
    if len(own) + len(named.keys() - known.keys()) > MAX_FOLLOWED:
        raise RefusedError(too_many(ctx.t, MAX_FOLLOWED))
    replies: list[Reply] = []
    for name, mode in named:
        followed = known.get((name, mode)) or FollowedLine(
            key=new_token(),
            rider=ctx.rider.rider,
            chat=ctx.chat.id,
            city=ctx.city.name,
            name=name,
            mode=mode,
        )
        followed.paused = False
        text = paragraphs(followed.describe(ctx), _news(ctx, followed))
        replies.append(ctx.compose(text, *followed.buttons(ctx)))
    ctx.save_rider()
    return replies


@timer(FollowedLine)
async def _check(ctx: ChatContext, followed: FollowedLine) -> list[Reply]:
    own = await ctx.as_rider(followed.rider or 0)
    news = _news(own, followed)
    return (
        [own.compose(lines(bold(followed.label(own)), news), *followed.buttons(own))]
        if news
        else []
    )


def _news(ctx: ChatContext, followed: FollowedLine) -> Markup:
    """The alerts not yet told. It saves the record, due again."""
    followed.resume(ctx)
    ctx.session.put(followed)
    if (city := ctx.cities.get(followed.city)) is None:
        return Markup()
    own = [
        index
        for index, line in enumerate(city.network.lines)
        if (line.name, line.mode) == (followed.name, followed.mode)
    ]
    by_digest = {
        sha256(repr(sorted(alert.header.items())).encode()).hexdigest()[:12]: alert
        for alert in line_alerts(city.network, own, ctx.now)
    }
    fresh = [digest for digest in by_digest if digest not in followed.told][:MAX_ALERTS]
    followed.told = [*followed.told, *fresh][-max(_REMEMBERED, len(by_digest)) :]
    return lines(*(f"⚠️ {alert_text(ctx.t, by_digest[digest])}" for digest in fresh))
