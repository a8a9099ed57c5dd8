"""A promise to tell a rider when to leave, and the times at which it is looked at again."""

from datetime import datetime, timedelta
from typing import ClassVar

from bot.riders.queries import JourneyRef, StoredQuery
from bot.riders.turn import Turn
from bot.storage import Record
from routing import Journey

NOTICE = timedelta(minutes=5)  # the message comes this long before it is time to leave
WATCH_FROM = timedelta(minutes=45)  # from this long before, the journey is checked ...
WATCH_EVERY = timedelta(minutes=2)  # ... this often
KEPT_AFTER_ARRIVAL = timedelta(hours=1)


class Reminder(Record):
    """It goes to the rider's private chat."""

    kind: ClassVar[str] = "reminder"

    query: StoredQuery | None = None
    journey: JourneyRef | None = None  # as the rider last saw it
    announced: bool = False  # they have been told to leave, and only a change is still news


async def set_reminder(turn: Turn, key: str, query: StoredQuery, journey: Journey) -> Reminder:
    """For the turn's rider. It replaces any reminder with the same key."""
    rider = turn.rider.rider
    reminder = await turn.session.get(Reminder, key) or Reminder(key=key, rider=rider, chat=rider)
    reminder.query, reminder.journey, reminder.announced = query, JourneyRef.of(journey), False
    schedule(turn, reminder, journey)
    turn.save_rider()  # the reminder is worded in the language that their client has now
    return reminder


async def cancel_reminder(turn: Turn, key: str) -> bool:
    """Whether there was one."""
    reminder = await turn.session.get(Reminder, key)
    if reminder:
        turn.session.delete(reminder)
    return reminder is not None


def schedule(turn: Turn, reminder: Reminder, journey: Journey) -> None:
    reminder.due_at = _next_look(turn.now, journey.departure, announced=reminder.announced)
    reminder.expires_at = journey.arrival + KEPT_AFTER_ARRIVAL
    turn.session.put(reminder)


def _next_look(now: datetime, departure: datetime, *, announced: bool) -> datetime:
    if announced:
        return now + WATCH_EVERY
    return max(now, min(max(now + WATCH_EVERY, departure - WATCH_FROM), departure - NOTICE))
