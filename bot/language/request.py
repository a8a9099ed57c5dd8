"""What a rider's message asks for."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from enum import Enum, auto

from bot.places import Matches
from routing import Mode, Point, Preference


class Intent(Enum):
    JOURNEY = auto()  # `origin`, `destination` or both; an end may have matched nothing
    PLACE = auto()  # one name alone, in `place`; a time and options may come with it
    DEPARTURES = auto()  # from `place`, if named; `lines`, `modes`, `towards`, `heading` filter
    LINE = auto()  # `lines`; none if the network has no such line. `place.text` is its name
    NEARBY = auto()  # stops near `place`, if one is named
    FOLLOW_UP = auto()  # no ends: a change to the last journey, or a question about it
    GREETING = auto()
    THANKS = auto()
    CHATTER = auto()  # "ok", "yes", "bye", emoji, nothing at all
    HELP = auto()
    CANCEL = auto()
    UNKNOWN = auto()  # `place.text` holds the words that matched nothing


class Step(Enum):
    """A move from the last journey to another."""

    LATER = auto()
    EARLIER = auto()
    BACK = auto()


class Topic(Enum):
    """What a question is about: of the journey, line or place named, or of the last journey."""

    FARE = auto()
    DURATION = auto()
    DISTANCE = auto()
    ARRIVAL = auto()  # "when do I get there?"
    STOPS = auto()  # how many; of a line, which
    CHANGES = auto()  # also "where do I get off?"
    PLATFORM = auto()
    EXIT = auto()
    STEP_FREE = auto()
    OPENS = auto()
    CLOSES = auto()
    RUNNING = auto()
    DELAYS = auto()  # also "where is my bus?"
    CALLS_AT = auto()  # "does it stop at X?", with X in `Request.stop`
    ALTERNATIVES = auto()
    BICYCLES = auto()
    TAXI = auto()
    WALK = auto()  # how much of the journey is on foot


class Heading(Enum):
    """A direction of travel, by its compass bearing. "Uptown" is north."""

    NORTH = 0
    EAST = 90
    SOUTH = 180
    WEST = 270


@dataclass(frozen=True, slots=True)
class PlaceMention:
    """Somewhere the rider named. At most one field beside `text` is set; none if it is unknown."""

    text: str  # as typed
    matches: Matches = Matches()  # noqa: RUF009
    point: Point | None = None  # typed coordinates
    saved: str = ""  # one of the rider's saved names; or "home" or "work", even if not yet saved
    here: bool = False

    @property
    def is_sure(self) -> bool:
        return bool(self.matches.sure or self.point or self.saved or self.here)

    @property
    def is_found(self) -> bool:
        """Surely, or well enough to ask "this one?"."""
        return self.is_sure or bool(self.matches.matches)


@dataclass(frozen=True, slots=True)
class When:
    time: datetime  # in the network's zone
    arrive_by: bool = False
    last: bool = False  # the last journey of the service night, leaving no earlier than `time`
    first: bool = False  # the first journey of a day: `time` is just before its service starts
    is_clock: bool = field(default=False, compare=False)  # so it is read on the stop's own clock
    is_bare: bool = field(default=False, compare=False)  # no word said to leave or to arrive then
    names_day: bool = field(default=False, compare=False)
    keeps_hour: bool = field(default=False, compare=False)  # of the last journey, on another day
    flight: datetime | None = None  # when it takes off, if `time` was chosen to leave a margin


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """For this journey only. What is left unset stays as the rider's settings have it."""

    prefer: Preference | None = None
    max_transfers: int | None = None
    avoid_modes: frozenset[Mode] = frozenset()  # "only bus" avoids all the others
    avoid_lines: frozenset[int] = frozenset()
    unknown_lines: tuple[str, ...] = ()  # to be avoided, but the network has none of that name
    step_free: bool = False
    max_walk_metres: int | None = None
    walk_only: bool = False  # the whole way on foot

    def __bool__(self) -> bool:
        return self != Options()


@dataclass(frozen=True, slots=True)
class Request:
    intent: Intent
    origin: PlaceMention | None = None
    destination: PlaceMention | None = None
    place: PlaceMention | None = None
    via: PlaceMention | None = None
    when: When | None = None  # None is now, or the last journey's time in a follow-up
    impossible_time: str = ""  # such as "25:70", as typed; `when` is then None
    options: Options = Options()
    step: Step | None = None
    direction_assumed: bool = False  # no word said which end is the origin
    negated: tuple[str, ...] = ()  # "not via Market", as typed: ruled out, but not acted on
    has_negation: bool = False  # any "not" or "never" that no phrase takes in

    # Changes to the last journey.
    correction: bool = False  # "no, I meant…": what is not named again stays as it was
    replaced: PlaceMention | None = None  # Market, in "not Market, Harbour"
    missed: bool = False  # `step` is then LATER
    missed_stop: bool = False  # they are still on the vehicle
    not_come: bool = False  # they are still at the stop; `question` is then DELAYS
    aboard: bool = False  # of the vehicle that `lines` or `modes` name, if they do
    just_boarded: bool = False  # and not at some time before
    wrong_vehicle: bool = False
    got_off: bool = False  # at `origin`
    late: timedelta | None = None  # "I'm 10 minutes late"; `when` is moved by as much

    # Questions, and what they or a board are limited to.
    question: Topic | None = None
    lines: tuple[int, ...] = ()  # indices into Network.lines
    line_name: str = ""  # as typed; with no `lines`, the network has no such line
    modes: frozenset[Mode] = frozenset()  # "next tram". Riders are loose: "train" has the metro
    stop: PlaceMention | None = None  # the stop that a question about a line or journey names
    towards: PlaceMention | None = None  # "next Richmond train"
    heading: Heading | None = None

    # Reminders and alerts.
    remind: bool = False
    remind_before: timedelta | None = None
    changes_reminder: bool = False  # "move my reminder to 8:10"; `correction` is then set too
    moves_reminder: timedelta | None = None  # "move my reminder 10 minutes later"
    repeat: frozenset[int] = frozenset()  # weekdays, Monday 0; `when` is the first such day
    not_on: frozenset[int] = frozenset()  # weekdays; `repeat` is already without them
    every_weeks: int = 1
    is_irregular: bool = False  # monthly, or at several times: more than a repetition can hold
    repeat_from: date | None = None
    repeat_until: date | None = None
    unread: tuple[str, ...] = ()  # words after a repetition, which may have been meant to limit it
    only_if_disrupted: bool = False
    follow: bool | None = None  # the alerts of `lines`: True to begin, False to end

    # Words that were let go outnumber those understood, as when members talk to each other.
    mostly_unread: bool = False

    @property
    def is_chatter(self) -> bool:
        """Whether a bot in a group should keep silent."""
        named = [end for end in (self.origin, self.destination) if end]
        if self.intent is Intent.PLACE and self.place:
            named = [self.place]
        if len(named) == 2 and all(end.is_sure for end in named) and not self.direction_assumed:
            return False
        unfound = not all(end.is_found for end in named)
        return self.intent in _NO_REQUEST or self.mostly_unread or unfound


_NO_REQUEST = {Intent.GREETING, Intent.THANKS, Intent.CHATTER, Intent.CANCEL, Intent.UNKNOWN}
