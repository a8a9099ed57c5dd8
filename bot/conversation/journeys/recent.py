"""Buttons for the places and trips that a rider comes back to."""

from bot.conversation.exchange import Choice, Exchange, Row
from bot.conversation.exchange.actions import Proceed
from bot.conversation.exchange.buttons import in_rows
from bot.conversation.exchange.draft import Draft
from bot.riders import PlaceRef, StoredQuery
from bot.riders.records import RecentTrip
from bot.riders.saved import saved_place, saved_title
from bot.wording.markup import shorten

RECENT_TRIPS = 5
MAX_SHORTCUTS = 6


def note_trip(x: Exchange, stored: StoredQuery) -> None:
    """A passing location is not kept, and nor is what was asked in a group."""
    ends = (stored.origin, stored.destination)
    if x.chat.is_group or not all(end.name or end in _saved(x) for end in ends):
        return
    trip = RecentTrip(city=stored.city, origin=stored.origin, destination=stored.destination)
    recent = x.turn.rider.recent
    if recent[:1] != [trip]:
        x.turn.rider.recent = [trip, *(each for each in recent if each != trip)][:RECENT_TRIPS]
        x.turn.save_rider()


def recent_trips(x: Exchange) -> list[Row]:
    def choice(trip: RecentTrip) -> Choice:
        label = " → ".join(shorten(x.title(end), 27) for end in (trip.origin, trip.destination))
        return Choice(label, Proceed(draft=Draft.journey(trip.origin, trip.destination)))

    return [[choice(trip)] for trip in _recent(x)]


def ways_to_saved_places(x: Exchange) -> list[Row]:
    choices = [
        Choice(
            saved_title(x.t, name), Proceed(draft=Draft.journey(None, saved_place(x.turn, name)))
        )
        for name in x.turn.saved_places
    ]
    return in_rows(choices[:MAX_SHORTCUTS], 3)


def usual_places(x: Exchange, *, besides: list[PlaceRef]) -> list[PlaceRef]:
    """The saved ones, then the ends of recent trips."""
    ends = [end for trip in _recent(x) for end in (trip.destination, trip.origin) if end.name]
    places: list[PlaceRef] = []
    for place in [*_saved(x), *ends]:
        if not any(map(place.is_at, [*besides, *places])):
            places.append(place)
    return places[:MAX_SHORTCUTS]


def _saved(x: Exchange) -> list[PlaceRef]:
    return [saved_place(x.turn, name) for name in x.turn.saved_places]


def _recent(x: Exchange) -> list[RecentTrip]:
    trips = [] if x.chat.is_group else x.turn.rider.recent
    return [trip for trip in trips if trip.city == x.turn.city.name]
