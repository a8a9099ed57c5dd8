"""The running python-telegram-bot application, behind the few calls that the service makes."""

import logging
from collections.abc import Awaitable, Callable, Sequence
from typing import Any

import telegram
from telegram.constants import ChatMemberStatus
from telegram.ext import AIORateLimiter, Application, ExtBot, TypeHandler
from telegram.request import HTTPXRequest

from bot.settings import Settings
from bot.telegram.errors import (
    MigratedError,
    RefusedError,
    SetupError,
    UnreachableError,
)
from bot.telegram.events import UPDATE_TYPES, Incoming, read_update
from bot.telegram.retries import patiently

logger = logging.getLogger(__name__)

LONG_POLL_SECONDS = 25
TIMEOUT_SECONDS = 10

Receiver = Callable[[Incoming], Awaitable[None]]


class _Bot(ExtBot[int]):
    async def get_raw_updates(self, offset: int | None) -> Any:
        """`get_updates` would fail the whole batch, for ever, over one that it cannot parse."""
        data = {"offset": offset, "timeout": LONG_POLL_SECONDS, "allowed_updates": UPDATE_TYPES}
        return await self._post(
            "getUpdates", data, read_timeout=LONG_POLL_SECONDS + TIMEOUT_SECONDS
        )


class Client:
    """Has no `Updater`: that acknowledges an update before anything has stored it."""

    def __init__(self, settings: Settings, receive: Receiver) -> None:
        self.bot = _Bot(
            settings.bot_token.get_secret_value(),
            base_url=_base_url(settings),
            request=HTTPXRequest(
                read_timeout=TIMEOUT_SECONDS,
                write_timeout=TIMEOUT_SECONDS,
                pool_timeout=TIMEOUT_SECONDS,
            ),
            # The overall limit only. Its waits for a 429 or a group would stall every chat.
            rate_limiter=AIORateLimiter(settings.send_rate, group_max_rate=0)
            if settings.send_rate
            else None,
        )
        self._receive = receive
        builder = Application.builder().bot(self.bot).updater(None).job_queue(None)
        self._application = builder.build()
        self._application.add_handler(TypeHandler(telegram.Update, self._on_update))

    async def start(self) -> None:
        await patiently(self._application.initialize)

    async def close(self) -> None:
        await self._application.shutdown()
        await self.bot.shutdown()  # the application skips this if it never got going

    @property
    def username(self) -> str:
        return self.bot.username

    async def is_admin(self, chat: int, rider: int) -> bool:
        if rider < 0:  # only an admin can speak as the group; anyone can as their own channel
            return rider == chat
        try:
            member = await patiently(lambda: self.bot.get_chat_member(chat, rider), attempts=4)
        except (RefusedError, UnreachableError, MigratedError):
            return False
        return member.status in {ChatMemberStatus.OWNER, ChatMemberStatus.ADMINISTRATOR}

    async def process(self, data: Any) -> None:
        """Returns once the update may be acknowledged."""
        try:
            update = telegram.Update.de_json(data, self.bot)
        except Exception:
            logger.exception("Skipped an update that cannot be read")
        else:
            await self._application.process_update(update)

    async def fetch(self, offset: int | None) -> Any:
        return await patiently(lambda: self.bot.get_raw_updates(offset))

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

    async def _on_update(self, update: telegram.Update, _context: object) -> None:
        if incoming := read_update(update, self.bot.bot):
            await self._receive(incoming)


async def check_token(settings: Settings) -> None:
    bot = telegram.Bot(settings.bot_token.get_secret_value(), _base_url(settings))
    try:
        await patiently(bot.initialize)
    finally:
        await bot.shutdown()


def _base_url(settings: Settings) -> str:
    return f"{str(settings.api_url).rstrip('/')}/bot"
