"""SQLite, for one process.

Its driver gives up the GIL for every statement and row, and a thread then waits for the busy event
loop to hand it back, many times in a commit. So short statements run on the loop, and a thread
does whatever may have to wait: for a slow disk, for a lock, or for a long statement.
"""

import asyncio
import sqlite3
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from threading import Event
from typing import Any, cast

from sqlalchemy import URL, Connection, NullPool, create_engine

from bot.storage.database.base import TIMEOUT_SECONDS, T, Work, plain_errors
from bot.storage.errors import StorageError

OLDEST_VERSION = (3, 35)  # the first with RETURNING, by which jobs are claimed
QUICK_COMMIT_SECONDS = 0.002  # about what crossing to the thread and back takes under load
_RETRY_SECONDS = 0.01
_DURABLE_AND_PRIVATE = ("journal_mode=WAL", "synchronous=FULL", "secure_delete=ON")


class Sqlite:
    shared = False

    def __init__(self, url: URL) -> None:
        if sqlite3.sqlite_version_info < OLDEST_VERSION:
            found, needed = (
                ".".join(map(str, each)) for each in (sqlite3.sqlite_version_info, OLDEST_VERSION)
            )
            raise StorageError(
                f"This Python has SQLite {found}, and Huancheng needs {needed} or later: use a "
                "newer Python or system library, or set HUANCHENG_DATABASE_URL to a PostgreSQL."
            )
        self._in_memory = url.database in {None, "", ":memory:"}
        if not self._in_memory:
            with plain_errors():
                _create_private(Path(str(url.database)))
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="sqlite")
        self._thread_work: set[Future[Any]] = set()
        self._engine = create_engine(
            url,
            poolclass=NullPool,
            hide_parameters=True,
            connect_args={"timeout": TIMEOUT_SECONDS, "check_same_thread": False},
        )
        self._connections: dict[str, Connection] = {}
        self._writable = False
        self._closing = Event()
        self._commit_seconds = deque([QUICK_COMMIT_SECONDS], maxlen=15)

    async def read(self, work: Work[T]) -> T:
        """Under a write-ahead log, it waits for no writer."""
        if self._in_memory:  # a second connection would be a second database
            return await self._in_turn(work)
        # Each commit empties the other connection's cache of pages, so the writer's is quicker.
        is_free = self._writable and not self._thread_work
        with plain_errors():
            return work(self._connection("writer" if is_free else "reader"))

    async def write(self, work: Work[T], *, brief: bool = False) -> T:
        with plain_errors():
            if brief and (connection := self._locked_at_once()):
                return await self._write_here(connection, work)
        return await self._in_turn(partial(self._locked, work))

    async def tidy(self) -> None:
        """Empties the write-ahead log, which still holds what was deleted; not while it is read."""
        await self._in_turn(lambda c: c.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").all())

    async def close(self) -> None:
        self._closing.set()
        await self._on_thread(self._disconnect)

    def _locked_at_once(self) -> Connection | None:
        """In a write transaction, unless the thread has work or another process has the lock."""
        if self._thread_work or not self._writable:
            return None
        connection = self._connection("writer")
        try:
            self._begin(_driver(connection))
        except sqlite3.OperationalError:
            return None
        return connection

    async def _write_here(self, connection: Connection, work: Work[T]) -> T:
        try:
            result = work(connection)
        except BaseException:
            _roll_back(connection)
            raise
        commit = partial(self._timed_commit, connection)
        if median(self._commit_seconds) < QUICK_COMMIT_SECONDS:
            commit()
        else:  # even if the caller is cancelled, the transaction must not stay open
            await asyncio.shield(self._on_thread(commit))
        return result

    def _timed_commit(self, connection: Connection) -> None:
        began = time.monotonic()
        _commit(connection)
        self._commit_seconds.append(time.monotonic() - began)

    def _locked(self, work: Work[T], connection: Connection) -> T:
        """SQLite's own wait for a lock could not be cut short when the bot stops."""
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while True:
            try:
                self._begin(_driver(connection))
            except sqlite3.OperationalError as error:
                is_busy = error.sqlite_errorname.startswith("SQLITE_BUSY")
                if not is_busy or time.monotonic() > deadline or self._closing.wait(_RETRY_SECONDS):
                    raise
            else:
                return work(connection)

    def _begin(self, driver: sqlite3.Connection) -> None:
        if not self._writable:  # not on connecting: a database that we refuse stays untouched
            for pragma in ("busy_timeout=0", *_DURABLE_AND_PRIVATE):
                driver.execute(f"PRAGMA {pragma}").close()
            self._writable = True
        driver.execute("BEGIN IMMEDIATE")

    async def _in_turn(self, work: Work[T]) -> T:
        """On the thread, after whatever it has in hand."""

        def run() -> T:
            connection = self._connection("writer")
            try:
                result = work(connection)
                _commit(connection)
                return result
            finally:
                _roll_back(connection)

        with plain_errors():
            return await self._on_thread(run)

    def _on_thread(self, call: Callable[[], T]) -> asyncio.Future[T]:
        self._thread_work.add(future := self._thread.submit(call))
        future.add_done_callback(self._thread_work.discard)
        return asyncio.wrap_future(future)

    def _connection(self, role: str) -> Connection:
        if role not in self._connections:
            self._connections[role] = self._engine.connect()
        return self._connections[role]

    def _disconnect(self) -> None:
        while self._connections:
            self._connections.popitem()[1].close()


def _commit(connection: Connection) -> None:
    try:
        _driver(connection).commit()
    finally:
        _roll_back(connection)


def _roll_back(connection: Connection) -> None:
    """Whatever is still open. SQLAlchemy knows only of what went through it."""
    _driver(connection).rollback()
    connection.rollback()


def _driver(connection: Connection) -> sqlite3.Connection:
    return cast("sqlite3.Connection", connection.connection.dbapi_connection)


def _create_private(path: Path) -> None:
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600)
