"""A request that may still lack a place, kept while the bot asks for it."""

from enum import StrEnum
from typing import Self

from pydantic import AwareDatetime, BaseModel

from bot.riders import PlaceRef, Preferences


class Purpose(StrEnum):
    JOURNEY = "journey"
    PLACE = "place"
    DEPARTURES = "departures"
    NEARBY = "nearby"
    SAVE = "save"


class Role(StrEnum):
    ORIGIN = "origin"
    DESTINATION = "destination"
    VIA = "via"
    PLACE = "place"  # the only one of any purpose but a journey


class Candidate(BaseModel, frozen=True):
    place: PlaceRef
    landmark: str = ""  # the alias by which it was found


class Slot(BaseModel, frozen=True):
    """Settled once it has a `place`."""

    place: PlaceRef | None = None
    text: str = ""  # what the rider typed, where that did not settle it
    candidates: tuple[Candidate, ...] = ()
    save_as: str = ""  # the answer becomes this saved place
    gone: str = ""  # the stop that this saved place used to be


class Timing(BaseModel, frozen=True):
    time: AwareDatetime
    timed: bool = True  # as in StoredQuery, like the rest
    arrive_by: bool = False
    first: bool = False
    last: bool = False


class Draft(BaseModel, frozen=True):
    purpose: Purpose
    slots: dict[Role, Slot]
    timing: Timing | None = None  # None is whenever the draft is complete
    preferences: Preferences | None = None  # None is the rider's settings at that moment

    @classmethod
    def about(cls, purpose: Purpose, place: PlaceRef | None = None) -> Self:
        return cls(purpose=purpose, slots={Role.PLACE: Slot(place=place)})

    @classmethod
    def saving(cls, name: str, place: PlaceRef | None = None) -> Self:
        return cls(purpose=Purpose.SAVE, slots={Role.PLACE: Slot(place=place, save_as=name)})

    @classmethod
    def journey(cls, origin: PlaceRef | None = None, destination: PlaceRef | None = None) -> Self:
        slots = {Role.ORIGIN: Slot(place=origin), Role.DESTINATION: Slot(place=destination)}
        return cls(purpose=Purpose.JOURNEY, slots=slots)

    def place(self, role: Role) -> PlaceRef | None:
        return self.slots[role].place if role in self.slots else None

    def with_slot(self, role: Role, slot: Slot) -> Self:
        return self.model_copy(update={"slots": self.slots | {role: slot}})

    def answered(self, role: Role, answer: Slot) -> Self:
        """A question about a saved place stays one, however many tries the answer takes."""
        save_as = self.slots[role].save_as or answer.save_as
        return self.with_slot(role, answer.model_copy(update={"save_as": save_as}))

    def unsettled(self) -> Role | None:
        """What the rider named is cleared up before what they left out is asked for."""
        roles = [role for role, slot in self.slots.items() if slot.place is None]
        return min(roles, key=lambda role: self.slots[role] == Slot(), default=None)
