"""A rider's named places, which belong to the city that they were saved in."""

from bot.riders.places import PlaceRef
from bot.riders.turn import Turn
from bot.wording import Translator

HOME = "home"
WORK = "work"
MAX_SAVED = 20  # in one city
MAX_SAVED_NAME = 30


def saved_title(t: Translator, name: str) -> str:
    return {HOME: t.plain("🏠 Home"), WORK: t.plain("💼 Work")}.get(name, f"⭐ {name}")


def saved_place(turn: Turn, name: str) -> PlaceRef:
    return turn.saved_places[name].model_copy(update={"label": saved_title(turn.t, name)})


def save(turn: Turn, name: str, place: PlaceRef) -> bool:
    """False when the rider has too many."""
    if name not in turn.saved_places and len(turn.saved_places) >= MAX_SAVED:
        return False
    unsave(turn, name)
    places = turn.saved_places | {name: place.model_copy(update={"label": name})}
    ordered = sorted(places, key=lambda each: (each != HOME, each != WORK))
    turn.rider.saved[turn.city.name] = {each: places[each] for each in ordered}
    turn.save_rider()
    return True


def unsave(turn: Turn, name: str) -> bool:
    """Whether there was one. Recent trips that would still reveal it go too."""
    place = turn.saved_places.pop(name, None)
    if place is None:
        return False
    turn.rider.recent = [
        trip
        for trip in turn.rider.recent
        if not any(end.label and end.is_at(place) for end in (trip.origin, trip.destination))
    ]
    turn.save_rider()
    return True
