"""The library's bot, behind the few calls that the service makes."""

import asyncio
import logging
import warnings
from collections.abc import Awaitable, Callable, Mapping, Sequence
from functools import partial
from typing import Any, NoReturn

import telegram
from telegram.constants import ChatMemberStatus
from telegram.ext import AIORateLimiter, ExtBot
from telegram.warnings import PTBUserWarning

from bot.settings import Settings
from bot.telegram.errors import (
    MigratedError,
    RefusedError,
    SetupError,
    TelegramError,
    UnreachableError,
    patiently,
)
from bot.telegram.objects import ChatMember
from bot.telegram.requests import Requests
from bot.telegram.updates import UPDATE_TYPES, Incoming, read_update

logger = logging.getLogger(__name__)

LONG_POLL_SECONDS = 25
IDLE_PAUSE_SECONDS = 0.01  # lest a server that answers at once with nothing be asked in a spin

Receiver = Callable[[Incoming], Awaitable[None]]


class Client:
    """Has no `Updater`: that acknowledges an update before anything has stored it."""

    def __init__(self, settings: Settings, receive: Receiver) -> None:
        self.bot = _new_bot(settings)
        self._receive = receive

    async def start(self) -> None:
        warnings.filterwarnings("ignore", ".* instead of 'Bot.do_api_request", PTBUserWarning)
        await patiently(self.bot.initialize)

    async def close(self) -> None:
        await self.bot.shutdown()

    @property
    def username(self) -> str:
        return self.bot.username

    @property
    def has_inline_mode(self) -> bool:
        return bool(self.bot.supports_inline_queries)

    async def is_member(self, chat: int, rider: int) -> bool:
        if rider < 0:  # the group itself, or a channel
            return True
        try:
            member = await patiently(lambda: self.bot.get_chat_member(chat, rider), attempts=4)
        except TelegramError:
            return True
        return not ChatMember.model_validate(member.to_dict()).has_left

    async def is_admin(self, chat: int, rider: int) -> bool:
        if rider < 0:  # only an admin can speak as the group; anyone can as their own channel
            return rider == chat
        try:
            return await self._holds_office(chat, rider)
        except (RefusedError, UnreachableError, MigratedError):
            return False

    async def _holds_office(self, chat: int, rider: int) -> bool:
        try:
            member = await patiently(lambda: self.bot.get_chat_member(chat, rider), attempts=4)
        except RefusedError:  # it is only guaranteed to work for a bot that is itself an admin
            admins = await patiently(lambda: self.bot.get_chat_administrators(chat), attempts=4)
            return any(admin.user.id == rider for admin in admins)
        return member.status in {ChatMemberStatus.OWNER, ChatMemberStatus.ADMINISTRATOR}

    async def process(self, data: Any) -> None:
        """Takes an update's JSON, and returns once the update may be acknowledged."""
        try:
            incoming = read_update(data, self.bot)
        except Exception:
            logger.exception("Skipped an update that cannot be read")
        else:
            if incoming:
                await self._receive(incoming)

    async def poll(self) -> NoReturn:
        """The next request acknowledges a batch, so it is not made until the batch is stored."""
        offset = None
        while True:
            last_id = await patiently(partial(self._take_batch, offset))
            # Ids restart at random after a quiet week: an old offset could swallow the new ones.
            offset = None if last_id is None else last_id + 1
            if last_id is None:
                await asyncio.sleep(IDLE_PAUSE_SECONDS)

    async def _take_batch(self, offset: int | None) -> int | None:
        """The id of its last update, if it has any."""
        asked = {"offset": offset, "timeout": LONG_POLL_SECONDS, "allowed_updates": UPDATE_TYPES}
        batch = await self.bot.do_api_request("getUpdates", asked)
        await asyncio.gather(*map(self.process, batch))
        return int(batch[-1]["update_id"]) if batch else None

    async def use_polling(self) -> None:
        await patiently(self.bot.delete_webhook)

    async def use_webhook(self, url: str, secret: str) -> None:
        try:
            await patiently(
                lambda: self.bot.set_webhook(url, secret_token=secret, allowed_updates=UPDATE_TYPES)
            )
        except RefusedError:
            raise SetupError(
                "Telegram refused HUANCHENG_WEBHOOK_URL: it must be a public https:// address "
                "on port 443, 80, 88 or 8443."
            ) from None

    async def set_menu(
        self, commands: Sequence[tuple[str, str]], *, language: str | None, group: bool
    ) -> None:
        """A menu with no language is shown to everyone whose language has none."""
        scope = (
            telegram.BotCommandScopeAllGroupChats() if group else telegram.BotCommandScopeDefault()
        )
        await patiently(lambda: self.bot.set_my_commands(commands, scope, language))

    async def describe(self, texts: Mapping[str | None, tuple[str, str]]) -> None:
        """Sets the profile's line and the empty chat's text, by language; None is the default.

        Either is left alone if the operator has written their own.
        """
        bot = self.bot
        short = (await patiently(bot.get_my_short_description)).short_description
        long = (await patiently(bot.get_my_description)).description
        for language, (line, text) in texts.items():
            if short in ("", texts[None][0]):
                await patiently(partial(bot.set_my_short_description, line, language))
            if long in ("", texts[None][1]):
                await patiently(partial(bot.set_my_description, text, language))


async def check_token(settings: Settings) -> None:
    bot = _new_bot(settings)
    try:
        await patiently(bot.initialize)
    finally:
        await bot.shutdown()


def _new_bot(settings: Settings) -> ExtBot[int]:
    url = f"{str(settings.api_url).rstrip('/')}/bot"
    # The overall limit only: the limiter's waits for a group or a 429 would stall every chat.
    limiter = AIORateLimiter(settings.send_rate, group_max_rate=0)
    return ExtBot(
        settings.bot_token.get_secret_value(),
        base_url=url,
        request=Requests(url),
        get_updates_request=Requests(url, LONG_POLL_SECONDS),
        rate_limiter=limiter if settings.send_rate else None,
    )
