"""Group commit: whatever is waiting goes into one transaction, which also claims the next jobs."""

import asyncio
import logging
import time
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple, Protocol

from sqlalchemy import Connection

from bot.storage.changes import Changes, Job
from bot.storage.database import Database
from bot.storage.errors import OutageError, StorageError
from bot.storage.sql import batches, jobs

logger = logging.getLogger(__name__)

MAX_BATCH = 200
GATHER_SECONDS, LONGEST_GATHER_SECONDS = 0.003, 0.04
OUTAGE_PAUSE_SECONDS = 0.5


class Consumer(Protocol):
    def room(self) -> int:
        """How many more jobs it can take."""

    def is_behind(self) -> bool:
        """Whether jobs that it has taken are still waiting to begin."""

    def take(self, claimed: Sequence[Job]) -> None: ...


class _Waiting(NamedTuple):
    changes: Changes
    done: asyncio.Future[None]


class Writer:
    def __init__(self, database: Database) -> None:
        self.consumer: Consumer | None = None
        self.healthy = True
        self._database = database
        self._waiting: list[_Waiting] = []
        self._task: asyncio.Task[None] | None = None

    async def commit(self, changes: Changes) -> None:
        """Returns once the changes are durable, waiting out any outage."""
        done = asyncio.get_running_loop().create_future()
        self._waiting.append(_Waiting(changes, done))
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._drain())
        await done

    async def close(self) -> None:
        if self._task:
            self._task.cancel()
            await asyncio.wait([self._task])

    async def _drain(self) -> None:
        while self._waiting:
            batch, self._waiting = self._waiting[:MAX_BATCH], self._waiting[MAX_BATCH:]
            await self._commit(batch)
            await self._gather()

    async def _gather(self) -> None:
        """A commit costs as much as an update, so a busy consumer's work shares the next one."""
        deadline = time.monotonic() + LONGEST_GATHER_SECONDS
        await asyncio.sleep(0)  # the jobs just claimed line up
        while self.consumer and self.consumer.is_behind() and time.monotonic() < deadline:  # noqa: ASYNC110
            await asyncio.sleep(GATHER_SECONDS)

    async def _commit(self, batch: list[_Waiting]) -> None:
        refusals: Sequence[Exception | None]
        try:
            refusals = await self._write_patiently([each.changes for each in batch])
        except Exception as error:
            if len(batch) > 1:  # one bad unit must not fail the others
                for each in batch:
                    await self._commit([each])
                return
            refusals = [error]
        for (_, done), refusal in zip(batch, refusals, strict=True):
            if done.cancelled():
                continue
            if refusal:
                done.set_exception(refusal)
            else:
                done.set_result(None)

    async def _write_patiently(self, batch: Sequence[Changes]) -> list[StorageError | None]:
        while True:
            room = self.consumer.room() if self.consumer else 0
            try:
                refusals, claimed = await self._database.write(
                    partial(_write, batch, room), brief=True
                )
            except OutageError:
                if self.healthy:
                    logger.exception("The database is not available; waiting for it")
                self.healthy = False
                await asyncio.sleep(OUTAGE_PAUSE_SECONDS)
                continue
            if not self.healthy:
                logger.info("The database is back")
            self.healthy = True
            if self.consumer:
                self.consumer.take(claimed)
            return refusals


def _write(
    batch: Sequence[Changes], room: int, connection: Connection
) -> tuple[list[StorageError | None], list[Job]]:
    now = time.time()
    refusals = batches.apply(connection, batch, now)
    return refusals, jobs.claim(connection, room, now) if room > 0 else []
