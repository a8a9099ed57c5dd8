"""Places as the choices of a question."""

from bot.riders.places import GoneError, PlaceRef
from bot.riders.turn import Turn
from bot.wording.markup import shorten
from routing import Place


def option_label(turn: Turn, option: PlaceRef) -> str:
    """Namesakes are told apart."""
    title = option.title(turn.t, turn.city.network)
    if option.is_private:
        return title
    try:
        place = option.resolve(turn.city.network)
    except GoneError:
        return title
    detail = turn.city.names.distinguish(place) if isinstance(place, Place) else ""
    return shorten(f"{shorten(title, 36)} · {detail}" if detail else title, 60)
