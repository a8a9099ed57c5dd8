"""What a rider, or a group's admins, have chosen. Kept until they erase it."""

from typing import ClassVar

from pydantic import BaseModel, Field

from bot.riders.places import PlaceRef
from bot.riders.preferences import Preferences
from bot.storage import Record
from routing import Preference, Weights


class RecentTrip(BaseModel, frozen=True):
    city: str
    origin: PlaceRef
    destination: PlaceRef


class Rider(Record):
    kind: ClassVar[str] = "rider"

    language: str = ""  # their own choice; empty follows the client
    client_language: str = ""  # for messages that answer none of theirs
    city: str = ""
    preferences: Preferences = Preferences()
    saved: dict[str, dict[str, PlaceRef]] = Field(default_factory=dict)  # by city, then by name
    recent: list[RecentTrip] = Field(default_factory=list)  # the latest first


class GroupDefaults(Record):
    kind: ClassVar[str] = "group_defaults"

    city: str = ""
    prefer: Preference | Weights | None = None
