"""The days and the time of a standing reminder."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from itertools import count
from zoneinfo import ZoneInfo

from babel.dates import get_day_names
from pydantic import BaseModel

from bot.wording.calls import zone_name
from bot.wording.quantities import full_date
from bot.wording.translator import Translator

_WEEK = frozenset(range(7))
_WORKING_DAYS = frozenset(range(5))


class Schedule(BaseModel):
    weekdays: frozenset[int]  # Monday is 0
    clock: time  # on the wall, whatever the clocks do
    zone: str = ""  # of the stop, where that is not the city's
    every_weeks: int = 1  # counted from the first day
    first_day: date | None = None
    last_day: date | None = None

    def times(self, city_zone: ZoneInfo, after: datetime) -> Iterator[datetime]:
        """In UTC, for arithmetic."""
        zone = ZoneInfo(self.zone) if self.zone else city_zone
        today = after.astimezone(zone).date()
        first = self.first_day or today
        for day in (max(today, first) + timedelta(days=ahead) for ahead in count()):
            if not self.weekdays or (self.last_day and day > self.last_day):
                return
            week = ((day - first).days + first.weekday()) // 7
            moment = datetime.combine(day, self.clock, zone).astimezone(UTC)
            if day.weekday() in self.weekdays and not week % self.every_weeks and moment > after:
                yield moment

    def in_words(self, t: Translator, today: date, *, arrive_by: bool) -> str:
        if self.weekdays == _WEEK:
            days = t.plain("Every day")
        elif self.weekdays == _WORKING_DAYS:
            days = t.plain("Weekdays")
        else:
            names = get_day_names("abbreviated", locale=t.locale)
            days = ", ".join(names[day] for day in sorted(self.weekdays))
        if self.every_weeks > 1:
            days = t.plain("{days}, every other week", days=days)
        clock = f"{self.clock:%H:%M}"
        if self.zone:
            clock += f" ({zone_name(t, ZoneInfo(self.zone))})"
        if arrive_by:
            parts = [t.plain("{days}, by {time}", days=days, time=clock)]
        else:
            parts = [t.plain("{days}, from {time}", days=days, time=clock)]
        if self.first_day and self.first_day > today:
            parts.append(t.plain("starts {day}", day=full_date(t, self.first_day)))
        if self.last_day:
            parts.append(t.plain("ends {day}", day=full_date(t, self.last_day)))
        return " · ".join(parts)
