"""A query and a chosen journey as they are stored: by names and times, never by indices."""

from datetime import datetime, timedelta
from typing import Self

from pydantic import AwareDatetime, BaseModel

from bot.chat.riders import Preferences
from bot.places.location import Location
from routing import Journey, Network, Place, Query, Ride


class StoredQuery(BaseModel, frozen=True):
    city: str
    origin: Location
    destination: Location
    time: AwareDatetime
    arrive_by: bool = False
    timed: bool = False  # the rider named the time; otherwise it is when they asked
    last: bool = False  # the last journey of the night that `time` belongs to
    first: bool = False  # `time` is just before a day's service starts
    via: Location | None = None
    preferences: Preferences = Preferences()
    borrowed: bool = False  # the preferences are other people's too, so they are never shown

    def resolve(self, network: Network) -> Query:
        """Raises GoneError."""
        via = self.via.resolve(network) if self.via else None
        on_foot = self.preferences.walk_only and not (self.first or self.last)
        return Query(
            self.origin.resolve(network),
            self.destination.resolve(network),
            self.time.astimezone(network.zone),
            arrive_by=self.arrive_by,
            prefer=self.preferences.prefer,
            max_transfers=self.preferences.max_transfers,
            filters=self.preferences.filters(network),
            via=via if isinstance(via, Place) and not on_foot else None,
            walk_only=on_foot,
        )

    def as_shown(self, network: Network) -> Query:
        """The query to put into words. Raises GoneError."""
        shown = self.model_copy(update={"preferences": Preferences()}) if self.borrowed else self
        return shown.resolve(network)

    def lent(self) -> Self:
        return self.model_copy(update={"borrowed": True})

    def at(self, time: datetime, *, arrive_by: bool = False, timed: bool = True) -> Self:
        changes = {"time": time, "arrive_by": arrive_by, "timed": timed}
        return self.model_copy(update=changes | {"first": False, "last": False})

    def preferring(self, **changes: object) -> Self:
        """With these fields of its preferences changed."""
        return self.model_copy(update={"preferences": self.preferences.model_copy(update=changes)})


class RideRef(BaseModel, frozen=True):
    """Live delays do not change it, and nor do a new feed's ids."""

    line: str
    origin: str
    destination: str
    scheduled: AwareDatetime | None = None  # a headway line has no particular departure

    @classmethod
    def of(cls, ride: Ride) -> Self:
        scheduled = ride.departure - timedelta(seconds=ride.delay or 0)
        return cls(
            line=ride.line.name,
            origin=ride.origin.name,
            destination=ride.destination.name,
            scheduled=None if ride.headway else scheduled,
        )


class JourneyRef(BaseModel, frozen=True):
    departure: AwareDatetime
    arrival: AwareDatetime
    rides: tuple[RideRef, ...] = ()

    @classmethod
    def of(cls, journey: Journey) -> Self:
        rides = tuple(map(RideRef.of, journey.rides))
        return cls(departure=journey.departure, arrival=journey.arrival, rides=rides)

    def among(self, journeys: tuple[Journey, ...]) -> Journey | None:
        """The one that takes the same vehicles between the same stops."""
        return next((each for each in journeys if self.of(each).rides == self.rides), None)
