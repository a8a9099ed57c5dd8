"""What the phrases of a message say, all told."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import Enum
from typing import NamedTuple

from bot.language.patterns import Said
from bot.language.request import Heading, Intent, Options, Step, Topic
from bot.places import NameIndex
from routing import Mode, Preference

_LEAP_YEAR = 2000
_LEAST_RUN_OF_DAYS = 3  # fewer may be a change of mind, or the way there and back
_REPEATS = {"daily": range(7), "weekdays": range(5), "weekends": (5, 6)}
# Riders call a trolleybus a bus, and a metro a train.
_ALSO_MEANT = {Mode.BUS: Mode.TROLLEYBUS, Mode.RAIL: Mode.METRO}
_FLAGS = {
    *("go", "want", "when", "next", "vehicle", "between", "asks", "correction", "missed", "remind"),
    *("if_disrupted", "first", "last", "not_today", "next_week", "step_free", "on_foot"),
    *("lost", "anything", "missed_stop", "not_come", "starting", "only_then", "monthly"),
    *("aboard", "got_off", "wrong_vehicle", "one_week", "just_boarded", "changes_reminder"),
    "moves",
}

Typed = Callable[[int, int], str]  # the text of a range of tokens


class Period(Enum):
    """A part of the day, by the hour that it means when no other is given."""

    SMALL_HOURS = 5
    MORNING = 8
    NOON = 12
    AFTERNOON = 14
    EVENING = 18
    NIGHT = 21


class Clock(NamedTuple):
    hour: int
    minute: int
    either_half: bool  # "8" may be 20:00; "08:00" and "8am" may not


class Date(NamedTuple):
    year: int | None
    month: int
    day: int


class NamedLines(NamedTuple):
    name: str  # as typed
    lines: tuple[int, ...]


@dataclass(slots=True, kw_only=True)
class Facts:
    """Sets add up; of anything else, the last word holds."""

    flags: set[str] = field(default_factory=set)  # of _FLAGS
    intent: Intent | None = None
    question: Topic | None = None
    step: Step | None = None
    follow: bool | None = None

    clock: Clock | None = None
    clocks: set[Clock | None] = field(default_factory=set)  # all that are named
    period: Period | None = None
    date: Date | None = None
    days_ahead: int | None = None
    weekday: int | None = None
    day_of_month: int | None = None
    weekdays: set[int] = field(default_factory=set)  # all that are named on their own
    repeat: set[int] = field(default_factory=set)
    not_on: set[int] = field(default_factory=set)
    every_weeks: int = 1
    whole_month: int | None = None  # in "every day in July", or "until the end of July"
    until: "Facts | None" = None  # what names the last day of a repetition
    from_now: timedelta | None = None
    shift: timedelta | None = None  # from the last journey's time
    late: timedelta | None = None
    by: str = ""  # whether the time is a deadline: yes, likely or no
    is_take_off: bool = False  # the clock time is a flight's
    impossible_time: str = ""

    prefer: Preference | None = None
    max_transfers: int | None = None
    max_walk_metres: int | None = None
    avoid_modes: set[Mode] = field(default_factory=set)
    avoid_lines: list[NamedLines] = field(default_factory=list)

    lines: list[NamedLines] = field(default_factory=list)
    modes: set[Mode] = field(default_factory=set)
    heading: Heading | None = None

    @property
    def arrive_by(self) -> bool:
        return self.by in ("yes", "likely")

    @property
    def repeated_days(self) -> frozenset[int]:
        is_run = self.every_weeks > 1 or len(self.weekdays) >= _LEAST_RUN_OF_DAYS
        # "I go every day, but tomorrow by 7"
        is_one_off = (self.date or self.days_ahead is not None) and "starting" not in self.flags
        days = (self.repeat | self.weekdays) - self.not_on
        return frozenset(days if (self.repeat or is_run) and not is_one_off else ())

    @property
    def days_left_out(self) -> frozenset[int]:
        others = set(range(7)) - self.weekdays - self.repeat if "only_then" in self.flags else set()
        return frozenset(self.not_on | others)

    @property
    def options(self) -> Options:
        return Options(
            prefer=self.prefer,
            max_transfers=self.max_transfers,
            avoid_modes=frozenset(self.avoid_modes),
            avoid_lines=frozenset(line for named in self.avoid_lines for line in named.lines),
            unknown_lines=tuple(named.name for named in self.avoid_lines if not named.lines),
            step_free="step_free" in self.flags,
            max_walk_metres=self.max_walk_metres,
            walk_only="on_foot" in self.flags and self.max_walk_metres is None,
        )

    def add(self, said: Said, text: str, typed: Typed, index: NameIndex) -> None:
        """Takes in what one phrase says. `text` is the phrase as typed."""
        last = dict(said)
        if "until" in last:
            self.until = Facts()
            self.until.add(tuple(each for each in said if each[0] != "until"), text, typed, index)
            self.impossible_time = self.until.impossible_time or self.impossible_time
            return
        self.flags |= last.keys() & _FLAGS
        self._add_request(last)
        self._add_day(said, last, text)
        self._add_time(last, text)
        self._add_options(last)
        self._add_vehicles(said, last.get("use", ""), list(named_lines(said, typed, index)))

    def _add_request(self, said: Mapping[str, str]) -> None:
        if "intent" in said:
            self.intent = Intent[said["intent"].upper()]
        if "question" in said:
            self.question = Topic[said["question"].upper()]
        if "step" in said:
            self.step = Step[said["step"].upper()]
        if "heading" in said:
            self.heading = Heading[said["heading"].upper()]
        if "follow" in said:
            self.follow = said["follow"] == "begin"

    def _add_day(self, all_said: Said, said: Mapping[str, str], text: str) -> None:
        if "weekday" in said or "repeat" in said:
            self._add_weekdays(all_said, said)
        if "every_weeks" in said:
            self.every_weeks = int(said["every_weeks"])
        if "days_ahead" in said:
            self.days_ahead = int(said["days_ahead"])
        if "day_of_month" in said:
            self.day_of_month = int(said["day_of_month"])
        if "weeks_ahead" in said:
            self.days_ahead = 7 * int(said["weeks_ahead"])
        if "whole_month" in said:  # with no name, it is this one
            self.whole_month = int(said.get("month", 0))
            return
        if "period" in said:
            self.period = Period[said["period"].upper()]
        if "month" in said:
            self.date = _date(said, either_way="/" in text)
        if "past" in said or ("month" in said and not self.date):
            self.impossible_time = _from_first_digit(text)

    def _add_weekdays(self, all_said: Said, said: Mapping[str, str]) -> None:
        cut = next((at for at, (key, _) in enumerate(all_said) if key == "except"), len(all_said))
        self.not_on |= _days_in(all_said[cut:])
        days = _days_in(all_said[:cut])
        if "through" in said:
            first, last = (int(value) - 1 for key, value in all_said if key == "weekday")
            days = {(first + ahead) % 7 for ahead in range((last - first) % 7 + 1)}
        if "repeat" in said or len(days) >= _LEAST_RUN_OF_DAYS:
            self.repeat |= days
        elif days:
            self.weekday = int(said["weekday"]) - 1
            self.weekdays |= {self.weekday} if "through" in said else days

    def _add_time(self, said: Mapping[str, str], text: str) -> None:
        if "by" in said and (said["by"] != "likely" or not self.by):
            self.by = said["by"]
        if offset := said.get("offset"):
            self._add_offset(offset, read_duration(said))
        elif "hour" in said or "hhmm" in said:
            self.clock, self.is_take_off = read_clock(said), "flight" in said
            self.clocks.add(self.clock)
            if not self.clock:
                self.impossible_time = _from_first_digit(text)

    def _add_offset(self, offset: str, duration: timedelta) -> None:
        if offset == "late":
            self.late = duration
        elif offset in ("later", "earlier"):
            self.shift = duration if offset == "later" else -duration
        else:
            self.from_now = duration
            self.by = "yes" if offset == "within" else self.by

    def _add_options(self, said: Mapping[str, str]) -> None:
        if "prefer" in said:
            self.prefer = Preference[said["prefer"].upper()]
        if "transfers" in said:
            self.max_transfers = int(said["transfers"])
        if "metres" in said:
            self.max_walk_metres = int(said["metres"])
        if "kilometres" in said:
            self.max_walk_metres = 1000 * int(said["kilometres"]) + 100 * int(said.get("tenths", 0))

    def _add_vehicles(self, said: Said, use: str, lines: list[NamedLines]) -> None:
        modes = {Mode(value) for key, value in said if key == "mode"}
        if lines:
            (self.avoid_lines if use == "avoid" else self.lines).extend(lines)
        elif use == "avoid":
            self.avoid_modes |= modes
        else:
            self.modes |= _loosely(modes)
            if use == "only":
                self.avoid_modes |= set(Mode) - _loosely(modes)


def _days_in(said: Said) -> set[int]:
    days: set[int] = set()
    for key, value in said:
        if key == "weekday":
            days.add(int(value) - 1)
        elif key in ("repeat", "days"):
            days.update(_REPEATS.get(value, ()))
    return days


def named_lines(said: Said, typed: Typed, index: NameIndex) -> Iterator[NamedLines]:
    """With a mode, as in "tram 1", only that mode's."""
    start, codes, modes = None, list[str](), set[Mode]()
    for key, value in said:
        if key == "name_start":
            start, codes, modes = int(value), [], set()
        elif key == "mode":
            modes.add(Mode(value))
        elif key == "code" and start is None:
            yield NamedLines(value, tuple(index.lines(value)))
        elif key == "code":
            codes.append(value)
        elif key == "name_end" and start is not None:
            name = typed(start, int(value))
            for code in codes:
                whole = index.lines(name) if len(codes) == 1 else []
                found = _of_modes(whole or index.lines(code), modes, index) or whole
                yield NamedLines(name if len(codes) == 1 else code, tuple(found))


