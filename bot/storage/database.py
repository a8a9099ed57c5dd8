"""Connections to SQLite or PostgreSQL, and everything in which the two differ."""

import asyncio
import sqlite3
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol, TypeVar

from sqlalchemy import URL, Connection, NullPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, SQLAlchemyError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError
from sqlalchemy.ext.asyncio import create_async_engine

from bot.storage.errors import OutageError, StorageError

T = TypeVar("T")
Work = Callable[[Connection], T]

TIMEOUT_SECONDS = 10
WRITE_LOCK = 0x6875616E  # any number that other users of the database are unlikely to pick
# SQLSTATE classes: connection, invalid transaction state, authorisation, missing database,
# rollback, resources, lock not available, operator intervention, system.
OUTAGE_STATES = ("08", "25", "28", "3D", "40", "53", "55", "57", "58")


class Database(Protocol):
    """Writers take turns, across processes too, so a write sees nothing change under it."""

    shared: bool  # whether other replicas may be using it

    async def read(self, work: Work[T]) -> T: ...

    async def write(self, work: Work[T]) -> T: ...

    async def tidy(self) -> None: ...

    async def close(self) -> None: ...


def parse_url(text: str) -> URL:
    """Accepts URLs as people write them: with any driver or none, and `postgres://` too."""
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() == "sqlite":
        return url.set(drivername="sqlite")
    if url.get_backend_name() in {"postgres", "postgresql"}:
        query = {"ssl" if name == "sslmode" else name: value for name, value in url.query.items()}
        return url.set(drivername="postgresql+asyncpg", query=query)
    raise StorageError(
        "HUANCHENG_DATABASE_URL must look like sqlite:////path/to/file.db or "
        "postgresql://user:password@host/database."
    )


def connect(url: URL) -> Database:
    return Sqlite(url) if url.drivername == "sqlite" else Postgres(url)


class Sqlite:
    """Runs each write whole on one thread, and reads where it is called.

    An async driver would cross to a thread and back four times for every statement. A read by key
    costs less than one crossing, and under a write-ahead log it waits for no writer.
    """

    shared = False

    def __init__(self, url: URL) -> None:
        self._in_memory = url.database in {None, "", ":memory:"}
        if not self._in_memory:
            with _plain_errors():
                _create_private(Path(str(url.database)))
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="sqlite")
        self._engine = create_engine(
            url,
            poolclass=NullPool,
            hide_parameters=True,
            connect_args={"timeout": TIMEOUT_SECONDS, "check_same_thread": False},
        )
        self._connections: dict[str, Connection] = {}
        self._writable = False

    async def read(self, work: Work[T]) -> T:
        if self._in_memory:  # a second connection would be a second database
            return await self._on_thread(work)
        return self._run("reader", work)

    async def write(self, work: Work[T]) -> T:
        def locked(connection: Connection) -> T:
            if not self._writable:  # not on connecting: a database that we refuse stays untouched
                for pragma in ("journal_mode=WAL", "synchronous=FULL", "secure_delete=ON"):
                    connection.exec_driver_sql(f"PRAGMA {pragma}").close()
                self._writable = True
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            return work(connection)

        return await self._on_thread(locked)

    async def tidy(self) -> None:
        """Empties the write-ahead log, which still holds what has been deleted."""
        await self._on_thread(lambda c: c.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").all())

    async def close(self) -> None:
        await asyncio.get_running_loop().run_in_executor(self._thread, self._disconnect)

    async def _on_thread(self, work: Work[T]) -> T:
        loop = asyncio.get_running_loop()
        return await loop.run_in_executor(self._thread, self._run, "writer", work)

    def _run(self, role: str, work: Work[T]) -> T:
        with _plain_errors():
            if role not in self._connections:
                self._connections[role] = self._engine.connect()
            with self._connections[role].begin():
                return work(self._connections[role])

    def _disconnect(self) -> None:
        while self._connections:
            self._connections.popitem()[1].close()


class Postgres:
    shared = True

    def __init__(self, url: URL) -> None:
        # A frozen replica must not keep the write lock from the others.
        settings = {"idle_in_transaction_session_timeout": f"{TIMEOUT_SECONDS}s"}
        self._engine = create_async_engine(
            url,
            pool_size=8,
            max_overflow=0,
            hide_parameters=True,
            connect_args={
                "timeout": TIMEOUT_SECONDS,
                "command_timeout": 3 * TIMEOUT_SECONDS,
                "server_settings": settings,
            },
        )
        self._reader = self._engine.execution_options(isolation_level="AUTOCOMMIT")

    async def read(self, work: Work[T]) -> T:
        with _plain_errors():
            async with self._reader.connect() as connection:
                return await connection.run_sync(work)

    async def write(self, work: Work[T]) -> T:
        with _plain_errors():
            async with self._engine.begin() as connection:
                await connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({WRITE_LOCK})")
                return await connection.run_sync(work)

    async def tidy(self) -> None:
        """Autovacuum does this."""

    async def close(self) -> None:
        await self._engine.dispose()


def _create_private(path: Path) -> None:
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600)


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        cause = error.orig if isinstance(error, DBAPIError) and error.orig else error
        reason = str(cause).partition("\n")[0] or type(cause).__name__
        if _is_outage(error, cause):
            raise OutageError(f"The database is not available: {reason}") from error
        if isinstance(error, SQLAlchemyError):
            raise StorageError(f"The database refused: {reason}") from error
        raise


def _is_outage(error: Exception, cause: BaseException) -> bool:
    return (
        isinstance(cause, OSError | PoolTimeoutError | sqlite3.OperationalError)
        or getattr(error, "connection_invalidated", False)
        or str(getattr(cause, "sqlstate", "")).startswith(OUTAGE_STATES)
    )
