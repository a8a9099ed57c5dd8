"""A journey behind a link."""

from datetime import datetime, timedelta
from typing import ClassVar

from bot.riders import JourneyRef, StoredQuery, Turn, new_token
from bot.sharing.links import deep_link
from bot.storage import Record
from routing import Journey

PRESS_PREFIX = "s:"
LINK_PREFIX = "s_"
KEPT_AFTER_ARRIVAL = timedelta(days=7)


class Shared(Record):
    """The key is all that it takes to open it, unless it is `personal`."""

    kind: ClassVar[str] = "shared"

    query: StoredQuery
    journey: JourneyRef | None = None  # without one, only the destination and time are shared
    personal: bool = False  # its owner's own way there, from a start that nobody else may see

    @property
    def arrival(self) -> datetime:
        return self.journey.arrival if self.journey else self.query.time

    def link(self, turn: Turn) -> str:
        return deep_link(turn, LINK_PREFIX + self.key)

    def press(self, verb: str) -> str:
        return f"{PRESS_PREFIX}{verb}:{self.key}"


def keep(
    turn: Turn, query: StoredQuery, journey: Journey | None, *, personal: bool = False
) -> Shared:
    shared = Shared(
        key=new_token(),
        rider=turn.rider.rider,
        query=query,
        journey=JourneyRef.of(journey) if journey else None,
        personal=personal,
    )
    shared.expires_at = max(shared.arrival, turn.now) + KEPT_AFTER_ARRIVAL
    turn.session.put(shared)
    return shared
