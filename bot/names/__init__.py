"""Stop and line names, however riders spell them."""

from bot.names.index import NameIndex
from bot.names.matches import Match, Matches

__all__ = ["Match", "Matches", "NameIndex"]
