"""Runs each job that this replica claims as a task of its own, so that none waits for another."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import suppress

from bot.service.transport.turns import Turns
from bot.storage import Store
from bot.storage.changes import Changes, Job
from bot.storage.errors import JobGoneError, OutageError
from bot.storage.writer import OUTAGE_PAUSE_SECONDS

logger = logging.getLogger(__name__)

MAX_RUNNING = 200
DRAIN_SECONDS = 4  # twice this is within the ten that Docker allows


class Workers:
    def __init__(
        self, store: Store, runners: Mapping[str, Callable[[Job], Awaitable[None]]], turns: Turns
    ) -> None:
        self._store = store
        self._runners = runners
        self._turns = turns
        self._running: dict[int, asyncio.Task[None]] = {}

    def room(self) -> int:
        return MAX_RUNNING - len(self._running)

    def is_behind(self) -> bool:
        return self._turns.waiting > 0

    def take(self, claimed: Sequence[Job]) -> None:
        for job in claimed:
            if job.id not in self._running:  # our own lease may have run out in an outage
                self._running[job.id] = asyncio.create_task(self._run(job))

    async def start(self) -> None:
        await self._store.recover_leases()
        self._store.writer.consumer = self

    async def claim(self) -> None:
        """Every commit claims. An empty one finds jobs that were postponed or abandoned."""
        await self._store.writer.commit(Changes())

    async def renew_leases(self) -> None:
        if self._running:
            await self._store.renew_leases(list(self._running))

    async def stop(self) -> None:
        """Works on for a little, so that replies go out. Whatever is left stays queued."""
        await self._drain()
        self._store.writer.consumer = None
        await self._drain()
        tasks = list(self._running.values())
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    async def _drain(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(DRAIN_SECONDS):
                while self._running:
                    await asyncio.wait(self._running.values())

    async def _run(self, job: Job) -> None:
        try:
            await self._run_patiently(job)
        except JobGoneError:
            logger.debug("A job was finished elsewhere")
        except Exception:
            logger.exception("Dropped a job of the %s that cannot be run", job.queue)
            with suppress(JobGoneError):
                await self._store.writer.commit(Changes(finished=job))
        finally:
            del self._running[job.id]

    async def _run_patiently(self, job: Job) -> None:
        while True:
            try:
                return await self._runners[job.queue](job)
            except OutageError:
                await asyncio.sleep(OUTAGE_PAUSE_SECONDS)
