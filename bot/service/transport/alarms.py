"""Hands records whose time has come to the conversation: reminders, and the like."""

import asyncio
import logging
from collections.abc import Callable
from datetime import datetime
from functools import partial

from bot.chat.events import Due
from bot.service.metrics import UPDATES
from bot.service.transport.handler import HANDLING_SECONDS, MAX_ATTEMPTS, Responder
from bot.service.transport.outbox import queue_replies
from bot.service.transport.turns import Turns
from bot.storage import Session, Store
from bot.storage.errors import OutageError

logger = logging.getLogger(__name__)

AT_ONCE = 8  # so that the morning's reminders leave room for riders who are asking now


class Alarms:
    """Every replica may try one record. Its version lets only the first commit."""

    def __init__(
        self, store: Store, responder: Responder, clock: Callable[[], datetime], turns: Turns
    ) -> None:
        self._store = store
        self._responder = responder
        self._clock = clock
        self._ringing: dict[Due, asyncio.Task[None]] = {}
        self._turns = turns
        self._room = asyncio.Semaphore(AT_ONCE)

    async def fire(self) -> None:
        for due in await self._store.due(self._clock()):
            if due not in self._ringing:
                self._ringing[due] = asyncio.create_task(self._ring(due))

    async def stop(self) -> None:
        """What is cut short stays due."""
        tasks = list(self._ringing.values())
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    async def _ring(self, due: Due) -> None:
        try:
            async with self._room:
                await self._turns.wait()
                await self._handle_or_drop(due)
        except OutageError:
            logger.debug("A due record waits for the database")
        finally:
            del self._ringing[due]

    async def _handle_or_drop(self, due: Due) -> None:
        for _ in range(MAX_ATTEMPTS):
            try:
                fired = await self._store.run(partial(self._handle, due), self._clock())
            except OutageError:
                raise
            except Exception:
                logger.exception("A due %s could not be handled", due.kind)
            else:
                UPDATES.labels("Due", "handled").inc(fired)
                return
        await self._store.run(lambda session: session.fire(due), self._clock())
        UPDATES.labels("Due", "failed").inc()

    async def _handle(self, due: Due, session: Session) -> bool:
        if not await session.fire(due):
            return False
        async with asyncio.timeout(HANDLING_SECONDS):
            queue_replies(session, due, await self._responder.handle(due, session))
        return True
