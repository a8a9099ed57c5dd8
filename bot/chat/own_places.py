"""The places that a rider comes back to: saved ones and recent trips. Each city has its own."""

from bot.chat.buttons import Choice, Row, in_rows
from bot.chat.context import ChatContext
from bot.chat.dialogue import Draft, Proceed
from bot.chat.queries import StoredQuery
from bot.chat.riders import RecentTrip
from bot.places.location import GoneError, Kind, Location
from bot.wording import LANGUAGES, Translator
from bot.wording.markup import shorten
from bot.wording.names import location_name, place_name
from bot.wording.translator import translator_for

HOME = "home"
WORK = "work"
MAX_SAVED = 20  # in one city
MAX_SAVED_NAME = 30
RECENT_TRIPS = 5
MAX_SHORTCUTS = 6


def saved_title(t: Translator, name: str) -> str:
    return {HOME: t.plain("🏠 Home"), WORK: t.plain("💼 Work")}.get(name, f"⭐ {name}")


def saved_place(ctx: ChatContext, name: str) -> Location:
    return ctx.own_places[name].model_copy(update={"label": saved_title(ctx.t, name)})


def as_now_saved(ctx: ChatContext, place: Location) -> Location:
    """If it was taken from a saved place, in whatever language, that place as it is now."""
    for name in ctx.own_places if place.label else ():
        if any(place.label == saved_title(translator_for(tag), name) for tag in LANGUAGES):
            return saved_place(ctx, name)
    return place


def save(ctx: ChatContext, name: str, place: Location) -> bool:
    """False when the rider has too many."""
    if name not in ctx.saved_places and len(ctx.saved_places) >= MAX_SAVED:
        return False
    unsave(ctx, name)
    places = ctx.saved_places | {name: place.model_copy(update={"label": name})}
    ordered = sorted(places, key=lambda each: (each != HOME, each != WORK))
    ctx.rider.saved[ctx.city.name] = {each: places[each] for each in ordered}
    ctx.save_rider()
    return True


def unsave(ctx: ChatContext, name: str) -> bool:
    """Whether there was one. Recent trips that would still reveal it go too."""
    place = ctx.saved_places.pop(name, None)
    if place is None:
        return False
    ctx.rider.recent = [
        trip
        for trip in ctx.rider.recent
        if not any(end.label and end.is_at(place) for end in (trip.origin, trip.destination))
    ]
    ctx.save_rider()
    return True


def whereabouts(ctx: ChatContext, place: Location) -> str:
    """Where a saved place is, whatever the rider calls it."""
    try:
        place.resolve(ctx.network)
    except GoneError as gone:
        return ctx.t.plain("{name} (no longer in the network)", name=gone.name)
    if place.kind is Kind.POINT and place.point:
        if ctx.city.names.site_at(place.point):
            return ctx.title(Location.at(place.point))
        if near := ctx.network.nearby(place.point, limit=1):
            return ctx.t.plain("📍 near {stop}", stop=place_name(ctx.t, ctx.network, near[0][0]))
    return location_name(ctx.t, ctx.network, place.model_copy(update={"label": ""}))


def note_trip(ctx: ChatContext, stored: StoredQuery) -> None:
    """A passing location is not kept, and nor is what was asked in a group."""
    ends = (stored.origin, stored.destination)
    if ctx.chat.is_group or not all(not end.is_private or end in _saved(ctx) for end in ends):
        return
    trip = RecentTrip(city=stored.city, origin=stored.origin, destination=stored.destination)
    recent = ctx.rider.recent
    if recent[:1] != [trip]:
        ctx.rider.recent = [trip, *(each for each in recent if each != trip)][:RECENT_TRIPS]
        ctx.save_rider()


def recent_trips(ctx: ChatContext) -> list[Row]:
    def choice(trip: RecentTrip) -> Choice:
        label = " → ".join(shorten(ctx.title(end), 27) for end in (trip.origin, trip.destination))
        return Choice(label, Proceed(draft=Draft.journey(trip.origin, trip.destination)))

    return [[choice(trip)] for trip in _recent(ctx)]


def ways_to_saved_places(ctx: ChatContext) -> list[Row]:
    choices = [
        Choice(saved_title(ctx.t, name), Proceed(draft=Draft.journey(None, saved_place(ctx, name))))
        for name in ctx.saved_places
    ]
    return in_rows(choices[:MAX_SHORTCUTS], 3)


def usual_places(ctx: ChatContext, *, besides: list[Location]) -> list[Location]:
    """The saved ones, then the ends of recent trips."""
    ends = [
        end
        for trip in _recent(ctx)
        for end in (trip.destination, trip.origin)
        if not end.is_private
    ]
    places: list[Location] = []
    for place in [*_saved(ctx), *ends]:
        if not any(map(place.is_at, [*besides, *places])):
            places.append(place)
    return places[:MAX_SHORTCUTS]


def _saved(ctx: ChatContext) -> list[Location]:
    return [saved_place(ctx, name) for name in ctx.saved_places]


def _recent(ctx: ChatContext) -> list[RecentTrip]:
    trips = [] if ctx.chat.is_group else ctx.rider.recent
    return [trip for trip in trips if trip.city == ctx.city.name]
