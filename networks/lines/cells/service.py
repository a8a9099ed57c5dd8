"""What a row or a block says of a line as a whole."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from networks.lines.cells import numbers, times, words
from networks.lines.cells.headings import Field
from networks.lines.cells.names import line_and_termini, other_names, tidy
from networks.lines.listing import Hours, Listing, Route, Way
from routing.model.calendar import DAY, HOUR

_Value = TypeVar("_Value")

LANGUAGES = {Field.NAME_EN: "en", Field.NAME_ZH: "zh", Field.NAME_RU: "ru"}
_BY_TIMETABLE = re.compile("定[时時点]|时刻表|timetable|scheduled", re.IGNORECASE)
_AN_HOUR = re.compile(
    r"([0-9]{1,3}) ?\w* ?(?:/|per |an )(?:h|hr|hour|小[时時])"
    r"|每小[时時]([0-9]{1,3})[班趟]次?|hourly",
    re.IGNORECASE,
)
_BY_TIMETABLE_HEADWAY = HOUR // 2
_LONGEST_LINE_KM = 500


@dataclass(frozen=True, slots=True)
class Facts:
    """Cells by what they hold. One that cannot be read is reported, and the line is kept."""

    listing: Listing
    row: int | None
    cells: Mapping[Field, str]
    units: Mapping[Field, str]

    def text(self, field: Field) -> str:
        cell = self.cells.get(field, "")
        return "" if not cell or words.is_blank(cell) else tidy(cell)

    def value(self, field: Field, read: Callable[[str], _Value | None]) -> _Value | None:
        if not (text := self.text(field)):
            return None
        value = read(text)
        if value is None:
            self.listing.skip(self.row, f'cannot read "{text[:60]}" as {field.replace("_", " ")}')
        return value

    def seconds(self, field: Field) -> float | None:
        unit = times.seconds_in(self.units.get(field, "")) or 60
        return self.value(field, lambda text: _within_a_day(times.duration(text, unit)))

    def stated_metres_in(self, field: Field) -> float | None:
        return numbers.metres_in(self.listing.source.distance_unit or self.units.get(field, ""))


def describe_route(facts: Facts) -> Route:
    """A route with all but its stops."""
    name, termini = line_and_termini(facts.cells.get(Field.LINE) or facts.text(Field.LINE_ID))
    english = facts.text(Field.LINE_EN)
    return Route(
        line=name,
        row=facts.row,
        way=_way(facts),
        line_id=facts.text(Field.LINE_ID),
        long_name=facts.text(Field.LONG_NAME) or termini,
        aliases=other_names(facts.text(Field.LINE_ALIASES)),
        translations={"en": english} if english else {},
        mode=words.mode_in_name(name) or words.mode_of(facts.text(Field.MODE)),
        colour=facts.value(Field.COLOUR, lambda text: words.colour_of(text) or None) or "",
        fare=facts.text(Field.FARE),
        headway=_headway(facts),
        hours=_hours(facts),
        weekdays=facts.value(Field.DAYS, times.weekdays),
        total_seconds=facts.seconds(Field.RUN_TIME),
        total_metres=total_metres(facts, Field.LENGTH),
    )


def add_line_names(route: Route, facts: Facts) -> None:
    """Where a row is a whole line, its other names are the line's."""
    route.aliases += other_names(facts.text(Field.ALIASES))
    route.translations |= {
        language: name for field, language in LANGUAGES.items() if (name := facts.text(field))
    }


def total_metres(facts: Facts, field: Field) -> float | None:
    def read(text: str) -> float | None:
        is_metres = (numbers.number(text) or 0) > _LONGEST_LINE_KM
        return numbers.distance(text, facts.stated_metres_in(field) or (1 if is_metres else 1000))

    return facts.value(field, read)


def _within_a_day(seconds: float | None) -> float | None:
    return seconds if seconds is not None and seconds <= DAY else None


def _way(facts: Facts) -> Way:
    direction = facts.text(Field.DIRECTION)
    numbered = {0.0: Way.OUT, 1.0: Way.BACK}.get(numbers.number(direction) or 0.0, Way.ONE)
    other = Way.ONE if numbers.number(direction) is None else numbered
    way = words.way_of(direction) or words.way_of(facts.text(Field.MODE))
    way = way or (other if direction else Way.UNSTATED)
    if one_way := facts.text(Field.ONE_WAY):
        way = Way.ONE if words.is_yes(one_way) else way
    elif two_way := facts.text(Field.TWO_WAY):
        way = Way.BOTH if words.is_yes(two_way) else Way.ONE
    if words.is_yes(facts.text(Field.RING)):
        return Way.RING if way in (Way.UNSTATED, Way.BOTH, Way.RING) else Way.ONE_WAY_RING
    return way


def _headway(facts: Facts) -> float | None:
    text = facts.text(Field.HEADWAY)
    if rate := _AN_HOUR.fullmatch(text):
        return HOUR / max(int(rate[1] or rate[2] or 1), 1)
    if not _BY_TIMETABLE.search(text) or times.duration(text):
        return facts.seconds(Field.HEADWAY) or None
    if not facts.listing.source.headway_minutes:
        facts.listing.report.assumed(
            f'{facts.listing.name}: lines marked "{text}" leave every '
            f"{_BY_TIMETABLE_HEADWAY // 60} minutes (headway_minutes)"
        )
        return _BY_TIMETABLE_HEADWAY
    return None


def _hours(facts: Facts) -> list[Hours]:
    if hours := facts.value(Field.HOURS, lambda text: times.service_hours(text) or None):
        return hours
    first, last = facts.value(Field.FIRST, times.clock), facts.value(Field.LAST, times.clock)
    if first is None and last is None:
        return []
    return [times.between((first or 0) % DAY, DAY if last is None else last)]
