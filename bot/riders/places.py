"""A place as it is stored: enough to find it again after the network has changed."""

from typing import Self

from pydantic import BaseModel

from bot.wording import Translator
from bot.wording.names import place_name
from routing import Network, Place, Point

SAME_SPOT_METRES = 60  # a stop this close is the same one, whatever it is now called
NAMESAKE_METRES = 1000  # a stop of the same name any further off is another one
_IDS_KEPT = 4


class GoneError(Exception):
    """A stored stop or city is no longer there."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name


class PlaceRef(BaseModel, frozen=True):
    """With no name, it is a point on the map."""

    name: str = ""
    stop_ids: tuple[str, ...] = ()
    point: Point | None = None
    lines: tuple[str, ...] = ()  # tell namesakes apart where there are no coordinates
    one_stop: bool = False  # a single platform, not its whole place
    label: str = ""  # the rider's own name for it, or a venue's: never for a group's eyes

    @classmethod
    def of(cls, network: Network, place: Place | Point, label: str = "") -> Self:
        if isinstance(place, Point):
            return cls(point=place, label=label)
        return cls(
            name=place.name,
            stop_ids=tuple(network.stops[stop].id for stop in place.stops[:_IDS_KEPT]),
            point=place.point,
            lines=() if place.point else tuple(sorted(_line_names(network, place))),
            one_stop=len(place.stops) < len(_whole(network, place).stops),
            label=label,
        )

    @property
    def is_private(self) -> bool:
        return bool(self.label) or not self.name

    def is_at(self, other: "PlaceRef") -> bool:
        """Whatever each is labelled."""
        return (self.name, self.point) == (other.name, other.point)

    def resolve(self, network: Network) -> Place | Point:
        """Raises GoneError."""
        if self.point and not self.name:
            return self.point
        place = self._by_id(network) or self._by_name(network) or self._by_position(network)
        if place is None:
            raise GoneError(self.name)
        return place

    def title(self, t: Translator, network: Network) -> str:
        """What to call it to its owner."""
        if self.label:
            return self.label
        try:
            return place_name(t, network, self.resolve(network))
        except GoneError:
            return self.name

    def _by_id(self, network: Network) -> Place | None:
        # An id alone proves nothing: a new feed may give it to a stop across town.
        for stop_id in self.stop_ids:
            for stop in network.places_with_stop_id(stop_id):
                place = stop if self.one_stop else _whole(network, stop)
                if self._is_namesake_nearby(place):
                    return place
        return None

    def _by_name(self, network: Network) -> Place | None:
        def remoteness(place: Place) -> tuple[float, int]:
            return self._metres_to(place), -len(_line_names(network, place) & set(self.lines))

        return min(filter(self._is_namesake_nearby, network.places), key=remoteness, default=None)

    def _by_position(self, network: Network) -> Place | None:
        found = network.nearby(self.point, metres=SAME_SPOT_METRES, limit=1) if self.point else []
        return found[0][0] if found else None

    def _is_namesake_nearby(self, place: Place) -> bool:
        named = self.name == place.name or self.name in place.names or self.name in place.aliases
        return named and self._metres_to(place) <= NAMESAKE_METRES

    def _metres_to(self, place: Place) -> float:
        return self.point.metres_to(place.point) if self.point and place.point else 0


def _whole(network: Network, place: Place) -> Place:
    return network.places[int(network.place_of_stop[place.stops[0]])]


def _line_names(network: Network, place: Place) -> set[str]:
    return {network.lines[line].name for line in place.lines}
