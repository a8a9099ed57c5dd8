"""Pictures of journeys, drawn from the network alone."""

from operator import attrgetter
from threading import Lock

from bot.pictures.fonts import system_typesetter
from bot.pictures.route_map import draw_map
from bot.pictures.strip import draw_strip
from bot.pictures.waypoints import NameOf, waypoints
from routing import Journey, Network

__all__ = ["draw_journey"]

# FreeType's faces cannot be shared between threads, and each canvas takes some 20 MB.
_one_at_a_time = Lock()


def draw_journey(network: Network, journey: Journey, *, name_of: NameOf | None = None) -> bytes:
    """A PNG map; or a strip diagram, if a stop where a leg starts or ends has no position."""
    name_of = name_of or attrgetter("name")
    marks = waypoints(journey, name_of)
    with _one_at_a_time:
        if all(mark.point for mark in marks):
            return draw_map(network, journey, marks, system_typesetter()).png()
        return draw_strip(network, journey, marks, name_of, system_typesetter()).png()
