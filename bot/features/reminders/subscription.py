"""What standing reminders and followed lines share: they last until paused or cancelled."""

from abc import ABC, abstractmethod
from typing import ClassVar, Literal

from markupsafe import Markup

from bot.chat.buttons import Action, Choice, Row
from bot.chat.context import ChatContext
from bot.chat.events import ChatClosed, Reply, Toast
from bot.chat.registry import TIMERS, button, event
from bot.storage import Record
from bot.wording.markup import lines


class Subscription(Record, ABC):
    paused: bool = False

    @abstractmethod
    def label(self, ctx: ChatContext) -> str:
        """For its button in the list."""

    @abstractmethod
    def describe(self, ctx: ChatContext) -> Markup: ...

    @abstractmethod
    def resume(self, ctx: ChatContext) -> None:
        """Sets when it is next due."""

    async def stop(self, ctx: ChatContext) -> None:
        """Takes back whatever it has set in motion."""

    def speak_of(self, ctx: ChatContext) -> None:
        """Lets the words that follow change it."""

    def buttons(self, ctx: ChatContext) -> list[Row]:
        t, action = ctx.t, Manage(kind=self.kind, key=self.key)
        switch = (
            Choice(t.plain("▶️ Resume"), action, "resume")
            if self.paused
            else Choice(t.plain("⏸ Pause"), action, "pause")
        )
        return [[switch, Choice(t.plain("Cancel reminder"), action, "cancel")]]


class Manage(Action, frozen=True):
    """Its option is a verb; with none, it shows the subscription."""

    do: Literal["subscription"] = "subscription"
    kind: str
    key: str
    personal: ClassVar[bool] = True
    any_city: ClassVar[bool] = True


async def subscriptions(ctx: ChatContext, rider: int) -> list[Subscription]:
    models = (each.model for each in TIMERS.values() if issubclass(each.model, Subscription))
    return [found for model in models for found in await ctx.session.find(model, rider=rider)]


@button(Manage)
async def _manage(ctx: ChatContext, action: Manage) -> list[Reply]:
    found: Subscription | None = await ctx.session.get(TIMERS[action.kind].model, action.key)
    if found is None:
        return [Toast(ctx.t.plain("That reminder is no longer set."))]
    if ctx.option in ("pause", "cancel"):
        await found.stop(ctx)
        found.paused, found.due_at = True, None
    elif ctx.option == "resume":
        found.paused = False
        found.resume(ctx)
    if ctx.option == "cancel":
        ctx.session.delete(found)
        return ctx.say(ctx.t.html("Reminder cancelled."))
    if not ctx.option:
        found.speak_of(ctx)
    ctx.session.put(found)
    paused = ctx.t.plain("⏸ It is paused.") if found.paused else ""
    return ctx.say(lines(found.describe(ctx), paused), *found.buttons(ctx))


@event(ChatClosed)
async def _on_blocked(ctx: ChatContext, closed: ChatClosed) -> list[Reply]:
    for each in await subscriptions(ctx, closed.chat.id):
        ctx.session.delete(each)
    return []
