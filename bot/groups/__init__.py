"""Travelling together: a group's trips, and votes on where to meet."""

from bot.groups.dispatch import handle
from bot.groups.lifecycle import forget

__all__ = ["forget", "handle"]
