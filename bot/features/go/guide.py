"""What is stored of a journey under way. Its times come afresh from the network."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import ClassVar, Literal, Self

from pydantic import AwareDatetime, BaseModel, Field

from bot.chat.buttons import Action
from bot.chat.riders import Preferences
from bot.places.location import Location
from bot.storage import Record
from routing import Journey, Network, Point, Ride
from routing.planning.runs import RunRef, run_ref

FRESH = timedelta(minutes=2)  # an older position says nothing of where the rider is now
WORST_ACCURACY_METRES = 150


class Fix(BaseModel, frozen=True):
    """A position."""

    point: Point
    taken_at: AwareDatetime
    accuracy_metres: float | None = None

    def is_trusted(self, now: datetime) -> bool:
        return now - self.taken_at <= FRESH and (self.accuracy_metres or 0) <= WORST_ACCURACY_METRES


class Stage(BaseModel):
    """A ride, and the way to it."""

    run: RunRef
    line: str  # as it is shown, for when the run is gone
    headsign: str
    boards_at: Location
    alights_at: Location
    arrival: AwareDatetime  # as last known
    walk_seconds: int = 0
    change_seconds: int = 0  # the least time from getting off the ride before, the walk included
    headway: int | None = None  # when set, the times are estimates, and another soon follows
    stays_aboard: bool = False
    waits: bool = False  # for the ride before: a timed transfer
    platform: str | None = None  # where they were last told to board
    extra_walk_seconds: int = 0  # from their position, over and above the planned walk
    seen_aboard: bool = False  # by a position or their own word, and not only by the clock
    seen_off: bool = False  # by a position
    off_line_since: AwareDatetime | None = (
        None  # aboard, yet off its way and no faster than on foot
    )
    known_passed: int | None = None  # the last call that a position or live data had it leave
    is_earlier: bool = False  # they took a vehicle ahead of this run, whose live data is not theirs
    slip_seconds: int = 0  # how far behind the network's times the rider is known to be


class Guide(Record):
    """A rider has at most one, under their id."""

    kind: ClassVar[str] = "guide"

    token: str  # of this journey's message and buttons
    city: str
    destination: Location
    preferences: Preferences
    origin: Location | None = None  # until they leave it
    stages: list[Stage] = Field(default_factory=list)  # those still to finish
    last_walk_seconds: int = 0
    free_at: AwareDatetime  # when they could first set off for the next stage
    has_left: bool = False
    aboard: bool = False  # the first stage's vehicle
    left_stage: Stage | None = None  # the last that they should have got off
    fix: Fix | None = None  # the latest, and no other
    doubted_fix: bool = False  # the one after `fix` was dropped, so the next is believed
    told: list[str] = Field(default_factory=list)  # what they have been told to do, by name
    shown: str = ""  # a digest of the message as it stands
    replans: int = 0
    trip: str = ""  # the key of the group's trip that this is their way to
    shared_arrival: AwareDatetime | None = None  # what that group has been told, if they chose so

    def follow(self, network: Network, journey: Journey, labels: list[str]) -> Self:
        """Adds the journey's rides, whose lines are shown as `labels`, to the stages."""
        walked, before = 0, self.stages[-1].arrival if self.stages else None
        names = iter(labels)
        for leg in journey.legs:
            if not isinstance(leg, Ride):
                walked += int((leg.arrival - leg.departure).total_seconds())
                continue
            change = max(walked, network.settings.change_seconds) if before else walked
            if before:  # a feed's own rule may allow a quicker change
                change = min(change, int((leg.departure - before).total_seconds()))
            self.stages.append(
                Stage(
                    run=run_ref(network, leg),
                    line=next(names),
                    headsign=leg.headsign,
                    boards_at=Location.of_stop(network, leg.stops[0]),
                    alights_at=Location.of_stop(network, leg.stops[-1]),
                    arrival=leg.arrival,
                    walk_seconds=walked,
                    change_seconds=change,
                    headway=leg.headway,
                    stays_aboard=leg.stays_aboard,
                    waits=leg.connection_waits,
                    platform=leg.origin.platform,
                )
            )
            walked, before = 0, leg.arrival
        self.last_walk_seconds = walked
        return self

    def trusted_fix(self, now: datetime) -> Fix | None:
        return self.fix if self.fix and self.fix.is_trusted(now) else None


class GuideButton(Action, frozen=True):
    """Its option is a verb."""

    do: Literal["guide"] = "guide"
    token: str
    any_city: ClassVar[bool] = True


@dataclass(frozen=True, slots=True)
class ArrivalShared:
    """An event: what a member lets their group know. None takes it back."""

    trip: str
    rider: int
    arrival: datetime | None
