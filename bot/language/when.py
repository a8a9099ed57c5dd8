"""Works out the moment that a message's words for time mean."""

from calendar import isleap, monthrange
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from itertools import count

from bot.language.facts import Clock, Date, Facts, Period
from bot.language.request import Step, When

_DAY, _WEEK = timedelta(days=1), timedelta(weeks=1)
_BEFORE_FIRST_SERVICE = time(4)
_WAKING, _BEDTIME = time(5), time(22)
_JUST_MISSED = timedelta(minutes=10)  # "at 8", said at 8:05, is still this 8
_CHECK_IN = timedelta(hours=2)
_STILL_UP = timedelta(hours=3)  # "at 1", said at 23:30, is tonight


def moment(facts: Facts, now: datetime, anchor: datetime | None) -> When | None:
    """`anchor` is the time of the journey that the message refines, if it refines one."""
    if facts.impossible_time:
        return None
    if facts.from_now is not None and facts.clock is None:
        return When(_after(now, facts.from_now), facts.arrive_by)
    if facts.late is not None:
        return When(_after(max(anchor or now, now), facts.late))
    if facts.shift is not None:
        return When(_after(anchor or now, facts.shift))
    days = _named_days(facts, now.date())
    names_day = bool(days)
    if not (days or facts.clock or facts.period or facts.flags & {"first", "last"}):
        return None
    if not days and anchor and anchor.date() > now.date():
        days = [anchor.date()]
    if facts.clock:
        at = _at_clock(facts.clock, facts, days, now, anchor)
        if facts.is_take_off:
            return _before_flight(at, now)
        return When(at, facts.arrive_by, is_clock=True, is_bare=not facts.by, names_day=names_day)
    if "last" in facts.flags:
        today = not days or days[0] == now.date()
        return When(now if today else datetime.combine(days[0], time(12), now.tzinfo), last=True)
    if "first" in facts.flags:
        day = days[0] if days else now.date() + _DAY * (now.time() > _WAKING)
        return When(datetime.combine(day, _BEFORE_FIRST_SERVICE, now.tzinfo), first=True)
    at = _without_clock(facts.period, days, now, anchor)
    keeps_hour = bool(anchor) and not (facts.period or facts.by) and at.date() != now.date()
    return When(at, facts.arrive_by, keeps_hour=keeps_hour, names_day=names_day)


def span_of_repetition(facts: Facts, today: date) -> tuple[date | None, date | None]:
    """Its first and last days, where they are named: "every weekday from Monday until 1 June"."""
    first = None
    if facts.repeated_days:
        is_start = facts.weekday in facts.repeat or facts.flags & {"not_today", "next_week"}
        start = facts if is_start else replace(facts, weekday=None)
        first = next(iter(_single_days(start, today)), None)
        if first is None and "next_week" in facts.flags:
            first = today + _WEEK - _DAY * today.weekday()
    last = next(iter(_single_days(facts.until, first or today)), None) if facts.until else None
    if last and facts.until and facts.until.days_ahead:  # "for two weeks" counts the first day
        last -= _DAY
    if facts.until and facts.until.whole_month is not None:
        last = _month(facts.until.whole_month, first or today)[1]
    elif facts.whole_month is not None:
        first, last = _month(facts.whole_month, today)
    elif "one_week" in facts.flags and not last:
        day = first or today
        last = day + _DAY * (6 - day.weekday())
    return first, last


def _month(number: int, today: date) -> tuple[date, date]:
    """The days that are left of its next turn; 0 is the present month."""
    month = number or today.month
    year = today.year + (month < today.month)
    return max(today, date(year, month, 1)), date(year, month, monthrange(year, month)[1])


def _before_flight(take_off: datetime, now: datetime) -> When:
    """With less than the usual margin left, the best that can be done is to leave now."""
    deadline = _after(take_off, -_CHECK_IN)
    if deadline <= now:
        return When(now, flight=take_off)
    return When(deadline, arrive_by=True, is_clock=True, flight=take_off)


def _after(start: datetime, span: timedelta) -> datetime:
    """In real time, whatever the clocks do meanwhile."""
    return (start.astimezone(UTC) + span).astimezone(start.tzinfo)


