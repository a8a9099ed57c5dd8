"""Takes an update from the inbox to the conversation, and its replies to the outbox."""

import asyncio
import logging
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import Literal, Protocol

from bot.chat.events import Event, InlineQuery, LiveLocation, Message, Press, Reply
from bot.service.metrics import UPDATE_SECONDS, UPDATES
from bot.service.transport import keys
from bot.service.transport.outbox import queue_replies
from bot.service.transport.payloads import Envelope, unpack
from bot.service.transport.turns import Turns
from bot.storage import Record, Session, Store
from bot.storage.changes import Job
from bot.storage.errors import JobGoneError, OutageError
from bot.telegram.updates import EDIT_WINDOW

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3  # an update that was in hand at this many crashes may be their cause
HANDLING_SECONDS = 60

Refusal = Literal["too_fast", "failed"]


class Responder(Protocol):
    """The conversation, as the service needs it."""

    async def handle(self, event: Event, session: Session) -> list[Reply]: ...

    async def refuse(
        self, event: Message | Press | InlineQuery, session: Session, reason: Refusal
    ) -> list[Reply]: ...


class LastEdit(Record):
    kind = "edit"

    words: str = ""  # a keyed hash


class Handler:
    def __init__(
        self, store: Store, responder: Responder, clock: Callable[[], datetime], turns: Turns
    ) -> None:
        self._store = store
        self._responder = responder
        self._clock = clock
        self._turns = turns

    async def run(self, job: Job) -> None:
        await self._turns.wait()
        envelope: Envelope[Event] = unpack(job.payload)
        refusal: Refusal | None = "too_fast" if envelope.too_fast else None
        if job.attempts > MAX_ATTEMPTS:
            logger.error("Gave up on an update that was interrupted %d times", MAX_ATTEMPTS)
            refusal = "failed"
        if refusal is None and not await self._answer(job, envelope):
            refusal = "failed"
        if refusal:
            await self._store.run(partial(self._refuse, job, envelope, refusal), self._clock())
        UPDATES.labels(type(envelope.content).__name__, refusal or "handled").inc()
        UPDATE_SECONDS.observe(time.time() - job.created_at)

    async def _answer(self, job: Job, envelope: Envelope[Event]) -> bool:
        try:
            await self._store.run(partial(self._handle, job, envelope), self._clock())
        except (OutageError, JobGoneError):
            raise
        except Exception:
            logger.exception("An update could not be handled")
            return False
        return True

    async def _handle(self, job: Job, envelope: Envelope[Event], session: Session) -> None:
        event = envelope.content
        if isinstance(event, Message):
            if envelope.words and not await self._words_changed(event, envelope.words, session):
                session.finish(job)
                return
            if envelope.replied_id is not None:
                replied = await keys.look_up(session, event.chat, envelope.replied_id)
                event = replace(event, reply_to=replied.name if replied else None)
            if event.live:
                event = replace(event, live=self._on_our_clock(event.live))
        async with asyncio.timeout(HANDLING_SECONDS):
            replies = await self._responder.handle(event, session)
        queue_replies(session, event, replies, envelope.query_id)
        session.finish(job)

    async def _words_changed(self, edit: Message, words: str, session: Session) -> bool:
        """Since the last edit, or else since it was sent. A reaction changes none."""
        key = f"{edit.chat.id} {edit.id}"
        last = await session.get(LastEdit, key)
        if last.words == words if last else await session.has_receipt(words):
            return False
        expires_at = self._clock() + 2 * EDIT_WINDOW
        session.put(LastEdit(key=key, words=words, rider=edit.sender.id, expires_at=expires_at))
        return True

    def _on_our_clock(self, live: LiveLocation) -> LiveLocation:
        """The bot's clock may have been started at another time than Telegram's."""
        shift = timedelta(seconds=round(self._clock().timestamp() - time.time()))
        until = live.until + shift if live.until else None
        return replace(live, taken_at=live.taken_at + shift, until=until)

    async def _refuse(
        self, job: Job, envelope: Envelope[Event], reason: Refusal, session: Session
    ) -> None:
        event = envelope.content
        is_unasked = isinstance(event, Message) and event.is_move
        if isinstance(event, Message | Press | InlineQuery) and not is_unasked:
            replies = await self._responder.refuse(event, session, reason)
            queue_replies(session, event, replies, envelope.query_id)
        session.finish(job)
