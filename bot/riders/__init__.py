"""What is stored about riders and their chats, and the context of one turn of conversation."""

from bot.riders.places import GoneError, PlaceRef
from bot.riders.preferences import Preferences
from bot.riders.queries import JourneyRef, StoredQuery
from bot.riders.records import GroupDefaults, Rider
from bot.riders.tokens import is_token, new_token
from bot.riders.turn import Turn

__all__ = [
    "GoneError",
    "GroupDefaults",
    "JourneyRef",
    "PlaceRef",
    "Preferences",
    "Rider",
    "StoredQuery",
    "Turn",
    "is_token",
    "new_token",
]
