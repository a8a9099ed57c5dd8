"""Passing a journey on: inline mode, links and calendar files."""

from bot.sharing.dispatch import handle
from bot.sharing.offering import share

__all__ = ["handle", "share"]
