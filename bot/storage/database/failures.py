"""The drivers' errors, sorted into those that may pass and those that will not."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import DBAPIError, SQLAlchemyError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError

from bot.storage.errors import OutageError, StorageError

# SQLSTATE classes: connection, invalid transaction state, authorisation, missing database,
# rollback, resources, lock not available, operator intervention, system.
OUTAGE_STATES = ("08", "25", "28", "3D", "40", "53", "55", "57", "58")


@contextmanager
def plain_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        cause = error.orig if isinstance(error, DBAPIError) and error.orig else error
        reason = str(cause).partition("\n")[0] or type(cause).__name__
        if _is_outage(error, cause):
            raise OutageError(f"The database is not available: {reason}") from error
        if isinstance(error, SQLAlchemyError | sqlite3.Error):
            raise StorageError(f"The database refused: {reason}") from error
        raise


def _is_outage(error: Exception, cause: BaseException) -> bool:
    return (
        isinstance(cause, OSError | PoolTimeoutError | sqlite3.OperationalError)
        or getattr(error, "connection_invalidated", False)
        or str(getattr(cause, "sqlstate", "")).startswith(OUTAGE_STATES)
    )
