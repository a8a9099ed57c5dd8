"""Stored state: typed records, changed in units of work, on SQLite or PostgreSQL."""

from bot.storage.errors import StorageError
from bot.storage.record import Record
from bot.storage.session import Session
from bot.storage.store import Store

__all__ = ["Record", "Session", "StorageError", "Store"]