def _of_modes(lines: list[int], modes: set[Mode], index: NameIndex) -> list[int]:
    def having(wanted: set[Mode]) -> list[int]:
        return [line for line in lines if index.network.lines[line].mode in wanted]

    return (having(modes) or having(_loosely(modes))) if modes else lines


def _loosely(modes: set[Mode]) -> set[Mode]:
    return modes | {_ALSO_MEANT[mode] for mode in modes & _ALSO_MEANT.keys()}


def read_clock(said: Mapping[str, str]) -> Clock | None:
    """None if there is no such time."""
    digits = said.get("hour") or said["hhmm"][:-2]
    minute = int(said.get("minute") or said.get("minutes") or said.get("hhmm", "0")[-2:])
    hour, half = int(digits), said.get("half")
    if hour > 24 or minute > 59 or (half == "am" and hour > 12):
        return None
    if "short_of" in said:  # "ten to six", "halb acht"
        hour, minute = (hour - 1) % 24 or 12, (60 - minute) % 60
    if half:
        hour = hour % 12 + 12 * (half == "pm")
    return Clock(hour, minute, 0 < hour <= 12 and not half and digits[0] != "0")


def read_duration(said: Mapping[str, str]) -> timedelta:
    hours = int(said.get("hours", 0)) + int(said.get("tenths", 0)) / 10
    return timedelta(hours=hours, minutes=int(said.get("minutes") or said.get("minute", "0")))


def _date(said: Mapping[str, str], *, either_way: bool) -> Date | None:
    """12/25 can only be month first."""
    year = int(said["year"]) if "year" in said else None
    month, day = int(said["month"]), int(said["day"])
    readings = [Date(year, month, day), Date(year, day, month)][: 1 + either_way]
    return next(filter(_exists, readings), None)


def _exists(said: Date) -> bool:
    try:
        return 1970 < date(_LEAP_YEAR if said.year is None else said.year, *said[1:]).year < 2999
    except ValueError:
        return False


def _from_first_digit(text: str) -> str:
    return text[next((at for at, character in enumerate(text) if character.isdigit()), 0) :]
