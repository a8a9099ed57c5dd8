"""A request that waits for its asker to say which stop they meant."""

from typing import ClassVar, Literal

from pydantic import Field

from bot.groups.records.outing import Poll, Terms
from bot.riders import PlaceRef
from bot.storage import Record

Slot = Literal["origin", "destination", "via", "start"]


class Draft(Record):
    """A new outing, a change to one or a member's start. It is stored only to wait for answers."""

    kind: ClassVar[str] = "outing_draft"

    asker: int = 0
    city: str = ""
    command: int | None = None
    outing: str = ""  # none yet for a new one
    terms: Terms | None = None  # None leaves the outing's as they are
    poll: Poll | None = None
    last: bool = False  # the time is that of the night's last journey, once the ends are known
    start: PlaceRef | None = None  # the asker's own
    doubts: dict[Slot, tuple[PlaceRef, ...]] = Field(default_factory=dict)

    def fill(self, slot: Slot, place: PlaceRef) -> None:
        self.doubts.pop(slot, None)
        # A private origin is its owner's alone: the others cannot be sent there.
        if slot == "start" or place.is_private:
            self.start = place
        else:
            setattr(self.terms, slot, place)
