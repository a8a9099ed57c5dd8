"""Turns a message into a request."""

from collections.abc import Collection
from datetime import datetime

from bot.names import NameIndex
from bot.phrases.request import Intent, Request, Spot


def understand(text: str, index: NameIndex, now: datetime, saved: Collection[str] = ()) -> Request:
    spots = [Spot(part, index.match(part)) for part in text.replace("到", " to ").split(" to ", 1)]
    if len(spots) == 2:
        return Request(Intent.JOURNEY, origin=spots[0], destination=spots[1])
    return Request(Intent.PLACE if spots[0].matches.matches else Intent.UNKNOWN, place=spots[0])
