"""Puts the service together, runs it, and stops it cleanly."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from datetime import datetime
from typing import NoReturn

from bot.chat.events import Platform
from bot.features import command_menu, profile
from bot.service import web
from bot.service.transport.alarms import Alarms
from bot.service.transport.courier import Courier
from bot.service.transport.handler import Handler, Responder
from bot.service.transport.inbox import Inbox
from bot.service.transport.turns import Turns
from bot.service.transport.workers import Workers
from bot.settings import Settings
from bot.storage import StorageError, Store
from bot.storage.changes import Queue
from bot.storage.errors import OutageError
from bot.telegram.client import Client
from bot.wording import LANGUAGES

logger = logging.getLogger(__name__)

Clock = Callable[[], datetime]

CLAIM_SECONDS = 0.2
RENEW_SECONDS = 2
ALARM_SECONDS = 1
USAGE_SECONDS = 10
PURGE_SECONDS = 60


class Service:
    def __init__(
        self,
        settings: Settings,
        store: Store,
        make_responder: Callable[[Platform], Responder],
        clock: Clock,
    ) -> None:
        self._settings = settings
        self._store = store
        self._clock = clock
        store.usage.keeps_names = settings.count_unknown_names
        self._client = Client(settings, Inbox(store, settings.rider_rate).receive)
        responder, turns = make_responder(self._client), Turns()
        handler = Handler(store, responder, clock, turns)
        courier = Courier(store, self._client, clock, paced=settings.send_rate > 0)
        self._workers = Workers(store, {Queue.INBOX: handler.run, Queue.OUTBOX: courier.run}, turns)
        self.alarms = Alarms(store, responder, clock, turns)
        self.ready = asyncio.Event()

    async def run(self) -> None:
        """Until cancelled. It then takes no more updates, and finishes the work in hand."""
        async with AsyncExitStack() as stack:
            stack.push_async_callback(self._client.close)
            await self._client.start()
            await self._workers.start()
            await stack.enter_async_context(
                _in_background(_every(RENEW_SECONDS, self._workers.renew_leases))
            )
            stack.push_async_callback(self._save_last_usage)
            stack.push_async_callback(self._workers.stop)
            stack.push_async_callback(self.alarms.stop)
            await stack.enter_async_context(
                _in_background(
                    _every(CLAIM_SECONDS, self._workers.claim),
                    _every(ALARM_SECONDS, self.alarms.fire),
                    _every(USAGE_SECONDS, self._store.save_usage),
                    _every(PURGE_SECONDS, lambda: self._store.purge(self._clock())),
                    self._introduce(),
                )
            )
            if self._settings.webhook_url or self._settings.port:
                await stack.enter_async_context(
                    web.listening(self._settings, self._client, self._store)
                )
            await self._receive_updates()

    async def _receive_updates(self) -> None:
        url, secret = self._settings.webhook_url, self._settings.webhook_secret
        if url and secret:
            await self._client.use_webhook(str(url), secret.get_secret_value())
        else:
            await self._client.use_polling()
        logger.info("@%s is running, by %s", self._client.username, "webhook" if url else "polling")
        self.ready.set()
        await (asyncio.Future() if url else self._client.poll())

    async def _save_last_usage(self) -> None:
        with suppress(StorageError, TimeoutError):  # an outage must not hold up the exit
            await asyncio.wait_for(self._store.save_usage(), 1)

    async def _introduce(self) -> None:
        try:
            for language in (None, *LANGUAGES):
                for group in (False, True):
                    commands = command_menu(language or "en", group)
                    await self._client.set_menu(commands, language=language, group=group)
            await self._client.describe(
                {each: profile(each or "en") for each in (None, *LANGUAGES)}
            )
        except Exception:  # the bot works without them
            logger.exception("The command menus or the description could not be set")


async def _every(seconds: float, chore: Callable[[], Awaitable[None]]) -> NoReturn:
    while True:
        try:
            await chore()
        except OutageError:
            logger.debug("A chore waits for the database")
        except Exception:
            logger.exception("A chore failed")
        await asyncio.sleep(seconds)


@asynccontextmanager
async def _in_background(*work: Awaitable[None]) -> AsyncIterator[None]:
    tasks = [asyncio.ensure_future(each) for each in work]
    try:
        yield
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