def _named_days(facts: Facts, today: date) -> list[date]:
    """The days that may be meant, in order; none if no day is named."""
    if repeated := facts.repeated_days:
        first = span_of_repetition(facts, today)[0] or today
        coming = (first + _DAY * ahead for ahead in range(8))
        return [day for day in coming if day.weekday() in repeated]
    until = facts.until if facts.until and facts.until.days_ahead is None else Facts()
    return _single_days(facts, today) or _single_days(until, today)


def _single_days(facts: Facts, today: date) -> list[date]:
    if facts.date:
        return [_next_date(facts.date, today)]
    if facts.day_of_month:
        coming = (today + _DAY * ahead for ahead in range(62))
        return [day for day in coming if day.day == facts.day_of_month][:1]
    if facts.weekday is None:
        return [] if facts.days_ahead is None else [today + _DAY * facts.days_ahead]
    if "next_week" in facts.flags:
        return [today + _WEEK + _DAY * (facts.weekday - today.weekday())]
    day = today + _DAY * ((facts.weekday - today.weekday()) % 7)
    return [day + _WEEK] if day == today and "not_today" in facts.flags else [day, day + _WEEK]


def _next_date(said: Date, today: date) -> date:
    years = count(today.year) if said.year is None else [said.year]
    dates = (date(year, *said[1:]) for year in years if said[1:] != (2, 29) or isleap(year))
    return next(day for day in dates if day >= today or said.year is not None)


def _at_clock(
    clock: Clock, facts: Facts, days: list[date], now: datetime, anchor: datetime | None
) -> datetime:
    today = now.date()
    # After midnight, "tonight" is still the night that began yesterday.
    tonight = facts.period is Period.NIGHT and days in ([], [today])
    searched = [today - _DAY] * tonight + (days or [today, today + _DAY])
    hours = _hours(clock, facts.period)
    moments = [
        datetime.combine(day, time(), now.tzinfo) + timedelta(hours=hour, minutes=clock.minute)
        for day in searched
        for hour in hours
    ]
    if facts.repeated_days:  # "every day at 8" is the morning's, whenever it is said
        usual = next((at.time() for at in moments if at.time() > _WAKING), moments[0].time())
        moments = [at for at in moments if at.time() == usual]
    earliest = now if facts.arrive_by else now - _JUST_MISSED
    ahead = [at for at in moments if at >= earliest] or moments[-1:]
    sensible = [at for at in ahead if at.time() > _WAKING or at - now < _STILL_UP] or ahead
    if anchor and facts.step is Step.BACK:
        return next((at for at in sensible if at > anchor), sensible[-1])
    if anchor and len(hours) > 1:  # "at 7", after a journey at 18:30, is the evening's
        return min(sensible, key=lambda at: abs(at - anchor))
    return sensible[0]


def _hours(clock: Clock, period: Period | None) -> list[int]:
    """Counted from the day's midnight, so 25 is one in the morning after."""
    hour = clock.hour
    if period is Period.NIGHT and (hour < 5 or (hour == 12 and clock.either_half)):
        return [24 + hour % 12]
    if not clock.either_half:
        return [hour]
    if period is None:
        return [12, 24] if hour == 12 else [hour, hour + 12]
    if period in (Period.SMALL_HOURS, Period.MORNING):
        return [hour % 12 if period is Period.SMALL_HOURS else hour]
    return [hour if period is Period.NOON and hour >= 10 else hour % 12 + 12]


def _without_clock(
    period: Period | None, days: list[date], now: datetime, anchor: datetime | None
) -> datetime:
    if period is None:
        if days[0] == now.date():
            return now
        usual = now.time() if _WAKING < now.time() < _BEDTIME else time(Period.MORNING.value)
        clock = (anchor.time() if anchor else usual).replace(second=0, microsecond=0)
        return datetime.combine(days[0], clock, now.tzinfo)
    starts = (
        datetime.combine(day, time(period.value), now.tzinfo)
        for day in days or [now.date(), now.date() + _DAY]
    )
    return max(now, next((start for start in starts if now - start < timedelta(hours=4)), now))
